"""isere-load and isere-link, at the edges of rules that the manual states."""

import re
import shutil
import struct

from tests.rooms.guests import GuestTest, cards
from tests.rooms.images import pack, sims_pack, tap
from tests.support import BUILD, read_intel_hex


class Volumes(GuestTest):
    def test_a_dump_tells_tape_marks_short_blocks_and_cards_apart(self):
        blocks = [b"A", b"", b"AB", b"\xC1" * 79, b"\xC1" * 81, b""]
        shown = self.tool("isere-load", "dump", self.write("a.tap", tap(blocks))).out
        self.assertEqual(re.findall(r"(?m)^ +(\d) +(tape mark \d|\d+ byte)", shown),
                         [("1", "1 byte"), ("2", "tape mark 1"), ("3", "2 byte"), ("4", "79 byte"),
                          ("5", "81 byte"), ("6", "tape mark 2")])

    def test_simh_s_extra_cylinder_is_left_out_only_if_it_holds_nothing(self):
        for records, cylinders in ([], 203), ([b""], 203), ([b"A"], 204), ([b"", b""], 204):
            self.write("in.ckd", sims_pack("2311", 204, {2035: records}))
            self.tool("isere-load", "convert", "-f", "ckd", "-o", "out.ckd", "in.ckd")
            self.assertEqual(len(self.read("out.ckd")), 512 + cylinders * 10 * 4096, records)
            (self.folder / "out.ckd").unlink()

    def test_a_volume_that_cannot_be_written_is_a_failure(self):
        for kind, image in ("aws", tap([b"AB", b""])), ("ckd", pack("2311", 1, {})):
            told = self.tool("isere-load", "convert", "-f", kind, "-o", "nowhere/out.tap",
                             self.write("image", image), status=1).err
            self.assertRegex(told, r"\Anowhere/out.tap: error: .*\n\Z")

    def test_no_deck_is_made_if_the_installation_lacks_the_loader(self):
        self.s360("LR 1,1")
        (self.folder / "bin").mkdir()
        told = self.peer(shutil.copy(BUILD / "bin/isere-load", self.folder / "bin"), "saloader",
                         "-o", "out.deck", "test.obj", status=1).err
        self.assertRegex(told, r"\A.*saloader.elf: error: .*\n\Z")
        self.assertFalse((self.folder / "out.deck").exists())


class Dumps(GuestTest):
    def test_an_octal_deck_is_shown_card_by_card(self):
        self.pdp8("1234; 5670", "a.oct")
        deck = self.read("a.oct").decode().splitlines()
        shown = self.tool("isere-load", "dump", "a.oct").out
        self.assertEqual(re.findall(r"(?m)^ +(\d+)  (\.[A-Z]{3})", shown),
                         [(str(number), card[:4]) for number, card in enumerate(deck, 1)])
        self.assertIn(" 1234 5670", shown)

    def test_a_prg_card_has_a_bit_for_each_page_of_three_fields_and_then_its_number(self):
        self.pdp8("*0\n1\nFIELD 2\n*7600\n1\nFIELD 3\n*0\n1")
        self.tool("isere-load", "convert", "-f", "oct80", "-o", "a.cards", "test.elf")
        self.assertEqual(self.read("a.cards")[60:80],
                         b"\x80" + bytes(10) + b"\1" + "00000001".encode("cp037"))

    def test_an_object_is_shown_with_each_of_its_relocations(self):
        self.write("a.s", "A CSECT\n DC A(A),V(FAR),AL3(A)\n END\n")
        self.tool("asm360", "-o", "a.elf", "a.s")
        shown = self.tool("isere-load", "dump", "a.elf").out
        self.assertEqual(re.findall(r"relocate (\w+) +(\d+)-bit .* (\w+)", shown),
                         [("000000", "32", "A"), ("000004", "32", "FAR"), ("000008", "24", "A")])


