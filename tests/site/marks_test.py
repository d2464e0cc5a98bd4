"""When in doubt, a note stays private, and `check` says so. VAULTFS_TEST_SEED chooses the run."""

import json
import os
import random

import harness

SEED = int(os.environ.get("VAULTFS_TEST_SEED", 1))
SPELLINGS = int(os.environ.get("VAULTFS_TEST_SPELLINGS", 3000))
NBSP = "\u00a0"


def front(lines):
    return f"---\n{lines}\n---\n"


class Spelling:
    """One way to type "keep this private", with up to three slips."""

    MARKS = [("publish", "false"), ("draft", "true")] * 3
    MARKS += [("dg-publish", "false"), ("published", "false"), ("private", "true")]
    SYNONYMS = {"true": ["yes", "on", "1", "Y"], "false": ["no", "off", "0", "N"]}
    QUOTES = ['""', "''", "“”", "‘’", "„“", "«»", "``", "[]"]

    def __init__(self, generator):
        self.random = generator
        self.pick = generator.choice
        self.key, self.value = self.pick(self.MARKS)
        self.indent, self.colon, self.tail = "", ": ", ""
        self.before, self.opening, self.closing, self.line_end = "", "---", "---", "\n"
        self.encoding = "utf-8"
        self.above, self.below = self.pick(["", "title: A\n", "tags:\n  - a\n"]), ""
        slips = [getattr(self, name) for name in dir(self) if name.startswith("slip_")]
        for slip in generator.sample(slips, generator.randint(1, 3)):
            slip()

    def mistyped(self, word):
        at = self.random.randrange(1, len(word) - 1)
        swapped = word[:at] + word[at + 1] + word[at] + word[at + 2 :]
        return self.pick([swapped, word[:at] + word[at + 1 :], word[: at + 1] + word[at:]])

    def slip_in_a_word(self):
        if self.value in self.SYNONYMS:
            self.value = self.pick([self.mistyped(self.value), *self.SYNONYMS[self.value]])

    def slip_in_the_key(self):
        if self.key in ("publish", "draft"):
            self.key = self.mistyped(self.key)

    def slip_in_letter_case(self):
        self.key = self.pick([str.upper, str.title])(self.key)
        self.value = self.pick([str.upper, str.title, str])(self.value)

    def slip_in_quotes(self):
        left, right = self.pick(self.QUOTES)
        self.value = left + self.value + right

    def slip_in_the_colon(self):
        self.colon = self.pick(
            [":", " : ", "::", ":: ", "：", "： ", f":{NBSP}", f"{NBSP}: ", ":\t", " = ", "; "]
            + [":\u3000", "\u200b: ", ":\n  "]
        )

    def slip_after_the_value(self):
        self.tail = self.pick(
            [" ", NBSP, "\t", "\u200b", ",", ";", ".", " # wip", " %% wip %%", " <!-- wip -->"]
        )

    def slip_in_the_indent(self):
        self.indent = self.pick([" ", "  ", "\t", "- ", "  - ", NBSP, "\ufeff"])

    def slip_in_another_line(self):
        self.below = self.pick(["a: [\n", "sub: A: B\n", "\tb: 1\n", 'c: "open\n', "words\n"])

    def slip_above_the_block(self):
        self.before = self.pick(
            ["\n", " ", "# Title\n", "%% note %%\n", "<!-- note -->\n", "<%* let a = 1 -%>\n"]
            + ["<<<<<<< HEAD\n", front("title: First"), "\u200b", "![[a.png]]\n"]
        )

    def slip_in_the_fences(self):
        self.opening = self.pick(["---", "----", "--", "+++", "--- ", "—", "–––", "---yaml"])
        self.closing = self.pick([self.opening.removesuffix("yaml"), "---", "...", ""])

    def slip_in_the_encoding(self):
        self.line_end = self.pick(["\r\n", "\r"])
        self.encoding = self.pick(["utf-8", "utf-8-sig", "utf-16"])

    def note(self):
        line = self.indent + self.key + self.colon + self.value + self.tail
        text = f"{self.before}{self.opening}\n{self.above}{line}\n{self.below}{self.closing}\n"
        return f"{text}\nquokka\n".replace("\n", self.line_end).encode(self.encoding)


