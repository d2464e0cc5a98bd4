/* The addresses of the further pages of long lists. Lifetimes and threading are those of
 * engine/query.h. */
#pragma once

#include "site/page/long_list.h"
#include "site/route/claims.h"
#include "util/map.h"

struct list_claims {
    struct query *query;
    void (*visit)(void *context, const char *subject, const char *name, enum claim_type type);
    void *context;
    struct map visited; /* the keys of lists; starts empty, in the query's arena */
};

/* A visitor for claims_each_in(), with a struct list_claims as its context. It passes each claim
 * on, and after a page that has long lists, a CLAIM_LIST for each of their further pages. */
void list_claims_visit(void *context, const char *subject, const char *name, enum claim_type type);
