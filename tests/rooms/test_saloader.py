"""SALOADER, DSKWTR and DSKRDR, against annex I of the TELCOM thesis."""

import itertools
import struct

from tests.peers.hercules import Hercules
from tests.rooms.guests import GuestTest, cards
from tests.support import ROOT

EXAMPLE = ROOT / "examples/saloader"
INIT = "INIT01: CSECT; BR 14"


def card(text):
    return text.ljust(80).encode("cp037")


class Loading(GuestTest):
    def module(self, source):
        """Its cards."""
        self.tool("asm360", "-o", "module.obj", self.write("module.s", cards(source + "; END")))
        deck = self.read("module.obj")
        return [deck[at:at + 80] for at in range(0, len(deck), 80)]

    def load(self, *modules, parameters=(), status=0):
        self.tool("isere-load", "saloader", "-o", "loader.deck")
        self.write("system.deck", self.read("loader.deck") + b"".join(sum(modules, [])))
        result = self.sim("ipl", "deck=system.deck", *parameters, status=status,
                          commands=["run", "dump host 0 7FFF core"][:2 - status])
        self.core = b"" if status else self.read("core")
        return result

    def section(self, number):
        """The name, the relocation factor, the address and the bytes."""
        address, = struct.unpack_from(">I", self.core, 0x2000 + 4 * number)
        name, factor, length = struct.unpack_from(">8siI", self.core, address - 16)
        return name.decode("cp037"), factor, address, self.core[address:address + length]

    def example(self):
        for name in ("init", "greet", "type"):
            self.tool("asm360", "-I", EXAMPLE, "-o", f"{name}.obj", EXAMPLE / f"{name}.s")
        return "init.obj", "greet.obj", "type.obj"


class Sections(Loading):
    def test_the_first_cards_are_the_absolute_loader(self):
        self.tool("isere-load", "saloader", "-o", "loader.deck")
        deck = self.read("loader.deck")
        self.assertEqual(deck[8:24].hex(), "02000000b0000010" "0000001860000038")
        self.assertEqual([deck[at + 5:at + 12].hex() for at in range(80, 400, 80)],
                         [f"{24 + 56 * i:06x}40400038" for i in range(4)])

    def test_sections_load_in_any_order(self):
        for order in itertools.permutations(self.example()):
            self.assertEqual(self.tool("isere-load", "saloader", "-o", "s.deck", *order).err, "")
            self.assertEqual(self.sim("ipl", "deck=s.deck").out, "BONJOUR, FROM UNIT 00C\n")

    def test_map_entries_and_constants_of_each_length(self):
        self.load(self.module("ALPHA07: START 64; X: DC A(X),AL3(X+1),AL2(X+2),AL3(0-X);"
                              "B99: CSECT; DS 5F; ENTRY Y; Y: DS F"), self.module(INIT))
        name, factor, address, text = self.section(7)
        self.assertEqual((name, factor), ("ALPHA07 ", address - 64))
        self.assertEqual(text.hex(), f"{address:08x}{address + 1:06x}{address + 2:04x}"
                                     f"{-address & 0xFFFFFF:06x}")
        self.assertEqual(self.section(99)[::3], ("B99     ", bytes(24)))

    def test_ali_and_rep(self):
        *front, relocations, end = self.module("A02: CSECT; DC A(*,*),F'0'")
        self.load(self.module(INIT), [card(".ALI"), *front, card(".REP 0000 0000,0020"),
                                      relocations, card("\x02REP 0006 0030,CAfe"), end])
        self.assertEqual(self.section(2)[2:], (0x3010, bytes.fromhex("00003030 00000030 CAFE0000")))

    def test_rep_may_replace_a_section_s_last_halfword(self):
        *front, end = self.module(INIT + "; DC H'0'")
        self.write("a.obj", b"".join([*front, card(".REP 0002 CAFE"), end]))
        self.assertEqual(self.tool("isere-load", "saloader", "-o", "a.deck", "a.obj").err, "")

    def test_init_gets_its_pointers(self):
        for memory, size in (("64K", 0x10000), ("16M", 0x1000000)):
            self.load(self.module("INIT00: CSECT; USING *,15; MVC P,0(1); STM 12,15,R; BR 14;"
                                  "P: DS XL28; R: DS 4F"), parameters=[f"memory={memory}"])
            address, text = self.section(0)[2:]
            words = struct.unpack(">11I", text[12:])
            self.assertEqual(words[:5] + words[6:8] + words[10:], (
                0x200, 0x2000, address + 56, address, 0x00C, size, 0x2000, address))


