#include "util/value.h"

#include "util/log.h"

#include <string.h>

enum {
    WORD = sizeof(uint32_t),
    FIRST_PENDING_SIZE = 127,
    FIRST_CONTAINER_SIZE = 383,
};

static void store_word(char *at, size_t number) {
    if (number > UINT32_MAX) {
        log_fatal("a value is larger than 4 GiB");
    }
    uint32_t word = (uint32_t)number;
    memcpy(at, &word, WORD);
}

static inline void append_word(struct buffer *buffer, size_t number) {
    char word[WORD];
    store_word(word, number);
    buffer_append(buffer, word, WORD);
}

size_t value_size(const struct value *value) {
    switch (value_type(value)) {
    case VALUE_BOOLEAN:
        return 2;
    case VALUE_NUMBER:
        return 1 + sizeof(double);
    case VALUE_STRING:
        return VALUE_HEAD + value_length(value) + 1;
    case VALUE_LIST:
    case VALUE_MAP:
        return value_word_at((const char *)value + 1);
    default:
        return value ? 1 : 0;
    }
}

bool value_equal(const struct value *left, const struct value *right) {
    if (!left || !right) {
        return value_type(left) == value_type(right);
    }
    return value_size(left) == value_size(right) && memcmp(left, right, value_size(left)) == 0;
}

const struct value *value_copy(struct arena *arena, const struct value *value) {
    return value ? (const struct value *)arena_copy(arena, value, value_size(value)) : NULL;
}

static size_t entry_count(const struct value *map) {
    return value_type(map) == VALUE_MAP ? value_count(map) : 0;
}

const char *value_key_at(const struct value *map, size_t index) {
    size_t count = entry_count(map);
    return index < count ? value_item_at(map, index, count) : "";
}

const struct value *value_get(const struct value *map, const char *key) {
    size_t count = entry_count(map);
    const char *offset = count ? value_last_word(map) - count * WORD : NULL;
    for (; count--; offset += WORD) {
        const char *item = (const char *)map + value_word_at(offset);
        /* Keys are too short for strcmp() to pay. */
        for (size_t i = 0; item[i] == key[i]; i++) {
            if (!key[i]) {
                return (const struct value *)(item + i + 1);
            }
        }
    }
    return NULL;
}

static size_t bisect(const struct value *value, const char *text,
                     const char *(*text_at)(const struct value *, size_t)) {
    size_t low = 0;
    for (size_t high = value_count(value); low < high;) {
        size_t middle = low + (high - low) / 2;
        if (strcmp(text_at(value, middle), text) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

size_t value_bisect(const struct value *list, const char *text) {
    return bisect(list, text, value_type(list) == VALUE_MAP ? value_key_at : value_text_at);
}

bool value_sorted_has(const struct value *list, const char *text) {
    return strcmp(value_text_at(list, value_bisect(list, text)), text) == 0;
}

const struct value *value_search(const struct value *map, const char *key) {
    size_t index = entry_count(map) ? bisect(map, key, value_key_at) : 0;
    bool is_there = index < entry_count(map) && strcmp(value_key_at(map, index), key) == 0;
    return is_there ? value_at(map, index) : NULL;
}

/* Adds an item of `size` bytes, which the caller must write at the place that is returned. An open
 * container has in `pending`: where it starts, the former `open`, and its items' offsets. */
static char *add_item(struct value_writer *out, const char *key, size_t size) {
    size_t key_size = 0;
    if (out->open) {
        size_t start = value_word_at(out->pending.data + out->open - 1);
        append_word(&out->pending, out->bytes.length - start);
        key = key ? key : "";
        key_size = out->bytes.data[start] == VALUE_MAP ? strlen(key) + 1 : 0;
    }
    char *item = buffer_reserve(&out->bytes, key_size + size);
    buffer_resize(&out->bytes, out->bytes.length + key_size + size);
    return key_size ? mempcpy(item, key, key_size) : item;
}

void value_put_null(struct value_writer *out, const char *key) {
    *add_item(out, key, 1) = VALUE_NULL;
}

void value_put_boolean(struct value_writer *out, const char *key, bool boolean) {
    memcpy(add_item(out, key, 2), (char[]){VALUE_BOOLEAN, (char)boolean}, 2);
}

void value_put_number(struct value_writer *out, const char *key, double number) {
    char *item = add_item(out, key, 1 + sizeof number);
    item[0] = VALUE_NUMBER;
    memcpy(item + 1, &number, sizeof number);
}

void value_put_bytes(struct value_writer *out, const char *key, const void *bytes, size_t length) {
    char *start = add_item(out, key, VALUE_HEAD + length + 1);
    if (length) {
        memcpy(start + VALUE_HEAD, bytes, length);
    }
    value_frame_string(start, length);
}

const struct value *value_frame_string(char *start, size_t length) {
    start[0] = VALUE_STRING;
    store_word(start + 1, length);
    start[VALUE_HEAD + length] = '\0';
    return (const struct value *)start;
}

void value_put_string(struct value_writer *out, const char *key, const char *string) {
    if (string) {
        value_put_bytes(out, key, string, strlen(string));
    } else {
        value_put_null(out, key);
    }
}

void value_put_strings(struct value_writer *out, const char *key, const struct string_list *list) {
    value_begin_list(out, key);
    for (size_t i = 0; i < list->count; i++) {
        value_put_string(out, NULL, list->items[i]);
    }
    value_end(out);
}

void value_put(struct value_writer *out, const char *key, const struct value *value) {
    if (value) {
        size_t size = value_size(value);
        memcpy(add_item(out, key, size), value, size);
    } else {
        value_put_null(out, key);
    }
}

static void begin_container(struct value_writer *out, const char *key, enum value_type type) {
    /* Both grow by turns, and in an arena each step would leave a copy behind. */
    if (!out->bytes.data) {
        buffer_reserve(&out->pending, FIRST_PENDING_SIZE);
        buffer_reserve(&out->bytes, FIRST_CONTAINER_SIZE);
    }
    *add_item(out, key, VALUE_HEAD) = (char)type;
    size_t outer = out->open;
    out->open = out->pending.length + 1;
    append_word(&out->pending, out->bytes.length - VALUE_HEAD);
    append_word(&out->pending, outer);
}

void value_begin_list(struct value_writer *out, const char *key) {
    begin_container(out, key, VALUE_LIST);
}

void value_begin_map(struct value_writer *out, const char *key) {
    begin_container(out, key, VALUE_MAP);
}

void value_end(struct value_writer *out) {
    size_t frame = out->open - 1;
    size_t start = value_word_at(out->pending.data + frame);
    size_t offsets = frame + (size_t)2 * WORD;
    size_t offsets_size = out->pending.length - offsets;
    out->open = value_word_at(out->pending.data + frame + WORD);
    buffer_append(&out->bytes, out->pending.data + offsets, offsets_size);
    append_word(&out->bytes, offsets_size / WORD);
    store_word(out->bytes.data + start + 1, out->bytes.length - start);
    buffer_resize(&out->pending, frame);
}

const struct value *value_finish(struct value_writer *out) {
    if (out->open) {
        log_fatal("a list or map was left open");
    }
    if (!out->bytes.length) {
        value_put_null(out, NULL);
    }
    return (const struct value *)out->bytes.data;
}

void value_writer_free(struct value_writer *out) {
    buffer_free(&out->bytes);
    buffer_free(&out->pending);
    out->open = 0;
}
