"""_theme/: overrides, layouts, data and words, and what a change to each renders again."""

import re

import harness

NOTES = {"A.md": "To [[B]].", "B.md": "Plain.", "f/C.md": "---\nlayout: card\nServes: 4\n---\nC."}


def pages(site):
    return {path: content for path, content in site.items() if path.endswith(".html")}


class Overrides(harness.Case):
    def test_any_file_can_be_replaced_or_added(self):
        font = bytes(range(256))
        site = self.export(
            {
                **NOTES,
                "_theme/partials/footer.html": "<footer>{{title}} of {{site.title}}</footer>",
                "_theme/folder.html": "{{#listing.items}}{{title}}={{url}}{{/listing.items}}",
                "_theme/static/theme.css": "body {}",
                "_theme/static/settings.css": "/* mine */",
                "_theme/static/fonts/a.woff2": font,
            }
        )
        self.assertIn(b"<footer>A of Notes</footer>", site["A.html"])
        self.assertEqual(site["f/index.html"], b"C=C.html")
        self.assertEqual(site["static/theme.css"], b"body {}")
        self.assertEqual(site["static/settings.css"], b"/* mine */")
        self.assertEqual(site["static/fonts/a.woff2"], font)
        self.assertEqual([path for path in site if "_theme" in path or "partials" in path], [])

    def test_a_layout_reads_properties_and_data(self):
        site = self.export(
            {
                **NOTES,
                "D.md": "---\nlayout: ../../A\n---",
                "_theme/layouts/card.html": "{{properties.serves}}|{{#properties}}{{Serves}}"
                "{{/properties}}|{{#data.menu}}{{root}}{{.}} {{/data.menu}}|{{data.shop.a.b}}|"
                "{{#data}}{{shop.a.b}}{{/data}}|{{data.none.x}}|{{{content}}}",
                "_theme/data/menu.yaml": "- one\n- <two>",
                "_theme/data/shop.json": '{"a": {"b": 7}}',
            }
        )
        self.assertEqual(site["f/C.html"].strip(), b"4|4|../one ../&lt;two&gt; |7|7||<p>C.</p>")
        self.assertIn(b"<article", site["D.html"])

    def test_words_are_counted_in_any_script(self):
        counts = {"": 0, "a": 1, "één twee": 2, "日本語 and中x": 6, "да 🙂 нет " * 37: 111}
        notes = {f"{number}.md": text for number, text in enumerate(counts)}
        site = self.export({**notes, "_theme/note.html": "{{outline.words}}"})
        found = [int(site[f"{number}.html"]) for number in range(len(counts))]
        self.assertEqual(found, list(counts.values()))

    def test_a_copy_of_the_theme_changes_nothing(self):
        before = self.export(NOTES)
        self.run_vaultfs("init", "--theme", self.vault)
        self.assert_same_tree(self.export(), before)
        self.assertNotIn("_theme", self.run_vaultfs("check", self.vault, status=None).stdout)

    def test_a_broken_template_gives_way_and_says_why(self):
        for name, text, message in (
            ("note.html", "\n{{#title}}", "note.html:2: &quot;title&quot; is never closed"),
            ("partials/title.html", "{{a", "partials/title.html:1: a tag has no closing }}"),
            ("partials/footer.html", "x{{> footer}}", "partials/footer.html:1: partials nest"),
            ("layouts/card.html", "{{/a}}", "layouts/card.html:1: &quot;a&quot; is closed but"),
        ):
            html = self.export({**NOTES, f"_theme/{name}": text})["f/C.html"].decode()
            self.assertIn(f"_theme/{message}", html)
            self.assertIn("C.", harness.article(html))
            self.assertEqual(html.count("<h1"), 1)
            (self.vault / "_theme" / name).unlink()

    def test_check_names_file_and_line(self):
        faults = {
            "note.html": ("\n\n{{#a}}", '3: .*"a" is never closed'),
            "tag.html": ("\n{{> hed}}", "2: .*no partial _theme/partials/hed.html"),
            "data/a.yaml": ("a: 1\na: 2", "2: "),
            "words/mine.yaml": ("copy: {count}", '1: .*"name: text"'),
            "style.css": ("", "1: .*go in static/"),
        }
        self.write({f"_theme/{name}": text for name, (text, _) in faults.items()})
        report = self.run_vaultfs("check", self.vault, status=1).stdout
        for name, (_, pattern) in faults.items():
            self.assertRegex(report, f"_theme/{name}:{pattern}")

    def test_attachments_that_the_theme_names_are_published(self):
        used = {"p/a b.png", "p/b.png", "p/c (1).png"}
        site = self.export(
            {
                **dict.fromkeys(used | {"p/x.png", "p/y.png", "p/z.png"}, b"x"),
                "_theme/static/custom.css": 'a { b: url( "../p/a%20b.png?v=1") url(../p/b.png) }'
                "/* url(../p/x.png) */ a { b: url(p/z.png) url(data:,) url(",
                "_theme/partials/footer.html": '<img src="{{root}}p/c (1).png">'
                "{{! {{root}}p/y.png }}",
            }
        )
        self.assertEqual({path for path in site if path.endswith(".png")}, used)

    def test_a_link_does_not_lead_into_the_theme(self):
        site = self.export({"A.md": "[[mine.css]]", "_theme/static/mine.css": "a {}"})
        self.assertIn("is-unresolved", harness.article(site["A.html"].decode()))

    def test_words_come_from_the_language_the_theme_and_the_settings(self):
        site = self.export(
            {
                **NOTES,
                "_theme/languages/de.yaml": "skip: Weiter\nhome: Anfang",
                "_theme/words/mine.yaml": "greeting: Hallo",
                "_theme/partials/footer.html": "[{{words.greeting}}]",
                "vaultfs.yaml": "language: de-CH\nwords: {home: Daheim}",
            }
        )
        for word in (">Suchen<", ">Weiter<", ">Daheim<", "[Hallo]"):
            self.assertIn(word, site["B.html"].decode())
        self.assertIn(b'"home":"Daheim"', site["static/settings.js"])

    def test_translations_match_the_english_names_and_placeholders(self):
        def placeholders(*files):
            lines = [line for file in files for line in file.read_text().splitlines()]
            entries = (line.split(": ", 1) for line in lines if line and line[0] != "#")
            return {key: sorted(re.findall(r"\{\w+\}", text)) for key, text in entries}

        theme = harness.ROOT / "src/theme"
        languages = list(theme.glob("languages/*.yaml"))
        self.assertTrue(languages)
        english = placeholders(*theme.glob("words/*"))
        for language in languages:
            for key, names in placeholders(language).items():
                self.assertEqual(names, english.get(key), f"{language.name}: {key}")

    def test_the_manual_names_every_variable(self):
        table = (harness.ROOT / "src/site/page/page_variables.c").read_text()
        names = re.findall(r'\{"(\w+)", \w+\}', table)
        manual = (harness.ROOT / "doc/Themes.md").read_text()
        self.assertGreater(len(names), 30)
        self.assertEqual([name for name in names if not re.search(f"`{name}[`.]", manual)], [])


