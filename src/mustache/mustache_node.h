/* The form of a compiled template, which the compiler and the renderer share.
 *
 * A template is a list of the fields below. Its nodes are one run of bytes, which the renderer
 * walks from start to end: each has this head, unaligned, then its text, then its body. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum template_field {
    TEMPLATE_FILE,
    TEMPLATE_NODES,
    TEMPLATE_PARTIALS,
};

/* Beside the signs of tags, which are '#', '^', '>' and '&'. */
enum {
    SIGN_ESCAPED = 0,
    SIGN_TEXT = 't',
};

struct mustache_node {
    uint32_t line;
    /* The text is that to be written, or the parts of a name as in struct mustache_name. The name
     * of a partial is followed by its indentation. */
    uint32_t text_length;
    uint32_t body_length; /* of a section's nodes */
    char sign;
    bool starts_line; /* for text, and for a partial that stands alone on its line */
    char padding[2];  /* zero, as a template is hashed */
};
