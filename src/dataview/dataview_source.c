#include "dataview/dataview_source.h"

#include "dataview/dataview_functions.h"
#include "dataview/dataview_token.h"
#include "util/path.h"
#include "util/text.h"

static struct datum is_tagged(const struct function_call *call) {
    struct run *run = call->run;
    const char *name = run_fold(run, call->arguments[0].text + 1);
    const struct value *tags = run_read(run, HOST_FACET_TAGS, run->source, "");
    for (size_t i = 0; *name && i < value_count(tags) && run_spend(run, 4); i++) {
        if (path_inside(name, run_fold(run, value_text_at(tags, i)))) {
            return datum_boolean(true);
        }
    }
    return datum_boolean(false);
}

static bool has_folder(struct run *run, const char *path) {
    struct string_list sources = {.arena = run_arena(run, 0)};
    bool was_shared = run->shared;
    plan_find(run, plan_path(run, PLAN_BY_FOLDER, HOST_LOOKUP_FOLDER, path), was_shared, &sources);
    run->shared = was_shared;
    for (size_t i = 0; i < sources.count && run_spend(run, 1); i++) {
        if (path_inside(path, run_compose(run, sources.items[i]))) {
            return true;
        }
    }
    return false;
}

/* The path is a folder's, or else a note's, with or without its extension. */
static struct datum is_at_path(const struct function_call *call) {
    const char *path = call->arguments[0].text;
    const char *source = run_compose(call->run, call->run->source);
    bool is_named = text_starts_with(source, path) && text_equal(source + strlen(path), ".md");
    return datum_boolean(is_named ? !has_folder(call->run, path)
                                  : path_inside(path, source) != NULL);
}

/* A link that leads nowhere is matched by its text. */
static bool has_link(struct run *run, const char *linker, struct datum link) {
    const char *target = datum_source(run, link);
    if (target) {
        const struct value *linkers = run_read(run, HOST_FACET_BACKLINKS, target, "");
        return value_sorted_has(linkers, linker);
    }
    const struct value *links = run_read(run, HOST_FACET_LINKS, linker, "");
    for (size_t i = 0; i < value_count(links) && run_spend(run, 4); i++) {
        if (!value_string(value_at(links, i)) &&
            text_equal(run_fold(run, value_key_at(links, i)), run_fold(run, link.link->target))) {
            return true;
        }
    }
    return false;
}

static struct datum links_to(const struct function_call *call) {
    return datum_boolean(has_link(call->run, call->run->source, call->arguments[0]));
}

static struct datum is_linked_from(const struct function_call *call) {
    struct run *run = call->run;
    const char *linker = datum_listed_source(run, call->arguments[0]);
    const struct value *targets = linker ? run_read(run, HOST_FACET_TARGETS, linker, "") : NULL;
    return datum_boolean(value_sorted_has(targets, run->source));
}

static const struct function by_tag = {"tag", 0, "s", .call = is_tagged};
static const struct function by_path = {"path", 0, "s", .call = is_at_path};
static const struct function by_link = {"incoming", 0, "k", .call = links_to};
static const struct function by_linker = {"outgoing", 0, "k", .call = is_linked_from};

static struct expression *new_test(struct run *run, const struct function *function,
                                   struct expression *argument) {
    struct expression *node = expression_new(run, EXPRESSION_FUNCTION, function->name);
    node->functions[0] = function;
    node->uses = EXPRESSION_USES_ROW;
    return expression_add(run, node, argument);
}

