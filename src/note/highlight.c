#include "note/highlight.h"

#include "note/mask.h"
#include "util/signs.h"

#include <string.h>

enum {
    MARK_LENGTH = 2,
};

/* The next "**" or "==" that is no part of a longer run, or the text's end. */
static const char *next_mark(const char *at) {
    for (size_t run; *(at = mask_find(at, "*=")); at += run) {
        run = strspn(at, *at == '*' ? "*" : "=");
        if (run == MARK_LENGTH) {
            break;
        }
    }
    return at;
}

static const char *mark_after(const char *mark) {
    return *mark ? next_mark(mark + MARK_LENGTH) : mark;
}

/* Whether two marks are alike and hold their text tightly, which "a == b" does not. */
static bool are_pair(const char *opener, const char *closer) {
    return *opener == *closer && !strchr(" \t\n", opener[MARK_LENGTH]) &&
           (*opener == '*' || !strchr(" \t\n", closer[-1]));
}

/* Writes the text from `copied` to the end of four crossed marks. */
static void write_nested(struct buffer *out, const char *copied, const char *const marks[4]) {
    for (int i = 0; i < 3; i++) {
        if (marks[i] + MARK_LENGTH == marks[i + 1]) {
            buffer_append(out, copied, (size_t)(marks[i] - copied));
            buffer_append(out, marks[i + 1], MARK_LENGTH);
            buffer_append(out, marks[i], MARK_LENGTH);
            buffer_append(out, marks[i + 1] + MARK_LENGTH, (size_t)(marks[3] - marks[i + 1]));
            return;
        }
    }
    /* No two can change places, so the bold text is cut in two at the highlight's mark. */
    const char *inside = *marks[0] == '*' ? marks[1] : marks[2];
    buffer_append(out, copied, (size_t)(inside - copied));
    buffer_append_string(out, "**==**");
    buffer_append(out, inside + MARK_LENGTH, (size_t)(marks[3] - inside));
}

void highlight_untangle(struct buffer *out, const char *text) {
    const char *copied = text;
    bool in_bold = false;
    bool in_highlight = false;
    for (const char *first = signs_find(text, "==") ? next_mark(text) : ""; *first;) {
        const char *marks[4] = {first};
        for (int i = 1; i < 4; i++) {
            marks[i] = mark_after(marks[i - 1]);
        }
        if (*first != *marks[1] && *marks[3] && are_pair(first, marks[2]) &&
            are_pair(marks[1], marks[3]) && !in_bold && !in_highlight) {
            write_nested(out, copied, marks);
            copied = marks[3] + MARK_LENGTH;
            first = next_mark(copied);
            continue;
        }
        in_bold ^= *first == '*';
        in_highlight ^= *first == '=';
        first = marks[1];
    }
    if (out->length) {
        buffer_append_string(out, copied);
    }
}
