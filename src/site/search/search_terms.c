#include "site/search/search_terms.h"

#include "site/catalog/catalog.h"
#include "site/catalog/shard.h"
#include "site/search/search_stemmer.h"
#include "site/search/search_words.h"
#include "util/hash.h"
#include "util/memory.h"
#include "util/table.h"
#include "util/text.h"

#include <stdlib.h>

static const char weight_marks[] = "!#$%&()*,.:;=?@^";

enum {
    WEIGHT_STRESSED = 5,
    WEIGHT_LONG_NAME = 10,
    WEIGHT_ONE_WORD_NAME = 15,
    FOLLOWER_KINDS = 32,
    DIGIT_BITS = 6,
    LONGEST_GAP = 4,
    LONGEST_STEMMED_WORD = 64,
    LONGEST_TAG = 255,
    USUAL_TEXT_LENGTH = 6 * 1024,
    MOST_TERMS_OF_WORD = 3,
};

/* A term, or a word as it is written, or, most often, both. It is small, so that those of a segment
 * stay in the processor's cache. */
struct term {
    /* The terms of the word, in the language with this number; NULL if that is just itself. A query
     * for it has the first. The others are the word with its article or without its signs, and its
     * stem if that lies in another bucket. */
    struct term **terms;
    uint32_t language_number;
    uint8_t term_count;

    /* In the page that is being read. */
    bool is_in_page;
    bool is_stressed;
    uint8_t name_weight;
    uint32_t mentions;
    uint32_t follower_bits;

    const char *stems;
    uint32_t postings; /* how many; once they are sorted, where they end */
    uint16_t bucket;
    char text[];
};

struct posting {
    uint32_t follower_bits;
    uint32_t id : 28;
    uint32_t weight : 4;
};

/* Postings are noted in the order of their pages, and sorted by term at the end. */
struct noted_posting {
    struct term *term;
    struct posting posting;
};

struct term_list {
    struct term **items;
    size_t count;
    size_t capacity;
};

struct search_terms {
    struct arena *arena;
    struct table terms;
    struct term_list all;
    struct noted_posting *postings;
    size_t posting_count;
    size_t posting_capacity;
    struct buffer lower;
    struct term_list words; /* of the text that is being read */
    struct term_list in_page;
    size_t page_count;
    uint32_t page_id;
    const char *language;
    uint32_t language_number; /* a hash of it, and never 0 */
    const char *usual_language;
    struct search_stemmer *stemmer;
};

struct search_terms *search_terms_create(struct arena *arena, const char *language) {
    struct search_terms *terms = arena_allocate(arena, sizeof *terms);
    *terms = (struct search_terms){arena, .lower.arena = arena, .usual_language = language};
    return terms;
}

/* The place after the last item. */
static inline struct term **make_room(struct term_list *list) {
    if (list->count == list->capacity) {
        list->items =
            memory_grow(list->items, &list->capacity, list->count + 1, sizeof(struct term *));
    }
    return &list->items[list->count];
}

static bool has_word(const char *words, const char *word, size_t length) {
    for (const char *at = words; *at; at += strspn(at, " ")) {
        size_t own = strcspn(at, " ");
        if (own == length && memcmp(at, word, length) == 0) {
            return true;
        }
        at += own;
    }
    return false;
}

const char *search_terms_join_stems(struct arena *arena, const char *stems, const char *more) {
    if (!*stems || text_equal(stems, more)) {
        return *stems ? stems : arena_string(arena, more);
    }
    for (const char *at = more; *at; at += strspn(at, " ")) {
        size_t length = strcspn(at, " ");
        if (!has_word(stems, at, length)) {
            stems = arena_format(arena, "%s %.*s", stems, (int)length, at);
        }
        at += length;
    }
    return stems;
}

