/* Changes that arrive while a query is running. */
#include "engine_world.h"

#include <pthread.h>
#include <semaphore.h>

static sem_t has_paused;
static sem_t may_go_on;

static void wait_for_the_test(void) {
    sem_post(&has_paused);
    sem_wait(&may_go_on);
}

/* Reads the parity of "a", pauses, and then reads `key`, its parity and the total. */
static void compute_slow(struct query *query, const char *key, struct value_writer *out) {
    const char *first = value_text(query_get(query, &parity, "a"));
    wait_for_the_test();
    double number = value_number(query_record(query, key));
    const char *second = value_text(query_get(query, &parity, key));
    const char *all = value_text(query_get(query, &total, "all"));
    value_put_string(
        out, NULL, arena_format(query_arena(query), "%s, %.0f %s, %s", first, number, second, all));
}

QUERY_KIND(slow, "slow", 2, QUERY_OUTPUT, compute_slow);

static void compute_patient(struct query *query, const char *key, struct value_writer *out) {
    struct query_members members = query_index(query, "all");
    const char *word = value_text(query_get(query, &parity, key));
    wait_for_the_test();
    value_put_string(out, NULL, arena_concat(query_arena(query), members.names[0], word));
}

QUERY_KIND(patient, "patient", 2, QUERY_OUTPUT, compute_patient);

static struct question question;
static bool was_overtaken;
static pthread_t reader;

static void answer_and_look_back(struct query *query, void *context) {
    answer(query, context);
    was_overtaken = engine_is_overtaken(query);
}

static void *read_in_background(void *context) {
    engine_run(engine, answer_and_look_back, context);
    return NULL;
}

static void begin_reading(const struct query_kind *kind, const char *key) {
    question = (struct question){.kind = kind, .key = key};
    sem_init(&has_paused, 0, 0);
    sem_init(&may_go_on, 0, 0);
    pthread_create(&reader, NULL, read_in_background, &question);
    sem_wait(&has_paused);
}

/* Later runs of the query do not pause. */
static const char *finish_reading(void) {
    sem_post(&may_go_on);
    pthread_join(reader, NULL);
    sem_post(&may_go_on);
    return question.answer;
}

START_TEST(a_change_does_not_wait_and_the_reader_sees_none_of_it) {
    start(NULL, "", 4096);
    put("a", 1);
    put("b", 2);
    ask(&report, "b");
    begin_reading(&slow, "b");
    put("a", 4);
    put("b", 7);
    put("c", 9);
    ck_assert_str_eq(ask(&report, "b"), "b is odd");
    ck_assert_str_eq(ask(&total, "all"), "a b c 20");
    ck_assert_str_eq(finish_reading(), "odd, 2 even, a b 3");
    ck_assert(was_overtaken);
    ck_assert_uint_eq(engine_computed(engine, &slow), 1);
    ck_assert_str_eq(ask(&slow, "b"), "even, 7 odd, a b c 20");
    stop();
}
END_TEST

START_TEST(what_a_reader_has_borrowed_outlives_its_removal) {
    start(NULL, "", 4096);
    put("a", 1);
    put("b", 2);
    begin_reading(&patient, "a");
    put("a", REMOVED);
    put("b", REMOVED);
    for (int i = 0; i < 10000; i++) {
        char key[24];
        (void)snprintf(key, sizeof key, "%d", i);
        ask(&parity, key);
    }
    ck_assert_str_eq(finish_reading(), "aodd");
    stop();
}
END_TEST

START_TEST(an_answer_that_a_change_did_not_touch_is_shared) {
    start(NULL, "", 4096);
    put("a", 1);
    put("b", 2);
    ask(&report, "a");
    begin_reading(&patient, "a");
    put("a", 3);
    put("b", 5);
    ck_assert_str_eq(finish_reading(), "aodd");
    ck_assert(!was_overtaken);
    ck_assert_str_eq(put("a", 4), "report:a patient:a ");
    stop();
}
END_TEST

enum {
    ACCOUNTS = 40,
    TRANSFERS = 3000,
    READERS = 3,
};

static void compute_balance(struct query *query, const char *key, struct value_writer *out) {
    value_put(out, NULL, query_record(query, key));
}

QUERY_KIND(balance, "balance", 1, 0, compute_balance);

static void compute_sum(struct query *query, const char *key, struct value_writer *out) {
    (void)key;
    struct query_members members = query_index(query, "all");
    double sum = 0;
    for (size_t i = 0; i < members.count; i++) {
        sum += value_number(query_get(query, &balance, members.names[i]));
        sched_yield();
    }
    value_put_string(out, NULL, arena_format(query_arena(query), "%.0f", sum));
}

QUERY_KIND(sum_of_all, "sum_of_all", 2, QUERY_OUTPUT | QUERY_EVICTABLE, compute_sum);

