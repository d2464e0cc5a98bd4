#include "note/indent.h"

#include "note/line.h"
#include "util/signs.h"
#include "util/text.h"

enum {
    CODE_INDENT = 4,
    KEPT_INDENT = 2, /* so that a later item with less of an indent is not taken for a child */
};

struct position {
    const char *at;
    size_t column;
};

static struct position advance(struct position from, const char *end) {
    for (; from.at < end; from.at++) {
        from.column = line_next_column(from.column, *from.at);
    }
    return from;
}

/* Where the last of that many '>' ends, or NULL if the line has fewer. */
static const char *after_quotes(const char *at, size_t quotes) {
    for (; at && quotes; quotes--) {
        at = line_skip_spaces(at);
        at = *at == '>' ? at + 1 : NULL;
    }
    return at;
}

void indent_follow(struct indent *indent, const char *line) {
    const char *text = line;
    indent->text_quotes = 0;
    for (const char *next = line; next;) {
        text = line_skip_spaces(next);
        indent->text_quotes += *text == '>';
        next = *text == '>' ? text + 1 : line_after_list_marker(text);
    }
    indent->text_column = advance((struct position){line, 0}, text).column;
}

static bool starts_block(const struct boundary *boundary, const char *text) {
    return line_after_list_marker(text) ||
           (boundary->place.in_list && (*text == '>' || line_is_fence(text)));
}

/* A comment, or the rest of a line after a span, says nothing about where the list ends. */
static bool has_no_margin(const char *line) {
    struct mask mask;
    return text_starts_with(line, "<!--") ||
           (mask_read(line, &mask) && (mask.kind == MASK_JOIN || mask.kind == MASK_COMMENT));
}

static size_t excess_of(const struct indent *indent) {
    return indent->count ? indent->shifts[indent->count - 1].excess : 0;
}

/* Puts spaces up to `column` in place of the white space between `start` and `end`. */
static void shorten(struct buffer *line, struct position start, const char *end, size_t column) {
    size_t offset = (size_t)(start.at - line->data);
    size_t removed = (size_t)(end - start.at);
    size_t spaces = column > start.column ? column - start.column : 0;
    buffer_reserve(line, spaces);
    memmove(line->data + offset + spaces, line->data + offset + removed,
            line->length - offset - removed);
    memset(line->data + offset, ' ', spaces);
    buffer_resize(line, line->length + spaces - removed);
}

static void shift(struct indent *indent, const struct boundary *boundary, struct buffer *line) {
    if (!indent->count) {
        indent->quotes = indent->text_quotes;
        indent->is_under_prose = !boundary->place.in_list;
    }
    const char *margin = after_quotes(line->data, indent->quotes);
    if (!margin || !line_is_space(*margin) || line_ends_at(margin)) {
        if (indent->count && !(margin && line_ends_at(margin)) && !has_no_margin(line->data)) {
            indent->count = 0;
        }
        return;
    }
    struct position start = advance((struct position){line->data, 0}, margin);
    struct position text = advance(start, line_skip_spaces(margin));
    if (boundary->place.in_open_fence) {
        /* Code keeps its own tabs, and the shift lasts until the closing fence. */
        struct position end = start;
        while (end.at < text.at && end.column < indent->block_column) {
            end = advance(end, end.at + 1);
        }
        if (indent->count && end.column >= indent->shifts[indent->count - 1].column) {
            shorten(line, start, end.at, end.column - excess_of(indent));
        }
        return;
    }
    while (indent->count && text.column < indent->shifts[indent->count - 1].column) {
        indent->count--;
    }
    if (text.column - excess_of(indent) >= indent->text_column + CODE_INDENT &&
        indent->count < INDENT_SHIFT_LIMIT && indent->quotes == indent->text_quotes &&
        boundary->lines && cmark_node_get_type(boundary->leaf) == CMARK_NODE_PARAGRAPH &&
        starts_block(boundary, text.at)) {
        indent->shifts[indent->count++] =
            (struct indent_shift){text.column, text.column - indent->text_column - KEPT_INDENT};
    }
    indent->block_column = text.column;
    if (indent->count) {
        shorten(line, start, text.at, text.column - excess_of(indent));
    }
}

bool indent_is_under_prose(const struct indent *indent) {
    return indent->count && indent->is_under_prose;
}

bool indent_fit(struct indent *indent, const struct boundary *boundary, struct buffer *line) {
    bool was_under_prose = indent_is_under_prose(indent);
    shift(indent, boundary, line);
    bool is_blank = line->data[signs_span(line->data, " \t>")] == '\n';
    indent->has_moved =
        (indent->has_moved || indent->count) && (!is_blank || boundary->place.in_open_fence);
    return was_under_prose && !indent->count && !boundary->place.in_open_fence &&
           !line_after_list_marker(line->data + signs_span(line->data, " \t>"));
}
