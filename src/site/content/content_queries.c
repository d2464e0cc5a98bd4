/* What other pages ask of a file's body. Each answer is small and stored, so that an edit stops
 * here unless it changes the answer, and a remount parses nothing. */
#include "note/anchors.h"
#include "site/content/content_parts.h"
#include "site/settings/settings.h"
#include "site/source/format.h"
#include "site/source/ranks.h"
#include "site/source/source.h"
#include "util/text.h"

enum {
    SUMMARY_SIZE = 200,
    LONGEST_WORD = 30,
};

enum body_view content_queries_view(struct query *query) {
    return settings_is(query, "html", "trusted") ? BODY_VIEW_TRUSTED : BODY_VIEW_SAFE;
}

static void compute_anchors(struct query *query, const char *source, struct value_writer *out) {
    anchors_write(query_arena(query), source_body(query, source), content_queries_view(query), out);
}

QUERY_KIND(anchors_kind, "anchors", RANK_BODY, QUERY_STORED | QUERY_EVICTABLE, compute_anchors);

static const struct value *find_anchor(struct query *query, struct query_key_parts key) {
    return anchors_find(query_arena(query), query_get(query, &anchors_kind, key.first), key.second);
}

static void compute_anchor(struct query *query, const char *key, struct value_writer *out) {
    value_put_string(out, NULL, anchors_id(find_anchor(query, query_key_parts(query, key))));
}

QUERY_KIND(anchor_kind, "anchor", RANK_BODY + 1, QUERY_STORED, compute_anchor);

const char *content_anchor(struct query *query, const char *source, const char *fragment) {
    const struct format *format =
        *fragment && format_by_name(source) ? format_of(query, source) : NULL;
    return format && format->anchor ? format->anchor(query, source, fragment) : NULL;
}

const char *content_queries_note_anchor(struct query *query, const char *source,
                                        const char *fragment) {
    return value_string(query_get(query, &anchor_kind, query_key(query, source, fragment)));
}

static void compute_slice(struct query *query, const char *key, struct value_writer *out) {
    struct query_key_parts parts = query_key_parts(query, key);
    const struct value *body = source_body(query, parts.first);
    if (value_get(body, "error")) {
        value_put(out, NULL, body);
        return;
    }
    const struct value *anchor = *parts.second ? find_anchor(query, parts) : NULL;
    if (body && (anchor || !*parts.second)) {
        anchors_write_slice(query_arena(query), body, anchor, content_queries_view(query), out);
    }
}

QUERY_KIND(slice_kind, "slice", RANK_BODY + 1, QUERY_STORED | QUERY_EVICTABLE, compute_slice);

const struct value *content_queries_slice(struct query *query, const char *source,
                                          const char *fragment) {
    return query_get(query, &slice_kind, query_key(query, source, fragment));
}

static inline bool starts_ideograph(unsigned char byte) {
    return (unsigned char)(byte - 0xe3) <= 0xe9 - 0xe3;
}

/* Chinese and Japanese have no spaces, and each of their characters, which take three bytes, counts
 * as a word. This has no branch, so that a loop of fixed length becomes vector instructions. */
static inline unsigned char starts_word(const unsigned char *at) {
    bool follows_gap = (at[-1] <= ' ') | starts_ideograph(at[-3]);
    return starts_ideograph(*at) | (follows_gap & (*at > ' ') & ((*at & 0xc0) != 0x80));
}

static size_t count_words(const struct value *body) {
    enum {
        STRIDE = 32,
    };
    static const char gap[STRIDE] = "\n\n\n";
    struct buffer text = {0};
    buffer_reserve(&text, value_size(body) + (size_t)2 * STRIDE);
    buffer_append_string(&text, gap);
    note_append_text(&text, body);
    size_t end = text.length;
    buffer_append(&text, gap, STRIDE);
    size_t words = 0;
    for (size_t start = strlen(gap); start < end; start += STRIDE) {
        unsigned char found = 0;
        for (size_t i = 0; i < STRIDE; i++) {
            found += starts_word((const unsigned char *)text.data + start + i);
        }
        words += found;
    }
    buffer_free(&text);
    return words;
}

static const char *summarize(struct arena *arena, const struct value *stream) {
    struct buffer prose = {.arena = arena};
    body_text_add_all(&(struct body_text){.out = &prose, .prose_only = true},
                      body_read_value(stream, BODY_VIEW_SAFE), SUMMARY_SIZE);
    size_t length = text_cut(buffer_text(&prose), prose.length, SUMMARY_SIZE);
    for (size_t i = 0; i < length; i++) {
        prose.data[i] = (char)(prose.data[i] == '\n' ? ' ' : prose.data[i]);
    }
    if (length + 1 < prose.length) {
        const char *space = memrchr(prose.data + length - LONGEST_WORD, ' ', LONGEST_WORD);
        buffer_resize(&prose, space ? (size_t)(space - prose.data) : length);
        buffer_append_string(&prose, "…");
    }
    return text_trim(arena, buffer_text(&prose));
}

static void compute_outline(struct query *query, const char *source, struct value_writer *out) {
    const struct value *body = source_body(query, source);
    const struct value *stream = value_get(body, "html");
    value_begin_map(out, NULL);
    value_put_number(out, "words", (double)count_words(body));
    value_put_string(out, "summary", summarize(query_arena(query), stream));
    value_begin_list(out, "headings");
    struct body_reader reader = body_read_value(stream, BODY_VIEW_SAFE);
    for (struct body_piece piece; body_next(&reader, &piece);) {
        if (piece.kind == BODY_HEADING && !body_number(&piece, 0) && *piece.fields[3]) {
            value_begin_map(out, NULL);
            value_put_number(out, "level", (double)body_number(&piece, 1));
            value_put_string(out, "text", piece.fields[3]);
            value_put_string(out, "id", piece.fields[2]);
            value_end(out);
        }
    }
    value_end(out);
    value_end(out);
}

QUERY_KIND(outline_kind, "outline", RANK_BODY, QUERY_STORED, compute_outline);

const struct value *content_outline(struct query *query, const char *source) {
    return query_get(query, &outline_kind, source);
}
