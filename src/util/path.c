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
    size_t length = strlen(folder);
    if (!length) {
        return path;
    }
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
    for (size_t at = 0; origin[at] && origin[at] == target[at]; at++) {
        if (origin[at] == '/') {
            shared = at + 1;
        }
    }
    struct buffer way = {.arena = arena};
    for (const char *at = origin + shared; (at = strchr(at, '/')); at++) {
        buffer_append_string(&way, "../");
    }
    buffer_append_string(&way, target + shared);
    return way.data;
}
