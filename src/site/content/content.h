/* A note's body as HTML for one page, with its links resolved and its embeds filled in.
 * Lifetimes and threading are those of engine/query.h. */
#pragma once

#include "engine/query.h"

/* The state of writing one page. Set the first three members and zero the rest. */
struct content {
    struct query *query;
    const char *address;                 /* of the page; URLs are relative to it */
    const char *source;                  /* of the page */
    struct string_list needs;            /* see needs.h */
    struct content_embedding *embedding; /* the embeds under way, and what they have cost */
};

/* The URL of a source on this page. */
const char *content_url(struct content *content, const char *source);

/* Appends the inside of the page's <article>, for a page of any format. */
void content_write_page(struct content *content, struct buffer *out);

/* Appends `![[source#fragment]]`, for a source of any type. `fragment` may be "". */
void content_write_embed(struct content *content, const char *source, const char *fragment,
                         struct buffer *out);
/* Appends a body from note_parse() that stands inside the file `origin`, such as a canvas's card.
 */
void content_write_body(struct content *content, const char *origin, const struct value *body,
                        struct buffer *out);

/* Appends HTML that stands in the file `origin`, sanitised unless the settings trust it. */
void content_write_html(struct content *content, const char *origin, const char *html,
                        struct buffer *out);
/* Appends the value of the property `name` of the file `origin`, with its links and tags. */
void content_write_value(struct content *content, const char *origin, const char *name,
                         const struct value *value, struct buffer *out);

/* For `check`: the limit on embeds that the page of `source` passes, or NULL. */
const char *content_problem(struct query *query, const char *source);
/* For `check`: the first file that this embed would show inside itself, or NULL. All calls with one
 * `content` share the limits of one page. */
const char *content_find_cycle(struct content *content, const char *source, const char *fragment);

/* {words, summary, headings: [{level, text, id}]} of a note: the summary is its first 200 or so
 * characters of prose. */
const struct value *content_outline(struct query *query, const char *source);
/* The id in the source's page that a link's fragment ("h", "h#sub", "^block", a base's view) leads
 * to, or NULL. */
const char *content_anchor(struct query *query, const char *source, const char *fragment);

/* The address of the page for a tag that stands in `origin`, or NULL. A tag that only unlisted
 * pages have has none. */
const char *content_tag_address(struct query *query, const char *origin, const char *tag);