class Proms(GuestTest):
    def lanes(self, *arguments):
        shown = self.tool("isere-load", "prom", "-o", "chip.raw", *arguments).out
        return re.findall(r"(?m)^\w+-\w+ +(\S+)", shown)

    def test_an_elf_file_knows_its_word_and_raw_bytes_take_that_of_the_lanes(self):
        self.write("a.raw", bytes(4))
        self.assertEqual(self.lanes("a.raw"), ["7-0"])
        self.assertEqual(self.lanes("--lanes", "15-8,7-0", "a.raw"), ["15-8", "7-0"])
        self.pdp8("7777")
        self.assertEqual(self.lanes("test.elf"), ["11-8", "7-0"])
        self.s360("LR 1,2")
        self.tool("asm360", "-o", "bytes.elf", "test.s")
        self.assertEqual(self.lanes("bytes.elf"), ["7-0"])
        self.tool("isere-load", "prom", "--lanes", "15-8,7-0", "-o", "c.raw", "bytes.elf", status=2)

    def test_a_format_of_words_knows_its_word(self):
        self.write("a.mif", "WIDTH=12; DEPTH=1; ADDRESS_RADIX=HEX; DATA_RADIX=HEX;\n"
                            "CONTENT BEGIN 0 : ABC; END;\n")
        self.assertEqual(self.lanes("a.mif"), ["11-8", "7-0"])


class Linking(GuestTest):
    def module(self, name, statements):
        self.tool("asm360", "-o", f"{name}.elf", self.write(f"{name}.s", cards(statements) + "\n"))
        return f"{name}.elf"

    def test_the_entry_is_a_global_name_or_the_label_of_one_module_in_either_case(self):
        modules = [self.module("a", "A: CSECT; ENTRY BOTH; DS H; BOTH: DS H; TWICE: DS F; END A"),
                   self.module("b", "B: CSECT; BOTH: DS H; TWICE: DS H; OWN: DS H; END")]
        link = ["isere-link", "--origin", "1000", "-o", "out.elf", *modules, "--entry"]
        for name, address in (("BOTH", 0x1002), ("both", 0x1002), ("b", 0x1008), ("OWN", 0x100C),
                              ("own", 0x100C)):
            self.tool(*link, name)
            self.assertEqual(struct.unpack_from(">I", self.read("out.elf"), 24), (address,), name)
        self.tool(*link, "TWICE", status=1)
        self.assertEqual(self.read("a.elf")[24:28], bytes(4), "an object's e_entry")

    def test_gnu_ld_fills_address_constants_or_refuses_those_that_elf_lacks(self):
        ld = ["s390x-linux-gnu-ld", "-m", "elf_s390", "-e", "A", "--section-start=A=0x1000",
              "--defsym=FAR=0x12", "-o", "theirs.elf"]
        self.peer(*ld, self.module("a", "A: CSECT; EXTRN FAR; DC A(A+4,FAR),Y(FAR); END"))
        self.peer("s390x-linux-gnu-objcopy", "-O", "ihex", "-j", "A", "theirs.elf", "theirs.hex")
        words = read_intel_hex(self.read("theirs.hex").decode())
        self.assertEqual(bytes(words.values())[:10].hex(" ", 2), "0000 1004 0000 0012 0012")
        for field in "DC AL3(A)", "CCW 2,A,0,1", "DC A(A-FAR)", "DC A(A+FAR)", "CXD":
            module = self.module("a", f"A: CSECT; EXTRN FAR; {field}; END")
            self.assertIn("truncated to fit", self.peer(*ld, module, status=1).err)
            self.peer("s390x-linux-gnu-objcopy", "-O", "binary", module, "a.raw")

    def test_an_entry_point_must_lie_in_one_of_the_file_s_sections(self):
        """In `.isere`, it follows four numbers and the title."""
        image = self.read(self.module("a", "A: CSECT; DS H; B: CSECT; DS 3H; GO: DS H; END GO"))
        before, entry, after = image.partition(struct.pack(">3I", 1, 1, 8 + 6))
        self.assertTrue(entry)
        for section, status in (0, 0), (1, 0), (2, 1), (-2, 1):
            self.write("b.elf", before + struct.pack(">IiI", 1, section, 8 * section % 16) + after)
            self.tool("isere-load", "dump", "b.elf", status=status)


class Help(GuestTest):
    def test_each_option_is_listed_by_a_name_that_can_be_typed(self):
        for program in sorted(BUILD.glob("bin/*")):
            for line in re.findall(r"(?m)^ +-.*", self.tool(program.name, "--help").out):
                self.assertRegex(line, r"^ +--?[A-Za-z0-9]", program.name)
