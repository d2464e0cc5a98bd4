/* All nodes: in slabs, found by id or by kind and key. No id is 0.
 *
 * Nodes are added from any thread, and removed only by one that has the engine to itself. */
#pragma once

#include "engine/id_table.h"
#include "engine/node.h"

#include <pthread.h>
#include <sys/queue.h>

enum {
    NODES_IN_SLAB = 1 << 13,
    NODES_SLABS = 1 << 14,
};

/* Every lookup reads the first and the last field, so they lie apart from those that change often.
 */
struct nodes {
    _Atomic unsigned char epoch; /* counts sweeps */
    struct id_table table;
    /* Guards additions to the table, the symbols and the free nodes; and the readers, the uses and
     * the answer of a node that is not fresh. */
    pthread_mutex_t mutex;
    pthread_cond_t unclaimed;
    LIST_HEAD(, edges_job) open_jobs; /* see edges.h */
    uint32_t first_free;
    _Atomic uint32_t end; /* one more than the highest id */
    atomic_size_t count;
    atomic_size_t loose_ends; /* roughly, nodes that may have lost their use since the last sweep */
    struct symbols symbols;
    struct node *slabs[NODES_SLABS];
};

/* Of a zeroed struct. */
void nodes_init(struct nodes *nodes);
void nodes_destroy(struct nodes *nodes);

static inline struct node *nodes_at(const struct nodes *nodes, uint32_t id) {
    return &nodes->slabs[id / NODES_IN_SLAB][id % NODES_IN_SLAB];
}

/* The key of a record, or the first part of another. */
static inline const char *nodes_name(const struct nodes *nodes, const struct node *node) {
    return symbols_text(&nodes->symbols, node->key[0]);
}

/* Keeps the node from being freed until the snapshots that are open now have ended. */
static inline void nodes_touch(const struct nodes *nodes, struct node *node) {
    unsigned char epoch = atomic_load_explicit(&nodes->epoch, memory_order_relaxed);
    if (atomic_load_explicit(&node->epoch, memory_order_relaxed) != epoch) {
        atomic_store_explicit(&node->epoch, epoch, memory_order_relaxed);
    }
}

/* A query's kind and key, ready to be looked up. It borrows the key. */
struct nodes_key {
    const struct query_kind *kind;
    const char *text[2]; /* the second is NULL for a key of one part */
    size_t length[2];
    uint64_t hash;
};

struct nodes_key nodes_key(const struct query_kind *kind, const char *key);
bool nodes_has_key(const struct nodes *nodes, const struct node *node, const struct nodes_key *key);

/* The node of this query, added if need be. Needs a snapshot entered. */
uint32_t nodes_get(struct nodes *nodes, const struct nodes_key *key);

/* The rest need the engine to themselves. */

/* The node of this query, or 0. */
uint32_t nodes_find(struct nodes *nodes, const struct query_kind *kind, const char *key);
/* The node of the index key with this hash_string(), or 0. */
uint32_t nodes_find_index(struct nodes *nodes, uint64_t key_hash);
/* To fill an empty set quickly: nodes_load() each one, as another owner of its symbols, and then
 * nodes_index() so that they are found. */
struct node *nodes_load(struct nodes *nodes, unsigned kind_number, const uint32_t key[2]);
void nodes_index(struct nodes *nodes);
/* Frees a node and its trace, whatever reads it and whatever it read. */
void nodes_remove(struct nodes *nodes, uint32_t id);
