/* Frees the nodes that nothing rests on and nobody has asked for lately.
 *
 * A sweep begins a new epoch, and waits for the snapshots of the last one to end. Any node that an
 * open snapshot knows of then bears the new epoch. It goes on in short steps, between changes. */
#include "engine/internal.h"
#include "util/clock.h"

enum {
    LOOSE_ENDS_ALWAYS_ALLOWED = 2048,
    OUTGROWN_BYTES_ALLOWED = 512 * 1024,
    MILLISECONDS_IN_A_STEP = 2,
    NODES_BETWEEN_LOOKS_AT_THE_CLOCK = 64,
};

/* A sweep visits every node, so it waits for enough garbage to pay for that. */
static bool has_much_garbage(const struct engine *engine) {
    return !engine->is_saving && !engine->options.runs_once &&
           (engine->is_sweeping ||
            engine->nodes.loose_ends > LOOSE_ENDS_ALWAYS_ALLOWED + engine->nodes.count / 4);
}

bool sweep_is_due(const struct engine *engine) {
    return has_much_garbage(engine) || engine->nodes.table.outgrown_size > OUTGROWN_BYTES_ALLOWED;
}

/* An output that came from the stored cache, and that nobody has looked at yet, is kept as well. */
static bool is_needless(const struct nodes *nodes, uint32_t id) {
    const struct node *node = nodes_at(nodes, id);
    return node->state != NODE_FREE && !node->uses && node->epoch != nodes->epoch &&
           !(node_kind(node)->flags & QUERY_OUTPUT &&
             (node->state == NODE_FRESH || (node->trace && !node->linked)));
}

static bool may_go_on(const struct engine *engine, bool has_freed, size_t count, int64_t deadline) {
    return !engine->sweep_job.id && ((!has_freed && count % NODES_BETWEEN_LOOKS_AT_THE_CLOCK) ||
                                     clock_milliseconds() < deadline);
}

/* Returns whether it got done before the deadline. */
static bool drop_reads(struct engine *engine, int64_t deadline) {
    while (edges_step(&engine->nodes, &engine->sweep_job)) {
        if (clock_milliseconds() >= deadline) {
            return false;
        }
    }
    return true;
}

/* Frees what it alone read too, until the deadline: a search index rests on the whole vault. What
 * is left is for a later pass. */
static void free_tree(struct engine *engine, uint32_t id, int64_t deadline) {
    struct nodes *nodes = &engine->nodes;
    struct node *node = nodes_at(nodes, id);
    struct trace *trace = node_is_input(node) ? NULL : trace_retain(node->trace);
    if (trace) {
        node->state = NODE_STALE;
        edges_begin(nodes, &engine->sweep_job, id, NULL, false);
    }
    bool has_time = drop_reads(engine, deadline);
    if (has_time) {
        nodes_remove(nodes, id);
    }
    size_t cursor = 0;
    struct trace_read read;
    for (size_t count = 1; has_time && trace_next(trace, &cursor, &read); count++) {
        bool is_freed = is_needless(nodes, read.id);
        if (is_freed) {
            free_tree(engine, read.id, deadline);
        }
        has_time = may_go_on(engine, is_freed, count, deadline);
    }
    nodes->loose_ends += trace ? (trace->reads_size - cursor) / sizeof(uint64_t) : 0;
    trace_release(trace);
}

static bool is_epoch_over(const struct engine *engine) {
    for (const struct snapshot *each = LIST_FIRST(&engine->snapshots.open); each;
         each = LIST_NEXT(each, among_open)) {
        if (each->epoch != engine->nodes.epoch) {
            return false;
        }
    }
    return true;
}

void sweep_step(struct engine *engine) {
    struct nodes *nodes = &engine->nodes;
    id_table_free_outgrown(&nodes->table);
    if (!has_much_garbage(engine)) {
        return;
    }
    if (!engine->is_sweeping) {
        engine->is_sweeping = true;
        engine->sweep_hand = 1;
        nodes->loose_ends = 0;
        nodes->epoch++;
    }
    int64_t deadline = clock_milliseconds() + MILLISECONDS_IN_A_STEP;
    for (bool goes_on = is_epoch_over(engine) && drop_reads(engine, deadline);
         goes_on && engine->sweep_hand < nodes->end;) {
        uint32_t id = engine->sweep_hand++;
        bool is_freed = is_needless(nodes, id);
        if (is_freed) {
            free_tree(engine, id, deadline);
        }
        goes_on = may_go_on(engine, is_freed, engine->sweep_hand, deadline);
    }
    engine->is_sweeping = engine->sweep_hand < nodes->end || engine->sweep_job.id;
}
