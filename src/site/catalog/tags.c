/* The part of catalog.h that is about tags. */
#include "site/catalog/catalog.h"
#include "site/catalog/privacy.h"
#include "site/source/keys.h"
#include "site/source/ranks.h"
#include "util/map.h"
#include "util/path.h"
#include "util/text.h"

#include <stdlib.h>

/* A tag's parts become file names, with ".html" after the last. */
enum {
    LONGEST_PART = 240,
    MOST_PARTS = 12,
};

const char *catalog_tag_spelling(struct arena *arena, const char *tag) {
    struct buffer name = {.arena = arena};
    tag += *tag == '#';
    for (size_t parts = 0; *(tag += strspn(tag, "/.")) && parts < MOST_PARTS; parts++) {
        size_t length = strcspn(tag, "/");
        buffer_append(&name, "/", parts ? 1 : 0);
        buffer_append(&name, tag, text_cut(tag, length, LONGEST_PART));
        tag += length;
    }
    return buffer_text(&name);
}

const char *catalog_tag_name(struct arena *arena, const char *tag) {
    return catalog_tag_spelling(arena, text_fold(arena, tag));
}

/* A map in byte order, from each tag of a page and each of their parents to its first spelling. */
static void compute_spellings(struct query *query, const char *page, struct value_writer *out) {
    struct arena *arena = query_arena(query);
    const struct value *written = source_fact(query, page, "tags");
    struct map spellings = MAP_IN(arena);
    for (size_t i = 0; i < value_count(written); i++) {
        for (const char *tag = catalog_tag_spelling(arena, value_text_at(written, i)); *tag;
             tag = path_parent(arena, tag)) {
            struct map_entry *entry = map_put(&spellings, catalog_tag_name(arena, tag));
            if (!entry->value) {
                entry->value = arena_string(arena, tag);
            }
        }
    }
    struct string_list names = map_sorted_keys(&spellings, arena);
    value_begin_map(out, NULL);
    for (size_t i = 0; i < names.count; i++) {
        value_put_string(out, names.items[i], map_get(&spellings, names.items[i]));
    }
    value_end(out);
}

QUERY_KIND(spellings_kind, "tag_spellings", RANK_NAMESAKES, 0, compute_spellings);

static void compute_as_written(struct query *query, const char *tag, struct value_writer *out) {
    struct query_members tagged = keys_find(query, KEY_TAG, tag);
    const char *spelling = NULL;
    for (size_t i = 0; !spelling && i < tagged.count; i++) {
        if (privacy_lists_page(query, tagged.names[i])) {
            const struct value *spellings = query_get(query, &spellings_kind, tagged.names[i]);
            spelling = value_string(value_search(spellings, tag));
        }
    }
    value_put_string(out, NULL, spelling ? spelling : tag);
}

QUERY_KIND(as_written_kind, "tag_as_written", RANK_FOLDER, 0, compute_as_written);

const char *catalog_tag_as_written(struct query *query, const char *tag) {
    return value_text(query_get(query, &as_written_kind, tag));
}

static void compute_tagged(struct query *query, const char *tag, struct value_writer *out) {
    catalog_put_pages(query, keys_find(query, KEY_TAG, tag), out);
}

QUERY_KIND(tagged_kind, "tagged", RANK_GROUP, 0, compute_tagged);

const struct value *catalog_tagged(struct query *query, const char *tag) {
    return query_get(query, &tagged_kind, tag);
}

static void compute_has_tag(struct query *query, const char *tag, struct value_writer *out) {
    struct query_members tagged = keys_find(query, KEY_TAG, tag);
    bool is_listed = false;
    for (size_t i = 0; !is_listed && i < tagged.count; i++) {
        is_listed = privacy_lists_page(query, tagged.names[i]);
    }
    value_put_boolean(out, NULL, is_listed);
}

QUERY_KIND(has_tag_kind, "has_tag", RANK_NAMESAKES, 0, compute_has_tag);

bool catalog_has_tag(struct query *query, const char *tag) {
    return value_is_true(query_get(query, &has_tag_kind, tag));
}

static void add_count(struct map *counts, const char *tag, double count) {
    struct map_entry *entry = map_put(counts, tag);
    if (!entry->value) {
        entry->value = arena_zeroed(counts->table.arena, 1, sizeof count);
    }
    *(double *)entry->value += count;
}

static void put_counts(const struct map *counts, struct value_writer *out) {
    struct string_list tags = map_sorted_keys(counts, counts->table.arena);
    value_begin_map(out, NULL);
    for (size_t i = 0; i < tags.count; i++) {
        value_put_number(out, tags.items[i], *(double *)map_get(counts, tags.items[i]));
    }
    value_end(out);
}

/* Counts a page once for each tag below `parent` that it has, or has a tag nested in. */
static void count_page(struct query *query, const char *page, const char *parent,
                       struct map *counts) {
    struct arena *arena = query_arena(query);
    const struct value *written = source_fact(query, page, "tags");
    struct string_list tags = {.arena = arena};
    for (size_t i = 0; i < value_count(written); i++) {
        const char *tag = catalog_tag_name(arena, value_text_at(written, i));
        for (const char *rest; (rest = path_inside(parent, tag)) && *rest;) {
            string_list_add(&tags, tag);
            tag = path_parent(arena, tag);
        }
    }
    string_list_sort_unique(&tags);
    for (size_t i = 0; i < tags.count; i++) {
        add_count(counts, tags.items[i], 1);
    }
}

static void compute_group_tags(struct query *query, const char *group, struct value_writer *out) {
    struct map counts = MAP_IN(query_arena(query));
    const struct value *pages = catalog_group(query, (unsigned)strtoul(group, NULL, 10));
    for (size_t i = 0; i < value_count(pages); i++) {
        count_page(query, value_text_at(pages, i), "", &counts);
    }
    put_counts(&counts, out);
}

QUERY_KIND(group_tags_kind, "group_tags", RANK_GROUP_SUMMARY, 0, compute_group_tags);

static void compute_tags(struct query *query, const char *parent, struct value_writer *out) {
    struct arena *arena = query_arena(query);
    struct map counts = MAP_IN(arena);
    for (unsigned group = 0; !*parent && group < CATALOG_GROUPS; group++) {
        const struct value *part =
            query_get(query, &group_tags_kind, arena_format(arena, "%u", group));
        for (size_t i = 0; i < value_count(part); i++) {
            add_count(&counts, value_key_at(part, i), value_number(value_at(part, i)));
        }
    }
    struct query_members nested = keys_find(query, KEY_NESTED_TAG, parent);
    for (size_t i = 0; i < nested.count; i++) {
        if (privacy_lists_page(query, nested.names[i])) {
            count_page(query, nested.names[i], parent, &counts);
        }
    }
    put_counts(&counts, out);
}

QUERY_KIND(tags_kind, "tags", RANK_CATALOG, 0, compute_tags);

const struct value *catalog_tags(struct query *query, const char *tag) {
    return query_get(query, &tags_kind, tag);
}
