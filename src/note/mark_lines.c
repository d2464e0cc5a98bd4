#include "note/mark_lines.h"

#include "util/memory.h"
#include "util/signs.h"
#include "util/text.h"
#include "yaml/keyboard.h"

enum {
    CODE_INDENT = 4,
    LONGEST_KEY = 40,
};

struct finder {
    mark_lines_visitor *visit;
    void *context;
    struct buffer plain; /* the line, as keyboard_append_plain() gives it */
    struct buffer joined;
    const char *next; /* the line after it, as written */
    size_t line;

    /* Where in the body the line stands. */
    bool has_text;     /* anything came before it */
    bool is_past_head; /* prose came before it */
    bool is_in_block;  /* only what could be properties came since a line like "---" */
    bool has_fence;    /* such a line came, other than those of the front matter */
    bool follows_key;
    const char *comment_closer; /* of a comment or a Templater command that is open */
    char code_fence;
    size_t code_fence_length;
    /* A vague mark, which counts if another "---" closes its block. */
    struct mark pending;
    size_t pending_line;
};

static const char *take_line(struct finder *finder) {
    const char *end = strchrnul(finder->next, '\n');
    buffer_resize(&finder->plain, 0);
    keyboard_append_plain(&finder->plain, finder->next, (size_t)(end - finder->next));
    finder->next = end + (*end != '\0');
    finder->line++;
    return buffer_text(&finder->plain);
}

static const char *skip_lead(const char *line) {
    return line + signs_span(line, " \t-+*>{[(\"'_%<!,~=");
}

/* A key with nothing after it may have its answer on the next line. */
static struct mark read_line(struct finder *finder, const char *line) {
    struct mark mark = mark_words_read(skip_lead(line), false);
    const char *below = finder->next + signs_span(finder->next, " \t-");
    size_t length = strcspn(below, ":\n");
    if (mark.key && mark.answer == MARK_EMPTY && below > finder->next && below[length] != ':') {
        buffer_resize(&finder->joined, 0);
        keyboard_append_plain(&finder->joined, below, length);
        mark.answer = mark_words_read_answer(buffer_text(&finder->joined));
    }
    return mark;
}

/* For lines that have run together, and JSON. */
static void find_anywhere(struct finder *finder, const char *line, bool is_in_body) {
    for (const char *at = line; *at; at++) {
        if (!text_is_ascii_alphanumeric(*at) ||
            (at > line && (text_is_ascii_alphanumeric(at[-1]) || at[-1] == '_'))) {
            continue;
        }
        struct mark mark = mark_words_read(at, true);
        if (mark_words_say_so(mark) ||
            (mark.key && mark.key->effect == MARK_LOCKS && mark_words_may_say_so(mark))) {
            finder->visit(finder->context, mark, finder->line, is_in_body);
        }
    }
}

/* Whether YAML gives the line's value another meaning than its letters have. */
static bool needs_parser(const char *line) {
    const char *value = strchr(line, ':');
    if (!value) {
        return false;
    }
    value += 1 + signs_span(value + 1, " \t");
    return *value && (strchr("&*!|>~[", *value) || strncasecmp(value, "null", 4) == 0);
}

static void read_front_matter_line(struct finder *finder, const char *line, bool is_broken) {
    if (*line == '{' && !is_broken) {
        find_anywhere(finder, line, false);
        return;
    }
    struct mark mark = read_line(finder, line);
    bool is_nested = *line == ' ' || *line == '\t' || *line == '-';
    if (mark.key && mark.key->effect == MARK_LOCKS && strpbrk(line, "#%<")) {
        mark.answer = MARK_WORD; /* the password #abc or %%abc%% would be taken for a comment */
    }
    if (!mark.key && !is_nested && *line != '#') {
        mark = mark_words_read_key(line, strlen(line));
        mark.answer = strchr(line, ':') ? MARK_EMPTY : MARK_YES;
    }
    /* A long value in a nested line is most likely part of a description. */
    bool is_prose = is_nested && !is_broken && mark.answer == MARK_TEXT;
    if (mark_words_say_so(mark) ||
        (mark_words_may_say_so(mark) && !is_prose && (is_broken || !needs_parser(line)))) {
        finder->visit(finder->context, mark, finder->line, false);
    }
}

