#include "site/search/search_postings.h"

#include "site/search/search_segment.h"
#include "site/search/search_terms.h"
#include "util/hash.h"
#include "util/table.h"

#include <stdlib.h>

/* A band is a run of buckets of terms across all pages: the same slice of every segment, joined. */
enum {
    BAND_BUCKETS = SEARCH_SEGMENT_SLICE_BUCKETS,
    SHORTEST_CORRECTED_WORD = 4,
    RANK_BAND = RANK_SEGMENT_READER,
    /* These are too slow for a writer to wait for, and quick to make again from the slices. */
    DERIVED = QUERY_LAZY | QUERY_EVICTABLE | QUERY_STORED,
};

/* One term's entries in the segments so far. Its buffers are on the heap. */
struct term {
    struct buffer postings;
    struct buffer followers;
    const char *stems;
    uint32_t last_id;
    unsigned bucket;
    char text[];
};

static void add_entry(void *context, const struct search_terms_entry *entry) {
    struct table *terms = context;
    size_t length = strlen(entry->term);
    uint64_t hash = hash_bytes(entry->term, length);
    struct term *term = table_get(terms, hash);
    if (!term) {
        term = arena_allocate(terms->arena, sizeof *term + length + 1);
        *term = (struct term){.stems = "", .bucket = entry->bucket};
        memcpy(term->text, entry->term, length + 1);
        table_add(terms, hash, term);
    }
    search_terms_append_gap(&term->postings, entry->first_id - term->last_id);
    buffer_append(&term->postings, entry->postings, entry->postings_length);
    buffer_append(&term->followers, entry->followers, entry->followers_length);
    term->last_id = entry->last_id;
    if (*entry->stems) {
        term->stems = search_terms_join_stems(terms->arena, term->stems, entry->stems);
    }
}

static int compare_terms(const void *left, const void *right) {
    const struct term *first = *(const struct term *const *)left;
    const struct term *second = *(const struct term *const *)right;
    if (first->bucket != second->bucket) {
        return first->bucket < second->bucket ? -1 : 1;
    }
    return strcmp(first->text, second->text);
}

/* The scripts of release 0.1 read the postings and pass over the rest, as it has no weight mark. */
static void put_term(struct term *term, struct value_writer *out) {
    struct buffer *text = &term->postings;
    buffer_append_char(text, ' ');
    buffer_append(text, term->followers.data, term->followers.length);
    if (*term->stems) {
        buffer_append_char(text, ' ');
        buffer_append_string(text, term->stems);
    }
    value_put_bytes(out, term->text, text->data, text->length);
    buffer_free(&term->postings);
    buffer_free(&term->followers);
}

/* A list with a map of terms for each bucket of a band. */
static void compute_band(struct query *query, const char *key, struct value_writer *out) {
    struct table terms = {.arena = query_arena(query)};
    unsigned bits = search_segment_bits(query);
    for (struct shard pages = {bits, 0}; pages.index < 1U << bits && !query_failed(query);
         pages.index++) {
        search_segment_read(query, pages, shard_parse(key).index, add_entry, &terms);
    }
    struct term **sorted = arena_allocate(terms.arena, terms.count * sizeof(struct term *));
    for (size_t i = 0, cursor = 0; i < terms.count; i++) {
        sorted[i] = table_next(&terms, &cursor);
    }
    qsort(sorted, terms.count, sizeof(struct term *), compare_terms);
    value_begin_list(out, NULL);
    for (size_t bucket = 0, i = 0; bucket < BAND_BUCKETS; bucket++) {
        value_begin_map(out, NULL);
        for (; i < terms.count && sorted[i]->bucket % BAND_BUCKETS == bucket; i++) {
            put_term(sorted[i], out);
        }
        value_end(out);
    }
    value_end(out);
}

QUERY_KIND(band_kind, .name = "search_band", .rank = RANK_BAND, .flags = DERIVED,
           .compute = compute_band);

static const char *band_key(struct query *query, unsigned band) {
    return shard_name(query, (struct shard){SEARCH_SEGMENT_SLICE_BITS, band});
}

static unsigned first_bucket(struct shard buckets, unsigned offset) {
    return (buckets.index + offset) * ((unsigned)SEARCH_WORDS_BUCKETS >> buckets.bits);
}

