#include "site/check/check_privacy.h"

#include "site/catalog/catalog.h"
#include "site/catalog/links.h"
#include "site/catalog/locks.h"
#include "site/catalog/privacy.h"
#include "site/settings/settings.h"
#include "site/source/keys.h"
#include "util/path.h"
#include "util/text.h"
#include "vault/ignore.h"

static const char *describe(struct arena *arena, struct privacy_verdict verdict) {
    switch (verdict.rule) {
    case PRIVACY_CONTROL_FILE:
        return "it holds settings";
    case PRIVACY_EXCLUDED:
        return arena_concat(arena, "exclude: ", verdict.detail);
    case PRIVACY_SYMLINK:
        return "it is a symlink to an excluded file, or to a note under another kind of name";
    case PRIVACY_NOT_MARKED:
        return arena_format(arena, "it has no \"%s\"", verdict.detail);
    case PRIVACY_COPY_OF_PRIVATE:
        return arena_format(arena, "it looks like a copy of the private \"%s\"", verdict.detail);
    case PRIVACY_CONFLICT_COPY:
        return "it is a sync tool's conflict copy";
    case PRIVACY_UNUSED:
        return "no published page uses it";
    case PRIVACY_PASSWORD:
        return "it has a password, and the setting \"encryption\" is off";
    case PRIVACY_UNREADABLE:
    case PRIVACY_WITHHELD:
        return verdict.detail;
    default:
        return NULL;
    }
}

const char *check_privacy_rule(struct query *query, const char *source) {
    struct privacy_verdict verdict = privacy_judge(query, source);
    if (verdict.rule == PRIVACY_NO_RULE && source_type(query, source) == SOURCE_ATTACHMENT &&
        !catalog_is_published(query, source)) {
        return locks_mention(query, source) ? "only a note with a password uses it"
                                            : "no published page uses it";
    }
    return describe(query_arena(query), verdict);
}

static void check_carried(struct query *query, const struct check_findings *findings) {
    struct string_list left_out = {.arena = findings->arena};
    locks_add_attachments(query, findings->file, &(struct string_list){.arena = findings->arena},
                          &left_out);
    for (size_t i = 0; i < left_out.count; i++) {
        check_findings_add(
            findings, 0, "privacy",
            "\"%s\" is left out, as an encrypted page carries at most 32 MiB of attachments",
            left_out.items[i]);
    }
}

void check_privacy_source(struct query *query, const struct check_findings *findings) {
    struct privacy_verdict verdict = privacy_judge(query, findings->file);
    const struct value *marks = source_fact(query, findings->file, "marks");
    size_t line = (size_t)value_number(value_get(marks, "line"));
    const char *reason = describe(findings->arena, verdict);
    bool is_withheld = verdict.rule == PRIVACY_WITHHELD;
    /* Where only marked notes go out, nobody is surprised that an unmarked one does not. */
    bool is_foreign = is_withheld && value_get(marks, "foreign") &&
                      (settings_is(query, "publish", "all") || value_get(marks, "marked"));
    if (is_withheld && value_get(marks, "slip")) {
        check_findings_add(findings, line, "privacy", "kept private, as %s", reason);
    } else if (is_foreign || verdict.rule == PRIVACY_PASSWORD) {
        check_findings_add(findings, line, CHECK_KIND_HELD_BACK, "kept private, as %s%s",
                           is_foreign ? "it has " : "", reason);
    } else if (verdict.rule == PRIVACY_COPY_OF_PRIVATE || verdict.rule == PRIVACY_CONFLICT_COPY) {
        check_findings_add(findings, 0, CHECK_KIND_HELD_BACK, "kept private, as %s", reason);
    } else if (verdict.rule == PRIVACY_LOCKED) {
        check_carried(query, findings);
    }
}

static bool matches_any(const char *pattern, struct query_members sources) {
    bool matches = false;
    for (size_t i = 0; !matches && i < sources.count; i++) {
        matches = privacy_pattern_matches(pattern, sources.names[i]);
    }
    return matches;
}

/* Only a pattern that ends with a wildcard is tried on every file. */
static bool matches_something(struct query *query, const char *pattern) {
    struct arena *arena = query_arena(query);
    const char *path = path_normalize(arena, pattern);
    if (!path || ignore_path(path)) {
        /* Hidden names are never read. But these two are a home folder and a regular expression. */
        return path && !text_starts_with(path, "~/") &&
               !(text_ends_with(path, "/.*") && strchr(path, '*') == strrchr(path, '*'));
    }
    if (matches_any(pattern, keys_find(query, KEY_FOLDERS, ""))) {
        return true;
    }
    return matches_any(pattern, strpbrk(path_name(path), "*?[\\")
                                    ? source_list_below(query, "")
                                    : keys_find(query, KEY_NAME, links_name(arena, path)));
}

void check_privacy_settings(struct query *query, const struct check_findings *findings) {
    const struct value *patterns = settings_exclude_patterns(query);
    for (size_t i = 0; i < value_count(patterns); i++) {
        const struct value *pattern = value_at(patterns, i);
        const struct value *readings = value_get(pattern, "readings");
        bool matches = false;
        for (size_t at = 0; !matches && at < value_count(readings); at++) {
            matches = matches_something(query, value_text_at(readings, at));
        }
        if (!matches) {
            check_findings_add(findings, (size_t)value_number(value_get(pattern, "line")),
                               "settings", "the exclude \"%s\" matches nothing",
                               value_text(value_get(pattern, "pattern")));
        }
    }
    const char *home = settings_text(query, "home");
    const char *note = *home ? links_resolve(query, "", home) : NULL;
    if (*home && (!note || !privacy_allows_page(query, note))) {
        check_findings_add(findings, settings_line(query, "home"), "settings",
                           "the home page \"%s\" is not in the vault, or is private", home);
    }
    const char *logo = settings_text(query, "logo");
    const char *found = *logo ? links_resolve(query, "", logo) : NULL;
    if (*logo && (!found || source_type(query, found) != SOURCE_ATTACHMENT)) {
        check_findings_add(findings, settings_line(query, "logo"), "settings",
                           "the logo \"%s\" is not in the vault, or is excluded", logo);
    }
}