/* Whether the line opens, closes or lies in a fenced block of code. */
static bool is_fenced_code(struct finder *finder, const char *line) {
    line += signs_span(line, " \t>-*+.0123456789");
    size_t length = *line == '`' || *line == '~' ? strspn(line, *line == '`' ? "`" : "~") : 0;
    if (finder->code_fence) {
        if (*line == finder->code_fence && length >= finder->code_fence_length &&
            !line[length + signs_span(line + length, " \t")]) {
            finder->code_fence = '\0';
        }
        return true;
    }
    if (length < 3 || strchr(line + length, '`') || finder->comment_closer) {
        return false;
    }
    finder->code_fence = *line;
    finder->code_fence_length = length;
    return true;
}

/* Whether the line is part of a comment or a Templater command that began at a line's start. */
static bool is_comment(struct finder *finder, const char *start) {
    static const char *const pairs[][2] = {{"%%", "%%"}, {"<!--", "-->"}, {"<%", "%>"}};
    for (size_t i = 0; !finder->comment_closer && i < COUNT_OF(pairs); i++) {
        if (text_starts_with(start, pairs[i][0])) {
            finder->comment_closer = pairs[i][1];
            start += strlen(pairs[i][0]);
        }
    }
    bool is_inside = finder->comment_closer;
    if (is_inside && strstr(start, finder->comment_closer)) {
        finder->comment_closer = NULL;
    }
    return is_inside;
}

static bool is_conflict_marker(const char *line) {
    return text_starts_with(line, "<<<<<<<") || text_starts_with(line, ">>>>>>>") ||
           text_starts_with(line, "|||||||");
}

/* Any row of dashes, pluses and the like, also after a Templater command or before "yaml". */
static bool is_fence(const char *start) {
    const char *after_command = signs_find(start, "%>");
    start = after_command ? after_command + 2 : start;
    size_t length = signs_span(start, "-+=_*;.\\ \t");
    return length && (!start[length] || text_equal(start + length, "yaml")) &&
           (length > 1 || *start == '-');
}

/* A key has at most three words. More before a colon are a sentence. */
static bool looks_like_key(const char *start) {
    size_t length = strcspn(start, ":=");
    size_t spaces = 0;
    for (size_t i = 0; i + 1 < length; i++) {
        spaces += start[i] == ' ';
    }
    return *start == '{' || *start == '}' || *start == ']' ||
           (start[length] && length <= LONGEST_KEY && spaces <= 2 && !strchr("->*|`#", *start));
}

/* Whether the line is one for find_anywhere(). */
static bool may_run_together(const char *line) {
    line += signs_span(line, " \t");
    const char *rest = line + signs_span(line, "{- ");
    return (*line == '{' || (*line == '-' && text_starts_with(line, "---"))) && *rest &&
           *rest != '\n';
}

static void judge_body_line(struct finder *finder, const char *line, const char *start) {
    struct mark mark = read_line(finder, line);
    bool is_field = signs_find(start, "::");
    bool is_item = start[0] == '>' || (strchr("-*+", start[0]) && start[1] == ' ');
    bool is_stray_item = is_item && *start != '>' && *skip_lead(line) != '`' &&
                         finder->is_in_block && finder->has_fence;
    bool is_among_properties = finder->is_in_block || !finder->is_past_head;
    if (is_among_properties && may_run_together(line)) {
        find_anywhere(finder, start, true);
    }
    /* Nobody discusses a mark in a field or a comment that holds nothing else. */
    bool is_meant = is_field || text_starts_with(start, "%%") || text_starts_with(start, "<!--") ||
                    (is_among_properties && !is_item) || (is_stray_item && !finder->is_past_head) ||
                    (finder->is_in_block && finder->follows_key);
    bool is_password = is_field && mark.key && mark.key->effect == MARK_LOCKS;
    if (is_password ? mark_words_may_say_so(mark) : mark_words_say_so(mark) && is_meant) {
        finder->visit(finder->context, mark, finder->line, true);
    } else if (mark_words_may_say_so(mark) && finder->is_in_block &&
               (!is_item || (is_stray_item && mark_words_say_so(mark))) &&
               /* "Password: ..." and "Draft: 2" between two rules are text. */
               (!finder->is_past_head || *skip_lead(line) >= 'a')) {
        finder->pending = mark;
        finder->pending_line = finder->line;
    }
}

