#include "vault/files.h"

#include "util/map.h"
#include "util/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/queue.h>
#include <sys/sendfile.h>
#include <unistd.h>

enum {
    LARGEST_COPY_IN_MEMORY = 8 * 1024 * 1024,
    COPY_STEP = 1 << 30,
};

struct hold {
    unsigned count;
    int copy; /* or -1 */
    struct file_state state;
    dev_t device; /* these two are of the last file that a hold found at the path */
    ino_t inode;
};

struct files_stream {
    LIST_ENTRY(files_stream) siblings;
    struct files *files;
    struct file_state state;
    pthread_mutex_t mutex; /* guards what follows */
    int descriptor;
    bool is_copy;
};

struct files {
    const struct root *root;
    pthread_mutex_t mutex; /* guards what follows */
    struct map holds;
    LIST_HEAD(, files_stream) streams;
};

struct files *files_create(const struct root *root) {
    struct files *files = memory_zeroed(1, sizeof *files);
    files->root = root;
    pthread_mutex_init(&files->mutex, NULL);
    return files;
}

static void free_hold(struct hold *hold) {
    if (hold->copy >= 0) {
        close(hold->copy);
    }
    free(hold);
}

void files_destroy(struct files *files) {
    size_t cursor = 0;
    for (struct map_entry *entry; (entry = map_next(&files->holds, &cursor));) {
        free_hold(entry->value);
    }
    map_free(&files->holds);
    pthread_mutex_destroy(&files->mutex);
    free(files);
}

static int open_regular(const struct root *root, const char *path, struct file_state *state) {
    int descriptor = root_open_path(root, path, 0);
    struct stat status;
    if (descriptor < 0) {
        return descriptor == -ENOTDIR || descriptor == -ELOOP ? -ENOENT : descriptor;
    }
    if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) {
        close(descriptor);
        return -ENOENT;
    }
    *state = file_state_of(&status);
    return descriptor;
}

static int make_copy(int original, uint64_t size) {
    const char *folder = getenv("TMPDIR");
    int copy = size > LARGEST_COPY_IN_MEMORY
                   ? open(folder ? folder : "/var/tmp", O_TMPFILE | O_RDWR | O_CLOEXEC, 0600)
                   : memfd_create("vaultfs-held", MFD_CLOEXEC);
    off_t offset = 0;
    while (copy >= 0 && (uint64_t)offset < size) {
        if (sendfile(copy, original, &offset, COPY_STEP) <= 0) {
            close(copy);
            return -1;
        }
    }
    return copy;
}

static bool same_content(const struct file_state *left, const struct file_state *right) {
    return left->inode == right->inode && left->size == right->size &&
           left->modified == right->modified;
}

static bool reads_original(const struct files_stream *stream, const struct file_state *state) {
    return !stream->is_copy && same_content(&stream->state, state);
}

/* Streams are matched by inode, since the file may have been renamed since they were opened. */
static void copy_if_needed(struct files *files, const char *path, struct hold *hold, bool keep) {
    int original =
        keep || !LIST_EMPTY(&files->streams) ? open_regular(files->root, path, &hold->state) : -1;
    if (original < 0) {
        return;
    }
    struct files_stream *stream;
    LIST_FOREACH(stream, &files->streams, siblings) {
        keep |= reads_original(stream, &hold->state);
    }
    hold->copy = keep ? make_copy(original, hold->state.size) : -1;
    close(original);
    LIST_FOREACH(stream, &files->streams, siblings) {
        if (hold->copy >= 0 && reads_original(stream, &hold->state)) {
            pthread_mutex_lock(&stream->mutex);
            stream->is_copy = dup3(hold->copy, stream->descriptor, O_CLOEXEC) >= 0;
            pthread_mutex_unlock(&stream->mutex);
        }
    }
}

void files_hold(struct files *files, const char *path, bool keep) {
    struct stat status;
    bool exists = fstatat(files->root->descriptor, path, &status, AT_SYMLINK_NOFOLLOW) == 0;
    pthread_mutex_lock(&files->mutex);
    struct map_entry *entry = map_put(&files->holds, path);
    struct hold *hold = entry->value;
    if (!hold) {
        hold = entry->value = memory_allocate(sizeof *hold);
        *hold = (struct hold){.copy = -1};
        copy_if_needed(files, path, hold, keep);
    }
    if (exists) {
        hold->device = status.st_dev;
        hold->inode = status.st_ino;
    }
    hold->count++;
    pthread_mutex_unlock(&files->mutex);
}

