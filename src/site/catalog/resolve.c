/* From a link's target to a file, as Obsidian does it; failing that, as the tool did that made
 * the vault's last site. */
#include "site/catalog/resolve.h"

#include "site/catalog/links.h"
#include "site/catalog/namesakes.h"
#include "site/catalog/old_links.h"
#include "site/catalog/privacy.h"
#include "site/settings/settings.h"
#include "site/source/keys.h"
#include "site/source/ranks.h"
#include "util/memory.h"
#include "util/path.h"
#include "util/text.h"

#include <stdlib.h>

enum {
    /* Up to this many files of one name are simply all compared with a target. */
    FEW_NAMESAKES = 8,
    FEW_ALIASES = 32, /* the same for the aliases of one note */
};

/* How a file fits a target, best first. */
enum fit {
    FIT_WHOLE_PATH,   /* from the vault's root, or from the origin after "./" or "../" */
    FIT_RELATIVE,     /* from the origin's folder */
    FIT_BELOW_ORIGIN, /* the end of a path below the origin's folder */
    FIT_PATH_END,
    FIT_ALIAS,
    FIT_OLD_ADDRESS,
    FIT_OLD_REDIRECT,
    FIT_FROM_ABOVE, /* from the folder above the vault */
    FIT_OLD_ADDRESS_END,
    FIT_NONE,
};

struct target {
    struct query *query;
    const char *written; /* composed */
    const char *name;    /* its links_name() */
    const char *folder;  /* the origin's; this and the rest are folded */
    const char *path;    /* NULL if it leads nowhere, as may the next */
    const char *relative_path;
    bool from_root;
};

struct candidate {
    const char *source;
    enum fit fit;
    bool other_extension; /* "a.png" means the image before the note "a.png.md" */
    bool other_case;
    size_t depth;
};

static const char *without_note_extension(struct arena *arena, const char *path) {
    const char *dot = path_extension(path);
    bool is_note = *dot && (strcasecmp(dot, ".md") == 0 || strcasecmp(dot, ".markdown") == 0);
    return is_note ? arena_copy(arena, path, (size_t)(dot - path)) : path;
}

const char *resolve_fold(struct arena *arena, const char *text) {
    const char *folded = text_fold(arena, text);
    if (!strpbrk(folded, "\xc2\xe2")) {
        return folded;
    }
    struct buffer out = {.arena = arena};
    for (const char *at = folded; *at;) {
        size_t space = text_starts_with(at, "\u00A0") ? 2 : text_starts_with(at, "\u202F") ? 3 : 0;
        buffer_append(&out, space ? " " : at, 1);
        at += space ? space : 1;
    }
    return buffer_text(&out);
}

const char *links_name(struct arena *arena, const char *target_or_source) {
    size_t length = strlen(target_or_source);
    const char *path = length && target_or_source[length - 1] == '/'
                           ? arena_copy(arena, target_or_source, length - 1)
                           : target_or_source;
    return old_links_spelling(arena,
                              resolve_fold(arena, without_note_extension(arena, path_name(path))));
}

static bool is_index(const char *source) {
    const char *name = path_name(source);
    return strcasecmp(name, "index.md") == 0 || strcasecmp(name, "_index.md") == 0;
}

void resolve_add_other_paths(const char *source, const struct value *aliases,
                             const struct value *permalink, struct string_list *paths) {
    for (size_t i = 0; i < value_count(aliases); i++) {
        string_list_add(paths, value_text_at(aliases, i));
    }
    if (value_length(permalink)) {
        string_list_add(paths, value_text(permalink));
    }
    if (is_index(source)) {
        string_list_add(paths, path_parent(paths->arena, source));
    }
}

void resolve_add_other_names(const char *source, const struct value *aliases,
                             const struct value *permalink, struct string_list *names) {
    size_t first = names->count;
    resolve_add_other_paths(source, aliases, permalink, names);
    for (size_t i = first; i < names->count; i++) {
        names->items[i] = links_name(names->arena, names->items[i]);
    }
}

const char *resolve_join(struct arena *arena, const char *folder, const char *path) {
    for (; text_starts_with(path, "../") || text_starts_with(path, "./");
         path = strchr(path, '/') + 1) {
        folder = path[1] == '.' ? path_parent(arena, folder) : folder;
    }
    return path_normalize(arena, path_join(arena, folder, path));
}

static bool is_relative(const char *written) {
    return text_starts_with(written, "./") || text_starts_with(written, "../");
}

