/* One line while it is scanned: what the scanner's files share. One thread at a time. */
#pragma once

#include "note/mask.h"
#include "note/scan.h"
#include "util/signs.h"

#include <stdint.h>
#include <string.h>

enum {
    LINE_TAB_WIDTH = 4,
};

struct line {
    struct scanner *scanner;
    struct buffer *out;
    const char *start;
    const char *content; /* after the markers of quotes and lists */
    const char *end;
    const char *copied; /* all before this is in `out` */
    char marker;        /* the last marker: '>', '-' for any list, or 0 */
    size_t quotes;      /* how many of the markers are '>' */
    const char *indent; /* where the white space before `content` starts */
    bool is_row;        /* of a table */
    uint64_t unmatched; /* a bit for each length of backtick run that has no partner */
    uint64_t counted;   /* and for each whose runs have been counted */
    size_t brackets;    /* how many are open */
    uint64_t images;    /* a bit for each open bracket that began an image */
    uint64_t asides;    /* and for each of those that is an inline footnote */
    const char *last_bracket;
};

static inline const char *line_find(const char *from, const char *end, const char *text) {
    return from < end ? memmem(from, (size_t)(end - from), text, strlen(text)) : NULL;
}

static inline bool line_is_space(char character) {
    return character == ' ' || character == '\t' || character == '\n' || !character;
}

static inline const char *line_skip_spaces(const char *at) {
    while (*at == ' ' || *at == '\t') {
        at++;
    }
    return at;
}

static inline size_t line_next_column(size_t column, char character) {
    return character == '\t' ? column + LINE_TAB_WIDTH - column % LINE_TAB_WIDTH : column + 1;
}

static inline bool line_ends_at(const char *at) {
    at = line_skip_spaces(at);
    return *at == '\n' || !*at;
}

/* Masks the text from `start` to `end`, and returns `end`. */
static inline const char *line_put_mask(struct line *line, enum mask_kind kind, const char *start,
                                        const char *end) {
    buffer_append(line->out, line->copied, (size_t)(start - line->copied));
    mask_append(line->out, kind, start, (size_t)(end - start));
    line->scanner->has_id |= kind == MASK_BLOCK_ID || kind == MASK_LONE_ID;
    line->copied = end;
    return end;
}

static inline const char *line_after_list_marker(const char *at) {
    size_t digits = signs_span(at, "0123456789");
    bool is_marker =
        digits ? at[digits] == '.' || at[digits] == ')' : *at == '-' || *at == '*' || *at == '+';
    return is_marker && (at[digits + 1] == ' ' || at[digits + 1] == '\t') ? at + digits + 1 : NULL;
}

static inline bool line_is_fence(const char *text) {
    return (*text == '`' || *text == '~') && text[1] == *text && text[2] == *text;
}

static inline bool line_is_heading(const char *text) {
    size_t level = signs_span(text, "#");
    return level && level <= 6 && (text[level] == ' ' || text[level] == '\t');
}

/* Reads the markers of quotes and lists, and writes them if cmark needs them spelt otherwise.
 * Returns false, having written the margin, if the rest is known to be in a code block. */
bool line_read_margin(struct line *line);

/* The text of the line after `newline`, without the markers of the quotes that `line` is in. */
const char *line_next_line_text(const struct line *line, const char *newline);
bool line_is_fence_or_heading(const char *text);
/* Whether the line after `newline` can only be more of the paragraph that `line` is in. */
bool line_paragraph_goes_on(const struct line *line, const char *newline);
/* Masks a comment or the source of math as far as this line has it, and returns where that is. */
const char *line_put_span(struct line *line, enum mask_kind kind, const char *at, const char *end);

/* Each takes the character that may open its span, and returns where scanning goes on. */
const char *line_scan_code_span(struct line *line, const char *at);
const char *line_scan_comment(struct line *line, const char *at);
const char *line_scan_angle_bracket(struct line *line, const char *at);
const char *line_scan_math(struct line *line, const char *at);
