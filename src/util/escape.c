#include "util/escape.h"

#include "util/lanes.h"
#include "util/signs.h"
#include "util/text.h"

#include <limits.h>
#include <math.h>
#include <string.h>

static const char hex_digits[] = "0123456789ABCDEF";

/* What stands for the character at `text`, or NULL if it stands for itself. Sets its length. */
typedef const char *replacer(const char *text, size_t left, size_t *length);

/* All but the ASCII that neither HTML nor JSON minds. */
static inline lanes mark_special(lanes bytes) {
    return (bytes < ' ') | (bytes == '<') | (bytes == '>') | (bytes == '"') | (bytes == '&') |
           (bytes == '\\');
}

/* The length of the character at `text`, if it is well formed and in a range that holds nothing to
 * replace, as the letters of most scripts are; else 0. */
static inline size_t letter_length(const char *text, size_t left) {
    unsigned char lead = (unsigned char)*text;
    size_t length = lead >= 0xc2 && lead <= 0xdf ? 2 : lead >= 0xe3 && lead <= 0xec ? 3 : 0;
    return length && length <= left && (text[1] & 0xc0) == 0x80 && (text[length - 1] & 0xc0) == 0x80
               ? length
               : 0;
}

__attribute__((always_inline)) static inline void replace_all(struct buffer *out, const char *text,
                                                              size_t length, replacer *replace) {
    size_t written = 0;
    for (size_t at = 0, step; (at += lanes_span(text + at, length - at, mark_special)) < length;
         at += step) {
        if ((step = letter_length(text + at, length - at))) {
            continue;
        }
        step = 1;
        const char *replacement = replace(text + at, length - at, &step);
        if (replacement) {
            buffer_append(out, text + written, at - written);
            buffer_append_string(out, replacement);
            written = at + step;
        }
    }
    buffer_append(out, text + written, length - written);
}

static inline const char *replace_in_html(const char *text, size_t left, size_t *length) {
    unsigned char byte = (unsigned char)*text;
    if (byte >= 0x80) {
        int32_t code = text_decode(text, left, length);
        return code == TEXT_REPLACEMENT || code == 0xfffe || code == 0xffff ? "\uFFFD" : NULL;
    }
    switch (byte) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '"':
        return "&quot;";
    default:
        return byte < ' ' && byte != '\t' && byte != '\n' && byte != '\r' ? "\uFFFD" : NULL;
    }
}

void escape_html_bytes(struct buffer *out, const char *text, size_t length) {
    replace_all(out, text, length, replace_in_html);
}

void escape_html(struct buffer *out, const char *text) {
    escape_html_bytes(out, text, strlen(text));
}

/* A table in the place of a branch, which would be mispredicted at each space. */
static struct url_spelling {
    char text[3];
    unsigned char length;
} url_spellings[UCHAR_MAX + 1];

__attribute__((constructor)) static void spell_url_bytes(void) {
    for (unsigned byte = 0; byte <= UCHAR_MAX; byte++) {
        url_spellings[byte] =
            text_is_ascii_alphanumeric((char)byte) || signs_have("-./_~", (char)byte)
                ? (struct url_spelling){{(char)byte}, 1}
                : (struct url_spelling){{'%', hex_digits[byte >> 4], hex_digits[byte & 15]}, 3};
    }
}

void escape_url_path(struct buffer *out, const char *path) {
    size_t length = strlen(path);
    char *end = buffer_reserve(out, length * 3);
#pragma GCC unroll 4
    for (size_t i = 0; i < length; i++) {
        const struct url_spelling *spelling = &url_spellings[(unsigned char)path[i]];
        size_t taken = spelling->length;
        memcpy(end, spelling, sizeof *spelling);
        end += taken;
    }
    buffer_resize(out, (size_t)(end - out->data));
}

static int hex_value(char digit) {
    const char *found = digit ? strchr(hex_digits, digit >= 'a' ? digit - 32 : digit) : NULL;
    return found ? (int)(found - hex_digits) : -1;
}

void escape_decode_url(struct buffer *out, const char *url) {
    buffer_reserve(out, strlen(url));
    for (; *url; url++) {
        int high = *url == '%' ? hex_value(url[1]) : -1;
        int low = high >= 0 ? hex_value(url[2]) : -1;
        if (low >= 0 && high + low > 0) {
            buffer_append_char(out, (char)(high * 16 + low));
            url += 2;
        } else {
            buffer_append_char(out, *url);
        }
    }
}

static inline const char *replace_in_json(const char *text, size_t left, size_t *length) {
    static _Thread_local char escaped[] = "\\u0000";
    int32_t code = (unsigned char)*text < 0x80 ? *text : text_decode(text, left, length);
    if (code == '"' || code == '\\' || code == '\n') {
        return code == '"' ? "\\\"" : code == '\\' ? "\\\\" : "\\n";
    }
    if (code >= ' ' && code != '<' && code != 0x2028 && code != 0x2029 &&
        code != TEXT_REPLACEMENT) {
        return NULL;
    }
    for (int i = 0; i < 4; i++) {
        escaped[2 + i] = hex_digits[(code >> (12 - 4 * i)) & 15];
    }
    return escaped;
}

void escape_json_string(struct buffer *out, const char *text) {
    buffer_append_char(out, '"');
    replace_all(out, text, strlen(text), replace_in_json);
    buffer_append_char(out, '"');
}

static void write_json_items(struct buffer *out, const struct value *container) {
    bool is_map = value_type(container) == VALUE_MAP;
    buffer_append_char(out, is_map ? '{' : '[');
    for (size_t i = 0, count = value_count(container); i < count; i++) {
        if (i) {
            buffer_append_char(out, ',');
        }
        if (is_map) {
            escape_json_string(out, value_key_at(container, i));
            buffer_append_char(out, ':');
        }
        escape_json(out, value_at(container, i));
    }
    buffer_append_char(out, is_map ? '}' : ']');
}

void escape_json(struct buffer *out, const struct value *value) {
    enum value_type type = value_type(value);
    if (type == VALUE_LIST || type == VALUE_MAP) {
        write_json_items(out, value);
    } else if (type == VALUE_STRING) {
        escape_json_string(out, value_text(value));
    } else if (type == VALUE_BOOLEAN) {
        buffer_append_string(out, value_is_true(value) ? "true" : "false");
    } else if (type == VALUE_NUMBER && isfinite(value_number(value))) {
        text_append_number(out, value_number(value));
    } else {
        buffer_append_string(out, "null");
    }
}
