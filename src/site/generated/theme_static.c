/* static/: the theme's style sheets, scripts and pictures, the two files that carry settings to
 * them, and the two bundles that spare a page a request for each. */
#include "site/generated/generator.h"
#include "site/generated/math_macros.h"
#include "site/settings/settings.h"
#include "site/source/source.h"
#include "site/template/theme.h"
#include "site/template/theme_source.h"
#include "util/escape.h"
#include "util/hash.h"
#include "util/memory.h"
#include "util/path.h"
#include "util/text.h"

#include <inttypes.h>

enum {
    LARGEST_FONT_SHEET = 1024 * 1024,
};

static void write_file(struct query *query, const char *address, struct buffer *out);

/* A built-in file whose name starts with that of a feature belongs to it. */
static bool is_switched_off(struct query *query, const char *address) {
    const struct value *features = settings_get(query, "features");
    for (size_t i = 0; theme_source_builtin(address).bytes && i < value_count(features); i++) {
        if (text_starts_with(path_name(address), value_key_at(features, i))) {
            return !value_is_true(value_at(features, i));
        }
    }
    return false;
}

static void put_json(struct value_writer *out, const char *key, const struct value *value) {
    struct buffer json = {.arena = out->bytes.arena};
    escape_json(&json, value);
    value_put_string(out, key, buffer_text(&json));
}

static void write_settings_sheet(struct query *query, struct buffer *out) {
    struct value_writer variables = VALUE_WRITER_IN(query_arena(query));
    value_begin_map(&variables, NULL);
    value_put(&variables, "palette", theme_palette(query, settings_text(query, "palette")));
    value_put(&variables, "colors", settings_get(query, "colors"));
    value_put(&variables, "fonts", settings_get(query, "fonts"));
    value_end(&variables);
    theme_render(query, "settings.css.mustache", value_finish(&variables), out);
}

static void write_settings_script(struct query *query, struct buffer *out) {
    struct value_writer variables = VALUE_WRITER_IN(query_arena(query));
    value_begin_map(&variables, NULL);
    put_json(&variables, "words_json", theme_words(query));
    put_json(&variables, "features_json", settings_get(query, "features"));
    put_json(&variables, "math_macros_json", math_macros_list(query));
    value_end(&variables);
    theme_render(query, "settings.js.mustache", value_finish(&variables), out);
}

/* A map from each of the files in static/ that `names` lists, and that is in use, to its text. */
static const struct value *read_parts(struct query *query, const char *names) {
    struct arena *arena = query_arena(query);
    struct value_writer parts = VALUE_WRITER_IN(arena);
    value_begin_map(&parts, NULL);
    for (char *rest = arena_string(arena, names); rest;) {
        const char *address = path_join(arena, "static", strsep(&rest, " "));
        if (!is_switched_off(query, address)) {
            struct buffer text = {.arena = arena};
            write_file(query, address, &text);
            value_put_string(&parts, address, buffer_text(&text));
        }
    }
    value_end(&parts);
    return value_finish(&parts);
}

static void write_sheet_bundle(struct query *query, struct buffer *out) {
    const struct value *parts = read_parts(query, "theme.css note.css lists.css explorer.css "
                                                  "graph.css folding.css zoom.css settings.css");
    /* An @import counts only at the top of a sheet, so then each part stays a sheet of its own. */
    bool has_import = false;
    for (size_t i = 0; i < value_count(parts); i++) {
        has_import |= strstr(value_text_at(parts, i), "@import") != NULL;
    }
    for (size_t i = 0; i < value_count(parts); i++) {
        const char *text = value_text_at(parts, i);
        if (has_import) {
            buffer_format(out, "@import \"%s?%" PRIx64 "\";", path_name(value_key_at(parts, i)),
                          hash_string(text));
        } else {
            buffer_append_string(out, text);
        }
        buffer_append_char(out, '\n');
    }
    const char *faces =
        arena_format(query_arena(query), "fonts/%s/faces.css", settings_text(query, "typeface"));
    if (!*settings_text(query, "fonts.text") && source_has_vendor_file(query, faces)) {
        struct buffer text = {.arena = query_arena(query)};
        source_read_start(query, path_join(text.arena, "/vendor", faces), LARGEST_FONT_SHEET,
                          &text);
        buffer_append_string(out, buffer_text(&text));
    }
}

static void put_scripts(struct query *query, const char *key, const char *names,
                        struct value_writer *out) {
    const struct value *parts = read_parts(query, names);
    value_begin_list(out, key);
    for (size_t i = 0; i < value_count(parts); i++) {
        value_begin_map(out, NULL);
        value_put_string(out, "name", value_key_at(parts, i));
        value_put(out, "text", value_at(parts, i));
        value_end(out);
    }
    value_end(out);
}

static void write_script_bundle(struct query *query, struct buffer *out) {
    struct value_writer variables = VALUE_WRITER_IN(query_arena(query));
    value_begin_map(&variables, NULL);
    put_scripts(query, "at_once", "theme.js settings.js", &variables);
    put_scripts(query, "on_demand", "previews.js graph-view.js graph-layout.js graph-paint.js",
                &variables);
    put_scripts(query, "when_parsed", "page.js explorer.js search.js graph.js folding.js zoom.js",
                &variables);
    value_end(&variables);
    theme_render(query, "bundle.js.mustache", value_finish(&variables), out);
}

static const struct {
    const char *address;
    void (*write)(struct query *query, struct buffer *out);
} made_files[] = {
    {"static/settings.css", write_settings_sheet},
    {"static/settings.js", write_settings_script},
    {"static/vaultfs-bundle.css", write_sheet_bundle},
    {"static/vaultfs-bundle.js", write_script_bundle},
};

static void list_files(struct query *query, struct string_list *addresses) {
    struct string_list files = theme_source_list(query, "static");
    for (size_t i = 0; i < COUNT_OF(made_files); i++) {
        string_list_add(&files, made_files[i].address);
    }
    string_list_sort_unique(&files);
    for (size_t i = 0; i < files.count; i++) {
        if (!is_switched_off(query, files.items[i])) {
            string_list_add(addresses, files.items[i]);
        }
    }
}

static void write_file(struct query *query, const char *address, struct buffer *out) {
    struct theme_file file = theme_source_read(query, address);
    if (file.bytes) {
        buffer_append(out, file.bytes, file.length);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(made_files); i++) {
        if (text_equal(address, made_files[i].address)) {
            made_files[i].write(query, out);
        }
    }
}

const struct generator theme_static_files_generator = {
    .folder = "static", .list = list_files, .write = write_file};
