#include "site/catalog/privacy.h"

#include "site/catalog/copies.h"
#include "site/catalog/links.h"
#include "site/settings/settings.h"
#include "site/source/keys.h"
#include "site/source/ranks.h"
#include "site/source/record.h"
#include "util/path.h"
#include "util/text.h"

#include <fnmatch.h>

/* Bits above the type in the answer to the query "allowed". */
enum {
    TYPE_BITS = 0xff,
    IS_UNLISTED = 0x100,
    IS_LOCKED = 0x200,
};

/* A part that is equal matches too, so that a folder called "[Private]" can be named as it is. */
static bool part_matches(struct arena *arena, const char *pattern, const char *path) {
    const char *glob = arena_copy(arena, pattern, strcspn(pattern, "/"));
    const char *name = arena_copy(arena, path, strcspn(path, "/"));
    return text_equal(glob, name) || fnmatch(glob, name, 0) == 0;
}

static const char *after_part(const char *path) {
    path += strcspn(path, "/");
    return path + (*path == '/');
}

/* Whether the pattern matches the start of the path, part by part. A part "**" matches any number
 * of parts; on a mismatch only the latest one need take another. */
static bool matches_start(struct arena *arena, const char *pattern, const char *path,
                          bool anywhere) {
    const char *retry_pattern = anywhere ? pattern : NULL;
    const char *retry_path = path;
    while (*pattern) {
        if (path_inside("**", pattern)) {
            retry_pattern = pattern = after_part(pattern);
            retry_path = path;
        } else if (*path && part_matches(arena, pattern, path)) {
            pattern = after_part(pattern);
            path = after_part(path);
        } else if (retry_pattern && *retry_path) {
            pattern = retry_pattern;
            path = retry_path = after_part(retry_path);
        } else {
            return false;
        }
    }
    return true;
}

/* Obsidian never shows a note's extension, so a pattern may leave it out. */
static bool pattern_matches(struct arena *arena, const char *written, const char *path) {
    /* As in .gitignore, a slash before the end ties a pattern to the vault's root. */
    const char *slash = strchr(written, '/');
    bool anywhere = !slash || !slash[1];
    const char *pattern = path_normalize(arena, text_fold(arena, written));
    const char *folded = text_fold(arena, path);
    return pattern && *pattern && *path &&
           (matches_start(arena, pattern, folded, anywhere) ||
            (source_type_by_name(path) == SOURCE_NOTE && !text_ends_with(written, "/") &&
             matches_start(arena, pattern, path_without_extension(arena, folded), anywhere)));
}

bool privacy_pattern_matches(const char *written, const char *path) {
    struct arena scratch = {0};
    bool matches = pattern_matches(&scratch, written, path);
    arena_free(&scratch);
    return matches;
}

static const char *matching_pattern(struct query *query, const char *setting, const char *path) {
    const struct value *patterns = settings_get(query, setting);
    for (size_t i = 0; i < value_count(patterns); i++) {
        if (privacy_pattern_matches(value_text_at(patterns, i), path)) {
            return value_text_at(patterns, i);
        }
    }
    return NULL;
}

bool privacy_excludes(struct query *query, const char *path) {
    return matching_pattern(query, "exclude", path);
}

bool privacy_allows_target(struct query *query, const char *source) {
    const char *target = value_string(query_record_part(query, source, RECORD_TARGET));
    if (!target || target[0] == '/') {
        return true;
    }
    enum source_type type = source_type(query, source);
    enum source_type target_type = source_type_by_name(target);
    return !privacy_excludes(query, target) && !text_equal(target, SETTINGS_FILE) &&
           (type == SOURCE_FOLDER || target_type == type || !source_is_page(target_type));
}

/* "Part 2.md" is no copy of a draft "Part.md" if there is a "Part 1.md" too. */
static bool is_in_series(struct query *query, const char *copy, const char *original) {
    struct arena *arena = query_arena(query);
    const char *stem = path_without_extension(arena, original);
    return text_is_ascii_digit(copy[strlen(stem) + 1]) &&
           source_type(query, arena_format(arena, "%s 1%s", stem, path_extension(original)));
}

