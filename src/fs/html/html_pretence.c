#include "fs/html/html_pretence.h"

#include "util/text.h"

static void set_event(struct html_tree *tree, pid_t helper, enum event_helper_call call,
                      const char *path) {
    pthread_mutex_lock(&tree->lock);
    tree->event.helper = helper;
    tree->event.call = call;
    tree->event.path = path;
    tree->event.was_looked_up = false;
    pthread_mutex_unlock(&tree->lock);
}

bool html_pretence_raise(struct html_tree *tree, struct event_helper *helper,
                         enum event_helper_call call, const char *path) {
    struct arena arena = {0};
    const char *absolute =
        arena_format(&arena, "%s/html/%s", tree->fs->options->site.mount_point, path);
    set_event(tree, helper->process, call, path);
    bool is_alive = event_helper_ask(helper, call, absolute, tree->fs->device);
    set_event(tree, 0, call, NULL);
    arena_free(&arena);
    return is_alive;
}

bool html_pretence_is_helper(fuse_req_t request) {
    pid_t caller = fuse_req_ctx(request)->pid;
    return caller != 0 && caller == fs_of(request)->html->event.helper;
}

struct html_node *html_pretence_look_up(struct html_tree *tree, struct html_node *model,
                                        const char *path, bool creates) {
    pthread_mutex_lock(&tree->lock);
    enum event_helper_call call = tree->event.call;
    bool is_target = tree->event.path && text_equal(path, tree->event.path);
    struct html_node *node = NULL;
    if (!is_target) {
        /* A folder on the way is the node that is watched, even if the site has lost it. */
        node = html_tree_find(&tree->folders, path);
    } else if (call == EVENT_HELPER_MODIFY) {
        /* The kernel keeps the pages of the node that it has, in case they come out the same. */
        node = html_tree_find(&tree->files, path);
    }
    bool is_to_be_created =
        (call == EVENT_HELPER_CREATE || call == EVENT_HELPER_CREATE_FOLDER) && !creates;
    if (is_target && !node && !is_to_be_created) {
        model->entry.is_folder =
            call == EVENT_HELPER_CREATE_FOLDER || call == EVENT_HELPER_DELETE_FOLDER;
        node = html_tree_add_stale(tree, model, path);
        tree->event.was_looked_up = true;
    }
    if (node) {
        node->lookups++;
    }
    pthread_mutex_unlock(&tree->lock);
    return node;
}

bool html_pretence_may_remove(struct html_tree *tree) {
    pthread_mutex_lock(&tree->lock);
    bool may_remove = tree->event.was_looked_up;
    pthread_mutex_unlock(&tree->lock);
    return may_remove;
}
