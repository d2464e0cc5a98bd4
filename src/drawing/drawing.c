#include "drawing/drawing.h"

#include "drawing/lz_string.h"
#include "drawing/scene.h"
#include "note/front_matter.h"
#include "util/signs.h"
#include "util/text.h"

enum {
    SHORTEST_ID = 8,
};

enum section {
    SECTION_OTHER,
    SECTION_TEXTS,
    SECTION_TARGETS,
};

bool drawing_is_marked(const char *text) {
    static const char *const marks[] = {"# Excalidraw Data\n", "==⚠  Switch to EXCALIDRAW VIEW"};
    if (!signs_find(text, marks[0]) && !signs_find(text, marks[1])) {
        return false;
    }
    struct arena arena = {0};
    text += front_matter_read(&arena, text, NULL).length;
    arena_free(&arena);
    text += strspn(text, " \n");
    return text_starts_with(text, marks[0]) || text_starts_with(text, marks[1]);
}

static bool is_heading(const char *line, const char *title) {
    size_t marks = strspn(line, "#");
    return marks && line[marks] == ' ' && strcasecmp(line + marks + 1, title) == 0;
}

/* Reads the sections before the JSON. A text ends with " ^id"; a link or a file is "id: target". */
static void read_sections(struct scene *scene, char *rest) {
    enum section section = SECTION_OTHER;
    struct buffer text = {.arena = scene->arena};
    for (char *line; (line = strsep(&rest, "\n"));) {
        char *mark = section == SECTION_TEXTS ? strrchr(line, '^') : strstr(line, ": ");
        if (is_heading(line, "Text Elements")) {
            section = SECTION_TEXTS;
        } else if (is_heading(line, "Element Links") || is_heading(line, "Embedded Files")) {
            section = SECTION_TARGETS;
        } else if (section == SECTION_TARGETS && mark) {
            *mark = '\0';
            map_put(&scene->targets, line)->value = mark + 2;
        } else if (section == SECTION_TEXTS && mark && mark > line && mark[-1] == ' ' &&
                   strlen(mark + 1) >= SHORTEST_ID && !strchr(mark, ' ')) {
            buffer_append(&text, line, (size_t)(mark - 1 - line));
            map_put(&scene->texts, mark + 1)->value =
                arena_string(scene->arena, buffer_text(&text));
            buffer_resize(&text, 0);
        } else if (section == SECTION_TEXTS && (*line || text.length)) {
            buffer_format(&text, "%s\n", line);
        }
    }
}

/* The last fence of JSON, since a text of the drawing may hold one too. */
static const char *find_fence(const char *text) {
    const char *last = NULL;
    for (const char *at = text; (at = strstr(at, "\n```")); at++) {
        if (text_starts_with(at, "\n```json\n") || text_starts_with(at, "\n```compressed-json\n")) {
            last = at;
        }
    }
    return last;
}

static const char *read_markdown(struct scene *scene, const char *text) {
    const char *fence = find_fence(text);
    if (!fence) {
        return "the drawing has no JSON";
    }
    read_sections(scene, arena_copy(scene->arena, text, (size_t)(fence - text)));
    const char *start = strchr(fence + 1, '\n');
    const char *end = strstr(start, "\n```");
    size_t length = end ? (size_t)(end - start) : strlen(start);
    if (text_starts_with(fence, "\n```json")) {
        return scene_read(scene, start, length);
    }
    struct buffer json = {0};
    enum lz_string_result result = lz_string_unpack(start, length, DRAWING_SIZE_LIMIT, &json);
    const char *problem =
        result == LZ_STRING_DONE     ? scene_read(scene, buffer_text(&json), json.length)
        : result == LZ_STRING_BROKEN ? "the drawing's compressed data is broken"
                                     : "the drawing unpacks past the limit of 32 MiB";
    buffer_free(&json);
    return problem;
}

static void put_map(struct value_writer *out, const char *key, struct value_writer *map) {
    value_end(map);
    value_put(out, key, value_finish(map));
}

void drawing_parse(const char *text, size_t length, const struct note_output *output) {
    struct arena arena = {0};
    struct scene scene = {
        &arena,
        MAP_IN(&arena),
        MAP_IN(&arena),
        {.arena = &arena},
        {.arena = &arena},
        VALUE_WRITER_IN(&arena),
        VALUE_WRITER_IN(&arena),
        false,
    };
    value_begin_map(&scene.links, NULL);
    value_begin_map(&scene.pictures, NULL);
    bool is_json = text[strspn(text, " \t\n")] == '{';
    const char *problem = length > DRAWING_SIZE_LIMIT
                              ? "the drawing passes the size limit of 32 MiB"
                          : is_json ? scene_read(&scene, text, length)
                                    : read_markdown(&scene, text);
    struct value_writer note = VALUE_WRITER_IN(&arena);
    struct note_output words = {output->facts, &note, .report = output->report};
    note_parse_with_text(is_json ? "" : text, is_json ? 0 : length, buffer_text(&scene.markdown),
                         &words);

    const struct value *body = value_finish(&note);
    value_begin_map(output->body, NULL);
    for (size_t i = 0; i < value_count(body); i++) {
        value_put(output->body, value_key_at(body, i), value_at(body, i));
    }
    if (problem) {
        value_put_string(output->body, "problem", problem);
    } else {
        value_put_string(output->body, "scene", buffer_text(&scene.json));
        put_map(output->body, "links", &scene.links);
        put_map(output->body, "pictures", &scene.pictures);
        value_put_boolean(output->body, "is_abridged", scene.is_abridged);
    }
    value_end(output->body);
    arena_free(&arena);
}
