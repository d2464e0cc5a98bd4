"""The site-wide files: what they hold, what they keep out, and when they change."""

import json
import os
import re
from xml.etree import ElementTree

import harness
from data_scripts import changed_paths, data, numbered_notes, search_index, shards, sizes

SITEMAP = "{http://www.sitemaps.org/schemas/sitemap/0.9}"
SETTINGS = {"vaultfs.yaml": "base_url: https://example.org/notes\ntitle: Tom & <Jerry>\n"}
BASE = "https://example.org/notes/"
AWKWARD = "a\"b'c <script> & ]]> \\ 100% é"
GENERATED = re.compile(
    r"static/(search|graph|explorer)/|static/\w+\.json$|[\w-]+\.xml$|robots\.txt$"
)


def sitemap_urls(content):
    return {
        url.findtext(f"{SITEMAP}loc"): url.findtext(f"{SITEMAP}lastmod")
        for url in ElementTree.fromstring(content)
    }


class Sitemap(harness.Case):
    def test_needs_a_base_url(self):
        site = self.export({"A.md": "a"})
        self.assertFalse({"sitemap.xml", "index.xml"} & site.keys())
        self.assertEqual(site["robots.txt"], b"User-agent: *\nAllow: /\n")

    def test_lists_each_page_once_with_the_dates_that_notes_give(self):
        site = self.export(
            {
                **SETTINGS,
                "R&D/Plan é.md": "---\ncreated: 2023-01-02\nmodified: 2024-03-09T10:30\n---\n#a/b",
                "Guide/index.md": "---\ncreated: 2022-05-06\n---\n",
            }
        )
        expected = {
            "R%26D/Plan%20%C3%A9.html": "2024-03-09T10:30:00Z",
            "Guide/index.html": "2022-05-06",
            **dict.fromkeys(["index.html", "R%26D/index.html"]),
            **dict.fromkeys(["tags/index.html", "tags/a.html", "tags/a/b.html"]),
        }
        self.assertEqual(
            sitemap_urls(site["sitemap.xml"]), {BASE + url: date for url, date in expected.items()}
        )
        self.assertEqual(site["sitemap.xml"].count(b"<url>"), len(expected))
        self.assertIn(f"Sitemap: {BASE}sitemap.xml\n".encode(), site["robots.txt"])

    def test_is_split_past_50000_urls(self):
        # With their folders, the root, and the list of tags, these notes make 50,000 URLs.
        tags = [" ".join(f"#t{i}x{j}" for j in range(1, 500)) for i in range(99)]
        self.write({**SETTINGS, **{f"{i}.md": text for i, text in enumerate(tags)}})
        self.write({f"more {i}.md": "" for i in range(498)})
        mount = self.mount()
        self.assertEqual(len(sitemap_urls((mount.html / "sitemap.xml").read_bytes())), 50000)
        (mount.vault / "last.md").write_text("")
        parts = sitemap_urls((mount.html / "sitemap.xml").read_bytes())
        self.assertEqual(list(parts), [BASE + "sitemap-1.xml", BASE + "sitemap-2.xml"])
        first, second = (
            sitemap_urls((mount.html / url[len(BASE) :]).read_bytes()) for url in parts
        )
        self.assertEqual((len(first), len(second), len(first | second)), (25000, 25001, 50001))


class Feed(harness.Case):
    def test_holds_the_newest_notes(self):
        site = self.export(
            {
                "vaultfs.yaml": SETTINGS["vaultfs.yaml"]
                + "feed_items: 4\ntimezone: Europe/Berlin\n",
                "Old.md": "---\ncreated: 1960-01-01\nmodified: 2030-01-01\n---\nFirst words. #tag",
                "New.md": "---\ncreated: 2024-07-01T09:00\ndescription: 1 < 2\n---\n",
                "Edited.md": "---\nmodified: 2024-07-01T06:30:00Z\n---\n",
                "Undated 1.md": "",
                "Undated 2.md": "",
            }
        )
        channel = ElementTree.fromstring(site["index.xml"]).find("channel")
        items = channel.findall("item")
        self.assertEqual(channel.findtext("title"), "Tom & <Jerry>")
        self.assertEqual(
            [(item.findtext("title"), item.findtext("pubDate")) for item in items],
            [
                ("New", "Mon, 01 Jul 2024 09:00:00 +0200"),
                ("Edited", "Mon, 01 Jul 2024 08:30:00 +0200"),
                ("Old", "Fri, 01 Jan 1960 00:00:00 +0100"),
                ("Undated 1", None),
            ],
        )
        self.assertEqual(items[0].findtext("link"), BASE + "New.html")
        self.assertEqual(items[0].findtext("description"), "1 &lt; 2")
        self.assertIn("First words.", items[2].findtext("description"))
        self.assertEqual(items[2].findtext("category"), "tag")


