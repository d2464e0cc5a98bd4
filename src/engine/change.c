/* One change, carried up through the reverse index rank by rank. When a rank's turn comes, all
 * below it is settled, so its nodes can be checked or computed again at once. */
#include "engine/internal.h"
#include "util/hash.h"

#include <stdlib.h>

enum {
    /* Of a trace: some 2,000 reads, which take a few milliseconds to make again. */
    LARGEST_SETTLED_READS_SIZE = 12 * 1024,
    /* What one change may settle in all, in the same measure: some 2,000 small queries. */
    SETTLING_BUDGET = 200 * 1024,
    COST_OF_A_QUERY = 48,
    QUERIES_OF_A_RECORD = 32, /* roughly */
};

struct node_queue {
    uint32_t *items;
    size_t count;
    size_t capacity;
};

struct change {
    struct engine *engine;
    struct snapshot snapshot;
    struct arena arena;
    struct node_queue ranks[KINDS_RANK_LIMIT];
    struct node_queue stale_outputs;
    size_t spent;
};

static void push(struct change *change, struct node_queue *queue, uint32_t id) {
    queue->items =
        arena_grow(&change->arena, queue->items, &queue->capacity, queue->count + 1, sizeof id);
    queue->items[queue->count++] = id;
}

static void reach(struct change *change, uint32_t id, bool doubted) {
    struct node *node = id ? nodes_at(&change->engine->nodes, id) : NULL;
    if (!node) {
        return;
    }
    node->doubted |= doubted || node->state != NODE_FRESH;
    if (node->state == NODE_FRESH && !node->queued) {
        node->queued = true;
        push(change, &change->ranks[node_kind(node)->rank], id);
    }
}

static void reach_readers(struct change *change, const struct node *node, uint32_t parts,
                          bool doubted) {
    struct edges_reader reader;
    for (size_t cursor = 0; edges_next_reader(node, &cursor, &reader);) {
        if (reader.parts & parts) {
            reach(change, reader.id, doubted);
        }
    }
}

static void stamp(struct change *change, uint64_t name_hash) {
    change->engine->input_stamps[name_hash % ENGINE_INPUT_STAMPS] = change->snapshot.revision;
}

static void reach_index(void *context, uint64_t key_hash) {
    struct change *change = context;
    stamp(change, key_hash);
    reach(change, nodes_find_index(&change->engine->nodes, key_hash), false);
}

static bool has_fresh_reader(const struct nodes *nodes, const struct node *node) {
    struct edges_reader reader;
    for (size_t cursor = 0; edges_next_reader(node, &cursor, &reader);) {
        if (nodes_at(nodes, reader.id)->state == NODE_FRESH) {
            return true;
        }
    }
    return false;
}

/* What the change cannot afford is left to readers. The writer waits less for that, and the price
 * is that some files go stale whose bytes will turn out equal. */
static bool can_afford(struct change *change, const struct node *node) {
    if (node_is_input(node)) {
        return true;
    }
    size_t size = node->trace->reads_size;
    if (size > LARGEST_SETTLED_READS_SIZE || change->spent > SETTLING_BUDGET) {
        return false;
    }
    change->spent += COST_OF_A_QUERY + size;
    return true;
}

static void settle(struct change *change, uint32_t id) {
    struct engine *engine = change->engine;
    struct node *node = nodes_at(&engine->nodes, id);
    unsigned flags = node_kind(node)->flags;
    uint64_t signature = node->signature;
    uint32_t since = node->since;
    bool is_settled = !node->doubted && !(flags & (QUERY_LAZY | QUERY_OUTPUT)) &&
                      has_fresh_reader(&engine->nodes, node) && can_afford(change, node);
    node->queued = false;
    node->doubted = true;
    node->state = NODE_STALE;
    if (is_settled) {
        struct evaluate_result result;
        is_settled = evaluate_node(engine, &change->snapshot, id, false, &result) == 0;
        evaluate_release(&result);
    }
    if (is_settled && node->signature == signature) {
        node->since = since;
        return;
    }
    reach_readers(change, node, NODE_WHOLE, !is_settled);
    if (flags & QUERY_OUTPUT) {
        push(change, &change->stale_outputs, id);
    }
}

static uint32_t parts_that_differ(const struct value *before, const struct value *after) {
    uint32_t parts = NODE_WHOLE;
    for (unsigned part = 0; part < QUERY_RECORD_PARTS; part++) {
        parts |= (uint32_t)!value_equal(value_at(before, part), value_at(after, part)) << part;
    }
    return parts;
}

