/* One SQLite file of the cache.
 *
 * The cache is only ever a short cut, so nothing here fails for good: a damaged file is deleted,
 * and any other error costs one log line. One thread at a time. */
#pragma once

#include "util/arena.h"

#include <sqlite3.h>
#include <stdbool.h>
#include <sys/types.h>

enum {
    DATABASE_STATEMENT_LIMIT = 8,
};

struct database_layout {
    const char *schema;
    const char *statements[DATABASE_STATEMENT_LIMIT]; /* prepared when the file is opened */
    int wait_milliseconds;                            /* for another process that is writing */
};

struct database {
    sqlite3 *connection; /* NULL while the file is not in use */
    sqlite3_stmt *statements[DATABASE_STATEMENT_LIMIT];
    struct arena arena;
    const char *path;
    const char *index_path;
    off_t index_size; /* the largest that it has had */
    bool complained;
};

/* Makes `folder` and its parents, for the owner alone. Logs why it cannot. */
bool database_make_folder(const char *folder);

/* Opens or creates the file. Returns whether it can be used. Close it either way. */
bool database_open(struct database *database, const char *path,
                   const struct database_layout *layout);
void database_close(struct database *database);

/* Steps a statement and returns whether it gave a row. Resets it if not; after a row the caller
 * steps again or resets it. */
bool database_step(struct database *database, sqlite3_stmt *statement);
/* Runs a statement that gives no rows. Returns whether it worked. */
bool database_run(struct database *database, sqlite3_stmt *statement);

/* A write transaction. If database_begin() worked, database_end() commits what it can. */
bool database_begin(struct database *database);
void database_end(struct database *database);

/* For damage that SQLite cannot see, such as a wrong checksum. */
void database_report_damage(struct database *database);
