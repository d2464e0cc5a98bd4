/* Sixteen bytes of text at once, for the loops that pass over every note and page.
 *
 * The compiler's vectors take C's operators lane by lane, on any processor. A comparison gives
 * marks: -1 in each lane where it holds. Bytes are signed, so those that are not ASCII are below 0.
 * Pure. */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#else
#include <endian.h>
#include <limits.h>
#endif

enum {
    LANES = 16,
};

typedef signed char lanes __attribute__((vector_size(LANES)));
typedef uint64_t lanes_halves __attribute__((vector_size(LANES)));
typedef uint32_t lanes_quarters __attribute__((vector_size(LANES)));

static inline lanes lanes_load(const char *text) {
    lanes bytes;
    memcpy(&bytes, text, sizeof bytes);
    return bytes;
}

/* The first lane that is marked, or LANES. */
static inline size_t lanes_first(lanes marks) {
#ifdef __SSE2__
    return (size_t)__builtin_ctz((unsigned)_mm_movemask_epi8((__m128i)marks) | 1U << LANES);
#else
    lanes_halves halves = (lanes_halves)marks;
    size_t start = halves[0] ? 0 : LANES / 2;
    uint64_t half = le64toh(halves[!halves[0]]);
    return half ? start + (size_t)__builtin_ctzll(half) / CHAR_BIT : LANES;
#endif
}

/* How many bytes come before the first that `mark` marks; `length` if there is none. */
__attribute__((always_inline)) static inline size_t lanes_span(const char *text, size_t length,
                                                               lanes (*mark)(lanes bytes)) {
    if (length < sizeof(uint32_t)) {
        size_t at = 0;
        while (at < length && !mark((lanes){(signed char)text[at]})[0]) {
            at++;
        }
        return at;
    }
    /* From here on the last piece overlaps with the one before, which costs less than a loop. */
    if (length < sizeof(uint64_t)) {
        uint32_t start;
        uint32_t end;
        memcpy(&start, text, sizeof start);
        memcpy(&end, text + length - sizeof end, sizeof end);
        size_t first = lanes_first(mark((lanes)(lanes_quarters){start, end, end, end}));
        return first < sizeof start ? first
               : first < LANES      ? first + length - 2 * sizeof end
                                    : length;
    }
    if (length < LANES) {
        uint64_t start;
        uint64_t end;
        memcpy(&start, text, sizeof start);
        memcpy(&end, text + length - sizeof end, sizeof end);
        size_t first = lanes_first(mark((lanes)(lanes_halves){start, end}));
        return first < sizeof start ? first : first + length - LANES;
    }
    size_t last = length - LANES;
    for (size_t at = 0; at < last; at += LANES) {
        size_t first = lanes_first(mark(lanes_load(text + at)));
        if (first < LANES) {
            return at + first;
        }
    }
    return last + lanes_first(mark(lanes_load(text + last)));
}
