#include "util/path.h"

#include "util/buffer.h"

#include <string.h>
#include <strings.h>

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_extension(const char *path) {
    const char *end = path + strlen(path);
    for (const char *at = end; at > path && *--at != '/';) {
        if (*at == '.') {
            return at > path && at[-1] != '/' ? at : end;
        }
    }
    return end;
}

bool path_has_extension(const char *path, const char *extension) {
    return strcasecmp(path_extension(path), extension) == 0;
}

const char *path_without_extension(struct arena *arena, const char *path) {
    return arena_copy(arena, path, (size_t)(path_extension(path) - path));
}

const char *path_parent(struct arena *arena, const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? arena_copy(arena, path, (size_t)(slash - path)) : "";
}

const char *path_join(struct arena *arena, const char *folder, const char *name) {
    char *path = arena_allocate(arena, strlen(folder) + strlen(name) + 2);
    char *end = stpcpy(path, folder);
    if (*folder && *name) {
        *end++ = '/';
    }
    stpcpy(end, name);
    return path;
}

const char *path_inside(const char *folder, const char *path) {
    if (*folder != *path) {
        return *folder ? NULL : path;
    }
    size_t length = strlen(folder);
    if (strncmp(folder, path, length) != 0 || (path[length] && path[length] != '/')) {
        return NULL;
    }
    return path + length + (path[length] == '/');
}

const char *path_normalize(struct arena *arena, const char *path) {
    struct buffer clean = {.arena = arena};
    while (*path) {
        size_t length = strcspn(path, "/");
        if (length == 2 && path[0] == '.' && path[1] == '.') {
            if (!clean.length) {
                return NULL;
            }
            const char *slash = strrchr(clean.data, '/');
            buffer_resize(&clean, slash ? (size_t)(slash - clean.data) : 0);
        } else if (length > 1 || (length == 1 && path[0] != '.')) {
            buffer_append(&clean, "/", clean.length ? 1 : 0);
            buffer_append(&clean, path, length);
        }
        path += length + (path[length] == '/');
    }
    return buffer_text(&clean);
}

const char *path_relative(struct arena *arena, const char *origin, const char *target) {
    size_t shared = 0;
    for (const char *slash;
         (slash = strchr(origin + shared, '/')) &&
         strncmp(origin + shared, target + shared, (size_t)(slash + 1 - origin) - shared) == 0;) {
        shared = (size_t)(slash + 1 - origin);
    }
    size_t steps_up = 0;
    for (const char *at = origin + shared; (at = strchr(at, '/')); at++) {
        steps_up++;
    }
    if (!steps_up) {
        return target + shared;
    }
    size_t size = strlen(target + shared) + 1;
    char *way = arena_allocate(arena, steps_up * strlen("../") + size);
    char *end = way;
    while (steps_up--) {
        end = mempcpy(end, "../", strlen("../"));
    }
    memcpy(end, target + shared, size);
    return way;
}
