#include "site/content/plain_text.h"

#include "note/body.h"
#include "site/source/format.h"
#include "site/source/source.h"

#include <string.h>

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

static const struct value *finish_places(struct value_writer *places) {
    value_end(places);
    return value_finish(places);
}

struct plain_text plain_text_make(struct query *query, const char *source) {
    const struct format *format = format_by_name(source) ? format_of(query, source) : NULL;
    if (!format || !format->append_text) {
        return (struct plain_text){.text = ""};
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
    return (struct plain_text){buffer_text(&text), text.length, finish_places(&gathering.headings),
                               finish_places(&gathering.tasks)};
}

size_t plain_text_offset(const struct plain_text *plain, const struct value *places, size_t index) {
    return index < value_count(places) ? (size_t)value_number(value_at(value_at(places, index), 0))
                                       : plain->length;
}
