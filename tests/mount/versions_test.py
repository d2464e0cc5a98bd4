"""Whole versions: an open file keeps its own, and a half-written note is never published."""

import contextlib
import mmap
import os
import resource
import subprocess
import time

import harness
from harness import read_tree
from mount_support import Case, daemon_of, linked_notes, reads_by, run, text_of, wait_for_text

# Long enough for the watcher to have seen a write, if it were going to publish it.
WATCHER_SECONDS = 0.4


def evict(descriptor):
    os.posix_fadvise(descriptor, 0, 0, os.POSIX_FADV_DONTNEED)


class OpenFiles(Case):
    def check_page_is_kept(self, mount, vault):
        page = mount.html / "Hub.html"
        old = self.export()["Hub.html"]
        with open(page, "rb", buffering=0) as held:
            (vault / "Hub.md").write_text("Something else, and longer. " * 500)
            wait_for_text(page, "Something else")
            self.wait_until_fresh(mount)
            self.assertEqual(os.fstat(held.fileno()).st_size, len(old))
            self.assertEqual(held.read(), old)
            (vault / "Hub.md").unlink()
            harness.wait_until(lambda: not page.exists(), "the page to go")
            evict(held.fileno())
            self.assertEqual(os.pread(held.fileno(), 1 << 20, 0), old)

    def test_a_page_outlives_its_note_and_the_memory_cache(self):
        self.write(linked_notes(50))
        mount = self.mount("cache_size=16K")
        self.check_page_is_kept(mount, mount.vault)

    def test_a_page_with_html_only(self):
        self.write(linked_notes(50))
        self.check_page_is_kept(self.mount("html_only,cache_size=16K"), self.vault)

    def busy_mount(self):
        """A mount with html_only, after the load that makes it stop answering OPEN."""
        mount = self.mount("html_only,cache_size=1M")
        daemon = daemon_of(mount)

        def requests_for(opens):
            before = reads_by(daemon)
            for _ in range(opens):
                os.close(os.open(mount.html / "Home.html", os.O_RDONLY))
            return reads_by(daemon) - before

        self.assertGreaterEqual(requests_for(999), 999)
        self.assertEqual(mount.stats()["kernel_serves_pages"], 0)
        requests_for(1)
        self.assertEqual(mount.stats()["kernel_serves_pages"], 1)
        harness.wait_until(lambda: requests_for(500) < 50, "opens to need no request")
        return mount

    def test_a_page_with_html_only_under_a_web_servers_load(self):
        self.write(linked_notes(600))
        mount = self.busy_mount()
        self.check_page_is_kept(mount, self.vault)
        with self.assert_counts(mount, notes=1):
            self.write({"Late.md": "late"})
            wait_for_text(mount.html / "Late.html", "late")
        self.wait_until_fresh(mount)

    def test_attachments_under_that_load(self):
        pictures = {f"{i}.png": b"%d" % i for i in range(300)}
        self.write({"Home.md": " ".join(f"![[{name}]]" for name in pictures), **pictures})
        mount = self.busy_mount()
        resource.prlimit(daemon_of(mount), resource.RLIMIT_NOFILE, (128, 128))
        with open(mount.html / "7.png", "rb") as held:
            self.assertLessEqual(pictures.items(), read_tree(mount.html).items())
            self.write({".new": "replaced"})
            os.rename(self.vault / ".new", self.vault / "7.png")
            harness.wait_until(lambda: (mount.html / "7.png").stat().st_size == 8, "the new size")
            evict(held.fileno())
            self.assertEqual(held.read(), b"7")

    def test_an_attachment_that_is_overwritten_in_place(self):
        old, new = os.urandom(300_000), os.urandom(200_000)
        self.write({"Home.md": "![[picture.png]]", "picture.png": old})
        mount = self.mount()
        with open(mount.html / "picture.png", "rb") as held:
            (mount.vault / "picture.png").write_bytes(new)
            self.assertEqual((mount.html / "picture.png").read_bytes(), new)
            self.assertEqual(held.read(), old)


