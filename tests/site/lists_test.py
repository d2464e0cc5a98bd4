"""Folder, tag and backlink lists, their further pages, and what leads on from a note."""

import posixpath
import urllib.parse

import harness
from pages_test import Page

MANY = {"Hub.md": "", **{f"f/{n}.md": "To [[Hub]] #t" for n in range(801)}}
PICTURE = b"\x89PNG" + bytes(5000)


def dated(day, text=""):
    return f"---\ncreated: {day}\n---\n{text}"


def titles(site, path, inside="listing"):
    return [text for text, _ in Page(site[path]).links(inside)]


def follow(site, path, inside="page-list"):
    """The titles on a page and on those after it, and the paths of these pages."""
    found, paths = [], []
    while path:
        paths.append(path)
        found += titles(site, path, inside)
        href = dict(Page(site[path]).links("pager")).get("Next")
        path = href and posixpath.join(posixpath.dirname(path), urllib.parse.unquote(href))
    return found, paths


class FurtherPages(harness.Case):
    def test_a_long_list_goes_on_beside_its_page(self):
        site = self.export(MANY)
        for first, infix in (("Hub", "backlinks"), ("f/index", "page"), ("tags/t", "page")):
            found, paths = follow(site, f"{first}.html")
            self.assertEqual(found, [str(n) for n in range(801)])
            self.assertEqual(paths[1:], [f"{first}.{infix}-{n}.html" for n in (2, 3, 4)])
            self.assertEqual(Page(site[paths[2]]).links("pager")[1][0], "1")
        self.assertEqual(len([path for path in site if "-2.html" in path]), 3)
        self.assertEqual(len(Page(site["Hub.html"]).all("p", "backlinks")), 200)

    def test_pages_stay_small_with_long_names_that_are_not_latin(self):
        name = "Заметки/" + "Постоянные заметки " * 4
        site = self.export({"Hub.md": "", **{f"{name}{n}.md": "#t [[Hub]]" for n in range(701)}})
        self.assertLess(max(len(site[path]) for path in site if path.endswith(".html")), 300_000)

    def test_slug_addresses_and_the_list_of_tags(self):
        tags = " ".join(f"#a/t{n:04}" for n in range(1001))
        site = self.export({**MANY, "T.md": tags, "vaultfs.yaml": "urls: slug"})
        self.assertEqual(len(follow(site, "hub/index.html")[0]), 801)
        self.assertEqual(len(follow(site, "tags/index.html", "tag-list")[0]), 1003)
        self.assertEqual(titles(site, "tags/a.tags-2.html", "tag-list"), ["#a/t1000"])

    def test_private_notes_make_no_further_page(self):
        public = {"Hub.md": "", **{f"f/{n}.md": "[[Hub]] #t" for n in range(200)}}
        before = self.export(public)
        self.assertEqual([path for path in before if "-2.html" in path], [])
        secret = "---\ndraft: true\ncreated: 2024-01-01\n---\n[[Hub]] #t"
        self.assert_same_tree(self.export({"f/secret.md": secret}), before)

    def test_further_pages_come_and_go_on_a_mount(self):
        self.write({"Hub.md": "", **{f"f/{n}.md": "[[Hub]] #t" for n in range(200)}})
        mount = self.mount()
        further = [
            mount.html / path
            for path in ("Hub.backlinks-2.html", "f/index.page-2.html", "tags/t.page-2.html")
        ]
        self.assertFalse(any(path.exists() for path in further))
        (mount.vault / "f/last.md").write_text("[[Hub]] #t")
        self.assertTrue(all(b">last<" in path.read_bytes() for path in further))
        self.assert_fresh(mount)
        (mount.vault / "f/0.md").unlink()
        self.assertFalse(any(path.exists() for path in further))
        self.assert_fresh(mount)

    def test_a_name_without_room_for_a_suffix_keeps_its_whole_list(self):
        name = "n" * 245
        site = self.export({f"{name}.md": "", **{f"{n}.md": f"[[{name}]]" for n in range(201)}})
        self.assertEqual(len(titles(site, f"{name}.html", "backlinks")), 201)

    def test_a_template_that_asks_for_the_parts_gets_the_whole_list(self):
        listing = "{{#items}}{{title}} {{/items}}{{#parts}}{{> list-part}}{{/parts}}"
        page = Page(self.export({**MANY, "_theme/partials/listing.html": listing})["f/index.html"])
        self.assertEqual(len(page.links("list-part")), 601)
        parts = [part["text"] for part in page.all("summary", "list-part")]
        self.assertEqual(parts, ["200 – 699", "700 – 800"])


