/* What all site-wide files say of a page. It is worked out once, and read a shard at a time, from
 * RANK_SHARD_READER up. Lifetimes and threading are those of engine/query.h. */
#pragma once

#include "site/catalog/shard.h"

struct card {
    uint64_t id;
    const char *source;
    const char *title;
    const char *address;
    const char *url; /* from the site's root */
    /* Its facts of these names. */
    const struct value *tags;
    const struct value *aliases;
    const char *uid;
    const char *date;          /* `modified`, else `created` */
    const struct value *links; /* the listed pages that it links to, in byte order */
};

struct cards {
    struct card *items;
    size_t count;
};

/* In the order of shard_pages(). Only the second sets `links`, and so depends on them. */
struct cards cards_of(struct query *query, struct shard shard);
struct cards cards_with_links(struct query *query, struct shard shard);
/* A card's URL below `root`, which is address_absolute_url() of "" and may be NULL. Pure. */
const char *cards_url(struct arena *arena, const char *root, const struct card *card);
