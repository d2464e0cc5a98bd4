"""The measurements on one real vault. Each part prints its rows of the table."""

import functools
import os
import shutil
import statistics

import load
import peers
from measure import (
    Editor,
    compare,
    files_below,
    median_of,
    median_time,
    percentile_99,
    rate,
    read_page,
    require,
    require_site,
    run,
    size,
)

PARTS = ("mount", "save", "export", "crawl", "nginx", "rsync", "passthrough")
SAVES = 1000
NGINX_PAGE_SIZE = 20_000


def settled(measure, notes):
    """Keeps the kernel from writing out one program's files in the other's time, and brings back
    the notes that have left the page cache meanwhile."""
    os.sync()
    for path in files_below(notes):
        path.read_bytes()
    return measure()


class Hub:
    def __init__(self, subject, runs):
        self.subject = subject
        self.runs = runs

    @functools.cached_property
    def hugos(self):
        found = peers.find_hugos()
        require(found, "Hugo is not installed")
        return [peers.Hugo(self.subject, *each) for each in found.items()]

    @functools.cached_property
    def faster_hugo(self):
        return min(self.hugos, key=lambda hugo: median_of(self.runs, hugo.build))

    def compare_with_build(self, name, measure, better):
        """The two take turns, since a shared machine's speed drifts. Returns our seconds."""
        hugo = self.faster_hugo
        turns = ((measure, self.subject.vault), (hugo.build, hugo.content))
        rounds = [[settled(*turn) for turn in turns] for _ in range(self.runs)]
        ours, theirs = map(statistics.median, zip(*rounds))
        compare(name, ours, f"{hugo.name}, build", theirs, better=better)
        return ours

    def mount(self):
        time_mount = self.subject.time_mount
        self.compare_with_build("mount to first page, no cache", lambda: time_mount(False), 10)
        time_mount(cached=True)
        self.compare_with_build("mount to first page, with cache", lambda: time_mount(True), 40)

    def save(self):
        watched = 3 * self.runs
        watchers = [(f"{hugo.name}, `--watch`", hugo.time_save(watched)) for hugo in self.hugos]
        hugo = min(watchers, key=lambda watcher: watcher[1])
        with self.subject.mounted() as mount:
            through = Editor(mount.vault / self.subject.note).time_saves(mount.page, SAVES)
            editor = Editor(self.subject.vault / self.subject.note)
            behind = editor.time_watched_saves(mount.page, watched)
        name = "save through the mount to new page"
        compare(f"{name}, median", statistics.median(through), *hugo, better=200)
        compare(f"{name}, p99", percentile_99(through), *hugo, better=30)
        name = "save behind the mount to new page, median"
        compare(name, statistics.median(behind), *hugo, better=10)

    def export(self):
        subject = self.subject
        out = subject.new_folder()
        subject.time_export(out, cached=True)
        require_site(out, subject.count)
        full = self.compare_with_build(
            "full export, no cache", lambda: subject.time_export(subject.new_folder(), False), 4
        )
        editor = Editor(subject.vault / subject.note)

        def after_edit():
            word = editor.save()
            seconds = subject.time_export(out, cached=True)
            require(word in read_page(out / subject.page), "the export missed an edit")
            return seconds

        compare("export after one edit", median_of(self.runs, after_edit), "full export", full)

    def nginx(self):
        subject = self.subject
        disk = subject.new_folder()
        subject.time_export(disk, cached=True)
        pages = [path for path in files_below(disk, "*.html") if b"<article" in path.read_bytes()]
        page = min(pages, key=lambda path: abs(path.stat().st_size - NGINX_PAGE_SIZE))

        def rate_from(root):
            return peers.nginx_rate(subject.new_folder(), root, page.relative_to(disk))

        with subject.mounted() as plain, subject.mounted("html_only") as html_only:
            roots = (disk, plain.html, html_only.html)
            rounds = [[rate_from(root) for root in roots] for _ in range(self.runs)]
        local, *ours = map(statistics.median, zip(*rounds))
        name = f"nginx on a cached {size(page.stat().st_size)} page"
        compare(name, ours[0], "local disk", local, unit=rate)
        compare("the same with `html_only`", ours[1], "local disk", local, unit=rate, least=0.75)

    def time_idle_rsync(self, source, copy):
        command = ("rsync", "-a", "--itemize-changes", f"{source}/", copy)
        run(*command)
        return median_time(self.runs, lambda: require(not run(*command), "rsync sent something"))

    def rsync(self):
        copy = self.subject.new_folder()
        with self.subject.mounted() as mount:
            ours = self.time_idle_rsync(mount.html, copy)
        require_site(copy, self.subject.count)
        local = self.time_idle_rsync(copy, self.subject.new_folder())
        compare("`rsync -a` with nothing to send", ours, "local disk", local, most=2)

    def passthrough(self):
        vault = self.subject.vault
        run("git", "init", cwd=vault)
        run("git", "add", "--all", cwd=vault)
        author = ("-c", "user.name=benchmark", "-c", "user.email=benchmark@example.com")
        quietly = ("-c", "gc.auto=0", "-c", "commit.gpgsign=false")
        run("git", *author, *quietly, "commit", "--message=Notes", cwd=vault)
        commands = {
            "git status": ("git", "status", "--short"),
            "grep -r": ("grep", "-rc", "--exclude-dir=.git", "e", "."),
        }

        def seconds_in(folder, command):
            expected = sorted(run(*command, cwd=vault).splitlines())
            actual = sorted(run(*command, cwd=folder).splitlines())
            require(actual == expected, f"{command} differs in {folder}")
            return median_time(self.runs, lambda: run(*command, cwd=folder))

        point = self.subject.new_folder()
        with self.subject.mounted() as mount, peers.bindfs(vault, point) as peer:
            for name, command in commands.items():
                ours, theirs = (seconds_in(folder, command) for folder in (mount.vault, peer))
                compare(f"`{name}` in `vault/`", ours, "bindfs", theirs, most=1)
        shutil.move(vault / ".git", self.subject.new_folder())

    def crawl(self):
        load.crawl(self.subject)
