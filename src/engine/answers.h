/* Large answers and parsed bodies by signature, within a budget of memory: those used longest ago
 * go first, to the disk if they are to last and there is a stored cache.
 *
 * Safe from any thread. */
#pragma once

#include "engine/spill.h"

struct answers;

/* Borrows `spill`, which may be NULL. */
struct answers *answers_create(size_t budget, struct spill *spill);
void answers_destroy(struct answers *answers);

/* A smaller budget is reached as answers are put. */
void answers_set_budget(struct answers *answers, size_t budget);

/* Whether an ANSWERS_LASTING answer can go to the disk when it leaves memory. */
bool answers_can_last(const struct answers *answers);

enum answers_life {
    ANSWERS_EVICTABLE,
    ANSWERS_LASTING,
};

/* Becomes another owner of the blob. */
void answers_put(struct answers *answers, struct blob *blob, enum answers_life life);
/* The blob with this signature, which the caller releases, or NULL. */
struct blob *answers_get(struct answers *answers, uint64_t signature);
/* The same, but it does not count as a use: no counter or order of eviction changes. */
struct blob *answers_peek(struct answers *answers, uint64_t signature);
/* Of an evictable answer that will not be asked for again. */
void answers_drop(struct answers *answers, uint64_t signature);

struct answers_counters {
    size_t bytes;
    size_t hits; /* in memory or on disk */
    size_t misses;
};
struct answers_counters answers_count(struct answers *answers);
