#include "engine/snapshot.h"

#include <unistd.h>

enum {
    LOOKS_BEFORE_SLEEP = 20000, /* some microseconds, which most steps take at the longest */
};

void snapshot_begin(struct snapshot *snapshot, struct snapshots *all, unsigned char epoch) {
    *snapshot = (struct snapshot){.all = all, .epoch = epoch};
    pthread_mutex_lock(&all->exclusive);
    snapshot->revision = all->revision;
    LIST_INSERT_HEAD(&all->open, snapshot, among_open);
    pthread_mutex_unlock(&all->exclusive);
}

void snapshot_end(struct snapshot *snapshot) {
    pthread_mutex_lock(&snapshot->all->exclusive);
    LIST_REMOVE(snapshot, among_open);
    pthread_mutex_unlock(&snapshot->all->exclusive);
    records_free_past(&snapshot->past);
}

void snapshot_enter(struct snapshot *snapshot) {
    struct snapshots *all = snapshot->all;
    snapshot->is_entered = true;
    if (all->is_wanted && !snapshot->is_change) {
        /* Let the change pass. Holding `exclusive` while entering keeps the next one from getting
         * in first. */
        snapshot_leave(snapshot);
        pthread_mutex_lock(&all->exclusive);
        snapshot->is_entered = true;
        pthread_mutex_unlock(&all->exclusive);
    }
}

void snapshot_leave(struct snapshot *snapshot) {
    atomic_store_explicit(&snapshot->is_entered, false, memory_order_release);
}

void snapshot_exclude_all(struct snapshots *all) {
    pthread_mutex_lock(&all->exclusive);
    all->is_wanted = true;
    for (struct snapshot *each = LIST_FIRST(&all->open); each; each = LIST_NEXT(each, among_open)) {
        for (size_t looks = 0; each->is_entered; looks++) {
            if (looks > LOOKS_BEFORE_SLEEP) {
                usleep(1);
            }
        }
    }
}

void snapshot_admit_all(struct snapshots *all) {
    all->is_wanted = false;
    pthread_mutex_unlock(&all->exclusive);
}

struct records_past *snapshot_pasts(struct snapshots *all) {
    struct records_past *pasts = NULL;
    for (struct snapshot *each = LIST_FIRST(&all->open); each; each = LIST_NEXT(each, among_open)) {
        each->past.next = pasts;
        pasts = &each->past;
    }
    return pasts;
}
