#include "site/search/search_page.h"

#include "note/body.h"
#include "note/properties.h"
#include "site/catalog/cards.h"
#include "site/catalog/catalog.h"
#include "site/page/property_rows.h"
#include "site/settings/settings.h"
#include "site/source/source.h"
#include "util/memory.h"
#include "util/path.h"
#include "util/text.h"

#include <strings.h>

enum {
    SLOT_BITS = 12,
    /* Of a longer text, only this much can show in a snippet. All of it is in the index. */
    SNIPPET_SOURCE_LIMIT = 128 * 1024,
    PROPERTY_LIMIT = 1024,
};

uint32_t search_page_next_id(uint32_t previous, uint64_t page_id) {
    const unsigned hashed_bits = SLOT_BITS - 1;
    uint32_t start = (uint32_t)(page_id >> (SHARD_ID_BITS - SHARD_MOST_BITS - hashed_bits));
    uint32_t id = (start >> hashed_bits << SLOT_BITS) + (start & ((1U << hashed_bits) - 1)) + 1;
    return id > previous ? id : previous + 1;
}

static const char *title_of(struct query *query, const struct card *card) {
    bool stands_for_folder =
        strncasecmp(path_name(card->source), "index.", strlen("index.")) == 0 &&
        !value_string(source_fact(query, card->source, "title"));
    return stands_for_folder ? catalog_title(query, path_parent(query_arena(query), card->source))
                             : card->title;
}

/* These are public by what they do, whether or not the table of properties has a row for them. */
static bool is_built_in(const char *name) {
    static const char *const names[] = {"aliases",   "cssclasses", "description", "lang", "layout",
                                        "permalink", "publish",    "tags",        "title"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcasecmp(name, names[i]) == 0) {
            return true;
        }
    }
    return false;
}

enum role {
    ROLE_HIDDEN,
    ROLE_BUILT_IN,
    ROLE_SHOWN,
};

static void compute_role(struct query *query, const char *name, struct value_writer *out) {
    bool is_shown = settings_on(query, "features.properties") && property_rows_shows(query, name);
    value_put_number(out, NULL,
                     is_built_in(name) ? ROLE_BUILT_IN
                     : is_shown        ? ROLE_SHOWN
                                       : ROLE_HIDDEN);
}

QUERY_KIND(role_kind, "search_property", RANK_PART, 0, compute_role);

static enum role role_of(struct query *query, const char *name) {
    return (enum role)value_number(query_get(query, &role_kind, name));
}

static const char *shown_text(struct arena *arena, const char *name, const struct value *value) {
    if (value_type(value) == VALUE_NULL) {
        return NULL;
    }
    if (value_type(value) == VALUE_BOOLEAN) {
        return value_is_true(value) ? "true" : "false";
    }
    struct buffer stream = {.arena = arena};
    struct buffer text = {.arena = arena};
    properties_write_value(arena, &stream, name, value);
    body_text_add_all(&(struct body_text){.out = &text},
                      body_read(stream.data, stream.length, BODY_VIEW_SAFE), PROPERTY_LIMIT);
    buffer_resize(&text, text_cut(buffer_text(&text), text.length, PROPERTY_LIMIT));
    return buffer_text(&text);
}

static void visit_value(struct arena *arena, const char *name, const struct value *value,
                        search_page_visitor *visit, void *context) {
    if (value_type(value) != VALUE_LIST || !value_count(value)) {
        visit(context, name, shown_text(arena, name, value));
        return;
    }
    for (size_t i = 0; i < value_count(value); i++) {
        const char *text = shown_text(arena, name, value_at(value, i));
        visit(context, name, text ? text : "");
    }
}

void search_page_visit_properties(struct query *query, const char *source,
                                  search_page_visitor *visit, void *context) {
    const struct value *properties = source_fact(query, source, "properties");
    for (size_t i = 0; i < value_count(properties); i++) {
        const char *name = value_key_at(properties, i);
        if (role_of(query, name) != ROLE_HIDDEN) {
            visit_value(query_arena(query), name, value_at(properties, i), visit, context);
        }
    }
}

static void add_line(void *lines, const char *name, const char *text) {
    (void)name;
    if (text && *text) {
        buffer_append_string(lines, text);
        buffer_append_char(lines, '\n');
    }
}

/* The text of those properties that count as words of the page, a line for each. */
static const char *property_text(struct query *query, const char *source) {
    const struct value *properties = source_fact(query, source, "properties");
    struct buffer lines = {.arena = query_arena(query)};
    for (size_t i = 0; i < value_count(properties); i++) {
        const char *name = value_key_at(properties, i);
        const struct value *value = value_at(properties, i);
        const char *type = role_of(query, name) == ROLE_SHOWN ? properties_type(name, value) : "";
        if (text_equal(type, "text") || text_equal(type, "list")) {
            visit_value(lines.arena, name, value, add_line, &lines);
        }
    }
    return buffer_text(&lines);
}

