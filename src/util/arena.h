/* Memory that is released all at once.
 *
 * A zeroed struct is an empty arena. It owns all that it hands out, until arena_free(). One thread
 * at a time. */
#pragma once

#include <stddef.h>

struct arena {
    struct arena_block *blocks;
    char *next;
    size_t left;
};

enum {
    ARENA_ALIGNMENT = 8,
};

static inline size_t arena_round(size_t size) {
    return size ? (size + ARENA_ALIGNMENT - 1) & ~(size_t)(ARENA_ALIGNMENT - 1) : ARENA_ALIGNMENT;
}

/* The slow half of arena_allocate(). */
void *arena_add_block(struct arena *arena, size_t size) __attribute__((returns_nonnull));

/* Uninitialised memory, aligned for pointers, 64-bit integers and doubles. */
__attribute__((returns_nonnull)) static inline void *arena_allocate(struct arena *arena,
                                                                    size_t size) {
    size = arena_round(size);
    if (size > arena->left) {
        return arena_add_block(arena, size);
    }
    arena->next += size;
    arena->left -= size;
    return arena->next - size;
}

void *arena_zeroed(struct arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));

/* A copy of `length` bytes with a NUL after them. */
char *arena_copy(struct arena *arena, const void *bytes, size_t length)
    __attribute__((returns_nonnull));
char *arena_string(struct arena *arena, const char *string) __attribute__((returns_nonnull));
char *arena_concat(struct arena *arena, const char *first, const char *second)
    __attribute__((returns_nonnull));
char *arena_format(struct arena *arena, const char *format, ...)
    __attribute__((format(printf, 2, 3), returns_nonnull));

/* memory_grow() in an arena, or on the heap if `arena` is NULL. */
void *arena_grow(struct arena *arena, void *items, size_t *capacity, size_t needed,
                 size_t item_size) __attribute__((returns_nonnull));

/* Leaves the arena empty and usable. */
void arena_free(struct arena *arena);
