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

    def test_an_assigned_literal_lies_below_a_link_whether_or_not_it_is_foreseen(self):
        """X is used above its assignment, and so has the value from the first pass."""
        def tape(text):
            self.write("t.pal", f"FAR=4000\n*200\nX\nTAD FAR\n{text}\n$\n")
            self.tool("asmpdp8", "-o", "t.bin", "t.pal")
            return self.read("t.bin")

        self.write("expected.bin", tape("X=376\n*376\n5\n*202"))
        for text in ("X=(5", 'X="/-"/+(5', "IFNZRO 0 <X=(6>\nX=376\n*376\n5\n*202"):
            self.write("got.bin", tape(text))
            self.assertEqual(*(self.tool("isere-load", "convert", "-f", "memh", "-o", "-", name).out
                               for name in ("expected.bin", "got.bin")), text)
