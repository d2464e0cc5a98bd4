"""What Obsidian's `query` blocks find, and what an edit costs them."""

import re

import harness
from base_page import note, words

NOTES = {
    "Bread.md": note(
        "# Dough\nMix flour\nand ÉPICES, they said \"hello\".\n\nAdd salt. #food/baked\n"
        "# Oven\n- [ ] call the baker #soon\n- [x] email [[Soup]]\n- plain call",
        status="Draft", minutes=45, aliases="[Loaf]",
    ),
    "Daily/2024-03-09.md": "HappyCat ate flour and salt ![[cat.jpg]] <b>x</b> `<i>`\n\n`#food`",
    "Soup.md": note(
        "#food happycat\n\n- [ ] mix\n\n- [ ] stir", status="Drafted", minutes=5, owner=""
    ),
    "Board.canvas": '{"nodes": [{"id": "a", "type": "text", "text": "a card about salt",'
    '"x": 0, "y": 0, "width": 99, "height": 99}]}',
    "cat.jpg": "picture",
    "unused.jpg": "picture",
}
DAY = "2024-03-09"


def block(text):
    return f"```query\n{text}\n```\n"


def results(page):
    return harness.article(page).split('<div class="internal-query">')[1:]


def titles(markup):
    return " ".join(re.findall(r'"internal-link" href=".*?">(.*?)</a>|$', markup)).strip()


def excerpts(markup):
    found = re.findall(r'"internal-query-excerpt" dir="auto" href="(.*?)">(.*?)</a>', markup)
    return [(href, words(re.sub("</?mark>", "*", text))) for href, text in found]


class Searches(harness.Case):
    def run_all(self, queries, files=NOTES):
        return results(self.export({**files, "Ask.md": "".join(map(block, queries))})["Ask.html"])

    def assert_found(self, cases, files=NOTES):
        shown = self.run_all(cases, files)
        self.assertNotIn("query-error", "".join(shown))
        self.assertEqual(dict(zip(cases, map(titles, shown))), cases)

    def test_terms(self):
        self.assert_found(
            {
                "salt": f"{DAY} Board Bread",
                "FLOUR sal": f"{DAY} Bread",
                "épices": "Bread",
                '"flour and salt"': DAY,
                r'"said \"hello\""': "Bread",
                "card salt OR stir": "Board Soup",
                "salt (card OR oven)": "Board Bread",
                "salt -card -oven": DAY,
                "salt -(flour oven)": f"{DAY} Board",
                r"/^add \w+\./": "Bread",
                r"/^and é/": "Bread",
                "soup": "Bread Soup",
                "loaf": "Bread",
                '"[[Soup]]" email': "Bread",
                '"- [ ] stir"': "Soup",
            }
        )

    def test_operators(self):
        self.assert_found(
            {
                "file:.jpg": "cat.jpg",
                "file:daily": "",
                'path:"daily/2024" OR stir': f"{DAY} Soup",
                r"path:/\d{4}-/ flour": DAY,
                "salt -path:Daily": "Board Bread",
                "content:soup": "Bread",
                "match-case:HappyCat": DAY,
                "match-case:(ignore-case:HAPPYCAT stir)": "Soup",
                "tag:#food": "Bread Soup",
                "tag:foo OR tag:#baked": "",
                "tag:(#soon OR #none) tag:food/baked": "Bread",
                "line:(flour and)": DAY,
                "block:(flour and)": f"{DAY} Bread",
                "block:(flour salt)": DAY,
                "section:(flour salt)": f"{DAY} Bread",
                "section:(salt baker)": "",
                "flour -line:(mix flour)": DAY,
                "task:(call OR stir)": "Bread Soup",
                "task:plain": "",
                "task-todo:email": "",
                'task-done:""': "Bread",
                "task-todo:(tag:#soon)": "Bread",
                "task-done:(tag:#soon)": "",
            }
        )

    def test_properties(self):
        self.assert_found(
            {
                "[aliases]": "Bread",
                "[status:draft]": "Bread Soup",
                '[status:"draft"]': "Bread",
                "[status:none OR /ed$/]": "Soup",
                "[owner:null]": "Soup",
                "[status:null]": "",
                "[minutes:<10]": "Soup",
                "mix [minutes:>5]": "Bread",
                "[owner OR aliases]": "Bread Soup",
                "flour -[status]": DAY,
            }
        )

    def test_excerpts_mark_the_matches_and_lead_to_their_sections(self):
        long = {"Long.md": "é" * 300 + " early needle " + "late " * 200 + "\n\nneedle\n" * 9}
        queries = ["line:(call baker) OR add", '"<i>"', "needle"]
        calls, markup, needles = self.run_all(queries, NOTES | long)
        self.assertEqual(
            excerpts(calls),
            [
                ("Bread.html#dough", "*Add* salt. #food/baked"),
                ("Bread.html#oven", "*call* the *baker* #soon"),
            ],
        )
        self.assertIn("<mark>&lt;i&gt;</mark>", markup)
        self.assertRegex(excerpts(needles)[0][1], r"^… early \*needle\*( late){40,60} …$")
        self.assertEqual(len(excerpts(needles)), 5)

    def test_mistakes_show_in_place_and_in_check(self):
        cases = {
            "salt\n(flour": "line 2: a ) is missing",
            "salt)": "a ( is missing",
            '"<b>salt': "a \" is missing",
            "[status": "a ] is missing",
            "salt OR": "something to search for is missing",
            "colour:red": 'unknown operator "colour:"',
            "/(/": "wrong regular expression",
            "/(a+)+$/": "takes too long",
            "(" * 500: "nest more than 100 deep",
            "a " * 9000: "at most 16 KiB",
        }
        for message, markup in zip(cases.values(), self.run_all(cases, {"A.md": "a" * 40 + "!"})):
            self.assertIn(message, words(markup))
            self.assertNotIn("<b>", markup)
        report = self.run_vaultfs("check", self.vault, status=1).stdout
        self.assertRegex(report, r"Ask\.md:3\b.*a \) is missing")

    def test_without_the_feature_it_is_code(self):
        site = self.export({"vaultfs.yaml": "features: {query_blocks: false}", "A.md": block("a")})
        self.assertIn('class="language-query"', harness.article(site["A.html"]))

    def test_only_what_readers_may_see_matches(self):
        text = "#quokka\n- [ ] quokka ![[quokka.png]]"
        files = {
            "vaultfs.yaml": "encryption: true",
            "Quokka.md": note(text, publish="false", kind="quokka"),
            "Quokka aside.md": note(text, unlisted="true", kind="quokka"),
            "Quokka locked.md": note(text, password="a long one", kind="quokka"),
            "quokka.png": "picture",
            "Open.md": note(
                "seen %%quokka #quokka%% <!-- quokka --> [[Quokka|her]]\n\n%%\n- [ ] quokka\n%%",
                kind='"[[Quokka|her]]"',
            ),
        }
        operators = ["", "file:", "path:", "tag:", "task:", "line:", "content:"]
        cases = {f"{operator}quokka": "" for operator in operators}
        cases |= {"/quok+a/": "", "[kind:quokka]": "", "[password]": ""}
        self.assert_found(cases | {"-nothing": "Ask Open", "seen": "Open"}, files)
        self.assertEqual(excerpts(self.run_all(["seen"], files)[0]), [("Open.html", "*seen* her")])


