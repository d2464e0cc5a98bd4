/* The state of every file as it was last read, in a tree like the vault's.
 *
 * The store owns its entries. One thread at a time. */
#pragma once

#include "util/table.h"
#include "vault/file_state.h"

enum mtime_store_entry_type {
    MTIME_STORE_NOTHING, /* a symlink that leads nowhere */
    MTIME_STORE_FILE,
    MTIME_STORE_FOLDER,
};

struct mtime_store_entry {
    struct mtime_store_entry *parent;
    struct table children; /* by the hash of a name */
    struct file_state state;
    char *target; /* where the path leads, if a symlink is on the way; see root_resolve() */
    enum mtime_store_entry_type type;
    unsigned visit;  /* the last scan that looked at it */
    unsigned listed; /* the last scan that saw its name in its folder */
    /* Of a folder: */
    int watch;       /* or 0 */
    bool minds_case; /* it is known to tell "a" from "A" */
    dev_t device;
    ino_t inode;
    char path[];
};

/* A store is its root entry. */
struct mtime_store_entry *mtime_store_create(void);
/* Frees an entry and all below it, and takes it out of its parent. */
void mtime_store_remove(struct mtime_store_entry *entry);

/* The entry of a path, or NULL. */
struct mtime_store_entry *mtime_store_find(struct mtime_store_entry *root, const char *path);
/* The entry of a name in a folder, or NULL. */
struct mtime_store_entry *mtime_store_known_child(const struct mtime_store_entry *folder,
                                                  const char *name);
/* The same, added as MTIME_STORE_NOTHING if it is new. */
struct mtime_store_entry *mtime_store_child(struct mtime_store_entry *folder, const char *name);
/* The entry of a path, added like that with all its parents. */
struct mtime_store_entry *mtime_store_add(struct mtime_store_entry *root, const char *path);

/* Keeps a copy of `target`, which may be NULL. Returns whether it differs from the last. */
bool mtime_store_set_target(struct mtime_store_entry *entry, const char *target);
