"""isere-load os8."""

import fcntl
import random

from tests.support import SEED, ToolTest
from tests.tools.os8_images import BLOCKS, SIZES, Volume, marked, packed, segment, sixbit

JUNE_1977 = 0o3017
TAPE = bytes([0o200, 0o200, 0o102, 0, 0o74, 2, 2, 0, 0o200, 0o200])  # HLT at 0200


class Os8Test(ToolTest):
    def os8(self, *words, **options):
        return self.tool("isere-load", "os8", *words, **options)

    def refused(self, message, action, image, *words, status=1):
        before = self.read(image)
        self.assertIn(message, self.os8(action, image, *words, status=status).err)
        self.assertEqual(self.read(image), before)

    def volume(self, image, half=0):
        return Volume(image[-4:], self.read(image), half)

    def file(self, image, name, half=0):
        return self.volume(image, half).files()[tuple(sixbit(name))]

    def blocks(self, name, count):
        return self.write(name, bytes(range(128)) * 3 * count)

    def sample(self, kind="tu56", half=0):
        volume = Volume(kind, half=half)
        volume.write(1, segment(56, [("NOTE.TX", 1, JUNE_1977), (None, 3), ("OPEN.TM", 0)], 2))
        volume.write(2, segment(60, [("HALT.BN", 1), ("DATA", 2), (None, BLOCKS[kind] - 63)]))
        volume.write(56, packed(marked("ONE\r\n\0\x7f\fTwo\r\n\x1aOLD")))
        volume.write(60, packed(TAPE + b"\x9aOLD") + list(range(3584, 4096)))
        return self.write(f"v.{kind}", volume.data)


class Reading(Os8Test):
    def test_each_kind_is_listed_and_read(self):
        for kind, half in ("rk05", 0), ("rk05", 1), ("rx01", 0), ("tu56", 0):
            image, flags = self.sample(kind, half), ["--half", "ab"[half]]
            self.assertEqual(self.os8("list", image, *flags).out,
                             "NOTE.TX      1  1977-06-01\nHALT.BN      1\nDATA         2\n"
                             f"3 files in 4 blocks, {BLOCKS[kind] - 60} free blocks, "
                             f"at most {BLOCKS[kind] - 63} in one piece\n")
            self.os8("get", image, "*", *flags)
            self.assertEqual(self.read("NOTE.TX"), b"ONE\n\fTwo\n")
            self.assertEqual(self.read("HALT.BN"), TAPE)
            self.assertEqual(packed(self.read("DATA")), list(range(3584, 4096)))

    def test_names_patterns_and_outputs(self):
        image = self.sample()
        self.assertEqual(self.os8("get", image, "note.tx", "-o", "-").out, "ONE\n\fTwo\n")
        self.os8("get", image, "NOTE.TX", "--binary", "-o", "raw")
        self.assertEqual(len(self.read("raw")), 384)
        self.os8("get", image, "*.?N", "D?TA", "-o", "out")
        self.assertEqual(sorted(path.name for path in (self.folder / "out").iterdir()),
                         ["DATA", "HALT.BN"])
        self.assertIn("1985-06-01", self.os8("list", image, "N*.*", "--date", "1992-12-31").out)
        self.assertIn("1993-06-01", self.os8("list", image, "--date", "1993-01-01").out)
        self.refused("has no file NOTE", "get", image, "NOTE")
        self.refused("has no file OPEN.TM", "get", image, "OPEN.TM")
        self.refused("RKB0 is --half b", "get", image, "RKB0:A", status=2)
        self.refused("would replace this input", "get", image, "DATA", "-o", image)

    def test_a_name_on_the_volume_cannot_lead_out_of_the_folder(self):
        volume = Volume("tu56").write(1, segment(7, [("A", 1), (None, 729)]))
        volume.write(1, [0o5656 if word == 0o100 else word for word in volume.read(1)])
        self.os8("get", self.write("v.tu56", volume.data), "*")
        self.assertEqual(len(self.read("__")), 384)

    def test_the_kind_comes_from_the_size_the_name_or_the_option(self):
        whole = self.read(self.sample("rk05"))
        self.assertIn("3 files", self.os8("list", self.write("whole.img", whole)).out)
        self.assertIn("3 files", self.os8("list", self.write("short.rk05", whole[:2048])).out)
        self.assertEqual(self.os8("list", self.write("short.rk05", whole[:63 * 512])).err, "")
        self.assertIn("the image ends before DATA does",
                      self.os8("list", self.write("short.rk05", whole[:63 * 512 - 2])).err)
        self.refused("give --type", "list", self.write("short.img", whole[:2048]))
        self.assertIn("3 files", self.os8("list", "short.img", "--type", "rk05").out)
        self.refused("this is a DF32 disk", "list", self.write("v.df32", bytes(512)))
        self.refused("--half is for an RK05", "list", self.sample(), "--half", "b", status=2)

    def test_damage_is_named_and_what_lies_before_it_can_be_had(self):
        for word, value, message in ((0, 0, "does not start with a count"),
                                     (0, 4096 - 128, "counts more entries than it holds"),
                                     (1, 59, "goes on at block 59, where 60 is the next"),
                                     (2, 1, "links to block 1"), (2, 7, "links to block 7"),
                                     (4, 0, "gives each entry 0 extra words"),
                                     (18, 4096 - 675, "accounts for 738 blocks")):
            volume = self.volume(self.sample())
            words = volume.read(2)
            words[word] = value
            image = self.write("v.tu56", volume.write(2, words).data)
            self.assertIn("NOTE.TX", self.os8("list", image, status=1).out)
            self.assertIn("ONE", self.os8("get", image, "NOTE.TX", "-o", "-", status=1).out)
            self.refused("damaged directory: block 2 " + message, "remove", image, "NOTE.TX")
        self.refused("puts its files over the directory", "list",
                     self.write("v.tu56", Volume("tu56").write(1, segment(6, [(None, 9)])).data))


