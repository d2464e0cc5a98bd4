"""What the queries of the Tasks plugin show, and what an edit costs them."""

import datetime
import json
import re

import harness
from base_page import note, words

SETTINGS = ".obsidian/plugins/obsidian-tasks-plugin/data.json"
WORK = {
    "Home.md": """# House
- [ ] Paint 📅 2024-03-10 #house ⏫ ^door
    - [x] Buy #shop/paint ✅2024-03-08
    - a remark
- [/] Write to [[Jane]] [due:: 2024-04-01]  (priority:: low)
## Garden
- [-] Mow ❌ 2024-02-30 🔁 every week 🏁 delete
""",
    "Work/Plan.md": """> 1. [ ] Draft 🆔 d1 🛫 2024-03-01 ⏳ 2024-03-04 ➕ 2023-12-31
> 2. [?] **Send** (soon) ⛔ d1, gone 🔺 🗓️ 2024-03-11

```
- [ ] Code
```
""",
    "Work/Old/Plan.md": "- [x] File 📅 2024-01-01 it\n  📅 2024-01-02",
}


def block(text):
    return f"```tasks\n{text}\n```\n"


class Result:
    def __init__(self, markup):
        self.markup = markup
        self.text = words(markup)
        self.error = "".join(map(words, re.findall(r'"tasks-error">(.*?)</p>', markup, re.S)))
        parts = re.findall(r'"tasks-group-heading".*?>(.*?)</p>|"task-description">(.*)', markup)
        self.outline = self.error or " ".join(
            f"<{words(heading)}>" if heading else words(task).split()[0] for heading, task in parts
        )


def results(page):
    parts = harness.article(page).split('<div class="block-language-tasks">')
    return [Result(part) for part in parts[1:]]


