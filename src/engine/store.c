#include "engine/store.h"

#include "engine/store_format.h"
#include "util/clock.h"
#include "util/log.h"
#include "util/memory.h"
#include "util/path.h"
#include "util/text.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#define FILE_PREFIX "derived-"

enum {
    HANDOVER_MILLISECONDS = 30000,
    HANDOVER_POLL_MICROSECONDS = 2000,
    /* With fewer unsaved answers than these two allow, computing them again is cheaper than writing
     * the cache. */
    UNSAVED_ALWAYS_ALLOWED = 16,
    NODES_PER_UNSAVED_ALLOWED = 200,
    /* A mount spends at most a twentieth of its time on writing the cache. */
    REST_PER_WRITING = 20,
    SPILL_ALWAYS_ALLOWED = 256 * 1024 * 1024,
};

struct store {
    struct engine *engine;
    char *path;
    /* The cache's folder, locked shared while the file is about to be replaced. `fusermount3 -u`
     * returns before the daemon has finished, and this lets the next mount wait for it. */
    int folder;
    struct spill *spill;
    uint64_t file_size;
    bool is_damaged;
    bool has_complained;
    pthread_t thread;
    bool has_thread;

    pthread_mutex_t mutex; /* guards the folder's lock and changes to what follows */
    pthread_cond_t wake;
    atomic_bool is_finishing;
};

static bool wait_for_other_writers(int folder) {
    int64_t deadline = clock_milliseconds() + HANDOVER_MILLISECONDS;
    while (flock(folder, LOCK_EX | LOCK_NB) != 0) {
        if (errno != EWOULDBLOCK || clock_milliseconds() >= deadline) {
            return errno != EWOULDBLOCK;
        }
        usleep(HANDOVER_POLL_MICROSECONDS);
    }
    return true;
}

/* Those of other versions, and what a process left behind that was killed while it wrote. */
static void delete_other_files(const char *folder, const char *current) {
    DIR *listing = opendir(folder);
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        if (text_starts_with(entry->d_name, FILE_PREFIX) && !text_equal(entry->d_name, current)) {
            (void)unlinkat(dirfd(listing), entry->d_name, 0);
        }
    }
    if (listing) {
        closedir(listing);
    }
}

struct store *store_open(const char *folder, const char *version) {
    struct store *store = memory_zeroed(1, sizeof *store);
    struct arena arena = {0};
    const char *name = arena_concat(&arena, FILE_PREFIX, version);
    store->path = memory_copy_string(path_join(&arena, folder, name));
    pthread_mutex_init(&store->mutex, NULL);
    pthread_cond_init(&store->wake, NULL);
    store->folder = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (wait_for_other_writers(store->folder)) {
        delete_other_files(folder, name);
    }
    (void)flock(store->folder, LOCK_UN);
    store->spill = spill_open(store->path, &store->is_finishing);
    arena_free(&arena);
    return store;
}

struct spill *store_spill(struct store *store) {
    return store->spill;
}

static int replace_file(struct store *store, struct spill_file *file) {
    struct arena arena = {0};
    char *temporary = arena_concat(&arena, store->path, "-XXXXXX");
    file->descriptor = mkostemp(temporary, O_CLOEXEC);
    int error = file->descriptor < 0
                    ? errno
                    : store_format_write(store->engine, file, &store->is_finishing);
    if (!error) {
        /* Renaming over a file makes ext4 write the new one out at once. */
        (void)unlink(store->path);
        error = rename(temporary, store->path) == 0 ? 0 : errno;
    }
    if (error && file->descriptor >= 0) {
        (void)unlink(temporary);
    }
    arena_free(&arena);
    return error;
}

static void save(struct store *store) {
    struct engine *engine = store->engine;
    engine->unsaved = 0;
    store->is_damaged = false;
    spill_turn_over(store->spill);
    struct spill_file file = {0};
    int error = replace_file(store, &file);
    if (!error) {
        store->file_size = file.size;
        spill_adopt(store->spill, &file);
        return;
    }
    spill_close_file(&file);
    if (!store->has_complained) {
        log_warning("%s: %s; going on without this cache", store->path, strerror(error));
    }
    store->has_complained = true;
}

