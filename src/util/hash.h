/* XXH3, the one hash for content, signatures and tables. Pure. */
#pragma once

#include <stdint.h>
#include <string.h>
#include <sys/types.h>

uint64_t hash_bytes(const void *bytes, size_t length) __attribute__((pure));

static inline uint64_t hash_string(const char *string) {
    return hash_bytes(string, strlen(string));
}

/* The hash of `bytes` following whatever gave `seed`. */
uint64_t hash_more(uint64_t seed, const void *bytes, size_t length) __attribute__((pure));

/* Fills `bytes` from `offset` of something, and returns how many it has filled: 0 at the end, or a
 * negative errno. */
typedef ssize_t hash_reader(void *context, void *bytes, size_t size, uint64_t offset);

/* Sets hash_bytes() of all that `read` gives. Returns its length, or the reader's error. */
int64_t hash_stream(hash_reader *read, void *context, uint64_t *hash);
