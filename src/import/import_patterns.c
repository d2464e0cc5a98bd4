#include "import/import_patterns.h"

#include "site/catalog/privacy.h"
#include "util/path.h"
#include "util/text.h"
#include "vault/places.h"

#include <fnmatch.h>
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum {
    MOST_ALTERNATIVES = 1000,
    LONGEST_GLOB = 1000,
};

const char *import_patterns_literal(struct arena *arena, const char *path) {
    struct buffer pattern = {.arena = arena};
    buffer_append_char(&pattern, '/');
    for (path += strspn(path, "/"); *path; path++) {
        buffer_append_string(&pattern, strchr("*?[\\", *path) ? "\\" : "");
        buffer_append_char(&pattern, *path);
    }
    return pattern.data;
}

bool import_patterns_match(struct import *import, const char *pattern) {
    const struct string_list *sources = import_sources(import);
    bool matches = false;
    for (size_t i = 0; !matches && i < sources->count; i++) {
        matches = privacy_pattern_matches(pattern, sources->items[i]);
    }
    return matches;
}

/* The first of `stops` from `text` on that no bracket encloses and no backslash escapes, or the
 * text's end. */
static const char *find_outside(const char *text, const char *stops) {
    for (int depth = 0; *text && (depth || !strchr(stops, *text)); text++) {
        if (*text == '\\' && text[1]) {
            text++;
        } else if (*text == '{' || *text == '(') {
            depth++;
        } else if (depth && (*text == '}' || *text == ')')) {
            depth--;
        }
    }
    return text;
}

/* Puts '*' in the place of each group such as "!(a|b)" or "{1..9}". */
static const char *widen(struct arena *arena, const char *glob) {
    const char *open = find_outside(glob, "({");
    const char *close = *open ? find_outside(open + 1, ")}") : open;
    if (!*close) {
        return glob;
    }
    const char *inside = arena_copy(arena, open, (size_t)(close - open));
    bool has_sign = open > glob && *open == '(' && strchr("?*+@!", open[-1]);
    bool is_group = has_sign || strchr(inside, '|') || strstr(inside, "..");
    const char *start =
        arena_copy(arena, glob, (size_t)((is_group ? open : close + 1) - glob - has_sign));
    /* A group that spans folders leaves only what stands before it certain. */
    const char *rest = is_group && strchr(inside, '/') ? "" : widen(arena, close + 1);
    return arena_format(arena, "%s%s%s", start, is_group ? "*" : "", rest);
}

static void add_plain_glob(struct import *import, const char *glob) {
    const char *wide = widen(import->arena, glob);
    const char *path = path_normalize(import->arena, wide);
    if (!path || !*path || *path == '.' || strstr(path, "/.")) {
        return; /* Nothing outside the vault, and no dotfile, is ever published. */
    }
    if (!text_equal(wide, glob)) {
        import_remark(import, "the pattern \"%s\" has no equal, so \"/%s\" excludes more", glob,
                      path);
    }
    /* Without the last slash, "private" would take in the note "private.md". */
    bool is_folder = !strpbrk(path_name(path), ".*?[");
    import_exclude(import, arena_format(import->arena, "/%s%s", path, is_folder ? "/" : ""));
}

/* Expands "a{b,c}", looking from the offset `from` on. */
static void add_alternatives(struct import *import, const char *glob, size_t from, size_t *count) {
    const char *open = find_outside(glob + from, "{");
    const char *close = *open ? find_outside(open + 1, "}") : open;
    if (!*close) {
        add_plain_glob(import, glob);
        ++*count;
    } else if (find_outside(open + 1, ",}") == close) {
        add_alternatives(import, glob, (size_t)(close - glob) + 1, count);
    } else {
        for (const char *at = open; at < close && *count <= MOST_ALTERNATIVES;) {
            const char *end = find_outside(at + 1, ",}");
            add_alternatives(import,
                             arena_format(import->arena, "%.*s%.*s%s", (int)(open - glob), glob,
                                          (int)(end - at - 1), at + 1, close + 1),
                             (size_t)(open - glob), count);
            at = end;
        }
    }
}

void import_patterns_add_glob(struct import *import, const char *glob) {
    size_t count = 0;
    if (strlen(glob) <= LONGEST_GLOB) {
        /* In a list of what to ignore, Quartz's glob library passes over a leading '!'. */
        add_alternatives(import, glob + (glob[0] == '!' && glob[1] != '('), 0, &count);
    }
    if (!count || count > MOST_ALTERNATIVES) {
        import_give_up(import, "the pattern \"%.40s\" is too large", glob);
    }
}

