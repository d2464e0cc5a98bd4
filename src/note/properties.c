#include "note/properties.h"

#include "date/date_written.h"
#include "note/link.h"
#include "note/words.h"
#include "util/memory.h"
#include "util/path.h"
#include "util/signs.h"
#include "util/text.h"
#include "yaml/keyboard.h"

/* The names of each date, the first that can be read winning. The first is also the fact's. */
static const char *const created_names[] = {
    "created", "date", "date created", "published", "publishDate", "date_created", NULL};
static const char *const modified_names[] = {
    "modified", "updated", "date modified", "lastmod", "last-modified", "date_modified", NULL};

static bool is_named(const char *key, const char *name) {
    return (*key | 32) == (*name | 32) && strcasecmp(key, name) == 0;
}

const struct value *properties_get(const struct value *properties, const char *name) {
    size_t count = value_type(properties) == VALUE_MAP ? value_count(properties) : 0;
    for (size_t i = 0; i < count; i++) {
        if (is_named(value_key_at(properties, i), name)) {
            return value_at(properties, i);
        }
    }
    return NULL;
}

/* An unquoted [[link]] is, to YAML, a list in a list. */
static const char *unquoted_link(struct arena *arena, const struct value *value) {
    const struct value *inner = value_at(value, 0);
    bool is_link = value_type(value) == VALUE_LIST && value_count(value) == 1 &&
                   value_type(inner) == VALUE_LIST && value_count(inner) == 1 &&
                   value_string(value_at(inner, 0));
    return is_link ? arena_format(arena, "[[%s]]", value_text_at(inner, 0)) : NULL;
}

const char *properties_text(struct arena *arena, const struct value *value) {
    if (value_type(value) == VALUE_NUMBER) {
        struct buffer digits = {.arena = arena};
        text_append_number(&digits, value_number(value));
        return digits.data;
    }
    if (value_type(value) == VALUE_BOOLEAN) {
        return value_is_true(value) ? "true" : "false";
    }
    if (value_type(value) == VALUE_STRING) {
        return text_trim(arena, value_text(value));
    }
    const char *link = unquoted_link(arena, value);
    return link ? link : "";
}

/* A list with one item does for a text too. */
static const char *text_property(struct arena *arena, const struct value *properties,
                                 const char *name) {
    const struct value *value = properties_get(properties, name);
    const char *text = properties_text(arena, value);
    return !*text && value_type(value) == VALUE_LIST ? properties_text(arena, value_at(value, 0))
                                                     : text;
}

static void add_split(struct string_list *list, const char *text, const char *separators) {
    while (*(text += strspn(text, separators))) {
        size_t length = strcspn(text, separators);
        const char *item = keyboard_unquote(list->arena, arena_copy(list->arena, text, length));
        if (*item) {
            string_list_add(list, item);
        }
        text += length;
    }
}

static void add_items(struct string_list *list, const struct value *value, const char *separators) {
    if (value_type(value) != VALUE_LIST) {
        add_split(list, properties_text(list->arena, value), *separators ? separators : ",");
        return;
    }
    for (size_t i = 0; i < value_count(value); i++) {
        add_split(list, properties_text(list->arena, value_at(value, i)), separators);
    }
}

static void add_tag(const char *word, struct string_list *tags, struct string_list *others) {
    const char *name = word + strspn(word, "#");
    if (*name && words_tag_length(name) == strlen(name)) {
        string_list_add(tags, name);
    } else if (*name && others) {
        string_list_add(others, word);
    }
}

static void split_tags(const char *text, struct string_list *tags, struct string_list *others) {
    size_t length = strlen(text);
    for (size_t at = 0, start = 0, step = 1; at <= length; at += step) {
        int32_t code =
            at < length ? keyboard_plain_code(text_decode(text + at, length - at, &step)) : ' ';
        if (code > 0 && code < 0x80 && signs_have(",; \t\n\"", (char)code)) {
            add_tag(
                keyboard_unquote(tags->arena, arena_copy(tags->arena, text + start, at - start)),
                tags, others);
            start = at + step;
        }
    }
}

void properties_split_tags(const struct value *value, struct string_list *tags,
                           struct string_list *others) {
    bool is_list = value_type(value) == VALUE_LIST;
    for (size_t i = 0; i < (is_list ? value_count(value) : 1); i++) {
        split_tags(properties_text(tags->arena, is_list ? value_at(value, i) : value), tags,
                   others);
    }
}

bool properties_names_tags(const char *name) {
    return is_named(name, "tags") || is_named(name, "tag");
}

void properties_add_tags(const struct value *properties, struct string_list *tags) {
    for (size_t i = 0; i < value_count(properties); i++) {
        if (properties_names_tags(value_key_at(properties, i))) {
            properties_split_tags(value_at(properties, i), tags, NULL);
        }
    }
}

/* A date may be a link to a daily note. */
static enum date_written read_date(struct arena *arena, const char *text, const char **iso) {
    text = keyboard_unquote(arena, text);
    if (text_starts_with(text, "[[") && text_ends_with(text, "]]")) {
        text = path_name(arena_copy(arena, text + 2, strcspn(text + 2, "|#]")));
    }
    struct buffer plain = {.arena = arena};
    keyboard_append_plain(&plain, text, strlen(text));
    return date_written_read(arena, buffer_text(&plain), iso);
}

