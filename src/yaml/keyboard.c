#include "yaml/keyboard.h"

#include "util/memory.h"
#include "util/text.h"

enum {
    FULL_WIDTH_FIRST = 0xff01,
    FULL_WIDTH_LAST = 0xff5e,
};

static const struct {
    int32_t first;
    int32_t last;
    char plain;
} lookalikes[] = {
    {0x00a0, 0x00a0, ' '}, {0x00ab, 0x00ab, '"'},  {0x00ad, 0x00ad, 0},   {0x00b4, 0x00b4, '\''},
    {0x00bb, 0x00bb, '"'}, {0x060c, 0x060c, ','},  {0x2000, 0x200a, ' '}, {0x200b, 0x200f, 0},
    {0x2010, 0x2015, '-'}, {0x2018, 0x201b, '\''}, {0x201c, 0x201f, '"'}, {0x2028, 0x2029, ' '},
    {0x202a, 0x202e, 0},   {0x202f, 0x202f, ' '},  {0x205f, 0x205f, ' '}, {0x2060, 0x2069, 0},
    {0x2212, 0x2212, '-'}, {0x2236, 0x2236, ':'},  {0x3000, 0x3000, ' '}, {0x3001, 0x3001, ','},
    {0x3002, 0x3002, '.'}, {0x300c, 0x300f, '"'},  {0xa789, 0xa789, ':'}, {0xfe55, 0xfe55, ':'},
    {0xfeff, 0xfeff, 0},
};

int32_t keyboard_plain_code(int32_t code) {
    if (code >= FULL_WIDTH_FIRST && code <= FULL_WIDTH_LAST) {
        return code - FULL_WIDTH_FIRST + '!';
    }
    for (size_t i = 0; i < COUNT_OF(lookalikes) && code >= lookalikes[i].first; i++) {
        if (code <= lookalikes[i].last) {
            return lookalikes[i].plain;
        }
    }
    return code;
}

void keyboard_append_plain(struct buffer *out, const char *text, size_t length) {
    for (size_t at = 0, step; at < length; at += step) {
        for (step = 0; at + step < length && !(text[at + step] & 0x80);) {
            step++;
        }
        if (step) {
            buffer_append(out, text + at, step);
            continue;
        }
        int32_t code = keyboard_plain_code(text_decode(text + at, length - at, &step));
        if (code) {
            text_append_code_point(out, code);
        }
    }
}

const char *keyboard_trim(struct arena *arena, const char *text) {
    size_t length = strlen(text);
    if (!length ||
        (text_is_ascii_alphanumeric(*text) && text_is_ascii_alphanumeric(text[length - 1]))) {
        return arena_copy(arena, text, length);
    }
    size_t start = 0;
    size_t end = 0;
    for (size_t at = 0, step; at < length; at += step) {
        int32_t code = keyboard_plain_code(text_decode(text + at, length - at, &step));
        if (code && code != ' ' && code != '\t' && code != '\n' && code != '\r') {
            start = end ? start : at;
            end = at + step;
        }
    }
    return arena_copy(arena, text + start, end - start);
}

const char *keyboard_unquote(struct arena *arena, const char *text) {
    text = keyboard_trim(arena, text);
    size_t length = strlen(text);
    size_t last = length ? text_cut(text, length, length - 1) : 0;
    if (!last || text_is_ascii_alphanumeric(*text)) {
        return text;
    }
    size_t first_length;
    size_t last_length;
    int32_t opening = keyboard_plain_code(text_decode(text, length, &first_length));
    int32_t closing = keyboard_plain_code(text_decode(text + last, length - last, &last_length));
    bool is_quoted = (opening == '"' || opening == '\'') && opening == closing &&
                     (first_length > 1 || last_length > 1);
    return is_quoted
               ? keyboard_trim(arena, arena_copy(arena, text + first_length, last - first_length))
               : text;
}
