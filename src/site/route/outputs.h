/* The queries that the front ends look at, by address. When one goes stale, they are told.
 * Lifetimes and threading are those of engine/query.h. */
#pragma once

#include "engine/query.h"

/* As site_expect(). */
void outputs_expect(struct query *query, const struct string_list *addresses);

/* The bytes of a rendered file, as a string. */
const struct query_kind *outputs_file(void);
/* The source_digest() of the attachment at an address. */
const struct query_kind *outputs_attachment(void);
/* That there is a folder. */
const struct query_kind *outputs_folder(void);
/* The signature of its names. */
const struct query_kind *outputs_listing(void);
