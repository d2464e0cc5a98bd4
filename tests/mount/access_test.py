"""Who may do what."""

import contextlib
import ctypes
import os
import shutil
import stat
import struct
import subprocess
import threading
from pathlib import Path

import harness
from harness import read_tree
from mount_support import NOBODY, Case, daemon_of, reads_by, run

STRANGER, TEAM = 60001, 60002
CLONE_NEWNS = 0x20000


def shell_as(user, script, *arguments, groups=()):
    return subprocess.run(
        ["sh", "-ec", script, "sh", *arguments],
        user=user,
        group=user,
        cwd="/",
        extra_groups=groups,
        capture_output=True,
        text=True,
        timeout=60,
    )


class Users(Case):
    def setUp(self):
        super().setUp()
        self.require_root()
        self.scratch.chmod(0o755)
        self.vault.chmod(0o755)
        self.write(
            {
                "Open.md": "open",
                "Closed.md": "closed",
                "Shut/Inner.md": "![[a.png]]",
                "Shut/a.png": "pixels",
            }
        )
        (self.vault / "Open.md").chmod(0o644)
        (self.vault / "Closed.md").chmod(0o600)
        (self.vault / "Shut").chmod(0o700)
        # The build folder may be closed to other users.
        self.program = shutil.copy(harness.VAULTFS, self.scratch / "vaultfs")

    def allowed(self, user, script, point, **options):
        result = shell_as(user, f'cd "$1"; {script}', point, **options)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def refused(self, user, script, point):
        result = shell_as(user, f'cd "$1" || exit; {script}', point)
        self.assertRegex(result.stderr, "denied|not permitted|can't cd|only the owner", script)
        self.assertNotEqual(result.returncode, 0)


class MountedByRoot(Users):
    def test_by_default_nobody_else_gets_in(self):
        self.refused(NOBODY, "cat html/Open.html", self.mount().point)

    def test_allow_other_opens_the_site_and_no_more(self):
        point = self.mount("allow_other").point
        read_tree(point)
        self.allowed(NOBODY, "cat html/Closed.html html/Shut/* vault/Open.md", point)
        for script in (
            "cat vault/Closed.md",
            "cat vault/Shut/Inner.md",
            "ls vault/Shut",
            "echo x >> vault/Open.md",
            "touch vault/New.md",
            "rm -f vault/Open.md",
            "mv vault/Open.md vault/Moved.md",
            "chmod 666 vault/Open.md",
            "cat .vaultfs/stats",
            f"{self.program} why html/Open.html",
        ):
            self.refused(NOBODY, script, point)

    def test_another_user_looks_at_a_cached_page_without_a_request(self):
        for options in ("allow_other", "allow_other,html_only"):
            mount = self.mount(options)
            self.allowed(NOBODY, "cat html/Open.html", mount.point)
            before = reads_by(daemon_of(mount))
            self.allowed(
                NOBODY, 'for i in $(seq 500); do test -f "$1/html/Open.html"; done', mount.point
            )
            self.assertLess(reads_by(daemon_of(mount)) - before, 50)

    def test_a_mode_that_changes_behind_the_mount_counts_at_once(self):
        point = self.mount("allow_other,attr_timeout=100,entry_timeout=100").point
        self.allowed(NOBODY, "cat vault/Open.md", point)
        (self.vault / "Open.md").chmod(0o600)
        self.refused(NOBODY, "cat vault/Open.md", point)

    def test_an_acl_counts(self):
        entries = [
            (1, 6, -1),
            (2, 4, STRANGER),
            (2, 0, NOBODY),
            (4, 4, -1),
            (16, 4, -1),
            (32, 4, -1),
        ]
        acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
        try:
            os.setxattr(self.vault / "Open.md", "system.posix_acl_access", acl)
        except OSError:
            self.skipTest("this disk has no ACLs")
        point = self.mount("allow_other").point
        self.allowed(STRANGER, "cat vault/Open.md", point)
        self.refused(NOBODY, "cat vault/Open.md", point)

    def test_a_closed_folder_above_the_vault_keeps_it_closed(self):
        (self.scratch / "home").mkdir(0o700)
        self.vault = self.vault.rename(self.scratch / "home/vault")
        point = self.mount("allow_other").point
        self.allowed(NOBODY, "cat html/Open.html", point)
        self.refused(NOBODY, "cat vault/Open.md", point)

    def test_what_others_create_is_theirs(self):
        for name, mode in (("team", 0o2770), ("all", 0o1777)):
            (self.vault / name).mkdir()
            os.chown(self.vault / name, 0, TEAM)
            (self.vault / name).chmod(mode)
        point = self.mount("allow_other").point
        for name, group in (("team", TEAM), ("all", STRANGER)):
            script = f"cd vault/{name}; echo hi > a.md; mkdir b; ln -s a.md c; mkfifo d"
            self.allowed(STRANGER, script, point, groups=[TEAM])
            made = [path.lstat() for path in (self.vault / name).iterdir()]
            self.assertEqual([(f.st_uid, f.st_gid) for f in made], [(STRANGER, group)] * 4)
        self.refused(NOBODY, "rm -f vault/all/a.md", point)
        (point / "vault/Mine.md").touch()
        self.assertEqual((self.vault / "Mine.md").stat().st_uid, 0)

    def test_a_write_by_another_user_clears_set_user_id(self):
        (self.vault / "Open.md").chmod(0o4777)
        point = self.mount("allow_other").point
        for script in ("echo x >> vault/Open.md", ": > vault/Open.md"):
            (point / "vault/Open.md").chmod(0o4777)
            self.allowed(NOBODY, script, point)
            self.assertFalse((self.vault / "Open.md").stat().st_mode & stat.S_ISUID, script)

    def test_html_only_exposes_no_sources(self):
        point = self.mount("allow_other,html_only").point
        self.assertEqual(sorted(os.listdir(point)), [".vaultfs", "html"])
        self.assertFalse((point / "vault").exists())
        self.assertFalse([path for path in read_tree(point) if path.endswith(".md")])
        self.allowed(NOBODY, "cat html/Closed.html", point)


