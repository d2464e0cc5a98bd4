#include "engine/symbols.h"

#include "util/hash.h"
#include "util/log.h"
#include "util/memory.h"

#include <stdlib.h>

static uint32_t units_for(size_t length) {
    return 2 + (length > SYMBOLS_LONGEST_INLINE ? 0 : (uint32_t)(length / sizeof(struct symbol)));
}

static uint32_t allocate(struct symbols *symbols, uint32_t units) {
    uint32_t id = symbols->first_free[units];
    if (id) {
        symbols->first_free[units] = symbols_at(symbols, id)->owners;
        return id;
    }
    uint32_t chunk = (symbols->end + units) / SYMBOLS_UNITS_IN_CHUNK;
    if (chunk == SYMBOLS_CHUNKS) {
        log_fatal("out of memory");
    }
    if (!symbols->chunks[chunk]) {
        symbols->chunks[chunk] = memory_allocate(SYMBOLS_UNITS_IN_CHUNK * sizeof(struct symbol));
        symbols->end = chunk * SYMBOLS_UNITS_IN_CHUNK + 1;
    }
    symbols->end += units;
    return symbols->end - units;
}

static uint32_t add(struct symbols *symbols, const char *text, size_t length) {
    uint32_t id = allocate(symbols, units_for(length));
    struct symbol *symbol = symbols_at(symbols, id);
    *symbol = (struct symbol){.length = (uint32_t)length};
    char *copy = symbol->text;
    if (length > SYMBOLS_LONGEST_INLINE) {
        copy = memory_allocate(length + 1);
        memcpy(symbol->text, &copy, sizeof copy);
    }
    *(char *)mempcpy(copy, text, length) = '\0';
    return id;
}

uint32_t symbols_intern(struct symbols *symbols, const char *text, size_t length) {
    uint64_t hash = hash_bytes(text, length);
    uint32_t cursor = 0;
    uint32_t id;
    while ((id = id_table_find(&symbols->table, hash, &cursor)) &&
           !symbols_equal(symbols, id, text, length)) {
    }
    if (!id) {
        id = add(symbols, text, length);
        id_table_add(&symbols->table, hash, id);
        id_table_free_outgrown(&symbols->table);
    }
    symbols_at(symbols, id)->owners++;
    return id;
}

void symbols_release(struct symbols *symbols, uint32_t id) {
    struct symbol *symbol = id ? symbols_at(symbols, id) : NULL;
    if (symbol && --symbol->owners == 0) {
        const char *text = symbols_text(symbols, id);
        id_table_remove(&symbols->table, hash_bytes(text, symbol->length), id);
        if (symbol->length > SYMBOLS_LONGEST_INLINE) {
            free((char *)text);
        }
        uint32_t *first_free = &symbols->first_free[units_for(symbol->length)];
        symbol->owners = *first_free;
        *first_free = id;
    }
}

void symbols_free(struct symbols *symbols) {
    id_table_free(&symbols->table);
    for (size_t i = 0; i < SYMBOLS_CHUNKS; i++) {
        free(symbols->chunks[i]);
    }
}
