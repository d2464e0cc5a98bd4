#include "note/mask.h"

#include "util/text.h"

enum {
    FIRST_DISGUISE = 0x0e,
};

/* The character at each index is disguised as FIRST_DISGUISE plus that index. */
static const char meaningful[] = "\n\\`&_*[]<>!|\"'()^-";
static const char disguises[128] = {
    ['\n'] = 0x0e, ['\\'] = 0x0f, ['`'] = 0x10, ['&'] = 0x11, ['_'] = 0x12, ['*'] = 0x13,
    ['['] = 0x14,  [']'] = 0x15,  ['<'] = 0x16, ['>'] = 0x17, ['!'] = 0x18, ['|'] = 0x19,
    ['"'] = 0x1a,  ['\''] = 0x1b, ['('] = 0x1c, [')'] = 0x1d, ['^'] = 0x1e, ['-'] = 0x1f,
};

static bool is_reserved(char byte) {
    return ((unsigned char)byte < ' ') & ((unsigned char)(byte - '\t') > '\f' - '\t');
}

static size_t count_reserved(const char *text, size_t length) {
    enum {
        STRIDE = 64, /* a loop of fixed length becomes vector instructions */
    };
    size_t count = 0;
    for (; length >= STRIDE; text += STRIDE, length -= STRIDE) {
        unsigned char found = 0;
        for (size_t i = 0; i < STRIDE; i++) {
            found += is_reserved(text[i]);
        }
        count += found;
    }
    while (length) {
        count += is_reserved(text[--length]);
    }
    return count;
}

const char *mask_clear_reserved(struct arena *arena, const char *text, size_t length) {
    static const char replacement[] = "\uFFFD";
    size_t count = count_reserved(text, length);
    if (!count) {
        return text;
    }
    char *copy = arena_allocate(arena, length + count * (strlen(replacement) - 1) + 1);
    char *end = copy;
    for (size_t i = 0; i < length; i++) {
        if (is_reserved(text[i])) {
            end = stpcpy(end, replacement);
        } else {
            *end++ = text[i];
        }
    }
    *end = '\0';
    return copy;
}

static const char *scaffold_before(enum mask_kind kind) {
    return kind == MASK_COMMENT_BLOCK ? "<!--" : kind == MASK_ASIDE_END ? "](" : "";
}

static const char *scaffold_after(enum mask_kind kind) {
    return kind == MASK_COMMENT_BLOCK ? "-->"
           : kind == MASK_ASIDE_START ? "!["
           : kind == MASK_ASIDE_END   ? ")"
                                      : "";
}

void mask_append(struct buffer *out, enum mask_kind kind, const char *text, size_t length) {
    buffer_append_string(out, scaffold_before(kind));
    char *end = buffer_reserve(out, length + 3);
    *end++ = MASK_START;
    *end++ = (char)kind;
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)text[i];
        *end++ = (char)(byte < sizeof disguises && disguises[byte] ? disguises[byte] : text[i]);
    }
    *end++ = MASK_END;
    buffer_resize(out, (size_t)(end - out->data));
    buffer_append_string(out, scaffold_after(kind));
}

bool mask_read(const char *at, struct mask *mask) {
    if (at[0] != MASK_START || at[1] < 'a' || at[1] > 'z') {
        return false;
    }
    size_t length = strcspn(at + 2, (char[]){MASK_START, MASK_END, '\0'});
    *mask = (struct mask){(enum mask_kind)at[1], at + 2, length, at + 2 + length + 1};
    return at[2 + length] == MASK_END;
}

bool mask_read_kind(const char *at, enum mask_kind kind, struct mask *mask) {
    return mask_read(at, mask) && mask->kind == kind;
}

static const char *skip_code_span(const char *at) {
    size_t length = strspn(at, "`");
    for (const char *end = at + length; (end = strchr(end, '`'));) {
        size_t run = strspn(end, "`");
        end += run;
        if (run == length) {
            return end;
        }
    }
    return at + length;
}

static const char *skip_opaque(const char *at) {
    const char *end = at + 1;
    if (*at == MASK_START) {
        end += strcspn(end, (char[]){MASK_START, MASK_END, '\0'});
    } else if (*at == '\\') {
        end += *end && *end != MASK_START && *end != '\n';
    } else if (*at == '`') {
        end = skip_code_span(at);
    } else if (*at == '<' && (text_is_ascii_alphanumeric(*end) || *end == '/')) {
        const char *close = end + strcspn(end, "<>`\n");
        end = *close == '>' ? close : end;
    } else if (*at == ']' && *end == '(') {
        const char *close = end + 1 + strcspn(end + 1, " \n`()[]");
        end = *close == ')' ? close + 1 : end;
    }
    return end;
}

const char *mask_find(const char *text, const char *wanted) {
    char stops[16] = {MASK_START, '\\', '`', '<', ']'};
    memcpy(stops + strlen(stops), wanted, strnlen(wanted, 8));
    while (*(text += strcspn(text, stops)) && !strchr(wanted, *text)) {
        text = skip_opaque(text);
    }
    return text;
}

static void reveal(char *text, size_t length) {
    for (size_t i = 0; i < length; i++) {
        if (text[i] >= FIRST_DISGUISE && text[i] < ' ') {
            text[i] = meaningful[text[i] - FIRST_DISGUISE];
        }
    }
}

char *mask_text(struct arena *arena, const struct mask *mask) {
    char *text = arena_copy(arena, mask->text, mask->length);
    reveal(text, mask->length);
    return text;
}

/* Returns where the text goes on. */
static const char *restore_one(struct buffer *out, const struct mask *mask, enum mask_place place) {
    const char *before = mask->kind == MASK_JOIN ? "\n" : scaffold_before(mask->kind);
    const char *after = scaffold_after(mask->kind);
    size_t kept = out->length - strlen(before);
    if (out->length >= strlen(before) && strcmp(buffer_text(out) + kept, before) == 0) {
        buffer_resize(out, kept);
    }
    bool is_only_for_code = mask->kind == MASK_COMMENT || mask->kind == MASK_COMMENT_BLOCK ||
                            mask->kind == MASK_MATH_SOURCE;
    if (place == MASK_IN_CODE ? mask->kind != MASK_MATH_WHOLE : !is_only_for_code) {
        size_t skipped = place == MASK_IN_TEXT && mask->kind == MASK_ESCAPE && mask->length;
        size_t start = out->length;
        buffer_append(out, mask->text + skipped, mask->length - skipped);
        reveal(out->data + start, out->length - start);
    }
    return mask->end + (strncmp(mask->end, after, strlen(after)) == 0 ? strlen(after) : 0);
}

const char *mask_restore(struct arena *arena, const char *text, enum mask_place place) {
    const char *start = strchr(text, MASK_START);
    if (!start) {
        return text;
    }
    struct buffer out = {.arena = arena};
    buffer_reserve(&out, strlen(text));
    for (; start; start = strchr(text, MASK_START)) {
        buffer_append(&out, text, (size_t)(start - text));
        struct mask mask;
        text = mask_read(start, &mask) ? restore_one(&out, &mask, place) : start + 1;
    }
    buffer_append_string(&out, text);
    return out.data;
}
