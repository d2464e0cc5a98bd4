"""How vaultfs grows: the same measurements on generated vaults of several sizes."""

import os
import shutil
import statistics
import time
from concurrent.futures import ThreadPoolExecutor

import load
from generate import FOLDERS, generate
from measure import (
    Editor,
    compare,
    duration,
    files_below,
    median_of,
    median_time,
    percentile_99,
    print_comparison_head,
    print_head,
    print_row,
    read_page,
    require,
    run,
    say,
    size,
    timed,
)
from subject import SETTINGS, Subject

SAVES = 500
LARGEST_PAGE = 300_000
MOST_GROWTH_OF_INDEXES = 1.2  # times that of the vault
ROWS = {
    "cold": ("mount to first page, no cache", duration),
    "remount": ("mount to first page, with cache", duration),
    "find": ("`find -printf` of the mtimes", duration),
    "save": ("save to new page, median", duration),
    "indexes": ("first read of search, sitemap and graph", duration),
    "bystander": ("read of a cached page meanwhile, p99", duration),
    "shard_save": ("worst save during the first read of a search shard", duration),
    "list_save": ("worst save during the first listing of all folders and tags", duration),
    "parses": ("notes parsed for the first search after a remount", str),
    "save_later": ("save to new page once the indexes are read, median", duration),
    "title": ("save of a new site title, all pages in the kernel", duration),
    "rename": ("rename of the most linked note, all pages in the kernel", duration),
    "memory_mounted": ("peak memory, mounted with no cache", size),
    "memory": ("peak memory, all pages and indexes read", size),
    "listing": ("largest folder listing", size),
    "backlinks": ("page with the most backlinks", size),
    "tag": ("largest tag page", size),
    "graph": ("all data of the graph", size),
    "browser": ("Chromium's start and load of the slowest of those pages", duration),
}


def time_indexes(mount):
    """The seconds of the slowest renders there are, and the p99 of a cached page meanwhile."""
    static = mount.html / "static"
    files = [files_below(static / "search"), files_below(static / "graph")]
    files.append(sorted(mount.html.glob("sitemap*.xml")))
    require(all(files), "the site lacks its search, graph or sitemap")
    read_page(mount.page)
    with ThreadPoolExecutor() as pool:
        reading = pool.submit(timed, lambda: [path.read_bytes() for path in sum(files, [])])
        samples = [timed(mount.page.read_bytes)]
        while not reading.done():
            time.sleep(0.002)
            samples.append(timed(mount.page.read_bytes))
    return reading.result(), percentile_99(samples)


def time_browser(subject, page):
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update", "--dump-dom"]
    flags += [f"--user-data-dir={subject.new_folder()}"]
    flags += ["--no-sandbox"] if os.geteuid() == 0 else []
    command = ("chromium", *flags, page.as_uri())
    return timed(lambda: require("</main>" in run(*command), f"Chromium cannot load {page}"))


def measure_big_pages(subject, mount):
    lists = {
        "listing": (mount.html / max(FOLDERS, key=FOLDERS.get)).glob("index*.html"),
        "backlinks": mount.html.glob("Hub 0.*html"),
        "tag": files_below(mount.html / "tags"),
    }
    pages = {name: max(each, key=lambda path: path.stat().st_size) for name, each in lists.items()}
    figures = {name: len(read_page(page, b"<li")) for name, page in pages.items()}
    figures["graph"] = sum(path.stat().st_size for path in files_below(mount.html / "static/graph"))
    if shutil.which("chromium"):
        figures["browser"] = max(time_browser(subject, page) for page in pages.values())
    return figures


def measure_mounted(subject, mount):
    figures = {}
    editor = Editor(mount.vault / subject.note)
    figures["save"] = statistics.median(editor.time_saves(mount.page, SAVES))
    figures["indexes"], figures["bystander"] = time_indexes(mount)
    figures["save_later"] = statistics.median(editor.time_saves(mount.page, SAVES))
    figures.update(measure_big_pages(subject, mount))
    pages = sorted(mount.html.rglob("*.html"))
    require(len(pages) >= subject.count, "pages are missing")
    for page in pages:
        page.read_bytes()
    settings = mount.vault / "vaultfs.yaml"
    figures["title"] = timed(lambda: settings.write_text(f"{SETTINGS}title: Retitled\n"))
    require(b"Retitled" in read_page(mount.page), "the new title did not show")
    figures["memory"] = mount.peak_memory()
    for page in pages:
        page.read_bytes()
    hub = mount.vault / "Hub 0.md"
    figures["rename"] = timed(lambda: hub.rename(hub.with_suffix(".md~")))
    require(not (mount.html / "Hub 0.html").exists(), "the renamed note still shows")
    hub.with_suffix(".md~").rename(hub)
    return figures


def measure_first_search(subject):
    """Asks for a shard and for all names with an empty cache, and for the shard after a remount."""

    def shard_of(mount):
        return min((mount.html / "static/search").glob("terms-*"))

    subject.forget_cache()
    with subject.mounted() as mount:
        memory = mount.peak_memory()
        idle, worst = load.time_saves_during(("cat", shard_of(mount)), subject, mount)
        _, listing = load.time_saves_during(("find", mount.html), subject, mount)
    with subject.mounted() as mount:
        require(shard_of(mount).read_bytes(), "a search shard is empty")
        parses = mount.counter("parses")
    saves = {"idle_save": idle, "shard_save": worst, "list_save": listing}
    return {"memory_mounted": memory, "parses": parses, **saves}


def measure(scratch, count, runs):
    say(f"{count:,} generated notes")
    vault = scratch / f"generated-{count}"
    generate(vault, count)
    subject = Subject(vault, scratch)
    figures = measure_first_search(subject)
    subject.forget_cache()
    subject.time_mount(cached=True)
    figures |= {
        "find": median_time(runs, lambda: run("find", vault, "-printf", "%T@\n")),
        "cold": median_of(runs, lambda: subject.time_mount(cached=False)),
        "remount": median_of(runs, lambda: subject.time_mount(cached=True)),
    }
    with subject.mounted() as mount:
        return {**figures, **measure_mounted(subject, mount)}


def report(scratch, counts, runs):
    columns = [measure(scratch, count, runs) for count in counts]
    print_head("generated vault", *(f"{count:,} notes" for count in counts))
    for key, (name, unit) in ROWS.items():
        print_row(name, *(unit(column[key]) if key in column else "skipped" for column in columns))

    small, large = columns[0], columns[-1]
    growth = counts[-1] / counts[0]
    print_comparison_head(f"on {counts[-1]:,} notes")
    for key, most in (("save", 2), ("save_later", 2), ("cold", growth), ("memory", growth)):
        name, unit = ROWS[key]
        compare(name, large[key], f"{counts[0]:,} notes", small[key], unit=unit, most=most)
    compare(ROWS["remount"][0], large["remount"], "`find -printf`", large["find"], most=10)
    for key in ("shard_save", "list_save"):
        load.compare_saves(ROWS[key][0], large["idle_save"], large[key])
    if len(counts) > 1:
        most = round(MOST_GROWTH_OF_INDEXES * counts[-1] / counts[-2], 1)
        before = (f"{counts[-2]:,} notes", columns[-2]["indexes"])
        compare(ROWS["indexes"][0], large["indexes"], *before, most=most)
    load.compare_memory(ROWS["memory"][0], large["memory"], counts[-1])
    page = max(large[key] for key in ("listing", "backlinks", "tag"))
    compare("largest listing, tag or backlink page", page, "limit", LARGEST_PAGE, unit=size, most=1)
