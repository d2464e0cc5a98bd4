#include "engine/symbols.h"

#include "util/hash.h"
#include "util/memory.h"

#include <stdlib.h>

struct symbol *symbols_intern(struct symbols *symbols, const char *text, size_t length) {
    uint64_t hash = hash_bytes(text, length);
    struct table *shard = &symbols->shards[hash % SYMBOLS_SHARDS];
    size_t cursor = 0;
    struct symbol *symbol;
    while ((symbol = table_find(shard, hash, &cursor)) && !symbols_equal(symbol, text, length)) {
    }
    if (!symbol) {
        symbol = memory_allocate(sizeof *symbol + length + 1);
        *symbol = (struct symbol){.length = (uint32_t)length};
        *(char *)mempcpy(symbol->text, text, length) = '\0';
        table_add(shard, hash, symbol);
    }
    symbol->owners++;
    return symbol;
}

void symbols_release(struct symbols *symbols, struct symbol *symbol) {
    if (symbol && --symbol->owners == 0) {
        uint64_t hash = hash_bytes(symbol->text, symbol->length);
        table_remove(&symbols->shards[hash % SYMBOLS_SHARDS], hash, symbol);
        free(symbol);
    }
}

void symbols_free(struct symbols *symbols) {
    for (size_t i = 0; i < SYMBOLS_SHARDS; i++) {
        table_free(&symbols->shards[i]);
    }
}
