#include "note/boundary.h"

#include "note/mask.h"
#include "util/signs.h"
#include "util/text.h"

#define MARGIN " \t>"

enum {
    CODE_INDENT = 4,
    WIDEST_FITTED_TABLE = 100,
};

static const char *end_of_text(const char *text) {
    const char *end = strchrnul(text, '\n');
    while (end > text && (end[-1] == ' ' || end[-1] == '\t')) {
        end--;
    }
    return end;
}

/* Where the cell that starts at `at` ends. */
static const char *cell_end(const char *at, const char *end) {
    while ((at = memchr(at, '|', (size_t)(end - at))) && at[-1] == '\\') {
        at++;
    }
    return at ? at : end;
}

static size_t count_cells(const char *text) {
    const char *end = end_of_text(text);
    size_t cells = 0;
    for (const char *at = text; at + 1 < end; at = cell_end(at + 1, end)) {
        cells++;
    }
    return cells;
}

/* Raw HTML ends with the line that closes its last tag, as in Live Preview. */
static void follow_html(struct boundary *boundary, const char *text) {
    bool has_tag = false;
    for (const char *at = text; *(at += strcspn(at, has_tag ? "</" : "<")); at++) {
        size_t length = *at == '<' ? strcspn(at + 1, " \t\n/<>") : 0;
        if (*at == '/') {
            boundary->open_tags -= at[1] == '>' && boundary->open_tags > 0;
        } else if (at[1] == '/') {
            boundary->open_tags--;
            has_tag = false;
        } else if (text_is_ascii_alphanumeric(at[1])) {
            has_tag = !text_is_among(at + 1, length, "br hr img input source wbr col track");
            boundary->open_tags += has_tag;
        }
    }
    const char *end = end_of_text(text);
    boundary->ends_html =
        boundary->open_tags <= 0 && end - text > 2 && end[-1] == '>' && !strchr("-?]", end[-2]);
}

void boundary_follow(struct boundary *boundary, cmark_node *leaf, const char *line, size_t pipes) {
    const char *text = line + signs_span(line, MARGIN);
    if (leaf != boundary->leaf) {
        boundary->lines = 0;
        boundary->open_tags = 0;
    }
    boundary->leaf = leaf;
    boundary->lines = *text == '\n' ? 0 : boundary->lines + 1;
    boundary->ends_html = false;
    cmark_node_type type = cmark_node_get_type(leaf);
    boundary->cells = pipes && type == CMARK_NODE_PARAGRAPH ? count_cells(text) : 0;
    if (type == CMARK_NODE_HTML_BLOCK) {
        follow_html(boundary, text);
    }
}

static bool ends_table(const char *text, size_t pipes) {
    struct mask mask;
    bool is_unseen =
        mask_read(text, &mask) && (mask.kind == MASK_COMMENT || mask.kind == MASK_JOIN ||
                                   mask.kind == MASK_LONE_ID || mask.kind == MASK_BLOCK_ID);
    return !pipes && !is_unseen && !strchr("\n-+", *text);
}

static bool is_indented(const struct boundary *boundary, const char *line, const char *text) {
    return text > line && !boundary->place.in_list &&
           (text[-1] == '\t' ||
            (text - line >= CODE_INDENT && text_starts_with(text - CODE_INDENT, "    ")));
}

static bool starts_numbered_list(const struct boundary *boundary, const char *line,
                                 const char *text) {
    size_t digits = signs_span(text, "0123456789");
    cmark_node *parent = cmark_node_parent(boundary->leaf);
    bool is_next_item = cmark_node_get_type(parent) == CMARK_NODE_ITEM &&
                        text - line < cmark_node_get_start_column(parent);
    return digits && !is_next_item && (text[digits] == '.' || text[digits] == ')') &&
           text[digits + 1] == ' ';
}

bool boundary_is_before(const struct boundary *boundary, const char *line, size_t pipes) {
    const char *text = line + signs_span(line, MARGIN);
    if (boundary->place.in_table) {
        return ends_table(text, pipes);
    }
    if (boundary->ends_html) {
        return !strchr("<\n", *text) && !is_indented(boundary, line, text);
    }
    if (!(boundary->ends_block || (*text == '-' && boundary->lines > 1)) ||
        cmark_node_get_type(boundary->leaf) != CMARK_NODE_PARAGRAPH ||
        is_indented(boundary, line, text)) {
        return false;
    }
    return text_starts_with(text, "---") ? text[signs_span(text, "- ")] == '\n'
                                         : starts_numbered_list(boundary, line, text);
}

void boundary_fit_rule(const struct boundary *boundary, struct buffer *line) {
    if (!boundary->cells || boundary->cells > WIDEST_FITTED_TABLE) {
        return;
    }
    const char *text = line->data + signs_span(line->data, MARGIN);
    if (text[signs_span(text, "|-: \t")] != '\n' || !strchr(text, '|') || !strchr(text, '-') ||
        text_starts_with(text, "- ") || is_indented(boundary, line->data, text) ||
        count_cells(text) == boundary->cells) {
        return;
    }
    const char *end = end_of_text(text);
    const char *at = text;
    size_t cells = 0;
    for (; cells < boundary->cells && at + 1 < end; cells++) {
        at = cell_end(at + 1, end);
    }
    buffer_resize(line, (size_t)(at - line->data));
    for (; cells < boundary->cells; cells++) {
        buffer_append_string(line, "|-");
    }
    buffer_append_string(line, "|\n");
}
