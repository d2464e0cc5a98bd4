#include "note/comment.h"

#include "util/signs.h"
#include "util/text.h"

#define MARGIN " \t>"

enum {
    /* comment_remove_all() searches a text at most this many times over. */
    SEARCH_LIMIT = 16,
};

static const char unclosed[] = "this comment is never closed, so it hides the rest of the note";
static const char unpaired[] =
    "a %% here or further on has no partner, so all that could be a comment is hidden";

/* The "%%" of one line that stand outside code spans. */
struct marks {
    size_t count;
    const char *first;
    const char *last;
};

/* The lines with an odd number of marks, outside code blocks: only they can end a comment that has
 * passed its first line. `count` counts lines here. */
struct walk {
    struct marks found;
    struct marks before_fence;
    const char *fence;
    size_t fence_length;
};

bool comment_has_mark(const char *text, const char *end) {
    while (text < end && !comment_has_mark_at(text)) {
        text++;
    }
    return text < end;
}

static struct marks count_marks(const char *at) {
    struct marks outside = {0};
    struct marks all = {0};
    bool in_code = false;
    while (*(at += strcspn(at, "%`\n")) && *at != '\n') {
        if (*at == '`') {
            in_code = !in_code;
            at += signs_span(at, "`");
        } else if (*++at == '%') {
            const char *mark = at++ - 1;
            all = (struct marks){all.count + 1, all.count ? all.first : mark, mark};
            if (!in_code) {
                outside =
                    (struct marks){outside.count + 1, outside.count ? outside.first : mark, mark};
            }
        }
    }
    return in_code ? all : outside;
}

static bool ends_line(const char *at) {
    at += signs_span(at, " \t");
    return *at == '\n' || !*at;
}

/* A fence counts only once it is closed. One that meets another opening fence first never was. */
static void follow_fence(struct walk *walk, const char *line) {
    const char *at = line + signs_span(line, MARGIN "-");
    size_t length = *at == '`' ? signs_span(at, "`") : signs_span(at, "~");
    if (length < 3 || at[length + strcspn(at + length, "`\n")] == '`' ||
        (walk->fence && (*at != *walk->fence || length < walk->fence_length))) {
        return;
    }
    if (walk->fence && ends_line(at + length)) {
        *walk = (struct walk){.found = walk->before_fence};
    } else {
        *walk = (struct walk){walk->found, walk->found, at, length};
    }
}

static struct marks find_odd_lines(struct comment_finder *finder, const char *from,
                                   bool only_first) {
    struct walk walk = {0};
    const char *at = strchrnul(from, '\n');
    for (; *at && !(only_first && walk.found.count && !walk.fence); at = strchrnul(at, '\n')) {
        follow_fence(&walk, ++at);
        struct marks marks = count_marks(at);
        if (marks.count % 2) {
            walk.found.first = walk.found.count++ ? walk.found.first : marks.first;
            walk.found.last = marks.last;
        }
    }
    finder->searched += (size_t)(at - from);
    return walk.found;
}

/* The start of the line, if only its margin stands before `at`. */
static const char *margin_start(const struct comment_finder *finder, const char *at) {
    while (at > finder->start && strchr(MARGIN, at[-1])) {
        at--;
    }
    return at == finder->start || at[-1] == '\n' ? at : NULL;
}

static bool is_blank_line(const char *line) {
    return ends_line(line + signs_span(line, MARGIN));
}

static bool has_blank_line(const char *at, const char *end) {
    while ((at = strchrnul(at, '\n')) < end && !is_blank_line(++at)) {
    }
    return at < end;
}

static bool follows_digit(const struct comment_finder *finder, const char *at) {
    return at > finder->start && text_is_ascii_digit(at[-1]);
}

/* Whether `mark`, on a later line, looks like the start of a comment more than like the end of the
 * one at `opener`. */
static bool looks_like_opener(const struct comment_finder *finder, const char *opener,
                              bool starts_line, const char *mark) {
    const char *line = margin_start(finder, mark);
    if (!line) {
        return mark[-1] == ' ' && !ends_line(mark + 2) &&
               (mark[2] != ' ' || (!starts_line && !has_blank_line(opener, mark)));
    }
    if (!ends_line(mark + 2)) {
        return true;
    }
    if (!starts_line) {
        return !ends_line(opener + 2) || has_blank_line(opener, mark);
    }
    const char *next = strchrnul(mark, '\n');
    return !ends_line(opener + 2) && margin_start(finder, line - 1) && *next &&
           !is_blank_line(next + 1);
}