class Queries(harness.Case):
    def run_all(self, queries, files=WORK):
        text = note("".join(map(block, queries)), pet="paint")
        site = self.export({**files, "Work/Ask.md": text})
        return results(site["Work/Ask.html"])

    def assert_shown(self, cases, files=WORK, member="outline"):
        shown = [getattr(result, member) for result in self.run_all(cases, files)]
        self.assertEqual(dict(zip(cases, shown)), cases)

    def test_filters(self):
        self.assert_shown(
            {
                "": "Write Send Paint Draft Buy File Mow",
                "Not Done\nexclude sub-items\n# a comment": "Write Send Paint Draft",
                "done\nexclude sub-items": "File Mow",
                "status.type is not todo\nstatus.name does not include done": "Write Mow",
                "status.name includes unknown": "Send",
                "priority is above none": "Send Paint",
                "priority is below none": "Write",
                "priority is not none\npriority high": "Paint",
                "has due date": "Write Send Paint",
                "cancelled date is invalid": "Mow",
                "cancelled before 2030-01-01": "",
                "no happens date": "Buy File Mow",
                "is recurring\nrecurrence includes WEEK": "Mow",
                "is blocked": "Send",
                "is blocking\nhas id\nid includes d1\nno depends on": "Draft",
                "has tags": "Paint Buy",
                "tags include shop": "Buy",
                "tag regex matches /^#h/": "Paint",
                "done\ntags do not include #shop": "File Mow",
                "description includes 2024": "File",
                "description regex matches /^mow$/i": "Mow",
                "heading includes garden": "Mow",
                "filename includes plan.md": "Send Draft File",
                "folder includes old/": "File",
                "root regex matches /^\\/$/\ndone": "Buy Mow",
                "folder includes /\npath includes home\ndone": "Buy Mow",
                "path includes \\\n  old": "File",
            }
        )

    def test_combinations(self):
        self.assert_shown(
            {
                "(has id) OR (is recurring)": "Draft Mow",
                "(has tags) XOR (done)": "Paint File Mow",
                "(has id) OR (has tags) AND NOT (done)": "Paint Draft",
                "((has id) OR (has tags)) AND (done)": "Buy",
                "NOT ((done) OR (has due date))": "Draft",
                "NOT (NOT (has id))": "Draft",
                "(description includes (soon)) OR ( (has id)AND(not done) )": "Send Draft",
                '"has id" OR NOT "no tags"': "Paint Draft Buy",
                "[description regex matches /(Mow|Buy)/] AND [no tags]": "Mow",
                "(path includes Old) OR (path includes Home.md) AND (has tags)": "Paint Buy File",
            }
        )

    def test_fixed_dates(self):
        self.assert_shown(
            {
                "due 2024-03-10": "Paint",
                "due before 2024-03-11": "Paint",
                "due on or before 11th March 2024": "Send Paint",
                "due after 2024-03": "Write",
                "due in or after 2024-Q2": "Write",
                "due in 2024-W10": "Paint",
                "due 2024-04-01 2024-03-11": "Write Send",
                "created in 2023": "Draft",
                "done on Mar 8, 2024": "Buy",
                "happens 2024-03-04": "Draft",
                "not done\nstarts after 2024-03-01": "Write Send Paint",
            }
        )

    def test_relative_dates(self):
        today = datetime.datetime.now(datetime.timezone.utc).date()
        days = {n: today + datetime.timedelta(n) for n in range(-70, 70)}
        monday = -today.weekday()
        sunday = -(today.isoweekday() % 7)
        month = today.year * 12 + today.month
        cases = {
            "today": [0],
            "on yesterday": [-1],
            "in two weeks": [14],
            "3 days ago": [-3],
            "after tomorrow\ndue before in 4 days": [2, 3],
            "this week": range(monday, monday + 7),
            "in next week": range(monday + 7, monday + 14),
            "last month": [n for n, day in days.items() if day.year * 12 + day.month == month - 1],
            "next friday": [sunday + 12],
            days[-2].strftime("%A"): [-2],
            days[40].strftime("%d %B"): [40],
        }
        text = "".join(f"- [ ] {n} 📅 {day}\n" for n, day in days.items())
        shown = self.run_all([f"due {case}" for case in cases], {"Days.md": text})
        if today != datetime.datetime.now(datetime.timezone.utc).date():
            self.skipTest("the day ended")
        for (case, expected), result in zip(cases.items(), shown):
            self.assertEqual(result.outline, " ".join(map(str, expected)), case)

    def test_sorting_grouping_and_limits(self):
        self.assert_shown(
            {
                "sort by description": "Buy Draft File Mow Paint Send Write",
                "not done\nsort by due reverse": "Draft Write Send Paint",
                "sort by status reverse\nsort by priority\nlimit 5": "Buy File Mow Send Paint",
                "sort by tag\nlimit to 2 tasks": "Paint Buy",
                "done\ngroup by heading": "<(No heading)> File <Garden> Mow <House> Buy",
                "done\ngroup by folder reverse\ngroup by status.type": "<Work/Old/> <DONE> File "
                "</> <DONE> Buy <CANCELLED> Mow",
                "not done\ngroup by due\nlimit 4": "<2024-03-10 Sunday> Paint <2024-03-11 Monday> "
                "Send <2024-04-01 Monday> Write <No due date> Draft",
                "not done\ngroup by priority\nlimit 2": "<Highest priority> Send "
                "<Low priority> Write",
                "group by status\nlimit groups 1": "<Done> Buy <Todo> Write",
                "has id\ngroup by urgency\ngroup by backlink": "<6.95> <Plan> Draft",
                "has tags\ngroup by tags\nview columns by status": "<Done> <#shop/paint> Buy "
                "<Todo> <#house> Paint",
            }
        )

    def test_layout(self):
        paint = "description includes {{query.file.property('pet')}}\nnot done\n"
        self.assert_shown(
            {
                paint: "Paint #house ⏫ 📅 2024-03-10 (Home > House) Tasks: 1",
                paint + "hide tags\nhide priority\nhide backlinks": "Paint 📅 2024-03-10 Tasks: 1",
                paint + "short mode\nhide task count\nshow urgency": "Paint #house ⏫ 📅 18.00 🔗",
                paint + "show tree\npreset hide_everything": "Paint #house "
                "Buy #shop/paint a remark",
                "has tags\nshow tree\nlimit 9\npreset hide_everything": "Paint #house "
                "Buy #shop/paint a remark",
                "preset this_folder\nlimit 1\nhide due date": "Send (soon) ⛔ d1,gone 🔺 (Plan) "
                "Tasks: 1 of 3",
            },
            member="text",
        )
        markup = self.run_all(["heading includes garden"])[0].markup
        self.assertIn('href="../Home.html#garden"', markup)

    def test_the_settings_of_the_plugin_and_the_note(self):
        settings = {
            "globalFilter": "#task",
            "removeGlobalFilter": True,
            "globalQuery": "path does not include Hushed\nhide backlink",
            "presets": {"open": "not done\nno tags"},
            "useFilenameAsScheduledDate": True,
            "statusSettings": {"customStatuses": [{"symbol": "!", "name": "Won", "type": "DONE"}]},
        }
        files = {
            SETTINGS: json.dumps(settings),
            "20240309.md": "- [ ] #task One\n- [ ] Plain\n- [!] Two #task",
            "Hushed.md": "- [ ] Three #task",
            "Own.md": note(block("done"), TQ_show_task_count="false"),
        }
        cases = {
            "preset open": "One Tasks: 1",
            "done\nstatus.name includes won\nscheduled 2024-03-09": "Two Tasks: 1",
            "ignore global query\nno scheduled date": "Three (Hushed) Tasks: 1",
        }
        self.assert_shown(cases, files, "text")
        self.assertEqual(results(self.export()["Own.html"])[0].text, "Two")

    def test_mistakes_show_in_place_and_in_check(self):
        cases = {
            "done\n\n<b>sometime</b>": "line 3: unknown instruction<b>sometime</b>",
            "due before breakfast": "line 1: expected a date",
            "due 2024-02-30": "line 1: expected a date",
            "(done) and (has id)": "line 1: unknown instruction",
            "((done) OR (has id)": "line 1: each filter of a combination stands between ( and )",
            "done\npath regex matches /(/": "line 2: wrong regular expression",
            "sort by colour": "line 1: tasks have no such property to sort by",
            "path includes {{query.file.size}}": "line 1: unknown placeholder",
            "preset loop": "line 1: presets and placeholders nest more than 10 deep",
            "(" * 500 + "done": "line 1: filters nest more than 100 deep",
            "done\n" * 20000: "line 1: a query may be at most 64 KiB long",
            "group by tags\n" * 20 + "limit groups 0\nhide task count": "",
            "description regex matches /(a+)+$/": "line 1: the regular expression takes too long",
        }
        files = {
            SETTINGS: '{"presets": {"loop": "preset loop"}}',
            "A.md": "- [ ] " + "a" * 40 + "! #a #b #c #d #e #f",
        }
        for (query, message), result in zip(cases.items(), self.run_all(cases, files)):
            self.assertIn(message, result.error, query[:50])
            self.assertNotIn("<b>", result.markup)
        report = self.run_vaultfs("check", self.vault, status=1).stdout
        self.assertRegex(report, r"Work/Ask\.md:7\b.*unknown instruction")

    def test_javascript_gets_a_notice(self):
        queries = ["(done) AND (filter by function task.id)", "sort by function 1\nlimit 1"]
        site = self.export(
            {
                "A.md": "- [ ] Do\n",
                "Filter.md": "".join(map(block, queries)),
                "Group.md": block("group by function \\\n  task.id"),
            }
        )
        self.assertEqual(results(site["Filter.html"]), [])
        self.assertEqual(site["Filter.html"].count(b"embed-notice"), 2)
        self.assertEqual(results(site["Group.html"])[0].outline, "Do")
        self.assertIn(b"embed-notice", site["Group.html"])
        self.assertRegex(self.run_vaultfs("check", self.vault).stdout, r"Group\.md:2\b.*JavaScript")

    def test_without_the_feature_it_is_code(self):
        site = self.export({"vaultfs.yaml": "features: {tasks: false}", "A.md": block("done")})
        self.assertIn('class="language-tasks"', harness.article(site["A.html"]))

    def test_only_what_readers_may_see_shows_or_counts(self):
        task = "- [ ] quokka 🆔 a\n"
        files = {
            "vaultfs.yaml": "encryption: true",
            "Quokka.md": note(task, publish="false"),
            "Aside.md": note(task, unlisted="true"),
            "Locked.md": note(task, password="a long one"),
            "Open.md": "# Plan %%quokka%% [[Quokka|B]]\n"
            "- [ ] Ask [[Quokka|her]] %%quokka #quokka%% ⛔ a"
            f"\n    - %%quokka%% more\n\n%%\n{task}%%\n<!--\n{task}-->",
        }
        cases = {
            "show tree\ngroup by heading\ngroup by backlink\ngroup by tags": "<Plan B> "
            "<Open > Plan B> <(No tags)> Ask more",
            "is blocked": "",
            "path includes Quokka.md": "",
            "description regex matches /quokka/": "",
            "heading regex matches /quokka/": "",
        }
        shown = self.run_all(cases, files)
        self.assertEqual([result.outline for result in shown], list(cases.values()))
        self.assertIn("Tasks: 1 ", shown[0].text + " ")
        self.assertNotIn("quokka", "".join(result.markup for result in shown).lower())


