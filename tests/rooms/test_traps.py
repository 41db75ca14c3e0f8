"""Breakpoints and watches are traps in the processors' own loops. The references are a run without
them, and a traced one, in which the debugger itself looks before every instruction."""

import random
import re

from tests.rooms.guests import GuestTest
from tests.support import ROOT, SEED

KEYS = "write\n20\n12\nread\n20\n12\nend\n"
LAST = {"host": "FFFF", "pdp": "27777", "ucb": "1FFF", "solar": "FFFF"}
EVERY_STORE_OF_THE_360 = """
LA 2,5; LA 9,AREA; MVC 96(8),NEW; LA 3,X'30'; LA 4,2048(,15); SSK 3,15
LOOP: ST 2,0(,9); STH 2,6(,9); STC 2,9(,9); STM 2,5,12(9); OI 29(9),1; XI 30(9),1; TS 31(9)
CVD 2,32(,9); AP 32(8,9),=P'7'; UNPK 40(5,9),32(8,9); AD 2,=D'1'; STD 2,48(,9)
EX 0,MOVE; XC 100(256,9),0(9); TR 56(2,9),0(15); SVC 0
BACK: BCT 2,LOOP; LPSW WAIT
MOVE: MVC 60(4,9),0(9)"""
EVERY_STORE_OF_THE_PDP8 = """
*0; 0; JMP I 0
*10; 277
*200
LOOP, TAD N; DCA 300; ISZ 301; TAD N; DCA I P; ISZ I Q; TAD N; DCA I 10; JMS SUB; JMS I R
7431; TAD N; MQL; TAD N; 7445; 304; 7447; CLA; CDF 10; TAD N; DCA I P; CDF 0
ISZ PATCH
PATCH, 7000; CLA; 6040; ION; NOP; NOP; 6042; ISZ N; JMP LOOP; HLT
SUB, 0; JMP I SUB
N, -3; P, 302; Q, 303; R, SUB"""


def reports(text):
    return [line for line in text.splitlines() if not re.match(r" *\d+\.\d{9} ", line)]


