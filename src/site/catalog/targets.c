#include "site/catalog/targets.h"

#include "site/catalog/links.h"
#include "site/settings/settings.h"
#include "site/source/ranks.h"
#include "site/source/source.h"
#include "util/text.h"

#include <stdlib.h>

enum {
    MANY_LINKS = 512,    /* in one note: above this, each is resolved only once it matters */
    FEW_OF_ONE_NAME = 8, /* among those */
};

enum targets_part {
    TARGETS_SOURCES,
    TARGETS_SPELLINGS, /* for each source, the key in the `links` fact that leads to it */
};

struct spelt_link {
    const char *key; /* its source, or its name */
    const char *spelling;
};

struct spelt_links {
    struct spelt_link *items;
    size_t count;
};

static int compare_links(const void *first, const void *second) {
    const struct spelt_link *left = first;
    const struct spelt_link *right = second;
    int order = strcmp(left->key, right->key);
    return order ? order : strcmp(left->spelling, right->spelling);
}

/* What only a dropped element names has no context, and must not be published. */
static bool counts(struct query *query, const struct value *links, size_t index) {
    return value_string(value_at(links, index)) || settings_is(query, "html", "trusted");
}

/* Where a link leads, unless that is its own source. */
static const char *follow(struct query *query, const char *source, const char *spelling) {
    const char *target = links_resolve(query, source, spelling);
    return target && !text_equal(target, source) ? target : NULL;
}

static const char *name_of(struct query *query, const char *source, const char *spelling) {
    (void)source;
    return links_name(query_arena(query), spelling);
}

/* The source's links that have a key, in its order. */
static struct spelt_links sort_links(struct query *query, const char *source,
                                     const char *(*key_of)(struct query *query, const char *source,
                                                           const char *spelling)) {
    const struct value *links = source_fact(query, source, "links");
    struct spelt_links sorted = {
        arena_allocate(query_arena(query), value_count(links) * sizeof *sorted.items), 0};
    for (size_t i = 0; i < value_count(links); i++) {
        const char *spelling = value_key_at(links, i);
        const char *key = counts(query, links, i) ? key_of(query, source, spelling) : NULL;
        if (key) {
            sorted.items[sorted.count++] = (struct spelt_link){key, spelling};
        }
    }
    qsort(sorted.items, sorted.count, sizeof *sorted.items, compare_links);
    return sorted;
}

static void compute_all_targets(struct query *query, const char *source, struct value_writer *out) {
    struct spelt_links links = sort_links(query, source, follow);
    struct string_list sources = {.arena = query_arena(query)};
    struct string_list spellings = sources;
    for (size_t i = 0; i < links.count; i++) {
        if (!i || !text_equal(links.items[i].key, links.items[i - 1].key)) {
            string_list_add(&sources, links.items[i].key);
            string_list_add(&spellings, links.items[i].spelling);
        }
    }
    value_begin_list(out, NULL);
    value_put_strings(out, NULL, &sources);
    value_put_strings(out, NULL, &spellings);
    value_end(out);
}

QUERY_KIND(all_targets_kind, "all_targets", RANK_TARGETS, 0, compute_all_targets);

/* For a note with many links it is a map from their names to their spellings instead. An index
 * links to thousands of pages, and the first of them to be read need not resolve all the rest. */
static void compute_targets(struct query *query, const char *source, struct value_writer *out) {
    if (value_count(source_fact(query, source, "links")) <= MANY_LINKS) {
        compute_all_targets(query, source, out);
        return;
    }
    struct spelt_links links = sort_links(query, source, name_of);
    value_begin_map(out, NULL);
    for (size_t i = 0; i < links.count; i++) {
        value_put_string(out, links.items[i].key, links.items[i].spelling);
    }
    value_end(out);
}

QUERY_KIND(targets_kind, "targets", RANK_TARGETS, 0, compute_targets);

static const struct value *all_targets(struct query *query, const char *source) {
    const struct value *targets = query_get(query, &targets_kind, source);
    return value_type(targets) == VALUE_MAP ? query_get(query, &all_targets_kind, source) : targets;
}

struct string_list targets_of_name(struct query *query, const char *linker, const char *name) {
    const struct value *links = source_links(query, linker);
    struct string_list sources = {.arena = query_arena(query)};
    for (size_t i = 0; i < value_count(links); i++) {
        const char *spelling = value_key_at(links, i);
        bool has_name = text_equal(links_name(sources.arena, spelling), name);
        const char *source =
            has_name && counts(query, links, i) ? follow(query, linker, spelling) : NULL;
        if (source) {
            string_list_add(&sources, source);
        }
    }
    string_list_sort_unique(&sources);
    return sources;
}

const struct value *links_targets(struct query *query, const char *source) {
    return value_at(all_targets(query, source), TARGETS_SOURCES);
}

static const char *spelling_among(const struct value *targets, const char *source) {
    const struct value *sources = value_at(targets, TARGETS_SOURCES);
    size_t index = value_bisect(sources, source);
    return strcmp(value_text_at(sources, index), source) == 0
               ? value_text_at(value_at(targets, TARGETS_SPELLINGS), index)
               : NULL;
}

const char *targets_spelling(struct query *query, const char *linker, const char *source,
                             const struct string_list *names) {
    const struct value *targets = query_get(query, &targets_kind, linker);
    if (value_type(targets) != VALUE_MAP) {
        return spelling_among(targets, source);
    }
    const char *first = NULL;
    for (size_t i = 0; i < names->count; i++) {
        size_t start = value_bisect(targets, names->items[i]);
        for (size_t at = start;
             at < value_count(targets) && text_equal(value_key_at(targets, at), names->items[i]);
             at++) {
            if (at - start == FEW_OF_ONE_NAME) {
                return spelling_among(all_targets(query, linker), source);
            }
            const char *spelling = value_text_at(targets, at);
            const char *target = follow(query, linker, spelling);
            if (target && text_equal(target, source) && (!first || strcmp(spelling, first) < 0)) {
                first = spelling;
            }
        }
    }
    return first;
}
