/* Mustache templates, filled from values: the specification without its optional modules.
 *
 * A template is compiled once, to a value, and then rendered any number of times. Null, false, ""
 * and the empty list are falsy. Results belong to the arena that is passed. Pure, if the callbacks
 * are. */
#pragma once

#include "util/value.h"

enum {
    MUSTACHE_SECTION_LIMIT = 32,            /* sections inside each other, in one template */
    MUSTACHE_PARTIAL_LIMIT = 64,            /* partials inside each other */
    MUSTACHE_STEP_LIMIT = 10 * 1000 * 1000, /* tags, texts and loop turns in one rendering */
    MUSTACHE_OUTPUT_LIMIT = 256 * 1024 * 1024,
};

struct mustache_problem {
    const char *file;
    size_t line; /* from 1 */
    const char *message;
};

/* Returns NULL and fills `problem` if the text is broken. `file` names it in later problems. */
const struct value *mustache_compile(struct arena *arena, const char *file, const char *text,
                                     size_t length, struct mustache_problem *problem);

/* The partials that a compiled template names, as [{name, line, in_section}]. */
const struct value *mustache_partials(const struct value *template);

/* What is left of a dotted name: its parts, each a string value. */
struct mustache_name {
    const char *next;
    const char *end;
};

/* Takes the first part off. Returns NULL if there is none. */
static inline const char *mustache_take_part(struct mustache_name *name) {
    if (name->next == name->end) {
        return NULL;
    }
    const char *part = name->next + VALUE_HEAD;
    name->next = part + value_word_at(name->next + 1) + 1;
    return part;
}

struct mustache_source {
    const struct value *variables;
    /* NULL, or gives the compiled partial of this name; NULL if there is none. */
    const struct value *(*partial)(void *context, const char *name);
    /* NULL, or is asked about each name whose first part no variable has. It takes off `rest` any
     * further parts that its result stands for. */
    const struct value *(*fallback)(void *context, const char *first, struct mustache_name *rest);
    void *context;
};

/* Appends the filled template. Past a limit it appends nothing, fills `problem` and returns false.
 */
bool mustache_render(const struct value *template, const struct mustache_source *source,
                     struct buffer *out, struct mustache_problem *problem);
