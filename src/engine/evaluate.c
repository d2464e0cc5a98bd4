/* Answers one node for one snapshot. */
#include "engine/internal.h"
#include "util/log.h"
#include "util/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

/* An answer that holds for one snapshot only, so that it cannot be shared through its node. */
struct own_answer {
    uint64_t signature;
    struct trace *trace;
};

/* An answer in the making. */
struct attempt {
    struct engine *engine;
    struct snapshot *snapshot;
    uint32_t id;
    struct node *node;
    struct trace *trace; /* owned: the last one, until the query has run again */
    uint64_t signature;
    uint32_t since;
    uint32_t cause;
    struct blob *blob; /* owned: the answer, if it was computed and the trace lacks it */
};

void evaluate_release(struct evaluate_result *result) {
    trace_release(result->trace);
    blob_release(result->blob);
}

void evaluate_end_snapshot(struct snapshot *snapshot) {
    size_t cursor = 0;
    for (struct own_answer *own; (own = table_next(&snapshot->own_answers, &cursor));) {
        trace_release(own->trace);
        free(own);
    }
    table_free(&snapshot->own_answers);
    snapshot_end(snapshot);
}

static bool is_current(const struct snapshot *snapshot) {
    return snapshot->revision == snapshot->all->revision;
}

static bool holds_for(const struct snapshot *snapshot, const struct node *node) {
    return node->state == NODE_FRESH && node->since <= snapshot->revision;
}

static void look_at_input(const struct engine *engine, const struct records_past *past,
                          const struct node *node, uint64_t key_hash,
                          struct evaluate_result *result) {
    if (node->kind_number == KINDS_INDEX) {
        result->signature = records_members_signature(&engine->records, past, key_hash);
    } else {
        const struct blob *packed =
            records_find(&engine->records, past, nodes_name(&engine->nodes, node)).packed;
        result->signature = packed ? packed->signature : 0;
        result->value = records_unpack(packed);
    }
}

void evaluate_input(struct engine *engine, struct node *node) {
    struct evaluate_result now = {0};
    uint64_t key_hash = node_hash_key(&engine->nodes.symbols, node);
    look_at_input(engine, NULL, node, key_hash, &now);
    node->signature = now.signature;
    node->record = now.value;
    node->was_fresh = node->doubted = false;
    node->since = engine->input_stamps[key_hash % ENGINE_INPUT_STAMPS];
    atomic_store_explicit(&node->state, NODE_FRESH, memory_order_release);
}

static void read_input(struct engine *engine, const struct snapshot *snapshot, struct node *node,
                       struct evaluate_result *result) {
    if (node->state != NODE_FRESH) {
        pthread_mutex_lock(&engine->nodes.mutex);
        if (node->state != NODE_FRESH) {
            evaluate_input(engine, node);
        }
        pthread_mutex_unlock(&engine->nodes.mutex);
    }
    *result = (struct evaluate_result){node->signature, node->since, .value = node->record};
    if (!holds_for(snapshot, node)) {
        look_at_input(engine, &snapshot->past, node, node_hash_key(&engine->nodes.symbols, node),
                      result);
    }
}

/* Whether the trace holds for the snapshot. Reads are checked in their order, since a later one may
 * make no sense once an earlier one has changed. */
static bool verify(struct attempt *attempt) {
    uint64_t combined = 0;
    struct trace_read read;
    for (size_t cursor = 0; trace_next(attempt->trace, &cursor, &read);) {
        struct evaluate_result result;
        snapshot_yield(attempt->snapshot);
        int error = evaluate_node(attempt->engine, attempt->snapshot, read.id, false, &result);
        uint64_t signature = node_sign_parts(result.signature, result.value, read.parts);
        evaluate_release(&result);
        if (error || (uint16_t)signature != read.check) {
            attempt->cause = read.id;
            return false;
        }
        combined = trace_combine(combined, signature);
        attempt->since = result.since > attempt->since ? result.since : attempt->since;
    }
    return attempt->trace && combined == attempt->trace->signature;
}

