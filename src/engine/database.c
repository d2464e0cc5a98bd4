#include "engine/database.h"

#include "util/log.h"
#include "util/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* With a write-ahead log a commit survives the death of the process without any sync. A power cut
 * may damage the file, which checksums and SQLite's own checks then catch.
 *
 * SQLite writes its log over and over from the start, in pieces that straddle the kernel's pages.
 * A page that has left the kernel's cache since the last round is first read from the disk, behind
 * whatever else is queued there. So the log is kept short, and its pages stay in use. */
static const char settings[] = "PRAGMA synchronous = OFF; PRAGMA page_size = 8192;"
                               "PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 8000000;"
                               "PRAGMA wal_autocheckpoint = 32;";

enum {
    RETRY_MICROSECONDS = 2000,
};

bool database_make_folder(const char *folder) {
    char *path = memory_copy_string(folder);
    for (char *slash = path; *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        (void)mkdir(path, 0700);
        *slash = '/';
    }
    free(path);
    struct stat status;
    const char *problem = NULL;
    if ((mkdir(folder, 0700) != 0 && errno != EEXIST) || lstat(folder, &status) != 0) {
        problem = strerror(errno);
    } else if (!S_ISDIR(status.st_mode) || status.st_uid != geteuid()) {
        problem = "it is not a folder of this user's";
    } else if (status.st_mode & 077) {
        (void)chmod(folder, status.st_mode & 0700);
    }
    if (problem) {
        log_warning("%s: cannot keep the cache here: %s; going on without it", folder, problem);
    }
    return !problem;
}

static void delete_files(const char *path) {
    struct arena arena = {0};
    (void)unlink(path);
    (void)unlink(arena_concat(&arena, path, "-wal"));
    (void)unlink(arena_concat(&arena, path, "-shm"));
    arena_free(&arena);
}

/* A plain error from our own statements means that the file holds some other schema. */
static bool means_damage(int code) {
    return code == SQLITE_CORRUPT || code == SQLITE_NOTADB || code == SQLITE_ERROR;
}

static bool check(struct database *database, int code) {
    if (code == SQLITE_OK || code == SQLITE_DONE || code == SQLITE_ROW) {
        return true;
    }
    if (!database->complained) {
        log_warning("%s: %s; %s", database->path, sqlite3_errstr(code),
                    means_damage(code) ? "this cache is damaged and will be made anew"
                                       : "going on without what this cache cannot keep");
        if (means_damage(code)) {
            delete_files(database->path);
        }
    }
    database->complained = true;
    return false;
}

/* SQLite maps the index of its log into memory, and SIGBUS would end the process if somebody had
 * cut that file short. From zeros, SQLite makes the index again. */
static void restore_index_size(struct database *database) {
    struct stat status;
    if (!database->connection || stat(database->index_path, &status) != 0) {
        return;
    }
    if (status.st_size >= database->index_size ||
        truncate(database->index_path, database->index_size) != 0) {
        database->index_size = status.st_size;
    }
}

static void disconnect(struct database *database) {
    for (size_t i = 0; i < DATABASE_STATEMENT_LIMIT; i++) {
        sqlite3_finalize(database->statements[i]);
        database->statements[i] = NULL;
    }
    sqlite3_close(database->connection);
    database->connection = NULL;
}

/* SQLite does not wait by itself when two processes turn on the log of a new file at once. */
static int apply_settings(sqlite3 *connection, int wait_milliseconds) {
    int code;
    for (int left = wait_milliseconds * 1000;
         (code = sqlite3_exec(connection, settings, NULL, NULL, NULL)) == SQLITE_BUSY && left > 0;
         left -= RETRY_MICROSECONDS) {
        usleep(RETRY_MICROSECONDS);
    }
    return code;
}

static int connect_to(struct database *database, const struct database_layout *layout) {
    /* SQLite would create the file for all to read. Its log files copy this mode. */
    (void)mknod(database->path, S_IFREG | 0600, 0);
    int code =
        sqlite3_open_v2(database->path, &database->connection,
                        SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX, NULL);
    if (code == SQLITE_OK) {
        code = apply_settings(database->connection, layout->wait_milliseconds);
    }
    if (code == SQLITE_OK) {
        sqlite3_busy_timeout(database->connection, layout->wait_milliseconds);
        code = sqlite3_exec(database->connection, layout->schema, NULL, NULL, NULL);
    }
    for (size_t i = 0; code == SQLITE_OK && i < DATABASE_STATEMENT_LIMIT && layout->statements[i];
         i++) {
        code = sqlite3_prepare_v3(database->connection, layout->statements[i], -1,
                                  SQLITE_PREPARE_PERSISTENT, &database->statements[i], NULL);
    }
    if (code != SQLITE_OK) {
        disconnect(database);
    }
    return code;
}

bool database_open(struct database *database, const char *path,
                   const struct database_layout *layout) {
    *database = (struct database){0};
    database->path = arena_string(&database->arena, path);
    database->index_path = arena_concat(&database->arena, path, "-shm");
    int code = connect_to(database, layout);
    if (!check(database, code) && means_damage(code)) {
        database->complained = false;
        check(database, connect_to(database, layout));
    }
    restore_index_size(database);
    return database->connection != NULL;
}

void database_close(struct database *database) {
    restore_index_size(database);
    disconnect(database);
    arena_free(&database->arena);
}

bool database_step(struct database *database, sqlite3_stmt *statement) {
    if (sqlite3_get_autocommit(database->connection) && !sqlite3_stmt_busy(statement)) {
        restore_index_size(database);
    }
    int code = sqlite3_step(statement);
    if (code != SQLITE_ROW) {
        sqlite3_reset(statement);
        check(database, code);
    }
    return code == SQLITE_ROW;
}

bool database_run(struct database *database, sqlite3_stmt *statement) {
    int code = sqlite3_step(statement);
    sqlite3_reset(statement);
    return check(database, code);
}

bool database_begin(struct database *database) {
    restore_index_size(database);
    return check(database, sqlite3_exec(database->connection, "BEGIN IMMEDIATE", NULL, NULL, NULL));
}

void database_end(struct database *database) {
    /* Some errors, such as a full disk, have ended the transaction already. */
    if (!sqlite3_get_autocommit(database->connection) &&
        !check(database, sqlite3_exec(database->connection, "COMMIT", NULL, NULL, NULL))) {
        sqlite3_exec(database->connection, "ROLLBACK", NULL, NULL, NULL);
    }
}

void database_report_damage(struct database *database) {
    check(database, SQLITE_CORRUPT);
}
