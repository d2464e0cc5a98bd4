/* The part of properties.h that is about how properties look. */
#include "date/date_written.h"
#include "note/link.h"
#include "note/properties.h"
#include "util/escape.h"
#include "util/signs.h"
#include "util/text.h"

enum {
    DAY_LENGTH = sizeof "YYYY-MM-DD" - 1,
};

/* A run of digits is a date only under a key such as `created`. */
static const char *date_in(struct arena *arena, const char *text) {
    const char *iso = NULL;
    if (text[strspn(text, "0123456789")]) {
        date_written_read(arena, text, &iso);
    }
    return iso;
}

const char *properties_type(const char *name, const struct value *value) {
    if (properties_names_tags(name)) {
        return "tags";
    }
    struct arena arena = {0};
    const char *date = date_in(&arena, value_text(value));
    size_t length = date ? strlen(date) : 0;
    arena_free(&arena);
    if (length) {
        return length > DAY_LENGTH ? "datetime" : "date";
    }
    enum value_type type = value_type(value);
    return type == VALUE_BOOLEAN  ? "checkbox"
           : type == VALUE_NUMBER ? "number"
           : type == VALUE_LIST   ? "list"
                                  : "text";
}

static void write_link(struct arena *arena, struct buffer *stream, const char *url,
                       const char *text) {
    if (link_is_external(url)) {
        link_open_external(stream, url, "");
    } else {
        link_open_internal(stream, link_parse_url(arena, url), "");
    }
    escape_html(stream, text);
    buffer_append_string(stream, "</a>");
}

/* A text that is one URL, or one link in Markdown's form. */
static bool write_whole_link(struct arena *arena, struct buffer *stream, const char *text) {
    size_t length = strlen(text);
    size_t label = *text == '[' ? strcspn(text + 1, "[]") : 0;
    if (label && text_starts_with(text + 1 + label, "](") && text[length - 1] == ')' &&
        !strpbrk(text + 2 + label, " []")) {
        write_link(arena, stream, arena_copy(arena, text + 3 + label, length - label - 4),
                   arena_copy(arena, text + 1, label));
        return true;
    }
    if ((text_starts_with(text, "https://") || text_starts_with(text, "http://")) &&
        !strpbrk(text, " \t\n")) {
        write_link(arena, stream, text, text);
        return true;
    }
    return false;
}

static void write_text(struct arena *arena, struct buffer *stream, const char *text) {
    const char *date = date_in(arena, text);
    if (date) {
        char *shown = arena_string(arena, text);
        if (strncmp(shown, date, DAY_LENGTH + 1) == 0 && shown[DAY_LENGTH]) {
            shown[DAY_LENGTH] = ' '; /* in place of the T */
        }
        buffer_format(stream, "<time datetime=\"%s\">", date);
        escape_html(stream, shown);
        buffer_append_string(stream, "</time>");
        return;
    }
    if (write_whole_link(arena, stream, text)) {
        return;
    }
    for (const char *at = text; (at = signs_find(at, "[["));) {
        const char *end = link_wikilink_end(at);
        if (end) {
            escape_html_bytes(stream, text, (size_t)(at - text) - (at > text && at[-1] == '!'));
            const char *inside = arena_copy(arena, at + 2, (size_t)(end - at) - 4);
            link_write(stream, link_parse_wikilink(arena, inside));
            text = end;
        }
        at = end ? end : at + 1;
    }
    escape_html(stream, text);
}

static void write_items(struct arena *arena, struct buffer *stream, const struct value *container) {
    size_t first = stream->length;
    for (size_t i = 0; i < value_count(container); i++) {
        size_t start = stream->length;
        buffer_append_string(stream, start > first ? " " : "");
        buffer_append_string(stream, "<span class=\"multi-select-pill\">");
        if (value_type(container) == VALUE_MAP) {
            escape_html(stream, value_key_at(container, i));
            buffer_append_string(stream, ": ");
        }
        size_t inside = stream->length;
        properties_write_value(arena, stream, "", value_at(container, i));
        if (stream->length == inside) {
            buffer_resize(stream, start);
        } else {
            buffer_append_string(stream, "</span>");
        }
    }
}

void properties_write_value(struct arena *arena, struct buffer *stream, const char *name,
                            const struct value *value) {
    if (properties_names_tags(name)) {
        struct string_list tags = {.arena = arena};
        properties_split_tags(value, &tags, NULL);
        for (size_t i = 0; i < tags.count; i++) {
            buffer_append_string(stream, i ? " " : "");
            link_write_tag(stream, tags.items[i]);
        }
    } else if (value_type(value) == VALUE_BOOLEAN) {
        buffer_append_string(stream, "<input type=\"checkbox\" disabled");
        link_write_attribute(stream, "aria-label", *name ? name : properties_text(arena, value));
        buffer_append_string(stream, value_is_true(value) ? " checked>" : ">");
    } else if (value_type(value) >= VALUE_LIST && !*properties_text(arena, value)) {
        write_items(arena, stream, value);
    } else {
        write_text(arena, stream, properties_text(arena, value));
    }
}
