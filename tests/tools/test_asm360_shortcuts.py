"""asm360 reads plain operands without its grammar. Parentheses round each term change nothing in
the language, and leave the operand to the grammar; so the two must agree."""

import random
import re

from tests.support import SEED, ToolTest

GOOD = ["0", "1", "4", "12", "15", "0007", "X'0C'", "B'101'", "SMALL", "NEAR", "LATER", "*"]
ODD = ["16", "255", "256", "4095", "4096", "999999999", "1000000000", "2147483647", "2147483648",
       "00000000002", "X'FFFFFFFF'", "X'100000000'", "X'G'", "X''", "B'2'", "B''", "X'1''2'",
       "FAR", "FIELD", "OUTSIDE", "MISSING", "X", "B"]
SHAPES = ["{}", "{}+{}", "{}-{}", "{}[{}]", "{}[{},{}]", "{}[,{}]", "{}+{}[{}]", "{}-{}[{},{}]"]
STATEMENTS = ["L 1,{}", "LR 2,{}", "MVC {},NEAR", "PACK NEAR,{}", "MVI NEAR,{}", "SLL 3,{}",
              "BC {},NEAR", "DC A({})", "DC S({})"]
OPENING = """\
MAP      DSECT
FIELD    DS    CL5
MAIN     CSECT
         EXTRN OUTSIDE
         USING MAIN,12
         USING MAP,11
SMALL    EQU   3
NEAR     DC    F'0'
"""
CLOSING = "LATER DS CL3\n DS 5000C\nFAR DS F\n END\n"


class Shortcuts(ToolTest):
    def outcome(self, lines):
        """The listing, without the source's text and without any parenthesis."""
        self.write("t.s", OPENING + "".join(lines).translate(str.maketrans("[]", "()")) + CLOSING)
        self.tool("asm360", "-l", "t.lst", "t.s", status=1)
        listing = re.sub(r"(?m)^([0-9A-F ]{39}) .*", r"\1", self.read("t.lst").decode())
        return re.sub(r"[()]", "", listing)

    def test_they_give_the_code_and_the_messages_of_the_grammar(self):
        chance = random.Random(SEED)
        for _ in range(30):
            plain, enclosed = [" L 1,MISSING\n"], [" L 1,MISSING\n"]
            for _ in range(60):
                line = " " + chance.choice(STATEMENTS).format(chance.choice(SHAPES)) + "\n"
                terms = [chance.choice(ODD if chance.random() < 0.15 else GOOD) for _ in range(4)]
                plain.append(line.format(*terms))
                enclosed.append(line.format(*(f"({term})" for term in terms)))
            self.assertEqual(self.outcome(plain), self.outcome(enclosed))
