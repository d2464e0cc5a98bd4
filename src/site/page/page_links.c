/* The variables that lead on from a note: to its neighbours in the graph and in its folder, and to
 * where it is edited. */
#include "site/catalog/address.h"
#include "site/catalog/catalog.h"
#include "site/catalog/links.h"
#include "site/catalog/privacy.h"
#include "site/catalog/toc_file.h"
#include "site/page/long_list.h"
#include "site/page/page_variables.h"
#include "site/settings/settings.h"
#include "site/source/ranks.h"
#include "site/source/source.h"
#include "util/escape.h"
#include "util/map.h"
#include "util/path.h"
#include "util/text.h"

enum {
    MOST_NEIGHBORS = 20,
    RANK_SEQUENCE = RANK_PART + 10,
};

static void put_neighbor(struct query *query, const char *source, struct value_writer *out) {
    value_begin_map(out, NULL);
    value_put_string(out, "title", catalog_title(query, source));
    value_put_string(out, "url", address_url(query, "", address_of(query, source)));
    value_end(out);
}

/* Links and backlinks take turns, so that a long list of one kind leaves room for the other. */
void page_links_neighbors(struct page *page, struct value_writer *out) {
    if (!page->source) {
        return;
    }
    struct query *query = page->query;
    const struct value *lists[] = {links_targets(query, page->source),
                                   links_linkers(query, page->source)};
    struct string_list seen = {.arena = query_arena(query)};
    size_t turns = 2 * (value_count(lists[0]) + value_count(lists[1]));
    value_begin_list(out, NULL);
    put_neighbor(query, page->source, out);
    for (size_t turn = 0; turn < turns && seen.count < MOST_NEIGHBORS; turn++) {
        const char *source = value_text_at(lists[turn % 2], turn / 2);
        bool is_linker = turn % 2; /* and so is listed */
        if (*source && !string_list_contains(&seen, source) &&
            (is_linker || privacy_lists_page(query, source))) {
            string_list_add(&seen, source);
            put_neighbor(query, source, out);
        }
    }
    value_end(out);
}

static void add_folder(struct query *query, const char *folder, struct string_list *pages) {
    const struct value *members =
        long_list_members(query, (struct long_list){LONG_LIST_FOLDER, folder});
    const char *note = catalog_folder_note(query, folder);
    if (note) {
        string_list_add(pages, note);
    }
    for (size_t i = 0; i < value_count(members); i++) {
        if (!value_is_true(value_at(members, i))) {
            string_list_add(pages, value_key_at(members, i));
        }
    }
}

static void add_entries(const struct value *entries, struct string_list *pages) {
    for (size_t i = 0; i < value_count(entries); i++) {
        const char *page = value_string(value_get(value_at(entries, i), "page"));
        if (page) {
            string_list_add(pages, page);
        }
        add_entries(value_get(value_at(entries, i), "items"), pages);
    }
}

static void keep_unmoved(struct query *query, struct string_list *pages, const char *folder,
                         bool is_toc, struct string_list *kept) {
    struct map seen = MAP_IN(pages->arena);
    struct string_list moved = {.arena = pages->arena};
    for (bool is_done = is_toc; !is_done; folder = path_parent(pages->arena, folder)) {
        add_entries(toc_file_entries(query, folder), &moved);
        is_done = !*folder;
    }
    for (size_t i = 0; i < moved.count; i++) {
        map_put(&seen, moved.items[i])->value = &seen;
    }
    for (size_t i = 0; i < pages->count; i++) {
        if (!map_get(&seen, pages->items[i]) && privacy_lists_page(query, pages->items[i])) {
            map_put(&seen, pages->items[i])->value = &seen;
            string_list_add(kept, pages->items[i]);
        }
    }
}

/* The key is "t" and a folder, for the pages of its toc.yml, or "f" and a folder, for those of its
 * pages that no toc.yml names. The answer maps each, in byte order, to [previous, next]. */