class Live(harness.Case):
    def test_an_edit_renders_just_the_pages_whose_result_changed(self):
        queries = {"Open": "not done", "Work": "path includes Work/", "Late": "due before today"}
        self.write({f"{name}.md": block(text) for name, text in queries.items()})
        self.write({"A.md": "- [ ] One", "Work/B.md": "- [x] Two"})
        edits = [
            ({"A.md": "Words above\n\n- [ ] One"}, 0, []),
            ({"A.md": "- [ ] One more"}, 2, ["Open"]),
            ({"Work/B.md": "- [x] Two 📅 2020-01-01"}, 3, ["Work", "Late"]),
            ({"C.md": note("- [ ] Three", publish="false")}, 0, []),
            ({SETTINGS: '{"globalFilter": "Two"}'}, None, ["Open"]),
        ]
        self.assert_edits_cost(queries, "tasks_result", edits)

    def test_a_query_for_its_own_note_in_each_note_costs_its_rows(self):
        count = 500
        self.write({f"{n}.md": f"- [ ] T{n}\n\n" + block("preset this_file") for n in range(count)})
        mount = self.mount()
        pages = [(mount.html / f"{n}.html").read_bytes() for n in range(count)]
        self.assertEqual(results(pages[77])[0].outline, "T77 T177 T277 T377 T477")
        self.assertLess(mount.stats()["reads"], 200 * count)


if __name__ == "__main__":
    harness.main()
