#include "unit.h"

#include "util/escape.h"
#include "util/memory.h"
#include "yaml/simple.h"
#include "yaml/yaml.h"

#include <string.h>

static struct arena arena;

/* The value as JSON, or "line: message". */
static const char *outcome(const char *text) {
    struct yaml_problem problem;
    const struct value *value = yaml_read(&arena, text, strlen(text), &problem);
    if (!value) {
        return arena_format(&arena, "%zu: %s", problem.line, problem.message);
    }
    struct buffer json = {.arena = &arena};
    escape_json(&json, value);
    return json.data;
}

START_TEST(scalars_have_the_core_schema) {
    ck_assert_str_eq(outcome(""), "null");
    ck_assert_str_eq(outcome("[~, True, no, 1.5, -2e3, 0x1f, 0o17, '1', !!str 2, 1e, ., 1-2]"),
                     "[null,true,\"no\",1.5,-2000,31,15,\"1\",\"2\",\"1e\",\".\",\"1-2\"]");
    ck_assert_str_eq(outcome("[2020-08-21, 12345678901234567890]"),
                     "[\"2020-08-21\",\"12345678901234567890\"]");
}

START_TEST(aliases_are_copied) {
    ck_assert_str_eq(outcome("a: &x {b: [&y 1]}\nc: [*x, *y]"),
                     "{\"a\":{\"b\":[1]},\"c\":[{\"b\":[1]},1]}");
    ck_assert_str_eq(outcome("a: &x [*x]"), "1: the alias *x has no anchor");
}

START_TEST(problems_name_their_line) {
    ck_assert_str_eq(outcome("a: {a: 1}\nb: 2\na: 3"), "3: the key \"a\" is repeated");
    ck_assert_int_eq(outcome("a: 1\nb: \"open\nc: 2\n")[0], '2');
    ck_assert_int_eq(outcome("a: 1\nb: {{date}}")[0], '2');
    ck_assert_int_eq(outcome("a: 1\n\nb: \x01")[0], '3');
    ck_assert_int_eq(outcome("[a]\nb")[0], '2');
}

START_TEST(limits_hold) {
    struct buffer bomb = {.arena = &arena};
    struct buffer chain = {.arena = &arena};
    struct buffer deep = {.arena = &arena};
    buffer_append_string(&bomb, "a0: &a0 word\n");
    buffer_append_string(&chain, "a0: &a0 word\n");
    for (int i = 0; i < 100; i++) {
        buffer_format(&bomb, "a%d: &a%d [*a%d, *a%d]\n", i + 1, i + 1, i, i);
        buffer_format(&chain, "a%d: &a%d [*a%d]\n", i + 1, i + 1, i);
        buffer_append_char(&deep, '[');
    }
    ck_assert_ptr_nonnull(strstr(outcome(bomb.data), "aliases expand"));
    ck_assert_ptr_nonnull(strstr(outcome(chain.data), "levels deep"));
    ck_assert_ptr_nonnull(strstr(outcome(deep.data), "levels deep"));
}

/* Returns whether the simple reader took the text. A comment sends any text to libyaml. */
static bool check_against_libyaml(const char *text) {
    struct yaml_problem problem;
    const struct value *simple = simple_read(&arena, text, strlen(text), SCALAR_TYPED);
    const char *commented = arena_concat(&arena, text, "# c\n");
    ck_assert_ptr_null(simple_read(&arena, commented, strlen(commented), SCALAR_TYPED));
    ck_assert_msg(
        !simple || value_equal(simple, yaml_read(&arena, commented, strlen(commented), &problem)),
        "%s", text);
    return simple;
}

START_TEST(simple_text_reads_as_in_libyaml) {
    static const char *const frames[] = {"a: %s%s\n",         "a: [%s%s]\n", "a:\n- %s%s\nb: 1\n",
                                         "a:\n  - x\n%s%s\n", "%s%s: 1\n",   "a: b\n%s%s\n"};
    static const char *const parts[] = {
        "",        " ",    "  ",       "\t",     "\n",     "\r",     "x",      "a",
        "x y",     "1.10", "null",     "é",      "😀",      "-",      "- ",     "  - ",
        "-x",      "---",  "...",      ":",      "x:",     "x: ",    ": ",     "a: ",
        "#",       " #",   "x#",       ",",      "x, y",   "[",      "]",      "[]",
        "[x]",     "{",    "}",        "?",      "&x",     "*x",     "!x",     "|",
        ">",       "%",    "@",        "`",      "'",      "'x'",    "\"",     "\"1\"",
        "\"\\n\"", "\x7f", "\xc2\x85", "\u00a0", "\u2028", "\ufeff", "\uffff", "\xff"};
    for (size_t frame = 0; frame < COUNT_OF(frames); frame++) {
        size_t taken = 0;
        for (size_t i = 0; i < COUNT_OF(parts) * COUNT_OF(parts); i++) {
            taken += check_against_libyaml(arena_format(
                &arena, frames[frame], parts[i / COUNT_OF(parts)], parts[i % COUNT_OF(parts)]));
        }
        ck_assert_uint_gt(taken, 20);
    }
    ck_assert(check_against_libyaml("a:\n- \nb:\n  - 'x'\n  - [1, y]\n\nc d: http://e/#f\ne:\n"));
    ck_assert(!check_against_libyaml(arena_format(&arena, "%01100d: 1\n", 0)));
    struct buffer many = {.arena = &arena};
    for (int i = 0; i < 100; i++) {
        buffer_format(&many, "k%d: %d\n", i, i);
        check_against_libyaml(many.data);
    }
}

UNIT_MAIN("yaml", scalars_have_the_core_schema, aliases_are_copied, problems_name_their_line,
          limits_hold, simple_text_reads_as_in_libyaml)
