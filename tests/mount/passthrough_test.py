"""vault/ behaves as a plain folder does."""

import errno
import fcntl
import mmap
import os
import random
import resource
import sqlite3
import stat
import subprocess
import sys
import threading

import harness
from harness import read_tree
from mount_support import Case, daemon_of, linked_notes, run, size, text_of

GIT = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org"]


class Mounted(Case):
    def setUp(self):
        super().setUp()
        self.write({"Note.md": "old words\n"})
        self.site = self.mount()
        self.note = self.site.vault / "Note.md"


class Tools(Mounted):
    def assert_saved(self, text):
        self.assertEqual((self.vault / "Note.md").read_text().strip(), text)
        self.assertIn(text, text_of(self.site.html / "Note.html"))

    def test_git(self):
        self.require("git")
        origin, clone = self.scratch / "origin", self.site.vault / "clone"
        run(*GIT, "init", "-qb", "main", origin)
        for version in ("first", "second"):
            harness.write_files(origin, {**linked_notes(30), f"{version}/Only.md": version})
            run(*GIT, "add", "-A", cwd=origin)
            run(*GIT, "commit", "-qm", version, cwd=origin)
        run(*GIT, "clone", "-q", origin, clone)
        self.assertIn("second", text_of(self.site.html / "clone/second/Only.html"))
        run(*GIT, "checkout", "-qb", "old", "HEAD~", cwd=clone)
        self.assertFalse((self.site.html / "clone/second").exists())
        (clone / "Home.md").write_text("edited")
        self.assertEqual(run(*GIT, "status", "--short", cwd=clone), " M Home.md\n")
        for command in (["commit", "-qam", "third"], ["gc", "-q"], ["fsck", "--strict"]):
            run(*GIT, *command, cwd=clone)
        self.assertEqual(run(*GIT, "status", "--short", cwd=self.vault / "clone"), "")
        self.assert_fresh(self.site)

    def test_saving_as_vim_does(self):
        harness.write_files(self.site.vault, {".Note.md.swp": "swap", "4913": ""})
        (self.site.vault / "4913").unlink()
        self.note.rename(self.site.vault / "Note.md~")
        with open(self.note, "x") as note:
            note.write("by vim")
            note.flush()
            os.fsync(note.fileno())
            os.fchmod(note.fileno(), 0o644)
        self.assertFalse([name for name in os.listdir(self.site.html) if "~" in name])
        (self.site.vault / "Note.md~").unlink()
        self.assert_saved("by vim")

    def test_saving_as_vs_code_does(self):
        with open(self.note, "r+") as note:
            note.truncate(0)
            note.write("in place")
            note.flush()
            os.fdatasync(note.fileno())
        self.assert_saved("in place")
        (self.site.vault / "Note.md.vsctmp").write_text("atomically")
        (self.site.vault / "Note.md.vsctmp").rename(self.note)
        self.assert_saved("atomically")

    def test_sed_cp_mv_and_rm(self):
        run("sed", "-i", "s/old/new/", self.note)
        self.assert_saved("new words")
        source = self.scratch / "source"
        harness.write_files(source, linked_notes(20))
        os.symlink("Home.md", source / "link")
        os.link(source / "Hub.md", source / "Twin.md")
        os.utime(source / "Home.md", ns=(1, 1_234_567_890_123_456_789))
        run("cp", "-a", source, self.site.vault / "copy")
        run("mv", self.site.vault / "copy", self.site.vault / "moved")
        described = ["find", ".", "!", "-type", "d", "-printf", r"%p %y %m %n %s %T@ %l\n"]
        self.assertEqual(
            sorted(run(*described, cwd=self.site.vault / "moved").splitlines()),
            sorted(run(*described, cwd=source).splitlines()),
        )
        self.assert_fresh(self.site)
        run("rm", "-rf", self.site.vault / "moved")
        self.assertEqual(os.listdir(self.vault), ["Note.md"])
        self.assert_fresh(self.site)

    def test_sqlite_with_a_shared_mapping(self):
        writer, reader = (sqlite3.connect(self.site.vault / ".index.db") for _ in range(2))
        writer.executescript("PRAGMA journal_mode=wal; CREATE TABLE t(a); INSERT INTO t VALUES(7)")
        self.assertEqual(reader.execute("SELECT a FROM t").fetchall(), [(7,)])
        writer.close()
        reader.close()


