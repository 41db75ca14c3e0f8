"""Rooms of one SOLAR, and what it narrates."""

import re

from tests.support import ToolTest

VERBS = ("unit", "fu", "su", "volume", "task", "request", "fault", "attach", "deposit", "examine",
         "attention", "type", "start", "assert")
OUTCOME = re.compile(r"^ *([\d.]+) (us|ms|s)  (\w+) +([^:]+): A=(\w{4})(?:, report (\w{4}))?", re.M)
SECONDS = {"us": 1e-6, "ms": 1e-3, "s": 1}


def command(text):
    """Puts the machine's name after the verb. One that starts with a task's name is a request."""
    verb, _, rest = text.strip().partition(" ")
    if verb.isupper():
        verb, rest = "request", f"{verb} {rest}"
    return f"{verb} solar {rest}" if verb in VERBS else text.strip()


def commands(text):
    return [command(part) for part in re.split("[;\n]", text) if part.strip()]


class SolarTest(ToolTest):
    def solar(self, script, then="run", settings="", **options):
        """The result also has `outcomes`: for each request, its report, or A if it has none."""
        lines = [f"machine solar solar {settings}", *commands(script), "start solar"]
        result = self.sim(self.write("test.room", "\n".join(lines)), commands=commands(then),
                          **options)
        found = OUTCOME.findall(result.out)
        result.outcomes = " ".join(report or f"A={a}" for *_, a, report in found)
        result.tasks = " ".join(task for _, _, task, *_ in found)
        result.times = [round(float(time) * SECONDS[unit], 2) for time, unit, *_ in found]
        return result

    def words(self, address, count, script, then="run", **options):
        """Memory after the run, in hexadecimal."""
        self.solar(script, f"{then}; dump solar {address:X} {address + count - 1:X} f", **options)
        return self.read("f").hex(" ", 2).upper()
