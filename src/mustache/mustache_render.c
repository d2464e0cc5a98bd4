#include "mustache/mustache.h"
#include "mustache/mustache_node.h"
#include "util/escape.h"
#include "util/text.h"

#include <string.h>

enum {
    MOST_KEYS_NOTED = 32,
};

/* One entry of the context stack. */
struct scope {
    const struct value *value;
    const struct scope *outer;
    uint64_t keys; /* the key_bit() of each key here and further out: most names are in no scope */
};

/* One template under way. */
struct frame {
    const struct value *template;
    size_t depth;
    const char *indentation;
    const struct frame *indented_by; /* the nearest caller whose indentation comes first */
};

struct renderer {
    const struct mustache_source *source;
    struct buffer *out;
    size_t start;
    size_t steps;
    struct mustache_problem *problem;
};

static bool render_nodes(struct renderer *renderer, const struct frame *frame, const char *nodes,
                         size_t length, const struct scope *scope);

static bool fail(struct renderer *renderer, const struct frame *frame, size_t line,
                 const char *message) {
    *renderer->problem =
        (struct mustache_problem){value_text_at(frame->template, TEMPLATE_FILE), line, message};
    return false;
}

static inline bool within_limits(struct renderer *renderer, const struct frame *frame,
                                 size_t line) {
    if (++renderer->steps > MUSTACHE_STEP_LIMIT) {
        return fail(renderer, frame, line, "the template takes too many steps");
    }
    return renderer->out->length - renderer->start <= MUSTACHE_OUTPUT_LIMIT ||
           fail(renderer, frame, line, "the template writes too much");
}

static inline uint64_t key_bit(const char *key) {
    unsigned second = *key ? (unsigned char)key[1] : 0;
    return (uint64_t)1 << ((unsigned char)*key * 5U + second * 3U) % 64;
}

static struct scope enter(const struct value *value, const struct scope *outer) {
    struct scope scope = {value, outer, outer ? outer->keys : 0};
    size_t count = value_type(value) == VALUE_MAP ? value_count(value) : 0;
    for (size_t i = 0; i < count && i < MOST_KEYS_NOTED; i++) {
        scope.keys |= key_bit(value_key_at(value, i));
    }
    scope.keys = count > MOST_KEYS_NOTED ? UINT64_MAX : scope.keys;
    return scope;
}

static const struct value *look_up(struct renderer *renderer, struct mustache_name name,
                                   const struct scope *scope) {
    const char *part = mustache_take_part(&name);
    if (!part) {
        return scope->value;
    }
    const struct value *found = NULL;
    for (uint64_t bit = key_bit(part); scope && scope->keys & bit && !found; scope = scope->outer) {
        found = value_type(scope->value) == VALUE_MAP ? value_get(scope->value, part) : NULL;
    }
    if (!found && renderer->source->fallback) {
        found = renderer->source->fallback(renderer->source->context, part, &name);
    }
    while (found && (part = mustache_take_part(&name))) {
        found = value_get(found, part);
    }
    return found;
}

static bool is_truthy(const struct value *value) {
    switch (value_type(value)) {
    case VALUE_NULL:
        return false;
    case VALUE_BOOLEAN:
        return value_is_true(value);
    case VALUE_STRING:
        return value_length(value) > 0;
    case VALUE_LIST:
        return value_count(value) > 0;
    default:
        return true;
    }
}

static void write_value(struct buffer *out, const struct value *value, bool escaped) {
    switch (value_type(value)) {
    case VALUE_BOOLEAN:
        buffer_append_string(out, value_is_true(value) ? "true" : "false");
        break;
    case VALUE_NUMBER:
        text_append_number(out, value_number(value));
        break;
    case VALUE_STRING:
        if (escaped) {
            escape_html_bytes(out, value_text(value), value_length(value));
        } else {
            buffer_append(out, value_text(value), value_length(value));
        }
        break;
    case VALUE_LIST:
        for (size_t i = 0; i < value_count(value); i++) {
            buffer_append_string(out, i ? ", " : "");
            write_value(out, value_at(value, i), escaped);
        }
        break;
    default:
        break;
    }
}

