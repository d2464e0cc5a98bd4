"""inotify events under html/."""

import ctypes
import os
import select
import struct
import subprocess

import harness
from harness import wait_until
from mount_support import Case, linked_notes, stat_must_follow, text_of

MODIFY, CREATE, DELETE, FOLDER = 0x2, 0x100, 0x200, 0x40000000


class Events(Case):
    def setUp(self):
        super().setUp()
        self.write({**linked_notes(3), "Draft.md": "---\ndraft: true\n---\n"})
        self.libc = ctypes.CDLL(None)
        self.inotify = self.libc.inotify_init1(os.O_CLOEXEC | os.O_NONBLOCK)
        self.addCleanup(os.close, self.inotify)
        self.folders = {}
        self.heard = set()

    def watch(self, mount, *folders):
        for folder in folders:
            path = mount.html / folder
            os.listdir(path)
            watch = self.libc.inotify_add_watch(self.inotify, bytes(path), MODIFY | CREATE | DELETE)
            self.folders[watch] = folder

    def listen(self):
        while select.select([self.inotify], [], [], 0)[0]:
            data = os.read(self.inotify, 65536)
            while data:
                watch, mask, _, length = struct.unpack_from("iIII", data)
                name = data[16:][:length].rstrip(b"\0").decode()
                self.heard.add((mask, os.path.join(self.folders[watch], name)))
                data = data[16:][length:]
        return self.heard

    def expect(self, *events):
        wait_until(lambda: set(events) <= self.listen(), f"{events} among {self.heard}")

    def check_changes(self, mount, root):
        self.watch(mount, "", "Notes")
        harness.write_files(root, {"New.md": "new", "Folder/Deep.md": "deep", "Home.md": "other"})
        (root / "Notes/Note 1.md").unlink()
        self.expect(
            (CREATE, "New.html"),
            (CREATE | FOLDER, "Folder"),
            (MODIFY, "Home.html"),
            (DELETE, "Notes/Note 1.html"),
        )
        os.rename(root / "Notes", root / "Moved")
        self.expect((DELETE | FOLDER, "Notes"), (CREATE | FOLDER, "Moved"))
        self.assertEqual(mount.stats()["renders"], 0)
        self.assert_fresh(mount)

    def test_through_the_mount(self):
        mount = self.mount()
        self.check_changes(mount, mount.vault)
        self.expect((DELETE, "Notes/Note 2.html"))

    def test_a_large_vault_follows_the_folders_that_are_listed(self):
        self.write({f"Many/{number}.md": "" for number in range(10001)})
        mount = self.mount("nocache")
        self.watch(mount, "Notes")
        (mount.vault / "Notes/New.md").write_text("new")
        self.expect((CREATE, "Notes/New.html"))

    def test_behind_a_shared_mount(self):
        self.require_root()
        self.check_changes(self.mount("allow_other"), self.vault)

    def test_a_page_that_changes_with_another_note(self):
        mount = self.mount()
        self.watch(mount, "")
        with open(mount.html / "Hub.html") as held:
            before = held.read()
            with self.assert_counts(mount, renders=0):
                (mount.vault / "Notes/Late.md").write_text("A late [[Hub]].")
                self.expect((MODIFY, "Hub.html"))
            self.assertIn("Late", (mount.html / "Hub.html").read_text())
            held.seek(0)
            self.assertEqual(held.read(), before)

    def test_a_private_note_raises_nothing(self):
        mount = self.mount()
        self.watch(mount, "")
        private = "---\npublish: false\n---\n"
        harness.write_files(mount.vault, {"Draft.md": private, "Secret.md": private})
        for name in ("First", "Second"):
            (mount.vault / f"{name}.md").write_text("public")
            self.expect((CREATE, f"{name}.html"))
        self.assertFalse({"Draft.html", "Secret.html"} & {path for _, path in self.heard})

    def test_others_still_cannot_write(self):
        mount = self.mount()
        self.watch(mount, "")
        for number in range(200):
            note, page = mount.vault / f"{number % 3}.md", mount.html / f"{number % 3}.html"
            note.write_text(f"Version {number}.")
            self.assertIn(f"Version {number}.", text_of(page))
            self.assertRaises(OSError, page.unlink)
            if number % 2:
                # Raising an event looks its name up.
                if stat_must_follow(note.unlink):
                    self.assertFalse(page.exists())
                self.assertIsNone(text_of(page))
        self.expect((CREATE, "0.html"))

    def test_gio_monitor(self):
        self.require("gio")
        mount = self.mount()
        log = self.scratch / "gio.log"
        with open(log, "w") as output:
            monitor = subprocess.Popen(
                ["gio", "monitor", "-d", mount.html],
                stdout=output,
                env=dict(self.environment, GIO_USE_VFS="local", LC_ALL="C"),
            )
        self.addCleanup(monitor.wait)
        self.addCleanup(monitor.terminate)
        notes = iter(range(1000))

        def has_started():
            (mount.vault / f"Probe {next(notes)}.md").touch()
            subprocess.run(["sleep", "0.2"])
            return "created" in log.read_text()

        wait_until(has_started, "gio to watch")
        (mount.vault / "Home.md").write_text("other")
        (mount.vault / "Hub.md").unlink()
        for line in ("Home.html: changed", "Hub.html: deleted"):
            wait_until(lambda: line in log.read_text(), line)


if __name__ == "__main__":
    harness.main()
