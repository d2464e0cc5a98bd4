#include "site/search/search_words.h"

#include "util/lanes.h"
#include "util/memory.h"
#include "util/text.h"

#include <utf8proc.h>

enum {
    LONGEST_TERM = 24,
    PREFIX_LENGTH = 3,
    ENDING_LENGTH = 2,
    CAPITAL_DOTTED_I = 0x130,
    LONGEST_DECOMPOSITION = 18,
    /* A run is composed in pieces, which end before a character that joins none before it. */
    PIECE_LENGTH = 32,
    PIECE_CAPACITY = 4 * PIECE_LENGTH,
};

struct range {
    int32_t first;
    int32_t last;
};

static const struct range accents[] = {{0x300, 0x36f}, {0x653, 0x655}};

/* Hebrew and Arabic vowel points, and what has no width. */
static const struct range ignored[] = {
    {0xad, 0xad},   {0x591, 0x5bd},   {0x5bf, 0x5bf},   {0x5c1, 0x5c2}, {0x5c4, 0x5c7},
    {0x610, 0x61a}, {0x640, 0x640},   {0x64b, 0x652},   {0x656, 0x65f}, {0x670, 0x670},
    {0x6d6, 0x6ed}, {0x200c, 0x200d}, {0xfe00, 0xfe0f},
};

/* Thai, Lao, Myanmar, Khmer, kana, Han and Hangul. */
static const struct range unspaced[] = {
    {0xe00, 0xeff},   {0x1000, 0x109f}, {0x1780, 0x17ff}, {0x3005, 0x3007},   {0x3040, 0x30ff},
    {0x3400, 0x9fff}, {0xac00, 0xd7af}, {0xf900, 0xfaff}, {0x20000, 0x3ffff},
};

/* Letters that people type another way, and that Unicode does not decompose. */
static const struct spelling {
    int32_t letter;
    int32_t plain[2];
} spellings[] = {
    {0xdf, {'s', 's'}}, {0xe6, {'a', 'e'}},  {0xf8, {'o'}},    {0x111, {'d'}},   {0x131, {'i'}},
    {0x142, {'l'}},     {0x153, {'o', 'e'}}, {0x3c2, {0x3c3}}, {0x629, {0x647}}, {0x649, {0x64a}},
    {0x671, {0x627}},   {0x6a9, {0x643}},    {0x6cc, {0x64a}},
};

static bool is_within(const struct range *ranges, size_t count, int32_t code) {
    for (size_t i = 0; i < count && code >= ranges[i].first; i++) {
        if (code <= ranges[i].last) {
            return true;
        }
    }
    return false;
}

struct piece {
    utf8proc_int32_t codes[PIECE_CAPACITY];
    size_t count;
    bool is_plain; /* without accents */
};

static void add_code(struct piece *piece, int32_t code) {
    if (is_within(ignored, COUNT_OF(ignored), code) ||
        (piece->is_plain && is_within(accents, COUNT_OF(accents), code))) {
        return;
    }
    code = utf8proc_tolower(code);
    for (size_t i = 0; piece->is_plain && i < COUNT_OF(spellings) && code >= spellings[i].letter;
         i++) {
        if (code == spellings[i].letter) {
            piece->codes[piece->count++] = spellings[i].plain[0];
            piece->codes[piece->count] = spellings[i].plain[1];
            piece->count += spellings[i].plain[1] != 0;
            return;
        }
    }
    piece->codes[piece->count++] = code;
}

/* Composes the characters again. */
static void flush_piece(struct buffer *out, struct piece *piece) {
    utf8proc_ssize_t count = utf8proc_normalize_utf32(piece->codes, (utf8proc_ssize_t)piece->count,
                                                      UTF8PROC_COMPOSE | UTF8PROC_STABLE);
    for (utf8proc_ssize_t i = 0; i < count; i++) {
        text_append_code_point(out, piece->codes[i]);
    }
    piece->count = 0;
}

static bool may_join_previous(int32_t code) {
    utf8proc_category_t category = utf8proc_category(code);
    return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_MC ||
           (code >= 0x1160 && code <= 0x11ff);
}

/* Folds up to the next ASCII character, and returns how many bytes that was. */
static size_t fold_unicode(struct buffer *out, const char *text, size_t length, bool is_plain) {
    struct piece piece;
    piece.count = 0;
    piece.is_plain = is_plain;
    /* An accent may follow the ASCII letter that it belongs to. */
    if (out->length && text_is_ascii_alphanumeric(out->data[out->length - 1])) {
        piece.codes[piece.count++] = (unsigned char)out->data[out->length - 1];
        buffer_resize(out, out->length - 1);
    }
    size_t at = 0;
    for (size_t step; at < length && (unsigned char)text[at] >= 0x80; at += step) {
        utf8proc_int32_t parts[LONGEST_DECOMPOSITION];
        int32_t code = text_decode(text + at, length - at, &step);
        utf8proc_ssize_t count = utf8proc_decompose_char(
            code == CAPITAL_DOTTED_I ? 'i' : code, parts, LONGEST_DECOMPOSITION,
            UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, NULL);
        if (piece.count > PIECE_CAPACITY - 2 * LONGEST_DECOMPOSITION ||
            (piece.count >= PIECE_LENGTH && count > 0 && !may_join_previous(parts[0]))) {
            flush_piece(out, &piece);
        }
        for (utf8proc_ssize_t i = 0; i < count && i < LONGEST_DECOMPOSITION; i++) {
            add_code(&piece, parts[i]);
        }
    }
    flush_piece(out, &piece);
    return at;
}

