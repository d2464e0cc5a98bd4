#include "site/catalog/old_links.h"

#include "util/memory.h"
#include "util/signs.h"
#include "util/text.h"

const char *old_links_spelling(struct arena *arena, const char *folded) {
    size_t length = strlen(folded);
    while (length && folded[length - 1] == '/') {
        length--;
    }
    size_t extension = strlen(".html");
    length -= length > extension && text_starts_with(folded + length - extension, ".html")
                  ? extension
                  : 0;
    size_t room = length + 1;
    for (const char *sign = folded; (sign = strpbrk(sign, "&%")); sign++) {
        room += strlen("percent");
    }
    char *spelling = arena_allocate(arena, room);
    char *end = spelling;
    for (const char *at = folded; at < folded + length; at++) {
        if (!signs_have(" -+&%?#", *at)) {
            *end++ = *at;
        } else if (*at != '?' && *at != '#') {
            if (end == spelling || end[-1] != ' ') {
                *end++ = ' ';
            }
            end = *at == '&' ? stpcpy(end, "and ") : *at == '%' ? stpcpy(end, "percent") : end;
        }
    }
    *end = '\0';
    return spelling;
}

const char *old_links_inside_project(const char *folded) {
    static const char *const folders[] = {"content/", "docs/", "img/user/", "src/site/notes/"};
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        if (text_starts_with(folded, folders[i])) {
            return folded + strlen(folders[i]);
        }
    }
    return NULL;
}