static bool is_anchored(const char *line) {
    const char *slash = strchr(line, '/');
    return slash && slash[1];
}

/* The pattern for a line of the .gitignore above the vault, which is called `name` there. NULL if
 * it is about something else, and "" if it is about the whole vault. */
static const char *pattern_from_above(struct arena *arena, const char *line, const char *name) {
    const char *path = line + (*line == '/');
    size_t length = strcspn(path, "/");
    const char *rest = path + length;
    bool names_vault = fnmatch(arena_copy(arena, path, length), name, 0) == 0;
    if (names_vault && !rest[strspn(rest, "/*")]) {
        return "";
    }
    if (!is_anchored(line)) {
        return line;
    }
    if (text_starts_with(path, "**/")) {
        const char *deeper = pattern_from_above(arena, arena_concat(arena, "/", rest + 1), name);
        return deeper ? deeper : path;
    }
    return names_vault ? rest : NULL;
}

/* `folder` is the file's place in the vault, or NULL for the one above it. */
static void add_gitignore(struct import *import, const char *text, const char *folder) {
    struct arena *arena = import->arena;
    const char *resolved = places_resolve(arena, import->vault);
    const char *name = path_name(import->vault);
    name = *name == '.' && resolved ? path_name(resolved) : name;
    bool ignores_vault = false;
    const char *exception = NULL;
    for (size_t length; *text; text += length + (text[length] != '\0')) {
        length = strcspn(text, "\n");
        const char *line = text_trim(arena, arena_copy(arena, text, length));
        const char *rule = line + (*line == '!');
        if (!*rule || *line == '#' || *path_name(rule) == '.') {
            continue;
        }
        const char *pattern =
            folder ? arena_format(arena, "%s/%s%s", import_patterns_literal(arena, folder),
                                  is_anchored(rule) ? "" : "**/", rule)
                   : pattern_from_above(arena, rule, name);
        if (!pattern || (*pattern && !import_patterns_match(import, pattern))) {
            continue;
        }
        if (*line == '!') {
            exception = line;
        } else if (*pattern) {
            import_exclude(import, pattern);
        } else {
            ignores_vault = true;
        }
    }
    /* A site whose notes are not in git at all is built from the files on disk. */
    if (exception) {
        (ignores_vault ? import_give_up : import_remark)(
            import, "`exclude` has no exceptions such as \"%s\"", exception);
    }
}

void import_patterns_add_gitignores(struct import *import, const char *above) {
    const char *text = above ? import_read(import, above, ".gitignore", true) : NULL;
    if (text) {
        add_gitignore(import, text, NULL);
    }
    const struct string_list *sources = import_sources(import);
    for (size_t i = 0; i <= sources->count; i++) {
        const char *folder = i ? sources->items[i - 1] : "";
        text = import_read(import, import->vault, path_join(import->arena, folder, ".gitignore"),
                           true);
        if (text) {
            add_gitignore(import, text, folder);
        }
    }
}

void import_patterns_add_regex(struct import *import, const char *expression) {
    int error;
    PCRE2_SIZE offset;
    pcre2_code *code =
        pcre2_compile((PCRE2_SPTR)expression, PCRE2_ZERO_TERMINATED,
                      PCRE2_UTF | PCRE2_MATCH_INVALID_UTF | PCRE2_CASELESS | PCRE2_ALT_BSUX, &error,
                      &offset, NULL);
    pcre2_match_data *match = code ? pcre2_match_data_create(1, NULL) : NULL;
    if (!match) {
        import_give_up(import, "the regular expression /%s/ cannot be read", expression);
    } else {
        import_remark(import, "/%s/ is carried over as the files that it matches today",
                      expression);
    }
    const struct string_list *sources = import_sources(import);
    for (size_t i = 0; match && i < sources->count; i++) {
        const char *source = sources->items[i];
        /* A search that gives up counts as a match. */
        if (*path_extension(source) && pcre2_match(code, (PCRE2_SPTR)source, PCRE2_ZERO_TERMINATED,
                                                   0, 0, match, NULL) != PCRE2_ERROR_NOMATCH) {
            import_exclude(import, import_patterns_literal(import->arena, source));
        }
    }
    pcre2_match_data_free(match);
    pcre2_code_free(code);
}
