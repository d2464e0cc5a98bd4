"""Readers, writers, folder renames and edits behind the mount, all at once, with little memory."""

import contextlib
import itertools
import os
import random
import re
import resource
import threading
import time
from pathlib import Path

import harness
from harness import read_tree, wait_until
from mount_support import Case, daemon_of, size

NOTES = 40
DESCRIPTORS = 128
SECONDS = size("SOAK_SECONDS", 8)


def note_text(number, version):
    filler = f"Words [[Note {(number + version) % NOTES}]] #tag{version % 5}\n\n" * (version % 40)
    return f"BEGIN{version}.\n\n{filler}END{version}.\n"


class Soak(Case):
    def setUp(self):
        super().setUp()
        self.write({f"Fixed/Note {i}.md": note_text(i, 0) for i in range(NOTES)})
        self.write({f"Moving 0/Inner/Moved {i}.md": note_text(i, 0) for i in range(10)})
        self.write({f"Behind/Edited {i}.md": note_text(i, 0) for i in range(10)})
        pictures = {f"Pictures/{i}.png": bytes([i % 256]) * 5000 for i in range(2 * DESCRIPTORS)}
        self.write({"Gallery.md": " ".join(f"![[{path}]]" for path in pictures), **pictures})
        self.site = self.mount("cache_size=200K", seconds=SECONDS + 200)
        self.daemon = daemon_of(self.site)
        resource.prlimit(self.daemon, resource.RLIMIT_NOFILE, (DESCRIPTORS, DESCRIPTORS))
        self.closed = [0] * NOTES  # the newest version of each note whose close() has returned
        self.folder = 0
        self.versions = itertools.count(1)

    def read_version(self, path, evict=False):
        with open(path, "rb", buffering=0) as page:
            start = page.read(1000)
            if evict:
                os.posix_fadvise(page.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
            content = start + page.read()
            self.assertEqual(len(content), os.fstat(page.fileno()).st_size)
        marks = re.findall(r"(?:BEGIN|END)(\d+)\.", harness.article(content))
        self.assertEqual(marks, marks[:1] * 2, f"{path} is torn")
        return int(marks[0])

    def write_note(self, choice, parity):
        number, version = choice.randrange(parity, NOTES, 2), next(self.versions)
        path, text = (
            self.site.vault / f"Fixed/Note {number}.md",
            note_text(number, version).encode(),
        )
        target = path.with_name(f".new {parity}") if choice.random() < 0.3 else path
        with open(target, "wb", buffering=0) as note:
            note.write(text[:10])
            note.write(text[10:])
        target.rename(path)
        self.closed[number] = version
        self.assertEqual(self.read_version(self.site.html / f"Fixed/Note {number}.html"), version)

    def read_note(self, choice):
        number = choice.randrange(NOTES)
        least = self.closed[number]
        page = self.site.html / f"Fixed/Note {number}.html"
        self.assertGreaterEqual(self.read_version(page, choice.random() < 0.2), least)

    def read_other(self, choice):
        number = choice.randrange(2 * DESCRIPTORS)
        picture = self.site.html / f"Pictures/{number}.png"
        self.assertEqual(picture.read_bytes(), bytes([number % 256]) * 5000)
        self.read_version(self.site.html / f"Behind/Edited {number % 10}.html")
        with contextlib.suppress(FileNotFoundError):
            self.read_version(
                self.site.html / f"Moving {self.folder}/Inner/Moved {number % 10}.html"
            )

    def read_everything(self, _):
        for parent, _, names in os.walk(self.site.html):
            for name in names:
                with contextlib.suppress(FileNotFoundError):
                    Path(parent, name).read_bytes()

    def rename_folder(self, _):
        old, new = f"Moving {self.folder}", f"Moving {self.folder + 1}"
        os.rename(self.site.vault / old, self.site.vault / new)
        self.folder += 1
        # By open(), as stat() may lag while a render holds up the notice to the kernel.
        with self.assertRaises(FileNotFoundError):
            self.read_version(self.site.html / old / "Inner/Moved 0.html")
        self.assertEqual(self.read_version(self.site.html / new / "Inner/Moved 0.html"), 0)
        time.sleep(0.02)

    def edit_behind(self, choice):
        number = choice.randrange(10)
        self.write({".behind": note_text(number, next(self.versions))})
        os.rename(self.vault / ".behind", self.vault / f"Behind/Edited {number}.md")
        time.sleep(choice.random() * 0.1)

    def change_title(self, choice):
        (self.site.vault / "vaultfs.yaml").write_text(f"title: Title {choice.random()}\n")
        time.sleep(0.5)

    def run_for(self, seconds):
        end, errors = time.monotonic() + seconds, []

        def repeat(job, seed):
            choice = random.Random(seed)
            try:
                while time.monotonic() < end and not errors:
                    job(choice)
            except Exception as error:
                errors.append(error)

        jobs = [
            lambda choice: self.write_note(choice, 0),
            lambda choice: self.write_note(choice, 1),
            self.read_note,
            self.read_note,
            self.read_other,
            self.read_everything,
            self.rename_folder,
            self.edit_behind,
            self.change_title,
        ]
        threads = [
            threading.Thread(target=repeat, args=(job, f"{size('SEED', 1)} {index}"))
            for index, job in enumerate(jobs)
        ]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
        if errors:
            raise errors[0]

    def descriptors(self):
        return len(os.listdir(f"/proc/{self.daemon}/fd"))

    def kilobytes(self):
        return int(
            re.search(r"RssAnon:\s*(\d+)", Path(f"/proc/{self.daemon}/status").read_text())[1]
        )

    def test_soak(self):
        read_tree(self.site.html)
        descriptors = self.descriptors()
        self.run_for(SECONDS / 2)
        warm = self.kilobytes()
        self.run_for(SECONDS / 2)
        print(
            f"{next(self.versions)} writes, {self.folder} renames;",
            f"{warm} KB half-way, {self.kilobytes()} KB at the end",
        )
        # Sanitisers keep freed memory, and a short run is still warming up.
        if SECONDS >= 60 and "san.so" not in Path(f"/proc/{self.daemon}/maps").read_text():
            self.assertLess(self.kilobytes(), warm * 1.2 + 2000)
        self.write({"Behind/Last.md": "last"})
        wait_until((self.site.html / "Behind/Last.html").exists, "the last edit behind the mount")
        self.wait_until_fresh(self.site)
        wait_until(lambda: self.descriptors() <= descriptors + 10, "descriptors to be closed")
        self.site.unmount()


if __name__ == "__main__":
    harness.main(SECONDS + 300)
