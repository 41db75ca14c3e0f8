"""What isere check reads: the VCD of a Verilog test bench, maps of names, and damaged files."""

import re
from pathlib import Path

from tests.support import BUILD
from tests.workbench.recordings import CheckTest, dump

CLEAN = "1 selection, 0 bytes and 1 status: no rule is broken\n"
HEADING = ("$timescale 1ns $end\n$var wire 1 ! service_in $end $var wire 1 $ service_out $end\n"
           "$var wire 1 # status_in $end $enddefinitions $end\n")


class Bench(CheckTest):
    def simulate(self, precision="1ns", lead="250", status="9'h10C"):
        self.peer("iverilog", "-o", "bench", f"-DPRECISION={precision}", f"-DLEAD={lead}",
                  f"-DSTATUS={status}", Path(__file__).with_name("bench.v"))
        self.peer("vvp", "bench")
        return "bench.vcd"

    def test_any_timescale(self):
        for precision in ("1ns", "100ps", "1fs"):
            result = self.check(self.simulate(precision))
            self.assertEqual((result.out, result.err), (CLEAN, ""))
            self.assertIn("rule 7: bus-out must lead its tag, and address-out must lead select-out "
                          "(after 0.000000349 s)",
                          self.check(self.simulate(precision, "249"), status=1).err)

    def test_a_report_names_the_file_s_line_and_tells_the_wires(self):
        told = self.check(self.simulate(status="9'b1_0000_11x0"), status=1).err
        line = int(re.match(r"bench\.vcd:(\d+): error: rule 6: both", told)[1])
        self.assertEqual(self.read("bench.vcd").decode().splitlines()[line - 1], "#1120")
        self.assertIn("rose: service_out; fell: select_out; up: operational_out, service_out, "
                      "operational_in, status_in; bus_out is 03 (parity 1) and bus_in unknown",
                      told)

    def test_a_bench_that_counts_in_seconds_is_checked_for_order_alone(self):
        text = self.read(self.simulate(lead="10")).decode().replace("1ns", "1s")
        self.assertIn("no limit of time is checked", self.check_text(text).err)
        self.assertIn("rule 7", self.check_text(text, "--timescale", "1ns", status=1).out)
        self.assertEqual(self.check_text(text, "--timescale", "25ns", "--ignore", "8,10").out,
                         CLEAN)

    def test_a_map_finds_inverted_ports_in_an_inner_scope(self):
        self.write("unit.map", "# the unit's side\n* = ~cu.*_n\n\nbus_in = ~bench.cu.byte_n[1:8]\n"
                               "Bus-In Parity = ~byte_n[8]  # the bench's\n")
        for status, code, summary in (("9'h10C", 0, CLEAN), ("9'h00C", 1, "rule 6: both")):
            result = self.check(self.simulate(status=status), "--map", "unit.map",
                                "bus_out=bus_out",
                                status=code)
            self.assertIn(summary, result.out)
            self.assertIn("not checked: operational_out, select_in, service_in, bus_out_parity\n",
                          result.err)
        self.assertIn("bus_in 0C", result.err)

    def test_mistakes_in_a_map(self):
        self.simulate()
        for entry, message in (("select = D0", "1: error: there is no line 'select'"),
                               ("select_out", "write LINE=SIGNAL"), ("* = cu", "a * must stand"),
                               ("select_out = D0", "has no signal 'D0'"),
                               ("bus_in = byte_n", "takes eight bits, and its signal has 9"),
                               ("status_in = tags_n", "takes one bit, and its signal has 3"),
                               ("status_in = load", "made of 0, 1, x and z"),
                               ("* = a_*", "no signal is known as any of address_in")):
            self.assertIn(message,
                          self.check("bench.vcd", "--map", self.write("m", entry), status=1).err)


