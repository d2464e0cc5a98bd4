#include "site/content/plain_text.h"

#include "note/body.h"
#include "site/source/format.h"
#include "site/source/source.h"

#include <string.h>

enum part {
    PART_TEXT,
    PART_HEADINGS,
    PART_TASKS,
};

struct gathering {
    struct body_text text;
    struct value_writer headings;
    struct value_writer tasks;
};

static void begin_place(struct value_writer *places, const struct buffer *text) {
    value_begin_list(places, NULL);
    value_put_number(places, NULL, (double)text->length);
}

/* Text has its quotes escaped, so only an item's tag can hold this. */
static const char attribute[] = " data-task=\"";

static void add_html(struct gathering *gathering, struct body_piece piece) {
    const char *end = piece.start + piece.length;
    for (const char *found;
         (found = memmem(piece.start, (size_t)(end - piece.start), attribute, strlen(attribute)));
         piece.start += piece.length) {
        piece.length = (size_t)(found - piece.start) + strlen(attribute);
        body_text_add(&gathering->text, &piece);
        begin_place(&gathering->tasks, gathering->text.out);
        value_put_boolean(&gathering->tasks, NULL, piece.start[piece.length] != ' ');
        value_end(&gathering->tasks);
    }
    piece.length = (size_t)(end - piece.start);
    body_text_add(&gathering->text, &piece);
}

static void add_stream(struct gathering *gathering, const struct value *stream) {
    struct buffer *text = gathering->text.out;
    struct body_reader reader = body_read_value(stream, BODY_VIEW_SAFE);
    bool has_tasks = memmem(value_text(stream), value_length(stream), attribute, strlen(attribute));
    for (struct body_piece piece; body_next(&reader, &piece);) {
        if (piece.kind == BODY_HTML && has_tasks) {
            add_html(gathering, piece);
            continue;
        }
        if (piece.kind == BODY_HEADING && *piece.fields[2]) {
            begin_place(&gathering->headings, text);
            value_put_string(&gathering->headings, NULL, piece.fields[2]);
            value_end(&gathering->headings);
        }
        body_text_add(&gathering->text, &piece);
        if (piece.kind == BODY_BREAK && text->length && text->data[text->length - 1] == ' ') {
            text->data[text->length - 1] = PLAIN_TEXT_LINE_BREAK;
        }
    }
}

static void put_places(struct value_writer *out, struct value_writer *places) {
    value_end(places);
    value_put(out, NULL, value_finish(places));
}

static void put_parts(struct query *query, const char *source, struct value_writer *out) {
    const struct format *format = format_by_name(source) ? format_of(query, source) : NULL;
    if (!format || !format->append_text) {
        return;
    }
    struct arena *arena = query_arena(query);
    struct buffer text = {.arena = arena};
    struct gathering gathering = {{.out = &text}, VALUE_WRITER_IN(arena), VALUE_WRITER_IN(arena)};
    const struct value *body = source_body(query, source);
    buffer_reserve(&text, value_size(body));
    value_begin_list(&gathering.headings, NULL);
    value_begin_list(&gathering.tasks, NULL);
    if (format->append_text != note_append_text) {
        format->append_text(&text, body);
    } else {
        const struct value *footnotes = value_get(body, "footnotes");
        add_stream(&gathering, value_get(body, "html"));
        for (size_t i = 0; i < value_count(footnotes); i++) {
            add_stream(&gathering, value_at(footnotes, i));
        }
    }
    value_begin_list(out, NULL);
    value_put_bytes(out, NULL, buffer_text(&text), text.length);
    put_places(out, &gathering.headings);
    put_places(out, &gathering.tasks);
    value_end(out);
}

struct plain_text plain_text_make(struct query *query, const char *source) {
    struct value_writer out = VALUE_WRITER_IN(query_arena(query));
    put_parts(query, source, &out);
    const struct value *parts = value_finish(&out);
    return (struct plain_text){value_text_at(parts, PART_TEXT),
                               value_length(value_at(parts, PART_TEXT)),
                               value_at(parts, PART_HEADINGS), value_at(parts, PART_TASKS)};
}

size_t plain_text_offset(const struct plain_text *plain, const struct value *places, size_t index) {
    return index < value_count(places) ? (size_t)value_number(value_at(value_at(places, index), 0))
                                       : plain->length;
}
