#include "note/html_parser.h"

#include "note/allow_list.h"
#include "util/text.h"

#define PROLOGUE "<!DOCTYPE html><body>"
#define SPACES " \t\n\f"

enum {
    STEPS_PER_LEVEL = 4,
};

/* gumbo 0.10 aborts on some misplaced <select> elements and CDATA sections. None of these is
 * allowed, so each is renamed to spare gumbo its special rules. */
static const char unknown_to_gumbo[] =
    "template select option optgroup frameset frame isindex html head body form math plaintext "
    "xmp noscript object applet marquee button input keygen menuitem nobr listing ";
static const char never_nesting[] =
    "p td th tr br hr img wbr col source track area meta link param embed base ";

void html_parser_copy_name(char name[HTML_PARSER_NAME_SIZE], const char *text) {
    size_t length = 0;
    for (; length < HTML_PARSER_NAME_SIZE - 1 && !strchr(SPACES "/>", text[length]); length++) {
        char letter = text[length];
        name[length] = (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
    }
    name[length] = '\0';
}

/* The elements that may be open. It errs on the deep side: an end tag closes only the last. */
struct nesting {
    struct buffer *names; /* each with a NUL before it */
    size_t depth;
    size_t open_svgs;
};

static const char *innermost(const struct nesting *nesting) {
    return nesting->depth ? (char *)memrchr(nesting->names->data, 0, nesting->names->length) + 1
                          : "";
}

static void pop(struct nesting *nesting) {
    nesting->open_svgs -= text_equal(innermost(nesting), "svg");
    buffer_resize(nesting->names, nesting->names->length - strlen(innermost(nesting)) - 1);
    nesting->depth--;
}

static void follow_tag(struct nesting *nesting, const char *name, bool closes) {
    bool ends_by_itself = allow_list_has("li dd dt tbody ", innermost(nesting));
    if (ends_by_itself &&
        (closes ? allow_list_has("ul ol dl table ", name) : text_equal(innermost(nesting), name))) {
        pop(nesting);
    }
    if (closes && text_equal(innermost(nesting), name)) {
        pop(nesting);
    } else if (!closes && (nesting->open_svgs || !allow_list_has(never_nesting, name))) {
        buffer_append_char(nesting->names, '\0');
        buffer_append_string(nesting->names, name);
        nesting->depth++;
        nesting->open_svgs += text_equal(name, "svg");
    }
}

/* Returns the tag's '>', or the text's end. */
static const char *count_attributes(const char *at, size_t *count) {
    while (*(at += strcspn(at, SPACES "/=>")) && *at != '>') {
        ++*count;
        if (*at++ == '=' && (*(at += strspn(at, SPACES)) == '"' || *at == '\'')) {
            at = strchrnul(at + 1, *at);
            at += *at != '\0';
        }
    }
    return at;
}

/* gumbo walks the open elements for each token, and the earlier attributes for each attribute.
 * What looks like a quoted value here may be markup to gumbo, so every '<' is looked at. */
static void guard(struct budget *budget, char *html) {
    struct nesting nesting = {.names = budget_buffer(budget)};
    const char *tag_end = html;
    for (char *at = html; (at = strchr(at, '<'));) {
        bool closes = *++at == '/';
        at += closes;
        if (text_starts_with(at, "![CDATA[")) {
            at[1] = ' ';
        }
        if (!text_is_ascii_alphanumeric(*at) || text_is_ascii_digit(*at)) {
            continue;
        }
        char name[HTML_PARSER_NAME_SIZE];
        html_parser_copy_name(name, at);
        if (allow_list_has(unknown_to_gumbo, name)) {
            *at = *name = 'q';
        }
        bool is_quoted = at < tag_end;
        size_t attributes = 0;
        tag_end = is_quoted ? tag_end : count_attributes(at, &attributes);
        bool is_empty = !is_quoted && nesting.open_svgs && tag_end[-1] == '/' &&
                        allow_list_element(name, true) == ALLOW_LIST_ELEMENT;
        if (!is_empty && !(closes && is_quoted)) {
            follow_tag(&nesting, name, closes);
        }
        budget_spend(budget, nesting.depth * STEPS_PER_LEVEL,
                     "raw HTML passes the limit on unclosed tags");
        budget_spend(budget, attributes * attributes, "raw HTML passes the limit on attributes");
    }
    buffer_free(nesting.names);
}

static void *allocate(void *budget, size_t size) {
    return budget_allocate(budget, size);
}

static void release(void *budget, void *memory) {
    budget_release(budget, memory);
}

void html_parser_run(struct html_parser *parser, struct budget *budget, const struct buffer *html) {
    size_t length = strlen(PROLOGUE) + html->length;
    parser->document = budget_allocate(budget, length + 1);
    char *input = stpcpy(parser->document, PROLOGUE);
    memcpy(input, buffer_text(html), html->length + 1);
    guard(budget, input);
    parser->input = input;
    parser->options = kGumboDefaultOptions;
    parser->options.allocator = allocate;
    parser->options.deallocator = release;
    parser->options.userdata = budget;
    parser->options.max_errors = 0;
    parser->output = gumbo_parse_with_options(&parser->options, parser->document, length);
    const GumboVector *head_and_body = &parser->output->root->v.element.children;
    parser->body = head_and_body->data[1];
}

void html_parser_release(struct html_parser *parser, struct budget *budget) {
    gumbo_destroy_output(&parser->options, parser->output);
    budget_release(budget, parser->document);
}
