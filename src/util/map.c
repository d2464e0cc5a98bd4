#include "util/map.h"

#include "util/hash.h"
#include "util/memory.h"

#include <stdlib.h>

static struct map_entry *find(const struct map *map, uint64_t hash, const char *key) {
    size_t cursor = 0;
    struct map_entry *entry;
    while ((entry = table_find(&map->table, hash, &cursor)) && strcmp(entry->key, key) != 0) {
    }
    return entry;
}

void *map_get(const struct map *map, const char *key) {
    const struct map_entry *entry = find(map, hash_string(key), key);
    return entry ? entry->value : NULL;
}

struct map_entry *map_put(struct map *map, const char *key) {
    size_t length = strlen(key);
    uint64_t hash = hash_bytes(key, length);
    struct map_entry *entry = find(map, hash, key);
    if (!entry) {
        size_t size = sizeof *entry + length + 1;
        entry = map->table.arena ? arena_allocate(map->table.arena, size) : memory_allocate(size);
        entry->value = NULL;
        memcpy(entry->key, key, length + 1);
        table_add(&map->table, hash, entry);
    }
    return entry;
}

void *map_remove(struct map *map, const char *key) {
    uint64_t hash = hash_string(key);
    struct map_entry *entry = find(map, hash, key);
    if (!entry) {
        return NULL;
    }
    void *value = entry->value;
    table_remove(&map->table, hash, entry);
    if (!map->table.arena) {
        free(entry);
    }
    return value;
}

struct map_entry *map_next(const struct map *map, size_t *cursor) {
    return table_next(&map->table, cursor);
}

size_t map_count(const struct map *map) {
    return map->table.count;
}

struct string_list map_sorted_keys(const struct map *map, struct arena *arena) {
    struct string_list keys = {.arena = arena};
    size_t cursor = 0;
    for (const struct map_entry *entry; (entry = map_next(map, &cursor));) {
        string_list_add(&keys, entry->key);
    }
    string_list_sort_unique(&keys);
    return keys;
}

void map_free(struct map *map) {
    size_t cursor = 0;
    for (struct map_entry *entry; !map->table.arena && (entry = map_next(map, &cursor));) {
        free(entry);
    }
    table_free(&map->table);
}