class Calls(Mounted):
    def test_a_file_that_is_open_while_unlinked(self):
        with open(self.note, "r+b", buffering=0) as note:
            self.note.unlink()
            self.assertEqual(os.listdir(self.vault), [])
            note.write(b"new")
            os.fchmod(note.fileno(), 0o600)
            facts = os.fstat(note.fileno())
            self.assertEqual((facts.st_nlink, stat.S_IMODE(facts.st_mode)), (0, 0o600))
            with open(f"/proc/self/fd/{note.fileno()}") as again:
                self.assertEqual(again.read(), "new words\n")

    def test_a_mapping_of_a_file_opened_for_appending(self):
        with open(self.note, "a+b", buffering=0) as note, mmap.mmap(note.fileno(), 0) as mapping:
            mapping[:3] = b"new"
            mapping.flush()
            with open(self.vault / "Note.md", "a") as behind:
                behind.write("behind\n")
            note.write(b"last\n")
        self.assertEqual((self.vault / "Note.md").read_text(), "new words\nbehind\nlast\n")

    def test_statfs_umask_and_inode_numbers(self):
        ours, theirs = os.statvfs(self.site.vault), os.statvfs(self.vault)
        self.assertEqual((ours.f_blocks, ours.f_namemax), (theirs.f_blocks, theirs.f_namemax))
        self.assertEqual(self.note.stat().st_ino, (self.vault / "Note.md").stat().st_ino)
        run("sh", "-c", "umask 0; touch open; umask 077; mkdir closed", cwd=self.site.vault)
        modes = [stat.S_IMODE((self.vault / name).stat().st_mode) for name in ("open", "closed")]
        self.assertEqual(modes, [0o666, 0o700])

    def can_lock(self, function, path):
        attempt = (
            f"import fcntl, sys; fcntl.{function}(open(sys.argv[1], 'r+'),"
            "fcntl.LOCK_EX | fcntl.LOCK_NB)"
        )
        result = subprocess.run([sys.executable, "-c", attempt, path], capture_output=True)
        self.assertTrue(
            result.returncode == 0 or b"BlockingIOError" in result.stderr, result.stderr
        )
        return result.returncode == 0

    def test_locks_hold_on_both_sides_of_the_mount(self):
        paths = (self.note, self.vault / "Note.md")
        for function in ("flock", "lockf"):
            for path in paths:
                with open(path) as note:
                    getattr(fcntl, function)(note, fcntl.LOCK_SH)
                    self.assertEqual([self.can_lock(function, p) for p in paths], [False, False])
                if path == self.note:
                    # The kernel tells the daemon of this close only after it has returned.
                    harness.wait_until(lambda: self.can_lock(function, path), "the lock to go")
                else:
                    self.assertTrue(self.can_lock(function, self.note))

    def test_waiting_for_a_lock_ends_with_it_or_with_a_signal(self):
        self.require("flock")
        with open(self.note) as note:
            fcntl.flock(note, fcntl.LOCK_EX)
            self.assertEqual(
                subprocess.run(["flock", "-w", "0.2", self.note, "true"]).returncode, 1
            )
            patient = subprocess.Popen(["flock", self.note, "true"])
            self.assertRaises(subprocess.TimeoutExpired, patient.wait, 0.2)
        self.assertEqual(patient.wait(30), 0)

    def test_more_files_than_descriptors(self):
        resource.prlimit(daemon_of(self.site), resource.RLIMIT_NOFILE, (64, 64))
        files = {f"{i % 100}/{i}.png": b"%d" % i for i in range(400)}
        harness.write_files(self.site.vault, files)
        (self.site.vault / "Note.md").write_text(" ".join(f"![[{path}]]" for path in files))
        for tree in (self.site.vault, self.site.html):
            self.assertLessEqual(files.items(), read_tree(tree).items())

    def test_a_path_longer_than_one_system_call_takes(self):
        folder = os.open(self.site.vault, os.O_RDONLY)
        for name in [".deep"] + ["d" * 250] * 20:
            os.mkdir(name, dir_fd=folder)
            folder, parent = os.open(name, os.O_RDONLY, dir_fd=folder), folder
            os.close(parent)
        self.assertEqual(os.listdir(folder), [])
        os.close(folder)
        run("rm", "-r", self.site.vault / ".deep")

    def test_new_names_in_a_folder_that_was_just_replaced_or_moved_behind_the_mount(self):
        makers = [os.mkdir, os.mkfifo, lambda new: os.symlink("x", new)]
        makers.append(lambda new: os.link(self.note, new))
        for number, make in enumerate(makers):
            folder = f"Folder {number}"
            (self.site.vault / folder).mkdir()
            (self.site.vault / folder).stat()
            (self.vault / folder).rename(self.vault / f"Old {number}")
            (self.vault / folder).mkdir()
            make(self.site.vault / folder / "new")
            self.assertEqual(os.listdir(self.vault / folder), ["new"])
            (self.vault / folder).rename(self.vault / f"Older {number}")
            self.assertRaises(FileNotFoundError, make, self.site.vault / folder / "other")

    def test_a_file_that_is_replaced_over_and_over_can_always_be_opened(self):
        def replace():
            for number in range(1000):
                (self.site.vault / ".next").write_text(f"{number:04}" * 100)
                os.rename(self.site.vault / ".next", self.site.vault / ".current")

        (self.site.vault / ".current").write_text("0000" * 100)
        writer = threading.Thread(target=replace)
        writer.start()
        self.addCleanup(writer.join)
        while writer.is_alive():
            text = (self.site.vault / ".current").read_text()
            self.assertEqual(text, text[:4] * 100)


