"""What the tests of the built program share: scratch vaults, exports and mounts."""

import contextlib
import faulthandler
import os
import shutil
import signal
import socket
import subprocess
import sys
import tarfile
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VAULTFS = os.environ.get("VAULTFS", str(ROOT / "vaultfs"))
SHARED = Path(os.environ.get("VAULTFS_SHARED", ROOT.parent / "shared"))
SHARED_VAULTS = ("obsidian-help", "kiln-docs", "kepano", "hub")
PATIENCE_SECONDS = 20


def write_files(folder, files):
    """Writes {relative path: str or bytes} below a folder."""
    for name, content in files.items():
        path = Path(folder) / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())


def read_tree(folder):
    """{relative path: bytes} of every file below a folder."""

    def fail(error):
        raise error

    return {
        os.path.relpath(os.path.join(parent, name), folder): Path(parent, name).read_bytes()
        for parent, _, names in os.walk(folder, onerror=fail)
        for name in names
    }


def article(page):
    """The inside of a page's <article>."""
    text = page.decode() if isinstance(page, bytes) else page
    return text.split("<article", 1)[1].split(">", 1)[1].rsplit("</article>", 1)[0]


def wait_until(condition, what, seconds=PATIENCE_SECONDS):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"timed out waiting for {what}")
        time.sleep(0.01)
    return result


class Mount:
    """A daemon in the foreground. Past `seconds` it is killed, which frees whatever hangs on it."""

    def __init__(self, vault, point, options, environment, seconds):
        self.point = Path(point)
        self.html = self.point / "html"
        self.vault = self.point / "vault"
        self.log_path = Path(f"{point}.log")
        command = [VAULTFS, vault, point, "-f"] + (["-o", options] if options else [])
        with open(self.log_path, "wb") as log:
            self.process = subprocess.Popen(
                ["timeout", "-s", "KILL", str(seconds), *command],
                stderr=log,
                env=environment,
                start_new_session=True,
            )

    def wait_until_ready(self):
        wait_until(lambda: self.process.poll() is not None or self.html.exists(), "the mount", 120)
        if self.process.poll() is not None:
            raise AssertionError(f"the mount failed: {self.log()}")

    def log(self):
        return self.log_path.read_text(errors="replace")

    def stats(self):
        lines = (self.point / ".vaultfs/stats").read_text().splitlines()
        return {name: int(number) for name, number in map(str.split, lines)}

    def unmount(self):
        """Ends the mount as a user would, and requires a clean exit."""
        subprocess.run(["fusermount3", "-u", self.point], check=True, timeout=30)
        if self.process.wait(60) != 0:
            raise AssertionError(f"the daemon exited with {self.process.returncode}: {self.log()}")

    def kill(self):
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()

    def discard(self):
        """Unmounts lazily, and fails if a sanitiser spoke."""
        subprocess.run(["fusermount3", "-uz", self.point], stderr=subprocess.DEVNULL, timeout=30)
        try:
            self.process.wait(10)
        except subprocess.TimeoutExpired:
            self.kill()
        if "Sanitizer" in self.log() or "runtime error:" in self.log():
            raise AssertionError(self.log())


