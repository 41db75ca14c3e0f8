"""MADAM's dialogue, after annex 6 of Arnaud (1979).

Z, H, G and I follow legible examples, and so does P's layout. F's syntax is pieced together, with
the fields' positions from annex 5. K's example could be read as a range, but its stops rule that
out. The original typed two ? after a load, probably for the tape's last characters; L does not.
No legible example of D, O, E, R, C or V survives, and F ? and a lone E or K are additions.
"""

import random
import re

from tests.rooms.saved_file import Record, SavedFile
from tests.support import ROOT, SEED, ToolTest

# Words 002 to 006 are those that the annex prints, as far as they can be read; the loop needs 007.
# The rest only fills the addresses that its dialogues name, and starts again when the keys are 0.
FIRMWARE = """\
         ORG   0
         XMIT  IVR,H'0F'
         XMIT  RB7,1,1
         XMIT  AUX,1
         XMIT  R11,0
CLEAR    MOVE  R11,0,LB7     Z,Z,ECR
         ADD   R11,R11
         NZT   OVF,*+2
         JMP   CLEAR
""" + "         NOP\n" * 12 + """\
         JMP   REST
         ORG   H'70'
REST     NZT   RB7,1,*
         JMP   0
         END
"""

COUNTER = "deposit {0} 0 C001 2101 E001\n"  # XMIT AUX,1; ADD R1,R1; JMP 1
EXCHANGE = r'type "write\n3\n12\nread\n3\n12\nend\n"'


class Dialogue(ToolTest):
    def setUp(self):
        super().setUp()
        self.tool("asm8x300", "-o", "annex.s19", self.write("annex.s", FIRMWARE))
        self.write("u.room", "machine u ucb\nload u annex.s19\nmadam tape=annex.s19\n")
        self.write("x.room", "machine x 8x300\n" + COUNTER.format("x") + "madam\n")

    def say(self, *lines, room="u.room", **options):
        return self.sim(room, "-i", stdin="".join(f"{line}\n" for line in lines), **options)

    def converse(self, transcript, room="u.room"):
        """Lines after "*" or ">" are typed; the others are MADAM's, with _ for any digit."""
        lines = [line.strip() for line in transcript.strip().splitlines()]
        typed = [line for line in lines if re.match(r"\*(?!\*)|>", line)]
        answers = "".join(f"{line}\n" for line in lines if line not in typed)
        shown = self.say(*(line[1:] for line in typed), room=room).out
        self.assertRegex(shown, "^" + re.escape(answers).replace("_", "[0-9A-F]") + r"\Z")
        return shown


class Annex(Dialogue):
    def test_1_the_definition_of_a_format(self):
        self.converse("""
            *E=0
            *F A1=10 12 A2=13 15 A3=16 18 ;
            *P 004
            004 A1=06 A2=07 A3=00
        """)

    def test_2_clearing_the_counter_and_one_step(self):
        """The annex starts at the first answer of H."""
        self.converse("""
            *K 000
            *G A=X N=FFF K
            *** I=0 A=001 N=F002
            *R
            *H
            A=000 C=F002
            *Z
            *H
            A=000 C=0000
            *G A=X N=1
            *** I=0 A=001 N=FFFF
        """)

    def test_3_loading_and_breakpoints(self):
        """The annex starts at L. Its operator's pace made the 0200 and the 0311, and a reset of the
        channel probably led to address 0, for which the keys stand here. Its first count is 040F
        and its second one less, which is what the loop takes."""
        shown = self.converse("""
            *K 005
            *G A=X N=1
            *** I=0 A=001 N=FFFF
            *L
            *S 000 1FF
            *H
            A=001 C=0000
            *K 000 013
            *G A=X K
            *** I=0 A=014 N=040E
            *G A=X
            *H
            A=070 C=____
            *C 0
            *G A=X K
            *** I=0 A=001 N=____
            *G A=X K
            *** I=0 A=014 N=____
        """)
        first, second = (int(line[-4:], 16) for line in shown.splitlines()[-2:])
        self.assertEqual(second - first, 0x071F - 0x0311)

    def test_4_entering_some_fields(self):
        """The first address is illegible, but 049 follows it."""
        self.converse("""
            *I 048
            >C=07 N
            049
            >S=02, D=0F; N
            04A
            >A2=01, S=17, D=1F; N
            04B
            >A3=04, A2=00, A1=04, C=05, S=14, R=01, D=00; N
            04C
            >C=07, I=40; N
            04D
            >A3=07, A2=02, A1=04, C=06, S=15, R=01;
            *examine u 48 4D
            0048  0000E000 0000020F 0008171F 0104B420 0000E040 01D4D520
        """)

    def test_5_printing_and_mending(self):
        self.converse("""
            *I 004 S=07, D=09
            *P 002 006
            002 VI=00 A3=00 A2=07 A1=07 C=06 S=00 R=00 D=01 I=01
            003 VI=00 A3=00 A2=07 A1=07 C=06 S=09 R=00 D=00 I=00
            004 VI=00 A3=00 A2=07 A1=06 C=00 S=07 R=00 D=09 I=09
            005 VI=00 A3=00 A2=07 A1=07 C=01 S=09 R=00 D=09 I=09
            006 VI=00 A3=00 A2=07 A1=07 C=05 S=08 R=00 D=08 I=08
            *I 004
            >S=09, D=17
            *P 004 004
            004 VI=00 A3=00 A2=07 A1=06 C=00 S=09 R=00 D=17 I=17
        """)

    def test_the_errors_that_it_detects(self):
        tape = self.read("annex.s19").decode()
        self.write("bad.s19", tape.replace("003FCF0F", "003FCF0E"))
        for line, message in (("F A=20 21;", "from 0 to 1F"), ("F A=0 8;", "from 0 to 7"),
                              ("I 0 C=8", "C is from 0 to 7"), ("I 0 B=1", "no field B; it has VI"),
                              ("L bad.s19", "checksum")):
            self.assertIn(message, self.say(line, status=1).err)
        self.assertEqual(self.say("W", status=1).out, "?\n")


