"""No export destroys notes, or publishes a mount's vault/."""

import os
import re

import harness
from harness import read_tree, write_files

NOTES = {"Home.md": "[[Deep]]", "a/Deep.md": "text", "Private/Diary.md": "quokka"}


class Guard(harness.Case):
    def setUp(self):
        super().setUp()
        self.write(NOTES)
        self.out = self.scratch / "out"

    def assert_refused(self, reason, *arguments):
        before = read_tree(self.vault)
        self.assertIn(reason, self.run_vaultfs("export", *arguments, status=1).stderr)
        self.assertEqual(read_tree(self.vault), before)

    def test_swapped_arguments(self):
        self.out.mkdir()
        for _ in ("an empty folder", "a site"):
            for options in ([], ["--delete"]):
                self.assert_refused("looks like a vault", *options, self.out, self.vault)
            self.run_vaultfs("export", self.vault, self.out)

    def test_what_counts_as_a_vault(self):
        for index, files in enumerate(
            (
                {".obsidian/app.json": "{}", "index.html": ""},
                {"vaultfs.yaml": ""},
                {"Only.md": ""},
                {"Board.canvas": "{}"},
                {"index.html": "", "n/a.md": "", "n/b.md": "", "n/c.md": ""},
            )
        ):
            other = self.scratch / f"other{index}"
            write_files(other, files)
            self.assert_refused("looks like a vault", "--delete", self.vault, other)
            self.assertEqual(set(read_tree(other)), set(files))

    def test_a_folder_of_another_vault(self):
        write_files(self.out, {".obsidian/app.json": "{}", "Pictures/a.png": ""})
        self.assert_refused("lies in the vault", "--delete", self.vault, self.out / "Pictures")

    def test_another_generators_site_is_replaced(self):
        old = ["index.html", "a.html", "a.md", "README.md", "static/icon.png", ".git/HEAD"]
        write_files(self.out, dict.fromkeys(old, "old"))
        self.run_vaultfs("export", "--delete", self.vault, self.out)
        self.assertEqual(set(read_tree(self.out)), {*self.export(), ".git/HEAD"})

    def test_force_overrides_the_guess_but_no_overlap(self):
        write_files(self.out, {"Only.md": ""})
        self.run_vaultfs("export", "--delete", "--force", self.vault, self.out)
        self.assert_same_tree(read_tree(self.out), self.export())
        os.symlink(self.vault, self.scratch / "link")
        for out in (self.vault, self.vault / "a", self.scratch, self.scratch / "link/new"):
            self.assert_refused("overlaps", "--delete", "--force", self.vault, out)

    def test_out_behind_a_followed_symlink(self):
        write_files(self.out, {"Far.md": "text"})
        os.symlink(self.out / "Far.md", self.vault / "Near.md")
        self.write({"vaultfs.yaml": "follow_symlinks: true"})
        self.assert_refused("overlaps", "--delete", "--force", self.vault, self.out)

    def test_each_route_through_a_mount(self):
        mount = self.mount()
        for vault, out in (
            (self.vault, mount.vault),
            (mount.vault, self.vault),
            (self.vault, mount.vault / "a"),
            (mount.vault / "a", self.vault),
            (self.vault, mount.point),
        ):
            self.assert_refused("overlaps", "--delete", "--force", vault, out)

    def test_a_mount_is_no_vault(self):
        self.write({"vaultfs.yaml": "exclude: [Private]"})
        mount = self.mount()
        self.assert_refused(f"export its vault {self.vault}", mount.point, self.out)
        self.assertFalse(self.out.exists())
        self.run_vaultfs("export", mount.vault, self.out)
        self.assert_same_tree(read_tree(self.out), self.export())

    def test_a_plain_export_names_the_pages_that_it_leaves_behind(self):
        write_files(self.out, {"foreign.html": ""})
        self.run_vaultfs("export", self.vault, self.out)
        self.write({"vaultfs.yaml": "exclude: [Private]"})
        for options in ([], [], ["--no-cache"]):
            said = self.run_vaultfs("export", *options, self.vault, self.out).stderr
            self.assertRegex(said, "(?s)Private/Diary.html.*--delete|--delete.*Private/Diary.html")
            self.assertNotIn("foreign", said)
        self.assertEqual(self.run_vaultfs("export", "--delete", self.vault, self.out).stderr, "")

    def test_it_names_old_data_that_holds_the_words_of_a_note_encrypted_since(self):
        self.write({f"{number}.md": "text" for number in range(62)})
        self.write({"vaultfs.yaml": "encryption: true"})
        self.run_vaultfs("export", self.vault, self.out)
        self.write({"Private/Diary.md": "---\npassword: abc\n---\nquokka"})
        said = self.run_vaultfs("export", self.vault, self.out).stderr
        self.assertTrue(any(b"quokka" in each for each in read_tree(self.out).values()))
        self.assertRegex(said, "(?s)static/search: has old data.*--delete")
        self.run_vaultfs("export", "--delete", self.vault, self.out)
        self.assertFalse(any(b"quokka" in each for each in read_tree(self.out).values()))

    def test_it_names_other_data_and_the_file_of_a_killed_export(self):
        self.run_vaultfs("export", self.vault, self.out)
        self.write({"vaultfs.yaml": "features: {content_index: false}"})
        write_files(self.out, {"a/.vaultfs-77.tmp": "half", "static/cards/1.png": "title"})
        said = self.run_vaultfs("export", self.vault, self.out).stderr
        for name in ("a/.vaultfs-77.tmp", "static/cards", "static/contentIndex.json"):
            self.assertIn(f"{self.out}/{name}: ", said)

    def test_it_names_the_feeds_and_sitemap_that_it_leaves_behind(self):
        self.write({"vaultfs.yaml": "base_url: https://example.com\nurls: kiln"})
        self.run_vaultfs("export", self.vault, self.out)
        self.write({"vaultfs.yaml": "urls: kiln"})
        write_files(self.out, {"sitemap-2.xml": "", "sitemap-drawn.png": "", "other.xml": ""})
        said = self.run_vaultfs("export", self.vault, self.out).stderr
        named = re.findall(f"{self.out}/(.*): has old data", said)
        self.assertEqual(named, ["feed.xml", "index.xml", "sitemap-2.xml", "sitemap.xml"])


if __name__ == "__main__":
    harness.main()