static void keep_answer(struct attempt *attempt, struct query *query, const struct value *answer) {
    struct buffer reads = {.arena = &query->arena};
    struct trace_head head = {.answer_size = trace_size_of(answer)};
    size_t count = 0;
    attempt->since = 0;
    for (const struct query_read *read = query->reads; count < query->read_count; read++, count++) {
        if (read->parts) {
            trace_append_read(&reads,
                              (struct trace_read){read->id, read->parts, (uint16_t)read->signature,
                                                  read->id == attempt->cause});
            head.signature = trace_combine(head.signature, read->signature);
            attempt->since =
                read->result.since > attempt->since ? read->result.since : attempt->since;
        }
    }
    head.reads_size = (uint32_t)reads.length;

    struct engine *engine = attempt->engine;
    if (!engine_keeps_reads(engine)) {
        head.signature = TRACE_UNRECORDED;
        attempt->since = attempt->snapshot->revision;
    }
    bool is_evictable = node_kind(attempt->node)->flags & QUERY_EVICTABLE;
    attempt->signature = query->given ? query->given->signature : blob_signature(answer);
    if (is_evictable ||
        (value_size(answer) > ENGINE_LARGEST_SMALL_ANSWER && answers_can_last(engine->answers))) {
        attempt->blob =
            query->given ? blob_retain(query->given) : blob_copy(answer, attempt->signature);
        answers_put(engine->answers, attempt->blob,
                    is_evictable ? ANSWERS_EVICTABLE : ANSWERS_LASTING);
    }
    trace_release(attempt->trace);
    attempt->trace = trace_create(&head, buffer_text(&reads), attempt->blob ? NULL : answer);
    /* Nobody looks at the counters of other runs, and all threads would contend for them. */
    if (engine_keeps_reads(engine)) {
        atomic_fetch_add_explicit(&engine->computed[attempt->node->kind_number], 1,
                                  memory_order_relaxed);
        atomic_fetch_add_explicit(&engine->reads_recorded, count, memory_order_relaxed);
    }
}

/* Runs the node's function. Leaves the snapshot meanwhile, so that no change waits for it. */
static int compute(struct attempt *attempt) {
    struct query query;
    query_begin(&query, attempt->engine, attempt->snapshot, attempt->node);
    snapshot_leave(attempt->snapshot);
    struct value_writer out = VALUE_WRITER_IN(&query.arena);
    node_kind(attempt->node)
        ->compute(&query, node_key(&query.arena, &attempt->engine->nodes.symbols, attempt->node),
                  &out);
    const struct value *answer = query.given ? blob_value(query.given) : value_finish(&out);
    if (!query.error) {
        keep_answer(attempt, &query, answer);
    }
    int error = query_end(&query);
    snapshot_enter(attempt->snapshot);
    return error;
}

/* Between two steps on a long trace. A mutex is not fair: without the sleep, this thread would have
 * it back before any that waits for it has woken. */
static void let_others_pass(struct attempt *attempt) {
    if (!attempt->snapshot->is_change) {
        pthread_mutex_unlock(&attempt->engine->nodes.mutex);
        snapshot_leave(attempt->snapshot);
        usleep(1);
        snapshot_enter(attempt->snapshot);
        pthread_mutex_lock(&attempt->engine->nodes.mutex);
    }
}

static bool reads_hold_now(struct attempt *attempt) {
    uint64_t combined = 0;
    struct trace_read read;
    for (size_t cursor = 0; trace_next(attempt->trace, &cursor, &read);) {
        snapshot_yield(attempt->snapshot);
        const struct node *source = nodes_at(&attempt->engine->nodes, read.id);
        if (source->state != NODE_FRESH) {
            return false;
        }
        combined = trace_combine(combined, node_sign(source, read.parts));
        attempt->since = source->since > attempt->since ? source->since : attempt->since;
    }
    return combined == attempt->trace->signature;
}

