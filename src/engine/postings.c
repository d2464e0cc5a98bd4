#include "engine/postings.h"

#include "util/hash.h"
#include "util/memory.h"

#include <stdatomic.h>
#include <stdlib.h>

/* The handle of a list with one member is no such struct, but the odd address after the first byte
 * of the name. */
struct postings {
    uint64_t signature;
    atomic_uint owners;
    uint32_t count;
    uint32_t capacity;
    const char *names[];
};

static const char *only_name(const struct postings *postings) {
    return (uintptr_t)postings % 2 ? (const char *)postings - 1 : NULL;
}

static bool is_list(const struct postings *postings) {
    return postings && !only_name(postings);
}

struct postings *postings_retain(struct postings *postings) {
    if (is_list(postings)) {
        atomic_fetch_add_explicit(&postings->owners, 1, memory_order_relaxed);
    }
    return postings;
}

void postings_release(struct postings *postings) {
    if (is_list(postings) && atomic_fetch_sub(&postings->owners, 1) == 1) {
        free(postings);
    }
}

uint64_t postings_signature(const struct postings *postings) {
    if (is_list(postings)) {
        return postings->signature;
    }
    return postings ? hash_string(only_name(postings)) : 0;
}

struct query_members postings_members(const struct postings *postings, struct arena *arena) {
    if (is_list(postings)) {
        return (struct query_members){postings->names, postings->count};
    }
    if (!postings) {
        return (struct query_members){0};
    }
    const char **names = arena_allocate(arena, sizeof *names);
    names[0] = only_name(postings);
    return (struct query_members){names, 1};
}

/* The same members in a list that has no other owner, with room for `extra` more. */
static struct postings *make_writable(struct postings *postings, uint32_t extra) {
    const char *only = only_name(postings);
    uint32_t count = only ? 1 : postings->count;
    if (!only && postings->owners == 1 && count + extra <= postings->capacity) {
        return postings;
    }
    uint32_t capacity = count + count / 4 + 1;
    struct postings *copy = memory_allocate(sizeof *copy + capacity * sizeof *copy->names);
    copy->signature = postings_signature(postings);
    atomic_init(&copy->owners, 1);
    copy->count = count;
    copy->capacity = capacity;
    memcpy(copy->names, only ? &only : postings->names, count * sizeof *copy->names);
    postings_release(postings);
    return copy;
}

/* Where `name` is or belongs. */
static size_t place_of(const struct postings *list, const char *name) {
    size_t low = 0;
    size_t high = list->count;
    if (strcmp(list->names[high - 1], name) < 0) {
        return high;
    }
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (strcmp(list->names[middle], name) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static struct postings *insert(struct postings *postings, const char *name, uint64_t hash,
                               bool is_last) {
    if (!postings) {
        return (struct postings *)(name + 1);
    }
    struct postings *list = make_writable(postings, 1);
    size_t at = is_last ? list->count : place_of(list, name);
    memmove(list->names + at + 1, list->names + at, (list->count - at) * sizeof name);
    list->names[at] = name;
    list->count++;
    list->signature += hash;
    return list;
}

struct postings *postings_add(struct postings *postings, const char *name, uint64_t hash) {
    return insert(postings, name, hash, false);
}

struct postings *postings_append(struct postings *postings, const char *name, uint64_t hash) {
    return insert(postings, name, hash, true);
}

struct postings *postings_remove(struct postings *postings, const char *name, uint64_t hash) {
    if (!is_list(postings) || postings->count == 1) {
        postings_release(postings);
        return NULL;
    }
    struct postings *list = make_writable(postings, 0);
    size_t at = place_of(list, name);
    list->count--;
    memmove(list->names + at, list->names + at + 1, (list->count - at) * sizeof name);
    list->signature -= hash;
    return list;
}
