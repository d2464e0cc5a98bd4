#include "site/catalog/links.h"

#include "site/catalog/privacy.h"
#include "site/catalog/resolve.h"
#include "site/catalog/targets.h"
#include "site/source/keys.h"
#include "site/source/ranks.h"
#include "site/source/record.h"
#include "util/text.h"

/* A query for each link would take more memory than all the rest. But a query that reads every
 * linker runs again when any of them changes its links, so a save would cost as much as they are
 * many. Hence three ways, by how many files have a link with one name. */
enum {
    FEW_LINKERS = 32,   /* counted for each file of that name, which then reads them itself */
    MANY_LINKERS = 256, /* one query reads them for all; above this, through one for each link */
    FEW_LINKS = 64,     /* in one note */
    /* A page shows the contexts of this many linkers, and so of them all only up to here. */
    MOST_CONTEXTS_TOGETHER = 200,
};

/* All that a link may call the source by. */
static struct string_list names_of(struct query *query, const char *source) {
    struct string_list names = {.arena = query_arena(query)};
    string_list_add(&names, links_name(names.arena, source));
    resolve_add_other_names(source, source_fact(query, source, "aliases"),
                            source_fact(query, source, "permalink"), &names);
    string_list_sort_unique(&names);
    return names;
}

/* The count if the source is not there. */
static size_t place_among(struct query_members members, const char *source) {
    size_t place = keys_bisect(members, source);
    return place < members.count && text_equal(members.names[place], source) ? place
                                                                             : members.count;
}

/* A mention is open unless it is in an unlisted page. */
static bool is_open_linker(struct query *query, const char *linker) {
    return !source_is_page(source_type_by_name(linker)) || privacy_lists_page(query, linker);
}

/* Maps each of the `named` files that the linker mentions to whether it does so openly. */
static void put_mentions(struct query *query, const char *linker, struct query_members named,
                         struct value_writer *out) {
    const struct value *sources =
        privacy_allowed_type(query, linker) ? links_targets(query, linker) : NULL;
    bool is_open = is_open_linker(query, linker);
    value_begin_map(out, NULL);
    /* Either list may be long, so the shorter is looked up in the other. */
    if (named.count <= value_count(sources)) {
        for (size_t i = 0; i < named.count; i++) {
            const char *source = named.names[i];
            if (value_sorted_has(sources, source)) {
                value_put_boolean(out, source, is_open);
            }
        }
    } else {
        for (size_t i = 0; i < value_count(sources); i++) {
            if (place_among(named, value_text_at(sources, i)) < named.count) {
                value_put_boolean(out, value_text_at(sources, i), is_open);
            }
        }
    }
    value_end(out);
}

static void compute_mention(struct query *query, const char *key, struct value_writer *out) {
    struct query_key_parts parts = query_key_parts(query, key);
    const char *linker = parts.first;
    if (value_count(source_links(query, linker)) > FEW_LINKS ||
        !privacy_allowed_type(query, linker)) {
        put_mentions(query, linker, keys_find(query, KEY_NAME, parts.second), out);
        return;
    }
    /* Listing a popular note's folder asks this of all its linkers, so the others are left be. */
    struct string_list sources = targets_of_name(query, linker, parts.second);
    value_begin_map(out, NULL);
    for (size_t i = 0; i < sources.count; i++) {
        value_put_boolean(out, sources.items[i], is_open_linker(query, linker));
    }
    value_end(out);
}

QUERY_KIND(mention_kind, "mention", RANK_MENTION, 0, compute_mention);

/* Maps each file of one name, in byte order, to a map from its linkers to whether each is open. */
static void compute_by_name(struct query *query, const char *name, struct value_writer *out) {
    struct arena *arena = query_arena(query);
    struct query_members linkers = keys_find(query, KEY_LINK, name);
    struct query_members named = keys_find(query, KEY_NAME, name);
    struct value_writer *maps = arena_zeroed(arena, named.count, sizeof *maps);
    for (size_t i = 0; i < named.count; i++) {
        value_begin_map(&maps[i], NULL);
    }
    for (size_t i = 0; i < linkers.count; i++) {
        const struct value *mentions;
        if (linkers.count > MANY_LINKERS) {
            mentions = query_get(query, &mention_kind, query_key(query, linkers.names[i], name));
        } else {
            struct value_writer own = VALUE_WRITER_IN(arena);
            put_mentions(query, linkers.names[i], named, &own);
            mentions = value_finish(&own);
        }
        for (size_t at = 0; at < value_count(mentions); at++) {
            size_t place = place_among(named, value_key_at(mentions, at));
            if (place < named.count) {
                value_put(&maps[place], linkers.names[i], value_at(mentions, at));
            }
        }
    }
    value_begin_map(out, NULL);
    for (size_t i = 0; i < named.count; i++) {
        value_end(&maps[i]);
        value_put(out, named.names[i], value_finish(&maps[i]));
        value_writer_free(&maps[i]);
    }
    value_end(out);
}

