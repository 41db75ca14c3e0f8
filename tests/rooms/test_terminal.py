"""The simulator on a pseudo-terminal."""

import os
import pty
import select
import signal
import subprocess
import termios

from tests.rooms.guests import GuestTest
from tests.support import BUILD, ENVIRONMENT

ECHO = 'TAD ("?; TLS\nL, KSF; JMP .-1; KRB; TLS; JMP L'
ENDLESS = "COUNTS, ISZ N; JMP COUNTS; JMP COUNTS\nN, 0"


class Terminal(GuestTest):
    def start(self, *arguments, program="isere-sim", **variables):
        self.master, self.slave = pty.openpty()
        self.addCleanup(os.close, self.master)
        self.addCleanup(os.close, self.slave)
        self.modes = termios.tcgetattr(self.slave)
        self.shown, self.matched = b"", 0
        self.process = subprocess.Popen(
            ["setsid", "--ctty", BUILD / "bin" / program, *arguments], cwd=self.folder,
            env={**ENVIRONMENT, "TERM": "xterm", "NO_COLOR": "", **variables},
            stdin=self.slave, stdout=self.slave, stderr=self.slave)
        self.addCleanup(self.process.kill)

    def converse(self, *turns):
        """Awaits each text, and answers it."""
        for awaited, keys in turns:
            while awaited not in self.shown[self.matched:]:
                self.assertTrue(select.select([self.master], [], [], 60)[0], (awaited, self.shown))
                self.shown += os.read(self.master, 4096)
            self.matched = self.shown.index(awaited, self.matched) + len(awaited)
            os.write(self.master, keys)

    def command(self, keys, answer):
        self.converse((b"isere> ", keys), (answer, b""))

    def ends(self, status):
        self.assertEqual(self.process.wait(60), status)
        self.assertEqual(termios.tcgetattr(self.slave), self.modes)

    def test_keys_go_at_once_and_ctrl_e_leads_to_the_monitor(self):
        self.start("pdp8", self.pdp8(ECHO))
        self.converse((b"?", b"q"), (b"Q", b"\x05"), (b"isere> ", b"examine pdp ac\n"),
                      (b"ac  0321", b"quit\n"))
        self.ends(0)

    def test_the_first_line_tells_the_way_to_the_monitor(self):
        for flags, awaited in (([], b"?"), (["-i"], b"isere> ")):
            self.start("pdp8", self.pdp8(ECHO), *flags)
            self.converse((awaited, b""))
            self.assertRegex(self.shown, rb"\ACtrl-E leads to the monitor, .*Ctrl-C")

    def test_ctrl_c_stops_a_busy_program(self):
        work = "L, " + "ISZ 20; NOP;" * 40
        for source in ('*1; KRB; HLT; *200; TAD ("?; TLS; TSF; JMP .-1; TCF; ION;'
                       + work + "JMP L",
                       'TAD ("?; TLS;' + work + "KSF; JMP L; KRB; HLT"):
            self.start("pdp8", self.pdp8(source))
            self.converse((b"?", b"\x03"), (b"AC 0203", b""))
            self.ends(0)

    def test_every_key_but_ctrl_e_reaches_a_teletype(self):
        keys = bytes(range(128)).replace(b"\x05", b"")
        program = self.pdp8('TAD ("?; TLS; L, KSF; JMP .-1; KRB; PLS; CMA; AND (377; SZA; JMP L\n'
                            "HLT")
        for letters, sent in (("capital", keys.upper()), ("small", keys)):
            self.start("pdp8", program, "punch=out", "letters=" + letters)
            self.converse((b"?", keys), (b"halted", b""))
            self.ends(0)
            self.assertEqual(self.read("out"), bytes(key | 0o200 for key in sent))

    def test_an_unread_ctrl_c_leads_to_the_monitor_and_is_withdrawn(self):
        """The second program clears the flag, and the third can never go on."""
        for wait in ("W, ISZ 20; NOP", "W, KCC; ISZ 20; NOP", "TSF; JMP .-1; KSF; NOP; W, NOP"):
            self.start("pdp8", self.pdp8(f'TAD ("?; TLS; {wait}; LAS; SNA CLA; JMP W\n'
                                         "KSF; JMP .-1; KRB; HLT"))
            self.converse((b"?", b"\x03deposit pdp sr 1\n"), (b"This is the monitor", b"run\nz"),
                          (b"AC 0332", b"quit\n"))
            self.ends(0)

    def test_what_is_typed_before_a_run_waits_for_the_program_or_the_monitor(self):
        self.start("pdp8", self.pdp8(ENDLESS), "-i")
        self.command(b"run for 1s\nrun for 1s\n", b"after 2.000 s")
        self.start("pdp8", self.pdp8("KSF; JMP .-1; KRB; HLT"), "-i")
        self.command(b"run\n\n", b"AC 0215")

    def test_a_console_beside_a_teletype_keeps_its_lines_and_its_ctrl_c(self):
        self.pdp8(ENDLESS)
        self.write("ask.s", "ASK CSECT\n USING *,15\n WTOR 'WHO',R,8,E\n WAIT ECB=E\n"
                            " WTOR 'AND',R,8,F\n WAIT ECB=F\n BR 14\n"
                            "E DC F'0'\nF DC F'0'\nR DS CL8\n END\n")
        self.start("run", "ask.s", "-e", "machine pdp pdp8", "-e", "load pdp test.elf",
                   "-e", "start pdp 200", "-e", "run", program="isere")
        self.converse((b"WHO", b"me\r"), (b"me", b""), (b"AND", b"\x03"), (b"isere> ", b"quit\n"))
        self.ends(0)

    def test_a_keypunchs_line_is_shown_and_corrected_until_ctrl_d(self):
        self.start("run", "examples/s360/sum.s", program="isere")
        self.converse((b"", b"1 29\x7f0\n"), (b"1 29\b \b0", b""), (b" 21", b"5\n"),
                      (b"is           5", b"\x04"), (b"disabled wait at 000000", b""))
        self.ends(0)

    def test_a_keypunchs_tabs_and_line_ends_are_shown_but_no_other_controls(self):
        """Keys that came before the question would be shown by the terminal itself."""
        self.write("a.s", "A CSECT\n USING A,15\n XPRNT C,2\n XREAD C\n XREAD C\n BR 14\n"
                          "C DC CL80' ?'\n END\n")
        self.start("run", "a.s", program="isere")
        self.converse((b"?", b"<A\tBX\x7f\x01C\nD>"), (b"D>", b"\n"),
                      (b"disabled wait", b""))
        self.ends(0)
        self.assertRegex(self.shown, rb"<A\tBX\x08 \x08C\r*\nD>")

    def test_completion_history_and_going_back(self):
        self.start("pdp8", self.pdp8(ENDLESS), "-i")
        self.command(b"unt\tp\tcou\t\n", b"is at 00200")
        self.command(b"exa\tpdp N\n", b"00203  0001")
        self.command(b"\x10\x10\n", b"is at 00200")
        self.command(b"examine pdp N\n", b"00203  0002")
        self.command(b"back pdp write N\n", b"will be changed to 0002")
        self.command(b"restore test.pal\n", b"\033[1;31merror:\033[m this is not a saved room")
        self.command(b"examine pdp N\n", b"00203  0001")
        self.command(b"st\t", b"start  stop  step")
        self.converse((b"isere> st", b"\x15quit\n"))
        self.ends(0)

    def test_an_empty_line_repeats_only_a_step(self):
        self.start("pdp8", self.pdp8("IAC; IAC; IAC; IAC; TWELVE, HLT"), "-i")
        self.command(b"step\n", b"is at 00201")
        self.command(b"\n", b"is at 00202")
        self.command(b"print 1+twe\t as oct\t\n", b"= 0205")
        self.command(b"\nprint pc\n", b"pc = 00202")

    def test_madam_has_its_own_prompt_and_a_mistake_changes_nothing(self):
        self.start(self.write("x.room", "machine x 8x300\ndeposit x 0 C001 2101 E001\n"), "-i")
        self.converse((b"isere> ", b"madam\n"), (b"*", b"I 1\nS=2 N C=9\n"),
                      (b"from 0 to 7", b"D=2;\n"), (b"*", b"P 1\n"),
                      (b"001 C=01 S=01 R=00 D=02", b""), (b"*", b"G K\n"),
                      (b"times real speed", b"\x03"), (b"x is at", b""), (b"*", b"H\n"),
                      (b" C=", b""), (b"*", b"Q\n"), (b"isere> ", b"quit\n"))
        self.ends(0)

    def test_a_long_run_shows_its_progress_until_a_break(self):
        self.start("pdp8", self.pdp8(ENDLESS), "--realtime", NO_COLOR="1")
        self.converse((b"times real speed", b"\x03"), (b"\r\033[Kpdp is at", b""))
        self.command(b"fly\n", b": error: there is no such command")
        self.converse((b"isere> ", b"run\n"), (b"times real speed", b"\x05"), (b"isere> ", b"\x04"))
        self.ends(0)

    def test_ctrl_d_counts_as_soon_as_the_prompt_shows(self):
        """On one processor, the key can come before the simulator's next step."""
        processors = os.sched_getaffinity(0)
        self.addCleanup(os.sched_setaffinity, 0, processors)
        os.sched_setaffinity(0, {min(processors)})
        program = self.pdp8(ENDLESS)
        for kind in ["xterm", "dumb"] * 15:
            self.start("pdp8", program, "-i", TERM=kind)
            self.converse((b"isere> ", b"\x04"))
            self.ends(0)

    def test_a_signal_leaves_the_terminal_as_it_was(self):
        for flags, awaited, status in (([], b"?", 1), (["-i"], b"isere> ", 0)):
            self.start("pdp8", self.pdp8(ECHO), *flags)
            self.converse((awaited, b"x"), (b"x" if flags else b"X", b""))
            self.process.send_signal(signal.SIGTERM)
            self.ends(status)

    def test_a_pipe_gets_no_progress(self):
        told = self.sim("pdp8", self.pdp8(ENDLESS), "--realtime", commands=["run for 1.2s"]).err
        self.assertRegex(told, r"\Apdp is at [^\r\033]*\Z")

    def test_quitting_tells_of_output_that_a_failed_run_has_left_unsaved(self):
        self.start("pdp8", self.pdp8("PLS; HLT"), "punch=out", "-e", "after assert pdp ac == 1",
                   "-i")
        self.command(b"run\n", b"out.partial")
        self.command(b"quit\n", b"has not been saved")
        self.assertEqual(self.process.wait(60), 1)
        self.assertFalse((self.folder / "out").exists())
