/* Masks Obsidian's syntax in a note's text, one line at a time and from left to right. It alone
 * decides what is a code span, math or a comment.
 *
 * Only cmark knows whether a line starts a code block, and only once it has the line. So a span
 * that runs past its line is masked to the line's end, and followed once the line is settled. The
 * text is borrowed and ends with a NUL. One thread at a time. */
#pragma once

#include "note/comment.h"

#include <stdbool.h>

/* What cmark will search for in a line: the makings of its quadratic cases. */
struct scan_counts {
    size_t images;        /* "![" that it leaves open */
    size_t links;         /* "]" */
    size_t images_passed; /* the sum, over each "]", of the images that were open in the line */
    size_t declarations;  /* "<!" and "<?" */
    size_t pipes;
};

/* Where cmark put a line. */
struct scan_place {
    bool in_code;
    bool in_open_fence;
    bool opens_fence;
    bool in_table;
    bool in_quote;
    bool in_list;
    bool in_quoted_list;
    bool in_indented_list; /* one that is indented under prose, and ends with its indent */
};

/* Set the first four and the text of `comments`, and zero the rest. */
struct scanner {
    const char *start;
    const char *at;
    const char *end;
    struct buffer *formula; /* for scratch */
    struct comment_finder comments;
    bool has_id; /* it has masked a block id */
    /* About the last line: */
    struct scan_counts counts;
    const char *problem; /* NULL, or what its author should know about a comment in it */
    bool ends_block;     /* it is a callout's title, or ends with display math */
    /* Private: */
    struct scan_place place;
    const char *resume; /* the end of a span that passes the line's end */
    const char *code_end;
    const char *margin;
    size_t margin_length;
    const char *fence_margin; /* that of the line which opened the code block */
    size_t fence_margin_length;
    size_t item_indent; /* of the text of the last list item, until a blank line */
    size_t quotes;      /* that the last line started with */
    bool follows;
    bool after_text;
};

/* Puts the next line in `out`, masked and with its '\n'. Returns false at the end. */
bool scan_line(struct scanner *scanner, struct buffer *out);
/* Tells where the last line went. Unless that is code, the scanner passes the rest of the comment
 * or math that the line opened. */
void scan_settle(struct scanner *scanner, struct scan_place place);
