#include "site/views/base_host.h"

#include "eval/property_keys.h"
#include "site/catalog/catalog.h"
#include "site/catalog/dates.h"
#include "site/catalog/links.h"
#include "site/settings/settings.h"
#include "site/source/keys.h"
#include "site/source/source.h"
#include "site/views/dataview_host.h"
#include "util/map.h"
#include "util/text.h"

enum {
    SCOPE_LIMIT = 16,  /* with more lookups than this, their columns cost more than they save */
    TARGET_LIMIT = 64, /* the same for an answer that each page must check */
};

struct site_host {
    struct host calls; /* first, so that a pointer to it is one to the whole */
    struct query *query;
    const struct query_kind *join_kind;
    const char *join_key;
    struct map targets;                   /* that were resolved from BASE_HOST_ANY_HOME */
    struct string_list scopes;            /* the keys of the shared lookups that it has made */
    struct map columns[HOST_FACET_COUNT]; /* by name, an array with one for each scope */
};

static struct query *query_of(struct host *calls) {
    return ((struct site_host *)calls)->query;
}

/* links_resolve() also finds attachments that are not in the site. */
static const char *resolve_published(struct query *query, const char *origin, const char *target) {
    const char *source = links_resolve(query, origin, target);
    bool is_unused = source && !source_is_page(source_type_by_name(source)) &&
                     !catalog_is_published(query, source);
    return is_unused ? NULL : source;
}

/* Whether a reader sees the target itself on the linker's page, and not only a label. */
static bool shows_target(struct query *query, const char *source, const char *target,
                         const char *context) {
    if (strstr(context, target)) {
        return true;
    }
    const struct value *properties = source_fact(query, source, "properties");
    const char *link = arena_format(query_arena(query), "[[%s]]", target);
    return properties && memmem(properties, value_size(properties), link, strlen(link));
}

/* The fact holds the words around each link too, which change far more often. */
static void compute_links(struct query *query, const char *source, struct value_writer *out) {
    const struct value *links = source_fact(query, source, "links");
    value_begin_map(out, NULL);
    for (size_t i = 0; i < value_count(links); i++) {
        const char *target = value_key_at(links, i);
        const char *linked = links_resolve(query, source, target);
        if (!linked && !shows_target(query, source, target, value_text_at(links, i))) {
            value_put_boolean(out, target, false);
        } else if (!linked || !text_equal(linked, source)) {
            value_put_string(out, target, linked);
        }
    }
    value_end(out);
}

QUERY_KIND(links_kind, "base_links", RANK_BASE_FACT, 0, compute_links);

static void compute_property_names(struct query *query, const char *source,
                                   struct value_writer *out) {
    const struct value *properties = source_fact(query, source, "properties");
    struct string_list names = {.arena = query_arena(query)};
    for (size_t i = 0; i < value_count(properties); i++) {
        string_list_add(&names, text_fold(names.arena, value_key_at(properties, i)));
    }
    string_list_sort_unique(&names);
    value_put_strings(out, NULL, &names);
}

QUERY_KIND(property_names_kind, "base_property_names", RANK_BASE_FACT, 0, compute_property_names);

/* Runs each minute, and changes once a day. */
static void compute_today(struct query *query, const char *key, struct value_writer *out) {
    (void)key;
    value_put_number(out, NULL,
                     (double)date_start_of_day((int64_t)source_now(query), settings_zone(query)));
}

QUERY_KIND(today_kind, "base_today", RANK_BASE_FACT, 0, compute_today);

static void compute_is_listed(struct query *query, const char *source, struct value_writer *out) {
    value_put_boolean(out, NULL, catalog_is_listed(query, source));
}

QUERY_KIND(is_listed_kind, "base_is_listed", RANK_BASE_FACT, 0, compute_is_listed);

static const struct value *number_value(struct query *query, double number) {
    struct value_writer out = VALUE_WRITER_IN(query_arena(query));
    value_put_number(&out, NULL, number);
    return value_finish(&out);
}

