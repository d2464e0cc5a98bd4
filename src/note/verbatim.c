/* Scans code spans and comments, in which no other syntax counts. Whichever opens first wins,
 * except that a comment is never left inside a code span that is in doubt. */
#include "note/line.h"
#include "util/signs.h"
#include "util/text.h"

enum {
    LONGEST_BACKTICK_RUN = 63,
    CODE_SPAN_LINES = 8,
};

const char *line_next_line_text(const struct line *line, const char *newline) {
    const char *at = newline + 1;
    for (size_t i = 0; i < line->quotes && *line_skip_spaces(at) == '>'; i++) {
        at = line_skip_spaces(at) + 1;
        at += *at == ' ';
    }
    return at;
}

bool line_is_fence_or_heading(const char *text) {
    return line_is_fence(text) || line_is_heading(text);
}

bool line_paragraph_goes_on(const struct line *line, const char *newline) {
    if (!*newline || line->is_row || line_is_heading(line->content)) {
        return false;
    }
    const char *next = line_skip_spaces(line_next_line_text(line, newline));
    return !strchr(">|<%", *next) && !line_ends_at(next + signs_span(next, "-=")) &&
           !line_after_list_marker(next) && !line_is_fence_or_heading(next) &&
           !text_starts_with(next, "$$");
}

static const char *after_backticks(const char *from, const char *end, size_t length) {
    while ((from = memchr(from, '`', (size_t)(end - from)))) {
        size_t run = signs_span(from, "`");
        from += run;
        if (run == length) {
            break;
        }
    }
    return from;
}

static bool leaves_cell(const char *from, const char *end) {
    while ((from = line_find(from, end, "|")) && from[-1] == '\\') {
        from++;
    }
    return from;
}

/* Whether the runs of this length from `from` on leave one without a partner. */
static bool has_stray_run(const struct line *line, const char *from, size_t length) {
    bool is_odd = false;
    while ((from = after_backticks(from, line->end, length))) {
        is_odd = !is_odd;
    }
    return is_odd;
}

static const char *find_later_code_end(const struct line *line, const char *at, size_t length) {
    const char *limit = line->end;
    for (int i = 0; i < CODE_SPAN_LINES && line_paragraph_goes_on(line, limit); i++) {
        limit = strchrnul(limit + 1, '\n');
    }
    const char *end = after_backticks(line->end, limit, length);
    return end && !comment_has_mark(at, end) ? end : NULL;
}

static const char *find_code_end(struct line *line, const char *at, size_t length) {
    uint64_t bit = length <= LONGEST_BACKTICK_RUN ? UINT64_C(1) << length : 0;
    if (!bit || (line->unmatched & bit)) {
        return NULL;
    }
    const char *end = after_backticks(at + length, line->end, length);
    if (!end) {
        line->unmatched |= bit;
        return line->scanner->code_end = find_later_code_end(line, at, length);
    }
    if (line->is_row && leaves_cell(at, end)) {
        return NULL;
    }
    if (!(line->counted & bit) && comment_has_mark(at, end)) {
        line->counted |= bit;
        return has_stray_run(line, end, length) ? NULL : end;
    }
    return end;
}

/* Backticks that open no span are masked, so that cmark cannot pair them in another way. */
const char *line_scan_code_span(struct line *line, const char *at) {
    size_t length = signs_span(at, "`");
    if (at == line->content && length >= strlen("```") && !line_find(at + length, line->end, "`")) {
        return at + length;
    }
    const char *end = find_code_end(line, at, length);
    return end ? end : line_put_mask(line, MASK_PLAIN, at, at + length);
}

/* The text of such a span comes back only in code, so a line that cannot be code goes without. */
const char *line_put_span(struct line *line, enum mask_kind kind, const char *at, const char *end) {
    if (end > line->end) {
        line->scanner->resume = end;
        end = line->end;
    }
    bool may_be_code = line->content != line->start || line->scanner->place.in_open_fence ||
                       line_is_fence(line->content);
    line_put_mask(line, kind, at, may_be_code ? end : at);
    return line->copied = end;
}

const char *line_scan_comment(struct line *line, const char *at) {
    struct scanner *scanner = line->scanner;
    struct comment comment = comment_find(&scanner->comments, at, at == line->content);
    if (!comment.end) {
        scanner->counts.declarations += *at == '<';
        return at + 2;
    }
    scanner->problem = comment.problem ? comment.problem : scanner->problem;
    bool may_be_block =
        *at == '<' ? at == line->content : at == line->start && !scanner->after_text;
    bool ends_line = comment.end > line->end || line_ends_at(comment.end);
    return line_put_span(line, may_be_block && ends_line ? MASK_COMMENT_BLOCK : MASK_COMMENT, at,
                         comment.end);
}

const char *line_scan_angle_bracket(struct line *line, const char *at) {
    if (comment_has_mark_at(at)) {
        return line_scan_comment(line, at);
    }
    line->scanner->counts.declarations += at[1] == '!' || at[1] == '?';
    const char *end = at + 1 + strcspn(at + 1, " \t\n<>`:");
    end += *end == ':' ? strcspn(end, " \t\n<>") : 0;
    return *end == '>' && !comment_has_mark(at, end) ? end + 1 : at + 1;
}
