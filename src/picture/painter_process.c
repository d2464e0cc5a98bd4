/* The process that makes one picture and ends, so it frees nothing. */
#include "picture/painter.h"
#include "util/memory.h"

#include <dlfcn.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    MEMORY_LIMIT = 1024 * 1024 * 1024,
    /* The processor's time decides, so that a busy machine makes the same pictures as an idle one.
     * The clock only ends a process that hangs. */
    PROCESSOR_SECONDS = 20,
    CLOCK_SECONDS = 120,
    ANY_HEIGHT = 1000000,
    QUALITY = 78,
    LOWER_QUALITY = 55,
    EFFORT = 2,
    CARD_MARGIN = 90,
    CARD_TITLE_HEIGHT = 340,
    CARD_FOOTER_TOP = 500,
    CARD_STRIPE = 18,
    /* Values of libvips's enumerations. */
    INTERPRETATION_SRGB = 22,
    WRAP_WORD_OR_CHARACTER = 2,
};

struct image;

/* These calls are part of the library's stable interface, so the build needs none of its headers.
 * Those that end in options return 0 if all went well. */
static struct {
    int (*init)(const char *program);
    int (*version)(int part);
    int (*thumbnail)(void *bytes, size_t length, struct image **out, int width, ...);
    int (*width)(const struct image *image);
    int (*height)(const struct image *image);
    size_t (*field_type)(const struct image *image, const char *name);
    int (*remove_field)(struct image *image, const char *name);
    int (*convert_profile)(struct image *in, struct image **out, const char *profile, ...);
    int (*convert_space)(struct image *in, struct image **out, int interpretation, ...);
    int (*black)(struct image **out, int width, int height, ...);
    struct image *(*filled_like)(struct image *image, const double *color, int bands);
    int (*text)(struct image **out, const char *markup, ...);
    int (*embed)(struct image *in, struct image **out, int x, int y, int width, int height, ...);
    int (*choose)(struct image *mask, struct image *then, struct image *otherwise,
                  struct image **out, ...);
    int (*copy)(struct image *in, struct image **out, ...);
    struct image *(*copy_to_memory)(struct image *in);
    int (*save_webp)(struct image *in, void **bytes, size_t *length, ...);
    int (*save_png)(struct image *in, void **bytes, size_t *length, ...);
} vips;

static bool load(const char *library) {
    const struct {
        const char *name;
        void *call;
    } calls[] = {
        {"vips_init", &vips.init},
        {"vips_version", &vips.version},
        {"vips_thumbnail_buffer", &vips.thumbnail},
        {"vips_image_get_width", &vips.width},
        {"vips_image_get_height", &vips.height},
        {"vips_image_get_typeof", &vips.field_type},
        {"vips_image_remove", &vips.remove_field},
        {"vips_icc_transform", &vips.convert_profile},
        {"vips_colourspace", &vips.convert_space},
        {"vips_black", &vips.black},
        {"vips_image_new_from_image", &vips.filled_like},
        {"vips_text", &vips.text},
        {"vips_embed", &vips.embed},
        {"vips_ifthenelse", &vips.choose},
        {"vips_copy", &vips.copy},
        {"vips_image_copy_memory", &vips.copy_to_memory},
        {"vips_webpsave_buffer", &vips.save_webp},
        {"vips_pngsave_buffer", &vips.save_png},
    };
    /* With no modules to find, libvips loads neither ImageMagick nor the readers of rare
     * formats. */
    setenv("VIPSHOME", "/dev/null", true);
    setenv("VIPS_BLOCK_UNTRUSTED", "1", true);
    setenv("VIPS_CONCURRENCY", "1", true);
    setenv("LC_ALL", "C", true);
    void *handle = dlopen(library, RTLD_LAZY);
    for (size_t i = 0; handle && i < COUNT_OF(calls); i++) {
        void *address = dlsym(handle, calls[i].name);
        memcpy(calls[i].call, (const void *)&address, sizeof address);
        handle = address ? handle : NULL;
    }
    return handle && vips.init(PAINTER_NAME) == 0;
}

static bool is_lower(int resource, rlim_t wanted) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur < wanted;
}

static void set_limits(void) {
    prctl(PR_SET_NAME, PAINTER_NAME);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    alarm(CLOCK_SECONDS);
    /* These fail only where the limit is lower already. */
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_CPU, &(struct rlimit){PROCESSOR_SECONDS, PROCESSOR_SECONDS + 1});
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
    setrlimit(RLIMIT_DATA, &(struct rlimit){MEMORY_LIMIT, MEMORY_LIMIT});
#endif
}

struct bytes {
    void *start;
    size_t length;
};

static bool encode(struct image *image, int quality, bool is_lossless, struct bytes *out) {
    return !vips.save_webp(image, &out->start, &out->length, "Q", quality, "lossless", is_lossless,
                           "effort", EFFORT, "strip", true, NULL);
}

/* The usual encoding can be heavier than the original. A drawing of few colours is then lighter
 * without loss, and a photo that was compressed hard has no use for the usual quality. */
static bool encode_lightly(struct image *image, size_t original_length, bool is_jpeg,
                           struct bytes *out) {
    if (!encode(image, QUALITY, false, out)) {
        return false;
    }
    struct bytes other;
    if (out->length > original_length && !is_jpeg && encode(image, QUALITY, true, &other) &&
        other.length < out->length) {
        *out = other;
    }
    if (out->length > original_length && encode(image, LOWER_QUALITY, false, &other) &&
        (is_jpeg || other.length <= original_length)) {
        *out = other;
    }
    return true;
}

