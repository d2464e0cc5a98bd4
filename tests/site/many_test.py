"""Thousands of one thing: files of one name, linkers, aliases, embeds and broken links.

Work is judged by counts and by memory, which do not depend on the machine's load.
"""

import json
import os
import re
import shutil
import subprocess
import urllib.parse

import harness


def link_targets(page):
    found = re.findall(r'class="internal-link" href="([^"]*)"', harness.article(page))
    return [urllib.parse.unquote(url) for url in found]


def backlinks(page):
    section = page.decode().partition('class="backlinks')[2].partition("</section>")[0]
    return sorted(map(urllib.parse.unquote, re.findall(r'href="([^"]*)"', section)))


class Namesakes(harness.Case):
    LINKS = {
        "[[Topic]]": "deep/Topic.html",
        "[[Other/Topic]]": "../Other/Topic.html",
        "[[part/Topic]]": "../Far/part/Topic.html",
        "[[../other/topic]]": "../Other/Topic.html",
        "[[Draft/Topic]]": "../Far/Draft/Topic.html",
        "[[Old/Topic]]": "../Renamed.html",
        "[[/Gone/topic/]]": "../Moved.html",
        "[x](../two-words/topic.html)": "../Two Words/Topic.html",
        "[x](content/Other/Topic)": "../Other/Topic.html",
        "[x](/shelf/topic/)": "../Shelf/Topic/index.html",
    }

    def setUp(self):
        super().setUp()
        self.write(
            {
                "Here/Note.md": "\n\n".join(self.LINKS),
                "Here/Topic.md": "---\npublish: false\n---\n[[Topic]]",
                "Draft/Topic.md": "---\npublish: false\n---\n",
                "Renamed.md": "---\naliases: [Old/Topic]\n---\n",
                "Moved.md": "---\npermalink: /gone/topic/\n---\n",
                "Two Words/Topic.md": "",
                "Shelf/Topic/index.md": "",
                "Away/Note.md": "[[Topic]]",
                **{f"{path}/Topic.md": "" for path in ("Here/deep", "Other", "Far/part")},
                "Far/Draft/Topic.md": "",
            }
        )

    def check_links(self):
        site = self.export()
        self.assertEqual(link_targets(site["Here/Note.html"]), list(self.LINKS.values()))
        self.assertEqual(link_targets(site["Away/Note.html"]), ["../Other/Topic.html"])
        self.assertEqual(
            backlinks(site["Other/Topic.html"]), ["../Away/Note.html", "../Here/Note.html"]
        )
        self.assertEqual(backlinks(site["Here/deep/Topic.html"]), ["../Note.html"])
        findings = json.loads(self.run_vaultfs("check", "--json", self.vault, status=1).stdout)
        ambiguous = [each["file"] for each in findings if each["kind"] == "ambiguous-link"]
        self.assertEqual(ambiguous, ["Away/Note.md"])

    def test_among_a_few(self):
        self.check_links()

    def test_among_many(self):
        self.write({f"Shelves/{number}/Topic.md": "" for number in range(40)})
        self.check_links()


class PrivateNamesakes(harness.Case):
    def test_check_names_the_one_that_a_link_leads_to(self):
        self.write({f"{each}/Plan.md": "---\ndraft: true\n---\n" for each in range(40)})
        self.write({"17/Note.md": "[[Plan]]", "Away/Note.md": "[[Plan]]"})
        findings = json.loads(self.run_vaultfs("check", "--json", self.vault, status=1).stdout)
        led_to = {each["file"]: each["message"].split('"')[3] for each in findings}
        self.assertEqual(led_to, {"17/Note.md": "17/Plan.md", "Away/Note.md": "0/Plan.md"})

    def test_a_link_leads_to_an_encrypted_one_and_never_to_a_draft(self):
        self.write({f"{each}/Plan.md": "---\ndraft: true\n---\n" for each in range(40)})
        self.write({f"{each}/Note.md": "[[Plan]]" for each in (5, 17)})
        self.write({"vaultfs.yaml": "encryption: true"})
        mount = self.mount()

        def targets():
            return [link_targets((mount.html / f"{n}/Note.html").read_bytes()) for n in (5, 17)]

        self.assertEqual(targets(), [[], []])
        (mount.vault / "17/Plan.md").write_text("---\npassword: abc\n---\n")
        self.assertEqual(targets(), [["../17/Plan.html"], ["Plan.html"]])


