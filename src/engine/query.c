#include "engine/internal.h"
#include "util/hash.h"
#include "util/log.h"
#include "util/memory.h"

#include <stdlib.h>

enum {
    FIRST_READ_CAPACITY = 64, /* a power of two */
};

void query_register(struct query_kind *kind) {
    kinds_add(kind);
}

void query_begin(struct query *query, struct engine *engine, struct snapshot *snapshot,
                 const struct node *node) {
    *query = (struct query){.engine = engine, .snapshot = snapshot, .node = node};
    query->paused = !node || !engine_keeps_reads(engine);
    query->recalled.arena = &query->arena;
}

int query_end(struct query *query) {
    for (size_t i = 0; i < query->read_count; i++) {
        evaluate_release(&query->reads[i].result);
    }
    size_t cursor = 0;
    for (struct blob *blob; (blob = table_next(&query->recalled, &cursor));) {
        blob_release(blob);
    }
    free(query->reads);
    blob_release(query->given);
    arena_free(&query->arena);
    return query->error;
}

static uint32_t *seen_at(const struct query *query, uint32_t probe) {
    return &query->seen[probe & (2 * query->read_capacity - 1)];
}

static struct query_read *find_read(struct query *query, const struct nodes_key *key) {
    const struct nodes *nodes = &query->engine->nodes;
    for (uint32_t probe = (uint32_t)key->hash; query->seen && *seen_at(query, probe); probe++) {
        struct query_read *read = &query->reads[*seen_at(query, probe) - 1];
        if (read->key_hash == (uint32_t)key->hash &&
            nodes_has_key(nodes, nodes_at(nodes, read->id), key)) {
            return read;
        }
    }
    return NULL;
}

static void add_to_seen(struct query *query, uint32_t place) {
    uint32_t probe = query->reads[place].key_hash;
    while (*seen_at(query, probe)) {
        probe++;
    }
    *seen_at(query, probe) = place + 1;
}

/* The reads and their table share a block on the heap, so that growing leaves no copies behind. */
static void grow_reads(struct query *query) {
    size_t count = query->read_count;
    size_t capacity = count ? 2 * count : FIRST_READ_CAPACITY;
    size_t table_size = 2 * capacity * sizeof *query->seen;
    query->reads = memory_resize(query->reads, capacity * sizeof *query->reads + table_size);
    query->read_capacity = capacity;
    query->seen = memset(query->reads + capacity, 0, table_size);
    for (uint32_t place = 0; place < count; place++) {
        add_to_seen(query, place);
    }
}

static struct query_read *add_read(struct query *query, uint32_t id, uint64_t key_hash) {
    if (query->read_count == query->read_capacity) {
        grow_reads(query);
    }
    struct query_read *read = &query->reads[query->read_count];
    *read = (struct query_read){.id = id, .key_hash = (uint32_t)key_hash};
    add_to_seen(query, (uint32_t)query->read_count++);
    return read;
}

static void record(const struct query *query, struct query_read *read, uint32_t parts) {
    if (!query->paused) {
        read->signature +=
            node_sign_parts(read->result.signature, read->result.value, parts & ~read->parts);
        read->parts |= parts;
    }
}

/* The read of a node, which the snapshot has answered; NULL if that failed. */
static struct query_read *look_up_read(struct query *query, const struct query_kind *kind,
                                       const char *key, bool wants_value) {
    const struct query_kind *reader = query->node ? node_kind(query->node) : NULL;
    if (reader && kind->rank >= reader->rank) {
        log_fatal("the query '%s' (rank %u) may not read '%s' (rank %u)", reader->name,
                  reader->rank, kind->name, kind->rank);
    }
    struct nodes_key parts = nodes_key(kind, key);
    struct query_read *read = find_read(query, &parts);
    if (read && (read->result.value || !wants_value)) {
        return read;
    }
    struct nodes *nodes = &query->engine->nodes;
    snapshot_enter(query->snapshot);
    uint32_t id = nodes_get(nodes, &parts);
    if (query->paused && nodes_at(nodes, id)->state != NODE_FRESH &&
        !(kind->flags & QUERY_OUTPUT) && !query->engine->options.runs_once) {
        atomic_fetch_add_explicit(&nodes->loose_ends, 1, memory_order_relaxed);
    }
    struct evaluate_result result;
    int error = evaluate_node(query->engine, query->snapshot, id, wants_value, &result);
    if (wants_value && !error && !result.trace && !result.blob) {
        size_t size = value_size(result.value);
        result.value = memcpy(arena_allocate(&query->arena, size), result.value, size);
    }
    snapshot_leave(query->snapshot);
    if (error) {
        evaluate_release(&result);
        query_fail(query, error);
        return NULL;
    }
    read = read ? read : add_read(query, id, parts.hash);
    read->result = result;
    return read;
}

/* The parts of one record tend to be read in a row, so records share a place. */
static uint32_t *recent_place(struct query *query, const struct query_kind *kind, const char *key) {
    uint32_t mixed = (uint32_t)((uintptr_t)kind ^ (uintptr_t)key) * 0x9e3779b1U;
    return &query
                ->recent[kind == &kinds_record ? 0 : mixed / (UINT32_MAX / QUERY_RECENT_READS + 1)];
}

