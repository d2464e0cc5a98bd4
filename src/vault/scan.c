/* The walk that compares the vault with the mtime store. */
#include "util/log.h"
#include "util/parallel.h"
#include "util/path.h"
#include "util/string_list.h"
#include "util/text.h"
#include "vault/ignore.h"
#include "vault/mtime_store.h"
#include "vault/vault.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <unistd.h>

enum {
    /* Leaves room below PATH_MAX for the mount point or an export's folder. */
    LONGEST_PATH = 3500,
    NAMES_IN_A_TASK = 16,
};

struct scan {
    struct vault *vault;
    struct vault_changes *changes;
    struct arena *arena;
    struct map listed;          /* by path: its place in `changes` */
    struct map listed_folders;  /* the paths of those whose names visit_name() has checked */
    struct table linked_inodes; /* of changed files that have other names too */
};

static void list_change(struct scan *scan, const struct mtime_store_entry *entry) {
    struct vault_changes *changes = scan->changes;
    struct map_entry *listed = map_put(&scan->listed, entry->path);
    if (!listed->value) {
        listed->value = arena_allocate(scan->arena, sizeof(size_t));
        *(size_t *)listed->value = changes->count;
        changes->items = arena_grow(scan->arena, changes->items, &changes->capacity,
                                    changes->count + 1, sizeof *changes->items);
        changes->count++;
    }
    changes->items[*(size_t *)listed->value] = (struct vault_item){
        .path = listed->key,
        .target = entry->target ? arena_string(scan->arena, entry->target) : NULL,
        .exists = entry->type != MTIME_STORE_NOTHING,
        .is_folder = entry->type == MTIME_STORE_FOLDER,
        .state = entry->state,
    };
}

static void remove_entry(struct scan *scan, struct mtime_store_entry *entry);

/* Removes the children whose names this scan has not seen, or all of them. */
static void remove_children(struct scan *scan, struct mtime_store_entry *folder, bool all) {
    struct string_list names = {.arena = scan->arena};
    size_t cursor = 0;
    for (const struct mtime_store_entry *child; (child = table_next(&folder->children, &cursor));) {
        if (all || child->listed != scan->vault->scans) {
            string_list_add(&names, path_name(child->path));
        }
    }
    for (size_t i = 0; i < names.count; i++) {
        remove_entry(scan, mtime_store_known_child(folder, names.items[i]));
    }
}

static void set_watch(struct scan *scan, struct mtime_store_entry *folder, int watch) {
    if (folder->watch > 0 && folder->watch != watch) {
        watcher_remove(scan->vault->watcher, folder->watch, folder->path);
    }
    folder->watch = watch;
}

static void empty_entry(struct scan *scan, struct mtime_store_entry *entry) {
    remove_children(scan, entry, true);
    set_watch(scan, entry, 0);
    if (entry->type != MTIME_STORE_NOTHING) {
        entry->type = MTIME_STORE_NOTHING;
        list_change(scan, entry);
    }
}

static void remove_entry(struct scan *scan, struct mtime_store_entry *entry) {
    empty_entry(scan, entry);
    map_remove(&scan->vault->symlinks, entry->path);
    mtime_store_remove(entry);
}

static bool means_absent(int error) {
    return error == ENOENT || error == ENOTDIR || error == ELOOP;
}

/* Where a symlink leads, with the status of what is there, or NULL. Two kinds of link to a
 * folder are not followed: one to its own ancestor, and one inside a folder that is itself linked.
 */
static const char *follow(struct scan *scan, const struct mtime_store_entry *link,
                          struct stat *status) {
    const struct root *root = &scan->vault->root;
    const char *target = root_resolve(root, scan->arena, link->path);
    if (!target || fstatat(root->descriptor, target, status, AT_SYMLINK_NOFOLLOW) != 0) {
        return NULL;
    }
    const char *place =
        target[0] == '/' ? path_join(scan->arena, root->path, link->path) : link->path;
    bool endless = link->parent->target || text_equal(target, "/") || path_inside(target, place);
    return S_ISDIR(status->st_mode) && endless ? NULL : target;
}

