/* A vault seen as a website: all that the front ends use.
 *
 * A site path is relative to the site's root and a vault path to the vault's; "" is the root.
 * Functions return 0 or a negative errno: -ENOENT for a path that the site does not have, -EIO
 * while the vault is gone. Between site_open() and site_close(), every function is safe from any
 * thread. */
#pragma once

#include "util/buffer.h"
#include "util/string_list.h"

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

struct site;

struct site_options {
    const char *vault;
    const char *cache_dir; /* holds a folder for each vault; NULL for $XDG_CACHE_HOME/vaultfs */
    /* NULL, or the resolved path where this process serves the site, borrowed until site_close().
     * No symlink is followed there: the process would wait for itself. */
    const char *mount_point;
    bool no_cache;
    size_t cache_size;     /* bytes of rendered files and parsed notes in memory; 0 for default */
    bool live;             /* site_watch() will follow, and files get mtimes */
    bool reads_everything; /* once, as an export does, which has a short cut; not with `live` */
    unsigned poll_seconds; /* scan this often as well as watching; 0 for never */
    /* NULL, or called now and then during the first scan, from one thread at a time. */
    void (*progress)(const char *activity, size_t done, size_t total);
};

/* Scans the vault and renders nothing. Logs why it fails. Starts threads and opens databases, so a
 * daemon forks first. */
int site_open(const struct site_options *options, struct site **opened);
/* Says that site_close() will follow, so that the next process waits for the stored cache. */
void site_begin_close(struct site *site);
/* Stops the watcher and completes the stored cache. No other call may be under way, and every
 * site_content must be closed. The process is expected to end soon: see engine_finish(). */
void site_close(struct site *site);

/* Reading. Each call sees the site as it was when the call began, and holds up no refresh. If one
 * has overtaken it, the listener is told of the path before the call returns. */

struct site_entry {
    bool is_folder;
    uint64_t size;
    uint64_t hash; /* hash_bytes() of a file's bytes; of a folder, a hash of its names */
    int64_t mtime; /* whole seconds; changes if and only if `hash` does. 0 unless `live`. */
};

/* Renders the file unless its size is known. */
int site_stat(struct site *site, const char *path, struct site_entry *entry);
/* Whether the path exists and is a folder, without rendering or listing anything. */
int site_probe(struct site *site, const char *path, bool *is_folder);

/* The site path of a vault file, or NULL if it is not published. The arena owns it. */
const char *site_path_of(struct site *site, struct arena *arena, const char *vault_path);

/* If sites keep data of many notes at this path, the folder of such data or else the path itself.
 * Otherwise NULL. */
const char *site_data_place(const char *path);

/* Calls `visit` for each name in a folder, in byte order, holding no lock. Renders nothing. */
int site_list(struct site *site, const char *path,
              void (*visit)(void *context, const char *name, bool is_folder), void *context);
/* Adds the path of every file and of every folder but the root, each after its parent. */
int site_list_all(struct site *site, struct string_list *files, struct string_list *folders);

/* Says that these files will be opened next, and does part of their work. Doing one step for many
 * pages in turn keeps its code in the processor's caches. What fails is left for the opening. */
void site_expect(struct site *site, const struct string_list *paths);

/* One version of one file. It stays whole until it is closed, whatever is written through the
 * mount. Any number of threads may read it at once, and reading waits for no render. */
struct site_content;

/* Opens the current version and describes it in `entry`. -EISDIR for a folder. */
int site_content_open(struct site *site, const char *path, struct site_entry *entry,
                      struct site_content **content);
/* Opens the rendered bytes with this hash if they are still in memory, else returns NULL. Waits for
 * no render and no refresh. */
struct site_content *site_content_recall(struct site *site, uint64_t hash);
/* All the bytes, or NULL for an attachment, which is streamed from the vault. */
const char *site_content_bytes(const struct site_content *content);
/* As pread(), but returns a negative errno. -ESTALE if an attachment was overwritten in place
 * behind the mount. */
ssize_t site_content_read(struct site_content *content, void *bytes, size_t size, uint64_t offset);
void site_content_close(struct site_content *content);

/* Changes */

enum site_change_kind {
    SITE_FILE_STALE,    /* its bytes may differ now; if much has changed, it may be gone */
    SITE_PATH_REMOVED,  /* it is gone, or turned from a file to a folder or back */
    SITE_LISTING_STALE, /* this folder's names may differ now */
};

struct site_change {
    enum site_change_kind kind;
    const char *path;
};

/* One batch. It names only what was looked at (by site_stat(), site_list() or site_content_open())
 * since it was last reported. It is empty if the vault changed but nothing looked at did. */
struct site_changes {
    const struct site_change *items;
    size_t count;
    bool everything;            /* the vault vanished or came back: nothing known before holds */
    struct string_list sources; /* the vault paths of files that got other bytes */
};

/* Called once the batch is visible to readers, on the thread that refreshed, one batch at a time.
 * It may read the site but not refresh it. `changes` is borrowed for the call. */
typedef void site_listener(void *context, const struct site_changes *changes);

/* Sets the listener, and starts the thread that follows changes made behind the mount and the
 * clock. Once only. */
int site_watch(struct site *site, site_listener *listener, void *context);
/* Ends that thread and calls the listener no more. */
void site_unwatch(struct site *site);

/* Whether a vault path can matter to the site. Dotfiles and editors' temporary files do not. */
bool site_follows(const char *vault_path);

/* Looks at these vault paths again, with all below them, as one batch. When it returns, the site
 * shows what they hold and the listener has been told, also if another thread saw them first. */
void site_refresh(struct site *site, const char *const *vault_paths, size_t count);

/* Call before a file is created, truncated or written in place. Until as many releases have
 * followed, the site keeps showing the version that it has (none, for a new file), and refreshes
 * pass the path by. Refresh after the last release. To follow a rename, hold the new path, rename,
 * release the old path and refresh both. */
void site_hold(struct site *site, const char *vault_path);
void site_release(struct site *site, const char *vault_path);

/* Explaining */

size_t site_count_notes(struct site *site);
/* Appends "name value" lines: the counters since site_open() and the sizes now. Cheap. */
void site_write_counters(struct site *site, struct buffer *out);

/* Appends, for people: what a site file read, and what last made it render again. */
int site_explain_file(struct site *site, const char *path, struct buffer *out);
/* Appends the site files that depend on a vault path, one a line. Looks at the whole site. */
int site_explain_source(struct site *site, const char *vault_path, struct buffer *out);

/* Runs `function` as a query of the highest rank, for commands that report on the vault. It runs
 * again from the start if a file changed under it. */
struct query;
int site_query(struct site *site, void (*function)(struct query *query, void *context),
               void *context);

/* Where the vault is now, without symlinks. Valid until site_close(). */
const char *site_vault_path(struct site *site);

/* The folder of this vault's stored cache, which need not exist. The arena owns it. NULL if the
 * vault or the home folder cannot be found. */
const char *site_cache_folder(struct arena *arena, const struct site_options *options);
