/* The addresses of pictures' sizes and of preview cards. Each holds the id of its source, so that
 * finding one asks about no other. Lifetimes and threading are those of engine/query.h. */
#pragma once

#include "site/route/claims.h"

/* As claims_each_in(). `only` is the one name in the folder that matters, or NULL for all. */
void picture_claims_each_in(struct query *query, const char *folder, const char *only,
                            void (*visit)(void *context, const char *source, const char *name,
                                          enum claim_type type),
                            void *context);

/* The folder of sizes or of cards, if the address lies in it. Otherwise NULL. */
const char *picture_claims_data_place(const char *address);
