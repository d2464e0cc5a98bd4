/* Hands a large file of the cache to the disk in short steps.
 *
 * Left alone, the kernel writes hundreds of megabytes in one burst. A save that truncates its note
 * waits for the disk, and so for all of that burst. These calls wait for the disk themselves, so
 * they are for a thread that nobody waits for. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Writes out the step that starts at `*done`, and moves that on. False if the file's first `size`
 * bytes hold no whole step more. */
bool pacing_write_out(int descriptor, uint64_t *done, uint64_t size);

/* Cuts a few steps off the end of a file, since freeing blocks can keep a disk as busy as writing
 * them. False if it is empty. */
bool pacing_shrink(int descriptor, uint64_t *size);
