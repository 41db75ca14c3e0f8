"""ASSPDP, by chapter II of the thesis of 1970."""

from tests.tools.pdp8_words import Pdp8Test

# The thesis's two readings of one line, with Y=30, COM=4, and JOJO=100 where a line uses it.
# Each reading is the word, or None for an error, and the label that the line defines.
READINGS = {
    1: ("JOJO, TAD Y", ("1030", "JOJO"), ("1030", "JOJO")),
    2: ("JOJO TAD Y", ("1130", None), ("1030", "JOJO")),
    3: (" JOJO, TAD Y", ("1030", "JOJO"), (None, None)),
    4: (" JOJO TAD Y", ("1130", None), ("100", None)),
    5: ("CLA CLL", ("7300", None), ("7100", "CLA")),
    6: ("CLA, CLL", (None, "CLA"), ("7100", "CLA")),
    7: ("CLA ,", (None, None), (None, "CLA")),
    8: (" CLA CLL", ("7300", None), ("7300", None)),
    9: (" CLA  CLL", ("7300", None), ("7200", None)),
    10: ("JOJO CLA CLL", ("7300", None), ("7300", "JOJO")),
    11: ("JOJO CLA  CLL", ("7300", None), ("7200", "JOJO")),
    12: ("JOJO, CLA CLL", ("7300", "JOJO"), ("7300", "JOJO")),
    13: ("JOJO, TAD Y COM", ("1034", "JOJO"), ("1030", "JOJO")),
    14: ("JOJO, TAD Y /COM", ("1030", "JOJO"), ("1030", "JOJO")),
    15: ("JOJO, TAD Y/COM", ("1030", "JOJO"), ("1006", "JOJO")),
    16: ("JOJO TAD Y COM", ("1134", None), ("1030", "JOJO")),
}
TRAPS = {5: "CLA is a label here", 6: "CLA is a label here", 9: "CLL is a comment here",
         11: "CLL is a comment here", 15: "this slash divides"}


def in_context(line, label):
    """The second word is the label's value."""
    return f"Y=30\nCOM=4\n{'' if label == 'JOJO' else 'JOJO=100'}\n{line}\n 0+{label or 200}"


class PalDReadings(Pdp8Test):
    flags = ("--dialect", "pald")

    def test_the_sixteen_rows(self):
        for row, (line, (word, label), _) in READINGS.items():
            with self.subTest(row):
                if word is None:
                    self.refused(in_context(line, label), "test.pal:4:")
                else:
                    self.check(in_context(line, label), f"{word} 200")


