/* The variables that list pages, and may go on over further pages. */
#include "note/link.h"
#include "site/catalog/address.h"
#include "site/catalog/catalog.h"
#include "site/catalog/dates.h"
#include "site/catalog/links.h"
#include "site/catalog/newest.h"
#include "site/content/pictures.h"
#include "site/page/long_list.h"
#include "site/page/page_variables.h"
#include "site/settings/settings.h"
#include "site/source/ranks.h"
#include "site/source/source.h"
#include "site/template/theme.h"
#include "util/text.h"

#include <math.h>

enum {
    LONGEST_DESCRIPTION = 300,
    /* An embedded picture that is heavier costs a list too much as a thumbnail, unless it has
     * sizes. */
    HEAVIEST_PICTURE = 300 * 1024,
    LEAST_PICTURE = 4 * 1024, /* below this it is an icon */
    ITEMS_IN_A_PART = 500,
    NUMBERS_NEARBY = 2,
    MOST_FAR_NUMBERS = 10,
};

static const char *published_picture(struct query *query, const char *note, const char *target) {
    const char *source = *target ? links_resolve(query, note, target) : NULL;
    bool is_picture = source && link_media_of(source) == LINK_IMAGE;
    return is_picture && catalog_is_published(query, source) ? source : NULL;
}

/* The `image` property, else the first light picture that the note embeds. */
static const char *find_picture(struct query *query, const char *note) {
    const char *picture =
        published_picture(query, note, value_text(source_fact(query, note, "image")));
    const struct value *embeds = picture ? NULL : source_fact(query, note, "embeds");
    for (size_t i = 0; !picture && i < value_count(embeds); i++) {
        const char *embedded = published_picture(query, note, value_text_at(embeds, i));
        double size = embedded ? source_size(query, embedded) : 0;
        bool fits = size >= LEAST_PICTURE &&
                    (size <= HEAVIEST_PICTURE || pictures_sizes(query, embedded).count);
        picture = fits ? embedded : NULL;
    }
    return picture;
}

static const char *shortened(struct arena *arena, const char *text) {
    size_t length = text_cut(text, strlen(text), LONGEST_DESCRIPTION);
    return text[length] ? arena_concat(arena, arena_copy(arena, text, length), "…") : text;
}

static const struct value *date_of(struct query *query, const char *source) {
    const struct value *created = dates_fact(query, source, "created");
    return value_length(created) ? created : dates_fact(query, source, "modified");
}

/* {description, excerpt, picture}: a query of its own, so that an edit further down in a note
 * leaves the lists that name it alone. */
static void compute_card(struct query *query, const char *source, struct value_writer *out) {
    const char *description = value_text(source_fact(query, source, "description"));
    value_begin_map(out, NULL);
    value_put_string(out, "description", shortened(query_arena(query), description));
    if (!*description && source_type_by_name(source) == SOURCE_NOTE) {
        value_put(out, "excerpt", value_get(content_outline(query, source), "summary"));
    }
    const char *picture = find_picture(query, source);
    if (picture) {
        const char *small = pictures_address_for(query, picture, PICTURES_THUMBNAIL_WIDTH);
        value_put_string(out, "picture", small ? small : address_of(query, picture));
    }
    value_end(out);
}

QUERY_KIND(card_kind, "list_card", RANK_PART + 8, QUERY_LAZY, compute_card);

static void put_card(struct page *page, const char *source, struct value_writer *out) {
    const struct value *card = query_get(page->query, &card_kind, source);
    value_put(out, "description", value_get(card, "description"));
    value_put(out, "excerpt", value_get(card, "excerpt"));
    page_variables_put_url(page, out, "picture", value_string(value_get(card, "picture")));
    page_variables_put_date(out, "created", dates_fact(page->query, source, "created"));
    page_variables_put_date(out, "date", date_of(page->query, source));
}

enum detail {
    DETAIL_NONE,
    DETAIL_DATE,
    DETAIL_CARD,
    DETAIL_CONTEXT,
};

