/* Where one file's links lead, for those who ask who links where. See links_targets() too.
 *
 * Lifetimes and threading are those of engine/query.h. RANK_TARGETS. */
#pragma once

#include "engine/query.h"

/* The sources that the linker's links of one links_name() lead to, in byte order. Resolves no other
 * link, but looks at each. */
struct string_list targets_of_name(struct query *query, const char *linker, const char *name);

/* The first in byte order of the linker's links that lead to the source, or NULL. `names` are all
 * that a link may call the source by. */
const char *targets_spelling(struct query *query, const char *linker, const char *source,
                             const struct string_list *names);
