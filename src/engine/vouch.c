/* Spares a run that looks at every output from checking each read of each stored trace. */
#include "engine/internal.h"
#include "util/memory.h"
#include "util/parallel.h"

#include <stdlib.h>

enum {
    /* After a large change, most is better left to all cores. */
    NODES_PER_SECOND_LOOK = 32,
    NODES_IN_A_TASK = 1024,
};

static bool has_stored_answer(struct query *query, uint32_t id) {
    uint64_t stored = nodes_at(&query->engine->nodes, id)->signature;
    struct evaluate_result result;
    int error = evaluate_node(query->engine, query->snapshot, id, false, &result);
    evaluate_release(&result);
    return !error && result.signature == stored;
}

static bool reads_only(const struct trace *trace, const bool *is_unchanged) {
    struct trace_read read;
    for (size_t cursor = 0; trace_next(trace, &cursor, &read);) {
        if (!is_unchanged[read.id]) {
            return false;
        }
    }
    return true;
}

struct comparison {
    struct engine *engine;
    bool *is_unchanged;
};

/* No other thread uses the engine yet, and each input is one task's alone. */
static void compare_inputs(void *context, size_t task) {
    const struct comparison *comparison = context;
    struct nodes *nodes = &comparison->engine->nodes;
    uint32_t start = (uint32_t)task * NODES_IN_A_TASK + 1;
    for (uint32_t id = start; id < start + NODES_IN_A_TASK && id < nodes->end; id++) {
        struct node *node = nodes_at(nodes, id);
        if (node->was_fresh && node_is_input(node)) {
            uint64_t stored = node->signature;
            evaluate_input(comparison->engine, node);
            comparison->is_unchanged[id] = node->signature == stored;
        }
    }
}

/* A node is stored after all that it read, so one pass in order of ids will do. */
static void vouch(struct query *query, void *context) {
    (void)context;
    struct nodes *nodes = &query->engine->nodes;
    uint32_t end = nodes->end;
    bool *is_unchanged = memory_zeroed(end, sizeof *is_unchanged);
    uint32_t second_looks = end / NODES_PER_SECOND_LOOK + 1;
    parallel_for(end / NODES_IN_A_TASK + 1, compare_inputs,
                 &(struct comparison){query->engine, is_unchanged});
    snapshot_enter(query->snapshot);
    for (uint32_t id = 1; id < end; id++) {
        struct node *node = nodes_at(nodes, id);
        if (!node->was_fresh) {
            continue;
        }
        /* A query that reads nothing, such as which libraries are installed, has no trace. */
        if (!node->trace) {
            is_unchanged[id] = has_stored_answer(query, id);
        } else if (reads_only(node->trace, is_unchanged)) {
            is_unchanged[id] = true;
            atomic_store_explicit(&node->state, NODE_FRESH, memory_order_relaxed);
        } else if (second_looks && !(node_kind(node)->flags & (QUERY_LAZY | QUERY_OUTPUT))) {
            /* As in a change, a small answer that comes out equal spares all that rests on it. */
            second_looks--;
            is_unchanged[id] = has_stored_answer(query, id);
        }
    }
    snapshot_leave(query->snapshot);
    free(is_unchanged);
}

void engine_vouch(struct engine *engine) {
    if (engine->options.runs_once) {
        engine_run(engine, vouch, NULL);
    }
}
