/* Writes the stored cache: the records, the outputs that still exist, and all that those rest on.
 * Nothing else is carried over, so the file holds nothing of a deleted note. */
#include "engine/store_format.h"
#include "util/memory.h"

#include <stdlib.h>

/* Marks in place of the number of a node that is not written. A node is tainted if it rests on a
 * record that has gone, and searched once salvage() has been through it. */
#define TAINTED UINT32_MAX
#define TAINTED_AND_SEARCHED (UINT32_MAX - 1)
#define CLEAN (UINT32_MAX - 2)
#define CLEAN_AND_SEARCHED (UINT32_MAX - 3)

enum {
    NODES_IN_A_STEP = 4096,
};

struct saving {
    struct engine *engine;
    struct snapshot snapshot;
    struct chunks_writer writer;
    uint32_t *numbers; /* by id: a node's number in the file, a mark above, or 0 */
    size_t number_count;
    uint32_t node_count;
    struct table symbols; /* by id: a symbol's number */
    struct buffer reads;  /* of the node that is being written */
    uint64_t *answers;    /* the signatures of those to keep */
    size_t answer_count;
    size_t answer_capacity;
};

static void keep_answer(struct saving *saving, uint64_t signature) {
    saving->answers = memory_grow(saving->answers, &saving->answer_capacity,
                                  saving->answer_count + 1, sizeof *saving->answers);
    saving->answers[saving->answer_count++] = signature;
}

/* A change may move entries while this goes through them. One that is missed is read again from its
 * file by the next run. */
static void write_records(struct saving *saving) {
    const struct records *records = &saving->engine->records;
    const struct records_past *past = &saving->snapshot.past;
    struct arena arena = {0};
    struct string_list names = {.arena = &arena};
    size_t cursor = 0;
    snapshot_enter(&saving->snapshot);
    for (const struct records_entry *entry; (entry = table_next(&records->entries, &cursor));) {
        if (entry->name[0] != '/' && records_find(records, past, entry->name).packed) {
            string_list_add(&names, entry->name);
        }
        snapshot_yield(&saving->snapshot);
    }
    snapshot_leave(&saving->snapshot);
    string_list_sort_unique(&names);
    for (size_t i = 0; i < names.count; i++) {
        snapshot_enter(&saving->snapshot);
        const struct blob *packed = records_find(records, past, names.items[i]).packed;
        snapshot_leave(&saving->snapshot);
        struct buffer *out = &saving->writer.chunk;
        buffer_append(out, names.items[i], strlen(names.items[i]) + 1);
        buffer_append(out, &packed->signature, sizeof packed->signature);
        buffer_append(out, packed->bytes, value_size(blob_value(packed)));
        chunks_end_entry(&saving->writer);
        keep_answer(saving, records_body_signature(packed));
    }
    arena_free(&arena);
}

static uint32_t *number_of(struct saving *saving, uint32_t id) {
    if (id >= saving->number_count) {
        size_t before = saving->number_count;
        saving->numbers =
            memory_grow(saving->numbers, &saving->number_count, id + 1, sizeof *saving->numbers);
        memset(saving->numbers + before, 0,
               (saving->number_count - before) * sizeof *saving->numbers);
    }
    return &saving->numbers[id];
}

static uint32_t write_symbol(struct saving *saving, uint32_t symbol) {
    uintptr_t number = symbol ? (uintptr_t)table_get(&saving->symbols, symbol) : 0;
    if (symbol && !number) {
        number = saving->symbols.count + 1;
        // NOLINTNEXTLINE(performance-no-int-to-ptr): a number in the place of a pointer
        table_add(&saving->symbols, symbol, (void *)number);
        buffer_append_char(&saving->writer.chunk, (char)STORE_SYMBOL);
        const char *text = symbols_text(&saving->engine->nodes.symbols, symbol);
        buffer_append(&saving->writer.chunk, text, strlen(text) + 1);
    }
    return (uint32_t)number;
}

/* What a node has at one moment. The caller releases the trace. */
struct memo {
    struct trace *trace;
    uint64_t signature;
    enum node_state state;
    unsigned flags;
    uint32_t revision;
};

/* Whether the trace read a record that has gone, or an answer that may have named one. */
static bool reads_removed_record(struct saving *saving, const struct trace *trace) {
    const struct engine *engine = saving->engine;
    struct trace_read read;
    for (size_t cursor = 0; trace_next(trace, &cursor, &read);) {
        snapshot_yield(&saving->snapshot);
        const struct node *source = nodes_at(&engine->nodes, read.id);
        /* A read of a record that is not there has the signature 0. */
        if (source->kind_number == KINDS_RECORD
                ? read.check &&
                      !records_find(&engine->records, NULL, nodes_name(&engine->nodes, source))
                           .packed
                : source->state == NODE_FRESH && read.check != (uint16_t)source->signature) {
            return true;
        }
    }
    return false;
}