class Folder:
    """System calls on the files below a folder, each returning what can be compared."""

    def __init__(self, root):
        self.root = root
        self.open_files = {}

    def close(self):
        for descriptor in self.open_files.values():
            os.close(descriptor)

    @staticmethod
    def describe(facts):
        is_folder = stat.S_ISDIR(facts.st_mode)
        return facts.st_mode, facts.st_nlink, None if is_folder else facts.st_size

    def reopen(self, slot, path, flags):
        if slot in self.open_files:
            os.close(self.open_files.pop(slot))
        self.open_files[slot] = os.open(path, flags | os.O_NOFOLLOW, 0o640)

    def call(self, seed):
        choice = random.Random(seed)
        names = ("a", "b", "c.md", "d.md", ".e")
        one, two = (
            self.root.joinpath(*choice.choices(names, k=choice.choice((1, 1, 2, 3))))
            for _ in range(2)
        )
        slot, number = choice.randrange(4), choice.randrange(10000)
        file = self.open_files.get(slot, -1)
        flags = choice.choice((os.O_RDONLY, os.O_WRONLY, os.O_RDWR, os.O_RDWR))
        for flag in (os.O_CREAT, os.O_CREAT, os.O_TRUNC, os.O_APPEND, os.O_EXCL):
            flags |= flag if choice.random() < 0.3 else 0
        calls = {
            "open": lambda: self.reopen(slot, one, flags),
            "create": lambda: self.reopen(slot, one, os.O_RDWR | os.O_CREAT),
            "write": lambda: os.write(file, b"%d " % number * (number % 900)),
            "pwrite": lambda: os.pwrite(file, b"words", number),
            "pread": lambda: os.pread(file, 6000, number // 2),
            "ftruncate": lambda: os.ftruncate(file, number),
            "fallocate": lambda: os.posix_fallocate(file, number, 100),
            "fstat": lambda: self.describe(os.fstat(file)),
            "truncate": lambda: os.truncate(one, number),
            "lstat": lambda: self.describe(os.lstat(one)),
            "listdir": lambda: sorted(os.listdir(one.parent)),
            "mkdir": lambda: os.mkdir(one, 0o750),
            "rmdir": lambda: os.rmdir(one),
            "unlink": lambda: os.unlink(one),
            "rename": lambda: os.rename(one, two),
            "link": lambda: os.link(one, two, follow_symlinks=False),
            "symlink": lambda: os.symlink(two.name, one),
            "readlink": lambda: os.readlink(one),
            "chmod": lambda: os.chmod(one, 0o700 | number % 64),
            "utime": lambda: (os.utime(one, ns=(number, number)), os.stat(one).st_mtime_ns),
            "setxattr": lambda: os.setxattr(one, f"user.{slot}", b"%d" % number),
            "getxattr": lambda: os.getxattr(one, f"user.{slot}"),
            "listxattr": lambda: sorted(os.listxattr(one)),
            "removexattr": lambda: os.removexattr(one, f"user.{slot}"),
        }
        name = choice.choice(list(calls))
        try:
            return name, calls[name]()
        except OSError as error:
            return name, errno.errorcode[error.errno]


class RandomCalls(Case):
    def test_against_a_plain_folder(self):
        mount = self.mount()
        (self.scratch / "plain").mkdir()
        ours, plain = Folder(mount.vault), Folder(self.scratch / "plain")
        try:
            for step in range(size("CALLS", 10000)):
                seed = f"{size('SEED', 1)} {step}"
                self.assertEqual(ours.call(seed), plain.call(seed), seed)
        finally:
            ours.close()
            plain.close()
        run("diff", "-r", "--no-dereference", self.vault, plain.root)
        self.assert_fresh(mount)


if __name__ == "__main__":
    harness.main()
