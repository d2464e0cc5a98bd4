/* A folder of source files, and scans that say what in it has changed.
 *
 * The members say how they may be shared. The functions here are for one thread at a time. */
#pragma once

#include "util/map.h"
#include "vault/files.h"
#include "vault/root.h"
#include "vault/watcher.h"

struct vault {
    struct root root;
    struct files *files;
    struct watcher *watcher; /* NULL, or set before the first scan; the vault frees it */
    struct mtime_store_entry *known;
    struct map symlinks; /* their paths: no event says that a target changed */
    struct map put_off;  /* the paths that the last scan found to lead to a file held elsewhere */
    unsigned scans;
};

/* Returns 0 or a negative errno, and logs nothing. Close the vault either way. */
int vault_open(struct vault *vault, const char *path);
void vault_close(struct vault *vault);

/* Whether a symlink leads to this path, or to a folder above it. */
bool vault_is_linked(struct vault *vault, const char *path);

/* One path as it is now, or as the stored cache last knew it. */
struct vault_item {
    const char *path;
    const char *target; /* NULL, or where it leads by a symlink; see root_resolve() */
    bool exists;
    bool is_folder;
    struct file_state state; /* a folder's size is 1 if it holds hidden notes, else 0 */
};

/* Tells the mtime store of an item: one from the stored cache, or a file that was read after the
 * scan and may have changed in between. */
void vault_remember(struct vault *vault, const struct vault_item *item);

/* The items that may differ from what was known, each path once. The arena owns them. */
struct vault_changes {
    struct arena *arena;
    struct vault_item *items;
    size_t count;
    size_t capacity;
};

/* Compares these paths, and all below them, with the mtime store. A file that is named itself is
 * always listed, since times can miss a write. Held files are passed by. */
void vault_scan(struct vault *vault, const char *const *paths, size_t count,
                struct vault_changes *changes);
