/* A hole is the byte HOLE, its kind, and its fields with a NUL after each. HTML never holds that
 * byte, as escaping replaces control characters. */
#include "note/body.h"

#include "util/lanes.h"
#include "util/signs.h"
#include "util/text.h"

#include <stdlib.h>

enum {
    HOLE = 1,
    FRAME_SIZE = 32, /* what a body without footnotes takes beside its stream */
};

static const unsigned char field_counts[BODY_RAW + 1] = {
    [BODY_LINK] = 2, [BODY_URL] = 5,         [BODY_EMBED] = 4, [BODY_TAG] = 1,
    [BODY_ID] = 1,   [BODY_HEADING] = 5,     [BODY_BLOCK] = 2, [BODY_FOOTNOTE] = 2,
    [BODY_NEED] = 1, [BODY_SECTION_END] = 1, [BODY_SAFE] = 3,  [BODY_TRUSTED] = 3,
    [BODY_RAW] = 1,  [BODY_FENCE] = 2,       [BODY_FIELD] = 1,
};

struct body_reader body_read(const char *stream, size_t length, enum body_view view) {
    return (struct body_reader){stream, length ? stream + length : stream, view};
}

struct body_reader body_read_value(const struct value *stream, enum body_view view) {
    return body_read(value_text(stream), value_length(stream), view);
}

size_t body_number(const struct body_piece *piece, size_t field) {
    return strtoul(piece->fields[field], NULL, 10);
}

static void read_piece(struct body_reader *reader, struct body_piece *piece) {
    piece->start = reader->at;
    if (*reader->at == HOLE) {
        piece->kind = (enum body_kind)reader->at[1];
        const char *at = reader->at + 2;
        for (size_t i = 0; i < BODY_FIELD_LIMIT; i++) {
            piece->fields[i] = "";
        }
        for (size_t i = 0; i < field_counts[piece->kind]; i++) {
            piece->fields[i] = at;
            at += *at ? strlen(at) + 1 : 1;
        }
        reader->at = at;
    } else {
        const char *hole = memchr(reader->at, HOLE, (size_t)(reader->end - reader->at));
        piece->kind = BODY_HTML;
        reader->at = hole ? hole : reader->end;
    }
    piece->length = (size_t)(reader->at - piece->start);
}

bool body_next(struct body_reader *reader, struct body_piece *piece) {
    while (reader->at < reader->end) {
        read_piece(reader, piece);
        if (!(piece->kind == BODY_SAFE && reader->view == BODY_VIEW_TRUSTED) &&
            !(piece->kind == BODY_TRUSTED && reader->view == BODY_VIEW_SAFE)) {
            return true;
        }
        reader->at += body_number(piece, 0);
    }
    return false;
}

void body_put(struct buffer *stream, enum body_kind kind, ...) {
    buffer_append(stream, (char[]){HOLE, (char)kind}, 2);
    va_list fields;
    va_start(fields, kind);
    for (size_t i = 0; i < field_counts[kind]; i++) {
        const char *field = va_arg(fields, const char *);
        if (*field) {
            buffer_append(stream, field, strlen(field) + 1);
        } else {
            buffer_append_char(stream, '\0');
        }
    }
    va_end(fields);
}

void body_put_only(struct buffer *stream, enum body_kind kind, size_t length, size_t closes,
                   size_t opens) {
    buffer_append(stream, (char[]){HOLE, (char)kind}, 2);
    const size_t numbers[] = {length, closes, opens};
    for (size_t i = 0; i < field_counts[BODY_SAFE]; i++) {
        text_append_number(stream, (double)numbers[i]);
        buffer_append_char(stream, '\0');
    }
}

static void add_labels(struct body_reader reader, struct body_footnotes footnotes, struct map *seen,
                       struct string_list *labels) {
    for (struct body_piece piece; body_next(&reader, &piece);) {
        if (piece.kind == BODY_FOOTNOTE && footnotes.find(footnotes.context, piece.fields[0]) &&
            !map_get(seen, piece.fields[0])) {
            map_put(seen, piece.fields[0])->value = seen;
            string_list_add(labels, piece.fields[0]);
        }
    }
}

void body_write(struct value_writer *out, const struct buffer *stream,
                struct body_footnotes footnotes) {
    struct arena arena = {0};
    struct map seen = MAP_IN(&arena);
    struct string_list labels = {.arena = &arena};
    if (footnotes.context) {
        add_labels(body_read(stream->data, stream->length, BODY_VIEW_BOTH), footnotes, &seen,
                   &labels);
    }
    for (size_t i = 0; i < labels.count; i++) {
        const struct value *footnote = footnotes.find(footnotes.context, labels.items[i]);
        add_labels(body_read_value(footnote, BODY_VIEW_BOTH), footnotes, &seen, &labels);
    }
    buffer_reserve(&out->bytes, stream->length + FRAME_SIZE);
    value_begin_map(out, NULL);
    value_put_bytes(out, "html", buffer_text(stream), stream->length);
    if (labels.count) {
        string_list_sort_unique(&labels);
        value_begin_map(out, "footnotes");
        for (size_t i = 0; i < labels.count; i++) {
            value_put(out, labels.items[i], footnotes.find(footnotes.context, labels.items[i]));
        }
        value_end(out);
    }
    value_end(out);
    arena_free(&arena);
}

