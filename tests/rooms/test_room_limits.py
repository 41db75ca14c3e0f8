"""The edges of the machines, their units and their past."""

from tests.rooms.channel_programs import ChannelTest

PROTECTION_CHECK = 0x10
SPACE_ONE, SPACE_THREE = "0B", "1B"


class Printer(ChannelTest):
    def printed(self, settings, steps, machine=""):
        seen = self.seen(f"00E printer {settings}; attach host 00E paper", steps, machine)
        return seen, self.read("paper").decode()

    def test_a_skip_to_each_channel(self):
        """Each page starts with a skip to channel 1, and then has the letter of another channel."""
        steps = "; ".join(f"run 00E 8B {0x83 + 8 * channel:02X} 01={letter.encode('cp037').hex()}"
                          for channel, letter in enumerate("ABCDEFGHIJKL", 1))
        for form, nine, twelve in ((66, 63, 61), (72, 69, 67)):
            seen, paper = self.printed(f"form={form}", steps)
            self.assertEqual([(page.strip(), page.rstrip().count("\n") + 1)
                              for page in paper.split("\f")],
                             list(zip("ABCDEFGHIJKL",
                                      (1, 7, 13, 19, 25, 31, 37, 43, nine, 49, 55, twelve))))

    def test_the_first_and_the_last_motion(self):
        """Three lines, and channels 1 and 12, are taken; four, and channels 0 and 13, are not."""
        for commands, sense in (("19 89 E1", "[]"), ("21 81 E9", "[80]")):
            steps = "; ".join(f"run 00E {command}=C1; sense" for command in commands.split())
            seen, _ = self.printed("", steps)
            self.assertEqual([word for word in seen.split() if word[0] == "["], [sense] * 3)

    def test_the_lines_at_which_channels_12_and_9_are_sensed(self):
        """From line 55, it spaces to 58, and then a line at a time to 64."""
        steps = [f"run 00E DB {SPACE_THREE}"] + [f"run 00E {SPACE_ONE}"] * 6
        seen, _ = self.printed("ends=apart", "; ".join(steps))
        self.assertEqual([word for word in seen.split() if word in ("04", "05", "06")],
                         ["04", "04", "04", "05", "04", "06", "04"])

    def test_the_last_position(self):
        """On a strict machine and without SLI, any count but 132 is an incorrect length."""
        counts = (131, 132, 133)
        seen, _ = self.printed("", "; ".join(f"run 00E 09/00*{count}" for count in counts),
                               "strict=on")
        self.assertEqual(seen, "cc0 0840 04 cc0 08 04 cc0 0840 04")


class Protection(ChannelTest):
    def test_the_fetching_of_a_ccw(self):
        """The block at 2000 has key 1. Only its fetch bit keeps a channel of another key from the
        CCW there, whether that is the first, or is chained to from the last before the block."""
        cases = [(block, key, first) for first in (0x2000, 0x1FF8) for block in (0x10, 0x18)
                 for key in (0, 1, 2)]
        code = [f"""LA 1,{block}; SSK 1,2; MVC 72(4),=X'{key:X}0{first:06X}'; XC 64(8),64
                    SIO 14; BNZ *+12; TIO 14; BC 2,*-4; MVC {i}(1,9),69; TIO 14; BC 2,*-4"""
                for i, (block, key, first) in enumerate(cases)]
        deck = self.s360(";".join(["L 2,=A(X'2000'); L 9,=A(X'3000')", *code]),
                         "ORG TEST+X'FF8'; CCW 3,0,X'60',1; CCW 3,0,X'20',1")
        self.sim("ipl", deck, commands=["run", f"dump host 3000 {0x2FFF + len(cases):X} status"])
        self.assertEqual(dict(zip(cases, self.read("status"))),
                         {case: PROTECTION_CHECK * (case[:2] == (0x18, 2)) for case in cases})


class Past(ChannelTest):
    def test_back_to_the_very_first_instruction(self):
        self.s360("LA 1,1; LA 1,2; LA 1,3")
        self.write("s360.room", "machine host s360\nload host test.obj\nstart host\n")
        rooms = {"host": (["s360.room"], "001000"),
                 "pdp": (["pdp8", self.pdp8("IAC; IAC; IAC; HLT", "pdp.elf")], "00200"),
                 "x300": (["8x300", self.x300("XMIT R1,1; XMIT R1,2; XMIT R1,3; JMP *")], "0000")}
        for machine, (room, first) in rooms.items():
            with self.subTest(machine):
                told = self.sim(*room, commands=["step 3", "back 3", "step 1", "back 2"],
                                status=1).err
                self.assertIn(f"{machine} is at {first} ", told)
                self.assertIn(f"error: {machine} has run only 1 instruction\n", told)
