/* The masks that say something about a whole block: tasks, callouts and block ids. */
#include "note/render.h"

#include <string.h>

static const char *text_of(cmark_node *node) {
    return cmark_node_get_type(node) == CMARK_NODE_TEXT ? cmark_node_get_literal(node) : "";
}

char *render_take_marker(struct render *render, cmark_node *block, enum mask_kind kind) {
    cmark_node *text = cmark_node_first_child(block);
    struct mask mask;
    if (!mask_read_kind(text_of(text), kind, &mask)) {
        return NULL;
    }
    char *source = mask_text(render->arena, &mask);
    cmark_node_set_literal(text, arena_string(render->arena, mask.end));
    return source;
}

/* Whether only comments and line breaks come from `node` on. */
static bool is_at_end(cmark_node *node) {
    for (; node; node = cmark_node_next(node)) {
        const char *text = text_of(node);
        for (struct mask mask; mask_read_kind(text, MASK_COMMENT, &mask);) {
            text = mask.end + strspn(mask.end, " \t");
        }
        cmark_node_type type = cmark_node_get_type(node);
        if (type != CMARK_NODE_SOFTBREAK && (type != CMARK_NODE_TEXT || *text)) {
            return false;
        }
    }
    return true;
}

/* An id may end any line of its paragraph, but a short one there is more likely a power: "x ^2". */
static const char *take_last_id(struct render *render, cmark_node *leaf, bool only_lone) {
    for (cmark_node *node = cmark_node_last_child(leaf); node; node = cmark_node_previous(node)) {
        const char *text = text_of(node);
        const char *start = strrchr(text, MASK_START);
        struct mask mask;
        if (!start || !mask_read(start, &mask) || *mask.end ||
            (mask.kind != MASK_LONE_ID && (only_lone || mask.kind != MASK_BLOCK_ID))) {
            continue;
        }
        if (mask.length < strlen("^abc") && !is_at_end(cmark_node_next(node))) {
            break;
        }
        const char *id = mask_text(render->arena, &mask);
        if (*id == '{') {
            id += strspn(id, "{ #");
            id = arena_format(render->arena, "^%.*s", (int)strcspn(id, "}"), id);
        }
        cmark_node_set_literal(node, arena_copy(render->arena, text, (size_t)(start - text)));
        return id;
    }
    return NULL;
}

static bool is_paragraph(cmark_node *node) {
    return cmark_node_get_type(node) == CMARK_NODE_PARAGRAPH;
}

/* An id on the line after a list or quote is taken by cmark for more of its last paragraph. */
static const char *take_lone_id(struct render *render, cmark_node *block) {
    while (block && !is_paragraph(block) && cmark_node_get_type(block) != CMARK_NODE_CUSTOM_BLOCK) {
        block = cmark_node_last_child(block);
    }
    return is_paragraph(block) ? take_last_id(render, block, true) : NULL;
}

/* And one after a table, for a row. */
static const char *take_table_id(struct render *render, cmark_node *table) {
    cmark_node *row = cmark_node_last_child(table);
    cmark_node *cell = cmark_node_first_child(row);
    if (row == cmark_node_first_child(table) ||
        *text_of(cmark_node_first_child(cell)) != MASK_START) {
        return take_last_id(render, cmark_node_last_child(row), false);
    }
    const char *id = take_last_id(render, cell, false);
    if (id && !*text_of(cmark_node_first_child(cell))) {
        cmark_node_unlink(row);
    }
    return id;
}

const char *render_take_own_id(struct render *render, cmark_node *block) {
    if (!render->markdown.may_have_ids) {
        return NULL;
    }
    cmark_node *first = cmark_node_first_child(block);
    cmark_node *last = cmark_node_last_child(block);
    switch (cmark_node_get_type(block)) {
    case CMARK_NODE_PARAGRAPH:
    case CMARK_NODE_HEADING:
        return take_last_id(render, block, false);
    case CMARK_NODE_ITEM:
        return is_paragraph(first) ? take_last_id(render, first, false) : NULL;
    case CMARK_NODE_BLOCK_QUOTE:
        return is_paragraph(last) ? take_last_id(render, last, false) : take_lone_id(render, block);
    case CMARK_NODE_LIST:
        return take_lone_id(render, block);
    case CMARK_NODE_CUSTOM_BLOCK:
        return NULL;
    default:
        return first ? take_table_id(render, block) : NULL;
    }
}

const char *render_take_following_id(struct render *render, cmark_node *block) {
    cmark_node *next = render->markdown.may_have_ids ? cmark_node_next(block) : NULL;
    if (!next || !is_paragraph(next)) {
        return NULL;
    }
    cmark_node *text = cmark_node_first_child(next);
    struct mask mask;
    bool is_alone = !cmark_node_next(text) && mask_read(text_of(text), &mask) && !*mask.end;
    return is_alone ? take_last_id(render, next, false) : NULL;
}
