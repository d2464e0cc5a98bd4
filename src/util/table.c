#include "util/table.h"

#include "util/memory.h"

#include <stdbool.h>
#include <stdlib.h>

/* A large table is split into parts that grow one at a time. Some grow under a lock that a save
 * needs, and moving all their items at once would take time in line with the vault. */
enum {
    MOST_SLOTS_IN_ONE_PIECE = 1 << 16,
    PART_BITS = 8,
    PARTS = 1 << PART_BITS,
};

/* Multiplying spreads hashes that are really counters, such as inode numbers. */
static uint64_t spread(uint64_t hash) {
    return hash * 0x9e3779b97f4a7c15U;
}

static size_t home_of(const struct table *table, uint64_t hash) {
    return (size_t)(spread(hash) >> 32) & (table->capacity - 1);
}

static bool is_split(const struct table *table) {
    return !table->capacity && table->parts;
}

static struct table *part_of(const struct table *table, uint64_t hash) {
    return &table->parts[spread(hash) >> (64 - PART_BITS)];
}

static void place(struct table *table, struct table_slot slot) {
    size_t at = home_of(table, slot.hash);
    while (table->slots[at].item) {
        at = (at + 1) & (table->capacity - 1);
    }
    table->slots[at] = slot;
}

static void grow(struct table *table) {
    struct table old = *table;
    table->capacity = old.capacity ? old.capacity * 2 : 8;
    table->slots = table->arena ? arena_zeroed(table->arena, table->capacity, sizeof *table->slots)
                                : memory_zeroed(table->capacity, sizeof *table->slots);
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.slots[i].item) {
            place(table, old.slots[i]);
        }
    }
    table_free(&old);
}

static bool is_full(const struct table *table) {
    return (table->count + 1) * 4 > table->capacity * 3;
}

static void add_to_piece(struct table *table, struct table_slot slot) {
    if (is_full(table)) {
        grow(table);
    }
    place(table, slot);
    table->count++;
}

static void split(struct table *table) {
    struct table old = *table;
    table->parts = memory_zeroed(PARTS, sizeof *table->parts);
    table->capacity = 0;
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.slots[i].item) {
            add_to_piece(part_of(table, old.slots[i].hash), old.slots[i]);
        }
    }
    table_free(&old);
}

void table_add(struct table *table, uint64_t hash, void *item) {
    if (table->capacity == MOST_SLOTS_IN_ONE_PIECE && !table->arena && is_full(table)) {
        split(table);
    }
    if (is_split(table)) {
        table->count++;
        table = part_of(table, hash);
    }
    add_to_piece(table, (struct table_slot){hash, item});
}

void table_remove(struct table *table, uint64_t hash, const void *item) {
    size_t cursor = 0;
    const void *found;
    while ((found = table_find(table, hash, &cursor)) && found != item) {
    }
    if (!found) {
        return;
    }
    if (is_split(table)) {
        table->count--;
        table = part_of(table, hash);
    }
    /* Later items move back into the gap, so that no search stops short at it. */
    size_t mask = table->capacity - 1;
    size_t gap = (home_of(table, hash) + cursor - 1) & mask;
    for (size_t at = (gap + 1) & mask; table->slots[at].item; at = (at + 1) & mask) {
        if (((at - home_of(table, table->slots[at].hash)) & mask) >= ((at - gap) & mask)) {
            table->slots[gap] = table->slots[at];
            gap = at;
        }
    }
    table->slots[gap].item = NULL;
    table->count--;
}

void *table_find(const struct table *table, uint64_t hash, size_t *cursor) {
    table = is_split(table) ? part_of(table, hash) : table;
    if (!table->count) {
        return NULL;
    }
    for (size_t home = home_of(table, hash);;) {
        const struct table_slot *slot = &table->slots[(home + (*cursor)++) & (table->capacity - 1)];
        if (!slot->item || slot->hash == hash) {
            return slot->item;
        }
    }
}

void *table_get(const struct table *table, uint64_t hash) {
    size_t cursor = 0;
    return table_find(table, hash, &cursor);
}

static void *next_in_parts(const struct table *table, size_t *cursor) {
    for (size_t part = *cursor % PARTS, at = *cursor / PARTS; part < PARTS; part++, at = 0) {
        void *item = table_next(&table->parts[part], &at);
        *cursor = at * PARTS + part;
        if (item) {
            return item;
        }
    }
    return NULL;
}

void *table_next(const struct table *table, size_t *cursor) {
    if (is_split(table)) {
        return next_in_parts(table, cursor);
    }
    while (*cursor < table->capacity) {
        void *item = table->slots[(*cursor)++].item;
        if (item) {
            return item;
        }
    }
    return NULL;
}

void table_free(struct table *table) {
    for (size_t part = 0; is_split(table) && part < PARTS; part++) {
        free(table->parts[part].slots);
    }
    if (!table->arena) {
        free(table->slots);
    }
    *table = (struct table){.arena = table->arena};
}
