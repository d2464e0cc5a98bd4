/* What is at each address of the site. Lifetimes and threading are those of engine/query.h. */
#pragma once

#include "site/generated/generator.h"
#include "site/route/claims.h"

struct route {
    enum claim_type type;
    const char *subject;               /* the source or tag that it shows, or "" */
    const struct generator *generator; /* for CLAIM_GENERATED */
};

/* RANK_ROUTE. */
struct route routes_find(struct query *query, const char *address);
/* The query behind that. */
const struct query_kind *routes_kind(void);

/* A map in byte order, from each name in a folder of the site to whether it is a folder.
 * RANK_NAMES. */
const struct value *routes_list(struct query *query, const char *folder);

/* As site_data_place(). Pure. */
const char *routes_data_place(const char *address);

/* For `check`: writes [{address, winner, loser}] for each claim that lost its address. The two are
 * sources, or "" for what the site generates. */
void routes_write_collisions(struct query *query, struct value_writer *out);
