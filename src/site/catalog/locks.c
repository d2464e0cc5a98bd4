#include "site/catalog/locks.h"

#include "site/catalog/catalog.h"
#include "site/catalog/links.h"
#include "site/catalog/privacy.h"
#include "site/settings/settings.h"
#include "site/source/keys.h"
#include "site/source/ranks.h"
#include "util/text.h"

static bool is_locked_as(struct query *query, const char *note, const char *name) {
    return text_equal(links_name(query_arena(query), note), name) &&
           privacy_locks_page(query, note);
}

static void compute_any(struct query *query, const char *name, struct value_writer *out) {
    struct query_members named = keys_find(query, KEY_NAME, name);
    bool is_any = false;
    for (size_t i = 0; !is_any && i < named.count; i++) {
        is_any = is_locked_as(query, named.names[i], name);
    }
    value_put_boolean(out, NULL, is_any);
}

QUERY_KIND(any_kind, "locked_name", RANK_NAMESAKES, 0, compute_any);

const char *locks_resolve(struct query *query, const char *origin, const char *target) {
    if (!settings_on(query, "encryption")) {
        return NULL;
    }
    const char *name = links_name(query_arena(query), target);
    const char *best =
        value_is_true(query_get(query, &any_kind, name)) ? links_best(query, origin, target) : NULL;
    if (!best || is_locked_as(query, best, name)) {
        return best;
    }
    struct string_list candidates = {.arena = query_arena(query)};
    links_candidates(query, origin, target, &candidates);
    for (size_t i = 0; i < candidates.count; i++) {
        if (is_locked_as(query, candidates.items[i], name)) {
            return candidates.items[i];
        }
    }
    return NULL;
}

static void compute_mentioned(struct query *query, const char *key, struct value_writer *out) {
    (void)key;
    struct string_list sources = {.arena = query_arena(query)};
    struct query_members notes = keys_find(query, KEY_MARK, "password");
    for (size_t i = 0; i < notes.count; i++) {
        const struct value *targets = links_targets(query, notes.names[i]);
        for (size_t at = 0; at < value_count(targets); at++) {
            string_list_add(&sources, value_text_at(targets, at));
        }
    }
    string_list_sort_unique(&sources);
    value_put_strings(out, NULL, &sources);
}

QUERY_KIND(mentioned_kind, "locked_targets", RANK_MENTION, 0, compute_mentioned);

bool locks_mention(struct query *query, const char *attachment) {
    const struct value *sources = query_get(query, &mentioned_kind, "");
    return value_sorted_has(sources, attachment);
}

void locks_add_attachments(struct query *query, const char *note, struct string_list *carried,
                           struct string_list *left_out) {
    const struct value *targets = links_targets(query, note);
    double room = LOCKS_ATTACHMENT_LIMIT;
    for (size_t i = 0; i < value_count(targets); i++) {
        const char *source = value_text_at(targets, i);
        if (source_type_by_name(source) != SOURCE_ATTACHMENT ||
            catalog_is_published(query, source)) {
            continue;
        }
        double size = source_size(query, source);
        string_list_add(size <= room ? carried : left_out, source);
        room -= size <= room ? size : 0;
    }
}