static bool has_much_unsaved(const struct store *store) {
    const struct engine *engine = store->engine;
    return store->is_damaged ||
           engine->unsaved >=
               UNSAVED_ALWAYS_ALLOWED + engine->nodes.count / NODES_PER_UNSAVED_ALLOWED;
}

/* Saves after a quiet second, so that a crash loses little, and so that the answers that have been
 * replaced since the last time do not fill the disk. */
static void *save_now_and_then(void *argument) {
    struct store *store = argument;
    size_t work_before = store->engine->unsaved;
    /* What the first scan put on the disk is all in use. Copying it beside readers would gain no
     * room, and ext4 stalls saves while it frees the old file. */
    uint64_t scanned = spill_written(store->spill);
    int64_t rests_until = 0;
    pthread_mutex_lock(&store->mutex);
    while (!store->is_finishing) {
        struct timespec next;
        clock_gettime(CLOCK_MONOTONIC, &next);
        next.tv_sec++;
        pthread_cond_clockwait(&store->wake, &store->mutex, CLOCK_MONOTONIC, &next);
        size_t work = store->engine->unsaved + store->engine->reads_recorded;
        int64_t start = clock_milliseconds();
        if (!store->is_finishing && start >= rests_until &&
            ((work == work_before && has_much_unsaved(store)) ||
             spill_written(store->spill) >
                 SPILL_ALWAYS_ALLOWED + 4 * (store->file_size + scanned))) {
            (void)flock(store->folder, LOCK_SH);
            pthread_mutex_unlock(&store->mutex);
            save(store);
            scanned = 0;
            pthread_mutex_lock(&store->mutex);
            (void)flock(store->folder, store->is_finishing ? LOCK_SH : LOCK_UN);
            rests_until = start + (clock_milliseconds() - start) * REST_PER_WRITING;
        } else {
            pthread_mutex_unlock(&store->mutex);
            while (!store->is_finishing && spill_write_out(store->spill)) {
            }
            pthread_mutex_lock(&store->mutex);
        }
        work_before = work;
    }
    pthread_mutex_unlock(&store->mutex);
    return NULL;
}

void store_load(struct store *store, struct engine *engine, const struct engine_loader *loader) {
    struct spill_file file = {.descriptor = open(store->path, O_RDONLY | O_CLOEXEC)};
    store->engine = engine;
    if (file.descriptor < 0) {
        loader->meanwhile(loader->context);
    } else {
        store->is_damaged = !store_format_read(engine, &file, loader);
        store->file_size = file.size;
        spill_adopt(store->spill, &file);
    }
    if (store->is_damaged) {
        log_warning("%s: this cache is damaged and will be made anew", store->path);
    }
    store->has_thread = !engine->options.runs_once &&
                        pthread_create(&store->thread, NULL, save_now_and_then, store) == 0;
}

void store_begin_finish(struct store *store) {
    pthread_mutex_lock(&store->mutex);
    store->is_finishing = true;
    (void)flock(store->folder, LOCK_SH);
    pthread_cond_signal(&store->wake);
    pthread_mutex_unlock(&store->mutex);
}

/* Nobody waits for a mount that ends, so it saves whatever it has. */
void store_finish(struct store *store) {
    store_begin_finish(store);
    if (store->has_thread) {
        pthread_join(store->thread, NULL);
        store->has_thread = false;
    }
    const struct engine *engine = store->engine;
    if (engine && (has_much_unsaved(store) || engine->has_removals ||
                   (engine->unsaved && (!engine->options.runs_once || !store->file_size)))) {
        save(store);
    }
    store->engine = NULL;
    (void)flock(store->folder, LOCK_UN);
}

void store_close(struct store *store) {
    spill_close(store->spill);
    if (store->folder >= 0) {
        close(store->folder);
    }
    pthread_mutex_destroy(&store->mutex);
    pthread_cond_destroy(&store->wake);
    free(store->path);
    free(store);
}
