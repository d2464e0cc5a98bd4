/* Text to the terms under which search finds it. Pure.
 *
 * Text is put in lower case and split into words. A stemmer needs a word's accents, so they go
 * last, when the word becomes a term. static/search-text.js does the same to a query, and the two
 * must agree. */
#pragma once

#include "util/buffer.h"

#include <stdbool.h>

enum {
    SEARCH_WORDS_BUCKET_BITS = 10,
    SEARCH_WORDS_BUCKETS = 1 << SEARCH_WORDS_BUCKET_BITS,
};

/* Appends `text` in lower case, with ligatures and the like spelt out, and without vowel points. */
void search_words_lower(struct buffer *out, const char *text, size_t length);
/* The same, and also without accents and in plain letters. */
void search_words_fold(struct buffer *out, const char *text, size_t length);

typedef void search_words_visitor(void *context, const char *word, size_t length);

/* Calls `visit` for each word of text in lower case; the word points into the text. A word is a run
 * of letters and digits, with the signs that end "c++" or "f#". In scripts that are written without
 * spaces it is each character with the one after it. */
void search_words_split(const char *lower, size_t length, search_words_visitor *visit,
                        void *context);

/* A word as a term: folded and cut to 24 characters. It may be empty. It is the word itself, or
 * the arena owns it. */
const char *search_words_term(struct arena *arena, const char *word);
/* An Arabic term without its article, which is joined to the noun; any other term as it is. */
const char *search_words_without_article(const char *term);

/* How many letters a term has. 0 if it has anything else, or is of a script without spaces. */
size_t search_words_letters(const char *term);

/* A hash of the term's start, below SEARCH_WORDS_BUCKETS, so that terms with one prefix lie
 * together. A '~' ends the start. */
unsigned search_words_bucket(const char *term);
/* The bucket of its last two characters. */
unsigned search_words_ending_bucket(const char *term);
