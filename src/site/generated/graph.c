/* static/graph/: a manifest, and the nodes twice over: in small shards with their backlinks for the
 * local graph, and in large ones for the global graph.
 *
 * A node is [id, title, url, the ids that it links to], and in a small shard also the ids that link
 * to it. Ids are of one length and stand in one string. */
#include "site/catalog/cards.h"
#include "site/catalog/links.h"
#include "site/catalog/shard.h"
#include "site/generated/data_script.h"
#include "site/generated/generator.h"
#include "site/settings/settings.h"
#include "util/text.h"

static const char manifest_address[] = "static/graph/index.js";
static const char local_prefix[] = "static/graph/local-";
static const char global_prefix[] = "static/graph/global-";

enum {
    LOCAL_PAGES = 32,
    GLOBAL_PAGES = 1024,
    /* More than the local graph draws. */
    LOCAL_LINKS = 48,
    NODE_LINKS = 3, /* after its id, title and URL */
};

/* Writes the ids of up to `limit` of the pages in a list of sources. `ids` is scratch space. */
static void put_ids(struct buffer *ids, const struct value *sources, size_t limit,
                    struct value_writer *out) {
    buffer_resize(ids, 0);
    for (size_t i = 0; i < value_count(sources) && i < limit; i++) {
        shard_append_id(ids, shard_page_id(value_text_at(sources, i)));
    }
    value_put_bytes(out, NULL, ids->data, ids->length);
}

/* The nodes of a small shard, without backlinks. A query of its own, so that files are rendered
 * only for a change that they show. */
static void compute_nodes(struct query *query, const char *key, struct value_writer *out) {
    struct cards cards = cards_with_links(query, shard_parse(key));
    struct buffer ids = {.arena = query_arena(query)};
    value_begin_list(out, NULL);
    for (const struct card *card = cards.items; card < cards.items + cards.count; card++) {
        value_begin_list(out, NULL);
        value_put_string(out, NULL, shard_page_id_text(ids.arena, card->source));
        value_put_string(out, NULL, card->title);
        value_put_string(out, NULL, card->url);
        put_ids(&ids, card->links, SIZE_MAX, out);
        value_end(out);
    }
    value_end(out);
}

QUERY_KIND(nodes_kind, .name = "graph_nodes", .rank = RANK_SHARD_READER,
           .flags = QUERY_LAZY | QUERY_EVICTABLE, .compute = compute_nodes);

static void put_local(struct query *query, struct shard shard, struct value_writer *out) {
    const size_t longest = (size_t)LOCAL_LINKS * SHARD_ID_DIGITS;
    const struct value *pages = shard_pages(query, shard);
    const struct value *nodes = query_get(query, &nodes_kind, shard_name(query, shard));
    struct buffer ids = {.arena = query_arena(query)};
    value_begin_list(out, NULL);
    for (size_t i = 0; i < value_count(nodes); i++) {
        const struct value *links = value_at(value_at(nodes, i), NODE_LINKS);
        value_begin_list(out, NULL);
        for (size_t field = 0; field < NODE_LINKS; field++) {
            value_put(out, NULL, value_at(value_at(nodes, i), field));
        }
        value_put_bytes(out, NULL, value_text(links),
                        value_length(links) < longest ? value_length(links) : longest);
        put_ids(&ids, links_linkers(query, value_text_at(pages, i)), LOCAL_LINKS, out);
        value_end(out);
    }
    value_end(out);
}

static void put_global(struct query *query, struct shard shard, struct value_writer *out) {
    struct shard part;
    value_begin_list(out, NULL);
    for (unsigned at = 0; shard_part(shard, shard_bits(query, LOCAL_PAGES), at, &part); at++) {
        const struct value *nodes = query_get(query, &nodes_kind, shard_name(query, part));
        for (size_t i = 0; i < value_count(nodes); i++) {
            value_put(out, NULL, value_at(nodes, i));
        }
    }
    value_end(out);
}

static void put_manifest(struct query *query, struct value_writer *out) {
    value_begin_map(out, NULL);
    value_put_number(out, "localBits", shard_bits(query, LOCAL_PAGES));
    value_put_number(out, "globalBits", shard_bits(query, GLOBAL_PAGES));
    value_end(out);
}

static void list_files(struct query *query, struct string_list *addresses) {
    if (settings_on(query, "features.graph")) {
        string_list_add(addresses, manifest_address);
        shard_list_scripts(query, local_prefix, shard_bits(query, LOCAL_PAGES), addresses);
        shard_list_scripts(query, global_prefix, shard_bits(query, GLOBAL_PAGES), addresses);
    }
}

static void write_file(struct query *query, const char *address, struct buffer *out) {
    struct value_writer data = VALUE_WRITER_IN(query_arena(query));
    if (text_starts_with(address, local_prefix)) {
        put_local(query, shard_parse(address + strlen(local_prefix)), &data);
    } else if (text_starts_with(address, global_prefix)) {
        put_global(query, shard_parse(address + strlen(global_prefix)), &data);
    } else {
        put_manifest(query, &data);
    }
    data_script_write(out, value_finish(&data));
}

const struct generator graph_generator = {
    .folder = "static/graph", .list = list_files, .write = write_file, .data = {"static/graph"}};
