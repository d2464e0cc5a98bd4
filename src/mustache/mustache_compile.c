#include "mustache/mustache.h"
#include "mustache/mustache_node.h"
#include "util/text.h"

#include <string.h>

struct tag {
    char sign;
    const char *name;
    size_t line;
    const char *start; /* with its indentation, if it stands alone */
    const char *end;   /* with its line end, if it stands alone */
    const char *opener;
    bool stands_alone;
    size_t place; /* of a section's node */
};

struct compiler {
    struct arena *arena;
    const char *text;
    const char *end;
    const char *next;
    const char *counted; /* `line` is the line of this byte */
    size_t line;
    const char *opener;
    const char *closer;
    struct tag sections[MUSTACHE_SECTION_LIMIT];
    size_t depth;
    struct buffer nodes;
    struct value_writer partials;
    struct mustache_problem *problem;
};

static bool fail(struct compiler *compiler, size_t line, const char *message) {
    compiler->problem->line = line;
    compiler->problem->message = message;
    return false;
}

static const char *find(const struct compiler *compiler, const char *from, const char *needle) {
    return memmem(from, (size_t)(compiler->end - from), needle, strlen(needle));
}

static bool starts_line(const struct compiler *compiler, const char *at) {
    return at == compiler->text || at[-1] == '\n';
}

static bool is_blank(char character) {
    return character == ' ' || character == '\t';
}

/* A tag that writes nothing itself takes its whole line with it, if it is alone there. */
static void widen_to_line(const struct compiler *compiler, struct tag *tag) {
    const char *start = tag->start;
    const char *end = tag->end;
    while (start > compiler->next && is_blank(start[-1])) {
        start--;
    }
    while (end < compiler->end && (is_blank(*end) || *end == '\r')) {
        end++;
    }
    if (starts_line(compiler, start) && (end == compiler->end || *end == '\n')) {
        tag->stands_alone = true;
        tag->start = start;
        tag->end = end == compiler->end ? end : end + 1;
    }
}

static bool read_tag(struct compiler *compiler, const char *opener, struct tag *tag) {
    for (; compiler->counted < opener; compiler->counted++) {
        compiler->line += *compiler->counted == '\n';
    }
    *tag = (struct tag){.line = compiler->line, .start = opener, .opener = opener};
    const char *inside = opener + strlen(compiler->opener);
    while (inside < compiler->end && is_blank(*inside)) {
        inside++;
    }
    if (inside < compiler->end && *inside && strchr("#^/>!=&{", *inside)) {
        tag->sign = *inside++;
    }
    const char *mark = tag->sign == '{' ? "}" : tag->sign == '=' ? "=" : "";
    const char *closer = arena_concat(compiler->arena, mark, compiler->closer);
    const char *found = find(compiler, inside, closer);
    const char *name = found ? arena_copy(compiler->arena, inside, (size_t)(found - inside)) : "";
    if (!found || (tag->sign != '!' && tag->sign != '=' && strstr(name, compiler->opener))) {
        return fail(compiler, tag->line,
                    arena_format(compiler->arena, "a tag has no closing %s", closer));
    }
    tag->name = text_trim(compiler->arena, name);
    tag->end = found + strlen(closer);
    if (tag->sign == '{') {
        tag->sign = '&';
    }
    if (tag->sign != SIGN_ESCAPED && tag->sign != '&') {
        widen_to_line(compiler, tag);
    }
    return *tag->name || tag->sign == '!' || fail(compiler, tag->line, "a tag has no name");
}

static void put_node(struct compiler *compiler, struct mustache_node node, const char *text,
                     size_t length) {
    node.text_length = (uint32_t)length;
    buffer_append(&compiler->nodes, &node, sizeof node);
    buffer_append(&compiler->nodes, text, length);
}

static void put_text(struct compiler *compiler, const char *text, size_t length) {
    struct mustache_node node = {.sign = SIGN_TEXT, .starts_line = starts_line(compiler, text)};
    put_node(compiler, node, text, length);
}

static void write_text(struct compiler *compiler, const char *end) {
    if (end > compiler->next) {
        put_text(compiler, compiler->next, (size_t)(end - compiler->next));
    }
}

static void put_named(struct compiler *compiler, const struct tag *tag) {
    struct value_writer parts = VALUE_WRITER_IN(compiler->arena);
    char *rest = text_equal(tag->name, ".") ? NULL : arena_string(compiler->arena, tag->name);
    while (rest) {
        value_put_string(&parts, NULL, strsep(&rest, "."));
    }
    put_node(compiler, (struct mustache_node){(uint32_t)tag->line, .sign = tag->sign},
             buffer_text(&parts.bytes), parts.bytes.length);
}