/* `mark` is the last on its line. If no way of pairing uses up all the marks, returns the end of
 * what any of them hides. That is the text's end if the last mark could open a comment. */
static const char *find_unpaired_end(struct comment_finder *finder, const char *mark,
                                     bool starts_line) {
    if (finder->is_balanced) {
        return NULL;
    }
    struct marks lines = find_odd_lines(finder, mark, false);
    finder->is_balanced = lines.count % 2;
    if (finder->is_balanced) {
        return NULL;
    }
    if (!lines.count) {
        return mark + 2;
    }
    bool opens = margin_start(finder, lines.last) && (starts_line || !ends_line(lines.last + 2));
    return opens ? finder->end : lines.last + 2;
}

static struct comment find_in_line(struct comment_finder *finder, const char *at,
                                   const char *closer) {
    if (at < finder->counted_line_end) {
        return (struct comment){closer + 2, NULL};
    }
    finder->counted_line_end = strchrnul(closer, '\n');
    struct marks marks = count_marks(at);
    if (marks.count % 2 && follows_digit(finder, at) &&
        (marks.count == 1 || (closer[-1] == ' ' && !follows_digit(finder, marks.last)))) {
        finder->counted_line_end = closer;
        return (struct comment){0}; /* "100%% sure" */
    }
    bool is_odd = marks.count % 2 && marks.count > 1 && !follows_digit(finder, marks.last);
    const char *end = is_odd ? find_unpaired_end(finder, marks.last, false) : NULL;
    return end ? (struct comment){end, unpaired} : (struct comment){closer + 2, NULL};
}

static struct comment find_past_line(struct comment_finder *finder, const char *at,
                                     bool starts_line) {
    const char *closer = find_odd_lines(finder, at, true).first;
    if (!closer) {
        return starts_line ? (struct comment){finder->end, unclosed} : (struct comment){0};
    }
    bool is_doubtful = looks_like_opener(finder, at, starts_line, closer);
    if (follows_digit(finder, at) &&
        (is_doubtful || margin_start(finder, closer) || follows_digit(finder, closer))) {
        return (struct comment){0};
    }
    const char *end = is_doubtful ? find_unpaired_end(finder, at, starts_line) : NULL;
    return end ? (struct comment){end, unpaired} : (struct comment){closer + 2, NULL};
}

static struct comment find_html(struct comment_finder *finder, const char *at, bool starts_line) {
    if (!finder->html_closer || (finder->html_closer < at + 2 && *finder->html_closer)) {
        const char *closer = signs_find(at + 2, "-->");
        finder->html_closer = closer ? closer : finder->end;
        finder->searched += (size_t)(finder->html_closer - at);
    }
    if (*finder->html_closer) {
        return (struct comment){finder->html_closer + strlen("-->"), NULL};
    }
    return starts_line ? (struct comment){finder->end, unclosed} : (struct comment){0};
}

struct comment comment_find(struct comment_finder *finder, const char *at, bool starts_line) {
    if (*at == '<') {
        return find_html(finder, at, starts_line);
    }
    const char *closer = at + 2;
    while (*(closer += strcspn(closer, "%\n")) == '%' && closer[1] != '%') {
        closer++;
    }
    return *closer == '%' ? find_in_line(finder, at, closer)
                          : find_past_line(finder, at, starts_line);
}

static const char *skip_code_span(struct comment_finder *finder, const char *at) {
    at += signs_span(at, "`");
    const char *closer = at + strcspn(at, "`\n");
    finder->searched += (size_t)(closer - at);
    return *closer == '`' ? closer + signs_span(closer, "`") : at;
}

const char *comment_remove_all(struct arena *arena, const char *text) {
    size_t length = strlen(text);
    if (!comment_has_mark(text, text + length)) {
        return text;
    }
    struct comment_finder finder = {.start = text, .end = text + length};
    struct buffer out = {.arena = arena};
    buffer_reserve(&out, length);
    for (const char *at = text; *at && finder.searched <= SEARCH_LIMIT * length;) {
        bool is_mark = comment_has_mark_at(at);
        const char *end = is_mark ? comment_find(&finder, at, margin_start(&finder, at)).end : NULL;
        if (!end) {
            end = *at == '`' ? skip_code_span(&finder, at) : at + 1 + is_mark;
            buffer_append(&out, at, (size_t)(end - at));
        }
        at = end;
    }
    return buffer_text(&out);
}
