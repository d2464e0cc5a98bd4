/* The table of a page's variables, and those that describe the page itself. */
#include "site/page/page_variables.h"

#include "note/properties.h"
#include "site/catalog/address.h"
#include "site/catalog/dates.h"
#include "site/catalog/privacy.h"
#include "site/catalog/shard.h"
#include "site/catalog/shown_properties.h"
#include "site/content/needs.h"
#include "site/settings/settings.h"
#include "site/source/format.h"
#include "site/source/source.h"
#include "site/template/theme.h"
#include "util/memory.h"
#include "util/text.h"

#include <limits.h>

enum {
    WORDS_PER_MINUTE = 220,
    DAY_LENGTH = sizeof "YYYY-MM-DD" - 1,
};

const struct value *page_variables_fact(struct page *page, const char *name) {
    return page->source ? dates_fact(page->query, page->source, name) : NULL;
}

void page_variables_put_url(struct page *page, struct value_writer *out, const char *key,
                            const char *address) {
    value_put_string(out, key, address ? address_url(page->query, page->address, address) : NULL);
}

void page_variables_put_date(struct value_writer *out, const char *key, const struct value *date) {
    if (value_length(date) < DAY_LENGTH) {
        value_put_null(out, key);
        return;
    }
    value_begin_map(out, key);
    value_put(out, "iso", date);
    value_put_bytes(out, "day", value_text(date), DAY_LENGTH);
    value_end(out);
}

static bool has_body(const struct page *page) {
    return page->kind <= PAGE_DOCUMENT;
}

static void put_kind(struct page *page, struct value_writer *out) {
    static const char *const names[] = {
        [PAGE_FOLDER] = "folder", "tag", "tags", "redirect", "not-found"};
    value_put_string(
        out, NULL, has_body(page) ? format_of(page->query, page->source)->kind : names[page->kind]);
}

static void put_root(struct page *page, struct value_writer *out) {
    struct buffer root = {.arena = query_arena(page->query)};
    for (const char *slash = page->address; (slash = strchr(slash, '/')); slash++) {
        buffer_append_string(&root, "../");
    }
    value_put_string(out, NULL, buffer_text(&root));
}

static void put_address(struct page *page, struct value_writer *out) {
    value_put_string(out, NULL, page->address);
}

static void put_source(struct page *page, struct value_writer *out) {
    value_put_string(out, NULL, page->source);
}

static void put_url(struct page *page, struct value_writer *out) {
    page_variables_put_url(page, out, NULL,
                           page->source ? address_of(page->query, page->source) : page->address);
}

static void put_graph_node(struct page *page, struct value_writer *out) {
    if (page->source) {
        value_put_string(out, NULL, shard_page_id_text(query_arena(page->query), page->source));
    }
}

static void put_home_url(struct page *page, struct value_writer *out) {
    page_variables_put_url(page, out, NULL, "index.html");
}

static void put_is_home(struct page *page, struct value_writer *out) {
    value_put_boolean(out, NULL, text_equal(page->address, "index.html"));
}

static void put_is_site_title(struct page *page, struct value_writer *out) {
    const struct value *site_title = value_get(page_variables_get(page, "site"), "title");
    value_put_boolean(out, NULL, value_equal(page_variables_get(page, "title"), site_title));
}

static void put_content(struct page *page, struct value_writer *out) {
    if (has_body(page)) {
        struct content content = {
            .query = page->query, .address = page->address, .source = page->source};
        struct buffer html = {0};
        buffer_reserve(&html, PAGE_USUAL_SIZE);
        content_write_page(&content, &html);
        value_put_bytes(out, NULL, buffer_text(&html), html.length);
        buffer_free(&html);
        page->needs = content.needs;
    }
}

static void put_outline(struct page *page, struct value_writer *out) {
    if (page->kind == PAGE_NOTE) {
        value_put(out, NULL, content_outline(page->query, page->source));
    }
}

static void put_created(struct page *page, struct value_writer *out) {
    page_variables_put_date(out, NULL, page_variables_fact(page, "created"));
}

static void put_modified(struct page *page, struct value_writer *out) {
    page_variables_put_date(out, NULL, page_variables_fact(page, "modified"));
}

/* Left out for a note that is read at a glance. */
static void put_reading_time(struct page *page, struct value_writer *out) {
    size_t words = (size_t)value_number(value_get(page_variables_get(page, "outline"), "words"));
    size_t minutes = (words + WORDS_PER_MINUTE / 2) / WORDS_PER_MINUTE;
    if (minutes) {
        value_put_string(out, NULL, theme_word_counted(page->query, "reading_time", minutes));
    }
}

