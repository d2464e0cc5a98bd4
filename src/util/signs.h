/* Sets of ASCII characters that are written as literals, for the code that looks at every line.
 *
 * The compiler turns such a set into two words of bits. The C library reads it anew in each call,
 * which costs more than passing the few bytes that a margin or a marker has. Pure. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

enum {
    SIGNS_CASE_BIT = 'a' - 'A',
};

/* Unlike strchr(), false for NUL. */
__attribute__((always_inline)) static inline bool signs_have(const char *set, char character) {
    uint64_t low = 0;
    uint64_t high = 0;
    size_t count = strlen(set);
#pragma GCC unroll 96
    for (size_t i = 0; i < count; i++) {
        low |= (uint64_t)(set[i] < 64) << (set[i] & 63);
        high |= (uint64_t)(set[i] >= 64) << (set[i] & 63);
    }
    unsigned char byte = (unsigned char)character;
    return high ? byte < 128 && (byte < 64 ? low : high) >> (byte & 63) & 1
                : byte < 64 && low >> byte & 1;
}

/* As strspn(). */
__attribute__((always_inline)) static inline size_t signs_span(const char *text, const char *set) {
    size_t length = 0;
    while (signs_have(set, text[length])) {
        length++;
    }
    return length;
}

/* Where the word has a letter that few texts have, or else 0. */
static inline size_t signs_rare_place(const char *word) {
    const char *rare = strpbrk(word, "jkqxzJKQXZ");
    return rare ? (size_t)(rare - word) : 0;
}

/* On many processors the C library looks for a short word byte by byte. This leaps from one rare
 * letter to the next. `flip` changes the case of that letter. */
static inline const char *signs_leap_to(const char *text, const char *word, int flip,
                                        int (*compare)(const char *, const char *, size_t)) {
    size_t lead = signs_rare_place(word);
    char follower = word[lead + 1];
    for (const char *at = text; (at = strchr(at, word[lead] ^ flip)); at++) {
        if (((at[1] | SIGNS_CASE_BIT) == (follower | SIGNS_CASE_BIT) || !follower) &&
            (size_t)(at - text) >= lead && compare(at - lead, word, strlen(word)) == 0) {
            return at - lead;
        }
    }
    return NULL;
}

/* As strstr(), for a word that is not empty. */
static inline const char *signs_find(const char *text, const char *word) {
    return signs_leap_to(text, word, 0, strncmp);
}

/* Whether the text has the word in any ASCII case. The word starts with a letter. */
static inline bool signs_occur_in_any_case(const char *text, const char *word) {
    return signs_leap_to(text, word, 0, strncasecmp) ||
           signs_leap_to(text, word, SIGNS_CASE_BIT, strncasecmp);
}