class Json(harness.Case):
    def test_content_index(self):
        site = self.export(
            {
                "d/A b.md": "---\ntitle: First\n---\n[[B]] [[None]] ![[x.png]] #t",
                "B.md": "",
                "x.png": "",
            }
        )
        self.assertEqual(
            json.loads(site["static/contentIndex.json"]),
            {
                "B.md": {"title": "B", "path": "B.html", "url": "B.html", "tags": [], "links": []},
                "d/A b.md": {
                    "title": "First",
                    "path": "d/A b.html",
                    "url": "d/A%20b.html",
                    "tags": ["t"],
                    "links": ["B.md"],
                },
            },
        )

    def test_content_index_is_in_order_whatever_the_sizes_of_its_entries(self):
        titles = {f"N{i}.md": "t" * (90_000 if i == 77 else 1 + i % 50) for i in range(2100)}
        site = self.export({name: f"---\ntitle: {title}\n---" for name, title in titles.items()})
        entries = json.loads(site["static/contentIndex.json"]).items()
        self.assertEqual([(name, page["title"]) for name, page in entries], sorted(titles.items()))

    def test_xrefmap_prefers_uid_then_name_then_alias(self):
        site = self.export(
            {
                **SETTINGS,
                "A.md": "---\naliases: [B, Other]\nuid: C\n---\n",
                "deep/er/B.md": "---\ntitle: Bee\n---\n",
                "near/B.md": "",
                "near/C.md": "",
            }
        )
        expected = {
            **dict.fromkeys(["A", "C", "Other"], "A.html"),
            **dict.fromkeys(["B", "near/B"], "near/B.html"),
            **dict.fromkeys(["Bee", "deep/er/B"], "deep/er/B.html"),
            "near/C": "near/C.html",
        }
        self.assertEqual(
            json.loads(site["static/xrefmap.json"]),
            {name: BASE + url for name, url in expected.items()},
        )


class Graph(harness.Case):
    def test_has_each_link_at_both_ends(self):
        site = self.export({**numbered_notes(100), "Lone.md": "![[x.png]] [[None]]", "x.png": ""})
        local = {row[1]: row for shard in shards(site, "static/graph/local-") for row in shard}
        rows = [row for shard in shards(site, "static/graph/global-") for row in shard]
        self.assertEqual(sorted(rows), sorted(row[:4] for row in local.values()))
        self.assertEqual(local["Lone"][2:], ["Lone.html", "", ""])
        self.assertEqual(
            local["Note 7"][2:],
            ["folder%202/Note%207.html", local["Note 8"][0], local["Note 6"][0]],
        )
        self.assertIn(f'data-node="{local["Lone"][0]}"'.encode(), site["Lone.html"])


