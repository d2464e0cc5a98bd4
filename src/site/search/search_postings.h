/* The inverted index: for each term, the pages that have it. doc/Site files.md defines postings,
 * followers and stems. A bucket is a hash of a term's start: see search_words.h. Lifetimes and
 * threading are those of engine/query.h. */
#pragma once

#include "site/catalog/shard.h"

/* A map from each term in one shard of the buckets to its postings, followers and stems. */
const struct value *search_postings_terms(struct query *query, struct shard buckets);

/* The words whose endings fall in one shard of the buckets, with a space after each. They let a
 * browser find a word whose start was mistyped. */
const struct value *search_postings_spelling(struct query *query, struct shard buckets);
