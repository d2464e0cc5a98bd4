/* The markers of quotes and lists at the start of a line. Where Obsidian reads their indents
 * otherwise than CommonMark, they are written again so that cmark agrees. */
#include "note/line.h"
#include "util/signs.h"
#include "util/text.h"

enum {
    LONGEST_INDENT = 200,
};

static void put_spaces(struct buffer *out, size_t count) {
    memset(buffer_reserve(out, count), ' ', count);
    buffer_resize(out, out->length + count);
}

/* Obsidian counts the tab stops from a quote's marker, so "> " and a tab is a whole indent. That is
 * followed only in lists, as elsewhere it would turn text into code. An added indent moves no tab
 * stop either. And cmark miscounts a tab before a fence in a list, and would indent the code. */
static void expand_tabs(struct line *line, const char *end) {
    const struct scan_place *place = &line->scanner->place;
    bool in_quoted_list = place->in_quoted_list;
    bool opens_fence = place->in_list && !place->in_code && line_is_fence(end);
    if (!(in_quoted_list || opens_fence || line->out->length) ||
        !line_find(line->start, end, "\t")) {
        return;
    }
    size_t column = 0;
    for (const char *at = line->start; at < end; at++) {
        size_t next = line_next_column(column, *at);
        if (*at == '>' && in_quoted_list) {
            buffer_append_string(line->out, "> ");
            at += at + 1 < end && at[1] == ' ';
            next = 0;
        } else if (*at == '\t') {
            put_spaces(line->out, next - column);
        } else {
            buffer_append_char(line->out, *at);
        }
        column = next;
    }
    line->copied = end;
}

static bool is_rule_or_empty_item(const char *text) {
    size_t digits = signs_span(text, "0123456789");
    size_t length = digits ? signs_span(text + digits, ".)") : signs_span(text, "-+*_= \t");
    return length && line_ends_at(text + digits + length);
}

/* Whether a line without a margin ends the list item or quote before it. */
static bool interrupts(const struct scanner *scanner, const char *text) {
    if (scanner->place.in_open_fence && text_starts_with(text, "```")) {
        return !line_ends_at(text + signs_span(text, "`"));
    }
    return line_ends_at(text) || line_after_list_marker(text) || line_is_fence_or_heading(text) ||
           is_rule_or_empty_item(text) || text_starts_with(text, "[^");
}

/* Whatever else follows a list item or a quote directly belongs to it in Obsidian, even without
 * its margin: a table, or the lines of a code block. */
static void add_lazy_margin(struct line *line) {
    struct scanner *scanner = line->scanner;
    const char *text = line->start;
    if (!(scanner->item_indent || scanner->quotes) ||
        (scanner->place.in_indented_list && !scanner->place.in_open_fence) ||
        (line_is_space(*text) && !line_ends_at(text))) {
        return;
    }
    bool is_apart = *text == '^' || *text == '<' || comment_has_mark_at(text);
    if (!scanner->item_indent || !scanner->place.in_list) {
        scanner->item_indent = 0;
        bool is_lazy = scanner->place.in_quote && !is_apart && *text != '>' && *text != '$' &&
                       !interrupts(scanner, text);
        for (size_t i = 0; is_lazy && i < scanner->quotes; i++) {
            buffer_append_string(line->out, "> ");
        }
    } else if (interrupts(scanner, text)) {
        scanner->item_indent = 0;
    } else if (!is_apart) {
        put_spaces(line->out, scanner->item_indent);
    }
}

/* Whether the line has the margin of the one that opened the code block, less its list markers. */
static bool has_fence_margin(const struct line *line) {
    const struct scanner *scanner = line->scanner;
    for (size_t i = 0; scanner->fence_margin && i < scanner->fence_margin_length; i++) {
        char wanted = scanner->fence_margin[i];
        if (line->start[i] != (wanted == '>' || wanted == '\t' ? wanted : ' ')) {
            return false;
        }
    }
    return scanner->fence_margin;
}

static void note_item(struct line *line, const char *marker_end) {
    size_t column = 0;
    const char *text = line_ends_at(marker_end) ? marker_end : line_skip_spaces(marker_end);
    for (const char *at = line->start; at < text; at++) {
        column = line_next_column(column, *at);
    }
    bool is_plain = !line->quotes && column < LONGEST_INDENT && text - marker_end <= LINE_TAB_WIDTH;
    line->scanner->item_indent = is_plain ? column + (text == marker_end) : 0;
}

bool line_read_margin(struct line *line) {
    struct scanner *scanner = line->scanner;
    add_lazy_margin(line);
    if (has_fence_margin(line)) {
        expand_tabs(line, line->start + scanner->fence_margin_length);
        return false;
    }
    bool is_lazy = line->out->length;
    const char *marker_end = NULL;
    size_t markers = 0;
    size_t outer_quotes = 0;
    for (const char *next = line->start; next;) {
        line->indent = next;
        line->content = line_skip_spaces(next);
        if (*line->content == '>') {
            line->quotes++;
            outer_quotes += !markers;
            line->marker = '>';
            next = line->content + 1;
        } else if ((next = line_after_list_marker(line->content))) {
            line->marker = '-';
            marker_end = next;
            markers++;
        }
    }
    bool is_empty_item = markers == 1 && line_ends_at(marker_end);
    if (!marker_end && text_is_ascii_digit(*line->content) &&
        is_rule_or_empty_item(line->content)) {
        marker_end = line->end;
    }
    if (marker_end && !is_lazy) {
        note_item(line, marker_end);
    }
    if (!is_lazy) {
        scanner->quotes = *line->start == '>' ? outer_quotes : 0;
    }
    scanner->margin = line->start;
    scanner->margin_length = (size_t)(line->content - line->start);
    expand_tabs(line, is_empty_item ? marker_end + 1 : line->content);
    if (is_empty_item) {
        /* With nothing in it, cmark would take "- " for the line under a heading. */
        line_put_mask(line, MASK_PLAIN, marker_end + 1, marker_end + 1);
    }
    return true;
}
