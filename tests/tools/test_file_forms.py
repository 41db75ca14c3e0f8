"""Every reader of text gives the clean file's result for each form that files come in."""

from tests.support import ToolTest


def numbered(text):
    return "".join(f"{line:72}TEST{10 * number:04}\n"
                   for number, line in enumerate(text.splitlines(), 1))


def cards(text, page="cp037"):
    return "".join(line.ljust(80) for line in text.splitlines()).encode(page)


def tape(text, eighth_bit):
    frames = bytes(c | 0x80 * eighth_bit(c) for c in text.replace("\n", "\r\n").encode())
    return bytes(30) + frames.replace(b"\x8d\x8a", b"\x8d\x8a\xff\0\0") + bytes(30)


def accented(text):
    return text.replace("NOTE", "N\xc9\xe7\xe0")


FORMS = {
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "byte-order mark": lambda text: "\ufeff" + text,
    "UTF-16": lambda text: accented("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-le"),
    "UTF-16, high byte first": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "UTF-16 with ^Z": lambda text: ("\ufeff" + text + "\x1a").encode("utf-16-le"),
    "Latin-1": lambda text: accented(text).encode("latin-1"),
    "UTF-8": lambda text: accented(numbered(text)),
    "tabs": lambda text: text.replace("\n        ", "\n\t").replace("\n", "\t\n"),
    "lower case": str.lower,
    "empty lines": lambda text: "\n" + text.replace("\n", "\n  \n"),
    "form feeds": lambda text: "\f" + text.replace("\n", "\n\f", 2),
    "no last newline": str.rstrip,
    "^Z": lambda text: text + "\x1a\x1a\0junk",
    "marked tape": lambda text: tape(text, lambda c: 1),
    "even parity": lambda text: tape(text, lambda c: bin(c).count("1") % 2),
    "sequence numbers": numbered,
    "long lines": lambda text: text.replace("\n", " " * 5000 + "\n"),
    "EBCDIC": cards,
    "EBCDIC with X'25'": lambda text: accented(text).encode("cp037"),
    "EBCDIC with X'15'": lambda text: text.replace("\n", "\x85").encode("cp037"),
    "EBCDIC with CRLF": lambda text: text.replace("\n", "\r\n").encode("cp037"),
    "U+0085": lambda text: text.replace("\n", "\x85"),
    "byte 85": lambda text: text.replace("\n", "\x85").encode("latin-1"),
    "U+2028": lambda text: text.replace("NOTE\n", "NOTE\u2028"),
    "joined with marks": lambda text: text.replace("\n", "\n\ufeff"),
    "Windows-1252": lambda text: text.replace("NOTE", "N’œ€").encode("cp1252"),
    "numbered Greek": lambda text: numbered(text.replace("NOTE", "Σημα")),
    "Greek in UTF-16 without a mark": lambda text: text.replace("NOTE", "Σημα").encode("utf-16-be"),
    "numbered and decomposed": lambda text: numbered(text).replace("NOTE", "Ne\u0301c\u030cE"),
    "numbered EBCDIC": lambda text: cards(accented(numbered(text))),
}


class Forms(ToolTest):
    def check(self, text, expected, *command, name="in"):
        for form, change in {"clean": str, **FORMS}.items():
            with self.subTest(form):
                self.write(name, change(text))
                result = self.tool(*command)
                self.assertEqual((result.stdout.hex(), result.err), (bytes(expected).hex(), ""))

    def assembles(self, text, words, tool, *flags):
        self.check(text, bytes.fromhex(words), tool, *flags, "-f", "raw", "-o", "-", "in")

    def test_asm360(self):
        self.assembles("* NOTE\nA       LR    1,2  NOTE\n        DC    X'0A',AL1(*-A)\n"
                       "        END\n", "1812 0A03", "asm360")

    def test_pal(self):
        for dialect in ("pal8", "pald"):
            self.assembles("/NOTE\n*200\nA,      CLA CLL\n        JMP A /NOTE\n$\n", "0EC0 0A80",
                           "asmpdp8", "--dialect", dialect)

    def test_asspdp(self):
        self.assembles(".TITRE   NOTE\n        *200\nA       CLA CLL\n        JMP A  NOTE\n"
                       "        END\n", "0EC0 0A80", "asmpdp8")

    def test_asm8x300(self):
        self.assembles("        CPU 8X300\n; NOTE\nA       XMIT 1,R1\n        JMP A ;NOTE\n",
                       "C101 E000", "asm8x300")

    def test_an_included_file(self):
        self.write("main.s", " CPU 6800\n INCLUDE \"in\"\n")
        self.check("* NOTE\nA       NOP\n        BRA A NOTE\n", b"\x01\x20\xfd",
                   "asm8x300", "-f", "raw", "-o", "-", "main.s")

    def test_a_description(self):
        self.write("main.s", " NOP 5\n END\n")
        self.check("GAGE 1; -- NOTE\nINSTRUCT WORD=8;\n        'NOP' (EXPR) : (BYTE(V1));\nEND\n",
                   b"\5",
                   "asm8x300", "-m", "in.gage", "-f", "raw", "-o", "-", "main.s", name="in.gage")

    def test_an_octal_deck(self):
        self.check(".PRG NOTE\n.FIE 0\n.OCT020073005200 NOTE\n.END\n", bytes.fromhex("0EC0 0A80"),
                   "isere-load", "convert", "-f", "raw", "-o", "-", "in")

    def test_a_room_script(self):
        self.check("# NOTE\nMACHINE P PDP8\n        DEPOSIT P 200 7 # NOTE\nEXAMINE P 200\nQUIT\n",
                   b"00200  0007\n", "isere-sim", "in")


