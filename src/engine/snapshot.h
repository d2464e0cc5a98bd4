/* One request's view of the engine, which stays at the revision where it began.
 *
 * A change never waits for a query's function, only for the engine's own short steps between
 * snapshot_enter() and snapshot_leave(). It hands each open snapshot the records that it replaces.
 * A snapshot uses every shared answer that already held at its revision, works out the others for
 * itself, and shares those that still hold when they are done. So no work is cancelled, and no
 * page mixes two versions. A snapshot belongs to one thread. */
#pragma once

#include "engine/records.h"

#include <pthread.h>
#include <sys/queue.h>

struct snapshot {
    struct snapshots *all;
    LIST_ENTRY(snapshot) among_open;
    atomic_bool is_entered;
    uint32_t revision;
    unsigned char epoch; /* of the sweep, when it began */
    bool is_change;      /* that of a change, which has the engine to itself */
    bool is_overtaken;   /* it was given an output that a change has made stale since */
    struct records_past past;
    struct table own_answers; /* by the address of a node: see evaluate.c */
};

/* Together these are a read-write lock whose readers share no cache line. */
struct snapshots {
    pthread_mutex_t exclusive; /* also guards the list */
    atomic_bool is_wanted;
    LIST_HEAD(, snapshot) open;
    uint32_t revision; /* counts changes */
};

void snapshot_begin(struct snapshot *snapshot, struct snapshots *all, unsigned char epoch);
/* Not while entered. */
void snapshot_end(struct snapshot *snapshot);

/* Nodes, records and the revision may be looked at between these two. */
void snapshot_enter(struct snapshot *snapshot);
void snapshot_leave(struct snapshot *snapshot);

/* Inside a long loop: lets a change pass, if one is waiting. */
static inline void snapshot_yield(struct snapshot *snapshot) {
    if (atomic_load_explicit(&snapshot->all->is_wanted, memory_order_relaxed)) {
        snapshot_leave(snapshot);
        snapshot_enter(snapshot);
    }
}

/* Between these two the caller has the engine to itself. It must not have entered a snapshot. */
void snapshot_exclude_all(struct snapshots *all);
void snapshot_admit_all(struct snapshots *all);
/* The list of the open snapshots' pasts, for records_put(). Needs the engine to itself. */
struct records_past *snapshot_pasts(struct snapshots *all);