static struct target read_target(struct query *query, const char *folder, const char *written) {
    struct arena *arena = query_arena(query);
    const char *folded = resolve_fold(arena, written);
    struct target target = {
        .query = query,
        .written = text_normalize(arena, written),
        .name = links_name(arena, written),
        .folder = resolve_fold(arena, folder),
        .from_root = written[0] == '/',
    };
    target.relative_path = resolve_join(arena, target.folder, folded);
    target.path = is_relative(written) ? target.relative_path : path_normalize(arena, folded);
    return target;
}

static bool ends_with_path(const char *path, const char *end) {
    return strlen(path) > strlen(end) && text_ends_with(path, end) &&
           path[strlen(path) - strlen(end) - 1] == '/';
}

static enum fit fit_of_path(const struct target *target, const char *path) {
    if (!target->path || text_equal(path, target->path)) {
        return target->path ? FIT_WHOLE_PATH : FIT_NONE;
    }
    if (target->from_root) {
        return FIT_NONE;
    }
    if (target->relative_path && text_equal(path, target->relative_path)) {
        return FIT_RELATIVE;
    }
    if (!ends_with_path(path, target->path)) {
        return FIT_NONE;
    }
    return path_inside(target->folder, path) ? FIT_BELOW_ORIGIN : FIT_PATH_END;
}

const char *resolve_spell(struct arena *arena, const char *folded) {
    return old_links_spelling(arena, without_note_extension(arena, folded));
}

/* An alias in the form in which it is compared with a link's target, or with an old address. */
static const char *alias_form(struct arena *arena, const char *alias, bool as_address) {
    return as_address ? resolve_spell(arena, resolve_fold(arena, alias + (*alias == '/')))
                      : resolve_fold(arena, without_note_extension(arena, alias));
}

/* A sorted list for each of the two forms. */
static void compute_aliases(struct query *query, const char *source, struct value_writer *out) {
    const struct value *aliases = source_fact(query, source, "aliases");
    value_begin_list(out, NULL);
    for (int as_address = 0; as_address < 2; as_address++) {
        struct string_list forms = {.arena = query_arena(query)};
        for (size_t i = 0; i < value_count(aliases); i++) {
            string_list_add(&forms, alias_form(forms.arena, value_text_at(aliases, i), as_address));
        }
        string_list_sort_unique(&forms);
        value_put_strings(out, NULL, &forms);
    }
    value_end(out);
}

QUERY_KIND(aliases_kind, "alias_forms", RANK_BODY, QUERY_EVICTABLE, compute_aliases);

static bool has_alias_form(struct query *query, const char *source, const char *wanted,
                           bool as_address) {
    const struct value *aliases = source_fact(query, source, "aliases");
    if (value_count(aliases) > FEW_ALIASES) {
        const struct value *forms = value_at(query_get(query, &aliases_kind, source), as_address);
        return value_sorted_has(forms, wanted);
    }
    for (size_t i = 0; i < value_count(aliases); i++) {
        if (text_equal(alias_form(query_arena(query), value_text_at(aliases, i), as_address),
                       wanted)) {
            return true;
        }
    }
    return false;
}

static bool has_alias(const struct target *target, const char *source) {
    const char *wanted = alias_form(query_arena(target->query), target->written, false);
    return has_alias_form(target->query, source, wanted, false);
}

/* The target's path without its first folder, if that may be the vault's own: one that other tools
 * use, or one that the vault lacks before a path that says more than a name. Else NULL. */
static const char *path_from_above(const struct target *target) {
    const char *known = old_links_inside_project(target->path);
    const char *slash = strchr(target->path, '/');
    if (known || !slash || !strchr(slash + 1, '/')) {
        return known;
    }
    const char *first = target->written + target->from_root;
    first = arena_copy(query_arena(target->query), first, strcspn(first, "/"));
    return *first != '.' && source_type(target->query, first) == SOURCE_NONE ? slash + 1 : NULL;
}

/* Whether the source's permalink or one of its aliases is spelt as `wanted`. */
static bool has_redirect(const struct target *target, const char *source, const char *wanted) {
    const char *permalink = value_text(source_fact(target->query, source, "permalink"));
    return (*permalink &&
            text_equal(alias_form(query_arena(target->query), permalink, true), wanted)) ||
           has_alias_form(target->query, source, wanted, true);
}

/* A bare name is an address only in a vault that says that it has moved: elsewhere "[[a-b]]" must
 * not find "a b". */
