"""The search index. tests/browser/search.test.mjs has what a reader finds with it."""

import json
import re

import harness
from data_scripts import changed_paths, data, numbered_notes, search_index, shards, sizes


def stems(site):
    """Each is how many characters to drop from the term, then what to add."""
    terms = (item for shard in shards(site, "static/search/terms-") for item in shard.items())
    return {term: set(fields.split(" ")[2:]) for term, fields in terms}


def markers(site):
    files = (content for path, content in site.items() if path.startswith("static/search/"))
    return set(re.findall(r"\bzq[a-z]{4,}", b" ".join(files).decode()))


class Index(harness.Case):
    def test_weights(self):
        index = search_index(
            self.export(
                {
                    "Kettle.md": "",
                    "The old kettle.md": "",
                    "Alias.md": "---\naliases: [copper kettle]\n---\n",
                    "Heading.md": "## Kettle",
                    "Often.md": "kettle " * 50,
                    "Once.md": "A KETTLE. #Home/Kitchen",
                    "Board.canvas": json.dumps(
                        {
                            "nodes": [
                                dict(
                                    id="1", type="text", text="kettle", x=0, y=0, width=9, height=9
                                )
                            ]
                        }
                    ),
                }
            )
        )
        self.assertEqual(
            index["kettle"],
            {
                "Kettle": 15,
                "Alias": 14,
                "The old kettle": 13,
                "Heading": 5,
                "Often": 4,
                "Once": 0,
                "Board": 0,
            },
        )
        self.assertEqual((list(index["#home"]), list(index["#home/kitchen"])), (["Once"], ["Once"]))

    def test_is_whole_when_sharded(self):
        site = self.export(numbered_notes(3000))
        index = search_index(site)
        self.assertEqual(len(sizes(site, "static/search/terms-")), 512)
        self.assertEqual(len(index["common"]), 3000)
        self.assertEqual(
            [list(index[f"only{i}"]) for i in range(3000)], [[f"Note {i}"] for i in range(3000)]
        )

    def test_has_the_words_past_what_a_snippet_can_show(self):
        site = self.export({"Long.md": "filler " * 20_000 + "\n\n# Kettle\n\ncopper"})
        (page,) = [page for shard in shards(site, "static/search/pages-") for page in shard]
        self.assertNotIn("copper", page["text"])
        index = search_index(site)
        self.assertEqual((index["kettle"], index["copper"]), ({"Long": 5}, {"Long": 0}))

    def test_an_edit_changes_a_few_small_files_of_the_hub(self):
        self.use_shared_vault("hub")
        before = self.export()
        note = self.vault / "00 - Start here.md"
        note.write_text(note.read_text().replace(" mistake ", " plugin "))
        after = self.export()
        changed = [path for path in changed_paths(before, after) if "/search/" in path]
        self.assertTrue(any(path.startswith("static/search/terms-") for path in changed))
        self.assertLessEqual(len(changed), 5)
        self.assertLess(sum(len(after[path]) for path in changed), 150_000)

    def test_stems_by_the_language_of_each_page(self):
        site = self.export(
            {
                "vaultfs.yaml": "language: de",
                "A.md": "Häuser running",
                "B.md": "---\nlang: en-GB\n---\nrunning using",
                "C.md": "---\nlang: fr\n---\naimées",
                "D.md": "---\nlang: tlh\n---\nwalking",
            }
        )
        if not data(site["static/search/index.js"])["hasStems"]:
            self.skipTest("libstemmer is not installed")
        found = stems(site)
        expected = {"hauser": {"2"}, "aimees": {"3"}, "walking": set(), "use~": {"2ing"}}
        self.assertEqual({term: found[term] for term in expected}, expected)
        self.assertIn("4", found["running"])

    def test_the_stemmer_is_loaded_only_for_search(self):
        for setting, is_loaded in (("false", False), ("true", True)):
            self.write({"vaultfs.yaml": f"features: {{search: {setting}}}", "A.md": "words"})
            self.environment["LD_DEBUG"] = "files"
            result = self.run_vaultfs("export", self.vault, self.scratch / setting)
            self.assertEqual("libstemmer" in result.stderr, is_loaded)


class Privacy(harness.Case):
    NOTE = "---\n{}\nzqname: zqvalue\n---\n# zqheading\nzqword"

    def test_only_listed_pages_are_searched(self):
        for mark in ("publish: false", "draft: true", "unlisted: true"):
            with self.subTest(mark):
                site = self.export({"zqfolder/zqfile.md": self.NOTE.format(mark), "Open.md": ""})
                self.assertEqual(markers(site), set())
        site = self.export({"zqfolder/zqfile.md": self.NOTE.format("publish: true")})
        self.assertLessEqual(
            set("zqfolder zqfile zqname zqvalue zqheading zqword".split()), markers(site)
        )

    def test_a_property_that_the_page_hides_is_not_searched(self):
        self.write({"A.md": "---\nzqname: zqvalue\nlink: '[[zqtarget|label]]'\n---\n"})
        for setting in ("features: {properties: false}", "property_rows: {hide: [zqname]}"):
            with self.subTest(setting):
                self.assertEqual(markers(self.export({"vaultfs.yaml": setting})), set())


class Remount(harness.Case):
    def test_the_first_search_parses_and_indexes_nothing(self):
        self.write(numbered_notes(300))
        site = self.export()
        paths = [path for path in site if path.startswith("static/search/")]
        for is_remount in (False, True):
            mount = self.mount()
            for path in paths:
                self.assertEqual((mount.html / path).read_bytes(), site[path], path)
            stats = mount.stats()
            self.assertEqual(stats["parses"], 0 if is_remount else 300)
            self.assertEqual(stats["computed_search_segment"], 0 if is_remount else 4)
            mount.unmount()


if __name__ == "__main__":
    harness.main()
