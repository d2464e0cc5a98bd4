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
    uint32_t answer_size; /* as in struct query_summary */
    uint32_t cause;       /* the id of the read whose change made the query run, or 0 */
    /* The reads, then the answer or the one byte TRACE_NO_ANSWER. A read is an id, a check and,
     * if the id has TRACE_HAS_PARTS set, a mask of parts. */
    unsigned char bytes[];
};

_Static_assert(sizeof(struct trace) == 24, "a note has some twenty traces");

#define TRACE_HAS_PARTS ((uint32_t)1 << 31)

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
    memcpy(&read->id, at, sizeof read->id);
    memcpy(&read->check, at + sizeof read->id, sizeof read->check);
    *cursor += sizeof read->id + sizeof read->check;
    read->parts = NODE_WHOLE;
    if (read->id & TRACE_HAS_PARTS) {
        read->id &= ~TRACE_HAS_PARTS;
        memcpy(&read->parts, trace->bytes + *cursor, sizeof read->parts);
        *cursor += sizeof read->parts;
    }
    return true;
}

void trace_append_read(struct buffer *reads, struct trace_read read);

/* A trace with the fields of `head`, `head->reads_size` bytes of reads, and a copy of the answer
 * unless that is NULL. The caller owns it. */
struct trace *trace_create(const struct trace *head, const void *reads, const struct value *answer);
/* Both take NULL too. */
struct trace *trace_retain(struct trace *trace);
void trace_release(struct trace *trace);

/* NULL if the answer is kept apart, under its signature: see answers.h. */
static inline const struct value *trace_answer(const struct trace *trace) {
    const unsigned char *answer = trace->bytes + trace->reads_size;
    return *answer == TRACE_NO_ANSWER ? NULL : (const struct value *)answer;
}
