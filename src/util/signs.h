/* Sets of ASCII characters that are written as literals, for the code that looks at every line.
 *
 * The compiler turns such a set into two words of bits. The C library reads it anew in each call,
 * which costs more than passing the few bytes that a margin or a marker has. Pure. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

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

/* As strstr(), for a word that is not empty. On many processors the C library looks for a short
 * word byte by byte. This leaps from one rare letter to the next, if the word has one. */
static inline const char *signs_find(const char *text, const char *word) {
    const char *rare = strpbrk(word, "jkqxzJKQXZ");
    size_t lead = rare ? (size_t)(rare - word) : 0;
    char follower = word[lead + 1];
    for (const char *at = text; (at = strchr(at, word[lead])); at++) {
        if ((at[1] == follower || !follower) && (size_t)(at - text) >= lead &&
            strncmp(at - lead, word, strlen(word)) == 0) {
            return at - lead;
        }
    }
    return NULL;
}
