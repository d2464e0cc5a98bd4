#include "note/mark_words.h"

#include "util/memory.h"
#include "util/signs.h"
#include "util/text.h"
#include "yaml/keyboard.h"

enum {
    LONGEST_KEY = 40, /* with its quotes and spaces */
    LONGEST_WORD = 16,
    HEAD_LENGTH = 4,
    LONGEST_NAME = 12, /* the letters of a key, or of a slip for one */
};

/* Searches run over this table unrolled, so that its names and lengths become constants. */
#define KEY(name, letters, ...)                                                                    \
    {                                                                                              \
        letters, sizeof(letters) - 1, {                                                            \
            name, __VA_ARGS__                                                                      \
        }                                                                                          \
    }

static const struct {
    char letters[LONGEST_NAME + 1]; /* the name as squeeze() gives it */
    size_t length;
    struct mark_key key;
} keys[] = {
    KEY("publish", "publish", .acts_on_no = true),
    KEY("draft", "draft", .effect = MARK_WITHHOLDS),
    KEY("password", "password", MARK_LOCKS, .is_foreign = true),
    KEY("unlisted", "unlisted", .effect = MARK_UNLISTS),
    KEY("dg-publish", "dgpublish", .acts_on_no = true, .is_foreign = true),
    KEY("published", "published", .acts_on_no = true, .has_other_uses = true, .is_foreign = true),
    KEY("public", "public", .acts_on_no = true, .has_other_uses = true, .is_foreign = true),
    KEY("private", "private", .has_other_uses = true, .is_foreign = true),
    KEY("unpublished", "unpublished", .has_other_uses = true, .is_foreign = true),
    KEY("is-draft", "isdraft", .has_other_uses = true, .is_foreign = true),
    KEY("no-publish", "nopublish", .has_other_uses = true, .is_foreign = true),
    KEY("dont-publish", "dontpublish", .has_other_uses = true, .is_foreign = true),
    KEY("do-not-publish", "donotpublish", .has_other_uses = true, .is_foreign = true),
    KEY("confidential", "confidential", .has_other_uses = true, .is_foreign = true),
};

/* What may stand around a key or an answer without changing it. */
#define WRAPPING " \t\"'`*_[](){},;.!\\"

/* Copies the letters and digits in lower case. False if there are too many, or other signs. */
static bool squeeze(const char *text, size_t length, char word[LONGEST_WORD + 1]) {
    size_t used = 0;
    for (size_t i = 0; i < length; i++) {
        if (text_is_ascii_alphanumeric(text[i]) && used < LONGEST_WORD) {
            word[used++] = (char)(text[i] | 32);
        } else if (!signs_have(WRAPPING "-:?", text[i])) {
            return false;
        }
    }
    word[used] = '\0';
    return true;
}

/* Whether one letter is added, dropped or changed, or two have changed places. */
static bool is_slip_for(const char *word, const char *meant) {
    size_t same = 0;
    while (word[same] && word[same] == meant[same]) {
        same++;
    }
    word += same;
    meant += same;
    return (*word && text_equal(word + 1, meant)) || (*meant && text_equal(word, meant + 1)) ||
           (*word && *meant &&
            (text_equal(word + 1, meant + 1) ||
             (word[0] == meant[1] && word[1] == meant[0] && text_equal(word + 2, meant + 2))));
}

static bool is_among(const char *word, const char *words) {
    return *word && text_is_among(word, strlen(word), words);
}

static struct mark find_key(const char *word, size_t length) {
    struct mark mark = {0};
#pragma GCC unroll 16
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const char *name = keys[i].letters;
        if (length == keys[i].length && text_equal(word, name)) {
            return (struct mark){.key = &keys[i].key};
        }
        /* A slip leaves one of the first two letters among the first two. */
        if (!keys[i].key.has_other_uses && length + 1 >= keys[i].length &&
            length <= keys[i].length + 1 &&
            (word[0] == name[0] || word[1] == name[0] || word[0] == name[1] ||
             word[1] == name[1]) &&
            !mark.key && is_slip_for(word, name) &&
            !is_among(word, "craft drift graft kraft raft")) {
            mark = (struct mark){.key = &keys[i].key, .is_mistyped = true};
        }
    }
    return mark;
}

struct mark mark_words_read_key(const char *text, size_t length) {
    char word[LONGEST_WORD + 1] = "";
    return length <= LONGEST_KEY && squeeze(text, length, word) ? find_key(word, strlen(word))
                                                                : (struct mark){0};
}

static uint32_t letter_bits(const char *word, size_t length) {
    uint32_t bits = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < length; i++) {
        bits |= 1U << (word[i] & 31);
    }
    return bits;
}

