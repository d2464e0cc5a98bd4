#include "fs/html/html.h"

#include "fs/html/html_events.h"
#include "fs/html/html_no_open.h"
#include "fs/html/html_pretence.h"
#include "fs/html/html_retries.h"
#include "fs/kernel/listing.h"
#include "fs/kernel/notifier.h"
#include "util/clock.h"
#include "util/hash.h"
#include "util/path.h"

#include <errno.h>
#include <stdatomic.h>

enum {
    /* Events need a folder's names from before the change. In a larger vault, listing every folder
     * that a reader passes through costs seconds, so only those that somebody lists are followed.
     */
    MOST_NOTES_TO_LIST_UNASKED = 10000,
    /* A change during a lookup has it try again, so that the kernel may cache its result. That
     * does not pay for a page which is slow to render and changes with each save. */
    LOOKUP_ATTEMPTS = 3,
    LOOKUP_PATIENCE_MILLISECONDS = 30,
};

static const struct inode_type html_type;

/* Each version of a file has an inode number of its own, by which a server that keeps files open
 * sees the change. It does not depend on what the kernel has held or forgotten. */
static struct stat attributes_of(const struct fs *fs, const char *path,
                                 const struct site_entry *entry) {
    uint64_t hash = hash_string(path);
    if (!entry->is_folder) {
        uint64_t version[] = {entry->hash, (uint64_t)entry->mtime};
        hash = hash_more(hash, version, sizeof version);
    }
    return inode_virtual_attributes(fs, hash, entry);
}

/* Describes `path`. Also opens it if this very version must be kept: see html_no_open.h and
 * html_retries.h. */
static int ask_site(fuse_req_t request, const char *path, struct site_entry *entry,
                    struct site_content **content) {
    struct fs *fs = fs_of(request);
    pid_t thread = fuse_req_ctx(request)->pid;
    *content = NULL;
    /* A folder's mtime needs all its names, and most lookups only pass through. The reply gives its
     * attributes no time to live, so a stat() asks again. */
    bool is_folder = false;
    if (site_probe(fs->site, path, &is_folder) == 0 && is_folder) {
        *entry = (struct site_entry){.is_folder = true};
        return 0;
    }
    if (!fs->html->pinning && !html_retries_expects(fs->html->retries, thread)) {
        return site_stat(fs->site, path, entry);
    }
    int result = site_content_open(fs->site, path, entry, content);
    if (result == -EISDIR) {
        return site_stat(fs->site, path, entry);
    }
    if (result < 0) {
        html_retries_cancel(fs->html->retries, thread);
    }
    return result;
}

static int look_up_for_helper(struct fs *fs, const char *path, bool creates,
                              struct fuse_entry_param *entry) {
    struct html_node model = {.inode.type = &html_type};
    const struct html_node *node = html_pretence_look_up(fs->html, &model, path, creates);
    if (node) {
        *entry = (struct fuse_entry_param){.ino = (uintptr_t)node,
                                           .attr = attributes_of(fs, path, &node->entry)};
    }
    return node ? 0 : -ENOENT;
}

static void follow(struct fs *fs, struct html_node *folder) {
    if (fs->events && !atomic_exchange(&folder->is_followed, true)) {
        html_events_follow(fs->events, folder->path);
    }
}

