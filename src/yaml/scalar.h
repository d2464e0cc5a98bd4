/* The type of a scalar, by YAML 1.2's core schema. Pure. */
#pragma once

#include "util/value.h"

/* One for each reader in yaml.h. */
enum scalar_typing {
    SCALAR_TYPED,
    SCALAR_AS_TYPED,
    SCALAR_UNTYPED,
};

/* Writes a scalar that stands without quotes. */
void scalar_put(struct value_writer *out, const char *key, const char *text,
                enum scalar_typing typing);
