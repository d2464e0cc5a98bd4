/* Chooses the template for each kind of page. */
#include "site/page/page.h"

#include "site/catalog/address.h"
#include "site/catalog/links.h"
#include "site/catalog/privacy.h"
#include "site/page/long_list.h"
#include "site/page/page_lock.h"
#include "site/page/page_variables.h"
#include "site/settings/settings.h"
#include "site/source/source.h"
#include "site/template/theme.h"
#include "util/text.h"

/* For a template that leaves them out, as a theme that is older than a feature does. */
static void add_assets(struct page *page, struct buffer *out) {
    struct value_writer variables = VALUE_WRITER_IN(query_arena(page->query));
    value_begin_map(&variables, NULL);
    value_put(&variables, "assets", page_variables_get(page, "assets"));
    value_put(&variables, "root", page_variables_get(page, "root"));
    value_end(&variables);
    const char *head_end = strstr(buffer_text(out), "</head>");
    const char *rest = arena_string(query_arena(page->query), head_end ? head_end : "");
    buffer_resize(out, out->length - strlen(rest));
    theme_render(page->query, "partials/assets", value_finish(&variables), out);
    buffer_append_string(out, rest);
}

static void render(struct page *page, const char *template, struct buffer *out) {
    buffer_reserve(out, PAGE_USUAL_SIZE);
    theme_render_page(page->query, template, (struct theme_variables){page_variables_find, page},
                      out);
    if (page->needs.count && !page->has_assets) {
        add_assets(page, out);
    }
}

void page_expect(struct query *query, const struct string_list *notes) {
    bool has_backlinks = settings_on(query, "features.backlinks");
    for (size_t i = 0; has_backlinks && i < notes->count; i++) {
        links_linkers(query, notes->items[i]);
    }
    for (size_t i = 0; has_backlinks && i < notes->count; i++) {
        const char *linker = value_string(value_at(links_linkers(query, notes->items[i]), 0));
        if (linker) {
            links_context(query, linker, notes->items[i]);
        }
    }
    for (size_t i = 0; i < notes->count; i++) {
        content_outline(query, notes->items[i]);
    }
}

void page_write_source(struct query *query, const char *address, const char *source,
                       struct buffer *out) {
    struct arena *arena = query_arena(query);
    struct page page = {
        .query = query,
        .kind = source_type_by_name(source) == SOURCE_NOTE ? PAGE_NOTE : PAGE_DOCUMENT,
        .address = address,
        .source = source,
        .subject = address_folder_shown(query, address, source),
    };
    const char *layout = value_string(page_variables_fact(&page, "layout"));
    render(&page, layout ? arena_format(arena, "layouts/%s.html", layout) : "note.html", out);
    if (privacy_locks_page(query, source)) {
        page_lock(query, address, source, out);
    }
}

void page_write_folder(struct query *query, const char *address, const char *folder,
                       struct buffer *out) {
    struct page page = {.query = query, .kind = PAGE_FOLDER, .address = address, .subject = folder};
    render(&page, "folder.html", out);
}

void page_write_tag(struct query *query, const char *address, const char *tag, struct buffer *out) {
    struct page page = {
        .query = query, .kind = *tag ? PAGE_TAG : PAGE_TAGS, .address = address, .subject = tag};
    render(&page, *tag ? "tag.html" : "tags.html", out);
}

void page_write_list(struct query *query, const char *address, const char *key,
                     struct buffer *out) {
    struct long_list list = long_list_from_key(key);
    struct page page = {.query = query, .kind = PAGE_FOLDER, .address = address, .list = key};
    *(list.kind == LONG_LIST_BACKLINKS ? &page.source : &page.subject) = list.subject;
    if (list.kind == LONG_LIST_TAG || list.kind == LONG_LIST_SUBTAGS) {
        page.kind = *list.subject ? PAGE_TAG : PAGE_TAGS;
    }
    render(&page, "list.html", out);
}

void page_write_redirect(struct query *query, const char *address, const char *source,
                         struct buffer *out) {
    struct page page = {
        .query = query, .kind = PAGE_REDIRECT, .address = address, .source = source};
    render(&page, "redirect.html", out);
}

void page_write_not_found(struct query *query, const char *address, struct buffer *out) {
    struct page page = {.query = query, .kind = PAGE_NOT_FOUND, .address = address};
    render(&page, "404.html", out);
}
