"""Changes that inotify reports wrongly or not at all: other disks, symlinks, letter case."""

import os
import shutil
import subprocess
import time
import urllib.request

import harness
from harness import wait_until, write_files
from mount_support import Case, run, stopped, text_of, wait_for_text


def wait_until_gone(path):
    wait_until(lambda: not path.exists(), f"{path} to go")


class OtherDisks(Case):
    def setUp(self):
        super().setUp()
        self.write({"Home.md": "home", "Sub/Under.md": "under"})

    def mount_disk(self, point, *command):
        if subprocess.run([*map(str, command), point], capture_output=True).returncode:
            self.skipTest(f"{command[0]} cannot mount here")
        self.addCleanup(subprocess.run, ["fusermount3", "-quz", point])

    def use_exfat(self):
        self.require_root()
        self.require("mkfs.exfat", "mount.exfat-fuse", "losetup")
        image = self.scratch / "disk"
        run("truncate", "-s", "8M", image)
        run("mkfs.exfat", image)
        loop = subprocess.run(["losetup", "-f", "--show", image], capture_output=True, text=True)
        if loop.returncode:
            self.skipTest("there is no loop device")
        self.addCleanup(run, "losetup", "-d", loop.stdout.strip())
        self.vault = self.scratch / "stick"
        self.vault.mkdir()
        self.mount_disk(self.vault, "mount.exfat-fuse", loop.stdout.strip())

    def test_a_disk_that_ignores_letter_case(self):
        self.use_exfat()
        self.write({"note.md": "one", "sub/deep.md": "two", "old.md": "three"})
        mount = self.mount("poll=3600")
        harness.read_tree(mount.html)
        os.rename(mount.vault / "note.md", mount.vault / "Note.md")
        self.assertFalse((mount.html / "note.html").exists())
        self.assertIn("one", text_of(mount.html / "Note.html"))
        time.sleep(1.1)  # exfat-fuse caches the attributes of each spelling for a second
        (mount.vault / "SUB/DEEP.md").write_text("respelt")
        self.assertIn("respelt", text_of(mount.html / "sub/deep.html"))
        os.unlink(mount.vault / "OLD.md")
        self.assert_fresh(mount)
        os.rename(self.vault / "sub", self.vault / "Sub")
        wait_until_gone(mount.html / "sub")
        wait_for_text(mount.html / "Sub/deep.html", "respelt")

    def test_a_disk_comes_and_goes(self):
        mount = self.mount()
        self.assertIn("under", text_of(mount.html / "Sub/Under.html"))
        self.mount_tmpfs(self.vault / "Sub", "size=1m")
        wait_until_gone(mount.html / "Sub/Under.html")
        self.write({"Sub/Over.md": "over"})
        wait_for_text(mount.html / "Sub/Over.html", "over")
        wait_until(lambda: os.listdir(mount.vault / "Sub") == ["Over.md"], "vault/ to follow")
        (mount.vault / "Sub/Over.md").stat()
        run("umount", self.vault / "Sub")
        wait_until_gone(mount.html / "Sub/Over.html")
        wait_for_text(mount.html / "Sub/Under.html", "under")

    def test_a_bind_mount_is_let_go(self):
        self.require_root()
        write_files(self.scratch, {"other/Over.md": "over"})
        mount = self.mount()
        bind = ["mount", "--bind", self.scratch / "other", self.vault / "Sub"]
        if subprocess.run(bind).returncode:
            self.skipTest("cannot make a bind mount")
        unmount = ["umount", "-q", self.vault / "Sub"]
        self.addCleanup(subprocess.run, unmount + ["-l"])
        wait_for_text(mount.html / "Sub/Over.html", "over")
        (mount.vault / "Sub/Over.md").stat()
        wait_until(lambda: subprocess.run(unmount, capture_output=True).returncode == 0, "umount")
        wait_until_gone(mount.html / "Sub/Over.html")

    def test_one_disk_in_the_place_of_another(self):
        self.require_root()
        write_files(self.scratch, {"old/Old.md": "old", "new/New.md": "new"})
        point = self.vault / "A b"
        point.mkdir()
        self.mount_disk(point, "mount", "--bind", self.scratch / "old")
        self.addCleanup(subprocess.run, ["umount", "-ql", point])
        mount = self.mount()
        self.assertIn("old", text_of(mount.html / "A b/Old.html"))
        # Stopped, the daemon cannot see the moment without a disk.
        with stopped(mount):
            run("umount", "-l", point)
            run("mount", "--bind", self.scratch / "new", point)
        self.wait_until_fresh(mount)

    def use_fuse_disk(self):
        """Puts the vault on another mount, and returns the folder behind that."""
        behind = self.vault
        self.vault = self.mount().vault
        return behind

    def test_a_fuse_disk_is_polled(self):
        behind = self.use_fuse_disk()
        mount = self.mount()
        self.assertRegex(mount.log(), "FUSE file system.*polling")
        self.assertIn("home", text_of(mount.html / "Home.html"))
        write_files(behind, {"Home.md": "---\npublish: false\n---\n", "New.md": "new"})
        wait_until_gone(mount.html / "Home.html")
        wait_for_text(mount.html / "New.html", "new")

    def test_a_local_disk_is_not(self):
        self.mount_tmpfs(self.vault, "size=1m")
        self.assertNotIn("polling", self.mount().log())

    def test_serve_polls_when_asked(self):
        os.link(self.vault / "Home.md", self.scratch / "elsewhere")
        command = [harness.VAULTFS, "serve", "--no-cache", "--port=0", "--poll=1", self.vault]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                url = server.stdout.readline().split()[1] + "Home.html"
                get = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
                self.assertIn("home", harness.article(get(url).read()))
                (self.scratch / "elsewhere").write_text("unannounced")
                wait_until(lambda: b"unannounced" in get(url).read(), "the scan")
            finally:
                server.terminate()
        self.run_vaultfs("serve", "--poll=soon", self.vault, status=2)


