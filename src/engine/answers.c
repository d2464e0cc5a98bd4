#include "engine/answers.h"

#include "util/memory.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/queue.h>

enum {
    /* What a table's slot and the allocator's rounding add to each answer, on average. */
    OVERHEAD = 48,
};

struct entry {
    TAILQ_ENTRY(entry) by_use;
    struct blob *blob;
    bool needs_writing;
    bool is_leaving; /* out of the budget and the list, but still found until it is on disk */
};

TAILQ_HEAD(entry_list, entry);

struct answers {
    pthread_mutex_t mutex;
    struct table entries;
    struct entry_list oldest_first;
    size_t budget;
    struct spill *spill;
    struct answers_counters counters;
};

static size_t cost_of(const struct blob *blob) {
    return OVERHEAD + sizeof(struct entry) + value_size(blob_value(blob));
}

static void unlist(struct answers *answers, struct entry *entry) {
    TAILQ_REMOVE(&answers->oldest_first, entry, by_use);
    answers->counters.bytes -= cost_of(entry->blob);
    entry->is_leaving = true;
}

static void destroy_entry(struct answers *answers, struct entry *entry) {
    table_remove(&answers->entries, entry->blob->signature, entry);
    blob_release(entry->blob);
    free(entry);
}

/* Lets go of the mutex while it writes. */
static void evict(struct answers *answers, struct entry *entry) {
    unlist(answers, entry);
    if (entry->needs_writing) {
        pthread_mutex_unlock(&answers->mutex);
        spill_put(answers->spill, entry->blob);
        pthread_mutex_lock(&answers->mutex);
    }
    destroy_entry(answers, entry);
}

static struct entry *use(struct answers *answers, uint64_t signature) {
    struct entry *entry = table_get(&answers->entries, signature);
    if (entry && !entry->is_leaving) {
        TAILQ_REMOVE(&answers->oldest_first, entry, by_use);
        TAILQ_INSERT_TAIL(&answers->oldest_first, entry, by_use);
    }
    return entry;
}

struct answers *answers_create(size_t budget, struct spill *spill) {
    struct answers *answers = memory_allocate(sizeof *answers);
    *answers = (struct answers){.budget = budget, .spill = spill};
    pthread_mutex_init(&answers->mutex, NULL);
    TAILQ_INIT(&answers->oldest_first);
    return answers;
}

void answers_destroy(struct answers *answers) {
    size_t cursor = 0;
    for (struct entry *entry; (entry = table_next(&answers->entries, &cursor));) {
        blob_release(entry->blob);
        free(entry);
    }
    table_free(&answers->entries);
    pthread_mutex_destroy(&answers->mutex);
    free(answers);
}

void answers_set_budget(struct answers *answers, size_t budget) {
    pthread_mutex_lock(&answers->mutex);
    answers->budget = budget;
    pthread_mutex_unlock(&answers->mutex);
}

bool answers_can_last(const struct answers *answers) {
    return answers->spill && spill_has_room(answers->spill);
}

void answers_put(struct answers *answers, struct blob *blob, enum answers_life life) {
    bool needs_writing = life == ANSWERS_LASTING && answers->spill;
    pthread_mutex_lock(&answers->mutex);
    struct entry *entry = use(answers, blob->signature);
    if (!entry) {
        entry = memory_allocate(sizeof *entry);
        *entry = (struct entry){.blob = blob_retain(blob), .needs_writing = needs_writing};
        TAILQ_INSERT_TAIL(&answers->oldest_first, entry, by_use);
        table_add(&answers->entries, blob->signature, entry);
        answers->counters.bytes += cost_of(blob);
        if (cost_of(blob) > answers->budget) {
            evict(answers, entry);
        }
    } else if (!entry->is_leaving) {
        entry->needs_writing |= needs_writing;
    }
    /* A save that keeps a small body must not be the one to make room for a reader's huge answer.
     */
    for (size_t freed = 0;
         freed < 2 * cost_of(blob) && answers->counters.bytes > answers->budget;) {
        freed += cost_of(TAILQ_FIRST(&answers->oldest_first)->blob);
        evict(answers, TAILQ_FIRST(&answers->oldest_first));
    }
    pthread_mutex_unlock(&answers->mutex);
}

struct blob *answers_get(struct answers *answers, uint64_t signature) {
    pthread_mutex_lock(&answers->mutex);
    struct entry *entry = use(answers, signature);
    struct blob *blob = entry ? blob_retain(entry->blob) : NULL;
    answers->counters.hits += blob != NULL;
    pthread_mutex_unlock(&answers->mutex);
    if (blob) {
        return blob;
    }
    blob = answers->spill ? spill_get(answers->spill, signature) : NULL;
    if (blob) {
        answers_put(answers, blob, ANSWERS_LASTING);
    }
    pthread_mutex_lock(&answers->mutex);
    ++*(blob ? &answers->counters.hits : &answers->counters.misses);
    pthread_mutex_unlock(&answers->mutex);
    return blob;
}

struct blob *answers_peek(struct answers *answers, uint64_t signature) {
    pthread_mutex_lock(&answers->mutex);
    struct entry *entry = table_get(&answers->entries, signature);
    struct blob *blob = entry ? blob_retain(entry->blob) : NULL;
    pthread_mutex_unlock(&answers->mutex);
    return blob || !answers->spill ? blob : spill_get(answers->spill, signature);
}

void answers_drop(struct answers *answers, uint64_t signature) {
    pthread_mutex_lock(&answers->mutex);
    struct entry *entry = table_get(&answers->entries, signature);
    if (entry && !entry->is_leaving) {
        evict(answers, entry);
    }
    pthread_mutex_unlock(&answers->mutex);
}

struct answers_counters answers_count(struct answers *answers) {
    pthread_mutex_lock(&answers->mutex);
    struct answers_counters counters = answers->counters;
    pthread_mutex_unlock(&answers->mutex);
    return counters;
}
