"""Launches that fail, the debug console, the room's files, and messages that are wrong."""

import signal
import socket

from tests.dap.client import PATIENCE, AdapterTest, framed
from tests.dap.test_control import SUM

PRINTS_AND_LOOPS = """\
MAIN     CSECT
         USING MAIN,15
         XPRNT LINE,6
         WTO   'PRINTED'
LOOP     LA    2,1(,2)
         B     LOOP
LINE     DC    C' HELLO'
         END
"""

ECHO = "*200\nKSF\nJMP .-1\nKRB\nTLS\nTSF\nJMP .-1\nJMP 200\n$\n"


class Launches(AdapterTest):
    def test_errors_come_with_their_places_and_another_launch_may_follow(self):
        self.ask("initialize")
        self.write("sum.s", SUM.replace("BCT   2,LOOP", "BCT   2,LOPO"))
        launch = {"program": "sum.s", "cwd": str(self.folder)}
        self.assertRegex(self.refusal("launch", **launch), "^sum.s:5:18: error: .*LOPO")
        said = self.outputs[0]
        self.assertEqual((said["source"]["path"], said["line"], said["column"]),
                         (str(self.folder / "sum.s"), 5, 18))
        self.write("sum.s", SUM)
        for wrong, word in [({"program": "none.s"}, "none.s"), ({"program": 5}, "'program'"),
                            ({"program": "-"}, "./-"), ({"args": "-m s360"}, "'args'"),
                            ({"args": [1]}, "'args'"), ({"args": ["--map=x"]}, "--map"),
                            ({"args": ["colour=red"]}, "colour"),
                            ({"args": ["memory=3"]}, "memory"),
                            ({"args": ["-e", "dance"]}, "command"), ({"cwd": "/none"}, "folder")]:
            self.assertIn(word, self.refusal("launch", **launch | wrong))
        self.ask("launch", **launch)
        self.assertEqual(self.finish("configurationDone"), 0)

    def test_helix_is_told_twice_of_the_first_stop_and_of_each_run(self):
        self.ask("initialize", clientID="hx")
        self.ask("launch", program=str(self.folder / self.write("sum.s", SUM)), stopOnEntry=True)
        self.assertEqual([self.go("configurationDone"), self.stopped()], [("entry", 3)] * 2)
        self.ask("next", threadId=1)
        self.event("continued")
        self.assertEqual(self.stopped(), ("step", 4))
        self.assertEqual(self.finish(), 0)

    def test_a_deck_has_no_lines(self):
        self.tool("asm360", "-o", "sum.obj", self.write("sum.s", SUM))
        self.tool("isere-load", "ipl", "-o", "sum.deck", "sum.obj")
        self.enter("sum.deck")
        self.go("next")
        frame = self.frames()[0]
        self.assertEqual(("source" in frame, frame["instructionPointerReference"]),
                         (False, "0x001004"))


class Console(AdapterTest):
    def test_lines_go_to_a_guest_that_awaits_them(self):
        self.launch("examples/s360/sum.s")
        self.ask("configurationDone")
        self.await_text("host awaits keys", "console")
        self.enter_line("1 2 39")
        self.await_text("42\n")
        self.assertIn("no ", self.refusal("evaluate", expression="\u2603", context="repl"))
        self.enter_line('type "7 7\\n"')
        self.enter_line("^D")
        self.assertEqual(self.exit_status(), 0)
        self.assertRegex(self.printed(), r"(?s)The sum is +42\n.*The sum is +14\n")

    def test_a_teletype_that_is_polled(self):
        self.launch(self.write("echo.pal", ECHO))
        self.ask("configurationDone")
        self.await_text("pdp awaits keys", "console")
        self.enter_line("TYPE IT")
        self.await_text("TYPE IT")
        self.assertEqual(self.go("pause")[0], "pause")
        self.ask("continue", threadId=1)
        self.enter_line("^D")
        self.assertEqual(self.exit_status(), 0)

    def test_the_editor_is_kept_in_step_with_commands(self):
        self.enter(self.write("sum.s", SUM))
        [mark] = self.mark("sum.s", 6)
        self.assertEqual(self.enter_line("examine host r15"), "r15 00001000")
        self.assertEqual(self.enter_line("r15 + 1"), "0x00001001 (4097)")
        self.assertIn("help", self.refusal("evaluate", expression="dance", context="repl"))
        self.enter_line("step 2")
        self.event("continued")
        self.assertEqual(self.stopped(), ("step", 8))
        self.enter_line("back 1")
        self.assertEqual(self.stopped(), ("step", 4))
        self.enter_line("deposit host r2 1")
        self.event("invalidated")
        self.enter_line("break host off")
        self.assertEqual(self.event("breakpoint"), {"reason": "removed", "breakpoint": mark})
        self.refusal("evaluate", expression="examine host NONE", context="repl")
        self.enter_line("run")
        self.assertEqual(self.exit_status(), 0)

    def test_completion(self):
        self.enter(self.write("sum.s", SUM))
        self.assertEqual(self.ask("completions", text="examine host TO 5", column=16)["targets"],
                         [{"label": "TOTAL", "length": 2}])
        self.assertIn({"label": "examine", "length": 3},
                      self.ask("completions", text="exa", column=4)["targets"])

    def test_a_room_with_a_line_sleeps_until_it_is_paused(self):
        self.write("wait.s", "W CSECT\n USING W,15\n LPSW P\n DS 0D\nP DC X'8002',XL6'0'\n END\n")
        with socket.create_server(("127.0.0.1", 0)) as taken:
            self.launch("wait.s", "-e", f"unit host 021 bsc port={taken.getsockname()[1]}")
            self.assertEqual(self.finish("configurationDone"), 1)
        self.ask("launch", program=str(self.folder / "wait.s"),
                 args=["-e", "unit host 021 bsc port=0"])
        self.await_text("127.0.0.1", "console")
        self.assertEqual(self.go("pause")[0], "pause")


