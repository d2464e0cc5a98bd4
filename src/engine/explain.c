/* The graph, read for people. */
#include "engine/internal.h"
#include "util/text.h"

enum {
    LONGEST_KEY_SHOWN = 200,
};

static void append_node(struct buffer *out, const struct nodes *nodes, uint32_t id) {
    const struct node *node = nodes_at(nodes, id);
    struct arena arena = {0};
    const char *key = node_key(&arena, &nodes->symbols, node);
    buffer_format(out, "  %s%s", node_kind(node)->name, *key ? " " : "");
    size_t length = text_cut(key, strlen(key), LONGEST_KEY_SHOWN);
    for (size_t i = 0; i < length; i++) {
        if (key[i] == NODE_KEY_SEPARATOR) {
            buffer_append_string(out, " | ");
        } else {
            buffer_append(out, (unsigned char)key[i] < ' ' ? " " : &key[i], 1);
        }
    }
    buffer_append_string(out, key[length] ? "...\n" : "\n");
    arena_free(&arena);
}

static void append_causes(struct buffer *out, const struct nodes *nodes, const struct node *node) {
    if (!trace_cause(node->trace)) {
        buffer_append_string(out, "No change has made it render again since the start.\n");
        return;
    }
    buffer_append_string(out, "It last rendered again because of:\n");
    while (!node_is_input(node) && trace_cause(node->trace)) {
        append_node(out, nodes, trace_cause(node->trace));
        node = nodes_at(nodes, trace_cause(node->trace));
    }
}

bool engine_explain(struct engine *engine, const struct query_kind *kind, const char *key,
                    struct buffer *out) {
    snapshot_exclude_all(&engine->snapshots);
    uint32_t id = nodes_find(&engine->nodes, kind, key);
    const struct node *node = id ? nodes_at(&engine->nodes, id) : NULL;
    bool is_fresh = node && node->state == NODE_FRESH;
    if (is_fresh) {
        append_causes(out, &engine->nodes, node);
        buffer_append_string(out, "It read:\n");
        struct trace_read read;
        for (size_t cursor = 0; trace_next(node->trace, &cursor, &read);) {
            append_node(out, &engine->nodes, read.id);
        }
    }
    snapshot_admit_all(&engine->snapshots);
    return is_fresh;
}

struct dependent_search {
    const struct nodes *nodes;
    const struct query_kind *kind;
    struct table seen;
    struct string_list *keys;
};

static void add_dependents(struct dependent_search *search, uint32_t id) {
    struct node *node = id ? nodes_at(search->nodes, id) : NULL;
    if (!node || node->state != NODE_FRESH || table_get(&search->seen, id)) {
        return;
    }
    table_add(&search->seen, id, node);
    if (node_kind(node) == search->kind) {
        string_list_add_copy(search->keys,
                             node_key(search->keys->arena, &search->nodes->symbols, node));
    }
    struct edges_reader reader;
    for (size_t cursor = 0; edges_next_reader(node, &cursor, &reader);) {
        add_dependents(search, reader.id);
    }
}

void engine_find_dependents(struct engine *engine, const char *record,
                            const struct query_kind *kind, struct string_list *keys) {
    struct dependent_search search = {.nodes = &engine->nodes, .kind = kind, .keys = keys};
    snapshot_exclude_all(&engine->snapshots);
    add_dependents(&search, nodes_find(&engine->nodes, &kinds_record, record));
    snapshot_admit_all(&engine->snapshots);
    table_free(&search.seen);
}