/* Whether the trace also holds now, after changes that the snapshot does not see. The node stands
 * among the readers of all that it read, so a change that passes meanwhile doubts it if need be. */
static bool is_still_true(struct attempt *attempt) {
    pthread_mutex_unlock(&attempt->engine->nodes.mutex);
    bool holds = reads_hold_now(attempt);
    pthread_mutex_lock(&attempt->engine->nodes.mutex);
    return holds && !attempt->node->doubted;
}

static void unclaim_and_unlock(struct nodes *nodes, struct attempt *attempt) {
    if (!attempt->snapshot->is_change &&
        atomic_exchange(&attempt->node->claim, NODE_UNCLAIMED) == NODE_AWAITED) {
        pthread_cond_broadcast(&nodes->unclaimed);
    }
    pthread_mutex_unlock(&nodes->mutex);
}

static void count_costly_answer(struct engine *engine, const struct node *node,
                                const struct trace *trace) {
    if (trace->reads_size && (!node->trace || node->trace->signature != trace->signature)) {
        atomic_fetch_add_explicit(&engine->unsaved, 1, memory_order_relaxed);
    }
    if (!node->linked && node->trace == trace) {
        atomic_fetch_add_explicit(&engine->restored, 1, memory_order_relaxed);
    }
}

/* Whether the node has the attempt's trace, and no change has answered it. */
static bool is_ours(const struct attempt *attempt) {
    return attempt->node->state != NODE_FRESH && attempt->node->trace == attempt->trace;
}

/* Gives the node the trace, unless a change has answered it meanwhile. A trace that is already out
 * of date is kept too, since most of what it read is not. */
static void publish(struct attempt *attempt) {
    struct engine *engine = attempt->engine;
    struct node *node = attempt->node;
    pthread_mutex_lock(&engine->nodes.mutex);
    if (node->state != NODE_FRESH) {
        if (node_kind(node)->flags & QUERY_STORED) {
            count_costly_answer(engine, node, attempt->trace);
        }
        struct edges_job job;
        edges_begin(&engine->nodes, &job, attempt->id, attempt->trace, !engine->options.runs_once);
        node->signature = attempt->signature;
        node->was_fresh = node->doubted = false;
        while (edges_step(&engine->nodes, &job)) {
            let_others_pass(attempt);
        }
        if ((is_current(attempt->snapshot) || is_still_true(attempt)) && is_ours(attempt)) {
            node->since = attempt->since;
            atomic_store_explicit(&node->state, NODE_FRESH, memory_order_release);
        }
    }
    unclaim_and_unlock(&engine->nodes, attempt);
}

/* Returns false, having waited for its turn, if another thread had the node. A change takes no
 * claim, since it must not wait. */
static bool claim(struct nodes *nodes, struct snapshot *snapshot, struct node *node) {
    unsigned char unclaimed = NODE_UNCLAIMED;
    if (snapshot->is_change ||
        atomic_compare_exchange_strong(&node->claim, &unclaimed, NODE_CLAIMED)) {
        return true;
    }
    snapshot_leave(snapshot);
    pthread_mutex_lock(&nodes->mutex);
    while (node->claim != NODE_UNCLAIMED) {
        node->claim = NODE_AWAITED; /* a claim ends only under the mutex */
        pthread_cond_wait(&nodes->unclaimed, &nodes->mutex);
    }
    pthread_mutex_unlock(&nodes->mutex);
    snapshot_enter(snapshot);
    return false;
}

