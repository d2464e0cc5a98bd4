#include "fs/html/html_tree.h"

#include "fs/html/html_retries.h"
#include "fs/kernel/notifier.h"
#include "util/clock.h"
#include "util/hash.h"
#include "util/memory.h"
#include "util/path.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* The kernel revalidates a name without its folder's lock, so a reply that is still on its way
     * could undo a notice that expires the name. A name looked up this recently is dropped instead.
     */
    RENEWAL_MILLISECONDS = 2000,
    /* The most notices that a writer waits for. */
    SMALL_BATCH = 256,
};

struct batch {
    struct html_tree *tree;
    struct buffer notices;
    size_t count;
    int64_t now;
};

struct html_tree *html_tree_create(struct fs *fs) {
    struct html_tree *tree = memory_zeroed(1, sizeof *tree);
    tree->fs = fs;
    tree->retries = html_retries_create();
    pthread_mutex_init(&tree->lock, NULL);
    return tree;
}

static void free_node(struct html_node *node) {
    if (node->content) {
        site_content_close(node->content);
    }
    free(node);
}

void html_tree_free(struct html_tree *tree) {
    struct html_node *node;
    for (size_t cursor = 0; (node = table_next(&tree->all, &cursor));) {
        free_node(node);
    }
    table_free(&tree->all);
    table_free(&tree->files);
    table_free(&tree->folders);
    html_retries_free(tree->retries);
    pthread_mutex_destroy(&tree->lock);
    free(tree);
}

struct html_node *html_tree_find(const struct table *nodes, const char *path) {
    uint64_t hash = hash_string(path);
    size_t cursor = 0;
    struct html_node *node;
    while ((node = table_find(nodes, hash, &cursor)) && strcmp(node->path, path) != 0) {
    }
    return node;
}

static struct table *table_of(struct html_tree *tree, const struct html_node *node) {
    return node->entry.is_folder ? &tree->folders : &tree->files;
}

static struct html_node *add_node(struct html_tree *tree, const struct html_node *model,
                                  const char *path) {
    size_t size = strlen(path) + 1;
    struct html_node *node = memory_allocate(sizeof *node + size);
    *node = *model;
    memcpy(node->path, path, size);
    table_add(&tree->all, fs_address_hash(node), node);
    return node;
}

struct html_node *html_tree_add_stale(struct html_tree *tree, const struct html_node *model,
                                      const char *path) {
    struct html_node *node = add_node(tree, model, path);
    node->stale = true;
    return node;
}

static struct html_node *current_node(struct html_tree *tree, const struct html_node *model,
                                      const char *path) {
    struct html_node *node = html_tree_find(table_of(tree, model), path);
    if (node && (node->entry.is_folder || (node->entry.hash == model->entry.hash &&
                                           node->entry.mtime == model->entry.mtime))) {
        node->parent = model->parent;
        node->renewed = clock_milliseconds();
        node->stale = false;
        return node;
    }
    if (node) {
        node->stale = true;
        table_remove(table_of(tree, node), hash_string(path), node);
    }
    node = add_node(tree, model, path);
    table_add(table_of(tree, node), hash_string(path), node);
    return node;
}

struct html_node *html_tree_enter(struct html_tree *tree, const struct html_node *model,
                                  const char *path, uint64_t generation, bool insist) {
    struct html_node *node = NULL;
    pthread_mutex_lock(&tree->lock);
    if (generation == tree->generation || (insist && model->entry.is_folder)) {
        node = current_node(tree, model, path);
    } else if (insist) {
        node = html_tree_add_stale(tree, model, path);
    }
    if (node) {
        node->lookups++;
    }
    pthread_mutex_unlock(&tree->lock);
    return node;
}

void html_tree_forget(struct html_tree *tree, struct html_node *node, uint64_t lookups) {
    pthread_mutex_lock(&tree->lock);
    node->lookups -= lookups;
    bool unused = node->lookups == 0;
    if (unused) {
        tree->pins.weight -= node->pin_round == tree->pins.round ? node->weight : 0;
        table_remove(&tree->all, fs_address_hash(node), node);
        table_remove(table_of(tree, node), hash_string(node->path), node);
    }
    pthread_mutex_unlock(&tree->lock);
    if (unused) {
        free_node(node);
    }
}

