"""html/: lazy, exact and never stale."""

import errno
import os
import threading
import time

import harness
from harness import read_tree
from mount_support import Case, linked_notes, run, size, stat_must_follow, stat_tree, text_of


class Laziness(Case):
    def test_mounting_and_listing_render_nothing(self):
        self.write(linked_notes(300))
        mount = self.mount()
        self.assertEqual(mount.stats()["notes"], 302)
        self.assertIn("/Notes/Note 299.html\n", run("find", mount.html))
        self.assertIn("Note 7.html\n", run("ls", "--color=never", mount.html / "Notes"))
        self.assertEqual(mount.stats()["renders"], 0)

    def test_a_page_is_rendered_once_and_its_size_is_exact(self):
        self.write(linked_notes(3))
        mount = self.mount()
        page = mount.html / "Hub.html"
        with self.assert_counts(mount, renders=1):
            self.assertEqual(page.stat().st_size, len(page.read_bytes()))
            self.assertIn("Opening words", text_of(page))

    def test_a_slow_render_does_not_hold_up_cached_pages(self):
        self.write({"Quick.md": "quick"})
        # The slow note does not fit the cache, so its render has to parse it.
        mount = self.mount("nocache,cache_size=1M")
        quick = mount.html / "Quick.html"
        quick.read_bytes()
        # However busy the machine, some length makes the render outlast the reads.
        for paragraphs in (80_000, 160_000, 320_000, 320_001, 320_002):
            (mount.vault / "Slow.md").write_text("*Some* **words**.\n\n" * paragraphs)
            slow = threading.Thread(target=(mount.html / "Slow.html").stat)
            slow.start()
            time.sleep(0.05)
            renders = mount.stats()["renders"]
            self.assertIn("quick", text_of(quick))
            overtook = mount.stats()["renders"] == renders
            slow.join()
            if overtook and mount.stats()["renders"] > renders:
                return
        self.fail("no read of a cached page overtook a render")

    def test_layout(self):
        self.write({"Home.md": "Hello", ".obsidian/app.json": "{}"})
        mount = self.mount()
        self.assertEqual(sorted(os.listdir(mount.point)), [".vaultfs", "html", "vault"])
        self.assertEqual(sorted(os.listdir(mount.vault)), [".obsidian", "Home.md"])
        promised = {"notes", "parses", "renders", "invalidations", "cache_bytes"}
        self.assertLessEqual(promised, set(mount.stats()))

    def test_only_the_vault_can_be_written(self):
        self.write({"Home.md": "Hello"})
        mount = self.mount()
        page = mount.html / "Home.html"
        for attempt in (
            lambda: page.write_text("x"),
            lambda: page.chmod(0o600),
            lambda: page.rename(mount.html / "Other.html"),
            lambda: page.rename(mount.vault / "Other.html"),
            lambda: (mount.vault / "Home.md").rename(mount.html / "Home.md"),
            lambda: os.truncate(page, 0),
            lambda: os.setxattr(page, "user.a", b"b"),
            page.unlink,
            (mount.html / "new").touch,
            (mount.html / "folder").mkdir,
            (mount.point / "new").touch,
            lambda: (mount.point / ".vaultfs/stats").write_text("x"),
        ):
            with self.assert_fails(errno.EROFS):
                attempt()
        self.assertFalse(os.access(page, os.W_OK))
        self.assert_fresh(mount)

    def test_a_bad_note_spoils_nothing_else(self):
        self.write({"Good.md": "Fine [[Bad]]", "Bad.md": b"---\na: [\n---\n\xff\x00 rest"})
        os.mkfifo(self.vault / "Pipe.md")
        mount = self.mount()
        self.assertIn("Fine", text_of(mount.html / "Good.html"))
        self.assertIn("rest", text_of(mount.html / "Bad.html"))
        self.assert_fresh(mount)

    def test_real_vaults(self):
        for name in harness.SHARED_VAULTS if size("HUB", 0) else harness.SHARED_VAULTS[:-1]:
            self.use_shared_vault(name)
            mount = self.mount()
            read_tree(mount.html)
            (mount.vault / "Added.md").write_text("See [[Home]] and [[index]].")
            self.assert_fresh(mount)
            mount.unmount()


