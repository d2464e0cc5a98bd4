#include "engine/trace.h"

#include "util/memory.h"

#include <stdlib.h>

void trace_append_read(struct buffer *reads, struct trace_read read) {
    uint32_t word = read.id << TRACE_FLAG_BITS;
    word |= (read.parts != NODE_WHOLE ? TRACE_HAS_PARTS : 0) |
            (read.is_cause ? TRACE_IS_CAUSE : 0) | (word >> 24 ? TRACE_HAS_LONG_ID : 0);
    char *at = buffer_reserve(reads, sizeof read.check + sizeof word + sizeof read.parts);
    at = mempcpy(at, &read.check, sizeof read.check);
    for (unsigned shift = 0; shift < (word & TRACE_HAS_LONG_ID ? 32 : 24); shift += 8) {
        *at++ = (char)(word >> shift);
    }
    if (word & TRACE_HAS_PARTS) {
        at = mempcpy(at, &read.parts, sizeof read.parts);
    }
    buffer_resize(reads, (size_t)(at - reads->data));
}

uint32_t trace_cause(const struct trace *trace) {
    struct trace_read read;
    for (size_t cursor = 0; trace_next(trace, &cursor, &read);) {
        if (read.is_cause) {
            return read.id;
        }
    }
    return 0;
}

struct trace *trace_create(const struct trace_head *head, const void *reads,
                           const struct value *answer) {
    size_t rest_size = answer ? value_size(answer) : 1 + sizeof head->answer_size;
    struct trace *trace = memory_allocate(sizeof *trace + head->reads_size + rest_size);
    *trace = (struct trace){head->signature, 1, head->reads_size};
    unsigned char *rest = mempcpy(trace->bytes, reads, head->reads_size);
    if (answer) {
        memcpy(rest, answer, rest_size);
    } else {
        *rest = TRACE_NO_ANSWER;
        memcpy(rest + 1, &head->answer_size, sizeof head->answer_size);
    }
    return trace;
}

struct trace *trace_retain(struct trace *trace) {
    if (trace) {
        atomic_fetch_add_explicit(&trace->owners, 1, memory_order_relaxed);
    }
    return trace;
}

void trace_release(struct trace *trace) {
    if (trace && atomic_fetch_sub(&trace->owners, 1) == 1) {
        free(trace);
    }
}
