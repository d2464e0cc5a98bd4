#include "cli/export_file.h"

#include "cli/folder.h"
#include "util/hash.h"
#include "util/log.h"
#include "util/memory.h"
#include "util/path.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    CHUNK_SIZE = 64 * 1024,
    LONGEST_RUN = 256,
    CREATED_TOGETHER = 16,
    USUAL_DESCRIPTORS = 1024,
    LARGEST_RUN_SIZE = 2000 * 1000,
};

int export_file_clear_obstacle(const struct export_job *job, int folder, const char *path,
                               mode_t mode) {
    if (!job->may_delete) {
        log_error("%s/%s: a %s is in the way; remove it, or add --delete", job->out, path,
                  S_ISDIR(mode)   ? "folder"
                  : S_ISLNK(mode) ? "symlink"
                                  : "file");
        return -EEXIST;
    }
    struct folder_pruning pruning = {.root_name = job->out};
    int error = S_ISDIR(mode) ? folder_prune(job->root, path, &pruning) : 0;
    if (!error && unlinkat(folder, path_name(path), S_ISDIR(mode) ? AT_REMOVEDIR : 0) != 0) {
        error = -errno;
        log_error("%s/%s: cannot delete: %s", job->out, path, strerror(-error));
    }
    return error;
}

static ssize_t read_at(void *file, void *bytes, size_t size, uint64_t offset) {
    ssize_t count = pread(*(int *)file, bytes, size, (off_t)offset);
    return count < 0 ? -errno : count;
}

