"""What an edit costs Dataview's queries, and what a query on `this` costs, counted in a mount."""

import time

import harness
from base_page import block as base_block
from base_page import note, views
from dataview_page import block, results


class Live(harness.Case):
    def start(self, files):
        self.write(files)
        # A file that is scanned in the clock tick of its last change is read again later.
        time.sleep(0.05)
        self.pages = [name[:-3] + ".html" for name in files if name.startswith("Views/")]
        self.live = self.mount()
        self.read_pages()

    def read_pages(self):
        self.shown = {page[6:-5]: (self.live.html / page).read_bytes() for page in self.pages}

    def assert_edit(self, files, evaluated, changed):
        """Reading after the edit evaluates this many queries, and renders just these pages."""
        before, counters = self.shown, self.live.stats()
        harness.write_files(self.live.vault, files)
        self.read_pages()
        spent = {name: count - counters.get(name, 0) for name, count in self.live.stats().items()}
        self.assertEqual([page for page in before if before[page] != self.shown[page]], changed)
        self.assertEqual(spent["computed_dataview_result"], evaluated)
        self.assertEqual(spent["renders"], len(changed))

    def test_an_edit_reaches_just_the_queries_that_read_it(self):
        self.start(
            {
                "Views/Stars.md": block("TABLE stars FROM #film"),
                "Views/Good.md": block("LIST FROM #film WHERE stars > 2"),
                "Views/Plays.md": block('TASK FROM "Plays" WHERE !completed'),
                "Views/Inline.md": "`= [[Film]].year`",
                "Film.md": "#film\nstars:: 3\nyear:: 1970",
                "Plays/Play.md": "- [ ] See it",
            }
        )
        self.assert_edit({"Film.md": "Words #film\nstars:: 3\nyear:: 1970\n- [ ] Buy"}, 0, [])
        self.assert_edit({"Film.md": "#film\nstars:: 4\nyear:: 1970"}, 2, ["Stars"])
        self.assert_edit({"Film.md": "#film\nstars:: 4\nyear:: 1971"}, 1, ["Inline"])
        self.assert_edit({"Other.md": "stars:: 5\n- [ ] Elsewhere"}, 0, [])
        self.assert_edit({"Plays/Play.md": "- [ ] See it\n\nWords"}, 0, [])
        self.assert_edit({"Plays/Play.md": "- [x] See it"}, 1, ["Plays"])
        self.assert_fresh(self.live)

    def test_plugins_settings_that_change_behind_the_mount_count(self):
        self.start(
            {"Views/A.md": "`= this.none`\n\n```tasks\n```", "B.md": "- [ ] Do\n- [x] Did"}
        )

        def wait_for(text, is_shown):
            page = self.live.html / "Views/A.html"
            harness.wait_until(lambda: (text in page.read_text()) == is_shown, text)

        dataview = ".obsidian/plugins/dataview/data.json"
        for word in "nothing1", "nothing2":
            self.write({dataview: f'{{"renderNullAs": "{word}"}}'})
            wait_for(word, True)
        (self.vault / dataview).unlink()
        wait_for("nothing2", False)
        wait_for("Did", True)
        tasks = ".obsidian/plugins/obsidian-tasks-plugin/data.json"
        self.write({tasks: '{"globalQuery": "not done"}'})
        wait_for("Did", False)
        self.wait_until_fresh(self.live)

    def test_a_remount_evaluates_and_parses_nothing(self):
        self.start({"Views/A.md": block("TASK WHERE n = this.n"), "B.md": "- [ ] Do"})
        self.live.unmount()
        self.live = self.mount()
        (self.live.html / "Views/A.html").stat()
        counters = self.live.stats()
        self.assertEqual((counters["computed_dataview_result"], counters["parses"]), (0, 0))

    def test_queries_on_this_in_each_note_cost_their_rows(self):
        queries = [
            "LIST FROM [[]]",
            "LIST WHERE contains(file.outlinks, this.file.link)",
            "LIST WHERE up = this.file.link",
            "LIST WHERE contains(this.file.inlinks, file.link)",
            "TASK WHERE code = this.number + 1000 or string(code) = this.file.name",
        ]
        text = "".join(map(block, queries)) + base_block("filters: number - 1 == this.number")
        count = 1000
        self.start(
            {
                f"Views/{n}.md": note(
                    f"- [ ] T{n} [code:: {n + 1001}]\n\n{text}", up=f'"[[{n // 2}]]"', number=n
                )
                for n in range(count)
            }
        )
        counters = self.live.stats()
        self.assertEqual(counters["computed_dataview_join"], 3)
        self.assertEqual(counters["computed_base_join"], 1)
        self.assertEqual(counters["computed_dataview_items"], count)
        self.assertLess(counters["reads"], 400 * count)
        shown = results(self.shown["7"])
        self.assertEqual([result.text for result in shown[:4]], ["14 15"] * 4)
        self.assertRegex(shown[4].text, "^T6 ")
        self.assertEqual(views(self.shown["7"])[0].names, ["8"])

    def test_queries_that_differ_in_each_note_share_what_they_read(self):
        count = 400
        self.start(
            {f"Views/{n}.md": note(block(f"LIST WHERE n = {n + 1}"), n=n) for n in range(count)}
        )
        self.assertEqual(results(self.shown["7"])[0].text, "8")
        self.assertLess(self.live.stats()["reads"], 200 * count)


if __name__ == "__main__":
    harness.main()
