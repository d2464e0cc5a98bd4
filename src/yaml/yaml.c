#include "yaml/yaml.h"

#include "util/hash.h"
#include "util/log.h"
#include "util/map.h"
#include "util/text.h"
#include "yaml/simple.h"

#include <stdio.h>
#include <yaml.h>

/* Where a finished node's bytes lie in the output, and how many levels it has. */
struct anchor {
    size_t start;
    size_t end;
    size_t height;
};

struct reader {
    yaml_parser_t parser;
    yaml_event_t event;
    const char *text;
    size_t length;
    enum scalar_typing typing;
    struct arena scratch;
    struct value_writer out;
    struct map anchors;
    struct table keys; /* of every mapping, each under a seed of its own */
    uint64_t mappings;
    size_t deepest;
    size_t expanded;
    struct yaml_problem *problem;
};

__attribute__((format(printf, 2, 3))) static bool fail(struct reader *reader, const char *format,
                                                       ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(reader->problem->message, sizeof reader->problem->message, format, arguments);
    va_end(arguments);
    reader->problem->line = reader->event.start_mark.line + 1;
    return false;
}

static size_t problem_line(const struct reader *reader) {
    const yaml_parser_t *parser = &reader->parser;
    if (parser->error != YAML_READER_ERROR) {
        /* An unclosed quote or a key without its colon is noticed on some later line. */
        bool began_earlier = parser->error == YAML_SCANNER_ERROR && parser->context &&
                             (strstr(parser->context, "quoted") || strstr(parser->context, "key"));
        return (began_earlier ? parser->context_mark.line : parser->problem_mark.line) + 1;
    }
    size_t line = 1;
    for (size_t i = 0; i < parser->problem_offset; i++) {
        line += reader->text[i] == '\n';
    }
    return line;
}

/* libyaml calls a tab a "character that cannot start any token". */
static bool is_at_tab(const struct reader *reader) {
    const yaml_parser_t *parser = &reader->parser;
    const char *at = reader->text;
    const char *end = at + reader->length;
    for (size_t characters = parser->problem_mark.index; characters && at < end; characters--) {
        size_t step;
        text_decode(at, (size_t)(end - at), &step);
        at += step;
    }
    return parser->error == YAML_SCANNER_ERROR && at < end && *at == '\t';
}

static bool advance(struct reader *reader) {
    yaml_event_delete(&reader->event);
    if (yaml_parser_parse(&reader->parser, &reader->event)) {
        return true;
    }
    const char *message = reader->parser.problem ? reader->parser.problem : "not valid YAML";
    fail(reader, "%s", is_at_tab(reader) ? "there is a tab where YAML needs spaces" : message);
    reader->problem->line = problem_line(reader);
    return false;
}

static void write_scalar(struct reader *reader, const char *key) {
    const char *text = (const char *)reader->event.data.scalar.value;
    const char *tag = (const char *)reader->event.data.scalar.tag;
    if (reader->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
        !(tag && text_equal(tag, YAML_STR_TAG))) {
        scalar_put(&reader->out, key, text, reader->typing);
    } else {
        value_put_string(&reader->out, key, text);
    }
}

static bool reach_depth(struct reader *reader, size_t depth) {
    reader->deepest = depth > reader->deepest ? depth : reader->deepest;
    reader->problem->past_limit = depth > YAML_DEPTH_LIMIT;
    return !reader->problem->past_limit ||
           fail(reader, "nested more than %d levels deep", YAML_DEPTH_LIMIT);
}

static bool write_alias(struct reader *reader, const char *key, size_t depth) {
    const char *name = (const char *)reader->event.data.alias.anchor;
    const struct anchor *anchor = map_get(&reader->anchors, name);
    if (!anchor) {
        return fail(reader, "the alias *%.*s has no anchor", (int)text_cut(name, strlen(name), 60),
                    name);
    }
    size_t size = anchor->end - anchor->start;
    reader->expanded += size;
    if (reader->expanded > YAML_EXPANSION_LIMIT) {
        reader->problem->past_limit = true;
        return fail(reader, "aliases expand to more than %d MiB", YAML_EXPANSION_LIMIT >> 20);
    }
    const char *copy = arena_copy(&reader->scratch, reader->out.bytes.data + anchor->start, size);
    value_put(&reader->out, key, (const struct value *)copy);
    return reach_depth(reader, depth + anchor->height);
}

static bool read_node(struct reader *reader, const char *key, size_t depth);

static bool read_sequence(struct reader *reader, const char *key, size_t depth) {
    value_begin_list(&reader->out, key);
    while (advance(reader)) {
        if (reader->event.type == YAML_SEQUENCE_END_EVENT) {
            value_end(&reader->out);
            return true;
        }
        if (!read_node(reader, NULL, depth + 1)) {
            break;
        }
    }
    return false;
}

