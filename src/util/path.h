/* Paths as strings: parts joined by '/', no slash at the end, and "" for the root.
 *
 * A result points into the argument or belongs to the arena. Pure. */
#pragma once

#include "util/arena.h"

#include <stdbool.h>

/* The last part. */
const char *path_name(const char *path);
/* The last part from its last dot on, or "". */
const char *path_extension(const char *path);
/* Whether the extension, dot included, is this one in any letter case. */
bool path_has_extension(const char *path, const char *extension);
const char *path_without_extension(struct arena *arena, const char *path);
const char *path_parent(struct arena *arena, const char *path);
const char *path_join(struct arena *arena, const char *folder, const char *name);

/* What follows `folder` in `path`: "" if they are equal, NULL if `path` lies elsewhere. */
const char *path_inside(const char *folder, const char *path);

/* Without empty parts, "." and "..". NULL if the path climbs out of the root. */
const char *path_normalize(struct arena *arena, const char *path);

/* The way to `target` from the folder that holds the file `origin`. May point into `target`. */
const char *path_relative(struct arena *arena, const char *origin, const char *target);
