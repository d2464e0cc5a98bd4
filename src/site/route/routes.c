#include "site/route/routes.h"

#include "site/catalog/address.h"
#include "site/catalog/catalog.h"
#include "site/catalog/privacy.h"
#include "site/route/list_claims.h"
#include "site/route/picture_claims.h"
#include "site/settings/settings.h"
#include "site/source/keys.h"
#include "site/source/ranks.h"
#include "util/map.h"
#include "util/memory.h"
#include "util/path.h"
#include "util/text.h"

#include <fnmatch.h>

static const struct generator *const generators[] = {
    &theme_static_files_generator, &not_found_generator, &sitemap_generator, &feed_generator,
    &site_indexes_generator,       &explorer_generator,  &search_generator,  &graph_generator,
    &drawing_files_generator,
};

/* Told of each claim on a name in one folder. The subject of CLAIM_GENERATED is a letter for the
 * generator's place in the table. */
typedef void claim_visitor(void *context, const char *subject, const char *name,
                           enum claim_type type);

static const struct generator *generator_at(const char *letter) {
    return generators[*letter - 'a'];
}

const char *routes_data_place(const char *address) {
    for (size_t number = 0; number < COUNT_OF(generators); number++) {
        const char *const *globs = generators[number]->data;
        for (size_t i = 0; i < GENERATOR_MOST_DATA && globs[i]; i++) {
            if (path_inside(globs[i], address)) {
                return globs[i];
            }
            if (fnmatch(globs[i], address, FNM_PATHNAME) == 0) {
                return address;
            }
        }
    }
    return picture_claims_data_place(address);
}

static void compute_generated(struct query *query, const char *letter, struct value_writer *out) {
    struct string_list addresses = {.arena = query_arena(query)};
    generator_at(letter)->list(query, &addresses);
    string_list_sort_unique(&addresses);
    value_put_strings(out, NULL, &addresses);
}

QUERY_KIND(generated_kind, "generated", RANK_CLAIMS, 0, compute_generated);

/* `path` is `folder`, for all of its names, or the one address in it that matters. */
static void visit_generated(struct query *query, const char *folder, const char *path,
                            claim_visitor *visit, void *context) {
    struct arena *arena = query_arena(query);
    for (size_t number = 0; number < COUNT_OF(generators); number++) {
        const char *home = generators[number]->folder;
        /* The theme always has files, so "static" exists without asking the others. */
        if (!path_inside(home, path) && !(*folder && path_inside(path, home))) {
            if (number == 0 && !*path) {
                visit(context, "", home, CLAIM_GENERATED_FOLDER);
            }
            continue;
        }
        const char *key = arena_copy(arena, &(char){(char)('a' + number)}, 1);
        const struct value *addresses = query_get(query, &generated_kind, key);
        for (size_t i = value_bisect(addresses, path);
             i < value_count(addresses) && text_starts_with(value_text_at(addresses, i), path);
             i++) {
            const char *rest = path_inside(folder, value_text_at(addresses, i));
            if (rest) {
                size_t length = strcspn(rest, "/");
                visit(context, rest[length] ? "" : key, arena_copy(arena, rest, length),
                      rest[length] ? CLAIM_GENERATED_FOLDER : CLAIM_GENERATED);
            }
        }
    }
}

/* Where the letter case of a tag is part of its address, the pages that write it claim that. */
static bool makes_tag_claims(struct query *query) {
    return !address_style_in_force(query)->keeps_tag_case;
}

static bool has_nested_tag(struct query *query, const char *tag) {
    struct query_members pages = keys_find(query, KEY_NESTED_TAG, tag);
    for (size_t i = 0; i < pages.count; i++) {
        if (privacy_lists_page(query, pages.names[i])) {
            return true;
        }
    }
    return false;
}

