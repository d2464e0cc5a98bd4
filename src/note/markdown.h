/* Runs cmark over masked text, within a budget. Safe from any thread.
 *
 * cmark's inline extensions switch a global table on and off, so none is used: scan.c and inline.c
 * do their work. */
#pragma once

#include "note/budget.h"
#include "note/report.h"

#include <cmark-gfm.h>
#include <stdbool.h>

enum {
    MARKDOWN_CELL_LIMIT = 250000,
    /* A note's tree takes ten times the memory of its text, so a longer note is parsed in parts. */
    MARKDOWN_PART_SIZE = 1024 * 1024,
    MARKDOWN_PART_LINES = 30000,
};

struct markdown {
    struct budget *budget;
    struct report *report; /* may be NULL */
    /* Gets each paragraph, heading and cell while its string content can still be changed. */
    void (*prepare)(void *context, cmark_node *leaf);
    /* Gets the tree of each part in turn. A footnote's definition is a custom block with its label
     * for user data. A fenced block has user data if it is closed, and an indented one if it is
     * code by accident. With `keeps_lines`, an item's string content is its marker. */
    void (*deliver)(void *context, cmark_node *document);
    void *context;
    /* NULL, or what starts a part at the start of a line. The rest of that line is a heading. */
    const char *divider;
    bool is_divided; /* the part that is delivered starts with such a heading */
    bool keeps_lines;
    bool is_nested;    /* `deliver` of another parse calls for this one */
    size_t line;       /* of the text's start, and then of the line being read */
    bool may_have_ids; /* false if no block so far has one */
    /* Private: */
    struct buffer *lines;
    int first_line;
};

/* `text` ends with a NUL and has no byte that masks reserve. Call it under budget_run(). */
void markdown_parse(struct markdown *markdown, const char *text, size_t length);

/* The line of the note that is a node's line `line`, if `keeps_lines` was set. */
size_t markdown_source_line(const struct markdown *markdown, int line);
/* How many line ends the text has. */
size_t markdown_count_lines(const char *text, size_t length);