class HalfWritten(Case):
    def setUp(self):
        super().setUp()
        self.write({"Folder/Note.md": "old words"})
        self.site = self.mount()
        self.note = self.site.vault / "Folder/Note.md"
        self.page = self.site.html / "Folder/Note.html"

    def assert_shows(self, text, page=None):
        self.assertIn(text, text_of(page or self.page))

    def shell(self, script):
        """Runs a script with the note as $1 and the page as $2."""
        return run("sh", "-ec", script, "sh", self.note, self.page)

    def test_a_rewrite_shows_when_it_is_closed(self):
        with open(self.note, "wb", buffering=0) as note:
            note.write(b"first half, ")
            self.assertEqual((self.vault / "Folder/Note.md").read_text(), "first half, ")
            time.sleep(WATCHER_SECONDS)
            self.assert_shows("old words")
            note.write(b"second half")
        self.assert_shows("first half, second half")

    def test_a_new_note_appears_when_it_is_closed(self):
        with open(self.site.vault / "New.md", "wb", buffering=0) as note:
            note.write(b"half")
            time.sleep(WATCHER_SECONDS)
            self.assertNotIn("New.html", os.listdir(self.site.html))
        self.assert_shows("half", self.site.html / "New.html")

    def test_fsync_publishes(self):
        with open(self.note, "wb", buffering=0) as note:
            note.write(b"synced")
            os.fsync(note.fileno())
            note.write(b" and more")
            self.assert_shows("synced")
            self.assertNotIn("and more", text_of(self.page))
        self.assert_shows("synced and more")

    def test_a_shell_redirection_is_one_version(self):
        seen = self.shell(
            '{ cat "$2" >&3; echo one; env echo two; cat "$2" >&3; echo three; } 3>&1 > "$1"'
        )
        self.assertEqual(
            [harness.article(page).count("old words") for page in seen.split("</html>")[:2]], [1, 1]
        )
        self.assertRegex(text_of(self.page), r"(?s)one.*two.*three")

    def test_a_file_opened_for_a_child(self):
        with open(self.note, "wb") as note:
            child = subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=note)
        self.assert_shows("old words")
        child.communicate(b"from the child")
        self.assert_shows("from the child")

    def test_a_descriptor_that_exec_closes(self):
        run(
            "python3",
            "-c",
            "import os, sys; note = os.open(sys.argv[1], os.O_WRONLY);"
            "os.write(note, b'new'); os.execvp('true', ['true'])",
            self.note,
        )
        wait_for_text(self.page, "new words")

    def test_an_empty_note_shows_at_once(self):
        for number in range(100):
            self.note.write_text("some words")
            self.assert_shows("some words")
            open(self.note, "w").close()
            self.assertNotIn("some words", text_of(self.page))
            (self.site.vault / f"{number}.md").touch()
            self.assertTrue((self.site.html / f"{number}.html").exists())

    def test_truncate_by_path(self):
        self.assert_shows("old words")
        os.truncate(self.note, 3)
        self.assertNotIn("words", text_of(self.page))

    def test_an_idle_descriptor_holds_nothing_back(self):
        with open(self.note, "r+b"):
            for number in range(100):
                self.note.write_text(f"version {number}.")
                self.assert_shows(f"version {number}.")

    def test_the_hold_follows_renames(self):
        moved = self.site.html / "Moved/Final.html"
        with open(self.site.vault / "Folder/.draft", "wb", buffering=0) as note:
            note.write(b"first half, ")
            os.rename(self.site.vault / "Folder/.draft", self.site.vault / "Folder/Final.md")
            os.rename(self.site.vault / "Folder", self.site.vault / "Moved")
            self.assert_shows("old words", self.site.html / "Moved/Note.html")
            self.assertIsNone(text_of(moved))
            note.write(b"second half")
        self.assert_shows("first half, second half", moved)
        self.assert_fresh(self.site)

    def test_a_note_that_is_removed_or_replaced_while_open(self):
        with open(self.note, "wb", buffering=0) as note:
            note.write(b"never shown")
            (self.site.vault / ".other").write_text("replacement")
            os.rename(self.site.vault / ".other", self.note)
            self.assert_shows("replacement")
        with open(self.note, "wb", buffering=0):
            self.note.unlink()
            self.assertIsNone(text_of(self.page))
        self.assert_fresh(self.site)

    def test_writes_through_a_mapping(self):
        with open(self.note, "r+b") as note, mmap.mmap(note.fileno(), 0) as mapping:
            note.close()
            mapping[:3] = b"one"
            mapping.flush()
            self.assert_shows("one words")
            mapping[:3] = b"two"
        wait_for_text(self.page, "two words")
        self.assertEqual((self.vault / "Folder/Note.md").read_text(), "two words")

    def test_every_hard_link_is_held_and_published(self):
        os.link(self.vault / "Folder/Note.md", self.vault / "Twin.md")
        twin = self.site.html / "Twin.html"
        harness.wait_until(twin.exists, "the second link")
        with open(self.note, "wb", buffering=0) as note:
            note.write(b"new words")
            time.sleep(WATCHER_SECONDS)
            self.assert_shows("old words", twin)
        self.assert_shows("new words", twin)

    def test_a_note_that_moves_behind_the_mount_meanwhile(self):
        moved = self.site.html / "Moved/Note.html"
        with open(self.note, "wb", buffering=0) as note:
            note.write(b"first half, ")
            os.rename(self.vault / "Folder", self.vault / "Moved")
            harness.wait_until(lambda: not self.page.exists(), "the move")
            time.sleep(WATCHER_SECONDS)
            self.assertIsNone(text_of(moved))
            note.write(b"second half")
        self.assert_shows("first half, second half", moved)


