#include "site/page/property_rows.h"

#include "site/settings/settings.h"
#include "util/memory.h"
#include "util/text.h"

#include <fnmatch.h>

/* The page shows what these do, so no setting gives them a row. */
static const char *const steering[] = {
    "title", "description", "publish",  "draft",      "permalink", "layout",
    "lang",  "uid",         "cssclass", "cssclasses", "password",
};

/* Kept by Obsidian, its plugins and other site generators for their own use. */
static const char *const housekeeping[] = {
    "alias",        "aliases",         "id",          "uuid",
    "slug",         "image",           "socialimage", "socialdescription",
    "enabletoc",    "unlisted",        "comments",    "mobile",
    "share",        "share_*",         "position",    "icon",
    "iconcolor",    "sticker",         "banner",      "banner[-_]*",
    "_*",           "*-plugin",        "dg-*",        "dgpassfrontmatter",
    "dgshow*",      "dghomelink",      "noteicon",    "sr-*",
    "excalidraw-*", "kanban-*",        "obsidianui*", "obsidianediting*",
    "linter-*",     "disabled rules",  "bc-*",        "tq_*",
    "fileclass",    "number headings", "cards-deck",  "eleventy*",
    "quartz-*",     "publishdate",
};

static bool matches(const char *pattern, const char *name) {
    if (*pattern != *name && text_is_ascii_alphanumeric(*pattern)) {
        return false;
    }
    return strpbrk(pattern, "*?[") ? text_equal(pattern, name) || fnmatch(pattern, name, 0) == 0
                                   : text_equal(pattern, name);
}

static bool is_in_table(const char *const *patterns, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++) {
        if (matches(patterns[i], name)) {
            return true;
        }
    }
    return false;
}

static bool is_in_setting(struct arena *arena, const struct value *patterns, const char *name) {
    for (size_t i = 0; i < value_count(patterns); i++) {
        if (matches(text_fold(arena, value_text_at(patterns, i)), name)) {
            return true;
        }
    }
    return false;
}

bool property_rows_shows(struct query *query, const char *name) {
    struct arena *arena = query_arena(query);
    const char *folded = text_fold(arena, name);
    if (is_in_table(steering, COUNT_OF(steering), folded)) {
        return false;
    }
    const struct value *setting = settings_get(query, "property_rows");
    const struct value *shown = value_get(setting, "show");
    if (is_in_setting(arena, value_get(setting, "hide"), folded)) {
        return false;
    }
    return value_count(shown) ? is_in_setting(arena, shown, folded)
                              : !is_in_table(housekeeping, COUNT_OF(housekeeping), folded);
}