class Marks(harness.Case):
    def published(self, notes):
        """The notes that have a page, and those that `check` speaks of."""
        site = self.export({f"n{index}.md": note for index, note in enumerate(notes)})
        findings = json.loads(self.run_vaultfs("check", "--json", self.vault, status=None).stdout)
        named = {finding["file"] for finding in findings if "kept private" in finding["message"]}
        return (
            [note for index, note in enumerate(notes) if f"n{index}.html" in site],
            [note for index, note in enumerate(notes) if f"n{index}.md" in named],
        )

    def assert_private_and_told(self, notes):
        self.assertEqual(self.published(notes), ([], notes))

    def test_plain_marks_need_no_word(self):
        marks = ["publish: false", "draft: true", "Publish: No", 'draft: "true"']
        marks += [f"publish{NBSP}: false"]
        self.assertEqual(self.published([front(mark) for mark in marks]), ([], []))

    def test_values(self):
        marks = ["draft: “true”", "draft: ture", 'publish: ""', "publish:", "draft: maybe"]
        self.assert_private_and_told([front(mark) for mark in marks + [f"draft: true{NBSP}"]])

    def test_a_comment_after_the_value(self):
        notes = [front("draft: true %% wip %%"), front("publish: false # for now")]
        self.assertEqual(self.published(notes)[0], [])

    def test_keys(self):
        marks = ["publish： false", "publish:: false", "published: false"]
        marks += ["tags:\n  publish: false", "tags:\n  - a\n  publish: false", "pubish: false"]
        marks += ['{"dg-publish":false,"a":1}', "{a: 1, publish:false}"]
        self.assert_private_and_told([front(mark) for mark in marks])

    def test_a_key_twice(self):
        marks = ["publish: true\npublish: false", "publish: false\npublish: true"]
        marks += ["draft: true\nDraft: false", "publish: true\ndraft: true"]
        self.assertEqual(self.published([front(mark) for mark in marks])[0], [])

    def test_front_matter_out_of_place(self):
        block = front("publish: false")
        leads = ["# Title\n", "%% a %%\n", "<!-- a -->\n", "<%* a() %>\n", front("title: A")]
        conflict = f"<<<<<<< HEAD\n{front('title: A')}=======\n{block}>>>>>>> other\n"
        self.assert_private_and_told(
            [lead + block for lead in leads]
            + [conflict, "----\ndraft: true\n----\n", "+++\ndraft = true\n+++\n"]
            + ["Some words first.\n\npublish:: false\n", "password:: x\n"]
            + ["Some words first.\n\n%% publish: false %%\n", "\\---\ndraft: true\n\\---\n"]
        )

    def test_other_tools_marks(self):
        marks = ["dg-publish: false", "password: x", "password: 1234", "private: true"]
        marks += ["password: #abc", "password: %%abc%%", "noPublish: true", "confidential: yes"]
        self.assert_private_and_told([front(mark) for mark in marks])

    def test_each_mark_counts_as_a_field_and_as_a_comment(self):
        marks = ["publish: no", "dg-publish: no", "published: no", "public: no"]
        yes = "draft private unpublished confidential is-draft no-publish do-not-publish"
        marks += [f"{key}: true" for key in yes.split()]
        lines = [mark.replace(":", "::") for mark in marks] + [f"%% {mark} %%" for mark in marks]
        self.assert_private_and_told([f"Some words first.\n\n{line}\n" for line in lines])

    def test_what_only_resembles_a_mark_stays_published(self):
        marks = ["published: 2024-01-02", "draft: false", "draft:", "publisher: no", "craft: true"]
        marks += ["description: 'Set publish: false to hide it'", "password:", "public: school"]
        marks += ['{"dg-publish":true,"permalink":"/x/"}', "{draft: false, title: A}"]
        notes = [front(mark) for mark in marks] + [
            "Write publish: false to hide a note.\n",
            "Write `publish: false`.\n",
            "# Hiding\n\n```yaml\n---\npublish: false\n---\n```\n",
            "Like this:\n\n    draft: true\n",
            "Two keys:\n\n- `draft: true`\n- `publish: false`\n",
            "# Wi-Fi\n\nAsk at the desk.\n\nPassword: on the door\n",
        ]
        self.assertEqual(self.published(notes), (notes, []))

    def test_no_slip_counts_as_a_mark_for_publishing(self):
        self.write({"vaultfs.yaml": "publish: marked"})
        notes = [front(mark) for mark in ("publish: true", "publish: ture", "pubish: true")]
        self.assertEqual(self.published(notes + ["# A\n" + notes[0]])[0], notes[:1])

    def test_a_slip_is_named_with_its_line_by_check_and_export(self):
        self.write({"a.md": front("title: A\ndraft: ture")})
        message = 'a.md:3: kept private, as a line looks like "draft: true"'
        self.assertIn(message, self.run_vaultfs("check", self.vault, status=1).stdout)
        self.assertIn(message, self.run_vaultfs("export", self.vault, self.scratch / "out").stderr)

    def test_no_mutated_spelling_is_published(self):
        generator = random.Random(SEED)
        notes = sorted({Spelling(generator).note() for _ in range(SPELLINGS)})
        self.assertGreater(len(notes), SPELLINGS / 2)
        control = front("publish: true").encode()
        self.assertEqual(self.published([control, *notes])[0], [control])


