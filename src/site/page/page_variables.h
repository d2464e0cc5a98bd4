/* What a page's template can ask for. doc/Themes.md describes each variable.
 *
 * A variable is worked out when a template first names it, so a page reads just what it shows.
 * Lifetimes and threading are those of engine/query.h. */
#pragma once

#include "mustache/mustache.h"
#include "site/content/content.h"

enum page_kind {
    PAGE_NOTE,
    PAGE_DOCUMENT,
    PAGE_FOLDER,
    PAGE_TAG,
    PAGE_TAGS,
    PAGE_REDIRECT,
    PAGE_NOT_FOUND,
};

enum {
    PAGE_VARIABLE_LIMIT = 56,
    PAGE_USUAL_SIZE = 14000, /* room for most pages, which then are not moved as they grow */
};

/* Set the first six members, as far as they apply, and zero the rest. */
struct page {
    struct query *query;
    enum page_kind kind;
    const char *address;
    const char *source;  /* NULL unless the page shows, or redirects to, a file of the vault */
    const char *subject; /* the folder or tag that the page stands for, or NULL */
    const char *list;    /* on a further page of a long list, its key */
    struct string_list needs;
    bool has_assets; /* the template asked for them */
    const struct value *known[PAGE_VARIABLE_LIMIT];
};

/* For struct theme_variables, with a struct page as the context. */
const struct value *page_variables_find(void *context, const char *first,
                                        struct mustache_name *rest);
/* One variable, or NULL if there is none of this name. */
const struct value *page_variables_get(struct page *page, const char *name);
/* One of the facts of the page's source, or null. */
const struct value *page_variables_fact(struct page *page, const char *name);
/* Writes the URL of an address as the page must spell it. */
void page_variables_put_url(struct page *page, struct value_writer *out, const char *key,
                            const char *address);

/* Each of these writes the variable that it is named for. */

/* page_header.c */
void page_header_title(struct page *page, struct value_writer *out);
void page_header_title_heading(struct page *page, struct value_writer *out);
void page_header_classes(struct page *page, struct value_writer *out);
void page_header_property_table(struct page *page, struct value_writer *out);

/* page_lists.c */
void page_lists_breadcrumbs(struct page *page, struct value_writer *out);
void page_lists_tags(struct page *page, struct value_writer *out);
void page_lists_toc(struct page *page, struct value_writer *out);

/* page_long_lists.c */
void page_long_lists_backlinks(struct page *page, struct value_writer *out);
void page_long_lists_listing(struct page *page, struct value_writer *out);
void page_long_lists_recent(struct page *page, struct value_writer *out);
void page_long_lists_subtags(struct page *page, struct value_writer *out);

/* page_links.c */
void page_links_comments(struct page *page, struct value_writer *out);
void page_links_edit_url(struct page *page, struct value_writer *out);
void page_links_neighbors(struct page *page, struct value_writer *out);
void page_links_siblings(struct page *page, struct value_writer *out);

/* page_metadata.c */
void page_metadata_site(struct page *page, struct value_writer *out);
void page_metadata_lang(struct page *page, struct value_writer *out);
void page_metadata_dir(struct page *page, struct value_writer *out);
void page_metadata_description(struct page *page, struct value_writer *out);
void page_metadata_canonical(struct page *page, struct value_writer *out);
void page_metadata_image(struct page *page, struct value_writer *out);
void page_metadata_json_ld(struct page *page, struct value_writer *out);

/* Writes a date of the facts as {iso, day}, or null. */
void page_variables_put_date(struct value_writer *out, const char *key, const struct value *date);
