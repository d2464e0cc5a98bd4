/* What one parse may cost, and the way out when it costs more.
 *
 * cmark and gumbo cannot be told to stop, so they allocate from a budget, and a limit leaves them
 * by longjmp(). Nothing leaks, as all that a parse holds belongs to the budget. One thread at a
 * time. */
#pragma once

#include "util/buffer.h"

#include <setjmp.h>

enum {
    BUDGET_NESTING_LIMIT = 200,
    BUDGET_MEMORY_LIMIT = 160 * 1024 * 1024,
    BUDGET_OUTPUT_LIMIT = 96 * 1024 * 1024,
    BUDGET_STEP_LIMIT = 100 * 1000 * 1000,
    BUDGET_SIZE_CLASSES = 64,
};

/* A zeroed struct is a fresh budget. */
struct budget {
    struct arena arena; /* for the parse's own small things */
    jmp_buf escape;
    const char *problem;
    size_t steps;
    size_t memory;
    void *unused[BUDGET_SIZE_CLASSES];
    struct budget_block *blocks;
    struct budget_buffer *buffers;
};

/* Calls `work`. Returns NULL, or what budget_stop() was given. With a gumbo that is known to
 * fail its assertions, a failed assertion stops the work too. */
const char *budget_run(struct budget *budget, void (*work)(void *context), void *context);
/* `problem` is a sentence's worth of text that outlives the budget. */
void budget_stop(struct budget *budget, const char *problem) __attribute__((noreturn));

/* Accounts for steps that a library is about to take in one of its quadratic cases. */
static inline void budget_spend(struct budget *budget, size_t steps, const char *problem) {
    if (steps > BUDGET_STEP_LIMIT - budget->steps) {
        budget_stop(budget, problem);
    }
    budget->steps += steps;
}

static inline void budget_check_nesting(struct budget *budget, size_t depth) {
    if (depth > BUDGET_NESTING_LIMIT) {
        budget_stop(budget, "the note is nested past the limit of 200 levels");
    }
}

static inline void budget_check_output(struct budget *budget, size_t size) {
    if (size > BUDGET_OUTPUT_LIMIT) {
        budget_stop(budget, "the note expands past the limit of 96 MiB of HTML");
    }
}

/* As malloc(), realloc() and free(). */
void *budget_allocate(struct budget *budget, size_t size) __attribute__((returns_nonnull));
void *budget_resize(struct budget *budget, void *memory, size_t size)
    __attribute__((returns_nonnull));
void budget_release(struct budget *budget, void *memory);

/* An empty buffer that leaves no copies behind as it grows, unlike one in the arena. */
struct buffer *budget_buffer(struct budget *budget) __attribute__((returns_nonnull));

void budget_free(struct budget *budget);
