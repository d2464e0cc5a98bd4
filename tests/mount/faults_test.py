"""Crashes, full disks, a vault that vanishes, and unmounting under load."""

import contextlib
import errno
import itertools
import os
import random
import shutil
import signal
import subprocess
import threading
import time

import harness
from harness import read_tree, wait_until
from mount_support import Case, daemon_of, is_mounted, linked_notes, run, size, text_of


def fails(function):
    try:
        function()
    except OSError as error:
        return error.errno == errno.EIO
    return False


class Load:
    """Writes and reads a mount from several threads until it fails or is told to stop."""

    def __init__(self, mount, label):
        self.mount, self.label = mount, label
        self.returned = []
        self.stopping = False
        jobs = (self.append, self.rewrite, self.read, self.read)
        self.threads = [
            threading.Thread(target=self.repeat, args=[job], daemon=True) for job in jobs
        ]
        for thread in self.threads:
            thread.start()
        wait_until(lambda: self.returned, "the first write")

    def repeat(self, job):
        with contextlib.suppress(OSError):
            for number in itertools.takewhile(lambda _: not self.stopping, itertools.count()):
                job(number)

    def append(self, number):
        line = f"{self.label}-{number}\n"
        with open(self.mount.vault / f"Log {self.label % 5}.md", "ab", buffering=0) as log:
            log.write(line.encode())
            self.returned.append(line)

    def rewrite(self, number):
        (self.mount.vault / f"Notes/Note {number % 20}.md").write_text(f"{number} [[Hub]] " * 200)

    def read(self, number):
        for page in (f"Notes/Note {number % 20}.html", "Hub.html"):
            (self.mount.html / page).read_bytes()

    def stop(self):
        self.stopping = True
        for thread in self.threads:
            thread.join(30)
            if thread.is_alive():
                raise AssertionError("a thread hangs on the mount")


class Faults(Case):
    def setUp(self):
        super().setUp()
        self.write(linked_notes(20))

    def assert_nothing_lost(self, load):
        lines = (self.vault / f"Log {load.label % 5}.md").read_text().splitlines(keepends=True)
        self.assertLessEqual(set(load.returned), set(lines))

    def test_kill_during_writes(self):
        choice = random.Random(size("SEED", 1))
        for number in range(size("KILLS", 20)):
            mount = self.mount()
            self.assert_fresh(mount)
            load = Load(mount, number)
            time.sleep(choice.random() * 0.1)
            mount.kill()
            load.stop()
            mount.discard()
            self.assert_nothing_lost(load)
        self.assert_fresh(self.mount())

    def test_unmounting_under_load(self):
        for number in range(6):
            mount = self.mount()
            load = Load(mount, number)
            time.sleep(0.1)
            if number % 2:
                os.kill(daemon_of(mount), signal.SIGTERM)
            else:
                run("fusermount3", "-uz", mount.point)
            self.assertEqual(mount.process.wait(30), 0, mount.log())
            load.stop()
            self.assertFalse(is_mounted(mount.point))
            self.assert_nothing_lost(load)
        self.assert_fresh(self.mount())

    def test_ending_with_files_open(self):
        mount = self.mount()
        held = [
            os.open(mount.html / "Hub.html", os.O_RDONLY),
            os.open(mount.html, os.O_RDONLY),
            os.open(mount.vault / "Hub.md", os.O_WRONLY | os.O_TRUNC),
        ]
        os.write(held[-1], b"unfinished")
        os.kill(daemon_of(mount), signal.SIGTERM)
        self.assertEqual(mount.process.wait(30), 0, mount.log())
        for descriptor in held:
            with contextlib.suppress(OSError):
                os.close(descriptor)
        self.assertEqual((self.vault / "Hub.md").read_text(), "unfinished")

    def test_a_full_disk_reaches_the_writer(self):
        self.mount_tmpfs(self.vault, "size=256k")
        self.write({"Home.md": "Hello"})
        mount = self.mount()
        with self.assert_fails(errno.ENOSPC):
            (mount.vault / "large.bin").write_bytes(bytes(1 << 20))
        with self.assert_fails(errno.ENOSPC):
            (mount.vault / "New.md").write_text("no room")
        self.assertEqual(os.statvfs(mount.vault).f_bavail, 0)
        self.assert_fresh(mount)
        (mount.vault / "large.bin").unlink()
        wait_until(lambda: os.statvfs(mount.vault).f_bavail, "room on the disk")
        (mount.vault / "New.md").write_text("room again")
        self.assertIn("room again", text_of(mount.html / "New.html"))

    def test_a_disk_that_turns_read_only_reaches_the_writer(self):
        self.mount_tmpfs(self.vault, "size=256k")
        self.write({"Home.md": "Hello"})
        mount = self.mount()
        run("mount", "-o", "remount,ro", self.vault)
        for name in ("Home.md", "New.md"):
            with self.assert_fails(errno.EROFS):
                (mount.vault / name).write_text("refused")
        self.assert_fresh(mount)

    def check_vanishing(self, vanish, come_back):
        self.require("rsync")
        mount = self.mount()
        rsync = ["rsync", "-a", "--delete", f"{mount.html}/", self.scratch / "copy"]
        run(*rsync)
        site = read_tree(mount.html)
        vanish()
        wait_until(lambda: fails(lambda: os.listdir(mount.html)), "html/ to give errors")
        wait_until(lambda: fails((mount.html / "Hub.html").read_bytes), "pages to give errors")
        self.assertNotEqual(subprocess.run(rsync, capture_output=True).returncode, 0)
        self.assert_same_tree(read_tree(self.scratch / "copy"), site)
        come_back()
        wait_until(lambda: not fails(lambda: os.listdir(mount.html)), "html/ to come back")
        (mount.vault / "Hub.md").write_text("Back again.")
        self.wait_until_fresh(mount)

    def test_a_vault_that_is_moved_away(self):
        away = self.scratch / "away"
        self.check_vanishing(lambda: self.vault.rename(away), lambda: away.rename(self.vault))

    def test_a_vault_that_is_deleted(self):
        backup = shutil.copytree(self.vault, self.scratch / "backup")
        self.check_vanishing(lambda: shutil.rmtree(self.vault), lambda: backup.rename(self.vault))

    def test_a_vault_whose_disk_is_unmounted(self):
        disk = self.scratch / "disk"
        self.mount_tmpfs(disk, "size=1m")
        harness.write_files(disk, linked_notes(20))
        self.vault = self.scratch / "attached"
        self.vault.mkdir()
        self.addCleanup(subprocess.run, ["umount", "-l", self.vault], stderr=subprocess.DEVNULL)

        def attach():
            run("mount", "--bind", disk, self.vault)

        attach()
        self.check_vanishing(lambda: run("umount", "-l", self.vault), attach)


if __name__ == "__main__":
    harness.main()
