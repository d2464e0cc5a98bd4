"""Views that read the clock expire by themselves. Waits for the minute to end."""

import datetime

import harness
from base_page import block, views


def showing(expression):
    return block(f"formulas: {{x: {expression}}}\nviews: [{{order: [formula.x], limit: 1}}]")


class Clock(harness.Case):
    def test_now_expires_with_the_minute_and_today_with_the_day(self):
        self.write({"Now.md": showing("now()"), "Today.md": showing("today()")})
        mount = self.mount()

        def read(page):
            return views((mount.html / page).read_bytes())[0].names[0]

        day, minute = read("Today.html"), read("Now.html")
        # A minute that ends during those reads has a view evaluated twice.
        before = mount.stats()["computed_base_view"]
        harness.wait_until(lambda: read("Now.html") != minute, "the next minute", 90)
        shown = datetime.datetime.fromisoformat(read("Now.html") + "+00:00")
        self.assertLess(abs(datetime.datetime.now(shown.tzinfo) - shown).total_seconds(), 120)
        self.assertEqual(read("Today.html"), shown.date().isoformat())
        new_day = read("Today.html") != day
        self.assertEqual(mount.stats()["computed_base_view"] - before, 1 + new_day)


if __name__ == "__main__":
    harness.main()
