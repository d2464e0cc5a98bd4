#include "engine/spill.h"

#include "engine/pacing.h"
#include "util/log.h"
#include "util/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum spill_age {
    AGE_NEW,    /* is written to */
    AGE_RECENT, /* was, until the stored cache began to be replaced */
    AGE_STORED,
    AGES,
};

struct spill {
    char *prefix;
    const atomic_bool *is_urgent;
    pthread_rwlock_t in_use; /* shared while a descriptor is used, so that none is closed */
    pthread_mutex_t mutex;   /* guards the files' places, and is never held for a read or write */
    struct spill_file files[AGES];
    atomic_bool has_failed;
    atomic_bool has_met_damage;
};

void spill_add_place(struct spill_file *file, uint64_t signature, struct spill_place place) {
    struct spill_place *copy = arena_allocate(&file->arena, sizeof *copy);
    *copy = place;
    table_add(&file->places, signature, copy);
}

void spill_close_file(struct spill_file *file) {
    if (file->descriptor >= 0) {
        close(file->descriptor);
    }
    table_free(&file->places);
    arena_free(&file->arena);
    *file = (struct spill_file){.descriptor = -1};
}

static void give_up(struct spill *spill, int error) {
    if (!atomic_exchange(&spill->has_failed, true)) {
        log_warning("%s: %s; going on without what this cache cannot keep", spill->prefix,
                    strerror(error));
    }
}

static struct spill_file create_file(struct spill *spill) {
    struct arena arena = {0};
    char *path = arena_concat(&arena, spill->prefix, "-XXXXXX");
    struct spill_file file = {.descriptor = mkostemp(path, O_CLOEXEC)};
    if (file.descriptor < 0) {
        give_up(spill, errno);
    } else {
        (void)unlink(path);
    }
    arena_free(&arena);
    return file;
}

struct spill *spill_open(const char *prefix, const atomic_bool *is_urgent) {
    struct spill *spill = memory_zeroed(1, sizeof *spill);
    spill->is_urgent = is_urgent;
    spill->prefix = memory_copy_string(prefix);
    pthread_rwlock_init(&spill->in_use, NULL);
    pthread_mutex_init(&spill->mutex, NULL);
    spill->files[AGE_NEW] = create_file(spill);
    spill->files[AGE_RECENT].descriptor = spill->files[AGE_STORED].descriptor = -1;
    return spill;
}

void spill_close(struct spill *spill) {
    for (size_t age = 0; age < AGES; age++) {
        spill_close_file(&spill->files[age]);
    }
    pthread_rwlock_destroy(&spill->in_use);
    pthread_mutex_destroy(&spill->mutex);
    free(spill->prefix);
    free(spill);
}

bool spill_has_room(struct spill *spill) {
    return !spill->has_failed;
}

uint64_t spill_written(struct spill *spill) {
    pthread_mutex_lock(&spill->mutex);
    uint64_t size = spill->files[AGE_NEW].size;
    pthread_mutex_unlock(&spill->mutex);
    return size;
}

/* The descriptor of the newest file that has the answer, or -1. */
static int find(struct spill *spill, uint64_t signature, struct spill_place *place) {
    for (size_t age = 0; age < AGES; age++) {
        const struct spill_place *found = table_get(&spill->files[age].places, signature);
        if (found) {
            *place = *found;
            return spill->files[age].descriptor;
        }
    }
    return -1;
}

void spill_put(struct spill *spill, const struct blob *blob) {
    struct spill_file *file = &spill->files[AGE_NEW];
    struct spill_place place;
    pthread_rwlock_rdlock(&spill->in_use);
    pthread_mutex_lock(&spill->mutex);
    bool is_needed = !spill->has_failed && find(spill, blob->signature, &place) < 0;
    if (is_needed) {
        place = (struct spill_place){file->size, value_size(blob_value(blob))};
        file->size += place.size;
    }
    pthread_mutex_unlock(&spill->mutex);
    if (is_needed) {
        ssize_t written = pwrite(file->descriptor, blob->bytes, place.size, (off_t)place.offset);
        if (written == (ssize_t)place.size) {
            pthread_mutex_lock(&spill->mutex);
            spill_add_place(file, blob->signature, place);
            pthread_mutex_unlock(&spill->mutex);
        } else {
            give_up(spill, written < 0 ? errno : ENOSPC);
        }
    }
    pthread_rwlock_unlock(&spill->in_use);
}

/* So that a sound copy can take its place. */
static void forget(struct spill *spill, uint64_t signature) {
    pthread_mutex_lock(&spill->mutex);
    for (size_t age = 0; age < AGES; age++) {
        struct table *places = &spill->files[age].places;
        table_remove(places, signature, table_get(places, signature));
    }
    pthread_mutex_unlock(&spill->mutex);
    if (!atomic_exchange(&spill->has_met_damage, true)) {
        log_warning("%s: this cache is damaged and will be made anew", spill->prefix);
    }
}

struct blob *spill_get(struct spill *spill, uint64_t signature) {
    struct spill_place place;
    struct blob *blob = NULL;
    pthread_rwlock_rdlock(&spill->in_use);
    pthread_mutex_lock(&spill->mutex);
    int descriptor = find(spill, signature, &place);
    pthread_mutex_unlock(&spill->mutex);
    if (descriptor >= 0) {
        blob = blob_allocate(place.size, signature);
        if (pread(descriptor, blob->bytes, place.size, (off_t)place.offset) !=
                (ssize_t)place.size ||
            !blob_is_intact(blob, place.size)) {
            blob_release(blob);
            blob = NULL;
            forget(spill, signature);
        }
    }
    pthread_rwlock_unlock(&spill->in_use);
    return blob;
}

bool spill_write_out(struct spill *spill) {
    struct spill_file *file = &spill->files[AGE_NEW];
    return pacing_write_out(file->descriptor, &file->written_out, spill_written(spill));
}

/* Not for a stored cache, which another process may have open. */
static void discard_file(const struct spill *spill, struct spill_file *file) {
    while (!*spill->is_urgent && pacing_shrink(file->descriptor, &file->size)) {
    }
    spill_close_file(file);
}

/* Exchanges one of the files with `file`. */
static void exchange(struct spill *spill, enum spill_age age, struct spill_file *file) {
    struct spill_file former = spill->files[age];
    spill->files[age] = *file;
    *file = former;
}

void spill_turn_over(struct spill *spill) {
    struct spill_file file = create_file(spill);
    pthread_rwlock_wrlock(&spill->in_use);
    pthread_mutex_lock(&spill->mutex);
    exchange(spill, AGE_NEW, &file);
    exchange(spill, AGE_RECENT, &file);
    pthread_mutex_unlock(&spill->mutex);
    pthread_rwlock_unlock(&spill->in_use);
    discard_file(spill, &file);
}

void spill_adopt(struct spill *spill, struct spill_file *stored) {
    struct spill_file recent = {.descriptor = -1};
    pthread_rwlock_wrlock(&spill->in_use);
    pthread_mutex_lock(&spill->mutex);
    exchange(spill, AGE_RECENT, &recent);
    exchange(spill, AGE_STORED, stored);
    pthread_mutex_unlock(&spill->mutex);
    pthread_rwlock_unlock(&spill->in_use);
    discard_file(spill, &recent);
    spill_close_file(stored);
}
