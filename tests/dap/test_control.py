"""Breakpoints of each kind, steps forward and backward, and the ends of a run."""

from pathlib import Path

from tests.dap.client import AdapterTest
from tests.support import BUILD

# Adds 5, 4, 3, 2 and 1 to TOTAL.
SUM = """\
SUM      START X'1000'
         USING SUM,15
         LA    2,5
LOOP     BAL   11,ADD
         BCT   2,LOOP
         BR    14
* A remark.
ADD      L     3,TOTAL
         AR    3,2
         ST    3,TOTAL
         BR    11
TOTAL    DC    F'0'
         END   SUM
"""

MACRO = """\
         MACRO
         TWICE &R
         LA    &R,1(,&R)
         LA    &R,1(,&R)
         MEND
MAIN     START X'1000'
         SR    2,2
         TWICE 2
         TWICE 2
         BR    14
         END   MAIN
"""

DIVIDE = """\
MAIN     CSECT
         USING MAIN,15
         SR    4,4
         DR    2,4
         BR    14
         END
"""

SUBROUTINE = """\
*200
        CLA
        JMS BUMP
        HLT
BUMP,   0
        IAC
        JMP I BUMP
$
"""


class Breakpoints(AdapterTest):
    def test_one_is_verified_moved_or_refused(self):
        self.launch(self.write("sum.s", SUM))
        told = self.mark("sum.s", 5, 7, 14, {"line": 3, "condition": "r2 =="}, {"line": "3"})
        self.assertEqual([(each["verified"], "message" in each) for each in told],
                         [(True, False), (True, True)] + [(False, True)] * 3)
        self.assertEqual([each["line"] for each in told[:2]], [5, 8])
        self.assertFalse(self.mark("other.s", 3)[0]["verified"])
        self.assertEqual(self.go("configurationDone"), ("breakpoint", 8))
        self.assertEqual(self.stop["hitBreakpointIds"], [told[1]["id"]])
        self.mark("sum.s")
        self.assertEqual(self.finish(), 0)

    def test_one_from_before_the_launch_is_verified_by_it(self):
        self.ask("initialize", linesStartAt1=False)
        [pending] = self.mark(self.write("sum.s", SUM), 4)
        self.assertFalse(pending["verified"])
        self.ask("configurationDone")
        self.ask("launch", program=str(self.folder / "sum.s"))
        told = self.event("breakpoint")["breakpoint"]
        self.assertEqual((told["id"], told["verified"], told["line"]), (pending["id"], True, 4))
        self.assertEqual(self.stopped(), ("breakpoint", 4))
        self.assertEqual(self.value("TOTAL"), "0x00000005 (5)")

    def test_conditions_hit_counts_and_logs(self):
        self.launch(self.write("sum.s", SUM))
        fourth = {"line": 5, "hitCondition": "4"}
        log = {"line": 11, "logMessage": "so far {TOTAL}"}
        self.mark("sum.s", {"line": 9, "condition": "r2 == 3"}, fourth, log)
        self.assertEqual(self.go("configurationDone"), ("breakpoint", 9))
        self.assertEqual(self.value("TOTAL"), "0x00000009 (9)")
        self.mark("sum.s", fourth, log)
        self.assertEqual(self.go("continue"), ("breakpoint", 5))
        self.assertEqual(self.value("r2"), "0x00000002 (2)")
        self.assertEqual(self.finish(), 0)
        self.assertIn("".join(f"so far {total}\n" for total in (5, 9, 12, 14, 15)),
                      self.printed("console"))

    def test_functions_instructions_and_data(self):
        self.enter(self.write("sum.s", SUM))
        told = self.ask("setFunctionBreakpoints", breakpoints=[{"name": "add"}, {"name": "NONE"}])
        self.assertEqual([each["verified"] for each in told["breakpoints"]], [True, False])
        self.assertEqual(self.go("continue"), ("function breakpoint", 8))
        self.ask("setFunctionBreakpoints", breakpoints=[])
        self.ask("setInstructionBreakpoints", breakpoints=[
            {"instructionReference": self.frames()[0]["instructionPointerReference"], "offset": 4}])
        self.assertEqual(self.go("continue"), ("instruction breakpoint", 9))
        self.ask("setInstructionBreakpoints", breakpoints=[])
        self.assertIsNone(self.ask("dataBreakpointInfo", name="1+1")["dataId"])
        data = self.ask("dataBreakpointInfo", variablesReference=self.scope("Symbols"),
                        name="TOTAL")
        self.ask("setDataBreakpoints", breakpoints=[{"dataId": data["dataId"],
                                                     "condition": "TOTAL > 9"}])
        self.assertEqual(self.go("continue"), ("data breakpoint", 11))
        self.assertEqual(self.value("TOTAL"), "0x0000000C (12)")
        self.assertEqual(self.go("reverseContinue"), ("data breakpoint", 10))
        self.assertEqual(self.value("TOTAL"), "0x00000009 (9)")

    def test_a_pdp8_s_subroutine_is_entered_behind_its_name(self):
        self.launch(self.write("bump.pal", SUBROUTINE))
        self.ask("setFunctionBreakpoints", breakpoints=[{"name": "BUMP"}])
        self.mark("bump.pal", 2)
        self.assertEqual(self.go("configurationDone"), ("breakpoint", 2))
        self.assertIn("no subroutine", self.refusal("stepOut", threadId=1))
        self.assertEqual(self.go("continue"), ("function breakpoint", 6))
        self.assertEqual([frame["line"] for frame in self.frames()], [6, 3])

    def test_a_bundled_source_is_opened_where_it_is_installed(self):
        path = BUILD.resolve() / "share/isere/systems/ucb/intcan.s"
        line = next(number for number, text in enumerate(path.read_text().splitlines(), 1)
                    if text.startswith("IDLE "))
        self.launch("examples/ucb/message.s", "examples/ucb/mailbox.s")
        self.assertTrue(self.mark(path, line)[0]["verified"])
        self.assertEqual(self.go("configurationDone"), ("breakpoint", line))
        self.assertEqual(self.ask("threads")["threads"],
                         [{"id": 1, "name": "host"}, {"id": 2, "name": "ucb"}])
        self.assertEqual((self.stop["threadId"], self.frames(2)[0]["source"]["path"]),
                         (2, str(path)))

    def test_the_manual_s_example(self):
        self.enter("examples/ucb/message.s", "systems/ucb/intmem.s")
        self.ask("setFunctionBreakpoints", breakpoints=[{"name": "TALK"}, {"name": "ucb SETTLE"}])
        for command, thread in (("continue", 1), ("continue", 2), ("reverseContinue", 1)):
            self.assertEqual((self.go(command)[0], self.stop["threadId"]),
                             ("function breakpoint", thread))
            self.assertEqual(self.printed(), "WRITING:   BONJOUR PIAR\n")

    def test_the_run_time_library_is_shown_on_request(self):
        self.launch("examples/s360/hello.s", stopOnEntry=True, showLibrary=True)
        self.go("configurationDone")
        self.go("stepIn")
        inner, caller = self.frames()[:2]
        self.assertEqual((Path(inner["source"]["path"]).parent, caller["line"]),
                         (BUILD.resolve() / "share/isere/systems/runtime", 3))
        self.assertEqual([self.go("stepOut"), self.go("next")], [("step", 3), ("step", 4)])
        self.assertTrue(self.mark(inner["source"]["path"], inner["line"])[0]["verified"])
        self.assertEqual(self.go("reverseContinue"), ("breakpoint", inner["line"]))


