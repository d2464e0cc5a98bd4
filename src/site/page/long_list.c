#include "site/page/long_list.h"

#include "site/catalog/address.h"
#include "site/catalog/catalog.h"
#include "site/catalog/links.h"
#include "site/catalog/newest.h"
#include "site/settings/settings.h"
#include "site/source/keys.h"
#include "site/source/ranks.h"
#include "site/source/source.h"
#include "util/memory.h"
#include "util/path.h"
#include "util/text.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

enum {
    FIRST_ITEMS = 200, /* these have details, such as a description */
    /* A URL takes six bytes for a Cyrillic letter, and nine for a Chinese one. */
    FURTHER_ITEMS = 300,
    TAGS_PER_PAGE = 1000,
    LONGEST_SUFFIX = sizeof ".backlinks-9999999",
    RANK_LONG_LIST = RANK_PART + 8,
};

static const char extension[] = ".html";
static const char *const infixes[] = {
    [LONG_LIST_FOLDER] = ".page-",
    [LONG_LIST_TAG] = ".page-",
    [LONG_LIST_BACKLINKS] = ".backlinks-",
    [LONG_LIST_SUBTAGS] = ".tags-",
};

const char *long_list_key(struct arena *arena, struct long_list list) {
    return arena_concat(arena, (char[]){(char)('0' + list.kind), '\0'}, list.subject);
}

struct long_list long_list_from_key(const char *key) {
    return (struct long_list){(enum long_list_kind)(key[0] - '0'), key + 1};
}

struct member {
    const char *source;
    const char *title; /* NULL where the members come in order of their names */
    double rank;       /* by date: the lower comes first */
    size_t place;
};

static int compare_members(const void *left, const void *right) {
    const struct member *first = left;
    const struct member *second = right;
    if (first->rank != second->rank) {
        return first->rank < second->rank ? -1 : 1;
    }
    int order = first->title ? text_compare_natural(first->title, second->title) : 0;
    return order ? order : (first->place > second->place) - (first->place < second->place);
}

/* Notes without a date come last in either direction. */
static double rank_by_date(struct query *query, const char *source, const char *order) {
    double instant = text_equal(order, "name") ? -INFINITY : newest_instant(query, source);
    return isfinite(instant) && text_equal(order, "oldest") ? instant : -instant;
}

static void put_sorted(struct query *query, struct long_list list, const struct value *sources,
                       const char *left_out, struct value_writer *out) {
    const char *order =
        list.kind == LONG_LIST_BACKLINKS ? "name" : settings_text(query, "listing_order");
    struct member *members =
        arena_allocate(query_arena(query), value_count(sources) * sizeof *members);
    size_t count = 0;
    for (size_t i = 0; i < value_count(sources); i++) {
        const char *source = value_text_at(sources, i);
        if (!left_out || !text_equal(source, left_out)) {
            members[count++] = (struct member){
                source, list.kind == LONG_LIST_FOLDER ? NULL : catalog_title(query, source),
                rank_by_date(query, source, order), i};
        }
    }
    qsort(members, count, sizeof *members, compare_members);
    for (size_t i = 0; i < count; i++) {
        value_put_boolean(out, members[i].source, false);
    }
}

static void put_all(const struct value *sources, bool are_folders, struct value_writer *out) {
    for (size_t i = 0; i < value_count(sources); i++) {
        value_put_boolean(out, value_text_at(sources, i), are_folders);
    }
}

static const struct value *pages_of(struct query *query, struct long_list list) {
    switch (list.kind) {
    case LONG_LIST_FOLDER:
        return value_get(catalog_folder(query, list.subject), "pages");
    case LONG_LIST_TAG:
        return catalog_tagged(query, list.subject);
    default:
        return links_linkers(query, list.subject);
    }
}

static void put_members(struct query *query, struct long_list list, struct value_writer *out) {
    const struct value *pages = pages_of(query, list);
    const char *note = NULL;
    value_begin_map(out, NULL);
    if (list.kind == LONG_LIST_FOLDER) {
        const struct value *folder = catalog_folder(query, list.subject);
        note = catalog_folder_note(query, list.subject);
        put_all(value_get(folder, "folders"), true, out);
        /* Beside pages they would be clutter, but a folder of pictures should not look empty. */
        if (!value_count(pages) && !value_count(value_get(folder, "folders")) && *list.subject) {
            put_all(value_get(folder, "attachments"), false, out);
        }
    }
    put_sorted(query, list, pages, note, out);
    value_end(out);
}

static void compute_members(struct query *query, const char *key, struct value_writer *out) {
    put_members(query, long_list_from_key(key), out);
}

QUERY_KIND(members_kind, "long_list", RANK_LONG_LIST, QUERY_LAZY | QUERY_EVICTABLE,
           compute_members);

