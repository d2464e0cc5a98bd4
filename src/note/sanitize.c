#include "note/sanitize.h"

#include "note/allow_list.h"
#include "note/body.h"
#include "note/html_parser.h"
#include "note/link.h"
#include "util/escape.h"
#include "util/hash.h"
#include "util/text.h"

#include <stdlib.h>

/* The last private-use character: to the parser it is plain text. */
#define TOKEN "\U0010FFFD"
#define SPACES " \t\n\f\r"

enum {
    MEMO_COUNT = 16,
    MEMO_SIZE = 192,
    MEMO_TOKENS = 6,
};

struct sanitizer {
    struct budget *budget;
    struct html_parser parser;
    struct sanitize_result result;
    size_t url_capacity;
    size_t tokens;
    size_t next_token;
    size_t depth; /* in the tree */
    size_t open;  /* elements in the output: now, when this glue began, and the fewest since */
    size_t open_before;
    size_t fewest_open;
};

/* What the nearest elements around a node mean for it. */
struct place {
    const char *parent; /* the last one that was kept */
    bool is_dropped;
    bool hides_tokens;
};

void sanitize_append_token(struct buffer *html, size_t number) {
    buffer_append_string(html, TOKEN);
    text_append_number(html, (double)number);
    buffer_append_char(html, ';');
}

static void end_glue(struct sanitizer *sanitizer, bool hides_next) {
    sanitizer->result.glue[sanitizer->next_token++] = (struct sanitize_glue){
        .end = sanitizer->result.safe->length,
        .closes = sanitizer->open_before - sanitizer->fewest_open,
        .opens = sanitizer->open - sanitizer->fewest_open,
        .hides_next = hides_next,
    };
    sanitizer->open_before = sanitizer->fewest_open = sanitizer->open;
}

/* The parser may lose a token, or move it ahead of others. Those then stand with the next one. */
static void write_text(struct sanitizer *sanitizer, const char *text, struct place place) {
    while (*text) {
        const char *token = strstr(text, TOKEN);
        size_t length = token ? (size_t)(token - text) : strlen(text);
        escape_html_bytes(sanitizer->result.safe, text, place.is_dropped ? 0 : length);
        if (!token) {
            return;
        }
        char *end;
        size_t number = strtoul(token + strlen(TOKEN), &end, 10);
        while (number < sanitizer->tokens && sanitizer->next_token <= number) {
            end_glue(sanitizer, place.hides_tokens && sanitizer->next_token == number);
        }
        text = end + (*end == ';');
    }
}

/* A URL as the parser of browsers sees it: without spaces around it or line breaks in it. */
static const char *clean_url(struct arena *arena, const char *url) {
    char *clean = arena_string(arena, url);
    char *end = clean;
    for (; *url; url++) {
        if ((unsigned char)*url > ' ' || (*url == ' ' && end > clean)) {
            *end++ = *url;
        }
    }
    *end = '\0';
    return text_trim(arena, clean);
}

static bool put_local_url(struct arena *arena, struct buffer *out, const char *url,
                          const char *const around[3]) {
    if (link_is_external(url) || !*url) {
        return false;
    }
    struct link link = link_parse_url(arena, url);
    body_put(out, BODY_URL, link.target, link.fragment, around[0], around[1], around[2]);
    return true;
}

static const char *escaped(struct arena *arena, const char *text) {
    struct buffer html = {.arena = arena};
    escape_html(&html, text);
    return buffer_text(&html);
}

/* Returns whether a candidate names a file of the vault. */
static bool write_srcset(struct arena *arena, struct buffer *out, const char *list, bool trusted) {
    bool is_local = false;
    buffer_append_string(out, " srcset=\"");
    while (*(list += strspn(list, SPACES ","))) {
        size_t length = strcspn(list, SPACES);
        length -= list[length - 1] == ',';
        const char *url = clean_url(arena, arena_copy(arena, list, length));
        size_t rest = strcspn(list + length, ",");
        const char *after = escaped(arena, arena_copy(arena, list + length, rest));
        list += length + rest;
        after = arena_concat(arena, after, *list ? ", " : "");
        const char *whole = arena_concat(arena, escaped(arena, url), after);
        if (put_local_url(arena, out, url, (const char *[]){"", after, trusted ? whole : ""})) {
            is_local = true;
        } else if (trusted || link_is_safe_media(url)) {
            buffer_append_string(out, whole);
        }
    }
    buffer_append_char(out, '"');
    return is_local;
}

