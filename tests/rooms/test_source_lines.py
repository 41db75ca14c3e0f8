"""Breakpoints and steps by line: in macros and copied files, and where they cannot be set."""

import re
import shutil

from tests.support import BUILD, ROOT, ToolTest

S360 = """\
         MACRO
         DOUBLE &R
.* Adds it to itself.
         AR    &R,&R
         MEND
         MACRO
         QUAD  &R
         LR    0,&R
         DOUBLE &R
         DOUBLE &R
         MEND
         MACRO
         UNUSED
         SR    1,1
         MEND
MAIN     CSECT
         LA    2,1
* A remark.
         QUAD  2
         DOUBLE 2
         COPY  TAIL
         BUMP  2
         BR    14
WORD     DC    F'1'
ROOM     DS    CL80
         END   MAIN
"""
TAIL = "         LA    3,1\n         DOUBLE 3\n"
BUMP = "         MACRO\n         BUMP  &R\n         COPY  ONE\n         BCTR  0,0\n         MEND\n"
ONE = "         LA    &R,1(&R)\n"

PAL = """\
DEFINE BUMP X <
 ISZ X

 NOP>
DEFINE UNUSED <
 CLA>
*400
START, BUMP N
 IAC; IAC
 BUMP N
 HLT
N, 0
$400
"""

X300 = """\
PAIR MACRO R
 XMIT 1,R
 XMIT 2,R
 ENDM
NONE MACRO
 XMIT 0,R1
 ENDM
 PAIR R1
 INCLUDE "more.inc"
 REPT 3
 ADD R1,R3
 ENDM
 CALL SUB
 HALT
SUB RTN
"""


class SourceLines(ToolTest):
    def stops(self, result):
        """The places at which the machine was reported."""
        return re.findall(r" is at \w+ .* \((?:[\w+]+, )?([\w./]+:\d.*)\), after", result.err)