class HalfWrittenBySymlink(Case):
    def start(self, files, links):
        self.write(files)
        for name, target in links.items():
            (self.vault / name).symlink_to(target)
        # Without a cache, a page is made from the file each time.
        self.site = self.mount("nocache,cache_size=1")

    @contextlib.contextmanager
    def half_written(self, name, start):
        with open(self.site.vault / name, "wb", buffering=0) as file:
            file.write(start)
            # A change to the vault has every link looked at, and a touched folder all below it.
            os.utime(self.vault / "Folder")
            (self.site.vault / "Other.md").write_text("other")
            time.sleep(WATCHER_SECONDS)
            yield file

    def test_a_draft_stays_private(self):
        links = {"Link.md": "Folder/Draft.md", "Early.md": "Folder/New.md", "Linked": "Folder"}
        self.start({"Folder/Draft.md": "---\ndraft: true\n---\n"}, links)
        for name in ("Folder/Draft.md", "Link.md", "Folder/New.md"):
            with self.half_written(name, b"---\ntitle: quokka\n") as note:
                site = read_tree(self.site.html)
                self.assertEqual([path for path in site if b"quokka" in site[path]], [], name)
                note.write(b"draft: true\n---\n")
        self.assert_fresh(self.site)

    def test_the_old_version_shows_until_the_new_is_closed(self):
        files = {"Folder/Note.md": "old words ![[Link.png]]", "Folder/a.png": "old pixels"}
        self.start(files, {"Link.md": "Folder/Note.md", "Link.png": "Folder/a.png"})
        with self.half_written("Folder/a.png", b"new"):
            self.assertEqual((self.site.html / "Link.png").read_bytes(), b"old pixels")
        self.assertEqual((self.site.html / "Link.png").read_bytes(), b"new")
        with self.half_written("Folder/Note.md", b"new"):
            self.assertIn("old words", text_of(self.site.html / "Link.html"))
        self.assertIn("new", text_of(self.site.html / "Link.html"))

    def test_a_link_that_is_turned_to_it_meanwhile(self):
        self.start({"Folder/Old.md": "old words"}, {"Link.md": "Folder/Old.md"})
        page = self.site.html / "Link.html"
        with self.half_written("Folder/New.md", b"new words"):
            (self.site.vault / ".next").symlink_to("Folder/New.md")
            os.rename(self.site.vault / ".next", self.site.vault / "Link.md")
            self.assertIsNone(text_of(page))
        self.assertIn("new words", text_of(page))


if __name__ == "__main__":
    harness.main()
