#include "note/budget.h"

#include "util/log.h"
#include "util/memory.h"

#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Every allocation has its size just before it. Small ones come from the arena and are used again
 * by size class; large ones are blocks of their own. */
enum {
    GRAIN = sizeof(uint64_t),
    SMALL_LIMIT = (BUDGET_SIZE_CLASSES - 1) * GRAIN,
};

struct budget_block {
    struct budget_block *next;
    struct budget_block **link;
    uint64_t size;
};

struct budget_buffer {
    struct budget_buffer *next;
    struct buffer buffer;
};

static _Thread_local struct budget *running;

#ifndef HAVE_STURDY_GUMBO
/* Takes the place of libc's function behind assert(), in the libraries too. Odd HTML trips
 * assertions in some builds of gumbo, which `configure` tries out; that must cost one note and not
 * the mount. */
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
void __assert_fail(const char *assertion, const char *file, unsigned line, const char *function) {
    if (running) {
        budget_stop(running, "the note has markup that the parser cannot read");
    }
    log_fatal("%s:%u: %s: assertion '%s' failed", file, line, function, assertion);
}
#endif

const char *budget_run(struct budget *budget, void (*work)(void *context), void *context) {
    struct budget *outer = running;
    running = budget;
    if (setjmp(budget->escape) == 0) {
        work(context);
    }
    running = outer;
    return budget->problem;
}

void budget_stop(struct budget *budget, const char *problem) {
    budget->problem = problem;
    longjmp(budget->escape, 1);
}

static void take_memory(struct budget *budget, size_t size) {
    if (size > BUDGET_MEMORY_LIMIT - budget->memory) {
        budget_stop(budget,
                    "the note has too many elements: parsing it passes the limit of 160 MiB");
    }
    budget->memory += size;
}

__attribute__((noinline)) static void *allocate_block(struct budget *budget, size_t size) {
    take_memory(budget, size);
    struct budget_block *block = memory_allocate(sizeof *block + size);
    *block = (struct budget_block){budget->blocks, &budget->blocks, size};
    if (block->next) {
        block->next->link = &block->next;
    }
    budget->blocks = block;
    return block + 1;
}

void *budget_allocate(struct budget *budget, size_t size) {
    size = size ? (size + GRAIN - 1) / GRAIN * GRAIN : GRAIN;
    if (size > SMALL_LIMIT) {
        return allocate_block(budget, size);
    }
    void **unused = budget->unused[size / GRAIN];
    if (unused) {
        budget->unused[size / GRAIN] = *unused;
        return (void *)unused;
    }
    take_memory(budget, GRAIN + size);
    uint64_t *head = arena_allocate(&budget->arena, GRAIN + size);
    *head = size;
    return head + 1;
}

static size_t size_of(const void *memory) {
    return memory ? (size_t)((const uint64_t *)memory)[-1] : 0;
}

void *budget_resize(struct budget *budget, void *memory, size_t size) {
    size_t old_size = size_of(memory);
    if (memory && size <= old_size) {
        return memory;
    }
    void *moved = budget_allocate(budget, size);
    if (memory) {
        memcpy(moved, memory, old_size);
        budget_release(budget, memory);
    }
    return moved;
}

void budget_release(struct budget *budget, void *memory) {
    size_t size = size_of(memory);
    if (size > SMALL_LIMIT) {
        struct budget_block *block = (struct budget_block *)memory - 1;
        *block->link = block->next;
        if (block->next) {
            block->next->link = block->link;
        }
        budget->memory -= size;
        free(block);
    } else if (memory) {
        *(void **)memory = budget->unused[size / GRAIN];
        budget->unused[size / GRAIN] = memory;
    }
}

struct buffer *budget_buffer(struct budget *budget) {
    struct budget_buffer *entry = arena_zeroed(&budget->arena, 1, sizeof *entry);
    entry->next = budget->buffers;
    budget->buffers = entry;
    return &entry->buffer;
}

void budget_free(struct budget *budget) {
    for (struct budget_block *block = budget->blocks, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    for (struct budget_buffer *entry = budget->buffers; entry; entry = entry->next) {
        buffer_free(&entry->buffer);
    }
    arena_free(&budget->arena);
}
