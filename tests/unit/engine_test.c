#include "engine/edges.h"
#include "engine/internal.h"
#include "engine/mtimes.h"
#include "engine_world.h"
#include "util/hash.h"
#include "util/memory.h"
#include "util/parallel.h"
#include "util/text.h"

#include <sqlite3.h>

static void summarize(struct query *query, void *size) {
    *(size_t *)size = query_summarize(query, &report, "a").size;
}

START_TEST(an_equal_answer_stops_a_change) {
    start(NULL, "", 4096);
    put("a", 1);
    ck_assert_str_eq(ask(&report, "a"), "a is odd");
    ck_assert_str_eq(put("a", 3), "");
    ck_assert_str_eq(put("b", 2), "");
    ck_assert_uint_eq(engine_computed(engine, &parity), 2);
    ck_assert_str_eq(put("a", 4), "report:a ");
    ck_assert_uint_eq(engine_computed(engine, &report), 1);
    ck_assert_str_eq(ask(&report, "a"), "a is even");
    stop();
}
END_TEST

START_TEST(a_stale_output_is_reported_once_and_kept_if_the_change_is_undone) {
    start(NULL, "", 4096);
    put("a", 1);
    ask(&report, "a");
    ck_assert_str_eq(put("a", 2), "report:a ");
    ck_assert_str_eq(put("a", 5), "");
    ck_assert_str_eq(ask(&report, "a"), "a is odd");
    ck_assert_uint_eq(engine_computed(engine, &report), 1);
    ck_assert_str_eq(put("a", 2), "report:a ");
    stop();
}
END_TEST

START_TEST(a_missing_record_is_a_dependency) {
    start(NULL, "", 4096);
    ck_assert_str_eq(ask(&report, "a"), "a is even");
    ck_assert_str_eq(put("a", 1), "report:a ");
    stop();
}
END_TEST

static void compute_parities(struct query *query, const char *names, struct value_writer *out) {
    struct buffer text = {.arena = query_arena(query)};
    for (char name[2] = ""; (name[0] = *names); names++) {
        buffer_format(&text, "%s %.0f ", value_text(query_get(query, &parity, name)),
                      value_number(query_record(query, name)));
    }
    value_put_string(out, NULL, text.data);
}

QUERY_KIND(parities, "parities", 2, QUERY_OUTPUT, compute_parities);

START_TEST(keys_that_take_turns_in_one_buffer_are_told_apart) {
    start(NULL, "", 4096);
    put("a", 1);
    put("b", 2);
    ck_assert_str_eq(ask(&parities, "aaba"), "odd 1 odd 1 even 2 odd 1 ");
    ck_assert_str_eq(put("b", 3), "parities:aaba ");
    ck_assert_str_eq(ask(&parities, "aaba"), "odd 1 odd 1 odd 3 odd 1 ");
    stop();
}
END_TEST

START_TEST(an_index_keeps_its_members_in_order) {
    start(NULL, "", 4096);
    put("c", 1);
    put("a", 2);
    ck_assert_str_eq(ask(&total, "all"), "a c 3");
    ck_assert_str_eq(put("b", 4), "total:all ");
    ck_assert_str_eq(ask(&total, "all"), "a b c 7");
    ck_assert_str_eq(put("a", REMOVED), "total:all ");
    ck_assert_str_eq(ask(&total, "all"), "b c 5");
    stop();
}
END_TEST