class CheckedByAUser(Users):
    def test_a_folder_that_cannot_be_read_is_a_finding_unless_it_is_excluded(self):
        (self.vault / "Closed.md").chmod(0o644)
        (self.vault / "lost+found").mkdir(0o700)
        command = ('"$@"', self.program, "check", "--no-cache", self.vault)
        for mode in (0o700, 0o744):
            (self.vault / "Shut").chmod(mode)
            result = shell_as(NOBODY, *command)
            self.assertEqual(result.stdout, "Shut:1: cannot read the folder: Permission denied\n")
            self.assertEqual(result.returncode, 1)
        self.write({"vaultfs.yaml": "exclude: [Shut]"})
        self.assertEqual(shell_as(NOBODY, *command).returncode, 0)


class MountedByAUser(Users):
    """In a mount namespace, with a /dev/fuse and a fuse.conf of its own."""

    def start(self, options, configuration=""):
        self.require_fuse()
        if ctypes.CDLL(None).unshare(CLONE_NEWNS) != 0 or not Path("/etc/fuse.conf").exists():
            self.skipTest("cannot make a mount namespace with a fuse.conf")
        run("mount", "--make-rprivate", "/")
        own = self.scratch / "own"
        self.mount_tmpfs(own, "mode=755,dev")
        run("mknod", "-m", "666", own / "fuse", "c", 10, 229)
        (own / "fuse.conf").write_text(configuration)
        for name, target in (("fuse", "/dev/fuse"), ("fuse.conf", "/etc/fuse.conf")):
            run("mount", "--bind", own / name, target)
            self.addCleanup(run, "umount", "-l", target)
        self.point = self.scratch / "point"
        self.point.mkdir()
        self.cache.mkdir()
        run("chown", "-R", f"{NOBODY}:{NOBODY}", self.vault, self.point, self.cache)
        self.addCleanup(subprocess.run, ["umount", "-l", self.point], stderr=subprocess.DEVNULL)
        return shell_as(
            NOBODY,
            '"$@"',
            self.program,
            self.vault,
            self.point,
            f"-ocache_dir={self.cache},{options}",
        )

    def test_writing_reading_and_unmounting(self):
        self.assertEqual(self.start("").stderr, "")
        script = f"""for i in 1 2 3 4 5 6 7 8 9; do
                echo "version $i" > vault/Open.md; grep -q "version $i" html/Open.html
                env echo "again $i" > vault/Open.md; grep -q "again $i" html/Open.html
            done
            mv vault/Shut vault/Moved; cat html/Moved/a.png .vaultfs/stats
            {self.program} why html/Open.html"""
        self.allowed(NOBODY, script, self.point)
        self.refused(STRANGER, "ls html", self.point)
        self.assertEqual(shell_as(NOBODY, 'fusermount3 -u "$1"', self.point).returncode, 0)

    def test_an_unreadable_note_gets_a_message_and_spoils_nothing(self):
        (self.vault / "Closed.md").chmod(0)
        result = self.start("")
        self.assertEqual(result.returncode, 0)
        self.assertRegex(result.stderr, "Closed.md.*Permission denied")
        self.allowed(NOBODY, "cat html/Open.html html/index.html", self.point)
        self.allowed(
            NOBODY, "chmod 600 vault/Closed.md; grep '>closed' html/Closed.html", self.point
        )

    def test_allow_other_needs_leave(self):
        result = self.start("allow_other")
        self.assertEqual(result.returncode, 1)
        self.assertIn("needs the line user_allow_other", result.stderr)

    def test_others_read_the_site_but_create_nothing_in_the_owners_name(self):
        self.vault.chmod(0o777)
        self.assertEqual(self.start("allow_other", "user_allow_other\n").stderr, "")
        self.allowed(STRANGER, "cat html/Closed.html vault/Open.md", self.point)
        self.refused(STRANGER, "cat vault/Closed.md", self.point)
        self.refused(STRANGER, "touch vault/New.md", self.point)