static struct term *add_term(struct search_terms *terms, uint64_t hash, const char *text,
                             size_t length) {
    struct term *term = arena_allocate(terms->arena, sizeof *term + length + 1);
    *term = (struct term){.stems = ""};
    memcpy(term->text, text, length);
    term->text[length] = '\0';
    term->bucket = (uint16_t)search_words_bucket(term->text);
    table_add(&terms->terms, hash, term);
    *make_room(&terms->all) = term;
    terms->all.count++;
    search_stemmer_expect(terms->stemmer, text, length);
    return term;
}

static inline struct term *term_of(struct search_terms *terms, const char *text, size_t length) {
    uint64_t hash = hash_bytes(text, length);
    struct term *term = table_get(&terms->terms, hash);
    return term ? term : add_term(terms, hash, text, length);
}

/* A stem is written as how many characters to drop from its term, which has at most 25, then what
 * to add. */
static void note_stem(struct arena *arena, struct term *term, const char *stem) {
    size_t shared = 0;
    while (stem[shared] && stem[shared] == term->text[shared]) {
        shared++;
    }
    shared = text_cut(stem, strlen(stem), shared);
    unsigned dropped = 0;
    for (size_t left = strlen(term->text + shared), step; left; left -= step, dropped++) {
        text_decode(strchr(term->text, '\0') - left, left, &step);
    }
    const char digits[] = {(char)('0' + dropped / 10), (char)('0' + dropped % 10), '\0'};
    const char *change = arena_concat(arena, digits + (dropped < 10), stem + shared);
    term->stems = search_terms_join_stems(arena, term->stems, change);
}

/* A stem lies in another bucket than its word if it is very short ("use" of "using") or lacks a
 * prefix. Then this returns the term "use~", by which a query for another form finds the page. */
static struct term *add_stem(struct search_terms *terms, const char *word, struct term *term) {
    size_t length = strlen(word);
    if (!terms->stemmer || length > LONGEST_STEMMED_WORD) {
        return NULL;
    }
    size_t stem_length = length;
    const char *stem = search_stemmer_stem(terms->stemmer, word, &stem_length);
    if (term->text == word && stem_length == length && memcmp(stem, word, length) == 0) {
        return NULL;
    }
    stem = search_words_term(terms->arena, arena_copy(terms->arena, stem, stem_length));
    if (!*stem || text_equal(stem, term->text)) {
        return NULL;
    }
    note_stem(terms->arena, term, stem);
    if (search_words_bucket(stem) == term->bucket) {
        return NULL;
    }
    struct term *far = term_of(terms, arena_concat(terms->arena, stem, "~"), strlen(stem) + 1);
    note_stem(terms->arena, far, term->text);
    return far;
}

static void find_terms(struct search_terms *terms, struct term *word) {
    const char *whole = search_words_term(terms->arena, word->text);
    const char *bare = search_words_without_article(whole);
    bool has_only_letters = *whole && search_words_letters(whole);
    struct term *found[MOST_TERMS_OF_WORD] = {0};
    uint8_t count = 0;
    if (*whole) {
        found[count++] = bare == word->text ? word : term_of(terms, bare, strlen(bare));
    }
    if (bare != whole) {
        found[count++] = term_of(terms, whole, strlen(whole));
    } else if (!has_only_letters && strpbrk(whole, "+#")) {
        found[count++] = term_of(terms, whole, strcspn(whole, "+#"));
    }
    if (has_only_letters && (found[count] = add_stem(terms, word->text, found[0]))) {
        count++;
    }
    word->terms = count == 1 && found[0] == word
                      ? NULL
                      : memcpy(arena_allocate(terms->arena, sizeof found), found, sizeof found);
    word->term_count = count;
    word->language_number = terms->language_number;
}

static inline struct term *put_in_page(struct search_terms *terms, struct term *term) {
    /* Whether it is new there is too hard to predict for a branch. */
    *make_room(&terms->in_page) = term;
    terms->in_page.count += !term->is_in_page;
    term->is_in_page = true;
    return term;
}

