#include "unit.h"
#include "util/escape.h"
#include "util/map.h"
#include "util/memory.h"
#include "util/path.h"
#include "util/signs.h"
#include "util/text.h"
#include "util/value.h"

static struct arena arena;

START_TEST(values_nest_and_read_back) {
    struct value_writer out = VALUE_WRITER_IN(&arena);
    value_begin_map(&out, NULL);
    value_put_number(&out, "a", 0.1);
    value_begin_list(&out, "b");
    value_put_string(&out, NULL, "</script>\"\n\xff");
    value_put_boolean(&out, NULL, true);
    value_begin_map(&out, NULL);
    value_end(&out);
    value_end(&out);
    value_put_null(&out, "c");
    value_end(&out);
    const struct value *map = value_finish(&out);
    struct buffer json = {.arena = &arena};
    escape_json(&json, map);
    ck_assert_str_eq(json.data,
                     "{\"a\":0.1,\"b\":[\"\\u003C/script>\\\"\\n\\uFFFD\",true,{}],\"c\":null}");
    ck_assert(value_is_true(value_at(value_search(map, "b"), 1)));
    ck_assert_ptr_null(value_search(map, "bb"));
    ck_assert_ptr_null(value_get(value_get(map, "a"), "deeper"));
    ck_assert(value_equal(value_copy(&arena, map), map));
    arena_free(&arena);
}
END_TEST

START_TEST(a_map_survives_removals) {
    struct map map = {0};
    for (int i = 0; i < 5000; i++) {
        map_put(&map, arena_format(&arena, "%d", i))->value = &arena;
    }
    for (int i = 0; i < 5000; i += 3) {
        ck_assert_ptr_eq(map_remove(&map, arena_format(&arena, "%d", i)), &arena);
    }
    for (int i = 0; i < 5000; i++) {
        ck_assert_ptr_eq(map_get(&map, arena_format(&arena, "%d", i)), i % 3 ? &arena : NULL);
    }
    ck_assert_uint_eq(map_count(&map), 3333);
    map_free(&map);
    arena_free(&arena);
}
END_TEST

START_TEST(a_large_table_grows_a_part_at_a_time) {
    static char items[200000];
    struct table table = {0};
    for (size_t i = 0; i < sizeof items; i++) {
        table_add(&table, i / 2, &items[i]);
    }
    ck_assert_uint_eq(table.capacity, 0);
    ck_assert_uint_lt(table.parts[0].capacity, sizeof items / 50);
    for (size_t i = 0; i < sizeof items; i += 2) {
        table_remove(&table, i / 2, &items[i]);
    }
    size_t cursor = 0;
    for (char *item; (item = table_next(&table, &cursor));) {
        ++*item;
    }
    size_t right = 0;
    for (size_t i = 0; i < sizeof items; i += 2) {
        right += !items[i] && items[i + 1] == 1 && table_get(&table, i / 2) == &items[i + 1];
    }
    ck_assert_uint_eq(right, sizeof items / 2);
    ck_assert_uint_eq(table.count, right);
    ck_assert_ptr_null(table_next(&table, &cursor));
    table_free(&table);
}
END_TEST

START_TEST(buffers_in_one_arena_grow_apart) {
    struct buffer first = {.arena = &arena};
    struct buffer second = {.arena = &arena};
    for (int i = 0; i < 50000; i++) {
        buffer_format(&first, "%d", i % 10);
        buffer_append(&second, "x", i % 100 == 0);
    }
    ck_assert_uint_eq(strlen(first.data), 50000);
    ck_assert(text_ends_with(first.data, "0123456789"));
    ck_assert_uint_eq(strspn(second.data, "x"), 500);
    arena_free(&arena);
}
END_TEST

START_TEST(text_is_escaped_for_its_place) {
    struct buffer out = {.arena = &arena};
    escape_html(&out, "<a href=\"x\">&é\x01\xc3");
    escape_url_path(&out, "/a b#?%é:");
    escape_decode_url(&out, " a%20b%zz%00%");
    ck_assert_str_eq(out.data, "&lt;a href=&quot;x&quot;&gt;&amp;é\uFFFD\uFFFD"
                               "/a%20b%23%3F%25%C3%A9%3A a b%zz%00%");
    buffer_resize(&out, 0);
    escape_json_string(&out, "я日\u2028\xe6\x97<\xd1<\xed\xa0\x80\xe6\x97");
    ck_assert_str_eq(
        out.data,
        "\"я日\\u2028\\uFFFD\\uFFFD\\u003C\\uFFFD\\u003C\\uFFFD\\uFFFD\\uFFFD\\uFFFD\\uFFFD\"");
    arena_free(&arena);
}
END_TEST