START_TEST(a_first_change_of_many_records_is_indexed_like_any_other) {
    enum {
        COUNT = 17000
    };
    struct arena arena = {0};
    struct engine_update *updates = arena_zeroed(&arena, COUNT, sizeof *updates);
    char answers[2][3][100];
    for (size_t is_first = 0; is_first < 2; is_first++) {
        start(NULL, "", 4096);
        if (!is_first) {
            put("earlier", 0);
        }
        for (int i = 0; i < COUNT; i++) {
            struct value_writer out = VALUE_WRITER_IN(&arena);
            struct string_list keys = {.arena = &arena};
            value_put_number(&out, NULL, i);
            string_list_add(&keys, arena_format(&arena, "%d", i % 4000));
            string_list_add(&keys, arena_format(&arena, "only %d", i));
            updates[i] =
                (struct engine_update){arena_format(&arena, "%d", COUNT - i),
                                       i == 1 ? NULL : engine_pack(value_finish(&out), &keys, 0)};
        }
        engine_apply(engine, updates, COUNT, note_stale, NULL);
        put("9999", REMOVED);
        const char *const asked[] = {"1", "3001", "only 7002"};
        for (size_t i = 0; i < COUNT_OF(asked); i++) {
            (void)snprintf(answers[is_first][i], sizeof answers[0][0], "%s", ask(&total, asked[i]));
            ck_assert_str_eq(answers[is_first][i], answers[0][i]);
        }
        stop();
    }
    ck_assert_str_eq(answers[1][0], "12999 4999 8999 999 40004");
    arena_free(&arena);
}
END_TEST

START_TEST(a_failure_is_not_remembered) {
    start(NULL, "", 4096);
    put("a", 1);
    ask(&report, "a");
    ck_assert_str_eq(put("a", -1), "report:a ");
    ck_assert_str_eq(ask(&report, "a"), "failed");
    put("a", 2);
    ck_assert_str_eq(ask(&report, "a"), "a is even");
    stop();
}
END_TEST

START_TEST(a_dropped_answer_is_computed_again) {
    start(NULL, "", 150);
    ask(&report, "a");
    ask(&report, "b");
    ck_assert_uint_le(counter("cache_bytes"), 150);
    ck_assert_str_eq(ask(&report, "a"), "a is even");
    ck_assert_uint_eq(engine_computed(engine, &report), 3);
    ck_assert_str_eq(put("a", 1), "report:a ");
    stop();
}
END_TEST

START_TEST(queries_that_nothing_rests_on_are_freed) {
    start(NULL, "", 4096);
    ask(&report, "kept");
    for (int i = 0; i < 50000; i++) {
        char key[24];
        (void)snprintf(key, sizeof key, "%d", i);
        ask(&parity, key);
    }
    ck_assert_uint_lt(counter("queries"), 10000);
    ck_assert_str_eq(put("kept", 1), "report:kept ");
    stop();
}
END_TEST

static void compute_echo(struct query *query, const char *key, struct value_writer *out) {
    (void)query;
    value_put_number(out, NULL, (double)(uint32_t)hash_string(key));
}

QUERY_KIND(echo, "echo", 1, 0, compute_echo);

static void ask_keys_of_all_lengths(struct query *query, void *round) {
    for (int length = 1; length <= 300; length++) {
        const char *part = arena_format(query_arena(query), "%0*d", length, *(int *)round);
        const char *key = length % 2 ? part : query_key(query, part, part + length / 2);
        ck_assert(value_number(query_get(query, &echo, key)) == (uint32_t)hash_string(key));
    }
}

START_TEST(keys_of_all_lengths_stay_whole_while_their_memory_is_reused) {
    start(NULL, "", 4096);
    for (int round = 0; round < 60; round++) {
        engine_run(engine, ask_keys_of_all_lengths, &round);
        engine_run(engine, ask_keys_of_all_lengths, &(int){round / 2});
    }
    ck_assert_uint_lt(counter("queries"), 18000); /* all that were asked for */
    stop();
}
END_TEST

START_TEST(a_trace_gives_back_its_reads_and_the_size_of_its_answer) {
    const struct trace_read reads[] = {
        {1, NODE_WHOLE, 0, false},
        {(1 << 21) - 1, 5, UINT16_MAX, false},
        {1 << 21, NODE_WHOLE, 7, true},
        {NODES_SLABS * NODES_IN_SLAB - 1, NODE_WHOLE | 1, 256, false},
    };
    struct buffer bytes = {0};
    for (size_t i = 0; i < COUNT_OF(reads); i++) {
        trace_append_read(&bytes, reads[i]);
    }
    struct trace *trace =
        trace_create(&(struct trace_head){0, (uint32_t)bytes.length, 70000}, bytes.data, NULL);
    size_t count = 0;
    struct trace_read read;
    for (size_t cursor = 0; trace_next(trace, &cursor, &read); count++) {
        ck_assert_uint_eq(read.id, reads[count].id);
        ck_assert_uint_eq(read.parts, reads[count].parts);
        ck_assert_uint_eq(read.check, reads[count].check);
    }
    ck_assert_uint_eq(count, COUNT_OF(reads));
    ck_assert_uint_eq(trace_cause(trace), 1 << 21);
    ck_assert_uint_eq(trace_answer_size(trace), 70000);
    trace_release(trace);
    buffer_free(&bytes);
}
END_TEST

