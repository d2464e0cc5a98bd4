#include "unit.h"

#include "../fuzz/note_laws.h"
#include "note/mark_words.h"
#include "note/markdown.h"
#include "util/escape.h"
#include "util/memory.h"

#include <gumbo.h>
#include <pthread.h>

static struct arena arena;

static const char *json(const struct value *value) {
    struct buffer text = {.arena = &arena};
    escape_json(&text, value);
    for (char *quote = text.data; (quote = strchr(quote, '"'));) {
        *quote = '\'';
    }
    return text.data;
}

static const char *fact(const char *text, const char *name) {
    return json(value_get(laws_parse(&arena, text, false).facts, name));
}

static const char *reported(const char *text, const char *list) {
    return json(value_get(laws_parse(&arena, text, true).report, list));
}

static const char *words(const char *text) {
    struct buffer out = {.arena = &arena};
    note_append_text(&out, laws_parse(&arena, text, false).body);
    return buffer_text(&out);
}

static const char *repeat(const char *before, const char *unit, size_t count, const char *after) {
    struct buffer text = {.arena = &arena};
    buffer_append_string(&text, before);
    for (size_t i = 0; i < count; i++) {
        buffer_append_string(&text, unit);
    }
    buffer_append_string(&text, after);
    return text.data;
}

static const char *error_of(const char *text) {
    return value_text(value_get(laws_parse(&arena, text, false).body, "error"));
}

START_TEST(properties_become_facts) {
    const char *text =
        "---\nTitle: 1984\nAlias: One, Two\nTAGS: '#a b/c, 12'\ncssclass: x y\n"
        "date: 2020-01-02 03:04\nupdated: 2020-13-01\ncover: '[[p.png|9]]'\n---\n#A #d";
    ck_assert_str_eq(fact(text, "title"), "'1984'");
    ck_assert_str_eq(fact(text, "aliases"), "['One','Two']");
    ck_assert_str_eq(fact(text, "tags"), "['a','b/c','d']");
    ck_assert_str_eq(fact(text, "cssclasses"), "['x','y']");
    ck_assert_str_eq(fact(text, "created"), "'2020-01-02T03:04'");
    ck_assert_str_eq(fact(text, "modified"), "null");
    ck_assert_str_eq(fact(text, "image"), "'p.png'");
    ck_assert_str_eq(fact(text, "links"), "{'p.png':''}");
    ck_assert_str_eq(fact("---\naliases: ['Doe, Jane']\n---", "aliases"), "['Doe, Jane']");
    ck_assert_str_eq(fact("---\na: [[b]]\nc: {d: ['[[e]]']}\nf: '[g](h)'\ni: [j]\n---", "links"),
                     "{'b':'','e':'','h':''}");
    ck_assert_str_eq(fact("---\n{\"publish\": true}\n---", "publish"), "true");
}

START_TEST(links_come_with_their_line_of_text) {
    const char *text =
        "# H\n\nSee [[b#x|this]] & [*that*](a%20c.md).\n\n![[e]] `[[no]]` %%[[no]]%%\n\n"
        "<video poster='p.png' src='https://example.org/v'></video>\n\n[^1]: [[unused]]";
    ck_assert_str_eq(fact(text, "links"), "{'a c.md':'See this & that.','b':'See this & that.',"
                                          "'e':'[[no]]','p.png':''}");
    ck_assert_str_eq(fact(text, "embeds"), "['e']");
    ck_assert_str_eq(words(text), "H\nSee this & that.\n[[no]]\n");
    ck_assert_str_eq(words("<div>a<p>b</p>c<b>d</b><table><td>e<td>f</table></div>"),
                     "a b cd e f\n");
    const char *context =
        fact(repeat(repeat("", "слово ", 99, "[[a]] "), "слово ", 99, ""), "links");
    ck_assert_ptr_nonnull(strstr(context, "'…слово"));
    ck_assert_ptr_nonnull(strstr(context, " a слово"));
    ck_assert_ptr_nonnull(strstr(context, "слово…'"));
}