void files_release(struct files *files, const char *path) {
    pthread_mutex_lock(&files->mutex);
    struct hold *hold = map_get(&files->holds, path);
    if (hold && --hold->count == 0) {
        free_hold(map_remove(&files->holds, path));
    }
    pthread_mutex_unlock(&files->mutex);
}

bool files_is_held(struct files *files, const char *path) {
    pthread_mutex_lock(&files->mutex);
    bool held = map_get(&files->holds, path) != NULL;
    pthread_mutex_unlock(&files->mutex);
    return held;
}

bool files_is_held_anywhere(struct files *files, const struct stat *status) {
    pthread_mutex_lock(&files->mutex);
    bool held = false;
    size_t cursor = 0;
    for (const struct map_entry *entry; !held && (entry = map_next(&files->holds, &cursor));) {
        const struct hold *hold = entry->value;
        held = hold->inode == status->st_ino && hold->device == status->st_dev;
    }
    pthread_mutex_unlock(&files->mutex);
    return held;
}

/* The path under which this file would be held: a write through a symlink holds its target. */
static const char *path_of_hold(struct files *files, struct arena *arena, const char *path) {
    pthread_mutex_lock(&files->mutex);
    bool is_in_doubt = map_count(&files->holds) && !map_get(&files->holds, path);
    pthread_mutex_unlock(&files->mutex);
    const char *target = is_in_doubt ? root_resolve(files->root, arena, path) : NULL;
    return target ? target : path;
}

/* A descriptor for the copy of a held file, or -1. Needs the mutex. */
static int open_copy(const struct files *files, const char *path, struct file_state *state) {
    const struct hold *hold = map_get(&files->holds, path);
    if (!hold || hold->copy < 0) {
        return -1;
    }
    *state = hold->state;
    return fcntl(hold->copy, F_DUPFD_CLOEXEC, 0);
}

int files_read(struct files *files, const char *path, size_t limit, struct buffer *out,
               struct file_state *state) {
    struct arena arena = {0};
    const char *held = path_of_hold(files, &arena, path);
    pthread_mutex_lock(&files->mutex);
    int descriptor = open_copy(files, held, state);
    pthread_mutex_unlock(&files->mutex);
    arena_free(&arena);
    if (descriptor < 0 && (descriptor = open_regular(files->root, path, state)) < 0) {
        return descriptor;
    }
    size_t wanted = state->size < limit ? (size_t)state->size : limit;
    char *room = buffer_reserve(out, wanted);
    size_t done = 0;
    ssize_t got = 0;
    while (done < wanted &&
           (got = pread(descriptor, room + done, wanted - done, (off_t)done)) > 0) {
        done += (size_t)got;
    }
    int result = got < 0 ? -errno : 0;
    buffer_resize(out, out->length + done);
    close(descriptor);
    return result;
}

int files_stream_open(struct files *files, const char *path, struct file_state *state,
                      struct files_stream **stream) {
    struct arena arena = {0};
    const char *held = path_of_hold(files, &arena, path);
    pthread_mutex_lock(&files->mutex);
    int copy = open_copy(files, held, state);
    arena_free(&arena);
    int descriptor = copy >= 0 ? copy : open_regular(files->root, path, state);
    if (descriptor >= 0) {
        *stream = memory_allocate(sizeof **stream);
        **stream = (struct files_stream){
            .files = files, .state = *state, .descriptor = descriptor, .is_copy = copy >= 0};
        pthread_mutex_init(&(*stream)->mutex, NULL);
        LIST_INSERT_HEAD(&files->streams, *stream, siblings);
    }
    pthread_mutex_unlock(&files->mutex);
    return descriptor < 0 ? descriptor : 0;
}

ssize_t files_stream_read(struct files_stream *stream, void *bytes, size_t size, uint64_t offset) {
    struct stat status;
    pthread_mutex_lock(&stream->mutex);
    ssize_t result = pread(stream->descriptor, bytes, size, (off_t)offset);
    if (result < 0 || fstat(stream->descriptor, &status) != 0) {
        result = -errno;
    } else if (!stream->is_copy) {
        struct file_state now = file_state_of(&status);
        result = same_content(&now, &stream->state) ? result : -ESTALE;
    }
    pthread_mutex_unlock(&stream->mutex);
    return result;
}

void files_stream_close(struct files_stream *stream) {
    pthread_mutex_lock(&stream->files->mutex);
    LIST_REMOVE(stream, siblings);
    pthread_mutex_unlock(&stream->files->mutex);
    close(stream->descriptor);
    pthread_mutex_destroy(&stream->mutex);
    free(stream);
}