void body_write_error(struct value_writer *out, const char *message) {
    value_begin_map(out, NULL);
    value_put_string(out, "error", message);
    value_end(out);
}

/* The next three write at `to`, where there is room, and return the new end. */

static char *put_gap(const char *start, char *to, char gap) {
    if (to > start && to[-1] == ' ') {
        to[-1] = gap;
    } else if (to > start && to[-1] != '\n') {
        *to++ = gap;
    }
    return to;
}

/* Escaping writes four entities, which their second letters tell apart. */
static char *put_entity(char *to, const char **at) {
    char letter = (*at)[1];
    bool is_angle = letter == 'l' || letter == 'g';
    *to = (char)(letter == 'l' ? '<' : letter == 'g' ? '>' : letter == 'q' ? '"' : '&');
    *at += is_angle ? strlen("&lt;") : letter == 'q' ? strlen("&quot;") : strlen("&amp;");
    return to + 1;
}

static inline lanes mark_end_of_words(lanes bytes) {
    return (bytes == '<') | (bytes == '&') | (bytes == '\n');
}

static char *put_words(char *to, const char **words, const char *end) {
    size_t length = lanes_span(*words, (size_t)(end - *words), mark_end_of_words);
    to = mempcpy(to, *words, length);
    *words += length;
    return to;
}

/* Whether the name starts like that of an element which is never inside a word. */
static bool parts_words(const char *name) {
    switch (name[0]) {
    case 'b':
        return signs_have("lr", name[1]);
    case 'd':
        return signs_have("dit", name[1]);
    case 'f':
    case 'l':
        return name[1] == 'i';
    case 'p':
        return signs_have("> r", name[1]);
    case 's':
        return name[1] == 'e' || (name[1] == 'u' && text_starts_with(name, "summary"));
    case 't':
        return signs_have("adhr", name[1]);
    default:
        return name[0] == 'h';
    }
}

/* Returns whether the tag stands for a space. */
static bool begin_tag(struct body_text *text, const char *tag) {
    if (text->skip_until) {
        text->skip_until = text_starts_with(tag, text->skip_until) ? NULL : text->skip_until;
    } else if (text->prose_only && text_starts_with(tag, "<pre")) {
        text->skip_until = "</pre";
    } else if (text->prose_only && text_starts_with(tag, "<table")) {
        text->skip_until = "</table";
    } else {
        return parts_words(tag + 1 + (tag[1] == '/'));
    }
    return false;
}

static inline lanes mark_end_of_tag(lanes bytes) {
    return bytes == '>';
}

static const char *skip_tag(struct body_text *text, const char *at, const char *end) {
    at += lanes_span(at, (size_t)(end - at), mark_end_of_tag);
    text->in_tag = at == end;
    return at + !text->in_tag;
}

static void add_html(struct body_text *text, const char *at, const char *end) {
    char *to = buffer_reserve(text->out, (size_t)(end - at));
    const char *start = text->out->data;
    for (at = text->in_tag ? skip_tag(text, at, end) : at; at < end;) {
        if (*at == '<') {
            to = begin_tag(text, at) ? put_gap(start, to, ' ') : to;
            at = skip_tag(text, at, end);
        } else if (text->skip_until) {
            const char *tag = memchr(at, '<', (size_t)(end - at));
            at = tag ? tag : end;
        } else if (*at == '&') {
            to = put_entity(to, &at);
        } else if (*at == '\n' || *at == ' ') {
            to = put_gap(start, to, *at++);
        } else {
            to = put_words(to, &at, end);
        }
    }
    buffer_resize(text->out, (size_t)(to - start));
}

void body_text_add(struct body_text *text, const struct body_piece *piece) {
    if (piece->kind == BODY_HTML) {
        add_html(text, piece->start, piece->start + piece->length);
    } else if (piece->kind == BODY_BREAK) {
        char *to = buffer_reserve(text->out, 1);
        buffer_resize(text->out, (size_t)(put_gap(text->out->data, to, ' ') - text->out->data));
    } else if (piece->kind == BODY_HEADING && text->prose_only && !text->skip_until) {
        text->skip_until = "</h";
    }
}

void body_text_add_all(struct body_text *text, struct body_reader reader, size_t enough) {
    for (struct body_piece piece; text->out->length <= enough && body_next(&reader, &piece);) {
        body_text_add(text, &piece);
    }
}
