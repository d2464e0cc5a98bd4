/* Interned strings: a path that stands in many keys is kept once.
 *
 * A symbol is known by a 32-bit id, which is its place in chunks of memory that never move. No id
 * is 0. A zeroed struct is an empty set. One thread at a time, but any may read a symbol's text. */
#pragma once

#include "engine/id_table.h"

#include <stdbool.h>
#include <string.h>

struct symbol {
    uint32_t owners; /* of a free place, the id of the next one of its size */
    uint32_t length;
    char text[]; /* or, if it is longer than SYMBOLS_LONGEST_INLINE, its address on the heap */
};

enum {
    /* Places are counted in units of sizeof(struct symbol). */
    SYMBOLS_UNITS_IN_CHUNK = 1 << 16,
    SYMBOLS_CHUNKS = 1 << 14,
    SYMBOLS_MOST_UNITS = 32,
    SYMBOLS_LONGEST_INLINE = (SYMBOLS_MOST_UNITS - 1) * sizeof(struct symbol) - 1,
};

struct symbols {
    uint32_t end;
    uint32_t first_free[SYMBOLS_MOST_UNITS + 1]; /* by size */
    struct id_table table;
    char *chunks[SYMBOLS_CHUNKS];
};

/* The symbol with this text. The caller becomes one of its owners. */
uint32_t symbols_intern(struct symbols *symbols, const char *text, size_t length);
/* Takes 0 too. */
void symbols_release(struct symbols *symbols, uint32_t id);
/* Once all symbols are released. */
void symbols_free(struct symbols *symbols);

static inline struct symbol *symbols_at(const struct symbols *symbols, uint32_t id) {
    return (struct symbol *)(symbols->chunks[id / SYMBOLS_UNITS_IN_CHUNK] +
                             id % SYMBOLS_UNITS_IN_CHUNK * sizeof(struct symbol));
}

static inline const char *symbols_text(const struct symbols *symbols, uint32_t id) {
    const struct symbol *symbol = symbols_at(symbols, id);
    const char *text = symbol->text;
    if (symbol->length > SYMBOLS_LONGEST_INLINE) {
        memcpy(&text, symbol->text, sizeof text);
    }
    return text;
}

static inline bool symbols_equal(const struct symbols *symbols, uint32_t id, const char *text,
                                 size_t length) {
    return symbols_at(symbols, id)->length == length &&
           memcmp(symbols_text(symbols, id), text, length) == 0;
}