static const struct value *read_facet(struct query *query, enum host_facet facet,
                                      const char *source, const char *name) {
    static const char *const facts[] = {
        [HOST_FACET_PROPERTIES] = "properties", [HOST_FACET_TAGS] = "tags",
        [HOST_FACET_ALIASES] = "aliases",       [HOST_FACET_EMBEDS] = "embeds",
        [HOST_FACET_CREATED] = "created",
    };
    switch (facet) {
    case HOST_FACET_PROPERTY:
        return source_property(query, source, name);
    case HOST_FACET_PROPERTY_NAMES:
        return query_get(query, &property_names_kind, source);
    case HOST_FACET_LINKS:
        return query_get(query, &links_kind, source);
    case HOST_FACET_BACKLINKS:
        return links_linkers(query, source);
    case HOST_FACET_TARGETS:
        return links_targets(query, source);
    case HOST_FACET_LISTED:
        return query_get(query, &is_listed_kind, source);
    case HOST_FACET_FIELD:
        return dataview_host_field(query, source, name);
    case HOST_FACET_FIELD_NAMES:
        return dataview_host_field_names(query, source);
    case HOST_FACET_TASKS:
        return value_is_true(source_fact(query, source, "tasks"))
                   ? dataview_host_items(query, source)
                   : NULL;
    case HOST_FACET_ITEMS:
        return dataview_host_items(query, source);
    case HOST_FACET_MENTIONS:
        return dataview_host_mentions(query, source);
    case HOST_FACET_SIZE:
        return number_value(query, source_size(query, source));
    case HOST_FACET_MODIFIED:
        return number_value(query, source_modified(query, source));
    default:
        return dates_fact(query, source, facts[facet]);
    }
}

static void add_listed(struct query *query, struct query_members members,
                       struct string_list *sources) {
    for (size_t i = 0; i < members.count; i++) {
        /* Third-party libraries are in the site but not in the vault. */
        if (members.names[i][0] != '/' && catalog_is_listed(query, members.names[i])) {
            string_list_add(sources, members.names[i]);
        }
    }
}

static void add_all(const struct value *list, struct string_list *sources) {
    for (size_t i = 0; i < value_count(list); i++) {
        string_list_add(sources, value_text_at(list, i));
    }
}

static void look_up(struct query *query, enum host_lookup lookup, const char *argument,
                    struct string_list *sources) {
    switch (lookup) {
    case HOST_LOOKUP_ALL:
        catalog_add_pages(query, sources);
        add_listed(query, query_index(query, BASE_ATTACHMENT_KEY), sources);
        break;
    case HOST_LOOKUP_KEY:
        add_listed(query, query_index(query, argument), sources);
        break;
    case HOST_LOOKUP_TAG:
        add_all(catalog_tagged(query, catalog_tag_name(query_arena(query), argument)), sources);
        break;
    case HOST_LOOKUP_FOLDER:
        add_listed(query, source_list_below(query, argument), sources);
        break;
    case HOST_LOOKUP_LINKERS:
        add_all(links_linkers(query, argument), sources);
        break;
    case HOST_LOOKUP_MENTION:
        add_listed(query, keys_find(query, KEY_LINK, links_name(query_arena(query), argument)),
                   sources);
        break;
    case HOST_LOOKUP_FILE:
        add_listed(query, (struct query_members){&argument, 1}, sources);
        break;
    }
}

/* The keys of the next two kinds are a lookup or facet as one letter, and its argument. */
static const char *key_of(struct query *query, unsigned choice, const char *argument) {
    return arena_format(query_arena(query), "%c%s", 'a' + (int)choice, argument);
}

static void compute_files(struct query *query, const char *key, struct value_writer *out) {
    struct string_list sources = {.arena = query_arena(query)};
    look_up(query, (enum host_lookup)(*key - 'a'), key + 1, &sources);
    value_put_strings(out, NULL, &sources);
}

QUERY_KIND(files_kind, "base_files", RANK_BASE_COLUMN, QUERY_LAZY, compute_files);

/* One facet of the files that a lookup finds, or one property of all that have it. A view then
 * records one read and not one for each file, which would make the square of the vault when each
 * note has such a view. The key is the facet with its name, and the lookup. */
static void compute_column(struct query *query, const char *key, struct value_writer *out) {
    struct query_key_parts parts = query_key_parts(query, key);
    enum host_facet facet = (enum host_facet)(*parts.first - 'a');
    struct string_list sources = {.arena = query_arena(query)};
    struct string_list keys = {.arena = query_arena(query)};
    if (facet == HOST_FACET_PROPERTY) {
        property_keys_for_property(parts.first + 1, &keys);
    } else {
        look_up(query, (enum host_lookup)(*parts.second - 'a'), parts.second + 1, &sources);
    }
    for (size_t i = 0; i < keys.count; i++) {
        look_up(query, HOST_LOOKUP_KEY, keys.items[i], &sources);
    }
    string_list_sort_unique(&sources);
    value_begin_map(out, NULL);
    for (size_t i = 0; i < sources.count; i++) {
        value_put(out, sources.items[i],
                  read_facet(query, facet, sources.items[i], parts.first + 1));
    }
    value_end(out);
}

QUERY_KIND(column_kind, "base_column", RANK_BASE_COLUMN, QUERY_LAZY, compute_column);

