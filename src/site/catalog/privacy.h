/* Which files may reach the site at all. Every other query asks here.
 * Lifetimes and threading are those of engine/query.h. */
#pragma once

#include "site/source/source.h"

/* The source's type if nothing keeps it out, else SOURCE_NONE. An attachment must still be used and
 * a folder hold something; a control file is allowed if it is the theme's. RANK_ALLOWED. */
enum source_type privacy_allowed_type(struct query *query, const char *source);

bool privacy_allows_page(struct query *query, const char *source);
/* Whether it is a page that listings, queries, search and the graph may show: one without
 * `unlisted: true`. RANK_ALLOWED. */
bool privacy_lists_page(struct query *query, const char *source);
/* Whether it is a note that is published encrypted. To all but its own page, and to links that lead
 * to that, such a note is not allowed. RANK_ALLOWED. */
bool privacy_locks_page(struct query *query, const char *source);

/* What keeps a source out. */
enum privacy_rule {
    PRIVACY_NO_RULE,
    PRIVACY_CONTROL_FILE,
    PRIVACY_EXCLUDED,        /* the detail is the pattern */
    PRIVACY_SYMLINK,         /* see privacy_allows_target() */
    PRIVACY_UNREADABLE,      /* the detail is the error */
    PRIVACY_WITHHELD,        /* the detail is the note's reason: see note/marks.h */
    PRIVACY_NOT_MARKED,      /* the detail is the property that it lacks */
    PRIVACY_COPY_OF_PRIVATE, /* the detail is the original */
    PRIVACY_CONFLICT_COPY,
    PRIVACY_UNUSED,   /* an X.excalidraw that no page uses */
    PRIVACY_PASSWORD, /* and `encryption` is off */
    PRIVACY_LOCKED,   /* a password, and `encryption` is on */
};

struct privacy_verdict {
    enum privacy_rule rule;
    const char *detail;
};

/* RANK_FACT. */
struct privacy_verdict privacy_judge(struct query *query, const char *source);

/* Whether a pattern of the `exclude` setting matches the path or a folder above it. RANK_FACT. */
bool privacy_excludes(struct query *query, const char *path);
/* The same for one pattern. Pure. */
bool privacy_pattern_matches(const char *written, const char *path);

/* False for a symlink that would be a way round: to an excluded file, or to a page's text under
 * another kind of name. RANK_FACT. */
bool privacy_allows_target(struct query *query, const char *source);