/* Fills in the result if the answer is known. False if not, or if its value has been dropped. */
static bool recall(struct engine *engine, struct snapshot *snapshot, const struct node *node,
                   bool wants_value, struct evaluate_result *result) {
    struct own_answer known;
    if (holds_for(snapshot, node)) {
        known = (struct own_answer){node->signature, node->trace};
        *result = (struct evaluate_result){.since = node->since};
    } else {
        const struct own_answer *own = table_get(&snapshot->own_answers, (uintptr_t)node);
        if (!own) {
            return false;
        }
        known = *own;
        *result = (struct evaluate_result){0};
    }
    result->signature = known.signature;
    result->size = trace_answer_size(known.trace);
    if (wants_value && (result->value = trace_answer(known.trace))) {
        /* Counting its owners would have all threads write to the answers that all of them read. */
        if (result->size > ENGINE_LARGEST_SMALL_ANSWER) {
            result->trace = trace_retain(known.trace);
        }
    } else if (wants_value) {
        snapshot_leave(snapshot);
        result->blob = answers_get(engine->answers, known.signature);
        result->value = blob_value(result->blob);
        snapshot_enter(snapshot);
    }
    return !wants_value || result->value;
}

static void keep_as_own(struct attempt *attempt) {
    struct snapshot *snapshot = attempt->snapshot;
    const struct node *node = attempt->node;
    if (!table_get(&snapshot->own_answers, (uintptr_t)node)) {
        struct own_answer *own = memory_allocate(sizeof *own);
        *own = (struct own_answer){attempt->signature, trace_retain(attempt->trace)};
        table_add(&snapshot->own_answers, (uintptr_t)node, own);
    }
    snapshot->is_overtaken |= node_kind(node)->flags & QUERY_OUTPUT &&
                              (node->state != NODE_FRESH || node->signature != attempt->signature);
}

/* Works out the answer of a claimed node, and ends the claim. */
static int work_out(struct attempt *attempt, bool wants_value, struct evaluate_result *result) {
    struct engine *engine = attempt->engine;
    struct node *node = attempt->node;
    /* Only a change and the claim's holder replace a trace, so this needs no mutex. */
    attempt->trace = trace_retain(node->trace);
    attempt->signature = node->signature;
    bool holds = verify(attempt);
    uint64_t expected = attempt->signature;
    if (holds && wants_value && !trace_answer(attempt->trace)) {
        snapshot_leave(attempt->snapshot);
        attempt->blob = answers_get(engine->answers, expected);
        snapshot_enter(attempt->snapshot);
    }
    bool is_done = holds && (!wants_value || attempt->blob || trace_answer(attempt->trace));
    if (holds && !is_done) {
        attempt->cause = trace_cause(attempt->trace);
    }
    int error = is_done ? 0 : compute(attempt);
    if (!error && holds && attempt->signature != expected && holds_for(attempt->snapshot, node)) {
        log_error("%s: the query '%s' gave another answer from the same inputs; please report this",
                  nodes_name(&engine->nodes, node), node_kind(node)->name);
        error = -EIO;
    }
    *result = (struct evaluate_result){.trace = attempt->trace, .blob = attempt->blob};
    if (error) {
        pthread_mutex_lock(&engine->nodes.mutex);
        unclaim_and_unlock(&engine->nodes, attempt);
        return error;
    }
    publish(attempt);
    if (!holds_for(attempt->snapshot, node)) {
        keep_as_own(attempt);
    }
    result->signature = attempt->signature;
    result->since = attempt->since;
    result->size = trace_answer_size(attempt->trace);
    if (wants_value) {
        result->value = attempt->blob ? blob_value(attempt->blob) : trace_answer(attempt->trace);
    } else {
        evaluate_release(result);
        result->trace = NULL;
        result->blob = NULL;
    }
    return 0;
}

int evaluate_node(struct engine *engine, struct snapshot *snapshot, uint32_t id, bool wants_value,
                  struct evaluate_result *result) {
    struct node *node = nodes_at(&engine->nodes, id);
    nodes_touch(&engine->nodes, node);
    if (node_is_input(node)) {
        read_input(engine, snapshot, node, result);
        return 0;
    }
    while (!recall(engine, snapshot, node, wants_value, result)) {
        if (claim(&engine->nodes, snapshot, node)) {
            return work_out(&(struct attempt){engine, snapshot, id, .node = node}, wants_value,
                            result);
        }
    }
    return 0;
}
