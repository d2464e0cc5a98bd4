#include "note/note.h"

#include "note/facts.h"
#include "note/fields.h"
#include "note/front_matter.h"
#include "note/marks.h"
#include "note/properties.h"
#include "note/render.h"
#include "util/text.h"

struct parse {
    struct budget budget;
    struct render render;
    const char *text; /* after the front matter */
    size_t length;
    struct value_writer *body;
};

static void render_text(void *context) {
    struct parse *parse = context;
    const char *text = mask_clear_reserved(&parse->budget.arena, parse->text, parse->length);
    render_note(&parse->render, text, text == parse->text ? parse->length : strlen(text),
                parse->body);
}

/* YAML keeps no lines, so a link's is where its target is first written. */
static size_t property_line(const char *text, const struct front_matter *front_matter,
                            const char *target) {
    const char *found = memmem(text, front_matter->length, target, strlen(target));
    return found ? markdown_count_lines(text, (size_t)(found - text)) + 1 : 1;
}

/* An unquoted [[link]] is, to YAML, a list in a list. */
static bool may_hold_link(const struct value *value) {
    for (size_t i = 0; i < value_count(value); i++) {
        if (value_count(value_at(value, i)) || may_hold_link(value_at(value, i))) {
            return true;
        }
    }
    return strchr(value_text(value), '[');
}

static void add_property_links(struct facts *facts, const char *text,
                               const struct front_matter *front_matter, struct report *report) {
    enum {
        LOCATED_LIMIT = 1000, /* finding a line takes a search of its own */
    };
    const struct value *properties = front_matter->properties;
    struct buffer stream = {.arena = facts->arena};
    for (size_t i = 0; i < value_count(properties); i++) {
        if (may_hold_link(value_at(properties, i))) {
            properties_write_value(facts->arena, &stream, value_key_at(properties, i),
                                   value_at(properties, i));
        }
    }
    const char *image = properties_image(facts->arena, properties);
    if (image && !link_is_external(image)) {
        facts_add_target(facts, image);
    }
    struct body_reader reader = body_read(stream.data, stream.length, BODY_VIEW_SAFE);
    size_t count = 0;
    for (struct body_piece piece; body_next(&reader, &piece);) {
        if (piece.kind == BODY_LINK) {
            struct link link = {piece.fields[0], piece.fields[1], ""};
            bool is_located = report && count++ < LOCATED_LIMIT;
            report_link(report, is_located ? property_line(text, front_matter, link.target) : 1,
                        link, false);
            facts_add_target(facts, link.target);
        }
    }
}

static void add_body(struct facts *facts, const struct value *properties,
                     const struct value *body) {
    struct string_list tags = {.arena = facts->arena};
    properties_add_tags(properties, &tags);
    for (size_t i = 0; i < tags.count; i++) {
        facts_add_tag(facts, tags.items[i]);
    }
    const struct value *footnotes = value_get(body, "footnotes");
    facts_add_stream(facts, value_get(body, "html"));
    for (size_t i = 0; i < value_count(footnotes); i++) {
        facts_add_stream(facts, value_at(footnotes, i));
    }
}

/* Returns NULL, having written the body, or the limit that the note passes. */
static const char *write_body(struct parse *parse, const char *text, struct report *report) {
    parse->render.budget = &parse->budget;
    parse->render.report = report;
    parse->render.markdown.line =
        1 + (report || parse->render.items
                 ? markdown_count_lines(text, (size_t)(parse->text - text))
                 : 0);
    const char *error = budget_run(&parse->budget, render_text, parse);
    if (error) {
        size_t line =
            parse->render.line ? render_source_line(&parse->render) : parse->render.markdown.line;
        report_problem(report, line, error);
    }
    return error;
}

static void write_data(const struct render *render, const struct note_output *output) {
    fields_write(output->facts, "fields", &render->fields);
    if (render->has_tasks) {
        value_put_boolean(output->facts, "tasks", true);
    }
    if (render->items) {
        items_write(render->items, output->items);
    }
}

void note_parse(const char *text, size_t length, const struct note_output *output) {
    note_parse_with_text(text, length, NULL, output);
}

void note_parse_with_text(const char *text, size_t length, const char *markdown,
                          const struct note_output *output) {
    struct arena arena = {0};
    struct report gathered = {.arena = &arena};
    struct report *report = output->report ? &gathered : NULL;
    struct front_matter front_matter = front_matter_read(&arena, text, report);
    struct value_writer body = {0};
    struct items items = {.arena = &arena};
    struct parse parse = {
        .text = markdown ? markdown : text + front_matter.length,
        .length = markdown ? strlen(markdown) : length - front_matter.length,
        .body = &body,
        .render = {.read_fence = output->read_fence,
                   .items = output->items ? &items : NULL,
                   .fields.arena = &arena},
    };
    const char *error =
        length > NOTE_SIZE_LIMIT ? "the note passes the size limit of 32 MiB" : front_matter.error;
    if (error) {
        report_problem(report, 1, error);
    } else {
        error = write_body(&parse, markdown ? markdown : text, report);
    }
    budget_free(&parse.budget);
    if (error) {
        body_write_error(&body, error);
    }
    struct facts facts = facts_begin(&arena);
    add_body(&facts, front_matter.as_typed, value_finish(&body));
    add_property_links(&facts, text, &front_matter, report);
    value_begin_map(output->facts, NULL);
    properties_write_facts(&arena, &front_matter, output->facts);
    marks_write_facts(&arena, text, &front_matter, output->facts);
    facts_write(&facts, output->facts);
    if (!error) {
        write_data(&parse.render, output);
    }
    value_end(output->facts);
    value_put(output->body, NULL, value_finish(&body));
    if (report) {
        properties_report(text, &front_matter, report);
        report_write(report, output->report);
    }
    value_writer_free(&body);
    arena_free(&arena);
}

void note_parse_inline(const char *text, fence_reader *read_fence, struct value_writer *body) {
    struct value_writer written = {0};
    struct parse parse = {.text = text, .length = strlen(text), .body = &written};
    parse.render = (struct render){
        .read_fence = read_fence, .is_inline = true, .fields.arena = &parse.budget.arena};
    const char *error = write_body(&parse, text, NULL);
    budget_free(&parse.budget);
    if (error) {
        body_write_error(body, error);
    } else {
        value_put(body, NULL, value_finish(&written));
    }
    value_writer_free(&written);
}

void note_append_text(struct buffer *out, const struct value *body) {
    const struct value *footnotes = value_get(body, "footnotes");
    struct body_text text = {.out = out};
    body_text_add_all(&text, body_read_value(value_get(body, "html"), BODY_VIEW_SAFE), SIZE_MAX);
    for (size_t i = 0; i < value_count(footnotes); i++) {
        body_text_add_all(&text, body_read_value(value_at(footnotes, i), BODY_VIEW_SAFE), SIZE_MAX);
    }
}