static bool may_be_address(const struct target *target) {
    return strchr(target->written, '/') || text_ends_with(target->written, ".html") ||
           !settings_is(target->query, "urls", "mirror");
}

/* `path` is the source's, folded. */
static enum fit fit_of_old_link(const struct target *target, const char *source, const char *path) {
    struct arena *arena = query_arena(target->query);
    if (!target->path || path_inside(THEME_FOLDER, target->folder) || !may_be_address(target)) {
        return FIT_NONE;
    }
    const char *own = resolve_spell(arena, path);
    const char *folder = is_index(source) ? resolve_spell(arena, path_parent(arena, path)) : own;
    const char *wanted = resolve_spell(arena, target->path);
    const char *relative = target->relative_path && !target->from_root
                               ? resolve_spell(arena, target->relative_path)
                               : wanted;
    if (text_equal(own, wanted) || text_equal(folder, wanted) || text_equal(own, relative) ||
        text_equal(folder, relative)) {
        return FIT_OLD_ADDRESS;
    }
    if (has_redirect(target, source, wanted)) {
        return FIT_OLD_REDIRECT;
    }
    const char *inside = path_from_above(target);
    if (inside && text_equal(resolve_spell(arena, inside), own)) {
        return FIT_FROM_ABOVE;
    }
    return !target->from_root && (ends_with_path(own, wanted) || ends_with_path(folder, wanted))
               ? FIT_OLD_ADDRESS_END
               : FIT_NONE;
}

/* `path` is the source's, folded. Reads nothing if no fit worse than FIT_PATH_END counts. */
static struct candidate judge(const struct target *target, const char *source, const char *path,
                              enum fit worst) {
    struct arena *arena = query_arena(target->query);
    struct candidate candidate = {.source = source, .fit = fit_of_path(target, path)};
    if (candidate.fit == FIT_NONE && source_type_by_name(source) == SOURCE_NOTE) {
        candidate.other_extension = true;
        candidate.fit = fit_of_path(target, path_without_extension(arena, path));
        if (candidate.fit == FIT_NONE && worst >= FIT_ALIAS && has_alias(target, source)) {
            candidate.fit = FIT_ALIAS;
        }
    }
    if (candidate.fit == FIT_NONE && worst > FIT_ALIAS) {
        candidate.fit = fit_of_old_link(target, source, path);
        /* A note comes before the index of a folder of its name. */
        candidate.other_extension = is_index(source);
    }
    if (candidate.fit > worst || source_type_by_name(source) == SOURCE_CONTROL) {
        return (struct candidate){.fit = FIT_NONE};
    }
    const char *name =
        path_name(candidate.other_extension ? path_without_extension(arena, source) : source);
    candidate.other_case = !text_equal(text_normalize(arena, name), path_name(target->written));
    for (const char *at = source; *at; at++) {
        candidate.depth += *at == '/';
    }
    return candidate;
}

/* 0 for two files that the link's author could not have told apart. */
static int compare_fit(const struct candidate *left, const struct candidate *right) {
    if (left->fit != right->fit) {
        return left->fit < right->fit ? -1 : 1;
    }
    if (left->other_extension != right->other_extension) {
        return left->other_extension - right->other_extension;
    }
    return left->other_case - right->other_case;
}

static int compare_candidates(const void *first, const void *second) {
    const struct candidate *left = first;
    const struct candidate *right = second;
    int order = compare_fit(left, right);
    if (!order && left->depth != right->depth) {
        return left->depth < right->depth ? -1 : 1;
    }
    if (!order && strlen(left->source) != strlen(right->source)) {
        return strlen(left->source) < strlen(right->source) ? -1 : 1;
    }
    return order ? order : strcmp(left->source, right->source);
}

struct candidates {
    struct candidate *items; /* best first */
    size_t count;
    size_t capacity;
};

static void consider(struct candidates *found, const struct target *target, const char *source,
                     const char *path, enum fit worst) {
    struct candidate candidate = judge(target, source, path, worst);
    if (candidate.fit != FIT_NONE) {
        found->items = arena_grow(query_arena(target->query), found->items, &found->capacity,
                                  found->count + 1, sizeof candidate);
        found->items[found->count++] = candidate;
    }
}

static struct candidates sorted(struct candidates found) {
    if (found.count > 1) {
        qsort(found.items, found.count, sizeof *found.items, compare_candidates);
    }
    return found;
}

