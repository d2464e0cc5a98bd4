/* Keeps the reverse index, who read each node, in step with the traces.
 *
 * All of this needs the nodes' mutex, or the engine to itself. */
#pragma once

#include "engine/nodes.h"
#include "engine/trace.h"

/* Gives a query's node another trace, or none, and becomes an owner of that. With `link`, and ever
 * after, the node stands among the readers of what it read. */
void edges_replace(struct nodes *nodes, uint32_t id, struct trace *trace, bool link);

/* Keeps the sweep from freeing what a trace from the stored cache read. */
void edges_count_uses(struct nodes *nodes, const struct trace *trace);

struct edges_reader {
    uint32_t id;
    uint32_t parts; /* which it read */
};

/* Gives the reader at `*cursor`, which starts at 0. False past the last. */
bool edges_next_reader(const struct node *node, size_t *cursor, struct edges_reader *reader);
