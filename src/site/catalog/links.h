/* What links lead to, and who links where.
 *
 * An unpublished file takes no part, as if it did not exist. Lifetimes and threading are those of
 * engine/query.h. */
#pragma once

#include "engine/query.h"

/* The source that `target` means in the file `origin`, or NULL. The target has no fragment and no
 * percent-encoding; an empty one means `origin`. An attachment is found whether or not anything
 * uses it, and is in the site if `target` is among the `links` of a published file's facts.
 * RANK_RESOLVE. */
const char *links_resolve(struct query *query, const char *origin, const char *target);

/* The sources that `source` links to or embeds, itself aside, as a list in byte order.
 * RANK_TARGETS. */
const struct value *links_targets(struct query *query, const char *source);

/* The listed notes and canvases that link to or embed `source`, itself aside, as a list in byte
 * order. RANK_LINKERS. */
const struct value *links_linkers(struct query *query, const char *source);
/* A number that their count does not pass, from the index alone. */
size_t links_most_linkers(struct query *query, const char *source);
/* The text around the place where `linker` mentions `source`; may be "". RANK_LINKERS + 1. */
const char *links_context(struct query *query, const char *linker, const char *source);

/* Whether a page or the theme links to or embeds `source`. RANK_LINKERS_BY_NAME. */
bool links_is_mentioned(struct query *query, const char *source);
/* The same, leaving out unlisted pages. */
bool links_is_mentioned_openly(struct query *query, const char *source);

/* The source that `target` could mean just as well as the one that it does, or NULL. */
const char *links_rival(struct query *query, const char *origin, const char *target);
/* Adds every file that `target` could mean, unpublished ones too, the best first. */
void links_candidates(struct query *query, const char *origin, const char *target,
                      struct string_list *candidates);
/* The first of those, or NULL. Unlike them, it costs little among thousands of one name.
 * RANK_NAMESAKES. */
const char *links_best(struct query *query, const char *origin, const char *target);

/* What a target and all the files that it could mean have in common: the last part, folded, without
 * a note's extension, as old_links_spelling() gives it. The arena owns it. Pure. */
const char *links_name(struct arena *arena, const char *target_or_source);
