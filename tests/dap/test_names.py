"""Names that several modules have, or a register too."""

from tests.dap.client import AdapterTest

CALLER = """\
ONE      CSECT
         USING ONE,15
         LR    9,14
         L     15,=V(TWO)
         BALR  14,15
         BR    9
COUNT    DC    F'111'
LINE     DC    CL12' '
LINEEND  EQU   *
OTHER    DC    F'0'
         END   ONE
"""
CALLED = """\
TWO      CSECT
         USING TWO,15
         L     2,COUNT
         MVI   TOTAL+7,X'5C'
         LR    3,2
         BR    14
COUNT    DC    F'222'
TOTAL    DC    PL8'0'
         END
"""


class Names(AdapterTest):
    def hover(self, name, depth=0):
        return self.ask("evaluate", expression=name, context="hover",
                        frameId=self.frames()[depth]["id"])["result"]

    def stop_in_the_second(self):
        self.enter(self.write("one.s", CALLER), self.write("two.s", CALLED))
        self.mark("two.s", {"line": 3, "condition": "COUNT == 222"})
        self.assertEqual(self.go("continue"), ("breakpoint", 3))

    def test_each_frame_sees_its_own_module(self):
        self.stop_in_the_second()
        scope = self.scope("Symbols")
        self.assertEqual([name for name in self.variables(scope) if "." in name or "LINE" in name],
                         ["ONE.COUNT", "LINE", "TWO.COUNT"])
        self.ask("setVariable", variablesReference=scope, name="TWO.COUNT", value="5")
        self.assertEqual([self.hover("COUNT", depth) for depth in (0, 1)],
                         ["0x00000005 (5)", "0x0000006F (111)"])

    def test_typed_commands_take_the_module_and_the_length(self):
        self.stop_in_the_second()
        self.enter_line("deposit COUNT 00000007")
        self.enter_line("watch TOTAL")
        self.assertEqual(self.go("continue")[1], 5)
        self.go("stepBack")
        self.assertEqual(self.value("TWO.COUNT * 1000 + ONE.COUNT"), "0x00001BC7 (7111)")

    def test_a_hover_takes_the_label_before_the_register(self):
        self.enter(self.write("link.pal", "*200\nTAD L\nHLT\nL, 5\n$\n"))
        self.assertEqual(self.hover("L"), "0005 (5)")
        self.assertIn("link.L", self.variables(self.scope("Symbols")))
