"""vaultfs export: what it writes, what it leaves alone and what it refuses."""

import os
import shutil
import subprocess
import time

import harness
from harness import read_tree, write_files

NOTES = {
    "Home.md": "Start at [[Deep]]. ![[photo.png]]\n",
    "a/b/Deep.md": "first version\n",
    "Other.md": "Nothing links here.\n",
    "photo.png": bytes(range(256)) * 1000,
}


class Export(harness.Case):
    def setUp(self):
        super().setUp()
        self.write(NOTES)
        self.out = self.scratch / "out"

    def run_export(self, *options, status=0):
        return self.run_vaultfs("export", *options, self.vault, self.out, status=status)

    def identities(self):
        statuses = {name: (self.out / name).stat() for name in read_tree(self.out)}
        return {name: (status.st_ino, status.st_mtime_ns) for name, status in statuses.items()}

    def test_writes_pages_and_attachments_and_is_quiet_in_a_pipe(self):
        self.out = self.scratch / "missing/parents/out"
        result = self.run_export()
        self.assertEqual(result.stdout + result.stderr, "")
        self.assertIn("first version", (self.out / "a/b/Deep.html").read_text())
        self.assertEqual((self.out / "photo.png").read_bytes(), NOTES["photo.png"])

    def test_touches_only_the_files_that_differ(self):
        for options in ([], ["--no-cache"]):
            self.run_export(*options)
            old_bytes, before = read_tree(self.out), self.identities()
            self.write({"a/b/Deep.md": f"version with {options}\n"})
            self.run_export(*options)
            new_bytes, after = read_tree(self.out), self.identities()
            self.assert_same_tree(new_bytes, self.export())
            kept = set(before) & set(after)
            differing = {name for name in kept if old_bytes[name] != new_bytes[name]}
            self.assertIn("a/b/Deep.html", differing)
            self.assertEqual({name for name in kept if before[name] != after[name]}, differing)

    def test_a_replacement_is_a_second_later_and_spares_readers(self):
        self.run_export()
        page = self.out / "a/b/Deep.html"
        for word in ("third", "fifth", "sixth"):
            previous, time_before = page.read_bytes(), page.stat().st_mtime_ns
            with open(page, "rb") as reader:
                self.write({"a/b/Deep.md": f"{word} version\n"})
                self.run_export()
                self.assertEqual(reader.read(), previous)
            self.assertIn(word, page.read_text())
            self.assertGreaterEqual(page.stat().st_mtime_ns, time_before + 10**9)

    def test_mends_damage_that_keeps_size_and_mtime(self):
        self.run_export()
        time.sleep(0.02)
        self.run_export()
        page = self.out / "Other.html"
        status = page.stat()
        page.write_bytes(b"x" * status.st_size)
        os.utime(page, ns=(status.st_atime_ns, status.st_mtime_ns))
        time.sleep(0.02)
        for receipts in self.cache.glob("**/export-*"):
            receipts.touch()
        self.run_export()
        self.assert_same_tree(read_tree(self.out), self.export())

    def test_a_failed_write_leaves_no_part_of_any_file(self):
        self.write({f"many/{number:04}.md": "short\n" for number in range(1300)})
        self.write({"many/0600.md": "< " * 250_000})
        limited = ["env", "--ignore-signal=XFSZ", "prlimit", "--fsize=1000000", harness.VAULTFS]
        command = [*limited, "export", "--no-cache", self.vault, self.out]
        result = subprocess.run(command, capture_output=True, text=True, env=self.environment)
        self.assertEqual(result.returncode, 1)
        self.assertIn("many/0600.html: cannot write: File too large", result.stderr)
        left, whole = read_tree(self.out), self.export()
        self.assertEqual([name for name in left if left[name] != whole[name]], [])
        self.run_export()
        self.assert_same_tree(read_tree(self.out), whole)

    def test_needs_few_descriptors(self):
        self.write({f"many/{number}.md": "" for number in range(1300)})
        one_core = ["taskset", "--cpu-list", str(min(os.sched_getaffinity(0)))]
        command = [*one_core, "prlimit", "--nofile=16", harness.VAULTFS, "export", "--no-cache"]
        subprocess.run([*command, self.vault, self.out], env=self.environment, check=True)
        self.assert_same_tree(read_tree(self.out), self.export())

    def test_deletes_only_on_request_and_never_git(self):
        self.run_export()
        git = {".git/HEAD": b"ref", "old/module/.git": b"gitdir"}
        write_files(self.out, {"old/stray.txt": "stray", **git})
        shutil.rmtree(self.vault / "a")
        self.run_export()
        self.assertLessEqual({"a/b/Deep.html", "old/stray.txt"}, set(read_tree(self.out)))
        self.run_export("--delete")
        self.assert_same_tree(read_tree(self.out), {**self.export(), **git})
        self.assertFalse((self.out / "a").exists())

    def test_follows_no_symlink_in_out(self):
        elsewhere = self.scratch / "elsewhere"
        write_files(elsewhere, {"file": "mine"})
        self.out.mkdir()
        (self.out / "a").symlink_to(elsewhere)
        (self.out / "stray").symlink_to(elsewhere)
        (self.out / "Other.html").symlink_to(elsewhere / "file")
        self.assertIn("out/a: a symlink is in the way", self.run_export(status=1).stderr)
        self.run_export("--delete")
        self.assertEqual(read_tree(elsewhere), {"file": b"mine"})
        self.assertEqual([path for path in self.out.iterdir() if path.is_symlink()], [])
        self.assert_same_tree(read_tree(self.out), self.export())

    def test_a_folder_gives_way_to_a_file_only_with_delete(self):
        write_files(self.out, {"Other.html/kept": "mine"})
        self.assertIn("Other.html: a folder is in the way", self.run_export(status=1).stderr)
        self.assertEqual((self.out / "Other.html/kept").read_text(), "mine")
        self.run_export("--delete")
        self.assert_same_tree(read_tree(self.out), self.export())

    def test_refuses_to_overlap_the_vault(self):
        (self.scratch / "link").symlink_to(self.vault)
        before = read_tree(self.vault)
        for out in ("vault", "vault/", "vault/new/site", ".", "link/site", "none/../link/site"):
            result = self.run_vaultfs(
                "export", "--delete", self.vault, f"{self.scratch}/{out}", status=1
            )
            self.assertIn("overlaps the vault", result.stderr)
        self.assertEqual(read_tree(self.vault), before)
        self.run_vaultfs("export", self.vault, f"{self.vault}-site")

    def test_refuses_to_publish_the_cache(self):
        result = self.run_export("--cache-dir", self.out / "cache", status=1)
        self.assertIn("holds the cache", result.stderr)

    def test_names_a_missing_vault_and_makes_no_folder(self):
        result = self.run_vaultfs("export", self.scratch / "nowhere", self.out, status=1)
        self.assertIn("nowhere", result.stderr)
        self.assertFalse(self.out.exists())

    def test_names_an_out_that_is_a_file(self):
        self.out.write_text("mine")
        self.assertIn("out: Not a directory", self.run_export(status=1).stderr)
        self.assertEqual(self.out.read_text(), "mine")


if __name__ == "__main__":
    harness.main()
