/* The variables for a page's <head>: the site's settings, language, and what crawlers read. */
#include "site/catalog/address.h"
#include "site/catalog/catalog.h"
#include "site/catalog/links.h"
#include "site/page/page_variables.h"
#include "site/page/preview_card.h"
#include "site/settings/settings.h"
#include "site/source/ranks.h"
#include "site/source/source.h"
#include "util/escape.h"
#include "util/memory.h"
#include "util/text.h"

#include <strings.h>

enum {
    USUAL_JSON_SIZE = 1200,
};

static const char *published_attachment(struct query *query, const char *source) {
    bool exists = source && *source && source_type(query, source) == SOURCE_ATTACHMENT;
    return exists && catalog_is_published(query, source) ? address_of(query, source) : NULL;
}

static const char *icon_address(struct query *query, const char *logo) {
    static const char *const names[] = {"favicon.svg", "favicon.png", "favicon.ico"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *address = published_attachment(query, names[i]);
        if (address) {
            return address;
        }
    }
    return logo ? logo : "static/icon.svg";
}

/* One read for all that every page shows of the settings. */
static void compute_site(struct query *query, const char *key, struct value_writer *out) {
    static const char *const names[] = {"title", "description", "author", "base_url", "language"};
    (void)key;
    value_begin_map(out, NULL);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        value_put(out, names[i], settings_get(query, names[i]));
    }
    const char *setting = settings_text(query, "logo");
    const char *logo =
        *setting ? published_attachment(query, links_resolve(query, "", setting)) : NULL;
    value_put_string(out, "logo", logo ? address_url(query, "", logo) : NULL);
    value_put_string(out, "icon", address_url(query, "", icon_address(query, logo)));
    value_put_string(out, "image", logo ? address_absolute_url(query, logo) : NULL);
    value_end(out);
}

QUERY_KIND(site_details_query, .name = "site_details", .rank = RANK_PART, .compute = compute_site);

void page_metadata_site(struct page *page, struct value_writer *out) {
    value_put(out, NULL, query_get(page->query, &site_details_query, ""));
}

static const struct value *site_detail(struct page *page, const char *name) {
    return value_get(page_variables_get(page, "site"), name);
}

void page_metadata_lang(struct page *page, struct value_writer *out) {
    const struct value *own = page_variables_fact(page, "lang");
    value_put(out, NULL, value_length(own) ? own : site_detail(page, "language"));
}

/* A script in the language tag decides, as in "az-Arab"; else the language's usual one does. */
static bool is_right_to_left(const char *language) {
    enum {
        SCRIPT_LENGTH = 4,
    };
    size_t length = strcspn(language, "-_");
    const char *second = language[length] ? language + length + 1 : "";
    if (strcspn(second, "-_") == SCRIPT_LENGTH) {
        return text_is_among(second, SCRIPT_LENGTH, "Adlm Arab Hebr Nkoo Rohg Syrc Thaa");
    }
    return text_is_among(language, length,
                         "ar arc arz ckb dv fa he iw ks nqo pnb ps sd syr ug ur yi");
}

void page_metadata_dir(struct page *page, struct value_writer *out) {
    value_put_string(
        out, NULL, is_right_to_left(value_text(page_variables_get(page, "lang"))) ? "rtl" : "ltr");
}

void page_metadata_description(struct page *page, struct value_writer *out) {
    const struct value *description = page_variables_fact(page, "description");
    if (!value_length(description)) {
        description = value_get(page_variables_get(page, "outline"), "summary");
    }
    value_put(out, NULL,
              value_length(description) ? description : site_detail(page, "description"));
}

static bool has_base_url(struct page *page) {
    return value_length(site_detail(page, "base_url")) > 0;
}

void page_metadata_canonical(struct page *page, struct value_writer *out) {
    if (has_base_url(page)) {
        const char *address = page->source ? address_of(page->query, page->source) : page->address;
        value_put_string(out, NULL, address_absolute_url(page->query, address));
    }
}

void page_metadata_image(struct page *page, struct value_writer *out) {
    if (!has_base_url(page)) {
        return;
    }
    struct query *query = page->query;
    const char *source = page->source ? page->source : "";
    const char *own = preview_card_own_image(query, source);
    const char *card = preview_card_address(query, source);
    if (own || card) {
        value_put_string(out, NULL, own ? own : address_absolute_url(query, card));
    } else {
        value_put(out, NULL, site_detail(page, "image"));
    }
}

/* `name` is all the JSON that comes before the value. */
static void append_member(struct buffer *json, const char *name, const struct value *value) {
    buffer_append_string(json, name);
    escape_json(json, value);
}

static void append_unless_empty(struct buffer *json, const char *name, const struct value *text) {
    if (value_length(text)) {
        append_member(json, name, text);
    }
}

static void append_breadcrumbs(struct page *page, struct buffer *json) {
    const struct value *crumbs = value_get(page_variables_get(page, "breadcrumbs"), "items");
    buffer_append_string(json, ",\"mainEntityOfPage\":{\"@type\":\"WebPage\",\"breadcrumb\":"
                               "{\"@type\":\"BreadcrumbList\",\"itemListElement\":[");
    for (size_t i = 0; i <= value_count(crumbs); i++) {
        const struct value *crumb = value_at(crumbs, i);
        buffer_append_string(json, "{\"@type\":\"ListItem\",\"position\":");
        text_append_number(json, (double)i + 1);
        append_member(json, ",\"name\":",
                      crumb ? value_get(crumb, "title") : page_variables_get(page, "title"));
        if (crumb) {
            const char *address = value_text(value_get(crumb, "address"));
            buffer_append_string(json, ",\"item\":");
            escape_json_string(json, address_absolute_url(page->query, address));
        }
        buffer_append_string(json, crumb ? "}," : "}]}}");
    }
}

void page_metadata_json_ld(struct page *page, struct value_writer *out) {
    struct buffer json = {.arena = query_arena(page->query)};
    buffer_reserve(&json, USUAL_JSON_SIZE);
    buffer_append_string(&json, "{\"@context\":\"https://schema.org\",\"@type\":");
    append_member(&json,
                  page->kind == PAGE_NOTE ? "\"Article\",\"headline\":"
                                          : "\"CollectionPage\",\"name\":",
                  page_variables_get(page, "title"));
    append_unless_empty(&json, ",\"description\":", page_variables_fact(page, "description"));
    append_unless_empty(&json, ",\"url\":", page_variables_get(page, "canonical"));
    append_unless_empty(&json, ",\"image\":", page_variables_get(page, "image"));
    append_unless_empty(&json, ",\"datePublished\":", page_variables_fact(page, "created"));
    append_unless_empty(&json, ",\"dateModified\":", page_variables_fact(page, "modified"));
    if (value_length(site_detail(page, "author"))) {
        append_member(&json,
                      ",\"author\":{\"@type\":\"Person\",\"name\":", site_detail(page, "author"));
        buffer_append_char(&json, '}');
    }
    if (has_base_url(page) && value_count(page_variables_get(page, "breadcrumbs"))) {
        append_breadcrumbs(page, &json);
    }
    buffer_append_char(&json, '}');
    value_put_bytes(out, NULL, json.data, json.length);
}