static void ask_in_parallel(void *context, size_t index) {
    (void)context;
    char key[24];
    (void)snprintf(key, sizeof key, "%zu", index / 8);
    if (!text_ends_with(ask(&report, key), " is even")) {
        abort();
    }
}

START_TEST(threads_compute_each_answer_once) {
    start(NULL, "", 1 << 20);
    parallel_for(8000, ask_in_parallel, NULL);
    ck_assert_uint_eq(engine_computed(engine, &report), 1000);
    stop();
}
END_TEST

START_TEST(a_stored_trace_spares_the_work_only_while_it_holds) {
    const char *folder = unit_make_folder();
    size_t size = 0;
    start(folder, "1", 4096);
    put("a", 1);
    ask(&report, "a");
    stop();

    start(folder, "1", 4096);
    ck_assert_int_eq(loaded, 1);
    put("a", 7);
    engine_run(engine, summarize, &size);
    ck_assert_uint_eq(size, strlen("a is odd"));
    ck_assert_uint_eq(engine_computed(engine, &report), 0);
    ck_assert_str_eq(put("a", 8), "report:a ");
    stop();

    start(folder, "1", 4096);
    ck_assert_int_eq(loaded, 8);
    ck_assert_str_eq(ask(&report, "a"), "a is even");
    stop();

    start(folder, "2", 4096);
    ck_assert_int_eq(loaded, 0);
    stop();
    unit_remove_tree(folder);
}
END_TEST

/* In the file each node has another number, which may take fewer bytes in a trace, or more. */
START_TEST(a_stored_trace_survives_ids_of_another_length) {
    const char *folder = unit_make_folder();
    start(folder, "1", 4096);
    put("a", 1);
    struct nodes *nodes = &engine->nodes;
    const struct node unused = {.state = NODE_FREE};
    for (; nodes->end < 1 << 21; nodes->end++) {
        struct node **slab = &nodes->slabs[nodes->end / NODES_IN_SLAB];
        *slab = *slab ? *slab : memory_allocate(NODES_IN_SLAB * sizeof **slab);
        *nodes_at(nodes, nodes->end) = unused;
    }
    ask(&report, "a");
    stop();

    start(folder, "1", 4096);
    size_t size = 0;
    engine_run(engine, summarize, &size);
    ck_assert_uint_eq(size, strlen("a is odd"));
    ck_assert_str_eq(ask(&parity, "a"), "odd");
    ck_assert_uint_eq(engine_computed(engine, &parity), 0);
    stop();
    unit_remove_tree(folder);
}
END_TEST

START_TEST(the_stored_cache_vouches_for_what_no_change_reached) {
    const char *folder = unit_make_folder();
    start(folder, "1", 4096);
    put("a", 1);
    put("b", 2);
    ask(&report, "a");
    ask(&report, "b");
    ask(&total, "all");
    stop();

    start(folder, "1", 4096);
    put("b", 3);
    ck_assert_str_eq(ask(&parity, "a"), "odd");
    ck_assert_uint_eq(engine_computed(engine, &parity), 0);
    ck_assert_str_eq(ask(&parity, "b"), "odd");
    ck_assert_str_eq(ask(&total, "all"), "a b 4");
    ck_assert_str_eq(put("a", 2), "total:all ");
    ck_assert_str_eq(ask(&parity, "a"), "even");
    stop();
    unit_remove_tree(folder);
}
END_TEST

