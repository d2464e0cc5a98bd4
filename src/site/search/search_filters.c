#include "site/search/search_filters.h"

#include "site/search/search_page.h"
#include "util/path.h"
#include "util/text.h"

#include <stdlib.h>

struct row {
    const char *name;
    const char *value; /* or NULL */
    uint32_t id;
};

struct rows {
    struct arena *arena;
    struct row *items;
    size_t count;
    size_t capacity;
    uint32_t id; /* of the page that is being read */
};

static void add_row(void *context, const char *name, const char *value) {
    struct rows *rows = context;
    rows->items =
        arena_grow(rows->arena, rows->items, &rows->capacity, rows->count + 1, sizeof *rows->items);
    rows->items[rows->count++] = (struct row){name, value, rows->id};
}

static int compare_values(const char *left, const char *right) {
    return left && right ? strcmp(left, right) : !right - !left;
}

static int compare_rows(const void *left, const void *right) {
    const struct row *first = left;
    const struct row *second = right;
    int order = strcmp(first->name, second->name);
    order = order ? order : compare_values(first->value, second->value);
    return order ? order : (first->id > second->id) - (first->id < second->id);
}

/* Writes the rows from `row` on that share its name, and returns the first that does not. */
static const struct row *put_name(const struct row *row, const struct row *end,
                                  struct value_writer *out) {
    const char *name = row->name;
    value_begin_list(out, NULL);
    value_put_string(out, NULL, name);
    value_begin_list(out, NULL);
    while (row < end && text_equal(row->name, name)) {
        const char *value = row->value;
        value_begin_list(out, NULL);
        value_put_string(out, NULL, value);
        for (; row < end && text_equal(row->name, name) && !compare_values(row->value, value);
             row++) {
            value_put_number(out, NULL, row->id);
        }
        value_end(out);
    }
    value_end(out);
    value_end(out);
    return row;
}

static void visit_path(struct query *query, const char *source, search_page_visitor *visit,
                       void *context) {
    visit(context, path_parent(query_arena(query), source), path_name(source));
}

static const struct value *list_shard(struct query *query, struct shard shard,
                                      void (*visit_page)(struct query *query, const char *source,
                                                         search_page_visitor *visit,
                                                         void *context)) {
    const struct value *pages = shard_pages(query, shard);
    struct rows rows = {.arena = query_arena(query)};
    for (size_t i = 0; i < value_count(pages); i++) {
        rows.id = search_page_next_id(rows.id, shard_page_id(value_text_at(pages, i)));
        visit_page(query, value_text_at(pages, i), add_row, &rows);
    }
    struct value_writer out = VALUE_WRITER_IN(rows.arena);
    value_begin_list(&out, NULL);
    if (rows.count) {
        qsort(rows.items, rows.count, sizeof *rows.items, compare_rows);
        for (const struct row *row = rows.items; row < rows.items + rows.count;) {
            row = put_name(row, rows.items + rows.count, &out);
        }
    }
    value_end(&out);
    return value_finish(&out);
}

const struct value *search_filters_paths(struct query *query, struct shard shard) {
    return list_shard(query, shard, visit_path);
}

const struct value *search_filters_properties(struct query *query, struct shard shard) {
    return list_shard(query, shard, search_page_visit_properties);
}