static bool open_section(struct compiler *compiler, const struct tag *tag) {
    if (compiler->depth == MUSTACHE_SECTION_LIMIT) {
        return fail(compiler, tag->line,
                    arena_format(compiler->arena, "sections nest more than %d deep",
                                 MUSTACHE_SECTION_LIMIT));
    }
    compiler->sections[compiler->depth] = *tag;
    compiler->sections[compiler->depth++].place = compiler->nodes.length;
    put_named(compiler, tag);
    return true;
}

static bool close_section(struct compiler *compiler, const struct tag *tag) {
    if (!compiler->depth) {
        return fail(compiler, tag->line,
                    arena_format(compiler->arena, "\"%s\" is closed but not open", tag->name));
    }
    const struct tag *open = &compiler->sections[--compiler->depth];
    if (!text_equal(open->name, tag->name)) {
        return fail(compiler, tag->line,
                    arena_format(compiler->arena,
                                 "\"%s\" is closed while \"%s\" from line %zu is open", tag->name,
                                 open->name, open->line));
    }
    struct mustache_node node;
    memcpy(&node, compiler->nodes.data + open->place, sizeof node);
    node.body_length =
        (uint32_t)(compiler->nodes.length - open->place - sizeof node - node.text_length);
    memcpy(compiler->nodes.data + open->place, &node, sizeof node);
    return true;
}

static void write_partial(struct compiler *compiler, const struct tag *tag) {
    struct buffer text = {.arena = compiler->arena};
    buffer_append(&text, tag->name, strlen(tag->name) + 1);
    buffer_append(&text, tag->start, (size_t)(tag->opener - tag->start));
    struct mustache_node node = {(uint32_t)tag->line, .sign = '>',
                                 .starts_line = tag->stands_alone};
    put_node(compiler, node, text.data, text.length + 1);

    value_begin_map(&compiler->partials, NULL);
    value_put_string(&compiler->partials, "name", tag->name);
    value_put_number(&compiler->partials, "line", (double)tag->line);
    value_put_boolean(&compiler->partials, "in_section", compiler->depth);
    value_end(&compiler->partials);
}

static bool set_delimiters(struct compiler *compiler, const struct tag *tag) {
    static const char spaces[] = " \t\r\n";
    size_t length = strcspn(tag->name, spaces);
    compiler->opener = arena_copy(compiler->arena, tag->name, length);
    compiler->closer = text_trim(compiler->arena, tag->name + length);
    return (length && *compiler->closer && !strpbrk(compiler->closer, spaces)) ||
           fail(compiler, tag->line, "a change of delimiters needs two, as in {{=<% %>=}}");
}

static bool write_tag(struct compiler *compiler, const struct tag *tag) {
    if (!tag->stands_alone && starts_line(compiler, tag->start)) {
        put_text(compiler, tag->start, 0); /* where an indented partial gets its indentation */
    }
    switch (tag->sign) {
    case '!':
        return true;
    case '=':
        return set_delimiters(compiler, tag);
    case '#':
    case '^':
        return open_section(compiler, tag);
    case '/':
        return close_section(compiler, tag);
    case '>':
        write_partial(compiler, tag);
        return true;
    default:
        put_named(compiler, tag);
        return true;
    }
}

static bool write_nodes(struct compiler *compiler) {
    for (const char *opener; (opener = find(compiler, compiler->next, compiler->opener));) {
        struct tag tag;
        if (!read_tag(compiler, opener, &tag)) {
            return false;
        }
        write_text(compiler, tag.start);
        if (!write_tag(compiler, &tag)) {
            return false;
        }
        compiler->next = tag.end;
    }
    write_text(compiler, compiler->end);
    if (compiler->depth) {
        const struct tag *open = &compiler->sections[compiler->depth - 1];
        return fail(compiler, open->line,
                    arena_format(compiler->arena, "\"%s\" is never closed", open->name));
    }
    return true;
}

const struct value *mustache_compile(struct arena *arena, const char *file, const char *text,
                                     size_t length, struct mustache_problem *problem) {
    struct compiler compiler = {
        .arena = arena,
        .text = text,
        .end = text + length,
        .next = text,
        .counted = text,
        .line = 1,
        .opener = "{{",
        .closer = "}}",
        .nodes.arena = arena,
        .partials = VALUE_WRITER_IN(arena),
        .problem = problem,
    };
    value_begin_list(&compiler.partials, NULL);
    if (!write_nodes(&compiler)) {
        problem->file = file;
        return NULL;
    }
    value_end(&compiler.partials);
    struct value_writer out = VALUE_WRITER_IN(arena);
    value_begin_list(&out, NULL);
    value_put_string(&out, NULL, file);
    value_put_bytes(&out, NULL, compiler.nodes.data, compiler.nodes.length);
    value_put(&out, NULL, value_finish(&compiler.partials));
    value_end(&out);
    return value_finish(&out);
}

const struct value *mustache_partials(const struct value *template) {
    return value_at(template, TEMPLATE_PARTIALS);
}