static int look_up_path(fuse_req_t request, fuse_ino_t parent, const char *path,
                        struct fuse_entry_param *entry) {
    struct fs *fs = fs_of(request);
    if (html_pretence_is_helper(request)) {
        return look_up_for_helper(fs, path, false, entry);
    }
    struct html_node model = {.inode.type = &html_type, .parent = parent};
    struct html_node *node = NULL;
    struct site_content *content = NULL;
    uint64_t generation = 0;
    int64_t deadline = clock_milliseconds() + LOOKUP_PATIENCE_MILLISECONDS;
    for (int attempt = 1; !node; attempt++) {
        if (content) {
            site_content_close(content);
        }
        generation = fs->html->generation;
        int result = ask_site(request, path, &model.entry, &content);
        if (result < 0) {
            return result;
        }
        bool is_last = attempt == LOOKUP_ATTEMPTS ||
                       (!model.entry.is_folder && clock_milliseconds() > deadline);
        node = html_tree_enter(fs->html, &model, path, generation, is_last);
    }
    if (content && fs->html->pinning) {
        html_no_open_pin(fs->html, node, content);
    } else if (content) {
        html_retries_keep(fs->html->retries, fuse_req_ctx(request)->pid, content, node->entry.hash);
    }
    if (model.entry.is_folder && site_count_notes(fs->site) <= MOST_NOTES_TO_LIST_UNASKED) {
        follow(fs, node);
    }
    *entry = (struct fuse_entry_param){
        .ino = (uintptr_t)node,
        .attr = attributes_of(fs, path, &model.entry),
        .entry_timeout = generation == fs->html->generation ? INODE_LONG_TIMEOUT : 0,
        /* A notice about a folder's attributes is lost if it overtakes this reply. */
        .attr_timeout = model.entry.is_folder ? 0 : INODE_LONG_TIMEOUT,
    };
    return 0;
}

int html_lookup_root(fuse_req_t request, struct fuse_entry_param *entry) {
    struct fs *fs = fs_of(request);
    /* Taking the lock waits for send_batch(), which queues a large batch in two steps. */
    pthread_mutex_lock(&fs->html->lock);
    pthread_mutex_unlock(&fs->html->lock);
    notifier_wait_for_later(fs->notifier);
    return look_up_path(request, FUSE_ROOT_ID, "", entry);
}

static int lookup(fuse_req_t request, struct inode *parent, const char *name,
                  struct fuse_entry_param *entry) {
    struct arena arena = {0};
    const char *path = path_join(&arena, ((struct html_node *)parent)->path, name);
    notifier_count_lookup(fs_of(request)->notifier, 1);
    int result = look_up_path(request, (uintptr_t)parent, path, entry);
    notifier_count_lookup(fs_of(request)->notifier, -1);
    arena_free(&arena);
    return result;
}

void html_pretend_to_create(fuse_req_t request, fuse_ino_t parent, const char *name) {
    struct arena arena = {0};
    const char *path = path_join(&arena, ((struct html_node *)fs_pointer(parent))->path, name);
    struct fuse_entry_param entry = {0};
    inode_reply_entry(request, look_up_for_helper(fs_of(request), path, true, &entry), &entry);
    arena_free(&arena);
}

static void forget(struct fs *fs, struct inode *node, uint64_t lookups) {
    html_tree_forget(fs->html, (struct html_node *)node, lookups);
}

static int describe(struct fs *fs, struct inode *base, struct fuse_entry_param *entry) {
    const struct html_node *node = (struct html_node *)base;
    struct site_entry now = node->entry;
    int result = now.is_folder ? site_stat(fs->site, node->path, &now) : 0;
    if (result == 0 && now.is_folder != node->entry.is_folder) {
        result = -ESTALE;
    }
    entry->attr = attributes_of(fs, node->path, &now);
    entry->attr_timeout = INODE_LONG_TIMEOUT;
    return result;
}

struct folder_visit {
    struct arena arena;
    const char *path;
    struct listing *listing;
};

static void add_name(void *context, const char *name, bool is_folder) {
    struct folder_visit *visit = context;
    uint64_t hash = hash_string(path_join(&visit->arena, visit->path, name));
    listing_add(visit->listing, name, inode_virtual_number(hash), is_folder ? S_IFDIR : S_IFREG);
}

static int list(struct fs *fs, struct inode *node, struct listing *listing) {
    struct folder_visit visit = {.path = ((struct html_node *)node)->path, .listing = listing};
    listing_add_dots(listing, hash_string(visit.path),
                     hash_string(path_parent(&visit.arena, visit.path)));
    follow(fs, (struct html_node *)node);
    if (fs->events) {
        html_events_catch_up(fs->events, visit.path);
    }
    int result = site_list(fs->site, visit.path, add_name, &visit);
    arena_free(&visit.arena);
    return result;
}

static const struct inode_type html_type = {
    .lookup = lookup,
    .forget = forget,
    .describe = describe,
    .access = inode_read_only_access,
    .list = list,
    .open = html_file_open,
    .read = html_file_read,
    .release = html_file_release,
};