class Losses(ToolTest):
    def test_none_is_silent(self):
        for command, text, status, message in (
                ("asm360", " DC C'€'\n END\n", 1, "EBCDIC has no U+20AC"),
                ("asm360", " REPRO\n€\n END\n", 1, "EBCDIC has no U+20AC"),
                ("asm360", " LCLA &A\n&A SETA C'€'\n END\n", 1, "in:2:"),
                ("asm360", " DC C'" + "A" * 66 + "'\n END\n", 1, "column 72"),
                ("asmpdp8 -o o.oct80", "/€\n1\n$\n", 0, "title"),
                ("isere-load convert -o o.bn", ".PRG\n.OCT0200" + "1" * 68 + "\n.END\n", 0,
                 "column 72")):
            told = self.tool(*command.split(), self.write("in", text), status=status).err
            self.assertIn(message, told, text)
        self.assertIn("EBCDIC has no U+20AC", self.sim("ucb", stdin="€\n").err)
        self.assertIn("EBCDIC has no U+20AC", self.sim("ucb", commands=["type €"], status=1).err)

    def test_lines_of_utf8_among_latin1(self):
        source = " DC C'é'\n".encode() + " DC C'éÉ\xa0'\n END\n".encode("latin-1")
        self.tool("asm360", "-o", "out.raw", self.write("mixed.s", source))
        self.assertEqual(self.read("out.raw")[:4], "ééÉ\xa0".encode("cp037"))

    def test_such_a_title_does_not_end_its_deck(self):
        self.tool("asmpdp8", "-o", "o.oct", self.write("in", "/5 €\n1\n$\n"))
        self.assertEqual(self.tool("isere-load", "convert", "-f", "raw", "-o", "-", "o.oct").stdout,
                         b"\0\1")


class CodePages(ToolTest):
    def test_each_is_iconvs(self):
        text = "".join(chr(c) for c in [*range(32, 127), *range(160, 256)] if chr(c) not in "'&")
        self.write("in.s",
                   "".join(f" DC C'{text[i:i + 40]}'\n" for i in range(0, 189, 40)) + " END\n")
        for page in ("037", "500", "1047", "297"):
            self.assertEqual(
                self.tool("asm360", "--codepage", page, "-f", "raw", "-o", "-", "in.s").stdout,
                self.peer("iconv", "-f", "UTF-8", "-t", "IBM" + page, stdin=text).stdout)
        self.assertIn("500, 1047", self.tool("asm360", "--codepage", "1", "in.s", status=2).err)

    def test_cards_of_another_page_are_told_the_flag(self):
        self.write("in", cards("*200\n TAD [5\n$\n", "cp500"))
        self.assertIn("X'4A' is read by code page 037", self.tool("asmpdp8", "in", status=1).err)
        self.assertEqual(self.tool("asmpdp8", "--codepage", "500", "in").err, "")

    def test_a_saved_room_keeps_its_page(self):
        self.sim("ucb", "--codepage=297", commands=['deposit host 900 as characters "é"', "save s"])
        self.assertEqual(self.sim("s", commands=["examine host 900 900"]).out, "000900  C0  *é*\n")

    def test_numbers_that_only_look_like_a_sequence_are_kept(self):
        self.write("in", "".join(" " * 70 + f"1+{number:08}\n" for number in range(1, 4)) + "$\n")
        self.assertEqual(self.tool("asmpdp8", "-f", "raw", "-o", "-", "in").stdout.hex(),
                         "000200030004")
