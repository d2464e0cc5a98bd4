#include "cli/export.h"

#include "cli/export_file.h"
#include "cli/export_guard.h"
#include "cli/export_leftovers.h"
#include "cli/folder.h"
#include "cli/options.h"
#include "cli/progress.h"
#include "cli/tally.h"
#include "import/import_tools.h"
#include "util/hash.h"
#include "util/log.h"
#include "util/memory.h"
#include "util/parallel.h"
#include "util/path.h"
#include "util/text.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

static const char help[] =
    "Usage: vaultfs export [--delete] [--force] VAULT OUT\n"
    "Writes the site to the folder OUT, and leaves files that are up to date untouched.\n"
    "\n"
    "  --delete         remove all from OUT that is not in the site, except .git\n"
    "  --force          write to an OUT that looks like a vault\n";

#define SEARCH_FOLDER "static/search"
#define SEARCH_TERMS "terms-"

enum {
    LARGEST_BATCH = 256,
    FEWEST_BATCHES = 64,
};

/* A batch is a run of files in one folder, which is opened once for all of them. */
struct batches {
    struct export_job *job;
    size_t *starts; /* with one more after the last */
    size_t count;
    atomic_size_t files_done;
    atomic_int error;
};

static int fail(const struct export_job *job, const char *path, int error) {
    log_error("%s%s%s: %s", job->out, *path ? "/" : "", path, strerror(-error));
    return error;
}

static bool share_folder(const char *left, const char *right) {
    size_t length = (size_t)(path_name(left) - left);
    return length == (size_t)(path_name(right) - right) && memcmp(left, right, length) == 0;
}

static int open_parent(const struct export_job *job, const char *path) {
    struct arena arena = {0};
    const char *parent = path_parent(&arena, path);
    int folder = folder_open_below(job->root, parent);
    if (folder < 0) {
        fail(job, parent, folder);
    }
    arena_free(&arena);
    return folder;
}

static void export_batch(void *context, size_t turn) {
    struct batches *batches = context;
    /* The two halves take turns, since threads that write to one folder wait for each other. */
    size_t batch = turn / 2 + (turn % 2 ? (batches->count + 1) / 2 : 0);
    struct export_job *job = batches->job;
    size_t start = batches->starts[batch];
    size_t end = batches->starts[batch + 1];
    if (batches->error) {
        return;
    }
    int folder = open_parent(job, job->files.items[start]);
    int error = folder < 0 ? folder : export_file_range(job, folder, start, end);
    if (folder >= 0) {
        close(folder);
    }
    if (error) {
        batches->error = error;
    }
    size_t done = atomic_fetch_add(&batches->files_done, end - start) + end - start;
    progress_report("Exporting", done, job->files.count);
}

/* These draw on every note. Begun last, each would keep one thread busy while the others idle. */
static void put_slow_files_first(struct string_list *files) {
    static const char *const prefixes[] = {"static/xrefmap", "static/contentIndex",
                                           SEARCH_FOLDER "/" SEARCH_TERMS};
    for (size_t prefix = 0; prefix < COUNT_OF(prefixes); prefix++) {
        for (size_t i = 0; i < files->count; i++) {
            const char *path = files->items[i];
            if (text_starts_with(path, prefixes[prefix])) {
                memmove(files->items + 1, files->items, i * sizeof *files->items);
                files->items[0] = path;
                break;
            }
        }
    }
}

static void find_terms(void *path, const char *name, bool is_folder) {
    if (!is_folder && text_starts_with(name, SEARCH_TERMS) && !((struct buffer *)path)->length) {
        buffer_format(path, SEARCH_FOLDER "/%s", name);
    }
}

/* Listing the site keeps only one core busy, so another begins the search index meanwhile. */
static void *begin_search_index(void *site) {
    struct buffer path = {0};
    struct site_entry entry;
    if (site_list(site, SEARCH_FOLDER, find_terms, &path) == 0 && path.length) {
        (void)site_stat(site, path.data, &entry);
    }
    buffer_free(&path);
    return NULL;
}

static int export_files(struct export_job *job) {
    put_slow_files_first(&job->files);
    const struct string_list *files = &job->files;
    size_t limit = files->count / FEWEST_BATCHES;
    limit = limit < LARGEST_BATCH ? limit : LARGEST_BATCH;
    struct batches batches = {job, .starts = memory_zeroed(files->count + 1, sizeof(size_t))};
    for (size_t index = 0, start = 0; index < files->count; index++) {
        if (!index || index - start >= limit ||
            !share_folder(files->items[start], files->items[index])) {
            batches.starts[batches.count++] = start = index;
        }
    }
    batches.starts[batches.count] = files->count;
    parallel_for(batches.count, export_batch, &batches);
    progress_finish();
    free(batches.starts);
    return batches.error;
}

static int make_folder(const struct export_job *job, int parent, const char *path) {
    struct stat status;
    if (!job->was_empty && fstatat(parent, path_name(path), &status, AT_SYMLINK_NOFOLLOW) == 0) {
        if (S_ISDIR(status.st_mode)) {
            return 0;
        }
        int error = export_file_clear_obstacle(job, parent, path, status.st_mode);
        if (error) {
            return error;
        }
    }
    return mkdirat(parent, path_name(path), 0777) == 0 ? 0 : fail(job, path, -errno);
}