class Listings(harness.Case):
    def test_the_order_is_a_setting(self):
        self.write(
            {
                "f/a.md": dated("2024-02-01", "#t"),
                "f/b.md": "#t",
                "f/c.md": "---\nmodified: 2024-03-01\n---\n#t",
                "f/d.md": dated("2024-01-01", "#t"),
            }
        )
        for order, expected in (("name", "abcd"), ("newest", "cadb"), ("oldest", "dacb")):
            site = self.export({"vaultfs.yaml": f"listing_order: {order}"})
            for path in ("f/index.html", "tags/t.html"):
                self.assertEqual("".join(titles(site, path)), expected, path)

    def test_an_item_has_a_description_a_date_and_a_picture(self):
        site = self.export(
            {
                "f/a.md": "---\ndescription: <Said>\nimage: p.png\ncreated: 2024-02-01\n---\nText",
                "f/b.md": "First %%secret%% words.\n\n![[icon.png]] ![[Private/x.png]] ![[q.png]]",
                "vaultfs.yaml": "exclude: [Private]",
                "icon.png": b"x",
                **dict.fromkeys(("p.png", "q.png", "Private/x.png"), PICTURE),
            }
        )
        page = Page(site["f/index.html"])
        said, first = [p["text"] for p in page.all("p", "listing")]
        self.assertEqual((said, first.split()[:2]), ("<Said>", ["First", "words."]))
        self.assertEqual([i["src"] for i in page.all("img", "listing")], ["../p.png", "../q.png"])
        self.assertEqual([time["datetime"] for time in page.all("time")], ["2024-02-01"])

    def test_a_note_introduces_its_tag(self):
        site = self.export({"tags/bird.md": "Feathered.", "Owl.md": "#bird/night"})
        self.assertIn("Feathered.", harness.article(site["tags/bird.html"].decode()))
        self.assertEqual(titles(site, "tags/bird.html"), ["Owl"])
        self.assertEqual(titles(site, "tags/bird.html", "tag-list"), ["#bird/night"])

    def test_the_home_page_lists_recent_notes_by_setting(self):
        notes = {f"f/{n}.md": dated(f"2024-01-0{n}") for n in (1, 2, 3)}
        notes |= {"Undated.md": "", "Draft.md": "---\ndraft: true\ncreated: 2025-01-01\n---"}
        self.assertNotIn(b"recent-notes", self.export(notes)["index.html"])
        site = self.export({"vaultfs.yaml": "recent_notes: 2"})
        self.assertEqual(titles(site, "index.html", "recent-notes"), ["3", "2"])
        site = self.export({"vaultfs.yaml": "recent_notes: 9\nfeed_items: 1", "Home.md": ""})
        self.assertEqual(titles(site, "index.html", "recent-notes"), ["3", "2", "1"])
        self.assertNotIn(b"recent-notes", site["Undated.html"])


class LeadingOn(harness.Case):
    def siblings(self, site, path):
        return {a["rel"]: a["href"] for a in Page(site[path]).all("a", "siblings")}

    def test_previous_and_next_follow_the_explorer(self):
        notes = {f"f/{name}.md": "" for name in ("1", "2", "10", "x")}
        self.assertEqual(self.siblings(self.export(notes), "f/2.html"), {})
        site = self.export(
            {"vaultfs.yaml": "previous_next: true", "f/3.md": "---\ndraft: true\n---", "A.md": ""}
        )
        self.assertEqual(self.siblings(site, "f/1.html"), {"next": "2.html"})
        self.assertEqual(self.siblings(site, "f/2.html"), {"prev": "1.html", "next": "10.html"})
        site = self.export({"toc.yml": "- href: f/2.md\n- href: f/3.md\n- href: A.md"})
        self.assertEqual(self.siblings(site, "f/2.html"), {"next": "../A.html"})
        self.assertEqual(self.siblings(site, "f/1.html"), {"next": "10.html"})

    def test_the_edit_link_and_comments_wait_for_their_settings(self):
        notes = {"a b/C#?.md": "", "Quiet.md": "---\ncomments: false\n---"}
        for path, content in self.export(notes).items():
            if path.endswith(".html"):
                self.assertNotRegex(content, b"giscus|edit-link")
        settings = "edit_url: https://example.org/edit/\ngiscus: {repo: 'a/\"b', repo_id: R1}"
        site = self.export({"vaultfs.yaml": settings})
        page = Page(site["a b/C#?.html"])
        self.assertEqual(page.links("edit-link")[0][1], "https://example.org/edit/a%20b/C%23%3F.md")
        self.assertEqual(page.one("section")["data-repo"], 'a/"b')
        self.assertNotIn(b"giscus", site["Quiet.html"])


class Header(harness.Case):
    def test_a_setting_says_which_properties_show(self):
        keys = "aliases: [x]\nsr-due: 1\nKanban-Plugin: a\nAuthor: me\nmood: ok\npublish: true"
        self.write({"A.md": f"---\n{keys}\n---"})
        for setting, rows in (
            ("{}", ["Author", "mood"]),
            ("{hide: [auth*]}", ["mood"]),
            ("{show: [Aliases, mood]}", ["aliases", "mood"]),
            ("{show: '*', hide: [mood]}", ["aliases", "sr-due", "Kanban-Plugin", "Author"]),
        ):
            page = Page(self.export({"vaultfs.yaml": f"property_rows: {setting}"})["A.html"])
            self.assertEqual([th["text"] for th in page.all("th")], rows)

    def test_cssclasses_reach_the_header(self):
        page = Page(self.export({"A.md": "---\ncssclasses: [wide, calm]\n---\nText"})["A.html"])
        self.assertEqual(page.one("h1", "calm")["text"], "A")


if __name__ == "__main__":
    harness.main()
