/* Site files that stand for no one file, folder or tag of the vault.
 *
 * A file of the vault's own at the same path wins. Lifetimes and threading are those of
 * engine/query.h. */
#pragma once

#include "engine/query.h"

enum {
    GENERATOR_MOST_DATA = 3,
};

struct generator {
    /* Its files lie below this folder, so other folders can be listed without asking it. Must be
     * "" or lie in "static": the root's listing would miss any other. */
    const char *folder;
    /* Adds the address of each file that it offers now. Runs whenever its inputs change, while a
     * writer waits, and must read no note's body. Reads ranks below RANK_CLAIMS. */
    void (*list)(struct query *query, struct string_list *addresses);
    /* Appends the bytes of one of those files. */
    void (*write)(struct query *query, const char *address, struct buffer *out);
    /* Globs for its files and folders that draw on many notes, under any settings. `export` names
     * those that it leaves behind: they may hold what a note no longer publishes. */
    const char *data[GENERATOR_MOST_DATA];
};

extern const struct generator theme_static_files_generator; /* static/: style sheets and scripts */
extern const struct generator not_found_generator;          /* 404.html */
extern const struct generator sitemap_generator;            /* sitemap.xml, its parts, robots.txt */
extern const struct generator feed_generator;               /* index.xml */
extern const struct generator site_indexes_generator;  /* static/contentIndex.json, xrefmap.json */
extern const struct generator explorer_generator;      /* static/explorer/ */
extern const struct generator search_generator;        /* static/search/ */
extern const struct generator drawing_files_generator; /* X.excalidraw */
extern const struct generator graph_generator;         /* static/graph/ */
