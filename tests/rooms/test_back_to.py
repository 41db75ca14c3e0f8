"""`back to TIME`. The room must then be as one that has run for just that long."""

import re

from tests.support import ToolTest

UCB = "examples/ucb/message.s", "systems/ucb/intmem.s"
ROOMS = {
    "the channel": (UCB, ["registers host", "registers ucb"]),
    "the link": (("-m", "tran", "examples/pdp8/hello.pal"), ["registers host", "registers pdp"]),
}


class BackToTime(ToolTest):
    def run_room(self, words, *commands, **options):
        flags = [word for command in commands for word in ("-e", command)]
        return self.tool("isere", "run", *words, *flags, **options)

    def test_at_changes_of_the_lines_and_between_slices(self):
        for name, (words, looks) in ROOMS.items():
            whole = self.run_room(words, "trace tags pda", "run")
            times = [int(time.replace(".", ""))
                     for time in re.findall(r"^ +(\d+\.\d{9}) ", whole.err, re.M)]
            later = times[len(times) // 2]
            for time in times[9], times[9] + 1, later + 1, 1, 20_000_000, 20_000_001:
                with self.subTest(name, time=time):
                    forward = self.run_room(words, f"run for {time}ns", *looks, "run")
                    back = self.run_room(words, "run", f"back to {time}ns", *looks, "run")
                    self.assertEqual(back.out, whole.out + forward.out[forward.out.index("r0 "):])
                    self.assertEqual(back.err.splitlines()[-2:], whole.err.splitlines()[-2:])

    def test_the_time_lies_after_the_beginning_and_before_the_present(self):
        self.assertIn("after 999.999 ms",
                      self.run_room(UCB, "run for 1s", "back to 999999999ns").err)
        self.assertIn("that is not in the past: the room is at 1.000 s",
                      self.run_room(UCB, "run for 1s", "back to 1s", status=1).err)
        self.assertIn("the time must be later than 0.000 us, where the room's past begins",
                      self.run_room(UCB, "run for 1s", "back to 0s", status=1).err)

    def test_past_breakpoints_and_steps_and_then_further_back(self):
        told = self.run_room(UCB, "break host TALK", "run", "step host 3", "break host off", "run",
                             "back to 2401450us", "back ucb 2", "back to 2401440us", "save a").err
        self.assertNotIn("warning", told)
        self.assertIn("READ BACK: BONJOUR PIAR", self.sim("a").out)