START_TEST(the_report_names_lines) {
    const char *text = "---\na: 1\nb: '[[p]]'\n---\n%%\n\n%%\nx\n[y](q#f)\n\n$$\n\n$$\n\n|h|\n|-|\n"
                       "|![[t]]|\n\n```base\nviews:\n```\n%% open";
    ck_assert_str_eq(reported(text, "links"),
                     "[{'target':'q','fragment':'f','embed':false,'line':9},"
                     "{'target':'t','fragment':'','embed':true,'line':17},"
                     "{'target':'p','fragment':'','embed':false,'line':3}]");
    ck_assert_ptr_nonnull(strstr(reported(text, "problems"), "rest of the note','line':22}"));
}

START_TEST(inline_fields_become_facts) {
    ck_assert_str_eq(fact("**Bold Key**:: [[a]] %%b%%\n> Noël::\nSay [c:: 1] and (d:: (e))\n"
                          "No, key:: f\n`g:: h` $i::j$\n\n- k:: l\n  m\n- [ ] [task:: n]\n\n"
                          "```\no:: p\n```\n%%\nq:: r\n%%",
                          "fields"),
                     "[['Bold Key','[[a]]'],['Noël',''],['c','1'],['d','(e)'],['k','l m']]");
    ck_assert_str_eq(fact("- [x] a", "tasks"), "true");
    ck_assert_str_eq(fact("- a %%\n- [x] b\n%%", "tasks"), "null");
}

START_TEST(items_tell_their_place_and_text) {
    const char *text = "---\na: 1\n---\n# *H*\n- [/] do #t [due:: 1] %%x\ny%% [[l#f|m]] ^id\n"
                       "\t1) k:: v\n\t   w\n\n%%\n- hidden\n%%\n\n```md\n> * in\n```";
    ck_assert_str_eq(
        json(laws_parse(&arena, text, true).items),
        "[{'line':4,'line_count':2,'list':4,'symbol':'-','status':'/',"
        "'text':'do #t [due:: 1]  [[l#f|m]]','section':'*H*','block_id':'id',"
        "'fields':[['due','1']],'tags':['t'],"
        "'links':[{'target':'l','fragment':'f','label':'m','embed':false}]},"
        "{'line':6,'line_count':2,'list':4,'parent':0,'symbol':'1)','text':'k:: v\\nw',"
        "'section':'*H*','fields':[['k','v w']]},"
        "{'line':14,'line_count':1,'list':14,'symbol':'*','text':'in','section':'*H*'}]");
}