static void put_item(struct page *page, const char *source, bool is_folder, enum detail detail,
                     struct value_writer *out) {
    struct query *query = page->query;
    value_begin_map(out, NULL);
    value_put_string(out, "title", catalog_title(query, source));
    page_variables_put_url(page, out, "url",
                           (is_folder ? address_of_folder : address_of)(query, source));
    value_put_boolean(out, "is_folder", is_folder);
    if (detail == DETAIL_CONTEXT) {
        value_put_string(out, "context", links_context(query, source, page->source));
    } else if (detail == DETAIL_CARD && !is_folder) {
        put_card(page, source, out);
    } else {
        /* Else a template would find the page's own. */
        value_put_null(out, "description");
        value_put_null(out, "created");
        page_variables_put_date(out, "date", detail == DETAIL_DATE ? date_of(query, source) : NULL);
    }
    value_end(out);
}

static void put_tag(struct page *page, const char *tag, const struct value *count,
                    struct value_writer *out) {
    value_begin_map(out, NULL);
    value_put_string(out, "name", tag);
    page_variables_put_url(page, out, "url", address_of_tag(page->query, tag));
    value_put(out, "count", count);
    value_end(out);
}

/* A list as one page shows it. */
struct shown_list {
    struct page *page;
    struct long_list list;
    const struct value *members;
};

static enum detail detail_at(const struct shown_list *shown, size_t index) {
    bool is_first = index < long_list_start(shown->list.kind, 2);
    if (shown->list.kind == LONG_LIST_BACKLINKS) {
        return is_first ? DETAIL_CONTEXT : DETAIL_NONE;
    }
    if (is_first) {
        return DETAIL_CARD;
    }
    return settings_is(shown->page->query, "listing_order", "name") ? DETAIL_NONE : DETAIL_DATE;
}

static void put_items(const struct shown_list *shown, size_t start, size_t end,
                      struct value_writer *out) {
    value_begin_list(out, "items");
    for (size_t i = start; i < end && i < value_count(shown->members); i++) {
        const char *name = value_key_at(shown->members, i);
        const struct value *value = value_at(shown->members, i);
        if (shown->list.kind == LONG_LIST_SUBTAGS) {
            put_tag(shown->page, name, value, out);
        } else {
            put_item(shown->page, name, value_is_true(value), detail_at(shown, i), out);
        }
    }
    value_end(out);
}

/* All that follows the first page, for a template that keeps it folded on that page. */
static void put_parts(const struct shown_list *shown, struct value_writer *out) {
    struct query *query = shown->page->query;
    size_t count = value_count(shown->members);
    value_begin_list(out, "parts");
    for (size_t start = long_list_start(shown->list.kind, 2); start < count;
         start += ITEMS_IN_A_PART) {
        size_t end = start + ITEMS_IN_A_PART;
        size_t last = (end < count ? end : count) - 1;
        value_begin_map(out, NULL);
        value_put_string(out, "from", catalog_title(query, value_key_at(shown->members, start)));
        value_put_string(out, "to", catalog_title(query, value_key_at(shown->members, last)));
        put_items(shown, start, end, out);
        value_end(out);
    }
    value_end(out);
}

static void put_page_url(const struct shown_list *shown, const char *key, size_t number,
                         struct value_writer *out) {
    page_variables_put_url(shown->page, out, key,
                           number ? long_list_address(shown->page->query, shown->list, number)
                                  : NULL);
}

/* The first and the last number, those near this one, and about ten steps in between. */
static void put_pager(const struct shown_list *shown, size_t current, size_t total,
                      struct value_writer *out) {
    size_t step = (total + MOST_FAR_NUMBERS - 1) / MOST_FAR_NUMBERS;
    value_begin_map(out, "pager");
    put_page_url(shown, "previous", current - 1, out);
    put_page_url(shown, "next", current < total ? current + 1 : 0, out);
    value_begin_list(out, "numbers");
    for (size_t number = 1; number <= total; number++) {
        size_t distance = number < current ? current - number : number - current;
        if (number == 1 || number == total || distance <= NUMBERS_NEARBY || number % step == 0) {
            value_begin_map(out, NULL);
            value_put_number(out, "number", (double)number);
            put_page_url(shown, "url", number, out);
            value_put_boolean(out, "is_current", number == current);
            value_end(out);
        }
    }
    value_end(out);
    value_end(out);
}

