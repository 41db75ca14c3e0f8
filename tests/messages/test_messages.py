"""Every message has a case, here or in another test, or else a reason in no_case.txt."""

import re
import unittest
from pathlib import Path

from tests.messages import census, script

HERE = Path(__file__).parent


class Cases(script.ScriptTest):
    pass


for path in sorted(HERE.glob("*.cases")):
    for title, lines in script.read_tests(path.read_text("utf-8")).items():
        setattr(Cases, f"test_{path.stem}_" + re.sub(r"\W+", "_", title),
                lambda self, lines=lines: self.play(lines))


class Census(unittest.TestCase):
    def test_each_message_has_a_case_or_a_reason(self):
        excused = {line.strip() for line in (HERE / "no_case.txt").read_text("utf-8").splitlines()
                   if line.startswith(" ")}
        messages = census.all_messages()
        self.assertGreater(len(messages), 1000)
        lacking = {text.strip() for text in census.unexpected(messages)}
        self.assertEqual(lacking - excused, set(), "these messages need a case")
        self.assertEqual(excused - {text.strip() for text in messages}, set(), "these are gone")
