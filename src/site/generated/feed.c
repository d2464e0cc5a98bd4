/* index.xml: the newest notes as RSS 2.0. Notes without a date come last, in order of their paths.
 */
#include "date/date.h"
#include "site/catalog/address.h"
#include "site/catalog/catalog.h"
#include "site/catalog/newest.h"
#include "site/content/content.h"
#include "site/generated/generator.h"
#include "site/settings/settings.h"
#include "site/source/source.h"
#include "site/template/theme.h"
#include "util/escape.h"

#include <math.h>

static void put_time(struct query *query, const struct value *instant, struct value_writer *out) {
    struct buffer text = {.arena = query_arena(query)};
    if (instant && isfinite(value_number(instant))) {
        date_append_rfc822(&text, (int64_t)value_number(instant), settings_zone(query));
    }
    value_put_string(out, "date", buffer_text(&text));
}

/* Feed readers take an item's description for HTML, so its text is escaped once more. */
static void put_description(struct query *query, const char *source, struct value_writer *out) {
    const struct value *text = source_fact(query, source, "description");
    if (!value_length(text)) {
        text = value_get(content_outline(query, source), "summary");
    }
    struct buffer html = {.arena = query_arena(query)};
    escape_html(&html, value_text(text));
    value_put_string(out, "description", buffer_text(&html));
}

static void put_items(struct query *query, const struct value *notes, struct value_writer *out) {
    size_t limit = (size_t)value_number(settings_get(query, "feed_items"));
    value_begin_list(out, "items");
    for (size_t i = 0; i < value_count(notes) && i < limit; i++) {
        const char *source = value_key_at(notes, i);
        value_begin_map(out, NULL);
        value_put_string(out, "title", catalog_title(query, source));
        value_put_string(out, "url", address_absolute_url(query, address_of(query, source)));
        value_put(out, "tags", source_fact(query, source, "tags"));
        put_description(query, source, out);
        put_time(query, value_at(notes, i), out);
        value_end(out);
    }
    value_end(out);
}

static void write_file(struct query *query, const char *address, struct buffer *out) {
    const struct value *notes = newest_notes(query);
    struct value_writer variables = VALUE_WRITER_IN(query_arena(query));
    value_begin_map(&variables, NULL);
    value_put_string(&variables, "title", settings_text(query, "title"));
    value_put_string(&variables, "description", settings_text(query, "description"));
    value_put_string(&variables, "language", settings_text(query, "language"));
    value_put_string(&variables, "url", address_absolute_url(query, address_of_folder(query, "")));
    value_put_string(&variables, "feed_url", address_absolute_url(query, address));
    put_time(query, value_at(notes, 0), &variables);
    put_items(query, notes, &variables);
    value_end(&variables);
    theme_render(query, "partials/feed", value_finish(&variables), out);
}

static void list_files(struct query *query, struct string_list *addresses) {
    if (settings_on(query, "features.rss") && *settings_text(query, "base_url")) {
        /* Pages link to index.xml; subscribers of the former site ask for the other. */
        string_list_add(addresses, "index.xml");
        string_list_add(addresses, address_style_in_force(query)->feed);
    }
}

const struct generator feed_generator = {.folder = "",
                                         .list = list_files,
                                         .write = write_file,
                                         .data = {"index.xml", "rss.xml", "feed.xml"}};
