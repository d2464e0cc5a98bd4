/* A parsed note: finished HTML with holes for what depends on the vault, the settings or the page.
 *
 * Such a run of bytes is a stream. A body is the map {html, footnotes, error}: a stream, a map in
 * byte order from folded labels to streams, and the message that stands in place of both. What a
 * reader returns points into the stream. Pure. */
#pragma once

#include "util/map.h"
#include "util/value.h"

/* Each with its fields, which are plain text unless they say otherwise. */
enum body_kind {
    BODY_HTML,        /* no hole: the HTML between two */
    BODY_BREAK,       /* a single line break in the source */
    BODY_LINK,        /* target, fragment: the attributes of an <a> */
    BODY_URL,         /* target, fragment; HTML before and after its URL; HTML if there is none */
    BODY_EMBED,       /* target, fragment, label, title */
    BODY_TAG,         /* name: the href of a tag's <a> */
    BODY_ID,          /* id: an attribute that only the note's own page has */
    BODY_HEADING,     /* depth, level, id, text, source if it differs: a heading's opening tag */
    BODY_SECTION_END, /* depth: where the container of some headings ends */
    BODY_BLOCK,       /* id; "ul" or "ol" for an item, which cannot stand alone */
    BODY_BLOCK_END,
    BODY_FOOTNOTE, /* folded label, label */
    BODY_MATH,     /* the page must typeset math */
    BODY_NEED,     /* name: something else that the page must load */
    BODY_FENCE, /* info, text: a block in some language, which the pieces up to its end stand for */
    BODY_FIELD, /* text: part of an inline field as written, which the same pieces stand for */
    BODY_FENCE_END,
    /* length, how many earlier raw elements it closes, how many it leaves open: the next bytes
     * count only with sanitised, or only with trusted, HTML */
    BODY_SAFE,
    BODY_TRUSTED,
    BODY_RAW, /* HTML as written; none is left in a finished body */
};

enum {
    BODY_FIELD_LIMIT = 5,
};

struct body_piece {
    enum body_kind kind;
    const char *start;
    size_t length;
    const char *fields[BODY_FIELD_LIMIT];
};

enum body_view {
    BODY_VIEW_SAFE,
    BODY_VIEW_TRUSTED,
    BODY_VIEW_BOTH,
};

struct body_reader {
    const char *at;
    const char *end;
    enum body_view view;
};

struct body_reader body_read(const char *stream, size_t length, enum body_view view);
struct body_reader body_read_value(const struct value *stream, enum body_view view);
/* Returns false at the end. Steps over what the view leaves out. */
bool body_next(struct body_reader *reader, struct body_piece *piece);
size_t body_number(const struct body_piece *piece, size_t field);

/* Appends a hole. Takes as many strings as the kind has fields. */
void body_put(struct buffer *stream, enum body_kind kind, ...);
/* The same for BODY_SAFE and BODY_TRUSTED. */
void body_put_only(struct buffer *stream, enum body_kind kind, size_t length, size_t closes,
                   size_t opens);

/* Writes a body with those footnotes that `stream` leads to. `find` returns one's stream or NULL.
 */
struct body_footnotes {
    const struct value *(*find)(const void *context, const char *label);
    const void *context;
};
void body_write(struct value_writer *out, const struct buffer *stream,
                struct body_footnotes footnotes);
void body_write_error(struct value_writer *out, const char *message);

/* Turns pieces into plain text, a line for each block. Set `out` and zero the rest. */
struct body_text {
    struct buffer *out;
    bool prose_only; /* without headings, code blocks and tables */
    bool in_tag;
    const char *skip_until;
};
void body_text_add(struct body_text *text, const struct body_piece *piece);
/* Adds all that is left in `reader`, or stops once `out` is longer than `enough`. */
void body_text_add_all(struct body_text *text, struct body_reader reader, size_t enough);
