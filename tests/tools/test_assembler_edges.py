"""The assemblers, at the edges of rules that the manual states."""

import os
import re

from tests.rooms.guests import GuestTest, cards
from tests.tools.pdp8_words import Pdp8Test


class Assemblers(GuestTest):
    def errors(self, statements):
        told = self.tool("asm360", self.write("a.s", cards(statements) + "\n"), status=1).err
        return re.findall(r"a.s:(\d+):\d+: error: (.*)", told)

    def test_a_statement_that_passes_the_last_address_takes_no_room(self):
        for statement in "DS 257CL65535", "DC 65537XL256'0'", "ORG *+X'1000001'":
            errors = self.errors(f"A: CSECT; USING A,15; L 1,B; {statement}; B: DS F; END")
            self.assertEqual([(line, "X'FFFFFF'" in text) for line, text in errors], [("4", True)])

    def test_a_statement_that_is_left_without_an_operation_gets_one_error(self):
        errors = self.errors("MACRO; M &P; &P 1,2; MEND; M; END")
        self.assertEqual([text for _, text in errors],
                         ["this leaves the statement with no operation"])

    def test_the_name_of_an_unknown_operation_gives_no_further_errors(self):
        errors = self.errors("A: CSECT; USING A,15; L 1,X; X: UNHEARD 1; DC A(X); END")
        self.assertEqual([line for line, _ in errors], ["4"])

    def test_the_first_title_s_name_identifies_the_deck(self):
        self.tool("asm360", self.write("a.s", "ONE TITLE 'A'\nTWO TITLE 'B'\n DC F'1'\n END\n"))
        deck = self.read("a.obj").decode("cp037")
        self.assertEqual({deck[at + 72:at + 75] for at in range(0, len(deck), 80)}, {"ONE"})

    def test_what_the_command_line_defines(self):
        """A symbol has the length of a self-defining term. A word may be in either encoding."""
        self.write("a.s", " DC AL1(N,L'N),C'&SYSPARM'\n END\n")
        for word in "Aé", os.fsdecode(b"A\xE9"):
            self.tool("asm360", "-D", "N=7", "--sysparm", word, "-o", "a.raw", "a.s")
            self.assertEqual(self.read("a.raw"), b"\7\1" + "Aé".encode("cp037"))

    def test_an_accent_may_stand_apart_in_an_included_file_s_name_alone(self):
        (self.folder / "d\u00E9").mkdir()
        self.write("d\u00E9/e\u0301.inc", " DATA 5\n")
        self.write("a.s", ' INCLUDE "\u00E9.inc"\n END\n')
        code = self.tool("asm8x300", "-m", "8x300", "-I", "d\u00E9", "-f", "raw", "-o", "-", "a.s")
        self.assertEqual(code.stdout, b"\0\5")

    def test_a_mask_may_stand_on_either_side_of_an_address(self):
        self.tool("asm8x300", "-m", "6502",
                  self.write("a.s", " RSECT\nL: lda #L & $FF\n lda #$FF & L\n lda #$0F & (L+1)\n"))
        self.tool("isere-link", "--origin", "1234", "-o", "a.raw", "a.elf")
        self.assertEqual(self.read("a.raw").hex(" ", 2), "a934 a934 a905")

    def test_a_set_statement_takes_one_whole_expression(self):
        for kind, operand in ("A", "1)"), ("A", "1,2"), ("B", "(1),0"), ("C", "'A',1"), ("A", "1+"):
            errors = self.errors(f"LCL{kind} &V; &V: SET{kind} {operand}; END")
            self.assertEqual([line for line, _ in errors], ["2"], operand)

    def test_a_large_source_is_given_20_passes_to_settle_and_a_small_one_1000(self):
        for lines, passes in (0, 1000), (110_000, 20):
            source = " ORG 0\n IF SIZE=0\n DATA 0\n ENDIF\nSIZE EQU *\n" + "\n" * lines + " END\n"
            self.assertIn(f"SIZE still changes after {passes} passes",
                          self.tool("asm8x300", self.write("a.s", source), status=1).err)

    def test_utf_16_has_characters_of_two_units_and_halves_that_stand_alone(self):
        for text, name in (("\U00010000", "U+10000"), ("\U0001F600", "U+1F600"),
                           ("\U0010FFFF", "U+10FFFF"), ("\uD83DA", "U+FFFD"), ("\uDE00", "U+FFFD")):
            for order in "le", "be":
                source = f"\uFEFF DC C'{text}'\n END\n".encode(f"utf-16-{order}", "surrogatepass")
                self.assertIn(f"a.s:1:7: error: EBCDIC has no {name}",
                              self.tool("asm360", self.write("a.s", source), status=1).err)


class Pal(Pdp8Test):
    def test_field_stores_the_pools_and_empties_them(self):
        self.check("TAD (5\nTAD [6\nFIELD 1\nTAD (7\nTAD [4\nTAD [6",
                   "177: 6 1377 1177 377: 5 10176: 6 4 1377 1177 1176 10377: 7")

    def test_a_macro_that_is_never_closed_does_not_spoil_an_earlier_one(self):
        self.assemble("DEFINE A <IAC>\nA\nDEFINE B <<CLA", "--dialect", "macro8", status=1)
        self.assertEqual(set(re.findall(r"test.pal:(\d+):\d+: error", self.messages)), {"3"})
