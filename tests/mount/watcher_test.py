"""Edits behind the mount."""

import os
import shutil
import subprocess
import time
from pathlib import Path

import harness
from harness import read_tree, wait_until
from mount_support import Case, linked_notes, stopped, text_of, wait_for_text


class Watcher(Case):
    def setUp(self):
        super().setUp()
        self.write(linked_notes(20))

    def test_saves_in_place_and_by_rename(self):
        mount = self.mount()
        page = mount.html / "Hub.html"
        self.assertIn("Body 0", text_of(page))
        self.write({"Hub.md": "in place"})
        wait_for_text(page, "in place")
        self.write({".Hub.tmp": "by rename"})
        os.rename(self.vault / ".Hub.tmp", self.vault / "Hub.md")
        wait_for_text(page, "by rename")
        os.unlink(self.vault / "Hub.md")
        wait_until(lambda: not page.exists(), "the page to go")

    def test_new_and_moved_folders_join(self):
        mount = self.mount()
        read_tree(mount.html)
        self.write({"a/b/c/Deep.md": "one"})
        wait_for_text(mount.html / "a/b/c/Deep.html", "one")
        harness.write_files(self.scratch, {"outside/inner/Far.md": "two"})
        os.rename(self.scratch / "outside", self.vault / "a/came")
        os.rename(self.vault / "a", self.vault / "z")
        wait_for_text(mount.html / "z/came/inner/Far.html", "two")
        self.write({"z/came/inner/Far.md": "three", "z/b/c/Deep.md": "four"})
        self.wait_until_fresh(mount)
        shutil.rmtree(self.vault / "z")
        self.wait_until_fresh(mount)

    def test_a_burst_collapses(self):
        mount = self.mount()
        read_tree(mount.html)
        before = mount.stats()["parses"]
        for number in range(1000):
            (self.vault / "Hub.md").write_text(f"version {number}.")
        wait_for_text(mount.html / "Hub.html", "version 999.")
        self.assertLess(mount.stats()["parses"] - before, 100)

    def test_hidden_files_are_skipped(self):
        mount = self.mount()
        text_of(mount.html / "Hub.html")
        with self.assert_counts(mount, notes=0, parses=1):
            # Stopped, the daemon cannot parse the note between its truncation and its write.
            with stopped(mount):
                self.write({".trash/Gone.md": "x", "_hidden_Draft.md": "x", "Hub.md": "the end"})
            wait_for_text(mount.html / "Hub.html", "the end")

    def test_poll_finds_what_inotify_cannot_see(self):
        # A write through a link outside the vault raises no event inside it, as on a network disk.
        os.link(self.vault / "Hub.md", self.scratch / "elsewhere")
        mount = self.mount("poll=1")
        self.assertIn("Body 0", text_of(mount.html / "Hub.html"))
        (self.scratch / "elsewhere").write_text("unannounced")
        wait_for_text(mount.html / "Hub.html", "unannounced")

    def test_queue_overflow_falls_back_to_a_scan(self):
        limit = int(Path("/proc/sys/fs/inotify/max_queued_events").read_text())
        if limit > 100_000:
            self.skipTest("the inotify queue is too long to fill")
        mount = self.mount()
        read_tree(mount.html)
        with stopped(mount):
            for _ in range(limit // 2):
                os.rename(self.vault / "Home.md", self.vault / "Away.md")
                os.rename(self.vault / "Away.md", self.vault / "Home.md")
            self.write({"Hub.md": "after the flood", "Late/Note.md": "late"})
        self.wait_until_fresh(mount)
        self.assertRegex(mount.log(), "overflowed")
        self.write({"Late/Note.md": "watched now"})
        wait_for_text(mount.html / "Late/Note.html", "watched now")

    def test_too_few_watches_fall_back_to_scans(self):
        # A user namespace has a limit of its own.
        self.require_fuse()
        namespace = ["unshare", "--user", "--map-root-user", "--mount", "sh", "-ec"]
        limit = "echo 2 > /proc/sys/user/max_inotify_watches; : <> /dev/fuse"
        if subprocess.run([*namespace, limit], capture_output=True).returncode != 0:
            self.skipTest("user namespaces are not available")
        self.write({f"{folder}/Note.md": "old" for folder in "abcdef"})
        script = f"""{limit}
            mkdir point
            timeout -s KILL 60 "$0" vault point -f &
            trap 'umount -l point' EXIT
            until [ -e point/html ]; do sleep 0.05; done
            cat point/html/?/Note.html > /dev/null
            for note in vault/?/Note.md; do echo renewed > "$note"; done
            while [ -n "$(grep -L renewed point/html/?/Note.html)" ]; do sleep 0.1; done
            grep -l renewed point/html/?/Note.html"""
        result = subprocess.run(
            [*namespace, script, harness.VAULTFS],
            cwd=self.scratch,
            text=True,
            env=self.environment,
            capture_output=True,
            timeout=90,
        )
        self.assertEqual(len(result.stdout.splitlines()), 6, result.stderr)
        self.assertIn("watches", result.stderr)

    def test_vault_shows_edits_behind_it(self):
        mount = self.mount()
        note = mount.vault / "Hub.md"
        for number in range(200):
            text = f"{number % 10}" * (1 + number // 2 % 50)
            if number % 3:
                self.write({"Hub.md": text})
            else:
                self.write({".new": text})
                os.rename(self.vault / ".new", self.vault / "Hub.md")
            self.assertEqual(note.read_text(), text)
        os.rename(self.vault / "Notes", self.vault / "Moved")
        self.assertEqual(len(os.listdir(mount.vault / "Moved")), 20)
        self.assertNotIn("Notes", os.listdir(mount.vault))

    def test_vault_shows_edits_to_files_old_enough_for_the_kernel_to_keep(self):
        mount = self.mount()
        time.sleep(3.1)
        note = mount.vault / "Notes/Note 1.md"
        for _ in range(3):
            self.assertEqual((len(os.listdir(note.parent)), note.read_text()[:4]), (20, "Text"))
        self.write({"Notes/Note 1.md": "Word 1 about [[Hub]].\n", "Notes/Added.md": ""})
        self.assertEqual((len(os.listdir(note.parent)), note.read_text()[:4]), (21, "Word"))

    def test_a_write_to_a_name_that_moved_behind_the_mount_spares_the_moved_file(self):
        mount = self.mount()
        os.link(self.vault / "Hub.md", self.scratch / "second link")
        for name in ("Home.md", "Hub.md"):
            with open(mount.vault / name) as still_open:
                os.rename(self.vault / name, self.vault / f"Kept {name}")
                text = (mount.vault / f"Kept {name}").read_text()
                (mount.vault / name).write_text("new")
                self.assertEqual((self.vault / f"Kept {name}").read_text(), text)
                self.assertEqual((self.vault / name).read_text(), "new")
                self.assertEqual(still_open.read(), text)


if __name__ == "__main__":
    harness.main()