class Traps(GuestTest):
    def same_as_traced(self, room, traps, stops=12):
        """Returns the reports."""
        commands = [*traps, *["run"] * stops]
        trapped = reports(self.sim(*room, commands=commands).err)
        self.assertEqual(trapped,
                         reports(self.sim(*room, commands=["trace instructions", *commands]).err),
                         traps)
        return "\n".join(trapped)

    def s360_room(self, key):
        self.s360(EVERY_STORE_OF_THE_360,
                  f"DS 0D; NEW: DC X'00{key}00000',A(BACK); WAIT: DC X'0002000000000000';"
                  "AREA: DC 400X'00'")
        self.tool("asm360", "-o", "test.elf", "test.s")
        return [self.write("test.room", "machine host s360 timer=off\nload host test.elf\n"
                                        "deposit host r15 1000\nstart host 1000\n")]

    def test_each_store_of_the_360_is_seen(self):
        for key in "03":
            room = self.s360_room(key)
            for offset in (3, 7, 9, 15, 29, 30, 31, 39, 44, 48, 57, 63, 103):
                where = f"AREA+{offset:X}"
                self.assertIn("has changed",
                              self.same_as_traced(room, [f"watch host {where} {where}"], 7), where)

    def test_the_longest_store_is_seen_to_its_last_byte_and_no_further(self):
        room = "ipl", self.s360("MVC 1024(256,15),ONES", "ONES: DC 256X'FF'")
        for where, seen in (("13FF", False), ("1400", True), ("14FF", True), ("1500", False)):
            told = self.sim(*room, commands=[f"watch host {where} {where}", "run"]).err
            self.assertEqual("has changed" in told, seen, where)

    def test_the_360_s_registers_and_what_it_stores_by_itself(self):
        room = self.s360_room("0")
        for traps in (["r2"], ["f2"], ["r9", "r2", "r4"], ["cc"], ["24"], ["r13", "AREA+0"]):
            self.assertIn("has changed",
                          self.same_as_traced(room, [f"watch host {where}" for where in traps]))
        spinning = "ipl", self.s360("L: LA 1,1(1); B L")
        for where in ("50", "1000"):  # the timer, and the channel
            self.assertIn("has changed",
                          self.sim(*spinning, commands=[f"watch host {where}", "run for 9s"]).err)

    def test_each_store_and_register_of_the_pdp8_is_seen(self):
        room = "pdp8", self.pdp8(EVERY_STORE_OF_THE_PDP8)
        for where in "300 301 302 303 304 305 10 0 10302 SUB PATCH mq modeb df ion ac pc".split():
            told = self.same_as_traced(room, [f"watch pdp {where}"], 4)
            self.assertIn("has changed", told, where)

    def test_a_breakpoint_at_any_instruction(self):
        room = "pdp8", self.pdp8(EVERY_STORE_OF_THE_PDP8)
        told = self.same_as_traced(room, ["break pdp PATCH PATCH"], 4)
        self.assertEqual(told.count("breakpoint"), 3)
        told = self.same_as_traced(room, ["break pdp 0 7777"], 90)
        self.assertEqual(told.count("breakpoint"), 90)
        told = self.same_as_traced(self.s360_room("3"), ["break host 1000 1FFF"], 70)
        self.assertEqual(told.count("breakpoint"), 70)

    def test_the_8x300_s_registers_and_memory(self):
        room = "8x300", self.x300("CPU 8X300; XMIT 3,R1; XMIT 255,AUX; L: MOVE R1,IVR;"
                                  "MOVE R1,RIV7; ADD R1,R1; NZT R1,L; E: JMP E")
        for where in "r1 ovf ivr right02 pc".split():
            self.assertIn("has changed", self.same_as_traced(room, [f"watch x300 {where}"], 5))

    def rooms(self):
        self.tool("asmpdp8", "-o", "hello.oct", ROOT / "examples/pdp8/hello.pal")
        return ((("ucb", "mode=multiplex"), {"host": "FF00", "ucb": "1F00"}),
                (("ctc",), {"host": "FF00", "ucb": "1F00"}),
                (("tran", "deck=hello.oct", "start=200"), {"host": "FF00", "pdp": "17000"}),
                (("solar",), {"solar": "F000", "host": "FF00", "ucb": "1F00"}))

    def test_those_that_are_not_hit_leave_the_course_as_it_is(self):
        start = ["trace channel pda tags interruptions", "run for 5.5s"]
        for room, unused in self.rooms():
            free = self.sim(*room, commands=[*start, "run"], stdin=KEYS)
            traps = [command for machine, at in unused.items()
                     for command in (f"break {machine} {at}", f"watch {machine} {at}")]
            traps += ["break host 0 FFFF if f6 == 1", "watch host f4"]
            for commands in ([*traps, *start, "run"], [*start, *traps, "run"]):
                held = self.sim(*room, commands=commands, stdin=KEYS)
                self.assertEqual((held.out, held.err), (free.out, free.err), room)

    def test_stopping_one_machine_does_not_upset_the_others(self):
        """It is often stopped while another is in the middle of an instruction."""
        dice = random.Random(SEED)
        for room, machines in self.rooms():
            free = self.sim(*room, stdin=KEYS).out
            for machine in machines:
                commands = []
                for _ in range(15):
                    commands += [f"run for {dice.randrange(900000)}us",
                                 f"break {machine} 0 {LAST[machine]}",
                                 *["run for 1s"] * dice.randrange(1, 40), f"break {machine} off"]
                commands += ["run", f"history {machine} 100000"]
                held = self.sim(*room, commands=commands, stdin=KEYS)
                self.assertEqual(held.out[:len(free)], free, (room, machine))
                self.assertNotIn("warning", held.err)

    def test_firmware_that_waits_is_woken_by_a_breakpoint_in_its_loop(self):
        told = self.sim("ucb", commands=["run", "break ucb 0 FFF", "run"]).err
        self.assertRegex(told, r"(?s)ucb waits in a loop.*ucb has reached a breakpoint")