static void read_body_line(struct finder *finder, const char *line) {
    const char *start = line + signs_span(line, " \t");
    if (!*start || is_conflict_marker(line)) {
        finder->follows_key &= *start || finder->is_in_block;
        return;
    }
    bool is_indented = start - line >= CODE_INDENT || memchr(line, '\t', (size_t)(start - line));
    bool is_code =
        is_fenced_code(finder, line) || (is_indented && finder->has_text && !finder->is_in_block &&
                                         !finder->follows_key && !finder->comment_closer);
    finder->has_text = true;
    bool is_aside = !is_code && (is_comment(finder, start) || *start == '#');
    if (!is_code && is_fence(start)) {
        if (finder->pending.key) {
            finder->visit(finder->context, finder->pending, finder->pending_line, true);
        }
        finder->pending.key = NULL;
        finder->is_in_block = finder->has_fence = true;
        finder->follows_key = false;
        return;
    }
    if (!is_code) {
        judge_body_line(finder, line, start);
    }
    bool continues = (finder->follows_key && (start > line || *start == '-')) ||
                     (finder->pending.key && finder->pending_line == finder->line);
    finder->follows_key = !is_code && !is_aside && (continues || looks_like_key(start));
    if (!finder->follows_key && !is_aside) {
        finder->is_past_head |= is_code || (*start != '<' && !text_starts_with(start, "!["));
        finder->is_in_block = false;
        finder->pending.key = NULL;
    }
}

/* Whether the line is a mark in some place. Only then does it matter where it stands. */
static bool is_mark_somewhere(struct finder *finder, const char *written) {
    if (!mark_words_may_start(written) && !may_run_together(written)) {
        return false;
    }
    finder->next = written;
    const char *line = take_line(finder);
    return may_run_together(line) || mark_words_may_say_so(read_line(finder, line));
}

/* The end of the last line that needs a close reading. */
static const char *end_of_candidates(struct arena *arena, const char *text) {
    struct finder finder = {.plain.arena = arena, .joined.arena = arena};
    const char *last = text;
    for (const char *line = text, *end; *line; line = end + (*end != '\0')) {
        end = *line == '\n' ? line : strchrnul(line, '\n');
        last = line < end && is_mark_somewhere(&finder, line) ? end : last;
    }
    return last;
}

void mark_lines_find(struct arena *arena, const char *text, const struct front_matter *front_matter,
                     mark_lines_visitor *visit, void *context) {
    struct finder finder = {
        visit, context, .plain.arena = arena, .joined.arena = arena, .next = text,
    };
    while (finder.next < text + front_matter->broken_length) {
        find_anywhere(&finder, take_line(&finder), false);
    }
    finder.next = text;
    finder.line = 0;
    while (finder.next < text + front_matter->length) {
        bool is_wanted = *finder.next == '{' || mark_words_may_start(finder.next);
        const char *line = take_line(&finder);
        if (is_wanted) {
            read_front_matter_line(&finder, line, front_matter->broken_length > 0);
        }
    }
    /* The "---" that closed the front matter may have been meant to open a second block. */
    finder.is_in_block = front_matter->length > 0;
    const char *end = end_of_candidates(arena, finder.next);
    while (finder.next < end || (finder.pending.key && *finder.next)) {
        read_body_line(&finder, take_line(&finder));
    }
}
