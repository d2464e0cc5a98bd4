/* Finds, compiles and fills templates. */
#include "site/template/theme.h"

#include "mustache/mustache.h"
#include "site/settings/settings.h"
#include "site/source/ranks.h"
#include "site/template/theme_source.h"
#include "util/map.h"
#include "util/path.h"
#include "util/text.h"

enum {
    MOST_BUNDLED = 32,
};

static const char *describe(struct arena *arena, const struct mustache_problem *problem) {
    return arena_format(arena, "%s:%zu: %s", problem->file, problem->line, problem->message);
}

static const struct value *compile(struct arena *arena, struct theme_file file,
                                   struct mustache_problem *problem) {
    return file.bytes ? mustache_compile(arena, file.name, file.bytes, file.length, problem) : NULL;
}

static const struct value *compile_builtin(struct arena *arena, const char *file) {
    struct mustache_problem problem;
    return compile(arena, theme_source_builtin(file), &problem);
}

/* Writes [compiled, problem] and returns the first. With a problem, that is the built-in template,
 * if there is one. */
static const struct value *put_template(struct query *query, const char *key, const char *file,
                                        struct value_writer *out) {
    struct arena *arena = query_arena(query);
    struct mustache_problem problem = {0};
    const struct value *compiled = compile(arena, theme_source_read(query, file), &problem);
    compiled = compiled ? compiled : compile_builtin(arena, file);
    value_begin_list(out, key);
    value_put(out, NULL, compiled);
    value_put_string(out, NULL, problem.message ? describe(arena, &problem) : NULL);
    value_end(out);
    return compiled;
}

static void add_sure_partials(const struct value *template, struct string_list *names) {
    const struct value *partials = mustache_partials(template);
    for (size_t i = 0; i < value_count(partials) && names->count < MOST_BUNDLED; i++) {
        const char *name = value_text(value_get(value_at(partials, i), "name"));
        if (!value_is_true(value_get(value_at(partials, i), "in_section")) &&
            !string_list_contains(names, name)) {
            string_list_add(names, name);
        }
    }
}

/* A map with the template under "", and under their names the partials that it includes whatever
 * its variables are. That saves each page ten reads, and none depends on what it does not use. */
static void compute_template(struct query *query, const char *file, struct value_writer *out) {
    struct string_list names = {.arena = query_arena(query)};
    value_begin_map(out, NULL);
    add_sure_partials(put_template(query, "", file, out), &names);
    for (size_t i = 0; i < names.count; i++) {
        const char *partial = theme_source_partial(names.arena, names.items[i]);
        add_sure_partials(put_template(query, names.items[i], partial, out), &names);
    }
    value_end(out);
}

QUERY_KIND(template_query, .name = "template", .rank = RANK_BODY, .flags = QUERY_STORED,
           .compute = compute_template);

static void compute_mentions(struct query *query, const char *text, struct value_writer *out) {
    struct string_list files = theme_source_list(query, "");
    bool is_found = false;
    for (size_t i = 0; i < files.count && !is_found; i++) {
        if (text_ends_with(files.items[i], ".html")) {
            struct theme_file file = theme_source_read(query, files.items[i]);
            is_found = path_inside(THEME_FOLDER, file.name) && strstr(file.bytes, text);
        }
    }
    value_put_boolean(out, NULL, is_found);
}

QUERY_KIND(mentions_query, .name = "theme_mentions", .rank = RANK_BODY, .flags = QUERY_STORED,
           .compute = compute_mentions);

bool theme_mentions(struct query *query, const char *text) {
    return value_is_true(query_get(query, &mentions_query, text));
}

struct rendering {
    struct query *query;
    struct theme_variables variables;
    bool builtin_only;
    const char *problem; /* the first */
    struct map partials; /* by name, as put_template() writes them */
    const struct value *words;
    const struct value *features;
};

