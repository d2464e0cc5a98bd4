/* Keeps the reverse index, who read each node, in step with the traces.
 *
 * All of this needs the nodes' mutex, or the engine to itself. */
#pragma once

#include "engine/nodes.h"
#include "engine/trace.h"

/* The reads of one trace from `start` up to `end`, which are cursors. */
struct edges_stretch {
    const struct trace *trace;
    size_t start;
    size_t end;
};

/* What is left to do for one node. A list of a million notes has as many reads, and a save must be
 * able to pass between the steps. A zeroed struct is a job that is done. */
struct edges_job {
    LIST_ENTRY(edges_job) among_open;
    uint32_t id; /* 0 once it is done */
    bool was_linked;
    struct trace *former; /* owned */
    struct edges_stretch dropped;
    struct edges_stretch added;
    struct edges_stretch newly_linked;
};

/* Gives a query's node another trace, or none, and becomes an owner of that. With `link`, and ever
 * after, the node stands among the readers of what it read. Completes an earlier job of the node.
 *
 * The reverse index follows in edges_step(). Until that returns false, the job must stay where it
 * is, and the node must be neither freed nor made fresh. */
void edges_begin(struct nodes *nodes, struct edges_job *job, uint32_t id, struct trace *trace,
                 bool link);
/* Returns whether more is left. */
bool edges_step(struct nodes *nodes, struct edges_job *job);

/* Keeps the sweep from freeing what a trace from the stored cache read. */
void edges_count_uses(struct nodes *nodes, const struct trace *trace);

struct edges_reader {
    uint32_t id;
    uint32_t parts; /* which it read */
};

/* Gives the reader at `*cursor`, which starts at 0. False past the last. */
bool edges_next_reader(const struct node *node, size_t *cursor, struct edges_reader *reader);