class Files(CheckTest):
    def test_an_analyser_s_inverted_probes(self):
        up = [{"operational_out"}, {"operational_out", "status_in", "service_in"}]
        names = {"operational_out": "D0", "status_in": "D1", "service_in": "Probe 2",
                 "service_out": "D3"}
        text = dump(list(enumerate(up)), names, inverted=True)
        self.assertIn("its signals are D0, D1, Probe 2, D3", self.check_text(text, status=1).err)
        entries = [f"{wire}=~{name}" for wire, name in names.items()]
        self.assertIn("rule 1", self.check_text(text, *entries, status=1).out)
        text = dump(list(enumerate(up)), inverted=True)
        self.assertIn("operational_out is never up", self.check_text(text, status=1).err)
        self.assertIn("rule 1", self.check_text(text, "*=~*", status=1).out)

    def test_two_interfaces_must_be_told_apart(self):
        text = "".join(f"$scope module {side} $end $var wire 1 {side}1 service_in $end "
                       f"$var wire 1 {side}2 service_out $end $upscope $end\n" for side in "ab")
        text += "$enddefinitions $end #0 0a1 0a2 0b1 0b2 #1 1b1 #2 1b2\n"
        self.assertIn("may be a.service_out or b.service_out", self.check_text(text, status=1).err)
        self.assertIn("0 bytes", self.check_text(text, "*=a.*").out)
        self.assertIn("1 byte ", self.check_text(text, "*=b.*").out)

    def test_nothing_is_judged_while_a_tag_is_x(self):
        told = self.check_text(HEADING + "#0 0! 0$ 0#\n#5 x! 1#\n#6 0! #7 1!\n", status=1).err
        self.assertIn("5: warning: nothing is checked while these are x: service_in", told)
        self.assertIn("rule 1", told)
        told = self.check_text(HEADING + "#0 0! 0$ 0#\n#5 x!\n#6 1$\n#7 0$\n#8 0!\n").err
        self.assertEqual(told.count("nothing is checked"), 1)
        self.assertIn("x throughout, and count as down: service_in",
                      self.check_text(HEADING + "#0 x! 0$ 0# #5 1#\n").err)

    def test_forms_of_text(self):
        text = HEADING + "#0 L! 0$ 0#\n$comment 1! $end #5 b1 ! #6 H$\n"
        for form in (text.replace("\n", "\r\n").encode("utf-16"), "\ufeff" + text.strip(),
                     "META samplerate: 100000000\n" + text):
            self.assertIn("1 byte ", self.check("-", stdin=form).out)

    def test_a_recording_that_was_broken_off_is_checked_as_far_as_it_goes(self):
        for end in ("#1", "b1", "1", "$comment"):
            result = self.check_text(HEADING + "#0 0! 0$ 0# #15 1! #16 1$\n" + end)
            self.assertIn("5: warning: the file is cut short", result.err)
            self.assertIn("1 byte ", result.out)

    def test_damage(self):
        for text, message in (("", "the file is empty"), ("PK\3\4 ", "this is no VCD file"),
                              (HEADING[:60], "ends before $enddefinitions"),
                              ("$timescale 1 mile $end", "a timescale is"),
                              ("$var wire ! a $end", "$var takes"),
                              ("$scope module m $end " * 257, "more than 256 deep"),
                              ("$scope module m $end " * 256, "ends before"),
                              (HEADING + "#5\n#4\n", "5: error: the time goes back, from 5 to 4"),
                              (HEADING + "1? ", "'?' is no code"), (HEADING + "#x ", "is no time"),
                              (HEADING + "b2 ! ", "made of 0, 1, x and z"),
                              (HEADING + "#" + "9" * 19 + " ", "more than 70 years"),
                              (HEADING + "$var ", "cannot follow"),
                              (HEADING + "b" + "0" * 2**20, "more than 1048576 characters")):
            self.assertIn(message, self.check_text(text, status=1).err)
        self.check_text(HEADING + "b" + "0" * (2**20 - 1) + " !\n")

    def test_the_most_declarations(self):
        others = "$var a 1 ! b $end\n" * (2**20 - 3)
        self.check_text(others + HEADING + "#0 0!\n")
        self.assertIn("there are more than 1048576 scopes and variables; dump only the interface's",
                      self.check_text(others + "$var a 1 ! b $end " + HEADING, status=1).err)

    def test_a_long_recording_takes_little_memory(self):
        lines = (f"#{time} 1!\n#{time + 1} 1$\n#{time + 2} 0!\n#{time + 3} 0$\n"
                 for time in range(4, 4 * 10**5, 4))
        peaks = []
        for text in (HEADING + "#0 0! 0$ 0# #1 1!\n", HEADING + "#0 0! 0$ 0#\n" + "".join(lines)):
            result = self.peer("/usr/bin/time", "-f", "%M", BUILD / "bin/isere", "check", "-o",
                               "d.svg", "-", stdin=text)
            peaks.append(int(result.err.split()[-1]))
        self.assertIn("99999 bytes", result.out)
        self.assertLess(peaks[1] - peaks[0], len(text) // 1024 // 5)

    def test_wrong_usage(self):
        self.write("a.vcd", HEADING)
        for words in ([], ["a.vcd", "b.vcd"], ["a.vcd", "--units", "9"],
                      ["a.vcd", "--ignore", "12"],
                      ["a.vcd", "--resolution", "5"], ["a.vcd", "-m", "ucb"], ["a.vcd", "tag=D0"]):
            self.check(*words, status=2)
        self.tool("isere", "run", "--map", "m", "a.s", status=2)
        self.assertIn("would replace this input", self.check("a.vcd", "-o", "a.vcd", status=1).err)
