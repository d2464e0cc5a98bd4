"""What the tests of mounts share."""

import contextlib
import errno
import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

import harness

NOBODY = 65534
# How long a writer waits for a notice that a lookup holds up, less the rounding of the clock.
NOTICE_SECONDS = 0.029


def size(name, default):
    """The size of a test: VAULTFS_TEST_<name> from the environment, or a short default."""
    return int(os.environ.get(f"VAULTFS_TEST_{name}", default))


def run(*command, **options):
    """Runs a command that must succeed, and returns what it printed."""
    result = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, timeout=120, **options
    )
    if result.returncode != 0:
        raise AssertionError(f"{command} failed: {result.stdout}{result.stderr}")
    return result.stdout


def text_of(path):
    """A page's article, or None if there is no such page."""
    try:
        return harness.article(path.read_bytes())
    except FileNotFoundError:
        return None


def wait_for_text(path, text):
    harness.wait_until(lambda: text in (text_of(path) or ""), f"{text!r} in {path}")


def stat_must_follow(change, *arguments):
    """Makes a change while others look names up. False if it took so long that stat() may lag."""
    start = time.monotonic()
    change(*arguments)
    return time.monotonic() - start < NOTICE_SECONDS


def stat_tree(folder):
    """{relative path: os.stat_result} of every file below a folder."""
    return {str(p.relative_to(folder)): p.stat() for p in Path(folder).rglob("*") if p.is_file()}


def daemon_of(mount):
    """The process id of the daemon, which runs under timeout(1)."""
    return int(run("pgrep", "-P", mount.process.pid))


@contextlib.contextmanager
def stopped(mount):
    """The daemon sees nothing of what the block does until it is over."""
    daemon = daemon_of(mount)
    os.kill(daemon, signal.SIGSTOP)
    try:
        # The other threads run on until the one that was given the signal has taken it.
        harness.wait_until(
            lambda: set(run("ps", "-L", "-o", "state=", "-p", daemon).split()) == {"T"},
            "the daemon to stop",
        )
        yield
    finally:
        os.kill(daemon, signal.SIGCONT)


def reads_by(daemon):
    """Each request from the kernel is one of them."""
    return int(Path(f"/proc/{daemon}/io").read_text().split("syscr:")[1].split()[0])


def is_mounted(point):
    return f" {point} " in Path("/proc/self/mounts").read_text()


def linked_notes(count):
    """A vault in which `count` notes link to Hub."""
    notes = {f"Notes/Note {i}.md": f"Text {i} about [[Hub]].\n" for i in range(count)}
    return {"Home.md": "Start here.\n", "Hub.md": "Opening words.\n\nBody 0.\n", **notes}


class Case(harness.Case):
    def require(self, *programs):
        for program in programs:
            if not shutil.which(program):
                self.skipTest(f"{program} is not installed")

    def require_root(self):
        if os.geteuid() != 0:
            self.skipTest("only root can do this")

    def require_fuse(self):
        if not os.access("/dev/fuse", os.R_OK | os.W_OK):
            self.skipTest("FUSE is not available")
        self.require("fusermount3")

    def mount_tmpfs(self, folder, options):
        self.require_root()
        folder.mkdir(exist_ok=True)
        if subprocess.run(["mount", "-t", "tmpfs", "-o", options, "tmpfs", folder]).returncode:
            self.skipTest("cannot mount a tmpfs")
        self.addCleanup(subprocess.run, ["umount", "-l", folder], stderr=subprocess.DEVNULL)

    @contextlib.contextmanager
    def assert_fails(self, number):
        with self.assertRaises(OSError) as caught:
            yield
        self.assertEqual(errno.errorcode[caught.exception.errno], errno.errorcode[number])

    @contextlib.contextmanager
    def assert_counts(self, mount, **expected):
        """Requires that the block raises these counters by exactly so much."""
        before = mount.stats()
        yield
        after = mount.stats()
        self.assertEqual({name: after[name] - before[name] for name in expected}, expected)