class Commands(Dialogue):
    def test_a_format_at_its_limits_over_several_lines(self):
        fields = [f"F{number:03}={number:X} {number + 7:X}" for number in range(20)]
        shown = self.say("f", *fields, "n=1F 1F;", "i 100 n=1, f000=ff n f019=1",
                         "examine u 100 101", "F ;", "F ?").out
        self.assertRegex(shown, r"^101\n0100  800000FF 00080000\nF000=00 07 .* N=1F 1F ;\n$")
        self.assertIn("at most 21", self.say("F", *fields, "A=0 0 B=0 0;", status=1).err)

    def test_mistakes_have_their_place(self):
        for line, column, message in (
                ("F ABCDE=0 1;", 3, "up to 3 more"), ("F A=0 1 a=2 3;", 9, "already has"),
                ("F A=3 2;", 7, "from 3 to A"), ("F A=0 1; B", 10, "write: F"),
                ("I 1FFF C=1; N", 13, "passes the end"), ("I 2000", 3, "past the highest"),
                ("I 0 C=1; S=2", 10, "write: I"), ("I 0 C=", 6, "write: I"), ("P", 1, "write: P"),
                ("P 5 4", 5, "ends before"), ("G N=0", 5, "from 1 to FFFF"),
                ("G N=10000", 5, "from 1 to FFFF"), ("G X", 3, "write: G"), ("H 1", 3, "write: H"),
                ("K 1 NOWHERE", 5, "neither"), ("S", 1, "write: S"), ("C 100", 3, "from 0 to FF"),
                ("E=1", 3, "from 0 to 0"), ("L=annex.s19", 1, "write: L"),
                ("D 100 101", 1, "nothing has been loaded"), ("O 0 1 0 8", 9, "from 0 to 7"),
                ("madam keys=r99", 7, "no register"), ("madam keys=bus_in", 7, "cannot drive")):
            self.assertRegex(self.say(line, status=1).err, f"^<stdin>:1:{column}: .*{message}")
        for line in "D", "D 5 4", "D 0 2000", "D 0 1 a b":
            refused = self.say(line, status=1)
            self.assertEqual((refused.out, refused.err.count("error:")), ("", 1), line)
        self.assertIn("no tape", self.say("L", room="x.room", status=1).err)
        self.assertIn("MADAM serves", self.sim("ucb", commands=["madam host"], status=1).err)

    def test_the_longest_count_and_a_count_cut_short_by_a_breakpoint(self):
        self.converse("""
            *G A=0 N=FFFF
            *** I=0 A=001 N=FFFF
            *examine x r1
            r1  FF
            *K 2 1FFF
            *K
            002 1FFF
            *G K N=10
            *** I=0 A=001 N=FFF2
            *G N=3
            *** I=0 A=002 N=FFFF
            *S 2
            *K
            1FFF
        """, "x.room")

    def test_a_free_run_lasts_a_keystroke_and_goes_on_under_the_monitor(self):
        """100 ms are 400,000 cycles, or 61A80."""
        self.converse("""
            *G
            *H
            A=002 C=1A80
            *G
            *Z
            *run for 1us
            *R
            *run for 250ns
            *H
            A=001 C=0005
        """, "x.room")

    def test_keys_and_lamps(self):
        """The program adds 1 to the keys, on the left bank, and shows that on the right."""
        self.write("k.room", "machine x 8x300\nunit x 1 input\n"
                   "deposit x 0 C701 CF02 C001 371F C917 0917 E003\n"
                   "madam keys=left01 lamps=right02")
        self.converse("""
            *C 41
            *G N=20
            *** I=0 A=___ N=FFFF
            *V
            V=42
        """, "k.room")

    def test_each_of_eight_environments_has_its_own(self):
        """The first runs 61A80 cycles, and then up to one turn of 20 µs beside the last."""
        self.write("e.room", "".join(
            f"machine m{number} 8x300\n" + COUNTER.format(f"m{number}") for number in range(9)))
        self.converse("""
            *madam m7
            *F OP=D F;
            *K 1
            *E = 0
            *P 1
            001 C=01 S=01 R=00 D=01 I=01
            *K
            *G
            *E=7
            *E
            E=7 m7
            *P 1
            001 OP=01
            *G K
            *** I=7 A=002 N=0002
            *E=0
            *H
            A=00_ C=1A__
        """, "e.room")
        self.assertIn("from 0 to 7", self.say("madam", "E=8", room="e.room", status=1).err)
        self.assertIn("first 8", self.say("madam m8", room="e.room", status=1).err)

    def test_a_script_and_options_say_the_same_as_a_pipe(self):
        lines = ["I 5", "# a remark", "C=0,", "S=1; N", ";", "P 5", "G A=0 N=2", "Q",
                 "examine u pc"]
        piped = self.say(*lines).out
        self.assertRegex(piped, r"^006\n005 .* C=00 S=01 .*\n\*\*\* .*\npc  0002\n$")
        self.assertEqual(self.sim("u.room", commands=lines).out, piped)
        self.write("s.room", "\n".join(["include u.room", *lines]))
        self.assertEqual(self.sim("s.room", commands=["quit"]).out, piped)
        for wrong in ["Q", "P 5"], ["exmaine u pc"]:
            refused = self.sim("u.room", commands=["P 0", *wrong], status=2)
            self.assertEqual((refused.out, "no such command" in refused.err), ("", True))


