/* What search knows of one page. Lifetimes and threading are those of engine/query.h. */
#pragma once

#include "site/catalog/shard.h"
#include "site/content/plain_text.h"

enum {
    /* For shard_file_bits(). */
    SEARCH_PAGE_FEWEST_IN_FILE = 2,
    SEARCH_PAGE_USUAL_IN_FILE = 8,
    /* The lowest rank that may call the functions below. */
    RANK_SEARCH_PAGE_READER = RANK_SHARD_READER + 1,
};

/* The short id by which the index names a page, given that of the page before it in its shard (0
 * for the first). It is 24 bits: the first 12 of the page's id, then a slot that comes from the
 * next 11 unless the page before has taken it. Pure. */
uint32_t search_page_next_id(uint32_t previous, uint64_t page_id);

/* Calls `visit` for each property that a reader may search for, and for each item of one that is a
 * list, with the text that the page shows for it. That is NULL for a property without a value. */
typedef void search_page_visitor(void *context, const char *name, const char *text);
void search_page_visit_properties(struct query *query, const char *source,
                                  search_page_visitor *visit, void *context);

/* The list of what results show of a shard's pages: see SearchPage in types/search.d.ts. */
const struct value *search_page_results(struct query *query, struct shard shard);

struct search_page {
    const struct value *result; /* an item of that list */
    const char *file_name;
    const char *language;    /* or NULL */
    struct plain_text plain; /* all of it, but without its tasks */
};

/* Calls `read` for each page of a shard, in order. The shard must be no smaller than a file's. */
void search_page_read_all(struct query *query, struct shard shard,
                          void (*read)(void *context, const struct search_page *page),
                          void *context);
