/* What is wrong in a vault.
 *
 * A finding is a map {file, line, kind, message}; one about a whole file is at line 1. The
 * functions write findings as items of a list that the caller has begun. Lifetimes and threading
 * are those of engine/query.h. */
#pragma once

#include "engine/query.h"
#include "site/check/check_names.h"

/* The kinds of findings that are no fault of the vault. */
#define CHECK_KIND_NOT_INSTALLED "not-installed"
#define CHECK_KIND_PLUGIN "plugin"

struct check_options {
    const char *vault; /* its path */
    bool orphans;
    bool unused;
    const struct check_names *names; /* of all sources */
};

/* The findings in one file. */
void check_source(struct query *query, const struct check_options *options, const char *source,
                  struct value_writer *out);
/* The findings that lie between files. */
void check_site(struct query *query, struct value_writer *out);