/* Gives what put_template() wrote, and takes in the partials that come with it. */
static const struct value *load(struct rendering *rendering, const char *file) {
    const struct value *bundle = query_get(rendering->query, &template_query, file);
    for (size_t i = 1; i < value_count(bundle); i++) {
        map_put(&rendering->partials, value_key_at(bundle, i))->value = (void *)value_at(bundle, i);
    }
    return value_at(bundle, 0);
}

static const struct value *use(struct rendering *rendering, const struct value *loaded) {
    if (!rendering->problem) {
        rendering->problem = value_string(value_at(loaded, 1));
    }
    return value_at(loaded, 0);
}

static const struct value *find_partial(void *context, const char *name) {
    struct rendering *rendering = context;
    struct map_entry *entry = map_put(&rendering->partials, name);
    if (!entry->value) {
        const char *file = theme_source_partial(query_arena(rendering->query), name);
        entry->value = (void *)load(rendering, file);
    }
    return use(rendering, entry->value);
}

static const struct value *find_builtin_partial(void *context, const char *name) {
    struct rendering *rendering = context;
    struct arena *arena = query_arena(rendering->query);
    struct map_entry *entry = map_put(&rendering->partials, name);
    if (!entry->value) {
        entry->value = (void *)compile_builtin(arena, theme_source_partial(arena, name));
    }
    return entry->value;
}

static const struct value *find_variable(void *context, const char *first,
                                         struct mustache_name *rest) {
    struct rendering *rendering = context;
    if (text_equal(first, "words")) {
        if (!rendering->words) {
            rendering->words = theme_words(rendering->query);
        }
        const char *word = mustache_take_part(rest);
        return word ? value_search(rendering->words, word) : rendering->words;
    }
    if (text_equal(first, "features")) {
        if (!rendering->features) {
            rendering->features = settings_get(rendering->query, "features");
        }
        return rendering->features;
    }
    if (text_equal(first, "data")) {
        return theme_data(rendering->query, rest);
    }
    struct theme_variables variables = rendering->variables;
    return variables.find ? variables.find(variables.context, first, rest) : NULL;
}

static bool fill(struct rendering *rendering, const char *file, const struct value *variables,
                 struct buffer *out) {
    struct arena *arena = query_arena(rendering->query);
    bool is_builtin = rendering->builtin_only;
    struct mustache_source source = {variables, is_builtin ? find_builtin_partial : find_partial,
                                     find_variable, rendering};
    struct mustache_problem problem;
    rendering->partials = MAP_IN(arena);
    const struct value *template =
        is_builtin ? compile_builtin(arena, file) : use(rendering, load(rendering, file));
    if (mustache_render(template, &source, out, &problem)) {
        return true;
    }
    if (!rendering->problem) {
        rendering->problem = describe(arena, &problem);
    }
    return false;
}

static void write_notice(struct query *query, const char *problem, struct buffer *out) {
    struct value_writer message = VALUE_WRITER_IN(query_arena(query));
    value_put_string(&message, NULL, problem);
    struct rendering rendering = {.query = query, .builtin_only = true};
    fill(&rendering, "partials/theme-error.html", value_finish(&message), out);
}

static void render(struct rendering *rendering, const char *file, const struct value *variables,
                   struct buffer *out) {
    if (!fill(rendering, file, variables, out)) {
        rendering->builtin_only = true;
        fill(rendering, path_inside("layouts", file) ? "note.html" : file, variables, out);
    }
    if (rendering->problem && text_ends_with(file, ".html")) {
        write_notice(rendering->query, rendering->problem, out);
    }
}

void theme_render(struct query *query, const char *name, const struct value *variables,
                  struct buffer *out) {
    const char *file =
        *path_extension(name) ? name : arena_concat(query_arena(query), name, ".html");
    render(&(struct rendering){.query = query}, file, variables, out);
}

void theme_render_page(struct query *query, const char *file, struct theme_variables variables,
                       struct buffer *out) {
    struct rendering rendering = {query, variables, .partials = MAP_IN(query_arena(query))};
    if (path_inside("layouts", file) &&
        value_type(use(&rendering, load(&rendering, file))) == VALUE_NULL) {
        file = "note.html";
    }
    render(&rendering, file, NULL, out);
}