/* Whoever releases a held file has its path scanned, but knows of no other way to it. */
static bool is_put_off(struct scan *scan, const struct mtime_store_entry *entry,
                       const struct stat *status) {
    struct files *files = scan->vault->files;
    if (files_is_held(files, entry->path)) {
        return true;
    }
    bool is_held = (entry->target && files_is_held(files, entry->target)) ||
                   files_is_held_anywhere(files, status);
    if (is_held) {
        map_put(&scan->vault->put_off, entry->path);
    }
    return is_held;
}

static void visit_file(struct scan *scan, struct mtime_store_entry *entry,
                       const struct stat *status, bool suspect) {
    struct file_state state = file_state_of(status);
    bool differs = entry->type != MTIME_STORE_FILE || !file_state_equal(&state, &entry->state);
    if (entry->type == MTIME_STORE_FOLDER) {
        empty_entry(scan, entry);
    }
    /* A write under another name of the file, outside the vault, raises no event in this folder. */
    if (differs && scan->vault->watcher) {
        bool has_other_names = status->st_nlink > 1 && !entry->target;
        set_watch(scan, entry,
                  has_other_names ? watcher_add(scan->vault->watcher, entry->path) : 0);
    }
    if ((differs || suspect || entry->state.doubted_at) && !is_put_off(scan, entry, status)) {
        entry->type = MTIME_STORE_FILE;
        entry->state = state;
        list_change(scan, entry);
        if (differs && status->st_nlink > 1) {
            table_add(&scan->linked_inodes, state.inode, scan);
        }
    }
}

/* What the disk says of one name in a folder. */
struct sighting {
    const char *name;
    int error;
    struct stat status;
};

static struct sighting sight(int folder, const char *name) {
    struct sighting sighting = {.name = name};
    sighting.error = fstatat(folder, name, &sighting.status, AT_SYMLINK_NOFOLLOW) != 0 ? errno : 0;
    return sighting;
}

struct sightings {
    int folder;
    const struct string_list *names;
    struct sighting *items;
};

static void sight_some(void *context, size_t task) {
    const struct sightings *all = context;
    for (size_t i = task * NAMES_IN_A_TASK;
         i < (task + 1) * NAMES_IN_A_TASK && i < all->names->count; i++) {
        all->items[i] = sight(all->folder, all->names->items[i]);
    }
}

static void visit_child(struct scan *scan, struct mtime_store_entry *folder,
                        struct sighting sighting, bool named);

/* Asking the disk is most of a scan, so all cores do that part. */
static void visit_children(struct scan *scan, struct mtime_store_entry *folder, int descriptor,
                           const struct string_list *names) {
    struct sightings all = {descriptor, names,
                            arena_allocate(names->arena, names->count * sizeof *all.items)};
    parallel_for(names->count / NAMES_IN_A_TASK + 1, sight_some, &all);
    for (size_t i = 0; i < names->count; i++) {
        visit_child(scan, folder, all.items[i], false);
    }
}

/* Sets `minds_case`, if `name`, which the folder has, has a letter to try the other case of. */
static bool probe_case(struct mtime_store_entry *folder, int descriptor, const char *name) {
    char other[NAME_MAX + 1];
    bool has_letter = false;
    size_t length = strnlen(name, NAME_MAX);
    for (size_t i = 0; i < length; i++) {
        bool is_letter = (name[i] | 0x20) >= 'a' && (name[i] | 0x20) <= 'z';
        other[i] = (char)(is_letter ? name[i] ^ 0x20 : name[i]);
        has_letter |= is_letter;
    }
    other[length] = '\0';
    struct stat status;
    folder->minds_case =
        has_letter && fstatat(descriptor, other, &status, AT_SYMLINK_NOFOLLOW) != 0 &&
        errno == ENOENT && fstatat(descriptor, name, &status, AT_SYMLINK_NOFOLLOW) == 0;
    return has_letter;
}

enum depth {
    NAMES_ONLY, /* finds what is new or gone in the folder itself */
    EVERYTHING,
};

/* Returns 0, or the errno that ended the listing. */
static int visit_names(struct scan *scan, struct mtime_store_entry *folder, DIR *listing,
                       enum depth depth) {
    struct arena arena = {0};
    struct string_list names = {.arena = &arena};
    bool probed = false;
    bool hides_notes = false;
    for (const struct dirent *child; errno = 0, (child = readdir(listing));) {
        if (ignore_name(child->d_name)) {
            hides_notes |= ignore_hides_notes(child->d_name);
            continue;
        }
        probed = probed || probe_case(folder, dirfd(listing), child->d_name);
        struct mtime_store_entry *known =
            depth == NAMES_ONLY ? mtime_store_known_child(folder, child->d_name) : NULL;
        if (known) {
            known->listed = scan->vault->scans;
        } else {
            string_list_add_copy(&names, child->d_name);
        }
    }
    int error = errno;
    visit_children(scan, folder, dirfd(listing), &names);
    arena_free(&arena);
    if (!error && folder->state.size != hides_notes) {
        folder->state.size = hides_notes;
        list_change(scan, folder);
    }
    return error;
}

