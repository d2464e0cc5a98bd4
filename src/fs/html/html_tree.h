/* The nodes of html/ that the kernel holds, and the notices that a change to the site calls for.
 *
 * A folder has one node. A file has one for each version of its bytes, so that the kernel's pages
 * of a node never go stale and an open file keeps its version. Safe from any thread. */
#pragma once

#include "fs/kernel/event_helper.h"
#include "fs/kernel/inode.h"
#include "util/table.h"

#include <pthread.h>

struct html_node {
    struct inode inode;
    struct site_entry entry; /* as first seen; constant */
    /* Under the tree's lock: */
    fuse_ino_t parent;
    uint64_t lookups;
    int64_t renewed; /* when a lookup last found it already there; 0 for never */
    bool stale;      /* the site may have another version by now */
    unsigned users;  /* of `content` */
    struct site_content *content;
    unsigned opens;           /* until the tree is `pinning` */
    _Atomic bool is_followed; /* html_events_follow() has been told of this folder */
    uint64_t pin_round;       /* 0 unless it is pinned */
    size_t weight;            /* its part of that round's pins */
    char path[];              /* constant */
};

struct html_tree {
    struct fs *fs;
    pthread_mutex_t lock;
    struct table files; /* the newest node of each path, by its hash */
    struct table folders;
    struct table all;
    struct html_retries *retries;
    _Atomic uint64_t generation; /* counts change sets */
    _Atomic uint64_t invalidations;
    _Atomic bool pinning; /* see html_no_open.h */
    struct {
        uint64_t round; /* counts calls of html_tree_drop_files() */
        size_t weight;  /* of the pins since the last */
    } pins;
    struct {
        _Atomic pid_t helper; /* or 0 */
        enum event_helper_call call;
        const char *path;
        bool was_looked_up;
    } event; /* the one that is being raised; see html_pretence.h */
};

struct html_tree *html_tree_create(struct fs *fs);
void html_tree_free(struct html_tree *tree);

/* With the lock held, the node of a path in `files` or `folders`, or NULL. */
struct html_node *html_tree_find(const struct table *nodes, const char *path);

/* The node for what the site said of `path`, with one more lookup. `generation` is the tree's from
 * before the site was asked. If the site changed in between, the answer may be old and its
 * notice already sent. The result is then NULL, or with `insist` a stale node that the kernel must
 * not cache. */
struct html_node *html_tree_enter(struct html_tree *tree, const struct html_node *model,
                                  const char *path, uint64_t generation, bool insist);
/* With the lock held, makes a node that no later lookup will find. It has no lookups yet. */
struct html_node *html_tree_add_stale(struct html_tree *tree, const struct html_node *model,
                                      const char *path);
void html_tree_forget(struct html_tree *tree, struct html_node *node, uint64_t lookups);

/* Takes over `content`, which has the node's bytes. All who have a node open read the same one. */
void html_tree_add_user(struct html_tree *tree, struct html_node *node,
                        struct site_content *content);

/* With the lock held, has the kernel drop every file, changed or not. */
void html_tree_drop_files(struct html_tree *tree);
/* Marks the nodes that the changes name, and queues their notices. */
void html_tree_apply(struct html_tree *tree, const struct site_changes *changes);
