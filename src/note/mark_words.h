/* The words with which a note says who may see it, such as `publish: false`, in all the spellings
 * that people give them. Pure. */
#pragma once

#include "util/buffer.h"

#include <stdbool.h>

enum mark_effect {
    MARK_WITHHOLDS,
    MARK_LOCKS,
    MARK_UNLISTS,
};

enum mark_answer {
    MARK_EMPTY,
    MARK_YES,
    MARK_NO,
    MARK_ALMOST_YES, /* "ture" */
    MARK_ALMOST_NO,
    MARK_WORD, /* any other single word */
    MARK_TEXT,
};

struct mark_key {
    const char *name;
    enum mark_effect effect;
    bool acts_on_no; /* `publish` does, `draft` acts on a yes */
    /* The key has other uses too, as `published` has for a date, so only a plain answer counts. */
    bool has_other_uses;
    bool is_foreign; /* another tool's, so that its author may not expect it to count */
};

struct mark {
    const struct mark_key *key; /* NULL for no mark */
    bool is_mistyped;           /* the key is a letter away from its name */
    enum mark_answer answer;
};

/* A quick look at a line as it was written. False only if its first words are no key. */
bool mark_words_may_start(const char *line);

/* The next three take text that keyboard_append_plain() wrote. */

struct mark mark_words_read_key(const char *text, size_t length);
enum mark_answer mark_words_read_answer(const char *text);
/* A key and its answer at the start of `text`. With `first_word`, the answer ends after a word. */
struct mark mark_words_read(const char *text, bool first_word);

/* Whether the mark says beyond doubt that its key should take effect. */
bool mark_words_say_so(struct mark mark);
/* Whether it does that, or fails to say the opposite. */
bool mark_words_may_say_so(struct mark mark);
