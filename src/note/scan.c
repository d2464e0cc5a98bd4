#include "note/scan.h"

#include "note/line.h"
#include "note/link.h"
#include "note/words.h"
#include "util/text.h"

enum {
    LONGEST_LABEL = 200,
    BRACKET_LIMIT = 64,
    GENERATED_ID_LENGTH = 6,
};

static const char *label_end(const char *from, const char *forbidden) {
    const char *end = from;
    while (end - from < LONGEST_LABEL && *end != ']' && !strchr(forbidden, *end) &&
           !comment_has_mark_at(end)) {
        end++;
    }
    return *end == ']' && end > from ? end + 1 : NULL;
}

/* A task's box or a callout's type. */
static const char *scan_block_marker(struct line *line, const char *at) {
    const char *end;
    if (line->marker == '>' && at[1] == '!' && (end = label_end(at + 2, "[\n")) && *end != '(') {
        line->scanner->ends_block = true;
        return line_put_mask(line, MASK_CALLOUT, at, end + (*end == '+' || *end == '-'));
    }
    size_t status = 0;
    if (line->marker == '-' && at + 1 < line->end) {
        text_decode(at + 1, (size_t)(line->end - at - 1), &status);
    }
    end = at + 1 + status;
    return status && *end == ']' && line_is_space(end[1])
               ? line_put_mask(line, MASK_TASK, at, end + 1)
               : NULL;
}

/* The bit of the bracket that opens next. Deeper ones have none, and count as never closed. */
static uint64_t bracket_bit(const struct line *line) {
    return line->brackets < BRACKET_LIMIT ? UINT64_C(1) << line->brackets : 0;
}

static void open_bracket(struct line *line, bool is_image) {
    line->images |= is_image ? bracket_bit(line) : 0;
    line->scanner->counts.images += is_image;
    line->brackets++;
}

static const char *scan_open_bracket(struct line *line, const char *at) {
    bool after_bang =
        at > line->copied && at[-1] == '!' && (at - 1 == line->start || at[-2] != '\\');
    const char *end = link_wikilink_end(at);
    if (end) {
        return line_put_mask(line, MASK_WIKILINK, at - after_bang, end);
    }
    if (at == line->content && (end = scan_block_marker(line, at))) {
        return end;
    }
    if (at[1] == '^' && (end = label_end(at + 2, "[ \t\n")) && *end != '(') {
        bool defines = at == line->content && *end == ':';
        return line_put_mask(line, defines ? MASK_DEFINITION : MASK_FOOTNOTE, at, end + defines);
    }
    open_bracket(line, after_bang);
    return at + 1;
}

/* Nothing in a link's destination is Obsidian's syntax. */
static const char *skip_destination(const char *at) {
    if (*at == '<') {
        const char *end = at + 1 + strcspn(at + 1, "<>`\n");
        return *end == '>' && !comment_has_mark(at, end) ? end : at;
    }
    for (int depth = 0; depth >= 0; at++) {
        at += strcspn(at, " \t\n`[%<()");
        if (line_is_space(*at) || *at == '`' || *at == '[' || comment_has_mark_at(at)) {
            break;
        }
        depth += (*at == '(') - (*at == ')');
    }
    return at;
}

static const char *scan_close_bracket(struct line *line, const char *at) {
    struct scan_counts *counts = &line->scanner->counts;
    bool was_open = line->brackets;
    line->brackets -= was_open;
    uint64_t bit = bracket_bit(line);
    counts->links++;
    counts->images -= (line->images & bit) != 0;
    counts->images_passed += counts->images;
    line->images &= ~bit;
    if (line->asides & bit) {
        line->asides &= ~bit;
        return line_put_mask(line, MASK_ASIDE_END, at, at + 1);
    }
    if (at[1] == ':' && was_open && *line->content == '[') {
        const char *destination = line_skip_spaces(at + 2);
        const char *end = skip_destination(destination);
        return *destination == '<' ? destination : end;
    }
    return at[1] == '(' ? skip_destination(at + 2) : at + 1;
}

static const char *skip_id(const char *at) {
    while (text_is_ascii_alphanumeric(*at) || *at == '-') {
        at++;
    }
    return at;
}