static void add_word(void *context, const char *text, size_t length) {
    struct search_terms *terms = context;
    *make_room(&terms->words) = term_of(terms, text, length);
    terms->words.count++;
}

void search_terms_add(struct search_terms *terms, const char *text, size_t length,
                      enum search_terms_place place) {
    buffer_resize(&terms->lower, 0);
    search_words_lower(&terms->lower, text, length);
    terms->words.count = 0;
    search_words_split(terms->lower.data, terms->lower.length, add_word, terms);
    size_t count = terms->words.count;
    size_t name_weight = count > WEIGHT_ONE_WORD_NAME - WEIGHT_LONG_NAME
                             ? WEIGHT_LONG_NAME
                             : WEIGHT_ONE_WORD_NAME + 1 - count;
    struct term **previous = NULL;
    size_t previous_count = 0;
    for (size_t at = 0; at < count; at++) {
        struct term *word = terms->words.items[at];
        if (word->language_number != terms->language_number) {
            find_terms(terms, word);
        }
        if (!word->term_count) {
            continue;
        }
        struct term **own = word->terms ? word->terms : &terms->words.items[at];
        for (size_t i = 0; i < word->term_count; i++) {
            struct term *term = put_in_page(terms, own[i]);
            if (place == SEARCH_TERMS_IN_TEXT) {
                term->mentions++;
            } else if (place == SEARCH_TERMS_STRESSED) {
                term->is_stressed = true;
            } else if (term->name_weight < name_weight) {
                term->name_weight = (uint8_t)name_weight;
            }
        }
        for (size_t i = 0; i < previous_count; i++) {
            previous[i]->follower_bits |= 1U << own[0]->bucket % FOLLOWER_KINDS;
        }
        previous = own;
        previous_count = word->term_count;
    }
}

void search_terms_add_tag(struct search_terms *terms, const char *written) {
    const char *tag = catalog_tag_name(terms->arena, written);
    struct buffer *name = &terms->lower;
    buffer_resize(name, 0);
    buffer_append_char(name, '#');
    search_words_fold(name, tag, strlen(tag));
    for (size_t end = 2; end <= name->length && end <= LONGEST_TAG; end++) {
        if (end == name->length || name->data[end] == '/') {
            put_in_page(terms, term_of(terms, name->data, end))->is_stressed = true;
        }
    }
    search_terms_add(terms, tag, strlen(tag), SEARCH_TERMS_STRESSED);
}

void search_terms_add_length(struct search_terms *terms, size_t length) {
    if (length / USUAL_TEXT_LENGTH > 1) {
        put_in_page(terms, term_of(terms, "~", 1))->mentions =
            (uint32_t)(length / USUAL_TEXT_LENGTH);
    }
}

void search_terms_begin_page(struct search_terms *terms, uint32_t id, const char *language) {
    language = language ? language : terms->usual_language;
    terms->page_id = id;
    terms->page_count++;
    if (!terms->language || !text_equal(terms->language, language)) {
        search_stemmer_close(terms->stemmer);
        terms->stemmer = search_stemmer_open(language);
        terms->language = language;
        terms->language_number = (uint32_t)hash_string(language) | 1;
    }
}

/* From 0 to 4 by how often the text has the term; 5 more if it is stressed; from 10 to 15 if a name
 * has it. Nothing here depends on the page's length, or one more word would change every weight. */
static unsigned weight_of(const struct term *term) {
    if (term->name_weight) {
        return term->name_weight;
    }
    uint32_t mentions = term->mentions;
    unsigned weight = 0U + (mentions > 1) + (mentions > 2) + (mentions > 4) + (mentions > 8);
    return weight + (term->is_stressed ? WEIGHT_STRESSED : 0);
}

