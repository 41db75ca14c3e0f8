"""`isere` and its servers, at the edges of rules that the manual states."""

import re
from xml.etree import ElementTree

from tests.dap.client import AdapterTest
from tests.ucb.streams import WRITE, board, do
from tests.workbench.lsp_client import ServerTest
from tests.workbench.programs import ProgramTest
from tests.workbench.recordings import WIRES, CheckTest, dump


class LanguageServer(ServerTest):
    def test_hover_on_any_card_of_a_statement_shows_its_words(self):
        first = "         DC    A(SIZE),".ljust(71) + "X"
        self.editor.open("a.s", f"A        CSECT\nSIZE     EQU   5\n{first}\n"
                                "               Y(SIZE)\n         END\n", "asm360")
        for place in "A(|SIZE", "Y(|SIZE":
            self.assertRegex(self.editor.hover("a.s", place), "000000  0000 ?0005 ?0005", place)

    def test_hover_shows_60_lines_of_an_expansion(self):
        for count in 60, 61:
            body = "".join(f" LA 1,{number + 1}\n" for number in range(count))
            self.editor.open(f"{count}.s", f" MACRO\n MANY\n{body} MEND\n MANY  \n END\n", "asm360")
            shown = re.findall(r"LA +1,(\d+)", self.editor.hover(f"{count}.s", "|MANY  "))
            self.assertEqual(shown, [str(number + 1) for number in range(60)])

    def test_what_the_assembler_ignores_does_not_move_a_message(self):
        for number, filler in enumerate(["\0", "\f", "\v", "\x7F", "\x7F\x7F"]):
            name = f"{number}.pal"
            self.editor.open(name, f"{filler}TAD LACK\r{filler.strip()}\nTAD MORE\r\n$\r\n")
            self.assertEqual([found[:2] for found in self.editor.messages(name)],
                             [(1, "LACK"), (2, "MORE")], repr(filler))

    def test_a_library_s_macro_comes_before_only_what_assembler_f_lacks(self):
        self.files({"isere.project": "isere-project 1\nlibrary lib\n",
                    "lib/push.mac": " MACRO\n PUSH &MINE,&TOO\n MEND\n",
                    "lib/lr.mac": " MACRO\n LR &MINE,&TOO\n MEND\n"})
        self.editor.open("a.s", "A CSECT\n LR 1,2\n MACRO\n UNUSED\n PUSH 1,2\n MEND\n END\n",
                         "asm360")
        self.assertIn("&MINE", self.editor.hover("a.s", "|PUSH"))
        self.assertIn("LR R1,R2", self.editor.hover("a.s", "|LR"))


class Adapter(AdapterTest):
    def test_a_unit_is_completed_by_its_address_or_its_type(self):
        self.enter(self.write("a.s", "A CSECT\n BR 14\n END\n"))
        for start, whole in ("prin", "printer"), ("00", "00E"):
            text = f"attach host {start}"
            offers = self.ask("completions", text=text, column=len(text) + 1)["targets"]
            self.assertIn(whole, [offer["label"] for offer in offers])

    def test_a_watch_outlasts_the_removal_of_a_breakpoint(self):
        self.enter(self.write("a.s", "A CSECT\n LR 1,1\n LA 5,7\n BR 14\n END\n"))
        self.enter_line("watch r5")
        self.mark("a.s", 3)
        self.mark("a.s")
        self.assertEqual(self.go("continue")[1], 4)

    def test_a_data_breakpoint_covers_its_field_and_no_byte_beside_it(self):
        self.enter(self.write("a.s", "A CSECT\n USING A,15\n MVI F-1,1\n MVI F+5,1\n MVI F+4,1\n"
                                     " MVI F,1\n BR 14\n DC X'0'\nF DC XL5'0'\n DC F'0'\n END\n"))
        data = self.ask("dataBreakpointInfo", variablesReference=self.scope("Symbols"), name="F")
        self.ask("setDataBreakpoints", breakpoints=[{"dataId": data["dataId"]}])
        for line in 6, 7:
            self.assertEqual(self.go("continue"), ("data breakpoint", line))


class Run(ProgramTest):
    def test_data_may_be_standard_input_but_not_a_file_that_is_missing(self):
        program = self.program("XREAD CARD; XPRNT LINE,4", "LINE: DC C' '; CARD: DS CL80")
        self.assertEqual(self.go(program, "data=-", stdin="ONE\n").out, "ONE\n")
        self.assertRegex(self.go(program, "data=lost.txt", status=1).err, "lost.txt: error: ")

    def test_an_image_s_name_is_believed_whatever_it_looks_like(self):
        """The first is also four cards that start as a self-loading deck does, with a read."""
        ccw = bytes.fromhex("0200 0000 0000 0050")
        for name, image in (("a.rom", bytes(8) + ccw + bytes(240) + b"\x0e\1\x0f\2" + bytes(60)),
                            ("a.memh", "0\n" * 0x80 + "e01\nf02\n")):
            told = self.tool("isere", "run", "-m", "pdp8", self.write(name, image)).err
            self.assertRegex(told, "halted at 00201.* AC 0001", name)


class Recordings(CheckTest):
    def setUp(self):
        super().setUp()
        self.moments = self.record(board("ucb", 0x10), [do(WRITE, b"\xA5\x5A")])

    def test_a_diagram_shows_what_the_buses_hold(self):
        picture = self.check_text(dump(self.moments), "-o", "-").stdout
        texts = " ".join(text.text for text in ElementTree.fromstring(picture).iterfind("{*}text"))
        self.assertRegex(texts, r"bus_out .*\b10 .*\b01 .*\bA5 .*\b5A .*bus_in .*\b10 .*\b0C\b")

    def test_only_a_bus_is_looked_for_wire_by_wire(self):
        names = {wire: re.sub(r"bus_in\[(.)]", r"D\1", wire) for wire in WIRES}
        self.assertEqual(self.check_text(dump(self.moments, names), "bus_in=D").err, "")
        self.assertRegex(self.check("lines.vcd", "bus_in=D", "hold_out=D", status=1).err,
                         r"error: .*no signal.*\bD\b")

    def test_blanks_around_an_entry_s_signals_do_not_count(self):
        plain = self.check_text(dump(self.moments), "hold_out=none")
        spaced = self.check("lines.vcd", "hold_out =  none ")
        self.assertEqual((spaced.out, spaced.err), (plain.out, plain.err))
        self.assertIn("write LINE=SIGNAL", self.check("lines.vcd", "hold_out=  ", status=2).err)

    def test_no_resolution_is_so_coarse_that_it_counts_as_a_fine_one(self):
        for time in "1s", f"{2 ** 60 + 1}ns", f"{2 ** 61 + 1}ns", f"{2 ** 62 - 1}ns":
            told = self.check_text(dump(self.moments), "--resolution", time).err
            self.assertRegex(told, r"\A.*reports may be false.*\n\Z", time)

    def test_the_warning_of_coarse_samples_has_the_resolution_that_was_given(self):
        for seconds in 1, 2:
            self.assertRegex(self.check_text(dump(self.moments), "--resolution", f"{seconds}s").err,
                             rf"samples are {seconds}(\.0+)? s apart")
