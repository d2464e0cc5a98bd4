/* A page's body and the files that it embeds. */
#include "site/content/content.h"

#include "site/catalog/address.h"
#include "site/content/content_parts.h"
#include "site/content/needs.h"
#include "site/source/format.h"
#include "site/source/ranks.h"
#include "site/source/source.h"
#include "util/path.h"
#include "util/text.h"

struct content_embedding *content_embedding(struct content *content) {
    if (!content->embedding) {
        content->embedding =
            arena_zeroed(query_arena(content->query), 1, sizeof *content->embedding);
        content->embedding->open[0].source = content->source;
        content->embedding->open[0].fragment = "";
    }
    return content->embedding;
}

bool content_spend(struct content *content, size_t cost) {
    struct content_embedding *embedding = content_embedding(content);
    embedding->cost += cost;
    if (embedding->cost > CONTENT_EXPANSION_LIMIT && !embedding->problem) {
        embedding->problem = "its embeds expand past the limit of 32 MiB";
    }
    return !embedding->problem;
}

static bool is_open(const struct content_embedding *embedding, const char *source,
                    const char *fragment) {
    for (size_t i = 0; i <= embedding->depth; i++) {
        if (text_equal(embedding->open[i].source, source) &&
            text_equal(embedding->open[i].fragment, fragment)) {
            return true;
        }
    }
    return false;
}

void content_write_as_link(struct content *content, const char *source, struct link link,
                           struct buffer *out) {
    const char *tag = link_media_of(link.target) == LINK_NO_MEDIA ? "div" : "span";
    buffer_format(out, "<%s class=\"internal-embed %s\">", tag,
                  source ? "file-embed" : "is-unresolved");
    if (source) {
        buffer_format(out, "<a class=\"internal-link\" href=\"%s\">",
                      content_stitch_link_url(content, source, link.fragment));
    }
    link.label = link_parse_size(query_arena(content->query), link.label).text;
    link_write_text(out, link);
    buffer_format(out, "%s</%s>", source ? "</a>" : "", tag);
}

static void write_format(struct content *content, const char *source,
                         const struct format_embed *embed, struct buffer *out) {
    const struct format *format = format_of(content->query, source);
    needs_add(content->query, &content->needs, format->needs);
    format->write(content, source, embed, out);
}

static void write_nested(struct content *content, const char *source, struct link link,
                         struct buffer *out) {
    struct content_embedding *embedding = content_embedding(content);
    if (is_open(embedding, source, link.fragment)) {
        if (embedding->stops_at_cycle) {
            embedding->problem = embedding->cycle = source;
        }
        content_write_as_link(content, source, link, out);
        return;
    }
    if (embedding->depth == CONTENT_DEPTH_LIMIT) {
        embedding->problem = "its embeds are nested past the limit of 32 levels";
        return;
    }
    struct format_embed embed = {link, embedding->open[embedding->depth].source};
    size_t start = out->length;
    embedding->depth++;
    embedding->open[embedding->depth].source = source;
    embedding->open[embedding->depth].fragment = link.fragment;
    write_format(content, source, &embed, out);
    embedding->depth--;
    /* A note's body counts itself as it is written. */
    bool is_note = source_type_by_name(source) == SOURCE_NOTE;
    content_spend(content, CONTENT_EMBED_COST + (is_note ? 0 : out->length - start));
}

void content_embed(struct content *content, const char *source, struct link link, const char *title,
                   struct buffer *out) {
    if (!content_spend(content, 0)) {
        return;
    }
    if (!source) {
        content_write_as_link(content, NULL, link, out);
    } else if (source_is_page(source_type_by_name(source))) {
        write_nested(content, source, link, out);
    } else if (!content_media_write(content, source, link, title, out)) {
        content_write_as_link(content, source, link, out);
    }
}

void content_write_embed(struct content *content, const char *source, const char *fragment,
                         struct buffer *out) {
    content_embed(content, source, (struct link){path_name(source), fragment, ""}, "", out);
}

const char *content_find_cycle(struct content *content, const char *source, const char *fragment) {
    struct content_embedding *embedding = content_embedding(content);
    embedding->stops_at_cycle = true;
    embedding->problem = embedding->cycle = NULL;
    struct buffer html = {0};
    content_write_embed(content, source, fragment, &html);
    buffer_free(&html);
    return embedding->cycle;
}

void content_write_page(struct content *content, struct buffer *out) {
    const char *source = content->source;
    const char *error = value_string(source_fact(content->query, source, "error"));
    size_t start = out->length;
    if (error) {
        content_stitch_write_error(error, out);
    } else {
        write_format(content, source, NULL, out);
    }
    if (content->embedding && content->embedding->problem) {
        buffer_resize(out, start);
        content_stitch_write_error(content->embedding->problem, out);
        content->needs.count = 0;
    }
}

/* A query, so that the memory of each rendering is freed before the next. */
static void compute_problem(struct query *query, const char *source, struct value_writer *out) {
    struct content content = {
        .query = query, .address = address_of(query, source), .source = source};
    struct buffer page = {0};
    content_write_page(&content, &page);
    buffer_free(&page);
    value_put_string(out, NULL, content.embedding ? content.embedding->problem : NULL);
}

QUERY_KIND(problem_kind, "embed_problem", RANK_FILE, QUERY_LAZY, compute_problem);

const char *content_problem(struct query *query, const char *source) {
    return value_string(query_get(query, &problem_kind, source));
}
