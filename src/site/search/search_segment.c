#include "site/search/search_segment.h"

#include "site/search/search_stemmer.h"
#include "site/settings/settings.h"

#include <stdlib.h>

enum {
    SEGMENT_PAGES = 128,
};

/* An entry of a slice is this, then its four strings with a NUL after each. */
struct head {
    uint32_t first_id;
    uint32_t last_id;
    uint8_t bucket_in_slice;
} __attribute__((packed));

unsigned search_segment_bits(struct query *query) {
    return shard_bits(query, SEGMENT_PAGES);
}

static void add_string(struct search_terms *terms, const char *text,
                       enum search_terms_place place) {
    search_terms_add(terms, text, strlen(text), place);
}

static void add_facts(struct search_terms *terms, const struct search_page *page) {
    add_string(terms, value_text(value_get(page->result, "title")), SEARCH_TERMS_IN_NAME);
    add_string(terms, page->file_name, SEARCH_TERMS_IN_NAME);
    const struct value *aliases = value_get(page->result, "aliases");
    for (size_t i = 0; i < value_count(aliases); i++) {
        add_string(terms, value_text_at(aliases, i), SEARCH_TERMS_IN_NAME);
    }
    const struct value *tags = value_get(page->result, "tags");
    for (size_t i = 0; i < value_count(tags); i++) {
        search_terms_add_tag(terms, value_text_at(tags, i));
    }
    add_string(terms, value_text(value_get(page->result, "description")), SEARCH_TERMS_STRESSED);
    add_string(terms, value_text(value_get(page->result, "properties")), SEARCH_TERMS_IN_TEXT);
}

static void add_page(void *context, const struct search_page *page) {
    struct search_terms *terms = context;
    struct plain_text plain = page->plain;
    search_terms_begin_page(terms, (uint32_t)value_number(value_get(page->result, "id")),
                            page->language);
    add_facts(terms, page);
    search_terms_add(terms, plain.text, plain.length, SEARCH_TERMS_IN_TEXT);
    search_terms_add_length(terms, plain.length);
    for (size_t i = 0; i < value_count(plain.headings); i++) {
        size_t start = plain_text_offset(&plain, plain.headings, i);
        size_t most = plain_text_offset(&plain, plain.headings, i + 1) - start;
        const char *end = memchr(plain.text + start, '\n', most);
        search_terms_add(terms, plain.text + start, end ? (size_t)(end - plain.text) - start : most,
                         SEARCH_TERMS_STRESSED);
    }
    search_terms_end_page(terms);
}

static void append_entry(void *slices, const struct search_terms_entry *entry) {
    struct buffer *out = (struct buffer *)slices + entry->bucket / SEARCH_SEGMENT_SLICE_BUCKETS;
    struct head head = {entry->first_id, entry->last_id,
                        entry->bucket % SEARCH_SEGMENT_SLICE_BUCKETS};
    buffer_append(out, &head, sizeof head);
    buffer_append(out, entry->term, strlen(entry->term) + 1);
    buffer_append(out, entry->stems, strlen(entry->stems) + 1);
    buffer_append(out, entry->postings, entry->postings_length + 1);
    buffer_append(out, entry->followers, entry->followers_length + 1);
}

static void compute_segment(struct query *query, const char *key, struct value_writer *out) {
    struct search_terms *terms =
        search_terms_create(query_arena(query), settings_text(query, "language"));
    struct buffer slices[SEARCH_SEGMENT_SLICES] = {0};
    search_stemmer_is_installed(query);
    search_page_read_all(query, shard_parse(key), add_page, terms);
    search_terms_finish(terms, append_entry, slices);
    value_begin_list(out, NULL);
    for (size_t i = 0; i < SEARCH_SEGMENT_SLICES; i++) {
        value_put_bytes(out, NULL, buffer_text(&slices[i]), slices[i].length);
        buffer_free(&slices[i]);
    }
    value_end(out);
}

QUERY_KIND(segment_kind, .name = "search_segment", .rank = RANK_SEARCH_PAGE_READER,
           .flags = QUERY_LAZY | QUERY_EVICTABLE | QUERY_STORED, .compute = compute_segment);

static void compute_slice(struct query *query, const char *key, struct value_writer *out) {
    struct query_key_parts parts = query_key_parts(query, key);
    value_put(
        out, NULL,
        value_at(query_get(query, &segment_kind, parts.first), strtoul(parts.second, NULL, 10)));
}

QUERY_KIND(slice_kind, .name = "search_slice", .rank = RANK_SEARCH_PAGE_READER + 1,
           .flags = QUERY_LAZY | QUERY_STORED, .compute = compute_slice);

static const char *slice_key(struct query *query, const char *segment, unsigned slice) {
    return query_key(query, segment, arena_format(query_arena(query), "%u", slice));
}

/* Cuts all slices while their segment is still in memory, or each band would index every page again
 * once the index outgrows the cache. Its answer is always null, so no reader reruns for it. */
static void compute_cutting(struct query *query, const char *segment, struct value_writer *out) {
    (void)out;
    for (unsigned slice = 0; slice < SEARCH_SEGMENT_SLICES; slice++) {
        query_summarize(query, &slice_kind, slice_key(query, segment, slice));
    }
}

QUERY_KIND(cutting_kind, .name = "search_cutting", .rank = RANK_SEARCH_PAGE_READER + 2,
           .flags = QUERY_LAZY, .compute = compute_cutting);

void search_segment_read(struct query *query, struct shard pages, unsigned slice,
                         search_terms_visitor *visit, void *context) {
    const char *segment = shard_name(query, pages);
    const char *key = slice_key(query, segment, slice);
    query_summarize(query, &cutting_kind, segment);
    const struct value *entries = query_get(query, &slice_kind, key);
    for (const char *at = value_text(entries), *end = at + value_length(entries); at < end;) {
        struct head head;
        memcpy(&head, at, sizeof head);
        struct search_terms_entry entry = {
            .term = at + sizeof head,
            .first_id = head.first_id,
            .last_id = head.last_id,
            .bucket = slice * SEARCH_SEGMENT_SLICE_BUCKETS + head.bucket_in_slice,
        };
        entry.stems = entry.term + strlen(entry.term) + 1;
        entry.postings = entry.stems + strlen(entry.stems) + 1;
        entry.postings_length = strlen(entry.postings);
        entry.followers = entry.postings + entry.postings_length + 1;
        entry.followers_length = strlen(entry.followers);
        at = entry.followers + entry.followers_length + 1;
        visit(context, &entry);
    }
    query_let_go(query, &slice_kind, key);
}
