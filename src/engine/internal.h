/* What the engine's own files share. Threading is that of engine.h. */
#pragma once

#include "engine/answers.h"
#include "engine/edges.h"
#include "engine/engine.h"
#include "engine/snapshot.h"

enum {
    ENGINE_INPUT_STAMPS = 1 << 14,
    /* A larger answer is kept apart from its trace, where it can leave memory. */
    ENGINE_LARGEST_SMALL_ANSWER = 128,
};

struct engine {
    struct engine_options options; /* without the strings */
    struct answers *answers;
    struct store *store; /* or NULL */
    struct records records;
    /* By a hash of its name, a revision since which an input has not changed. */
    uint32_t input_stamps[ENGINE_INPUT_STAMPS];
    struct snapshots snapshots;
    uint32_t sweep_hand;        /* the next id that the sweep looks at */
    struct edges_job sweep_job; /* of a node that is to be freed */
    atomic_bool is_sweeping;
    atomic_bool is_saving;    /* the stored cache is being written, which holds off the sweep */
    atomic_size_t unsaved;    /* records and costly answers that the stored cache lacks */
    atomic_bool has_removals; /* of records that the stored cache has */
    atomic_size_t restored;   /* costly answers that a trace from the stored cache vouched for */
    atomic_size_t computed[KINDS_LIMIT];
    struct nodes nodes;
    atomic_size_t reads_recorded;
};

/* A run that stores no trace and follows no change has no use for them. */
static inline bool engine_keeps_reads(const struct engine *engine) {
    return engine->store || !engine->options.runs_once;
}

/* Sets the budget of the answers for as many records as there are now. */
void engine_fit_cache(struct engine *engine);

/* What a node gives one snapshot. Whoever asked releases it with evaluate_release(). A small answer
 * may have no owner here, and then lasts only until the snapshot is left. */
struct evaluate_result {
    uint64_t signature;
    uint32_t since;            /* as in struct node, if the node was fresh with this answer */
    uint32_t size;             /* as in struct query_summary */
    const struct value *value; /* a record, or the answer if that was asked for */
    struct trace *trace;       /* NULL, or owns the value */
    struct blob *blob;         /* the same */
};

/* Answers a node at the snapshot's revision, by its trace if that holds and else by computing it.
 * The snapshot must be entered, and may be left in between. Returns 0 or an error. */
int evaluate_node(struct engine *engine, struct snapshot *snapshot, uint32_t id, bool wants_value,
                  struct evaluate_result *result);
void evaluate_release(struct evaluate_result *result);
/* Makes an input fresh as of now. Needs the nodes' mutex, or the engine to itself. */
void evaluate_input(struct engine *engine, struct node *node);
/* Frees what a snapshot has worked out for itself, and ends it. */
void evaluate_end_snapshot(struct snapshot *snapshot);

enum {
    QUERY_RECENT_READS = 16,
};

struct query_read {
    uint64_t signature; /* of the parts */
    uint32_t id;
    uint32_t key_hash;
    uint32_t parts; /* 0 unless it is recorded */
    struct evaluate_result result;
};

/* One run of one function. */
struct query {
    struct engine *engine;
    struct snapshot *snapshot;
    const struct node *node; /* NULL above all ranks */
    struct arena arena;
    struct query_read *reads; /* each node once */
    size_t read_count;
    size_t read_capacity;
    /* A hash table of twice that capacity: 0, or one more than a place in `reads`. */
    uint32_t *seen;
    /* The same, by where a key lay in memory: a page asks for one setting at each link. */
    uint32_t recent[QUERY_RECENT_READS];
    struct records_found last_record; /* of those read while recording was paused */
    struct table recalled;            /* blobs, by signature */
    struct blob *given;               /* owned: see query_give_string() */
    unsigned paused;
    int error;
};

void query_begin(struct query *query, struct engine *engine, struct snapshot *snapshot,
                 const struct node *node);
/* Returns the query's error. */
int query_end(struct query *query);
/* query_get() of an evictable kind, as the blob that the query owns. NULL if it failed. */
struct blob *query_get_blob(struct query *query, const struct query_kind *kind, const char *key);

/* Frees a few of the nodes that nothing rests on, if there are enough to pay for a pass over all.
 * The second needs the engine to itself, and the first tells whether to bother. */
bool sweep_is_due(const struct engine *engine);
void sweep_step(struct engine *engine);
