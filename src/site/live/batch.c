#include "site/live/batch.h"

#include "site/live/intake.h"
#include "site/route/outputs.h"
#include "site/route/routes.h"
#include "util/parallel.h"
#include "util/path.h"

enum {
    FILES_PER_PROGRESS_REPORT = 256,
    FEWEST_RUNS = 256, /* so that all cores have work */
};

static _Thread_local bool in_listener;

bool batch_in_listener(void) {
    return in_listener;
}

static void add_update(struct batch *batch, const char *name, struct blob *packed) {
    batch->updates = arena_grow(&batch->arena, batch->updates, &batch->update_capacity,
                                batch->update_count + 1, sizeof *batch->updates);
    batch->updates[batch->update_count++] = (struct engine_update){name, packed};
}

bool batch_put_value(struct batch *batch, const char *name, const struct value *value) {
    bool differs = !value_equal(value, engine_record(batch->site->engine, name));
    if (differs) {
        add_update(batch, name, engine_pack(value, &(struct string_list){0}, 0));
    }
    return differs;
}

static void list_sources(struct query *query, void *sources) {
    struct query_members all = source_list_below(query, "");
    for (size_t i = 0; i < all.count; i++) {
        string_list_add_copy(sources, all.names[i]);
    }
}

static bool has_other_style(const struct site *site, const struct value *record) {
    return record && record_header(record).address_style != site->style->id;
}

void batch_restyle(struct batch *batch) {
    struct site *site = batch->site;
    struct map updated = MAP_IN(&batch->arena);
    for (size_t i = 0; i < batch->update_count; i++) {
        struct engine_update *update = &batch->updates[i];
        struct blob *packed = update->packed;
        map_put(&updated, update->name)->value = batch;
        if (update->name[0] != '/' && has_other_style(site, engine_unpack(packed))) {
            update->packed = intake_restyle(site->style, update->name, engine_unpack(packed));
            blob_release(packed);
        }
    }
    struct string_list sources = {.arena = &batch->arena};
    string_list_add(&sources, "");
    engine_run(site->engine, list_sources, &sources);
    for (size_t i = 0; i < sources.count; i++) {
        const char *source = sources.items[i];
        const struct value *record = engine_record(site->engine, source);
        if (!map_get(&updated, source) && has_other_style(site, record)) {
            add_update(batch, source, intake_restyle(site->style, source, record));
        }
    }
}

static bool collect_change(struct query *query, const struct query_kind *kind, const char *address,
                           void *context) {
    struct batch *batch = context;
    enum site_change_kind change = SITE_FILE_STALE;
    if (kind == outputs_listing()) {
        change = SITE_LISTING_STALE;
    } else if (kind == outputs_folder()) {
        if (routes_find(query, address).type == CLAIM_FOLDER) {
            /* It was only in doubt. Asking has the engine tell of it again. */
            query_summarize(query, kind, address);
            return false;
        }
        change = SITE_PATH_REMOVED;
    } else if (!engine_is_put_off(query, routes_kind(), address)) {
        enum claim_type type = routes_find(query, address).type;
        change = type == CLAIM_NONE || type == CLAIM_FOLDER ? SITE_PATH_REMOVED : SITE_FILE_STALE;
    }
    if (batch->site->mtimes) {
        mtimes_doubt(batch->site->mtimes, address);
    }
    batch->changes = arena_grow(&batch->arena, batch->changes, &batch->change_capacity,
                                batch->change_count + 1, sizeof *batch->changes);
    batch->changes[batch->change_count++] =
        (struct site_change){change, arena_string(&batch->arena, address)};

    return change == SITE_PATH_REMOVED;
}

void batch_apply(struct batch *batch) {
    engine_apply(batch->site->engine, batch->updates, batch->update_count, collect_change, batch);
    batch->update_count = 0;
}

static void tell_listener(struct site *site, const struct site_changes *changes) {
    if (site->listener) {
        in_listener = true;
        site->listener(site->listener_context, changes);
        in_listener = false;
    }
}

void batch_report_overtaken(struct site *site, struct site_change change) {
    pthread_mutex_lock(&site->refreshing);
    tell_listener(site, &(struct site_changes){&change, .count = 1});
    pthread_mutex_unlock(&site->refreshing);
}

void batch_finish(struct batch *batch) {
    struct site *site = batch->site;
    batch_apply(batch);
    if (batch->vault_changed || batch->presence_changed || batch->change_count) {
        tell_listener(site, &(struct site_changes){batch->changes, batch->change_count,
                                                   batch->presence_changed, batch->sources});
    }
    arena_free(&batch->arena);
}

/* The items of one scan, read on all cores. */
struct reading {
    struct batch *batch;
    const struct vault_changes *found;
    struct intake *results;
    size_t run_length;
    pthread_t reporter;
    size_t reported;
};

static void read_run(void *context, size_t run) {
    struct reading *reading = context;
    struct site *site = reading->batch->site;
    size_t index = run * reading->run_length;
    size_t left = reading->found->count - index;
    size_t count = left < reading->run_length ? left : reading->run_length;
    struct intake *intakes = reading->results + index;
    for (size_t i = 0; i < count; i++) {
        intakes[i].former = engine_record(site->engine, intakes[i].source);
    }
    intake_read(&site->inputs, site->style, intakes, count);
    if (reading->batch->progress && pthread_equal(pthread_self(), reading->reporter) &&
        index >= reading->reported + FILES_PER_PROGRESS_REPORT) {
        reading->reported = index;
        reading->batch->progress("Reading", index, reading->found->count);
    }
}

void batch_put_items(struct batch *batch, struct vault *vault, const struct vault_changes *found) {
    struct site *site = batch->site;
    struct reading reading = {.batch = batch, .found = found, .reporter = pthread_self()};
    reading.results = arena_zeroed(&batch->arena, found->count, sizeof *reading.results);
    for (size_t i = 0; i < found->count; i++) {
        reading.results[i].source = path_join(
            &batch->arena, vault == &site->vendor ? INPUTS_VENDOR : "", found->items[i].path);
        reading.results[i].item = &found->items[i];
    }
    size_t length = found->count / FEWEST_RUNS + 1;
    reading.run_length = length < INTAKE_MOST_TOGETHER ? length : INTAKE_MOST_TOGETHER;
    parallel_for((found->count + reading.run_length - 1) / reading.run_length, read_run, &reading);
    if (reading.reported) {
        batch->progress("Reading", found->count, found->count);
    }
    for (size_t i = 0; i < found->count; i++) {
        const struct vault_item *item = &found->items[i];
        const struct intake *result = &reading.results[i];
        vault_remember(vault, item);
        if (result->differs) {
            struct record_header before =
                record_header(engine_record(site->engine, result->source));
            struct record_header after = record_header(engine_unpack(result->packed));
            site->notes +=
                (size_t)(after.type == SOURCE_NOTE) - (size_t)(before.type == SOURCE_NOTE);
            batch->vault_changed |= after.type != before.type ||
                                    after.content_hash != before.content_hash ||
                                    !file_state_equal(&after.state, &before.state);
            if (site->listener && before.type == after.type &&
                before.content_hash != after.content_hash) {
                batch->sources.arena = &batch->arena;
                string_list_add(&batch->sources, result->source);
            }
            add_update(batch, result->source, result->packed);
        }
    }
}