START_TEST(broken_front_matter_keeps_what_can_be_read) {
    static const struct {
        const char *text;
        const char *properties;
        const char *line;
    } cases[] = {
        {"---\na: 1\nby:\n- @name\n---\nBody", "{'a':1,'by':['@name']}", "'line':4}]"},
        {"---\nday: {{date}}\na: 1\n---\nBody", "{'day':'{{date}}','a':1}", "'line':2}]"},
        {"---\nlist:\n\t- x\na: 1\n---\nBody", "{'list':['x'],'a':1}", "'line':3}]"},
        {"---\na: 1\nb: 2\na: 3\n---\nBody", "{'a':1,'b':2}", "'line':4}]"},
        {"---\na: 1\nt: One: two\n---\nBody", "{'a':1,'t':'One: two'}", "'line':3}]"},
        {"---\na: \"open\nb: 2\n---\nBody", "{'a':'\\'open','b':2}", "'line':2}]"},
        {"---\na: 1\nBody", "{'a':1}", "'line':1}]"},
        {"---\na: 1\n\nBody\n\n---\n", "{'a':1}", "'line':1}]"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ck_assert_str_eq(fact(cases[i].text, "properties"), cases[i].properties);
        ck_assert_str_eq(words(cases[i].text), "Body\n");
        ck_assert_msg(text_ends_with(reported(cases[i].text, "problems"), cases[i].line), "%s: %s",
                      cases[i].text, reported(cases[i].text, "problems"));
    }
    ck_assert_str_eq(reported("---\n\nA rule, and no properties.", "problems"), "[]");
}

START_TEST(a_private_note_stays_private) {
    const char *const texts[] = {
        "---\nPublish: 'False'\n---",
        "---\npublish: true\ndraft: true\n---",
        "---\npublish: true\npublish: false\n---",
        "---\npublish: true\nPUBLISH: false\n---",
        "---\n- @name\n\tdraft: true\n---",
        "---\na: \"open\npublish: false\n---",
        "---\npublish:false\n---",
        "\n---\npublish: false\n---",
        "---\npublish: false\nBody",
        "---\n\npublish: false\nBody",
        "---\n# why\npublish: false\nBody",
        "---\n{\"publish\": false,\n---",
        "---\na: |\n  text\n...\npublish: false\n---",
        repeat("---\npublish: false\na: ", "[", 100, "\n---"),
        repeat("---\npublish: false\n---\n", "a", NOTE_SIZE_LIMIT, ""),
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        ck_assert_msg(text_equal(fact(texts[i], "publish"), "false"), "%.60s", texts[i]);
    }
    ck_assert_str_eq(fact("---\na: @b\nnot_draft: true\n---", "publish"), "null");
}

START_TEST(each_limit_gives_its_error) {
    enum {
        MANY = 40000,
    };
    const char *const cases[][2] = {
        {repeat("", "a", NOTE_SIZE_LIMIT + 1, ""), "size limit"},
        {repeat("", "> ", 300, "a"), "200 levels"},
        {repeat(repeat("", "*a ", 300, "b"), " a*", 300, ""), "200 levels"},
        {repeat("", "<div>", 300, ""), "200 levels"},
        {repeat(repeat("", "- ", 90, "a"), "\n", 200000, ""), "deeply nested lines"},
        {repeat("", "![[]()", MANY, ""), "unclosed brackets"},
        {repeat("", "[a](b)*c ", MANY, ""), "links among emphasis"},
        {repeat("", "*a **b _c", MANY, ""), "unclosed emphasis"},
        {repeat("", "a <?", MANY, ""), "\"<?\""},
        {repeat(repeat("", "x|", MANY, "\n"), "-|", MANY, "\nx|"), "columns"},
        {repeat("", "a\n-|-|-\n", MANY, ""), "columns"},
        {repeat(repeat(repeat("", "x|", 300, "\n"), "-|", 300, "\n"), "x|\n", MANY, ""), "cells"},
        {repeat("", "<div>", MANY, ""), "unclosed tags"},
        {repeat("<div", " a", MANY, ">"), "attributes"},
        {repeat(repeat("[a]: ", "x", MANY, "\n\n"), "[a] ", MANY, ""), "too many elements"},
        {repeat("---\na: ", "[", 100, "\n---"), "64 levels"},
        {repeat("---\n", "a: b\n", 300000, "---"), "1 MiB"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ck_assert_msg(strstr(error_of(cases[i][0]), cases[i][1]), "%.20s: %s", cases[i][0],
                      error_of(cases[i][0]));
    }
    ck_assert_str_eq(error_of(repeat("", "![a](b.png) ", MANY, "")), "");
    ck_assert_str_eq(error_of(repeat("|a|b|\n|-|-|\n", "|c|d|\n", MANY, "")), "");
    ck_assert_str_eq(error_of(repeat("```\n", "![[]() <? |-|\n", MANY, "```")), "");
}

START_TEST(a_long_note_is_whole) {
    const char *text =
        repeat("[first][end] [^end]\n\n", "Some *more* text.\n\n", MARKDOWN_PART_LINES,
               "[last][end]\n\n[end]: Target\n[^end]: Foot\n\n[no]: reference here");
    ck_assert_str_eq(fact(text, "links"), "{'Target':'first'}");
    ck_assert_str_eq(reported(text, "links"),
                     "[{'target':'Target','fragment':'','embed':false,'line':1},"
                     "{'target':'Target','fragment':'','embed':false,'line':60003}]");
    ck_assert(text_equal(words(text), repeat("first\n", "Some more text.\n", MARKDOWN_PART_LINES,
                                             "last\n[no]: reference here\nFoot\n")));
    const char *line =
        "A line of an endless paragraph with **bold** and [[a link]] in it, as logs have.\n";
    ck_assert_str_eq(error_of(repeat("", line, (16 << 20) / strlen(line) + 1, "")), "");
}

START_TEST(an_empty_heading_has_no_source) {
    const struct value *body =
        laws_parse(&arena, "Some words first\n\n[a]: b\n\n## \n", false).body;
    struct body_reader reader = body_read_value(value_get(body, "html"), BODY_VIEW_SAFE);
    struct body_piece piece;
    while (body_next(&reader, &piece) && piece.kind != BODY_HEADING) {
    }
    ck_assert_str_eq(piece.fields[2], "section");
    ck_assert_str_eq(piece.fields[4], "");
}

START_TEST(what_aborts_gumbo_never_reaches_it) {
    ck_assert_ptr_null(laws_check("<table><svg><desc><![CDATA[a]]>b"));
    ck_assert_ptr_null(laws_check("<table><math><select><mi><select></table>"));
    ck_assert_ptr_null(laws_check("<table><svg><select><desc><select></table>"));
}

static const char threaded_text[] =
    "~~a~~ ==b== www.example.org c@example.org [[d]] <b>e</b>[^f]\n\n|g|\n|-|\n|~~h~~|\n\n[^f]: i";

static void *parse_often(void *expected) {
    bool is_same = true;
    for (int i = 0; i < 5000 && is_same; i++) {
        struct arena scratch = {0};
        is_same = value_equal(laws_parse(&scratch, threaded_text, false).body, expected);
        arena_free(&scratch);
    }
    return is_same ? expected : NULL;
}

START_TEST(two_threads_parse_alike) {
    const struct value *body = laws_parse(&arena, threaded_text, false).body;
    void *expected = arena_copy(&arena, body, value_size(body));
    pthread_t other;
    ck_assert_int_eq(pthread_create(&other, NULL, parse_often, expected), 0);
    ck_assert_ptr_nonnull(parse_often(expected));
    void *result;
    ck_assert_int_eq(pthread_join(other, &result), 0);
    ck_assert_ptr_nonnull(result);
}

static const char markdown_words[] =
    "\n,\n,\n\n,\n\n, , ,a,é,# ,## ,> ,- ,1. ,    "
    ",\t,[[,]],![[,[[a#b|c]],[,],](,),![,^[,[^a],[^a]: ,"
    " ^id,\n^id,%%,<!--,-->,$,$$,`,```,*,**,_,==,~~,\\,|,\n|-|\n,---,[!a]- ,[x] ,#t,https://a.b,"
    "www.a.b,a@b.cd,&#2;,&#3;,&#1;,\x02,<b>,</b>,<div>,</div>,<script>,</script>,<svg>,<br>,<a "
    "href=,>,::,[k:: ,(k:: ,(,。,{ #a},2. ,\n```md\n,\n~~~md\n,\n~~~\n,\ntab: ,\n$$\n,";
static const char html_words[] =
    "\n\n,\n\n# h\n\n,\n\np ^i\n\n,*a*, ,\",',>,/>, onload=a, href=javascript:a, src=a.png, id=a,"
    "<![CDATA[,]]>,<!,<?,<a,<img,<svg,<path,<a>,</a>,<b>,</b>,<p>,</p>,<div>,</div>,<li>,<ul>,<dd>,"
    "<table>,</table>,<tr>,</tr>,<td>,</td>,<th>,<tbody>,</tbody>,<caption>,</caption>,<col>,"
    "<colgroup>,<svg>,</svg>,<svg/>,<desc>,</desc>,<title>,</title>,<foreignObject>,<math>,<mi>,"
    "<select>,<template>,<script>,</script>,<style>,<textarea>,</textarea>,<iframe>,</iframe>,<h1>,"
    "<font color>,<image>,<ruby>,<rt>,<frameset>,</body>,</html>,</br>,<article>,<noembed>,<hr>,";

static size_t pick(uint64_t *state, size_t count) {
    *state = *state * UINT64_C(6364136223846793005) + 1;
    return (size_t)(*state >> 33) % count;
}

/* NOTE_TEST_ROUNDS asks for a longer run. */
static void check_random_notes(const char *vocabulary) {
    struct string_list parts = {.arena = &arena};
    for (const char *at = vocabulary; *at; at = strchr(at, ',') + 1) {
        string_list_add(&parts, arena_copy(&arena, at, strcspn(at, ",")));
    }
    const char *wanted = getenv("NOTE_TEST_ROUNDS");
    uint64_t state = 1;
    struct buffer text = {.arena = &arena};
    for (long round = wanted ? strtol(wanted, NULL, 10) : 8000; round > 0; round--) {
        buffer_resize(&text, 0);
        for (size_t count = 1 + pick(&state, 30); count; count--) {
            buffer_append_string(&text, parts.items[pick(&state, parts.count)]);
        }
        const char *broken = laws_check(text.data);
        if (broken) {
            ck_abort_msg("%s in: %s", broken, text.data);
        }
    }
}

static void *allocate_for_gumbo(void *budget, size_t size) {
    return budget_resize(budget, NULL, size);
}

static void release_for_gumbo(void *budget, void *memory) {
    budget_release(budget, memory);
}

/* Without the guard of html_parser.c, which knows this input. */
static void trip_gumbo(void *budget) {
    static const char html[] = "<table><svg><select><title><select><td>";
    GumboOptions options = kGumboDefaultOptions;
    options.allocator = allocate_for_gumbo;
    options.deallocator = release_for_gumbo;
    options.userdata = budget;
    gumbo_parse_with_options(&options, html, strlen(html));
}

START_TEST(a_failed_assertion_ends_only_the_parse) {
    struct budget budget = {0};
    const char *problem = budget_run(&budget, trip_gumbo, &budget);
#ifdef HAVE_STURDY_GUMBO
    ck_assert_ptr_null(problem);
#else
    ck_assert_pstr_eq(problem, "the note has markup that the parser cannot read");
#endif
    budget_free(&budget);
}

START_TEST(random_markdown_keeps_the_laws) {
    check_random_notes(markdown_words);
}

START_TEST(random_html_keeps_the_laws) {
    check_random_notes(html_words);
}

static const struct value *body_of(const char *text) {
    return laws_parse(&arena, text, false).body;
}

static void *parse_alone(void *text) {
    return (void *)body_of(text);
}

/* A new thread remembers no HTML. There are more inputs than places, and some pass each limit. */
START_TEST(remembered_html_reads_as_new_html) {
    static const char *const units[] = {"<b>a</b>",       "<script>a</script>",
                                        "<i onclick=b>",  "<img src=p.png>",
                                        "\n\n<div>\n\na", "<u title='\"\"'>"};
    for (size_t i = 0; i < COUNT_OF(units) * 20; i++) {
        const char *text = repeat("a ", units[i % COUNT_OF(units)], 1 + i / COUNT_OF(units), " b");
        pthread_t thread;
        void *fresh;
        ck_assert_int_eq(pthread_create(&thread, NULL, parse_alone, (void *)text), 0);
        ck_assert_int_eq(pthread_join(thread, &fresh), 0);
        ck_assert_msg(value_equal(body_of(text), fresh), "%s", text);
        ck_assert_msg(value_equal(body_of(text), fresh), "%s", text);
    }
}

/* cmark is spared some empty lines and comments, but none with a space in it or a tab after it. */
START_TEST(idle_lines_change_nothing) {
    static const char *const lines[] = {"",    "<!-- c -->", "# H",   "- a", "  b",  "^id1",
                                        "> q", "[[l]]",      "    c", "```", "<div>"};
    const size_t count = COUNT_OF(lines);
    for (size_t i = 0; i < count * count * count; i++) {
        const char *before = lines[i % (count - 2)];
        const char *after = lines[i / count % count];
        const char *last = lines[i / count / count];
        const char *frame = "%s\n<!-- a -->\n%s\n<!-- b -->%s\n%s\n%s\n%s";
        struct laws_note spared =
            laws_parse(&arena, arena_format(&arena, frame, before, "", "", "", after, last), true);
        struct laws_note whole = laws_parse(
            &arena, arena_format(&arena, frame, before, " ", "\t", " ", after, last), true);
        ck_assert(value_equal(spared.body, whole.body));
        ck_assert(value_equal(spared.report, whole.report));
        ck_assert(value_equal(spared.items, whole.items));
    }
    ck_assert_str_eq(words("```\n<!-- a -->\n\n<!-- b -->\n# H\n\n```"),
                     "<!-- a -->\n<!-- b -->\n# H\n");
    ck_assert_str_eq(words("<div>\n<!-- a -->\n\n*b*"), "b\n");
}

START_TEST(plain_text_is_right_at_every_offset) {
    for (size_t i = 1; i < 20; i++) {
        const char *word = repeat("", "é", i / 2, i % 2 ? "a" : "");
        ck_assert_str_eq(
            words(arena_format(&arena, "%s&%s**b**%s<br>%s\"\n\n%s", word, word, word, word, word)),
            arena_format(&arena, "%s&%sb%s %s\"\n%s\n", word, word, word, word, word));
    }
}

START_TEST(a_context_does_not_depend_on_later_links) {
    for (size_t i = 0; i < 100; i++) {
        const char *text = repeat("[[a]] ", "é\n", i, "b\n\nc");
        const struct value *alone = value_get(laws_parse(&arena, text, false).facts, "links");
        const struct value *followed = value_get(
            laws_parse(&arena, arena_concat(&arena, text, " [[z]]"), false).facts, "links");
        ck_assert_str_eq(value_text_at(alone, 0), value_text_at(followed, 0));
    }
}

/* Each key with each slip: a character added, dropped or changed, or two that change places. */
START_TEST(the_quick_look_misses_no_key) {
    static const char *const names[] = {
        "publish",    "draft",        "password",       "unlisted",    "dg-publish",
        "published",  "public",       "private",        "unpublished", "is-draft",
        "no-publish", "dont-publish", "do-not-publish", "confidential"};
    static const char *const strays[] = {"", "x", "P", "7", " ", "-", "*"};
    for (size_t i = 0; i < COUNT_OF(names) * COUNT_OF(strays); i++) {
        const char *name = names[i / COUNT_OF(strays)];
        const char *stray = strays[i % COUNT_OF(strays)];
        ck_assert_str_eq(mark_words_read_key(name, strlen(name)).key->name, name);
        for (int at = 0; name[at]; at++) {
            const char *rest = name + at + 1;
            const char *slips[] = {
                arena_format(&arena, "%.*s%s%s", at, name, stray, name + at),
                arena_format(&arena, "%.*s%s%s", at, name, stray, rest),
                arena_format(&arena, "%.*s%.1s%c%s", at, name, rest, name[at], rest + (*rest != 0)),
            };
            for (size_t j = 0; j < COUNT_OF(slips); j++) {
                bool is_key = mark_words_read_key(slips[j], strlen(slips[j])).key;
                ck_assert_msg(!is_key || mark_words_may_start(
                                             arena_format(&arena, "> **%s**:: no\nb", slips[j])),
                              "%s", slips[j]);
            }
        }
    }
    ck_assert(mark_words_may_start("draft true"));
    ck_assert(mark_words_may_start("ｄraft: true"));
    ck_assert(mark_words_may_start("dr\u200baft: true"));
    ck_assert(!mark_words_may_start("Drafting is fun: yes\ndraft: true"));
}

UNIT_MAIN("note", remembered_html_reads_as_new_html, idle_lines_change_nothing,
          plain_text_is_right_at_every_offset, a_context_does_not_depend_on_later_links,
          the_quick_look_misses_no_key, inline_fields_become_facts, items_tell_their_place_and_text,
          properties_become_facts, links_come_with_their_line_of_text, the_report_names_lines,
          broken_front_matter_keeps_what_can_be_read, a_private_note_stays_private,
          each_limit_gives_its_error, a_long_note_is_whole, an_empty_heading_has_no_source,
          what_aborts_gumbo_never_reaches_it, a_failed_assertion_ends_only_the_parse,
          two_threads_parse_alike, random_markdown_keeps_the_laws, random_html_keeps_the_laws)
