/* A hash table of pointers, found by a 64-bit hash that the caller supplies.
 *
 * Several items may share a hash; the caller tells them apart. A zeroed struct is an empty table on
 * the heap, released with table_free(); `{.arena = arena}` is one that the arena owns. The items
 * stay the caller's. Any number of readers, or one writer. */
#pragma once

#include "util/arena.h"

#include <stdint.h>

struct table_slot {
    uint64_t hash;
    void *item; /* NULL in an empty slot */
};

struct table {
    union {
        struct table_slot *slots;
        struct table *parts; /* in their place, of a large table on the heap */
    };
    size_t capacity; /* 0 with `parts` */
    size_t count;
    struct arena *arena;
};

void table_add(struct table *table, uint64_t hash, void *item);
void table_remove(struct table *table, uint64_t hash, const void *item);

/* The next item with this hash, or NULL. `cursor` starts at 0. */
void *table_find(const struct table *table, uint64_t hash, size_t *cursor);
/* The first item with this hash, or NULL: for keys that are numbers or are trusted not to clash. */
void *table_get(const struct table *table, uint64_t hash);
/* The next of all items, in no order, or NULL. `cursor` starts at 0. Do not change the table. */
void *table_next(const struct table *table, size_t *cursor);

void table_free(struct table *table);
