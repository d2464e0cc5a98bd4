#include "util/text.h"

#include "util/lanes.h"

#include <stdio.h>
#include <stdlib.h>
#include <utf8proc.h>

bool text_is_among(const char *word, size_t length, const char *words) {
    while (*(words += strspn(words, " |"))) {
        size_t own = strcspn(words, " ");
        bool is_prefix = words[own - 1] == '*';
        if ((is_prefix ? own <= length : own == length) &&
            strncasecmp(words, word, own - is_prefix) == 0) {
            return true;
        }
        words += own;
    }
    return false;
}

bool text_ends_with(const char *text, const char *suffix) {
    size_t length = strlen(text);
    size_t suffix_length = strlen(suffix);
    return length >= suffix_length && text_equal(text + length - suffix_length, suffix);
}

int32_t text_decode(const char *text, size_t left, size_t *length) {
    utf8proc_int32_t code = (unsigned char)*text;
    utf8proc_ssize_t taken = code < 0x80 ? 1
                                         : utf8proc_iterate((const utf8proc_uint8_t *)text,
                                                            (utf8proc_ssize_t)left, &code);
    *length = taken > 0 ? (size_t)taken : 1;
    return taken > 0 ? code : TEXT_REPLACEMENT;
}

void text_append_code_point(struct buffer *out, int32_t code) {
    if (code >= 0 && code < 0x80) {
        buffer_append_char(out, (char)code);
        return;
    }
    utf8proc_ssize_t length =
        utf8proc_encode_char(code, (utf8proc_uint8_t *)buffer_reserve(out, 4));
    buffer_resize(out, out->length + (size_t)length);
}

void text_append_number(struct buffer *out, double number) {
    char digits[32];
    /* Most are counts and ids, for which printf() takes fifty times as long. */
    if (number >= 0 && number < 1e15 && number == (double)(int64_t)number) {
        char *first = digits + sizeof digits;
        int64_t rest = (int64_t)number;
        do {
            *--first = (char)('0' + rest % 10);
        } while (rest /= 10);
        buffer_append(out, first, (size_t)(digits + sizeof digits - first));
        return;
    }
    for (int precision = 15; precision <= 17; precision++) {
        (void)snprintf(digits, sizeof digits, "%.*g", precision, number);
        if (strtod(digits, NULL) == number) {
            break;
        }
    }
    buffer_append_string(out, digits);
}

static inline lanes mark_beyond_ascii(lanes bytes) {
    return bytes < 0;
}

size_t text_ascii_length(const char *text, size_t length) {
    return lanes_span(text, length, mark_beyond_ascii);
}

void text_lower_ascii(char *to, const char *text, size_t length) {
    for (size_t at = 0; length >= LANES && at < length; at += LANES) {
        size_t start = at < length - LANES ? at : length - LANES;
        lanes bytes = lanes_load(text + start);
        bytes |= (bytes >= 'A') & (bytes <= 'Z') & ('a' - 'A');
        memcpy(to + start, &bytes, sizeof bytes);
    }
    for (size_t at = 0; length < LANES && at < length; at++) {
        to[at] = (char)(text[at] | ((unsigned char)(text[at] - 'A') <= 'Z' - 'A') << 5);
    }
}

static int32_t lower(int32_t code) {
    if (code < 0x80) {
        return code >= 'A' && code <= 'Z' ? code + 32 : code;
    }
    return utf8proc_tolower(code);
}

/* NULL if the text is ASCII or not UTF-8. */
static const char *map_unicode(struct arena *arena, const char *text, size_t length,
                               utf8proc_option_t options) {
    utf8proc_uint8_t *mapped = NULL;
    if (text_ascii_length(text, length) == length ||
        utf8proc_map((const utf8proc_uint8_t *)text, (utf8proc_ssize_t)length, &mapped,
                     options | UTF8PROC_STABLE) < 0) {
        return NULL;
    }
    const char *copy = arena_string(arena, (const char *)mapped);
    free(mapped);
    return copy;
}