START_TEST(a_run_without_a_cache_keeps_no_reads_and_still_sees_a_change) {
    start_for_one_run(NULL);
    put("a", 1);
    for (int i = 0; i < 2; i++) {
        ck_assert_str_eq(ask(&report, "a"), "a is odd");
        ck_assert_str_eq(ask(&total, "all"), "a 1");
    }
    ck_assert_uint_eq(parity_runs, 1);
    ck_assert_uint_eq(counter("queries"), 3);
    put("a", 2);
    put("b", 5);
    ck_assert_str_eq(ask(&report, "a"), "a is even");
    ck_assert_str_eq(ask(&total, "all"), "a b 7");
    stop();
}
END_TEST

/* A reader that is just checking the node's reads has no other way to learn of the change. */
START_TEST(a_run_without_a_reverse_index_doubts_even_what_is_stale) {
    start_for_one_run(NULL);
    put("a", 1);
    ask(&report, "a");
    struct node *node = nodes_at(&engine->nodes, nodes_find(&engine->nodes, &report, "a"));
    ck_assert(!node->doubted);
    node->state = NODE_STALE;
    put("a", 2);
    ck_assert(node->doubted);
    ck_assert_str_eq(ask(&report, "a"), "a is even");
    stop();
}
END_TEST

START_TEST(vouching_goes_past_an_equal_answer_and_no_other) {
    const char *folder = unit_make_folder();
    const int numbers[] = {1, 3, 4};
    const char *const reports[] = {"a is odd", "a is odd", "a is even"};
    for (size_t run = 0; run < 3; run++) {
        start_for_one_run(folder);
        put("a", numbers[run]);
        engine_vouch(engine);
        ck_assert_uint_eq(engine_computed(engine, &parity), run > 0);
        struct buffer reads = {0};
        ck_assert_int_eq(engine_explain(engine, &report, "a", &reads), run == 1);
        buffer_free(&reads);
        ck_assert_str_eq(ask(&report, "a"), reports[run]);
        stop();
    }
    unit_remove_tree(folder);
}
END_TEST

static void compute_long(struct query *query, const char *key, struct value_writer *out) {
    double number = value_number(query_record(query, key));
    value_put_string(out, NULL, arena_format(query_arena(query), "%-2000.0f", number));
}

QUERY_KIND(long_answer, "long_answer", 1, QUERY_STORED, compute_long);

START_TEST(a_large_answer_comes_back_from_the_disk) {
    const char *folder = unit_make_folder();
    for (size_t computed = 2, run = 0; run < 2; computed = 0, run++) {
        start(folder, "1", 3000);
        put("a", 1);
        put("b", 2);
        for (int i = 0; i < 3; i++) {
            ck_assert(text_starts_with(ask(&long_answer, "a"), "1 "));
            ck_assert(text_starts_with(ask(&long_answer, "b"), "2 "));
        }
        ck_assert_uint_le(counter("cache_bytes"), 3000);
        ck_assert_uint_gt(counter("cache_bytes"), 2000);
        ck_assert_uint_eq(engine_computed(engine, &long_answer), computed);
        stop();
    }
    unit_remove_tree(folder);
}
END_TEST

static atomic_size_t bytes_written_out;
static atomic_size_t longest_step;

/* Takes the place of the C library's. */
int sync_file_range(int descriptor, off_t offset, off_t count, unsigned flags) {
    (void)descriptor, (void)offset, (void)flags;
    bytes_written_out += (size_t)count;
    longest_step = (size_t)count > longest_step ? (size_t)count : longest_step;
    return 0;
}

static void compute_long_size(struct query *query, const char *key, struct value_writer *out) {
    value_put_number(out, NULL, (double)query_summarize(query, &long_answer, key).size);
}

QUERY_KIND(long_size, "long_size", 2, QUERY_OUTPUT, compute_long_size);

static void put_megabytes(int count) {
    for (char key[24]; count--;) {
        for (int i = 0; i < 500; i++) {
            (void)snprintf(key, sizeof key, "%d-%d", count, i);
            put(key, 1000 + count * 500 + i);
            ask(&long_size, key);
        }
    }
}

