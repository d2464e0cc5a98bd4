/* Brings the files of an export up to date.
 *
 * Any number of threads may do so at once, each for files of its own. */
#pragma once

#include "cli/receipts.h"
#include "site/site.h"

#include <stdatomic.h>

/* A file that replaces another is written under such a name first. */
#define EXPORT_TEMPORARY_PREFIX ".vaultfs-"

/* One export. It borrows all that it points to. */
struct export_job {
    struct site *site;
    const char *out;   /* as the user wrote it */
    const char *vault; /* resolved */
    int root;
    bool may_delete;
    bool was_empty; /* nothing to compare with, and nobody to see half a file */
    struct string_list files;
    struct string_list found; /* what was in OUT before */
    struct receipts receipts;
    atomic_size_t written;
};

/* Exports files.items from `start` up to `end` into `folder`, their open parent. Returns 0 or a
 * negative errno, which it logs. */
int export_file_range(struct export_job *job, int folder, size_t start, size_t end);

/* Makes way for a folder where a file stands, or the reverse, if deleting is allowed. Returns 0 or
 * a negative errno, which it logs. */
int export_file_clear_obstacle(const struct export_job *job, int folder, const char *path,
                               mode_t mode);