/* Folds up to the next character that is not ASCII, and returns how many bytes that was. */
static size_t fold_ascii(struct buffer *out, const char *text, size_t length) {
    length = text_ascii_length(text, length);
    text_lower_ascii(buffer_reserve(out, length), text, length);
    buffer_resize(out, out->length + length);
    return length;
}

static void fold(struct buffer *out, const char *text, size_t length, bool is_plain) {
    for (size_t at = 0; at < length;) {
        at += (unsigned char)text[at] < 0x80 ? fold_ascii(out, text + at, length - at)
                                             : fold_unicode(out, text + at, length - at, is_plain);
    }
}

void search_words_lower(struct buffer *out, const char *text, size_t length) {
    fold(out, text, length, false);
}

void search_words_fold(struct buffer *out, const char *text, size_t length) {
    fold(out, text, length, true);
}

enum character_class {
    CLASS_GAP,
    CLASS_WORD,
    CLASS_UNSPACED,
};

static enum character_class classify_unicode(const char *text, size_t left, size_t *step) {
    int32_t code = text_decode(text, left, step);
    utf8proc_category_t category = utf8proc_category(code);
    if (category < UTF8PROC_CATEGORY_LU || category > UTF8PROC_CATEGORY_NO) {
        return CLASS_GAP;
    }
    return is_within(unspaced, COUNT_OF(unspaced), code) ? CLASS_UNSPACED : CLASS_WORD;
}

static inline enum character_class classify(const char *text, size_t left, size_t *step) {
    if ((unsigned char)*text >= 0x80) {
        return classify_unicode(text, left, step);
    }
    *step = 1;
    return text_is_ascii_alphanumeric(*text) ? CLASS_WORD : CLASS_GAP;
}

/* How many bytes after a letter are signs that belong to its word. "a++b" and "page#top" have none.
 */
static size_t signs_length(const char *after, size_t left) {
    size_t length = left >= 2 && after[0] == '+' && after[1] == '+' ? 2 : left && after[0] == '#';
    if (!length || (unsigned char)after[-1] < 'a' || (unsigned char)after[-1] > 'z') {
        return 0;
    }
    bool is_followed = length < left && after[length] >= 'a' && after[length] <= 'z';
    return is_followed ? 0 : length;
}

static inline lanes mark_unless_plain_word(lanes bytes) {
    return ((bytes < 'a') | (bytes > 'z')) & ((bytes < '0') | (bytes > '9'));
}

static size_t word_length(const char *word, size_t left) {
    size_t length = lanes_span(word, left, mark_unless_plain_word);
    /* Most words end so. */
    if (length < left && word[length] == ' ') {
        return length;
    }
    for (size_t step;
         length < left && classify(word + length, left - length, &step) == CLASS_WORD;) {
        length += step;
    }
    return length + signs_length(word + length, left - length);
}

void search_words_split(const char *lower, size_t length, search_words_visitor *visit,
                        void *context) {
    for (size_t at = 0, step; at < length; at += step) {
        enum character_class class = classify(lower + at, length - at, &step);
        if (class == CLASS_WORD) {
            step = word_length(lower + at, length - at);
            visit(context, lower + at, step);
        } else if (class == CLASS_UNSPACED) {
            size_t next = at + step;
            size_t next_step = 0;
            bool is_pair = next < length &&
                           classify(lower + next, length - next, &next_step) == CLASS_UNSPACED;
            visit(context, lower + at, is_pair ? step + next_step : step);
        }
    }
}

static bool starts_character(char byte) {
    return ((unsigned char)byte & 0xc0) != 0x80;
}

const char *search_words_term(struct arena *arena, const char *word) {
    size_t length = strlen(word);
    if (text_ascii_length(word, length) == length) {
        return length <= LONGEST_TERM ? word : arena_copy(arena, word, LONGEST_TERM);
    }
    struct buffer folded = {0};
    search_words_fold(&folded, word, length);
    size_t kept = 0;
    for (size_t count = 0; kept < folded.length; kept++) {
        if (starts_character(folded.data[kept]) && ++count > LONGEST_TERM) {
            break;
        }
    }
    const char *term = arena_copy(arena, buffer_text(&folded), kept);
    buffer_free(&folded);
    return term;
}

const char *search_words_without_article(const char *term) {
    static const char *const articles[] = {"ال", "لل", "وال", "بال", "فال", "كال"};
    const size_t two_letters = 4;
    for (size_t i = 0; (unsigned char)*term >= 0x80 && i < COUNT_OF(articles); i++) {
        size_t article = strlen(articles[i]);
        if (text_starts_with(term, articles[i]) && strlen(term) >= article + two_letters) {
            return term + article;
        }
    }
    return term;
}

size_t search_words_letters(const char *term) {
    size_t count = 0;
    for (size_t left = strlen(term), step; left; term += step, left -= step, count++) {
        if (classify(term, left, &step) != CLASS_WORD || text_is_ascii_digit(*term)) {
            return 0;
        }
    }
    return count;
}

unsigned search_words_bucket(const char *term) {
    uint32_t hash = 0;
    for (size_t count = 0, step; *term && *term != '~' && count < PREFIX_LENGTH;
         term += step, count++) {
        int32_t code = (unsigned char)*term;
        step = 1;
        code = code < 0x80 ? code : text_decode(term, strlen(term), &step);
        hash = (hash ^ (hash >> 15) ^ (uint32_t)code) * 0x9e3779b1U;
        if (is_within(unspaced, COUNT_OF(unspaced), code)) {
            break;
        }
    }
    return hash >> (32 - SEARCH_WORDS_BUCKET_BITS);
}

unsigned search_words_ending_bucket(const char *term) {
    const char *ending = term + strlen(term);
    for (size_t count = 0; ending > term && count < ENDING_LENGTH;) {
        count += starts_character(*--ending);
    }
    return search_words_bucket(ending);
}