class Aliases(harness.Case):
    def test_links_find_one_among_many_and_follow_an_edit(self):
        def note(*aliases):
            return f"---\naliases: {[*aliases, *(f'Name {each}' for each in range(50))]}\n---\n"

        links = "[[name 7]] [x](/old/two-words/) [[Late]] [[Name-8]]"
        self.write({"Many.md": note("/Old/Two Words"), "Home.md": links})
        mount = self.mount()
        self.assertEqual(link_targets((mount.html / "Home.html").read_bytes()), ["Many.html"] * 2)
        (mount.vault / "Many.md").write_text(note("/Old/Two Words", "Late"))
        self.assertEqual(link_targets((mount.html / "Home.html").read_bytes()), ["Many.html"] * 3)
        self.assert_fresh(mount)


class Indexes(harness.Case):
    """A note with hundreds of links resolves each only once it matters."""

    FILLER = "".join(f"\n\n[[Missing {number}]]" for number in range(600))

    def test_it_gives_the_backlinks_that_a_short_note_gives(self):
        links = "later [[b/Plain]]\n\nfirst [[Nick]]\n\n[[Self]] [[Draft]] ![[shown.png]]\n\n"
        links += "".join(f"shelf {each} [[{each}/Same]]\n\n" for each in range(12))
        links += '<object data="dropped.png"><script src="dropped.js"></script></object>'
        self.write({f"{each}/Same.md": "" for each in range(13)})
        self.write({name: "bytes" for name in ("shown.png", "secret.png", "dropped.js")})
        self.write({"a/Plain.md": "", "b/Plain.md": "---\naliases: [Nick]\n---\n"})
        self.write({"Draft.md": "---\ndraft: true\n---\n"})
        hidden = "---\npublish: false\n---\nsecret [[a/Plain]] ![[secret.png]]"

        def site_with(filler):
            site = self.export({"Self.md": links + filler, "Hidden.md": hidden + filler})
            self.assertEqual(backlinks(site.pop("Self.html")), [])
            return {path: site[path] for path in site if not path.startswith("static/")}

        short, long = site_with(""), site_with(self.FILLER)
        self.assertIn(b"first Nick", long["b/Plain.html"])
        self.assertIn(b"shelf 11", long["11/Same.html"])
        self.assertEqual(backlinks(long["a/Plain.html"]) + backlinks(long["12/Same.html"]), [])
        self.assertEqual({"shown.png", "secret.png", "dropped.js"} & set(long), {"shown.png"})
        for path in ("b/Plain.html", *(f"{each}/Same.html" for each in range(13))):
            self.assertEqual(long[path], short[path], path)

    def test_the_first_page_that_it_links_to_resolves_few_of_them(self):
        self.write({"Index.md": "[[Page]]" + self.FILLER, "Page.md": ""})
        mount = self.mount("nocache")
        self.assertEqual(backlinks((mount.html / "Page.html").read_bytes()), ["Index.html"])
        self.assertLess(mount.stats()["computed_resolve"], 10)


