#include "fs/html/html_events.h"

#include "fs/html/html_pretence.h"
#include "fs/html/html_watches.h"
#include "fs/kernel/notifier.h"
#include "fs/kernel/worker.h"
#include "util/clock.h"
#include "util/map.h"
#include "util/memory.h"
#include "util/path.h"

#include <stdlib.h>

enum {
    GATHER_MILLISECONDS = 100,
    /* Under constant changes, the thread pauses this many times as long as a comparison took. */
    PAUSES_PER_ROUND = 20,
    LONGEST_PAUSE_MILLISECONDS = 2000,
};

/* What has been reported. Each map is a set of paths. */
struct reports {
    struct map folders; /* whose names may differ */
    struct map files;   /* whose bytes may differ */
    struct map sources; /* vault paths; a page that nobody has read is reported only so */
    bool everything;
};

struct html_events {
    struct worker worker;
    struct fs *fs;
    /* Under the worker's lock: */
    struct map new_folders;    /* those whose names have not been read yet */
    struct map first_listings; /* on their way to `listings` */
    struct reports reports;
    int64_t due; /* when to act on the reports, or 0 if there are none */
    bool follows_any;
    /* The thread's own: */
    struct map listings; /* by folder: a struct buffer from read_listing() */
    int64_t rest_until;
};

struct event {
    enum event_helper_call call;
    const char *path;
};

struct round {
    struct html_events *events;
    struct arena arena;
    struct event *items;
    size_t count;
    size_t capacity;
};

static void add_event(struct round *round, enum event_helper_call call, const char *path) {
    round->items = arena_grow(&round->arena, round->items, &round->capacity, round->count + 1,
                              sizeof *round->items);
    round->items[round->count++] = (struct event){call, path};
}

static void append_name(void *listing, const char *name, bool is_folder) {
    buffer_append_char(listing, is_folder ? 'd' : 'f');
    buffer_append(listing, name, strlen(name) + 1);
}

static void free_listing(struct buffer *listing) {
    if (listing) {
        buffer_free(listing);
        free(listing);
    }
}

/* The names in byte order, each with 'd' or 'f' before it and a NUL after it. A folder that is gone
 * has none. NULL if they cannot be told. */
static struct buffer *read_listing(struct html_events *events, const char *folder) {
    struct buffer *listing = memory_zeroed(1, sizeof *listing);
    int result = site_list(events->fs->site, folder, append_name, listing);
    if (result < 0 && result != -ENOENT && result != -ENOTDIR) {
        free_listing(listing);
        return NULL;
    }
    return listing;
}

static void compare_listings(struct round *round, const char *folder, const char *old,
                             const char *new) {
    while (*old || *new) {
        int order = !*old ? 1 : !*new ? -1 : strcmp(old + 1, new + 1);
        bool changed_type = order == 0 && *old != *new;
        if (order < 0 || changed_type) {
            add_event(round, *old == 'd' ? EVENT_HELPER_DELETE_FOLDER : EVENT_HELPER_DELETE,
                      path_join(&round->arena, folder, old + 1));
        }
        if (order > 0 || changed_type) {
            add_event(round, *new == 'd' ? EVENT_HELPER_CREATE_FOLDER : EVENT_HELPER_CREATE,
                      path_join(&round->arena, folder, new + 1));
        }
        old += order <= 0 ? strlen(old) + 1 : 0;
        new += order >= 0 ? strlen(new) + 1 : 0;
    }
}

static bool is_held(struct html_tree *tree, const char *folder) {
    pthread_mutex_lock(&tree->lock);
    bool held = html_tree_find(&tree->folders, folder) != NULL;
    pthread_mutex_unlock(&tree->lock);
    return held;
}

static void list_again(struct round *round, const char *folder) {
    struct html_events *events = round->events;
    struct buffer *old = map_get(&events->listings, folder);
    if (old && !is_held(events->fs->html, folder)) {
        free_listing(map_remove(&events->listings, folder));
        return;
    }
    struct buffer *new = old ? read_listing(events, folder) : NULL;
    if (new) {
        compare_listings(round, folder, buffer_text(old), buffer_text(new));
        map_put(&events->listings, folder)->value = new;
        free_listing(old);
    }
}

static void add_modifications(struct round *round, struct map *files) {
    for (size_t i = 0; i < round->count; i++) {
        map_remove(files, round->items[i].path);
    }
    const struct map_entry *file;
    for (size_t cursor = 0; (file = map_next(files, &cursor));) {
        if (map_get(&round->events->listings, path_parent(&round->arena, file->key))) {
            add_event(round, EVENT_HELPER_MODIFY, file->key);
        }
    }
}

static void find_events(struct round *round, struct reports *reports) {
    const struct map_entry *item;
    for (size_t cursor = 0;
         reports->everything && (item = map_next(&round->events->listings, &cursor));) {
        map_put(&reports->folders, item->key);
    }
    for (size_t cursor = 0; (item = map_next(&reports->folders, &cursor));) {
        list_again(round, item->key);
    }
    for (size_t cursor = 0; (item = map_next(&reports->sources, &cursor));) {
        const char *path = site_path_of(round->events->fs->site, &round->arena, item->key);
        if (path) {
            map_put(&reports->files, path);
        }
    }
    add_modifications(round, &reports->files);
}

static void raise_events(struct round *round, const struct table *watched) {
    struct fs *fs = round->events->fs;
    struct event_helper helper;
    bool started = false;
    for (const struct event *event = round->items; event < round->items + round->count; event++) {
        uint64_t folder = hash_string(path_parent(&round->arena, event->path));
        if (!table_get(watched, inode_virtual_number(folder))) {
            continue;
        }
        if (!started) {
            /* Whoever hears of a change must find it there. */
            notifier_wait_for_all(fs->notifier);
            started = event_helper_start(&helper);
        }
        if (!started || !html_pretence_raise(fs->html, &helper, event->call, event->path)) {
            break;
        }
    }
    if (started) {
        event_helper_finish(&helper);
    }
}

