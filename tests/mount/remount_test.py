"""The stored cache, seen through mounts."""

import os
import re
import shutil
import threading
import time

import harness
from harness import read_tree
from mount_support import Case, linked_notes, run, size, stat_tree, text_of, wait_for_text


def mtimes(mount):
    return {path: facts.st_mtime for path, facts in stat_tree(mount.html).items()}


class Remount(Case):
    def setUp(self):
        super().setUp()
        self.write({**linked_notes(100), "Shown.md": "![[picture.png]]", "picture.png": "pixels"})

    def warm(self):
        """Fills the stored cache, and returns the site's mtimes."""
        mount = self.mount()
        times = mtimes(mount)
        mount.unmount()
        return times

    def stored_files(self):
        return [path for path in self.cache.rglob("*") if path.is_file()]

    def databases(self):
        """That of this release, then that of the mtimes."""
        found = [*self.cache.rglob("derived-*"), *self.cache.rglob("mtimes.db")]
        self.assertEqual(len(found), 2)
        return found

    def check_nothing_is_redone(self):
        self.require("rsync")
        rsync = ["rsync", "-a", "--delete", "--out-format=%n"]
        mount = self.mount()
        run(*rsync, f"{mount.html}/", self.scratch / "copy")
        mount.unmount()
        mount = self.mount()
        self.assertEqual(run(*rsync, f"{mount.html}/", self.scratch / "copy"), "")
        self.assertEqual((mount.stats()["parses"], mount.stats()["renders"]), (0, 0))
        self.assert_fresh(mount)

    def test_an_unchanged_vault_parses_renders_and_sends_nothing(self):
        self.check_nothing_is_redone()

    def test_the_same_on_a_real_vault(self):
        self.use_shared_vault("hub" if size("HUB", 0) else "kiln-docs")
        self.check_nothing_is_redone()

    def test_an_edit_that_keeps_size_and_mtime_is_found(self):
        before = self.warm()
        old = (self.vault / "Hub.md").stat()
        self.write({"Hub.md": "Opening words.\n\nBody 1.\n"})
        os.utime(self.vault / "Hub.md", ns=(old.st_atime_ns, old.st_mtime_ns))
        mount = self.mount()
        stat_tree(mount.html / "Notes")
        self.assertIn("Body 1.", text_of(mount.html / "Hub.html"))
        self.assertEqual((mount.stats()["parses"], mount.stats()["renders"]), (1, 1))
        after = mtimes(mount)
        self.assertGreaterEqual(after["Hub.html"], before["Hub.html"] + 1)
        self.assertEqual(after["Notes/Note 1.html"], before["Notes/Note 1.html"])
        self.assert_fresh(mount)

    def test_names_that_changed_while_unmounted(self):
        self.warm()
        os.rename(self.vault / "Notes", self.vault / "Moved")
        os.unlink(self.vault / "Shown.md")
        self.write({"Moved/Hub.md": "A nearer hub."})
        self.assert_fresh(self.mount())

    def test_mtimes_keep_rising_across_remounts_and_crashes(self):
        last = 0
        for number in range(6):
            mount = self.mount()
            for step in range(5):
                (mount.vault / "Hub.md").write_text(f"Version {number}{step}")
                mtime = (mount.html / "Hub.html").stat().st_mtime
                self.assertGreaterEqual(mtime, last + 1, (number, step))
                last = mtime
            mount.kill() if number % 2 else mount.unmount()

    def test_unchanged_files_keep_their_mtime_across_a_crash(self):
        before = self.warm()
        mount = self.mount()
        read_tree(mount.html)
        mount.kill()
        self.assertEqual(mtimes(self.mount()), before)

    def test_a_new_release_derives_all_anew_but_keeps_the_mtimes(self):
        before = self.warm()
        current = self.databases()[0]
        former = current.rename(current.with_name(re.sub(r"[0-9a-f]{16}", "0" * 16, current.name)))
        time.sleep(1)
        mount = self.mount()
        self.assertEqual(mtimes(mount), before)
        self.assertGreater(mount.stats()["parses"], 100)
        self.assertFalse(former.exists())

    def test_export_shares_the_cache(self):
        self.run_vaultfs("export", self.vault, self.scratch / "out")
        mount = self.mount()
        stat_tree(mount.html)
        self.assertEqual((mount.stats()["parses"], mount.stats()["renders"]), (0, 0))

    def test_nocache_stores_nothing(self):
        mount = self.mount("nocache")
        self.assert_fresh(mount)
        mount.unmount()
        self.assertEqual(self.stored_files(), [])

    def test_two_mounts_and_exports_at_once(self):
        mounts = [self.mount(), self.mount()]
        exports = threading.Thread(
            target=lambda: [
                self.run_vaultfs("export", self.vault, self.scratch / "out") for _ in range(5)
            ]
        )
        exports.start()
        for number in range(10):
            (mounts[number % 2].vault / f"Notes/Note {number}.md").write_text(f"Edit {number}.")
            for mount in mounts:
                wait_for_text(mount.html / f"Notes/Note {number}.html", f"Edit {number}.")
        exports.join()
        for mount in mounts:
            self.wait_until_fresh(mount)
            mount.unmount()
        self.assert_fresh(self.mount())

    def test_only_its_owner_can_read_it(self):
        self.addCleanup(os.umask, os.umask(0))
        self.warm()
        self.assertEqual(self.databases()[0].parent.stat().st_mode & 0o077, 0)

    def check_survives(self, options="", says="cache"):
        self.write({"Home.md": f"Changed {os.urandom(4).hex()}"})
        mount = self.mount(options)
        self.assert_fresh(mount)
        mount.unmount()
        self.assertIn(says, mount.log())

    def test_a_corrupt_cache(self):
        for damage in (
            lambda data: b"not a database" * 100,
            lambda data: data[: len(data) // 2],
            lambda data: data[:4096] + bytes(byte ^ 0x55 for byte in data[4096:]),
        ):
            self.warm()
            for path in self.databases():
                path.write_bytes(damage(path.read_bytes()))
            self.check_survives()

    def test_damage_of_a_few_bytes(self):
        for old, new in ((b"Note 1", b"Nope 1"), (b"Hub", b"Hut"), (b"<p>", b"<q>")):
            self.warm()
            derived = self.databases()[0]
            self.assertIn(old, derived.read_bytes())
            derived.write_bytes(derived.read_bytes().replace(old, new))
            self.check_survives()

    def test_a_cache_that_is_deleted_while_mounted(self):
        self.warm()
        mount = self.mount()
        shutil.rmtree(self.cache)
        (mount.vault / "Hub.md").write_text("After the deletion.")
        self.assert_fresh(mount)
        mount.unmount()
        self.assert_fresh(self.mount())

    def test_a_cache_that_is_emptied_while_mounted(self):
        self.warm()
        mount = self.mount()
        mount.html.joinpath("Hub.html").read_bytes()
        for path in self.databases()[0].parent.iterdir():
            os.truncate(path, 0)
        (mount.vault / "Hub.md").write_text("After the truncation.")
        self.assert_fresh(mount)
        mount.unmount()
        self.assert_fresh(self.mount())

    def test_a_read_only_cache(self):
        self.mount_tmpfs(self.cache, "size=32m")
        self.warm()
        run("mount", "-o", "remount,ro", self.cache)
        self.check_survives()

    def test_a_full_cache(self):
        self.mount_tmpfs(self.cache, "size=48k")
        self.check_survives()
        self.check_survives()

    def test_a_cache_folder_that_cannot_be_made(self):
        (self.scratch / "file").touch()
        self.check_survives(f"cache_dir={self.scratch}/file/below")


if __name__ == "__main__":
    harness.main()
