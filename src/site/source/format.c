#include "site/source/format.h"

#include "note/front_matter.h"
#include "note/properties.h"
#include "site/source/record.h"
#include "util/path.h"
#include "util/signs.h"
#include "util/text.h"

static unsigned index_by_name(const char *source) {
    const char *dot = path_extension(source);
    /* This is asked for each link of each page, and nearly always of a note. */
    if (text_equal(dot, ".md")) {
        return 0;
    }
    size_t length = *dot ? strlen(dot + 1) : 0;
    unsigned index = 0;
    while (formats[index] && !(length && formats[index]->extensions &&
                               text_is_among(dot + 1, length, formats[index]->extensions))) {
        index++;
    }
    return index;
}

const struct format *format_by_name(const char *source) {
    return formats[index_by_name(source)];
}

static bool has_property(const char *text, const char *name) {
    if (!name || !signs_occur_in_any_case(text, name)) {
        return false;
    }
    struct arena arena = {0};
    bool has = properties_get(front_matter_read(&arena, text, NULL).properties, name);
    arena_free(&arena);
    return has;
}

unsigned format_recognize(const char *source, const char *text) {
    unsigned by_name = index_by_name(source);
    for (unsigned index = 1; !by_name && formats[index]; index++) {
        if (has_property(text, formats[index]->property) ||
            (formats[index]->recognize && formats[index]->recognize(text))) {
            return index;
        }
    }
    return formats[by_name] ? by_name : 0;
}

const struct format *format_of(struct query *query, const char *source) {
    return formats[(size_t)value_number(query_record_part(query, source, RECORD_FORMAT))];
}
