/* A segment is the inverted index of one shard of the pages, so an edit indexes only that shard
 * again. It is cut by the terms' buckets into slices, and the slices with one number, from all
 * segments, make a band of the whole index. So no step holds the whole index, and each reads its
 * input once. Lifetimes and threading are those of engine/query.h. */
#pragma once

#include "site/search/search_page.h"
#include "site/search/search_terms.h"
#include "site/search/search_words.h"

enum {
    SEARCH_SEGMENT_SLICE_BITS = 4,
    SEARCH_SEGMENT_SLICES = 1 << SEARCH_SEGMENT_SLICE_BITS,
    SEARCH_SEGMENT_SLICE_BUCKETS = SEARCH_WORDS_BUCKETS / SEARCH_SEGMENT_SLICES,
    /* The lowest rank that may call the functions below. */
    RANK_SEGMENT_READER = RANK_SEARCH_PAGE_READER + 3,
};

/* The shards of the pages that are segments have this many bits. */
unsigned search_segment_bits(struct query *query);

/* Calls `visit` for each term in one slice of a segment. */
void search_segment_read(struct query *query, struct shard pages, unsigned slice,
                         search_terms_visitor *visit, void *context);
