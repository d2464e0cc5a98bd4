/* Takes the excess off a list that is indented too far. CommonMark would add it to the paragraph
 * before it as text, where Live Preview shows a list. Takes masked lines. Pure. */
#pragma once

#include "note/boundary.h"

enum {
    INDENT_SHIFT_LIMIT = 8,
};

/* Zero it at the start of a text. */
struct indent {
    bool has_moved; /* a line since the last blank one */
    size_t count;   /* of the shifts that are in force */
    /* Private: */
    size_t text_column;  /* where the paragraph's first line has its text */
    size_t text_quotes;  /* and how many quotes that line is in */
    size_t quotes;       /* that stand before the white space which is shortened */
    size_t block_column; /* the indent of the last line outside a code block */
    bool is_under_prose;
    struct indent_shift {
        size_t column; /* lines that are indented this far or more... */
        size_t excess; /* ...move to the left by this much */
    } shifts[INDENT_SHIFT_LIMIT];
};

/* Tells of the first line of a block. */
void indent_follow(struct indent *indent, const char *line);
/* Moves the line to the left if it starts such a list, or is inside one. Returns whether the
 * line goes back to the prose above the list, and so needs a blank line before it. */
bool indent_fit(struct indent *indent, const struct boundary *boundary, struct buffer *line);
/* Whether the last line was in such a list, and that list is in no other. */
bool indent_is_under_prose(const struct indent *indent);
