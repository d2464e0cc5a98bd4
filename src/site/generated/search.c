/* static/search/: a manifest, and several kinds of data in shards. Themes that were copied from
 * release 0.1 read the manifest, the terms and the pages, so those formats may only grow. */
#include "site/generated/data_script.h"
#include "site/generated/generator.h"
#include "site/search/search_filters.h"
#include "site/search/search_page.h"
#include "site/search/search_postings.h"
#include "site/search/search_stemmer.h"
#include "site/search/search_words.h"
#include "site/settings/settings.h"
#include "util/memory.h"
#include "util/text.h"

static const char manifest_address[] = "static/search/index.js";

enum {
    LEAST_SCALE = 64,
};

static const struct kind {
    const char *prefix;
    const char *bits_name; /* in the manifest */
    size_t fewest_pages;   /* of the vault for each file */
    size_t usual_pages;
    unsigned most_bits;
    const struct value *(*get)(struct query *query, struct shard shard);
} kinds[] = {
    {"static/search/terms-", "termBits", 8, 16, SEARCH_WORDS_BUCKET_BITS, search_postings_terms},
    {"static/search/pages-", "pageBits", SEARCH_PAGE_FEWEST_IN_FILE, SEARCH_PAGE_USUAL_IN_FILE,
     SHARD_MOST_BITS, search_page_results},
    {"static/search/spelling-", "spellingBits", 64, 128, SEARCH_WORDS_BUCKET_BITS,
     search_postings_spelling},
    {"static/search/paths-", "pathBits", 1024, 1024, SHARD_MOST_BITS, search_filters_paths},
    {"static/search/properties-", "propertyBits", 512, 512, SHARD_MOST_BITS,
     search_filters_properties},
};

static unsigned bits_of(struct query *query, const struct kind *kind) {
    unsigned bits = shard_file_bits(query, kind->fewest_pages, kind->usual_pages);
    return bits < kind->most_bits ? bits : kind->most_bits;
}

static void list_files(struct query *query, struct string_list *addresses) {
    if (settings_on(query, "features.search")) {
        string_list_add(addresses, manifest_address);
        for (size_t i = 0; i < COUNT_OF(kinds); i++) {
            shard_list_scripts(query, kinds[i].prefix, bits_of(query, &kinds[i]), addresses);
        }
    }
}

static void put_manifest(struct query *query, struct value_writer *out) {
    value_begin_map(out, NULL);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        value_put_number(out, kinds[i].bits_name, bits_of(query, &kinds[i]));
    }
    value_put_number(out, "pageScale", LEAST_SCALE << shard_bits(query, LEAST_SCALE));
    value_put_boolean(out, "hasStems", search_stemmer_is_installed(query));
    value_end(out);
}

static void write_file(struct query *query, const char *address, struct buffer *out) {
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        if (text_starts_with(address, kind->prefix)) {
            data_script_write(out, kind->get(query, shard_parse(address + strlen(kind->prefix))));
            return;
        }
    }
    struct value_writer manifest = VALUE_WRITER_IN(query_arena(query));
    put_manifest(query, &manifest);
    data_script_write(out, value_finish(&manifest));
}

const struct generator search_generator = {
    .folder = "static/search", .list = list_files, .write = write_file, .data = {"static/search"}};