class Writing(Os8Test):
    def test_an_empty_volume(self):
        for kind, halves in ("rk05", 2), ("rx01", 1), ("tu56", 1):
            self.os8("make", f"v.{kind}")
            self.assertEqual(len(self.read(f"v.{kind}")), SIZES[kind])
            for half in range(halves):
                self.assertEqual(self.volume(f"v.{kind}", half).read(1),
                                 segment(7, [(None, BLOCKS[kind] - 7)]))
        old = self.read(self.sample())
        self.assertIn("kept in v.tu56.old1", self.os8("make", "v.tu56").err)
        self.assertEqual(self.read("v.tu56.old1"), old)

    def test_the_halves_of_a_pack(self):
        image = self.write("v.rk05", self.read(self.sample("rk05"))[:64 * 512])
        self.refused("half B has no directory", "put", image, self.blocks("b", 1), "--half", "b")
        self.os8("make", image, "--half", "b")
        self.os8("put", image, "b", "--half", "B")
        self.assertEqual(self.file(image, "B", 1), packed(self.read("b")))
        self.assertRegex(self.os8("list", image).out, r"(?s)^half A\nNOTE.*\n\nhalf B\nB ")
        self.refused("it is in --half b", "get", image, "B")
        self.refused("it is in --half a", "get", image, "NOTE.TX", "--half", "b")
        for half, device in ("a", "RKA0:"), ("b", "RKB0:"):
            self.assertIn(device, self.os8("put", image, "b", "--half", half).out)
        self.assertNotIn("half", self.os8("put", self.sample(), "b").out)

    def test_a_host_s_name_is_answered_with_the_volume_s(self):
        for name, advice in ("my-greeting.pal", "MYGREE.PA"), ("hello.bin", "HELLO.BN"):
            self.refused(f"put calls such a file {advice}", "get", self.sample(), name, status=2)

    def test_an_assembler_makes_no_core_image(self):
        told = self.tool("asmpdp8", "-o", "p.sv", self.write("p.pal", "HLT\n$\n")).err
        self.assertRegex(told, "warning: .*os8 put .*--name P.SV")

    def test_a_volume_is_no_room_and_no_program(self):
        whole = self.read(self.sample("rk05"))
        for name in self.write("v.dsk", whole), self.write("v.rk05", whole[:2048]), self.sample():
            for command in ["isere-sim"], ["isere", "run"]:
                self.assertIn(f"'isere-sim os8 disk={name}'",
                              self.tool(*command, name, status=1).err)
        self.assertNotIn("os8 disk", self.sim(self.write("v.img", whole[:65536]), status=1).err)

    def test_text_in_any_form(self):
        image = self.sample()
        for text in (b"A\tb\n\fC\n", b"A\tb\r\n\fC", b"A\tb\r\fC\r", marked("A\tb\r\n\fC\r\n"),
                     "A\tb\n\fC\n".encode("utf-16"), "A\tb\n\fC\n".encode("utf-8-sig")):
            self.os8("put", image, self.write("one.txt", text))
            self.assertEqual(self.file(image, "ONE.TX"), packed(marked("A\tb\r\n\fC\r\n\x1a")))
        self.refused("one.txt:2:3: error", "put", image, self.write("one.txt", "A\nIsère\n"))
        for length, blocks in (381, 1), (382, 2):
            self.os8("put", image, "-", "--name", "long", stdin="A" * length + "\n")
            self.assertEqual(len(self.file(image, "LONG")), 256 * blocks)

    def test_dates(self):
        image, name = self.sample(), self.blocks("new", 3)
        for flags, word in (([], 0o0410), (["--date", "1985-06-01"], JUNE_1977),
                            (["--date", "1970-01-01"], 0o0410), (["--date", "1972-02-29"], 0o1352),
                            (["--date", "1977-12-31"], 0o6377), (["--date", "none"], 0)):
            self.os8("put", image, name, *flags)
            self.assertEqual(self.volume(image).read(1)[11:17], sixbit("NEW") + [word, 0o7775])
        for date in ("1969-12-31", "1977-04-31", "1977-13-01", "1977-00-01",
                     "1977-06-00", "1-JUN-77"):
            self.refused("--date takes", "put", image, name, "--date", date, status=2)

    def test_names(self):
        image = self.sample()
        self.assertIn("MYGREE.PA ", self.os8("put", image, self.write("my-greeting.pal", "1")).out)
        self.refused("--name MYGREE.PA replaces", "put", image, self.write("mygreenery.pal", "2"))
        self.refused("both this and a.pal would be A.PA", "put", image, self.write("a.pal", "1"),
                     self.write("a.pas", "2"))
        self.os8("put", image, "a.pal", "--name", "ABCDE6.Z9")
        for name in "ABCDEF7", "A.PAL", ".PA", "A-B":
            self.refused("is no OS/8 name", "put", image, "a.pal", "--name", name, status=2)
        self.refused("assemble it first", "put", image, "a.pal", "--name", "A.BN")

    def test_a_program_becomes_a_tape(self):
        image = self.sample()
        self.write("p.pal", "*200\nHLT\n$\n")
        for kind in "elf", "bin", "oct", "rim":
            self.tool("asmpdp8", "-o", f"p.{kind}", "p.pal")
            self.assertIn("P.BN ", self.os8("put", image, f"p.{kind}").out)
            tape = self.os8("get", image, "P.BN", "--binary", "-o", "-").stdout
            self.assertEqual(tape.rstrip(b"\0").lstrip(b"\x80")[:7], TAPE[2:9])
            self.assertEqual(tape.rstrip(b"\0")[-2:], b"\x80\x9a")
        self.refused("checksum", "put", image, self.write("p.bin", self.read("p.bin").replace(
            b"\x3c", b"\x3d")))

    def test_a_core_image(self):
        image = self.sample()

        def save(source, **options):
            self.tool("asmpdp8", "-o", "p.elf", self.write("p.pal", source))
            return self.os8("put", image, "p.elf", "--name", "P.SV", **options)
        save("*200\n1\n*1000\n2\nFIELD 1\n*7577\n3\nFIELD 2\n*0\n4\n*7777\n5\n$\n")
        words = self.file(image, "P.SV")
        self.assertEqual(words[:12], [0o7774, 0o6203, 0o200, 0, 0, 0o2020, 0o4000, 0o2020,
                                      0o7400, 0o110, 0, 0o500])
        self.assertEqual({at: word for at, word in enumerate(words[256:]) if word},
                         {0: 4, 0o7777: 5, 0o10177: 3, 0o10600: 1, 0o11400: 2})
        self.assertIn("a word at 17600", save("FIELD 1\n*7600\n1\n$\n", status=1).err)

    def test_a_full_volume(self):
        self.os8("make", "v.rx01")
        self.refused("takes 488 blocks, and the volume has 487", "put", "v.rx01",
                     self.blocks("a", 488))
        self.os8("put", "v.rx01", self.blocks("a", 487))
        self.os8("put", "v.rx01", self.blocks("a", 100), self.blocks("b", 300))
        self.os8("remove", "v.rx01", "a")
        self.refused("'isere-load os8 squish' joins the 187", "put", "v.rx01",
                     self.blocks("c", 187))
        self.refused("has 186 free", "put", "v.rx01", self.blocks("d", 1), "c")
        self.os8("squish", "v.rx01")
        self.os8("put", "v.rx01", "c")
        self.assertEqual(self.file("v.rx01", "B"), packed(self.read("b")))

    def test_a_full_directory(self):
        self.os8("make", "v.tu56")
        self.os8("put", "v.tu56", *(self.blocks(f"f{i}", 1) for i in range(240)))
        self.assertEqual(len(self.volume("v.tu56").files()), 240)
        self.refused("the directory of the volume has no room for 241 files", "put", "v.tu56",
                     self.blocks("last", 1))
        self.os8("remove", "v.tu56", "*")
        self.assertEqual(self.volume("v.tu56").read(1), segment(7, [(None, 730)]))

    def test_extra_words_are_kept(self):
        for extra in 0, 3:
            entry = ("OLD", 1, 5, 6, 7)
            volume = Volume("tu56").write(1, segment(7, [entry, (None, 729)], extra=extra))
            self.os8("put", self.write("v.tu56", volume.data), self.blocks("new", 2))
            self.assertEqual(self.volume("v.tu56").read(1),
                             segment(7, [entry, ("NEW", 2, 0o410), (None, 727)], extra=extra))

    def test_random_changes_keep_every_file_and_the_system(self):
        dice = random.Random(SEED)
        for kind in BLOCKS:
            system = [dice.randrange(4096) for _ in range(49 * 256)]
            image = self.write(f"v.{kind}", self.volume(self.sample(kind)).write(7, system).data)
            expected = self.volume(image).read(56)
            self.os8("remove", image, "HALT.BN", "DATA")
            files = {"NOTE.TX": expected}
            for turn in range(6):
                new = {f"F{dice.randrange(90)}": dice.randbytes(dice.randint(1, 1000))
                       for _ in range(25)}
                self.os8("put", image, "--binary", *(self.write(*item) for item in new.items()))
                files |= {name: packed(data) for name, data in new.items()}
                gone = dice.sample(sorted(files), 5)
                self.os8("remove", image, *gone)
                files = {name: words for name, words in files.items() if name not in gone}
                if turn == 3:
                    self.os8("squish", image)
            self.assertEqual(self.volume(image).files(),
                             {tuple(sixbit(name)): words for name, words in files.items()})
            self.assertEqual(self.volume(image).read(7, 49), system)

    def test_a_locked_image_is_left_alone_but_can_be_copied(self):
        image, name = self.sample(), self.blocks("new", 1)
        with open(self.folder / image, "rb") as held:
            fcntl.flock(held, fcntl.LOCK_EX)
            for words in ("put", name), ("remove", "DATA"), ("squish",), ("make",):
                self.refused("a simulator or another command may write this file; end it first",
                             words[0], image, *words[1:])
            self.os8("put", image, name, "-o", "copy.tu56")
            self.assertIn("may write this file",
                          self.os8("squish", "copy.tu56", "-o", image, status=1).err)
        self.assertEqual(self.file("copy.tu56", "NEW"), packed(self.read(name)))
        self.assertNotIn("NEW", self.os8("list", image).out)

    def test_wrong_usage(self):
        for words, message in (([], "after os8 comes list"), (["dir", "v"], "after os8 comes"),
                               (["get", "v"], "takes IMAGE NAME"),
                               (["list", "v", "--text"], "os8 list does not take --text"),
                               (["get", "v", "a", "--text", "--binary"], "only one of"),
                               (["make", "v", "--type", "2314"], "--type takes rk05"),
                               (["list", "v", "--half", "c"], "--half takes a or b"),
                               (["put", "v.rk05", "a", "b", "--name", "c"], "for one file")):
            self.assertIn(message, self.os8(*words, status=2).err)