QUERY_KIND(by_name_kind, "linkers_by_name", RANK_LINKERS_BY_NAME, 0, compute_by_name);

struct linker_search {
    const char *source;
    struct string_list names;
    bool openly;
    size_t limit;
    struct string_list found;
};

static void search_name(struct query *query, struct linker_search *search, const char *name) {
    struct query_members linkers = keys_find(query, KEY_LINK, name);
    size_t readers = linkers.count > 1 ? keys_find(query, KEY_NAME, name).count : 1;
    /* For a logo in every note, the first will do. */
    if (linkers.count * readers > FEW_LINKERS && (readers > 1 || search->limit > 1)) {
        const struct value *map =
            value_search(query_get(query, &by_name_kind, name), search->source);
        for (size_t i = 0; i < value_count(map) && search->found.count < search->limit; i++) {
            if (!search->openly || value_is_true(value_at(map, i))) {
                string_list_add(&search->found, value_key_at(map, i));
            }
        }
        return;
    }
    for (size_t i = 0; i < linkers.count && search->found.count < search->limit; i++) {
        const char *linker = linkers.names[i];
        if (privacy_allowed_type(query, linker) &&
            (!search->openly || is_open_linker(query, linker)) &&
            targets_spelling(query, linker, search->source, &search->names)) {
            string_list_add(&search->found, linker);
        }
    }
}

/* Up to `limit` of the pages and theme files that mention the source, in byte order. */
static struct string_list find_linkers(struct query *query, const char *source, bool openly,
                                       size_t limit) {
    struct string_list names = names_of(query, source);
    struct linker_search search = {source, names, openly, limit, {.arena = query_arena(query)}};
    for (size_t i = 0; i < names.count && search.found.count < limit; i++) {
        search_name(query, &search, names.items[i]);
    }
    if (names.count > 1) {
        string_list_sort_unique(&search.found);
    }
    return search.found;
}

static void compute_linkers(struct query *query, const char *source, struct value_writer *out) {
    struct string_list linkers = find_linkers(query, source, true, SIZE_MAX);
    value_begin_list(out, NULL);
    for (size_t i = 0; i < linkers.count; i++) {
        if (source_is_page(source_type_by_name(linkers.items[i]))) {
            value_put_string(out, NULL, linkers.items[i]);
        }
    }
    value_end(out);
}

QUERY_KIND(linkers_kind, "linkers", RANK_LINKERS, 0, compute_linkers);

const struct value *links_linkers(struct query *query, const char *source) {
    return query_get(query, &linkers_kind, source);
}

size_t links_most_linkers(struct query *query, const char *source) {
    struct string_list names = names_of(query, source);
    size_t count = 0;
    for (size_t i = 0; i < names.count; i++) {
        count += keys_find(query, KEY_LINK, names.items[i]).count;
    }
    return count;
}

bool links_is_mentioned(struct query *query, const char *source) {
    return find_linkers(query, source, false, 1).count;
}

bool links_is_mentioned_openly(struct query *query, const char *source) {
    return find_linkers(query, source, true, 1).count;
}

static void put_context(struct query *query, const char *linker, const char *source,
                        const struct string_list *names, struct value_writer *out) {
    const char *spelling = targets_spelling(query, linker, source, names);
    value_put(out, NULL, spelling ? value_search(source_links(query, linker), spelling) : NULL);
}

static void compute_context(struct query *query, const char *key, struct value_writer *out) {
    struct query_key_parts parts = query_key_parts(query, key);
    struct string_list names = names_of(query, parts.second);
    put_context(query, parts.first, parts.second, &names, out);
}

QUERY_KIND(context_kind, "context", RANK_MENTION, 0, compute_context);

/* In the order of links_linkers(). */
static void compute_contexts(struct query *query, const char *source, struct value_writer *out) {
    const struct value *linkers = links_linkers(query, source);
    struct string_list names = names_of(query, source);
    value_begin_list(out, NULL);
    for (size_t i = 0; i < value_count(linkers) && i < MOST_CONTEXTS_TOGETHER; i++) {
        put_context(query, value_text_at(linkers, i), source, &names, out);
    }
    value_end(out);
}

QUERY_KIND(contexts_kind, "contexts", RANK_LINKERS + 1, QUERY_EVICTABLE, compute_contexts);

const char *links_context(struct query *query, const char *linker, const char *source) {
    const struct value *linkers = links_linkers(query, source);
    if (value_count(linkers) > MOST_CONTEXTS_TOGETHER) {
        return value_text(query_get(query, &context_kind, query_key(query, linker, source)));
    }
    size_t place = value_bisect(linkers, linker);
    return text_equal(value_text_at(linkers, place), linker)
               ? value_text_at(query_get(query, &contexts_kind, source), place)
               : "";
}
