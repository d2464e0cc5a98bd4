#include "note/markdown.h"

#include "note/boundary.h"
#include "note/indent.h"
#include "note/mask.h"
#include "util/signs.h"
#include "util/text.h"

#include <cmark-gfm-core-extensions.h>
#include <pthread.h>

enum {
    FOOTNOTE_INDENT = 2,
    CODE_INDENT = 4,
    USUAL_LINE_SIZE = 1000,
    /* What cmark does for these, in steps as cheap as following a pointer. */
    STEPS_PER_LEVEL = 4,
    STEPS_PER_CELL = 100,
    BYTES_PER_STEP = 2, /* of a search for the end of a comment */
};

/* What has gone into the paragraph or table that is being read. */
struct leaf {
    cmark_node *node;
    size_t images;
    size_t declarations;
    size_t emphasis_marks;
    size_t open_emphasis;
    size_t reading_steps; /* to read it all as a table's head */
    size_t cells;
};

struct parse {
    struct markdown *markdown;
    struct budget *budget;
    cmark_parser *parser;
    cmark_node *root;
    struct scanner scanner;
    struct leaf leaf;
    cmark_node_type leaf_type; /* these two are of `leaf.node` */
    size_t leaf_depth;
    struct scan_place place;
    const char *part_start;
    size_t part_lines;
    bool after_blank;
    bool after_comment; /* the last block is a comment that stands in no other */
    struct boundary boundary;
    struct indent indent;
    struct buffer *references; /* NULL in a note that is one part */
};

/* cmark's callbacks take no context. */
static _Thread_local struct parse *current;
static cmark_syntax_extension *table_extension;
static cmark_syntax_extension *own_extension;

static void *allocate_zeroed(size_t count, size_t size) {
    return memset(budget_allocate(current->budget, count * size), 0, count * size);
}

/* cmark does not terminate the text of a block that stays empty, such as the heading "##". */
static void *resize(void *memory, size_t size) {
    if (memory) {
        return budget_resize(current->budget, memory, size);
    }
    char *text = budget_allocate(current->budget, size);
    *text = '\0';
    return text;
}

static void release(void *memory) {
    budget_release(current->budget, memory);
}

static cmark_mem allocator = {allocate_zeroed, resize, release};

/* Opens a footnote's definition. cmark's own footnotes need the whole tree at once. */
static cmark_node *open_block(cmark_syntax_extension *extension, int indented, cmark_parser *parser,
                              cmark_node *parent, unsigned char *input, int length) {
    (void)length;
    if (!current->root) {
        current->root = parent;
    }
    const char *line = (const char *)input;
    struct mask mask;
    if (indented ||
        !mask_read_kind(line + cmark_parser_get_first_nonspace(parser), MASK_DEFINITION, &mask)) {
        return NULL;
    }
    char *label = mask_text(&current->budget->arena, &mask);
    label[mask.length - strlen("]:")] = '\0';
    cmark_node *definition = cmark_parser_add_child(parser, parent, CMARK_NODE_CUSTOM_BLOCK, 1);
    cmark_node_set_syntax_extension(definition, extension);
    cmark_node_set_user_data(definition, label + strlen("[^"));
    int text = (int)(mask.end + strspn(mask.end, " \t") - line);
    cmark_parser_advance_offset(parser, line, text - cmark_parser_get_offset(parser), false);
    return definition;
}

static int continues_block(cmark_syntax_extension *extension, cmark_parser *parser,
                           unsigned char *input, int length, cmark_node *container) {
    (void)extension, (void)length, (void)container;
    int indent = cmark_parser_get_indent(parser);
    if (indent >= FOOTNOTE_INDENT) {
        cmark_parser_advance_offset(parser, (const char *)input,
                                    indent < CODE_INDENT ? indent : CODE_INDENT, true);
    }
    return indent >= FOOTNOTE_INDENT || cmark_parser_is_blank(parser);
}

static int can_contain(cmark_syntax_extension *extension, cmark_node *node, cmark_node_type type) {
    (void)extension, (void)node;
    return (type & CMARK_NODE_TYPE_MASK) == CMARK_NODE_TYPE_BLOCK && type != CMARK_NODE_ITEM;
}

