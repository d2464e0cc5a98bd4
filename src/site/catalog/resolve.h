/* What links.h's resolver shares with those who index for it, and links to listings.
 * Lifetimes and threading are those of engine/query.h. */
#pragma once

#include "engine/query.h"

/* text_fold(), with a plain space for a no-break one, as Obsidian reads names. Pure. */
const char *resolve_fold(struct arena *arena, const char *text);
/* The normal form of a path from `folder`, or NULL. A "../" too many stays at the root. Pure. */
const char *resolve_join(struct arena *arena, const char *folder, const char *path);
/* A folded path as all tools' addresses of it have it in common. Pure. */
const char *resolve_spell(struct arena *arena, const char *folded);

/* Adds all that a link may call a file by, besides its own path: its aliases, its permalink, and
 * its folder if it is that folder's index. They point into the arguments or the list's arena. Pure.
 */
void resolve_add_other_paths(const char *source, const struct value *aliases,
                             const struct value *permalink, struct string_list *paths);
/* The links_name() of each. */
void resolve_add_other_names(const char *source, const struct value *aliases,
                             const struct value *permalink, struct string_list *names);

/* For a target that means no file, such as "posts/" or "/tags/tea": the address of the folder's or
 * tag's listing that it means, or NULL. Ranks just above RANK_CATALOG. */
const char *resolve_listing(struct query *query, const char *origin, const char *target);