class Steps(AdapterTest):
    def lines(self, *commands, **arguments):
        return [self.go(command, **arguments)[1] for command in commands]

    def test_in_over_out_and_back(self):
        self.enter(self.write("sum.s", SUM))
        self.assertEqual(self.lines("next", "next", "next", "stepIn", "stepIn"), [4, 5, 4, 8, 9])
        self.assertEqual([(frame["name"], frame["line"]) for frame in self.frames()[:2]],
                         [("ADD", 9), ("SUM", 4)])
        page = self.ask("stackTrace", threadId=1, startFrame=1, levels=1)
        self.assertEqual(page["stackFrames"], self.frames()[1:2])
        self.assertEqual(self.lines("stepOut", "stepBack", "stepBack"), [5, 4, 5])
        self.assertEqual(self.value("TOTAL"), "0x00000005 (5)")
        self.assertEqual(self.lines("stepBack", "stepBack", "next", granularity="instruction"),
                         [11, 10, 11])

    def test_a_macro_is_a_frame(self):
        self.enter(self.write("twice.s", MACRO))
        self.assertEqual(self.lines("next", "next", "stepBack"), [8, 9, 8])
        self.assertEqual(self.lines("stepIn", "stepIn"), [3, 4])
        self.assertEqual([(frame["name"], frame["line"]) for frame in self.frames()[:2]],
                         [("TWICE (macro)", 4), ("MAIN", 8)])
        self.assertEqual(self.value("r2"), "0x00000001 (1)")
        self.assertEqual(self.lines("stepBack", "next", "stepOut"), [3, 4, 9])
        self.mark("twice.s", 3)
        self.assertEqual(self.go("reverseContinue"), ("breakpoint", 3))
        self.assertEqual(self.go("continue"), ("breakpoint", 3))
        self.assertEqual(self.frames()[1]["line"], 9)

    def test_a_program_that_loops_for_ever_is_paused(self):
        self.launch(self.write("loop.pal", "*200\nISZ 10\nJMP 200\nJMP 200\n$\n"))
        self.ask("configurationDone")
        self.assertIn("running", self.refusal("next", threadId=1))
        self.assertEqual(self.go("pause")[0], "pause")
        self.ask("continue", threadId=1)
        self.mark("loop.pal", 4)
        self.assertEqual(self.stopped(), ("breakpoint", 4))
        self.mark("loop.pal")
        self.assertEqual(self.go("reverseContinue"), ("entry", 2))