class Tapes(Dialogue):
    def test_it_reads_its_own_tape_and_srecord_does_too(self):
        self.say("I 4 C=7", "D 0 1FF a;b=.s19", "dump u 0 14 words.raw")
        self.peer("srec_cat", "a;b=.s19", "-crop", "0", "0x54", "-o", "peer.raw", "-binary")
        self.assertEqual(self.read("peer.raw"), self.read("words.raw"))
        self.write("empty.room", "machine u ucb\nmadam\n")
        self.assertEqual(self.say("L a;b=.s19", "P 0 80", room="empty.room").out,
                         self.say("I 4 C=7", "P 0 80").out)

    def test_a_lone_processor_s_words_are_as_wide_as_the_format(self):
        self.assertIn("S1090000C0012101E001", self.say("D 0 2", room="x.room").out)
        self.assertIn("S106000005C001", self.say("F X=10 12;", "I 0 X=5", "D 0 0",
                                                 room="x.room").out)
        self.assertIn("more than the format's 16",
                      self.say("deposit x 1 12101", "D 0 2", room="x.room", status=1).err)

    def test_a_prom_s_tape_is_that_chip(self):
        self.tool("isere-load", "prom", "--word", "32", "--lanes", "18-16,15-8", "--range", "4-83",
                  "--size", "128", "-o", "chip.raw", "annex.s19")
        for number, bits, mask in (1, "10 12", 7), (2, "8 F", 0xFF):
            self.say(f"O 4 83 {bits} chip.tape")
            told = self.peer("srec_cat", "chip.tape", "-Ascii_Hex", "-o", "peer.raw", "-binary").err
            chip = bytes(byte & mask for byte in self.read(f"chip-0004-{number}.raw"))
            self.assertEqual((self.read("peer.raw"), told), (chip, ""))
            self.assertIn(f"$S{sum(chip):04X},", self.read("chip.tape").decode())

    def test_an_entry_point_does_not_move_the_application(self):
        self.write("e.s", " ORG 9\nHERE JMP HERE\n END HERE\n")
        self.tool("asm8x300", "-o", "e.elf", "e.s")
        self.assertRegex(self.say("G N=1", "L e.elf", "H", "P HERE").out, "A=001 C=0000\n009 ")