static void put_record(struct change *change, const struct engine_update *update,
                       const struct records_change *index) {
    struct engine *engine = change->engine;
    uint32_t id = nodes_find(&engine->nodes, &kinds_record, update->name);
    struct node *node = id ? nodes_at(&engine->nodes, id) : NULL;
    bool is_known = node && node->state == NODE_FRESH;
    if (is_known && node->signature != (update->packed ? update->packed->signature : 0)) {
        reach_readers(change, node, parts_that_differ(node->record, records_unpack(update->packed)),
                      false);
    }
    stamp(change, hash_string(update->name));
    records_put(&engine->records, update->name, update->packed, index);
    if (is_known) {
        evaluate_input(engine, node);
    }
    if (update->name[0] != '/') {
        engine->unsaved++;
        if (!update->packed) {
            engine->has_removals = true;
        }
    }
}

/* The first change to an empty engine reaches nothing, and nobody sees what was before it. */
static bool is_untouched(const struct engine *engine) {
    return !engine->records.entries.count && !engine->nodes.count &&
           LIST_EMPTY(&engine->snapshots.open);
}

static void put_first_records(struct change *change, const struct engine_update *updates,
                              size_t count) {
    struct records *records = &change->engine->records;
    struct records_entry **loaded =
        arena_allocate(&change->arena, count * sizeof(struct records_entry *));
    size_t total = 0;
    for (const struct engine_update *update = updates; update < updates + count; update++) {
        if (update->packed) {
            loaded[total++] = records_load(records, update->name, update->packed);
            change->engine->unsaved += update->name[0] != '/';
        }
    }
    records_index(records, loaded, total);
}

static void report(struct change *change, engine_stale_handler *on_stale, void *context) {
    struct nodes *nodes = &change->engine->nodes;
    for (size_t i = 0; i < change->stale_outputs.count; i++) {
        const struct node *node = nodes_at(nodes, change->stale_outputs.items[i]);
        size_t reads = node->trace->reads_size / sizeof(uint64_t);
        struct query query;
        query_begin(&query, change->engine, &change->snapshot, NULL);
        if (on_stale(&query, node_kind(node), node_key(&query.arena, &nodes->symbols, node),
                     context)) {
            /* The output is gone for good, so it and what it read may now be garbage. */
            nodes->loose_ends += 1 + reads;
        }
        query_end(&query);
    }
}

bool engine_is_put_off(struct query *query, const struct query_kind *kind, const char *key) {
    uint32_t id = nodes_find(&query->engine->nodes, kind, key);
    return id && nodes_at(&query->engine->nodes, id)->state != NODE_FRESH;
}

/* Without a reverse index, a change may have reached anything. */
static void doubt_all(struct nodes *nodes) {
    for (uint32_t id = 1; id < nodes->end; id++) {
        struct node *node = nodes_at(nodes, id);
        if (node->state == NODE_FRESH) {
            node->state = NODE_STALE;
        }
        node->doubted = true;
    }
}

static int compare_updates(const void *left, const void *right) {
    return strcmp(((const struct engine_update *)left)->name,
                  ((const struct engine_update *)right)->name);
}

void engine_apply(struct engine *engine, struct engine_update *updates, size_t count,
                  engine_stale_handler *on_stale, void *context) {
    if (!count) {
        return;
    }
    /* In this order, new members join the end of each key's list. */
    qsort(updates, count, sizeof *updates, compare_updates);
    struct snapshots *snapshots = &engine->snapshots;
    snapshot_exclude_all(snapshots);
    struct change change = {
        .engine = engine,
        .snapshot = {.all = snapshots, .revision = ++snapshots->revision, .is_change = true},
    };
    if (engine->options.runs_once) {
        doubt_all(&engine->nodes);
    }
    const struct records_change index = {snapshot_pasts(snapshots), reach_index, &change};
    if (is_untouched(engine)) {
        put_first_records(&change, updates, count);
    } else {
        for (size_t i = 0; i < count; i++) {
            put_record(&change, &updates[i], &index);
        }
    }
    engine_fit_cache(engine);
    for (size_t rank = 0; rank < KINDS_RANK_LIMIT; rank++) {
        for (size_t i = 0; i < change.ranks[rank].count; i++) {
            settle(&change, change.ranks[rank].items[i]);
        }
    }
    report(&change, on_stale, context);
    /* Past its budget, a change cannot tell which outputs are gone. */
    if (change.spent > SETTLING_BUDGET) {
        engine->nodes.loose_ends += count * QUERIES_OF_A_RECORD;
    }
    sweep_step(engine);
    snapshot_admit_all(snapshots);
    arena_free(&change.arena);
}