class Statements(Pdp8Test):
    flags = ("--dialect", "asspdp")
    ending = "\n END\n"

    def test_field_stores_the_pools_and_empties_them(self):
        self.check(" TAD (5\n TAD [6\n FIELD 1\n TAD (7\n TAD [4",
                   "177: 6 1377 1177 377: 5 10177: 4 1377 1177 10377: 7")

    def test_the_sixteen_rows(self):
        for row, (line, _, (word, label)) in READINGS.items():
            with self.subTest(row):
                if word is None:
                    self.refused(in_context(line, label), "error", words="7402 200")
                else:
                    self.check(in_context(line, label), f"{word} 200", warning=TRAPS.get(row))

    def test_precedence(self):
        for expression, word in (("2+3*4", "16"), ("2*3|4", "16"), ("2*3,4", "16"), ("1|6&4", "5"),
                                 ("1,6$4", "5"), ("1+(2+3)*2", "13"), ("10-2-1", "5"),
                                 ("20/2/2", "4"), ("-6/2", "7775"), ("5/0", "0"), ("3+4&1", "3"),
                                 ("B:101+.", "205"), ("4000*2/4", "2000"), ("CDF|20", "6221")):
            self.check(f" {expression}\n*200\n DC {expression} COMMENT", word)

    def test_equ_in_any_order(self):
        self.check("A=B\nB EQU C+1\nC = L\n A\nL A", "202 202")
        chain = "".join(f"S{i} EQU S{i + 1}+1\n" for i in range(4000))
        self.check(chain + "S4000=0\n S0", f"{4000:o}")

    def test_an_equ_keeps_its_own_location_and_radix(self):
        self.check(" DECIMA\nA=.+B+10\n OCTAL\n A\n*300\nB=10", "222")

    def test_an_instruction_has_a_name(self):
        self.check("CALL = JMS I X\nWIPE=CLA CLL\n CALL\n WIPE\nX=20", "4420 7300")

    def test_a_circle_of_equs(self):
        self.refused("A=B\nB=A\n A\n 1", "A has no value: its EQU, at line 1", words="7402 1")

    def test_an_origin_needs_its_symbols_above(self):
        self.check("A=B\nB=300\n * A+1\n 1", "301: 1")
        self.refused("*A\nL L\nA=300", "values above it", words="200")

    def test_every_mark_of_a_literal(self):
        self.check(" TAD (1\n TAD =2\n TAD ( 1) SHARED\n TAD [3]\n TAD )4\n TAD # 3\n TAD((1+1)*3",
                   "1377 1376 1377 1177 1176 1177 1375 375: 6 2 1 176: 4 3")

    def test_instructions_as_literals(self):
        self.check(" TAD (I:JMP I 20\n TAD (JMP .)\n TAD =I: CLA CLL\n TAD [CDF 1]\n TAD (KSF)",
                   "1377 1376 1375 1177 1374 374: 6031 7300 5201 5420 177: 6211")

    def test_a_label_hides_an_instruction_in_a_literal_unless_it_is_marked(self):
        self.check(" TAD (HLT\n TAD (I:HLT\nHLT, HLT", "1377 1376 7402 376: 7402 202",
                   warning="HLT is a label")
        self.check(" SAM\nSAM 1\n MUY", "201 1 7405")

    def test_indirection_and_links(self):
        self.check(" JMP I 20\n JMP * 20\n JMS I (1000\n JMS 1000\n TAD I\nI=5",
                   "5420 5420 4777 4777 1005 377: 1000")

    def test_fields(self):
        self.check(" CDF 2\n CDF 20\n CIF 7 COMMENT\n CDF CIF 1\n CDF\n FIELD 7\n 1\n PAGE 2\n 2",
                   "6221 6221 6272 6213 6201 70200: 1 70400: 2")

    def test_text_has_a_decimal_count_and_ends_as_in_pal_d(self):
        self.check("L TEXT 4,JOJO\n TEXT 3 A/B COMMENT\n TEXT 10,0123456789",
                   "1217 1217 0 157 200 6061 6263 6465 6667 7071 0")

    def test_microinstructions_that_combine_in_any_order(self):
        for text, word in (("RTL CLL", "7106"), ("CLA CMA CLL CML RAR", "7370"),
                           ("STL CIA", "7161"),
                           ("SZA SMA SNL CLA", "7760"), ("CLA SNA SPA SZL", "7770"),
                           ("SZA CLA LAS HLT", "7646"), ("SKP CLA/REMARK", "7610"),
                           ("CLA MQA", "7701"), ("MQL MUY", "7425")):
            self.check(f" {text}", word)

    def test_microinstructions_that_do_not(self):
        for text in ("CLL SZA", "CLA CMA HLT", "RAL RAR", "RAL RTL", "IAC RAL", "CIA RAR",
                     "SZA SPA", "SKP SNA", "CMA CIA", "CLA CLA", "NOP CLA", "MQA SZA", "MUY DVI"):
            self.refused(f" {text}\n 1", "cannot combine with", words="7402 1")

    def test_a_statement_in_error_is_a_halt(self):
        for line, message in ((" TAD NONE", "NONE is not defined"), (" TAD", "address is missing"),
                              ("SEVENTY TAD 1", "six characters"), (" TAD SEVENTY", "six char"),
                              ("1A TAD 1", "column 1 is a label"), (" 1+", "is missing"),
                              (" 1*-2", "out of place"), (" TAD 1;2", "one statement"),
                              (" TAD (TAD (1))", "cannot hold a literal"), (" 8", "DECIMA "),
                              (" DECIMAL", "write DECIMA"), (" CDF 21", "a field is"),
                              (" B:102", "binary digits"), (" TAD I 1000", "off this page"),
                              (" CLA COMMENT", "two blanks"), (" TAD (1)+2", "literal has ended"),
                              (" TEXT /A/", "takes a count"), (" TAD Z 20", "page zero by itself"),
                              (" X=1", "column 1"), (" TAD (NONE", "not defined")):
            self.refused(f" 1\n{line}\nL L", message, words="1 7402 202")
        self.refused("L 1\nL 2\n L", "already defined", words="1 7402 200")
        self.refused(" TEXT 3,AB\n 1", "only 2 of these 3", words="7402 7402 1")

    def test_a_comment_that_looks_like_more_of_the_statement_gets_a_warning(self):
        for line, word in ((" TAD 20 + 1", "1020"), (" JMP . -1", "5200"), (" TLS CLA", "6046"),
                           (" KCC KRS", "6032"), (" CDF 1 CIF", "6211"), (" 1 ;2", "1")):
            self.check(line, word, warning="comment")
            self.assertEqual(self.messages.count("warning"), 1)
        self.refused(" JMP *+2", "the location is a full stop", words="7402")

    def test_a_page_that_overflows_withholds_the_deck(self):
        self.refused("*376\n TAD (1\n TAD (2", "gets no deck")

    def test_columns_73_to_80_are_a_sequence_field(self):
        self.check("\n".join(f"{line:72}SEQ{i:05}" for i, line in enumerate([" CLA", "", "A A"])),
                   "7200 201")
        self.check(" " * 70 + "123", "12", warning="ends in column 72")

    def test_tabs_and_lower_case(self):
        self.check("go\tcla cll\tremark\n\tjmp\tgo\tagain", "7300 5200")


