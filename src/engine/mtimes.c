/* Format 1: the file mtimes.db, with the table below. `hash` is the XXH3 of the bytes that `mtime`
 * belongs to. Users' files must open in every later release, so change this only by a migration. */
#include "engine/mtimes.h"

#include "engine/database.h"
#include "util/hash.h"
#include "util/memory.h"
#include "util/path.h"
#include "util/string_list.h"
#include "util/table.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum statement {
    GET,
    PUT,
    REMOVE,
    SAMPLE,
};

static const struct database_layout layout = {
    .schema = "CREATE TABLE IF NOT EXISTS mtimes"
              " (path BLOB PRIMARY KEY, hash INTEGER, mtime INTEGER) WITHOUT ROWID;",
    .statements =
        {
            [GET] = "SELECT hash, mtime FROM mtimes WHERE path = ?1",
            [PUT] = "INSERT OR REPLACE INTO mtimes VALUES (?1, ?2, ?3)",
            [REMOVE] = "DELETE FROM mtimes WHERE path = ?1 AND mtime < ?2",
            [SAMPLE] = "SELECT path FROM mtimes ORDER BY random() LIMIT ?1",
        },
    .wait_milliseconds = 1000,
};

enum {
    SECONDS_BETWEEN_PRUNINGS = 10,
    SUSPECTS_ALWAYS_ALLOWED = 1024,
    PATHS_IN_A_STEP = 256,
    ROWS_IN_A_SAMPLE = 4096,
};

struct stamp {
    uint64_t hash;
    int64_t mtime;          /* 0 for none */
    uint32_t revision;      /* the latest at which the path had this hash */
    uint32_t missing_since; /* the time of the last pruning, if it was missing then; else 0 */
    char *doubted;          /* its path, if that has gone stale and has not been seen since */
};

struct mtimes {
    pthread_mutex_t mutex;
    struct table stamps; /* by the hash of a path */
    struct database database;
    size_t suspects; /* those that are new there since the last pruning, or were missing then */
    int64_t pruned_at;
};

struct mtimes *mtimes_open(const char *folder) {
    struct mtimes *mtimes = memory_zeroed(1, sizeof *mtimes);
    pthread_mutex_init(&mtimes->mutex, NULL);
    if (folder) {
        struct arena arena = {0};
        database_open(&mtimes->database, path_join(&arena, folder, "mtimes.db"), &layout);
        arena_free(&arena);
    }
    return mtimes;
}

void mtimes_close(struct mtimes *mtimes) {
    size_t cursor = 0;
    for (struct stamp *stamp; (stamp = table_next(&mtimes->stamps, &cursor));) {
        free(stamp->doubted);
        free(stamp);
    }
    table_free(&mtimes->stamps);
    database_close(&mtimes->database);
    pthread_mutex_destroy(&mtimes->mutex);
    free(mtimes);
}

static sqlite3_stmt *about(struct mtimes *mtimes, enum statement which, const char *path) {
    sqlite3_stmt *statement = mtimes->database.statements[which];
    sqlite3_bind_blob64(statement, 1, path, strlen(path), SQLITE_STATIC);
    return statement;
}

/* Takes what an earlier run or another process stored, if that is later than what we know. */
static void catch_up(struct mtimes *mtimes, const char *path, struct stamp *stamp) {
    sqlite3_stmt *row = about(mtimes, GET, path);
    if (database_step(&mtimes->database, row)) {
        int64_t mtime = sqlite3_column_int64(row, 1);
        if (mtime > stamp->mtime && mtime <= UINT32_MAX) {
            stamp->hash = (uint64_t)sqlite3_column_int64(row, 0);
            stamp->mtime = mtime;
        }
        sqlite3_reset(row);
    }
}

static bool fits(const struct stamp *stamp, uint64_t hash) {
    return stamp->mtime && stamp->hash == hash;
}

static void advance(struct mtimes *mtimes, const char *path, struct stamp *stamp, uint64_t hash,
                    int64_t now) {
    bool storing = mtimes->database.connection && database_begin(&mtimes->database);
    if (storing) {
        catch_up(mtimes, path, stamp);
    }
    if (!fits(stamp, hash)) {
        stamp->hash = hash;
        stamp->mtime = now > stamp->mtime ? now : stamp->mtime + 1;
    }
    if (storing) {
        sqlite3_stmt *put = about(mtimes, PUT, path);
        sqlite3_bind_int64(put, 2, (int64_t)hash);
        sqlite3_bind_int64(put, 3, stamp->mtime);
        database_run(&mtimes->database, put);
        database_end(&mtimes->database);
    }
}

