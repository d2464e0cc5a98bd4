"""html/ as rsync, web servers and a file manager see it, and on_change."""

import http.client
import os
import random
import socket
import subprocess
import sys
import time

import harness
from harness import read_tree, wait_until
from mount_support import NOBODY, Case, linked_notes, run, size, stopped, wait_for_text

# How long on_change waits for another change, less the rounding of the clock.
QUIET_SECONDS = 0.299
NGINX = """daemon off; pid {folder}/pid; error_log stderr; events {{}}
http {{
    sendfile on; access_log off;
    client_body_temp_path {folder}; proxy_temp_path {folder}; fastcgi_temp_path {folder};
    uwsgi_temp_path {folder}; scgi_temp_path {folder};
    server {{ listen 127.0.0.1:{port}; root {root}; }}
}}"""
CADDY = """{{
    admin off
    auto_https off
}}
http://:{port} {{
    bind 127.0.0.1
    root * {root}
    file_server
}}"""
LIGHTTPD = """server.document-root = "{root}"
server.bind = "127.0.0.1"
server.port = {port}
server.stat-cache-engine = "disable"
mimetype.assign = (".html" => "text/html", ".png" => "image/png")"""
GIO_NAMES = """import ctypes, sys
gio = ctypes.CDLL("libgio-2.0.so.0")
def call(name, *arguments):
    gio_function = getattr(gio, name)
    gio_function.restype = ctypes.c_void_p
    return ctypes.c_void_p(gio_function(*arguments))
folder = call("g_file_new_for_path", sys.argv[1].encode())
files = call("g_file_enumerate_children", folder, b"standard::name,standard::type", 0, None, None)
while file := call("g_file_enumerator_next_file", files, None, None):
    print(ctypes.string_at(call("g_file_info_get_name", file)).decode())"""


class Rsync(Case):
    def test_sends_exactly_what_changed(self):
        self.require("rsync")
        self.write(linked_notes(12))
        mount = self.mount()
        copy = self.scratch / "copy"
        choice = random.Random(size("SEED", 1))
        before = {}
        for number in range(size("EDITS", 25)):
            sent = run("rsync", "-a", "--delete", "--out-format=%i|%n", f"{mount.html}/", copy)
            site = read_tree(mount.html)
            self.assert_same_tree(read_tree(copy), site)
            self.assertEqual(
                {line.split("|")[1] for line in sent.splitlines() if line.startswith(">f")},
                {path for path in site if site[path] != before.get(path)},
            )
            before = site
            note = choice.choice(sorted(mount.vault.glob("Notes/*.md")))
            kind = choice.random()
            if kind < 0.6:
                (mount.vault / "Hub.md").write_text(f"Same length {number:06}.")
            elif kind < 0.8:
                note.rename(note.with_name(f"Renamed {number}.md"))
            else:
                note.unlink()
                (mount.vault / f"Notes/New {number}.md").write_text(f"#tag{number % 3} [[Hub]]")


class Servers(Case):
    def start(self, program, template, arguments):
        self.require(program)
        self.picture = os.urandom(700_000)
        self.write({"A note.md": "Version 000 ![[picture.png]]", "picture.png": self.picture})
        (self.vault / "A note.md").chmod(0o600)
        self.scratch.chmod(0o755)
        # Started by root, nginx runs its workers as nobody.
        self.site = self.mount("allow_other" if os.geteuid() == 0 else "")
        self.port = self.reserve_port()
        folder = self.scratch / "server"
        settings = template.format(folder=folder, port=self.port, root=self.site.html)
        harness.write_files(folder, {"settings": settings})
        self.server = subprocess.Popen(
            [program, *arguments, folder / "settings"],
            stderr=subprocess.DEVNULL,
            env={"PATH": os.environ["PATH"], "HOME": str(folder)},
        )
        self.addCleanup(self.server.wait, 30)
        self.addCleanup(self.server.terminate)
        wait_until(self.is_listening, program)

    def is_listening(self):
        with socket.socket() as client:
            return client.connect_ex(("127.0.0.1", self.port)) == 0

    def get(self, path, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=30)
        connection.request("GET", path, headers=headers or {})
        response = connection.getresponse()
        body = response.read()
        connection.close()
        return response.status, response.headers, body

    def check_serving(self):
        self.assertEqual(self.get("/picture.png")[2], self.picture)
        status, _, body = self.get("/picture.png", {"Range": "bytes=300000-400000"})
        self.assertEqual((status, body), (206, self.picture[300000:400001]))
        self.assertEqual(self.get("/Absent.html")[0], 404)
        for number in range(1, 20):
            status, headers, body = self.get("/A%20note.html")
            self.assertEqual((status, body), (200, (self.site.html / "A note.html").read_bytes()))
            self.assertEqual(int(headers["Content-Length"]), len(body))
            conditions = [
                {"If-None-Match": headers["ETag"]},
                {"If-Modified-Since": headers["Last-Modified"]},
            ]
            for condition in conditions:
                self.assertEqual(self.get("/A%20note.html", condition)[0], 304)
            (self.site.vault / "A note.md").write_text(f"Version {number:03} ![[picture.png]]")
            for condition in conditions:
                status, _, body = self.get("/A%20note.html", condition)
                self.assertEqual(status, 200)
                self.assertIn(f"Version {number:03}", harness.article(body))

    def test_nginx(self):
        self.start("nginx", NGINX, ["-c"])
        self.check_serving()
        if os.geteuid() == 0:
            self.assertEqual(int(run("ps", "-o", "uid=", "--ppid", self.server.pid)), NOBODY)

    def test_caddy(self):
        self.start("caddy", CADDY, ["run", "--adapter", "caddyfile", "--config"])
        self.check_serving()

    def test_lighttpd(self):
        self.start("lighttpd", LIGHTTPD, ["-D", "-f"])
        self.check_serving()


