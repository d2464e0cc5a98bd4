#include "vault/decode.h"

#include "util/text.h"

struct encoding {
    size_t unit; /* bytes */
    bool big_endian;
    size_t mark; /* bytes to skip */
};

enum {
    SAMPLE_SIZE = 4096,
    BYTE_ORDER_MARK = 0xfeff,
};

/* Windows-1252 from 0x80 to 0x9f. Elsewhere it is the same as Unicode. */
static const uint16_t windows_1252[32] = {
    0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
    0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd, 0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
    0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178,
};

static uint32_t unit_at(const char *at, struct encoding encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.unit; i++) {
        unit = unit << 8 | (unsigned char)at[encoding.big_endian ? i : encoding.unit - 1 - i];
    }
    return unit;
}

/* In UTF-16 without a mark, the spaces and line ends alone put zeros on one side of many pairs. */
static struct encoding guess_unmarked(const char *bytes, size_t length) {
    size_t sample = length < SAMPLE_SIZE ? length : SAMPLE_SIZE;
    size_t zeros[2] = {0, 0};
    if (length % 2 == 0 && memchr(bytes, 0, sample)) {
        for (size_t i = 0; i < sample; i++) {
            zeros[i % 2] += !bytes[i];
        }
    }
    size_t side = zeros[1] > zeros[0];
    bool wide = zeros[side] > sample / 16 && zeros[side] > 1 && zeros[!side] < zeros[side] / 4 + 1;
    return (struct encoding){.unit = wide ? 2 : 1, .big_endian = !side};
}

static struct encoding detect(const char *bytes, size_t length) {
    for (size_t unit = 4; unit >= 2; unit /= 2) {
        for (int big_endian = 0; length >= unit && big_endian < 2; big_endian++) {
            struct encoding marked = {unit, big_endian, unit};
            if (unit_at(bytes, marked) == BYTE_ORDER_MARK) {
                return marked;
            }
        }
    }
    if (text_starts_with(bytes, "\xef\xbb\xbf")) {
        return (struct encoding){.unit = 1, .mark = 3};
    }
    return guess_unmarked(bytes, length);
}

static int32_t next_narrow(const char *at, size_t left, size_t *length) {
    int32_t code = text_decode(at, left, length);
    if (code != TEXT_REPLACEMENT || *length > 1) {
        return code;
    }
    unsigned char byte = (unsigned char)*at;
    return byte >= 0x80 && byte < 0xa0 ? windows_1252[byte - 0x80] : byte;
}

static int32_t next_wide(const char *at, size_t left, struct encoding encoding, size_t *length) {
    *length = left < encoding.unit ? left : encoding.unit;
    uint32_t code = left < encoding.unit ? TEXT_REPLACEMENT : unit_at(at, encoding);
    if (encoding.unit == 2 && code >> 10 == 0xd800 >> 10 && left >= 4 &&
        unit_at(at + 2, encoding) >> 10 == 0xdc00 >> 10) {
        *length = 4;
        return (int32_t)(0x10000 + ((code & 0x3ff) << 10 | (unit_at(at + 2, encoding) & 0x3ff)));
    }
    return code > 0x10ffff || code >> 11 == 0xd800 >> 11 ? TEXT_REPLACEMENT : (int32_t)code;
}

static bool is_clean(const char *text, size_t length) {
    if (memchr(text, '\r', length) || memchr(text, 0, length)) {
        return false;
    }
    for (size_t at = 0, step; (at += text_ascii_length(text + at, length - at)) < length;
         at += step) {
        if (text_decode(text + at, length - at, &step) == TEXT_REPLACEMENT && step == 1) {
            return false;
        }
    }
    return true;
}

void decode_text(struct buffer *text) {
    const char *bytes = buffer_text(text);
    struct encoding encoding = detect(bytes, text->length);
    if (encoding.unit == 1 && !encoding.mark && is_clean(bytes, text->length)) {
        return;
    }
    struct buffer clean = {.arena = text->arena};
    buffer_reserve(&clean, text->length);
    int32_t previous = 0;
    for (size_t at = encoding.mark, step; at < text->length; at += step) {
        int32_t code = encoding.unit == 1
                           ? next_narrow(bytes + at, text->length - at, &step)
                           : next_wide(bytes + at, text->length - at, encoding, &step);
        if (code != '\n' || previous != '\r') {
            text_append_code_point(&clean, code == '\r' ? '\n' : code ? code : TEXT_REPLACEMENT);
        }
        previous = code;
    }
    buffer_free(text);
    *text = clean;
}