static bool is_indented(const struct frame *frame) {
    return *frame->indentation || frame->indented_by;
}

static void write_indentation(struct buffer *out, const struct frame *frame) {
    if (frame->indented_by) {
        write_indentation(out, frame->indented_by);
    }
    buffer_append_string(out, frame->indentation);
}

static void write_indented(struct buffer *out, const struct frame *frame, struct mustache_node node,
                           const char *text) {
    if (node.starts_line) {
        write_indentation(out, frame);
    }
    size_t length = node.text_length;
    for (const char *end; length && (end = memchr(text, '\n', length - 1));) {
        size_t line = (size_t)(end + 1 - text);
        buffer_append(out, text, line);
        write_indentation(out, frame);
        text += line;
        length -= line;
    }
    buffer_append(out, text, length);
}

static bool render_template(struct renderer *renderer, const struct frame *frame,
                            const struct scope *scope) {
    const struct value *nodes = value_at(frame->template, TEMPLATE_NODES);
    return render_nodes(renderer, frame, value_text(nodes), value_length(nodes), scope);
}

static bool render_partial(struct renderer *renderer, const struct frame *frame,
                           struct mustache_node node, const char *name, const struct scope *scope) {
    if (frame->depth == MUSTACHE_PARTIAL_LIMIT) {
        return fail(renderer, frame, node.line,
                    "partials nest too deeply: does one include itself?");
    }
    const struct mustache_source *source = renderer->source;
    struct frame inner = {
        .template = source->partial ? source->partial(source->context, name) : NULL,
        .depth = frame->depth + 1,
        .indentation = name + strlen(name) + 1,
        .indented_by = node.starts_line && is_indented(frame) ? frame : NULL,
    };
    return render_template(renderer, &inner, scope);
}

static bool render_tag(struct renderer *renderer, const struct frame *frame,
                       struct mustache_node node, const char *text, const struct scope *scope) {
    if (node.sign == '>') {
        return render_partial(renderer, frame, node, text, scope);
    }
    const char *body = text + node.text_length;
    const struct value *value = look_up(renderer, (struct mustache_name){text, body}, scope);
    if (node.sign == '^') {
        return is_truthy(value) || render_nodes(renderer, frame, body, node.body_length, scope);
    }
    if (node.sign != '#') {
        write_value(renderer->out, value, node.sign == SIGN_ESCAPED);
        return true;
    }
    bool is_list = value_type(value) == VALUE_LIST;
    size_t count = is_list ? value_count(value) : is_truthy(value);
    for (size_t i = 0; i < count; i++) {
        struct scope inner = enter(is_list ? value_at(value, i) : value, scope);
        if (!render_nodes(renderer, frame, body, node.body_length, &inner) ||
            !within_limits(renderer, frame, node.line)) {
            return false;
        }
    }
    return true;
}

static bool render_nodes(struct renderer *renderer, const struct frame *frame, const char *nodes,
                         size_t length, const struct scope *scope) {
    bool indents = is_indented(frame);
    for (const char *at = nodes; at < nodes + length; renderer->steps++) {
        struct mustache_node node;
        memcpy(&node, at, sizeof node);
        const char *text = at + sizeof node;
        at = text + node.text_length + node.body_length;
        if (node.sign != SIGN_TEXT) {
            if (!within_limits(renderer, frame, node.line) ||
                !render_tag(renderer, frame, node, text, scope)) {
                return false;
            }
        } else if (indents) {
            write_indented(renderer->out, frame, node, text);
        } else {
            buffer_append(renderer->out, text, node.text_length);
        }
    }
    return true;
}

bool mustache_render(const struct value *template, const struct mustache_source *source,
                     struct buffer *out, struct mustache_problem *problem) {
    struct renderer renderer = {source, out, out->length, 0, problem};
    struct frame frame = {.template = template, .indentation = ""};
    struct scope scope = enter(source->variables, NULL);
    if (render_template(&renderer, &frame, &scope)) {
        return true;
    }
    buffer_resize(out, renderer.start);
    return false;
}
