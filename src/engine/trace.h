/* One run of a query: what it read, in order, and what came out.
 *
 * A trace holds wherever its reads give the same answers, so it needs no revision and may be kept
 * for any time. It never changes, and is freed by its last owner. Safe from any thread. */
#pragma once

#include "engine/node.h"

#include <string.h>

struct trace {
    uint64_t signature; /* of all its reads' signatures, by trace_combine() */
    atomic_uint owners;
    uint32_t reads_size;
    /* The reads, then the answer, or TRACE_NO_ANSWER and four bytes for its size. A read is a check
     * in two bytes, an id and flags in three or four, and perhaps a mask of parts. */
    unsigned char bytes[];
};

_Static_assert(sizeof(struct trace) == 16, "a note has some twenty traces");

enum trace_flags {
    TRACE_HAS_PARTS = 1 << 0,
    TRACE_IS_CAUSE = 1 << 1,
    TRACE_HAS_LONG_ID = 1 << 2,
    TRACE_FLAG_BITS = 3,
};

enum {
    TRACE_NO_ANSWER = 0xff, /* no value starts so */
    /* The signature of a run whose reads were not kept. It never holds, since no reads give 0. */
    TRACE_UNRECORDED = 1,
};

struct trace_read {
    uint32_t id;
    uint32_t parts;
    /* The low bits of the read's signature. They nearly always tell which read was the first to
     * change, and the trace's signature tells for certain whether any did. */
    uint16_t check;
    bool is_cause; /* its change made the query run */
};

static inline uint64_t trace_combine(uint64_t so_far, uint64_t signature) {
    uint64_t mixed = (so_far ^ signature) * 0x9e3779b97f4a7c15U;
    return (mixed ^ mixed >> 29) + 1;
}

/* Reads the one at `*cursor`, which starts at 0. False past the last. */
static inline bool trace_next(const struct trace *trace, size_t *cursor, struct trace_read *read) {
    if (!trace || *cursor >= trace->reads_size) {
        return false;
    }
    const unsigned char *at = trace->bytes + *cursor;
    memcpy(&read->check, at, sizeof read->check);
    uint32_t word = at[2] | (uint32_t)at[3] << 8 | (uint32_t)at[4] << 16;
    at += 5;
    if (word & TRACE_HAS_LONG_ID) {
        word |= (uint32_t)*at++ << 24;
    }
    read->id = word >> TRACE_FLAG_BITS;
    read->is_cause = word & TRACE_IS_CAUSE;
    read->parts = NODE_WHOLE;
    if (word & TRACE_HAS_PARTS) {
        memcpy(&read->parts, at, sizeof read->parts);
        at += sizeof read->parts;
    }
    *cursor = (size_t)(at - trace->bytes);
    return true;
}

void trace_append_read(struct buffer *reads, struct trace_read read);

/* The id of the read whose change made the query run, or 0. */
uint32_t trace_cause(const struct trace *trace);

struct trace_head {
    uint64_t signature;
    uint32_t reads_size;
    uint32_t answer_size; /* as in struct query_summary */
};

/* A trace with `head->reads_size` bytes of reads, and a copy of the answer unless that is NULL. The
 * caller owns it. */
struct trace *trace_create(const struct trace_head *head, const void *reads,
                           const struct value *answer);
/* Both take NULL too. */
struct trace *trace_retain(struct trace *trace);
void trace_release(struct trace *trace);

/* NULL if the answer is kept apart, under its signature: see answers.h. */
static inline const struct value *trace_answer(const struct trace *trace) {
    const unsigned char *answer = trace->bytes + trace->reads_size;
    return *answer == TRACE_NO_ANSWER ? NULL : (const struct value *)answer;
}

/* As in struct query_summary. */
static inline uint32_t trace_size_of(const struct value *answer) {
    return (uint32_t)(value_string(answer) ? value_length(answer) : value_size(answer));
}

static inline uint32_t trace_answer_size(const struct trace *trace) {
    return trace_answer(trace)
               ? trace_size_of(trace_answer(trace))
               : (uint32_t)value_word_at((const char *)trace->bytes + trace->reads_size + 1);
}
