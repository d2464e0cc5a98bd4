/* Obsidian's `query` blocks. They search what readers see of listed pages, never their source. */
#include "note/body.h"
#include "note/properties.h"
#include "search_query/search_query_excerpts.h"
#include "site/catalog/catalog.h"
#include "site/catalog/shown_properties.h"
#include "site/content/plain_text.h"
#include "site/source/block.h"
#include "site/source/source.h"
#include "site/views/base_host.h"
#include "site/views/result.h"
#include "util/path.h"
#include "util/text.h"

#include <stdlib.h>

enum {
    SHOWN_LIMIT = 1000,
};

static void put_with_lowered(struct arena *arena, const char *text, size_t length,
                             struct value_writer *out) {
    value_put_bytes(out, NULL, text, length);
    value_put_bytes(out, NULL, search_query_lower(arena, text, length), length);
}

static void put_name(struct arena *arena, const char *source, struct value_writer *out) {
    const char *composed = text_normalize(arena, source);
    put_with_lowered(arena, composed, strlen(composed), out);
}

static void put_shown(struct arena *arena, const struct value *value, struct value_writer *out) {
    struct buffer stream = {.arena = arena};
    struct buffer text = {.arena = arena};
    if (value_type(value) == VALUE_BOOLEAN) {
        buffer_append_string(&text, value_is_true(value) ? "true" : "false");
    } else {
        properties_write_value(arena, &stream, "", value);
        body_text_add_all(&(struct body_text){.out = &text},
                          body_read(stream.data, stream.length, BODY_VIEW_SAFE), SIZE_MAX);
    }
    value_put_string(out, NULL, text_trim(arena, buffer_text(&text)));
}

static void put_properties(struct arena *arena, const struct value *properties,
                           struct value_writer *out) {
    value_begin_map(out, NULL);
    for (size_t i = 0; i < value_count(properties); i++) {
        const char *name = value_key_at(properties, i);
        const struct value *value = value_at(properties, i);
        bool is_list = value_type(value) == VALUE_LIST;
        if (value_type(value) == VALUE_NULL) {
            value_put_null(out, name);
            continue;
        }
        value_begin_list(out, name);
        for (size_t at = 0; at < (is_list ? value_count(value) : 1); at++) {
            put_shown(arena, is_list ? value_at(value, at) : value, out);
        }
        value_end(out);
    }
    value_end(out);
}

/* As search_query_match.h lists its parts. */
static void put_page(struct query *query, const char *key, const char *source,
                     struct value_writer *out) {
    struct arena *arena = query_arena(query);
    value_begin_list(out, key);
    put_name(arena, source, out);
    if (source_type_by_name(source) != SOURCE_ATTACHMENT) {
        struct plain_text plain = plain_text_make(query, source);
        const struct value *tags = source_fact(query, source, "tags");
        const struct value *aliases = source_fact(query, source, "aliases");
        put_with_lowered(arena, plain.text, plain.length, out);
        value_put(out, NULL, plain.headings);
        value_put(out, NULL, plain.tasks);
        value_put(out, NULL, tags);
        put_properties(arena, shown_properties_as_typed(query, source), out);
        value_begin_list(out, NULL);
        value_put_string(out, NULL, value_text(source_fact(query, source, "title")));
        value_put_string(out, NULL, value_text(source_fact(query, source, "description")));
        for (size_t i = 0; i < value_count(aliases); i++) {
            value_put(out, NULL, value_at(aliases, i));
        }
        for (size_t i = 0; i < value_count(tags); i++) {
            value_put_string(out, NULL, arena_concat(arena, "#", value_text_at(tags, i)));
        }
        value_end(out);
    }
    value_end(out);
}

static void compute_page(struct query *query, const char *source, struct value_writer *out) {
    put_page(query, NULL, source, out);
}

QUERY_KIND(page_kind, "query_block_page", RANK_BASE_FACT,
           QUERY_LAZY | QUERY_STORED | QUERY_EVICTABLE, compute_page);

/* The pages of one group by their sources, so that a search of all records few reads. It is not
 * evictable: each search goes through all groups, and would evict those that the next one needs. */
static void compute_group(struct query *query, const char *number, struct value_writer *out) {
    const struct value *sources = catalog_group(query, (unsigned)strtoul(number, NULL, 10));
    value_begin_map(out, NULL);
    for (size_t i = 0; i < value_count(sources); i++) {
        const char *source = value_text_at(sources, i);
        put_page(query, source, source, out);
    }
    value_end(out);
}

QUERY_KIND(group_kind, "query_block_group", RANK_BASE_COLUMN, QUERY_LAZY | QUERY_STORED,
           compute_group);

/* The same with only the names, for all pages and attachments. */
static void compute_names(struct query *query, const char *key, struct value_writer *out) {
    (void)key;
    struct string_list sources = {.arena = query_arena(query)};
    struct host *host = base_host_open(query, NULL, NULL);
    host->find(host, HOST_LOOKUP_ALL, "", false, &sources);
    value_begin_map(out, NULL);
    for (size_t i = 0; i < sources.count; i++) {
        value_begin_list(out, sources.items[i]);
        put_name(sources.arena, sources.items[i], out);
        value_end(out);
    }
    value_end(out);
}

