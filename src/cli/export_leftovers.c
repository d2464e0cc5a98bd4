#include "cli/export_leftovers.h"

#include "util/log.h"
#include "util/map.h"
#include "util/path.h"
#include "util/text.h"

#include <fcntl.h>
#include <unistd.h>

enum {
    MOST_NAMED = 50,
    HEAD_SIZE = 2048,
};

static bool is_file(int folder, const char *path) {
    struct stat status;
    return fstatat(folder, path, &status, AT_SYMLINK_NOFOLLOW) == 0 && S_ISREG(status.st_mode);
}

/* By what the built-in templates write at the start of a page or of a redirect. */
static bool starts_like_ours(int root, const char *path) {
    char head[HEAD_SIZE + 1] = "";
    int file = openat(root, path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    ssize_t length = file < 0 ? -1 : read(file, head, HEAD_SIZE);
    if (file >= 0) {
        close(file);
    }
    return length > 0 && (strstr(head, "\" data-address=\"") ||
                          strstr(head, "location.replace(document.links[0]"));
}

static bool is_ours(struct arena *arena, int root, const char *vault, const char *path) {
    if (text_starts_with(path_name(path), EXPORT_TEMPORARY_PREFIX) &&
        text_ends_with(path, ".tmp")) {
        return true;
    }
    const char *source = path_join(arena, vault, path);
    if (path_has_extension(path, ".html")) {
        const char *note = arena_concat(arena, path_without_extension(arena, source), ".md");
        if (starts_like_ours(root, path) || is_file(AT_FDCWD, note)) {
            return true;
        }
    }
    return *path != '.' && !text_equal(path, "README.md") && is_file(AT_FDCWD, source) &&
           is_file(root, path);
}

void export_leftovers_log(const struct export_job *job, const struct string_list *entries,
                          const char *vault) {
    struct arena *arena = entries->arena;
    struct map current = MAP_IN(arena);
    for (size_t i = 0; entries->count && i < job->files.count; i++) {
        map_put(&current, job->files.items[i])->value = &current;
    }
    struct string_list left = {.arena = arena};
    struct string_list places = left;
    for (size_t i = 0; i < entries->count; i++) {
        const char *path = entries->items[i];
        if (map_get(&current, path)) {
            continue;
        }
        /* A note that is encrypted or unlisted keeps its page, so data may be all that is left. */
        const char *place = site_data_place(path);
        if (place && is_file(job->root, path)) {
            string_list_add(&places, place);
        } else if (!place && is_ours(arena, job->root, vault, path)) {
            string_list_add(&left, path);
        }
    }
    string_list_sort_unique(&left);
    for (size_t i = 0; i < left.count && i < MOST_NAMED; i++) {
        log_warning("%s/%s: left behind, though it is not in the site", job->out, left.items[i]);
    }
    size_t count = left.count + places.count;
    string_list_sort_unique(&places);
    for (size_t i = 0; i < places.count; i++) {
        log_warning("%s/%s: has old data, which keeps what was published then", job->out,
                    places.items[i]);
    }
    if (count) {
        log_warning(
            "%s: %zu file%s of earlier exports can still be read there; --delete removes %s",
            job->out, count, count == 1 ? "" : "s", count == 1 ? "it" : "them");
    }
}
