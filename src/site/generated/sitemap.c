/* robots.txt and sitemap.xml. Past the protocol's limit, sitemap.xml is an index of the parts
 * sitemap-1.xml, sitemap-2.xml and so on. */
#include "date/date.h"
#include "site/catalog/address.h"
#include "site/catalog/cards.h"
#include "site/catalog/catalog.h"
#include "site/catalog/shard.h"
#include "site/generated/generator.h"
#include "site/settings/settings.h"
#include "site/template/theme.h"
#include "util/text.h"

#include <stdlib.h>

static const char robots_address[] = "robots.txt";
static const char sitemap_address[] = "sitemap.xml";
static const char part_prefix[] = "sitemap-";

enum {
    MOST_URLS = 50000,
};

static bool has_sitemap(struct query *query) {
    return settings_on(query, "features.sitemap") && *settings_text(query, "base_url");
}

static const struct value *tags_with_pages(struct query *query) {
    return settings_on(query, "features.tags") ? catalog_tags(query, "") : NULL;
}

/* Counts a folder even if a note stands in for it, so a part may be some URLs short of full. */
static void compute_part_count(struct query *query, const char *key, struct value_writer *out) {
    (void)key;
    size_t tag_count = value_count(tags_with_pages(query));
    size_t count = shard_page_count(query) + 1 + value_count(catalog_folders(query)) +
                   (tag_count ? 1 + tag_count : 0);
    size_t parts = (count + MOST_URLS - 1) / MOST_URLS;
    value_put_number(out, NULL, (double)parts);
}

QUERY_KIND(part_count_kind, .name = "sitemap_parts", .rank = RANK_SHARD_READER,
           .compute = compute_part_count);

static size_t part_count(struct query *query) {
    return (size_t)value_number(query_get(query, &part_count_kind, ""));
}

static const char *part_address(struct query *query, size_t part) {
    return arena_format(query_arena(query), "%s%zu.xml", part_prefix, part);
}

static void list_files(struct query *query, struct string_list *addresses) {
    string_list_add(addresses, robots_address);
    if (has_sitemap(query)) {
        string_list_add(addresses, sitemap_address);
        size_t parts = part_count(query);
        for (size_t part = 1; parts > 1 && part <= parts; part++) {
            string_list_add(addresses, part_address(query, part));
        }
    }
}

static void put_url(const char *key, const char *url, const char *modified,
                    struct value_writer *out) {
    value_begin_map(out, key);
    value_put_string(out, "url", url);
    value_put_string(out, "modified", modified);
    value_end(out);
}

/* The page's URL, and when it last changed if the note says so. */
static void put_page(struct query *query, const char *root, const struct card *card,
                     struct value_writer *out) {
    const struct date_zone *zone = *card->date ? settings_zone(query) : NULL;
    struct buffer text = {.arena = query_arena(query)};
    int64_t instant;
    bool has_time;
    if (date_parse(card->date, zone, &instant, &has_time)) {
        (has_time ? date_append_iso : date_append_day)(&text, instant, zone);
    }
    put_url(card->address, cards_url(text.arena, root, card), buffer_text(&text), out);
}

static void compute_pages(struct query *query, const char *key, struct value_writer *out) {
    struct cards cards = cards_of(query, shard_parse(key));
    const char *root = address_absolute_url(query, "");
    value_begin_map(out, NULL);
    for (size_t i = 0; i < cards.count; i++) {
        put_page(query, root, &cards.items[i], out);
    }
    value_end(out);
}

QUERY_KIND(pages_kind, .name = "sitemap_pages", .rank = RANK_SHARD_READER,
           .flags = QUERY_LAZY | QUERY_EVICTABLE, .compute = compute_pages);