START_TEST(a_live_cache_goes_to_the_disk_in_steps_and_one_that_ends_does_not_wait) {
    const char *folder = unit_make_folder();
    start(folder, "1", 3000);
    put_megabytes(9);
    /* Once as they leave memory, and once more in the stored cache. */
    for (int tries = 0; bytes_written_out < 16 * 1000 * 1000; tries++) {
        ck_assert_int_lt(tries, 600);
        usleep(100 * 1000);
    }
    ck_assert_uint_le(longest_step, 4 * 1000 * 1000);
    stop();
    bytes_written_out = 0;
    start_for_one_run(folder);
    put_megabytes(12);
    stop();
    ck_assert_uint_eq(bytes_written_out, 0);
    unit_remove_tree(folder);
}
END_TEST

static void compute_process(struct query *query, const char *key, struct value_writer *out) {
    (void)query;
    (void)key;
    value_put_string(out, NULL, loaded ? "second" : "first");
}

QUERY_KIND(process, "process", 1, QUERY_STORED, compute_process);

START_TEST(a_query_that_reads_nothing_runs_in_each_process) {
    const char *folder = unit_make_folder();
    start(folder, "1", 4096);
    put("a", 1);
    ck_assert_str_eq(ask(&process, ""), "first");
    stop();
    start(folder, "1", 4096);
    ck_assert_str_eq(ask(&process, ""), "second");
    stop();
    unit_remove_tree(folder);
}
END_TEST

static void compute_sum(struct query *query, const char *key, struct value_writer *out) {
    compute_total(query, key, out);
}

QUERY_KIND(sum, "sum", 1, 0, compute_sum);

static void compute_quote(struct query *query, const char *key, struct value_writer *out) {
    value_put_string(out, NULL, strrchr(value_text(query_get(query, &sum, key)), ' '));
}

QUERY_KIND(quote, "quote", 2, QUERY_OUTPUT, compute_quote);

START_TEST(a_change_leaves_a_query_with_thousands_of_reads_to_the_next_reader) {
    start(NULL, "", 4096);
    put("a", 1);
    ask(&quote, "all");
    put("a", 2);
    ck_assert_uint_eq(engine_computed(engine, &sum), 2);
    for (int i = 0; i < 10000; i++) {
        char name[24];
        (void)snprintf(name, sizeof name, "%d", i);
        put(name, 1);
    }
    ck_assert_str_eq(ask(&quote, "all"), " 10002");
    ck_assert_str_eq(put("a", 3), "quote:all ");
    ck_assert_uint_eq(engine_computed(engine, &sum), 3);
    ck_assert_str_eq(ask(&quote, "all"), " 10003");
    stop();
}
END_TEST

START_TEST(an_old_version_gets_no_new_mtime) {
    struct mtimes *mtimes = mtimes_open(NULL);
    ck_assert_int_eq(mtimes_get(mtimes, "a", 2, 7, 100), 100);
    ck_assert_int_eq(mtimes_get(mtimes, "a", 1, 6, 200), 0);
    ck_assert_int_eq(mtimes_get(mtimes, "a", 2, 5, 200), 100);
    mtimes_close(mtimes);
}
END_TEST

static bool only_kept_exists(void *context, const char *path) {
    (void)context;
    return text_equal(path, "kept");
}

START_TEST(the_mtimes_of_paths_that_stay_away_are_forgotten) {
    struct mtimes *mtimes = mtimes_open(NULL);
    for (int i = 0; i < 3000; i++) {
        char path[24];
        (void)snprintf(path, sizeof path, "%d", i);
        mtimes_get(mtimes, i ? path : "kept", 1, 0, 100);
        mtimes_doubt(mtimes, i ? path : "kept");
    }
    mtimes_prune(mtimes, 200, only_kept_exists, NULL);
    ck_assert_int_eq(mtimes_get(mtimes, "1", 1, 0, 200), 100);
    mtimes_prune(mtimes, 300, only_kept_exists, NULL);
    ck_assert_int_eq(mtimes_get(mtimes, "kept", 1, 0, 300), 100);
    ck_assert_int_eq(mtimes_get(mtimes, "1", 1, 0, 300), 100);
    ck_assert_int_eq(mtimes_get(mtimes, "2", 1, 0, 300), 300);
    mtimes_close(mtimes);
}
END_TEST

