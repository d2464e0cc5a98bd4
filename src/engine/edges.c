#include "engine/edges.h"

#include "util/memory.h"

#include <stdlib.h>
#include <wchar.h>

enum {
    EDGES_IN_A_STEP = 2048,
};

static uint32_t words_per_reader(const struct node *node) {
    return node->kind_number == KINDS_RECORD ? 2 : 1;
}

static uint32_t *readers_of(const struct node *node) {
    return node->reader_words > NODE_INLINE_READERS ? node->readers.many
                                                    : (uint32_t *)node->readers.few;
}

/* A list's room follows from its length, in steps of a quarter at most, so it needs no field. */
static size_t room_for(uint32_t words) {
    if (words <= NODE_INLINE_READERS) {
        return NODE_INLINE_READERS;
    }
    size_t step = words < 16 ? 4 : (size_t)1 << (29 - __builtin_clz(words));
    return (words + step - 1) / step * step;
}

static void resize_readers(struct node *node, uint32_t words) {
    uint32_t *before = readers_of(node);
    size_t room = room_for(words);
    size_t room_before = room_for(node->reader_words);
    node->reader_words = words % (1U << NODE_READER_BITS);
    if (room == room_before) {
        return;
    }
    if (room == NODE_INLINE_READERS) {
        memcpy(node->readers.few, before, sizeof node->readers.few);
        free(before);
    } else if (before == node->readers.few) {
        node->readers.many =
            memcpy(memory_allocate(room * sizeof *before), before, sizeof node->readers.few);
    } else {
        node->readers.many = memory_resize(before, room * sizeof *before);
    }
}

static void add_reader(struct node *source, uint32_t reader, uint32_t parts) {
    uint32_t at = source->reader_words;
    resize_readers(source, at + words_per_reader(source));
    readers_of(source)[at] = reader;
    if (words_per_reader(source) == 2) {
        readers_of(source)[at + 1] = parts;
    }
}

_Static_assert(sizeof(wchar_t) == sizeof(uint32_t), "wmemchr() searches lists of ids");

/* A search costs less than the memory to avoid it: 10 microseconds among 100,000 readers. */
static void remove_reader(struct node *source, uint32_t reader) {
    uint32_t step = words_per_reader(source);
    uint32_t *words = readers_of(source);
    size_t at = 0;
    while (words[at] != reader) {
        const wchar_t *all = (const wchar_t *)words;
        at = (size_t)(wmemchr(all + at, (wchar_t)reader, source->reader_words - at) - all);
        at += at % step; /* past a mask that looks like the id */
    }
    memmove(words + at, words + source->reader_words - step, step * sizeof *words);
    resize_readers(source, source->reader_words - step);
}

bool edges_next_reader(const struct node *node, size_t *cursor, struct edges_reader *reader) {
    if (*cursor >= node->reader_words) {
        return false;
    }
    const uint32_t *words = readers_of(node) + *cursor;
    *reader = (struct edges_reader){words[0], words_per_reader(node) == 2 ? words[1] : NODE_WHOLE};
    *cursor += words_per_reader(node);
    return true;
}

static bool next_in(const struct edges_stretch *stretch, size_t *cursor, struct trace_read *read) {
    return *cursor < stretch->end && trace_next(stretch->trace, cursor, read);
}

static bool same_source(struct trace_read left, struct trace_read right) {
    return left.id == right.id && left.parts == right.parts;
}

static void skip_common_start(struct edges_stretch *old, struct edges_stretch *new) {
    struct trace_read left;
    struct trace_read right;
    size_t in_old = old->start;
    size_t in_new = new->start;
    while (next_in(old, &in_old, &left) && next_in(new, &in_new, &right) &&
           same_source(left, right)) {
        old->start = in_old;
        new->start = in_new;
    }
}

/* Equal reads have equal sizes, so those of a common end lie equally far from each end. */
static void skip_common_end(struct edges_stretch *old, struct edges_stretch *new) {
    struct trace_read left;
    struct trace_read right;
    size_t common = 0;
    for (size_t in_old = old->start, in_new = new->start; in_old < old->end || in_new < new->end;) {
        size_t rest_of_old = old->end - in_old;
        size_t rest_of_new = new->end - in_new;
        bool has_left = rest_of_old >= rest_of_new && next_in(old, &in_old, &left);
        bool has_right = rest_of_new >= rest_of_old && next_in(new, &in_new, &right);
        if (!has_left || !has_right || !same_source(left, right)) {
            common = 0;
        } else if (!common) {
            common = rest_of_old;
        }
    }
    old->end -= common;
    new->end -= common;
}

static void finish_job_of(struct nodes *nodes, uint32_t id) {
    struct edges_job *job = LIST_FIRST(&nodes->open_jobs);
    while (job && job->id != id) {
        job = LIST_NEXT(job, among_open);
    }
    while (job && edges_step(nodes, job)) {
    }
}

void edges_begin(struct nodes *nodes, struct edges_job *job, uint32_t id, struct trace *trace,
                 bool link) {
    finish_job_of(nodes, id);
    struct node *node = nodes_at(nodes, id);
    struct edges_stretch all = {trace, 0, trace ? trace->reads_size : 0};
    *job = (struct edges_job){
        .id = id,
        .was_linked = node->linked,
        .former = node->trace,
        .dropped = {node->trace, 0, node->trace ? node->trace->reads_size : 0},
        .added = all,
    };
    if (node->trace == trace) {
        job->dropped.end = job->added.end = 0;
    } else if (job->dropped.end && job->added.end) {
        skip_common_start(&job->dropped, &job->added);
        skip_common_end(&job->dropped, &job->added);
    }
    if (link && !node->linked) {
        job->newly_linked = all;
    }
    node->linked |= link;
    node->trace = trace_retain(trace);
    LIST_INSERT_HEAD(&nodes->open_jobs, job, among_open);
}

static void drop_read(struct nodes *nodes, const struct edges_job *job, struct node *source) {
    if (job->was_linked) {
        remove_reader(source, job->id);
    }
    /* Another thread may be going through the old trace. Without a new one, the node is being
     * swept, and no thread has it. */
    if (job->added.trace) {
        nodes_touch(nodes, source);
    }
    if (--source->uses == 0 && job->added.trace) {
        nodes->loose_ends++;
    }
}

static bool take(struct edges_stretch *stretch, size_t *left, struct trace_read *read) {
    bool has_read = *left && next_in(stretch, &stretch->start, read);
    *left -= has_read;
    return has_read;
}

bool edges_step(struct nodes *nodes, struct edges_job *job) {
    size_t left = EDGES_IN_A_STEP;
    struct trace_read read;
    while (take(&job->dropped, &left, &read)) {
        drop_read(nodes, job, nodes_at(nodes, read.id));
    }
    while (take(&job->added, &left, &read)) {
        nodes_at(nodes, read.id)->uses++;
        if (job->was_linked) {
            add_reader(nodes_at(nodes, read.id), job->id, read.parts);
        }
    }
    while (take(&job->newly_linked, &left, &read)) {
        add_reader(nodes_at(nodes, read.id), job->id, read.parts);
    }
    if (left && job->id) {
        LIST_REMOVE(job, among_open);
        trace_release(job->former);
        *job = (struct edges_job){0};
    }
    return job->id;
}

void edges_count_uses(struct nodes *nodes, const struct trace *trace) {
    struct trace_read read;
    for (size_t cursor = 0; trace_next(trace, &cursor, &read);) {
        nodes_at(nodes, read.id)->uses++;
    }
}
