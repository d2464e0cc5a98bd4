#include "site/catalog/address_style.h"

#include "note/properties.h"
#include "site/catalog/spelling.h"
#include "util/hash.h"
#include "util/memory.h"
#include "util/path.h"
#include "util/text.h"
#include "vault/ignore.h"

#include <limits.h>
#include <strings.h>

enum {
    LONGEST_STEM = 230, /* of a shortened name, which leaves room for a hash and an extension */
    LONGEST_WRITTEN_NAME = 240,
    LONGEST_WRITTEN_PATH = 1024,
};

static const struct address_style styles[] = {
    {"mirror", "index.xml", .id = ADDRESS_STYLE_MIRROR},
    {"slug", "index.xml", text_slug, .id = ADDRESS_STYLE_SLUG, .pages_are_folders = true},
    {"quartz", "index.xml", spelling_quartz, spelling_github_heading, ADDRESS_STYLE_QUARTZ,
     .spells_attachments = true, .keeps_tag_case = true},
    {"quartz5", "index.xml", spelling_quartz5, spelling_github_heading, ADDRESS_STYLE_QUARTZ5,
     .spells_attachments = true},
    {"publish", "rss.xml", spelling_publish, spelling_publish, ADDRESS_STYLE_PUBLISH,
     .spells_attachments = true},
    {"garden", "feed.xml", spelling_garden, spelling_garden_heading, ADDRESS_STYLE_GARDEN,
     .pages_are_folders = true},
    {"kiln", "feed.xml", spelling_kiln, .id = ADDRESS_STYLE_KILN, .pages_are_folders = true,
     .spells_attachments = true, .keeps_tag_case = true},
};

const struct address_style *address_style_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(styles); i++) {
        if (text_equal(styles[i].name, name)) {
            return &styles[i];
        }
    }
    return &styles[0];
}

static const char *with_hash(struct arena *arena, const char *stem, const char *unique) {
    return arena_format(arena, "%.*s%s%08x", (int)text_cut(stem, strlen(stem), LONGEST_STEM), stem,
                        *stem ? "-" : "", (unsigned)hash_string(unique));
}

/* Dropping characters can leave nothing, or a hidden name such as "..". */
static const char *spell(struct arena *arena, const struct address_style *style, const char *name) {
    if (!style->spell_name) {
        return name;
    }
    const char *spelt = style->spell_name(arena, name);
    spelt += strspn(spelt, ".");
    return *spelt && strlen(spelt) <= LONGEST_STEM
               ? spelt
               : with_hash(arena, spelt, text_normalize(arena, name));
}

const char *address_style_path(struct arena *arena, const struct address_style *style,
                               const char *path) {
    if (!*path || !style->spell_name) {
        return path;
    }
    return path_join(arena, address_style_path(arena, style, path_parent(arena, path)),
                     spell(arena, style, path_name(path)));
}

/* A page's name in the site, without ".html". */
static const char *spell_page(struct arena *arena, const struct address_style *style,
                              const char *source) {
    const char *name = path_name(source);
    const char *stem = path_without_extension(arena, name);
    if (source_type_by_name(source) == SOURCE_NOTE || style->id == ADDRESS_STYLE_KILN) {
        return spell(arena, style, stem);
    }
    if (style->id == ADDRESS_STYLE_SLUG) {
        return spell(arena, style, arena_format(arena, "%s %s", stem, path_extension(name)));
    }
    return arena_concat(arena, spell(arena, style, stem), path_extension(name));
}

static bool takes_folder_index(struct arena *arena, const struct address_style *style,
                               const char *source, const char *name, const char *parent) {
    if (source_type_by_name(source) != SOURCE_NOTE) {
        return false;
    }
    switch (style->id) {
    case ADDRESS_STYLE_SLUG:
    case ADDRESS_STYLE_KILN:
        return strcasecmp(path_without_extension(arena, path_name(source)), "index") == 0;
    case ADDRESS_STYLE_QUARTZ:
        return text_equal(name, "_index");
    case ADDRESS_STYLE_QUARTZ5:
        return text_equal(name, "_index") || text_equal(name, path_name(parent));
    default:
        return false;
    }
}

static const char *page_at(struct arena *arena, const char *path, bool as_folder) {
    return as_folder ? path_join(arena, path, ADDRESS_INDEX)
                     : arena_concat(arena, path, ADDRESS_PAGE_EXTENSION);
}