/* An id needs a space before it, or "2^10" would have one. Scripts without spaces do without, and
 * so does an id as Obsidian makes them: six small letters and digits. */
static bool is_set_apart(const struct line *line, const char *at, size_t length) {
    if (at == line->content || line_is_space(at[-1]) || (at[-1] == ']' && at == line->copied) ||
        (at[-1] == ')' && *line->content == '!')) {
        return true;
    }
    bool is_generated = length == GENERATED_ID_LENGTH &&
                        strspn(at + 1, "0123456789abcdefghijklmnopqrstuvwxyz") == length &&
                        strspn(at + 1, "0123456789") < length;
    if ((unsigned char)at[-1] >= 0x80 || strchr(".:!?*$`", at[-1])) {
        return is_generated || length > GENERATED_ID_LENGTH;
    }
    return is_generated && strcspn(at + 1, "0123456789") < length;
}

static const char *scan_caret(struct line *line, const char *at) {
    if (at[1] == '[' && bracket_bit(line) && (at[2] != '[' || link_wikilink_end(at + 2))) {
        if (!line->last_bracket) {
            const char *last = memrchr(at, ']', (size_t)(line->end - at));
            line->last_bracket = last ? last : at;
        }
        if (line->last_bracket > at) {
            line->asides |= bracket_bit(line);
            open_bracket(line, true);
            return line_put_mask(line, MASK_ASIDE_START, at, at + 2);
        }
    }
    const char *end = skip_id(at + 1);
    if (end == at + 1 || !line_ends_at(end) || !is_set_apart(line, at, (size_t)(end - at - 1))) {
        return at + 1;
    }
    /* Too little of an indent to be part of a list's item. */
    bool is_lone = at == line->content && line->marker != '-' && *line->indent != '\t' &&
                   at - line->indent < (line->quotes ? 3 : 2);
    return line_put_mask(line, is_lone ? MASK_LONE_ID : MASK_BLOCK_ID, at, end);
}

/* Digital Garden exports a block id as "{ #id}", and ends what Dataview wrote with a class. */
static const char *scan_brace(struct line *line, const char *at) {
    static const char class[] = "{ .block-language-dataview}";
    if (text_starts_with(at, class)) {
        return line_put_mask(line, MASK_COMMENT, at, at + strlen(class));
    }
    const char *end = text_starts_with(at, "{ #") ? skip_id(at + strlen("{ #")) : at;
    return end > at && end[-1] != '#' && *end == '}' && line_ends_at(end + 1)
               ? line_put_mask(line, MASK_BLOCK_ID, at, end + 1)
               : at + 1;
}

static const char *scan_tag(struct line *line, const char *at) {
    const char *before = at;
    while (before > line->content && strchr("*_~=", before[-1])) {
        before--;
    }
    if (before > line->content && !line_is_space(before[-1]) && before[-1] != '|' &&
        before[-1] != '>') {
        return at + 1;
    }
    size_t length = words_tag_length(at + 1);
    for (; before < at && length > 1; before++) {
        length -= *before == '_' && at[length] == '_';
    }
    return length ? line_put_mask(line, MASK_TAG, at, at + 1 + length) : at + 1;
}

static const char *scan_scheme(struct line *line, const char *colon) {
    const char *start = colon;
    while (start > line->copied && text_is_ascii_alphanumeric(start[-1])) {
        start--;
    }
    const char *end = NULL;
    if (strncasecmp(start, "https:", 6) == 0 || strncasecmp(start, "http:", 5) == 0 ||
        strncasecmp(start, "ftp:", 4) == 0) {
        end = words_url_end(colon + 3);
    }
    return end ? line_put_mask(line, MASK_AUTOLINK, start, end) : colon + 1;
}

static const char *scan_www(struct line *line, const char *dot) {
    const char *end = NULL;
    if (dot - line->copied >= 3 && text_starts_with(dot - 3, "www") &&
        (dot - 3 <= line->content || strchr(" \t*_~(", dot[-4]))) {
        end = words_url_end(dot + 1);
    }
    return end ? line_put_mask(line, MASK_AUTOLINK, dot - 3, end) : dot + 1;
}

