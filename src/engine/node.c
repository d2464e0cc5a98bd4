#include "engine/node.h"

#include "util/hash.h"

const char *node_key(struct arena *arena, const struct symbols *symbols, const struct node *node) {
    const char *first = symbols_text(symbols, node->key[0]);
    if (!node->key[1]) {
        return first;
    }
    size_t first_length = symbols_at(symbols, node->key[0])->length;
    size_t second_length = symbols_at(symbols, node->key[1])->length;
    char *key = arena_allocate(arena, first_length + second_length + 2);
    char *separator = mempcpy(key, first, first_length);
    *separator = node_is_input(node) ? NODE_INDEX_SEPARATOR : NODE_KEY_SEPARATOR;
    memcpy(separator + 1, symbols_text(symbols, node->key[1]), second_length + 1);
    return key;
}

uint64_t node_hash_key(const struct symbols *symbols, const struct node *node) {
    struct arena arena = {0};
    uint64_t hash = hash_string(node_key(&arena, symbols, node));
    arena_free(&arena);
    return hash;
}

uint64_t node_sign_parts(uint64_t whole, const struct value *record, uint32_t parts) {
    uint64_t signature = parts & NODE_WHOLE ? whole : 0;
    for (uint32_t left = parts & ~NODE_WHOLE; left; left &= left - 1) {
        unsigned part = (unsigned)__builtin_ctz(left);
        const struct value *item = value_at(record, part);
        signature += value_type(item) == VALUE_NULL ? 0 : hash_more(part, item, value_size(item));
    }
    return signature;
}

uint64_t node_sign(const struct node *node, uint32_t parts) {
    return parts == NODE_WHOLE ? node->signature
                               : node_sign_parts(node->signature, node->record, parts);
}
