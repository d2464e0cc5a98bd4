#include "yaml/scalar.h"

#include "util/text.h"

#include <math.h>
#include <stdlib.h>

enum {
    EXACT_DIGITS = 15,
};

static bool is_one_of(const char *text, const char *lower, const char *title, const char *upper) {
    return text_equal(text, lower) || text_equal(text, title) || text_equal(text, upper);
}

static bool read_based_integer(const char *digits, const char *allowed, int base, double *number) {
    size_t count = strspn(digits, allowed);
    *number = (double)strtoull(digits, NULL, base);
    return count && count < EXACT_DIGITS && !digits[count];
}

static bool read_number(const char *text, double *number) {
    if (*text > '9') {
        return false;
    }
    if (text_starts_with(text, "0x")) {
        return read_based_integer(text + 2, "0123456789abcdefABCDEF", 16, number);
    }
    if (text_starts_with(text, "0o")) {
        return read_based_integer(text + 2, "01234567", 8, number);
    }
    const char *digits = text + (*text == '-' || *text == '+');
    if (is_one_of(digits, ".inf", ".Inf", ".INF") || is_one_of(text, ".nan", ".NaN", ".NAN")) {
        *number = (digits[1] | 32) == 'n' ? NAN : *text == '-' ? -INFINITY : INFINITY;
        return true;
    }
    size_t whole = strspn(digits, "0123456789");
    if (digits[strspn(digits, "0123456789.eE+-")] || (!digits[whole] && whole > EXACT_DIGITS)) {
        return false;
    }
    char *end;
    *number = strtod(text, &end);
    return end != text && !*end && isfinite(*number);
}

static bool shows_as(double number, const char *text) {
    struct buffer shown = {0};
    text_append_number(&shown, number);
    bool is_same = text_equal(buffer_text(&shown), text);
    buffer_free(&shown);
    return is_same;
}

void scalar_put(struct value_writer *out, const char *key, const char *text,
                enum scalar_typing typing) {
    bool has_types = typing != SCALAR_UNTYPED;
    double number;
    if (!*text || text_equal(text, "~") || is_one_of(text, "null", "Null", "NULL")) {
        value_put_null(out, key);
    } else if (has_types && is_one_of(text, "true", "True", "TRUE")) {
        value_put_boolean(out, key, true);
    } else if (has_types && is_one_of(text, "false", "False", "FALSE")) {
        value_put_boolean(out, key, false);
    } else if (has_types && read_number(text, &number) &&
               (typing == SCALAR_TYPED || shows_as(number, text))) {
        value_put_number(out, key, number);
    } else {
        value_put_string(out, key, text);
    }
}