class Live(harness.Case):
    def test_an_edit_renders_just_the_pages_whose_result_changed(self):
        queries = {"Words": "apple", "Tagged": "tag:#fruit pear", "Folder": "path:Shop/ plum"}
        self.write({f"{name}.md": block(text) for name, text in queries.items()})
        self.write({"A.md": "apple\n\nfig", "Shop/B.md": "#fruit\n\npear\n\nplum"})
        edits = [
            ({"A.md": "apple\n\nfig %%apple%%"}, 0, []),
            ({"A.md": "date\n\napple"}, 1, []),
            ({"A.md": "apple pie"}, 1, ["Words"]),
            ({"Shop/B.md": "#fruit\n\npears\n\nplum"}, 3, ["Tagged"]),
            ({"Shop/C.md": note("#fruit apple pear plum", publish="false")}, 0, []),
        ]
        self.assert_edits_cost(queries, "query_block_result", edits)

    def test_a_save_costs_one_group_though_the_text_outgrows_the_cache(self):
        self.write({f"n/{each}.md": f"word{each} " * 800 for each in range(400)})
        self.write({"Ask.md": block("kettle")})
        for options in ("cache_size=1M", "cache_size=1M,nocache"):
            mount = self.mount(options)
            (mount.html / "Ask.html").read_bytes()
            before = mount.stats()["computed_query_block_group"]
            (mount.vault / "n/7.md").write_text(f"a kettle for {len(options)}")
            self.assertIn(b"for %d" % len(options), (mount.html / "Ask.html").read_bytes())
            self.assertEqual(mount.stats()["computed_query_block_group"], before + 1)
            mount.unmount()


if __name__ == "__main__":
    harness.main()
