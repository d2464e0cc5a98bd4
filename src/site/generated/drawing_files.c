/* X.excalidraw, for those who link to it from outside: the drawing as Excalidraw opens it, without
 * its deleted elements. */
#include "site/catalog/catalog.h"
#include "site/generated/generator.h"
#include "site/source/keys.h"
#include "site/source/source.h"

static void list(struct query *query, struct string_list *addresses) {
    struct query_members drawings = keys_find(query, KEY_DRAWING, "");
    for (size_t i = 0; i < drawings.count; i++) {
        const char *source = drawings.names[i];
        if (catalog_is_published(query, source)) {
            string_list_add(addresses, source);
        }
    }
}

static void write_scene(struct query *query, const char *address, struct buffer *out) {
    buffer_append_string(out, value_text(value_get(source_body(query, address), "scene")));
}

const struct generator drawing_files_generator = {.folder = "", .list = list, .write = write_scene};