static void visit_tag_at(struct query *query, const char *address, claim_visitor *visit,
                         void *context) {
    const char *below = path_inside(ADDRESS_TAGS, address);
    if (!below || !settings_on(query, "features.tags")) {
        return;
    }
    const char *tag = address_tag_at(query_arena(query), address);
    bool all = makes_tag_claims(query);
    if (tag && (!*tag || (all && catalog_has_tag(query, tag)))) {
        visit(context, tag, path_name(address), CLAIM_TAG);
    }
    if (!*below || (all && has_nested_tag(query, below))) {
        visit(context, "", path_name(address), CLAIM_GENERATED_FOLDER);
    }
}

static void visit_tags_in(struct query *query, const char *folder, claim_visitor *visit,
                          void *context) {
    const char *parent = path_inside(ADDRESS_TAGS, folder);
    if (!*folder) {
        visit_tag_at(query, ADDRESS_TAGS, visit, context);
    }
    if (!parent || !settings_on(query, "features.tags")) {
        return;
    }
    if (!*parent) {
        visit(context, "", ADDRESS_INDEX, CLAIM_TAG);
    }
    const struct value *tags = makes_tag_claims(query) ? catalog_tags(query, parent) : NULL;
    for (size_t i = 0; i < value_count(tags); i++) {
        const char *rest = path_inside(folder, address_of_tag(query, value_key_at(tags, i)));
        size_t length = strcspn(rest, "/");
        visit(context, rest[length] ? "" : value_key_at(tags, i),
              arena_copy(query_arena(query), rest, length),
              rest[length] ? CLAIM_GENERATED_FOLDER : CLAIM_TAG);
    }
}

static void visit_all_in(struct query *query, const char *folder, claim_visitor *visit,
                         void *context) {
    struct list_claims lists = {query, visit, context, MAP_IN(query_arena(query))};
    visit = list_claims_visit;
    context = &lists;
    struct query_members sources = keys_find(query, KEY_IN, folder);
    for (size_t i = 0; i < sources.count; i++) {
        claims_each_in(query, sources.names[i], folder, folder, visit, context);
    }
    visit_generated(query, folder, folder, visit, context);
    picture_claims_each_in(query, folder, NULL, visit, context);
    visit_tags_in(query, folder, visit, context);
}

struct contest {
    const char *name;
    enum claim_type type;
    const char *subject;
};

static void enter_contest(void *context, const char *subject, const char *name,
                          enum claim_type type) {
    struct contest *contest = context;
    if (type < contest->type && text_equal(name, contest->name)) {
        contest->type = type;
        contest->subject = claims_is_folder(type) ? "" : subject;
    }
}

static void compute_route(struct query *query, const char *address, struct value_writer *out) {
    const char *folder = path_parent(query_arena(query), address);
    struct contest contest = {path_name(address), *address ? CLAIM_NONE : CLAIM_FOLDER, ""};
    struct query_members sources = keys_find(query, KEY_AT, address);
    for (size_t i = 0; i < sources.count && contest.type != CLAIM_FOLDER; i++) {
        claims_each_in(query, sources.names[i], folder, address, enter_contest, &contest);
    }
    if (contest.type > CLAIM_GENERATED_FOLDER) {
        visit_generated(query, folder, address, enter_contest, &contest);
        picture_claims_each_in(query, folder, contest.name, enter_contest, &contest);
        visit_tag_at(query, address, enter_contest, &contest);
    }
    const char *first = long_list_place_of(query_arena(query), address).first;
    if (first && contest.type == CLAIM_NONE) {
        struct list_claims lists = {query, enter_contest, &contest, MAP_IN(query_arena(query))};
        sources = keys_find(query, KEY_AT, first);
        for (size_t i = 0; i < sources.count && contest.type == CLAIM_NONE; i++) {
            claims_each_in(query, sources.names[i], folder, first, list_claims_visit, &lists);
        }
        visit_tag_at(query, first, list_claims_visit, &lists);
    }
    /* A folder is the same folder whoever asks for it. */
    value_begin_map(out, NULL);
    value_put_number(out, contest.subject,
                     claims_is_folder(contest.type) ? CLAIM_FOLDER : contest.type);
    value_end(out);
}

QUERY_KIND(route_kind, "route", RANK_ROUTE, 0, compute_route);

const struct query_kind *routes_kind(void) {
    return &route_kind;
}

