"""Vaults whose shape invites quadratic work, each beside a plain one of the same size."""

import itertools

from measure import compare, print_comparison_head, run_measured, size
from subject import VAULTFS

FOLDERS = 2000
MANY = 10_000
EMBEDDERS = 13
BASE_NOTES = 2000
BASE_BLOCK = "```base\nviews:\n  - type: table\n    limit: 10\n```\n"
# A figure within this factor of the plain vault's counts as the same.
SAME = 2


def covers(is_plain):
    for number in range(FOLDERS):
        name = f"cover {number}.png" if is_plain else "cover.png"
        yield f"Book {number}/Notes {number}.md", f"![[{name}]]\n"
        yield f"Book {number}/{name}", f"picture {number}"


def repeated_names(is_plain):
    """As a template leaves them. In the plain vault each folder has names of its own."""
    for number in range(FOLDERS):
        own = number if is_plain else ""
        properties = f"aliases: [Untitled{own}]\npermalink: page{own}"
        yield f"Projects/{number}/Plan{own}.md", f"---\n{properties}\n---\n"
        yield f"Days/{number}/Day {number}.md", f"[[{number}/Plan{own}]] [[Untitled{own}]]\n"
    yield "vaultfs.yaml", "permalinks: address\n"


def mutual_embeds(is_plain):
    """In the plain vault the notes link to each other."""
    for number in range(EMBEDDERS):
        links = (f"[[Note {other}]]\n\n" for other in range(EMBEDDERS) if other != number)
        yield f"Note {number}.md", "".join(link if is_plain else "!" + link for link in links)


def missing_headings(is_plain):
    """In the plain vault the headings are there."""
    word = "Chapter" if is_plain else "Chaptre"
    yield "Book.md", "".join(f"## Chapter {number}\n\n" for number in range(MANY))
    yield "Index.md", "".join(f"[[Book#{word} {number}]]\n\n" for number in range(MANY))


def aliases(is_plain):
    """In the plain vault a thousand notes share them."""
    each = 10 if is_plain else MANY
    for start in range(0, MANY, each):
        lines = "".join(f"  - old/page-{number}\n" for number in range(start, start + each))
        yield f"Note {start}.md", f"---\naliases:\n{lines}---\nText.\n"


def base_blocks(is_plain):
    """The plain vault is a quarter of this one, and is run four times."""
    for number in range(BASE_NOTES // 4 if is_plain else BASE_NOTES):
        yield f"Note {number}.md", BASE_BLOCK


CASES = (
    ("export", f"{FOLDERS:,} folders that each embed their `cover.png`", covers, "unique names"),
    ("export", f"{FOLDERS:,} notes of one name, alias and permalink", repeated_names, "unique"),
    ("export", f"{MANY:,} path aliases in one note", aliases, "in 1,000 notes"),
    ("check", f"{MANY:,} path aliases in one note", aliases, "in 1,000 notes"),
    ("check", f"{MANY:,} links to missing headings", missing_headings, "headings that exist"),
    ("check", f"{EMBEDDERS} notes that all embed each other", mutual_embeds, "links"),
    ("check", f"one base block in {BASE_NOTES:,} notes", base_blocks, "4 times a quarter"),
)


def measure(folder, command, files):
    """The seconds and the peak memory of the better of two runs."""
    for name, text in files:
        (folder / "vault" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "vault" / name).write_text(text)
    outs = ([folder / f"out-{run}"] if command == "export" else [] for run in range(2))
    arguments = (VAULTFS, command, "--no-cache", folder / "vault")
    return min(run_measured(*arguments, *out, statuses=(0, command == "check")) for out in outs)


def report(scratch):
    print_comparison_head("on awkward vaults")
    folders = (scratch / f"shape-{number}" for number in itertools.count())
    for command, name, shape, peer in CASES:
        seconds, memory = measure(next(folders), command, shape(False))
        plain_seconds, plain_memory = measure(next(folders), command, shape(True))
        plain_seconds *= 4 if shape is base_blocks else 1
        most = SAME if shape in (covers, repeated_names) else None
        compare(f"`{command}` of {name}", seconds, peer, plain_seconds, most=most)
        compare("its peak memory", memory, peer, plain_memory, unit=size, most=most)