/* Returns whether it names a file of the vault. Trusted HTML keeps a URL that leads nowhere. */
static bool write_url(struct arena *arena, struct buffer *out, const char *name, const char *value,
                      bool trusted) {
    if (text_equal(name, "srcset")) {
        return write_srcset(arena, out, value, trusted);
    }
    const char *url = clean_url(arena, value);
    const char *before = arena_format(arena, " %s=\"", name);
    const char *whole = trusted ? arena_format(arena, "%s%s\"", before, escaped(arena, url)) : "";
    if (put_local_url(arena, out, url, (const char *[]){before, "\"", whole})) {
        return true;
    }
    link_write_attribute(out, name, url);
    return false;
}

static bool holds_url(const char *name) {
    return allow_list_has("href src poster srcset ", name);
}

static void note_trusted_url(struct sanitizer *sanitizer, const GumboAttribute *attribute) {
    struct arena *arena = &sanitizer->budget->arena;
    struct buffer stream = {.arena = arena};
    if (!holds_url(attribute->name) || !*attribute->value || *attribute->value == '#' ||
        strstr(attribute->value, TOKEN) ||
        (link_is_external(attribute->value) && !text_equal(attribute->name, "srcset")) ||
        !write_url(arena, &stream, attribute->name, attribute->value, true)) {
        return;
    }
    struct sanitize_result *result = &sanitizer->result;
    result->urls = arena_grow(arena, result->urls, &sanitizer->url_capacity, result->url_count + 1,
                              sizeof *result->urls);
    const char *input = sanitizer->parser.input;
    const char *start = attribute->original_name.data;
    const char *end = attribute->original_value.data + attribute->original_value.length;
    if (start > input && end > start) {
        result->urls[result->url_count++] =
            (struct sanitize_url){(size_t)(start - input) - (start[-1] == ' '),
                                  (size_t)(end - input), stream.data, stream.length};
    }
}

static bool is_safe_style(const char *style) {
    return !strcasestr(style, "script:") && !strcasestr(style, "expression(");
}

static void write_url_attribute(struct sanitizer *sanitizer, const char *element, bool in_svg,
                                const GumboAttribute *attribute, const char *name) {
    const char *url = attribute->value;
    bool is_media = allow_list_has("img image source video audio ", element);
    if (in_svg && *url == '#' && !text_equal(element, "a")) {
        link_write_attribute(sanitizer->result.safe, name, url);
    } else if (!text_equal(element, "use") && (is_media ? link_is_safe_media : link_is_safe)(url)) {
        write_url(&sanitizer->budget->arena, sanitizer->result.safe, name, url, false);
    }
}

static void write_attributes(struct sanitizer *sanitizer, const GumboElement *element,
                             const char *element_name) {
    struct buffer *out = sanitizer->result.safe;
    bool in_svg = element->tag_namespace == GUMBO_NAMESPACE_SVG;
    bool has_id = gumbo_get_attribute(&element->attributes, "id");
    for (unsigned i = 0; i < element->attributes.length; i++) {
        const GumboAttribute *attribute = element->attributes.data[i];
        char name[HTML_PARSER_NAME_SIZE];
        html_parser_copy_name(name, attribute->name);
        bool is_anchor =
            !in_svg && (text_equal(name, "id") ||
                        (!has_id && text_equal(name, "name") && element->tag == GUMBO_TAG_A));
        if (strstr(attribute->value, TOKEN) || strlen(name) != strlen(attribute->name) ||
            !(is_anchor || allow_list_attribute(name, in_svg))) {
            continue;
        }
        if (is_anchor) {
            body_put(out, BODY_ID, attribute->value);
        } else if (holds_url(name)) {
            write_url_attribute(sanitizer, element_name, in_svg, attribute, name);
        } else if (!text_equal(name, "style") || is_safe_style(attribute->value)) {
            buffer_format(out, " %s=\"", attribute->name);
            escape_html(out, attribute->value);
            buffer_append_char(out, '"');
        }
    }
}

