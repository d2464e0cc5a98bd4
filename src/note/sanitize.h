/* Parses HTML as a browser would and writes what the allow-list keeps, with every tag closed.
 *
 * The input may hold numbered tokens, which the result is cut at. Safe from any thread. */
#pragma once

#include "note/budget.h"

#include <stdbool.h>

/* The output before one token, or after the last. */
struct sanitize_glue {
    size_t end;      /* in `safe` */
    size_t closes;   /* elements that earlier glue opened */
    size_t opens;    /* elements that it leaves open */
    bool hides_next; /* the token stood in something that was dropped with its content */
};

/* An attribute of the input that names a file of the vault, and the stream that stands for it. */
struct sanitize_url {
    size_t start;
    size_t end;
    const char *stream;
    size_t length;
};

struct sanitize_result {
    struct buffer *safe;        /* a stream: see body.h */
    struct sanitize_glue *glue; /* one more than there are tokens */
    struct sanitize_url *urls;  /* in the input's order */
    size_t url_count;
};

/* Tokens count up from 0. */
void sanitize_append_token(struct buffer *html, size_t number);

/* Call it under budget_run(). The budget owns the result, which may be released early. */
struct sanitize_result sanitize(struct budget *budget, const struct buffer *html, size_t tokens);
void sanitize_release(struct budget *budget, struct sanitize_result *result);
