#include "site/catalog/address.h"

#include "site/catalog/catalog.h"
#include "site/catalog/folders.h"
#include "site/catalog/privacy.h"
#include "site/settings/settings.h"
#include "site/source/keys.h"
#include "site/source/ranks.h"
#include "util/escape.h"
#include "util/path.h"
#include "util/text.h"

#include <strings.h>

/* tags/index.html lists all tags, so the tag "index" needs another name. */
#define INDEX_TAG_ADDRESS ADDRESS_TAGS "/index.tag" ADDRESS_PAGE_EXTENSION

enum {
    FEW_RIVALS = 4,
};

const struct address_style *address_style_in_force(struct query *query) {
    return address_style_named(settings_text(query, "urls"));
}

static bool permalinks_are_addresses(struct query *query) {
    return settings_is(query, "permalinks", "address");
}

const char *address_of_permalink(struct query *query, const char *source) {
    const struct address_style *style = address_style_in_force(query);
    return address_style_permalink(
        query_arena(query), style, value_text(source_fact(query, source, "permalink")),
        style->id == ADDRESS_STYLE_GARDEN ? source_fact(query, source, "properties") : NULL);
}

/* What a page would have in place of its plain address, or NULL. */
static const char *chosen_address(struct query *query, const char *source) {
    if (!source_is_page(source_type(query, source)) || !permalinks_are_addresses(query)) {
        return NULL;
    }
    const char *home = catalog_marked_home(query);
    return home && text_equal(home, source) ? ADDRESS_INDEX : address_of_permalink(query, source);
}

/* Whether the home page is a note other than the root's index.md, which must then make way. */
static bool is_other_home(struct query *query, const char *home) {
    return home && strcasecmp(path_without_extension(query_arena(query), home), "index") != 0;
}

/* The sources that want one address, best first. Among equals, the first in byte order has it. */
enum standing {
    STANDING_PERMALINK,
    STANDING_FILE,
    STANDING_FOLDER,
    STANDING_NONE,
};

static enum standing standing_of(struct query *query, const char *rival, const char *address) {
    enum source_type type =
        privacy_locks_page(query, rival) ? SOURCE_NOTE : privacy_allowed_type(query, rival);
    const struct address_style *style = address_style_in_force(query);
    bool is_folder = type == SOURCE_FOLDER;
    if (!is_folder && !source_is_page(type) &&
        (type != SOURCE_ATTACHMENT || !style->spells_attachments)) {
        return STANDING_NONE;
    }
    const char *chosen = chosen_address(query, rival);
    if (chosen) {
        return text_equal(chosen, address) ? STANDING_PERMALINK : STANDING_NONE;
    }
    if (!text_equal(address_style_choices(query_arena(query), style, rival, is_folder).plain,
                    address)) {
        return STANDING_NONE;
    }
    if (is_folder) {
        return folders_has_index(query, rival) ? STANDING_FOLDER : STANDING_NONE;
    }
    return source_is_page(type) || catalog_is_published(query, rival) ? STANDING_FILE
                                                                      : STANDING_NONE;
}

static const char *find_owner(struct query *query, const char *address) {
    const char *owner = text_equal(address, ADDRESS_INDEX) ? catalog_folder_note(query, "") : NULL;
    if (is_other_home(query, owner)) {
        return owner;
    }
    owner = NULL;
    enum standing best = STANDING_NONE;
    struct query_members rivals = keys_find(query, KEY_AT, address);
    for (size_t i = 0; i < rivals.count; i++) {
        enum standing standing = standing_of(query, rivals.names[i], address);
        if (standing < best) {
            best = standing;
            owner = rivals.names[i];
        }
    }
    return owner;
}

static void compute_owner(struct query *query, const char *address, struct value_writer *out) {
    value_put_string(out, NULL, find_owner(query, address));
}

QUERY_KIND(owner_kind, "owner", RANK_OWNER, 0, compute_owner);

/* Each rival asks, and a template can give thousands of notes the same permalink. */
static const char *owner_of(struct query *query, const char *address) {
    return keys_find(query, KEY_AT, address).count > FEW_RIVALS
               ? value_string(query_get(query, &owner_kind, address))
               : find_owner(query, address);
}

static bool may_have(struct query *query, const char *source, bool is_folder, const char *address) {
    const char *owner = owner_of(query, address);
    const char *note = is_folder ? catalog_folder_note(query, source) : NULL;
    return !owner || text_equal(owner, source) || (note && text_equal(owner, note));
}

static void compute_address(struct query *query, const char *source, struct value_writer *out) {
    bool is_folder = source_type(query, source) == SOURCE_FOLDER;
    const char *address = chosen_address(query, source);
    if (!address || !may_have(query, source, is_folder, address)) {
        struct address_style_choices choices = address_style_choices(
            query_arena(query), address_style_in_force(query), source, is_folder);
        address = may_have(query, source, is_folder, choices.plain) ? choices.plain : choices.spare;
    }
    value_put_string(out, NULL, address);
}

QUERY_KIND(address_kind, "address", RANK_ADDRESS, 0, compute_address);

/* With the default settings no two sources contend, which saves a query for each. */
static void compute_is_mirror(struct query *query, const char *key, struct value_writer *out) {
    (void)key;
    value_put_boolean(out, NULL,
                      settings_is(query, "urls", "mirror") && !permalinks_are_addresses(query) &&
                          !*settings_text(query, "home"));
}

