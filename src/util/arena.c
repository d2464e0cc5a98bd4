#include "util/arena.h"

#include "util/buffer.h"
#include "util/memory.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* Most arenas serve one small query. Their first block is of a size that malloc keeps per thread.
 */
enum {
    FIRST_BLOCK_SIZE = 1000,
    BLOCK_SIZE = 16000,
};

struct arena_block {
    struct arena_block *next;
    char bytes[];
};

static char *add_block(struct arena *arena, size_t size) {
    struct arena_block *block = memory_allocate(sizeof *block + size);
    block->next = arena->blocks;
    arena->blocks = block;
    return block->bytes;
}

void *arena_add_block(struct arena *arena, size_t size) {
    if (size > BLOCK_SIZE / 4) {
        return add_block(arena, size);
    }
    size_t room = arena->next || size > FIRST_BLOCK_SIZE ? BLOCK_SIZE : FIRST_BLOCK_SIZE;
    char *memory = add_block(arena, room);
    arena->next = memory + size;
    arena->left = room - size;
    return memory;
}

void *arena_zeroed(struct arena *arena, size_t count, size_t size) {
    return memset(arena_allocate(arena, count * size), 0, count * size);
}

char *arena_copy(struct arena *arena, const void *bytes, size_t length) {
    char *copy = arena_allocate(arena, length + 1);
    if (length) {
        memcpy(copy, bytes, length);
    }
    copy[length] = '\0';
    return copy;
}

char *arena_string(struct arena *arena, const char *string) {
    return arena_copy(arena, string, strlen(string));
}

char *arena_concat(struct arena *arena, const char *first, const char *second) {
    size_t first_length = strlen(first);
    size_t second_size = strlen(second) + 1;
    char *joined = arena_allocate(arena, first_length + second_size);
    memcpy(mempcpy(joined, first, first_length), second, second_size);
    return joined;
}

char *arena_format(struct arena *arena, const char *format, ...) {
    struct buffer text = {.arena = arena};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&text, format, arguments);
    va_end(arguments);
    return text.data;
}

void *arena_grow(struct arena *arena, void *items, size_t *capacity, size_t needed,
                 size_t item_size) {
    if (!arena) {
        return memory_grow(items, capacity, needed, item_size);
    }
    if (items && needed <= *capacity) {
        return items;
    }
    size_t old_size = *capacity * item_size;
    *capacity = needed > *capacity * 2 + 4 ? needed : *capacity * 2 + 4;
    size_t added = arena_round(*capacity * item_size) - arena_round(old_size);
    if (items && (char *)items + arena_round(old_size) == arena->next && added <= arena->left) {
        arena->next += added;
        arena->left -= added;
        return items;
    }
    /* A large array that has the newest block to itself grows in place and leaves no copies. */
    if (items && old_size > BLOCK_SIZE && items == arena->blocks->bytes) {
        arena->blocks = memory_resize(arena->blocks, sizeof *arena->blocks + *capacity * item_size);
        return arena->blocks->bytes;
    }
    void *grown = arena_allocate(arena, *capacity * item_size);
    return items ? memcpy(grown, items, old_size) : grown;
}

void arena_free(struct arena *arena) {
    while (arena->blocks) {
        struct arena_block *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
    *arena = (struct arena){0};
}