const char *address_style_mirrored(struct arena *arena, const char *source) {
    bool is_note = source_type_by_name(source) == SOURCE_NOTE;
    size_t length = is_note ? (size_t)(path_extension(source) - source) : strlen(source);
    char *address = arena_allocate(arena, length + sizeof ADDRESS_PAGE_EXTENSION);
    memcpy(mempcpy(address, source, length), ADDRESS_PAGE_EXTENSION, sizeof ADDRESS_PAGE_EXTENSION);
    if (length + strlen(ADDRESS_PAGE_EXTENSION) <= NAME_MAX ||
        strlen(path_name(address)) <= NAME_MAX) {
        return address;
    }
    const char *name = path_name(arena_copy(arena, source, length));
    return page_at(
        arena, path_join(arena, path_parent(arena, source), with_hash(arena, name, name)), false);
}

static struct address_style_choices
choices_of_attachment(struct arena *arena, const struct address_style *style, const char *source) {
    const char *parent = path_parent(arena, source);
    const char *extension = path_extension(source);
    /* Hosts look for CNAME under just that name. */
    if (!style->spells_attachments || text_equal(source, "CNAME")) {
        return (struct address_style_choices){source, source, parent};
    }
    /* A spare address needs room for a hash. */
    extension = strlen(extension) < NAME_MAX - LONGEST_STEM - sizeof "-12345678" ? extension : "";
    const char *name = path_name(source);
    name = spell(arena, style, arena_copy(arena, name, strlen(name) - strlen(extension)));
    extension = style->id == ADDRESS_STYLE_KILN ? spelling_kiln(arena, extension) : extension;
    parent = address_style_path(arena, style, parent);
    return (struct address_style_choices){
        path_join(arena, parent, arena_concat(arena, name, extension)),
        path_join(arena, parent, arena_concat(arena, with_hash(arena, name, source), extension)),
        parent};
}

struct address_style_choices address_style_choices(struct arena *arena,
                                                   const struct address_style *style,
                                                   const char *source, bool is_folder) {
    if (!*source) {
        return (struct address_style_choices){ADDRESS_INDEX, ADDRESS_INDEX, ""};
    }
    if (!is_folder && !source_is_page(source_type_by_name(source))) {
        return choices_of_attachment(arena, style, source);
    }
    const char *parent = address_style_path(arena, style, path_parent(arena, source));
    const char *name =
        is_folder ? spell(arena, style, path_name(source)) : spell_page(arena, style, source);
    bool as_folder = is_folder || style->pages_are_folders;
    const char *spare = path_join(arena, parent, with_hash(arena, name, source));
    const char *plain = page_at(arena, path_join(arena, parent, name), as_folder);
    if (!is_folder && style->id == ADDRESS_STYLE_MIRROR) {
        plain = address_style_mirrored(arena, source);
    } else if (!is_folder && takes_folder_index(arena, style, source, name, parent)) {
        plain = page_at(arena, parent, true);
    }
    return (struct address_style_choices){plain, page_at(arena, spare, as_folder), parent};
}

static bool fits_in_site(const char *path) {
    for (const char *name = path; *name; name += strspn(name, "/")) {
        size_t length = strcspn(name, "/");
        if (length > LONGEST_WRITTEN_NAME) {
            return false;
        }
        name += length;
    }
    return *path && strlen(path) <= LONGEST_WRITTEN_PATH && !ignore_path(path);
}

const char *address_style_written(struct arena *arena, const struct address_style *style,
                                  const char *written, bool is_alias) {
    const char *path = path_normalize(arena, written);
    if (!path || !fits_in_site(path) || strstr(written, "://") || strstr(written, "[[")) {
        return NULL;
    }
    if (path_has_extension(path, ADDRESS_PAGE_EXTENSION)) {
        return path;
    }
    path = path_has_extension(path, ".md") ? path_without_extension(arena, path) : path;
    if (is_alias || style->id == ADDRESS_STYLE_PUBLISH) {
        path = address_style_path(arena, style, path);
    }
    return page_at(arena, path, style->pages_are_folders || text_ends_with(written, "/"));
}

bool address_style_marks_home(const char *permalink, const struct value *properties) {
    const struct value *mark = properties_get(properties, "dg-home");
    bool is_home =
        text_equal(permalink, "/") || value_is_true(mark) || text_equal(value_text(mark), "true");
    /* Digital Garden's export keeps only this tag of dg-home. */
    const struct value *tags = properties_get(properties, "tags");
    for (size_t i = 0; !is_home && i < value_count(tags); i++) {
        is_home = text_equal(value_text_at(tags, i), "gardenEntry");
    }
    return is_home;
}

const char *address_style_permalink(struct arena *arena, const struct address_style *style,
                                    const char *permalink, const struct value *properties) {
    if (style->id == ADDRESS_STYLE_GARDEN) {
        const char *own = value_text(properties_get(properties, "dg-permalink"));
        const char *path = value_text(properties_get(properties, "dg-path"));
        if (*own) {
            return address_style_written(arena, style, own, false);
        }
        if (!*permalink && *path) {
            return address_style_written(arena, style, path, true);
        }
    }
    return *permalink ? address_style_written(arena, style, permalink, false) : NULL;
}