/* JavaScript counts UTF-16 units, not bytes, so a heading is placed by its line. */
static void put_sections(const struct plain_text *plain, size_t length, struct value_writer *out) {
    size_t line = 0;
    value_begin_list(out, "sections");
    for (size_t i = 0, at = 0; plain_text_offset(plain, plain->headings, i) < length; i++) {
        for (size_t end = plain_text_offset(plain, plain->headings, i); at < end; at++) {
            line += plain->text[at] == '\n';
        }
        value_begin_list(out, NULL);
        value_put_number(out, NULL, (double)line);
        value_put(out, NULL, value_at(value_at(plain->headings, i), 1));
        value_end(out);
    }
    value_end(out);
}

static void put_fact(struct value_writer *out, const char *name, const struct value *fact) {
    if (value_count(fact) || value_length(fact)) {
        value_put(out, name, fact);
    }
}

/* The answer for a shard is a list of results, and a list of these for the index. */
enum rest {
    REST_FILE_NAME,
    REST_LANGUAGE,
    REST_HEADINGS,
    REST_WHOLE_TEXT, /* only if the result's is cut */
};

static void put_page(struct query *query, const struct card *card, uint32_t id,
                     struct value_writer *out, struct value_writer *rests) {
    const char *source = card->source;
    struct plain_text plain = plain_text_make(query, source);
    size_t length = text_cut(plain.text, plain.length, SNIPPET_SOURCE_LIMIT);
    const char *properties = property_text(query, source);
    value_begin_list(rests, NULL);
    value_put_string(rests, NULL, path_without_extension(query_arena(query), path_name(source)));
    value_put(rests, NULL, source_fact(query, source, "lang"));
    value_put(rests, NULL, plain.headings);
    value_begin_map(out, NULL);
    value_put_number(out, "id", id);
    value_put_string(out, "title", title_of(query, card));
    value_put_string(out, "url", card->url);
    value_put_string(out, "folder", path_parent(query_arena(query), source));
    put_fact(out, "aliases", card->aliases);
    put_fact(out, "tags", card->tags);
    put_fact(out, "description", source_fact(query, source, "description"));
    if (*properties) {
        value_put_string(out, "properties", properties);
    }
    value_put_bytes(out, "text", plain.text, length);
    if (length < plain.length) {
        value_put_boolean(out, "isCut", true);
        value_put_bytes(rests, NULL, plain.text, plain.length);
    }
    put_sections(&plain, length, out);
    value_end(out);
    value_end(rests);
}

/* A query of its own, so that the index and the files of results take each text from its body once,
 * and an edit which leaves the words alone goes no further. */
static void compute_pages(struct query *query, const char *key, struct value_writer *out) {
    struct cards cards = cards_of(query, shard_parse(key));
    struct value_writer rests = VALUE_WRITER_IN(query_arena(query));
    uint32_t id = 0;
    value_begin_list(out, NULL);
    value_begin_list(out, NULL);
    value_begin_list(&rests, NULL);
    for (size_t i = 0; i < cards.count; i++) {
        id = search_page_next_id(id, cards.items[i].id);
        put_page(query, &cards.items[i], id, out, &rests);
    }
    value_end(&rests);
    value_end(out);
    value_put(out, NULL, value_finish(&rests));
    value_end(out);
}

QUERY_KIND(pages_kind, .name = "search_pages", .rank = RANK_SHARD_READER,
           .flags = QUERY_LAZY | QUERY_EVICTABLE | QUERY_STORED, .compute = compute_pages);

const struct value *search_page_results(struct query *query, struct shard shard) {
    return value_at(query_get(query, &pages_kind, shard_name(query, shard)), 0);
}

static struct search_page unpack(const struct value *result, const struct value *rest) {
    const struct value *text = value_at(rest, REST_WHOLE_TEXT);
    text = text ? text : value_get(result, "text");
    return (struct search_page){
        result,
        value_text_at(rest, REST_FILE_NAME),
        value_string(value_at(rest, REST_LANGUAGE)),
        {value_text(text), value_length(text), .headings = value_at(rest, REST_HEADINGS)},
    };
}

void search_page_read_all(struct query *query, struct shard shard,
                          void (*read)(void *context, const struct search_page *page),
                          void *context) {
    unsigned bits = shard_file_bits(query, SEARCH_PAGE_FEWEST_IN_FILE, SEARCH_PAGE_USUAL_IN_FILE);
    struct shard file;
    for (unsigned at = 0; shard_part(shard, bits, at, &file) && !query_failed(query); at++) {
        const struct value *lists = query_get(query, &pages_kind, shard_name(query, file));
        for (size_t i = 0; i < value_count(value_at(lists, 0)); i++) {
            struct search_page page =
                unpack(value_at(value_at(lists, 0), i), value_at(value_at(lists, 1), i));
            read(context, &page);
        }
    }
}
