/* Cuts the set of all pages into shards, for files that draw on every page.
 *
 * Each page has an id, a hash of its path, and a shard is the pages whose ids start with the same
 * bits. So adding or changing a page touches one shard. Lifetimes and threading are those of
 * engine/query.h. */
#pragma once

#include "engine/query.h"
#include "site/source/ranks.h"

enum {
    SHARD_ID_BITS = 42,
    SHARD_ID_DIGITS = 7,
    SHARD_MOST_BITS = 12,
    /* The lowest rank that may call the functions below. */
    RANK_SHARD_READER = RANK_PART + 2,
};

/* The 64 digits in which ids are written, for the values from 0 up. */
extern const char shard_digits[];

/* Pure. */
uint64_t shard_page_id(const char *source);
/* Appends an id as SHARD_ID_DIGITS digits. Pure. */
void shard_append_id(struct buffer *out, uint64_t id);
/* Those digits for a page. The arena owns them. Pure. */
const char *shard_page_id_text(struct arena *arena, const char *source);

/* Number `index` of 2 to the power of `bits`. */
struct shard {
    unsigned bits;
    unsigned index;
};

/* Such as "9-01f": the key of a query about the shard, and part of its file's name. */
const char *shard_name(struct query *query, struct shard shard);
/* Reads such a name, whatever follows it. Pure. */
struct shard shard_parse(const char *name);
/* Pure. */
bool shard_has_id(struct shard shard, uint64_t id);
/* Sets `part` to number `at` of the shards of so many bits that have pages of `whole`. False past
 * the last. Pure. */
bool shard_part(struct shard whole, unsigned bits, unsigned at, struct shard *part);

size_t shard_page_count(struct query *query);
/* The fewest bits, up to SHARD_MOST_BITS, that leave at most `pages` pages to an average shard.
 * Changes only when the number of pages passes a power of two. */
unsigned shard_bits(struct query *query, size_t pages);
/* The same for files. Small ones spare the reader, but each costs an export time. So there is one
 * for `fewest` pages until they are many, and then they grow to `usual` before there are more. */
unsigned shard_file_bits(struct query *query, size_t fewest, size_t usual);
/* The list of the shard's sources, in order of their ids. */
const struct value *shard_pages(struct query *query, struct shard shard);

/* Adds the address `prefix` NAME ".js" for each shard of so many bits. */
void shard_list_scripts(struct query *query, const char *prefix, unsigned bits,
                        struct string_list *addresses);

struct shard_row {
    const char *key;
    const struct value *value;
};

struct shard_rows {
    struct shard_row *items;
    size_t count;
};

/* Writes a map of the entries that `put` writes for each page of the shard with this name. */
void shard_put_rows(struct query *query, const char *name,
                    void (*put)(struct query *query, const char *source, struct value_writer *out),
                    struct value_writer *out);

/* Asks `kind`, which answers with such a map, about each shard. Returns the entries of all answers,
 * in the order of the shards. */
struct shard_rows shard_gather(struct query *query, const struct query_kind *kind);
/* Appends the values of such entries, which are one string for each page, in byte order of their
 * keys. It holds one answer at a time, and so needs little more memory than the text. */
void shard_concatenate(struct query *query, const struct query_kind *kind, struct buffer *out);