static bool shrink(struct bytes picture, int width, int height, struct bytes *out) {
    bool is_jpeg = *(unsigned char *)picture.start == 0xff;
    struct image *small;
    /* Browsers turn only a JPEG, and show what they can of a damaged file better than this would.
     */
    if (vips.thumbnail(picture.start, picture.length, &small, width, "height", ANY_HEIGHT,
                       "no_rotate", !is_jpeg, "option_string", "fail_on=error", NULL) ||
        abs(vips.width(small) - width) > 1 || abs(vips.height(small) - height) > 1 + height / 100) {
        return false;
    }
    /* Browsers ignore a profile that does not fit the picture, too. */
    struct image *standard;
    if ((!vips.field_type(small, "icc-profile-data") ||
         vips.convert_profile(small, &standard, "srgb", "embedded", true, NULL)) &&
        vips.convert_space(small, &standard, INTERPRETATION_SRGB, NULL)) {
        return false;
    }
    if (vips.copy(standard, &standard, NULL)) {
        return false;
    }
    /* No profile means sRGB, and saves 7 kB. */
    vips.remove_field(standard, "icc-profile-data");
    /* The original can be read only once, and the pixels may be encoded again. */
    struct image *pixels = vips.copy_to_memory(standard);
    return pixels && encode_lightly(pixels, picture.length, is_jpeg, out);
}

/* Colours the card where `mask` is light, with the mask's corner at `left` and `top`. */
static bool stamp(struct image **card, struct image *mask, int left, int top, const double *color) {
    struct image *placed;
    return !vips.embed(mask, &placed, left, top, PAINTER_CARD_WIDTH, PAINTER_CARD_HEIGHT, NULL) &&
           !vips.choose(placed, vips.filled_like(placed, color, 3), *card, card, "blend", true,
                        NULL);
}

/* The text in the first of the fonts in which it is no higher than `room`, or else in the last.
 * NULL if it shows nothing. */
static struct image *set_text(const char *markup, const char *const *fonts, int room) {
    bool breaks_words = vips.version(0) > 8 || vips.version(1) >= 14;
    struct image *mask = NULL;
    for (; *fonts && (!mask || vips.height(mask) > room); fonts++) {
        if (vips.text(&mask, markup, "font", *fonts, "dpi", 72, "width",
                      PAINTER_CARD_WIDTH - 2 * CARD_MARGIN, breaks_words ? "wrap" : NULL,
                      WRAP_WORD_OR_CHARACTER, NULL)) {
            return NULL;
        }
    }
    return mask;
}

static bool draw_card(const char *title, const char *footer, struct bytes *out) {
    static const double paper[] = {250, 247, 241};
    static const double ink[] = {38, 35, 31};
    static const double accent[] = {160, 74, 40};
    static const char *const title_fonts[] = {"serif bold 88", "serif bold 68", "serif bold 52",
                                              "serif bold 40", NULL};
    static const char *const footer_fonts[] = {"sans 36", "sans 26", NULL};
    struct image *card;
    struct image *stripe;
    struct image *heading = set_text(title, title_fonts, CARD_TITLE_HEIGHT);
    struct image *line = set_text(footer, footer_fonts, CARD_MARGIN / 2);
    return !vips.black(&card, PAINTER_CARD_WIDTH, PAINTER_CARD_HEIGHT, NULL) &&
           !vips.black(&stripe, CARD_STRIPE, PAINTER_CARD_HEIGHT, NULL) &&
           (card = vips.filled_like(card, paper, 3)) &&
           stamp(&card, vips.filled_like(stripe, (double[]){255}, 1), 0, 0, accent) &&
           (!heading || stamp(&card, heading, CARD_MARGIN, CARD_MARGIN, ink)) &&
           (!line || stamp(&card, line, CARD_MARGIN, CARD_FOOTER_TOP, accent)) &&
           !vips.copy(card, &card, "interpretation", INTERPRETATION_SRGB, NULL) &&
           !vips.save_png(card, &out->start, &out->length, "strip", true, NULL);
}

int painter_main(int argc, char **argv) {
    set_limits();
    struct bytes given = {.length = (size_t)lseek(STDIN_FILENO, 0, SEEK_END)};
    given.start = mmap(NULL, given.length, PROT_READ, MAP_PRIVATE, STDIN_FILENO, 0);
    if (argc < 2 || given.start == MAP_FAILED || !load(argv[1])) {
        _exit(PAINTER_BROKE_DOWN);
    }
    struct bytes made;
    const char *title = given.start;
    if (argc > 3
            ? !shrink(given, (int)strtol(argv[2], NULL, 10), (int)strtol(argv[3], NULL, 10), &made)
            : !draw_card(title, title + strlen(title) + 1, &made)) {
        /* Under a limit of the user's own, the picture may not be to blame. */
        bool is_cramped = is_lower(RLIMIT_AS, RLIM_INFINITY) || is_lower(RLIMIT_DATA, MEMORY_LIMIT);
        _exit(is_cramped ? PAINTER_BROKE_DOWN : PAINTER_REFUSED);
    }
    bool is_written = write(STDOUT_FILENO, made.start, made.length) == (ssize_t)made.length;
    _exit(is_written ? PAINTER_DONE : PAINTER_BROKE_DOWN);
}
