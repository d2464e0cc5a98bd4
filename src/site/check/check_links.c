#include "site/check/check_links.h"

#include "site/catalog/address.h"
#include "site/catalog/catalog.h"
#include "site/catalog/links.h"
#include "site/catalog/locks.h"
#include "site/catalog/resolve.h"
#include "site/content/content.h"
#include "site/source/source.h"
#include "util/text.h"

enum {
    HEADINGS_COMPARED_FOR_A_FILE = 100000,
};

struct mention {
    const char *target;
    const char *fragment;
    size_t line;
};

static const char *suggest(struct arena *arena, const char *name) {
    return name ? arena_format(arena, "; did you mean \"%s\"?", name) : "";
}

static void report_unresolved(struct query *query, const struct check_names *names,
                              const struct mention *link, const struct check_findings *findings) {
    if (resolve_listing(query, findings->file, link->target)) {
        return;
    }
    const char *best = links_best(query, findings->file, link->target);
    if (best) {
        check_findings_add(findings, link->line, "unpublished-link",
                           "\"%s\" leads to \"%s\", which is not published", link->target, best);
        return;
    }
    const char *nearest = check_names_nearest(findings->arena, names, link->target);
    check_findings_add(findings, link->line, "unresolved-link", "unresolved link \"%s\"%s",
                       link->target, suggest(findings->arena, nearest));
}

static void check_ambiguity(struct query *query, const struct mention *link, const char *found,
                            const struct check_findings *findings) {
    const char *rival = links_rival(query, findings->file, link->target);
    if (rival) {
        check_findings_add(findings, link->line, "ambiguous-link",
                           "ambiguous link \"%s\": leads to \"%s\", could be \"%s\"", link->target,
                           found, rival);
    }
}

/* Takes the comparisons that it makes from `budget`, and makes none once that is spent. */
static const char *nearest_heading(struct query *query, const char *note, const char *fragment,
                                   size_t *budget) {
    const struct value *headings = value_get(content_outline(query, note), "headings");
    if (value_count(headings) > *budget) {
        return NULL;
    }
    *budget -= value_count(headings);
    struct arena scratch = {0};
    struct string_list texts = {.arena = &scratch};
    for (size_t i = 0; i < value_count(headings); i++) {
        string_list_add(&texts, value_text(value_get(value_at(headings, i), "text")));
    }
    const char *last = strrchr(fragment, '#');
    const char *nearest = check_names_nearest(
        &scratch, check_names_index(&scratch, &texts, text_fold), last ? last + 1 : fragment);
    arena_free(&scratch);
    return nearest;
}

static void check_fragment(struct query *query, const struct mention *link, const char *note,
                           size_t *budget, const struct check_findings *findings) {
    if (content_anchor(query, note, link->fragment)) {
        return;
    }
    if (link->fragment[0] == '^') {
        check_findings_add(findings, link->line, "missing-block", "no block \"%s\" in \"%s\"",
                           link->fragment, note);
    } else {
        check_findings_add(
            findings, link->line, "missing-heading", "no heading \"%s\" in \"%s\"%s",
            link->fragment, note,
            suggest(findings->arena, nearest_heading(query, note, link->fragment, budget)));
    }
}

/* Only the renderer knows which embeds lie inside a section, so it is asked. */
static void check_cycle(struct content *content, const struct mention *link, const char *embedded,
                        const struct check_findings *findings) {
    const char *cycle = value_count(source_fact(content->query, embedded, "embeds"))
                            ? content_find_cycle(content, embedded, link->fragment)
                            : NULL;
    if (cycle) {
        check_findings_add(findings, link->line, "embed-cycle",
                           "embedding \"%s%s%s\" runs into a cycle at \"%s\"", link->target,
                           *link->fragment ? "#" : "", link->fragment, cycle);
    }
}

void check_links(struct query *query, const struct check_names *names, const struct value *links,
                 const struct check_findings *findings) {
    size_t budget = HEADINGS_COMPARED_FOR_A_FILE;
    struct content content = {
        .query = query, .address = address_of(query, findings->file), .source = findings->file};
    for (size_t i = 0; i < value_count(links); i++) {
        const struct value *item = value_at(links, i);
        const struct mention link = {value_text(value_get(item, "target")),
                                     value_text(value_get(item, "fragment")),
                                     (size_t)value_number(value_get(item, "line"))};
        const char *found = links_resolve(query, findings->file, link.target);
        if (!found) {
            if (value_is_true(value_get(item, "embed")) ||
                !locks_resolve(query, findings->file, link.target)) {
                report_unresolved(query, names, &link, findings);
            }
            continue;
        }
        if (*link.target) {
            check_ambiguity(query, &link, found, findings);
        }
        enum source_type type = source_type_by_name(found);
        if (type == SOURCE_NOTE && *link.fragment) {
            check_fragment(query, &link, found, &budget, findings);
        }
        if (source_is_page(type) && value_is_true(value_get(item, "embed"))) {
            check_cycle(&content, &link, found, findings);
        }
    }
}