static atomic_bool is_over;
static atomic_size_t sums_seen;

static void *check_sums(void *key) {
    while (!is_over) {
        if (strcmp(ask(&sum_of_all, key), "0") != 0) {
            abort();
        }
        sums_seen++;
    }
    return NULL;
}

/* An account with nothing in it has no record. */
static struct engine_update update_of(struct arena *arena, unsigned account, int amount) {
    struct value_writer out = VALUE_WRITER_IN(arena);
    struct string_list keys = {.arena = arena};
    value_put_number(&out, NULL, amount);
    string_list_add(&keys, "all");
    return (struct engine_update){arena_format(arena, "%u", account),
                                  amount ? engine_pack(value_finish(&out), &keys, 0) : NULL};
}

START_TEST(readers_finish_under_constant_changes_and_never_see_half_of_one) {
    start(NULL, "", 4096);
    pthread_t readers[READERS];
    for (size_t i = 0; i < READERS; i++) {
        pthread_create(&readers[i], NULL, check_sums, i ? "shared" : "alone");
    }
    int amounts[ACCOUNTS] = {0};
    for (unsigned i = 0, seed = 1; i < TRANSFERS || sums_seen < 20; i++) {
        unsigned from = (unsigned)rand_r(&seed) % ACCOUNTS;
        unsigned to = (from + 1 + (unsigned)rand_r(&seed) % (ACCOUNTS - 1)) % ACCOUNTS;
        struct arena arena = {0};
        struct engine_update updates[] = {update_of(&arena, from, --amounts[from]),
                                          update_of(&arena, to, ++amounts[to])};
        buffer_resize(&stale, 0);
        engine_apply(engine, updates, 2, note_stale, NULL);
        arena_free(&arena);
        if (i % 16 == 0) {
            sched_yield();
        }
    }
    is_over = true;
    for (size_t i = 0; i < READERS; i++) {
        pthread_join(readers[i], NULL);
    }
    ask(&sum_of_all, "shared");
    put("extra", 5);
    ck_assert_str_eq(ask(&sum_of_all, "shared"), "5");
    stop();
}
END_TEST

enum {
    WIDTH = 30000, /* many steps of the engine */
    ROUNDS = 60,
};

/* Adds up the records that are named with the key and a number. Pauses for the key "w". */
static void compute_wide(struct query *query, const char *key, struct value_writer *out) {
    double sum = 0;
    for (int i = 0; i < WIDTH; i++) {
        sum += value_number(query_record(query, arena_format(query_arena(query), "%s%d", key, i)));
    }
    value_put_string(out, NULL, arena_format(query_arena(query), "%.0f", sum));
    if (*key == 'w') {
        wait_for_the_test();
    }
}

QUERY_KIND(wide, "wide", 1, QUERY_OUTPUT, compute_wide);

/* Each round makes its last change a little later after the query's function has returned. */
START_TEST(a_change_that_passes_while_a_long_trace_is_published_is_not_missed) {
    start(NULL, "", 4096);
    for (int round = 0; round < ROUNDS; round++) {
        put("w0", 1);
        begin_reading(&wide, "w");
        put("unread", round % 2);
        sem_post(&may_go_on);
        usleep((unsigned)(3 * round * round));
        put("w0", 2);
        pthread_join(reader, NULL);
        sem_post(&may_go_on);
        ck_assert_str_eq(ask(&wide, "w"), "2");
    }
    stop();
}
END_TEST

static void leave_garbage(int count) {
    static int serial;
    for (char key[24]; count--;) {
        (void)snprintf(key, sizeof key, "%d", serial++);
        ask(&parity, key);
    }
}

START_TEST(long_traces_are_swept_and_may_be_asked_for_meanwhile) {
    start(NULL, "", 4096);
    for (int round = 0; round < 24; round++) {
        const char *key = &"abc"[round % 3];
        char name[32];
        (void)snprintf(name, sizeof name, "%s%d", key, WIDTH - 1 - round);
        ck_assert_int_eq(strtol(ask(&wide, key), NULL, 10), round / 3);
        ck_assert_ptr_nonnull(strstr(put(name, 1), "wide:"));
        leave_garbage(round * 500);
    }
    leave_garbage(2 * WIDTH);
    ck_assert_uint_lt(counter("queries"), WIDTH / 2);
    stop();
}
END_TEST

UNIT_MAIN("snapshot", a_change_that_passes_while_a_long_trace_is_published_is_not_missed,
          long_traces_are_swept_and_may_be_asked_for_meanwhile,
          a_change_does_not_wait_and_the_reader_sees_none_of_it,
          what_a_reader_has_borrowed_outlives_its_removal,
          an_answer_that_a_change_did_not_touch_is_shared,
          readers_finish_under_constant_changes_and_never_see_half_of_one)