class JustTheAffected(Case):
    def setUp(self):
        super().setUp()
        self.write(linked_notes(300))
        self.site = self.mount()
        self.pages = sorted(self.site.html.glob("Notes/*.html")) + [self.site.html / "Hub.html"]
        self.read_pages()

    def read_pages(self):
        return [page.read_bytes() for page in self.pages]

    def test_a_body_edit_parses_one_note_and_renders_one_page(self):
        with self.assert_counts(self.site, parses=1, renders=1, invalidations=1):
            (self.site.vault / "Hub.md").write_text("Opening words.\n\nBody 1.\n")
            self.assertIn(b"Body 1.", self.read_pages()[-1])

    def test_saving_the_same_bytes_renders_nothing(self):
        with self.assert_counts(self.site, parses=0, renders=0, invalidations=0):
            (self.site.vault / "Hub.md").write_text("Opening words.\n\nBody 0.\n")
            self.read_pages()

    def test_a_file_that_nothing_reads_drops_nothing(self):
        with self.assert_counts(self.site, renders=0, invalidations=0):
            harness.write_files(self.site.vault, {".obsidian/app.json": "{}", "unused.png": "x"})
            self.read_pages()

    def test_inode_and_mtime_change_if_and_only_if_the_bytes_do(self):
        for version in (1, 2, 3):
            old, old_bytes = stat_tree(self.site.html), read_tree(self.site.html)
            (self.site.vault / "Hub.md").write_text(f"Opening words.\n\nBody {version}.\n")
            new, new_bytes = stat_tree(self.site.html), read_tree(self.site.html)
            self.assertNotEqual(old_bytes["Hub.html"], new_bytes["Hub.html"])
            for path in old.keys() & new.keys():
                if old_bytes[path] == new_bytes[path]:
                    self.assertEqual(old[path], new[path], path)
                else:
                    self.assertNotEqual(old[path].st_ino, new[path].st_ino, path)
                    self.assertGreaterEqual(new[path].st_mtime, old[path].st_mtime + 1, path)

    def test_a_page_that_comes_out_the_same_stays_in_the_kernel(self):
        self.require("fincore")
        if tuple(map(int, os.uname().release.split(".")[:2])) < (6, 2):
            self.skipTest("kernels before 6.2 cannot expire a name without dropping it")
        page = self.pages[-1]
        before = page.stat()
        (self.site.vault / "Hub.md").write_text("Opening words.\n\nBody 0.\n\n\n")
        self.assertEqual(page.stat(), before)
        for cached in (page, self.pages[1]):
            self.assertGreater(int(run("fincore", "-nb", "-o", "PAGES", cached)), 0)

    def test_a_new_title_shows_in_every_size_at_once(self):
        for title in ("A rather long title", "Short", "Longer than any before it"):
            (self.site.vault / "vaultfs.yaml").write_text(f"title: {title}\n")
            sizes = [page.stat().st_size for page in reversed(self.pages)][::-1]
            pages = self.read_pages()
            self.assertEqual(sizes, list(map(len, pages)))
            self.assertTrue(all(title.encode() in page for page in pages))