class Counts(harness.Case):
    def reads_for_site(self, files):
        shutil.rmtree(self.vault)
        self.write(files)
        mount = self.mount("nocache")
        self.assertLessEqual(set(harness.read_tree(mount.html)), set(self.export()))
        return mount.stats()["reads"]

    def test_covers_of_one_name_cost_what_others_do(self):
        def books(name):
            files = {f"{each}/Notes.md": f"![[{name.format(each)}]]" for each in range(150)}
            return files | {f"{each}/{name.format(each)}": "pixels" for each in range(150)}

        unique = self.reads_for_site(books("cover {}.png"))
        self.assertLess(self.reads_for_site(books("cover.png")), 1.1 * unique)

    def test_a_link_that_finds_none_of_many_namesakes_costs_little(self):
        def notes(name):
            files = {}
            for each in range(150):
                own = name.format(each)
                files[f"{each}/{own}.md"] = "---\ndraft: true\n---\n"
                files[f"{each}/Note {each}.md"] = f"[[{own}]] [x](/{own}.html)"
            return files

        unique = self.reads_for_site(notes("Plan {}"))
        self.assertLess(self.reads_for_site(notes("Plan")), 1.2 * unique)

    def test_so_does_one_that_might_lead_to_an_encrypted_note(self):
        def notes(name):
            files = {f"{each}/Note {each}.md": f"[[{name(each)}]]" for each in range(150)}
            files |= {f"{each}/{name(each)}.md": "---\ndraft: true\n---\n" for each in range(150)}
            return files | {"vaultfs.yaml": "encryption: true"}

        unique = self.reads_for_site(notes(lambda each: f"Plan {each}"))
        self.assertLess(self.reads_for_site(notes(lambda each: "Plan")), 1.2 * unique)

    def test_a_link_home_from_the_index_of_each_folder_costs_little(self):
        def notes(target):
            return {f"{each}/index.md": f"[Home](/{target}.html)" for each in range(150)}

        unique = self.reads_for_site(notes("nowhere"))
        self.assertLess(self.reads_for_site(notes("index")), 1.2 * unique)

    def test_an_old_link_to_the_page_that_each_folder_has_costs_little(self):
        def notes(name):
            files = {f"{each}/{name.format(each)}.md": "" for each in range(150)}
            link = f"[Up]({name.replace(' ', '%20')}.html)"
            return files | {f"{each}/Note {each}.md": link.format(each) for each in range(150)}

        unique = self.reads_for_site(notes("my note {}"))
        self.assertLess(self.reads_for_site(notes("my note")), 1.2 * unique)
        self.assertEqual(link_targets(self.export()["7/Note 7.html"]), ["my note.html"])

    def test_a_template_that_repeats_an_alias_or_a_permalink_costs_little(self):
        def notes(name):
            text = f"---\naliases: [{name}]\npermalink: {name}\n---\n[[{name}]]"
            files = {f"{each}/Note {each}.md": text.format(each, each, each) for each in range(150)}
            return files | {"vaultfs.yaml": "permalinks: address"}

        unique = self.reads_for_site(notes("Name{}"))
        self.assertLess(self.reads_for_site(notes("Name")), 1.2 * unique)

    def test_a_tag_that_only_unlisted_notes_have_costs_little(self):
        def notes(tag):
            return {f"{each}.md": f"---\nunlisted: true\n---\n#t{tag(each)}" for each in range(150)}

        unique = self.reads_for_site(notes(lambda each: each))
        self.assertLess(self.reads_for_site(notes(lambda each: 0)), 1.2 * unique)

    def test_a_further_page_of_a_tag_asks_few_of_the_notes_that_claim_it(self):
        self.write({f"{each}.md": "#big" for each in range(4000)})
        self.write({"vaultfs.yaml": "urls: quartz"})
        mount = self.mount("nocache")
        # The mount lists these by itself otherwise, at some time.
        self.assertIn("big.page-14.html", os.listdir(mount.html) + os.listdir(mount.html / "tags"))
        (mount.html / "tags/big.page-2.html").stat()
        before = mount.stats()["reads"]
        for number in range(3, 15):
            (mount.html / f"tags/big.page-{number}.html").stat()
        self.assertLess(mount.stats()["reads"] - before, 12 * 4000 / 2)

    def test_backlinks_follow_edits_however_many_they_are(self):
        mount = self.mount()
        harness.write_files(mount.vault, {"Hub.md": "", "Pic.png": "pixels"})
        for count in (3, 40, 300):
            harness.write_files(mount.vault, {f"n/{each}.md": "[[Hub]]" for each in range(count)})
            hidden = "---\npublish: false\n---\n[[Hub]] ![[Pic.png]]"
            for text, shown in ((hidden, None), ("New words [[Hub]]", b"New words"), ("", None)):
                (mount.html / "Hub.html").read_bytes()
                (mount.vault / "n/1.md").write_text(text)
                page = (mount.html / "Hub.html").read_bytes()
                self.assertEqual("n/1.html" in backlinks(page), bool(shown), (count, text))
                self.assertIn(shown or b"", page)
                self.assertFalse((mount.html / "Pic.png").exists())
        self.assert_fresh(mount)