class Past(Dialogue):
    STATE = ["help quit", "F ?", "K", "V", "P 0 8", "registers u", "H"]

    def state(self, *lines, **options):
        result = self.say(*lines, *self.STATE, **options)
        self.assertNotIn("warning", result.err)
        return result.out.split("leave the simulator\n")[1]

    def test_back_undoes_what_came_later(self):
        start = ["K 6", "G K", "F LOW=0 7;", "G N=4"]
        self.assertEqual(self.state(*start, "step u 1", "K 9", "S 6", "F HIGH=8 F;", "I 5 HIGH=0",
                                    "madam lamps=r11", "C 7", "Z", "R", "G N=9", "back u 10"),
                         self.state(*start))

    def test_a_breakpoint_and_a_count_are_met_again_after_going_back(self):
        for go in "G K", "G N=123":
            lines = self.say("K 13", go, "back u 50", "run").out.splitlines()
            self.assertEqual(lines, [lines[0]] * 2)

    def test_any_session_is_restored_whole(self):
        dice = random.Random(SEED)
        for _ in range(6):
            lines = ["G N=20"]
            for _ in range(15):
                lines += dice.choice((
                    [f"G N={dice.randrange(1, 0x900):X} K"], ["G"], ["H"], ["R"], ["Z"], ["L"],
                    [f"K {dice.randrange(0x14):X}"], ["S 4 7"], ["C 0"], ["G K N=800", "back u 1"],
                    [f"F I=0 7 X={dice.randrange(8, 16):X} F;"], ["I 3 I=80"], ["step u 3"]))
            end = ["history u 20", "run for 1ms", "G K N=500"]
            first = self.say(*lines, "save s.sav", "help quit", *end, *self.STATE)
            again = self.say("madam", "help quit", *end, *self.STATE, room="s.sav")
            self.assertEqual(first.out.split("leave the simulator\n")[1:],
                             again.out.split("leave the simulator\n")[1:], lines)
            self.assertNotIn("warning", first.err + again.err)

    def test_a_damaged_order_drops_the_past(self):
        self.say("G N=5", "save s.sav")
        for numbers, text in (([0, 6, 0, 0x2000, 1], b""), ([0, 4, 0x2001], b""), ([0, 99], b""),
                              ([0, 0], b"A\0\0\0\0\x20".ljust(126, b"\0")), ([0, 1], b"r" * 24)):
            saved = SavedFile(self.read("s.sav"))
            saved.journal[-1] = Record("M", numbers, text)
            self.write("bad.sav", bytes(saved))
            self.assertIn("is dropped", self.sim("bad.sav", commands=["history u"]).err)

    def test_a_room_without_its_machine_ends_the_mode(self):
        self.sim(self.write("p.room", "machine p pdp8\n"), commands=["save p.sav"])
        self.assertIn("no longer has", self.say("restore p.sav", "H", status=1).err)

    def test_stops_do_not_upset_an_exchange_with_the_channel(self):
        """Every word of INTCAN and INTMEM is a breakpoint for a while; then it is stepped."""
        plain = self.sim("ucb", commands=[EXCHANGE, "run"]).out
        stopped = self.say(EXCHANGE, "madam", "K DEVWRITE", "G K",
                           "K " + " ".join(f"{at:X}" for at in range(0x200)),
                           *["G K"] * 150, *["G N=1"] * 150, "G", "run", room="ucb")
        self.assertEqual(stopped.out.count("*** I=0"), 301)
        self.assertEqual(re.findall("IT .*", stopped.out), re.findall("IT .*", plain))
        self.assertIn("F1F2C140", stopped.out)


class Manual(Dialogue):
    def test_the_opening_session(self):
        page = (ROOT / "docs/madam.md").read_text()
        session = page.split("    isere> ")[1].split("\n\n")[0]
        self.converse(re.sub(r"^ *(?=madam|C=|;)", ">", session, flags=re.M), room="ucb")
