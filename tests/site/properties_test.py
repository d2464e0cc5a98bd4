"""Properties as people type them, Obsidian's own settings, and dates from git or the file."""

import json
import os
import re
import shutil
import subprocess

import harness

NBSP = "\u00a0"


def note(lines, body=""):
    return f"---\n{lines}\n---\n{body}"


def dates(page):
    """The dates of publication and of change in a page's metadata."""
    data = json.loads(re.search(rb'ld\+json">(.*?)</script>', page)[1])
    return data.get("datePublished"), data.get("dateModified")


class AsTyped(harness.Case):
    def findings(self):
        return self.run_vaultfs("check", self.vault, status=1).stdout

    def test_what_looks_like_a_number_shows_as_typed(self):
        front = "title: 1.10\nzip: 01234\nsize: 1e3\naliases: [007]"
        site = self.export({"a.md": note(front), "b.md": "[[007]]"})
        for shown in (b"<title>1.10 ", b">01234<", b">1e3<"):
            self.assertIn(shown, site["a.html"])
        self.assertIn('href="a.html"', harness.article(site["b.html"]))

    def test_dates(self):
        cases = {
            "2024-3-5": "2024-03-05",
            "2024-03-05 9:30": "2024-03-05T09:30",
            "2024-03-05 14:30:00 +0100": "2024-03-05T14:30:00+01:00",
            "March 5, 2024": "2024-03-05",
            "5th Mar 2024": "2024-03-05",
            "Tuesday, March 5th 2024, 2:30 pm": "2024-03-05T14:30",
            "05.03.2024": "2024-03-05",
            "2024/03/05": "2024-03-05",
            "25/03/2024": "2024-03-25",
            "2024年3月5日": "2024-03-05",
            '"[[2024-03-05]]"': "2024-03-05",
            "“2024-03-05”": "2024-03-05",
        }
        site = self.export({f"{i}.md": note(f"date: {text}") for i, text in enumerate(cases)})
        read = {text: dates(site[f"{i}.html"])[0] for i, text in enumerate(cases)}
        self.assertEqual(read, cases)

    def test_a_date_that_cannot_be_read_is_a_finding(self):
        cases = {"03/05/2024": "ambiguous", "2024-02-30": "does not exist", "soon": "not a date"}
        site = self.export({f"{i}.md": note(f"a: b\ndate: {text}") for i, text in enumerate(cases)})
        said = self.findings()
        for i, (text, cause) in enumerate(cases.items()):
            self.assertEqual(dates(site[f"{i}.html"]), (None, None))
            self.assertRegex(said, f'{i}.md:3: date: "{text}" is .*{cause}')

    def test_tags(self):
        cases = {"a; b": "ab", "#f #g": "fg", "[“e”]": "e", f"[c,{NBSP}d]": "cd", "[#h, #i]": "hi"}
        cases |= {"\n  - #j\n  - '#k'": "jk", "l，m": "lm"}
        site = self.export({f"{i}.md": note(f"tags: {text}") for i, text in enumerate(cases)})
        index = json.loads(site["static/contentIndex.json"])
        read = {text: "".join(index[f"{i}.md"]["tags"]) for i, text in enumerate(cases)}
        self.assertEqual(read, cases)

    def test_a_colour_without_quotes(self):
        site = self.export({"vaultfs.yaml": "colors:\n  accent: #3a6ea6\n"})
        self.assertIn(b"#3a6ea6", site["static/vaultfs-bundle.css"])

    def test_a_missing_logo_and_a_tab_are_named(self):
        self.write({"vaultfs.yaml": "title: T\nlogo: gone.png", "a.md": note("tags:\n\t- a")})
        self.assertIn('vaultfs.yaml:2: the logo "gone.png" is not in the vault', self.findings())
        self.assertRegex(self.findings(), r"a\.md:3: .*\btab\b")
        self.write({"vaultfs.yaml": "features:\n\tgraph: false"})
        self.assertRegex(self.findings(), r"vaultfs\.yaml:2: .*\btab\b")

    def test_quartzs_properties(self):
        body = "## One\n## Two\n## Three\n"
        front = "socialImage: card.png\nsocialDescription: Brief\npublishDate: 2024-03-05"
        self.write({"vaultfs.yaml": "base_url: https://example.org", "card.png": "x"})
        site = self.export({"a.md": note(front, body), "b.md": note("enableToc: false", body)})
        self.assertIn(b'"og:image" content="https://example.org/card.png"', site["a.html"])
        self.assertIn(b'"og:description" content="Brief"', site["a.html"])
        self.assertIn("card.png", site)
        self.assertEqual(dates(site["a.html"])[0], "2024-03-05")
        self.assertIn(b'class="toc', site["a.html"])
        self.assertNotIn(b'class="toc', site["b.html"])