class Explorer(harness.Case):
    NOTES = {
        "b/10.md": "",
        "b/2.md": "---\ntitle: Two\n---\n",
        "b/index.md": "",
        "a/c/A.md": "",
        "Z.md": "",
    }

    def test_has_a_file_for_each_folder(self):
        site = self.export(self.NOTES)
        root = data(site["static/explorer/index.js"])
        self.assertEqual(
            ([folder["name"] for folder in root["folders"]], root["pages"]), (["a", "b"], ["Z"])
        )
        self.assertEqual(
            data(site[f"static/explorer/{root['folders'][1]['id']}.js"]),
            {
                "toc": [],
                "emptied": [],
                "folders": [],
                "base": "b/index.html",
                "pages": [["Two", "2.html"], "10"],
            },
        )

    def test_toc(self):
        toc = (
            "- Z\n- name: Group\n  items:\n  - [[A]]\n  - {name: Ten, href: b/10.md}\n"
            "- name: Lost\n  href: Missing\n  items: [b/]\n- name: Empty\n"
            "- {name: Script, href: 'javascript:x'}\n- {name: Out, href: 'https://example.org/'}\n"
        )
        root = data(self.export({**self.NOTES, "toc.yml": toc})["static/explorer/index.js"])

        def outline(entries):
            return [
                (e["name"], e.get("url", e.get("outside")), *outline(e["items"])) for e in entries
            ]

        self.assertEqual(
            outline(root["toc"]),
            [
                ("Z", "Z.html"),
                ("Group", None, ("A", "a/c/A.html"), ("Ten", "b/10.html")),
                ("b", "b/index.html"),
                ("Out", "https://example.org/"),
            ],
        )
        self.assertEqual(root["emptied"], ["a", "a/c"])
        self.assertIn(
            'toc.yml:7: "Missing" is not', self.run_vaultfs("check", self.vault, status=1).stdout
        )

    def test_a_toc_in_a_folder_orders_only_what_is_below_it(self):
        site = self.export({**self.NOTES, "a/toc.yml": "[Z, ., .., ../b, '', c/A.md]"})
        (listing,) = [each for each in shards(site, "static/explorer/") if each["toc"]]
        self.assertEqual(listing["base"], "a/index.html")
        self.assertEqual(listing["toc"], [{"name": "A", "url": "a/c/A.html", "items": []}])
        self.assertEqual(listing["emptied"], ["a/c"])

    def test_broken_toc_leaves_the_usual_order(self):
        plain = self.export(self.NOTES)
        self.assert_same_tree(self.export({"toc.yml": "- Z\n- [unclosed\n"}), plain)
        self.assertIn("toc.yml:", self.run_vaultfs("check", self.vault, status=1).stdout)


