"""Where two things compete, the manual's rule picks one; each case is tried both ways round."""

from tests.rooms.guests import GuestTest, cards


class Ties(GuestTest):
    def assemble(self, name, text, *options):
        self.tool("asm360", "-o", name, *options, self.write("t.s", cards(text + "; END") + "\n"))
        return name

    def stored(self, text, *options):
        return self.read(self.assemble("t.raw", text, *options)).hex().upper()

    def linked(self, *words):
        self.tool("isere-link", "-o", "t.raw", *words)
        return self.read("t.raw").hex().upper()

    def test_the_first_library_that_has_a_member(self):
        for name in "AB":
            self.write(name, f"./ ADD NAME=M\n DC X'0{name}'\n")
        self.assertEqual(self.stored("COPY M", "-I", "A", "-I", "B"), "0A")
        self.assertEqual(self.stored("COPY M", "-I", "B", "-I", "A"), "0B")

    def test_the_extensions_of_a_member(self):
        """Member N has the Nth extension and all later ones."""
        extensions = [".mac", ".macro", ".cpy", ".copy", "", ".inc", ".asm", ".mlc", ".s", ".txt"]
        (self.folder / "lib").mkdir()
        for rank, extension in enumerate(extensions):
            for member in range(rank + 1):
                self.write(f"lib/M{member}{extension}", f" DC AL1({rank})\n")
        self.assertEqual(self.stored(";".join(f"COPY M{n}" for n in range(10)), "-I", "lib"),
                         bytes(range(10)).hex())

    def test_the_order_of_strings(self):
        """The shorter is the lesser. In EBCDIC, small letters come first and digits last."""
        pairs = [("Z", "AA"), ("a", "A"), ("Z", "0"), ("AA", "AB")]
        tests = [f"&B: SETB ('{left}' {relation} '{right}'); DC AL1(&B)"
                 for less, more in pairs for relation in ("LT", "LE")
                 for left, right in ((less, more), (less, less), (more, less))]
        self.assertEqual(self.stored(";".join(tests)), "010000" "010100" * len(pairs))

    def test_branches_with_several_targets(self):
        source = "{}; DC X'00'; .A: ANOP; DC X'0A'; .B: ANOP; DC X'0B'"
        branches = {"AIF (1).B,(1).A": "0B", "AIF (0).B,(1).A": "0A0B", "AGO (0).A,.B": "000A0B",
                    "AGO (1).A,.B": "0A0B", "AGO (2).A,.B": "0B", "AGO (3).A,.B": "000A0B"}
        each = [source.format(branch).replace(".A", f".A{i}").replace(".B", f".B{i}")
                for i, branch in enumerate(branches)]
        self.assertEqual(self.stored(";".join(each)), "".join(branches.values()))

    def test_two_sections_of_one_name(self):
        a, b = (self.assemble(f"{name}.obj", f"S: CSECT; DC X'0{name}'") for name in "AB")
        self.assertEqual((self.linked(a, b), self.linked(b, a)), ("0A", "0B"))

    def test_the_first_member_that_defines_an_external(self):
        main = self.assemble("main.obj", "MAIN: CSECT; DC 2V(E)")
        a, b = (self.assemble(f"{name}.obj", f"{name}: CSECT; ENTRY E; E: DC X'0{name}'")
                for name in "AB")
        self.assertEqual(self.linked(main, "-L", a, "-L", b), "00000008" * 2 + "0A")
        self.assertEqual(self.linked(main, "-L", b, "-L", a), "00000008" * 2 + "0B")

    def test_pseudo_registers_and_commons_of_one_name(self):
        """P takes the larger length, 9, and the larger alignment, 8; C the larger size, 24."""
        a, b = (self.assemble(f"{name}.obj", f"""{name}: CSECT; FIRST: DXD C; P: DXD {register}
                                                 DC QL1(FIRST,P),AL2(D); CXD
                                                 C: COM; DS {size}C; D: COM; DS C""")
                for name, register, size in (("A", "D", 8), ("B", "CL9", 24)))
        for order in ((a, b), (b, a)):
            self.assertEqual(self.linked(*order), ("0008" "0028" "00000011") * 2)

    def test_the_entry_point(self):
        for name in "AB":
            self.write("t.s", f"{name} CSECT\n DC D'0'\n END {name}\n")
            self.tool("asm360", "-o", name, "t.s")
        card = self.assemble("card.obj", "C: CSECT; DC D'0'; PUNCH ' ENTRY C'")
        for words, address in ((["A", "B"], 0), ([card, "--entry", "B", "A", "B"], 16),
                               (["A", "B", card], 16), (["B", card, "A"], 8)):
            self.tool("isere-link", "-o", "t.s19", "--origin", "100", *words)
            self.assertEqual(int(self.read("t.s19").split()[-1][4:-2], 16), 0x100 + address, words)

    def test_a_later_card_of_an_octal_deck(self):
        for first, second in ("12", "21"):
            deck = f".PRG\n.OCT0200000{first}\n.OCT0200000{second}\n.END\n"
            self.assertEqual(self.linked(self.write("t.oct", deck)), "000" + second)

    def test_formats_that_give_the_same_words(self):
        """The disassembler shows the one with the fewest operands, and among those the first."""
        self.write("t.raw", b"\0\1")
        for first, second in (("NOP", "SKIP"), ("SKIP", "NOP")):
            self.write("t.gage", f"""GAGE 1; INSTRUCT WORD=8, ABSOLUTE; 'ANY' (EXPR) : (BYTE(V1));
                                     '{first}' : (BYTE(0)); '{second}' : (BYTE(0)); END""")
            shown = self.tool("asm8x300", "-m", "t.gage", "-d", "t.raw").out
            self.assertRegex(shown, rf"\n\s+{first}\b.*\n\s+ANY\b")