class ObsidianSettings(harness.Case):
    APP = {
        "strictLineBreaks": True,
        "propertiesInDocument": "hidden",
        "showInlineTitle": False,
        "readableLineLength": False,
    }

    def setUp(self):
        super().setUp()
        self.write({"a.md": note("mood: calm\nseen: yes", "one\ntwo")})

    def test_each_choice_acts_as_its_setting_does_and_the_setting_wins(self):
        standard = self.export()
        for key, line in (
            ("strictLineBreaks", "strict_line_breaks: true"),
            ("propertiesInDocument", "features: {properties: false}"),
            ("showInlineTitle", "features: {inline_title: false}"),
            ("readableLineLength", "features: {readable_width: false}"),
        ):
            with self.subTest(key):
                by_setting = self.export({".obsidian/app.json": "{}", "vaultfs.yaml": line})
                self.assertNotEqual(by_setting, standard)
                self.write({".obsidian/app.json": json.dumps({key: self.APP[key]})})
                self.assert_same_tree(self.export({"vaultfs.yaml": ""}), by_setting)
                opposite = re.sub("true|false", lambda word: str(word[0] == "false"), line)
                self.assert_same_tree(self.export({"vaultfs.yaml": opposite}), standard)

    def test_types(self):
        self.assertNotIn(b'type="checkbox"', self.export()["a.html"])
        types = json.dumps({"types": {"Seen": "checkbox"}})
        self.assertIn(b'type="checkbox"', self.export({".obsidian/types.json": types})["a.html"])

    def test_nothing_of_it_is_published_and_no_page_moves_or_goes(self):
        standard = self.export({"vaultfs.yaml": "attachments: all"})
        app = {"userIgnoreFilters": ["a.md"], "attachmentFolderPath": "quokka"}
        for text in (json.dumps(app), "{", "[1]", ""):
            self.write({".obsidian/app.json": text, ".obsidian/types.json": text})
            self.assert_same_tree(self.export(), standard)

    def test_they_are_live_through_the_mount_and_behind_it(self):
        mount = self.mount()
        page = mount.html / "a.html"
        self.assertIn("calm", page.read_text())
        harness.write_files(mount.vault, {".obsidian/app.json": json.dumps(self.APP)})
        self.assertNotIn("calm", page.read_text())
        self.write({".obsidian/app.json": "{}"})
        harness.wait_until(lambda: "calm" in page.read_text(), "the change behind the mount")
        self.wait_until_fresh(mount)


class Dates(harness.Case):
    def git(self, *arguments, day="2020-01-01"):
        if not shutil.which("git"):
            self.skipTest("git is not installed")
        identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
        subprocess.run(
            ["git", "-C", self.scratch / "vault", *identity, *arguments],
            check=True,
            capture_output=True,
            env=dict(os.environ, GIT_AUTHOR_DATE=f"{day}T12:00:00Z"),
        )

    def commit(self, day, files):
        self.write(files)
        self.git("add", ".")
        self.git("commit", "-m", "Edit", day=day)

    def days(self, page):
        return tuple(date and date[:10] for date in dates(page))

    def test_git_gives_the_missing_dates_and_the_order_of_listings(self):
        self.git("init")
        self.vault /= "content"
        self.commit("2021-01-01", {"f/Old.md": "first", "f/Own.md": note("date: 2019-05-05")})
        self.commit("2022-01-01", {"f/Old.md": "second", "f/Young é.md": "third"})
        (self.vault / "f/Old.md").rename(self.vault / "f/Moved.md")
        self.commit("2023-01-01", {})
        self.assertEqual(dates(self.export({"New.md": ""})["f/Moved.html"]), (None, None))
        site = self.export({"vaultfs.yaml": "dates: git\nlisting_order: newest"})
        self.assertEqual(self.days(site["f/Moved.html"]), ("2021-01-01", "2022-01-01"))
        self.assertEqual(self.days(site["f/Own.html"])[0], "2019-05-05")
        self.assertEqual(dates(site["New.html"]), (None, None))
        listed = re.findall(r">(Young é|Moved|Own)</a>", site["f/index.html"].decode())
        self.assertEqual(listed, ["Young é", "Moved", "Own"])

    def test_a_commit_reaches_a_mount_and_the_cache(self):
        self.git("init")
        self.commit("2021-01-01", {"vaultfs.yaml": "dates: git", "a.md": "first"})
        self.write({"a.md": "second"})
        out = self.scratch / "out"
        self.run_vaultfs("export", self.vault, out)
        mount = self.mount()
        page = mount.html / "a.html"
        self.assertEqual(self.days(page.read_bytes())[0], "2021-01-01")
        self.commit("2022-01-01", {})
        harness.wait_until(lambda: b"2022-01-01" in page.read_bytes(), "the commit's date")
        self.wait_until_fresh(mount)
        self.run_vaultfs("export", self.vault, out)
        self.assert_same_tree(harness.read_tree(out), self.export())

    def test_git_runs_only_for_the_setting_and_its_failure_is_named(self):
        self.git("init")
        self.commit("2021-01-01", {"a.md": ""})
        self.environment["PATH"] = str(self.scratch)
        for settings, is_named in (("", False), ("dates: git", True)):
            self.write({"vaultfs.yaml": settings})
            said = self.run_vaultfs("export", self.vault, self.scratch / "out").stderr
            self.assertEqual("no dates from git: cannot run git" in said, is_named, said)

    def test_the_file_gives_the_date_of_change(self):
        self.write({"vaultfs.yaml": "dates: file", "a.md": ""})
        mount = self.mount()
        page = mount.html / "a.html"
        for seconds, day in ((1e9, "2001-09-09"), (1.5e9, "2017-07-14")):
            os.utime(mount.vault / "a.md", (seconds, seconds))
            harness.wait_until(lambda: self.days(page.read_bytes()) == (None, day), day)
        self.wait_until_fresh(mount)


if __name__ == "__main__":
    harness.main()