/* A slip brings in one strange letter at most, and moves the others by one place at most. */
static bool may_begin_key(const char word[HEAD_LENGTH]) {
    uint32_t letters = letter_bits(word, HEAD_LENGTH);
    bool may = false;
#pragma GCC unroll 16
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        uint32_t strange = letters & ~letter_bits(keys[i].letters, HEAD_LENGTH + 1);
        may |= !(keys[i].key.has_other_uses ? strange : strange & (strange - 1));
    }
    return may;
}

bool mark_words_may_start(const char *line) {
    char word[LONGEST_NAME + 1] = "";
    bool is_first_word = true;
    for (size_t length = 0;; line++) {
        for (; text_is_ascii_alphanumeric(*line); line++) {
            if (length == LONGEST_NAME) {
                return false;
            }
            word[length++] = (char)(*line | 32);
            if (length == HEAD_LENGTH && !may_begin_key(word)) {
                return false;
            }
        }
        if (*line & 0x80) {
            size_t step;
            return keyboard_plain_code(text_decode(line, strnlen(line, 4), &step)) < 0x80;
        }
        bool ends_line = !*line || *line == '\n';
        bool ends_key = ends_line || signs_have(":=;", *line) || (*line == ' ' && is_first_word);
        if (length && ends_key && find_key(word, length).key) {
            return true;
        }
        if (ends_line || (length && !signs_have(WRAPPING "-:?", *line))) {
            return false;
        }
        is_first_word &= !length || *line != ' ';
    }
}

static bool starts_comment(const char *text, const char *at) {
    return text_starts_with(at, "%%") || text_starts_with(at, "<!--") ||
           text_starts_with(at, "--") || text_starts_with(at, "+++") ||
           (*at == '#' && (at == text || at[-1] == ' ' || at[-1] == '\t'));
}

static enum mark_answer read_answer(const char *text, bool first_word) {
    const char *start = text + signs_span(text, WRAPPING);
    const char *end = start;
    while (*end && !signs_have(WRAPPING, *end) && !starts_comment(text, end)) {
        end++;
    }
    const char *rest = end + signs_span(end, WRAPPING);
    bool is_alone = first_word || !*rest || starts_comment(text, rest);
    char word[LONGEST_WORD + 1] = "";
    if (start == end || !squeeze(start, (size_t)(end - start), word)) {
        return start == end ? MARK_EMPTY : is_alone ? MARK_WORD : MARK_TEXT;
    }
    if (is_among(word, "true yes on y 1")) {
        return is_alone ? MARK_YES : MARK_TEXT;
    }
    if (is_among(word, "false no off n 0")) {
        return is_alone ? MARK_NO : MARK_TEXT;
    }
    if (!is_alone) {
        return MARK_TEXT;
    }
    if (is_slip_for(word, "false") || is_among(word, "not nope never")) {
        return MARK_ALMOST_NO;
    }
    return is_slip_for(word, "true") ? MARK_ALMOST_YES : MARK_WORD;
}

enum mark_answer mark_words_read_answer(const char *text) {
    return read_answer(text, false);
}

struct mark mark_words_read(const char *text, bool first_word) {
    size_t length = 0;
    while (length <= LONGEST_KEY && text[length] && !signs_have(":=;", text[length])) {
        length++;
    }
    struct mark mark = text[length] ? mark_words_read_key(text, length) : (struct mark){0};
    if (mark.key) {
        mark.answer = read_answer(text + length + strspn(text + length, ":=; \t"), first_word);
        return mark;
    }
    /* "publish false" has lost its colon, but "Draft of a letter" is no mark. */
    length = strnlen(text, LONGEST_KEY);
    const char *space = memchr(text, ' ', length);
    if (space && !first_word) {
        mark = mark_words_read_key(text, (size_t)(space - text));
        mark.answer = mark.key ? read_answer(space + strspn(space, " -"), false) : mark.answer;
    }
    bool is_word = space && text_is_ascii_alphanumeric(space[1]) && space[2] == '\0';
    return mark_words_say_so(mark) && !is_word ? mark : (struct mark){0};
}

bool mark_words_say_so(struct mark mark) {
    if (!mark.key || mark.key->effect == MARK_LOCKS) {
        return false;
    }
    return mark.key->acts_on_no ? mark.answer == MARK_NO || mark.answer == MARK_ALMOST_NO
                                : mark.answer == MARK_YES || mark.answer == MARK_ALMOST_YES;
}

bool mark_words_may_say_so(struct mark mark) {
    if (mark.key && mark.key->effect == MARK_LOCKS) {
        return mark.answer != MARK_EMPTY;
    }
    if (!mark.key || mark.key->has_other_uses || mark.is_mistyped) {
        return mark_words_say_so(mark);
    }
    /* An empty value is a box that is not ticked. */
    return mark.key->acts_on_no ? mark.answer != MARK_YES
                                : mark.answer != MARK_NO && mark.answer != MARK_EMPTY;
}