static int make_folders(const struct export_job *job, const struct string_list *folders) {
    int error = 0;
    for (size_t at = 0; !error && at < folders->count;) {
        const char *first = folders->items[at];
        int parent = open_parent(job, first);
        if (parent < 0) {
            return parent;
        }
        while (!error && at < folders->count && share_folder(first, folders->items[at])) {
            error = make_folder(job, parent, folders->items[at++]);
        }
        close(parent);
    }
    return error;
}

static int delete_others(const struct export_job *job, const struct string_list *folders,
                         size_t *removed) {
    struct map keep = MAP_IN(folders->arena);
    const struct string_list *lists[] = {&job->files, folders};
    for (size_t list = 0; list < COUNT_OF(lists); list++) {
        for (size_t i = 0; i < lists[list]->count; i++) {
            map_put(&keep, lists[list]->items[i])->value = &keep;
        }
    }
    struct folder_pruning pruning = {job->out, .keep = &keep};
    int error = folder_prune(job->root, "", &pruning);
    *removed = pruning.removed;
    return error;
}

static bool is_empty(const char *folder) {
    DIR *listing = opendir(folder);
    if (!listing) {
        return false;
    }
    const struct dirent *entry;
    do {
        entry = readdir(listing);
    } while (entry && (text_equal(entry->d_name, ".") || text_equal(entry->d_name, "..")));
    bool empty = !entry;
    closedir(listing);
    return empty;
}

/* Deletes last, and only if all went well, so that a site that is being served stays whole. */
static int fill_folder(struct export_job *job, const struct string_list *folders) {
    int error = make_folders(job, folders);
    if (!error) {
        error = export_files(job);
    }
    size_t removed = 0;
    if (!error && job->may_delete && !job->was_empty) {
        error = delete_others(job, folders, &removed);
    }
    if (!error && !job->may_delete) {
        export_leftovers_log(job, &job->found, job->vault);
    }
    if (!error && isatty(STDERR_FILENO)) {
        log_notice("%s: %s; %zu files written, %zu unchanged, %zu deleted", job->out,
                   tally_notes(folders->arena, job->site), (size_t)job->written,
                   job->files.count - job->written, removed);
    }
    return error;
}

static int export_site(struct arena *arena, struct export_job *job, const char *out,
                       const char *cache) {
    struct string_list folders = {.arena = arena};
    int error = site_list_all(job->site, &job->files, &folders);
    if (error) {
        log_error("cannot list the site: %s", strerror(-error));
        return error;
    }
    if ((error = folder_make(out))) {
        return fail(job, "", error);
    }
    if ((job->root = open(out, O_RDONLY | O_DIRECTORY | O_CLOEXEC)) < 0) {
        return fail(job, "", -errno);
    }
    job->was_empty = is_empty(out);
    const char *receipts =
        cache ? arena_format(arena, "%s/export-%016" PRIx64, cache, hash_string(out)) : NULL;
    receipts_load(&job->receipts, receipts, job->files.count);
    error = fill_folder(job, &folders);
    receipts_save(&job->receipts);
    receipts_free(&job->receipts);
    close(job->root);
    return error;
}

static int export_vault(struct arena *arena, struct export_job *job,
                        const struct site_options *options, bool force) {
    const char *out = folder_resolve(arena, job->out);
    if (!out) {
        return fail(job, "", -errno);
    }
    if (!(job->vault = folder_resolve(arena, options->vault))) {
        log_error("%s: cannot open the vault: %s", options->vault, strerror(errno));
        return -ENOENT;
    }
    const char *cache = options->no_cache ? NULL : site_cache_folder(arena, options);
    import_tools_warn(options->vault);
    struct overlap mounts = overlap_read_mounts(arena);
    int error =
        export_guard_paths(&mounts, job->vault, out, cache ? folder_resolve(arena, cache) : NULL);
    if (!error) {
        folder_list(out, &job->found);
        error = force ? 0 : export_guard_notes(&job->found, job->vault, out);
    }
    if (!error && !(error = site_open(options, &job->site))) {
        error = export_guard_sources(&mounts, job->site, job->vault, out);
        pthread_t thread;
        bool has_thread =
            !error && pthread_create(&thread, NULL, begin_search_index, job->site) == 0;
        error = error ? error : export_site(arena, job, out, cache);
        if (has_thread) {
            pthread_join(thread, NULL);
        }
        site_close(job->site);
    }
    return error;
}

int export_command(int argc, char **argv) {
    struct arena arena = {0};
    struct export_job job = {.files.arena = &arena, .found.arena = &arena};
    bool force = false;
    struct site_options site = {.reads_everything = true};
    const struct command_option options[] = {{"delete", .flag = &job.may_delete},
                                             {"force", .flag = &force}};
    const char *operands[2];
    const struct command_syntax syntax = {help, options, COUNT_OF(options), operands, 2, &site};
    int status = options_parse(&syntax, argc, argv);
    if (status != OPTIONS_PROCEED) {
        return status;
    }
    site.vault = operands[0];
    job.out = operands[1];
    int error = export_vault(&arena, &job, &site, force);
    arena_free(&arena);
    return error ? EXIT_FAILURE : EXIT_SUCCESS;
}