static bool has_own_mark(struct query *query, const char *source) {
    const struct value *marks = source_fact(query, source, "marks");
    return settings_is(query, "publish", "garden")
               ? value_is_true(value_get(marks, "garden"))
               : value_is_true(source_fact(query, source, "publish")) || value_get(marks, "marked");
}

static bool is_private_original(struct query *query, const char *copy, const char *original) {
    if (source_type(query, original) == SOURCE_NONE) {
        return copies_is_conflict(path_name(copy)) && privacy_excludes(query, original);
    }
    const struct value *mark = source_fact(query, original, "publish");
    bool is_private = privacy_excludes(query, original) ||
                      (value_type(mark) == VALUE_BOOLEAN && !value_is_true(mark) &&
                       !is_in_series(query, copy, original));
    /* A `publish: true` that was not copied from the original is the author's word on the copy. */
    return is_private && (!has_own_mark(query, copy) || has_own_mark(query, original));
}

/* The private file or folder of which the source, or a folder above it, may be a copy. */
static const char *private_original(struct query *query, const char *source) {
    struct arena *arena = query_arena(query);
    bool has_excludes = value_count(settings_get(query, "exclude"));
    for (const char *copy = source; *copy; copy = has_excludes ? path_parent(arena, copy) : "") {
        struct string_list names = {.arena = arena};
        copies_add_originals(path_name(copy), &names);
        for (size_t i = 0; i < names.count; i++) {
            const char *original = path_join(arena, path_parent(arena, copy), names.items[i]);
            if (is_private_original(query, copy, original)) {
                return original;
            }
        }
    }
    return NULL;
}

static struct privacy_verdict judge_page(struct query *query, const char *source) {
    const struct value *marks = source_fact(query, source, "marks");
    if (value_get(marks, "withheld") &&
        !(value_get(marks, "dated") && settings_is(query, "publish", "garden"))) {
        return (struct privacy_verdict){PRIVACY_WITHHELD, value_text(value_get(marks, "withheld"))};
    }
    if (!settings_is(query, "publish", "all") && !has_own_mark(query, source) &&
        !matching_pattern(query, "include", source)) {
        bool is_garden = settings_is(query, "publish", "garden");
        return (struct privacy_verdict){PRIVACY_NOT_MARKED,
                                        is_garden ? "dg-publish: true" : "publish: true"};
    }
    /* A conflict copy is an older version, with what its author has since taken out or hidden. */
    bool is_conflict = copies_is_conflict(path_name(source));
    const char *original = private_original(query, source);
    if (original || is_conflict) {
        return (struct privacy_verdict){original ? PRIVACY_COPY_OF_PRIVATE : PRIVACY_CONFLICT_COPY,
                                        original};
    }
    if (value_get(marks, "password")) {
        return (struct privacy_verdict){
            .rule = settings_on(query, "encryption") ? PRIVACY_LOCKED : PRIVACY_PASSWORD};
    }
    return (struct privacy_verdict){.rule = PRIVACY_NO_RULE};
}

/* Excalidraw's own files can hold no mark. So, like attachments, they go out only while they are
 * used. */
static bool is_bare_drawing(const char *source) {
    return path_has_extension(source, ".excalidraw");
}

static bool links_to(struct query *query, const char *linker, const char *source) {
    const struct value *links = source_fact(query, linker, "links");
    const char *name = links_name(query_arena(query), source);
    for (size_t i = 0; i < value_count(links); i++) {
        struct string_list best = {.arena = query_arena(query)};
        if (text_equal(links_name(best.arena, value_key_at(links, i)), name)) {
            links_candidates(query, linker, value_key_at(links, i), &best);
        }
        if (best.count && text_equal(best.items[0], source)) {
            return true;
        }
    }
    return false;
}

static bool is_unlisted(struct query *query, const char *source) {
    return value_get(source_fact(query, source, "marks"), "unlisted");
}

