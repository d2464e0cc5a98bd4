/* Heap allocation that cannot fail.
 *
 * Running out of memory ends the process with a message. cmark does the same, and nothing is lost
 * by it: every write has already reached the vault. The caller owns each result and releases it
 * with free(). Safe from any thread. */
#pragma once

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

void *memory_allocate(size_t size) __attribute__((returns_nonnull, malloc));
void *memory_zeroed(size_t count, size_t size) __attribute__((returns_nonnull, malloc));
void *memory_resize(void *memory, size_t size) __attribute__((returns_nonnull));
char *memory_copy_string(const char *string) __attribute__((returns_nonnull, malloc));

/* Returns `items`, moved if need be, with room for `needed` items. Updates `capacity`. */
void *memory_grow(void *items, size_t *capacity, size_t needed, size_t item_size)
    __attribute__((returns_nonnull));

/* For a process that reads a vault once: takes memory in huge pages from now on. */
void memory_be_quick(void);
/* For a process that lasts: gives freed memory back sooner, which rules out huge pages. */
void memory_be_sparing(void);