/* Needs a snapshot entered. */
static struct memo look_at(struct engine *engine, uint32_t id) {
    struct memo memo = {0};
    pthread_mutex_lock(&engine->nodes.mutex);
    const struct node *node = nodes_at(&engine->nodes, id);
    if (node->state != NODE_FREE) {
        memo =
            (struct memo){node_is_input(node) ? NULL : trace_retain(node->trace), node->signature,
                          node->state, node_kind(node)->flags, engine->snapshots.revision};
    }
    pthread_mutex_unlock(&engine->nodes.mutex);
    return memo;
}

/* Fills `saving->reads` and returns its size, which may differ: a high id takes more bytes. */
static uint32_t renumber_reads(struct saving *saving, const struct trace *trace) {
    buffer_resize(&saving->reads, 0);
    struct trace_read read;
    for (size_t cursor = 0; trace_next(trace, &cursor, &read);) {
        read.id = saving->numbers[read.id];
        read.is_cause = false;
        trace_append_read(&saving->reads, read);
    }
    return (uint32_t)saving->reads.length;
}

/* A query that reads nothing tells of this process, such as which libraries it found, so its trace
 * is not kept. */
static uint32_t append_node(struct saving *saving, const struct node *node, struct memo memo) {
    struct buffer *out = &saving->writer.chunk;
    const struct trace *trace = memo.trace && memo.trace->reads_size ? memo.trace : NULL;
    const struct value *answer = trace ? trace_answer(trace) : NULL;
    size_t answer_size = answer ? value_size(answer) : 1;
    uint32_t reads_size = renumber_reads(saving, trace);
    struct store_node stored = {
        .signature = memo.signature,
        .was_fresh = memo.state == NODE_FRESH && memo.revision == saving->snapshot.revision,
        .trace_bytes = trace ? reads_size + (uint32_t)answer_size : 0,
    };
    for (size_t i = 0; i < COUNT_OF(stored.key); i++) {
        stored.key[i] = write_symbol(saving, node->key[i]);
    }
    buffer_append_char(out, (char)node->kind_number);
    buffer_append(out, &stored, sizeof stored);
    if (trace) {
        struct trace_head head = {trace->signature, reads_size, trace_answer_size(trace)};
        buffer_append(out, &head, sizeof head);
        buffer_append(out, saving->reads.data, reads_size);
        buffer_append(out, trace->bytes + trace->reads_size, answer_size);
    }
    if (trace && !answer && !(memo.flags & QUERY_EVICTABLE)) {
        keep_answer(saving, memo.signature);
    }
    chunks_end_entry(&saving->writer);
    return ++saving->node_count;
}

static struct memo memo_of(struct saving *saving, uint32_t id) {
    snapshot_enter(&saving->snapshot);
    struct memo memo = look_at(saving->engine, id);
    snapshot_leave(&saving->snapshot);
    return memo;
}

/* Whether the node, or anything that it rests on, saw a record that has gone since. */
static bool is_tainted(struct saving *saving, uint32_t id) {
    if (!*number_of(saving, id)) {
        struct memo memo = memo_of(saving, id);
        bool is_stale = memo.state == NODE_STALE;
        snapshot_enter(&saving->snapshot);
        bool found = is_stale && reads_removed_record(saving, memo.trace);
        snapshot_leave(&saving->snapshot);
        struct trace_read read;
        for (size_t cursor = 0; is_stale && !found && trace_next(memo.trace, &cursor, &read);) {
            found = is_tainted(saving, read.id);
        }
        saving->numbers[id] = found ? TAINTED : CLEAN;
        trace_release(memo.trace);
    }
    return saving->numbers[id] == TAINTED || saving->numbers[id] == TAINTED_AND_SEARCHED;
}

static bool is_written(struct saving *saving, uint32_t id) {
    return *number_of(saving, id) && saving->numbers[id] < CLEAN_AND_SEARCHED;
}

/* Writes what the node read and then the node. */
static void write_node(struct saving *saving, uint32_t id) {
    if (!is_written(saving, id)) {
        struct memo memo = memo_of(saving, id);
        struct trace_read read;
        for (size_t cursor = 0; trace_next(memo.trace, &cursor, &read);) {
            write_node(saving, read.id);
        }
        saving->numbers[id] = append_node(saving, nodes_at(&saving->engine->nodes, id), memo);
        trace_release(memo.trace);
    }
}

/* Writes the costly answers below a tainted node, such as the rest of the search index. */
static void salvage(struct saving *saving, uint32_t id) {
    bool is_clean = !is_tainted(saving, id);
    if (saving->numbers[id] != CLEAN && saving->numbers[id] != TAINTED) {
        return;
    }
    saving->numbers[id] = is_clean ? CLEAN_AND_SEARCHED : TAINTED_AND_SEARCHED;
    struct memo memo = memo_of(saving, id);
    if (is_clean && memo.flags & QUERY_STORED) {
        write_node(saving, id);
    }
    struct trace_read read;
    for (size_t cursor = 0; !is_written(saving, id) && trace_next(memo.trace, &cursor, &read);) {
        salvage(saving, read.id);
    }
    trace_release(memo.trace);
}