QUERY_KIND(is_mirror_kind, "is_mirror", RANK_ALLOWED, 0, compute_is_mirror);

static bool is_mirror(struct query *query) {
    return value_is_true(query_get(query, &is_mirror_kind, ""));
}

const char *address_of(struct query *query, const char *source) {
    if (source[0] == '/') {
        return arena_concat(query_arena(query), "static", source);
    }
    if (!source_is_page(source_type_by_name(source))) {
        return address_style_in_force(query)->spells_attachments
                   ? value_text(query_get(query, &address_kind, source))
                   : source;
    }
    return is_mirror(query) ? address_style_mirrored(query_arena(query), source)
                            : value_text(query_get(query, &address_kind, source));
}

const char *address_of_folder(struct query *query, const char *folder) {
    return is_mirror(query) ? path_join(query_arena(query), folder, ADDRESS_INDEX)
                            : value_text(query_get(query, &address_kind, folder));
}

const char *address_folder_shown(struct query *query, const char *address, const char *source) {
    if (!text_equal(path_name(address), ADDRESS_INDEX)) {
        return NULL;
    }
    const char *folder =
        text_equal(address, ADDRESS_INDEX) ? "" : path_parent(query_arena(query), source);
    return text_equal(address, address_of_folder(query, folder)) ? folder : NULL;
}

const char *address_of_tag_spelling(struct arena *arena, const char *spelling) {
    return text_equal(spelling, "index")
               ? INDEX_TAG_ADDRESS
               : arena_format(arena, ADDRESS_TAGS "/%s" ADDRESS_PAGE_EXTENSION,
                              *spelling ? spelling : "index");
}

const char *address_of_tag(struct query *query, const char *tag) {
    if (!settings_on(query, "features.tags")) {
        return NULL;
    }
    const char *name = catalog_tag_name(query_arena(query), tag);
    return address_of_tag_spelling(query_arena(query),
                                   *name && address_style_in_force(query)->keeps_tag_case
                                       ? catalog_tag_as_written(query, name)
                                       : name);
}

const char *address_tag_at(struct arena *arena, const char *address) {
    const char *name = path_inside(ADDRESS_TAGS, address);
    if (!name || !text_ends_with(name, ADDRESS_PAGE_EXTENSION) || path_name(name)[0] == '.') {
        return NULL;
    }
    if (text_equal(address, INDEX_TAG_ADDRESS)) {
        return "index";
    }
    return text_equal(name, ADDRESS_INDEX) ? "" : path_without_extension(arena, name);
}

const char *address_former_anchor(struct query *query, const char *text, const char *id) {
    const struct address_style *style = address_style_in_force(query);
    struct arena *arena = query_arena(query);
    if (!style->spell_heading) {
        return NULL;
    }
    /* A repeated heading has a number after its id, as it does in Quartz and Digital Garden. */
    const char *slug = text_slug(arena, text);
    slug = *slug ? slug : "section";
    const char *former = arena_concat(arena, style->spell_heading(arena, text),
                                      text_starts_with(id, slug) ? id + strlen(slug) : "");
    return *former && !text_equal(former, id) ? former : NULL;
}

/* Publish's URLs have '+' where others would have "%2B". */
static const char *with_plain_plus(struct arena *arena, const char *url) {
    struct buffer out = {.arena = arena};
    for (const char *plus; (plus = strstr(url, "%2B")); url = plus + strlen("%2B")) {
        buffer_format(&out, "%.*s+", (int)(plus - url), url);
    }
    buffer_append_string(&out, url);
    return buffer_text(&out);
}

/* How much of an address's end a URL leaves to the web server. */
static size_t implied_length(struct query *query, const struct address_style *style,
                             const char *address) {
    if (style->id == ADDRESS_STYLE_MIRROR || !text_ends_with(address, ADDRESS_PAGE_EXTENSION)) {
        return 0;
    }
    if (text_equal(path_name(address), ADDRESS_INDEX)) {
        return strlen(ADDRESS_INDEX);
    }
    if (style->pages_are_folders) {
        return 0;
    }
    /* The page of "a.png.md" must not be taken for the picture. */
    const char *shorter = path_without_extension(query_arena(query), address);
    const char *owner = *path_extension(shorter) ? owner_of(query, shorter) : NULL;
    return owner ? 0 : strlen(ADDRESS_PAGE_EXTENSION);
}

const char *address_url(struct query *query, const char *origin, const char *address) {
    struct arena *arena = query_arena(query);
    const struct address_style *style = address_style_in_force(query);
    struct buffer url = {.arena = arena};
    escape_url_path(&url, path_relative(arena, origin, address));
    buffer_resize(&url, url.length - implied_length(query, style, address));
    if (!url.length) {
        return "./";
    }
    return style->id == ADDRESS_STYLE_PUBLISH ? with_plain_plus(arena, url.data) : url.data;
}

const char *address_absolute_url(struct query *query, const char *address) {
    const char *base = settings_text(query, "base_url");
    if (!*base) {
        return NULL;
    }
    const char *url = address_url(query, "", address);
    return text_equal(url, "./") ? arena_concat(query_arena(query), base, "/")
                                 : path_join(query_arena(query), base, url);
}
