/* static/explorer/: one file for each folder; the root's is index.js.
 *
 * A file is {toc, emptied, folders, base, pages}. A page is [title, url from `base`], or only its
 * title where that URL is the title and ".html", which keeps a big folder's file small. */
#include "site/catalog/address.h"
#include "site/catalog/catalog.h"
#include "site/catalog/toc_file.h"
#include "site/generated/data_script.h"
#include "site/generated/generator.h"
#include "site/settings/settings.h"
#include "site/source/ranks.h"
#include "util/hash.h"
#include "util/map.h"
#include "util/path.h"
#include "util/text.h"

#include <inttypes.h>

#define EXPLORER_FOLDER "static/explorer"

static const char root_address[] = EXPLORER_FOLDER "/index.js";

static const char *folder_id(struct query *query, const char *folder) {
    return arena_format(query_arena(query), "%016" PRIx64, hash_string(folder));
}

static const char *script_address(struct query *query, const char *folder) {
    return arena_format(query_arena(query), EXPLORER_FOLDER "/%s.js", folder_id(query, folder));
}

/* A map in byte order from the address of each folder's file to the folder. */
static void compute_scripts(struct query *query, const char *key, struct value_writer *out) {
    (void)key;
    const struct value *folders = catalog_folders(query);
    struct map indexes = MAP_IN(query_arena(query));
    for (size_t i = 0; i < value_count(folders); i++) {
        struct map_entry *entry =
            map_put(&indexes, script_address(query, value_text_at(folders, i)));
        entry->value = (void *)value_at(folders, i);
    }
    struct string_list addresses = map_sorted_keys(&indexes, query_arena(query));
    value_begin_map(out, NULL);
    for (size_t i = 0; i < addresses.count; i++) {
        value_put(out, addresses.items[i], map_get(&indexes, addresses.items[i]));
    }
    value_end(out);
}

QUERY_KIND(scripts_kind, .name = "explorer_scripts", .rank = RANK_PART, .compute = compute_scripts);

static void list_files(struct query *query, struct string_list *addresses) {
    if (!settings_on(query, "features.explorer")) {
        return;
    }
    string_list_add(addresses, root_address);
    const struct value *scripts = query_get(query, &scripts_kind, "");
    for (size_t i = 0; i < value_count(scripts); i++) {
        string_list_add(addresses, value_key_at(scripts, i));
    }
}

/* A query of its own, so that a new folder leaves the files of the others alone. */
static void compute_folder(struct query *query, const char *address, struct value_writer *out) {
    value_put(out, NULL, value_search(query_get(query, &scripts_kind, ""), address));
}

QUERY_KIND(folder_kind, .name = "explorer_folder", .rank = RANK_PART + 1,
           .compute = compute_folder);

static void put_folder_fields(struct query *query, const char *folder, struct value_writer *out) {
    value_put_string(out, "folder", folder);
    value_put_string(out, "id", folder_id(query, folder));
    value_put_string(out, "url", address_url(query, "", address_of_folder(query, folder)));
}

static void put_page(struct query *query, const char *folder_address, const char *source,
                     struct value_writer *out) {
    const char *title = catalog_title(query, source);
    const char *url = address_url(query, folder_address, address_of(query, source));
    struct buffer usual_url = {.arena = query_arena(query)};
    escape_url_path(&usual_url, title);
    buffer_append_string(&usual_url, ".html");
    if (text_equal(url, buffer_text(&usual_url)) && !strchr(title, '/')) {
        value_put_string(out, NULL, title);
        return;
    }
    value_begin_list(out, NULL);
    value_put_string(out, NULL, title);
    value_put_string(out, NULL, url);
    value_end(out);
}

static void put_listing(struct query *query, const char *folder, struct value_writer *out) {
    const struct value *listing = catalog_folder(query, folder);
    const struct value *folders = value_get(listing, "folders");
    const struct value *pages = value_get(listing, "pages");
    const char *address = address_of_folder(query, folder);
    /* The folder's own row leads to its note. The root has no row. */
    const char *folder_note = *folder ? catalog_folder_note(query, folder) : NULL;
    value_begin_list(out, "folders");
    for (size_t i = 0; i < value_count(folders); i++) {
        value_begin_map(out, NULL);
        value_put_string(out, "name", catalog_title(query, value_text_at(folders, i)));
        put_folder_fields(query, value_text_at(folders, i), out);
        value_end(out);
    }
    value_end(out);
    value_put_string(out, "base", address_url(query, "", address));
    value_begin_list(out, "pages");
    for (size_t i = 0; i < value_count(pages); i++) {
        if (!folder_note || !text_equal(value_text_at(pages, i), folder_note)) {
            put_page(query, address, value_text_at(pages, i), out);
        }
    }
    value_end(out);
}

static void put_toc(struct query *query, const char *key, const struct value *entries,
                    struct value_writer *out) {
    value_begin_list(out, key);
    for (size_t i = 0; i < value_count(entries); i++) {
        const struct value *entry = value_at(entries, i);
        const char *name = value_string(value_get(entry, "name"));
        const char *page = value_string(value_get(entry, "page"));
        const char *folder = value_string(value_get(entry, "folder"));
        const char *outside = value_string(value_get(entry, "url"));
        value_begin_map(out, NULL);
        if (!name) {
            name = outside ? outside : catalog_title(query, page ? page : folder);
        }
        value_put_string(out, "name", name);
        if (folder) {
            put_folder_fields(query, folder, out);
        } else if (page) {
            value_put_string(out, "url", address_url(query, "", address_of(query, page)));
        } else if (outside) {
            value_put_string(out, "outside", outside);
        }
        put_toc(query, "items", value_get(entry, "items"), out);
        value_end(out);
    }
    value_end(out);
}

static void write_file(struct query *query, const char *address, struct buffer *out) {
    const char *folder = text_equal(address, root_address)
                             ? ""
                             : value_text(query_get(query, &folder_kind, address));
    struct string_list emptied = {.arena = query_arena(query)};
    toc_file_add_emptied(query, folder, &emptied);
    struct value_writer data = VALUE_WRITER_IN(query_arena(query));
    value_begin_map(&data, NULL);
    put_toc(query, "toc", toc_file_entries(query, folder), &data);
    value_put_strings(&data, "emptied", &emptied);
    put_listing(query, folder, &data);
    value_end(&data);
    data_script_write(out, value_finish(&data));
}

const struct generator explorer_generator = {
    .folder = EXPLORER_FOLDER, .list = list_files, .write = write_file, .data = {EXPLORER_FOLDER}};