static struct query_members find_named(struct query *query, const char *written) {
    return keys_find(query, KEY_NAME, links_name(query_arena(query), written));
}

/* The files that may be at one of the target's paths; but only about `limit` if they are more. */
static struct query_members find_at_paths(const struct target *target, bool at_any_depth,
                                          size_t limit) {
    struct string_list sources = {.arena = query_arena(target->query)};
    const char *const paths[] = {target->path, target->relative_path, path_from_above(target),
                                 resolve_fold(sources.arena, target->written)};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        if (paths[i]) {
            namesakes_add_at(target->query, target->name, paths[i], !i && at_any_depth, limit,
                             &sources);
        }
    }
    if (sources.count < limit) {
        string_list_sort_unique(&sources);
    }
    return (struct query_members){sources.items, sources.count};
}

/* Of the `named` files, all that could fit, or about `limit` of them. */
static struct query_members narrow(const struct target *target, struct query_members named,
                                   size_t limit) {
    bool is_bare = !target->path || (!target->from_root && !strchr(target->path, '/'));
    return named.count <= FEW_NAMESAKES || is_bare
               ? named
               : find_at_paths(target, !target->from_root, limit);
}

static struct candidates find_among(const struct target *target, struct query_members sources,
                                    enum fit worst) {
    struct candidates found = {0};
    for (size_t i = 0; i < sources.count; i++) {
        consider(&found, target, sources.names[i],
                 resolve_fold(query_arena(target->query), sources.names[i]), worst);
    }
    return sorted(found);
}

/* Every file that fits no worse than `worst`, published or not. */
static struct candidates find_all(const struct target *target, struct query_members named,
                                  enum fit worst) {
    return find_among(target, narrow(target, named, SIZE_MAX), worst);
}

/* The files whose folded path starts so, and that fit no worse than `worst`. */
static struct candidates find_starting(const struct target *target, const char *start,
                                       enum fit worst) {
    struct candidates found = {0};
    const struct value *files = namesakes_by_path(target->query, target->name);
    for (size_t i = start ? value_bisect(files, start) : SIZE_MAX;
         i < value_count(files) && text_starts_with(value_key_at(files, i), start); i++) {
        consider(&found, target, value_text_at(files, i), value_key_at(files, i), worst);
    }
    return sorted(found);
}

static const char *first_allowed(struct query *query, struct candidates found) {
    for (size_t i = 0; i < found.count; i++) {
        if (privacy_allowed_type(query, found.items[i].source) != SOURCE_NONE) {
            return found.items[i].source;
        }
    }
    return NULL;
}

/* The second published file, if the first wins over it only by the rule between equal names. */
static const char *rival_among(struct query *query, struct candidates found) {
    const struct candidate *winner = NULL;
    for (size_t i = 0; i < found.count && (!winner || !compare_fit(winner, &found.items[i])); i++) {
        if (privacy_allowed_type(query, found.items[i].source) != SOURCE_NONE) {
            if (winner) {
                return found.items[i].source;
            }
            winner = &found.items[i];
        }
    }
    return NULL;
}

/* Among thousands of "cover.png", bisection finds those at the path or below the origin. Returns
 * the first such group that has a published file, or with `any_file` any; or none. */
static struct candidates find_near(const struct target *target, bool any_file) {
    const char *below = arena_concat(query_arena(target->query), target->folder, "/");
    const char *const starts[] = {
        [FIT_WHOLE_PATH] = target->path,
        [FIT_RELATIVE] = target->relative_path,
        [FIT_BELOW_ORIGIN] = *target->folder ? below : "",
    };
    for (enum fit fit = 0; fit <= FIT_BELOW_ORIGIN; fit++) {
        struct candidates found = find_starting(target, starts[fit], fit);
        if (any_file ? found.count > 0 : first_allowed(target->query, found) != NULL) {
            return found;
        }
    }
    return (struct candidates){0};
}

/* What a target means from all the folders that have no such file near: [source, rival,
 * links_best()]. */
static void compute_far(struct query *query, const char *written, struct value_writer *out) {
    struct target target = read_target(query, "", written);
    struct candidates found = find_all(&target, find_named(query, written), FIT_ALIAS);
    value_begin_list(out, NULL);
    value_put_string(out, NULL, first_allowed(query, found));
    value_put_string(out, NULL, rival_among(query, found));
    value_put_string(out, NULL, found.count ? found.items[0].source : NULL);
    value_end(out);
}

QUERY_KIND(far_kind, "resolve_far", RANK_NAMESAKES, 0, compute_far);

