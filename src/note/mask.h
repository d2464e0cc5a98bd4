/* Masks carry Obsidian's syntax through cmark, which has no hook for it.
 *
 * A mask holds its own source text, with every character that means something to Markdown swapped
 * for a control character. To cmark it is one plain word. Whatever was masked by mistake, in code
 * or a URL or raw HTML, is restored as it was written. Pure. */
#pragma once

#include "util/buffer.h"

#include <stdbool.h>

enum {
    MASK_START = 2,
    MASK_END = 3,
};

enum mask_kind {
    MASK_WIKILINK = 'w',
    MASK_TAG = 't',
    MASK_AUTOLINK = 'a',
    MASK_ESCAPE = 'e',
    MASK_MATH = 'm',
    MASK_MATH_SOURCE = 's', /* the first line of math as written, which counts only in code */
    MASK_MATH_WHOLE = 'x',  /* follows that: all its lines, without comments */
    MASK_PLAIN = 'n',       /* text that cmark must not take for syntax */
    MASK_COMMENT = 'c',
    MASK_COMMENT_BLOCK = 'b', /* stands inside "<!--" and "-->", so that cmark sees a block */
    MASK_JOIN = 'j',          /* what follows goes on from the line where a span began */
    MASK_FOOTNOTE = 'f',
    MASK_DEFINITION = 'd',
    /* An inline footnote or field passes for an image, whose text may hold any inline Markdown. */
    MASK_ASIDE_START = 'i', /* stands before "![" */
    MASK_ASIDE_END = 'z',   /* stands inside "](" and ")" */
    MASK_TASK = 'k',
    MASK_CALLOUT = 'o',
    MASK_BLOCK_ID = 'p',
    MASK_LONE_ID = 'l', /* a block id alone on a line that is not indented */
};

struct mask {
    enum mask_kind kind;
    const char *text; /* still disguised */
    size_t length;
    const char *end; /* just after the mask */
};

/* Masks and holes use most control characters, so the source must not. Returns `text` itself if it
 * has none of them, else a copy in the arena with U+FFFD in their place. */
const char *mask_clear_reserved(struct arena *arena, const char *text, size_t length);

void mask_append(struct buffer *out, enum mask_kind kind, const char *text, size_t length);

/* Whether a mask starts at `at`, in a string. */
bool mask_read(const char *at, struct mask *mask);
bool mask_read_kind(const char *at, enum mask_kind kind, struct mask *mask);
/* Its source text. */
char *mask_text(struct arena *arena, const struct mask *mask) __attribute__((returns_nonnull));

enum mask_place {
    MASK_IN_CODE, /* of a block: all comes back */
    MASK_IN_HTML, /* comments do not */
    MASK_IN_TEXT, /* nor do the backslashes of escapes */
};

/* The first of `wanted` in masked text that is outside masks, escapes, code spans, raw tags and
 * the destinations of links; else the text's end. `wanted` has at most eight characters. */
const char *mask_find(const char *text, const char *wanted);

/* `text` itself if it has no mask, else a copy in the arena. */
const char *mask_restore(struct arena *arena, const char *text, enum mask_place place);
