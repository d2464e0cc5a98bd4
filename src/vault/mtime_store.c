#include "vault/mtime_store.h"

#include "util/hash.h"
#include "util/memory.h"
#include "util/path.h"
#include "util/text.h"

#include <limits.h>
#include <stdlib.h>

static struct mtime_store_entry *create(struct mtime_store_entry *parent, const char *name) {
    const char *folder = parent ? parent->path : "";
    struct mtime_store_entry *entry =
        memory_zeroed(1, sizeof *entry + strlen(folder) + strlen(name) + 2);
    entry->parent = parent;
    stpcpy(stpcpy(stpcpy(entry->path, folder), *folder ? "/" : ""), name);
    return entry;
}

struct mtime_store_entry *mtime_store_create(void) {
    return create(NULL, "");
}

static void destroy(struct mtime_store_entry *entry) {
    size_t cursor = 0;
    for (struct mtime_store_entry *child; (child = table_next(&entry->children, &cursor));) {
        destroy(child);
    }
    table_free(&entry->children);
    free(entry->target);
    free(entry);
}

void mtime_store_remove(struct mtime_store_entry *entry) {
    if (entry->parent) {
        table_remove(&entry->parent->children, hash_string(path_name(entry->path)), entry);
    }
    destroy(entry);
}

struct mtime_store_entry *mtime_store_known_child(const struct mtime_store_entry *folder,
                                                  const char *name) {
    uint64_t hash = hash_string(name);
    size_t cursor = 0;
    struct mtime_store_entry *child;
    while ((child = table_find(&folder->children, hash, &cursor)) &&
           !text_equal(path_name(child->path), name)) {
    }
    return child;
}

struct mtime_store_entry *mtime_store_child(struct mtime_store_entry *folder, const char *name) {
    struct mtime_store_entry *child = mtime_store_known_child(folder, name);
    if (!child) {
        child = create(folder, name);
        table_add(&folder->children, hash_string(name), child);
    }
    return child;
}

static struct mtime_store_entry *descend(struct mtime_store_entry *entry, const char *path,
                                         bool adding) {
    while (entry && *path) {
        char name[PATH_MAX];
        size_t length = strcspn(path, "/");
        *(char *)mempcpy(name, path, length < sizeof name ? length : sizeof name - 1) = '\0';
        entry = adding ? mtime_store_child(entry, name) : mtime_store_known_child(entry, name);
        path += length + (path[length] == '/');
    }
    return entry;
}

struct mtime_store_entry *mtime_store_find(struct mtime_store_entry *root, const char *path) {
    return descend(root, path, false);
}

struct mtime_store_entry *mtime_store_add(struct mtime_store_entry *root, const char *path) {
    return descend(root, path, true);
}

bool mtime_store_set_target(struct mtime_store_entry *entry, const char *target) {
    if (target && entry->target ? text_equal(target, entry->target) : !target && !entry->target) {
        return false;
    }
    free(entry->target);
    entry->target = target ? memory_copy_string(target) : NULL;
    return true;
}
