#include "site/catalog/shard.h"

#include "site/catalog/catalog.h"
#include "util/hash.h"

#include <stdlib.h>

enum {
    GROUP_BITS = 8,
    DIGIT_BITS = 6,
    ID_SEED = 1,
    FEW_FILES_BITS = 9,
    GATHERED_PAGES = 256,
    SORTING_ROUNDS = 8,
};

_Static_assert(CATALOG_GROUPS == 1 << GROUP_BITS, "an id starts with the page's group");

const char shard_digits[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-_";

uint64_t shard_page_id(const char *source) {
    const unsigned rest = SHARD_ID_BITS - GROUP_BITS;
    return (uint64_t)catalog_group_of(source) << rest |
           hash_more(ID_SEED, source, strlen(source)) >> (64 - rest);
}

void shard_append_id(struct buffer *out, uint64_t id) {
    char text[SHARD_ID_DIGITS];
    for (size_t i = sizeof text; i--; id >>= DIGIT_BITS) {
        text[i] = shard_digits[id & 63];
    }
    buffer_append(out, text, sizeof text);
}

const char *shard_page_id_text(struct arena *arena, const char *source) {
    struct buffer text = {.arena = arena};
    shard_append_id(&text, shard_page_id(source));
    return text.data;
}

const char *shard_name(struct query *query, struct shard shard) {
    return arena_format(query_arena(query), "%u-%03x", shard.bits, shard.index);
}

struct shard shard_parse(const char *name) {
    char *dash;
    unsigned bits = (unsigned)strtoul(name, &dash, 10);
    return (struct shard){bits, (unsigned)strtoul(dash + 1, NULL, 16)};
}

bool shard_part(struct shard whole, unsigned bits, unsigned at, struct shard *part) {
    *part = (struct shard){bits, (whole.index << bits >> whole.bits) + at};
    return !at || part->index << whole.bits >> bits == whole.index;
}

static void compute_count(struct query *query, const char *key, struct value_writer *out) {
    (void)key;
    size_t count = 0;
    for (unsigned group = 0; group < CATALOG_GROUPS; group++) {
        count += value_count(catalog_group(query, group));
    }
    value_put_number(out, NULL, (double)count);
}

QUERY_KIND(count_kind, .name = "page_count", .rank = RANK_PART, .compute = compute_count);

size_t shard_page_count(struct query *query) {
    return (size_t)value_number(query_get(query, &count_kind, ""));
}

/* The number of pages, rounded up to a power of two. */
static void compute_scale(struct query *query, const char *key, struct value_writer *out) {
    (void)key;
    size_t count = shard_page_count(query);
    size_t scale = 1;
    while (scale < count) {
        scale *= 2;
    }
    value_put_number(out, NULL, (double)scale);
}

QUERY_KIND(scale_kind, .name = "page_scale", .rank = RANK_PART + 1, .compute = compute_scale);

unsigned shard_bits(struct query *query, size_t pages) {
    size_t scale = (size_t)value_number(query_get(query, &scale_kind, ""));
    unsigned bits = 0;
    while (bits < SHARD_MOST_BITS && pages << bits < scale) {
        bits++;
    }
    return bits;
}

unsigned shard_file_bits(struct query *query, size_t fewest, size_t usual) {
    unsigned bits = shard_bits(query, fewest);
    if (bits <= FEW_FILES_BITS) {
        return bits;
    }
    bits = shard_bits(query, usual);
    return bits > FEW_FILES_BITS ? bits : FEW_FILES_BITS;
}

bool shard_has_id(struct shard shard, uint64_t id) {
    return id >> (SHARD_ID_BITS - shard.bits) == shard.index;
}

struct member {
    uint64_t id;
    const char *source;
};

static int compare_members(const void *left, const void *right) {
    const struct member *first = left;
    const struct member *second = right;
    if (first->id != second->id) {
        return first->id < second->id ? -1 : 1;
    }
    return strcmp(first->source, second->source);
}

static void put_group_members(struct query *query, unsigned group, struct shard shard,
                              struct value_writer *out) {
    const struct value *pages = catalog_group(query, group);
    size_t page_count = value_count(pages);
    struct member *members = arena_allocate(query_arena(query), page_count * sizeof *members);
    size_t count = 0;
    for (size_t i = 0; i < page_count; i++) {
        const char *source = value_text_at(pages, i);
        uint64_t id = shard_page_id(source);
        if (shard_has_id(shard, id)) {
            members[count++] = (struct member){id, source};
        }
    }
    qsort(members, count, sizeof *members, compare_members);
    for (size_t i = 0; i < count; i++) {
        value_put_string(out, NULL, members[i].source);
    }
}

static void compute_pages(struct query *query, const char *key, struct value_writer *out) {
    struct shard shard = shard_parse(key);
    struct shard group;
    value_begin_list(out, NULL);
    for (unsigned at = 0; shard_part(shard, GROUP_BITS, at, &group); at++) {
        put_group_members(query, group.index, shard, out);
    }
    value_end(out);
}

QUERY_KIND(pages_kind, .name = "shard_pages", .rank = RANK_PART, .compute = compute_pages);

const struct value *shard_pages(struct query *query, struct shard shard) {
    return query_get(query, &pages_kind, shard_name(query, shard));
}

void shard_list_scripts(struct query *query, const char *prefix, unsigned bits,
                        struct string_list *addresses) {
    for (struct shard shard = {bits, 0}; shard.index < 1U << bits; shard.index++) {
        string_list_add(addresses, arena_format(query_arena(query), "%s%s.js", prefix,
                                                shard_name(query, shard)));
    }
}

void shard_put_rows(struct query *query, const char *name,
                    void (*put)(struct query *query, const char *source, struct value_writer *out),
                    struct value_writer *out) {
    const struct value *pages = query_get(query, &pages_kind, name);
    value_begin_map(out, NULL);
    for (size_t i = 0; i < value_count(pages); i++) {
        put(query, value_text_at(pages, i), out);
    }
    value_end(out);
}

struct shard_rows shard_gather(struct query *query, const struct query_kind *kind) {
    struct shard_rows rows = {.items = arena_allocate(query_arena(query), 0)};
    size_t capacity = 0;
    unsigned bits = shard_bits(query, GATHERED_PAGES);
    for (struct shard shard = {bits, 0}; shard.index < 1U << bits; shard.index++) {
        const struct value *map = query_get(query, kind, shard_name(query, shard));
        size_t count = value_count(map);
        rows.items = arena_grow(query_arena(query), rows.items, &capacity, rows.count + count,
                                sizeof *rows.items);
        for (size_t i = 0; i < count; i++) {
            rows.items[rows.count++] = (struct shard_row){value_key_at(map, i), value_at(map, i)};
        }
    }
    return rows;
}

struct piece {
    const char *key;
    size_t start;
    size_t length; /* 0 once it is in its place */
};

static int compare_pieces(const void *left, const void *right) {
    return strcmp((*(struct piece *const *)left)->key, (*(struct piece *const *)right)->key);
}

/* Sorts the pieces that make up a text, without a second copy of it. Each round sets aside the
 * greatest that are left, closes their gaps, and puts them in the room that this frees. */
static void sort_pieces(struct arena *arena, struct piece *pieces, size_t count, char *text,
                        size_t length) {
    struct piece **sorted = arena_allocate(arena, count * sizeof(struct piece *));
    for (size_t i = 0; i < count; i++) {
        sorted[i] = &pieces[i];
    }
    qsort(sorted, count, sizeof(struct piece *), compare_pieces);
    struct buffer aside = {.arena = arena};
    for (size_t end = count, first = count; end; end = first) {
        size_t taken = 0;
        while (first && taken <= length / SORTING_ROUNDS) {
            taken += sorted[--first]->length;
        }
        buffer_resize(&aside, 0);
        buffer_reserve(&aside, taken);
        for (size_t i = first; i < end; i++) {
            buffer_append(&aside, text + sorted[i]->start, sorted[i]->length);
            sorted[i]->length = 0;
        }
        size_t left = 0;
        for (struct piece *piece = pieces; piece < pieces + count; left += piece++->length) {
            memmove(text + left, text + piece->start, piece->length);
            piece->start = left;
        }
        memcpy(text + left, aside.data, aside.length);
    }
}

void shard_concatenate(struct query *query, const struct query_kind *kind, struct buffer *out) {
    struct arena *arena = query_arena(query);
    struct piece *pieces = arena_allocate(arena, shard_page_count(query) * sizeof *pieces);
    size_t count = 0;
    size_t start = out->length;
    unsigned bits = shard_bits(query, GATHERED_PAGES);
    for (struct shard shard = {bits, 0}; shard.index < 1U << bits; shard.index++) {
        /* Growing copies the text, so it does that early: an eighth tells how long it will be. */
        if (shard.index == (1U << bits) / 8) {
            buffer_reserve(out, 8 * out->length);
        }
        const struct value *map = query_get(query, kind, shard_name(query, shard));
        if (query_failed(query)) {
            return;
        }
        for (size_t i = 0; i < value_count(map); i++) {
            const struct value *text = value_at(map, i);
            pieces[count++] = (struct piece){arena_string(arena, value_key_at(map, i)),
                                             out->length - start, value_length(text)};
            buffer_append(out, value_text(text), value_length(text));
        }
        query_let_go(query, kind, shard_name(query, shard));
    }
    sort_pieces(arena, pieces, count, out->data + start, out->length - start);
}
