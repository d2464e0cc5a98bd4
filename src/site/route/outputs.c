#include "site/route/outputs.h"

#include "site/catalog/catalog.h"
#include "site/content/pictures.h"
#include "site/page/page.h"
#include "site/page/preview_card.h"
#include "site/route/routes.h"
#include "site/source/ranks.h"
#include "util/hash.h"

static void write_file(struct query *query, const char *address, struct buffer *out) {
    struct route route = routes_find(query, address);
    const char *note;
    switch (route.type) {
    case CLAIM_PAGE:
        page_write_source(query, address, route.subject, out);
        break;
    case CLAIM_FOLDER_INDEX:
        if ((note = catalog_folder_note(query, route.subject))) {
            page_write_source(query, address, note, out);
        } else {
            page_write_folder(query, address, route.subject, out);
        }
        break;
    case CLAIM_TAG:
        if ((note = catalog_tag_note(query, route.subject))) {
            page_write_source(query, address, note, out);
        } else {
            page_write_tag(query, address, route.subject, out);
        }
        break;
    case CLAIM_REDIRECT:
        page_write_redirect(query, address, route.subject, out);
        break;
    case CLAIM_LIST:
        page_write_list(query, address, route.subject, out);
        break;
    case CLAIM_STRIPPED_PICTURE:
        pictures_write_stripped(query, route.subject, out);
        break;
    case CLAIM_PICTURE_SIZE:
        pictures_write_size(query, address, route.subject, out);
        break;
    case CLAIM_PREVIEW_CARD:
        preview_card_write(query, route.subject, out);
        break;
    case CLAIM_GENERATED:
        route.generator->write(query, address, out);
        break;
    default:
        break;
    }
}

void outputs_expect(struct query *query, const struct string_list *addresses) {
    struct string_list notes = {.arena = query_arena(query)};
    for (size_t i = 0; i < addresses->count; i++) {
        struct route route = routes_find(query, addresses->items[i]);
        if (route.type == CLAIM_PAGE && source_type_by_name(route.subject) == SOURCE_NOTE) {
            string_list_add(&notes, route.subject);
        }
    }
    page_expect(query, &notes);
}

static void compute_file(struct query *query, const char *address, struct value_writer *out) {
    (void)out;
    struct buffer bytes = {0};
    write_file(query, address, &bytes);
    query_give_string(query, &bytes);
}

static void compute_attachment(struct query *query, const char *address, struct value_writer *out) {
    struct route route = routes_find(query, address);
    if (route.type == CLAIM_ATTACHMENT) {
        struct source_digest digest = source_digest(query, route.subject);
        value_put_bytes(out, NULL, &digest, sizeof digest);
    }
}

static void compute_folder(struct query *query, const char *address, struct value_writer *out) {
    value_put_boolean(out, NULL, routes_find(query, address).type == CLAIM_FOLDER);
}

static void compute_listing(struct query *query, const char *address, struct value_writer *out) {
    const struct value *names = routes_list(query, address);
    uint64_t hash = hash_bytes(names, value_size(names));
    value_put_bytes(out, NULL, &hash, sizeof hash);
}

QUERY_KIND(file_kind, "site_file", RANK_FILE, QUERY_OUTPUT | QUERY_EVICTABLE | QUERY_STORED,
           compute_file);
QUERY_KIND(attachment_kind, "site_attachment", RANK_FILE, QUERY_OUTPUT, compute_attachment);
QUERY_KIND(folder_kind, "site_folder", RANK_FILE, QUERY_OUTPUT, compute_folder);
QUERY_KIND(listing_kind, "site_listing", RANK_FILE, QUERY_OUTPUT, compute_listing);

const struct query_kind *outputs_file(void) {
    return &file_kind;
}

const struct query_kind *outputs_attachment(void) {
    return &attachment_kind;
}

const struct query_kind *outputs_folder(void) {
    return &folder_kind;
}

const struct query_kind *outputs_listing(void) {
    return &listing_kind;
}
