/* Memoised queries: what a function that computes part of the site sees of the engine.
 *
 * A query is a kind and a string key. Its function must be deterministic and must read everything
 * through the calls below. The engine records each read with the signature of the answer, and runs
 * the function again only when one of those signatures has changed. An answer that comes out equal
 * stops the change there.
 *
 * A function sees the vault as it was when its request began, however long it runs, and no save
 * waits for it. Only a query that is not lazy may run as part of a save, and one that last made
 * thousands of reads counts as lazy.
 *
 * A `struct query` belongs to the thread that runs the function. All that these calls return is
 * borrowed and lives until that function returns. */
#pragma once

#include "util/arena.h"
#include "util/value.h"

#include <stdint.h>

struct query;

enum query_flags {
    /* A change to its inputs does not run it again at once, but makes its readers stale too. For
     * answers that cost too much to compute while a writer waits. */
    QUERY_LAZY = 1 << 0,
    /* The answer is computed again if the cache has dropped it. Any other large answer goes from
     * the cache to the disk, or stays in memory if there is no stored cache. */
    QUERY_EVICTABLE = 1 << 1,
    /* Costly, as is whatever reads a file's body. The stored cache keeps all that an output rests
     * on; it keeps such a query without one too, and is written again when there are new ones. */
    QUERY_STORED = 1 << 2,
    /* Lazy, kept without readers, and reported by engine_apply() when it goes stale. */
    QUERY_OUTPUT = 1 << 3,
};

struct query_kind {
    const char *name; /* one word: it is shown in the counters */
    /* From 1 to 63. A query may read only kinds of a lower rank. So there are no cycles, and a
     * change can be settled rank by rank. */
    unsigned rank;
    unsigned flags;
    /* Writes one value to `out`; nothing stands for null. */
    void (*compute)(struct query *query, const char *key, struct value_writer *out);
    unsigned char number; /* set by query_register() */
};

/* Defines a kind at file scope and gives it a number, which a stored trace needs. */
#define QUERY_KIND(variable, ...)                                                                  \
    static struct query_kind variable;                                                             \
    __attribute__((constructor)) static void register_##variable(void) {                           \
        query_register(&(variable));                                                               \
    }                                                                                              \
    static struct query_kind variable = {__VA_ARGS__, .number = 0}

void query_register(struct query_kind *kind);

/* The answer to another query. Never NULL. */
const struct value *query_get(struct query *query, const struct query_kind *kind, const char *key);

/* Ends the life of what query_get() gave for this, so that a function can go through more answers
 * than fit in memory. The read stays recorded. */
void query_let_go(struct query *query, const struct query_kind *kind, const char *key);

/* Its signature and size alone, which needs no answer in memory. Recorded like query_get(). */
struct query_summary {
    uint64_t signature; /* of a string, hash_bytes() of its bytes */
    size_t size;        /* of a string, its length */
};
struct query_summary query_summarize(struct query *query, const struct query_kind *kind,
                                     const char *key);

/* The record that was put under `name`, or NULL. */
const struct value *query_record(struct query *query, const char *name);
/* One item, below QUERY_RECORD_PARTS, of a record that is a list. The reader depends on that item
 * alone. This is cheaper than a query that picks it out, unless thousands read the same one. */
const struct value *query_record_part(struct query *query, const char *name, unsigned part);
enum {
    QUERY_RECORD_PARTS = 31,
};

/* For the many answers that are just the name of a record, or NULL: eight bytes stand for it. */
void query_put_name(struct value_writer *out, const char *name);
const char *query_name(struct query *query, const struct value *answer);

/* The names of the records that carry an index key, in byte order. Costs the same for any count. */
struct query_members {
    const char *const *names;
    size_t count;
};
struct query_members query_index(struct query *query, const char *key);

/* Reads between these two calls are not recorded. That is right only if the function also reads a
 * digest that changes whenever what it uses of them does. It saves an edge per note in a file that
 * draws a little from every note. The calls nest. */
void query_pause_recording(struct query *query);
void query_resume_recording(struct query *query);

/* The body that the engine keeps under this signature, or NULL. Not recorded. */
const struct value *query_recall(struct query *query, uint64_t signature);

/* Answers with a string, in the place of writing it to `out`. Takes over the buffer, which is on
 * the heap, so a file of many megabytes is not copied. For an evictable kind. */
void query_give_string(struct query *query, struct buffer *bytes);

/* Gives up, with a negative errno: no answer that rests on this one is kept. The function still
 * returns as usual, and its readers see null. */
void query_fail(struct query *query, int error);
bool query_failed(const struct query *query);

/* Scratch memory, released when the function returns. */
struct arena *query_arena(struct query *query);
/* What was given to engine_open(). */
void *query_context(const struct query *query);

/* A key of two parts. The first may be any string, or itself such a key. */
const char *query_key(struct query *query, const char *first, const char *second);
struct query_key_parts {
    const char *first;
    const char *second;
};
struct query_key_parts query_key_parts(struct query *query, const char *key);
