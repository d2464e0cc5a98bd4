/* Reads YAML as Obsidian writes it, several times faster than libyaml: keys at the margin, each
 * with a scalar or a list of scalars, none of which passes its line or needs an escape. Pure. */
#pragma once

#include "yaml/scalar.h"

/* The map that libyaml would give, or NULL for any other text, right or wrong. */
const struct value *simple_read(struct arena *arena, const char *text, size_t length,
                                enum scalar_typing typing);
