#include "site/search/search_stemmer.h"

#include "site/source/ranks.h"
#include "util/hash.h"
#include "util/log.h"
#include "util/memory.h"
#include "util/text.h"

#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/stat.h>

/* The functions of libstemmer.h, which are the same in every release. */
static struct {
    struct snowball *(*open)(const char *algorithm, const char *encoding);
    void (*close)(struct snowball *snowball);
    const char *(*stem)(struct snowball *snowball, const char *word, int length);
    int (*stem_length)(struct snowball *snowball);
    bool is_loaded;
    struct stat file;
} library;

struct search_stemmer {
    struct snowball *snowball;
    uint64_t language_hash;
    char stem[UCHAR_MAX];
};

/* Segments have most of their words in common, so stems are remembered. Nearly all are the start of
 * their word and one more byte. The low 16 bits of a word's hash choose its entry, which holds the
 * rest of the hash, the stem's length and its last byte: one number, which needs no lock. */
static _Atomic uint64_t known_stems[UINT16_MAX + 1];

static void load_library(void) {
    /* Distributions have each chosen a name of their own. */
    static const char *const names[] = {"libstemmer.so.0d", "libstemmer.so.0", "libstemmer.so.3",
                                        "libstemmer.so.2", "libstemmer.so"};
    void *handle = NULL;
    for (size_t i = 0; !handle && i < COUNT_OF(names); i++) {
        handle = dlopen(names[i], RTLD_NOW | RTLD_LOCAL);
    }
    if (!handle) {
        return;
    }
    library.open = dlsym(handle, "sb_stemmer_new");
    library.close = dlsym(handle, "sb_stemmer_delete");
    library.stem = dlsym(handle, "sb_stemmer_stem");
    library.stem_length = dlsym(handle, "sb_stemmer_length");
    Dl_info place;
    library.is_loaded = library.open && library.close && library.stem && library.stem_length &&
                        dladdr((void *)library.open, &place) &&
                        stat(place.dli_fname, &library.file) == 0;
}

static bool is_loaded(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_library);
    return library.is_loaded;
}

static void compute_version(struct query *query, const char *key, struct value_writer *out) {
    (void)key;
    if (is_loaded()) {
        value_put_string(out, NULL,
                         arena_format(query_arena(query), "%lld %lld",
                                      (long long)library.file.st_size,
                                      (long long)library.file.st_mtime));
    }
}

QUERY_KIND(version_kind, .name = "search_stemmer", .rank = RANK_FACT, .compute = compute_version);

bool search_stemmer_is_installed(struct query *query) {
    return value_string(query_get(query, &version_kind, "")) != NULL;
}

struct search_stemmer *search_stemmer_open(const char *language) {
    char code[sizeof "eng"] = "";
    size_t length = strcspn(language, "-_");
    if (length >= sizeof code || !is_loaded()) {
        return NULL;
    }
    for (size_t i = 0; i < length; i++) {
        code[i] = (char)(language[i] | ('a' - 'A'));
    }
    /* Snowball has one Norwegian for both of its written forms. */
    struct snowball *snowball =
        library.open(text_equal(code, "nb") || text_equal(code, "nn") ? "no" : code, "UTF_8");
    if (!snowball) {
        return NULL;
    }
    struct search_stemmer *stemmer = memory_allocate(sizeof *stemmer);
    *stemmer = (struct search_stemmer){snowball, .language_hash = hash_string(code)};
    return stemmer;
}

void search_stemmer_close(struct search_stemmer *stemmer) {
    if (stemmer) {
        library.close(stemmer->snowball);
        free(stemmer);
    }
}

void search_stemmer_expect(const struct search_stemmer *stemmer, const char *word, size_t length) {
    if (stemmer) {
        __builtin_prefetch(
            &known_stems[hash_more(stemmer->language_hash, word, length) & UINT16_MAX]);
    }
}

const char *search_stemmer_stem(struct search_stemmer *stemmer, const char *word, size_t *length) {
    uint64_t hash = hash_more(stemmer->language_hash, word, *length);
    _Atomic uint64_t *entry = &known_stems[hash & UINT16_MAX];
    uint64_t known = atomic_load_explicit(entry, memory_order_relaxed);
    size_t known_length = known >> CHAR_BIT & UCHAR_MAX;
    if ((known ^ hash) <= UINT16_MAX && known_length && known_length <= *length) {
        memcpy(stemmer->stem, word, known_length - 1);
        stemmer->stem[known_length - 1] = (char)known;
        *length = known_length;
        return stemmer->stem;
    }
    const char *stem = library.stem(stemmer->snowball, word, (int)*length);
    if (!stem) {
        log_fatal("out of memory");
    }
    size_t own = (size_t)library.stem_length(stemmer->snowball);
    if (own && own <= *length && own <= UCHAR_MAX && memcmp(stem, word, own - 1) == 0) {
        known = (hash & ~(uint64_t)UINT16_MAX) | own << CHAR_BIT | (unsigned char)stem[own - 1];
        atomic_store_explicit(entry, known, memory_order_relaxed);
    }
    *length = own;
    return stem;
}
