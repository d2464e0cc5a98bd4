"""The examples in contrib/deploy, run as they are but for their paths and addresses."""

import http.client
import json
import os
import pwd
import re
import shlex
import shutil
import signal
import socket
import subprocess
from pathlib import Path
from urllib.parse import quote, unquote_plus
from xml.etree import ElementTree

import harness
from harness import read_tree, wait_until

DEPLOY = harness.ROOT / "contrib/deploy"
ODD_NAMES = [
    "C++ & é/50% #1?",
    "[draft] {a} *b*",
    "it's \"q\" $HOME;x",
    "-dash",
    "日本／語 🙂",
    "tab\there",
    "a%20b",
    "v1.2",
    "Folder",
]
NGINX_FRAME = """daemon off; master_process off; pid nginx.pid; events {}
http {
    include /etc/nginx/mime.types; access_log off; client_body_temp_path .; proxy_temp_path .;
    fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
    %s
}
"""


class Deploy(harness.Case):
    def setUp(self):
        super().setUp()
        self.write({"Home.md": "first", "Folder/My note.md": "text"})
        self.write({f"{name}.md": "odd" for name in ODD_NAMES})
        self.point = self.scratch / "point"
        self.point.mkdir()
        programs = str(Path(harness.VAULTFS).parent)
        self.environment["PATH"] = os.pathsep.join([programs, os.environ["PATH"], "/usr/sbin"])
        for name in ("HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"):
            self.environment[name] = str(self.scratch)

    def need(self, program):
        if not shutil.which(program, path=self.environment["PATH"]):
            self.skipTest(f"{program} is not installed")

    def need_to_mount(self, as_root):
        if not os.access("/dev/fuse", os.R_OK | os.W_OK) or (as_root and os.geteuid() != 0):
            self.skipTest("this user cannot make this mount")
        self.addCleanup(self.call, "fusermount3", "-quz", self.point, check=False)

    def call(self, *command, check=True):
        return subprocess.run(command, env=self.environment, check=check, timeout=120)

    def start(self, *command):
        process = subprocess.Popen(["timeout", "-k5", "120", *command], env=self.environment)
        self.addCleanup(process.wait)
        self.addCleanup(process.terminate)
        return process

    def example(self, name):
        text = (DEPLOY / name).read_text()
        for pattern, path in (
            ("/srv/notes|%h/Notes", self.vault),
            ("/srv/site|%h/Site", self.point),
            ("/var/cache/vaultfs", self.cache),
        ):
            text = re.sub(pattern, str(path), text)
        return text

    def test_fstab(self):
        self.need_to_mount(as_root=True)
        fstab = self.scratch / "fstab"
        # mount(8) hands on no PATH, and the program under test is not installed.
        line = self.example("fstab").splitlines()[-1].replace("fuse.vaultfs", "fuse")
        fstab.write_text(f"{harness.VAULTFS}#{line}\n")
        self.call("mount", "--fstab", fstab, self.point)
        self.assert_same_tree(read_tree(self.point / "html"), self.export())
        self.assertFalse((self.point / "vault").exists())

    def check_unit(self, name):
        """Plays systemd's part."""
        self.environment["NOTIFY_SOCKET"] = str(self.scratch / "notify")
        unit = self.example(name)
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
            manager.bind(self.environment["NOTIFY_SOCKET"])
            manager.settimeout(60)
            for may_fail, command in re.findall(r"^ExecStartPre=(-?)(.*)", unit, re.MULTILINE):
                self.call(*shlex.split(command), check=not may_fail)
            daemon = self.start(*shlex.split(re.search(r"^ExecStart=(.*)", unit, re.MULTILINE)[1]))
            self.assertIn(b"READY=1", manager.recv(1024))
        self.assertIn("first", (self.point / "html/Home.html").read_text())
        daemon.terminate()
        self.assertEqual(daemon.wait(30), 0)
        self.assertEqual(os.listdir(self.point), [])

    def test_system_unit(self):
        self.need_to_mount(as_root=True)
        self.check_unit("vaultfs.service")

    def test_user_unit(self):
        self.need_to_mount(as_root=False)
        self.check_unit("vaultfs-user.service")

    def check_server(self, port, mount):
        def get(path, **headers):
            connection = http.client.HTTPConnection("127.0.0.1", port, timeout=30)
            self.addCleanup(connection.close)
            try:
                connection.request("GET", path, headers=headers)
            except ConnectionRefusedError:
                return None
            response = connection.getresponse()
            return response.status, response.read(), response.headers

        wait_until(lambda: get("/"), "the server")
        for path, status, file in (
            ("/", 200, "index.html"),
            ("/Folder/", 200, "Folder/index.html"),
            ("/Folder/My%20note.html", 200, "Folder/My note.html"),
            ("/Folder/My%20note", 200, "Folder/My note.html"),
            ("/nothing", 404, "404.html"),
            ("/Ho*", 404, "404.html"),
            *((quote(f"/{name}"), 200, f"{name}.html") for name in ODD_NAMES),
            *((quote(f"/{name}.html"), 200, f"{name}.html") for name in ODD_NAMES),
        ):
            self.assertEqual(get(path)[:2], (status, (mount.html / file).read_bytes()), path)
        self.assertIn(get(quote("/C++ & é"))[0], (301, 308))
        self.assertEqual(get("/nothing")[2]["Cache-Control"], "no-cache")
        self.assertRegex(get("/static/theme.js")[2]["Content-Type"], "/javascript")
        headers = get("/Home")[2]
        self.assertEqual(headers["Content-Type"], "text/html; charset=utf-8")
        self.assertEqual(headers["Cache-Control"], "no-cache")
        cached = {"If-None-Match": headers["ETag"]}
        self.assertEqual(get("/Home.html", **cached)[0], 304)
        (mount.vault / "Home.md").write_text("fresh")
        self.assertIn(b"fresh", get("/Home.html", **cached)[1])
        (mount.vault / "Home.md").write_text("---\npublish: false\n---\n")
        self.assertEqual(get("/Home.html")[0], 404)

    def test_nginx(self):
        self.need("nginx")
        mount, port = self.mount(), self.reserve_port()
        self.point = mount.point
        server = self.example("nginx.conf").replace("listen 80", f"listen 127.0.0.1:{port}")
        (self.scratch / "nginx.conf").write_text(NGINX_FRAME % server)
        self.start("nginx", "-p", self.scratch, "-c", "nginx.conf", "-e", "stderr")
        self.check_server(port, mount)

    def test_caddy(self):
        self.need("caddy")
        mount, port = self.mount(), self.reserve_port()
        self.point = mount.point
        address = f"http://127.0.0.1:{port} {{\nbind 127.0.0.1"
        site, replaced = re.subn(r"notes.example.com \{", address, self.example("Caddyfile"))
        self.assertEqual(replaced, 1)
        (self.scratch / "Caddyfile").write_text("{\nadmin off\nauto_https off\n}\n" + site)
        self.start("caddy", "run", "--config", self.scratch / "Caddyfile")
        self.check_server(port, mount)

    def test_rsync_on_change(self):
        self.need("rsync")
        self.need_to_mount(as_root=False)
        copy = self.scratch / "copy"
        publish = [str(DEPLOY / "publish-rsync"), str(self.point), str(copy)]
        self.assertEqual(self.call(*publish, check=False).returncode, 1)
        option = f"on_change={shlex.join(publish)}"
        self.start("vaultfs", self.vault, self.point, "-f", "-o", option)
        wait_until((self.point / "html").exists, "the mount")
        (self.point / "vault/New.md").write_text("new")
        wait_until((copy / "New.html").exists, "the first copy")
        (self.point / "vault/New.md").rename(self.point / "vault/Newer.md")
        wait_until(lambda: not (copy / "New.html").exists(), "the second copy")
        self.call(*publish)
        self.assert_same_tree(read_tree(copy), self.export())

    def wait_for_port(self, port):
        def is_listening():
            with socket.socket() as client:
                return client.connect_ex(("127.0.0.1", port)) == 0

        wait_until(is_listening, f"port {port}", 90)

    def start_sshd(self):
        """Returns the ssh command that logs in to it."""
        for program in ("sshd", "ssh", "ssh-keygen"):
            self.need(program)
        if os.geteuid() == 0:
            os.makedirs("/run/sshd", exist_ok=True)
        keys, port = self.scratch / "keys", self.reserve_port()
        keys.mkdir()
        for name in ("host", "user"):
            self.call("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", keys / name)
        (keys / "known").write_text(f"[127.0.0.1]:{port} {(keys / 'host.pub').read_text()}")
        (keys / "sshd").write_text(
            f"ListenAddress 127.0.0.1:{port}\nHostKey {keys}/host\nPidFile none\nStrictModes no\n"
            f"AuthorizedKeysFile {keys}/user.pub\nAuthenticationMethods publickey\nLogLevel ERROR\n"
        )
        (keys / "ssh").write_text(
            f"Port {port}\nIdentityFile {keys}/user\nIdentitiesOnly yes\nIdentityAgent none\n"
            f"UserKnownHostsFile {keys}/known\nBatchMode yes\n"
        )
        sshd = shutil.which("sshd", path=self.environment["PATH"])
        self.start(sshd, "-D", "-E", keys / "log", "-f", keys / "sshd")
        self.wait_for_port(port)
        return f"ssh -F {keys}/ssh"

    def test_rsync_over_ssh(self):
        self.need("rsync")
        self.environment["RSYNC_RSH"] = self.start_sshd()
        copy = self.scratch / "web root"
        kept = {".well-known/token": b"kept"}
        harness.write_files(copy, {**kept, "old.html": "gone"})
        user = pwd.getpwuid(os.geteuid()).pw_name
        script, remote = str(DEPLOY / "publish-rsync"), f"{user}@127.0.0.1:{copy}"
        mount = self.mount(f'on_change={shlex.quote(script)} "$VAULTFS_MOUNT" "{remote}"')
        self.call(script, mount.point, remote)
        before = self.export()
        self.assert_same_tree(read_tree(copy), before | kept)

        inodes = {path: (copy / path).stat().st_ino for path in before}
        (mount.vault / "Home.md").write_text("fresh")
        (mount.vault / f"{ODD_NAMES[0]}.md").unlink()
        after = self.export()
        wait_until(lambda: not (copy / f"{ODD_NAMES[0]}.html").exists(), "the deletion", 60)
        wait_until(lambda: mount.stats()["on_change_owed"] == 0, "the run to end", 60)
        self.assert_same_tree(read_tree(copy), after | kept)
        for path in before.keys() & after.keys():
            if before[path] == after[path]:
                self.assertEqual((copy / path).stat().st_ino, inodes[path], f"{path} was sent")

    def start_s3(self):
        """Starts SeaweedFS as the rclone remote `s3:`, with buckets that anyone may read."""
        self.need("weed")
        folder = self.scratch / "s3"
        owner = {"name": "owner", "credentials": [{"accessKey": "key", "secretKey": "secret"}]}
        identities = [
            {**owner, "actions": ["Admin", "Read", "Write", "List"]},
            {"name": "anonymous", "actions": ["Read", "List"]},
        ]
        harness.write_files(folder, {"users.json": json.dumps({"identities": identities})})
        parts = [f"{part}.port" for part in ("master", "volume", "filer", "s3")]
        parts += [f"{part}.grpc" for part in parts]
        ports = {part: self.reserve_port() for part in parts}
        with open(folder / "log", "wb") as log:
            server = subprocess.Popen(
                ["timeout", "-s", "KILL", "300", "weed", "server", "-ip=127.0.0.1"]
                + ["-ip.bind=127.0.0.1", "-master.telemetry=false", f"-dir={folder}", "-s3"]
                + [f"-s3.config={folder}/users.json", "-s3.port.iceberg=0"]
                + [f"-{part}.localSocket={folder}/{part}.socket" for part in ("filer", "s3")]
                + ["-master.volumeSizeLimitMB=16", "-volume.max=30", "-volume.minFreeSpace=0"]
                + [f"-{part}={port}" for part, port in ports.items()],
                cwd=folder,
                env=self.environment,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        self.addCleanup(server.wait)
        self.addCleanup(os.killpg, server.pid, signal.SIGKILL)
        port = ports["s3.port"]
        remote = {
            "TYPE": "s3",
            "PROVIDER": "Other",
            "ENDPOINT": f"http://127.0.0.1:{port}",
            "ENV_AUTH": "false",
            "ACCESS_KEY_ID": "key",
            "SECRET_ACCESS_KEY": "secret",
        }
        self.environment = {k: v for k, v in self.environment.items() if not k.startswith("AWS_")}
        self.environment |= {f"RCLONE_CONFIG_S3_{name}": value for name, value in remote.items()}
        self.environment |= {"RCLONE_CONFIG": os.devnull, "AWS_EC2_METADATA_DISABLED": "true"}
        self.wait_for_port(port)
        return port

    def test_rclone_to_s3(self):
        self.need("rclone")
        self.write({"Media.md": "![[a.png]] ![[b.svg]]", "a.png": "png", "b.svg": "<svg/>"})
        self.write({"vaultfs.yaml": "base_url: https://example.org"})
        (self.scratch / "no vendor").mkdir()
        self.environment["VAULTFS_VENDOR_DIR"] = str(self.scratch / "no vendor")
        connection = http.client.HTTPConnection("127.0.0.1", self.start_s3(), timeout=60)
        self.addCleanup(connection.close)

        def get(url):
            connection.request("GET", url)
            response = connection.getresponse()
            return response.read(), response.headers

        def read_bucket():
            listing = ElementTree.fromstring(get("/site?prefix=notes/&encoding-type=url")[0])
            keys = [unquote_plus(key.text) for key in listing.iterfind("{*}Contents/{*}Key")]
            return {key.removeprefix("notes/"): get(quote(f"/site/{key}")) for key in keys}

        def publish(mark):
            """Returns the objects, after marking each upload with a header."""
            self.environment["RCLONE_HEADER"] = f"X-Amz-Meta-Run: {mark}"
            self.call(DEPLOY / "publish-rclone", self.vault, self.scratch / "out", "s3:site/notes")
            objects = read_bucket()
            self.assert_same_tree({key: body for key, (body, _) in objects.items()}, self.export())
            return objects

        before = publish("first")
        for key, content_type in {
            "Home.html": "text/html; charset=utf-8",
            f"{ODD_NAMES[0]}.html": "text/html; charset=utf-8",
            "static/theme.css": "text/css",
            "static/theme.js": "/javascript",
            "sitemap.xml": "/xml",
            "a.png": "image/png",
            "b.svg": "image/svg+xml",
        }.items():
            self.assertIn(content_type, before[key][1]["Content-Type"], key)
        self.assertEqual({headers["Cache-Control"] for _, headers in before.values()}, {"no-cache"})

        self.write({"Home.md": "fresh", f"{ODD_NAMES[0]}.md": "---\npublish: false\n---\n"})
        shutil.rmtree(self.scratch / "out")
        after = publish("second")
        self.assertNotIn(f"{ODD_NAMES[0]}.html", after)
        self.assertEqual(
            {key for key, (_, headers) in after.items() if headers["X-Amz-Meta-Run"] == "second"},
            {key for key, (body, _) in after.items() if body != before.get(key, [None])[0]},
        )

    def test_rclone(self):
        self.need("rclone")
        bucket = self.scratch / "bucket"
        publish = (DEPLOY / "publish-rclone", self.vault, self.scratch / "out", bucket)
        self.call(*publish)
        self.write({"Home.md": "fresh"})
        (self.vault / "Folder/My note.md").unlink()
        self.call(*publish)
        self.assert_same_tree(read_tree(bucket), self.export())
        # rclone's own quote character, which it may fail to upload.
        (self.vault / "Home.md").rename(self.vault / "a‛b.md")
        self.call(*publish, check=False)
        self.assertFalse((bucket / "Home.html").exists())


if __name__ == "__main__":
    harness.main()