struct route routes_find(struct query *query, const char *address) {
    const struct value *answer = query_get(query, &route_kind, address);
    struct route route = {
        .type =
            value_count(answer) ? (enum claim_type)value_number(value_at(answer, 0)) : CLAIM_NONE,
        .subject = value_key_at(answer, 0),
    };
    if (route.type == CLAIM_GENERATED) {
        route.generator = generator_at(route.subject);
        route.subject = "";
    }
    return route;
}

/* Keeps the best claim on each name of a folder. */
static void enter_by_name(void *context, const char *subject, const char *name,
                          enum claim_type type) {
    struct map *contests = context;
    struct map_entry *entry = map_put(contests, name);
    if (!entry->value) {
        entry->value = arena_allocate(contests->table.arena, sizeof(struct contest));
        *(struct contest *)entry->value = (struct contest){entry->key, CLAIM_NONE, ""};
    }
    enter_contest(entry->value, subject, name, type);
}

static void compute_names(struct query *query, const char *folder, struct value_writer *out) {
    struct map contests = MAP_IN(query_arena(query));
    visit_all_in(query, folder, enter_by_name, &contests);
    struct string_list names = map_sorted_keys(&contests, query_arena(query));
    value_begin_map(out, NULL);
    for (size_t i = 0; i < names.count; i++) {
        const struct contest *contest = map_get(&contests, names.items[i]);
        value_put_boolean(out, names.items[i], claims_is_folder(contest->type));
    }
    value_end(out);
}

QUERY_KIND(names_kind, "names", RANK_NAMES, 0, compute_names);

const struct value *routes_list(struct query *query, const char *folder) {
    return query_get(query, &names_kind, folder);
}

struct collision_search {
    struct query *query;
    const char *folder;
    struct value_writer *out;
};

static const char *source_behind(enum claim_type type, const char *subject) {
    return type == CLAIM_GENERATED || type == CLAIM_TAG || type == CLAIM_LIST ? "" : subject;
}

static void write_if_lost(void *context, const char *subject, const char *name,
                          enum claim_type type) {
    const struct collision_search *search = context;
    const char *address = path_join(query_arena(search->query), search->folder, name);
    struct route route = routes_find(search->query, address);
    const char *winner = source_behind(route.type, route.subject);
    const char *loser = source_behind(type, subject);
    if (route.type == CLAIM_FOLDER_INDEX && catalog_folder_note(search->query, winner)) {
        winner = catalog_folder_note(search->query, winner);
    }
    /* A note for a folder's or a tag's listing, the list of tags for the folder of such notes, and
     * a robots.txt of the vault's own, are meant to win. */
    bool is_meant = (type == CLAIM_FOLDER_INDEX && route.type <= CLAIM_FOLDER_INDEX) ||
                    (type == CLAIM_TAG && route.type == CLAIM_PAGE &&
                     catalog_tag_introduced(search->query, winner)) ||
                    (type == CLAIM_GENERATED &&
                     (text_equal(address, "robots.txt") || text_equal(address, "404.html")));
    bool same = claims_is_folder(type) ? route.type == CLAIM_FOLDER
                                       : route.type != CLAIM_FOLDER && text_equal(winner, loser);
    if (!same && !is_meant) {
        value_begin_map(search->out, NULL);
        value_put_string(search->out, "address", address);
        value_put_string(search->out, "winner", winner);
        value_put_string(search->out, "loser", loser);
        value_end(search->out);
    }
}

static void search_folder(struct query *query, const char *folder, struct value_writer *out) {
    visit_all_in(query, folder, write_if_lost, &(struct collision_search){query, folder, out});
    const struct value *names = routes_list(query, folder);
    for (size_t i = 0; i < value_count(names); i++) {
        if (value_is_true(value_at(names, i))) {
            search_folder(query, path_join(query_arena(query), folder, value_key_at(names, i)),
                          out);
        }
    }
}

void routes_write_collisions(struct query *query, struct value_writer *out) {
    value_begin_list(out, NULL);
    search_folder(query, "", out);
    value_end(out);
}