static void create_extensions(void) {
    cmark_gfm_core_extensions_ensure_registered();
    table_extension = cmark_find_syntax_extension("table");
    own_extension = cmark_syntax_extension_new("vaultfs");
    cmark_syntax_extension_set_open_block_func(own_extension, open_block);
    cmark_syntax_extension_set_match_block_func(own_extension, continues_block);
    cmark_syntax_extension_set_can_contain_func(own_extension, can_contain);
}

static void keep_marker(struct parse *parse, cmark_node *item, const struct buffer *line) {
    size_t column = (size_t)cmark_node_get_start_column(item) - 1;
    if (cmark_node_get_start_line(item) == cmark_parser_get_line_number(parse->parser) &&
        column < line->length) {
        const char *marker = line->data + column;
        cmark_node_set_string_content(
            item, arena_copy(&parse->budget->arena, marker, strcspn(marker, " \t\n")));
    }
}

static bool holds_text(cmark_node_type type) {
    return type == CMARK_NODE_PARAGRAPH || type == CMARK_NODE_HEADING ||
           type == CMARK_NODE_CODE_BLOCK || type == CMARK_NODE_HTML_BLOCK;
}

/* An extension's types come after cmark's own. */
static bool is_of_table(cmark_node *node, cmark_node_type type) {
    return type > CMARK_NODE_THEMATIC_BREAK &&
           cmark_node_get_syntax_extension(node) == table_extension;
}

/* The block that took the last line that was not blank. */
static cmark_node *last_leaf(struct parse *parse, const struct buffer *line) {
    struct scan_place *place = &parse->place;
    *place = (struct scan_place){0};
    cmark_node *leaf = parse->root;
    size_t depth = 0;
    cmark_node_type type = CMARK_NODE_DOCUMENT;
    for (cmark_node *child;
         !holds_text(type) && !place->in_table && (child = cmark_node_last_child(leaf));) {
        budget_check_nesting(parse->budget, ++depth);
        leaf = child;
        type = cmark_node_get_type(leaf);
        place->in_table = is_of_table(leaf, type);
        place->in_quote |= type == CMARK_NODE_BLOCK_QUOTE;
        if (type == CMARK_NODE_ITEM) {
            place->in_list = true;
            place->in_quoted_list = place->in_quote;
            if (parse->markdown->keeps_lines) {
                keep_marker(parse, leaf, line);
            }
        }
    }
    parse->leaf_type = type;
    parse->leaf_depth = depth;
    budget_spend(parse->budget, depth * STEPS_PER_LEVEL,
                 "the note passes the limit on deeply nested lines");
    return leaf;
}

static void follow_code(struct parse *parse, cmark_node *code, const struct buffer *line) {
    int length;
    int offset;
    char character;
    parse->place.in_code = true;
    if (!cmark_node_get_fenced(code, &length, &offset, &character)) {
        /* Among lines that are indented too far, this is no code that its author meant. */
        if (parse->indent.has_moved || cmark_node_get_user_data(code)) {
            cmark_node_set_user_data(code, code);
            parse->place.in_code = false;
        }
        return;
    }
    int number = cmark_parser_get_line_number(parse->parser);
    int end = cmark_node_get_end_line(code);
    parse->place.opens_fence = cmark_node_get_start_line(code) == number;
    parse->place.in_open_fence = end == cmark_node_get_start_line(code);
    if (!parse->place.in_open_fence && end == number && strchr(line->data, character)) {
        cmark_node_set_user_data(code, code);
    }
}

/* cmark takes time by the square of a row's cells, and reads a whole paragraph again for each line
 * in it that could be the rule under a table's head. */
static void guard_table(struct parse *parse, const struct buffer *line) {
    static const char problem[] = "a table passes the limit on columns";
    size_t pipes = parse->scanner.counts.pipes;
    size_t row_steps = pipes < BUDGET_STEP_LIMIT / STEPS_PER_CELL / STEPS_PER_CELL
                           ? pipes * pipes
                           : BUDGET_STEP_LIMIT + 1;
    if (parse->place.in_table) {
        budget_spend(parse->budget, row_steps, problem);
    } else if (parse->leaf_type == CMARK_NODE_PARAGRAPH &&
               line->data[signs_span(line->data, "|-:> \t\v\f")] == '\n' &&
               strchr(line->data, '-')) {
        budget_spend(parse->budget, parse->leaf.reading_steps + row_steps, problem);
    }
    parse->leaf.reading_steps += row_steps + (pipes + 1) * STEPS_PER_CELL + line->length;
}

