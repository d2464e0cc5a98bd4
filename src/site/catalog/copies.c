#include "site/catalog/copies.h"

#include "util/memory.h"
#include "util/path.h"
#include "util/text.h"

static const char digits[] = "0123456789";

static bool has_any(const char *text, const char *const *words) {
    while (*words && !strcasestr(text, *words)) {
        words++;
    }
    return *words;
}

/* Dropbox and Nextcloud translate the word. */
static bool mentions_conflict(const char *text) {
    static const char *const words[] = {"nfli", "онфликт", "冲突", "衝突", "競合", "충돌", NULL};
    size_t length = strlen(text);
    return text_ascii_length(text, length) == length ? strcasestr(text, words[0]) != NULL
                                                     : has_any(text, words);
}

bool copies_is_conflict(const char *name) {
    /* Syncthing; Dropbox, Nextcloud and Obsidian Sync; Seafile; ownCloud; pCloud; Proton Drive. */
    static const char *const marks[] = {
        ".sync-conflict-2", "conflicted copy 2", "(conflicted copy ", "(SFConflict ",
        "_conflict-2",      "[conflicted]",      "(# Edit conflict ", NULL,
    };
    return strcasestr(name, "nflict") && has_any(name, marks);
}

/* " 2" from iCloud and Obsidian, " (1)" from Google Drive and browsers, "(1)" from MEGA. */
static bool is_count(const char *suffix) {
    const char *number = suffix + (*suffix == ' ');
    bool has_brackets = *number == '(';
    size_t length = strspn(number + has_brackets, digits);
    return (has_brackets || number > suffix) && length >= 1 && length <= 2 &&
           text_equal(number + has_brackets + length, has_brackets ? ")" : "");
}

/* OneDrive adds the name of the computer. */
static bool is_computer(const char *suffix) {
    static const char *const models[] = {"desktop", "laptop",  "macbook",  "imac", "mac mini",
                                         "iphone",  "surface", "thinkpad", "ipad", NULL};
    if (*suffix != '-' || suffix[1] == ' ') {
        return false;
    }
    bool is_in_capitals = !suffix[strspn(suffix, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-")];
    return (is_in_capitals && suffix[1] >= 'A' && suffix[2]) || text_ends_with(suffix, "-PC") ||
           has_any(suffix, models);
}

/* " copy 2", " - Kopie", ".bak", and the "_LOCAL_1234" of git mergetool. */
static bool is_copy_word(const char *suffix) {
    const char *word = suffix + strspn(suffix, " -_.(");
    size_t length = strcspn(word, " _()0123456789");
    const char *rest = word + length;
    return length >= 3 && !rest[strspn(rest, " _()0123456789")] &&
           (text_is_among(word, length,
                          "copy kopie copie copia cópia копия 副本 dup bak orig backup") ||
            (*rest == '_' && text_is_among(word, length, "local remote base")));
}

static bool is_copy_suffix(const char *suffix, bool may_be_conflict) {
    /* "Diary of a conflict" is a title. A tool starts what it adds with a sign. */
    bool starts_with_sign = *suffix != ' ' || (suffix[1] && strchr("([", suffix[1]));
    bool is_box_user = text_starts_with(suffix, " (") && strchr(suffix, '@');
    return is_count(suffix) || is_copy_word(suffix) || is_computer(suffix) || is_box_user ||
           (may_be_conflict && starts_with_sign && mentions_conflict(suffix));
}

void copies_add_originals(const char *name, struct string_list *originals) {
    struct arena *arena = originals->arena;
    const char *extension = path_extension(name);
    /* What follows a note's extension, as in "Diary.md.orig", was added later. */
    const char *inner = strstr(name, ".md.");
    if (inner) {
        string_list_add(originals, arena_copy(arena, name, (size_t)(inner - name) + strlen(".md")));
    }
    extension = strpbrk(extension, " -") ? "" : extension;
    const char *stem = arena_copy(arena, name, strlen(name) - strlen(extension));
    bool may_be_conflict = mentions_conflict(stem);
    for (const char *at = stem; *at && (at = strpbrk(at + 1, " -_.(["));) {
        if (!strchr(" -_", at[-1]) && is_copy_suffix(at, may_be_conflict)) {
            string_list_add(originals,
                            arena_format(arena, "%.*s%s", (int)(at - stem), stem, extension));
        }
    }
}
