/* Interned strings: a path that stands in many keys is kept once.
 *
 * A zeroed struct is an empty set. One thread at a time, but any may read a symbol's text. */
#pragma once

#include "util/table.h"

#include <stdbool.h>
#include <string.h>

struct symbol {
    uint32_t owners;
    uint32_t length;
    char text[];
};

enum {
    /* No table grows so large that moving it would keep a save waiting. */
    SYMBOLS_SHARDS = 64,
};

struct symbols {
    struct table shards[SYMBOLS_SHARDS];
};

/* The symbol with this text. The caller becomes one of its owners. */
struct symbol *symbols_intern(struct symbols *symbols, const char *text, size_t length);
/* Takes NULL too. */
void symbols_release(struct symbols *symbols, struct symbol *symbol);
/* Once all symbols are released. */
void symbols_free(struct symbols *symbols);

static inline bool symbols_equal(const struct symbol *symbol, const char *text, size_t length) {
    return symbol->length == length && memcmp(symbol->text, text, length) == 0;
}
