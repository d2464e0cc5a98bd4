/* Answers on disk, by signature: those in the stored cache, and those that this process has had to
 * drop from memory since, which lie in nameless files beside it.
 *
 * Each is checked when it is read, and any may be lost. Safe from any thread. */
#pragma once

#include "engine/blob.h"
#include "util/table.h"

struct spill_place {
    uint64_t offset;
    uint64_t size;
};

/* An open file and where each answer lies in it. One thread at a time. */
struct spill_file {
    int descriptor; /* or -1 */
    struct table places;
    struct arena arena;
    uint64_t size;
    uint64_t written_out; /* as in pacing.h */
};

void spill_add_place(struct spill_file *file, uint64_t signature, struct spill_place place);
void spill_close_file(struct spill_file *file);

struct spill;

/* `prefix` starts the path of each file that it makes. While `*is_urgent`, somebody waits, so
 * nothing is paced. */
struct spill *spill_open(const char *prefix, const atomic_bool *is_urgent);
void spill_close(struct spill *spill);

/* False once writing has failed. */
bool spill_has_room(struct spill *spill);
/* How many bytes it has written since the last spill_turn_over(). */
uint64_t spill_written(struct spill *spill);

/* Writes the blob unless it is there. */
void spill_put(struct spill *spill, const struct blob *blob);
/* The answer, which the caller releases, or NULL. */
struct blob *spill_get(struct spill *spill, uint64_t signature);

/* The rest are for one thread at a time. */

/* Hands the disk one step of what has been put, and waits for it. False if there is too little. */
bool spill_write_out(struct spill *spill);

/* These two enclose the writing of a new stored cache. The second takes over `stored` and lets go
 * of all that was there before the first. */
void spill_turn_over(struct spill *spill);
void spill_adopt(struct spill *spill, struct spill_file *stored);