/* Of two pages with one address, the same must always come first. */
static int compare_rows(const void *left, const void *right) {
    const struct shard_row *first = left;
    const struct shard_row *second = right;
    int order = strcmp(first->key, second->key);
    if (order) {
        return order;
    }
    size_t first_size = value_size(first->value);
    size_t second_size = value_size(second->value);
    if (first_size != second_size) {
        return first_size < second_size ? -1 : 1;
    }
    return memcmp(first->value, second->value, first_size);
}

static int compare_to_row(const void *address, const void *row) {
    return strcmp(address, ((const struct shard_row *)row)->key);
}

static void add_listing(struct shard_rows pages, const char *address,
                        struct string_list *listings) {
    if (!bsearch(address, pages.items, pages.count, sizeof *pages.items, compare_to_row)) {
        string_list_add(listings, address);
    }
}

/* The addresses of the folders and tags, but for those that one of the pages has taken. */
static struct string_list find_listings(struct query *query, struct shard_rows pages) {
    struct string_list listings = {.arena = query_arena(query)};
    const struct value *folders = catalog_folders(query);
    const struct value *tags = tags_with_pages(query);
    add_listing(pages, address_of_folder(query, ""), &listings);
    for (size_t i = 0; i < value_count(folders); i++) {
        if (!catalog_folder_note(query, value_text_at(folders, i))) {
            add_listing(pages, address_of_folder(query, value_text_at(folders, i)), &listings);
        }
    }
    if (value_count(tags)) {
        add_listing(pages, address_of_tag(query, ""), &listings);
    }
    for (size_t i = 0; i < value_count(tags); i++) {
        add_listing(pages, address_of_tag(query, value_key_at(tags, i)), &listings);
    }
    string_list_sort_unique(&listings);
    return listings;
}

/* The URLs of part number `part`, from 1. The parts are of equal size. */
static void put_urls(struct query *query, size_t part, struct value_writer *out) {
    struct shard_rows pages = shard_gather(query, &pages_kind);
    qsort(pages.items, pages.count, sizeof *pages.items, compare_rows);
    struct string_list listings = find_listings(query, pages);
    size_t count = pages.count + listings.count;
    size_t parts = part_count(query);
    value_begin_list(out, "urls");
    for (size_t i = count * (part - 1) / parts; i < count * part / parts; i++) {
        if (i >= pages.count) {
            put_url(NULL, address_absolute_url(query, listings.items[i - pages.count]), "", out);
        } else if (i == 0 || !text_equal(pages.items[i].key, pages.items[i - 1].key)) {
            value_put(out, NULL, pages.items[i].value);
        }
    }
    value_end(out);
}

static void put_parts(struct query *query, struct value_writer *out) {
    value_begin_list(out, "urls");
    for (size_t part = 1; part <= part_count(query); part++) {
        put_url(NULL, address_absolute_url(query, part_address(query, part)), "", out);
    }
    value_end(out);
}

static void write_robots(struct query *query, struct buffer *out) {
    buffer_append_string(out, "User-agent: *\nAllow: /\n");
    if (has_sitemap(query)) {
        buffer_format(out, "\nSitemap: %s\n", address_absolute_url(query, sitemap_address));
    }
}

static void write_file(struct query *query, const char *address, struct buffer *out) {
    if (text_equal(address, robots_address)) {
        write_robots(query, out);
        return;
    }
    bool is_part = text_starts_with(address, part_prefix);
    bool is_index = !is_part && part_count(query) > 1;
    struct value_writer variables = {0};
    value_begin_map(&variables, NULL);
    if (is_index) {
        put_parts(query, &variables);
    } else {
        put_urls(query, is_part ? strtoul(address + strlen(part_prefix), NULL, 10) : 1, &variables);
    }
    value_end(&variables);
    theme_render(query, is_index ? "partials/sitemap-index" : "partials/sitemap",
                 value_finish(&variables), out);
    value_writer_free(&variables);
}

const struct generator sitemap_generator = {.folder = "",
                                            .list = list_files,
                                            .write = write_file,
                                            .data = {sitemap_address, "sitemap-[1-9]*.xml"}};