class On360(SourceLines):
    def setUp(self):
        super().setUp()
        (self.folder / "lib").mkdir()
        for name, text in (("TAIL.cpy", TAIL), ("BUMP.mac", BUMP), ("ONE.cpy", ONE)):
            self.write(f"lib/{name}", text)
        self.tool("asm360", "-I", "lib", "-o", "p.elf", self.write("p.s", S360))
        self.tool("isere-load", "ipl", "--origin", "1000", "-o", "p.deck", "p.elf")

    def debug(self, *commands, symbols="p.elf at=1000", status=0):
        return self.sim("ipl", "deck=p.deck", commands=[f"symbols host {symbols}", *commands],
                        status=status)

    def test_a_line_of_a_body_stops_in_every_expansion(self):
        self.tool("isere-link", "--origin", "1000", "-o", "linked.elf", "p.elf")
        for symbols in ("p.elf at=1000", "linked.elf"):
            result = self.debug("break host p.s:4", *["run"] * 5, symbols=symbols)
            self.assertEqual(self.stops(result), [
                "p.s:4, from p.s:9, from p.s:19", "p.s:4, from p.s:10, from p.s:19",
                "p.s:4, from p.s:20", "p.s:4, from lib/TAIL.cpy:2"])
            self.assertIn("\n     20 |          DOUBLE 2\n      4 |          AR    &R,&R\n",
                          result.err)
            self.assertNotIn("warning", result.err)

    def test_a_call_or_a_copy_stops_at_its_first_instruction(self):
        for line, addresses in (("p.s:19", "001004"), ("p.s:10", "001008"), ("p.s:21", "00100C"),
                                ("TAIL.cpy:2", "001010"), ("lib/BUMP.mac:3", "001012"),
                                ("ONE.cpy:1", "001012"),
                                (f"{self.folder}/lib/../p.s:22", "001012")):
            result = self.debug(f"break host {line}", "break host")
            self.assertEqual(" ".join(re.findall(r"^\w+", result.out, re.M)), addresses, line)
        self.assertIn("lib/ONE.cpy:1, from lib/BUMP.mac:3, from p.s:22)", result.out)

    def test_off_and_until_reach_every_expansion(self):
        result = self.debug("break host p.s:4", "break host p.s:4 off", "break host")
        self.assertEqual(result.out, "")
        self.assertEqual(self.stops(self.debug("until host p.s:20", "until host p.s:4"))[1],
                         "p.s:4, from lib/TAIL.cpy:2")

    def test_a_breakpoint_that_moves_says_so_and_stays_in_its_macro_or_out_of_all(self):
        for line, moved, count in ((18, 19, 1), (16, 17, 1), (1, 4, 4), (3, 4, 4), (7, 8, 1)):
            result = self.debug(f"break host p.s:{line}", "break host")
            self.assertIn(f"p.s:{line} has no code, so the breakpoint is on line {moved}",
                          result.err)
            self.assertEqual(len(result.out.splitlines()), count)
        self.tool("asm360", "-I", "lib", "-o", "p.elf", self.write("p.s", "* A heading.\n" + S360))
        self.assertIn("on line 18", self.debug("break host p.s:1").err)

    def test_lines_that_cannot_stop(self):
        for line in (24, 25):
            self.assertRegex(self.debug(f"break host p.s:{line}").err,
                             "warning: .* is data.*'watch'")
        for place, message in (("p.s:14", "in the macro UNUSED, which is never called"),
                               ("p.s:5", "below it in the macro DOUBLE")):
            for verb in ("break", "until"):
                self.assertRegex(self.debug(f"{verb} host {place}", "break host").err,
                                 f"warning: this will never be reached: .*{message}")
            self.debug(f"examine host {place}")
        for place, message in (("p.s:26", "no code from p.s:26 or below"),
                               ("q.s:1", "nor from any line of that file"),
                               ("b/p.s:17", "nor from any line of that file")):
            self.assertIn(message, self.debug(f"break host {place}", status=1).err)
        self.assertRegex(self.debug("run", "examine host p.s:25").out, r"\A001020 ")

    def test_symbols_that_are_not_where_the_program_was_loaded(self):
        advice = "give 'symbols host p.elf at=001000'"
        for first in ("break host p.s:20", "break host MAIN+4"):
            told = self.debug(first, "run", "run", symbols="p.elf").err
            self.assertEqual(told.count(advice), 1, told)
        self.assertIn(advice, self.debug("until host p.s:20", symbols="p.elf").err)
        self.assertIn("p.elf at 000004, as that word was loaded at 001004",
                      self.debug("until host MAIN+4", symbols="p.elf").err)
        result = self.debug("until host 1000", "break host p.s:20", "break host off",
                            "symbols host p.elf at=001000", "break host p.s:20", "run",
                            symbols="p.elf")
        self.assertEqual(result.err.count(advice), 1)
        self.assertEqual(self.stops(result), ["p.s:4, from p.s:20"])

    def test_symbols_of_another_program(self):
        self.write("q.s", "Q START X'3000'\n MVC 0(8,5),9(6)\n XC 3(4,7),3(7)\n END\n")
        self.tool("asm360", "-o", "q.elf", "q.s")
        self.assertIn("does not hold q.elf at 003000; load the program",
                      self.debug("break host q.s:2", "run", symbols="q.elf").err)
        early = self.debug("break host q.s:2", "run for 1ms", symbols="q.elf")
        self.assertNotIn("warning", early.err)

    def test_steps_go_into_macros_and_next_goes_over_them(self):
        def lines(*commands):
            result = self.debug("until host 1000", *commands)
            return [stop.split(",")[0] for stop in self.stops(result)]

        self.assertEqual(lines(*["step lines"] * 5)[1:],
                         ["p.s:8", "p.s:4", "p.s:4", "p.s:4", "lib/TAIL.cpy:1"])
        self.debug("until host 1000", "next lines", "assert host pc == 1004", "next lines",
                   "assert host pc == 100A", "next lines", "assert host pc == 100C", "next lines",
                   "next lines", "next lines", "assert host pc == 1018", "back lines over",
                   "assert host pc == 1012", "back lines over", "assert host pc == 1010")
        self.debug("until host p.s:9", "next lines", "assert host pc == 1008", "back lines over",
                   "assert host pc == 1006", "until host 1018", "back lines",
                   "assert host pc == 1016")

    def test_list_and_where_inside_a_macro(self):
        def marked(*commands):
            return re.findall(r"^=> +(\d+)", self.debug(*commands).out, re.M)

        self.assertEqual(marked("until host p.s:19", "list"), ["19"])
        self.assertEqual(marked("until host p.s:10", "list"), ["10"])
        self.assertEqual(marked("until host p.s:10", "list p.s:1 p.s:26"), ["4", "10", "19"])
        self.assertIn("=>    4 |          BCTR", self.debug("until host BUMP.mac:4", "list").out)
        self.assertIn("p.s:4, from p.s:10, from p.s:19)\n     19 |          QUAD  2\n      4 | ",
                      self.debug("until host p.s:10", "where").out)

    def test_hits_are_counted_over_all_expansions(self):
        self.assertEqual(self.stops(self.debug("break host p.s:4 hits 3", "run")),
                         ["p.s:4, from p.s:20"])

    def test_the_text_is_found_from_elsewhere_and_after_a_move(self):
        def shown(folder, path):
            return self.peer("env", "-C", folder, BUILD / "bin/isere-sim", "ipl",
                             f"deck={path}p.deck", "-e", f"symbols host {path}p.elf at=1000",
                             "-e", "until host p.s:21").err

        self.write("lib/p.s", "* Another file of that name.\n" * 30)
        (self.folder / "lib/lib").mkdir()
        self.write("lib/lib/TAIL.cpy", "* And another.\n")
        self.assertIn("1 |          LA    3,1", shown("lib", "../"))
        (self.folder / "new").mkdir()
        for name in ("p.elf", "p.deck", "p.s", "lib"):
            shutil.move(self.folder / name, self.folder / "new")
        self.assertIn("1 |          LA    3,1", shown("/", f"{self.folder}/new/"))

    def test_a_path_through_a_symbolic_link(self):
        (self.folder / "link").symlink_to(self.folder)
        self.write("lib/p.s", S360.replace("A remark", "Another"))
        result = self.debug(f"break host {self.folder}/link/p.s:17", "break host")
        self.assertIn("001000", result.out)
        self.debug(f"break host {self.folder}/lib/p.s:17", status=1)

    def test_the_stored_sample_of_the_section(self):
        """It was made from S360 in the folder /src, and is never made anew."""
        shutil.copy(ROOT / "tests/tools/stored/lines.elf", self.folder)
        result = self.debug("break host p.s:4", "break host", "break host p.s:14",
                            symbols="lines.elf at=1000")
        self.assertEqual(re.findall(r"^\w+", result.out, re.M),
                         ["001006", "001008", "00100A", "001010"])
        self.assertIn("UNUSED", result.err)

    def test_damage_to_the_section(self):
        table = self.peer("readelf", "-SW", "p.elf").out
        offset, size = (int(number, 16) for number in
                        re.search(r"\.isere\.lines +\S+ +\w+ (\w+) (\w+)", table).groups())
        whole = self.read("p.elf")
        for at in (offset + 1, offset + size - 1):
            self.write("bad.elf", whole[:at] + b"\xFF" + whole[at + 1:])
            self.assertIn(".isere.lines is damaged", self.tool("isere-load", "dump", "bad.elf",
                                                               status=1).err)
        self.write("later.elf", whole[:offset] + b"\x02" + whole[offset + 1:])
        self.assertEqual(self.stops(self.debug("until host p.s:20", symbols="later.elf at=1000")),
                         ["p.s:20"])


