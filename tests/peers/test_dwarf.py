"""Our ELF files' lines and symbols, as the GNU tools read them."""

import re

from tests.support import BUILD, ToolTest

S390 = "s390x-linux-gnu-"

MAIN = """\
         MACRO
&NAME    TWICE &R
&NAME    AR    &R,&R
         LR    1,&R
         MEND
MAIN     START X'2000'
         USING MAIN,15
         LA    3,20
AGAIN    TWICE 3
         COPY  TAIL
         BR    14
HALF     DC    H'1'
FULL     DC    3F'2'
BUFFER   DS    CL80
INSIDE   EQU   BUFFER+4
SAVE     DS    18F
         LR    2,2
SECOND   CSECT
TABLE    DC    8X'00'
         ORG   TABLE+2
         DC    X'01'
         ORG
         END   MAIN
"""
OTHER = "OTHER    CSECT\n* A remark.\n         LR    4,5\n         BR    14\n         END\n"


class Dwarf(ToolTest):
    def setUp(self):
        super().setUp()
        self.here = str(self.folder.resolve())
        (self.folder / "lib").mkdir()
        self.write("lib/TAIL.cpy", "* The end.\n         SR    5,5\n")
        self.tool("asm360", "-I", "lib", "-o", "main.elf", self.write("main.s", MAIN))

    def lines(self, name, *addresses, options=()):
        self.assertEqual(self.peer("readelf", "--debug-dump=info,decodedline", name).err, "")
        out = self.peer(S390 + "addr2line", *options, "-e", name, *map(hex, addresses)).out
        return out.replace(self.here + "/", "@").split()

    def symbols(self, name):
        rows = re.findall(r"^ *\d+: \w+ +(\d+) (FUNC|OBJECT|NOTYPE) .* (\S+)$",
                          self.peer("readelf", "-sW", name).out, re.M)
        return {symbol: f"{kind} {size}" for size, kind, symbol in rows if symbol != "UND"}

    def test_lines_of_an_object_and_of_its_links(self):
        offsets = (0, 3, 4, 6, 8, 10, 12, 14, 16, 0xB4, 0xB8, 0xBA, 0xBB)
        wanted = ["@main.s:8", "@main.s:8", "@main.s:9", "@main.s:9", "@lib/TAIL.cpy:2",
                  "@main.s:11", "@main.s:12", "main.s:?", "@main.s:13", "@main.s:17", "@main.s:19",
                  "@main.s:21", "@main.s:19"]
        self.tool("isere-link", "-o", "kept.elf", "main.elf")
        self.tool("isere-link", "--origin", "5000", "-o", "moved.elf", "main.elf")
        for name, origin in (("main.elf", 0x2000), ("kept.elf", 0x2000), ("moved.elf", 0x5000)):
            found = self.lines(name, *(origin + offset for offset in offsets))
            self.assertRegex(found.pop(7), r"\?", "the gap before FULL has no line")
            self.assertEqual(found, wanted[:7] + wanted[8:], name)

    def test_a_line_keeps_all_the_bytes_that_a_later_one_has_not_replaced(self):
        self.assertEqual(self.lines("main.elf", *range(0x20B8, 0x20C0)),
                         [f"@main.s:{line}" for line in (19, 19, 21, 19, 19, 19, 19, 19)])

    def test_the_unit_promises_no_children(self):
        self.assertRegex(self.peer("readelf", "--debug-dump=abbrev", "main.elf").out,
                         r"DW_TAG_compile_unit +\[no children]")

    def test_a_macro_has_the_line_of_its_call_as_in_gnu_as(self):
        self.write("g.s", ".macro twice r\n ar \\r,\\r\n lr 1,\\r\n.endm\n"
                          "\n\n\n la 3,20\n twice 3\n")
        self.peer(S390 + "as", "-m31", "-g", "-o", "g.o", "g.s")
        theirs = [line.split(":")[1] for line in self.lines("g.o", 0, 4, 6)]
        self.assertEqual([line.split(":")[1] for line in self.lines("main.elf", 0x2000, 0x2004,
                                                                    0x2006)], theirs)

    def test_modules_keep_their_folders_in_both_linkers(self):
        self.write("lib/other.s", OTHER)
        self.peer("env", "-C", "lib", BUILD / "bin/asm360", "-o", "../other.elf", "other.s")
        self.tool("isere-link", "--origin", "1000", "-o", "ours.elf", "other.elf", "main.elf")
        self.peer(S390 + "ld", "-m", "elf_s390", "-e", "MAIN", "--section-start=OTHER=0x1000",
                  "--section-start=MAIN=0x1008", "-o", "theirs.elf", "other.elf", "main.elf")
        for name in ("ours.elf", "theirs.elf"):
            self.assertEqual(self.lines(name, 0x1002, 0x100C, options=["-f"]),
                             ["OTHER", "@lib/other.s:4", "AGAIN", "@main.s:9"], name)

    def test_symbols_of_the_360(self):
        self.tool("isere-link", "-o", "linked.elf", "main.elf")
        for name in ("main.elf", "linked.elf"):
            self.assertEqual(self.symbols(name), {
                "MAIN": "FUNC 182", "AGAIN": "FUNC 8", "HALF": "OBJECT 2", "FULL": "OBJECT 12",
                "BUFFER": "OBJECT 80", "INSIDE": "NOTYPE 0", "SAVE": "NOTYPE 72",
                "SECOND": "OBJECT 8", "TABLE": "OBJECT 8"})

    def test_objdump_shows_instructions_under_their_source(self):
        out = self.peer("env", "-C", "/", S390 + "objdump", "-dS", self.folder / "main.elf").out
        self.assertRegex(out, r"LA    3,20\n +2000:.*la\t%r3,20\n")
        self.assertRegex(out, r"SR    5,5\n +2008:.*sr\t%r5,%r5\n")
        self.assertRegex(out, r"20b4:.*lr\t%r2,%r2\n")

    def test_gdb_finds_lines_and_text_from_another_folder(self):
        self.tool("isere-link", "--origin", "5000", "-o", "linked.elf", "main.elf")
        for name, origin in (("main.elf", 0x2000), ("linked.elf", 0x5000)):
            result = self.peer("env", "-C", "/", "gdb-multiarch", "-nx", "-batch", "-ex",
                               "break main.s:11", "-ex", "list TAIL.cpy:2,2", "-ex",
                               f"info line *{origin + 4}", self.folder / name)
            self.assertEqual(result.err, "")
            self.assertIn(f"Breakpoint 1 at {origin + 10:#x}: file main.s, line 11.", result.out)
            self.assertIn("2\t         SR    5,5\n", result.out)
            self.assertIn('Line 9 of "main.s" starts at address', result.out)

    def test_the_pdp8_in_each_dialect(self):
        source = ("*400\nGO, JMS SUB\n HLT\n*200\nSUB, 0\n JMP I SUB\n"
                  "LIST, 1\n 2\n SUB\n*300\n CLA\n$\n")
        for dialect in ("pal8", "pald", "macro8"):
            self.tool("asmpdp8", "--dialect", dialect, "-o", "p.elf", self.write("p.pal", source))
            self.assertEqual(self.lines("p.elf", 2 * 0o400, 2 * 0o401, 2 * 0o201),
                             ["@p.pal:2", "@p.pal:3", "@p.pal:6"])
            self.assertEqual(self.symbols("p.elf"),
                             {"GO": "FUNC 4", "SUB": "FUNC 4", "LIST": "OBJECT 6"})

    def test_sections_of_a_described_target_before_and_after_the_link(self):
        self.write("z.s", " RSECT A\nGO: LD A,1\n RET\n"
                          " RSECT B\nTEXT: DB 1,2\n DB 3\nEND1: JP GO\n")
        self.tool("asm8x300", "-m", "z80", "-o", "z.elf", "z.s")
        self.assertEqual(self.lines("z.elf", 0, 2, options=["-j", "A"]), ["@z.s:2", "@z.s:3"])
        self.assertEqual(self.lines("z.elf", 0, 3, options=["-j", "B"]), ["@z.s:5", "@z.s:7"])
        self.tool("isere-link", "--origin", "100", "-o", "linked.elf", "z.elf")
        self.assertEqual(self.lines("linked.elf", 0x102, 0x106), ["@z.s:3", "@z.s:7"])
        self.assertEqual(self.symbols("linked.elf"),
                         {"GO": "FUNC 3", "TEXT": "OBJECT 3", "END1": "FUNC 3"})

    def test_long_steps_of_line_and_address(self):
        source, wanted, address = ["P        CSECT"], {}, 0
        steps = (0, 15), (13, 16), (14, 17), (62, 1), (63, 128), (200, 20000), (0, 1)
        for remarks, size in steps:
            source += ["*"] * remarks + [f"         DC    {size}X'00'"]
            wanted[address] = wanted[address + size - 1] = f"@p.s:{len(source)}"
            address += size
        self.tool("asm360", "-o", "p.elf", self.write("p.s", "\n".join(source) + "\n END\n"))
        self.assertEqual(self.lines("p.elf", *wanted), list(wanted.values()))

    def test_a_prefix_map_makes_the_file_the_same_anywhere(self):
        for tool, name, source in (("asm360", "s.s", OTHER), ("asmpdp8", "s.pal", " CLA\n$\n"),
                                   ("asm8x300", "x.s", " NOP\n END\n")):
            made = []
            for folder in (self.here, self.here + "/lib"):
                self.write(f"{folder}/{name}", source)
                self.peer("env", "-C", folder, BUILD / "bin" / tool, "--debug-prefix-map", "/=/no/",
                          "--debug-prefix-map", f"{folder}=/src", "-o", "out.elf",
                          f"{folder}/{name}")
                made.append(self.read(f"{folder}/out.elf"))
            self.assertEqual(made[0], made[1])
            self.assertIn(f"/src/{name}".encode(), made[0])
            self.assertIn("OLD=NEW", self.tool(tool, "--debug-prefix-map", "x", name, status=2).err)

    def test_the_suites_own_programs_do_not_name_the_folder_of_the_build(self):
        programs = list((BUILD / "share/isere").rglob("*.elf"))
        self.assertGreater(len(programs), 4)
        for program in programs:
            units = self.peer("readelf", "--debug-dump=info", program).out
            self.assertNotRegex(units, r"DW_AT_(comp_dir|name) +: /", program)