/* The read in that place, if it is of this kind and key. */
static struct query_read *recent_read(struct query *query, uint32_t place,
                                      const struct query_kind *kind, const char *key) {
    const struct nodes *nodes = &query->engine->nodes;
    const struct node *node = place ? nodes_at(nodes, query->reads[place - 1].id) : NULL;
    return node && node_kind(node) == kind && !node->key[1] &&
                   strcmp(nodes_name(nodes, node), key) == 0
               ? &query->reads[place - 1]
               : NULL;
}

static struct query_read *read_node(struct query *query, const struct query_kind *kind,
                                    const char *key, bool wants_value) {
    uint32_t *place = recent_place(query, kind, key);
    struct query_read *read = recent_read(query, *place, kind, key);
    if (!read || (wants_value && !read->result.value)) {
        read = look_up_read(query, kind, key, wants_value);
        *place = read ? (uint32_t)(read - query->reads) + 1 : 0;
    }
    return read;
}

static const struct evaluate_result *read_whole(struct query *query, const struct query_kind *kind,
                                                const char *key, bool wants_value) {
    static const char null_value = VALUE_NULL;
    static const struct evaluate_result failure = {.value = (const struct value *)&null_value};
    struct query_read *read = read_node(query, kind, key, wants_value);
    if (!read) {
        return &failure;
    }
    record(query, read, NODE_WHOLE);
    return &read->result;
}

const struct value *query_get(struct query *query, const struct query_kind *kind, const char *key) {
    return read_whole(query, kind, key, true)->value;
}

void query_let_go(struct query *query, const struct query_kind *kind, const char *key) {
    struct nodes_key parts = nodes_key(kind, key);
    struct query_read *read = find_read(query, &parts);
    if (read && read->result.blob) {
        evaluate_release(&read->result);
        read->result.trace = NULL;
        read->result.blob = NULL;
        read->result.value = NULL;
    }
}

struct blob *query_get_blob(struct query *query, const struct query_kind *kind, const char *key) {
    return read_whole(query, kind, key, true)->blob;
}

struct query_summary query_summarize(struct query *query, const struct query_kind *kind,
                                     const char *key) {
    const struct evaluate_result *result = read_whole(query, kind, key, false);
    return (struct query_summary){result->signature, result->size};
}

static const struct value *read_record(struct query *query, const char *name, uint32_t parts) {
    if (!query->paused) {
        struct query_read *read = read_node(query, &kinds_record, name, false);
        record(query, read, parts);
        return read->result.value;
    }
    if (!query->last_record.name || strcmp(query->last_record.name, name) != 0) {
        snapshot_enter(query->snapshot);
        query->last_record = records_find(&query->engine->records, &query->snapshot->past, name);
        snapshot_leave(query->snapshot);
    }
    return records_unpack(query->last_record.packed);
}

const struct value *query_record(struct query *query, const char *name) {
    return read_record(query, name, NODE_WHOLE);
}

const struct value *query_record_part(struct query *query, const char *name, unsigned part) {
    return value_at(read_record(query, name, (uint32_t)1 << part), part);
}

void query_put_name(struct value_writer *out, const char *name) {
    uint64_t hash = name ? hash_string(name) : 0;
    if (name) {
        value_put_bytes(out, NULL, &hash, sizeof hash);
    }
}

const char *query_name(struct query *query, const struct value *answer) {
    const char *bytes = value_string(answer);
    if (!bytes) {
        return NULL;
    }
    uint64_t hash;
    memcpy(&hash, bytes, sizeof hash);
    snapshot_enter(query->snapshot);
    const char *name = records_name(&query->engine->records, &query->snapshot->past, hash);
    snapshot_leave(query->snapshot);
    return name;
}

struct query_members query_index(struct query *query, const char *key) {
    if (!query->paused) {
        read_whole(query, &kinds_index, key, false);
    }
    snapshot_enter(query->snapshot);
    struct query_members members = records_members(&query->engine->records, &query->snapshot->past,
                                                   hash_string(key), &query->arena);
    snapshot_leave(query->snapshot);
    return members;
}

void query_pause_recording(struct query *query) {
    query->paused++;
}

void query_resume_recording(struct query *query) {
    query->paused--;
}

const struct value *query_recall(struct query *query, uint64_t signature) {
    struct blob *blob = table_get(&query->recalled, signature);
    if (!blob && (blob = answers_get(query->engine->answers, signature))) {
        table_add(&query->recalled, signature, blob);
    }
    return blob_value(blob);
}

void query_give_string(struct query *query, struct buffer *bytes) {
    query->given = blob_take_string(bytes);
}

void query_fail(struct query *query, int error) {
    if (!query->error) {
        query->error = error;
    }
}

bool query_failed(const struct query *query) {
    return query->error != 0;
}

struct arena *query_arena(struct query *query) {
    return &query->arena;
}

void *query_context(const struct query *query) {
    return query->engine->options.context;
}

const char *query_key(struct query *query, const char *first, const char *second) {
    char *key = arena_allocate(&query->arena, strlen(first) + strlen(second) + 2);
    char *separator = stpcpy(key, first);
    stpcpy(separator + 1, second);
    for (char *at = separator + 1; (at = strchr(at, NODE_KEY_SEPARATOR));) {
        *at = ' ';
    }
    *separator = NODE_KEY_SEPARATOR;
    return key;
}

struct query_key_parts query_key_parts(struct query *query, const char *key) {
    const char *separator = strrchr(key, NODE_KEY_SEPARATOR);
    if (!separator) {
        return (struct query_key_parts){key, ""};
    }
    return (struct query_key_parts){arena_copy(&query->arena, key, (size_t)(separator - key)),
                                    separator + 1};
}