/* A query of its own, so that a change in a band renders only the files whose terms it changed. */
static void compute_terms(struct query *query, const char *key, struct value_writer *out) {
    struct shard buckets = shard_parse(key);
    const struct value *band = NULL;
    value_begin_map(out, NULL);
    for (unsigned bucket = first_bucket(buckets, 0); bucket < first_bucket(buckets, 1); bucket++) {
        if (!band || bucket % BAND_BUCKETS == 0) {
            band = query_get(query, &band_kind, band_key(query, bucket / BAND_BUCKETS));
        }
        const struct value *terms = value_at(band, bucket % BAND_BUCKETS);
        for (size_t i = 0; i < value_count(terms); i++) {
            value_put(out, value_key_at(terms, i), value_at(terms, i));
        }
    }
    value_end(out);
}

QUERY_KIND(terms_kind, .name = "search_terms", .rank = RANK_BAND + 1, .flags = DERIVED,
           .compute = compute_terms);

const struct value *search_postings_terms(struct query *query, struct shard buckets) {
    return query_get(query, &terms_kind, shard_name(query, buckets));
}

/* The words of a band that a typing error may be corrected to, with a NUL after each. */
static void compute_vocabulary(struct query *query, const char *key, struct value_writer *out) {
    const struct value *band = query_get(query, &band_kind, key);
    struct buffer words = {.arena = query_arena(query)};
    for (size_t bucket = 0; bucket < BAND_BUCKETS; bucket++) {
        const struct value *terms = value_at(band, bucket);
        for (size_t i = 0; i < value_count(terms); i++) {
            const char *term = value_key_at(terms, i);
            if (search_words_letters(term) >= SHORTEST_CORRECTED_WORD) {
                buffer_append(&words, term, strlen(term) + 1);
            }
        }
    }
    value_put_bytes(out, NULL, buffer_text(&words), words.length);
}

QUERY_KIND(vocabulary_kind, .name = "search_vocabulary", .rank = RANK_BAND + 1,
           .flags = QUERY_LAZY | QUERY_STORED, .compute = compute_vocabulary);

/* A list with the words for each bucket of endings. */
static void compute_endings(struct query *query, const char *key, struct value_writer *out) {
    (void)key;
    struct buffer *buckets =
        arena_zeroed(query_arena(query), SEARCH_WORDS_BUCKETS, sizeof *buckets);
    for (unsigned band = 0; band < SEARCH_SEGMENT_SLICES && !query_failed(query); band++) {
        const struct value *words = query_get(query, &vocabulary_kind, band_key(query, band));
        const char *end = value_text(words) + value_length(words);
        for (const char *word = value_text(words); word < end; word += strlen(word) + 1) {
            struct buffer *bucket = &buckets[search_words_ending_bucket(word)];
            buffer_append_string(bucket, word);
            buffer_append_char(bucket, ' ');
        }
    }
    value_begin_list(out, NULL);
    for (size_t i = 0; i < SEARCH_WORDS_BUCKETS; i++) {
        value_put_string(out, NULL, buffer_text(&buckets[i]));
        buffer_free(&buckets[i]);
    }
    value_end(out);
}

QUERY_KIND(endings_kind, .name = "search_endings", .rank = RANK_BAND + 2, .flags = DERIVED,
           .compute = compute_endings);

static void compute_spelling(struct query *query, const char *key, struct value_writer *out) {
    struct shard buckets = shard_parse(key);
    const struct value *endings = query_get(query, &endings_kind, "");
    struct buffer words = {.arena = query_arena(query)};
    for (unsigned bucket = first_bucket(buckets, 0); bucket < first_bucket(buckets, 1); bucket++) {
        buffer_append_string(&words, value_text_at(endings, bucket));
    }
    value_put_string(out, NULL, buffer_text(&words));
}

QUERY_KIND(spelling_kind, .name = "search_spelling", .rank = RANK_BAND + 3, .flags = DERIVED,
           .compute = compute_spelling);

const struct value *search_postings_spelling(struct query *query, struct shard buckets) {
    return query_get(query, &spelling_kind, shard_name(query, buckets));
}
