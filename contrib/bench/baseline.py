"""This build beside another one, on a generated vault that uses no plugin. The two take turns."""

import statistics

import peers
from generate import generate
from measure import Editor, compare, median_of, median_time, print_comparison_head, rate, run
from subject import VAULTFS, Subject

NOTES = 3000
STARTS = 40
SAVES = 300
EXPORTS = 9


def time_start(subject):
    return median_time(STARTS, lambda: run(subject.program, "--version"))


def time_save(subject):
    with subject.mounted() as mount:
        return statistics.median(Editor(mount.vault / subject.note).time_saves(mount.page, SAVES))


def time_full_export(subject):
    return subject.time_export(subject.new_folder(), cached=False)


def time_export_after_edit(subject):
    out = subject.new_folder()
    subject.time_export(out, cached=True)
    editor = Editor(subject.vault / subject.note)

    def after_edit():
        editor.save()
        return subject.time_export(out, cached=True)

    return median_of(EXPORTS, after_edit)


def rate_of_nginx(subject):
    with subject.mounted() as mount:
        return peers.nginx_rate(subject.new_folder(), mount.html, subject.page)


ROWS = (
    ("`vaultfs --version`", time_start, {"most": 0.5}),
    ("mount to first page, no cache", lambda subject: subject.time_mount(False), {"most": 1.05}),
    ("save to new page, median", time_save, {"most": 1.05}),
    ("full export, no cache", time_full_export, {"most": 1.05}),
    ("export after one edit", time_export_after_edit, {"most": 1.1}),
    ("nginx on a cached page", rate_of_nginx, {"least": 0.9, "unit": rate}),
)


def report(scratch, program, runs):
    vault = scratch / "plain"
    generate(vault, NOTES)
    subjects = [Subject(vault, scratch, each) for each in (VAULTFS, program.resolve())]
    print_comparison_head(f"on {NOTES:,} generated notes")
    for name, measure, target in ROWS:
        rounds = [[measure(subject) for subject in subjects] for _ in range(runs)]
        ours, theirs = map(statistics.median, zip(*rounds))
        compare(name, ours, "baseline", theirs, **target)
