#include "note/fields.h"
#include "note/raw_html.h"
#include "note/render.h"
#include "util/escape.h"
#include "util/hash.h"
#include "util/signs.h"
#include "util/text.h"

#include <inttypes.h>

/* The inlines of one parent. "==" and "~~" pair only among them, so the tags nest rightly. */
struct siblings {
    size_t openers[2]; /* where each kind's opener was written, plus one */
    bool has_raw;
};

static void write_siblings(struct render *render, cmark_node *first, cmark_node *end,
                           bool ends_block);

void render_splice(struct render *render, size_t offset, size_t removed, const char *bytes,
                   size_t length) {
    struct buffer *out = render->out;
    buffer_reserve(out, length);
    memmove(out->data + offset + length, out->data + offset + removed,
            out->length - offset - removed);
    memcpy(out->data + offset, bytes, length);
    buffer_resize(out, out->length + length - removed);
}

size_t render_source_line(const struct render *render) {
    return markdown_source_line(&render->markdown, render->line);
}

static void write_held_break(struct render *render) {
    if (render->held_break == RENDER_SOFT_BREAK) {
        body_put(render->out, BODY_BREAK);
    } else if (render->held_break == RENDER_HARD_BREAK) {
        buffer_append_string(render->out, "<br>\n");
    }
    render->held_break = RENDER_NO_BREAK;
}

/* Call before writing anything that shows. */
static struct buffer *begin_inline(struct render *render) {
    write_held_break(render);
    render->at_line_start = false;
    return render->out;
}

/* The same for what takes a line of its own, and so needs no break on either side. */
static struct buffer *begin_display(struct render *render) {
    render->held_break = RENDER_NO_BREAK;
    render->at_line_start = true;
    return render->out;
}

static void write_words(struct render *render, const char *text, size_t length) {
    for (; render->at_line_start && length && *text == ' '; length--) {
        text++;
    }
    if (length) {
        escape_html_bytes(begin_inline(render), text, length);
    }
}

static void add_mention(struct render *render, struct link link, bool embed) {
    report_link(render->report, render_source_line(render), link, embed);
    items_add_link(render->items, link, embed);
}

static void write_embed(struct render *render, struct link link, const char *title) {
    bool is_media = link_media_of(link.target) != LINK_NO_MEDIA;
    add_mention(render, link, true);
    if (is_media || !(render->in_link || render->in_heading)) {
        render->has_block_embed |= !is_media;
        body_put(is_media ? begin_inline(render) : begin_display(render), BODY_EMBED, link.target,
                 link.fragment, link.label, title);
    } else if (render->in_link) {
        link_write_text(begin_inline(render), link);
    } else {
        link_write(begin_inline(render), link);
    }
}

static void write_wikilink(struct render *render, char *source) {
    bool is_embed = *source == '!';
    source[strlen(source) - strlen("]]")] = '\0';
    struct link link = link_parse_wikilink(render->arena, source + is_embed + strlen("[["));
    if (is_embed) {
        write_embed(render, link, "");
    } else if (render->in_link) {
        link_write_text(begin_inline(render), link);
    } else {
        add_mention(render, link, false);
        link_write(begin_inline(render), link);
    }
}

static void write_autolink(struct render *render, const char *text) {
    const char *scheme = link_is_external(text) && signs_find(text, "://") ? ""
                         : text_starts_with(text, "www.")                  ? "http://"
                                                                           : "mailto:";
    link_open_external(begin_inline(render), arena_concat(render->arena, scheme, text), "");
    escape_html(render->out, text);
    buffer_append_string(render->out, "</a>");
}

static void write_math(struct render *render, char *source) {
    bool is_display = source[1] == '$';
    size_t dollars = is_display ? 2 : 1;
    source[strlen(source) - dollars] = '\0';
    struct buffer *out = is_display ? begin_display(render) : begin_inline(render);
    body_put(out, BODY_MATH);
    buffer_append_string(out, is_display ? "<span class=\"math math-block\">"
                                         : "<span class=\"math math-inline\">");
    const char *tex = text_trim(render->arena, source + dollars);
    for (const char *pipe; render->in_table && (pipe = signs_find(tex, "\\|")); tex = pipe + 1) {
        escape_html_bytes(out, tex, (size_t)(pipe - tex));
    }
    escape_html(out, tex);
    buffer_append_string(out, "</span>");
}

static void write_footnote_reference(struct render *render, char *source) {
    source[strlen(source) - 1] = '\0';
    const char *label = source + strlen("[^");
    body_put(begin_inline(render), BODY_FOOTNOTE, text_fold(render->arena, label), label);
}

/* Character references can spell something that looks like a mask, so none is taken on trust. */
static bool is_whole(enum mask_kind kind, const char *source) {
    switch (kind) {
    case MASK_WIKILINK:
        return link_wikilink_end(source + (*source == '!')) == source + strlen(source);
    case MASK_MATH:
    case MASK_MATH_WHOLE:
        return strlen(source) >= (source[0] && source[1] == '$' ? 4 : 3);
    case MASK_FOOTNOTE:
        return strlen(source) > strlen("[^]");
    default:
        return *source;
    }
}