class Programs(Pdp8Test):
    TWO = (".OPTIONS DECK\n.TITRE FIRST\nA TAD (5\n END A\n"
           "/BETWEEN\n.OPTIONS,{}\n.TITRE SECOND\n 1\nA A\n END\n/*\n")

    def build(self, source, status=0):
        self.messages = self.tool("asmpdp8", "-l", "two.lst", self.write("two.pal", source),
                                  status=status).err
        self.listing = self.read("two.lst").decode()
        return [card[:40].strip() for card in self.read("two.oct").decode().splitlines()]

    def test_each_has_its_own_symbols_deck_and_listing(self):
        self.assertEqual(self.build(self.TWO.format("REF,LIST")), [
            ".PRG FIRST", ".FIE 0", ".OCT02001377", ".OCT03770005", ".END",
            ".PRG SECOND", ".FIE 0", ".OCT020000010201", ".END"])
        self.assertRegex(self.listing, r"(?s)FIRST.*00200  1377  0005 A TAD \(5.*A +00200 +3 +4\n"
                                       r"\fasmpdp8 +SECOND.*A +00201 +5 +5\n$")

    def test_options(self):
        self.assertNotIn(".PRG SECOND", self.build(self.TWO.format("NODECK,NOREF,NOLIST REMARK")))
        self.assertEqual((self.listing.count("SYMBOL"), self.listing.count("A A")), (1, 0))
        self.build(self.TWO.format("PUNCH"), 1)
        self.assertIn("the options are", self.messages)

    def test_a_program_without_end_gets_no_deck(self):
        deck = self.build(".TITRE CUT\n 1\n.TITRE WHOLE\n 2\n END\n.TITRE LAST\n 3\n", 1)
        self.assertEqual([card for card in deck if ".PRG" in card], [".PRG WHOLE"])
        self.assertEqual(self.messages.count("without END"), 2)

    def test_listing_controls(self):
        self.build(".TITRE T\n 1111\n UNLIST\n 2222\n LIST\n SPACE 2\n 3333\n XLIST\n 4444\n"
                   " XLIST\n EJECT\n 5555\n END\n")
        self.assertRegex(self.listing, r" 1111\n\n\n.* 3333\n\f.*\n\n.*\n\n.* 5555\n")

    def test_a_format_that_holds_one_program_refuses_two(self):
        self.write("two.pal", self.TWO.format("DECK"))
        self.assertIn("2 programs", self.tool("asmpdp8", "-o", "x.elf", "two.pal", status=1).err)

    def test_end_gives_the_entry_point(self):
        self.write("go.pal", ".TITRE\n FIELD 1\n 0\nGO HLT\n FIELD 0\n END GO\n")
        self.tool("asmpdp8", "-o", "go.elf", "go.pal")
        self.write("go.room", "machine pdp pdp8\nload pdp go.elf\nstart pdp\n")
        self.assertIn("halted at 10201", self.sim("go.room").err)