/* A file that cannot be read counts as different. */
static bool has_content(int folder, const char *name, uint64_t hash) {
    int file = openat(folder, name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (file < 0) {
        return false;
    }
    uint64_t found;
    bool equal = hash_stream(read_at, &file, &found) >= 0 && found == hash;
    close(file);
    return equal;
}

static bool is_current(struct export_job *job, int folder, size_t index, const struct stat *old) {
    const char *path = job->files.items[index];
    struct site_entry entry;
    if (site_stat(job->site, path, &entry) || entry.size != (uint64_t)old->st_size ||
        !(receipts_vouch(&job->receipts, old, entry.hash) ||
          has_content(folder, path_name(path), entry.hash))) {
        return false;
    }
    receipts_set(&job->receipts, index, old, entry.hash);
    return true;
}

static int copy_content(int file, struct site_content *content, uint64_t size) {
    const char *bytes = site_content_bytes(content);
    if (bytes) {
        return folder_write_bytes(file, bytes, (size_t)size);
    }
    int error = 0;
    for (uint64_t offset = 0; !error && offset < size;) {
        char chunk[CHUNK_SIZE];
        ssize_t count = site_content_read(content, chunk, sizeof chunk, offset);
        if (count <= 0) {
            return count ? (int)count : -ESTALE;
        }
        error = folder_write_bytes(file, chunk, (size_t)count);
        offset += (uint64_t)count;
    }
    return error;
}

/* rsync and nginx see only whole seconds, so a same-length change within one must still show. */
static int move_time_past(int file, const struct stat *old) {
    struct stat status;
    if (fstat(file, &status) != 0) {
        return -errno;
    }
    const struct timespec times[] = {{.tv_nsec = UTIME_OMIT},
                                     {old->st_mtim.tv_sec + 1, old->st_mtim.tv_nsec}};
    bool late_enough = status.st_mtim.tv_sec != times[1].tv_sec
                           ? status.st_mtim.tv_sec > times[1].tv_sec
                           : status.st_mtim.tv_nsec >= times[1].tv_nsec;
    return late_enough || futimens(file, times) == 0 ? 0 : -errno;
}

struct opened {
    size_t index;
    struct site_entry entry;
    struct site_content *content;
    char temporary[32]; /* the name under which it is written; "" for its own */
    int descriptor;     /* of that file, or -errno */
};

static const char *first_name(const struct export_job *job, const struct opened *file) {
    return *file->temporary ? file->temporary : path_name(job->files.items[file->index]);
}

static void create_file(const struct export_job *job, int folder, struct opened *file) {
    if (!job->was_empty) {
        (void)snprintf(file->temporary, sizeof file->temporary, EXPORT_TEMPORARY_PREFIX "%d.tmp",
                       gettid());
    }
    const int flags = O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC;
    int descriptor = openat(folder, first_name(job, file), flags, 0666);
    /* In a container, an export that was killed had the same process id as this one. */
    if (descriptor < 0 && errno == EEXIST && *file->temporary &&
        unlinkat(folder, file->temporary, 0) == 0) {
        descriptor = openat(folder, file->temporary, flags, 0666);
    }
    file->descriptor = descriptor < 0 ? -errno : descriptor;
}

/* Fills and closes what create_file() made, and removes it if that fails or there is an `error`
 * already. `old` is the file that this one replaces, or NULL. */
static int fill_file(const struct export_job *job, int folder, const struct opened *file,
                     const struct stat *old, int error) {
    if (file->descriptor < 0) {
        return file->descriptor;
    }
    if (!error) {
        error = copy_content(file->descriptor, file->content, file->entry.size);
    }
    if (!error && old) {
        error = move_time_past(file->descriptor, old);
    }
    if (close(file->descriptor) != 0 && !error) {
        error = -errno;
    }
    if (!error && *file->temporary &&
        renameat(folder, file->temporary, folder, path_name(job->files.items[file->index])) != 0) {
        error = -errno;
    }
    if (error) {
        unlinkat(folder, first_name(job, file), 0);
    }
    return error;
}

static int open_file(const struct export_job *job, size_t index, struct opened *file) {
    const char *path = job->files.items[index];
    *file = (struct opened){.index = index};
    int error = site_content_open(job->site, path, &file->entry, &file->content);
    if (error) {
        log_error("%s: cannot read it from the site: %s", path, strerror(-error));
    }
    return error;
}

static int write_file(struct export_job *job, int folder, const struct opened *file,
                      const struct stat *old) {
    const char *path = job->files.items[file->index];
    int error = fill_file(job, folder, file, old, 0);
    if (error) {
        log_error("%s/%s: cannot write: %s", job->out, path,
                  error == -ESTALE ? "it changed in the vault meanwhile" : strerror(-error));
        return error;
    }
    job->written++;
    struct stat status;
    if (job->receipts.path && fstatat(folder, path_name(path), &status, AT_SYMLINK_NOFOLLOW) == 0) {
        receipts_set(&job->receipts, file->index, &status, file->entry.hash);
    }
    return 0;
}

static int update_file(struct export_job *job, int folder, size_t index) {
    const char *path = job->files.items[index];
    struct stat old;
    bool exists = fstatat(folder, path_name(path), &old, AT_SYMLINK_NOFOLLOW) == 0;
    if (exists && S_ISREG(old.st_mode) && is_current(job, folder, index, &old)) {
        return 0;
    }
    int error = exists && S_ISDIR(old.st_mode)
                    ? export_file_clear_obstacle(job, folder, path, old.st_mode)
                    : 0;
    struct opened file;
    if (!error && !(error = open_file(job, index, &file))) {
        create_file(job, folder, &file);
        error = write_file(job, folder, &file, exists ? &old : NULL);
        site_content_close(file.content);
    }
    return error;
}

static int add_files(struct export_job *job, int folder, struct opened *files, size_t count) {
    for (size_t i = 0; i < count; i++) {
        create_file(job, folder, &files[i]);
    }
    int error = 0;
    for (size_t i = 0; i < count; i++) {
        if (error) {
            (void)fill_file(job, folder, &files[i], NULL, error);
        } else {
            error = write_file(job, folder, &files[i], NULL);
        }
    }
    return error;
}

/* Renders a run of the files from `*next` on, and then writes them. Taking turns with the kernel
 * for each file would keep the code of neither in the processor's caches. The same holds for
 * the kernel's own code that creates files and that which fills them. */
static int add_run(struct export_job *job, int folder, size_t *next, size_t end) {
    struct opened run[LONGEST_RUN];
    size_t count = 0;
    int error = 0;
    for (uint64_t size = 0; *next < end && count < LONGEST_RUN && size < LARGEST_RUN_SIZE &&
                            !(error = open_file(job, (*next)++, &run[count]));
         count++) {
        /* An attachment holds a descriptor, so it ends the run. */
        size += site_content_bytes(run[count].content) ? run[count].entry.size : LARGEST_RUN_SIZE;
    }
    /* Each thread holds the descriptors of a whole group. */
    size_t group = sysconf(_SC_OPEN_MAX) < USUAL_DESCRIPTORS ? 1 : CREATED_TOGETHER;
    for (size_t i = 0; !error && i < count; i += group) {
        error = add_files(job, folder, run + i, count - i < group ? count - i : group);
    }
    for (size_t i = 0; i < count; i++) {
        site_content_close(run[i].content);
    }
    return error;
}

int export_file_range(struct export_job *job, int folder, size_t start, size_t end) {
    if (job->was_empty) {
        site_expect(job->site,
                    &(struct string_list){.items = job->files.items + start, .count = end - start});
    }
    int error = 0;
    while (!error && start < end) {
        error =
            job->was_empty ? add_run(job, folder, &start, end) : update_file(job, folder, start++);
    }
    return error;
}
