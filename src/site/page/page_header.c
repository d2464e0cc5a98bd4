/* The variables for what stands above a note: its title and its properties. */
#include "site/catalog/catalog.h"
#include "site/catalog/shown_properties.h"
#include "site/page/page_variables.h"
#include "site/page/property_rows.h"
#include "site/settings/settings.h"
#include "site/template/theme.h"
#include "util/path.h"
#include "util/text.h"

#include <strings.h>

/* The text of the level 1 heading that the note opens with, or NULL. */
static const char *opening_heading(struct page *page) {
    const struct value *first =
        value_at(value_get(page_variables_get(page, "outline"), "headings"), 0);
    if (value_number(value_get(first, "level")) != 1) {
        return NULL;
    }
    const char *html = value_text(page_variables_get(page, "content"));
    const char *text = value_text(value_get(first, "text"));
    return *text && text_starts_with(html + strspn(html, " \n"), "<h1") ? text : NULL;
}

/* "index" is no title: such a note takes its opening heading, or its folder's name. */
static const char *source_title(struct page *page) {
    const char *title = catalog_title(page->query, page->source);
    if (!page->subject || value_string(page_variables_fact(page, "title")) ||
        strncasecmp(path_name(page->source), "index.", strlen("index.")) != 0) {
        return title;
    }
    const char *heading = opening_heading(page);
    return heading ? heading : catalog_title(page->query, page->subject);
}

static const char *title_of(struct page *page) {
    switch (page->kind) {
    case PAGE_FOLDER:
        return catalog_title(page->query, page->subject ? page->subject : page->source);
    case PAGE_TAG:
        return arena_concat(query_arena(page->query), "#", page->subject);
    case PAGE_TAGS:
        return theme_word(page->query, "tags");
    case PAGE_NOT_FOUND:
        return theme_word(page->query, "not_found");
    default:
        return source_title(page);
    }
}

void page_header_title(struct page *page, struct value_writer *out) {
    value_put_string(out, NULL, title_of(page));
}

/* The slug between dashes, so that a search for one in another finds whole words. */
static const char *words_of(struct arena *arena, const char *text) {
    return arena_concat(arena, arena_concat(arena, "-", text_slug(arena, text)), "-");
}

static bool opens_with_plain_text(struct page *page) {
    const char *tag =
        strchr(strstr(value_text(page_variables_get(page, "content")), "<h1") + 1, '<');
    return tag && text_starts_with(tag, "</h1>");
}

static bool has_one_top_heading(struct page *page) {
    const struct value *headings = value_get(page_variables_get(page, "outline"), "headings");
    for (size_t i = 1; i < value_count(headings); i++) {
        if (value_number(value_get(value_at(headings, i), "level")) == 1) {
            return false;
        }
    }
    return true;
}

/* Whether the opening heading can stand in for the title, so that the page needs just one. */
static bool serves_as_title(struct page *page, const char *heading) {
    struct arena *arena = query_arena(page->query);
    const char *title = value_text(page_variables_get(page, "title"));
    if (text_equal(heading, title)) {
        return true;
    }
    const char *heading_words = words_of(arena, heading);
    const char *title_words = words_of(arena, title);
    if (!opens_with_plain_text(page) || text_equal(title_words, "--")) {
        return false;
    }
    /* Obsidian shows no `title` property as a heading, so authors write both. */
    return text_equal(heading_words, title_words) ||
           (has_one_top_heading(page) && (strstr(heading_words, title_words) ||
                                          value_string(page_variables_fact(page, "title"))));
}

void page_header_title_heading(struct page *page, struct value_writer *out) {
    const char *heading = opening_heading(page);
    value_put_string(out, NULL, heading && serves_as_title(page, heading) ? heading : NULL);
}

void page_header_classes(struct page *page, struct value_writer *out) {
    const struct value *names = page_variables_get(page, "cssclasses");
    struct buffer classes = {.arena = query_arena(page->query)};
    for (size_t i = 0; i < value_count(names); i++) {
        buffer_format(&classes, "%s%s", i ? " " : "", value_text_at(names, i));
    }
    value_put_string(out, NULL, buffer_text(&classes));
}

static bool is_named(const struct shown_property *row, const char *names) {
    return text_is_among(row->name, strlen(row->name), names);
}

/* Whether the row says just what the line of dates under the title says. */
static bool repeats_date(struct page *page, const struct shown_property *row, const char *html) {
    if (!text_starts_with(row->type, "date") || !is_named(row, "created date modified updated")) {
        return false;
    }
    const char *fact = is_named(row, "created date") ? "created" : "modified";
    const char *date = value_string(page_variables_fact(page, fact));
    return date && strstr(html, date) && settings_on(page->query, "features.dates");
}

static const char *html_of(struct page *page, const struct shown_property *row) {
    struct content content = {
        .query = page->query, .address = page->address, .source = page->source};
    struct buffer html = {.arena = query_arena(page->query)};
    content_write_value(&content, page->source, row->name, row->value, &html);
    return buffer_text(&html);
}

void page_header_property_table(struct page *page, struct value_writer *out) {
    if (page->kind != PAGE_NOTE) {
        return;
    }
    size_t count;
    const struct shown_property *rows = shown_properties_list(page->query, page->source, &count);
    const char *lead = NULL;
    bool has_rows = false;
    value_begin_map(out, NULL);
    value_begin_list(out, "rows");
    for (const struct shown_property *row = rows; row < rows + count; row++) {
        bool is_lead = is_named(row, "description");
        const char *html =
            is_lead || property_rows_shows(page->query, row->name) ? html_of(page, row) : "";
        if (*html && is_lead) {
            lead = html;
        } else if (*html && !repeats_date(page, row, html)) {
            value_begin_map(out, NULL);
            value_put_string(out, "name", row->name);
            value_put_string(out, "type", row->type);
            value_put_string(out, "html", html);
            value_end(out);
            has_rows = true;
        }
    }
    value_end(out);
    value_put_boolean(out, "has_rows", has_rows);
    value_put_string(out, "lead", lead);
    value_end(out);
}