/* For each mark that could close emphasis, cmark may pass all that are still open. */
static void guard_emphasis(struct parse *parse, const char *line) {
    struct leaf *leaf = &parse->leaf;
    for (const char *at = line, *end; (at = strpbrk(at, "*_")); at = end) {
        for (end = at + 1; *end == *at;) {
            end++;
        }
        bool starts_word = text_is_ascii_alphanumeric(*end);
        if (*at == '_' && at > line && text_is_ascii_alphanumeric(at[-1]) && starts_word) {
            continue;
        }
        leaf->emphasis_marks++;
        if (at == line || at[-1] == ' ') {
            leaf->open_emphasis += *end != ' ' && *end != '\n';
        } else if (leaf->open_emphasis) {
            budget_spend(parse->budget, leaf->open_emphasis--,
                         "a paragraph passes the limit on unclosed emphasis");
        }
    }
}

/* For each link, cmark passes all the images that are still open and all the marks of emphasis
 * before it; for each declaration that is never closed, all the rest of the paragraph. */
static void guard_inlines(struct parse *parse, const struct buffer *line) {
    const struct scan_counts *counts = &parse->scanner.counts;
    struct leaf *leaf = &parse->leaf;
    leaf->declarations += counts->declarations;
    budget_spend(parse->budget, leaf->images * counts->links + counts->images_passed,
                 "a paragraph passes the limit on unclosed brackets");
    leaf->images += counts->images;
    guard_emphasis(parse, line->data);
    budget_spend(parse->budget, leaf->emphasis_marks * counts->links,
                 "a paragraph passes the limit on links among emphasis");
    budget_spend(parse->budget, leaf->declarations * line->length,
                 "a paragraph passes the limit on \"<!\" and \"<?\"");
}

static void feed(struct parse *parse, const struct buffer *line) {
    if (parse->markdown->keeps_lines) {
        uint32_t number = (uint32_t)parse->markdown->line;
        buffer_append(parse->markdown->lines, &number, sizeof number);
    }
    guard_table(parse, line);
    cmark_parser_feed(parse->parser, line->data, line->length);
    cmark_node *node = last_leaf(parse, line);
    if (node != parse->leaf.node || line->length == 1) {
        size_t pipes = parse->scanner.counts.pipes;
        parse->leaf = (struct leaf){.node = node, .reading_steps = pipes * pipes};
        parse->place.in_table &= line->length > 1;
    }

    if (parse->leaf_type == CMARK_NODE_CODE_BLOCK) {
        follow_code(parse, node, line);
    } else if (parse->leaf_type != CMARK_NODE_HTML_BLOCK && line->length > 1) {
        guard_inlines(parse, line);
    }
    if (parse->place.in_table) {
        parse->leaf.images = parse->leaf.declarations = 0;
        parse->leaf.emphasis_marks = parse->leaf.open_emphasis = 0;
        parse->leaf.cells += line->length > 1 ? cmark_gfm_extensions_get_table_columns(node) : 0;
        if (parse->leaf.cells > MARKDOWN_CELL_LIMIT) {
            budget_stop(parse->budget, "a table passes the limit of 250,000 cells");
        }
    }
}

static bool is_comment_block(const struct buffer *line) {
    static const char comment[] = {'<',      '!', '-', '-', MASK_START, MASK_COMMENT_BLOCK,
                                   MASK_END, '-', '-', '>'};
    return line->length > sizeof comment && memcmp(line->data, comment, sizeof comment) == 0 &&
           line->data[sizeof comment + signs_span(line->data + sizeof comment, " ")] == '\n';
}

/* Whether the line can change nothing: one comment parts two blocks as well as several do, and a
 * blank line matters only to a block that is open. */
static bool is_idle(const struct parse *parse, const struct buffer *line) {
    if (parse->indent.count || parse->indent.has_moved) {
        return false;
    }
    bool after_heading = parse->leaf_type == CMARK_NODE_HEADING && parse->leaf_depth == 1;
    return line->length == 1 ? parse->after_comment || after_heading
                             : parse->after_comment && is_comment_block(line);
}

