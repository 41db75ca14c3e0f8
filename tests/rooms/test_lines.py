"""The 2703's lines between two machines of a room, and the spool's DIAGNOSE."""

import re
import time

from tests.rooms.guests import GuestTest

ROOM = """machine a s360 timer=off
machine b s360 timer=off
unit a 020 bsc speed=1200
unit b 020 bsc to=a unit=020
load a a.elf
load b b.elf
start a
start b
"""

# Runs the channel program at R1, and leaves its status and sense in R2.
DO = """DO: ST 1,72; SIO X'20'; POLL: TIO X'20'; BC 2,POLL; SR 2,2; IC 2,68; SLL 2,8
TM 68,2; BZR 9; LA 1,SENSING; ST 1,72; SIO X'20'; SENSED: TIO X'20'; BC 2,SENSED; IC 2,SENSE; BR 9
SENSING: CCW 4,SENSE,0,1; ENABLE: CCW X'27',0,X'20',1; SENSE: DS X
WAIT: DC 0D'0',X'0002000000000000'; BUFFER: DS CL16"""
WRITE = """WRITE: CCW 1,TEXT,X'40',6; CCW 1,ENDING,0,2
TEXT: DC X'1002C1102632'; ENDING: DC X'1003'"""
READ = "READ: CCW 2,BUFFER,X'20',16"


class Lines(GuestTest):
    def room(self, a, a_data, b, b_data):
        for name, code, data in (("a", a, a_data), ("b", b, b_data)):
            self.s360(f"BALR 15,0; USING *,15; LA 1,ENABLE; BAL 9,DO; {code}; LPSW WAIT",
                      f"{DO}; {data}")
            self.tool("asm360", "-o", f"{name}.elf", "test.s")
        return self.write("two.room", ROOM)

    def test_a_transparent_block_takes_its_time_with_its_check(self):
        room = self.room("LA 1,WRITE; BAL 9,DO", WRITE, "LA 1,READ; BAL 9,DO", READ)
        result = self.sim(room, commands=["run", "assert b r2 == 0C00", "dump b BUFFER BUFFER+7 f"])
        self.assertEqual(self.read("f").hex(), "1002c11026320300")
        # Two SYNs, eight bytes and a DLE more, two of CRC and a pad, at 150 a second.
        self.assertRegex(result.err, r"b is in a disabled wait .* after 93\.\d+ ms")

    def test_a_read_times_out_after_three_seconds(self):
        room = self.room("NOPR 0", WRITE, "LA 1,READ; BAL 9,DO", READ)
        self.assertIn("after 3.000 s", self.sim(room, commands=["run", "assert b r2 == 0E01"]).err)

    def test_eot_and_a_short_count(self):
        for data, status in (("TEXT: DC X'37'", "0D00"), ("TEXT: DC X'02',20X'C1',X'03'", "0E02")):
            room = self.room("LA 1,WRITE; BAL 9,DO", f"WRITE: CCW 1,TEXT,0,END-TEXT; {data}; "
                             "END: EQU *", "LA 1,READ; BAL 9,DO", READ)
            self.sim(room, commands=["run", f"assert b r2 == {status}"])

    def test_noise_is_caught_and_comes_from_its_seed(self):
        room = self.room(
            "LA 3,400; AGAIN: LA 1,WRITE; BAL 9,DO; BCT 3,AGAIN", WRITE,
            """AGAIN: LA 1,READ; BAL 9,DO; CH 2,=X'0E01'; BE OVER; CH 2,=X'0E08'; BE BAD
            CLC BUFFER(7),=X'1002C110263203'; BE GOOD; CLI BUFFER+1,2; BNE AGAIN; LA 6,1(,6)
            B AGAIN; BAD: LA 5,1(,5); B AGAIN; GOOD: LA 4,1(,4); B AGAIN; OVER: EQU *""", READ)
        runs = [self.registers("b", "r4 r5 r6", room,
                               commands=[f"fault a 020 noise=4 seed={seed}", "run"])
                for seed in (1, 1, 2)]
        good, caught, unnoticed = (int(count, 16) for count in runs[0].split())
        self.assertTrue(270 < good < 340 and 25 < caught < 80 and unnoticed == 0, runs)
        self.assertEqual([run == runs[0] for run in runs], [True, True, False])

    def test_mistakes_in_a_room(self):
        for line, message in (("bsc to=a unit=20", "names an earlier bsc line"),
                              ("bsc port=70000", "port is a number"),
                              ("tty timeout=0s", "at least 1ms"),
                              ("vreader", "needs an earlier unit of the type spool"),
                              ("spool folder=s name=../X", "a spool needs folder=")):
            room = self.write("bad.room", f"machine a s360\nunit a 020 {line}\n")
            self.assertIn(message, self.sim(room, status=1).err)


class Diagnose(GuestTest):
    def room(self, code, data=""):
        self.s360(f"BALR 15,0; USING *,15; {code}; LPSW WAIT",
                  f"WAIT: DC 0D'0',X'0002000000000000'; {data}")
        self.tool("asm360", "-o", "test.elf", "test.s")
        return self.write("cp.room", "machine a s360\nunit a 0FF spool folder=spool name=ME\n"
                          "unit a 00C vreader\nunit a 00D vpunch\nload a test.elf\nstart a\n")

    def test_the_answers_to_commands(self):
        (self.folder / "spool/YOU").mkdir(parents=True)
        for text, answer in (("XFER 00D TO YOU", 0), ("xfer d to me", 0), ("XFER 00D OFF", 0),
                             ("IPL CMS", 1), ("XFER 00D TO YOU TOO", 1), ("XFER 00C TO YOU", 2),
                             ("CLOSE 123", 2), ("XFER 00D TO ../YOU", 3), ("XFER 00D TO HIM", 3),
                             ("READY 00C ANY", 3)):
            room = self.room("LA 1,TEXT; LA 2,L'TEXT; DC X'83120008'", f"TEXT: DC C'{text}'")
            self.sim(room, commands=["run", f"assert a r2 == {answer}"])

    def test_the_date_and_the_time(self):
        dates = [time.strftime("%m/%d/%y")]
        self.sim(self.room("LA 1,TEXT; DC X'8310000C'", "TEXT: DS CL16"),
                 commands=["run", "dump a TEXT TEXT+0F f"])
        date, = re.findall(r"^(.{8})\d\d:\d\d:\d\d$", self.read("f").decode("cp037"))
        self.assertIn(date, dates + [time.strftime("%m/%d/%y")])

    def test_it_is_an_operation_exception_without_a_spool(self):
        self.assertIn("operation", self.sim("ipl", self.s360("DC X'8310000C'"), status=1).err)
