#include "site/route/picture_claims.h"

#include "site/catalog/catalog.h"
#include "site/content/pictures.h"
#include "site/page/preview_card.h"
#include "site/source/keys.h"
#include "util/path.h"
#include "util/text.h"

#include <stdlib.h>

struct search {
    struct query *query;
    const char *folder;
    void (*visit)(void *context, const char *source, const char *name, enum claim_type type);
    void *context;
};

/* Claims the file at an address below the folder, or the next folder on the way there. */
static void claim(const struct search *search, const char *source, const char *address,
                  enum claim_type type) {
    const char *rest = address ? path_inside(search->folder, address) : NULL;
    if (rest && *rest) {
        size_t length = strcspn(rest, "/");
        search->visit(search->context, rest[length] ? "" : source,
                      arena_copy(query_arena(search->query), rest, length),
                      rest[length] ? CLAIM_GENERATED_FOLDER : type);
    }
}

/* `id` is "" for all pictures. */
static void claim_sizes(const struct search *search, const char *id, bool one_is_enough) {
    struct query_members pictures = keys_find(search->query, KEY_PICTURE, id);
    for (size_t i = 0; i < pictures.count; i++) {
        struct pictures_sizes sizes = pictures_sizes(search->query, pictures.names[i]);
        for (size_t size = 0; size < sizes.count; size++) {
            claim(search, pictures.names[i], sizes.addresses[size], CLAIM_PICTURE_SIZE);
        }
        if (sizes.count && one_is_enough) {
            break;
        }
    }
}

/* An id is the hash that also gives a page's group. */
static void claim_cards_of_pages(const struct search *search, const char *only) {
    struct arena *arena = query_arena(search->query);
    unsigned first = only ? (unsigned)(strtoull(only, NULL, 16) % CATALOG_GROUPS) : 0;
    for (unsigned group = first; group < (only ? first + 1 : CATALOG_GROUPS); group++) {
        struct query_members pages =
            keys_find(search->query, KEY_GROUP, arena_format(arena, "%u", group));
        for (size_t i = 0; i < pages.count; i++) {
            const char *page = pages.names[i];
            if (!only || text_starts_with(only, pictures_id(arena, page))) {
                claim(search, page, preview_card_address(search->query, page), CLAIM_PREVIEW_CARD);
            }
        }
    }
}

void picture_claims_each_in(struct query *query, const char *folder, const char *only,
                            void (*visit)(void *context, const char *source, const char *name,
                                          enum claim_type type),
                            void *context) {
    if (!path_inside("static", folder)) {
        return;
    }
    const struct search search = {query, folder, visit, context};
    const char *path = only ? path_join(query_arena(query), folder, only) : folder;
    const char *below = path_inside(PICTURES_FOLDER, path);
    if (below || path_inside(path, PICTURES_FOLDER)) {
        const char *id = below ? arena_copy(query_arena(query), below, strcspn(below, "/")) : "";
        claim_sizes(&search, id, !path_inside(PICTURES_FOLDER, folder));
    }
    if (path_inside(PREVIEW_CARD_FOLDER, path) || path_inside(path, PREVIEW_CARD_FOLDER)) {
        const char *of_site = preview_card_address(query, "");
        claim(&search, "", of_site, CLAIM_PREVIEW_CARD);
        if (of_site && text_equal(folder, PREVIEW_CARD_FOLDER)) {
            claim_cards_of_pages(&search, only);
        }
    }
}

const char *picture_claims_data_place(const char *address) {
    if (path_inside(PICTURES_FOLDER, address)) {
        return PICTURES_FOLDER;
    }
    return path_inside(PREVIEW_CARD_FOLDER, address) ? PREVIEW_CARD_FOLDER : NULL;
}
