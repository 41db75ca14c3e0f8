"""isere lsp on PAL, ASSPDP, sources for a GAGE target, and descriptions."""

from tests.support import ROOT
from tests.workbench.lsp_client import ServerTest

PAL = """\
*200
DEFINE ADD2 WHAT <TAD WHAT
        TAD COUNTER>
START,  CLA CLL         /COUNTER IS A COMMENT
        ADD2 SIZE; DCA COUNTE
        IFZERO 1 <TAD COUNTER>
        TEXT /SIZE/
COUNTER, "S
SIZE=12
$
"""
ASSPDP = """\
.TITRE ESSAI
DEBUT   CLA CLL
        TAD N   N EST UN COMMENTAIRE                                    00000030
        JMP DEBUT
N       DC 7
        END DEBUT
"""
MOS = """\
        cpu 6502
        .include "defs.inc"
.macro  put value
        lda #value
        sta port
.endmacro
first:  ldx #3
@loop:  put 5
        bne @loop
second: lda first,x
@loop:  bne @loop       ; first
.if 0
        jmp first
.endif
x = 1
"""
GAGE = """\
GAGE 1;
DENOT REG (A=0, B=1);
MNEMO STEP (INC=1, DEC=2);
PROC PAIR : (ABS(4), ABS(4));
TEST2 SMALL : (V < 16) 'too large';
FORMAT BOTH (SMALL, LOW) : (PAIR(SMALL, LOW));
INSTRUCT WORD=8, NO_END;
-- Counts by one.
STEP (REG) : (BOTH(V0, V1));
'GO' (EXPR(SMALL)) : (PAIR(3, V1); JUMPS(V1));
END
"""


