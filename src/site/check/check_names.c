#include "site/check/check_names.h"

#include "util/text.h"

enum {
    MOST_EDITS = 3,
    BYTES_FOR_EACH_EDIT = 3,
};

struct name {
    uint64_t letters;
    size_t length;
    const char *key;
    const char *name;
};

struct check_names {
    const char *(*key)(struct arena *, const char *);
    struct name *items;
    size_t count;
};

static struct name describe(const char *name, const char *key) {
    struct name result = {.key = key, .name = name};
    for (; key[result.length]; result.length++) {
        unsigned byte = (unsigned char)key[result.length];
        result.letters |= UINT64_C(1) << (byte < 'a' ? 32 + byte % 32 : byte % 32);
    }
    return result;
}

const struct check_names *check_names_index(struct arena *arena, const struct string_list *names,
                                            const char *(*key)(struct arena *, const char *)) {
    struct check_names *index = arena_allocate(arena, sizeof *index);
    *index = (struct check_names){key, arena_zeroed(arena, names->count, sizeof(struct name)),
                                  names->count};
    for (size_t i = 0; i < names->count; i++) {
        index->items[i] = describe(names->items[i], key(arena, names->items[i]));
    }
    return index;
}

/* Spares nearly all of the full comparisons: one edit adds one letter and removes one at most. */
static bool may_be_within(const struct name *left, const struct name *right, size_t edits) {
    return left->length <= right->length + edits && right->length <= left->length + edits &&
           (size_t)__builtin_popcountll(left->letters & ~right->letters) <= edits &&
           (size_t)__builtin_popcountll(right->letters & ~left->letters) <= edits;
}

/* Far quicker than a whole distance, which matters among names such as dates: they all have the
 * same few letters. */
static bool is_within(const char *left, const char *right, size_t edits) {
    for (; *left && *left == *right; left++, right++) {
    }
    if (!*left || !*right) {
        return strnlen(*left ? left : right, edits + 1) <= edits;
    }
    return edits &&
           (is_within(left + 1, right + 1, edits - 1) || is_within(left + 1, right, edits - 1) ||
            is_within(left, right + 1, edits - 1));
}

const char *check_names_nearest(struct arena *scratch, const struct check_names *names,
                                const char *wanted) {
    struct name target = describe(wanted, names->key(scratch, wanted));
    size_t limit = (target.length + 2) / BYTES_FOR_EACH_EDIT;
    limit = limit < MOST_EDITS ? limit : MOST_EDITS;
    const char *nearest = NULL;
    for (size_t i = 0; i < names->count; i++) {
        const struct name *candidate = &names->items[i];
        if (!may_be_within(&target, candidate, limit) ||
            !is_within(target.key, candidate->key, limit)) {
            continue;
        }
        size_t edits = text_distance(target.key, candidate->key);
        if (!edits) {
            return candidate->name;
        }
        if (edits <= limit && edits < target.length) {
            nearest = candidate->name;
            limit = edits - 1;
        }
    }
    return nearest;
}