static void feed_as_obsidian_reads(struct parse *parse, struct buffer *line) {
    struct boundary *boundary = &parse->boundary;
    size_t pipes = parse->scanner.counts.pipes;
    if (indent_fit(&parse->indent, boundary, line) ||
        boundary_is_before(boundary, line->data, pipes)) {
        size_t margin = strspn(line->data, " \t>");
        char *blank = arena_copy(&parse->budget->arena, line->data, margin + 1);
        blank[margin] = '\n';
        feed(parse, &(struct buffer){.data = blank, .length = margin + 1});
    } else if (pipes) {
        boundary_fit_rule(boundary, line);
    }
    feed(parse, line);
    parse->after_comment =
        is_comment_block(line) &&
        cmark_node_get_start_line(parse->leaf.node) == cmark_parser_get_line_number(parse->parser);
    boundary_follow(boundary, parse->leaf.node, line->data, pipes);
    parse->place.in_indented_list = indent_is_under_prose(&parse->indent);
    boundary->place = parse->place;
    if (boundary->lines == 1) {
        indent_follow(&parse->indent, line->data);
    }
}

/* Any part may use the link references of any other, so each is given them all. */
static void gather_references(struct parse *parse) {
    parse->references = budget_buffer(parse->budget);
    for (const char *line = parse->scanner.at, *end; *line; line = end + (*end != '\0')) {
        end = strchrnul(line, '\n');
        if (line[0] == '[' && line[1] != '^' &&
            text_starts_with(line + 1 + strcspn(line + 1, "[]\n"), "]:")) {
            buffer_append(parse->references, line, (size_t)(end - line));
            buffer_append_string(parse->references, "\n\n");
        }
    }
}

/* Feeds the references, and drops the lines among them that turn out to be none. */
static void feed_references(struct parse *parse) {
    cmark_parser_feed(parse->parser, buffer_text(parse->references), parse->references->length);
    while (cmark_node_first_child(parse->root)) {
        cmark_node_free(cmark_node_first_child(parse->root));
    }
}

static void begin_part(struct parse *parse) {
    parse->parser = cmark_parser_new_with_mem(CMARK_OPT_DEFAULT, &allocator);
    cmark_parser_attach_syntax_extension(parse->parser, own_extension);
    cmark_parser_attach_syntax_extension(parse->parser, table_extension);
    parse->root = NULL;
    parse->leaf = (struct leaf){0};
    parse->leaf_type = CMARK_NODE_NONE;
    parse->after_comment = false;
    parse->place = (struct scan_place){0};
    parse->boundary = (struct boundary){0};
    parse->indent = (struct indent){0};
    parse->part_start = parse->scanner.at;
    parse->part_lines = 0;
    /* An empty line shows the root to open_block(). */
    cmark_parser_feed(parse->parser, "\n", 1);
    if (parse->references) {
        feed_references(parse);
    }
    parse->markdown->first_line = cmark_parser_get_line_number(parse->parser) + 1;
    buffer_resize(parse->markdown->lines, 0);
}

static void prepare_leaves(struct markdown *markdown, cmark_node *parent) {
    for (cmark_node *node = cmark_node_first_child(parent); node; node = cmark_node_next(node)) {
        cmark_node_type type = cmark_node_get_type(node);
        if (!holds_text(type) && cmark_node_first_child(node)) {
            prepare_leaves(markdown, node);
        } else if (type == CMARK_NODE_PARAGRAPH || type == CMARK_NODE_HEADING ||
                   is_of_table(node, type)) {
            markdown->prepare(markdown->context, node);
        }
    }
}

static void end_part(struct parse *parse) {
    parse->markdown->may_have_ids |= parse->scanner.has_id;
    prepare_leaves(parse->markdown, parse->root);
    cmark_parser_finish(parse->parser);
    parse->markdown->deliver(parse->markdown->context, parse->root);
}

static void free_part(struct parse *parse) {
    cmark_node_free(parse->root);
    cmark_parser_free(parse->parser);
}

/* Whether a new part should begin with `line`. It begins between two blocks if it can; a list or
 * paragraph that fills a second part too is cut. */