class Case(unittest.TestCase):
    """Gives each test a scratch folder with an empty `self.vault` and a cache of its own."""

    maxDiff = 4000

    def setUp(self):
        self.scratch = Path(tempfile.mkdtemp(prefix="vaultfs-test-"))
        self.addCleanup(shutil.rmtree, self.scratch, ignore_errors=True)
        self.vault = self.scratch / "vault"
        self.vault.mkdir()
        self.cache = self.scratch / "cache"
        self.environment = dict(os.environ, XDG_CACHE_HOME=str(self.cache))

    def write(self, files):
        write_files(self.vault, files)

    def use_shared_vault(self, name):
        """Makes `self.vault` a copy of one of SHARED_VAULTS, or skips the test."""
        if not (SHARED / "vaults").is_dir():
            self.skipTest(f"{SHARED}/vaults is absent")
        self.vault = self.scratch / name
        # The sizes of its pictures would take a hundred times as long as the rest of an export.
        self.environment["VAULTFS_LIBVIPS"] = ""
        if name == "hub":
            with tarfile.open(SHARED / "vaults/hub.tar.xz") as archive:
                archive.extractall(self.scratch)
        else:
            shutil.copytree(SHARED / "vaults" / name, self.vault)
        subprocess.run(["chmod", "-R", "u+w", self.vault], check=True)

    def run_vaultfs(self, *arguments, status=0):
        """Runs the program and requires this exit status, unless it is None."""
        result = subprocess.run(
            [VAULTFS, *map(str, arguments)],
            capture_output=True,
            text=True,
            errors="replace",
            env=self.environment,
            timeout=300,
        )
        if status is not None:
            self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def export(self, files=None):
        """Adds `files` to the vault and returns a fresh export as {path: bytes}."""
        self.write(files or {})
        out = self.scratch / "fresh-export"
        self.run_vaultfs("export", "--no-cache", self.vault, out)
        site = read_tree(out)
        shutil.rmtree(out)
        return site

    def mount(self, options="", seconds=300):
        if not os.access("/dev/fuse", os.R_OK | os.W_OK) or not shutil.which("fusermount3"):
            self.skipTest("FUSE is not available")
        point = tempfile.mkdtemp(prefix="mount-", dir=self.scratch)
        mount = Mount(self.vault, point, options, self.environment, seconds)
        self.addCleanup(mount.discard)
        mount.wait_until_ready()
        return mount

    def reserve_port(self):
        """A port that the kernel gives to nobody else during the test. A server can still listen
        on it, as servers set SO_REUSEADDR."""
        holder = socket.socket()
        self.addCleanup(holder.close)
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        return holder.getsockname()[1]

    def assert_same_tree(self, actual, expected):
        self.assertEqual(set(actual), set(expected))
        for path, content in expected.items():
            if actual[path] != content:
                self.assertMultiLineEqual(
                    actual[path].decode(errors="replace"), content.decode(errors="replace"), path
                )
                self.fail(f"{path} differs")

    def assert_edits_cost(self, pages, kind, edits):
        """Mounts the vault and makes each edit, which is (files, how often the query `kind` runs or
        None, the `pages` that change). No other page may be rendered."""
        mount = self.mount()

        def read():
            return {name: (mount.html / f"{name}.html").read_bytes() for name in pages}

        for files, evaluated, changed in edits:
            before, counters = read(), mount.stats()
            write_files(mount.vault, files)
            after = read()
            spent = {name: count - counters.get(name, 0) for name, count in mount.stats().items()}
            self.assertEqual([name for name in pages if before[name] != after[name]], changed)
            self.assertEqual(spent["renders"], len(changed), files)
            if evaluated is not None:
                self.assertEqual(spent[f"computed_{kind}"], evaluated, files)
        self.assert_fresh(mount)

    def assert_fresh(self, mount):
        """Promise 1: html/ is what a fresh export gives."""
        self.assert_same_tree(read_tree(mount.html), self.export())

    def wait_until_fresh(self, mount):
        """Promise 1 after a change behind the mount. One page that shows the change says nothing
        of the others: the kernel drops them in turn, and another batch of events may follow."""
        expected = self.export()
        deadline = time.monotonic() + PATIENCE_SECONDS
        while time.monotonic() < deadline:
            with contextlib.suppress(FileNotFoundError):
                if read_tree(mount.html) == expected:
                    return
            time.sleep(0.01)
        self.assert_same_tree(read_tree(mount.html), expected)


def main(seconds=600):
    """Runs the calling file's tests. Exits with 77, automake's skip, if all were skipped."""
    faulthandler.dump_traceback_later(seconds, exit=True)
    result = unittest.main(exit=False, verbosity=2).result
    if not result.wasSuccessful():
        sys.exit(1)
    sys.exit(77 if len(result.skipped) >= result.testsRun else 0)
