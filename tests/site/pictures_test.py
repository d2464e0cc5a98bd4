"""The sizes of pictures, their metadata, and the cards for link previews."""

import contextlib
import json
import pathlib
import random
import re
import resource
import shutil
import struct
import subprocess
import time
import urllib.parse

import harness
from pictures import LATITUDE, XMP, Pixels, chunk, exif, huge_png, needs_libvips, png, vips
from pictures import with_segment

CARDS = "base_url: https://example.org/notes\npreview_cards: true\n"
RED, BLUE = (200, 30, 30), (30, 30, 200)


def jpeg(width=800, height=40):
    return vips(png(width, height), "copy", ".jpg[strip]")


def embedding(pictures):
    return {**pictures, "Home.md": "\n".join(f"![[{name}]]" for name in pictures)}


def sizes_in(site, name, page="Home.html"):
    """{width: address} of the first <img> that shows a picture."""
    tag = re.search(f'<img[^>]* src="{urllib.parse.quote(name)}"[^>]*>', site[page].decode())[0]
    return {int(width): url for url, width in re.findall(r'(static/[^ "]+) (\d+)w', tag)}


def made(site, folder="static/pictures/"):
    return {path for path in site if path.startswith(folder)}


@needs_libvips
class Sizes(harness.Case):
    def assert_near(self, actual, expected, tolerance=8):
        self.assertEqual(len(actual), len(expected))
        self.assertLessEqual(max(abs(a - b) for a, b in zip(actual, expected)), tolerance, actual)

    def smallest(self, pictures):
        site = self.export(embedding(pictures))
        files = {name: site[sizes_in(site, name)[360]] for name in pictures}
        for name, content in files.items():
            self.assertEqual(content[8:12], b"WEBP", name)
            self.assertNotRegex(content, b"EXIF|XMP |ICCP", name)
        return {name: Pixels(content) for name, content in files.items()}

    def test_a_picture_gets_sizes_and_keeps_its_bytes(self):
        pictures = {"a, b.png": png(2000, 50), "mid.png": png(1300, 50)}
        site = self.export(embedding(pictures))
        sizes = sizes_in(site, "a, b.png")
        self.assertEqual(list(sizes), [360, 720, 1200, 1600])
        self.assertEqual(list(sizes_in(site, "mid.png")), [360, 720, 1300])
        self.assertEqual(made(site), {*sizes.values(), *sizes_in(site, "mid.png").values()})
        self.assertEqual(Pixels(site[sizes[1600]]).size, (1600, 40))
        self.assertEqual(site["a, b.png"], pictures["a, b.png"])
        self.assert_same_tree(self.export(), site)

    def test_a_photo_is_turned_as_its_camera_says(self):
        plain = jpeg(800, 760)
        turned = {f"{n}.jpg": with_segment(plain, b"Exif\0\0" + exif(n)) for n in (2, 6, 8)}
        small = self.smallest(turned)
        self.assertEqual(small["6.jpg"].size, (360, 379))
        self.assert_near(small["2.jpg"].at(0.1, 0.5), BLUE)
        self.assert_near(small["6.jpg"].at(0.9, 0.1), RED)
        self.assert_near(small["8.jpg"].at(0.1, 0.1), BLUE)

    def test_colours_stay(self):
        color = (190, 70, 50)
        plain = png(800, 20, color)
        small = self.smallest(
            {
                "wide.jpg": vips(plain, "icc_transform", ".jpg", "p3"),
                "wide16.png": vips(plain, "icc_transform", ".png", "p3", "--depth=16"),
                "print.jpg": vips(plain, "icc_transform", ".jpg", "cmyk"),
                "deep.png": png(800, 20, [value * 257 for value in color], depth=16),
                "web.webp": vips(plain, "copy", ".webp[lossless]"),
                "misnamed.jpg": plain,
                "grey.png": png(800, 20, [90 * 257], [0], depth=16),
                "clear.png": png(800, 20, (*color, 128), (0, 0, 0, 0)),
            }
        )
        self.assert_near(small.pop("grey.png").at(0.2, 0.5), (90, 90, 90))
        self.assert_near(small["clear.png"].at(0.2, 0.5), (*color, 128))
        self.assertEqual(small.pop("clear.png").at(0.8, 0.5)[3], 0)
        for name, pixels in small.items():
            with self.subTest(name):
                self.assert_near(pixels.at(0.2, 0.5), color)

    def test_what_would_not_gain_or_not_look_the_same_is_left_alone(self):
        long_text = chunk(b"tEXt", b"a\0" + b"b" * 9000)
        plain = png(800, 20)
        pictures = {
            "moving.png": png(800, 20, extra=long_text + chunk(b"acTL", bytes(8))),
            "moving.webp": vips(png(20, 1600), "rot", ".webp[page-height=10]", "d90"),
            "any.gif": vips(plain, "copy", ".gif"),
            "lines.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="900" height="9"/>',
            "svg.png": '<svg xmlns="http://www.w3.org/2000/svg" width="900" height="9"/>',
            "icon.png": png(64, 64),
            "turned.png": png(800, 20, extra=chunk(b"eXIf", exif(6))),
            "linear.png": png(800, 20, extra=chunk(b"gAMA", struct.pack(">I", 100000))),
            "bomb.png": plain[:16] + struct.pack(">II", 60000, 60000) + plain[24:],
            "scroll.png": plain[:16] + struct.pack(">II", 800, 20000) + plain[24:],
            "empty.jpg": b"",
        }
        site = self.export(embedding(pictures))
        self.assertEqual(made(site), set())
        self.assertNotIn(b"srcset", site["Home.html"])

    def test_a_size_is_lighter_than_an_original_that_was_compressed_well(self):
        noise = random.Random(1).randbytes(800 * 100)
        header = b"P5 800 100 255\n"
        pictures = {
            "dots.png": vips(header + bytes(n // 128 * 255 for n in noise), "copy", ".png"),
            "rough.jpg": vips(header + noise, "copy", ".jpg[Q=75,strip]"),
        }
        site = self.export(embedding(pictures))
        for name, content in pictures.items():
            size = site[sizes_in(site, name)[800]]
            self.assertEqual(size[8:12], b"WEBP", name)
            self.assertLess(len(size), len(content), name)

    def test_a_damaged_picture_stands_in_for_its_sizes(self):
        whole = jpeg(800, 400)
        pictures = {"cut.jpg": whole[:-2000], "cut.png": png(800, 400)[:-400]}
        self.write(embedding({**pictures, "told.jpg": with_segment(whole[:-2000], XMP)}))
        result = self.run_vaultfs("export", self.vault, self.scratch / "out")
        self.assertIn("cut.png: the original stands in at 360 pixels", result.stderr)
        site = harness.read_tree(self.scratch / "out")
        for name, content in {**pictures, "told.jpg": pictures["cut.jpg"]}.items():
            self.assertEqual({site[path] for path in sizes_in(site, name).values()}, {content})

    def test_html_lists_and_bases_use_the_sizes(self):
        site = self.export(
            {
                "a.png": png(800, 20),
                "Home.md": '<img width="50%" src="a.png">',
                "Own.md": '<img src="a.png" srcset="a.png 2x"> <img srcset="a.png" src="a.png">',
                "Trips/One.md": "---\nimage: '[[a.png]]'\n---\n",
                "All.base": "formulas: {f: image(image)}\nviews:\n"
                "- {type: cards, name: C, image: image}\n"
                "- {type: table, name: T, order: [formula.f]}",
            }
        )
        sizes = sizes_in(site, "a.png")
        self.assertEqual(list(sizes), [360, 800])
        self.assertNotIn(b"static/pictures", site["Own.html"])
        self.assertIn(f'src="../{sizes[360]}"', site["Trips/index.html"].decode())
        self.assertEqual(sizes_in(site, "a.png", "All.base.html"), sizes)
        self.assertIn(f'srcset="{sizes[800]}"', site["All.base.html"].decode())

    def test_only_published_pictures_have_sizes(self):
        secrets = ["draft.png", "unused.png", "locked.png", "Private/shown.png", "comment.png"]
        site = self.export(
            {
                **{name: png(800, 20) for name in [*secrets, "open.png"]},
                "vaultfs.yaml": "encryption: true\nexclude: [Private]\n",
                "Home.md": "![[open.png]] ![[shown.png]] %% ![[comment.png]] %%",
                "Draft.md": "---\npublish: false\n---\n![[draft.png]]",
                "Locked.md": "---\npassword: a long secret\n---\n![[locked.png]]",
                "All.base": "formulas: {f: image('unused.png')}\nviews:\n"
                "- {type: cards, name: C, image: formula.f}",
            }
        )
        self.assertEqual(made(site), set(sizes_in(site, "open.png").values()))

    def test_the_setting_turns_them_off(self):
        self.write(embedding({"a.png": png(800, 20)}))
        site = self.export({"vaultfs.yaml": "features: {picture_sizes: no}"})
        self.assertEqual(made(site), set())


@needs_libvips
class Limits(harness.Case):
    def assert_only_its_sizes_are_lost(self, is_interlaced, cause, meanwhile=lambda process: None):
        pictures = {"huge.png": huge_png(is_interlaced), "a.png": png(800, 20)}
        self.write(embedding(pictures))
        command = [harness.VAULTFS, "export", "--no-cache", self.vault, self.scratch / "out"]
        with subprocess.Popen(command, env=self.environment, stderr=subprocess.PIPE) as export:
            while export.poll() is None:
                meanwhile(export.pid)
                time.sleep(0.01)
            self.assertRegex(export.stderr.read().decode(), f"huge.png: .* stands in .*{cause}")
        self.assertEqual(export.returncode, 0)
        site = harness.read_tree(self.scratch / "out")
        self.assertTrue(site[sizes_in(site, "huge.png")[360]] == pictures["huge.png"])
        self.assertEqual(site[sizes_in(site, "a.png")[360]][8:12], b"WEBP")

    def test_memory(self):
        if re.search(b"__[at]san_init", pathlib.Path(harness.VAULTFS).read_bytes()):
            self.skipTest("a sanitizer cannot run under a limit on memory")
        # An interlaced PNG is unpacked whole.
        self.assert_only_its_sizes_are_lost(True, "lacks the memory")

    def test_processor_time(self):
        def use_up_the_time(export):
            """Lowers a limit that is in force, since waiting for it would take 20 seconds."""
            with contextlib.suppress(OSError):
                for children in pathlib.Path(f"/proc/{export}/task").glob("*/children"):
                    for child in map(int, children.read_text().split()):
                        is_huge = pathlib.Path(f"/proc/{child}/fd/0").stat().st_size > 100000
                        if is_huge and resource.prlimit(child, resource.RLIMIT_CPU) == (20, 21):
                            resource.prlimit(child, resource.RLIMIT_CPU, (0, 21))

        if not pathlib.Path("/proc/thread-self/children").exists():
            self.skipTest("this kernel does not list the children of a process")
        self.assert_only_its_sizes_are_lost(False, "takes too long", use_up_the_time)


@needs_libvips
class Cache(harness.Case):
    def setUp(self):
        super().setUp()
        self.write(embedding({"a.png": png(800, 20)}))

    def export_with_cache(self, library=None):
        self.environment.pop("VAULTFS_LIBVIPS", None)
        if library is not None:
            self.environment["VAULTFS_LIBVIPS"] = str(library)
        self.run_vaultfs("export", "--delete", self.vault, self.scratch / "out")
        return harness.read_tree(self.scratch / "out")

    def copy_library(self):
        """Returns a function that spoils or mends the copy, keeping its size and time."""
        linked = subprocess.check_output(["ldd", shutil.which("vips")], text=True)
        original = re.search(r"=> (\S*libvips\.so\S*)", linked)[1]
        self.library = self.scratch / "libvips.so"
        self.environment["VAULTFS_LIBVIPS"] = str(self.library)

        def set_working(works):
            shutil.copyfile(original, self.library)
            with open(self.library, "r+b") as file:
                file.write(b"\x7f" if works else b"?")
            shutil.copystat(original, self.library)

        return set_working

    def test_it_notices_libvips_come_and_go(self):
        without = self.export_with_cache(library="")
        self.assertEqual(made(without), set())
        self.assertNotIn(b"srcset", without["Home.html"])
        self.assertEqual(len(made(self.export_with_cache())), 2)
        self.assert_same_tree(self.export_with_cache(library=""), without)

    def test_a_breakdown_is_tried_again_and_a_size_is_made_once(self):
        set_working = self.copy_library()
        set_working(False)
        site = self.export_with_cache(self.library)
        address = sizes_in(site, "a.png")[360]
        self.assertEqual(site[address], site["a.png"])
        set_working(True)
        mount = self.mount()
        size = (mount.html / address).read_bytes()
        self.assertEqual(size[8:12], b"WEBP")
        mount.unmount()
        set_working(False)
        (self.vault / "a.png").touch()
        self.assertEqual((self.mount().html / address).read_bytes(), size)

    def test_a_failure_under_the_users_limit_on_memory_is_tried_again(self):
        if re.search(b"__[at]san_init", pathlib.Path(harness.VAULTFS).read_bytes()):
            self.skipTest("a sanitizer cannot run under a limit on memory")
        self.write(embedding({"a.png": huge_png(True)}))
        export = [harness.VAULTFS, "export", self.vault, self.scratch / "out"]
        limited = ["prlimit", f"--data={900 << 20}", *export]
        said = subprocess.run(limited, env=self.environment, stderr=subprocess.PIPE).stderr
        self.assertIn(b"a limit of the system", said)
        self.assertIn("lacks the memory", self.run_vaultfs(*export[1:]).stderr)

    def test_a_mount_makes_a_size_only_when_it_is_read(self):
        self.copy_library()(False)
        mount = self.mount()
        page = {"Home.html": (mount.html / "Home.html").read_bytes()}
        size = mount.html / sizes_in(page, "a.png")[360]
        self.assertEqual(len(list(size.parent.iterdir())), 2)
        self.assertEqual(mount.log().count("stands in"), 0)
        size.read_bytes()
        (mount.vault / "a.png").write_bytes(png(800, 30))
        self.assertEqual(mount.log().count("stands in"), 1)
        self.assertEqual(size.read_bytes(), png(800, 30))
        (mount.vault / "Home.md").write_text("---\npublish: false\n---\n![[a.png]]")
        self.assertFalse(size.exists())
        self.assertFalse((mount.html / "static/pictures").exists())


class Metadata(harness.Case):
    def setUp(self):
        super().setUp()
        self.environment["VAULTFS_LIBVIPS"] = ""
        self.pictures = {
            "exif.png": png(8, 8, extra=chunk(b"eXIf", exif())),
            "xmp.png": png(8, 8, extra=chunk(b"iTXt", b"XML:com.adobe.xmp\0\0\0\0\0" + XMP)),
            "phone.HEIC": b"\0\0\0\x18ftypheic" + bytes(40) + b"Exif\0\0" + exif() + XMP,
            "broken.jpg": b"\xff\xd8\xff\xdb\xff\xff" + exif(),
        }

    def reported(self):
        findings = json.loads(self.run_vaultfs("check", "--json", self.vault, status=None).stdout)
        return {finding["file"] for finding in findings if finding["kind"] == "gps-position"}

    def test_check_names_published_pictures_with_a_position(self):
        no_fix = png(8, 8, extra=chunk(b"eXIf", exif(latitude=bytes(24))))
        self.write(embedding({**self.pictures, "plain.png": png(8, 8), "no fix.png": no_fix}))
        self.write({"unused.png": self.pictures["exif.png"]})
        self.assertEqual(self.reported(), set(self.pictures))
        self.write({"vaultfs.yaml": "strip_metadata: true"})
        self.assertEqual(self.reported(), set())

    def test_the_setting_strips_it_without_libvips(self):
        self.write(embedding({**self.pictures, "plain.png": png(8, 8)}))
        mount = self.mount()
        for name, content in self.pictures.items():
            self.assertEqual((mount.html / name).read_bytes(), content)
        (mount.vault / "vaultfs.yaml").write_text("strip_metadata: true")
        for name, content in self.pictures.items():
            self.assertNotIn(LATITUDE, (mount.html / name).read_bytes(), name)
            self.assertNotIn(b"51.497", (mount.html / name).read_bytes(), name)
            self.assertEqual((self.vault / name).read_bytes(), content)
        for name in ("exif.png", "xmp.png", "plain.png"):
            self.assertEqual((mount.html / name).read_bytes(), png(8, 8))
        self.assert_fresh(mount)

    def test_a_slip_in_the_setting_publishes_nothing(self):
        self.write(embedding(self.pictures))
        for line in ("strip_metadata: ture", "strip-metdata: true", "strip_GPS: true"):
            self.write({"vaultfs.yaml": line})
            result = self.run_vaultfs("export", self.vault, self.scratch / "out", status=1)
            self.assertIn("'strip_metadata'", result.stderr)
            self.assertFalse((self.scratch / "out").exists())

    @needs_libvips
    def test_a_stripped_photo_keeps_its_pixels_colours_and_orientation(self):
        wide = vips(png(40, 20), "icc_transform", ".jpg[interlace]", "p3")
        photo = with_segment(with_segment(wide, b"Exif\0\0" + exif(6)), b"At home", 0xFE)
        pictures = {
            "a.jpg": photo + photo,
            "a.webp": vips(photo, "autorot", ".webp"),
            "a.png": png(40, 20, extra=chunk(b"eXIf", exif(6))),
        }
        site = self.export({**embedding(pictures), "vaultfs.yaml": "strip_metadata: true"})
        for name, content in pictures.items():
            self.assertNotRegex(site[name], b"Zed|At home")
            shown = [vips(each, "autorot", ".csv") for each in (site[name], content)]
            self.assertEqual(*shown, name)
        self.assertIn(b"ICC_PROFILE", site["a.jpg"])
        self.assertIn(b"ICCP", site["a.webp"])


@needs_libvips
class Cards(harness.Case):
    def card_of(self, site, page):
        text = site[page].decode()
        return re.search('og:image" content="https://example.org/notes/(.*?)"', text)[1]

    def test_pages_without_an_image_get_one(self):
        site = self.export(
            {
                "vaultfs.yaml": CARDS + "encryption: true",
                "Trips/Home.md": "",
                "Own.md": "---\nimage: a.png\n---\n",
                "a.png": png(8, 8),
                "Draft.md": "---\npublish: false\n---\n",
                "Locked.md": "---\npassword: a long secret\n---\n",
            }
        )
        cards = {self.card_of(site, page) for page in ("Trips/Home.html", "Trips/index.html")}
        self.assertEqual(made(site, "static/cards/"), cards)
        self.assertEqual(len({site[card] for card in cards}), 2)
        self.assertEqual(site[cards.pop()][16:24], struct.pack(">II", 1200, 630))
        self.assertEqual(self.card_of(site, "Own.html"), "a.png")

    def test_a_title_stays_text(self):
        titles = ["x", "<span>x</span>", "&#120;", "<x & \x01", "W" * 500, "\u200b"]
        notes = {f"{n}.md": f"---\ntitle: {json.dumps(t)}\n---\n" for n, t in enumerate(titles)}
        site = self.export({"vaultfs.yaml": CARDS, **notes})
        cards = {site[self.card_of(site, f"{n}.html")] for n in range(len(titles))}
        self.assertEqual(len(cards), len(titles))
        self.assertEqual({card[:4] for card in cards}, {b"\x89PNG"})

    def test_a_card_follows_its_note(self):
        self.write({"vaultfs.yaml": CARDS, "A.md": "", "B.md": ""})
        mount = self.mount()
        site = harness.read_tree(mount.html)
        (mount.vault / "A.md").write_text("---\ntitle: Another\n---\n")
        (mount.vault / "B.md").write_text("---\npublish: false\n---\n")
        card = self.card_of(site, "A.html")
        self.assertNotEqual((mount.html / card).read_bytes(), site[card])
        self.assertFalse((mount.html / self.card_of(site, "B.html")).exists())
        self.assert_fresh(mount)

    def test_they_need_the_setting_a_base_url_and_libvips(self):
        for settings in (*CARDS.splitlines(), CARDS):
            if settings == CARDS:
                self.environment["VAULTFS_LIBVIPS"] = ""
            site = self.export({"vaultfs.yaml": settings, "Home.md": ""})
            self.assertEqual(made(site, "static/cards"), set())
            self.assertNotIn(b"og:image", site["Home.html"])


if __name__ == "__main__":
    harness.main()