static void write_mask(struct render *render, const struct mask *mask, bool starts_aside) {
    if (mask->kind == MASK_COMMENT || mask->kind == MASK_COMMENT_BLOCK ||
        mask->kind == MASK_MATH_SOURCE) {
        return;
    }
    char *source = mask_text(render->arena, mask);
    enum mask_kind kind = mask->kind;
    render->aside_opening = starts_aside ? source : NULL;
    if (starts_aside || !is_whole(kind, source)) {
        return;
    }
    if (kind == MASK_WIKILINK) {
        write_wikilink(render, source);
    } else if (kind == MASK_MATH || kind == MASK_MATH_WHOLE) {
        write_math(render, source);
    } else if (kind == MASK_TAG && !render->in_link) {
        items_add_tag(render->items, source + 1);
        link_write_tag(begin_inline(render), source + 1);
    } else if (kind == MASK_AUTOLINK && !render->in_link) {
        write_autolink(render, source);
    } else if (kind == MASK_FOOTNOTE && !render->in_link) {
        write_footnote_reference(render, source);
    } else {
        escape_html(begin_inline(render), source + (kind == MASK_ESCAPE));
    }
}

static bool is_aside(cmark_node *node) {
    struct mask mask;
    return cmark_node_get_type(node) == CMARK_NODE_IMAGE &&
           mask_read_kind(cmark_node_get_url(node), MASK_ASIDE_END, &mask);
}

static bool is_visible(cmark_node *node) {
    return node && cmark_node_get_type(node) != CMARK_NODE_SOFTBREAK &&
           cmark_node_get_type(node) != CMARK_NODE_LINEBREAK;
}

static void write_pair_mark(struct render *render, struct siblings *siblings, cmark_node *node,
                            const char *at) {
    size_t kind = *at == '~';
    bool is_first = at == cmark_node_get_literal(node);
    bool can_close = is_first ? is_visible(cmark_node_previous(node)) : !strchr(" \t", at[-1]);
    bool can_open = at[2] ? !strchr(" \t", at[2]) : is_visible(cmark_node_next(node));
    /* A highlight may take in the space that was selected with its last word. */
    can_close |= !kind && !is_first && at[2] != ' ';
    size_t opener = siblings->openers[kind];
    struct buffer *out = begin_inline(render);
    if (opener && can_close) {
        const char *tag = kind ? "<del>" : "<mark>";
        render_splice(render, opener - 1, 2, tag, strlen(tag));
        buffer_append_string(out, kind ? "</del>" : "</mark>");
        siblings->openers[kind] = 0;
        siblings->openers[!kind] = siblings->openers[!kind] < opener ? siblings->openers[!kind] : 0;
    } else {
        siblings->openers[kind] = can_open ? out->length + 1 : opener;
        buffer_append(out, at, 2);
    }
}

static void write_text(struct render *render, struct siblings *siblings, cmark_node *node) {
    const char *words = cmark_node_get_literal(node);
    const char *at = words;
    while (*(at += strcspn(at, (char[]){MASK_START, '=', '~', '\0'}))) {
        struct mask mask;
        size_t run = *at == MASK_START ? 1 : strspn(at, *at == '=' ? "=" : "~");
        if (mask_read(at, &mask)) {
            write_words(render, words, (size_t)(at - words));
            write_mask(render, &mask,
                       mask.kind == MASK_ASIDE_START && !*mask.end &&
                           is_aside(cmark_node_next(node)));
            at = mask.end;
            words = at += mask.kind == MASK_ASIDE_START && text_starts_with(at, "![") ? 2 : 0;
        } else if (run == 2) {
            write_words(render, words, (size_t)(at - words));
            write_pair_mark(render, siblings, node, at);
            words = at += run;
        } else {
            at += run;
        }
    }
    write_words(render, words, (size_t)(at - words));
}

static void write_children(struct render *render, cmark_node *node, const char *closing_tag) {
    write_siblings(render, cmark_node_first_child(node), NULL, false);
    buffer_append_string(render->out, closing_tag);
}

static const char *restore_text(struct render *render, const char *text) {
    return mask_restore(render->arena, text, MASK_IN_TEXT);
}

static void write_link(struct render *render, cmark_node *node) {
    if (render->in_link) {
        write_children(render, node, "");
        return;
    }
    const char *url = restore_text(render, cmark_node_get_url(node));
    const char *title = restore_text(render, cmark_node_get_title(node));
    if (link_is_external(url)) {
        link_open_external(begin_inline(render), url, title);
    } else {
        struct link link = link_parse_url(render->arena, url);
        add_mention(render, link, false);
        link_open_internal(begin_inline(render), link, title);
    }
    render->in_link = true;
    write_children(render, node, "</a>");
    render->in_link = false;
}

static void append_plain(struct render *render, cmark_node *parent, struct buffer *text) {
    budget_check_nesting(render->budget, ++render->depth);
    for (cmark_node *node = cmark_node_first_child(parent); node; node = cmark_node_next(node)) {
        const char *literal = is_visible(node) ? cmark_node_get_literal(node) : " ";
        buffer_append_string(text, literal ? restore_text(render, literal) : "");
        append_plain(render, node, text);
    }
    render->depth--;
}

