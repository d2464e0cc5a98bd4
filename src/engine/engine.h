/* The engine: records go in, queries are answered, and a change says which outputs went stale.
 *
 * Any number of threads run queries at once, each on the records as they were when it began, and a
 * change waits for none of them. One thread at a time, the changing thread, may call
 * engine_record() and engine_apply(). Nothing that takes the engine and runs queries or changes may
 * be called from inside a query. */
#pragma once

#include "engine/blob.h"
#include "engine/query.h"

struct engine;

struct engine_options {
    void *context;       /* for query_context() */
    size_t cache_size;   /* the budget in memory for bodies and large answers */
    const char *folder;  /* of the stored cache, or NULL for none */
    const char *version; /* differs whenever any query might */
    /* For a run that looks at every output and ends. It keeps no reverse index, so a change reports
     * no stale outputs, and engine_find_dependents() finds none. */
    bool runs_once;
    /* With a stored cache: whether a stale output no longer exists, so that it need not be kept. */
    bool (*is_gone)(struct query *query, const struct query_kind *kind, const char *key);
    size_t cache_size_per_record; /* is added to `cache_size` */
};

struct engine *engine_open(const struct engine_options *options);

struct engine_loader {
    void (*loaded)(void *context, const char *name, const struct value *record);
    /* Runs after the last record, while another thread indexes them. It may call engine_record()
     * but no query and no change. */
    void (*meanwhile)(void *context);
    void *context;
};

/* Puts the records and traces of the stored cache into a new engine. */
void engine_load(struct engine *engine, const struct engine_loader *loader);

/* For an engine that runs once, after its first change and before other threads use it: makes fresh
 * all that was so when it was stored, and that rests on no input which differs now. */
void engine_vouch(struct engine *engine);

/* Says early that engine_finish() will follow, so that the next process waits for it. */
void engine_begin_finish(struct engine *engine);
/* Completes the stored cache, after which only engine_close() may follow. A process that is about
 * to end leaves that out, since freeing every node one by one takes a tenth of an export. */
void engine_finish(struct engine *engine);
void engine_close(struct engine *engine);

/* Runs `function` as a query above all ranks, whose own reads are not kept. Returns 0, or what it
 * or a query that it read passed to query_fail(). */
int engine_run(struct engine *engine, void (*function)(struct query *query, void *context),
               void *context);

/* query_get() of an evictable kind, as a blob that outlives the query. The caller releases it. */
struct blob *engine_get_blob(struct query *query, const struct query_kind *kind, const char *key);

/* The number of changes that `query` sees. */
uint32_t engine_revision(const struct query *query);
/* Whether a change that it does not see has overtaken an output that it read. No stale handler is
 * told of that output, since it never became fresh. */
bool engine_is_overtaken(const struct query *query);

/* Keeps a copy of a record's body, in memory or on disk, for query_recall(). Returns its signature.
 * These three are safe from any thread. */
uint64_t engine_keep_body(struct engine *engine, const struct value *body);
/* The body or large answer with this signature, which the caller releases, or NULL. */
struct blob *engine_recall(struct engine *engine, uint64_t signature);
/* Frees the memory of an evictable answer that will not be asked for again. */
void engine_drop(struct engine *engine, uint64_t signature);

/* The record under `name`, or NULL. Borrowed until the next change. */
const struct value *engine_record(struct engine *engine, const char *name);

struct engine_update {
    const char *name;    /* one that starts with '/' stays out of the stored cache */
    struct blob *packed; /* from engine_pack(), or NULL to remove the record */
};

/* A record with the index keys that find it and the signature of its body, or 0, owned by the
 * caller. Safe from any thread. */
struct blob *engine_pack(const struct value *record, const struct string_list *keys,
                         uint64_t body_signature);
/* The record inside; NULL for NULL. */
const struct value *engine_unpack(const struct blob *packed);

/* For a stale handler: whether the change has left this query to the next reader, as too costly. */
bool engine_is_put_off(struct query *query, const struct query_kind *kind, const char *key);

/* Told once of each output that was fresh and no longer is. May read queries through `query`.
 * Returns whether the output is gone for good, so that what it rests on can be freed. */
typedef bool engine_stale_handler(struct query *query, const struct query_kind *kind,
                                  const char *key, void *context);

/* Makes all updates as one change, taking over their blobs and reordering the array. Names are
 * distinct. Runs again the queries that fresh outputs rest on, as far as their answers differ. */
void engine_apply(struct engine *engine, struct engine_update *updates, size_t count,
                  engine_stale_handler *on_stale, void *context);

/* How often queries of this kind have been computed. A run that keeps no reads counts none. */
size_t engine_computed(struct engine *engine, const struct query_kind *kind);
/* Appends "name value" lines. */
void engine_write_counters(struct engine *engine, struct buffer *out);

/* Appends, for people, what an answered query read and what last made it run. Returns false,
 * having appended nothing, unless the query is fresh. */
bool engine_explain(struct engine *engine, const struct query_kind *kind, const char *key,
                    struct buffer *out);
/* Adds the keys of the fresh outputs of this kind that rest on a record. */
void engine_find_dependents(struct engine *engine, const char *record,
                            const struct query_kind *kind, struct string_list *keys);
