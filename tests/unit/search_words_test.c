#include "site/search/search_stemmer.h"
#include "site/search/search_words.h"
#include "unit.h"
#include "util/memory.h"

#include <ctype.h>
#include <string.h>

static void append_term(void *context, const char *word, size_t length) {
    struct buffer *terms = context;
    const char *term = search_words_term(terms->arena, arena_copy(terms->arena, word, length));
    buffer_format(terms, "%s|", search_words_without_article(term));
}

static void assert_terms(const char *text, const char *expected) {
    struct arena arena = {0};
    struct buffer folded = {.arena = &arena};
    struct buffer terms = {.arena = &arena};
    search_words_lower(&folded, text, strlen(text));
    search_words_split(folded.data, folded.length, append_term, &terms);
    ck_assert_str_eq(buffer_text(&terms), expected);
    arena_free(&arena);
}

START_TEST(splits_words) {
    assert_terms("", "");
    assert_terms("Snake_case, v2.1—done 🎉ok", "snake|case|v2|1|done|ok|");
    assert_terms("abcdefghijklmnopqrstuvwxyz end", "abcdefghijklmnopqrstuvwx|end|");
    assert_terms("a\xffz", "a|z|");
    assert_terms("C++, C++17 F#. a++b page#top 1++ c+", "c++|c++|17|f#|a|b|page|top|1|c|");
}
END_TEST

/* ASCII is read eight bytes at a time, so each character is tried at each place. */
START_TEST(reads_ascii_alike_at_every_place) {
    for (int code = 1; code <= 0x80; code++) {
        for (int place = 1; place < 18; place++) {
            struct arena arena = {0};
            const char *start = arena_format(&arena, "%0*d", place, 9);
            const char *expected = isalnum(code)
                                       ? arena_format(&arena, "%s%caz0az9|", start, tolower(code))
                                       : arena_format(&arena, "%s|az0az9|", start);
            assert_terms(arena_format(&arena, "%s%cAZ0az9", start, code), expected);
            assert_terms(arena_format(&arena, "%sÁAZ0az9", start),
                         arena_format(&arena, "%saaz0az9|", start));
            arena_free(&arena);
        }
    }
}
END_TEST

START_TEST(folds_letters) {
    assert_terms("Café Cafe\u0301 STRAẞE Łódź İı ﬁn Ｗ１", "cafe|cafe|strasse|lodz|ii|fin|w1|");
    assert_terms("Ёлка ΟΔΟΣ οδός", "елка|οδοσ|οδοσ|");
    assert_terms("أَحْمَد الكتاب", "احمد|كتاب|");
    assert_terms("किताब", "किताब|");
}
END_TEST

START_TEST(keeps_accents_for_the_stemmer) {
    const char text[] = "AIME\u0301E Häuser НОВЫЙ";
    struct buffer lower = {0};
    search_words_lower(&lower, text, strlen(text));
    ck_assert_str_eq(lower.data, "aimée häuser новый");
    buffer_free(&lower);
}
END_TEST

START_TEST(pairs_characters_without_spaces) {
    assert_terms("用Git管理。好", "用|git|管理|理|好|");
    assert_terms("ハ\u309aン ﾊﾟﾝ", "パン|ン|パン|ン|");
    assert_terms("\u1112\u1161\u11ab글", "한글|글|");
}
END_TEST

START_TEST(folds_long_runs) {
    struct arena arena = {0};
    struct buffer text = {.arena = &arena};
    struct buffer folded = {.arena = &arena};
    for (int i = 0; i < 500; i++) {
        buffer_append_string(&text, i % 7 ? "한" : "パ");
    }
    search_words_fold(&folded, text.data, text.length);
    ck_assert_str_eq(folded.data, text.data);
    /* U+FDFA has the longest decomposition, and U+093E never ends a piece. */
    for (int i = 0; i < 500; i++) {
        buffer_append_string(&text, i % 100 ? "\u093e" : "\ufdfa");
    }
    buffer_resize(&folded, 0);
    search_words_fold(&folded, text.data, text.length);
    ck_assert_uint_eq(folded.length, text.length + (size_t)5 * 30);
    arena_free(&arena);
}
END_TEST

START_TEST(keeps_prefixes_in_one_bucket) {
    ck_assert_uint_eq(search_words_bucket("plu"), search_words_bucket("plugins"));
    ck_assert_uint_eq(search_words_bucket("кни"), search_words_bucket("книга"));
    ck_assert_uint_eq(search_words_bucket("東"), search_words_bucket("東京"));
    ck_assert_uint_ne(search_words_bucket("plu"), search_words_bucket("pla"));
    ck_assert_uint_eq(search_words_bucket("go~"), search_words_bucket("go"));
    ck_assert_uint_eq(search_words_ending_bucket("книга"), search_words_bucket("га"));
}
END_TEST

/* The second round finds what the first has remembered. */
START_TEST(remembers_stems_by_language) {
    static const char *const cases[][3] = {
        {"en", "running", "run"}, {"de", "running", "running"}, {"en", "happy", "happi"},
        {"en", "dying", "die"},   {"de", "häuser", "haus"},     {"en", "häuser", "häuser"},
        {"en", "a", "a"},         {"ru", "книга", "книг"},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        const char *const *test = cases[i % COUNT_OF(cases)];
        struct search_stemmer *stemmer = search_stemmer_open(test[0]);
        if (!stemmer) {
            return; /* libstemmer is not installed */
        }
        size_t length = strlen(test[1]);
        const char *stem = search_stemmer_stem(stemmer, test[1], &length);
        ck_assert_uint_eq(length, strlen(test[2]));
        ck_assert_mem_eq(stem, test[2], length);
        search_stemmer_close(stemmer);
    }
}
END_TEST

UNIT_MAIN("search_words", splits_words, reads_ascii_alike_at_every_place,
          remembers_stems_by_language, folds_letters, keeps_accents_for_the_stemmer,
          pairs_characters_without_spaces, folds_long_runs, keeps_prefixes_in_one_bucket)
