#include "note/fields.h"

#include "note/body.h"
#include "note/mask.h"
#include "util/escape.h"
#include "util/signs.h"
#include "util/text.h"

#include <utf8proc.h>

#define FORMATTING "*_~=`"

enum {
    LONGEST_KEY = 256,
    LONGEST_LINE = 32768, /* as in Dataview */
    UNCLOSED_LIMIT = 16,  /* each costs a search to the end of the line */
    LONGEST_CHARACTER = 4,
    ZERO_WIDTH_JOINER = 0x200d,
};

struct field {
    const char *start; /* its opening bracket */
    const char *separator;
    const char *close;
    bool is_balanced; /* its value closes each '[' that it opens, and no other */
};

struct search {
    const char *at;
    const char *stops; /* with a line break if a field ends there */
    size_t unclosed;
};

static const char *find_close(struct field *field, const char *stops) {
    char open = *field->start;
    char close = open == '[' ? ']' : ')';
    long depth = 0;
    long squares = 0;
    field->is_balanced = true;
    const char *at = field->separator;
    for (; *(at = mask_find(at + 1, stops)) && *at != '\n';) {
        depth += (*at == open) - (*at == close);
        if (depth < 0) {
            field->is_balanced &= !squares;
            return at;
        }
        squares += (*at == '[') - (*at == ']');
        field->is_balanced &= squares >= 0;
    }
    return NULL;
}

/* Returns false where the search ends: at the end of the text, or at a line break that stops it. */
static bool find_bracketed(struct search *search, struct field *field) {
    const char *open = NULL;
    for (const char *at;
         *(at = search->at = mask_find(search->at, search->stops)) && *at != '\n';) {
        search->at++;
        if (*at != ':') {
            open = *at == '[' || *at == '(' ? at : NULL;
        } else if (at[1] == ':' && open) {
            *field = (struct field){.start = open, .separator = at};
            open = NULL;
            if (at - field->start > LONGEST_KEY || search->unclosed > UNCLOSED_LIMIT ||
                field->start + 1 + strspn(field->start + 1, " ") == at) {
                continue;
            }
            if ((field->close = find_close(field, search->stops))) {
                search->at = field->close + 1;
                return true;
            }
            search->unclosed++;
        }
    }
    return false;
}

static char *source_of(struct arena *arena, const char *start, const char *end) {
    const char *text = arena_copy(arena, start, (size_t)(end - start));
    char *source = arena_string(arena, text_trim(arena, mask_restore(arena, text, MASK_IN_HTML)));
    for (char *line = source; (line = strchr(line, '\n'));) {
        *line = ' ';
    }
    return source;
}

static const char *without_formatting(struct arena *arena, const char *key) {
    const char *start = key + strspn(key, FORMATTING);
    size_t length = strlen(start);
    while (length && strchr(FORMATTING, start[length - 1])) {
        length--;
    }
    /* "_private" keeps its underscore. */
    return start[length] || *key != '_' ? text_trim(arena, arena_copy(arena, start, length)) : key;
}

static void add(struct string_list *fields, const char *key, const char *value, const char *end) {
    key = without_formatting(fields->arena, key);
    if (*key) {
        string_list_add(fields, key);
        string_list_add(fields, source_of(fields->arena, value, end));
    }
}

static bool is_letter(int32_t code) {
    utf8proc_category_t category = utf8proc_category(code);
    return code == '_' || (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_ND);
}

static bool is_key_character(int32_t code) {
    utf8proc_category_t category = utf8proc_category(code);
    return is_letter(code) || code == ' ' || code == '\t' || code == '/' || code == '-' ||
           code == ZERO_WIDTH_JOINER || category == UTF8PROC_CATEGORY_SO ||
           category == UTF8PROC_CATEGORY_CN || category == UTF8PROC_CATEGORY_ZS;
}

static const char *skip(const char *at, bool (*is_wanted)(int32_t), bool wanted) {
    for (size_t step;
         *at && is_wanted(text_decode(at, strnlen(at, LONGEST_CHARACTER), &step)) == wanted;) {
        at += step;
    }
    return at;
}

/* The key is words, after any marks and symbols. */
static void read_whole_line(struct string_list *fields, const char *line, const char *end) {
    const char *separator = mask_find(line, ":\n");
    if (separator >= end || !text_starts_with(separator, "::") || separator - line > LONGEST_KEY) {
        return;
    }
    const char *key = skip(source_of(fields->arena, line, separator), is_letter, false);
    const char *rest = skip(key, is_key_character, true);
    if (!rest[strspn(rest, FORMATTING)]) {
        add(fields, key, separator + 2, end);
    }
}