class AllFiles(harness.Case):
    def read_generated(self, mount):
        paths = (
            os.path.relpath(os.path.join(folder, name), mount.html)
            for folder, _, names in os.walk(mount.html)
            for name in names
        )
        return {path: (mount.html / path).read_bytes() for path in paths if GENERATED.match(path)}

    def test_a_small_vault_has_few(self):
        site = self.export({f"{i}.md": "word" for i in range(50)})
        self.assertLess(len(sizes(site, "static/search/") + sizes(site, "static/graph/")), 50)

    def test_an_empty_vault(self):
        site = self.export(SETTINGS)
        self.assertEqual(search_index(site), {})
        self.assertEqual(json.loads(site["static/xrefmap.json"]), {})
        self.assertEqual(list(sitemap_urls(site["sitemap.xml"])), [BASE + "index.html"])
        self.assertEqual(ElementTree.fromstring(site["index.xml"]).findall(".//item"), [])

    def test_each_obeys_its_switch(self):
        everything = {
            path for path in self.export({**SETTINGS, "A.md": ""}) if GENERATED.match(path)
        }
        for feature, pattern in {
            "search": "static/search/",
            "graph": "static/graph/",
            "explorer": "static/explorer/",
            "sitemap": "sitemap",
            "rss": "index.xml",
            "content_index": r".*\.json",
        }.items():
            with self.subTest(feature):
                site = self.export(
                    {"vaultfs.yaml": SETTINGS["vaultfs.yaml"] + f"features: {{{feature}: false}}"}
                )
                own = {path for path in everything if re.match(pattern, path)}
                self.assertTrue(own)
                self.assertEqual(everything - site.keys(), own)

    def test_text_stays_text(self):
        site = self.export({**SETTINGS, f"{AWKWARD}/{AWKWARD}.md": "`</script>` \x01 \u2028"})
        self.assertEqual(
            ElementTree.fromstring(site["index.xml"]).findtext(".//item/title"), AWKWARD
        )
        # The note stands in for its folder.
        self.assertEqual(len(sitemap_urls(site["sitemap.xml"])), 2)
        self.assertIn(AWKWARD, json.loads(site["static/xrefmap.json"]))
        self.assertEqual(list(search_index(site)["100"]), [AWKWARD])
        self.assertEqual(shards(site, "static/graph/global-")[0][0][1], AWKWARD)
        self.assertEqual(data(site["static/explorer/index.js"])["folders"][0]["name"], AWKWARD)

    def test_nothing_private_shows(self):
        note = (
            "---\npublish: {}\ntitle: zqtitle\naliases: [zqalias]\nuid: zquid\n---\n"
            "zqword #zqtag [[Open]]"
        )
        self.write(
            {
                **SETTINGS,
                "zqfolder/zqname.md": note.format("false"),
                "Open.md": "text %% zqcomment #zqhidden %% <!-- zqmarkup -->",
                "toc.yml": "- name: zqgroup\n  items: [{name: zqlabel, href: zqname}]",
            }
        )
        mount = self.mount()

        def markers():
            return set(re.findall(rb"zq[a-z]+", b" ".join(self.read_generated(mount).values())))

        self.assertEqual(markers(), set())
        (mount.vault / "zqfolder/zqname.md").write_text(note.format("true"))
        self.assertEqual(
            markers(),
            set(b"zqtitle zqalias zquid zqword zqtag zqfolder zqname zqgroup zqlabel".split()),
        )
        (mount.vault / "zqfolder/zqname.md").write_text(note.format("false"))
        self.assertEqual(markers(), set())

    def test_an_edit_renders_just_the_files_that_it_changes(self):
        self.write({**SETTINGS, **numbered_notes(300)})
        mount = self.mount()
        before = self.read_generated(mount)
        text = (self.vault / "folder 4/Note 299.md").read_text()
        for name, edited, expected in [
            ("a word", text := text.replace("common", "rare"), "pages spelling terms terms"),
            ("punctuation", text := text.replace("rare", "rare!"), "pages"),
            ("a comment", text := text + " %% aside %%", ""),
            (
                "a link",
                text := text.replace("[[Note 0]]", "[[Note 50|Note 0]]"),
                "contentIndex global local local local",
            ),
            ("a date", "---\nmodified: 2024-01-01\n---\n" + text, "index properties sitemap"),
        ]:
            with self.subTest(name):
                start = mount.stats()
                (mount.vault / "folder 4/Note 299.md").write_text(edited)
                after = self.read_generated(mount)
                changed = changed_paths(before, after)
                before = after
                kinds = sorted(re.match(r"\w+", os.path.basename(path))[0] for path in changed)
                self.assertEqual(kinds, expected.split())
                self.assertEqual(mount.stats()["renders"] - start["renders"], len(kinds))
                self.assertEqual(mount.stats()["parses"] - start["parses"], 1)
        self.assert_fresh(mount)

    def test_a_save_indexes_nothing_and_the_next_search_one_segment(self):
        self.write(numbered_notes(300))
        mount = self.mount()
        self.read_generated(mount)
        start = mount.stats()
        (mount.vault / "folder 0/Note 0.md").write_text("other words")
        spent = {name: count - start[name] for name, count in mount.stats().items()}
        self.assertEqual((spent["computed_search_segment"], spent["computed_search_band"]), (0, 0))
        self.read_generated(mount)
        segments = "computed_search_segment"
        self.assertEqual(mount.stats()[segments] - start[segments], 1)

    def test_stays_fresh_as_the_shards_split_and_join(self):
        self.write({**SETTINGS, **numbered_notes(128)})
        mount = self.mount()
        before = self.read_generated(mount)
        harness.write_files(mount.vault, {"folder 1/One more.md": "common [[Note 1]]"})
        self.assertNotEqual(self.read_generated(mount).keys(), before.keys())
        self.assert_fresh(mount)
        (mount.vault / "folder 1/One more.md").unlink()
        self.assert_same_tree(self.read_generated(mount), before)

    def test_a_remount_knows_them_without_parsing(self):
        self.write({**SETTINGS, **numbered_notes(200), "toc.yml": "- Note 3"})
        mount = self.mount()
        files = self.read_generated(mount)
        mount.unmount()
        mount = self.mount()
        for path, content in files.items():
            self.assertEqual((mount.html / path).stat().st_size, len(content))
        self.assertEqual((mount.stats()["parses"], mount.stats()["renders"]), (0, 0))


if __name__ == "__main__":
    harness.main()
