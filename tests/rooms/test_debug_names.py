"""What a name means to the debugger: its module, its length and its type."""

from tests.rooms.guests import GuestTest

CODE = "MVI OTHER,1; AP TOTAL,=P'5'; MVI LINE+10,C'X'; HERE: L 2,=F'7'"
DATA = """COUNT: DC F'0'; FLAG: DC X'00'; OTHER: DC X'00'; TOTAL: DC PL8'0'; LINE: DC CL20' '
LINEEND: EQU *; HALF: DC E'0.5'; TENTH: DC E'0.1'; NAME: DC CL12'HELLO WORLD'
ROW: DC H'1,2',H'3'; FULL: DS CL256; OVER: DS CL257
REC: DSECT; KEY: DS CL4; AMOUNT: DS PL3; TEST: CSECT"""

FIRST = """\
ONE      START X'1000'
SIZE     EQU   1
         USING ONE,15
LOOP     L     15,=V(TWO)
         BR    15
COUNT    DC    F'111'
         END   ONE
"""
SECOND = """\
TWO      CSECT
SIZE     EQU   2
         USING TWO,15
LOOP     L     2,COUNT
DONE     BR    14
COUNT    DC    F'222'
         END
"""


class Names(GuestTest):
    def host(self, *commands, **options):
        deck = self.s360(CODE, DATA)
        self.tool("asm360", "-o", "test.elf", "test.s")
        return self.sim("ipl", deck, commands=["symbols test.elf", "until 1000", *commands],
                        **options)

    def values(self, run, wanted):
        result = run(*[f'print "{expression}"' for expression in wanted])
        shown = [line.split(" = ")[1].split(" at ")[0] for line in result.out.splitlines()]
        self.assertEqual(dict(zip(wanted, shown)), wanted)
        return result

    def modules(self, *commands):
        for name, text in (("first", FIRST), ("second", SECOND)):
            self.tool("asm360", "-o", f"{name}.elf", self.write(f"{name}.s", text))
        self.tool("isere-link", "-o", "both.elf", "first.elf", "second.elf")
        self.tool("isere-load", "ipl", "both.elf")
        return self.sim("ipl", "deck=both.deck",
                        commands=["symbols both.elf", "until DONE", *commands])

    def test_an_expression_takes_the_name_of_the_module_in_hand(self):
        result = self.values(self.modules, {
            "COUNT": "222 (000000DE)", "ONE.COUNT": "111 (0000006F)", "SIZE": "2 (00000002)",
            "first.size": "1 (00000001)", "[COUNT]-second.COUNT": "0 (00000000)"})
        self.assertIn("this is TWO.COUNT; for another, write ONE.COUNT", result.err)

    def test_a_script_keeps_the_first_module_and_is_warned(self):
        result = self.modules("assert COUNT == 0000006F", "assert TWO.COUNT == 000000DE")
        self.assertEqual(result.err.count("warning: several modules have COUNT"), 1)

    def test_a_label_s_length(self):
        told = self.host("watch TEST.FLAG", "watch TEST.TOTAL", "watch TEST.LINE", "run", "run").err
        self.assertEqual(told.count("has changed"), 2)
        self.assertIn("from 000000000000000C to 000000000000005C", told)
        result = self.host("run", "history write TEST.LINE 1", "back write TEST.TOTAL",
                           "assert pc == 1004")
        self.assertRegex(result.out, r" 40 to E7 at \w+ by 00100A")
        self.assertNotIn("warning", self.host("watch TEST.FULL", "watch COUNT").err)
        self.assertIn("only the first 256 bytes", self.host("watch TEST.OVER").err)

    def test_a_script_keeps_four_bytes_and_is_warned(self):
        told = self.host("watch FLAG", "run").err
        self.assertIn("FLAG has 1 byte, but in a script it stands for 4", told)
        self.assertIn("has changed", told)

    def test_a_value_of_another_width_draws_a_warning(self):
        for command in ("deposit COUNT 5", "break HERE if COUNT == 5", "assert COUNT == 0"):
            self.assertIn("COUNT has 4 bytes, and this stands for 1 byte", self.host(command).err)
        self.assertIn("stands for 2 bytes", self.host("deposit FLAG 0102").err)
        quiet = self.host("deposit COUNT 00000005", "deposit ROW 0001 0002", "deposit LINE C1")
        self.assertNotIn("warning", quiet.err)

    def test_values(self):
        yes, no = "1 (00000001)", "0 (00000000)"
        self.values(self.host, {
            "HALF > 0": yes, "!HALF": no, "HALF && 1": yes, "TENTH == 0.1": yes,
            "-HALF * 3 + 0.25": "-1.25 (C114000000000000)", "ROW": "1, 2, 3", "ROW + 1 == 2": yes,
            "NAME == C'HELLO WORLD'": yes, "NAME == C'HELLO'": no, "NAME > LINE": yes,
            "L'TOTAL": "8 (00000008)", "LINEEND - &LINE": "20 (00000014)", "001012 == 4114": yes})

    def test_refusals_say_why(self):
        for expression, why in (("HALF & 1", "whole number"), ("L'HERE", "no label of data"),
                                ("C'ABCDEFGHI' + 1", "more than eight"),
                                ("AMOUNT", "in a DSECT.* as packed 3")):
            self.assertRegex(self.host(f'print "{expression}"', status=1).err, why)

    def test_offsets_can_be_read_back_and_literals_have_no_name(self):
        shown = self.host("print &LINE+9", "print &LINE+10", "until HERE", "print").out
        self.assertRegex(shown, r"(?s)\(LINE\+9\).*\(LINE\+0xA\).*, \[\w+\] 00000007")

    def test_pal(self):
        room = self.pdp8("TAD L\nHLT\nL, 5\nCOUNTER, 12\nNOTE, TEXT /HI 8/")
        result = self.values(lambda *commands: self.sim("pdp8", room, commands=commands), {
            "L": "0 (0)", "[L]": "5 (0005)", "&L": "00202 (L)", "test.L": "5 (0005)",
            "COUNTER": "10 (0012)", "NOTE": "'HI 8' (1011 4070 0000)"})
        self.assertEqual(result.err.count("L is the register; for the label, write test.L"), 1)

    def test_help_gives_the_forms_and_the_radix(self):
        for command in ("print", "break"):
            self.assertRegex(self.host(f"help {command}").out, "(?s)are decimal.*packed")