static size_t write_gap(char *digits, uint32_t gap) {
    size_t length = 0;
    for (int shift = (LONGEST_GAP - 1) * DIGIT_BITS; shift >= 0; shift -= DIGIT_BITS) {
        digits[length] = shard_digits[(gap >> shift) & ((1U << DIGIT_BITS) - 1)];
        length += gap >> shift != 0;
    }
    return length;
}

void search_terms_append_gap(struct buffer *out, uint32_t gap) {
    size_t length = write_gap(buffer_reserve(out, LONGEST_GAP), gap);
    buffer_resize(out, out->length + length);
}

void search_terms_end_page(struct search_terms *terms) {
    terms->postings =
        memory_grow(terms->postings, &terms->posting_capacity,
                    terms->posting_count + terms->in_page.count, sizeof *terms->postings);
    for (size_t i = 0; i < terms->in_page.count; i++) {
        struct term *term = terms->in_page.items[i];
        terms->postings[terms->posting_count++] = (struct noted_posting){
            term, {term->follower_bits, terms->page_id & 0xfffffff, weight_of(term) & 15}};
        term->postings++;
        term->follower_bits = term->mentions = term->name_weight = 0;
        term->is_stressed = term->is_in_page = false;
    }
    terms->in_page.count = 0;
}

/* Each page needs at least one follower, whose digit ends its list. A made-up one can only rank a
 * phrase a little too high. */
static char *write_followers(char *digits, uint32_t bits) {
    for (bits = bits ? bits : 1; bits;) {
        int follower = __builtin_ctz(bits);
        bits &= bits - 1;
        *digits++ = shard_digits[follower + (bits ? 0 : FOLLOWER_KINDS)];
    }
    return digits;
}

static struct search_terms_entry entry_of(const struct term *term, const struct posting *posting,
                                          const struct posting *end, char *postings,
                                          char *followers) {
    struct search_terms_entry entry = {.term = term->text,
                                       .stems = term->stems,
                                       .postings = postings,
                                       .followers = followers,
                                       .first_id = posting->id,
                                       .last_id = posting->id,
                                       .bucket = term->bucket};
    for (; posting < end; posting++) {
        postings += write_gap(postings, posting->id - entry.last_id);
        *postings++ = weight_marks[posting->weight];
        followers = write_followers(followers, posting->follower_bits);
        entry.last_id = posting->id;
    }
    *postings = *followers = '\0';
    entry.postings_length = (size_t)(postings - entry.postings);
    entry.followers_length = (size_t)(followers - entry.followers);
    return entry;
}

static struct posting *sort_postings(struct search_terms *terms) {
    struct posting *sorted = arena_allocate(terms->arena, terms->posting_count * sizeof *sorted);
    for (uint32_t i = 0, start = 0; i < terms->all.count; i++) {
        uint32_t count = terms->all.items[i]->postings;
        terms->all.items[i]->postings = start;
        start += count;
    }
    for (size_t i = 0; i < terms->posting_count; i++) {
        sorted[terms->postings[i].term->postings++] = terms->postings[i].posting;
    }
    return sorted;
}

void search_terms_finish(struct search_terms *terms, search_terms_visitor *visit, void *context) {
    char *postings = arena_allocate(terms->arena, terms->page_count * (LONGEST_GAP + 1) + 1);
    char *followers = arena_allocate(terms->arena, terms->page_count * FOLLOWER_KINDS + 1);
    const struct posting *sorted = sort_postings(terms);
    for (size_t i = 0, start = 0; i < terms->all.count; start = terms->all.items[i++]->postings) {
        const struct term *term = terms->all.items[i];
        if (term->postings > start) {
            struct search_terms_entry entry =
                entry_of(term, sorted + start, sorted + term->postings, postings, followers);
            visit(context, &entry);
        }
    }
    search_stemmer_close(terms->stemmer);
    table_free(&terms->terms);
    free(terms->postings);
    free(terms->all.items);
    free(terms->words.items);
    free(terms->in_page.items);
}
