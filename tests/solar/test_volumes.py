"""Chapter 7 of the IOCS16 manual: its worked examples, and every report of its three requests."""

import random
import struct

from tests.solar.model import SolarTest
from tests.support import SEED

DISK = "unit 1 disk access=write; task T"
STANDARD = f"{DISK}; fu D9 disk length=400; fu D3 disk; fu D6 disk"
WITH_HOLES = (f"{DISK}; fu D9 disk length=400; "
              + "; ".join(f"fu {unit} disk" for unit in "D3 D5 D6 E1 E2".split()))
PREINITIALISED = f"""{DISK}; fu D7 disk length=400; fu D1 disk length=40
    fu D2 disk address=40 length=242; fu D4 disk address=282 length=110; fu D8 disk"""
HEADER, SECTOR, SECTORS = 17, 256, 24


class WorkedExamples(SolarTest):
    def spaces(self, script, units):
        """Where each unit lies, as the disk's image shows it after a write to each cylinder."""
        writes = [f"T EMOD+OUT {unit} text={unit} sector={cylinder * SECTORS + 9}"
                  for unit in units.split() for cylinder in range(401)]
        found = {}
        for unit in units.split():
            (self.folder / "pack").unlink(missing_ok=True)
            own = "; ".join(write for write in writes if f" {unit} " in write)
            result = self.solar(f"{script.replace(DISK, DISK + '; attach disk pack')}; {own}")
            image = self.read("pack")[HEADER:]
            marked = [cylinder for cylinder in range(408)
                      if image[(cylinder * SECTORS + 9) * SECTOR:][:2] != b"\0\0"]
            self.assertEqual(result.outcomes.split()[-401:],
                             ["0002"] * len(marked) + ["4080"] * (401 - len(marked)))
            found[unit] = (marked[0], marked[-1] + 1 - marked[0]) if marked else "closed"
        return found

    def mounted(self, system, spaces, units):
        return self.spaces(f"{system}; volume disk V {spaces}; T FMONT D9 label=V", units)

    def test_two_spaces_on_three_units(self):
        self.assertEqual(self.mounted(STANDARD, "0:400 1:399", "D9 D3 D6"),
                         {"D9": (0, 400), "D3": (1, 399), "D6": "closed"})

    def test_three_spaces_on_the_same(self):
        self.assertEqual(self.mounted(STANDARD, "0:400 1:300 301:99", "D9 D3 D6"),
                         {"D9": (0, 400), "D3": (1, 300), "D6": (301, 99)})

    def test_holes_that_reach_e1_and_e2(self):
        self.assertEqual(
            self.mounted(WITH_HOLES, "0:400 0:0 0:0 0:0 1:2 3:397", "D9 D3 D5 D6 E1 E2"),
            {"D9": (0, 400), "D3": "closed", "D5": "closed", "D6": "closed", "E1": (1, 2),
             "E2": (3, 397)})

    def test_holes_that_reach_d5_and_d6(self):
        self.assertEqual(
            self.mounted(WITH_HOLES, "0:400 0:0 1:300 301:99 0:0 0:0", "D9 D3 D5 D6 E1 E2"),
            {"D9": (0, 400), "D3": "closed", "D5": (1, 300), "D6": (301, 99), "E1": "closed",
             "E2": "closed"})

    def test_static_units_need_no_mount(self):
        script = f"""{DISK}; fu D1 disk length=40; fu D2 disk address=40 length=242
            fu D3 disk address=282 length=118; volume disk V 0:40 40:242 282:118"""
        self.assertEqual(self.spaces(script, "D1 D2 D3"),
                         {"D1": (0, 40), "D2": (40, 242), "D3": (282, 118)})

    def test_preinitialised_units(self):
        script = f"{PREINITIALISED}; volume disk V 0:400 0:40 40:242 282:110 392:81"
        self.assertEqual(self.spaces(script, "D7 D1 D2 D4 D8"),
                         {"D7": (0, 400), "D1": (0, 40), "D2": (40, 242), "D4": (282, 110),
                          "D8": "closed"})

    def test_their_last_space_as_printed_passes_the_end_of_the_disk(self):
        """The last example of section 7.2.5 of Bull-Sems's manual, probably a misprint."""
        script = (f"{PREINITIALISED}; volume disk V 0:400 0:40 40:242 282:110 392:%d; "
                  "T FDMONT D7; T FMONT D7 label=V")
        self.assertEqual(self.solar(script % 81).outcomes, "0000 6006")
        self.assertEqual(self.spaces(script % 8, "D8"), {"D8": (392, 8)})