/* A frame from this site that kept its origin could take its own sandbox off. */
static void write_sandbox(struct sanitizer *sanitizer, const GumboElement *element) {
    const GumboAttribute *source = gumbo_get_attribute(&element->attributes, "src");
    bool is_foreign = source && (text_starts_with(source->value, "https://") ||
                                 text_starts_with(source->value, "http://") ||
                                 text_starts_with(source->value, "//"));
    link_write_attribute(sanitizer->result.safe, "sandbox",
                         is_foreign ? LINK_SANDBOX : "allow-popups allow-scripts");
}

static void copy_element_name(char name[HTML_PARSER_NAME_SIZE], const GumboElement *element,
                              const char *parent) {
    const char *known = gumbo_normalized_tagname(element->tag);
    const char *written =
        element->original_tag.length ? memrchr(element->original_tag.data, '<', 1) : NULL;
    html_parser_copy_name(name, *known ? known : written ? written + 1 : "");
    /* An item without its list would close one of Markdown's, and whatever is open inside that. */
    bool is_stray = (text_equal(name, "li") && !allow_list_has("ul ol ", parent)) ||
                    (allow_list_has("dd dt ", name) && !text_equal(parent, "dl"));
    if (is_stray || allow_list_has("article main ", name)) {
        html_parser_copy_name(name, "div");
    }
}

static void write_children(struct sanitizer *sanitizer, const GumboNode *node, struct place place);

static void write_kept(struct sanitizer *sanitizer, const GumboNode *node, const char *name) {
    const GumboElement *element = &node->v.element;
    struct buffer *out = sanitizer->result.safe;
    bool in_svg = element->tag_namespace == GUMBO_NAMESPACE_SVG;
    bool is_frame = element->tag == GUMBO_TAG_IFRAME;
    bool is_closed = element->original_end_tag.length;
    buffer_format(out, "<%s", name);
    write_attributes(sanitizer, element, name);
    if (is_frame) {
        write_sandbox(sanitizer, element);
    }
    buffer_append_char(out, '>');
    if (!in_svg && allow_list_has("br hr img wbr col source track ", name)) {
        return;
    }
    struct place inside = {name, is_frame, is_closed && is_frame};
    if (is_frame) {
        buffer_append_string(out, "</iframe>");
        write_children(sanitizer, node, inside);
        return;
    }
    inside.hides_tokens =
        in_svg && is_closed && !allow_list_has("text tspan textpath title desc ", name);
    sanitizer->open++;
    write_children(sanitizer, node, inside);
    buffer_format(out, "</%s>", name);
    sanitizer->open--;
    sanitizer->fewest_open =
        sanitizer->open < sanitizer->fewest_open ? sanitizer->open : sanitizer->fewest_open;
}

static void write_element(struct sanitizer *sanitizer, const GumboNode *node, struct place place) {
    const GumboElement *element = &node->v.element;
    for (unsigned i = 0; i < element->attributes.length; i++) {
        note_trusted_url(sanitizer, element->attributes.data[i]);
    }
    char name[HTML_PARSER_NAME_SIZE];
    copy_element_name(name, element, place.parent);
    enum allow_list_verdict verdict =
        allow_list_element(name, element->tag_namespace == GUMBO_NAMESPACE_SVG);
    if (verdict == ALLOW_LIST_NOTHING) {
        /* One that is never closed is more likely a word in brackets than an element. */
        place.is_dropped = true;
        place.hides_tokens = element->original_end_tag.length;
    }
    if (verdict == ALLOW_LIST_ELEMENT && !place.is_dropped &&
        !allow_list_has("title desc ", place.parent)) {
        write_kept(sanitizer, node, name);
    } else {
        write_children(sanitizer, node, place);
    }
}

