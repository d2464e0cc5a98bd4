/* Reads and amends the masked text of a paragraph, heading or cell before cmark parses it. */
#include "note/emphasis.h"
#include "note/fields.h"
#include "note/highlight.h"
#include "note/render.h"
#include "util/signs.h"

#include <cmark-gfm-extension_api.h>
#include <string.h>

static void amend(struct render *render, cmark_node *leaf,
                  void (*rewrite)(struct buffer *out, const char *text)) {
    buffer_resize(render->scratch, 0);
    rewrite(render->scratch, cmark_node_get_string_content(leaf));
    if (render->scratch->length) {
        cmark_node_set_string_content(leaf, render->scratch->data);
    }
}

void render_prepare_leaf(void *context, cmark_node *leaf) {
    struct render *render = context;
    const char *text = cmark_node_get_string_content(leaf);
    bool starts_item = !cmark_node_previous(leaf) &&
                       cmark_node_get_type(cmark_node_parent(leaf)) == CMARK_NODE_ITEM;
    if (starts_item && render->items) {
        cmark_node_set_user_data(leaf, arena_string(render->arena, text));
    }
    bool has_emphasis = strpbrk(text, "*_");
    if (signs_find(text, "::")) {
        struct mask mask;
        if (!starts_item || !mask_read_kind(text, MASK_TASK, &mask)) {
            fields_read(&render->fields, text, starts_item ? FIELDS_IN_ITEM : FIELDS_IN_PROSE);
        }
        amend(render, leaf, fields_mask);
    }
    if (has_emphasis) {
        amend(render, leaf, highlight_untangle);
        amend(render, leaf, emphasis_mend);
    }
}