static void write_image(struct render *render, cmark_node *node) {
    const char *url = restore_text(render, cmark_node_get_url(node));
    const char *title = restore_text(render, cmark_node_get_title(node));
    struct buffer label = {.arena = render->arena};
    append_plain(render, node, &label);
    if (link_is_external(url)) {
        struct link_size size = link_parse_size(render->arena, buffer_text(&label));
        link_write_external_embed(begin_inline(render), url, size, title);
    } else if (*url) {
        struct link link = link_parse_url(render->arena, url);
        link.label = buffer_text(&label);
        write_embed(render, link, title);
    } else {
        write_words(render, buffer_text(&label), label.length);
    }
}

static void write_field(struct render *render, cmark_node *node, const char *opening) {
    fields_write_opening(render->arena, begin_inline(render), opening);
    write_children(render, node, "");
    fields_write_closing(render->out, opening);
}

/* Its label comes from its text, so that one added earlier in the note changes no other slice. */
static void write_aside(struct render *render, cmark_node *node) {
    const char *opening = render->aside_opening;
    render->aside_opening = NULL;
    if (opening && *opening != '^') {
        write_field(render, node, opening);
        return;
    }
    struct buffer *out = begin_inline(render);
    size_t start = out->length;
    buffer_append_string(out, "<p>");
    write_children(render, node, "</p>\n");
    const char *label = arena_format(render->arena, " %" PRIx64,
                                     hash_bytes(out->data + start, out->length - start));
    render_take_footnote(render, label, start);
    body_put(begin_inline(render), BODY_FOOTNOTE, label, "");
}

static void write_raw(struct render *render, struct siblings *siblings, cmark_node *node) {
    const char *html = mask_restore(render->arena, cmark_node_get_literal(node), MASK_IN_HTML);
    if (text_equal(html, "<br>") || text_equal(html, "<br/>") || text_equal(html, "<br />")) {
        buffer_append_string(begin_inline(render), "<br>");
        render->at_line_start = !is_visible(cmark_node_next(node));
    } else if (*html) {
        body_put(begin_inline(render), BODY_RAW, html);
        siblings->has_raw = true;
    }
}

static void hold_break(struct render *render, cmark_node *node, enum render_break kind) {
    cmark_node *next = cmark_node_next(node);
    struct mask mask;
    bool is_joined = cmark_node_get_type(next) == CMARK_NODE_TEXT &&
                     mask_read_kind(cmark_node_get_literal(next), MASK_JOIN, &mask);
    if (kind == RENDER_HARD_BREAK && render->held_break == RENDER_HARD_BREAK) {
        write_held_break(render);
        render->held_break = kind;
    } else if (!is_joined && !render->at_line_start) {
        render->held_break = kind;
        render->at_line_start = true;
    }
    render->line++;
}

static void write_node(struct render *render, struct siblings *siblings, cmark_node *node) {
    switch (cmark_node_get_type(node)) {
    case CMARK_NODE_TEXT:
        write_text(render, siblings, node);
        break;
    case CMARK_NODE_SOFTBREAK:
        hold_break(render, node, RENDER_SOFT_BREAK);
        break;
    case CMARK_NODE_LINEBREAK:
        hold_break(render, node, RENDER_HARD_BREAK);
        break;
    case CMARK_NODE_CODE:
        begin_inline(render);
        render_code_span(render,
                         mask_restore(render->arena, cmark_node_get_literal(node), MASK_IN_HTML));
        break;
    case CMARK_NODE_HTML_INLINE:
        write_raw(render, siblings, node);
        break;
    case CMARK_NODE_EMPH:
        buffer_append_string(begin_inline(render), "<em>");
        write_children(render, node, "</em>");
        break;
    case CMARK_NODE_STRONG:
        buffer_append_string(begin_inline(render), "<strong>");
        write_children(render, node, "</strong>");
        break;
    case CMARK_NODE_LINK:
        write_link(render, node);
        break;
    default:
        (is_aside(node) ? write_aside : write_image)(render, node);
        break;
    }
}

static void write_siblings(struct render *render, cmark_node *first, cmark_node *end,
                           bool ends_block) {
    budget_check_nesting(render->budget, ++render->depth);
    struct buffer *out = render->out;
    struct siblings siblings = {0};
    size_t start = out->length;
    for (cmark_node *node = first; node != end; node = cmark_node_next(node)) {
        write_node(render, &siblings, node);
        budget_check_output(render->budget, out->length);
    }
    while (ends_block && out->length > start && out->data[out->length - 1] == ' ') {
        buffer_resize(out, out->length - 1);
    }
    if (siblings.has_raw) {
        raw_html_resolve(render->budget, out, start, RAW_HTML_INLINE);
    }
    render->depth--;
}

void render_inlines(struct render *render, cmark_node *first, cmark_node *end) {
    begin_display(render);
    render->has_block_embed = false;
    write_siblings(render, first, end, true);
}
