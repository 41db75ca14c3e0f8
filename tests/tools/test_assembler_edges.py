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

    def test_the_location_counter_has_the_length_of_its_ccw_or_instruction(self):
        self.write("a.s", cards("CCW 1,L'*,0,L'*; LA 1,L'*; MVC 0(L'*,1),0(2); END") + "\n")
        self.tool("asm360", "-o", "a.raw", "a.s")
        self.assertEqual(self.read("a.raw").hex(), "0100000800000008" "41100004" "d20510002000")

    def listing(self, statements):
        return self.tool("asm360", "-l", "-", self.write("a.s", cards(statements) + "\n")).out

    def test_a_using_is_listed_with_its_base_address(self):
        shown = self.listing("A: START 256; DS 3F; USING *,12; USING A+4,11; USING D+2,10;"
                             "D: DSECT; DS F; END")
        self.assertEqual(re.findall(r"(?m)^(\w*) +\d+ +USING", shown),
                         ["00010C", "000104", "000002"])

    def test_a_print_is_listed_unless_the_listing_is_off_both_before_and_after_it(self):
        shown = self.listing("PRINT OFF; LR 1,1; PRINT NOGEN; PRINT ON; LR 2,2; PUSH PRINT;"
                             "PRINT OFF; LR 3,3; POP PRINT; LR 4,4; END")
        self.assertEqual(re.findall(r"(\d+) +(?:PRINT|PUSH|POP|LR) ", shown),
                         ["1", "4", "5", "6", "7", "9", "10"])

    def test_the_cross_reference_has_its_columns_under_their_captions(self):
        self.write("a.s", " RSECT\nN EQU 5\nL: lda #N\n jmp L\n END\n")
        shown = self.tool("asm8x300", "-m", "6502", "-l", "-", "a.s").out
        end = re.search(r"(?m)^SYMBOL.*DEFN", shown)
        for name, line in ("L", "3"), ("N", "2"):
            row = re.search(rf"(?m)^{name} .*", shown[end.end():])[0]
            self.assertEqual(row[len(end[0]) - 2:len(end[0]) + 1], f" {line} ", shown)

    def test_a_new_file_may_be_read_and_written_as_the_umask_allows(self):
        self.write("a.s", " DC F'1'\n END\n")
        self.addCleanup(os.umask, os.umask(0))
        for mask in 0, 0o027:
            os.umask(mask)
            self.tool("asm360", "-o", f"{mask}.obj", "a.s")
            self.assertEqual((self.folder / f"{mask}.obj").stat().st_mode & 0o7777, 0o666 & ~mask)


class Descriptions(GuestTest):
    def describe(self, declarations, forms):
        self.write("a.gage", f"GAGE 1;\n{declarations}\nINSTRUCT WORD=8;\n{forms}\nEND\n")

    def disassemble(self, code, *flags):
        """The statements, without their labels."""
        shown = self.tool("asm8x300", "-m", "a.gage", "-d", *flags, self.write("a.raw", code)).out
        return [" ".join(words.split()) for words in re.findall(r"(?m)^\w*:? +(\w[^;\n]*);", shown)]

    def test_each_start_is_an_entry_point(self):
        self.describe("START (FIRST=2, SECOND=4, THIRD=6);",
                      "\n".join(f"'END{n}' : (BYTE({n}); ENDS);" for n in (1, 2, 3)))
        code = self.disassemble(b"\3\3\1\3\2\1\3\2", "--entry", "0")
        self.assertEqual([line for line in code if line.startswith("END")],
                         ["END3", "END1", "END2", "END3"])

    def test_a_value_is_found_from_its_parts_in_one_field(self):
        for sign in "|+":
            self.describe("", "'SWAP' (EXPR) : (BYTE(1); "
                              f"BYTE(((V1 & 15) << 4) {sign} ((V1 >> 4) & 15)));")
            self.assertRegex(" ".join(self.disassemble(b"\1\x70\1\x30")),
                             r"^SWAP \W*0*7H? SWAP \W*0*3H?$")

    def test_a_group_that_several_operands_take_is_explained_once(self):
        members = ", ".join(f"R{n}={n}" for n in range(12))
        self.describe(f"DENOT REG ({members});", "'MOV' (REG, REG) : (BYTE(V1); BYTE(V2));")
        told = self.tool("asm8x300", "-m", "a.gage", self.write("a.s", " MOV R1\n END\n"), status=1)
        self.assertEqual(told.err.count("REG is one of R0 R1"), 1, told.err)


class Pal(Pdp8Test):
    def test_field_stores_the_pools_and_empties_them(self):
        self.check("TAD (5\nTAD [6\nFIELD 1\nTAD (7\nTAD [4\nTAD [6",
                   "177: 6 1377 1177 377: 5 10176: 6 4 1377 1177 1176 10377: 7")

    def test_a_macro_that_is_never_closed_does_not_spoil_an_earlier_one(self):
        self.assemble("DEFINE A <IAC>\nA\nDEFINE B <<CLA", "--dialect", "macro8", status=1)
        self.assertEqual(set(re.findall(r"test.pal:(\d+):\d+: error", self.messages)), {"3"})

    def test_a_reloc_that_is_never_ended_does_not_move_the_code_before_it(self):
        self.check("IAC\nRELOC 400\nA, JMP A", "7001 5200")
        self.check("IAC\nRELOC 400\nA, A\nRELOC\nB, B\nRELOC 1000\n.", "7001 400 202 1000")

    def test_a_macro_s_parameter_is_replaced_only_as_a_whole_name(self):
        self.check("AZ=1\nZA=2\nA9=3\nA0=4\nAA=5\nDEFINE M A Z <AZ;ZA;A9;A0;AA;A;Z>\nM 6,7",
                   "1 2 3 4 5 6 7", "--dialect", "macro8")

    def test_asspdp_s_field_without_a_number_is_field_0(self):
        self.ending = "\n END\n"
        self.check(" FIELD 2\n 1\n FIELD\n 2\n FIELD 1\n 3", "2 10200: 3 20200: 1",
                   "--dialect", "asspdp")
