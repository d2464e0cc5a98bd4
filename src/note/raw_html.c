#include "note/raw_html.h"

#include "note/body.h"
#include "note/mask.h"
#include "note/sanitize.h"
#include "util/escape.h"
#include "util/text.h"

/* Raw HTML, by its place in the parser's input, and the finished output that follows it. */
struct part {
    size_t raw_start;
    size_t raw_end;
    const char *finished;
    size_t finished_length;
};

struct stretch {
    struct budget *budget;
    enum raw_html_level level;
    struct buffer *input;
    struct part *parts;
    size_t count;
    struct sanitize_result result;
    size_t next_url;
};

static void begin_part(struct stretch *stretch) {
    size_t count = stretch->count++;
    if ((count & (count - 1)) == 0) {
        stretch->parts =
            budget_resize(stretch->budget, stretch->parts, (count * 2 + 1) * sizeof(struct part));
    }
    stretch->parts[count] = (struct part){.raw_start = stretch->input->length};
}

static void split(struct stretch *stretch, const struct buffer *stream) {
    struct body_reader reader = body_read(stream->data, stream->length, BODY_VIEW_BOTH);
    struct part *part = NULL;
    for (struct body_piece piece; body_next(&reader, &piece);) {
        if (piece.kind == BODY_RAW && (!part || part->finished)) {
            begin_part(stretch);
            part = &stretch->parts[stretch->count - 1];
        }
        if (piece.kind == BODY_RAW) {
            buffer_append_string(stretch->input, piece.fields[0]);
            part->raw_end = stretch->input->length;
        } else if (part && !part->finished) {
            sanitize_append_token(stretch->input, stretch->count - 1);
            part->finished = piece.start;
        }
        if (piece.kind != BODY_RAW && part) {
            part->finished_length += piece.length;
        }
    }
}

/* The page has one <article>, whatever the note is trusted with. */
static void append_without_article(struct buffer *out, const char *html, size_t length) {
    static const char article[] = "article";
    size_t start = out->length;
    buffer_append(out, html, length);
    for (char *tag = out->data + start; (tag = strchr(tag, '<'));) {
        tag += 1 + (tag[1] == '/');
        if (strncasecmp(tag, article, strlen(article)) == 0 &&
            strchr(" \t\n\f/>", tag[strlen(article)])) {
            memcpy(tag, (char[]){'s', 'e', 'c', 't', 'i', 'o', 'n'}, strlen(article));
        }
    }
}

static void append_trusted(struct stretch *stretch, const struct part *part, struct buffer *out) {
    const char *input = stretch->input->data;
    size_t at = part->raw_start;
    for (; stretch->next_url < stretch->result.url_count; stretch->next_url++) {
        const struct sanitize_url *url = &stretch->result.urls[stretch->next_url];
        if (url->end > part->raw_end) {
            break;
        }
        if (url->start >= at) {
            append_without_article(out, input + at, url->start - at);
            buffer_append(out, url->stream, url->length);
            at = url->end;
        }
    }
    append_without_article(out, input + at, part->raw_end - at);
}

static void put_only(struct buffer *out, enum body_kind kind, const char *bytes, size_t length,
                     struct sanitize_glue glue) {
    if (length || glue.closes || glue.opens) {
        body_put_only(out, kind, length, glue.closes, glue.opens);
        buffer_append(out, bytes, length);
    }
}

static void put_glue(struct stretch *stretch, size_t index, const struct buffer *trusted,
                     struct buffer *out) {
    struct sanitize_glue glue = stretch->result.glue[index];
    size_t start = index ? stretch->result.glue[index - 1].end : 0;
    const char *safe = buffer_text(stretch->result.safe) + start;
    size_t length = glue.end - start;
    if (stretch->level == RAW_HTML_INLINE) {
        glue.closes = glue.opens = 0; /* no slice ends inside a paragraph */
    }
    if (!glue.closes && !glue.opens && length == trusted->length &&
        memcmp(safe, buffer_text(trusted), length) == 0) {
        buffer_append(out, safe, length);
    } else {
        put_only(out, BODY_SAFE, safe, length, glue);
        put_only(out, BODY_TRUSTED, trusted->data, trusted->length, glue);
    }
}

static void assemble(struct stretch *stretch, struct buffer *out) {
    struct buffer trusted = {0};
    for (size_t i = 0; i < stretch->count; i++) {
        const struct part *part = &stretch->parts[i];
        append_trusted(stretch, part, &trusted);
        put_glue(stretch, i, &trusted, out);
        buffer_resize(&trusted, 0);
        if (stretch->level == RAW_HTML_INLINE && stretch->result.glue[i].hides_next) {
            put_only(out, BODY_TRUSTED, part->finished, part->finished_length,
                     (struct sanitize_glue){0});
        } else {
            buffer_append(out, part->finished, part->finished_length);
        }
    }
    put_glue(stretch, stretch->count, &trusted, out);
    buffer_free(&trusted);
}

static size_t first_raw(const struct buffer *stream, size_t start) {
    struct body_reader reader =
        body_read(stream->data + start, stream->length - start, BODY_VIEW_BOTH);
    for (struct body_piece piece; body_next(&reader, &piece);) {
        if (piece.kind == BODY_RAW) {
            return (size_t)(piece.start - stream->data);
        }
    }
    return stream->length;
}

void raw_html_resolve(struct budget *budget, struct buffer *stream, size_t start,
                      enum raw_html_level level) {
    start = first_raw(stream, start);
    struct buffer *former = budget_buffer(budget);
    buffer_append(former, stream->data + start, stream->length - start);
    buffer_resize(stream, start);
    struct stretch stretch = {.budget = budget, .level = level, .input = budget_buffer(budget)};
    split(&stretch, former);
    if (stretch.count && !stretch.parts[stretch.count - 1].finished) {
        sanitize_append_token(stretch.input, stretch.count - 1);
    }
    stretch.result = sanitize(budget, stretch.input, stretch.count);
    assemble(&stretch, stream);
    sanitize_release(budget, &stretch.result);
    budget_release(budget, stretch.parts);
    buffer_free(stretch.input);
    buffer_free(former);
    budget_check_output(budget, stream->length);
}

struct lone_html {
    struct budget budget;
    struct buffer stream;
};

static void resolve_lone(void *context) {
    struct lone_html *lone = context;
    raw_html_resolve(&lone->budget, &lone->stream, 0, RAW_HTML_BLOCKS);
}

void raw_html_write(struct buffer *stream, const char *html) {
    struct lone_html lone = {0};
    body_put(&lone.stream, BODY_RAW, mask_clear_reserved(&lone.budget.arena, html, strlen(html)));
    if (budget_run(&lone.budget, resolve_lone, &lone)) {
        escape_html(stream, html);
    } else {
        buffer_append(stream, lone.stream.data, lone.stream.length);
    }
    buffer_free(&lone.stream);
    budget_free(&lone.budget);
}