QUERY_KIND(names_kind, "query_block_names", RANK_BASE_COLUMN, QUERY_LAZY, compute_names);

struct searching {
    struct query *query;
    struct run run;
    const struct search_query *search;
    struct string_list found;
};

static void try_page(struct searching *searching, const char *source, const struct value *page) {
    if (!run_failed(&searching->run) &&
        search_query_match(&searching->run, searching->search,
                           page ? page : query_get(searching->query, &page_kind, source), NULL)) {
        string_list_add_copy(&searching->found, source);
    }
}

/* A search that needs a tag or a name reads only the pages that have it. */
static void find_pages(struct searching *searching) {
    struct query *query = searching->query;
    const char *tag = search_query_needed_tag(searching->search);
    bool needs_name = search_query_needs_name(searching->search);
    if (tag) {
        const struct value *tagged =
            catalog_tagged(query, catalog_tag_name(query_arena(query), tag));
        for (size_t i = 0; i < value_count(tagged); i++) {
            try_page(searching, value_text_at(tagged, i), NULL);
        }
        return;
    }
    const struct value *names =
        search_query_finds_files(searching->search) ? query_get(query, &names_kind, "") : NULL;
    for (size_t i = 0; i < value_count(names); i++) {
        const char *source = value_key_at(names, i);
        if (needs_name
                ? search_query_match_name(&searching->run, searching->search, value_at(names, i))
                : source_type_by_name(source) == SOURCE_ATTACHMENT) {
            try_page(searching, source, NULL);
        }
    }
    for (unsigned group = 0; !needs_name && group < CATALOG_GROUPS; group++) {
        const char *number = arena_format(query_arena(query), "%u", group);
        const struct value *pages = query_get(query, &group_kind, number);
        for (size_t i = 0; i < value_count(pages); i++) {
            try_page(searching, value_key_at(pages, i), value_at(pages, i));
        }
        query_let_go(query, &group_kind, number);
    }
}

static int compare_names(const void *left, const void *right) {
    const char *first = *(const char *const *)left;
    const char *second = *(const char *const *)right;
    int order = text_compare_natural(path_name(first), path_name(second));
    return order ? order : strcmp(first, second);
}

static void write_found(struct searching *searching, struct value_writer *out) {
    struct string_list *found = &searching->found;
    size_t shown = found->count < SHOWN_LIMIT ? found->count : SHOWN_LIMIT;
    if (found->count) {
        qsort(found->items, found->count, sizeof *found->items, compare_names);
    }
    value_begin_map(out, NULL);
    value_put_number(out, "shown", (double)shown);
    value_put_number(out, "total", (double)found->count);
    value_put_boolean(out, "is_cut", shown < found->count);
    value_put_boolean(out, "has_pages", shown);
    value_begin_list(out, "pages");
    for (size_t i = 0; i < shown; i++) {
        const char *source = found->items[i];
        value_begin_map(out, NULL);
        value_put_string(out, "source", source);
        value_put_string(out, "title", catalog_title(searching->query, source));
        search_query_excerpts_write(&searching->run, searching->search,
                                    query_get(searching->query, &page_kind, source), out);
        value_end(out);
    }
    value_end(out);
    value_end(out);
}

static void compute_result(struct query *query, const char *text, struct value_writer *out) {
    struct searching searching = {query, .found.arena = query_arena(query)};
    struct value_writer result = VALUE_WRITER_IN(query_arena(query));
    if ((searching.search = search_query_read(&searching.run, text))) {
        find_pages(&searching);
        write_found(&searching, &result);
    }
    if (run_failed(&searching.run)) {
        result_write_error(out, searching.run.failure.place.character,
                           searching.run.failure.message);
    } else {
        value_put(out, NULL, value_finish(&result));
    }
    run_free(&searching.run);
}

QUERY_KIND(result_kind, "query_block_result", RANK_BASE_VIEW,
           QUERY_LAZY | QUERY_STORED | QUERY_EVICTABLE, compute_result);

static const struct value *result_of(struct query *query, const struct block *block) {
    return query_get(
        query, &result_kind,
        arena_format(query_arena(query), "%.*s", SEARCH_QUERY_TEXT_LIMIT + 1, block->text));
}

static void write_block(struct content *content, const struct block *block, struct buffer *out) {
    result_render(content, block, "partials/query-block", result_of(content->query, block), out);
}

static void check_block(struct query *query, const struct block *block,
                        struct value_writer *problems) {
    const struct value *error = value_get(result_of(query, block), "error");
    if (error) {
        value_put(problems, NULL, error);
    }
}

const struct block_language search_view_language = {
    .name = "query",
    .languages = "query",
    .feature = "features.query_blocks",
    .write = write_block,
    .check = check_block,
    .needs = "query_blocks",
};