class Confinement(Case):
    def setUp(self):
        super().setUp()
        self.outside = self.scratch / "outside"
        harness.write_files(self.outside, {"Note.md": "confidential"})
        self.write({"Folder/Note.md": "inside"})

    def test_a_symbolic_link_is_shown_but_not_followed(self):
        (self.vault / "Link.md").symlink_to(self.outside / "Note.md")
        (self.vault / "Out").symlink_to("../outside")
        mount = self.mount()
        self.assertEqual(os.readlink(mount.vault / "Out"), "../outside")
        self.assertFalse((mount.vault / "Out/Note.md").exists())
        before = (self.outside / "Note.md").stat()
        os.utime(mount.vault / "Link.md", (1, 1), follow_symlinks=False)
        self.assertEqual((self.outside / "Note.md").stat(), before)
        self.assertNotIn(b"confidential", b"".join(read_tree(mount.html).values()))

    def test_a_folder_that_turns_into_a_link_leads_nowhere(self):
        mount = self.mount()
        folder = os.open(mount.vault / "Folder", os.O_RDONLY)
        self.addCleanup(os.close, folder)
        done = threading.Event()

        def swap():
            while not done.wait(0.0002):
                os.rename(self.vault / "Folder", self.vault / ".aside")
                os.symlink(self.outside, self.vault / "Folder")
                done.wait(0.0002)
                os.unlink(self.vault / "Folder")
                os.rename(self.vault / ".aside", self.vault / "Folder")

        def read_often():
            for _ in range(2000):
                with contextlib.suppress(OSError):
                    with open(os.open("Note.md", os.O_RDONLY, dir_fd=folder)) as note:
                        seen.add(note.read())
                    os.mkdir("made", dir_fd=folder)
            return seen

        seen = set()
        swapper = threading.Thread(target=swap)
        swapper.start()
        try:
            # The swapper may be held up with the link in place.
            harness.wait_until(read_often, "a read to succeed")
        finally:
            done.set()
            swapper.join()
        self.assertEqual(seen, {"inside"})
        self.assertEqual(os.listdir(self.outside), ["Note.md"])


if __name__ == "__main__":
    harness.main()