static void list_folder(struct scan *scan, struct mtime_store_entry *folder, enum depth depth) {
    const struct root *root = &scan->vault->root;
    int descriptor = root_open_path(root, folder->path, O_DIRECTORY);
    DIR *listing = descriptor >= 0 ? fdopendir(descriptor) : NULL;
    int error = descriptor < 0 ? -descriptor : errno;
    if (listing) {
        error = visit_names(scan, folder, listing, depth);
        closedir(listing);
    } else if (descriptor >= 0) {
        close(descriptor);
    }
    if (error && !means_absent(error)) {
        log_warning("%s/%s: cannot list the folder: %s", root->path, folder->path, strerror(error));
    }
    /* After a passing error, such as a network disk's, what was known is the better guess. */
    if (!error || means_absent(error) || error == EACCES) {
        remove_children(scan, folder, error != 0);
    }
}

static void visit_folder(struct scan *scan, struct mtime_store_entry *folder,
                         const struct stat *status, bool retargeted) {
    struct vault *vault = scan->vault;
    if (folder->type != MTIME_STORE_FOLDER || retargeted) {
        folder->type = MTIME_STORE_FOLDER;
        folder->state = (struct file_state){0};
        list_change(scan, folder);
    }
    folder->device = status->st_dev;
    folder->inode = status->st_ino;
    folder->minds_case = false;
    /* What a link inside the vault leads to is watched under its own path. */
    bool is_outside = folder->target && folder->target[0] == '/';
    bool watchable = vault->watcher && (!folder->target || is_outside);
    if (watchable && (!folder->parent || folder->parent->device != folder->device ||
                      (is_outside && !folder->parent->target))) {
        watcher_check_disk(vault->watcher, vault->root.path, folder->path, is_outside);
    }
    set_watch(scan, folder, watchable ? watcher_add(vault->watcher, folder->path) : 0);
    list_folder(scan, folder, EVERYTHING);
}

static void visit_child(struct scan *scan, struct mtime_store_entry *folder,
                        struct sighting sighting, bool named) {
    struct mtime_store_entry *entry = mtime_store_child(folder, sighting.name);
    if (entry->visit == scan->vault->scans && !(named && entry->type == MTIME_STORE_FILE)) {
        return;
    }
    entry->visit = entry->listed = scan->vault->scans;
    struct stat status = sighting.status;
    int error = strlen(entry->path) > LONGEST_PATH ? ENAMETOOLONG : sighting.error;
    if (error) {
        if (!means_absent(error)) {
            log_warning("%s/%s: %s", scan->vault->root.path, entry->path, strerror(error));
        }
        if (means_absent(error) || error == EACCES || entry->type == MTIME_STORE_NOTHING) {
            remove_entry(scan, entry);
        }
        return;
    }
    const char *target =
        folder->target ? path_join(scan->arena, folder->target, sighting.name) : NULL;
    if (S_ISLNK(status.st_mode)) {
        map_put(&scan->vault->symlinks, entry->path);
        target = follow(scan, entry, &status);
        status.st_mode = target ? status.st_mode : S_IFLNK;
    } else if (map_count(&scan->vault->symlinks)) {
        map_remove(&scan->vault->symlinks, entry->path);
    }
    bool retargeted = mtime_store_set_target(entry, target);
    if (S_ISDIR(status.st_mode)) {
        visit_folder(scan, entry, &status, retargeted);
    } else if (S_ISREG(status.st_mode)) {
        /* If the new target is held, the old one must not go on showing. */
        if (retargeted) {
            empty_entry(scan, entry);
        }
        visit_file(scan, entry, &status, named);
    } else {
        empty_entry(scan, entry);
    }
}

/* A disk that ignores letter case finds a file under any spelling, so there only the folder's
 * listing proves a name. */
