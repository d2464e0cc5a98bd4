#include "note/front_matter_mend.h"

#include "util/signs.h"
#include "util/text.h"
#include "yaml/keyboard.h"

static bool is_space(char character) {
    return character == ' ' || character == '\t' || character == '\n';
}

/* The length of the quoted text or YAML comment that starts at `at`, else 1. */
static size_t verbatim_length(const char *text, const char *at) {
    if (!strchr("\"'#", *at) || (at > text && !strchr(" \t\n[{,", at[-1]))) {
        return 1;
    }
    size_t length = 1 + strcspn(at + 1, (const char[]){'\n', (char)(*at == '#' ? 0 : *at), 0});
    return *at == '#' ? length : at[length] == *at ? length + 1 : 1;
}

/* A comment that starts a line and is never closed hides the rest, as it does in the body. */
static const char *without_comments(struct arena *arena, const char *text) {
    struct buffer out = {.arena = arena};
    const char *const closers[] = {"%%", "-->"};
    bool is_never_closed[] = {false, false};
    bool starts_line = true;
    for (const char *at = text; *at;) {
        bool is_html = text_starts_with(at, "<!--");
        bool opens = (is_html || text_starts_with(at, "%%")) && (at == text || is_space(at[-1]));
        const char *closer =
            opens && !is_never_closed[is_html] ? strstr(at + 2, closers[is_html]) : NULL;
        is_never_closed[is_html] |= opens && !closer;
        if (closer || (opens && starts_line)) {
            const char *end = closer ? closer + strlen(closers[is_html]) : at + strlen(at);
            for (; at < end; at++) {
                buffer_append(&out, at, *at == '\n');
            }
            at += starts_line ? strspn(at, " \t") : 0;
            continue;
        }
        size_t length = verbatim_length(text, at);
        starts_line = *at == '\n' || (starts_line && is_space(*at));
        buffer_append(&out, at, length);
        at += length;
    }
    return buffer_text(&out);
}

/* Copies the spaces and invisible characters at `at` as plain spaces. Returns what follows. */
static const char *copy_spaces(struct buffer *out, const char *at) {
    for (size_t step; *at; at += step) {
        int32_t code = keyboard_plain_code(text_decode(at, strnlen(at, 4), &step));
        if (code && code != ' ') {
            break;
        }
        buffer_append(out, " ", code == ' ');
    }
    return at;
}

/* Copies a line's indentation and its key or dash, and returns its value. Sets `key` if the line is
 * not indented. */
static const char *copy_lead(struct buffer *out, const char *line, const char **key) {
    size_t before = out->length;
    const char *start = copy_spaces(out, line);
    if (*start == '-') {
        buffer_append_char(out, '-');
        return copy_spaces(out, start + 1);
    }
    size_t length = strcspn(start, ":#\"'{[\n");
    if (start[length] != ':' || out->length > before) {
        return start;
    }
    *key = keyboard_trim(out->arena, arena_copy(out->arena, start, length));
    buffer_format(out, "%s:", *key);
    return copy_spaces(out, start + length + 1);
}

/* Whether each word, up to a real comment, is like #tag. */
static bool has_only_hashtags(const char *value) {
    const char *at = value + strspn(value, "[ ");
    const char *first = at;
    while (*at == '#' && at[1] && !is_space(at[1])) {
        at += strcspn(at, " \t,;]\n");
        at += strspn(at, " \t,;]");
    }
    return at > first && (!*at || *at == '\n' || *at == '#');
}

/* "color: #fff" and "title: Issue #12", but not "a: b # why" or "a: b #why". */
static bool is_cut_by_hash(const char *value, size_t length, bool is_tags) {
    const char *hash = memchr(value, '#', length);
    return hash && !strchr("\"'[{|>", *value) && hash[1] && !is_space(hash[1]) &&
           (hash == value || (is_space(hash[-1]) && (is_tags || text_is_ascii_digit(hash[1]))));
}

const char *front_matter_mend(struct arena *arena, const char *start, const char *end,
                              struct report *report) {
    const char *text = arena_copy(arena, start, (size_t)(end - start));
    if (signs_find(text, "%%") || signs_find(text, "<!--")) {
        text = without_comments(arena, text);
    }
    if (!strpbrk(text, "#\xc2\xe2\xe3\xef")) {
        return text;
    }
    struct buffer out = {.arena = arena};
    const char *key = "";
    bool is_block_text = false;
    for (size_t line = 2; *text; line++) {
        const char *key_before = key;
        const char *value = is_block_text && is_space(*text) ? text : copy_lead(&out, text, &key);
        size_t length = strcspn(value, "\n");
        bool is_value = key != key_before || text[strspn(text, " ")] == '-';
        is_block_text = key != key_before ? *value == '|' || *value == '>' : is_block_text;
        bool is_tags = strcasecmp(key, "tags") == 0 || strcasecmp(key, "tag") == 0;
        bool drops_hashes = is_value && is_tags && has_only_hashtags(value);
        if (is_value && !is_block_text && !drops_hashes && is_cut_by_hash(value, length, is_tags)) {
            report_problem(report, line,
                           arena_format(arena,
                                        "\"%s\" loses all from its # on, which starts a comment; "
                                        "put the value in quotes",
                                        key));
        }
        for (size_t i = 0; i < length; i++) {
            drops_hashes &= value[i] != '#' || !is_space(value[i + 1]);
            buffer_append(&out, value + i, !drops_hashes || value[i] != '#');
        }
        text = value + length;
        buffer_append(&out, text, *text != '\0');
        text += *text != '\0';
    }
    return buffer_text(&out);
}
