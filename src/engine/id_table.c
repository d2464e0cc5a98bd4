#include "engine/id_table.h"

#include "util/memory.h"

#include <stdlib.h>

struct slot {
    uint32_t hash;
    _Atomic uint32_t id; /* 0 in an empty slot; it is written last */
};

struct id_table_shard {
    struct id_table_shard *next_outgrown;
    struct slot slots[];
};

struct slots {
    struct slot *first;
    uint32_t capacity;
};

static size_t shard_number(uint64_t hash) {
    return (hash >> 48) % ID_TABLE_SHARDS;
}

static struct slots slots_of(const struct id_table *table, size_t number) {
    uint32_t capacity = table->capacities[number];
    return (struct slots){capacity ? table->shards[number]->slots : NULL, capacity};
}

/* The slot that a search for the hash reaches after so many steps. */
static struct slot *slot_at(struct slots slots, uint32_t hash, uint32_t steps) {
    uint32_t at = (uint32_t)((uint64_t)hash * slots.capacity >> 32) + steps;
    return &slots.first[at < slots.capacity ? at : at - slots.capacity];
}

static void place(struct slots slots, uint32_t hash, uint32_t id) {
    struct slot *slot;
    for (uint32_t steps = 0; (slot = slot_at(slots, hash, steps))->id; steps++) {
    }
    slot->hash = hash;
    atomic_store_explicit(&slot->id, id, memory_order_release);
}

static struct slots make_room(struct id_table *table, size_t number, uint32_t count) {
    struct slots old = slots_of(table, number);
    if (count <= old.capacity / 5 * 4) {
        return old;
    }
    uint32_t capacity = count / 2 * 3 + 64;
    struct id_table_shard *shard = memory_zeroed(1, sizeof *shard + capacity * sizeof(struct slot));
    struct slots slots = {shard->slots, capacity};
    for (uint32_t i = 0; i < old.capacity; i++) {
        if (old.first[i].id) {
            place(slots, old.first[i].hash, old.first[i].id);
        }
    }
    struct id_table_shard *outgrown = atomic_exchange(&table->shards[number], shard);
    table->capacities[number] = capacity;
    if (outgrown) {
        outgrown->next_outgrown = table->outgrown;
        table->outgrown = outgrown;
        table->outgrown_size += old.capacity * sizeof(struct slot);
    }
    return slots;
}

uint32_t id_table_find(const struct id_table *table, uint64_t hash, uint32_t *cursor) {
    struct slots slots = slots_of(table, shard_number(hash));
    while (*cursor < slots.capacity) {
        const struct slot *slot = slot_at(slots, (uint32_t)hash, (*cursor)++);
        uint32_t id = slot->id;
        if (!id || slot->hash == (uint32_t)hash) {
            return id;
        }
    }
    return 0;
}

void id_table_add(struct id_table *table, uint64_t hash, uint32_t id) {
    size_t number = shard_number(hash);
    place(make_room(table, number, ++table->counts[number]), (uint32_t)hash, id);
}

void id_table_reserve(struct id_table *table, size_t count) {
    for (size_t number = 0; number < ID_TABLE_SHARDS; number++) {
        make_room(table, number, (uint32_t)(count / ID_TABLE_SHARDS));
    }
}

void id_table_remove(struct id_table *table, uint64_t hash, uint32_t id) {
    size_t number = shard_number(hash);
    struct slots slots = {table->shards[number]->slots, table->capacities[number]};
    uint32_t steps = 0;
    struct slot *slot;
    while ((slot = slot_at(slots, (uint32_t)hash, steps++))->id != id) {
    }
    slot->id = 0;
    table->counts[number]--;
    /* Those that follow are placed anew, so that no search stops short at the gap. */
    while ((slot = slot_at(slots, (uint32_t)hash, steps++))->id) {
        place(slots, slot->hash, atomic_exchange(&slot->id, 0));
    }
}

void id_table_free_outgrown(struct id_table *table) {
    /* With none it writes nothing, since other threads read what lies beside these fields. */
    for (struct id_table_shard *shard; (shard = table->outgrown); free(shard)) {
        table->outgrown = shard->next_outgrown;
        atomic_store_explicit(&table->outgrown_size, 0, memory_order_relaxed);
    }
}

void id_table_free(struct id_table *table) {
    id_table_free_outgrown(table);
    for (size_t number = 0; number < ID_TABLE_SHARDS; number++) {
        free(table->shards[number]);
    }
}
