#include "site/catalog/cards.h"

#include "site/catalog/address.h"
#include "site/catalog/catalog.h"
#include "site/catalog/links.h"
#include "site/catalog/privacy.h"
#include "site/source/source.h"
#include "util/text.h"

enum {
    CARD_PAGES = 32,
};

enum card_field {
    CARD_ID,
    CARD_SOURCE,
    CARD_TITLE,
    CARD_ADDRESS,
    CARD_URL,
    CARD_TAGS,
    CARD_ALIASES,
    CARD_UID,
    CARD_DATE,
};

static void put_card(struct query *query, const char *source, struct value_writer *out) {
    const char *address = address_of(query, source);
    value_begin_list(out, NULL);
    value_put_number(out, NULL, (double)shard_page_id(source));
    value_put_string(out, NULL, source);
    value_put_string(out, NULL, catalog_title(query, source));
    value_put_string(out, NULL, address);
    value_put_string(out, NULL, address_url(query, "", address));
    value_put(out, NULL, source_fact(query, source, "tags"));
    value_put(out, NULL, source_fact(query, source, "aliases"));
    value_put(out, NULL, source_fact(query, source, "uid"));
    const struct value *modified = source_fact(query, source, "modified");
    value_put(out, NULL, value_length(modified) ? modified : source_fact(query, source, "created"));
    value_end(out);
}

static void compute_cards(struct query *query, const char *key, struct value_writer *out) {
    shard_put_rows(query, key, put_card, out);
}

QUERY_KIND(cards_kind, "shard_cards", RANK_PART + 1, QUERY_LAZY, compute_cards);

static void put_links(struct query *query, const char *source, struct value_writer *out) {
    const struct value *targets = links_targets(query, source);
    value_begin_list(out, NULL);
    for (size_t i = 0; i < value_count(targets); i++) {
        if (privacy_lists_page(query, value_text_at(targets, i))) {
            value_put(out, NULL, value_at(targets, i));
        }
    }
    value_end(out);
}

static void compute_links(struct query *query, const char *key, struct value_writer *out) {
    shard_put_rows(query, key, put_links, out);
}

QUERY_KIND(links_kind, "shard_links", RANK_PART + 1, QUERY_LAZY, compute_links);

/* Cards are kept in shards of one size, of which `shard` is several or a part. */
static struct cards read_cards(struct query *query, struct shard shard, bool with_links) {
    struct cards cards = {0};
    size_t capacity = 0;
    unsigned bits = shard_bits(query, CARD_PAGES);
    struct shard kept;
    for (unsigned at = 0; shard_part(shard, bits, at, &kept); at++) {
        const char *name = shard_name(query, kept);
        const struct value *rows = query_get(query, &cards_kind, name);
        const struct value *links = with_links ? query_get(query, &links_kind, name) : NULL;
        cards.items = arena_grow(query_arena(query), cards.items, &capacity,
                                 cards.count + value_count(rows), sizeof *cards.items);
        for (size_t i = 0; i < value_count(rows); i++) {
            const struct value *row = value_at(rows, i);
            uint64_t id = (uint64_t)value_number(value_at(row, CARD_ID));
            if (shard_has_id(shard, id)) {
                cards.items[cards.count++] = (struct card){
                    .id = id,
                    .source = value_text_at(row, CARD_SOURCE),
                    .title = value_text_at(row, CARD_TITLE),
                    .address = value_text_at(row, CARD_ADDRESS),
                    .url = value_text_at(row, CARD_URL),
                    .tags = value_at(row, CARD_TAGS),
                    .aliases = value_at(row, CARD_ALIASES),
                    .uid = value_text_at(row, CARD_UID),
                    .date = value_text_at(row, CARD_DATE),
                    .links = value_at(links, i),
                };
            }
        }
    }
    return cards;
}

struct cards cards_of(struct query *query, struct shard shard) {
    return read_cards(query, shard, false);
}

struct cards cards_with_links(struct query *query, struct shard shard) {
    return read_cards(query, shard, true);
}

const char *cards_url(struct arena *arena, const char *root, const struct card *card) {
    return root ? arena_concat(arena, root, text_equal(card->url, "./") ? "" : card->url)
                : card->url;
}