class Copies(harness.Case):
    COPIES = [
        "Diary.sync-conflict-20240101-101010-ABCDEFG.md",
        "Diary (Laptop's conflicted copy 2024-01-01).md",
        "Diary (conflicted copy 2024-01-01 101010).md",
        "Diary (Conflicted copy Phone 202401011010).md",
        "Diary (Laptops in Konflikt stehende Kopie 2024-01-01).md",
        "Diary (SFConflict me@example.org 2024-01-01-10-10-10).md",
        "Diary_conflict-20240101-101010.md",
        "Diary.conflict1.md",
        "Diary-DESKTOP-1A2B3C.md",
        "Diary 2.md",
        "Diary (1).md",
        "Diary - Copy.md",
        "Diary_LOCAL_1234.md",
        "Diary.md.orig",
    ]

    def test_copies_of_a_private_note(self):
        for original, settings in (("", "exclude: [Diary.md]"), (front("draft: true"), "")):
            with self.subTest(original=original):
                self.write({name: "quokka" for name in self.COPIES})
                self.write({"Diary.md": original, "Diary of a conflict.md": "open"})
                site = self.export({"vaultfs.yaml": f"attachments: all\n{settings}"})
                self.assertEqual([path for path in site if b"quokka" in site[path]], [])
                self.assertIn("Diary of a conflict.html", site)
                said = self.run_vaultfs("check", self.vault).stdout
                self.assertIn("Diary 2.md:1: kept private, as it looks like a copy of", said)

    def test_a_copy_of_an_excluded_folder(self):
        files = {"Journal/a.md": "", "Journal 2/a.md": "", "vaultfs.yaml": "exclude: [Journal]"}
        self.assertNotIn("Journal 2/a.html", self.export(files))

    def test_numbered_notes_that_are_no_copies(self):
        files = {"Plan.md": "", "Plan 2.md": "", "Part 1.md": "", "Part 2.md": ""}
        files |= {"Part.md": front("draft: true"), "Talk.md": front("draft: true")}
        site = self.export({**files, "Talk 2.md": front("publish: true")})
        self.assertLessEqual({"Plan 2.html", "Part 2.html", "Talk 2.html"}, set(site))


if __name__ == "__main__":
    harness.main()
