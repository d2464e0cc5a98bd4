#include "engine/internal.h"
#include "engine/store.h"
#include "util/memory.h"

#include <stdlib.h>

struct engine *engine_open(const struct engine_options *options) {
    struct engine *engine = memory_zeroed(1, sizeof *engine);
    engine->options = *options;
    engine->options.folder = engine->options.version = NULL;
    nodes_init(&engine->nodes);
    pthread_mutex_init(&engine->snapshots.exclusive, NULL);
    engine->store = options->folder ? store_open(options->folder, options->version) : NULL;
    engine->answers =
        answers_create(options->cache_size, engine->store ? store_spill(engine->store) : NULL);
    return engine;
}

void engine_fit_cache(struct engine *engine) {
    answers_set_budget(engine->answers,
                       engine->options.cache_size +
                           engine->options.cache_size_per_record * engine->records.entries.count);
}

void engine_load(struct engine *engine, const struct engine_loader *loader) {
    if (engine->store) {
        store_load(engine->store, engine, loader);
    } else {
        loader->meanwhile(loader->context);
    }
}

void engine_begin_finish(struct engine *engine) {
    if (engine->store) {
        store_begin_finish(engine->store);
    }
}

void engine_finish(struct engine *engine) {
    if (engine->store) {
        store_finish(engine->store);
    }
}

void engine_close(struct engine *engine) {
    engine_finish(engine);
    trace_release(engine->sweep_job.former);
    nodes_destroy(&engine->nodes);
    records_free(&engine->records);
    answers_destroy(engine->answers);
    if (engine->store) {
        store_close(engine->store);
    }
    pthread_mutex_destroy(&engine->snapshots.exclusive);
    free(engine);
}

int engine_run(struct engine *engine, void (*function)(struct query *query, void *context),
               void *context) {
    struct snapshot snapshot;
    struct query query;
    snapshot_begin(&snapshot, &engine->snapshots, engine->nodes.epoch);
    query_begin(&query, engine, &snapshot, NULL);
    function(&query, context);
    int error = query_end(&query);
    evaluate_end_snapshot(&snapshot);
    /* Lookups of paths that do not exist leave nodes too, even if the vault never changes. */
    if (sweep_is_due(engine)) {
        snapshot_exclude_all(&engine->snapshots);
        sweep_step(engine);
        snapshot_admit_all(&engine->snapshots);
    }
    return error;
}

uint32_t engine_revision(const struct query *query) {
    return query->snapshot->revision;
}

bool engine_is_overtaken(const struct query *query) {
    return query->snapshot->is_overtaken;
}

struct blob *engine_get_blob(struct query *query, const struct query_kind *kind, const char *key) {
    struct blob *blob = query_get_blob(query, kind, key);
    return blob ? blob_retain(blob) : NULL;
}

uint64_t engine_keep_body(struct engine *engine, const struct value *body) {
    struct blob *blob = blob_create(body);
    uint64_t signature = blob->signature;
    answers_put(engine->answers, blob, ANSWERS_LASTING);
    blob_release(blob);
    return signature;
}

struct blob *engine_recall(struct engine *engine, uint64_t signature) {
    return answers_get(engine->answers, signature);
}

void engine_drop(struct engine *engine, uint64_t signature) {
    answers_drop(engine->answers, signature);
}

const struct value *engine_record(struct engine *engine, const char *name) {
    return records_unpack(records_find(&engine->records, NULL, name).packed);
}

struct blob *engine_pack(const struct value *record, const struct string_list *keys,
                         uint64_t body_signature) {
    return records_pack(record, keys, body_signature);
}

const struct value *engine_unpack(const struct blob *packed) {
    return records_unpack(packed);
}

size_t engine_computed(struct engine *engine, const struct query_kind *kind) {
    return engine->computed[kind->number];
}

void engine_write_counters(struct engine *engine, struct buffer *out) {
    struct answers_counters cache = answers_count(engine->answers);
    buffer_format(out, "cache_bytes %zu\ncache_hits %zu\ncache_misses %zu\n", cache.bytes,
                  cache.hits, cache.misses);
    buffer_format(out, "queries %zu\nreads %zu\nrestored %zu\n", engine->nodes.count,
                  engine->reads_recorded, engine->restored);
    for (unsigned number = KINDS_FIRST_QUERY; number < kinds_count(); number++) {
        buffer_format(out, "computed_%s %zu\n", kinds_at(number)->name, engine->computed[number]);
    }
}
