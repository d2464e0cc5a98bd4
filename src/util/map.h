/* A map from strings to pointers.
 *
 * The map owns a copy of each key; the values stay the caller's. A zeroed struct is an empty map on
 * the heap, released with map_free(); MAP_IN(arena) is one that the arena owns. Any number of
 * readers, or one writer. */
#pragma once

#include "util/string_list.h"
#include "util/table.h"

struct map {
    struct table table;
};

struct map_entry {
    void *value;
    char key[];
};

#define MAP_IN(owner) ((struct map){.table.arena = (owner)})

/* The value of `key`, or NULL. */
void *map_get(const struct map *map, const char *key);
/* The entry of `key`, added with a NULL value if it is new. It never moves. */
struct map_entry *map_put(struct map *map, const char *key) __attribute__((returns_nonnull));
/* Returns the value that `key` had, or NULL. */
void *map_remove(struct map *map, const char *key);
/* The next entry, in no order, or NULL. `cursor` starts at 0. Add and remove nothing meanwhile. */
struct map_entry *map_next(const struct map *map, size_t *cursor);
size_t map_count(const struct map *map);
/* The keys in byte order. The arena owns the list, which borrows them from the map. */
struct string_list map_sorted_keys(const struct map *map, struct arena *arena);

void map_free(struct map *map);