/* Whether the first thing that a fresh query looked at is not there, so that it cost nothing. */
static bool is_of_missing_record(const struct engine *engine, const struct trace *trace) {
    struct trace_read first;
    while (trace_next(trace, &(size_t){0}, &first)) {
        const struct node *source = nodes_at(&engine->nodes, first.id);
        if (node_is_input(source)) {
            return source->kind_number == KINDS_RECORD && !source->record;
        }
        trace = source->state == NODE_FRESH ? source->trace : NULL;
    }
    return false;
}

struct root_search {
    uint32_t next;
    uint32_t ids[NODES_IN_A_STEP];
    size_t count;
};

/* Looks through the next nodes for outputs that exist, and for costly answers that hold. */
static void find_roots(struct query *query, void *context) {
    struct root_search *search = context;
    struct engine *engine = query->engine;
    search->count = 0;
    for (size_t i = 0; i < NODES_IN_A_STEP && search->next < engine->nodes.end; i++) {
        uint32_t id = search->next++;
        snapshot_enter(query->snapshot);
        struct memo memo = look_at(engine, id);
        bool is_root = memo.trace && memo.state == NODE_FRESH &&
                       (memo.flags & QUERY_OUTPUT ||
                        (memo.flags & QUERY_STORED && !is_of_missing_record(engine, memo.trace)));
        snapshot_leave(query->snapshot);
        if (memo.trace && memo.state == NODE_STALE && memo.flags & QUERY_OUTPUT) {
            const struct node *node = nodes_at(&engine->nodes, id);
            is_root = !engine->options.is_gone(
                query, node_kind(node), node_key(&query->arena, &engine->nodes.symbols, node));
        }
        if (is_root) {
            search->ids[search->count++] = id;
        }
        trace_release(memo.trace);
    }
}

static void write_graph(struct saving *saving, bool has_removals) {
    struct root_search search = {.next = 1};
    while (search.next < saving->engine->nodes.end && !saving->writer.error) {
        engine_run(saving->engine, find_roots, &search);
        for (size_t i = 0; i < search.count; i++) {
            bool is_clean = !has_removals || !is_tainted(saving, search.ids[i]);
            (is_clean ? write_node : salvage)(saving, search.ids[i]);
        }
    }
}

static void write_answer_bytes(struct saving *saving, struct spill_file *file) {
    struct chunks_writer *writer = &saving->writer;
    size_t count = 0;
    for (size_t i = 0; i < saving->answer_count && !writer->error; i++) {
        uint64_t signature = saving->answers[i];
        struct blob *blob = table_get(&file->places, signature)
                                ? NULL
                                : answers_peek(saving->engine->answers, signature);
        if (blob) {
            size_t size = value_size(blob_value(blob));
            spill_add_place(file, signature,
                            (struct spill_place){writer->offset + writer->chunk.length, size});
            buffer_append(&writer->chunk, blob->bytes, size);
            blob_release(blob);
            saving->answers[count++] = signature;
        }
        if (writer->chunk.length >= CHUNKS_SIZE) {
            chunks_flush_plain(writer);
        }
    }
    chunks_flush_plain(writer);
    saving->answer_count = count;
}

static void write_answer_places(struct saving *saving, const struct spill_file *file) {
    for (size_t i = 0; i < saving->answer_count; i++) {
        buffer_append(&saving->writer.chunk, &saving->answers[i], sizeof *saving->answers);
        buffer_append(&saving->writer.chunk, table_get(&file->places, saving->answers[i]),
                      sizeof(struct spill_place));
        chunks_end_entry(&saving->writer);
    }
}

int store_format_write(struct engine *engine, struct spill_file *file,
                       const atomic_bool *is_urgent) {
    struct store_header header;
    struct saving saving = {.engine = engine,
                            .writer = {file->descriptor, sizeof header, .is_urgent = is_urgent}};
    struct chunks_writer *writer = &saving.writer;
    bool has_removals = atomic_exchange(&engine->has_removals, false);
    engine->is_saving = true;
    snapshot_begin(&saving.snapshot, &engine->snapshots, engine->nodes.epoch);
    header.offsets[STORE_RECORDS] = writer->offset;
    write_records(&saving);
    chunks_end_stream(writer);
    header.offsets[STORE_GRAPH] = writer->offset;
    write_graph(&saving, has_removals);
    chunks_end_stream(writer);
    snapshot_end(&saving.snapshot);
    engine->is_saving = false;
    table_free(&saving.symbols);
    buffer_free(&saving.reads);
    free(saving.numbers);

    write_answer_bytes(&saving, file);
    header.offsets[STORE_ANSWERS] = writer->offset;
    write_answer_places(&saving, file);
    chunks_end_stream(writer);
    file->size = writer->offset;
    writer->offset = 0;
    buffer_append(&writer->chunk, &header, sizeof header);
    chunks_flush_plain(writer);
    buffer_free(&writer->chunk);
    free(saving.answers);
    return writer->error;
}