int64_t mtimes_get(struct mtimes *mtimes, const char *path, uint64_t hash, uint32_t revision,
                   int64_t now) {
    pthread_mutex_lock(&mtimes->mutex);
    struct stamp *stamp = table_get(&mtimes->stamps, hash_string(path));
    if (!stamp) {
        stamp = memory_zeroed(1, sizeof *stamp);
        table_add(&mtimes->stamps, hash_string(path), stamp);
        if (mtimes->database.connection) {
            catch_up(mtimes, path, stamp);
        }
    }
    if (revision >= stamp->revision) {
        if (!fits(stamp, hash)) {
            advance(mtimes, path, stamp, hash, now);
        }
        stamp->revision = revision;
        stamp->missing_since = 0;
        mtimes->suspects -= stamp->doubted && mtimes->suspects;
        free(stamp->doubted);
        stamp->doubted = NULL;
    }
    int64_t mtime = fits(stamp, hash) ? stamp->mtime : 0;
    pthread_mutex_unlock(&mtimes->mutex);
    return mtime;
}

void mtimes_doubt(struct mtimes *mtimes, const char *path) {
    pthread_mutex_lock(&mtimes->mutex);
    struct stamp *stamp = table_get(&mtimes->stamps, hash_string(path));
    if (stamp) {
        stamp->doubted = stamp->doubted ? stamp->doubted : memory_copy_string(path);
        mtimes->suspects++;
    }
    pthread_mutex_unlock(&mtimes->mutex);
}

/* Removes only rows whose mtime is in the past: if such a path returns, the clock alone gives it a
 * later one. */
static void remove_rows(struct mtimes *mtimes, const struct string_list *paths, int64_t now) {
    if (paths->count && mtimes->database.connection && database_begin(&mtimes->database)) {
        for (size_t i = 0; i < paths->count; i++) {
            sqlite3_stmt *remove = about(mtimes, REMOVE, paths->items[i]);
            sqlite3_bind_int64(remove, 2, now);
            database_run(&mtimes->database, remove);
        }
        database_end(&mtimes->database);
    }
}

/* Lets go of the mutex while it asks, so that no reader waits. Returns false at the end. */
static bool prune_step(struct mtimes *mtimes, size_t *cursor, int64_t now, mtimes_exists *exists,
                       void *context) {
    struct arena arena = {0};
    struct string_list paths = {.arena = &arena};
    struct string_list expired = paths;
    const struct stamp *next = NULL;
    for (size_t i = 0; i < PATHS_IN_A_STEP && (next = table_next(&mtimes->stamps, cursor)); i++) {
        if (next->doubted) {
            string_list_add_copy(&paths, next->doubted);
        }
    }
    bool goes_on = next;
    pthread_mutex_unlock(&mtimes->mutex);
    bool is_missing[PATHS_IN_A_STEP];
    for (size_t i = 0; i < paths.count; i++) {
        is_missing[i] = !exists(context, paths.items[i]);
    }
    pthread_mutex_lock(&mtimes->mutex);
    for (size_t i = 0; i < paths.count; i++) {
        struct stamp *stamp = table_get(&mtimes->stamps, hash_string(paths.items[i]));
        if (!stamp->doubted) {
            continue;
        }
        if (is_missing[i] && stamp->missing_since && stamp->missing_since < now &&
            stamp->mtime < now) {
            string_list_add(&expired, paths.items[i]);
            table_remove(&mtimes->stamps, hash_string(paths.items[i]), stamp);
            free(stamp->doubted);
            free(stamp);
        } else {
            stamp->missing_since = is_missing[i] ? (uint32_t)now : 0;
            mtimes->suspects += is_missing[i];
        }
    }
    remove_rows(mtimes, &expired, now);
    arena_free(&arena);
    return goes_on;
}

void mtimes_prune(struct mtimes *mtimes, int64_t now, mtimes_exists *exists, void *context) {
    pthread_mutex_lock(&mtimes->mutex);
    if (now >= mtimes->pruned_at + SECONDS_BETWEEN_PRUNINGS &&
        mtimes->suspects >= SUSPECTS_ALWAYS_ALLOWED + mtimes->stamps.count / 4) {
        mtimes->suspects = 0;
        mtimes->pruned_at = now;
        for (size_t cursor = 0; prune_step(mtimes, &cursor, now, exists, context);) {
        }
    }
    pthread_mutex_unlock(&mtimes->mutex);
}

void mtimes_prune_stored(struct mtimes *mtimes, int64_t now, mtimes_exists *exists, void *context) {
    if (!mtimes->database.connection) {
        return;
    }
    struct arena arena = {0};
    struct string_list gone = {.arena = &arena};
    sqlite3_stmt *rows = mtimes->database.statements[SAMPLE];
    sqlite3_bind_int(rows, 1, ROWS_IN_A_SAMPLE);
    while (database_step(&mtimes->database, rows)) {
        const void *bytes = sqlite3_column_blob(rows, 0);
        const char *path = arena_copy(&arena, bytes, (size_t)sqlite3_column_bytes(rows, 0));
        if (!exists(context, path)) {
            string_list_add(&gone, path);
        }
    }
    remove_rows(mtimes, &gone, now);
    arena_free(&arena);
}