void html_tree_add_user(struct html_tree *tree, struct html_node *node,
                        struct site_content *content) {
    pthread_mutex_lock(&tree->lock);
    struct site_content *spare = node->content ? content : NULL;
    if (!node->content) {
        node->content = content;
    }
    node->users++;
    pthread_mutex_unlock(&tree->lock);
    if (spare) {
        site_content_close(spare);
    }
}

void html_tree_drop_files(struct html_tree *tree) {
    struct buffer notices = {0};
    struct html_node *node;
    for (size_t cursor = 0; (node = table_next(&tree->files, &cursor));) {
        node->stale = true;
        notify_helper_write_name(&notices, node->parent, path_name(node->path), false);
    }
    tree->generation++;
    tree->pins.round++;
    tree->pins.weight = 0;
    notifier_send(tree->fs->notifier, &notices);
    buffer_free(&notices);
}

static void drop_file(struct batch *batch, struct html_node *node, bool may_return) {
    if (!node || node->stale) {
        return;
    }
    node->stale = true;
    bool renewing = node->renewed && batch->now - node->renewed < RENEWAL_MILLISECONDS;
    notify_helper_write_name(&batch->notices, node->parent, path_name(node->path),
                             may_return && !renewing && !batch->tree->pinning);
    batch->tree->invalidations++;
    batch->count++;
}

static void drop_folder(struct batch *batch, const struct html_node *node, bool removed) {
    if (!node) {
        return;
    }
    notify_helper_write_attributes(&batch->notices, (uintptr_t)node);
    if (removed && *node->path) {
        notify_helper_write_name(&batch->notices, node->parent, path_name(node->path), false);
    }
    batch->count++;
}

static void drop_everything(struct batch *batch) {
    struct html_node *node;
    for (size_t cursor = 0; (node = table_next(&batch->tree->files, &cursor));) {
        drop_file(batch, node, false);
    }
    for (size_t cursor = 0; (node = table_next(&batch->tree->folders, &cursor));) {
        drop_folder(batch, node, true);
    }
}

static void drop_changed(struct batch *batch, const struct site_change *change) {
    if (change->kind != SITE_LISTING_STALE) {
        drop_file(batch, html_tree_find(&batch->tree->files, change->path),
                  change->kind == SITE_FILE_STALE);
    }
    if (change->kind != SITE_FILE_STALE) {
        drop_folder(batch, html_tree_find(&batch->tree->folders, change->path),
                    change->kind == SITE_PATH_REMOVED);
    }
}

/* For a large batch, the writer waits only until the name "html" has expired. Readers then wait for
 * the rest, in their lookup of that name. */
static void send_batch(const struct batch *batch) {
    struct notifier *notifier = batch->tree->fs->notifier;
    if (batch->count <= SMALL_BATCH) {
        notifier_send(notifier, &batch->notices);
        return;
    }
    struct buffer gate = {0};
    notify_helper_write_name(&gate, FUSE_ROOT_ID, "html", true);
    notifier_send(notifier, &gate);
    notifier_send_later(notifier, &batch->notices);
    buffer_free(&gate);
}

void html_tree_apply(struct html_tree *tree, const struct site_changes *changes) {
    if (changes->count == 0 && !changes->everything) {
        return;
    }
    struct batch batch = {.tree = tree, .now = clock_milliseconds()};
    pthread_mutex_lock(&tree->lock);
    tree->generation++;
    if (changes->everything) {
        drop_everything(&batch);
    }
    for (size_t i = 0; i < changes->count; i++) {
        drop_changed(&batch, &changes->items[i]);
    }
    send_batch(&batch);
    pthread_mutex_unlock(&tree->lock);
    buffer_free(&batch.notices);
}
