/* UTF-8 text, the same in every locale. Results belong to the arena that is passed. Pure. */
#pragma once

#include "util/arena.h"
#include "util/buffer.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum {
    TEXT_REPLACEMENT = 0xfffd,
};

/* In these two, a look at the first byte spares most calls. */
static inline bool text_equal(const char *left, const char *right) {
    return *left == *right && strcmp(left, right) == 0;
}

static inline bool text_starts_with(const char *text, const char *prefix) {
    return !*prefix || (*text == *prefix && strncmp(text, prefix, strlen(prefix)) == 0);
}

static inline bool text_is_ascii_digit(char character) {
    return character >= '0' && character <= '9';
}

static inline bool text_is_ascii_alphanumeric(char character) {
    return text_is_ascii_digit(character) || ((character | 32) >= 'a' && (character | 32) <= 'z');
}

bool text_ends_with(const char *text, const char *suffix);
/* Whether the `length` bytes at `word` are, in any ASCII case, one of the words with spaces between
 * them in `words`. One of those that ends with '*' stands for all that start like it. */
bool text_is_among(const char *word, size_t length, const char *words);

/* How many bytes come before the first that is not ASCII. */
size_t text_ascii_length(const char *text, size_t length);
/* Copies `length` bytes, with A to Z in lower case. */
void text_lower_ascii(char *to, const char *text, size_t length);
/* The code point at `text`, of which `left` bytes (at least one) remain. Sets how many bytes it
 * takes. A byte that is not UTF-8 is TEXT_REPLACEMENT. */
int32_t text_decode(const char *text, size_t left, size_t *length);
void text_append_code_point(struct buffer *out, int32_t code);
/* The shortest decimal form that reads back as `number`. */
void text_append_number(struct buffer *out, double number);

/* Composed form (NFC). */
const char *text_normalize(struct arena *arena, const char *text);
/* Composed and case-folded: equal for names that Obsidian takes for the same. */
const char *text_fold(struct arena *arena, const char *text);
/* Lower-case letters, marks, digits and '_' of any script, with one '-' for each run of spaces and
 * dashes. May be empty. */
const char *text_slug(struct arena *arena, const char *text);
/* Without white space at either end. */
const char *text_trim(struct arena *arena, const char *text);

/* The greatest length up to `limit` that does not split a character. */
size_t text_cut(const char *text, size_t length, size_t limit);

/* The order of a file list: case is ignored and "2" comes before "10". 0 only for equal bytes. */
int text_compare_natural(const char *left, const char *right);

/* How many single-byte edits turn one into the other, looking at 255 bytes of each. */
size_t text_distance(const char *left, const char *right);