static const struct value *host_read(struct host *calls, enum host_facet facet, const char *source,
                                     const char *name, bool shared) {
    struct site_host *host = (struct site_host *)calls;
    struct query *query = host->query;
    if (!shared || host->scopes.count > SCOPE_LIMIT) {
        return read_facet(query, facet, source, name);
    }
    struct map_entry *entry = map_put(&host->columns[facet], name);
    if (!entry->value) {
        entry->value = arena_zeroed(query_arena(query), SCOPE_LIMIT, sizeof(void *));
    }
    const struct value **columns = (const struct value **)entry->value;
    bool is_property = facet == HOST_FACET_PROPERTY;
    for (size_t i = 0; i < (is_property ? 1 : host->scopes.count); i++) {
        if (!columns[i]) {
            columns[i] = query_get(query, &column_kind,
                                   query_key(query, key_of(query, facet, name),
                                             is_property ? "" : host->scopes.items[i]));
        }
        const struct value *found = value_search(columns[i], source);
        if (found || is_property) {
            return found;
        }
    }
    return read_facet(query, facet, source, name);
}

static void host_find(struct host *calls, enum host_lookup lookup, const char *argument,
                      bool shared, struct string_list *sources) {
    struct site_host *host = (struct site_host *)calls;
    if (shared && lookup != HOST_LOOKUP_FILE && lookup != HOST_LOOKUP_LINKERS) {
        const char *key = key_of(host->query, lookup, argument);
        string_list_add(&host->scopes, key);
        add_all(query_get(host->query, &files_kind, key), sources);
    } else {
        look_up(host->query, lookup, argument, sources);
    }
}

static const struct value *host_join_table(struct host *calls) {
    struct site_host *host = (struct site_host *)calls;
    const struct value *written =
        host->join_kind ? query_get(host->query, host->join_kind, host->join_key) : NULL;
    for (size_t i = 0; i < value_count(value_at(written, 0)); i++) {
        map_put(&host->targets, value_text_at(value_at(written, 0), i))->value = host;
    }
    return base_host_answer(written);
}

static const char *host_resolve(struct host *calls, const char *origin, const char *target) {
    struct site_host *host = (struct site_host *)calls;
    if (text_equal(origin, BASE_HOST_ANY_HOME) && map_count(&host->targets) <= TARGET_LIMIT) {
        map_put(&host->targets, target)->value = host;
    }
    return resolve_published(host->query, origin, target);
}

static int64_t host_now(struct host *calls) {
    return (int64_t)source_now(query_of(calls));
}

static int64_t host_today(struct host *calls) {
    return (int64_t)value_number(query_get(query_of(calls), &today_kind, ""));
}

struct host *base_host_open(struct query *query, const struct query_kind *join_kind,
                            const char *join_key) {
    struct site_host *host = arena_allocate(query_arena(query), sizeof *host);
    *host = (struct site_host){{settings_zone(query), host_read, host_find, host_resolve,
                                host_join_table, host_now, host_today},
                               query,
                               join_kind,
                               join_key,
                               MAP_IN(query_arena(query)),
                               .scopes.arena = query_arena(query)};
    for (size_t facet = 0; facet < HOST_FACET_COUNT; facet++) {
        host->columns[facet] = MAP_IN(query_arena(query));
    }
    return &host->calls;
}

void base_host_write_answer(struct host *calls, const struct value *answer,
                            struct value_writer *out) {
    struct site_host *host = (struct site_host *)calls;
    struct string_list targets = map_sorted_keys(&host->targets, query_arena(host->query));
    value_begin_list(out, NULL);
    value_put_strings(out, NULL, &targets);
    value_put(out, NULL, answer);
    value_end(out);
}

const struct value *base_host_answer(const struct value *written) {
    return value_at(written, 1);
}

bool base_host_holds_for(struct query *query, const struct value *written, const char *home) {
    const struct value *targets = value_at(written, 0);
    bool holds = value_count(targets) <= TARGET_LIMIT;
    for (size_t i = 0; holds && i < value_count(targets); i++) {
        const char *there = resolve_published(query, BASE_HOST_ANY_HOME, value_text_at(targets, i));
        const char *here = resolve_published(query, home, value_text_at(targets, i));
        holds = here && there ? text_equal(here, there) : here == there;
    }
    return holds;
}

static void compute_has_tag(struct query *query, const char *name, struct value_writer *out) {
    value_put_boolean(out, NULL, *name && catalog_has_tag(query, name));
}

QUERY_KIND(has_tag_kind, "base_has_tag", RANK_BASE_FACT, 0, compute_has_tag);

bool base_host_has_tag(struct query *query, const char *name) {
    return value_is_true(query_get(query, &has_tag_kind, name));
}