static bool is_part_full(const struct parse *parse, const char *line) {
    size_t size = (size_t)(parse->scanner.at - parse->part_start);
    size_t fullness = parse->part_lines / MARKDOWN_PART_LINES + size / MARKDOWN_PART_SIZE;
    if (!fullness || !parse->references || size < parse->references->length) {
        return false;
    }
    cmark_node_type type = parse->leaf_type;
    bool may_go_on =
        type == CMARK_NODE_CODE_BLOCK || type == CMARK_NODE_HTML_BLOCK || parse->place.in_table;
    struct mask mask;
    if (may_go_on || strchr(" \t\n", *line) || mask_read_kind(line, MASK_LONE_ID, &mask) ||
        mask_read_kind(line, MASK_JOIN, &mask)) {
        return false;
    }
    return fullness > 2 || (parse->after_blank && !strchr("0123456789-*+", *line));
}

static bool is_at_divider(const struct parse *parse) {
    const char *divider = parse->markdown->divider;
    return divider && !parse->place.in_open_fence && !parse->scanner.follows &&
           text_starts_with(parse->scanner.at, divider);
}

static void feed_lines(struct parse *parse) {
    struct markdown *markdown = parse->markdown;
    struct buffer *line = budget_buffer(parse->budget);
    buffer_reserve(line, USUAL_LINE_SIZE);
    struct scanner *scanner = &parse->scanner;
    const char *counted = scanner->at;
    for (bool divides = is_at_divider(parse); scan_line(scanner, line);
         divides = is_at_divider(parse)) {
        if (divides || is_part_full(parse, line->data)) {
            end_part(parse);
            free_part(parse);
            begin_part(parse);
            markdown->is_divided = divides;
        }
        if (divides) {
            memset(line->data, ' ', strspn(line->data, " ") + strlen(markdown->divider));
            line->data[0] = '#';
        }
        if (!is_idle(parse, line)) {
            feed_as_obsidian_reads(parse, line);
        }
        budget_spend(parse->budget, scanner->comments.searched / BYTES_PER_STEP,
                     "the note passes the limit on unclosed comments and formulas");
        scanner->comments.searched = 0;
        scan_settle(scanner, parse->place);
        if (scanner->problem) {
            report_problem(markdown->report, markdown->line, scanner->problem);
        }
        parse->boundary.ends_block = scanner->ends_block;
        parse->part_lines++;
        parse->after_blank = line->length == 1;
        for (; markdown->keeps_lines && counted < scanner->at; counted++) {
            markdown->line += *counted == '\n';
        }
    }
    buffer_free(line);
    buffer_free(scanner->formula);
}

static bool is_long(const char *text, size_t length) {
    return length > MARKDOWN_PART_SIZE ||
           (length > MARKDOWN_PART_LINES &&
            markdown_count_lines(text, length) > MARKDOWN_PART_LINES);
}

void markdown_parse(struct markdown *markdown, const char *text, size_t length) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, create_extensions);
    struct parse *parse = arena_allocate(&markdown->budget->arena, sizeof *parse);
    *parse = (struct parse){
        .markdown = markdown,
        .budget = markdown->budget,
        .scanner = {.start = text,
                    .at = text,
                    .end = text + length,
                    .formula = budget_buffer(markdown->budget),
                    .comments = {.start = text, .end = text + length}},
    };
    markdown->lines = budget_buffer(parse->budget);
    markdown->may_have_ids = signs_find(text, "&#"); /* character references can spell a mask */
    struct parse *outer = markdown->is_nested ? current : NULL;
    current = parse;
    if (is_long(text, length)) {
        gather_references(parse);
    }
    begin_part(parse);
    feed_lines(parse);
    end_part(parse);
    if (outer) {
        free_part(parse);
        current = outer;
    }
}

size_t markdown_source_line(const struct markdown *markdown, int line) {
    uint32_t number = (uint32_t)markdown->line;
    size_t index = line > markdown->first_line ? (size_t)(line - markdown->first_line) : 0;
    if (index < markdown->lines->length / sizeof number) {
        memcpy(&number, markdown->lines->data + index * sizeof number, sizeof number);
    }
    return number;
}

size_t markdown_count_lines(const char *text, size_t length) {
    size_t lines = 0;
    for (const char *end = text + length; (text = memchr(text, '\n', (size_t)(end - text)));
         text++) {
        lines++;
    }
    return lines;
}
