#include "util/memory.h"

#include "util/log.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/types.h>

enum {
    HUGE_BLOCK_SIZE = 16 * 1024 * 1024,
    SPARING_DECAY_MILLISECONDS = 50,
};

#ifdef HAVE_JEMALLOC
#include <jemalloc/jemalloc.h>

/* jemalloc reads this at its start. The engine's graph is many small objects that are visited in no
 * order, for which huge pages save up to a third of the time. Few arenas keep the cost in memory
 * low. */
const char *malloc_conf = "thp:always,narenas:2,muzzy_decay_ms:0";
#endif

/* Freed pages are given back only after a while, and would come on top of a huge block. */
static void make_way_for(size_t size) {
#ifdef HAVE_JEMALLOC
    if (size > HUGE_BLOCK_SIZE) {
        (void)mallctl("arena.4096.purge", NULL, NULL, NULL, 0); /* 4096 stands for all */
    }
#else
    (void)size;
#endif
}

static bool was_without_huge_pages;

/* The allocator's first three would take a tenth of the time of a short command. */
__attribute__((constructor(101))) static void start_without_huge_pages(void) {
    was_without_huge_pages = prctl(PR_GET_THP_DISABLE, 0, 0, 0, 0) != 0;
    (void)prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
}

void memory_be_quick(void) {
    (void)prctl(PR_SET_THP_DISABLE, was_without_huge_pages ? 1 : 0, 0, 0, 0);
}

void memory_be_sparing(void) {
#ifdef HAVE_JEMALLOC
    /* The first name is for the arena that no thread has used yet. */
    const char *const names[] = {"arenas.dirty_decay_ms", "arena.0.dirty_decay_ms",
                                 "arena.1.dirty_decay_ms"};
    ssize_t milliseconds = SPARING_DECAY_MILLISECONDS;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        (void)mallctl(names[i], NULL, NULL, &milliseconds, sizeof milliseconds);
    }
#endif
}

static void *require(void *memory) {
    if (!memory) {
        log_fatal("out of memory");
    }
    return memory;
}

void *memory_allocate(size_t size) {
    make_way_for(size);
    return require(malloc(size ? size : 1));
}

void *memory_zeroed(size_t count, size_t size) {
    return require(calloc(count ? count : 1, size ? size : 1));
}

void *memory_resize(void *memory, size_t size) {
    return require(realloc(memory, size ? size : 1));
}

char *memory_copy_string(const char *string) {
    return require(strdup(string));
}

void *memory_grow(void *items, size_t *capacity, size_t needed, size_t item_size) {
    if (items && needed <= *capacity) {
        return items;
    }
    *capacity = needed > *capacity * 2 ? needed : *capacity * 2;
    make_way_for(*capacity * item_size);
    return require(reallocarray(items, *capacity ? *capacity : 1, item_size));
}