/* What spares a target with many namesakes from being compared with them all. It has one of the two
 * at most. */
struct shortcut {
    struct candidates near;  /* from find_near() */
    const struct value *far; /* from compute_far() */
};

static struct shortcut find_shortcut(const struct target *target, const char *written,
                                     struct query_members named, bool any_file) {
    struct shortcut shortcut = {0};
    if (narrow(target, named, FEW_NAMESAKES + 1).count > FEW_NAMESAKES) {
        shortcut.near = find_near(target, any_file);
        if (!shortcut.near.count && !is_relative(written)) {
            shortcut.far = query_get(target->query, &far_kind, written);
        }
    }
    return shortcut;
}

/* Whether the target is just the source's name, with or without a note's extension. */
static bool is_own_name(const char *source, const char *written) {
    const char *name = path_name(source);
    return text_starts_with(name, written) && source_type_by_name(source) != SOURCE_CONTROL &&
           (!name[strlen(written)] || text_equal(name + strlen(written), ".md"));
}

/* The source that a target means, or with `wants_rival` the one that it could mean as well. */
static const char *choose(struct query *query, const char *folder, const char *written,
                          bool wants_rival) {
    struct query_members named = find_named(query, written);
    if (!named.count) {
        return NULL;
    }
    /* As with most links, there is nothing to choose. */
    if (named.count == 1 && !wants_rival && is_own_name(named.names[0], written)) {
        return privacy_allowed_type(query, named.names[0]) ? named.names[0] : NULL;
    }
    struct target target = read_target(query, folder, written);
    struct shortcut shortcut = find_shortcut(&target, written, named, false);
    const struct value *far = shortcut.far;
    if (value_string(value_at(far, 0)) || (far && !may_be_address(&target))) {
        return value_string(value_at(far, wants_rival));
    }
    struct candidates found = shortcut.near;
    /* The next best is a former address, such as "index.html" in each of many folders. */
    if (far && target.path) {
        found = find_among(&target, find_at_paths(&target, false, SIZE_MAX), FIT_OLD_ADDRESS);
        found.count = first_allowed(query, found) ? found.count : 0;
    }
    found = found.count ? found : find_all(&target, named, FIT_OLD_ADDRESS_END);
    return wants_rival ? rival_among(query, found) : first_allowed(query, found);
}

static void compute_resolve(struct query *query, const char *key, struct value_writer *out) {
    struct query_key_parts parts = query_key_parts(query, key);
    query_put_name(out, choose(query, parts.first, parts.second, false));
}

QUERY_KIND(resolve_kind, "resolve", RANK_RESOLVE, 0, compute_resolve);

const char *links_resolve(struct query *query, const char *origin, const char *target) {
    if (!*target) {
        return origin;
    }
    const char *key = query_key(query, path_parent(query_arena(query), origin), target);
    return query_name(query, query_get(query, &resolve_kind, key));
}

static void compute_rival(struct query *query, const char *key, struct value_writer *out) {
    struct query_key_parts parts = query_key_parts(query, key);
    query_put_name(out, choose(query, parts.first, parts.second, true));
}

QUERY_KIND(rival_kind, "resolve_rival", RANK_RESOLVE, 0, compute_rival);

const char *links_rival(struct query *query, const char *origin, const char *target) {
    if (find_named(query, target).count < 2) {
        return NULL;
    }
    const char *key = query_key(query, path_parent(query_arena(query), origin), target);
    return query_name(query, query_get(query, &rival_kind, key));
}

const char *links_best(struct query *query, const char *origin, const char *target) {
    struct target read = read_target(query, path_parent(query_arena(query), origin), target);
    struct query_members named = find_named(query, target);
    struct shortcut shortcut = find_shortcut(&read, target, named, true);
    if (value_string(value_at(shortcut.far, 2))) {
        return value_text_at(shortcut.far, 2);
    }
    struct candidates found =
        shortcut.near.count ? shortcut.near : find_all(&read, named, FIT_OLD_ADDRESS_END);
    return found.count ? found.items[0].source : NULL;
}

void links_candidates(struct query *query, const char *origin, const char *target,
                      struct string_list *candidates) {
    struct target read = read_target(query, path_parent(query_arena(query), origin), target);
    struct candidates found = find_all(&read, find_named(query, target), FIT_OLD_ADDRESS_END);
    for (size_t i = 0; i < found.count; i++) {
        string_list_add(candidates, found.items[i].source);
    }
}