class Languages(ServerTest):
    def lines(self, method, name, place):
        return [line for _, line, _ in self.editor.places(method, name, place)]

    def unexplained(self, name, place, kinds):
        items = [item for item in self.editor.ask("completion", name, place)["items"]
                 if item["kind"] in kinds]
        self.assertGreater(len(items), 30)
        return [item["label"] for item in items if "documentation" not in item]

    def test_pal(self):
        self.editor.open("a.pal", PAL)
        self.assertEqual(self.editor.messages("a.pal"), [])
        self.assertEqual(self.lines("references", "a.pal", "DCA |COUNTE"), [3, 5, 6, 8])
        self.assertEqual(self.lines("references", "a.pal", "|SIZE="), [5, 9])
        self.assertEqual(self.lines("definition", "a.pal", "TAD |WHAT"), [2])
        self.assertEqual(self.editor.outline("a.pal"), [("ADD2", []), "START", "COUNTER", "SIZE"])
        self.assertEqual(self.editor.hover("a.pal", "|CLL"),
                         "CLL = 7100\n\nClears the link.\n\n00200  7300")
        self.assertIn("COUNTER: label, 00207", self.editor.hover("a.pal", "DCA |COUNTE"))
        self.assertRegex(self.editor.hover("a.pal", "|ADD2 SIZE"),
                         r"00201  1012 +TAD SIZE\n00202  1207 +TAD COUNTER\n00203  3207$")
        self.assertEqual(self.editor.offers("a.pal", "DCA CO|"), ["COUNTER"])
        self.assertEqual(self.editor.offers("a.pal", "IFZ|"), ["IFZERO"])
        self.assertEqual(self.editor.offers("a.pal", "/CO|"), [])
        self.assertEqual(self.unexplained("a.pal", "|CLA", (14, 24)), [])

    def test_rename_in_pal(self):
        self.editor.open("a.pal", PAL)
        self.assertEqual(self.editor.rename("a.pal", "|START", "GO")["a.pal"],
                         PAL.replace("START,", "GO,   "))
        self.assertEqual(self.editor.rename("a.pal", "|SIZE=", "N")["a.pal"],
                         PAL.replace(" SIZE", " N").replace("SIZE=", "N="))
        self.refuses("a.pal", "|START", "COUNTED", "only six letters count")
        self.refuses("a.pal", "|START", "HLT", "name of an instruction")
        self.refuses("a.pal", "|COUNTER,", "WHAT", "change the code")

    def test_dialects_and_a_program_of_two_sources(self):
        self.files({"isere.project": "isere-project 1\nprogram a.pal b.pal\n"
                                     "files d.pal\ndialect pald\n",
                    "a.pal": "A, JMP B\n", "b.pal": "B, JMP A\n$\n"})
        self.editor.open("b.pal")
        self.assertEqual(self.editor.messages("b.pal"), [])
        self.assertEqual(self.editor.rename("b.pal", "|B,", "C"),
                         {"a.pal": "A, JMP C\n", "b.pal": "C, JMP A\n$\n"})
        for name, count in (("c.pal", 0), ("d.pal", 1)):
            self.editor.open(name, "ZBLOCK 3\n$\n")
            self.assertEqual(len(self.editor.messages(name)), count)

    def test_asspdp(self):
        self.editor.open("a.asspdp", ASSPDP + ASSPDP)
        self.assertEqual(self.editor.messages("a.asspdp"), [])
        self.assertEqual(self.lines("references", "a.asspdp", "JMP |DEBUT"), [2, 4, 6])
        self.assertIn("Clears the link.\n\n00200  7300", self.editor.hover("a.asspdp", "|CLL"))
        self.editor.open("b.asspdp", ".TITRE B\nN EQU 5\n END\n")
        self.assertIn("Gives the label a value", self.editor.hover("b.asspdp", "|EQU"))
        self.assertIn("Makes a word", self.editor.hover("a.asspdp", "|DC 7"))
        renamed = ASSPDP.replace("N   N EST UN COMMENTAIRE    ", "NOMBRE  N EST UN COMMENTAIRE")
        self.assertEqual(self.editor.rename("a.asspdp", "TAD |N", "NOMBRE")["a.asspdp"],
                         renamed.replace("N       DC", "NOMBRE  DC") + ASSPDP)
        self.refuses("a.asspdp", "TAD |N", "NOMBRES",
                     "is too long: a name has at most six characters")
        self.refuses("a.asspdp", "TAD |N", "A_B",
                     "not a name: that is a letter, then letters and digits")
        self.refuses("a.asspdp", "TAD |N", "CLA", "already the name of an instruction")
        self.refuses("a.asspdp", "TAD |N", "PAGE", "already the name of a directive")
        self.assertIn("its title", self.editor.hover("a.asspdp", ".|TITRE"))
        self.editor.open("c.asspdp", ".OPTIONS DECK\n END\n")
        self.assertIn("NODECK", self.editor.hover("c.asspdp", ".OPT|IONS"))
        self.assertEqual(self.unexplained("a.asspdp", "|CLA", (14, 24)), [])

    def test_a_target(self):
        self.write("defs.inc", "port = $1234\n")
        self.editor.open("a.s", MOS)
        self.assertEqual(self.editor.messages("a.s"), [])
        self.assertEqual(self.editor.places("definition", "a.s", "|port"),
                         [("defs.inc", 1, "port")])
        self.assertEqual(self.editor.places("definition", "a.s", "|defs")[0][0], "defs.inc")
        for place, expected in (("@lo|op:  put", [8, 9]), ("@lo|op:  bne", [11, 11]),
                                ("|first:", [7, 10, 13]), ("#|value", [3, 4]), ("|put 5", [3, 8]),
                                ("|x = 1", [15])):
            self.assertEqual(self.lines("references", "a.s", place), expected, place)
        self.assertEqual(self.editor.outline("a.s"),
                         [("put", []), ("first", ["@loop"]), ("second", ["@loop"]), "x"])
        self.assertRegex(self.editor.hover("a.s", "|put 5"),
                         r"0002  A9 05 +lda #5\n0004  8D 34 12 +sta port$")
        self.assertIn("BNE value  ; 2 bytes, may branch", self.editor.hover("a.s", "|bne"))
        self.assertIn("Reads a file", self.editor.hover("a.s", ".|include"))
        self.assertEqual(self.editor.offers("a.s", "  ld|x"), ["lda", "ldx", "ldy"])
        self.assertEqual(self.editor.offers("a.s", "bne @|"), ["@loop"])
        self.assertEqual(self.unexplained("a.s", "  |bne", (14,)), [])
        self.assertEqual(self.editor.rename("a.s", "|port", "PORT"),
                         {"a.s": MOS.replace("port", "PORT"), "defs.inc": "PORT = $1234\n"})
        self.refuses("a.s", "|port", "value", "change the code")

    def test_an_unsaved_included_file_that_is_not_on_the_disk(self):
        self.editor.open("a.s", MOS)
        self.assertIn("no isere.project in", self.editor.messages("a.s")[0][2])
        self.editor.open("defs.inc", "port = first + bad\n")
        self.assertEqual(self.editor.messages("defs.inc"), [(1, "bad", "bad is not defined")])
        self.assertEqual(self.editor.messages("a.s"),
                         [(2, "defs.inc", "defs.inc:1: bad is not defined")])

    def test_a_description(self):
        self.editor.open("t.gage", GAGE)
        self.assertEqual(self.editor.messages("t.gage"), [])
        self.assertEqual(self.editor.outline("t.gage"), ["REG", "STEP", "PAIR", "SMALL", "BOTH"])
        self.assertEqual(self.lines("references", "t.gage", "|PAIR"), [4, 6, 10])
        self.assertEqual(self.lines("references", "t.gage", "EXPR(|SMALL"), [5, 10])
        self.assertEqual(self.lines("references", "t.gage", "PAIR(|SMALL"), [6, 6])
        self.assertIn("goes there, and not on", self.editor.hover("t.gage", "|JUMPS"))
        self.assertIn("operand's value", self.editor.hover("t.gage", "|V0"))
        self.assertEqual(self.editor.offers("t.gage", "(BO|TH"), ["BOTH"])
        self.assertEqual(self.editor.rename("t.gage", "|PAIR", "TWO")["t.gage"],
                         GAGE.replace("PAIR", "TWO"))
        self.refuses("t.gage", "|INC", "UP", "sources are written with it")
        self.refuses("t.gage", "|PAIR", "EXPR", "already|new message")

    def test_a_description_in_two_files(self):
        self.editor.open("groups.inc", "DENOT REG (A=0, B=1);\n", "gage")
        self.editor.open("t.gage", GAGE.replace("DENOT REG (A=0, B=1)", "INCLUDE 'groups.inc'"))
        self.assertEqual(self.editor.places("definition", "t.gage", "|groups")[0][0], "groups.inc")
        self.assertEqual(sorted(self.editor.rename("groups.inc", "|REG", "R")),
                         ["groups.inc", "t.gage"])
        self.editor.replace("groups.inc", "B=1", "A=1")
        self.assertEqual([found[:2] for found in self.editor.messages("t.gage")],
                         [(2, "groups.inc")])

    def test_a_source_follows_its_unsaved_description(self):
        self.files({"isere.project": "isere-project 1\ntarget t.gage\n", "t.gage": GAGE})
        self.editor.open("a.s", " DEC B\n")
        self.assertEqual(self.editor.hover("a.s", "|DEC").split("\n\n"),
                         ["DEC {A|B}  ; 1 byte", "Counts by one.", "An instruction of t.gage.",
                          "0000  21"])
        self.assertEqual(self.editor.places("definition", "a.s", "|DEC"), [("t.gage", 9, "STEP")])
        self.editor.open("t.gage", GAGE.replace("DEC=2", "DEC=3"))
        self.assertIn("0000  31", self.editor.hover("a.s", "|DEC"))
        self.editor.replace("t.gage", "(BOTH(", "(NONE(")
        self.assertEqual([found[:2] for found in self.editor.messages("t.gage")], [(9, "NONE")])
        self.assertIn("t.gage:9: no PROC", self.editor.messages("a.s")[0][2])

    def test_the_examples_and_the_targets_have_no_errors(self):
        for path in (*ROOT.glob("examples/s360/*.s"), *ROOT.glob("examples/pdp8/*.pal"),
                     *ROOT.glob("asm8x300/targets/*.gage")):
            self.editor.open(str(path))
            self.assertEqual([each for each in self.editor.diagnostics(str(path))
                              if each["severity"] != 2], [], path)
            self.assertNotEqual(self.editor.outline(str(path)), [], path)
