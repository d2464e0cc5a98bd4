"""Saves while another process reads, and the memory that the reading takes."""

import os
import shutil
import statistics
import subprocess
import time

from measure import Editor, compare, print_comparison_head, require, say, size
from subject import Subject

IDLE_SAVES = 300
SECONDS_BETWEEN_SAVES = 0.02
MOST_IDLE_SAVES = 100
FIXED_MEMORY = 70e6
MEMORY_PER_NOTE = 7000


def time_saves_during(command, subject, mount):
    """The seconds of an idle save, and of the worst one until the command has ended."""
    editor = Editor(mount.vault / subject.note)
    os.sync()  # else the disk's queue of earlier rows' files is what a save waits for
    idle = statistics.median(editor.time_saves(mount.page, IDLE_SAVES))
    samples = []
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as reader:
        while not samples or reader.poll() is None:
            samples += editor.time_saves(mount.page, 1)
            time.sleep(SECONDS_BETWEEN_SAVES)
    require(reader.returncode == 0, f"{command} failed")
    return idle, max(samples)


def compare_saves(name, idle, worst):
    compare(name, worst, "an idle save", idle, most=MOST_IDLE_SAVES)


def compare_memory(name, memory, notes):
    limit = FIXED_MEMORY + MEMORY_PER_NOTE * notes
    compare(name, memory, "70 MB + 7 KB a note", limit, unit=size, most=1)


def crawl(subject):
    """Reads every file of a mount whose cache is empty."""
    subject.forget_cache()
    with subject.mounted() as mount:
        crawler = ("find", mount.html, "-type", "f", "-exec", "cat", "{}", "+")
        saves = time_saves_during(crawler, subject, mount)
        require(mount.counter("renders") >= subject.count, "the crawl missed pages")
        memory = mount.peak_memory()
    compare_saves("worst save while a crawler reads the whole site", *saves)
    compare_memory("peak memory in that crawl", memory, subject.count)


def report_copies(original, name, count):
    """Real text at scale: every name is there `count` times, so each link has that many choices."""
    say(f"{count} copies of {name}")
    vault = original.new_folder()
    for number in range(1, count + 1):
        leave_out = shutil.ignore_patterns("vaultfs.yaml")
        shutil.copytree(original.vault, vault / f"Copy {number}", ignore=leave_out)
    subject = Subject(vault, original.scratch)
    print_comparison_head(f"on {count} copies of {name} ({subject.count:,} notes)")
    crawl(subject)
