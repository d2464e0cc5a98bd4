#include "yaml/simple.h"

#include "util/text.h"

enum {
    LONGEST_TEXT = 16384,
    LONGEST_KEY = 128,
    KEY_LIMIT = 64,
};

/* It reads a copy of the text, which ends with a line end, and ends each scalar there with a NUL.
 * A function that returns a place returns NULL to give up. */
struct reader {
    struct value_writer out;
    enum scalar_typing typing;
    const char *keys[KEY_LIMIT];
    size_t key_count;
};

/* No tab, and nothing that YAML forbids or takes for a line end. */
static bool has_only_plain_characters(const char *text, size_t length) {
    for (size_t at = 0, step; at < length; at += step) {
        step = 1;
        if ((text[at] >= ' ' && text[at] <= '~') || text[at] == '\n') {
            continue;
        }
        int32_t code = text_decode(text + at, length - at, &step);
        if (code < 0xa0 || code == 0x2028 || code == 0x2029 || code == 0xfeff ||
            (code >= TEXT_REPLACEMENT && code <= 0xffff)) {
            return false;
        }
    }
    return true;
}

static char *skip_spaces(char *at) {
    while (*at == ' ') {
        at++;
    }
    return at;
}

static bool is_space(char character) {
    return character == ' ' || character == '\n';
}

static bool is_indicator(char character) {
    return !text_is_ascii_alphanumeric(character) && strchr("-?:,[]{}#&*!|>'\"%@`", character);
}

static char *find_plain_end(char *at, bool in_brackets) {
    if (in_brackets) {
        return at + strcspn(at, ",[]{}:?#\n");
    }
    while (*(at += strcspn(at, ":#\n")) != '\n' && !is_space(at[*at == ':' ? 1 : -1])) {
        at++;
    }
    return at;
}

/* Returns what follows the scalar and its spaces. */
static char *read_scalar(struct reader *reader, const char *key, char *at, bool in_brackets) {
    if (*at == '"' || *at == '\'') {
        char *end = at + 1 + strcspn(at + 1, *at == '"' ? "\"\\\n" : "'\n");
        value_put_bytes(&reader->out, key, at + 1, (size_t)(end - at - 1));
        return *end == *at ? skip_spaces(end + 1) : NULL;
    }
    if (is_indicator(*at)) {
        return NULL;
    }
    char *next = find_plain_end(at, in_brackets);
    char *end = next;
    while (end > at && end[-1] == ' ') {
        end--;
    }
    char after = *end;
    *end = '\0';
    scalar_put(&reader->out, key, at, reader->typing);
    *end = after;
    return next;
}

static char *read_brackets(struct reader *reader, const char *key, char *at) {
    value_begin_list(&reader->out, key);
    for (at = skip_spaces(at + 1); *at != ']'; at = skip_spaces(at + (*at == ','))) {
        at = read_scalar(reader, NULL, at, true);
        if (!at || (*at != ',' && *at != ']')) {
            return NULL;
        }
    }
    value_end(&reader->out);
    return skip_spaces(at + 1);
}

/* Reads the rest of a line, and returns the next. */
static char *read_value(struct reader *reader, const char *key, char *at) {
    at = *at == '[' ? read_brackets(reader, key, at) : read_scalar(reader, key, at, false);
    return at && *at == '\n' ? at + 1 : NULL;
}

static bool is_item(char *line, size_t indent) {
    return skip_spaces(line) == line + indent && line[indent] == '-' && is_space(line[indent + 1]);
}

static char *read_items(struct reader *reader, const char *key, char *line, size_t indent) {
    value_begin_list(&reader->out, key);
    while (is_item(line, indent)) {
        line = read_value(reader, NULL, skip_spaces(line + indent + 1));
        if (!line) {
            return NULL;
        }
    }
    value_end(&reader->out);
    return line;
}

static bool add_key(struct reader *reader, const char *key) {
    for (size_t i = 0; i < reader->key_count; i++) {
        if (text_equal(reader->keys[i], key)) {
            return false;
        }
    }
    reader->keys[reader->key_count++] = key;
    return reader->key_count < KEY_LIMIT;
}

static char *read_entry(struct reader *reader, char *key) {
    char *colon = key + strcspn(key, ":#\n");
    if (is_indicator(*key) || *key == ' ' || *key == '.' || *colon != ':' || colon[-1] == ' ' ||
        !is_space(colon[1]) || colon - key > LONGEST_KEY) {
        return NULL;
    }
    *colon = '\0';
    if (!add_key(reader, key)) {
        return NULL;
    }
    char *value = skip_spaces(colon + 1);
    size_t indent = (size_t)(skip_spaces(value + 1) - (value + 1));
    return *value == '\n' && is_item(value + 1, indent) ? read_items(reader, key, value + 1, indent)
                                                        : read_value(reader, key, value);
}

const struct value *simple_read(struct arena *arena, const char *text, size_t length,
                                enum scalar_typing typing) {
    if (!length || length > LONGEST_TEXT || text[length - 1] != '\n' ||
        !has_only_plain_characters(text, length)) {
        return NULL;
    }
    struct reader reader = {VALUE_WRITER_IN(arena), .typing = typing};
    value_begin_map(&reader.out, NULL);
    for (char *line = arena_copy(arena, text, length); *line;) {
        line = *line == '\n' ? line + 1 : read_entry(&reader, line);
        if (!line) {
            return NULL;
        }
    }
    value_end(&reader.out);
    return reader.key_count ? value_finish(&reader.out) : NULL;
}
