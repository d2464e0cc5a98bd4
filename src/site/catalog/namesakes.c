#include "site/catalog/namesakes.h"

#include "site/catalog/links.h"
#include "site/catalog/resolve.h"
#include "site/source/keys.h"
#include "site/source/ranks.h"
#include "site/source/source.h"
#include "util/path.h"
#include "util/text.h"

#include <stdlib.h>

struct entries {
    struct arena *arena;
    struct entry {
        const char *key;
        const char *source;
    } * items;
    size_t count;
    size_t capacity;
};

static void add_entry(struct entries *entries, const char *key, const char *source) {
    entries->items = arena_grow(entries->arena, entries->items, &entries->capacity,
                                entries->count + 1, sizeof *entries->items);
    entries->items[entries->count++] = (struct entry){key, source};
}

static int compare_entries(const void *first, const void *second) {
    const struct entry *left = first;
    const struct entry *right = second;
    int order = strcmp(left->key, right->key);
    return order ? order : strcmp(left->source, right->source);
}

static void put_sorted(struct entries *entries, struct value_writer *out) {
    if (entries->count) {
        qsort(entries->items, entries->count, sizeof *entries->items, compare_entries);
    }
    value_begin_map(out, NULL);
    for (size_t i = 0; i < entries->count; i++) {
        value_put_string(out, entries->items[i].key, entries->items[i].source);
    }
    value_end(out);
}

static void compute_by_path(struct query *query, const char *name, struct value_writer *out) {
    struct query_members named = keys_find(query, KEY_NAME, name);
    struct entries entries = {.arena = query_arena(query)};
    for (size_t i = 0; i < named.count; i++) {
        add_entry(&entries, resolve_fold(entries.arena, named.names[i]), named.names[i]);
    }
    put_sorted(&entries, out);
}

QUERY_KIND(by_path_kind, "namesakes", RANK_FACT, QUERY_EVICTABLE, compute_by_path);

const struct value *namesakes_by_path(struct query *query, const char *name) {
    return query_get(query, &by_path_kind, name);
}

/* A path's folder, spelt as in any address and backwards, so that paths which end alike stand
 * together. Two slashes mark the root, and one a folder's start. */
static const char *folder_key(struct arena *arena, const char *path, bool at_any_depth) {
    const char *folder = path_parent(arena, resolve_spell(arena, path + (*path == '/')));
    struct buffer key = {.arena = arena};
    for (size_t length = strlen(folder); length;) {
        buffer_append_char(&key, folder[--length]);
    }
    buffer_append_string(&key, !at_any_depth ? "//" : *folder ? "/" : "");
    return key.data;
}

static void add_path(struct entries *entries, const char *path, const char *source) {
    struct arena *arena = entries->arena;
    if (*path) {
        add_entry(entries, folder_key(arena, resolve_fold(arena, path), false), source);
    }
}

static void compute_by_folder(struct query *query, const char *name, struct value_writer *out) {
    struct query_members named = keys_find(query, KEY_NAME, name);
    struct entries entries = {.arena = query_arena(query)};
    for (size_t i = 0; i < named.count; i++) {
        const char *source = named.names[i];
        struct string_list paths = {.arena = entries.arena};
        string_list_add(&paths, source);
        resolve_add_other_paths(source, source_fact(query, source, "aliases"),
                                source_fact(query, source, "permalink"), &paths);
        for (size_t at = 0; at < paths.count; at++) {
            if (text_equal(links_name(entries.arena, paths.items[at]), name)) {
                add_path(&entries, paths.items[at], source);
            }
        }
    }
    put_sorted(&entries, out);
}

QUERY_KIND(by_folder_kind, "namesakes_by_folder", RANK_FACT, 0, compute_by_folder);

void namesakes_add_at(struct query *query, const char *name, const char *path, bool at_any_depth,
                      size_t limit, struct string_list *sources) {
    const struct value *files = query_get(query, &by_folder_kind, name);
    const char *start = folder_key(query_arena(query), path, at_any_depth);
    for (size_t i = value_bisect(files, start); i < value_count(files) && sources->count < limit &&
                                                text_starts_with(value_key_at(files, i), start);
         i++) {
        string_list_add(sources, value_text_at(files, i));
    }
}
