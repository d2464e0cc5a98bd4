/* Gathers the terms of some pages, each with the pages that have it. The arena owns all of it. One
 * thread at a time. */
#pragma once

#include "util/buffer.h"

#include <stdbool.h>
#include <stdint.h>

struct search_terms;

/* The language, which is borrowed, is for pages that name none. */
struct search_terms *search_terms_create(struct arena *arena, const char *language);

enum search_terms_place {
    SEARCH_TERMS_IN_TEXT,
    SEARCH_TERMS_STRESSED, /* in a heading, tag or description */
    SEARCH_TERMS_IN_NAME,
};

/* Ids must rise from page to page. `language` is borrowed, and may be NULL. */
void search_terms_begin_page(struct search_terms *terms, uint32_t id, const char *language);
void search_terms_add(struct search_terms *terms, const char *text, size_t length,
                      enum search_terms_place place);
/* "a/b" is found as "#a/b", as "#a", and by its words. */
void search_terms_add_tag(struct search_terms *terms, const char *written);
/* A long text has most words by chance. The weight of the term "~" tells a query how long it is. */
void search_terms_add_length(struct search_terms *terms, size_t length);
void search_terms_end_page(struct search_terms *terms);

/* doc/Site files.md describes stems, postings and followers. */
struct search_terms_entry {
    const char *term;
    const char *stems;    /* "" if the term is its own stem */
    const char *postings; /* without the gap before the first page */
    const char *followers;
    size_t postings_length;
    size_t followers_length;
    uint32_t first_id;
    uint32_t last_id;
    unsigned bucket;
};

/* The entry lasts for the call. */
typedef void search_terms_visitor(void *context, const struct search_terms_entry *entry);

/* Calls `visit` for each term, in no order, and releases what the arena does not own. */
void search_terms_finish(struct search_terms *terms, search_terms_visitor *visit, void *context);

/* Appends the gap between two ids in a list of postings. Pure. */
void search_terms_append_gap(struct buffer *out, uint32_t gap);
/* `stems` with those of `more` that it lacks. It does not borrow `more`. Pure. */
const char *search_terms_join_stems(struct arena *arena, const char *stems, const char *more);
