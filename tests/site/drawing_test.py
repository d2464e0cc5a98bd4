"""Excalidraw drawings: what of them reaches the site. The browser tests draw them."""

import json
import os
import random
import re

import harness
from drawings import DIGITS, compress, element, note, scene, text

PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"/>'


def board(page):
    """The scene and the URLs of a page's first drawing."""
    return json.loads(re.search(rb'<script type="application/json">(.*)</script>', page)[1])


def searched(site):
    return b"".join(data for path, data in site.items() if "static/search/" in path).lower()


class Drawings(harness.Case):
    def assert_nowhere(self, site, word):
        for path, content in site.items():
            if not path.startswith("static/vendor/"):
                self.assertNotIn(word, content.lower() + path.lower().encode(), path)

    def test_each_form_gives_the_same_scene_as_a_page_and_as_an_embed(self):
        elements = element("box"), text("t", "Grüße 世界 🎉 </script> " + "la " * 200)
        site = self.export({
            "Plain.excalidraw.md": note(*elements),
            "Packed.md": note(*elements, compressed=True),
            "Own.excalidraw": scene(*elements),
            "Host.md": "![[Packed|300x200]] [[Own.excalidraw]]",
        })
        expected = board(site["Plain.excalidraw.html"])
        self.assertEqual(expected[0]["elements"][1]["text"], elements[1]["text"])
        for page in "Packed.html", "Own.excalidraw.html", "Host.html":
            self.assertEqual(board(site[page]), expected, page)
            self.assertIn(b"static/excalidraw.js", site[page])
            self.assertNotIn(b"embed-notice", site[page])
        self.assertIn(b'data-width="300" data-height="200"', site["Host.html"])
        self.assertNotIn(b"excalidraw.js", site["index.html"])

    def test_the_property_counts_in_any_letter_case(self):
        names = ["excalidraw-plugin", "Excalidraw-plugin", "EXCALIDRAW-PLUGIN"]
        plain = note(element("box")).replace("# Excalidraw Data", "")
        site = self.export({f"{at}.md": plain.replace(names[0], names[at]) for at in range(3)})
        for at in range(3):
            self.assertEqual(board(site[f"{at}.html"])[0]["elements"][0]["type"], "rectangle")

    def test_texts_are_searched_and_links_and_pictures_count(self):
        sections = ("## Text Elements\nSee [[Renamed]] #sketch ^t0000000\n\n"
                    "## Element Links\nbox00000: [[Other#Part]]\n\n"
                    "## Embedded Files\nf1: [[dot.svg]]\n")
        site = self.export({
            "D.md": note(text("t", "See [[Old]] #sketch"), element("box", link="[[Gone]]"),
                         element("i", "image", fileId="f1"), sections=sections),
            "Renamed.md": "", "Other.md": "# Part", "dot.svg": PICTURE,
        })
        drawn, urls = board(site["D.html"])
        self.assertEqual(drawn["elements"][0]["text"], "See Renamed #sketch")
        self.assertEqual([link["url"] for link in urls["links"].values()],
                         ["Renamed.html", "Other.html#part"])
        self.assertEqual(urls["pictures"]["f1"]["url"], "dot.svg")
        self.assertIn("dot.svg", site)
        for page in "Renamed.html", "Other.html", "tags/sketch.html":
            self.assertRegex(site[page], rb'href="(\.\./)?D.html"')
        self.assertIn(b"see renamed", searched(site))

    def test_only_what_is_drawn_is_published(self):
        elements = [
            text("gone", "secret [[secret]]", isDeleted=True),
            element("pic", "image", fileId="f1", isDeleted=True),
            element("box", customData={"note": "secret"}, link="javascript:secret()"),
            text("said", "shown %% secret %%"),
            text("taken", "secret of the diary", rawText="![[Diary]]"),
        ]
        sections = ("## Text Elements\nsecret [[secret]] ^gone0000\n\nsecret ^orphan00\n\n"
                    "## Embedded Files\nf1: [[secret.svg]]\n")
        files = {"f1": {"dataURL": "data:image/png;secret"}}
        site = self.export({
            "A.md": note(*elements, sections=sections).replace("# Excal", "secret\n# Excal"),
            "B.excalidraw": scene(*elements, files=files, appState={"name": "secret"}),
            "C.md": note(text("t", "secret"), properties="draft: true\n"),
            "Host.md": "![[A]] ![[B.excalidraw]] ![[C]]",
            "Diary.md": "---\npublish: false\n---\nsecret", "secret.svg": PICTURE,
        })
        self.assert_nowhere(site, b"secret")
        self.assertIn(b"shown", site["A.html"])
        self.assertEqual(len(json.loads(site["B.excalidraw"])["elements"]), 3)

    def test_a_file_without_properties_goes_out_only_while_it_is_used(self):
        drawing = scene(text("t", "secret"))
        site = self.export({
            "vaultfs.yaml": "publish: marked",
            "secret.excalidraw": drawing, "secret.svg": PICTURE,
            "Draft.md": "![[secret.excalidraw]]",
            "a/d.excalidraw": scene(element("box")), "b/d.excalidraw": drawing,
            "a/Host.md": "---\npublish: true\n---\n![[d.excalidraw]]",
        })
        self.assert_nowhere(site, b"secret")
        self.assertEqual(board(site["a/Host.html"]), board(site["a/d.excalidraw.html"]))
        self.assertNotIn("b/d.excalidraw.html", self.export({"vaultfs.yaml": ""}))

    def test_a_broken_drawing_names_the_cause_and_quotes_nothing(self):
        head = "---\nexcalidraw-plugin: parsed\n---\n%%\n"
        self.write({
            "vaultfs.yaml": "attachments: all",
            "Cut.excalidraw": '{"elements": [{"text": "secret',
            "Noise.md": head + "```compressed-json\n*secret*\n```",
            "Crowd.excalidraw": scene(*[{}] * 50001),
            "Empty.md": head,
        })
        report = self.run_vaultfs("check", self.vault, status=1).stdout
        site = self.export()
        for name, cause in [("Cut.excalidraw", "JSON is broken"), ("Noise", "data is broken"),
                            ("Crowd.excalidraw", "50,000 elements"), ("Empty", "no JSON")]:
            self.assertRegex(report, f"{name}.*:1: .*{cause}")
            self.assertIn(cause.encode(), site[f"{name}.html"])
        self.assert_nowhere(site, b"secret")

    def test_data_that_unpacks_without_end_is_refused(self):
        # After the first letter, each code names the phrase that is just being made.
        bits = "00" + "10000110" + "".join(
            format(code, f"0{code.bit_length()}b")[::-1] for code in range(4, 20000))
        packed = "".join(DIGITS[int(bits[at:at + 6], 2)] for at in range(0, len(bits), 6))
        site = self.export({"Bomb.md": f"# Excalidraw Data\n```compressed-json\n{packed}\n```"})
        self.assertIn(b"unpacks past the limit", site["Bomb.html"])

    def test_damaged_files_cost_only_themselves(self):
        choose = random.Random(int(os.environ.get("VAULTFS_TEST_SEED", 1)))
        data = scene(text("t", "[[a|b]] [c](d) %% x"), element("i", "image", fileId="f", link="[["))
        whole = [data, note(text("t", "a"), sections="## Text Elements\na ^t0000000\n"),
                 f"# Excalidraw Data\n```compressed-json\n{compress(data)}\n```"]
        files = {"vaultfs.yaml": "attachments: all"}
        for number in range(300):
            letters = list(whole[number % 3])
            for _ in range(choose.randint(1, 3)):
                letters[choose.randrange(len(letters))] = choose.choice(['', *'[]{}"^\nAz9%(|'])
            files[f"{number}.{'md' if number % 3 else 'excalidraw'}"] = "".join(letters)
        site = self.export(files)
        self.assertGreater(sum(b"application/json" in page for page in site.values()), 20)
        self.assertIn("299.html", site)

    def test_the_switch_leaves_the_exported_picture(self):
        site = self.export({"vaultfs.yaml": "features: {excalidraw: false}", "Host.md": "![[D]]",
                            "D.md": note(element("box")), "D.svg": PICTURE})
        self.assertIn(b'src="D.svg"', site["Host.html"])
        self.assertNotIn(b"excalidraw", site["Host.html"])


if __name__ == "__main__":
    harness.main()