class Refusals(Loading):
    def refused(self, code, text, *modules, warning=None, parameters=()):
        result = self.load(*modules, status=1, parameters=parameters)
        self.assertRegex(result.out, f"^SALOADER: {text}")
        self.assertIn(f"wait at EE00{code}", result.err)
        if warning is not None:
            self.write("sections.obj", b"".join(sum(modules, [])))
            self.assertIn(warning, self.tool("isere-load", "saloader", "sections.obj").err)

    def test_a_bad_name(self):
        for source in ("ALPHA: CSECT; DS F", "A7: CSECT", "A_B07: CSECT", "DS F", "C01: COM; DS F"):
            self.refused("21", "BAD SECTION NAME +CARD +1", self.module(source), warning="digits")

    def test_an_entry_that_is_taken(self):
        self.refused("22", "TVT ENTRY IS TAKEN +CARD +4 OTHER01", self.module(INIT),
                     self.module("OTHER01: CSECT"), warning="INIT01 has that entry")

    def test_a_section_that_does_not_fit(self):
        self.refused("23", "SECTION DOES NOT FIT", self.module(INIT + "; DS 65000F"),
                     warning="less than 264K")

    def test_an_unknown_card(self):
        self.refused("24", "UNKNOWN CARD", self.module("PUNCH ' PHASE A';" + INIT), warning="ALI")

    def test_cards_out_of_order(self):
        esd, text, relocations, end = self.module(INIT + "; DC A(*)")
        for order in ([text], [end], [esd, text, esd], [esd, relocations, text],
                      [esd, card(".REP 0000 0000"), text]):
            self.refused("25", "CARD OUT OF ORDER", order)
        self.refused("25", "CARD OUT", [esd, card(".ALI"), text, end], warning="before a module")

    def test_an_address_outside_its_section(self):
        esd, text, end = self.module(INIT)
        self.refused("26", "ADDRESS OUTSIDE", [esd, text[:7] + b"\1" + text[8:], end])
        self.refused("26", "ADDRESS OUTSIDE", [esd, text, card(".REP 0000 0000,0000"), end],
                     warning="lie in the module")

    def test_a_constant_that_leads_out_of_its_section(self):
        for rest in ("DC V(OTHER02)", "DC A(B02); B02: CSECT", "CXD"):
            self.refused("27", "CONSTANT NOT", self.module(f"{INIT}; {rest}"), warning="constant")

    def test_a_malformed_rep_card(self):
        esd, text, end = self.module(INIT + "; DS 9H")
        for rep in (".REP 0001 0000", ".REP 0000 00G0", ".REP 0000", ".REP 0000 0000;0000"):
            self.refused("28", "BAD REP CARD", [esd, text, card(rep), end], warning=".REP AAAA")

    def test_the_end_of_the_file_inside_a_module(self):
        self.refused("29", "END OF FILE BEFORE END", self.module(INIT)[:-1])

    def test_a_reader_that_fails(self):
        self.load(self.module(INIT))
        result = self.sim("ipl", "deck=system.deck", status=1, commands=[
            "watch host 21A0", "run", "watch host off", "load host " + self.spoiler(), "run"])
        self.assertIn("READER FAILED", result.out)

    def spoiler(self):
        """Storage in which SALOADER's read is a command that the reader rejects."""
        at = self.core.index(bytes.fromhex("20000050"), 0x200) - 4
        return f"{self.write('command.raw', bytes([1]))} at={at:X}"

    def test_no_init(self):
        self.refused("2B", "NO INIT SECTION\n", self.module("A01: CSECT"), warning="name one INIT")

    def test_the_loader_s_own_cards_cut_short(self):
        self.tool("isere-load", "saloader", "-o", "loader.deck")
        self.write("cut.deck", self.read("loader.deck")[:800])
        self.assertIn("own cards", self.sim("ipl", "deck=cut.deck", status=1).err)

    def test_a_disk_that_cannot_take_the_system(self):
        self.tool("isere-load", "disk", "--cylinders", "1", "-o", "disk")
        blank = self.read("disk")
        self.write("bare", blank.replace("VOL1".encode("cp037"), bytes(4)))
        self.refused("2C", "DISK 194 HAS NO LABEL", self.module(INIT), parameters=["disk=bare"])
        self.refused("2D", "DISK 194 CANNOT", self.module(INIT), parameters=["disk=disk"])
        self.refused("2D", "DISK 194 CANNOT", self.module(INIT + "; DS 30000F"),
                     parameters=["disk=disk", "access=write"])
        self.assertEqual(self.read("disk"), blank)


class Disks(Loading):
    def system(self, kind):
        """The example, and a section that spans cylinders."""
        self.write("big.obj", b"".join(self.module("BIG50: CSECT; DC 30000A(*)")))
        self.tool("isere-load", "saloader", "-o", "s.deck", "big.obj", *self.example())
        self.tool("isere-load", "disk", "--type", kind, "--cylinders", "5", "-o", "disk")

    def check_storage(self, core):
        self.core = core
        address, text = self.section(50)[2:]
        self.assertEqual(struct.unpack(">30000I", text), tuple(range(address, address + 120000, 4)))

    def test_the_system_writes_itself_to_disk_and_loads_from_it(self):
        for kind in ("2311", "2314"):
            self.system(kind)
            first = self.sim("ipl", "deck=s.deck", "disk=disk", "access=write")
            second = self.sim("disk", "disk=disk", commands=["run", "dump host 0 1FFFF core"])
            self.assertEqual(first.out + second.out, "BONJOUR, FROM UNIT 194\n" * 2)
            self.check_storage(self.read("core"))
        self.assertIn("DSKRDR: READ FAILED", self.sim("disk", "disk=disk", "memory=64K",
                                                      status=1).out)

    def on_hercules(self, unit, *devices):
        with Hercules(self.folder, ["0009 1052-C /", *devices]) as hercules:
            hercules.run(f"ipl {unit}")
            self.check_storage(hercules.storage(0x20000))
            return "".join(hercules.log)

    def test_hercules_boots_the_deck_and_the_disk(self):
        self.system("2314")
        blank, reader = self.read("disk"), "000C 3505 s.deck ebcdic eof"
        self.assertIn("FROM UNIT 00C", self.on_hercules("00c", reader))
        self.sim("ipl", "deck=s.deck", "disk=disk", "access=write")
        self.assertIn("FROM UNIT 194", self.on_hercules("194", "0194 2314 disk"))
        self.write("theirs", blank)
        self.assertIn("FROM UNIT 194", self.on_hercules("00c", reader, "0194 2314 theirs"))