class Symlinks(Case):
    def setUp(self):
        super().setUp()
        self.write({"Home.md": "home", "vaultfs.yaml": "follow_symlinks: true"})
        self.far = self.scratch / "far"
        write_files(self.far, {"Note.md": "one", "Deep/Note.md": "deep"})

    def test_two_links_to_one_folder(self):
        for name in "AB":
            (self.vault / name).symlink_to(self.far)
        mount = self.mount()
        harness.read_tree(mount.html)
        write_files(self.far, {"Note.md": "two", "Deep/Note.md": "deeper"})
        for name in "AB":
            wait_for_text(mount.html / name / "Note.html", "two")
            wait_for_text(mount.html / name / "Deep/Note.html", "deeper")
        for name, other in ("AB", "BA"):
            (mount.vault / name).unlink()
            write_files(self.far, {"Note.md": f"without {name}"})
            wait_for_text(mount.html / other / "Note.html", f"without {name}")
            (mount.vault / name).symlink_to(self.far)

    def test_a_linked_folder_is_replaced(self):
        (self.vault / "A").symlink_to(self.far)
        mount = self.mount()
        page = mount.html / "A/Note.html"
        self.assertIn("one", text_of(page))
        for way in ("deleted", "deleted for a while", "moved"):
            if way == "moved":
                os.rename(self.far, self.scratch / "away")
            else:
                shutil.rmtree(self.far)
            if way == "deleted for a while":
                wait_until_gone(page)
            for text in (way, "watched"):
                write_files(self.far, {"Note.md": text})
                wait_for_text(page, text)

    def test_a_linked_note_changes(self):
        (self.vault / "Linked.md").symlink_to(self.far / "Note.md")
        mount = self.mount()
        self.assertIn("one", text_of(mount.html / "Linked.html"))
        write_files(self.far, {"Note.md": "---\npublish: false\n---\n"})
        wait_until_gone(mount.html / "Linked.html")

    def test_a_note_changes_under_a_name_outside_the_vault(self):
        os.link(self.far / "Note.md", self.vault / "Linked.md")
        mount = self.mount()
        self.assertIn("one", text_of(mount.html / "Linked.html"))
        write_files(self.far, {"Note.md": "two"})
        wait_for_text(mount.html / "Linked.html", "two")
        write_files(self.far, {"Note.md": "---\npublish: false\n---\n"})
        wait_until_gone(mount.html / "Linked.html")

    def switch(self, link, target):
        (self.scratch / "next").symlink_to(target)
        os.rename(self.scratch / "next", link)

    def test_the_vault_is_a_link_that_is_switched(self):
        first, self.vault = self.vault, self.scratch / "current"
        self.vault.symlink_to(first)
        mount = self.mount()
        self.assertIn("home", text_of(mount.html / "Home.html"))
        self.switch(self.vault, "far")
        wait_until_gone(mount.html / "Home.html")
        write_files(self.far, {"Deep/Note.md": "watched"})
        wait_for_text(mount.html / "Deep/Note.html", "watched")
        (mount.vault / "New.md").write_text("new")
        self.assertEqual((self.far / "New.md").read_text(), "new")
        self.wait_until_fresh(mount)
        self.assertIn("New.html", self.run_vaultfs("why", self.far / "New.md").stdout)

        # The daemon would wait for itself if it followed this one.
        self.switch(self.vault, mount.vault)
        wait_until(lambda: "the vault is gone" in mount.log(), "the link to be refused")
        self.switch(self.vault, first)
        wait_until(lambda: "the vault is back" in mount.log(), "the vault")
        self.wait_until_fresh(mount)


if __name__ == "__main__":
    harness.main()