class FileManager(Case):
    def test_gio(self):
        self.require("gio")
        self.write(linked_notes(5))
        mount = self.mount()
        local = dict(self.environment, GIO_USE_VFS="local", LC_ALL="C")
        expected = sorted(os.listdir(mount.html / "Notes"))
        names = run(sys.executable, "-c", GIO_NAMES, mount.html / "Notes", env=local)
        self.assertEqual(sorted(names.splitlines()), expected)
        self.assertEqual(mount.stats()["renders"], 0)
        # The command asks for the size of every file, whatever it prints.
        names = run("gio", "list", mount.html / "Notes", env=local)
        self.assertEqual(sorted(names.splitlines()), expected)
        self.assertEqual(mount.stats()["renders"], len(expected))
        length = len((mount.html / "Hub.html").read_bytes())
        long_form = run("gio", "list", "-l", mount.html, env=local)
        self.assertIn(f"Hub.html\t{length}\t(regular)", long_form)
        self.assertRegex(long_form, r"Notes\t\d+\t\(directory\)")
        facts = run("gio", "info", mount.html / "Hub.html", env=local)
        for fact in (f"standard::size: {length}\n", "access::can-write: FALSE"):
            self.assertIn(fact, facts)


class OnChange(Case):
    def start(self, command="", options=""):
        self.write(linked_notes(5))
        self.runs = self.scratch / "runs"
        self.runs.touch()
        record = (
            f"cat > {self.runs}.in; {command} {{ cat {self.runs}.in; echo ==; }} >> {self.runs}"
        )
        return self.mount(f"{options}on_change={record}; test ! -e {self.scratch}/fail")

    def recorded(self):
        return [set(paths.splitlines()) for paths in self.runs.read_text().split("==\n")[:-1]]

    def wait_for_run(self, number):
        wait_until(lambda: len(self.recorded()) >= number, f"run {number} of the command")
        return self.recorded()[number - 1]

    def test_gets_what_changed_appeared_and_went_though_nobody_looked(self):
        mount = self.start()
        (mount.vault / "Home.md").write_text("A first change, which may overtake the first walk.")
        self.assertIn("Home.html", self.wait_for_run(1))
        before = self.export()
        os.rename(mount.vault / "Notes/Note 1.md", mount.vault / "Moved.md")
        after = self.export()
        changed = {path for path in before | after if before.get(path) != after.get(path)}
        self.assertEqual(self.wait_for_run(2), changed)

    def test_a_burst_is_one_run_and_no_change_is_none(self):
        mount = self.start()
        times = [time.monotonic()]
        for number in range(30):
            (mount.vault / "Hub.md").write_text(f"Version {number}.")
            times.append(time.monotonic())
        # A busy machine can put a pause between two saves, which rightly ends the burst.
        pauses = sum(end - start > QUIET_SECONDS for start, end in zip(times, times[2:]))
        self.wait_for_run(1)
        harness.write_files(mount.vault, {"Hub.md": "Version 29.", "unused.png": "x"})
        time.sleep(0.8)
        self.assertLessEqual(len(self.recorded()), 1 + pauses)

    def test_publishes_by_rsync_one_run_at_a_time(self):
        self.require("rsync")
        copy, busy = self.scratch / "copy", self.scratch / "busy"
        mount = self.start(
            f'mkdir {busy} || echo overlap >&2; rsync -a --delete "$VAULTFS_MOUNT/html/" {copy};'
            f"sleep 0.8; rmdir {busy};",
            "html_only,",
        )
        for number in (1, 2):
            # Stopped, the daemon cannot spend a run on the note between truncation and write.
            with stopped(mount):
                self.write({"Hub.md": f"Version {number}."})
            wait_for_text(copy / "Hub.html", f"Version {number}.")
        self.wait_for_run(2)
        self.assert_same_tree(read_tree(copy), self.export())
        self.assertNotIn("overlap", mount.log())

    def test_a_failure_is_logged_and_its_paths_come_again(self):
        mount = self.start(r"echo no route\, sorry;")
        (self.scratch / "fail").touch()
        (mount.vault / "Notes/Note 1.md").write_text("One [[Hub]].")
        wait_until(lambda: "failed with status 1" in mount.log(), "the failure to be logged")
        self.assertIn("no route, sorry", mount.log())
        # The command goes on failing, since a retry may come before this change.
        (mount.vault / "Notes/Note 2.md").write_text("Two [[Hub]].")
        runs = wait_until(
            lambda: [paths for paths in self.recorded() if "Notes/Note 2.html" in paths], "a run"
        )
        self.assertIn("Notes/Note 1.html", runs[0])

    def unpublish_and_fail(self, mount):
        (self.scratch / "fail").touch()
        (mount.vault / "Home.md").write_text("---\npublish: false\n---\n")
        wait_until(lambda: mount.stats()["on_change_failures"], "a failure")

    def start_settled(self, command=""):
        mount = self.start(command)
        wait_until(lambda: list(self.cache.rglob("on_change-*")), "the first walk")
        return mount

    def test_a_failure_is_retried_without_an_edit(self):
        mount = self.start_settled()
        self.unpublish_and_fail(mount)
        self.assertEqual(mount.stats()["on_change_owed"], len(self.recorded()[0]))
        wait_until(lambda: "again in 4 s" in mount.log(), "the pause to double")
        (self.scratch / "fail").unlink()
        self.assertIn("Home.html", self.wait_for_run(3))
        wait_until(lambda: mount.stats()["on_change_owed"] == 0, "nothing to be owed")
        self.assertIn("on_change_failures 0\n", self.run_vaultfs("stats", mount.point).stdout)

    def assert_next_mount_gets(self, path):
        """Mounts with a command that has been corrected, and then once more."""
        got = self.scratch / "got"
        mount = self.mount(f"on_change=cat >> {got}")
        wait_until(lambda: got.exists() and path in got.read_text().splitlines(), "the debt")
        wait_until(lambda: mount.stats()["on_change_owed"] == 0, "the run to end")
        mount.unmount()
        got.unlink()
        mount = self.mount(f"on_change=cat >> {got}")
        (mount.vault / "Hub.md").write_text("Later.")
        self.assertNotIn(path, wait_until(lambda: got.exists() and got.read_text(), "a run"))

    def test_a_failed_run_is_made_up_after_a_crash(self):
        mount = self.start_settled()
        self.unpublish_and_fail(mount)
        mount.kill()
        self.assert_next_mount_gets("Home.html")

    def test_a_run_that_the_unmount_forestalled_is_made_up(self):
        mount = self.start_settled("exit 1;")
        (mount.vault / "Home.md").unlink()
        mount.unmount()
        self.assert_next_mount_gets("Home.html")

    def test_a_change_while_unmounted_is_made_up(self):
        self.start_settled().unmount()
        (self.vault / "Home.md").unlink()
        self.assert_next_mount_gets("Home.html")

    def test_a_damaged_ledger_owes_everything(self):
        self.start_settled().unmount()
        for ledger in self.cache.rglob("on_change-*"):
            ledger.write_bytes(ledger.read_bytes()[:-20])
        self.assert_next_mount_gets("Home.html")

    def test_an_empty_vault_does_not_empty_the_site(self):
        self.start_settled().unmount()
        os.rename(self.vault, self.scratch / "away")
        self.vault.mkdir()
        mount = self.mount("on_change=true")
        wait_until(lambda: "the vault is empty" in mount.log(), "the warning")
        self.assertEqual(mount.stats()["on_change_runs"], 0)

    def test_a_page_that_lasted_only_during_a_run_is_withdrawn(self):
        go = self.scratch / "go"
        mount = self.start_settled(f"until [ -e {go} ]; do sleep 0.05; done;")
        (mount.vault / "Hub.md").write_text("changed")
        wait_until(lambda: mount.stats()["on_change_runs"], "the run")
        (mount.vault / "Slip.md").write_text("secret")
        (mount.html / "Slip.html").read_text()
        (mount.vault / "Slip.md").unlink()
        go.touch()
        self.assertIn("Slip.html", self.wait_for_run(2))

    def test_a_name_cannot_forge_a_line(self):
        mount = self.start()
        harness.write_files(mount.vault, {"x\n/etc/forged.md": "x", "Hub.md": "changed"})
        self.assertNotIn("/etc/forged.html", self.wait_for_run(1))

    def test_unmounting_ends_the_command(self):
        mount = self.start(f"echo $$ > {self.scratch}/id; sleep 100;")
        (mount.vault / "Hub.md").write_text("changed")
        marker = self.scratch / "id"
        process = wait_until(lambda: marker.exists() and marker.read_text(), "the command")
        mount.unmount()
        self.assertRaises(ProcessLookupError, os.kill, int(process), 0)


if __name__ == "__main__":
    harness.main()