class Changes(harness.Case):
    def rendered_after(self, mount, files):
        """The pages that a change makes the mount render again."""
        paths = list(pages(harness.read_tree(mount.html)))
        harness.write_files(mount.vault, files)
        rendered = set()
        for path in paths:
            before = mount.stats()["renders"]
            (mount.html / path).read_bytes()
            if mount.stats()["renders"] != before:
                rendered.add(path)
        self.assert_fresh(mount)
        return rendered

    def test_styles_scripts_and_colours_render_no_page(self):
        self.write({**NOTES, "vaultfs.yaml": "title: T"})
        mount = self.mount()
        for files in (
            {"_theme/static/custom.css": "a {}"},
            {"_theme/static/custom.css": "b {}", "_theme/static/theme.css": "i {}"},
            {"_theme/static/custom.js": "0", "_theme/static/new.svg": "<svg/>"},
            {"vaultfs.yaml": "title: T\ncolors: {accent: '#123456'}\nfonts: {text: Georgia}"},
        ):
            self.assertEqual(self.rendered_after(mount, files), set())
        sheet = (mount.html / "static/settings.css").read_text()
        self.assertIn("--light-accent: #123456;", sheet)
        self.assertIn("--font-text: Georgia,", sheet)

    def test_a_template_renders_the_pages_that_used_it(self):
        self.write(NOTES)
        mount = self.mount()
        # A note's template names both partials, though a page may leave out their sections.
        notes = {"A.html", "B.html", "f/C.html"}
        for name, affected, naming in (
            ("partials/backlinks.html", {"B.html"}, notes),
            ("partials/listing.html", {"index.html", "f/index.html"}, notes),
            ("partials/unused.html", set(), set()),
            ("layouts/card.html", {"f/C.html"}, set()),
            ("404.html", {"404.html"}, set()),
        ):
            for text in ("first", "second"):
                rendered = self.rendered_after(mount, {f"_theme/{name}": text})
                self.assertLessEqual(affected, rendered)
                self.assertLessEqual(rendered, affected | naming)

    def test_a_partial_at_any_depth_reaches_the_page(self):
        chain = {f"_theme/partials/{n}.html": f"{n} {{{{> {n + 1}}}}}" for n in range(40)}
        layout = "{{> 0}}{{#never}}{{> broken}}{{/never}}"
        self.write({**NOTES, **chain, "_theme/layouts/card.html": layout})
        mount = self.mount()
        for name, affected in (("broken", set()), ("40", {"f/C.html"}), ("3", {"f/C.html"})):
            text = "{{#a}}" if name == "broken" else "end"
            rendered = self.rendered_after(mount, {f"_theme/partials/{name}.html": text})
            self.assertEqual(rendered, affected)
        self.assertEqual((mount.html / "f/C.html").read_text(), "0 1 2 end")

    def test_a_page_depends_on_just_what_its_template_reads(self):
        self.write({**NOTES, "_theme/layouts/card.html": "{{data.shop.open}}"})
        mount = self.mount()
        for files, affected in (
            ({"_theme/data/shop.yaml": "open: 9\nclose: 5"}, {"f/C.html"}),
            ({"_theme/data/shop.yaml": "open: 9\nclose: 6"}, set()),
            ({"_theme/data/other.json": "{}"}, set()),
            ({"_theme/data/shop.yaml": "open: 8"}, {"f/C.html"}),
            # The root's listing shows B's first words.
            ({"B.md": "To [[C]], whose layout shows no backlinks."}, {"B.html", "index.html"}),
            ({"B.md": "To [[C]], whose layout shows no backlinks.\n\n## More"}, {"B.html"}),
        ):
            self.assertEqual(self.rendered_after(mount, files), affected)

    def test_a_new_note_changes_few_of_the_hubs_pages(self):
        self.use_shared_vault("hub")
        before = pages(self.export())
        note = "---\ntags: [seedling, MOC]\n---\nOn [[dataview]] and [[Zettelkasten]]."
        after = pages(self.export({"05 - Concepts/A fresh note.md": note}))
        changed = {path for path in after if after[path] != before.get(path)}
        linked = {path for path in changed if re.search("/(dataview|Zettelkasten).html", path)}
        self.assertEqual(len(linked), 2)
        self.assertLess(len(changed - linked), 20, changed)


if __name__ == "__main__":
    harness.main()