static void compute_sequence(struct query *query, const char *key, struct value_writer *out) {
    struct string_list all = {.arena = query_arena(query)};
    struct string_list pages = all;
    if (key[0] == 't') {
        add_entries(toc_file_entries(query, key + 1), &all);
    } else {
        add_folder(query, key + 1, &all);
    }
    keep_unmoved(query, &all, key + 1, key[0] == 't', &pages);
    struct map places = MAP_IN(pages.arena);
    struct string_list sorted = {.arena = pages.arena};
    for (size_t i = 0; i < pages.count; i++) {
        map_put(&places, pages.items[i])->value = (void *)&pages.items[i];
        string_list_add(&sorted, pages.items[i]);
    }
    string_list_sort_unique(&sorted);
    value_begin_map(out, NULL);
    for (size_t i = 0; i < sorted.count; i++) {
        const char **place = map_get(&places, sorted.items[i]);
        value_begin_list(out, sorted.items[i]);
        value_put_string(out, NULL, place > pages.items ? place[-1] : NULL);
        value_put_string(out, NULL, place + 1 < pages.items + pages.count ? place[1] : NULL);
        value_end(out);
    }
    value_end(out);
}

QUERY_KIND(sequence_kind, "sequence", RANK_SEQUENCE, QUERY_LAZY, compute_sequence);

static const struct value *find_place(struct query *query, const char *kind, const char *folder,
                                      const char *source) {
    const char *key = arena_concat(query_arena(query), kind, folder);
    return value_search(query_get(query, &sequence_kind, key), source);
}

/* A query of its own, so that a new note changes only the two pages beside it. As in the explorer,
 * the toc.yml that is nearest to the root decides. */
static void compute_siblings(struct query *query, const char *source, struct value_writer *out) {
    struct arena *arena = query_arena(query);
    const struct value *place = find_place(query, "f", path_parent(arena, source), source);
    for (const char *end = source; !place && end; end = strchr(end + 1, '/')) {
        place = find_place(query, "t", arena_copy(arena, source, (size_t)(end - source)), source);
    }
    value_put(out, NULL, place);
}

QUERY_KIND(siblings_kind, "siblings", RANK_SEQUENCE + 1, QUERY_LAZY, compute_siblings);

static void put_sibling(struct page *page, const char *key, const char *source,
                        struct value_writer *out) {
    if (!*source) {
        value_put_null(out, key);
        return;
    }
    value_begin_map(out, key);
    value_put_string(out, "title", catalog_title(page->query, source));
    page_variables_put_url(page, out, "url", address_of(page->query, source));
    value_end(out);
}

/* One read for each page, whichever of these are in use. */
static void compute_extras(struct query *query, const char *key, struct value_writer *out) {
    (void)key;
    value_begin_map(out, NULL);
    value_put(out, "previous_next", settings_get(query, "previous_next"));
    value_put(out, "edit_url", settings_get(query, "edit_url"));
    value_put(out, "giscus", settings_get(query, "giscus"));
    value_end(out);
}

QUERY_KIND(extras_kind, "page_extras", RANK_PART, 0, compute_extras);

static const struct value *extra(struct page *page, const char *name) {
    return page->source ? value_get(query_get(page->query, &extras_kind, ""), name) : NULL;
}

void page_links_siblings(struct page *page, struct value_writer *out) {
    const struct value *place = value_is_true(extra(page, "previous_next"))
                                    ? query_get(page->query, &siblings_kind, page->source)
                                    : NULL;
    if (*value_text_at(place, 0) || *value_text_at(place, 1)) {
        value_begin_map(out, NULL);
        put_sibling(page, "previous", value_text_at(place, 0), out);
        put_sibling(page, "next", value_text_at(place, 1), out);
        value_end(out);
    }
}

void page_links_edit_url(struct page *page, struct value_writer *out) {
    const char *start = value_text(extra(page, "edit_url"));
    if (*start) {
        struct buffer url = {.arena = query_arena(page->query)};
        buffer_format(&url, "%s/", start);
        escape_url_path(&url, page->source);
        value_put_string(out, NULL, buffer_text(&url));
    }
}

void page_links_comments(struct page *page, struct value_writer *out) {
    const struct value *giscus = extra(page, "giscus");
    if (page->kind == PAGE_NOTE && value_length(value_get(giscus, "repo"))) {
        const struct value *wish = source_property(page->query, page->source, "comments");
        bool is_off = (value_type(wish) == VALUE_BOOLEAN && !value_is_true(wish)) ||
                      text_equal(value_text(wish), "false");
        value_put(out, NULL, is_off ? NULL : giscus);
    }
}
