/* The kinds of query that the program has, by number.
 *
 * Kinds register before main() runs, so afterwards this is safe from any thread. A number holds for
 * one build, and so for one version of the stored cache. */
#pragma once

#include "engine/query.h"

enum {
    KINDS_RECORD,
    KINDS_INDEX,
    KINDS_FIRST_QUERY,
    KINDS_LIMIT = 255,
    KINDS_RANK_LIMIT = 64,
};

/* The two kinds of input. They have rank 0 and nothing to compute. */
extern const struct query_kind kinds_record;
extern const struct query_kind kinds_index;

extern const struct query_kind *kinds_table[KINDS_LIMIT];

static inline const struct query_kind *kinds_at(unsigned number) {
    return kinds_table[number];
}

unsigned kinds_count(void);
/* What query_register() does. */
void kinds_add(struct query_kind *kind);
