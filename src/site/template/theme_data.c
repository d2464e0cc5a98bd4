/* The theme's YAML and JSON files: interface words and template data. */
#include "site/settings/settings.h"
#include "site/source/ranks.h"
#include "site/template/theme.h"
#include "site/template/theme_source.h"
#include "util/map.h"
#include "util/memory.h"
#include "util/path.h"
#include "util/text.h"
#include "yaml/yaml.h"

static const struct value *parse(struct arena *arena, struct theme_file file) {
    struct yaml_problem problem;
    return file.bytes ? yaml_read(arena, file.bytes, file.length, &problem) : NULL;
}

/* The file `stem` with any of the extensions of YAML and JSON. */
static const struct value *read_stem(struct query *query, const char *stem) {
    static const char *const extensions[] = {".yaml", ".yml", ".json"};
    struct arena *arena = query_arena(query);
    const struct value *value = NULL;
    for (size_t i = 0; i < COUNT_OF(extensions) && !value; i++) {
        value = parse(arena, theme_source_read(query, arena_concat(arena, stem, extensions[i])));
    }
    return value;
}

struct word_table {
    struct map texts;
    struct string_list names;
};

static void add_words(struct word_table *table, const struct value *words) {
    for (size_t i = 0; value_type(words) == VALUE_MAP && i < value_count(words); i++) {
        if (value_string(value_at(words, i))) {
            map_put(&table->texts, value_key_at(words, i))->value = (void *)value_at(words, i);
            string_list_add(&table->names, value_key_at(words, i));
        }
    }
}

static void add_language(struct query *query, struct word_table *table, const char *language) {
    struct arena *arena = query_arena(query);
    const char *stem = arena_concat(arena, "languages/", language);
    add_words(table, parse(arena, theme_source_builtin(arena_concat(arena, stem, ".yaml"))));
    add_words(table, read_stem(query, stem));
}

static void compute_words(struct query *query, const char *key, struct value_writer *out) {
    (void)key;
    struct arena *arena = query_arena(query);
    struct word_table table = {MAP_IN(arena), {.arena = arena}};
    /* The built-in words go first, so that a vault's table may leave some out. */
    struct string_list files = theme_source_list(query, "words");
    for (size_t i = 0; i < files.count; i++) {
        add_words(&table, parse(arena, theme_source_builtin(files.items[i])));
    }
    for (size_t i = 0; i < files.count; i++) {
        struct theme_file file = theme_source_read(query, files.items[i]);
        if (path_inside(THEME_FOLDER, file.name) &&
            theme_source_role(files.items[i]) == THEME_WORDS) {
            add_words(&table, parse(arena, file));
        }
    }
    const char *language = settings_text(query, "language");
    add_language(query, &table, arena_copy(arena, language, strcspn(language, "-_")));
    add_language(query, &table, language);
    add_words(&table, settings_get(query, "words"));

    string_list_sort_unique(&table.names);
    value_begin_map(out, NULL);
    for (size_t i = 0; i < table.names.count; i++) {
        value_put(out, table.names.items[i], map_get(&table.texts, table.names.items[i]));
    }
    value_end(out);
}

QUERY_KIND(words_query, .name = "words", .rank = RANK_BODY, .flags = QUERY_STORED,
           .compute = compute_words);

const struct value *theme_words(struct query *query) {
    return query_get(query, &words_query, "");
}

const char *theme_word(struct query *query, const char *name) {
    return value_text(value_search(theme_words(query), name));
}

const char *theme_word_counted(struct query *query, const char *name, size_t count) {
    static const char placeholder[] = "{count}";
    const char *word = theme_word(query, name);
    const char *place = strstr(word, placeholder);
    return place ? arena_format(query_arena(query), "%.*s%zu%s", (int)(place - word), word, count,
                                place + strlen(placeholder))
                 : word;
}

const struct value *theme_palette(struct query *query, const char *name) {
    return value_get(parse(query_arena(query), theme_source_read(query, "palettes.yaml")), name);
}

static void compute_data_file(struct query *query, const char *name, struct value_writer *out) {
    value_put(out, NULL, read_stem(query, arena_concat(query_arena(query), "data/", name)));
}

QUERY_KIND(data_file_query, .name = "data_file", .rank = RANK_BODY, .flags = QUERY_STORED,
           .compute = compute_data_file);

static void write_all_data(struct query *query, struct value_writer *out) {
    struct string_list files = theme_source_list(query, "data");
    value_begin_map(out, NULL);
    for (size_t i = 0; i < files.count; i++) {
        if (theme_source_role(files.items[i]) == THEME_DATA) {
            const char *name = path_without_extension(files.arena, path_name(files.items[i]));
            value_put(out, name, query_get(query, &data_file_query, name));
        }
    }
    value_end(out);
}

/* The key is what follows "data" in a dotted name. A query for each, so that a page does not
 * depend on the rest of the file. */
static void compute_datum(struct query *query, const char *key, struct value_writer *out) {
    if (!*key) {
        write_all_data(query, out);
        return;
    }
    char *rest = arena_string(query_arena(query), key + 1);
    const struct value *value = query_get(query, &data_file_query, strsep(&rest, "."));
    while (rest) {
        value = value_get(value, strsep(&rest, "."));
    }
    value_put(out, NULL, value);
}

QUERY_KIND(datum_query, .name = "data", .rank = RANK_BODY + 1, .compute = compute_datum);

const struct value *theme_data(struct query *query, struct mustache_name *rest) {
    struct buffer key = {.arena = query_arena(query)};
    for (const char *part; (part = mustache_take_part(rest));) {
        buffer_append_char(&key, '.');
        buffer_append_string(&key, part);
    }
    return query_get(query, &datum_query, buffer_text(&key));
}