class Elsewhere(SourceLines):
    def test_pal(self):
        self.tool("asmpdp8", "--dialect", "macro8", "-o", "p.elf", self.write("p.pal", PAL))

        def debug(*commands, status=0):
            return self.sim("pdp8", "program=p.elf", commands=commands, status=status)

        self.assertEqual(self.stops(debug("break pdp p.pal:4", "break pdp p.pal:9", *["run"] * 4)),
                         ["p.pal:4, from p.pal:8", "p.pal:9", "p.pal:4, from p.pal:10"])
        debug("until pdp p.pal:10", "assert pdp pc == 404", "next lines", "assert pdp pc == 406")
        self.assertIn("on line 4", debug("break pdp p.pal:3").err)
        self.assertIn("is data", debug("break pdp p.pal:12").err)
        self.assertIn("UNUSED, which is never called", debug("break pdp p.pal:6").err)

    def test_pal_under_reloc_stops_where_the_code_will_run(self):
        self.write("p.pal", "*200\n TAD I (1000\n DCA I (600\n JMP I (600\n*1000\n"
                            "RELOC 600\n HLT\nRELOC\n$200\n")
        self.tool("asmpdp8", "-o", "p.elf", "p.pal")
        result = self.sim("pdp8", "program=p.elf",
                          commands=["break pdp p.pal:7", "run", "assert pdp pc == 600"])
        self.assertEqual(self.stops(result), ["p.pal:7"])

    def test_the_8x300_with_an_include_a_repetition_and_a_macro_of_the_target(self):
        self.write("more.inc", "* More.\n PAIR R2\n")
        self.tool("asm8x300", "-m", "8x300", self.write("p.s", X300))

        def debug(*commands, status=0):
            return self.sim("8x300", "program=p.elf", commands=commands, status=status)

        self.assertEqual(self.stops(debug("break x300 p.s:3", "break x300 p.s:11", *["run"] * 5)),
                         ["p.s:3, from p.s:8", "p.s:3, from more.inc:2", *["p.s:11"] * 3])
        debug("until x300 p.s:9", "assert x300 pc == 2")
        self.assertRegex(debug("break x300 p.s:13", "break x300").out, r"\A0007 \(p.s:13\)\n\Z")
        self.assertIn("NONE, which is never called", debug("break x300 p.s:6").err)
