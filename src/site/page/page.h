/* The HTML pages: each fills a template of the theme. All append the whole file at `address` to
 * `out`. Lifetimes and threading are those of engine/query.h. */
#pragma once

#include "engine/query.h"

/* Asks the costly questions that the pages of these notes will ask, one kind at a time. */
void page_expect(struct query *query, const struct string_list *notes);

/* A page of any format. A note that stands in for a folder is written at two addresses. */
void page_write_source(struct query *query, const char *address, const char *source,
                       struct buffer *out);
void page_write_folder(struct query *query, const char *address, const char *folder,
                       struct buffer *out);
/* The pages of one tag, or for "" the list of all tags. */
void page_write_tag(struct query *query, const char *address, const char *tag, struct buffer *out);
/* A further page of the long list with this key. */
void page_write_list(struct query *query, const char *address, const char *key, struct buffer *out);
/* Sends the reader on to the page of `source`. */
void page_write_redirect(struct query *query, const char *address, const char *source,
                         struct buffer *out);
void page_write_not_found(struct query *query, const char *address, struct buffer *out);
