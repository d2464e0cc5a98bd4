/* A small world: each record is a number. `parity` reads one, `report` reads its parity, and
 * `total` adds up the records that the index key "all" finds. */
#pragma once

#include "engine/engine.h"
#include "unit.h"

#include <errno.h>
#include <stdio.h>

static _Atomic unsigned parity_runs;

static void compute_parity(struct query *query, const char *key, struct value_writer *out) {
    parity_runs++;
    int number = (int)value_number(query_record(query, key));
    if (number < 0) {
        query_fail(query, -EIO);
    }
    value_put_string(out, NULL, number % 2 ? "odd" : "even");
}

QUERY_KIND(parity, "parity", 1, 0, compute_parity);

static void compute_report(struct query *query, const char *key, struct value_writer *out) {
    const char *word = value_text(query_get(query, &parity, key));
    value_put_string(out, NULL, arena_format(query_arena(query), "%s is %s", key, word));
}

QUERY_KIND(report, "report", 2, QUERY_OUTPUT | QUERY_EVICTABLE | QUERY_STORED, compute_report);

static void compute_total(struct query *query, const char *key, struct value_writer *out) {
    struct query_members members = query_index(query, key);
    struct buffer text = {.arena = query_arena(query)};
    double sum = 0;
    for (size_t i = 0; i < members.count; i++) {
        sum += value_number(query_record(query, members.names[i]));
        buffer_format(&text, "%s ", members.names[i]);
    }
    buffer_format(&text, "%.0f", sum);
    value_put_string(out, NULL, text.data);
}

QUERY_KIND(total, "total", 1, QUERY_OUTPUT, compute_total);

static struct engine *engine;
static struct buffer stale;
static int loaded;

static void count_loaded(void *context, const char *name, const struct value *record) {
    (void)context;
    (void)name;
    loaded += (int)value_number(record);
}

static void do_nothing(void *context) {
    (void)context;
}

static bool is_gone(struct query *query, const struct query_kind *kind, const char *key) {
    return kind == &report && !query_record(query, key);
}

static void start(const char *folder, const char *version, size_t cache_size) {
    loaded = 0;
    engine =
        engine_open(&(struct engine_options){NULL, cache_size, folder, version, false, is_gone, 0});
    engine_load(engine, &(struct engine_loader){count_loaded, do_nothing, NULL});
}

static inline void start_for_one_run(const char *folder) {
    parity_runs = 0;
    engine = engine_open(&(struct engine_options){NULL, 4096, folder, "1", true, is_gone, 0});
    engine_load(engine, &(struct engine_loader){count_loaded, do_nothing, NULL});
}

static void stop(void) {
    engine_close(engine);
    buffer_free(&stale);
}

static bool note_stale(struct query *query, const struct query_kind *kind, const char *key,
                       void *context) {
    (void)query;
    (void)context;
    buffer_format(&stale, "%s:%s ", kind->name, key);
    return false;
}

enum {
    REMOVED = 999,
};

/* Returns the outputs that went stale. */
static const char *put(const char *name, int number) {
    struct arena arena = {0};
    struct value_writer out = VALUE_WRITER_IN(&arena);
    struct string_list keys = {.arena = &arena};
    value_put_number(&out, NULL, number);
    string_list_add(&keys, "all");
    struct engine_update update = {
        name, number == REMOVED ? NULL : engine_pack(value_finish(&out), &keys, 0)};
    buffer_resize(&stale, 0);
    engine_apply(engine, &update, 1, note_stale, NULL);
    arena_free(&arena);
    return buffer_text(&stale);
}

struct question {
    const struct query_kind *kind;
    const char *key;
    char answer[100];
};

static void answer(struct query *query, void *context) {
    struct question *question = context;
    (void)snprintf(question->answer, sizeof question->answer, "%s",
                   value_text(query_get(query, question->kind, question->key)));
}

static const char *ask(const struct query_kind *kind, const char *key) {
    static _Thread_local struct question question;
    question = (struct question){.kind = kind, .key = key};
    return engine_run(engine, answer, &question) == 0 ? question.answer : "failed";
}

static inline size_t counter(const char *name) {
    struct buffer text = {0};
    engine_write_counters(engine, &text);
    size_t number = strtoul(strstr(text.data, name) + strlen(name), NULL, 10);
    buffer_free(&text);
    return number;
}
