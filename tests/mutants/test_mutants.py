"""The parts of `make mutants` that need neither a build nor a sandbox."""

import os
import select
import subprocess
import unittest

from tests.mutants.changes import Mutant, mutants_of, neighbours, sample
from tests.mutants.harmless import read_harmless
from tests.mutants.source import read_source
from tests.mutants.worker import Order, confined

SOURCE = """\
#include <a-1.h>
#define LIMIT 8
static int count(const char *text) {
    Pair pair = (Pair){0}; /* 1 < 2 */
    switch (*text) {
    case 'a':
        note("a == b");
    }
    if (pair.a < LIMIT && text) {
        note("a == b");
    } else if (text == NULL) {
        return -pair.a;
    }
    return pair.a + pair.b;
}
"""


def mutants(text: str = SOURCE) -> list[Mutant]:
    return mutants_of("a.c", read_source(text))


class Changes(unittest.TestCase):
    def test_each_kind_and_nothing_in_strings_comments_or_declarations(self) -> None:
        self.assertEqual([(m.line, m.statement, m.after) for m in mutants()], [
            (2, None, "#define LIMIT 9"), (2, None, "#define LIMIT 7"), (7, 2, ";"),
            (9, 3, "if (pair.a <= LIMIT && text) {"), (9, 3, "if (pair.a < LIMIT || text) {"),
            (9, 3, "if (!(pair.a < LIMIT && text)) {"), (10, 4, ";"),
            (11, 3, "} else if (text != NULL) {"), (12, 5, ";"),
            (14, 6, "return pair.a - pair.b;")])

    def test_a_constant_keeps_its_radix_and_suffix(self) -> None:
        self.assertEqual([neighbours(text) for text in ("0", "077", "0x10u", "1.5")],
                         [["1"], ["0100", "076"], ["0x11u", "0xFu"], []])

    def test_a_seed_draws_the_same_when_lines_move(self) -> None:
        def drawn(text: str, seed: int) -> list[str]:
            return [mutant.key for mutant in sample(mutants(text), seed)]
        self.assertEqual(len(set(drawn(SOURCE, 1))), 7)
        self.assertEqual(drawn(SOURCE, 1), drawn("\n\n" + SOURCE, 1))
        self.assertNotEqual(drawn(SOURCE, 1), drawn(SOURCE, 2))

    def test_each_harmless_change_has_a_reason(self) -> None:
        for key, reason in read_harmless().items():
            self.assertRegex(key, r"^\S+\.c.*\n- .+\n\+ .+$")
            self.assertTrue(reason, key)


class Limits(unittest.TestCase):
    def test_verdicts(self) -> None:
        for work, verdict in ((lambda: True, "passed"), (lambda: False, "failed"),
                              (lambda: bool(bytes(5 << 30)), "failed")):
            self.assertEqual(confined(work, Order("", 60, 60))[0], verdict)

    def test_a_hang_leaves_no_process(self) -> None:
        """The pipe ends when the last process that holds it does."""
        reading, writing = os.pipe()
        verdict, _ = confined(lambda: subprocess.call(["sleep", "600"], stdout=writing) == 0,
                              Order("", 60, 0.2))
        os.close(writing)
        self.addCleanup(os.close, reading)
        self.assertEqual((verdict, select.select([reading], [], [], 60)[0]), ("hung", [reading]))
