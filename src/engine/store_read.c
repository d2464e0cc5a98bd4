/* Fills the engine from the stored cache. Every node arrives stale. */
#include "engine/store_format.h"
#include "util/memory.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

struct loading {
    struct engine *engine;
    struct spill_file *file;
    struct chunks_reader streams[STORE_STREAMS];
    struct records_entry **records;
    size_t record_count;
};

static void read_node(struct engine *engine, struct chunks_reader *stream, unsigned kind_number,
                      const uint32_t *symbols) {
    struct nodes *nodes = &engine->nodes;
    struct store_node stored;
    chunks_copy(stream, &stored, sizeof stored);
    uint32_t key[] = {symbols[stored.key[0]], symbols[stored.key[1]]};
    struct node *node = nodes_load(nodes, kind_number, key);
    node->signature = stored.signature;
    node->was_fresh = stored.was_fresh;
    if (stored.trace_bytes) {
        struct trace_head head;
        chunks_copy(stream, &head, sizeof head);
        const char *reads = chunks_take(stream, stored.trace_bytes);
        const char *answer = reads + head.reads_size;
        struct trace *trace = trace_create(
            &head, reads,
            (unsigned char)*answer == TRACE_NO_ANSWER ? NULL : (const struct value *)answer);
        node->trace = trace;
        if (!engine->options.runs_once) {
            edges_count_uses(nodes, trace);
        }
    }
}

static void read_graph(struct engine *engine, struct chunks_reader *stream) {
    struct nodes *nodes = &engine->nodes;
    size_t capacity = 0;
    size_t count = 1;
    uint32_t *symbols = memory_grow(NULL, &capacity, count, sizeof *symbols);
    symbols[0] = 0;
    while (chunks_next_entry(stream)) {
        unsigned kind_number = (unsigned char)*chunks_take(stream, 1);
        if (kind_number == STORE_SYMBOL) {
            const char *text = chunks_take_string(stream);
            symbols = memory_grow(symbols, &capacity, count + 1, sizeof *symbols);
            symbols[count++] = symbols_intern(&nodes->symbols, text, strlen(text));
        } else {
            read_node(engine, stream, kind_number, symbols);
        }
    }
    nodes_index(nodes);
    while (count) {
        symbols_release(&nodes->symbols, symbols[--count]);
    }
    free(symbols);
}

static void *read_derived(void *context) {
    struct loading *loading = context;
    read_graph(loading->engine, &loading->streams[STORE_GRAPH]);
    for (struct chunks_reader *stream = &loading->streams[STORE_ANSWERS];
         chunks_next_entry(stream);) {
        uint64_t signature;
        struct spill_place place;
        chunks_copy(stream, &signature, sizeof signature);
        chunks_copy(stream, &place, sizeof place);
        spill_add_place(loading->file, signature, place);
    }
    return NULL;
}

static void read_records(struct loading *loading, const struct engine_loader *loader) {
    size_t capacity = 0;
    for (struct chunks_reader *stream = &loading->streams[STORE_RECORDS];
         chunks_next_entry(stream);) {
        const char *name = chunks_take_string(stream);
        uint64_t signature;
        chunks_copy(stream, &signature, sizeof signature);
        const struct value *value = (const struct value *)chunks_take(stream, 0);
        chunks_take(stream, value_size(value));
        struct records *records = &loading->engine->records;
        struct records_entry *entry =
            records_load(records, name, records_copy(records, value, signature));
        if (entry) {
            loading->records = memory_grow(loading->records, &capacity, loading->record_count + 1,
                                           sizeof(struct records_entry *));
            loading->records[loading->record_count++] = entry;
            loader->loaded(loader->context, name, records_unpack(entry->packed));
        }
    }
}

static void *index_records(void *context) {
    struct loading *loading = context;
    records_index(&loading->engine->records, loading->records, loading->record_count);
    return NULL;
}

struct task {
    pthread_t thread;
    bool has_thread;
};

static struct task start(void *(*function)(void *context), void *context) {
    struct task task;
    task.has_thread = pthread_create(&task.thread, NULL, function, context) == 0;
    if (!task.has_thread) {
        function(context);
    }
    return task;
}

static void finish(struct task task) {
    if (task.has_thread) {
        pthread_join(task.thread, NULL);
    }
}

bool store_format_read(struct engine *engine, struct spill_file *file,
                       const struct engine_loader *loader) {
    struct loading loading = {.engine = engine, .file = file};
    struct store_header header = {0};
    struct stat status = {0};
    bool is_sound = fstat(file->descriptor, &status) == 0 &&
                    pread(file->descriptor, &header, sizeof header, 0) == sizeof header;
    file->size = (uint64_t)status.st_size;
    for (size_t i = 0; i < STORE_STREAMS; i++) {
        is_sound = is_sound && (!i || header.offsets[i - 1] < header.offsets[i]);
    }
    for (size_t i = 0; i < STORE_STREAMS; i++) {
        loading.streams[i] = (struct chunks_reader){is_sound ? file->descriptor : -1,
                                                    header.offsets[i], .file_size = file->size};
    }
    struct task derived = start(read_derived, &loading);
    read_records(&loading, loader);
    struct task indexing = start(index_records, &loading);
    loader->meanwhile(loader->context);
    finish(indexing);
    finish(derived);
    free(loading.records);
    for (size_t i = 0; i < STORE_STREAMS; i++) {
        is_sound = is_sound && !loading.streams[i].is_damaged;
    }
    return is_sound;
}