/* The escapes look at eight bytes at once. */
START_TEST(a_byte_is_escaped_alike_in_any_place) {
    void (*const escapes[])(struct buffer *, const char *) = {escape_html, escape_json_string};
    for (int quotes = 0; quotes < 2; quotes++) {
        for (int byte = 1; byte < 256; byte++) {
            struct buffer alone = {.arena = &arena};
            escapes[quotes](&alone, (char[]){(char)byte, '\0'});
            for (int place = 0; place < 18 * 18; place++) {
                const char *before = &"================="[place / 18];
                const char *after = &"#################"[place % 18];
                struct buffer out = {.arena = &arena};
                escapes[quotes](&out, arena_format(&arena, "%s%c%s", before, byte, after));
                const char *expected = arena_format(&arena, "%.*s%s%.*s%s%.*s", quotes, "\"",
                                                    before, (int)alone.length - 2 * quotes,
                                                    alone.data + quotes, after, quotes, "\"");
                if (!text_equal(out.data, expected)) {
                    ck_abort_msg("%s is not %s", out.data, expected);
                }
            }
            arena_free(&arena);
        }
    }
}
END_TEST

START_TEST(ascii_ends_at_the_right_byte_in_a_text_of_any_length) {
    for (size_t length = 0; length < 70; length++) {
        for (size_t place = 0; place <= length; place++) {
            char *text = memset(malloc(length + !length), 0x7f, length);
            memset(text + place, 0x80, length - place);
            ck_assert_uint_eq(text_ascii_length(text, length), place);
            free(text);
        }
    }
}
END_TEST

START_TEST(a_word_is_found_as_by_the_c_library) {
    const char *const texts[] = {"",    "x",     "xa", "ax",   "aax",
                                 "xax", "axaxb", "::", ":a::", "kanban"};
    for (size_t text = 0; text < COUNT_OF(texts); text++) {
        for (size_t word = 1; word < COUNT_OF(texts); word++) {
            ck_assert_ptr_eq(signs_find(texts[text], texts[word]),
                             strstr(texts[text], texts[word]));
        }
    }
    ck_assert_ptr_null(signs_find(&"ax"[1], "ax"));
}
END_TEST

START_TEST(numbers_take_their_shortest_form) {
    const double numbers[] = {0, -0.0, 10, -3, 2.5, 999999999999999, 1e15, 0.1 + 0.2};
    struct buffer out = {.arena = &arena};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        text_append_number(&out, numbers[i]);
        buffer_append_char(&out, ' ');
    }
    ck_assert_str_eq(out.data, "0 0 10 -3 2.5 999999999999999 1e+15 0.30000000000000004 ");
    arena_free(&arena);
}
END_TEST

START_TEST(an_extension_needs_a_name_before_it) {
    ck_assert_str_eq(path_extension("a.b/c.tar.gz"), ".gz");
    ck_assert_str_eq(path_extension("a/..md"), ".md");
    const char *const without[] = {"", ".md", "a/.md", "a.b/c", "a.b/"};
    for (size_t i = 0; i < sizeof without / sizeof *without; i++) {
        ck_assert_ptr_eq(path_extension(without[i]), without[i] + strlen(without[i]));
    }
}
END_TEST

START_TEST(names_fold_sort_and_slug) {
    ck_assert_str_eq(text_fold(&arena, "@AZ[`az{ and ÉÉ"), "@az[`az{ and éé");
    ck_assert_str_eq(text_fold(&arena, "@AZ[`az{\xc1"), "@az[`az{\xc1");
    ck_assert_str_eq(text_fold(&arena, "CAFE\u0301 Straße"), "café strasse");
    ck_assert_str_eq(text_slug(&arena, " 🗂️ Ça — va? 日本 "), "ça-va-日本");
    ck_assert_int_lt(text_compare_natural("note 2", "Note 10"), 0);
    ck_assert_int_ne(text_compare_natural("a01", "a1"), 0);
    ck_assert_uint_eq(text_cut("aé", 3, 2), 1);
    ck_assert_uint_eq(text_distance("kitten", "sitting"), 3);
    arena_free(&arena);
}
END_TEST

START_TEST(paths_stay_inside_the_root) {
    ck_assert_str_eq(path_normalize(&arena, "/a//./b/../c/"), "a/c");
    ck_assert_ptr_null(path_normalize(&arena, "a/../.."));
    ck_assert_str_eq(path_relative(&arena, "a/bc/d.html", "a/b/e.html"), "../b/e.html");
    ck_assert_str_eq(path_inside("a", "a/b"), "b");
    ck_assert_ptr_null(path_inside("a", "ab/c"));
    ck_assert_str_eq(path_extension("a.b/.c"), "");
    arena_free(&arena);
}
END_TEST

UNIT_MAIN("util", values_nest_and_read_back, a_map_survives_removals,
          a_large_table_grows_a_part_at_a_time, buffers_in_one_arena_grow_apart,
          text_is_escaped_for_its_place, names_fold_sort_and_slug,
          a_byte_is_escaped_alike_in_any_place, numbers_take_their_shortest_form,
          ascii_ends_at_the_right_byte_in_a_text_of_any_length, a_word_is_found_as_by_the_c_library,
          an_extension_needs_a_name_before_it, paths_stay_inside_the_root)
