#include "engine/nodes.h"

#include "engine/trace.h"
#include "util/hash.h"
#include "util/log.h"
#include "util/memory.h"

#include <stdlib.h>

/* Keeps the queries of one path from crowding together in a table. */
#define KIND_SPREADER 0x9e3779b97f4a7c15U

enum {
    NODES_INDEXED_TOGETHER = 256,
};

void nodes_init(struct nodes *nodes) {
    /* The mutex is held for nanoseconds, so spinning briefly beats sleeping. */
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_ADAPTIVE_NP);
    pthread_mutex_init(&nodes->mutex, &attributes);
    pthread_mutexattr_destroy(&attributes);
    pthread_cond_init(&nodes->unclaimed, NULL);
    nodes->end = 1;
}

void nodes_destroy(struct nodes *nodes) {
    for (uint32_t id = 1; id < nodes->end; id++) {
        if (nodes_at(nodes, id)->state != NODE_FREE) {
            nodes_remove(nodes, id);
        }
    }
    for (size_t i = 0; i < NODES_SLABS; i++) {
        free(nodes->slabs[i]);
    }
    id_table_free(&nodes->table);
    symbols_free(&nodes->symbols);
    pthread_mutex_destroy(&nodes->mutex);
    pthread_cond_destroy(&nodes->unclaimed);
}

static uint64_t hash_with_kind(uint64_t key_hash, const struct query_kind *kind) {
    return key_hash ^ (uintptr_t)kind * KIND_SPREADER;
}

/* The name of a record stays whole, whatever bytes it has. */
struct nodes_key nodes_key(const struct query_kind *kind, const char *key) {
    size_t length = strlen(key);
    uint64_t hash = hash_with_kind(hash_bytes(key, length), kind);
    const char *separator = kind->compute          ? memrchr(key, NODE_KEY_SEPARATOR, length)
                            : kind == &kinds_index ? memchr(key, NODE_INDEX_SEPARATOR, length)
                                                   : NULL;
    if (!separator) {
        return (struct nodes_key){kind, {key, NULL}, {length, 0}, hash};
    }
    size_t first = (size_t)(separator - key);
    return (struct nodes_key){kind, {key, separator + 1}, {first, length - first - 1}, hash};
}

static uint64_t hash_node(const struct nodes *nodes, uint32_t id) {
    const struct node *node = nodes_at(nodes, id);
    return hash_with_kind(node_hash_key(&nodes->symbols, node), node_kind(node));
}

bool nodes_has_key(const struct nodes *nodes, const struct node *node,
                   const struct nodes_key *key) {
    const struct symbols *symbols = &nodes->symbols;
    return node_kind(node) == key->kind &&
           symbols_equal(symbols, node->key[0], key->text[0], key->length[0]) &&
           (node->key[1] && key->text[1]
                ? symbols_equal(symbols, node->key[1], key->text[1], key->length[1])
                : !node->key[1] && !key->text[1]);
}

/* An index key may be given by its hash alone. */
static uint32_t find(struct nodes *nodes, const struct nodes_key *key) {
    uint32_t cursor = 0;
    for (uint32_t id; (id = id_table_find(&nodes->table, key->hash, &cursor));) {
        if (key->text[0] ? nodes_has_key(nodes, nodes_at(nodes, id), key)
                         : hash_node(nodes, id) == key->hash) {
            return id;
        }
    }
    return 0;
}

static uint32_t allocate(struct nodes *nodes, unsigned kind_number, uint32_t first,
                         uint32_t second) {
    uint32_t id = nodes->first_free ? nodes->first_free : nodes->end;
    size_t slab = id / NODES_IN_SLAB;
    if (slab == NODES_SLABS) {
        log_fatal("out of memory");
    }
    if (!nodes->slabs[slab]) {
        nodes->slabs[slab] = memory_allocate(NODES_IN_SLAB * sizeof(struct node));
    }
    struct node *node = nodes_at(nodes, id);
    bool is_new = !nodes->first_free;
    nodes->first_free = is_new ? 0 : node->uses;
    *node = (struct node){
        .key = {first, second}, .kind_number = (unsigned char)kind_number, .state = NODE_STALE};
    if (is_new) {
        atomic_store_explicit(&nodes->end, id + 1, memory_order_release);
    }
    atomic_fetch_add_explicit(&nodes->count, 1, memory_order_relaxed);
    return id;
}

static uint32_t find_or_add(struct nodes *nodes, const struct nodes_key *key) {
    struct symbols *symbols = &nodes->symbols;
    pthread_mutex_lock(&nodes->mutex);
    uint32_t id = find(nodes, key);
    if (!id) {
        id = allocate(nodes, key->kind->number,
                      symbols_intern(symbols, key->text[0], key->length[0]),
                      key->text[1] ? symbols_intern(symbols, key->text[1], key->length[1]) : 0);
        id_table_add(&nodes->table, key->hash, id);
    }
    pthread_mutex_unlock(&nodes->mutex);
    return id;
}

uint32_t nodes_get(struct nodes *nodes, const struct nodes_key *key) {
    uint32_t id = find(nodes, key);
    return id ? id : find_or_add(nodes, key);
}

uint32_t nodes_find(struct nodes *nodes, const struct query_kind *kind, const char *key) {
    struct nodes_key parts = nodes_key(kind, key);
    return find(nodes, &parts);
}

uint32_t nodes_find_index(struct nodes *nodes, uint64_t key_hash) {
    return find(nodes, &(struct nodes_key){.hash = hash_with_kind(key_hash, &kinds_index)});
}

struct node *nodes_load(struct nodes *nodes, unsigned kind_number, const uint32_t key[2]) {
    for (size_t i = 0; i < 2 && key[i]; i++) {
        symbols_at(&nodes->symbols, key[i])->owners++;
    }
    return nodes_at(nodes, allocate(nodes, kind_number, key[0], key[1]));
}

void nodes_index(struct nodes *nodes) {
    uint32_t end = nodes->end;
    id_table_reserve(&nodes->table, end);
    /* Nearly each addition misses the processor's cache. In a short loop those waits overlap. */
    for (uint32_t start = 1; start < end; start += NODES_INDEXED_TOGETHER) {
        uint64_t hashes[NODES_INDEXED_TOGETHER];
        uint32_t count =
            end - start < NODES_INDEXED_TOGETHER ? end - start : NODES_INDEXED_TOGETHER;
        for (uint32_t i = 0; i < count; i++) {
            hashes[i] = hash_node(nodes, start + i);
        }
        for (uint32_t i = 0; i < count; i++) {
            id_table_add(&nodes->table, hashes[i], start + i);
        }
    }
}

void nodes_remove(struct nodes *nodes, uint32_t id) {
    struct node *node = nodes_at(nodes, id);
    id_table_remove(&nodes->table, hash_node(nodes, id), id);
    symbols_release(&nodes->symbols, node->key[0]);
    symbols_release(&nodes->symbols, node->key[1]);
    if (!node_is_input(node)) {
        trace_release(node->trace);
    }
    if (node->reader_words > NODE_INLINE_READERS) {
        free(node->readers.many);
    }
    *node = (struct node){.uses = nodes->first_free, .state = NODE_FREE};
    nodes->first_free = id;
    nodes->count--;
}