/* Users have this format on their disks, so the statement below must never change. */
START_TEST(mtimes_of_format_1_open) {
    const char *folder = unit_make_folder();
    char path[64];
    (void)snprintf(path, sizeof path, "%s/mtimes.db", folder);
    sqlite3 *file;
    ck_assert_int_eq(sqlite3_open(path, &file), SQLITE_OK);
    ck_assert_int_eq(sqlite3_exec(file,
                                  "CREATE TABLE mtimes (path BLOB PRIMARY KEY, hash INTEGER, mtime "
                                  "INTEGER) WITHOUT ROWID;"
                                  "INSERT INTO mtimes VALUES (CAST('a.html' AS BLOB), -2, 1234)",
                                  NULL, NULL, NULL),
                     SQLITE_OK);
    sqlite3_close(file);
    struct mtimes *mtimes = mtimes_open(folder);
    ck_assert_int_eq(mtimes_get(mtimes, "a.html", UINT64_MAX - 1, 0, 9999), 1234);
    mtimes_close(mtimes);
    unit_remove_tree(folder);
}
END_TEST

START_TEST(an_mtime_moves_only_with_the_hash_and_outlives_the_process) {
    const char *folder = unit_make_folder();
    struct mtimes *mtimes = mtimes_open(folder);
    ck_assert_int_eq(mtimes_get(mtimes, "a", 1, 0, 100), 100);
    ck_assert_int_eq(mtimes_get(mtimes, "a", 2, 0, 100), 101);
    ck_assert_int_eq(mtimes_get(mtimes, "a", 1, 0, 100), 102);

    ck_assert_int_eq(mtimes_get(mtimes, "a", 1, 0, 500), 102);

    /* The first is not closed, as after a crash. */
    struct mtimes *next = mtimes_open(folder);
    ck_assert_int_eq(mtimes_get(next, "a", 1, 0, 900), 102);
    ck_assert_int_eq(mtimes_get(next, "a", 3, 0, 101), 103);
    ck_assert_int_eq(mtimes_get(mtimes, "a", 3, 0, 900), 103);
    ck_assert_int_eq(mtimes_get(next, "a", 4, 0, 900), 900);
    mtimes_close(next);
    mtimes_close(mtimes);
    unit_remove_tree(folder);
}
END_TEST

UNIT_MAIN("engine", an_equal_answer_stops_a_change,
          a_stale_output_is_reported_once_and_kept_if_the_change_is_undone,
          a_missing_record_is_a_dependency, keys_that_take_turns_in_one_buffer_are_told_apart,
          an_index_keeps_its_members_in_order,
          a_first_change_of_many_records_is_indexed_like_any_other, a_failure_is_not_remembered,
          a_dropped_answer_is_computed_again, queries_that_nothing_rests_on_are_freed,
          threads_compute_each_answer_once,
          keys_of_all_lengths_stay_whole_while_their_memory_is_reused,
          a_trace_gives_back_its_reads_and_the_size_of_its_answer,
          a_stored_trace_spares_the_work_only_while_it_holds,
          a_stored_trace_survives_ids_of_another_length,
          the_stored_cache_vouches_for_what_no_change_reached,
          a_run_without_a_cache_keeps_no_reads_and_still_sees_a_change,
          vouching_goes_past_an_equal_answer_and_no_other,
          a_run_without_a_reverse_index_doubts_even_what_is_stale,
          a_large_answer_comes_back_from_the_disk,
          a_live_cache_goes_to_the_disk_in_steps_and_one_that_ends_does_not_wait,
          a_query_that_reads_nothing_runs_in_each_process,
          a_change_leaves_a_query_with_thousands_of_reads_to_the_next_reader,
          an_old_version_gets_no_new_mtime, mtimes_of_format_1_open,
          the_mtimes_of_paths_that_stay_away_are_forgotten,
          an_mtime_moves_only_with_the_hash_and_outlives_the_process)