static const char *scan_email(struct line *line, const char *sign) {
    const char *start = sign;
    while (start > line->copied &&
           (text_is_ascii_alphanumeric(start[-1]) || strchr(".+-_", start[-1]))) {
        start--;
    }
    bool in_path = start > line->start && (start[-1] == '/' || start[-1] == '\\');
    const char *end = start < sign && !in_path ? words_email_end(sign + 1) : NULL;
    return end ? line_put_mask(line, MASK_AUTOLINK, start, end) : sign + 1;
}

/* Returns where scanning goes on. */
static const char *scan_special(struct line *line, const char *at) {
    switch (*at) {
    case '\\':
        /* Highlights and strikethroughs are paired after cmark has dropped the backslashes. */
        return at[1] == '=' || at[1] == '~' ? line_put_mask(line, MASK_ESCAPE, at, at + 2)
                                            : at + 1 + !line_is_space(at[1]);
    case '`':
        return line_scan_code_span(line, at);
    case '%':
        return at[1] == '%' ? line_scan_comment(line, at) : at + 1;
    case '<':
        return line_scan_angle_bracket(line, at);
    case '$':
        return line_scan_math(line, at);
    case '[':
        return scan_open_bracket(line, at);
    case ']':
        return scan_close_bracket(line, at);
    case '^':
        return scan_caret(line, at);
    case '{':
        return scan_brace(line, at);
    case '#':
        return scan_tag(line, at);
    case ':':
        return at[1] == '/' && at[2] == '/' ? scan_scheme(line, at) : at + 1;
    case '.':
        return scan_www(line, at);
    default:
        return scan_email(line, at);
    }
}

static void scan_spans(struct line *line) {
    struct scanner *scanner = line->scanner;
    line->is_row = *line->content == '|' ||
                   (scanner->place.in_table && !text_starts_with(line->content, "$$") &&
                    line_find(line->content, line->end, "|"));
    const char *at = line->content;
    at = scanner->code_end && scanner->code_end > at ? scanner->code_end : at;
    while (at < line->end && (at += strcspn(at, "\\`%<$[]^{#:.@\n")) < line->end) {
        at = scan_special(line, at);
    }
}

bool scan_line(struct scanner *scanner, struct buffer *out) {
    if (scanner->at == scanner->end) {
        return false;
    }
    buffer_resize(out, 0);
    struct line line = {.scanner = scanner, .out = out, .end = strchrnul(scanner->at, '\n')};
    line.start = line.indent = line.content = line.copied = scanner->at;
    scanner->resume = scanner->problem = NULL;
    scanner->ends_block = false;
    scanner->counts = (struct scan_counts){0};
    if (scanner->follows) {
        mask_append(out, MASK_JOIN, "", 0);
        scanner->follows = false;
        scan_spans(&line);
    } else if (line_read_margin(&line)) {
        scan_spans(&line);
    }
    buffer_append(out, line.copied, (size_t)(line.end - line.copied));
    buffer_append_char(out, '\n');
    for (const char *pipe = out->data; out->length > 1 && (pipe = strchr(pipe, '|')); pipe++) {
        scanner->counts.pipes++;
    }
    scanner->after_text = line.content < line.end;
    scanner->at = line.end + (line.end < scanner->end);
    return true;
}

void scan_settle(struct scanner *scanner, struct scan_place place) {
    if (!place.in_open_fence) {
        scanner->fence_margin = NULL;
    } else if (place.opens_fence) {
        scanner->fence_margin = scanner->margin;
        scanner->fence_margin_length = scanner->margin_length;
    }
    scanner->place = place;
    if (place.in_code) {
        scanner->code_end = scanner->problem = NULL;
        scanner->ends_block = false;
        scanner->comments = (struct comment_finder){.start = scanner->start, .end = scanner->end};
    } else if (scanner->resume) {
        scanner->at = scanner->resume;
        scanner->follows = !line_ends_at(scanner->at);
        if (!scanner->follows) {
            scanner->at = strchrnul(scanner->at, '\n');
            scanner->at += scanner->at < scanner->end;
        }
    }
}