static const char *find_date(struct arena *arena, const struct value *properties,
                             const char *const *names) {
    const char *iso = NULL;
    for (; *names && !iso; names++) {
        if (properties_get(properties, *names)) {
            read_date(arena, text_property(arena, properties, *names), &iso);
        }
    }
    return iso;
}

static void put_text(struct value_writer *facts, const char *name, const char *text) {
    if (text && *text) {
        value_put_string(facts, name, text);
    }
}

static void write_list(struct arena *arena, const struct value *properties,
                       const char *const names[2], const char *separators,
                       struct value_writer *facts) {
    struct string_list items = {.arena = arena};
    add_items(&items, properties_get(properties, names[0]), separators);
    add_items(&items, properties_get(properties, names[1]), separators);
    if (items.count) {
        value_put_strings(facts, names[0], &items);
    }
}

const char *properties_image(struct arena *arena, const struct value *properties) {
    const char *text = text_property(arena, properties, "socialImage");
    text = *text ? text : text_property(arena, properties, "image");
    text = keyboard_unquote(arena, *text ? text : text_property(arena, properties, "cover"));
    if (!*text) {
        return NULL;
    }
    const char *end = link_wikilink_end(text + (*text == '!'));
    if (end) {
        const char *inside = strstr(text, "[[") + 2;
        text = link_parse_wikilink(arena, arena_copy(arena, inside, (size_t)(end - 2 - inside)))
                   .target;
    }
    return link_media_of(text) == LINK_IMAGE || (link_is_external(text) && link_is_safe(text))
               ? text
               : NULL;
}

/* No page, template or query may show a password. */
static void put_properties(struct value_writer *facts, const char *name,
                           const struct value *properties) {
    value_begin_map(facts, name);
    for (size_t i = 0; i < value_count(properties); i++) {
        if (!is_named(value_key_at(properties, i), "password")) {
            value_put(facts, value_key_at(properties, i), value_at(properties, i));
        }
    }
    value_end(facts);
}

void properties_write_facts(struct arena *arena, const struct front_matter *front_matter,
                            struct value_writer *facts) {
    static const char *const names[] = {"lang", "layout", "permalink", "uid"};
    const struct value *properties = front_matter->as_typed;
    if (!value_count(properties)) {
        return;
    }
    put_properties(facts, "properties", front_matter->properties);
    if (!value_equal(properties, front_matter->properties)) {
        put_properties(facts, "as_typed", properties);
    }
    put_text(facts, "title", text_property(arena, properties, "title"));
    const char *description = text_property(arena, properties, "description");
    put_text(facts, "description",
             *description ? description : text_property(arena, properties, "socialDescription"));
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        put_text(facts, names[i],
                 keyboard_unquote(arena, text_property(arena, properties, names[i])));
    }
    put_text(facts, "image", properties_image(arena, properties));
    put_text(facts, "created", find_date(arena, properties, created_names));
    put_text(facts, "modified", find_date(arena, properties, modified_names));
    write_list(arena, properties, (const char *[]){"aliases", "alias"}, "", facts);
    write_list(arena, properties, (const char *[]){"cssclasses", "cssclass"}, ", \t\n", facts);
}

/* A template's note holds commands in place of values. */
static bool is_placeholder(const char *text) {
    return strstr(text, "{{") || strstr(text, "<%");
}

static const char *date_problem(struct arena *arena, const char *name, const char *text) {
    const char *iso;
    enum date_written reading = read_date(arena, text, &iso);
    if (reading == DATE_WRITTEN_AMBIGUOUS) {
        return "ambiguous: the day or the month may come first";
    }
    if (reading == DATE_WRITTEN_IMPOSSIBLE) {
        return "a day or time that does not exist";
    }
    /* `published` is also a yes or no, or the year of a book. */
    bool is_meant = *text && !is_placeholder(text) && !text_equal(name, "published");
    return reading == DATE_WRITTEN_UNKNOWN && is_meant ? "not a date" : NULL;
}

static void report_dates(const char *text, const struct front_matter *front_matter,
                         const char *const *names, struct report *report) {
    struct arena *arena = report->arena;
    for (; *names; names++) {
        const char *written = text_property(arena, front_matter->as_typed, *names);
        const char *problem = date_problem(arena, *names, written);
        if (problem) {
            report_problem(report, front_matter_line_of(text, front_matter, *names),
                           arena_format(arena, "%s: \"%.*s\" is %s; write it as YYYY-MM-DD", *names,
                                        (int)text_cut(written, strlen(written), 60), written,
                                        problem));
        }
    }
}

static void report_tags(const char *text, const struct front_matter *front_matter, const char *name,
                        struct report *report) {
    struct string_list tags = {.arena = report->arena};
    struct string_list others = tags;
    properties_split_tags(properties_get(front_matter->as_typed, name), &tags, &others);
    if (others.count && !is_placeholder(others.items[0])) {
        const char *word = others.items[0];
        report_problem(report, front_matter_line_of(text, front_matter, name),
                       arena_format(report->arena,
                                    "\"%.*s\" is no tag: a tag has letters, digits, _, - and /, "
                                    "and not only digits",
                                    (int)text_cut(word, strlen(word), 60), word));
    }
}

void properties_report(const char *text, const struct front_matter *front_matter,
                       struct report *report) {
    report_dates(text, front_matter, created_names, report);
    report_dates(text, front_matter, modified_names, report);
    report_tags(text, front_matter, "tags", report);
    report_tags(text, front_matter, "tag", report);
}