class Ends(AdapterTest):
    def check_exception(self, *words):
        self.launch(self.write("divide.s", DIVIDE), *words)
        self.assertEqual(self.go("configurationDone"), ("exception", 4))
        self.assertIn("divide", self.ask("exceptionInfo", threadId=1)["description"])
        self.assertEqual(self.go("stepBack"), ("step", 4))
        self.mark("divide.s", 3)
        self.assertEqual(self.go("reverseContinue"), ("breakpoint", 3))

    def test_an_exception_is_a_stop_and_then_the_end(self):
        self.check_exception()
        self.assertEqual(self.go("continue"), ("exception", 4))
        self.assertEqual(self.finish(), 1)

    def test_one_under_the_library_can_be_taken_back_and_avoided(self):
        self.check_exception("--runtime")
        self.go("next")
        for name, value in ("r2", "0"), ("r4", "7"):
            self.ask("setExpression", expression=name, value=value)
        self.assertEqual(self.finish(), 0)

    def test_the_filters(self):
        self.launch(self.write("sum.s", SUM))
        self.ask("setExceptionBreakpoints", filters=["end"])
        self.go("configurationDone")
        self.assertEqual(self.value("TOTAL"), "0x0000000F (15)")
        self.assertEqual(self.go("stepBack"), ("step", 6))
        self.ask("restart", arguments={"program": str(self.folder / self.write("d.s", DIVIDE))})
        self.assertEqual(self.exit_status(), 1)

    def test_without_debugging_nothing_stops_it(self):
        self.launch(self.write("divide.s", DIVIDE), noDebug=True, stopOnEntry=True)
        self.assertFalse(self.mark("divide.s", 3)[0]["verified"])
        self.assertEqual(self.finish("configurationDone"), 1)

    def test_a_restart_assembles_again_and_keeps_the_breakpoints(self):
        self.launch(self.write("sum.s", SUM))
        self.mark("sum.s", 6)
        self.assertEqual(self.go("configurationDone"), ("breakpoint", 6))
        self.write("sum.s", SUM.replace("2,5", "2,6"))
        self.assertEqual(self.go("restart"), ("breakpoint", 6))
        self.assertEqual(self.value("TOTAL"), "0x00000015 (21)")
        self.assertEqual(self.finish("terminate"), 0)

    def test_a_restart_that_does_not_assemble_keeps_the_room(self):
        self.launch(self.write("sum.s", SUM))
        self.mark("sum.s", 6)
        self.go("configurationDone")
        self.write("sum.s", SUM.replace("2,5", "2,TYPO"))
        self.assertIn("TYPO", self.refusal("restart"))
        self.assertIn("TYPO", self.printed("stderr"))
        self.assertEqual(self.value("TOTAL"), "0x0000000F (15)")
        self.assertEqual(self.events, [])
        self.assertEqual(self.finish(), 0)

    def test_the_monitor_shows_a_failure_too_and_a_step_back_meets_no_breakpoint(self):
        self.launch(self.write("divide.s", DIVIDE))
        _, line = self.go("configurationDone")
        self.assertRegex(self.enter_line("list"), rf"=> +{line} \|")
        self.assertIn(f"divide.s:{line})", self.enter_line("print"))
        self.assertRegex(self.enter_line("where"), rf"\A#0 .*divide.s:{line}\)")
        self.assertEqual(self.go("stepBack"), ("step", line))
        self.assertNotIn("breakpoint", self.printed("console"))

    def test_commands_are_carried_out_at_the_entry_point(self):
        self.launch(self.write("sum.s", SUM), "-e", "deposit host TOTAL 00000100")
        self.mark("sum.s", 6)
        self.assertEqual(self.go("configurationDone"), ("breakpoint", 6))
        self.assertEqual(self.value("TOTAL"), "0x0000010F (271)")

    def test_a_run_among_them_stands_for_the_whole(self):
        self.launch(self.write("sum.s", SUM), "-e", "run", "-e", "assert host r3 == 0")
        self.ask("setExceptionBreakpoints", filters=[])
        self.assertEqual(self.finish("configurationDone"), 1)
        self.assertIn("r3 is 0000000F", self.printed("stderr"))
