/* Finds a few among thousands of files that links call by one name, such as "index".
 *
 * `name` is their links_name(), and paths are folded as by resolve_fold(). Lifetimes and threading
 * are those of engine/query.h. */
#pragma once

#include "engine/query.h"

/* Maps their folded paths, in byte order, to the files. */
const struct value *namesakes_by_path(struct query *query, const char *name);

/* Adds those that may have `path` as their own path, an alias or a former address; with
 * `at_any_depth`, as the end of one. It may add others too, and stops at `limit` in the list. */
void namesakes_add_at(struct query *query, const char *name, const char *path, bool at_any_depth,
                      size_t limit, struct string_list *sources);
