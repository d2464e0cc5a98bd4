#include "engine/node.h"

#include "util/hash.h"

const char *node_key(struct arena *arena, const struct node *node) {
    const struct symbol *first = node->key[0];
    const struct symbol *second = node->key[1];
    if (!second) {
        return first->text;
    }
    char *key = arena_allocate(arena, (size_t)first->length + second->length + 2);
    char *separator = mempcpy(key, first->text, first->length);
    *separator = node_is_input(node) ? NODE_INDEX_SEPARATOR : NODE_KEY_SEPARATOR;
    memcpy(separator + 1, second->text, (size_t)second->length + 1);
    return key;
}

uint64_t node_hash_key(const struct node *node) {
    if (!node->key[1]) {
        return hash_bytes(node->key[0]->text, node->key[0]->length);
    }
    struct arena arena = {0};
    uint64_t hash =
        hash_bytes(node_key(&arena, node), (size_t)node->key[0]->length + 1 + node->key[1]->length);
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
