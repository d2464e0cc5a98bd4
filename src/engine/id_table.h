/* A hash table of node ids, in under half the memory of util/table.h and searched without a lock.
 *
 * A zeroed struct is empty. One thread at a time may add, beside any number that search. The other
 * functions need the table to themselves. */
#pragma once

#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

enum {
    /* No shard grows so large that moving it would keep a save waiting. */
    ID_TABLE_SHARDS = 128,
};

struct id_table {
    _Atomic(struct id_table_shard *) shards[ID_TABLE_SHARDS];
    /* Each is set after its shard, and only grows, so a search never leaves the slots. */
    _Atomic uint32_t capacities[ID_TABLE_SHARDS];
    uint32_t counts[ID_TABLE_SHARDS];
    struct id_table_shard *outgrown; /* a list: a search may still be under way in each */
    atomic_size_t outgrown_size;
};

/* The next id that may have this hash, or 0. `cursor` starts at 0. While another thread adds, this
 * can miss any id. */
uint32_t id_table_find(const struct id_table *table, uint64_t hash, uint32_t *cursor);
void id_table_add(struct id_table *table, uint64_t hash, uint32_t id);

/* Makes room for this many ids in all. */
void id_table_reserve(struct id_table *table, size_t count);
/* Of an id that is there. */
void id_table_remove(struct id_table *table, uint64_t hash, uint32_t id);
void id_table_free_outgrown(struct id_table *table);
void id_table_free(struct id_table *table);
