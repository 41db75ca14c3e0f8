"""asm8x300 does not repeat a first pass that has had nothing to guess. A last line that looks ahead
changes no word, and makes it do so; so the two must agree."""

import itertools
import subprocess

from tests.support import BUILD, ENVIRONMENT, ToolTest

NAMES = ["A", "R2", "LIV3"]  # a new one, a register, and a symbol of the target
USES = [" ENTRY {}", " RES {}&3", "N EQU {}\n MOVE N,R5", " MOVE {},R4", " PROVIDE {0}\n RES {0}",
        " IFDEF {}\n NOP\n ENDIF"]
DEFINITIONS = ["{} EQU 1", "{} EQU R1", "{} SET 2", "{} LIV 4,7,2", "{} NOP"]


class Passes(ToolTest):
    def outcome(self, source):
        self.write("t.s", source)
        command = [BUILD / "bin" / "asm8x300", "-m", "8x300", "-f", "ihex", "-o", "-", "t.s"]
        result = subprocess.run(command, cwd=self.folder, env=ENVIRONMENT, capture_output=True)
        self.assertIn(result.returncode, (0, 1), source)
        return result.stdout, result.stderr

    def test_one_early_pass_gives_what_several_do(self):
        assembled = 0
        for name, use, definition in itertools.product(NAMES, USES, DEFINITIONS):
            source = f" NOP\n{use.format(name)}\nL JMP L\n{definition.format(name)}\n"
            once = self.outcome(source)
            self.assertEqual(once, self.outcome(source + "Y EQU Z\nZ EQU 0\n"), source)
            assembled += bool(once[0])
        self.assertGreater(assembled, 45)

    def test_a_line_has_the_same_fields_in_each_pass_however_long_it_is(self):
        expected = self.outcome("L JMP M\nM JMP L\n")
        self.assertTrue(expected[0])
        for length in (254, 255, 256, 257, 258):
            line = "L JMP" + "M".rjust(length - 5)
            self.assertEqual(self.outcome(line + "\nM JMP L\n"), expected)

    def test_a_value_is_inserted_anew_in_each_pass(self):
        expected = self.outcome(" JMP 100\n")
        self.assertTrue(expected[0])
        self.assertEqual(self.outcome(" JMP \\{N}\nN EQU 100\n"), expected)