/* A comment that spans lines leaves one line, not two. */
static const char *join_lines(struct arena *arena, const char *text) {
    static const char join[] = {'\n', MASK_START, MASK_JOIN, '\0'};
    char *joined = strstr(text, join) ? arena_string(arena, text) : NULL;
    for (char *at = joined; at && (at = strstr(at, join));) {
        *at = ' ';
    }
    return joined ? joined : text;
}

void fields_read(struct string_list *fields, const char *text, enum fields_place place) {
    if (!signs_find(text, "::")) {
        return;
    }
    text = join_lines(fields->arena, text);
    struct search search = {text, place == FIELDS_IN_PROSE ? "[]():\n" : "[]():", 0};
    for (; *search.at; search.at += *search.at != '\0') {
        const char *line = search.at;
        size_t count = fields->count;
        search.unclosed = 0;
        for (struct field field; find_bracketed(&search, &field);) {
            add(fields, source_of(fields->arena, field.start + 1, field.separator),
                field.separator + 2, field.close);
        }
        if (fields->count == count && place != FIELDS_IN_TASK && search.at - line <= LONGEST_LINE) {
            read_whole_line(fields, line, search.at);
        }
    }
}

void fields_write(struct value_writer *out, const char *key, const struct string_list *fields) {
    if (!fields->count) {
        return;
    }
    value_begin_list(out, key);
    for (size_t i = 0; i < fields->count; i += 2) {
        value_begin_list(out, NULL);
        value_put_string(out, NULL, fields->items[i]);
        value_put_string(out, NULL, fields->items[i + 1]);
        value_end(out);
    }
    value_end(out);
}

/* As in "(see std::vector)" and "sizes[Color::red]". */
static bool is_qualified_name(const char *text, const struct field *field) {
    const char *name = field->separator + 2;
    if (!(text_is_ascii_alphanumeric(*name) || strchr("_~:*{<", *name)) ||
        (text_is_ascii_digit(*name) && !text_is_ascii_digit(field->separator[-1]))) {
        return false;
    }
    return *field->start == '(' ||
           (field->start > text && text_is_ascii_alphanumeric(field->start[-1])) ||
           memmem(field->start, (size_t)(name - field->start), "std::", strlen("std::")) ||
           memmem(name, (size_t)(field->close - name), "::", 2);
}

static bool is_shown(const char *text, const struct field *field) {
    bool is_link = *field->start == '[' ? field->close[1] == '(' || field->close[1] == ':'
                                        : field->start > text && field->start[-1] == ']';
    size_t key_length = (size_t)(field->separator - field->start);
    bool has_markup = memchr(field->start, MASK_START, key_length) ||
                      memchr(field->start, '`', key_length) ||
                      memchr(field->start, '<', key_length);
    return field->is_balanced && !is_link && !has_markup && !is_qualified_name(text, field);
}

void fields_mask(struct buffer *out, const char *text) {
    const char *copied = text;
    struct search search = {text, "[]():\n", 0};
    for (; *search.at; search.at += *search.at != '\0') {
        search.unclosed = 0;
        for (struct field field; find_bracketed(&search, &field);) {
            if (!is_shown(text, &field)) {
                continue;
            }
            const char *value = field.separator + 2;
            value += strspn(value, " \t");
            buffer_append(out, copied, (size_t)(field.start - copied));
            mask_append(out, MASK_ASIDE_START, field.start, (size_t)(value - field.start));
            buffer_append(out, value, (size_t)(field.close - value));
            mask_append(out, MASK_ASIDE_END, field.close, 1);
            copied = field.close + 1;
        }
    }
    if (out->length) {
        buffer_append_string(out, copied);
    }
}

void fields_write_opening(struct arena *arena, struct buffer *stream, const char *opening) {
    body_put(stream, BODY_FIELD, opening);
    body_put(stream, BODY_NEED, "fields");
    buffer_append_string(stream, "<span class=\"dataview inline-field\">");
    if (*opening == '[') {
        const char *end = signs_find(opening, "::");
        const char *key = source_of(arena, opening + 1, end ? end : opening + 1);
        buffer_append_string(stream, "<span class=\"dataview inline-field-key\">");
        escape_html(stream, without_formatting(arena, key));
        buffer_append_string(stream, "</span> <span class=\"dataview inline-field-value\">");
    } else {
        buffer_append_string(stream, "<span class=\"dataview inline-field-standalone-value\">");
    }
    body_put(stream, BODY_FENCE_END);
}

void fields_write_closing(struct buffer *stream, const char *opening) {
    body_put(stream, BODY_FIELD, *opening == '[' ? "]" : ")");
    buffer_append_string(stream, "</span></span>");
    body_put(stream, BODY_FENCE_END);
}