static struct expression *parse_leaf(struct dataview_parser *parser) {
    struct run *run = parser->run;
    bool is_outgoing = dataview_token_accept(&parser->at, "outgoing(");
    dataview_parser_mark(parser);
    struct expression *link = dataview_parser_link(parser);
    if (is_outgoing) {
        link = link ? link : dataview_parser_fail(parser, "a link");
        dataview_parser_expect(parser, ")");
    }
    if (link) {
        return new_test(run, is_outgoing ? &by_linker : &by_link, link);
    }
    if (*parser->at == '#') {
        return new_test(run, &by_tag,
                        dataview_parser_literal(parser, dataview_token_tag(run, &parser->at)));
    }
    if (text_starts_with(parser->at, "csv(")) {
        run_fail(run, RUN_VIEW_FAILED, "a query reads notes, and no CSV file");
    }
    struct datum path = dataview_token_string(run, &parser->at);
    if (path.type == DATUM_NULL) {
        return dataview_parser_fail(parser, "a #tag, a \"folder\" or a [[link]]");
    }
    return new_test(run, &by_path,
                    dataview_parser_literal(
                        parser, datum_text(DATUM_STRING, plan_folder_name(run, path.text))));
}

static struct expression *parse_atom(struct dataview_parser *parser) {
    struct run *run = parser->run;
    struct expression *node = NULL;
    dataview_parser_mark(parser);
    if (!expression_check_depth(run, ++parser->depth)) {
        node = dataview_parser_literal(parser, DATUM_NOTHING);
    } else if (dataview_parser_accept(parser, "-") || dataview_parser_accept(parser, "!")) {
        node = expression_new(run, EXPRESSION_NOT, "");
        expression_add(run, node, parse_atom(parser));
    } else if (dataview_parser_accept(parser, "(")) {
        node = dataview_source_parse(parser);
        dataview_parser_expect(parser, ")");
    } else {
        node = parse_leaf(parser);
    }
    parser->depth--;
    return node;
}

struct expression *dataview_source_parse(struct dataview_parser *parser) {
    return dataview_parser_logic(parser, parse_atom);
}

static struct plan plan_link(struct run *run, struct datum link) {
    return datum_source(run, link)
               ? plan_linkers(run, link)
               : plan_look_up(run, PLAN_BY_VALUE, HOST_LOOKUP_MENTION, link.link->target);
}

static struct plan plan_place(struct run *run, const char *path) {
    struct plan plan = plan_path(run, PLAN_BY_FOLDER, HOST_LOOKUP_FOLDER, path);
    const char *note =
        datum_is_note_path(path) ? path : arena_concat(run_arena(run, strlen(path)), path, ".md");
    return plan_unite(plan, plan_path(run, PLAN_BY_FOLDER, HOST_LOOKUP_FILE, note));
}

static bool is_file_member(const struct expression *node, const char *name) {
    return node->kind == EXPRESSION_MEMBER && text_equal(node->name, name) &&
           node->children[0]->kind == EXPRESSION_PROPERTY &&
           text_equal(node->children[0]->name, "file");
}

/* For `contains(file.outlinks, link)`. */
static struct plan plan_call(struct run *run, struct expression *call) {
    if (!text_ends_with(call->name, "contains") || !is_file_member(call->children[0], "outlinks") ||
        !expression_is_constant(call->children[1])) {
        return PLAN_EVERYTHING;
    }
    struct datum wanted = expression_evaluate(run, call->children[1]);
    return run_recover(run) || wanted.type != DATUM_LINK ? PLAN_EVERYTHING : plan_link(run, wanted);
}

static struct plan plan_leaf(struct run *run, struct expression *node) {
    const struct function *function = node->functions[0];
    if (function == &by_tag) {
        return plan_tag(run, node->children[0]->value);
    }
    if (function == &by_path) {
        return plan_place(run, node->children[0]->value.text);
    }
    if (function == &by_link) {
        return plan_link(run, node->children[0]->value);
    }
    return function == &by_linker ? plan_targets(run, node->children[0]->value)
                                  : plan_call(run, node);
}

struct plan dataview_source_plan(struct run *run, struct expression *filter) {
    if (filter->kind == EXPRESSION_AND || filter->kind == EXPRESSION_OR) {
        return plan_logic(run, filter, dataview_source_plan);
    }
    return filter->kind == EXPRESSION_FUNCTION ? plan_favour_this(plan_leaf(run, filter), filter)
                                               : PLAN_EVERYTHING;
}