static void write_children(struct sanitizer *sanitizer, const GumboNode *node, struct place place) {
    budget_check_nesting(sanitizer->budget, ++sanitizer->depth);
    const GumboVector *children = &node->v.element.children;
    for (unsigned i = 0; i < children->length; i++) {
        const GumboNode *child = children->data[i];
        if (child->type == GUMBO_NODE_ELEMENT) {
            write_element(sanitizer, child, place);
        } else if (child->type == GUMBO_NODE_TEXT || child->type == GUMBO_NODE_WHITESPACE) {
            write_text(sanitizer, child->v.text.text, place);
        }
        budget_check_output(sanitizer->budget, sanitizer->result.safe->length);
    }
    sanitizer->depth--;
}

static int compare_urls(const void *left, const void *right) {
    size_t first = ((const struct sanitize_url *)left)->start;
    size_t second = ((const struct sanitize_url *)right)->start;
    return (first > second) - (first < second);
}

static struct sanitize_result run_parser(struct sanitizer sanitizer, const struct buffer *html) {
    struct budget *budget = sanitizer.budget;
    struct sanitize_result *result = &sanitizer.result;
    html_parser_run(&sanitizer.parser, budget, html);
    write_children(&sanitizer, sanitizer.parser.body, (struct place){.parent = ""});
    html_parser_release(&sanitizer.parser, budget);
    while (sanitizer.next_token <= sanitizer.tokens) {
        end_glue(&sanitizer, false);
    }
    if (result->url_count) {
        qsort(result->urls, result->url_count, sizeof *result->urls, compare_urls);
    }
    return *result;
}

/* A vault uses the same few tags again and again, around text that is only a token here. So each
 * thread remembers its last short inputs, which spares the parser most of its runs. */
struct memo {
    size_t tokens;
    size_t steps;
    size_t html_length;
    size_t safe_length;
    char html[MEMO_SIZE];
    char safe[MEMO_SIZE];
    struct sanitize_glue glue[MEMO_TOKENS + 1];
};

struct sanitize_result sanitize(struct budget *budget, const struct buffer *html, size_t tokens) {
    static _Thread_local struct memo memos[MEMO_COUNT];
    size_t glue_size = (tokens + 1) * sizeof(struct sanitize_glue);
    struct sanitize_result result = {budget_buffer(budget), budget_allocate(budget, glue_size),
                                     NULL, 0};
    bool fits = tokens && tokens <= MEMO_TOKENS && html->length <= MEMO_SIZE;
    struct memo *memo = fits ? &memos[hash_bytes(html->data, html->length) % MEMO_COUNT] : NULL;
    size_t steps = budget->steps;
    if (memo && memo->tokens == tokens && memo->html_length == html->length &&
        memcmp(memo->html, html->data, html->length) == 0 &&
        memo->steps <= BUDGET_STEP_LIMIT - steps) {
        budget->steps += memo->steps;
        buffer_append(result.safe, memo->safe, memo->safe_length);
        memcpy(result.glue, memo->glue, glue_size);
        return result;
    }
    result = run_parser((struct sanitizer){budget, .result = result, .tokens = tokens}, html);
    if (memo && !result.url_count && result.safe->length <= MEMO_SIZE) {
        *memo = (struct memo){tokens, budget->steps - steps, html->length,
                              .safe_length = result.safe->length};
        memcpy(memo->html, html->data, html->length);
        memcpy(memo->safe, buffer_text(result.safe), result.safe->length);
        memcpy(memo->glue, result.glue, glue_size);
    }
    return result;
}

void sanitize_release(struct budget *budget, struct sanitize_result *result) {
    buffer_free(result->safe);
    budget_release(budget, result->glue);
}
