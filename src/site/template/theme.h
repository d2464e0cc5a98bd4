/* The theme: the built-in files, each of which a file of the same name in _theme/ replaces.
 * Lifetimes and threading are those of engine/query.h. */
#pragma once

#include "mustache/mustache.h"
#include "site/source/source.h"

/* Appends the template `name` (such as "partials/base-table"; one without an extension is an .html
 * file), filled from `variables`. "words", "features" and "data" are there too. */
void theme_render(struct query *query, const char *name, const struct value *variables,
                  struct buffer *out);

/* Variables that are worked out only if a template asks, so that a page depends on just what it
 * shows. `find` is a fallback as in mustache/mustache.h. */
struct theme_variables {
    const struct value *(*find)(void *context, const char *first, struct mustache_name *rest);
    void *context;
};

/* As theme_render(), for a whole page, with the template named by its file. A broken template of
 * the vault's gives way to the built-in one, and a notice follows the page. A layout that is
 * missing or broken gives way to note.html. */
void theme_render_page(struct query *query, const char *file, struct theme_variables variables,
                       struct buffer *out);

/* Whether one of the vault's own templates holds this text. */
bool theme_mentions(struct query *query, const char *text);

/* All interface words, as a map in byte order. */
const struct value *theme_words(struct query *query);
/* One interface word, translated if the vault does so. */
const char *theme_word(struct query *query, const char *name);
/* The same, with a number in place of "{count}". */
const char *theme_word_counted(struct query *query, const char *name, size_t count);

/* What a dotted name such as data.menu.items stands for in _theme/data/. Takes all the parts after
 * "data" off `rest`. */
const struct value *theme_data(struct query *query, struct mustache_name *rest);

/* {light, dark} of palettes.yaml, or NULL for the colours that the style sheet has. QUERY_STORED
 * applies as for source_body(). */
const struct value *theme_palette(struct query *query, const char *name);

/* For `check`: writes [{line, message}] for a file in _theme/. */
void theme_check(struct query *query, const char *source, struct value_writer *problems);

/* Writes the facts of a file in _theme/: {links} as in note/note.h, with each attachment of the
 * vault that it uses as "/its/path". Pure. */
void theme_find_facts(const char *source, const char *bytes, size_t length,
                      struct value_writer *facts);
