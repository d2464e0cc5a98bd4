/* Snowball's stemmers. libstemmer is loaded when the index is first built, and only if it is
 * installed, so it is no dependency and costs nothing to a site without search. */
#pragma once

#include "engine/query.h"

/* Whether the library is there. The running query then depends on which build of it that is, so an
 * index in the stored cache does not outlive an upgrade. RANK_FACT. */
bool search_stemmer_is_installed(struct query *query);

/* One thread at a time. */
struct search_stemmer;

/* For a language tag such as "pt-BR". NULL without the library or an algorithm for the language. */
struct search_stemmer *search_stemmer_open(const char *language);
/* Takes NULL. */
void search_stemmer_close(struct search_stemmer *stemmer);

/* Says that the word's stem will soon be asked for, which makes that quicker. Takes NULL. */
void search_stemmer_expect(const struct search_stemmer *stemmer, const char *word, size_t length);
/* The stem of a word in lower case, which lasts until the next call. Replaces `*length`. */
const char *search_stemmer_stem(struct search_stemmer *stemmer, const char *word, size_t *length);