static void put_cssclasses(struct page *page, struct value_writer *out) {
    value_put(out, NULL, page_variables_fact(page, "cssclasses"));
}

static void put_properties(struct page *page, struct value_writer *out) {
    value_put(out, NULL,
              page->source ? shown_properties_as_typed(page->query, page->source) : NULL);
}

static void put_needs(struct page *page, struct value_writer *out) {
    page_variables_get(page, "content");
    needs_put_names(page->query, &page->needs, out);
}

static void put_assets(struct page *page, struct value_writer *out) {
    page->has_assets = true;
    needs_put_assets(page->query, page_variables_get(page, "needs"), out);
}

static void put_is_unlisted(struct page *page, struct value_writer *out) {
    value_put_boolean(out, NULL, page->source && !privacy_lists_page(page->query, page->source));
}

static void put_hides_title(struct page *page, struct value_writer *out) {
    value_put_boolean(out, NULL,
                      page->kind == PAGE_NOTE &&
                          !settings_on(page->query, "features.inline_title") &&
                          !value_string(page_variables_get(page, "title_heading")));
}

static void put_is_note(struct page *page, struct value_writer *out) {
    value_put_boolean(out, NULL, page->kind == PAGE_NOTE);
}

static const struct {
    const char *name;
    void (*put)(struct page *page, struct value_writer *out);
} variables[] = {
    {"address", put_address},
    {"assets", put_assets},
    {"backlinks", page_long_lists_backlinks},
    {"breadcrumbs", page_lists_breadcrumbs},
    {"canonical", page_metadata_canonical},
    {"classes", page_header_classes},
    {"comments", page_links_comments},
    {"content", put_content},
    {"created", put_created},
    {"cssclasses", put_cssclasses},
    {"description", page_metadata_description},
    {"dir", page_metadata_dir},
    {"edit_url", page_links_edit_url},
    {"graph_node", put_graph_node},
    {"hides_title", put_hides_title},
    {"home_url", put_home_url},
    {"image", page_metadata_image},
    {"is_home", put_is_home},
    {"is_note", put_is_note},
    {"is_site_title", put_is_site_title},
    {"is_unlisted", put_is_unlisted},
    {"json_ld", page_metadata_json_ld},
    {"kind", put_kind},
    {"lang", page_metadata_lang},
    {"listing", page_long_lists_listing},
    {"modified", put_modified},
    {"needs", put_needs},
    {"neighbors", page_links_neighbors},
    {"outline", put_outline},
    {"properties", put_properties},
    {"property_table", page_header_property_table},
    {"reading_time", put_reading_time},
    {"recent", page_long_lists_recent},
    {"root", put_root},
    {"siblings", page_links_siblings},
    {"site", page_metadata_site},
    {"source", put_source},
    {"subtags", page_long_lists_subtags},
    {"tags", page_lists_tags},
    {"title", page_header_title},
    {"title_heading", page_header_title_heading},
    {"toc", page_lists_toc},
    {"url", put_url},
};

_Static_assert(COUNT_OF(variables) <= PAGE_VARIABLE_LIMIT, "struct page has room for them all");

/* By its first letter, where the search for a name starts. The table is in byte order. */
static unsigned char starts[UCHAR_MAX + 1];

__attribute__((constructor)) static void find_starts(void) {
    for (size_t i = COUNT_OF(variables); i--;) {
        starts[(unsigned char)variables[i].name[0]] = (unsigned char)i;
    }
}

const struct value *page_variables_get(struct page *page, const char *name) {
    for (size_t i = starts[(unsigned char)*name];
         i < COUNT_OF(variables) && variables[i].name[0] == name[0]; i++) {
        if (!text_equal(variables[i].name + 1, name + 1)) {
            continue;
        }
        if (!page->known[i]) {
            struct value_writer out = VALUE_WRITER_IN(query_arena(page->query));
            variables[i].put(page, &out);
            page->known[i] = value_finish(&out);
        }
        return page->known[i];
    }
    return NULL;
}

const struct value *page_variables_find(void *context, const char *first,
                                        struct mustache_name *rest) {
    struct page *page = context;
    const char *property =
        page->source && text_equal(first, "properties") ? mustache_take_part(rest) : NULL;
    if (property) {
        const struct value *as_typed =
            properties_get(page_variables_fact(page, "as_typed"), property);
        return as_typed ? as_typed : source_property(page->query, page->source, property);
    }
    return page_variables_get(page, first);
}