static void visit_name(struct scan *scan, struct mtime_store_entry *folder, int descriptor,
                       const char *name, bool named) {
    bool is_ignored = ignore_name(name);
    if (!is_ignored && folder->minds_case) {
        visit_child(scan, folder, sight(descriptor, name), named);
        return;
    }
    struct map_entry *listed = map_put(&scan->listed_folders, folder->path);
    if (!listed->value) {
        listed->value = scan;
        list_folder(scan, folder, NAMES_ONLY);
    }
    if (is_ignored) {
        return;
    }
    if (mtime_store_known_child(folder, name)) {
        visit_child(scan, folder, sight(descriptor, name), named);
    } else if (!sight(descriptor, name).error) {
        /* It is another spelling of one of the folder's names. */
        list_folder(scan, folder, EVERYTHING);
    }
}

/* Starts higher up where a folder on the way is new or gone. */
static void visit_path(struct scan *scan, const char *path, bool named) {
    struct vault *vault = scan->vault;
    while (*path) {
        const char *parent = path_parent(scan->arena, path);
        struct mtime_store_entry *folder = mtime_store_find(vault->known, parent);
        int descriptor = folder && folder->type == MTIME_STORE_FOLDER
                             ? root_open_path(&vault->root, parent, O_DIRECTORY)
                             : -1;
        if (descriptor >= 0) {
            visit_name(scan, folder, descriptor, path_name(path), named);
            close(descriptor);
            return;
        }
        path = parent;
    }
    struct stat status;
    if (vault->known->visit != vault->scans && fstat(vault->root.descriptor, &status) == 0) {
        vault->known->visit = vault->scans;
        visit_folder(scan, vault->known, &status, false);
    }
}

/* Looks at each symlink again, and through a link to a folder at what changed in that folder. */
static void visit_symlinks(struct scan *scan) {
    struct string_list paths = {.arena = scan->arena};
    size_t cursor = 0;
    for (const struct map_entry *key; (key = map_next(&scan->vault->symlinks, &cursor));) {
        const struct mtime_store_entry *link = mtime_store_find(scan->vault->known, key->key);
        struct stat status;
        const char *target = link->type == MTIME_STORE_FOLDER ? follow(scan, link, &status) : NULL;
        if (!target || !S_ISDIR(status.st_mode) || !text_equal(target, link->target) ||
            status.st_dev != link->device || status.st_ino != link->inode) {
            string_list_add_copy(&paths, link->path);
            continue;
        }
        for (size_t i = 0; i < scan->changes->count; i++) {
            const char *rest = path_inside(target, scan->changes->items[i].path);
            if (rest) {
                string_list_add(&paths, path_join(scan->arena, link->path, rest));
            }
        }
    }
    string_list_sort_unique(&paths);
    for (size_t i = 0; i < paths.count; i++) {
        visit_path(scan, paths.items[i], false);
    }
}

static void find_hard_links(struct scan *scan, const struct mtime_store_entry *entry,
                            struct string_list *paths) {
    if (entry->type == MTIME_STORE_FILE && entry->visit != scan->vault->scans &&
        table_get(&scan->linked_inodes, entry->state.inode)) {
        string_list_add_copy(paths, entry->path);
    }
    size_t cursor = 0;
    for (const struct mtime_store_entry *child; (child = table_next(&entry->children, &cursor));) {
        find_hard_links(scan, child, paths);
    }
}

void vault_scan(struct vault *vault, const char *const *paths, size_t count,
                struct vault_changes *changes) {
    struct scan scan = {
        .vault = vault,
        .changes = changes,
        .arena = changes->arena,
        .listed = MAP_IN(changes->arena),
        .listed_folders = MAP_IN(changes->arena),
        .linked_inodes.arena = changes->arena,
    };
    vault->scans++;
    struct map put_off = vault->put_off;
    vault->put_off = (struct map){0};
    for (size_t i = 0; i < count; i++) {
        if (ignore_affects_site(paths[i])) {
            visit_path(&scan, paths[i], true);
        }
    }
    struct string_list other_names = map_sorted_keys(&put_off, changes->arena);
    if (scan.linked_inodes.count) {
        find_hard_links(&scan, vault->known, &other_names);
    }
    for (size_t i = 0; i < other_names.count; i++) {
        visit_path(&scan, other_names.items[i], false);
    }
    map_free(&put_off);
    visit_symlinks(&scan);
}
