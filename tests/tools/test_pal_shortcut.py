"""asmpdp8 reads the usual expressions without its grammar, but leaves to it any that a > ends. A
semicolon before the > changes nothing in the language; so the two must agree."""

import random
import re

from tests.support import SEED, ToolTest

OPENING = "*20\nLOW, 0\nCALL=4400\nBIT=400\n*200\nNEAR, 0\nMISSING\n"
CLOSING = "LATER, 0\n*4000\nFAR, 0\nLONGNAME, 0\n$\n"
FIRSTS = ["TAD ", "JMP I ", "dca\tz ", "ISZ  I\tZ ", "CALL ", "CLA ", "CDF ", "X=", "", ""]
TERMS = ["LOW", "NEAR", "LATER", "FAR", "longnamed", "BIT", "CALL", ".", "3", "177", "4000", '"A']
ODD = ["MISSING", "PAGE", "I", "Z", "TAD", "SZA", "RAL", "8", "10000", '" ', "1A", ""]
BETWEEN = [*"++--  &!^%\t", " -", "+ ", ""]


def expression(chance, depth=0):
    text = chance.choice(FIRSTS[:6] + [""] * 12 if depth else FIRSTS)
    text += chance.choice(["-", "+"] + [""] * 10)
    for _ in range(chance.choice([0, 0, 0, 0, 1, 1, 1, 2, 2, 11, 12])):
        text += chance.choice(ODD if chance.random() < 0.1 else TERMS)
        text += chance.choice(BETWEEN[:-3] if chance.random() < 0.95 else BETWEEN)
    if depth < 2 and chance.random() < 0.3:
        return (text + chance.choice(["(", "[", "( "]) + expression(chance, depth + 1)
                + chance.choice(["", "", ")", "]", " )", ")+1"]))
    return text + chance.choice(ODD[2:-1] if chance.random() < 0.15 else TERMS)


class Shortcut(ToolTest):
    def outcome(self, statements, ending, flags):
        """The messages with their carets, and the listing; both without the source's text."""
        self.write("t.pal", OPENING + "".join(f"IFZERO 0 <{statement}{ending}\n"
                                              for statement in statements) + CLOSING)
        messages = self.tool("asmpdp8", "-l", "t.lst", *flags, "t.pal", status=1).err
        return re.sub(r"(?m)IFZERO 0 <.*", "", messages + self.read("t.lst").decode())

    def test_it_gives_the_words_and_the_messages_of_the_grammar(self):
        chance = random.Random(SEED)
        for _ in range(40):
            statements = [expression(chance) for _ in range(50)]
            flags = chance.choice([(), ("-B",), ("--dialect", "macro8"), ("--links", "warn")])
            self.assertEqual(self.outcome(statements, ";>", flags),
                             self.outcome(statements, ">", flags))
