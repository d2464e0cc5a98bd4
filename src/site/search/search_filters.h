/* What `path:`, `file:` and `[property:value]` look through. A browser loads all shards of either
 * kind, and only for a query that has such a filter. Lifetimes and threading are those of
 * engine/query.h. */
#pragma once

#include "site/catalog/shard.h"

/* Each gives a shard of the pages as [[name, [[value, page id, ...], ...]], ...], in byte order.
 * For paths the name is a folder and the value a file's name. */
const struct value *search_filters_paths(struct query *query, struct shard shard);
const struct value *search_filters_properties(struct query *query, struct shard shard);
