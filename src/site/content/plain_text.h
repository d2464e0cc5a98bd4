/* The words of a page without markup and comments, for the site's search and for `query` blocks.
 * Lifetimes and threading are those of engine/query.h. */
#pragma once

#include "engine/query.h"

enum {
    PLAIN_TEXT_LINE_BREAK = '\r',
};

struct plain_text {
    /* Each block ends with '\n', and a line inside a block with PLAIN_TEXT_LINE_BREAK. */
    const char *text;
    size_t length;
    const struct value *headings; /* [[offset in the text, id]], in order */
    const struct value *tasks;    /* [[offset in the text, whether it is done]], in order */
};

/* Empty for a file that has no words, such as a base or a picture. It reads the body, so its reader
 * should be QUERY_STORED. */
struct plain_text plain_text_make(struct query *query, const char *source);

/* The offset of one of the headings or tasks; past the last, the length of the text. */
size_t plain_text_offset(const struct plain_text *plain, const struct value *places, size_t index);