static void free_reports(struct reports *reports) {
    map_free(&reports->folders);
    map_free(&reports->files);
    map_free(&reports->sources);
}

/* This function and the next two are called with the worker's lock, and release it as they work. */

static void act_on_reports(struct html_events *events) {
    struct reports reports = events->reports;
    events->reports = (struct reports){0};
    events->due = 0;
    pthread_mutex_unlock(&events->worker.lock);

    int64_t start = clock_milliseconds();
    struct round round = {.events = events};
    struct table watched = {.arena = &round.arena};
    find_events(&round, &reports);
    if (round.count > 0) {
        html_watches_find(events->fs->device, &watched);
    }
    int64_t pause = (clock_milliseconds() - start) * PAUSES_PER_ROUND;
    events->rest_until =
        start + (pause < LONGEST_PAUSE_MILLISECONDS ? pause : LONGEST_PAUSE_MILLISECONDS);
    raise_events(&round, &watched);
    arena_free(&round.arena);
    free_reports(&reports);
    pthread_mutex_lock(&events->worker.lock);
}

/* The thread and a reader of the folder may both be here. The first to finish gives the names. */
static void take_first_listing(struct html_events *events, const char *folder) {
    if (!map_get(&events->new_folders, folder)) {
        return;
    }
    pthread_mutex_unlock(&events->worker.lock);
    struct buffer *listing = read_listing(events, folder);
    pthread_mutex_lock(&events->worker.lock);
    if (map_remove(&events->new_folders, folder) && !map_get(&events->first_listings, folder)) {
        map_put(&events->first_listings, folder)->value =
            listing ? listing : memory_zeroed(1, sizeof *listing);
    } else {
        free_listing(listing);
    }
}

static void list_new_folders(struct html_events *events) {
    struct arena arena = {0};
    struct string_list folders = {.arena = &arena};
    const struct map_entry *folder;
    for (size_t cursor = 0; (folder = map_next(&events->new_folders, &cursor));) {
        string_list_add_copy(&folders, folder->key);
    }
    for (size_t i = 0; i < folders.count; i++) {
        take_first_listing(events, folders.items[i]);
    }
    arena_free(&arena);
    for (size_t cursor = 0; (folder = map_next(&events->first_listings, &cursor));) {
        if (map_get(&events->listings, folder->key)) {
            free_listing(folder->value);
        } else {
            map_put(&events->listings, folder->key)->value = folder->value;
        }
    }
    map_free(&events->first_listings);
}

static void *run(void *context) {
    struct html_events *events = context;
    struct worker *worker = &events->worker;
    pthread_mutex_lock(&worker->lock);
    while (!worker->stopping) {
        int64_t next = events->due > events->rest_until ? events->due : events->rest_until;
        if (map_count(&events->new_folders) > 0 || map_count(&events->first_listings) > 0) {
            list_new_folders(events);
        } else if (!events->due) {
            pthread_cond_wait(&worker->changed, &worker->lock);
        } else if (clock_milliseconds() < next) {
            worker_wait_until(worker, next);
        } else {
            act_on_reports(events);
        }
    }
    pthread_mutex_unlock(&worker->lock);
    return NULL;
}

struct html_events *html_events_start(struct fs *fs) {
    struct html_events *events = memory_zeroed(1, sizeof *events);
    events->fs = fs;
    worker_start(&events->worker, run, events);
    return events;
}

static void free_listings(struct map *listings) {
    const struct map_entry *folder;
    for (size_t cursor = 0; (folder = map_next(listings, &cursor));) {
        free_listing(folder->value);
    }
    map_free(listings);
}

void html_events_stop(struct html_events *events) {
    worker_stop(&events->worker);
    worker_join(&events->worker);
    free_listings(&events->listings);
    free_listings(&events->first_listings);
    map_free(&events->new_folders);
    free_reports(&events->reports);
    free(events);
}

void html_events_follow(struct html_events *events, const char *folder) {
    pthread_mutex_lock(&events->worker.lock);
    events->follows_any = true;
    map_put(&events->new_folders, folder)->value = events;
    pthread_cond_signal(&events->worker.changed);
    pthread_mutex_unlock(&events->worker.lock);
}

void html_events_catch_up(struct html_events *events, const char *folder) {
    pthread_mutex_lock(&events->worker.lock);
    take_first_listing(events, folder);
    pthread_mutex_unlock(&events->worker.lock);
}

static void add_reports(struct reports *reports, const struct site_changes *changes) {
    reports->everything |= changes->everything;
    for (size_t i = 0; i < changes->count; i++) {
        const struct site_change *change = &changes->items[i];
        map_put(change->kind == SITE_FILE_STALE ? &reports->files : &reports->folders,
                change->path);
        if (change->kind == SITE_PATH_REMOVED) {
            map_remove(&reports->files, change->path);
        }
    }
    for (size_t i = 0; i < changes->sources.count; i++) {
        map_put(&reports->sources, changes->sources.items[i]);
    }
}

void html_events_report(struct html_events *events, const struct site_changes *changes) {
    pthread_mutex_lock(&events->worker.lock);
    if (events->follows_any) {
        add_reports(&events->reports, changes);
        if (!events->due) {
            events->due = clock_milliseconds() + GATHER_MILLISECONDS;
            pthread_cond_signal(&events->worker.changed);
        }
    }
    pthread_mutex_unlock(&events->worker.lock);
}