const char *text_normalize(struct arena *arena, const char *text) {
    size_t length = strlen(text);
    const char *mapped = map_unicode(arena, text, length, UTF8PROC_COMPOSE);
    return mapped ? mapped : arena_copy(arena, text, length);
}

const char *text_fold(struct arena *arena, const char *text) {
    size_t length = strlen(text);
    const char *mapped = map_unicode(arena, text, length, UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD);
    if (mapped) {
        return mapped;
    }
    char *folded = arena_allocate(arena, length + 1);
    text_lower_ascii(folded, text, length + 1);
    return folded;
}

const char *text_slug(struct arena *arena, const char *text) {
    text = text_normalize(arena, text);
    struct buffer slug = {.arena = arena};
    bool after_gap = false;
    for (size_t left = strlen(text), step; left; text += step, left -= step) {
        int32_t code = text_decode(text, left, &step);
        utf8proc_category_t category =
            text_is_ascii_alphanumeric(*text) ? UTF8PROC_CATEGORY_LL : utf8proc_category(code);
        if ((category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO &&
             (code < 0xfe00 || code > 0xfe0f)) ||
            code == '_') {
            if (after_gap && slug.length) {
                buffer_append_char(&slug, '-');
            }
            text_append_code_point(&slug, lower(code));
            after_gap = false;
        } else if (category == UTF8PROC_CATEGORY_ZS || category == UTF8PROC_CATEGORY_PD ||
                   code == '\t' || code == '\n') {
            after_gap = true;
        }
    }
    return buffer_text(&slug);
}

const char *text_trim(struct arena *arena, const char *text) {
    static const char white_space[] = " \t\r\n";
    text += strspn(text, white_space);
    size_t length = strlen(text);
    while (length && strchr(white_space, text[length - 1])) {
        length--;
    }
    return arena_copy(arena, text, length);
}

size_t text_cut(const char *text, size_t length, size_t limit) {
    if (length <= limit) {
        return length;
    }
    while (limit && (text[limit] & 0xc0) == 0x80) {
        limit--;
    }
    return limit;
}

/* Compares the runs of digits at both places as numbers, and steps over them. */
static int compare_numbers(const char **left, const char **right) {
    const char *first = *left + strspn(*left, "0");
    const char *second = *right + strspn(*right, "0");
    size_t first_length = strspn(first, "0123456789");
    size_t second_length = strspn(second, "0123456789");
    *left = first + first_length;
    *right = second + second_length;
    if (first_length != second_length) {
        return first_length < second_length ? -1 : 1;
    }
    return memcmp(first, second, first_length);
}

static int32_t next_lower(const char **text) {
    size_t length = 1;
    int32_t code =
        (unsigned char)**text < 0x80 ? **text : text_decode(*text, strnlen(*text, 4), &length);
    *text += length;
    return lower(code);
}

int text_compare_natural(const char *left, const char *right) {
    const char *first = left;
    const char *second = right;
    while (*first && *second) {
        int order = text_is_ascii_digit(*first) && text_is_ascii_digit(*second)
                        ? compare_numbers(&first, &second)
                        : next_lower(&first) - next_lower(&second);
        if (order) {
            return order;
        }
    }
    return *first ? 1 : *second ? -1 : strcmp(left, right);
}

size_t text_distance(const char *left, const char *right) {
    enum {
        LONGEST = 255,
    };
    size_t width = strnlen(right, LONGEST);
    size_t row[LONGEST + 1];
    for (size_t column = 0; column <= width; column++) {
        row[column] = column;
    }
    for (size_t line = 0; line < LONGEST && left[line]; line++) {
        size_t diagonal = row[0]++;
        for (size_t column = 1; column <= width; column++) {
            size_t replacing = diagonal + (left[line] != right[column - 1]);
            size_t skipping = 1 + (row[column] < row[column - 1] ? row[column] : row[column - 1]);
            diagonal = row[column];
            row[column] = replacing < skipping ? replacing : skipping;
        }
    }
    return row[width];
}