class Reports(SolarTest):
    def check(self, script, outcomes):
        self.assertEqual(self.solar(script).outcomes, outcomes, script)

    def test_those_of_a_mount(self):
        good, mount = "volume disk V 0:400 1:399", "T FMONT D9 label=V"
        faulty = "; ".join(f"fault disk cylinder={cylinder}" for cylinder in range(8))
        for script, outcomes in (
                (f"{STANDARD}; {mount}", "6001"),
                (f"unit 1 disk volumes=off; task T; fu D9 disk length=400; {mount}", "6001"),
                (f"unit 1 tape; task T; fu D9 tape; {mount}", "6001"),
                (f"{STANDARD}; {good}; {mount}; {mount}", "0000 6002"),
                (f"{STANDARD}; {good}; T FMONT D9 label=VV", "6003"),
                (f"{DISK}; fu D9 disk; {good}; {mount}", "6004"),
                (f"{DISK}; fu EC disk length=400; {good}; T FMONT EC label=V", "6004"),
                (f"{STANDARD}; volume disk V 0:400 1:1 2:1 3:1; {mount}; T EMOD+IN D6 count=2",
                 "6005 0002"),
                (f"{STANDARD}; volume disk V; {mount}", "6006"),
                (f"{STANDARD}; volume disk V 1:399; {mount}", "6006"),
                (f"{STANDARD}; {good}; {faulty}; {mount}", "6007"),
                (f"{STANDARD}; {good}; fault disk offline=1; {mount}", "4001"),
                (f"{STANDARD}; T FMONT DA label=V", "A=6000"),
                (f"{STANDARD}; {good}; task S from=4000; S FMONT D9 label=V; S FDMONT D9",
                 "A=6000 A=6000")):
            self.check(script, outcomes)

    def test_a_dismount_closes_the_units_and_may_be_repeated(self):
        self.check(f"""{STANDARD}; volume disk V 0:400 1:399; T FMONT D3 label=V
            T EMOD+IN D3 count=2; T FDMONT D9; T FDMONT D9; T EMOD+IN D3 count=2
            T EMOD+OUT D9 count=2; T EMOD+IN D9 count=2; T FMONT D9 label=V""",
                   "0000 0002 0000 0000 4080 4080 0002 0000")

    def test_fread_gives_the_label_before_a_mount_and_the_table_after(self):
        script = f"{STANDARD}; volume disk AC 0:400 1:399; T FREAD D9 buffer=8000"
        self.check(script, "6002")
        self.assertEqual(self.words(0x8008, 5, script), "89AB 41C3 8D00 0000 0000")
        table = self.words(0x8000, 20, f"{script}; T FMONT D9 label=AC; T FREAD D9 buffer=8000")
        self.assertEqual(table[:19], "41C3 8D00 0000 0000")
        self.assertEqual(table.split()[5:8], ["0080", "0018", "0203"])
        self.assertEqual(table.split()[14:16] + table.split()[18:], "0000 0190 0001 018F".split())

    def test_a_slave_may_read_the_structure_into_its_own_zone(self):
        self.check(f"""{STANDARD}; volume disk V 0:400; T FMONT D9 label=V
            task S from=4000 to=41FF; S FREAD D9; S FREAD D9 buffer=1C0""", "0000 0000 6000")

    def test_a_faulty_cylinder_is_passed_over(self):
        self.check(f"""{STANDARD}; fault disk cylinder=0; fault disk cylinder=2
            volume disk V 0:400 1:399; T FMONT D9 label=V; T EMOD+OUT D3 text=OK
            T EMOD+IN D3 count=2 sector={399 * SECTORS - 1}""", "0000 0002 0002")


class Images(SolarTest):
    SYSTEM = "unit 1 disk %s; attach disk pack; task T; fu D9 disk length=4; fu D3 disk"

    def pack(self):
        self.solar(self.SYSTEM % "access=write cylinders=4 sectors=6"
                   + "; volume disk V 0:4 1:3; T FMONT D9 label=V; T EMOD+OUT D3 text=KEPT")
        return self.read("pack")

    def test_a_pack_is_kept_with_its_shape_and_only_written_if_asked(self):
        pack = self.pack()
        self.assertEqual(pack[:HEADER], b"\x89SOLAR DISK\n\x01\x00\x04\x00\x06")
        result = self.solar(self.SYSTEM % "" + """; T FMONT D9 label=V
            T EMOD+IN D3 count=4 show=ascii; T EMOD+OUT D3 text=LOST""")
        self.assertEqual(result.outcomes, "0000 0004 4004")
        self.assertIn('"KEPT"', result.out)
        self.assertEqual(self.read("pack"), pack)

    def test_a_file_does_not_replace_a_volume_that_none_keeps(self):
        result = self.solar(f"{DISK}; volume disk V 0:4; attach disk pack", status=1)
        self.assertIn("attach the file before 'volume'", result.err)

    def test_a_damaged_image_is_refused_with_its_place(self):
        pack = self.pack()
        for image, message in ((pack[:1000], "offset .*cut short"), (b"X" + pack, "not the image"),
                               (pack[:12] + b"\2" + pack[13:], "version 2"),
                               (pack[:13] + struct.pack(">H", 9999) + pack[15:], "9999 cylinders")):
            self.write("pack", image)
            self.assertRegex(self.solar(self.SYSTEM % "", status=1).err, f"pack.*{message}")

    def test_a_malformed_volume_gets_a_report(self):
        pack, chance, seen = self.pack(), random.Random(SEED), set()
        for _ in range(100):
            image = bytearray(pack)
            for _ in range(chance.randrange(1, 4)):
                at = HEADER + chance.choice((3, 4)) * SECTOR + chance.randrange(40)
                image[at] = chance.choice((0, 0x80, 0xFF, chance.randrange(256)))
            self.write("pack", image)
            outcomes = self.solar(self.SYSTEM % "access=scratch" + """; T FMONT D9 label=V
                T FREAD D9; T EMOD+OUT D3 count=4000""").outcomes
            self.assertRegex(outcomes, "^(0000|600[1356]) (0000|600[126]) (0FA0|4080)$")
            seen.add(outcomes[:4])
        self.assertLessEqual({"0000", "6001", "6003", "6006"}, seen)