class WideChanges(harness.Case):
    """A change that reaches thousands of queries leaves most of them to readers."""

    COUNT = 6000

    def test_a_note_that_all_link_to_goes_private_and_comes_back(self):
        self.write({f"n/{each}.md": f"[[Hub]] [[{each + 1}]]" for each in range(self.COUNT)})
        self.write({"Hub.md": "![[Shelf/quokka.png]] #secret", "Shelf/quokka.png": "pixels"})
        mount = self.mount()
        before = harness.read_tree(mount.html)
        other = (mount.html / "404.html").stat()
        computed = mount.stats()["computed_targets"]
        (mount.vault / "Hub.md").rename(mount.vault / "Hub.md~")
        self.assertLess(mount.stats()["computed_targets"] - computed, self.COUNT * 2 / 3)
        for gone in ("Hub.html", "Hub.backlinks-2.html", "Shelf/quokka.png", "tags/secret.html"):
            self.assertIn(gone, before)
            self.assertFalse((mount.html / gone).exists(), gone)
        self.assertFalse((mount.html / "Shelf").exists())
        self.assert_fresh(mount)
        (mount.vault / "Hub.md~").rename(mount.vault / "Hub.md")
        self.assert_same_tree(harness.read_tree(mount.html), before)
        self.assertEqual((mount.html / "404.html").stat().st_mtime_ns, other.st_mtime_ns)


class Memory(harness.Case):
    def check(self, files, *options):
        """The findings, which must take under 200 MB."""
        if not shutil.which("time"):
            self.skipTest("GNU time is absent")
        self.write(files)
        command = ["time", "-qf%M", harness.VAULTFS, "check", "--no-cache", "--json", *options]
        command.append(self.vault)
        result = subprocess.run(command, capture_output=True, text=True, timeout=300)
        self.assertLess(int(result.stderr.split()[-1]), 200_000, result.stderr)
        return json.loads(result.stdout)

    def test_notes_that_all_embed_each_other(self):
        embeds = "".join(f"![[{number}]]\n\n" for number in range(13))
        findings = self.check({f"{number}.md": embeds for number in range(13)})
        kinds = [each["kind"] for each in findings]
        self.assertEqual((kinds.count("embed-cycle"), kinds.count("embed-limit")), (169, 13))

    def test_a_tag_that_each_note_claims(self):
        files = {f"{each}.md": "#big" for each in range(12_000)}
        self.assertEqual(self.check(files | {"vaultfs.yaml": "urls: quartz"}), [])

    def test_a_long_list_of_excluded_notes(self):
        names = [f"Private/Note {each}.md" for each in range(3000)]
        files = dict.fromkeys(names, "[[Nowhere]]") | {"vaultfs.yaml": f"exclude: {names}"}
        findings = self.check(files | {f"Open/{each}.md": "" for each in range(1500)}, "--orphans")
        self.assertEqual({each["file"].split("/")[0] for each in findings}, {"Open"})

    def test_links_to_missing_headings(self):
        findings = self.check(
            {
                "Book.md": "".join(f"## Chapter {number}\n" for number in range(10_000)),
                "Index.md": "".join(f"[[Book#Chapper {number}]]\n\n" for number in range(10_000)),
            }
        )
        findings = [each for each in findings if each["kind"] == "missing-heading"]
        self.assertEqual(len(findings), 10_000)
        self.assertIn('did you mean "Chapter 0"', findings[0]["message"])


if __name__ == "__main__":
    harness.main()