class ReadYourWrites(Case):
    def test_no_stale_read(self):
        self.write({"Note.md": "first"})
        mount = self.mount()
        note, page = mount.vault / "Note.md", mount.html / "Note.html"
        for number in range(size("WRITES", 2000)):
            note.write_text(f"round {number}.")
            length = page.stat().st_size if number % 2 else None
            content = page.read_bytes()
            self.assertIn(f"round {number}.", harness.article(content))
            self.assertIn(length, (None, len(content)))

    def test_no_stale_read_after_a_save_by_rename(self):
        mount = self.mount()
        for number in range(size("WRITES", 2000) // 2):
            (mount.vault / ".draft").write_text(f"round {number}.")
            (mount.vault / ".draft").rename(mount.vault / "Note.md")
            self.assertIn(f"round {number}.", text_of(mount.html / "Note.html"))

    def test_no_stale_read_and_no_error_while_others_look(self):
        self.write({"Note.md": "first"})
        mount = self.mount()
        page = mount.html / "Note.html"
        done, errors = threading.Event(), []

        def look():
            try:
                while not done.is_set():
                    page.stat()
                    self.assertTrue(page.read_text().rstrip().endswith("</html>"))
            except (OSError, AssertionError) as error:
                errors.append(error)

        sizes_compared = 0
        lookers = [threading.Thread(target=look) for _ in range(3)]
        for looker in lookers:
            looker.start()
        try:
            for number in range(size("WRITES", 2000) // 2):
                text = f"round {number}." + "x" * (number % 7)
                must_follow = stat_must_follow((mount.vault / "Note.md").write_text, text)
                length = page.stat().st_size
                content = page.read_bytes()
                self.assertIn(f"round {number}.", harness.article(content))
                if must_follow:
                    self.assertEqual(length, len(content))
                    sizes_compared += 1
        finally:
            done.set()
            for looker in lookers:
                looker.join()
        self.assertEqual(errors, [])
        self.assertGreater(sizes_compared, 0)

    def test_changes_of_names(self):
        self.write({"Home.md": "Hello", "Old/Inner/Deep.md": "deep"})
        mount = self.mount()
        vault = mount.vault
        for change in (
            lambda: (vault / "New.md").write_text("See [[Home]] and [[Deep]]"),
            lambda: (vault / "New.md").rename(vault / "Old/Moved.md"),
            lambda: (vault / "Old").rename(vault / "Fresh"),
            lambda: (vault / "Fresh/Inner/Deep.md").unlink(),
            lambda: (vault / "Fresh/Inner").rmdir(),
            lambda: (vault / "Home.md").rename(vault / ".hidden.md"),
            lambda: harness.write_files(vault, {"Home.html/Inside.md": "a folder now"}),
            lambda: os.link(vault / ".hidden.md", vault / "Back.md"),
        ):
            read_tree(mount.html)
            change()
            self.assert_fresh(mount)
        for gone in ("New.html", "Old", "Old/Inner/Deep.html", "Fresh/Inner"):
            self.assertFalse((mount.html / gone).exists(), gone)

    def test_a_reader_inside_html_sees_changes_too(self):
        self.write(linked_notes(300))
        mount = self.mount()
        read_tree(mount.html)
        folder = os.open(mount.html / "Notes", os.O_RDONLY)
        self.addCleanup(os.close, folder)
        (mount.vault / "vaultfs.yaml").write_text("title: Another title\n")
        for number in range(300):
            with open(os.open(f"Note {number}.html", os.O_RDONLY, dir_fd=folder)) as page:
                self.assertIn("Another title", page.read())


class Why(Case):
    def setUp(self):
        super().setUp()
        self.write({"Home.md": "![[Part one]]", "A folder/Part one.md": "part", "Other.md": "x"})

    def test_a_page_names_its_inputs_and_a_source_its_dependents(self):
        mount = self.mount()
        inputs = self.run_vaultfs("why", mount.html / "Home.html").stdout
        self.assertIn("A folder/Part one.md", inputs)
        for vault in (mount.vault, self.vault):
            dependents = self.run_vaultfs("why", vault / "A folder/Part one.md").stdout.splitlines()
            self.assertLessEqual({"Home.html", "A folder/Part one.html"}, set(dependents))
            self.assertNotIn("Other.html", dependents)

    def test_messages(self):
        mount = self.mount()
        for path, message in (
            (mount.html / "Absent.html", "no such file"),
            (mount.point, "under html/ or vault/"),
            (self.scratch, "not in a vaultfs mount"),
        ):
            self.assertIn(message, self.run_vaultfs("why", path, status=1).stderr)
        self.run_vaultfs("why", status=2)

    def test_html_only_tells_nothing(self):
        mount = self.mount("html_only")
        result = self.run_vaultfs("why", mount.html / "Home.html", status=1)
        self.assertIn("html_only", result.stderr)
        self.assertFalse((mount.point / ".vaultfs/why/+html/+Home.html/answer").exists())


if __name__ == "__main__":
    harness.main()