/* links_linkers() rests on the answers of this file, so it cannot be asked. */
static bool has_user(struct query *query, const char *drawing, bool must_be_listed) {
    struct query_members linkers =
        keys_find(query, KEY_LINK, links_name(query_arena(query), drawing));
    bool is_under_password = false;
    for (size_t i = 0; i < linkers.count; i++) {
        const char *linker = linkers.names[i];
        is_under_password |= value_get(source_fact(query, linker, "marks"), "password") &&
                             links_to(query, linker, drawing);
        if (!is_bare_drawing(linker) && privacy_judge(query, linker).rule == PRIVACY_NO_RULE &&
            !(must_be_listed && is_unlisted(query, linker)) && links_to(query, linker, drawing)) {
            return true;
        }
    }
    return settings_is(query, "attachments", "all") && !is_under_password;
}

static struct privacy_verdict judge(struct query *query, const char *source,
                                    enum source_type type) {
    const char *error = value_string(source_fact(query, source, "error"));
    if (source[0] == '/') {
        return (struct privacy_verdict){
            type == SOURCE_ATTACHMENT && !error ? PRIVACY_NO_RULE : PRIVACY_UNREADABLE, error};
    }
    if (path_inside(THEME_FOLDER, source) || type == SOURCE_CONTROL) {
        bool is_theme_file = type == SOURCE_CONTROL && path_inside(THEME_FOLDER, source);
        return (struct privacy_verdict){.rule =
                                            is_theme_file ? PRIVACY_NO_RULE : PRIVACY_CONTROL_FILE};
    }
    const char *pattern = matching_pattern(query, "exclude", source);
    if (pattern || !privacy_allows_target(query, source)) {
        return (struct privacy_verdict){pattern ? PRIVACY_EXCLUDED : PRIVACY_SYMLINK, pattern};
    }
    if (source_is_page(type) && !is_bare_drawing(source)) {
        return judge_page(query, source);
    }
    if (source_is_page(type) && !has_user(query, source, false)) {
        return (struct privacy_verdict){.rule = PRIVACY_UNUSED};
    }
    if (error) {
        return (struct privacy_verdict){PRIVACY_UNREADABLE, error};
    }
    /* A folder shows only for what is published in it. */
    const char *original = type != SOURCE_FOLDER ? private_original(query, source) : NULL;
    return (struct privacy_verdict){original ? PRIVACY_COPY_OF_PRIVATE : PRIVACY_NO_RULE, original};
}

struct privacy_verdict privacy_judge(struct query *query, const char *source) {
    return judge(query, source, source_type(query, source));
}

static void compute_allowed(struct query *query, const char *source, struct value_writer *out) {
    enum source_type type = source_type(query, source);
    enum privacy_rule rule =
        type == SOURCE_NONE ? PRIVACY_UNREADABLE : judge(query, source, type).rule;
    unsigned answer = rule == PRIVACY_NO_RULE ? type : rule == PRIVACY_LOCKED ? IS_LOCKED : 0;
    if (answer == SOURCE_NOTE ? is_unlisted(query, source)
                              : answer == SOURCE_DOCUMENT && is_bare_drawing(source) &&
                                    !has_user(query, source, true)) {
        answer |= IS_UNLISTED;
    }
    value_put_number(out, NULL, answer);
}

QUERY_KIND(allowed_kind, "allowed", RANK_ALLOWED, 0, compute_allowed);

static unsigned allowed(struct query *query, const char *source) {
    return (unsigned)value_number(query_get(query, &allowed_kind, source));
}

enum source_type privacy_allowed_type(struct query *query, const char *source) {
    return (enum source_type)(allowed(query, source) & TYPE_BITS);
}

bool privacy_allows_page(struct query *query, const char *source) {
    return source_is_page(privacy_allowed_type(query, source));
}

bool privacy_lists_page(struct query *query, const char *source) {
    unsigned answer = allowed(query, source);
    return answer <= TYPE_BITS && source_is_page((enum source_type)answer);
}

bool privacy_locks_page(struct query *query, const char *source) {
    return allowed(query, source) & IS_LOCKED;
}