class Files(AdapterTest):
    def print_and_loop(self, path):
        self.launch(self.write("print.s", PRINTS_AND_LOOPS), f"printer={path}")
        self.ask("configurationDone")
        self.await_text("PRINTED")

    def check_listing(self):
        self.assertEqual(self.read("out.txt").strip(), b"HELLO")
        self.assertEqual(list(self.folder.glob("*.partial*")), [])

    def test_they_are_written_before_a_disconnection_is_answered(self):
        self.print_and_loop("out.txt")
        self.ask("disconnect")
        self.check_listing()
        self.assertEqual(self.process.wait(PATIENCE), 0)

    def test_and_when_the_editor_goes_away(self):
        self.print_and_loop("out.txt")
        self.leave()
        self.check_listing()

    def test_a_signal_leaves_them_as_they_were(self):
        self.write("out.txt", "OLD")
        self.print_and_loop("out.txt")
        self.process.send_signal(signal.SIGTERM)
        self.assertEqual(self.exit_status(), 1)
        self.assertEqual((self.read("out.txt"), self.read("out.txt.partial").strip()),
                         (b"OLD", b"HELLO"))

    def test_a_failed_run_leaves_them_as_they_were(self):
        self.write("out.txt", "OLD")
        self.launch(self.write("print.s", PRINTS_AND_LOOPS.replace("LA    2,1(,2)", "DC H'0'")),
                    "printer=out.txt")
        self.assertEqual(self.go("configurationDone"), ("exception", 5))
        self.leave()
        self.assertEqual((self.read("out.txt"), self.read("out.txt.partial").strip()),
                         (b"OLD", b"HELLO"))

    def test_none_reaches_the_protocol_s_pipe(self):
        self.print_and_loop("/dev/stdout")
        self.go("pause")
        self.assertEqual(self.enter_line("dump host LINE LINE -"), "@")
        self.assertIn(b"HELLO", self.read("stderr"))


class Messages(AdapterTest):
    def test_those_that_cannot_be_read_get_an_error(self):
        for wrong in [framed(b"{"), framed(b"[]"), framed(b'"initialize"'), framed(b'"\xff"'),
                      framed(b"[" * 5000), framed({"seq": 1, "command": "threads"}),
                      framed({"type": "request", "command": "threads"}),
                      b"Content-Length: x\r\n\r\n", b"Content-Length: 16777217\r\n\r\n"]:
            self.process.stdin.write(wrong)
            self.send("threads")
            self.assertEqual([self.response()["body"]["error"]["id"] for _ in range(2)], [1, 3])
        self.launch(self.write("sum.s", SUM))
        self.assertEqual(self.finish("configurationDone"), 0)

    def test_requests_out_of_order_and_wrong_arguments(self):
        self.assertIn("'initialize'", self.refusal("launch", program="sum.s"))
        self.refusal("initialize", pathFormat="uri")
        self.enter(self.write("sum.s", SUM))
        for command in ("initialize launch attach next stackTrace variables setVariable evaluate "
                        "setExpression readMemory writeMemory disassemble setBreakpoints pause "
                        "setDataBreakpoints setExceptionBreakpoints exceptionInfo").split():
            self.refusal(command)
        self.refusal("stackTrace", threadId=2)
        self.refusal("scopes", frameId=-1)
        self.assertEqual(len(self.mark("sum.s", *[6] * 1000)), 1000)
        self.refusal("setBreakpoints", source={"path": "sum.s"}, lines=[6] * 1001)
        self.assertEqual(self.go("continue"), ("breakpoint", 6))
        self.assertEqual(self.finish(), 0)
        self.assertIn("no program", self.refusal("continue", threadId=1))
