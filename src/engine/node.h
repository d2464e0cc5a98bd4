/* A query, or an input (a record or an index key), in the dependency graph.
 *
 * A node's key never changes. Its answer may be read without a lock while it is fresh: only a
 * change, which has the engine to itself, makes a fresh node stale or replaces its answer. */
#pragma once

#include "engine/kinds.h"
#include "engine/symbols.h"

#include <stdatomic.h>

#define NODE_KEY_SEPARATOR '\x1f'
/* An index key is kept in two parts too, so that "at:PATH" shares the memory of its path. */
#define NODE_INDEX_SEPARATOR ':'
/* In a mask of a record's parts, the bit that stands for all of it. */
#define NODE_WHOLE ((uint32_t)1 << QUERY_RECORD_PARTS)

enum node_state {
    NODE_FREE,  /* a spare place in a slab */
    NODE_STALE, /* not answered yet, or something that it read may have changed */
    NODE_FRESH, /* its answer holds, and all that it read is fresh too */
};

enum node_claim {
    NODE_UNCLAIMED,
    NODE_CLAIMED, /* a thread is working on its answer */
    NODE_AWAITED, /* and another waits for that */
};

enum {
    NODE_INLINE_READERS = 2,
    NODE_READER_BITS = 28, /* enough for two words from each node that there can be */
};

/* What a lookup needs comes first, so that it mostly lies in one cache line. */
struct node {
    uint64_t signature; /* of its answer */
    union {
        struct trace *trace;        /* of a query: NULL until it is first answered */
        const struct value *record; /* of a fresh record, borrowed */
    };
    uint32_t key[2]; /* the symbols of its parts; the second is 0 for a key of one part */
    uint32_t since;  /* while it is fresh: its answer has held from this revision on */
    unsigned char kind_number;
    _Atomic unsigned char state;
    _Atomic unsigned char epoch; /* when it was last asked for: see sweep.c */
    _Atomic unsigned char claim;
    /* The ids of the nodes that read it. A record has the mask of the parts read after each. */
    union {
        uint32_t few[NODE_INLINE_READERS];
        uint32_t *many;
    } readers;
    uint32_t uses; /* how many traces read it; of a free node, the id of the next one */
    uint32_t reader_words : NODE_READER_BITS;
    bool linked : 1;  /* it stands among the readers of what it read */
    bool queued : 1;  /* the change being applied has reached it */
    bool doubted : 1; /* a change has left it, or one of its reads, stale since it got its trace */
    bool was_fresh : 1; /* it was stored fresh, and not answered since it was loaded */
};

_Static_assert(sizeof(struct node) <= 48, "a note has some twenty nodes");

static inline const struct query_kind *node_kind(const struct node *node) {
    return kinds_at(node->kind_number);
}

static inline bool node_is_input(const struct node *node) {
    return node->kind_number < KINDS_FIRST_QUERY;
}

/* Lives as long as both the node and the arena. */
const char *node_key(struct arena *arena, const struct symbols *symbols, const struct node *node);

/* hash_string() of that. */
uint64_t node_hash_key(const struct symbols *symbols, const struct node *node);

/* The signature of these parts of an answer. That of several is the sum of each one's. */
uint64_t node_sign_parts(uint64_t whole, const struct value *record, uint32_t parts);
/* The same for a fresh node. */
uint64_t node_sign(const struct node *node, uint32_t parts);
