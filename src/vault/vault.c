#include "vault/vault.h"

#include "util/path.h"
#include "vault/mtime_store.h"

int vault_open(struct vault *vault, const char *path) {
    *vault = (struct vault){.known = mtime_store_create()};
    vault->files = files_create(&vault->root);
    return root_open(&vault->root, path);
}

void vault_close(struct vault *vault) {
    if (vault->watcher) {
        watcher_destroy(vault->watcher);
    }
    files_destroy(vault->files);
    mtime_store_remove(vault->known);
    map_free(&vault->symlinks);
    map_free(&vault->put_off);
    root_close(&vault->root);
}

void vault_remember(struct vault *vault, const struct vault_item *item) {
    struct mtime_store_entry *entry = mtime_store_add(vault->known, item->path);
    entry->type = !item->exists     ? MTIME_STORE_NOTHING
                  : item->is_folder ? MTIME_STORE_FOLDER
                                    : MTIME_STORE_FILE;
    entry->state = item->state;
    mtime_store_set_target(entry, item->target);
}

bool vault_is_linked(struct vault *vault, const char *path) {
    size_t cursor = 0;
    for (const struct map_entry *link; (link = map_next(&vault->symlinks, &cursor));) {
        const char *target = mtime_store_find(vault->known, link->key)->target;
        if (target && path_inside(target, path)) {
            return true;
        }
    }
    return false;
}
