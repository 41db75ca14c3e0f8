"""The channel, the tape, and the coupler with the room that shows it."""

import re

from tests.solar.model import SolarTest

TAPE = "unit 2 tape access=write %s; fu FU2 tape; task T"


class Names(SolarTest):
    def test_the_first_and_the_last_of_each_kind(self):
        for name in "SU0", "SU127":
            result = self.solar(f"{TAPE % ''}; su {name} FU2; T EMOD+OUT {name} text=ABC")
            self.assertEqual(result.outcomes, "0003", name)
        for name in "FU1", "FU125", "D1", "DF", "E1", "EF":
            result = self.solar(f"unit 2 tape; fu {name} tape; task T; T EMOD+OUT {name} text=ABC")
            self.assertEqual(result.outcomes, "0003", name)
        for name in "SU128", "FU128", "D0", "E10":
            self.solar(f"{TAPE % ''}; T RWD {name}", status=1)


class Channel(SolarTest):
    def test_each_kind_reports_what_remains_of_its_count(self):
        for kind in ("LDC", "MDC", "HDC"):
            result = self.solar(TAPE % f"channel={kind} set=3" + """; T EMOD+OUT FU2 text=ABC
                T RWD FU2; T EMOD+IN FU2 count=10 buffer=5000""", "run; examine 110 as ccb")
            self.assertEqual(result.outcomes, "0003 A=0000 0003")
            self.assertRegex(result.out, f"CS=1 DK=0 BY=1 MAE=0 CT={kind} CCN=3 MA=5000 CC=0007 in")

    def test_a_disk_counts_words_and_each_exchange_takes_two_ipis(self):
        result = self.solar("""unit 1 disk; fu D1 disk length=1; task T
            T EMOD+IN D1 count=512""", "trace channel; run")
        self.assertEqual(re.findall(r"IPI.* CS=(.) DK=1 BY=0 .* CC=(\w+)", result.err),
                         [("0", "0100"), ("1", "0000")])

    def test_the_end_of_memory(self):
        result = self.solar(TAPE % "" + "; T EMOD+OUT FU2 count=10 buffer=1FFE",
                            "run; examine 110 as ccb", "memory=8K")
        self.assertEqual(result.outcomes, "4100")
        self.assertIn("CC=0006 (no such memory)", result.out)

    def test_a_block_in_error_is_bad_data(self):
        self.write("reel.tap", b"\2\0\0\x80AB\2\0\0\x80\2\0\0\0CD\2\0\0\0")
        result = self.solar(TAPE % "" + "; attach tape reel.tap" + "; T EMOD+IN FU2 count=2" * 2)
        self.assertEqual(result.outcomes, "4002 0002")

    def test_units_that_share_a_register_set_take_turns(self):
        for number, times in ((0, [0.02, 0.04]), (1, [0.02, 0.02])):
            result = self.solar(TAPE % "" + f"""; unit 3 tape access=write set={number}; fu FU3 3
                task U; T EMOD+OUT FU2 text=A; U EMOD+OUT FU3 text=B""")
            self.assertEqual(result.times, times)

    def test_the_monitor_decodes_an_iocb(self):
        result = self.solar("deposit 5000 0A185 6000 50 8000 0FFFF 0", "examine 5000 as iocb")
        self.assertRegex(result.out, r"IMOD\+OUT SU5 buffer=6000 count=0050 .* 8000, in progress")

    def test_a_word_holds_two_characters_with_even_parity(self):
        result = self.solar("deposit 5000 as characters ACE",
                            "examine 5000 5001; examine 5000 5001 as characters")
        self.assertEqual(result.out, "5000  41C3 C500\n5000  *ACE.*\n")


class Tape(SolarTest):
    def test_positioning(self):
        read = "T EMOD+IN FU2 count=9 show=ascii"
        result = self.solar(TAPE % "" + f"""; attach tape reel.aws; T EMOD+OUT FU2 text=ONE
            T EMOD+OUT FU2 text=TWO; T WEOF FU2; T WGAP FU2; T EMOD+OUT FU2 text=THREE; T RWD FU2
            T FSRCD FU2; {read}; T BSRCD FU2; T FSFILE FU2; {read}; T BSFILE FU2
            T EMOD+INBCK FU2 count=9 show=ascii; T EMOD+IN FU2 count=2; {read}
            T RWDU FU2; {read}""")
        self.assertEqual(re.findall('"(.*)"', result.out), ["TWO", "THREE", "OWT"])
        self.assertTrue(result.outcomes.endswith("4020 4008 A=0000 4001"), result.outcomes)
        self.assertEqual(self.read("reel.aws")[:9], b"\3\0\0\0\xA0\0\xCF\x4E\xC5")


class Coupler(SolarTest):
    def test_the_rooms_story(self):
        for mode in ("burst", "multiplex", "multibyte"):
            result = self.sim("solar", f"mode={mode}", "disk=pack")
            self.assertEqual(re.findall(r"report (\w+)", result.out),
                             "6003 0000 4080 5000 0018 0018 0018 0018".split())
            record = "GREETINGS FROM GRENOBLE!"
            self.assertIn(f"THE 360 READS BACK: {record}", result.out)
            self.assertEqual(self.read("pack").find(record.encode("cp037")), 17 + (24 + 5) * 256)

    def test_going_back_tells_the_same_story(self):
        result = self.sim("solar", commands=["run for 4200ms", "save half.sav", "run"])
        self.assertTrue(result.out.endswith(self.sim("half.sav", commands=["run"]).out[-400:]))

    def test_a_coupler_needs_a_ucb(self):
        self.assertIn("must name a ucb", self.solar("unit 3 coupler to=solar", status=1).err)
