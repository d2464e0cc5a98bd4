#include "util/hash.h"

/* Compiled in, as its authors advise: most keys are short, and it is one library less to load. */
#define XXH_INLINE_ALL
#include <xxhash.h>

enum {
    CHUNK_SIZE = 64 * 1024,
};

uint64_t hash_bytes(const void *bytes, size_t length) {
    return XXH3_64bits(bytes, length);
}

uint64_t hash_more(uint64_t seed, const void *bytes, size_t length) {
    return XXH3_64bits_withSeed(bytes, length, seed);
}

int64_t hash_stream(hash_reader *read, void *context, uint64_t *hash) {
    XXH3_state_t state;
    XXH3_INITSTATE(&state);
    XXH3_64bits_reset(&state);
    char chunk[CHUNK_SIZE];
    int64_t length = 0;
    ssize_t count;
    while ((count = read(context, chunk, sizeof chunk, (uint64_t)length)) > 0) {
        XXH3_64bits_update(&state, chunk, (size_t)count);
        length += count;
    }
    *hash = XXH3_64bits_digest(&state);
    return count < 0 ? count : length;
}