const struct value *long_list_members(struct query *query, struct long_list list) {
    if (list.kind == LONG_LIST_SUBTAGS) {
        return catalog_tags(query, list.subject);
    }
    /* The pages of a long list share one sorting. A short one is not worth a query's memory. */
    if (value_count(pages_of(query, list)) > FIRST_ITEMS) {
        return query_get(query, &members_kind, long_list_key(query_arena(query), list));
    }
    struct value_writer members = VALUE_WRITER_IN(query_arena(query));
    put_members(query, list, &members);
    return value_finish(&members);
}

size_t long_list_start(enum long_list_kind kind, size_t number) {
    if (kind == LONG_LIST_SUBTAGS) {
        return (number - 1) * TAGS_PER_PAGE;
    }
    return number == 1 ? 0 : FIRST_ITEMS + (number - 2) * FURTHER_ITEMS;
}

static size_t count_in_folder(struct query *query, const char *folder) {
    const struct value *children = catalog_folder(query, folder);
    const struct value *pages = value_get(children, "pages");
    const char *note = catalog_folder_note(query, folder);
    size_t count = value_count(value_get(children, "folders"));
    for (size_t i = 0; i < value_count(pages); i++) {
        count += !note || !text_equal(value_text_at(pages, i), note);
    }
    return count || note || !*folder ? count : value_count(value_get(children, "attachments"));
}

/* The number of members, or 0 where the index alone shows that they fit on one page. */
static size_t count_if_long(struct query *query, struct long_list list) {
    switch (list.kind) {
    case LONG_LIST_FOLDER:
        return keys_find(query, KEY_CHILD, list.subject).count > FIRST_ITEMS
                   ? count_in_folder(query, list.subject)
                   : 0;
    case LONG_LIST_TAG:
        return keys_find(query, KEY_TAG, list.subject).count > FIRST_ITEMS
                   ? value_count(pages_of(query, list))
                   : 0;
    case LONG_LIST_BACKLINKS:
        return links_most_linkers(query, list.subject) > FIRST_ITEMS &&
                       settings_on(query, "features.backlinks")
                   ? value_count(pages_of(query, list))
                   : 0;
    default:
        return !*list.subject || keys_find(query, KEY_NESTED_TAG, list.subject).count
                   ? value_count(catalog_tags(query, list.subject))
                   : 0;
    }
}

static const char *first_address(struct query *query, struct long_list list) {
    switch (list.kind) {
    case LONG_LIST_FOLDER:
        return address_of_folder(query, list.subject);
    case LONG_LIST_BACKLINKS:
        return address_of(query, list.subject);
    default:
        return address_of_tag(query, list.subject);
    }
}

static void compute_page_count(struct query *query, const char *key, struct value_writer *out) {
    struct query_key_parts parts = query_key_parts(query, key);
    struct long_list list = {long_list_from_key(parts.second).kind, parts.first};
    size_t count = count_if_long(query, list);
    size_t pages = 1;
    while (long_list_start(list.kind, pages + 1) < count) {
        pages++;
    }
    /* Where a file name has no room for the suffix, the whole list stays on its first page. */
    const char *first = pages > 1 ? first_address(query, list) : NULL;
    if (first && text_ends_with(first, extension) &&
        strlen(path_name(first)) + LONGEST_SUFFIX <= NAME_MAX) {
        value_put_number(out, NULL, (double)pages);
    }
}

QUERY_KIND(page_count_kind, "long_list_pages", RANK_LONG_LIST, 0, compute_page_count);

size_t long_list_page_count(struct query *query, struct long_list list) {
    /* Every page asks, and a key that starts with its path shares that path's memory. */
    const char *kind = long_list_key(query_arena(query), (struct long_list){list.kind, ""});
    const char *key = query_key(query, list.subject, kind);
    size_t pages = (size_t)value_number(query_get(query, &page_count_kind, key));
    return pages ? pages : 1;
}

const char *long_list_address(struct query *query, struct long_list list, size_t number) {
    const char *first = first_address(query, list);
    return number == 1 ? first
                       : arena_format(query_arena(query), "%.*s%s%zu%s",
                                      (int)(strlen(first) - strlen(extension)), first,
                                      infixes[list.kind], number, extension);
}

struct long_list_place long_list_place_of(struct arena *arena, const char *address) {
    const char *dash = strrchr(address, '-');
    if (!dash || !text_is_ascii_digit(dash[1])) {
        return (struct long_list_place){0};
    }
    char *end;
    size_t number = strtoul(dash + 1, &end, 10);
    const char *stem = arena_copy(arena, address, (size_t)(dash + 1 - address));
    for (size_t i = 0; i < COUNT_OF(infixes) && text_equal(end, extension); i++) {
        if (text_ends_with(stem, infixes[i])) {
            const char *base = arena_copy(arena, stem, strlen(stem) - strlen(infixes[i]));
            return (struct long_list_place){arena_concat(arena, base, extension), number};
        }
    }
    return (struct long_list_place){0};
}