/* Whether a template of the vault's shows all of such a list by itself, and links to no further
 * page. */
static bool theme_takes_all(struct query *query, enum long_list_kind kind) {
    if (kind != LONG_LIST_SUBTAGS) {
        return theme_mentions(query, "parts}}");
    }
    return (theme_mentions(query, "subtags") || theme_mentions(query, "tag-list")) &&
           !theme_mentions(query, "pager}}");
}

/* Writes {count, is_tag, items, pager, parts}, or nothing for an empty list. */
static void put_list(struct page *page, struct long_list list, struct value_writer *out) {
    struct query *query = page->query;
    if (page->list && long_list_from_key(page->list).kind != list.kind) {
        return;
    }
    struct shown_list shown = {page, list, long_list_members(query, list)};
    size_t count = value_count(shown.members);
    if (!count) {
        return;
    }
    size_t number = page->list ? long_list_place_of(query_arena(query), page->address).number : 1;
    bool is_long = count > long_list_start(list.kind, 2);
    bool is_whole = is_long && !page->list && theme_takes_all(query, list.kind);
    bool has_parts = is_whole && list.kind != LONG_LIST_SUBTAGS;
    size_t total = is_long ? long_list_page_count(query, list) : 1;
    bool is_cut = has_parts || (total > 1 && !is_whole);
    value_begin_map(out, NULL);
    value_put_number(out, "count", (double)count);
    value_put_boolean(out, "is_tag", list.kind == LONG_LIST_TAG);
    put_items(&shown, long_list_start(list.kind, number),
              is_cut ? long_list_start(list.kind, number + 1) : count, out);
    if (has_parts) {
        put_parts(&shown, out);
    }
    if (total > 1) {
        put_pager(&shown, number, total, out);
    }
    value_end(out);
}

void page_long_lists_backlinks(struct page *page, struct value_writer *out) {
    if (page->source) {
        put_list(page, (struct long_list){LONG_LIST_BACKLINKS, page->source}, out);
    }
}

/* The tag that the page stands for or that its note introduces, "" for all tags, or NULL. */
static const char *tag_of(struct page *page) {
    if (page->kind == PAGE_TAG || page->kind == PAGE_TAGS) {
        return page->subject;
    }
    return page->kind == PAGE_NOTE ? catalog_tag_introduced(page->query, page->source) : NULL;
}

void page_long_lists_listing(struct page *page, struct value_writer *out) {
    const char *tag = tag_of(page);
    if (tag && *tag) {
        put_list(page, (struct long_list){LONG_LIST_TAG, tag}, out);
    } else if (!tag && page->subject) {
        put_list(page, (struct long_list){LONG_LIST_FOLDER, page->subject}, out);
    }
}

void page_long_lists_subtags(struct page *page, struct value_writer *out) {
    const char *tag = tag_of(page);
    if (tag) {
        put_list(page, (struct long_list){LONG_LIST_SUBTAGS, tag}, out);
    }
}

void page_long_lists_recent(struct page *page, struct value_writer *out) {
    size_t limit = (size_t)value_number(settings_get(page->query, "recent_notes"));
    const struct value *notes = limit ? newest_notes(page->query) : NULL;
    size_t count = 0;
    while (count < limit && count < value_count(notes) &&
           isfinite(value_number(value_at(notes, count)))) {
        count++;
    }
    if (!count) {
        return;
    }
    value_begin_map(out, NULL);
    value_begin_list(out, "items");
    for (size_t i = 0; i < count; i++) {
        put_item(page, value_key_at(notes, i), false, DETAIL_CARD, out);
    }
    value_end(out);
    value_end(out);
}
