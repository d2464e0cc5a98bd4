/* static/contentIndex.json and static/xrefmap.json: the site as data, for other programs. Each
 * entry has a line of its own, so that the files compare well. */
#include "site/catalog/address.h"
#include "site/catalog/cards.h"
#include "site/catalog/shard.h"
#include "site/generated/generator.h"
#include "site/settings/settings.h"
#include "site/source/source.h"
#include "util/escape.h"
#include "util/path.h"
#include "util/text.h"

#include <stdlib.h>

static const char content_address[] = "static/contentIndex.json";
static const char xref_address[] = "static/xrefmap.json";

/* Why a name means a page. Where two pages have one name, the earlier reason wins. */
enum reason {
    REASON_UID,
    REASON_PATH,
    REASON_FILE_NAME,
    REASON_TITLE,
    REASON_ALIAS,
};

static void begin_line(struct buffer *out, const char *key) {
    buffer_append_char(out, '\n');
    escape_json_string(out, key);
    buffer_append_char(out, ':');
}

static void append_entry(struct buffer *line, const struct card *card, const char *url) {
    begin_line(line, card->source);
    buffer_append_string(line, "{\"title\":");
    escape_json_string(line, card->title);
    buffer_append_string(line, ",\"path\":");
    escape_json_string(line, card->address);
    buffer_append_string(line, ",\"url\":");
    escape_json_string(line, url);
    buffer_append_string(line, ",\"tags\":");
    if (value_count(card->tags)) {
        escape_json(line, card->tags);
    } else {
        buffer_append_string(line, "[]");
    }
    buffer_append_string(line, ",\"links\":");
    escape_json(line, card->links);
    buffer_append_string(line, "},");
}

static void compute_contents(struct query *query, const char *key, struct value_writer *out) {
    struct cards cards = cards_with_links(query, shard_parse(key));
    const char *root = address_absolute_url(query, "");
    struct buffer line = {.arena = query_arena(query)};
    value_begin_map(out, NULL);
    for (const struct card *card = cards.items; card < cards.items + cards.count; card++) {
        buffer_resize(&line, 0);
        append_entry(&line, card, cards_url(line.arena, root, card));
        value_put_bytes(out, card->source, line.data, line.length);
    }
    value_end(out);
}

QUERY_KIND(contents_kind, .name = "content_index", .rank = RANK_SHARD_READER,
           .flags = QUERY_LAZY | QUERY_EVICTABLE, .compute = compute_contents);

static void put_name(struct value_writer *out, const char *name, enum reason reason) {
    if (*name) {
        value_put_number(out, name, reason);
    }
}

/* Maps the page's URL to a map from its names to their reasons. */
static void put_names(struct query *query, const struct card *card, const char *url,
                      struct value_writer *out) {
    const char *source = card->source;
    const char *path = source_type_by_name(source) == SOURCE_NOTE
                           ? path_without_extension(query_arena(query), source)
                           : source;
    value_begin_map(out, url);
    put_name(out, card->uid, REASON_UID);
    put_name(out, path, REASON_PATH);
    put_name(out, path_name(path), REASON_FILE_NAME);
    if (!text_equal(card->title, path_name(path))) {
        put_name(out, card->title, REASON_TITLE);
    }
    for (size_t i = 0; i < value_count(card->aliases); i++) {
        put_name(out, value_text_at(card->aliases, i), REASON_ALIAS);
    }
    value_end(out);
}

static void compute_names(struct query *query, const char *key, struct value_writer *out) {
    struct cards cards = cards_of(query, shard_parse(key));
    const char *root = address_absolute_url(query, "");
    value_begin_map(out, NULL);
    for (const struct card *card = cards.items; card < cards.items + cards.count; card++) {
        put_names(query, card, cards_url(query_arena(query), root, card), out);
    }
    value_end(out);
}

QUERY_KIND(names_kind, .name = "xref_names", .rank = RANK_SHARD_READER,
           .flags = QUERY_LAZY | QUERY_EVICTABLE, .compute = compute_names);

struct meaning {
    const char *name;
    const char *url;
    enum reason reason;
};

/* Of one name, the best comes first: the shortest URL settles a tie. */
static int compare_meanings(const void *left, const void *right) {
    const struct meaning *first = left;
    const struct meaning *second = right;
    int order = strcmp(first->name, second->name);
    order = order ? order : (int)first->reason - (int)second->reason;
    order = order ? order : (int)strlen(first->url) - (int)strlen(second->url);
    return order ? order : strcmp(first->url, second->url);
}

static void append_names(struct query *query, struct buffer *out) {
    struct shard_rows pages = shard_gather(query, &names_kind);
    size_t count = 0;
    for (size_t i = 0; i < pages.count; i++) {
        count += value_count(pages.items[i].value);
    }
    struct meaning *meanings = arena_allocate(query_arena(query), count * sizeof *meanings);
    for (size_t i = 0, next = 0; i < pages.count; i++) {
        const struct value *names = pages.items[i].value;
        for (size_t at = 0; at < value_count(names); at++) {
            meanings[next++] = (struct meaning){value_key_at(names, at), pages.items[i].key,
                                                (enum reason)value_number(value_at(names, at))};
        }
    }
    qsort(meanings, count, sizeof *meanings, compare_meanings);
    for (size_t i = 0; i < count; i++) {
        if (!i || !text_equal(meanings[i].name, meanings[i - 1].name)) {
            begin_line(out, meanings[i].name);
            escape_json_string(out, meanings[i].url);
            buffer_append_char(out, ',');
        }
    }
}

static void write_file(struct query *query, const char *address, struct buffer *out) {
    buffer_append_char(out, '{');
    if (text_equal(address, content_address)) {
        shard_concatenate(query, &contents_kind, out);
    } else {
        append_names(query, out);
    }
    buffer_resize(out, out->length - (out->data[out->length - 1] == ','));
    buffer_append_string(out, "\n}\n");
}

static void list_files(struct query *query, struct string_list *addresses) {
    if (settings_on(query, "features.content_index")) {
        string_list_add(addresses, content_address);
        string_list_add(addresses, xref_address);
    }
}

const struct generator site_indexes_generator = {.folder = "static",
                                                 .list = list_files,
                                                 .write = write_file,
                                                 .data = {content_address, xref_address}};