static const char *read_key(struct reader *reader, uint64_t mapping) {
    if (reader->event.type != YAML_SCALAR_EVENT) {
        fail(reader, "a key must be text; put a value that starts with '{' or '[' in quotes");
        return NULL;
    }
    char *key = arena_string(&reader->scratch, (const char *)reader->event.data.scalar.value);
    uint64_t hash = hash_more(mapping, key, strlen(key));
    if (table_get(&reader->keys, hash)) {
        fail(reader, "the key \"%.*s\" is repeated", (int)text_cut(key, strlen(key), 60), key);
        return NULL;
    }
    table_add(&reader->keys, hash, key);
    return key;
}

static bool read_mapping(struct reader *reader, const char *key, size_t depth) {
    uint64_t mapping = ++reader->mappings;
    value_begin_map(&reader->out, key);
    while (advance(reader)) {
        if (reader->event.type == YAML_MAPPING_END_EVENT) {
            value_end(&reader->out);
            return true;
        }
        const char *name = read_key(reader, hash_bytes(&mapping, sizeof mapping));
        if (!name || !advance(reader) || !read_node(reader, name, depth + 1)) {
            break;
        }
    }
    return false;
}

static const char *anchor_name(struct reader *reader) {
    const yaml_event_t *event = &reader->event;
    const yaml_char_t *name = event->type == YAML_SCALAR_EVENT ? event->data.scalar.anchor
                              : event->type == YAML_MAPPING_START_EVENT
                                  ? event->data.mapping_start.anchor
                                  : event->data.sequence_start.anchor;
    return name ? arena_string(&reader->scratch, (const char *)name) : NULL;
}

/* `key` is NULL outside a mapping. */
static bool read_node(struct reader *reader, const char *key, size_t depth) {
    if (reader->event.type == YAML_ALIAS_EVENT) {
        return write_alias(reader, key, depth);
    }
    const char *name = anchor_name(reader);
    size_t start = reader->out.bytes.length + (key ? strlen(key) + 1 : 0);
    size_t deepest_before = reader->deepest;
    reader->deepest = 0;
    if (!reach_depth(reader, depth)) {
        return false;
    }
    if (reader->event.type == YAML_SCALAR_EVENT) {
        write_scalar(reader, key);
    } else if (reader->event.type == YAML_MAPPING_START_EVENT
                   ? !read_mapping(reader, key, depth)
                   : !read_sequence(reader, key, depth)) {
        return false;
    }
    if (name) {
        struct anchor *anchor = arena_allocate(&reader->scratch, sizeof *anchor);
        *anchor = (struct anchor){start, reader->out.bytes.length, reader->deepest - depth};
        map_put(&reader->anchors, name)->value = anchor;
    }
    return reach_depth(reader, deepest_before);
}

static bool read_document(struct reader *reader) {
    do {
        if (!advance(reader)) {
            return false;
        }
    } while (reader->event.type == YAML_STREAM_START_EVENT);
    if (reader->event.type == YAML_STREAM_END_EVENT) {
        return true;
    }
    if (!advance(reader) || !read_node(reader, NULL, 0) || !advance(reader)) {
        return false;
    }
    /* Text that belongs to no document is reported only by the event after the end. */
    if (!advance(reader)) {
        return false;
    }
    /* A closing "---" begins an empty document, which hides nothing. */
    return reader->event.type == YAML_STREAM_END_EVENT ||
           (advance(reader) &&
            ((reader->event.type == YAML_SCALAR_EVENT && !reader->event.data.scalar.length) ||
             fail(reader, "a second document follows a \"---\"; remove that line")));
}

static const struct value *read_text(struct arena *arena, const char *text, size_t length,
                                     enum scalar_typing typing, struct yaml_problem *problem) {
    *problem = (struct yaml_problem){0};
    const struct value *simple = simple_read(arena, text, length, typing);
    if (simple) {
        return simple;
    }
    struct reader reader = {.text = text, .length = length, .typing = typing, .problem = problem};
    reader.anchors = MAP_IN(&reader.scratch);
    reader.keys.arena = &reader.scratch;
    if (!yaml_parser_initialize(&reader.parser)) {
        log_fatal("out of memory");
    }
    yaml_parser_set_input_string(&reader.parser, (const unsigned char *)text, length);
    const struct value *value =
        read_document(&reader) ? value_copy(arena, value_finish(&reader.out)) : NULL;
    yaml_event_delete(&reader.event);
    yaml_parser_delete(&reader.parser);
    value_writer_free(&reader.out);
    arena_free(&reader.scratch);
    return value;
}

const struct value *yaml_read(struct arena *arena, const char *text, size_t length,
                              struct yaml_problem *problem) {
    return read_text(arena, text, length, SCALAR_TYPED, problem);
}

const struct value *yaml_read_as_typed(struct arena *arena, const char *text, size_t length,
                                       struct yaml_problem *problem) {
    return read_text(arena, text, length, SCALAR_AS_TYPED, problem);
}

const struct value *yaml_read_untyped(struct arena *arena, const char *text, size_t length,
                                      struct yaml_problem *problem) {
    return read_text(arena, text, length, SCALAR_UNTYPED, problem);
}
