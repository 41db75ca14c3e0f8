"""No character is lost on the way in. Names are Unicode's, and codes are Python's codecs'."""

import re
import unicodedata

from tests.support import BUILD, ROOT, ToolTest

WORDS = "cœur l’Isère Σήμα Привет 漢字 🙂"
BLANKS = "\xa0\u2002\u2003\u2007\u2009\u200a\u202f\u3000"
UNSEEN = "\xad\u200b\u200c\u200d\u200e\u2060\ufeff"
LOOKALIKES = {" ": BLANKS, "-": "\u2010\u2011\u2013\u2014\u2212", "'": "‘’′´", '"': "“”"}

RAW = ("-f", "raw", "-o", "-")
SAMPLES = (
    (("asm360", *RAW), "A CSECT\n LA 1,5-2\n MVI 0(1),C'A'\n DC C'A',F'-1'\n END\n"),
    (("asmpdp8", *RAW), "*200\nA, TAD I B\n 5-2\nB, \"A\n TEXT /AB/\n$\n"),
    (("asmpdp8", *RAW), ".TITRE\n      *200\nA     TAD A-1\n      TEXT 2,AB\n      END\n"),
    (("asm8x300", *RAW), " CPU 8X300\nA XMIT 5-2,R1\n XMIT 'A',R1\n JMP A\n END\n"),
    (("asm8x300", *RAW), " CPU 6800\nA LDAA #5-2\n LDAB #'A\n FCC /AB/\n END\n"),
    (("asm8x300", *RAW, "main.s", "-m"),
     "GAGE 1;\nINSTRUCT WORD=8;\n 'NOP' (EXPR) : (BYTE(V1-1));\nEND\n"),
    (("isere-sim",), "machine p pdp8\ndeposit p 200 7-2\ndeposit p 201 as characters \"A\"\n"
                     "examine p 200 201\nquit\n"),
)


def named(character):
    return f"U+{ord(character):04X} {unicodedata.name(character)}"


def decomposed(text):
    return unicodedata.normalize("NFD", text)


class OwnWords(ToolTest):
    def listing(self, tool, text, status=0):
        result = self.tool(tool, "-o", "out.raw", "-l", "out.lst", self.write("in", text),
                           status=status)
        return self.read("out.lst").decode(), result.err

    def test_comments_and_titles_are_listed(self):
        for tool, text in (("asm360", " TITLE '{0}'\n* {0}\n BR 14 {0}\n END\n"),
                           ("asmpdp8", "/{0}\n 1 /{0}\n$\n"),
                           ("asmpdp8", ".TITRE {0}\n      CLA  {0}\n      END\n"),
                           ("asm8x300", " TITLE '{0}'\n; {0}\n HALT ; {0}\n END\n")):
            listing, told = self.listing(tool, text.format(WORDS))
            headings = [line for line in listing.splitlines() if line.startswith(tool)]
            self.assertIn(WORDS, "".join(headings), tool)
            self.assertEqual({len(line) for line in headings}, {120}, tool)
            self.assertGreaterEqual(listing.count(WORDS), 3, tool)
            self.assertEqual(told, "")

    def test_a_message_passes_through_a_macro(self):
        listing, told = self.listing("asm360", (
            " MACRO\n SAY &A\n LCLA &N\n LCLC &C\n&N SETA K'&A\n&C SETC '&A'(2,3)\n"
            " MNOTE 8,'Σήμα &A &N &C'\n MEND\n SAY Привет\n END\n"), status=1)
        for text in (listing, told):
            self.assertIn("error: Σήμα Привет 6 рив\n", text)

    def test_a_quoted_line_has_its_caret_in_place(self):
        told = self.listing("asmpdp8", "TEXT /Ж/; NOSUCH /漢\n$\n", status=1)[1]
        self.assertIn("in:1:11: error", told)
        self.assertIn("TEXT /Ж/; NOSUCH /漢\n          ^~~~~~\n", told)

    def test_column_72_is_counted_in_characters(self):
        for letter in ("é", "Ж", "🙂", decomposed("é"), decomposed("č")):
            self.write("in", " DC X'01' " + letter * 61 + "\n DC X'02', " + letter * 60 + "X\n" +
                       " " * 15 + "X'03'\n END\n")
            result = self.tool("asm360", *RAW, "in")
            self.assertEqual((result.stdout, result.err), (b"\1\2\3", ""))

    def test_a_text_of_hardly_any_ascii(self):
        self.write("in", ("*" + "Привет" * 11 + "\n") * 50 + " BR 14\n END\n")
        self.assertEqual(self.tool("asm360", *RAW, "in").stdout.hex(), "07fe")

    def test_a_room_keeps_its_help_and_its_messages(self):
        self.write("my.room", f'# {WORDS}\nparameter a="Σ.oct" "{WORDS}"\nmachine p pdp8\n'
                              f"assert p 0 == 1 # {WORDS}\n")
        shown = self.sim("my.room", "--help").out
        self.assertEqual((shown.count(WORDS), shown.count("a=Σ.oct")), (2, 1))
        self.assertIn(WORDS, self.sim("my.room", status=1).err)
        self.assertIn(WORDS, self.sim("ucb", commands=[f"nosuch {WORDS}"], status=2).err)

    def test_the_debugger_shows_source_lines(self):
        self.tool("asmpdp8", "-o", "p.elf", self.write("p.pal", f"CLA\nCLA /{WORDS}\nHLT\n$\n"))
        self.assertIn(WORDS, self.sim("pdp8", "program=p.elf", commands=["step", "quit"]).err)

    def test_names_of_files(self):
        self.write("main.s", " NOP\n END\n")
        for name in ("cœur", "Привет", "Пример", "été", decomposed("hôte")):
            self.write(name + ".oct", ".PRG\n.FIE 0\n.OCT02007402\n.END\n")
            self.write(name + ".room", f"load p {name}.oct\n")
            self.sim(self.write("a.room", f'machine p pdp8\ninclude "{name}.room"\n'
                                          "assert p 200 == 7402\nquit\n"))
            self.write(name + ".s", " FCB 7\n")
            self.write("in", f' CPU 6800\n INCLUDE "{name}.s"\n END\n')
            self.assertEqual(self.tool("asm8x300", *RAW, "in").stdout, b"\7")
            self.write(name + ".mac", " DC X'08'\n")
            self.write("in", f" COPY {name}\n END\n")
            self.assertEqual(self.tool("asm360", "-I", ".", *RAW, "in").stdout, b"\x08")
            self.write(name + ".gage", "INSTRUCT WORD=8;\n'NOP' : (BYTE(9));\n")
            self.write("in.gage", f"GAGE 1;\nINCLUDE '{name}.gage';\nEND\n")
            self.assertEqual(self.tool("asm8x300", "-m", "in.gage", *RAW, "main.s").stdout, b"\t")


class MachineCodes(ToolTest):
    def test_a_character_without_a_code_is_named(self):
        for tool, text, status in (
                ("asm360", " DC C'A{}'\n END\n", 1), ("asm360", " LA 1,C'{}'\n END\n", 1),
                ("asm360", " L 1,=C'{}'\n END\n", 1), ("asm360", " PUNCH '{}'\n END\n", 1),
                ("asm360", " REPRO\nA{}\n END\n", 1),
                ("asm360", " LCLA &A\n&A SETA C'{}'\n END\n", 1),
                ("asm360", " MACRO\n M &A\n DC C'&A'\n MEND\n M {}\n END\n", 1),
                ("asm8x300", " CPU 6800\n FCC /A{}/\n END\n", 1),
                ("asm8x300", " CPU 6800\n FCC 2,A{}\n END\n", 1),
                ("asm8x300", " CPU 6800\n LDAA #'{}\n END\n", 1),
                ("asm8x300", " DATA 'A{}'\n END\n", 1), ("asm8x300", " XMIT '{}',R1\n END\n", 1),
                ("asmpdp8", '"{}\n$\n', 1), ("asmpdp8", "TEXT /A{}/\n$\n", 0),
                ("asmpdp8", ".TITRE\n      TEXT 2,A{}\n      END\n", 0),
                ("isere-sim", 'machine p pdp8\ndeposit p 0 as characters "{}"\n', 1),
                ("isere-sim", 'machine p s360\ndeposit p 0 as characters "{}"\n', 1)):
            for character, encoding in (("’", "utf-8"), ("œ", "cp1252"), ("—", "utf-16")):
                with self.subTest(text=text, encoding=encoding):
                    self.write("in", text.format(character).encode(encoding))
                    flags = () if tool == "isere-sim" else RAW
                    told = self.tool(tool, *flags, "in", status=status).err
                    self.assertIn(named(character), told)

    def test_the_plain_one_is_suggested(self):
        for character, advice in (("’", "(’); write ' instead"), ("ﬁ", "write fi instead"),
                                  ("\u2009", "write a blank instead"), ("\u200b", "delete it"),
                                  ("Ж", "EBCDIC has no U+0416 (Ж)\n"), ("🙂", "U+1F642 (🙂)\n")):
            self.write("in", f" DC C'{character}'\n END\n")
            self.assertIn(advice, self.tool("asm360", *RAW, "in", status=1).err)

    def test_each_name_is_unicodes(self):
        rows = re.findall(r'\{0x(\w+), "([^"]+)"', (ROOT / "lib/text/character.c").read_text())
        self.assertGreater(len(rows), 50)
        for code, name in rows:
            self.assertEqual(name, unicodedata.name(chr(int(code, 16))))

    def test_decks_keys_and_labels(self):
        self.write("deck", "L’A\n".encode("cp1252"))
        self.tool("asmpdp8", "-o", "k.bn", self.write("k.pal", "KSF\nJMP .-1\nKRB\nHLT\n$\n"))
        for result in (
                self.sim("ipl", "deck=deck", status=1), self.sim("ucb", stdin="’\n"),
                self.sim("ucb", stdin=b"\x92\n"), self.sim("ucb", commands=["type ’"], status=1),
                self.sim("pdp8", "program=k.bn", stdin="’"),
                self.tool("isere-rje", "127.0.0.1:1", "deck", status=1),
                self.tool("isere-rje", "--name", "L’A", "127.0.0.1:1", status=2),
                self.tool("isere-load", "disk", "--label", "L’A", "-o", "d.ckd", status=2)):
            self.assertIn(named("’"), result.err)
        self.assertIn("ASCII has no U+00E9 (é); write e instead",
                      self.sim("pdp8", "program=k.bn", commands=["type é"], status=1).err)

    def test_decomposed_accents_count_as_composed(self):
        letters = "".join(c for c in map(chr, range(0xC0, 0x100)) if decomposed(c) != c)
        self.write("in", decomposed(f" DC C'{letters}'\n END\n"))
        self.assertEqual(self.tool("asm360", *RAW, "in").stdout, letters.encode("cp037"))
        self.write("a.room", decomposed('machine p s360\ndeposit p 0 as characters "é"\n'
                                        "examine p 0 0\nquit\n"))
        self.assertEqual(self.sim("a.room").out, "000000  51  *é*\n")
        self.assertEqual(self.sim("ucb", stdin=decomposed("été\n")).out,
                         self.sim("ucb", stdin="été\n").out)

    def test_curly_quotes_are_delimiters_like_any_others(self):
        for tool, text, words in (("asm8x300", " CPU 6800\n FCC “AB”\n END\n", "4142"),
                                  ("asmpdp8", "TEXT “AB”\n$\n", "00420000")):
            self.assertEqual(self.tool(tool, *RAW, self.write("in", text)).stdout.hex(), words)


class Pasted(ToolTest):
    def pastings(self, text):
        for at, plain in enumerate(text):
            for others, after in ((LOOKALIKES.get(plain, ""), at + 1), (UNSEEN, at)):
                if others:
                    character = others[at % len(others)]
                    yield character, text[:at] + character + text[after:]

    def test_it_assembles_or_is_told_why_not(self):
        self.write("main.s", " NOP 5\n END\n")
        for command, text in SAMPLES:
            expected = self.tool(*command, self.write("in.gage", text)).stdout
            for character, pasted in self.pastings(text):
                self.write("in.gage", pasted)
                result = self.peer("sh", "-c", '"$@" || :', "sh", BUILD / "bin" / command[0],
                                   *command[1:], "in.gage")
                # EBCDIC has a soft hyphen, which a constant may hold.
                meant = re.search("C'[^'\n]*\xad[^'\n]*'", pasted)
                if (result.stdout != expected or "error" in result.err) and not meant:
                    with self.subTest(pasted):
                        self.assertIn(named(character), result.err)

    def test_where_it_would_pass_for_something_else(self):
        for command, text, status, character in (
                (("asm8x300", *RAW), " CPU 6800\n LDAA #5 − 2\n END\n", 0, "−"),
                (("asm8x300", "-D", "A='’'", *RAW), " END\n", 1, "’"),
                (("isere-sim",), "machine m s360\nunit m 00E printer\nattach m 00E “a”\nquit\n", 0,
                 "“"),
                (("isere-load", "dump"), "\u200b:00000001FF\n", 1, "\u200b")):
            told = self.tool(*command, self.write("in", text), status=status).err
            self.assertIn(named(character), told)

    def test_a_message_quotes_the_whole_character(self):
        self.write("in", " B ﬁn\n END\n")
        self.assertIn("'ﬁ' is out of place", self.tool("asm360", *RAW, "in", status=1).err)

    def test_a_remark_is_not_blamed(self):
        self.write("in", " B NOWHERE l’autre\n END\n")
        self.assertNotIn("U+", self.tool("asm360", *RAW, "in", status=1).err)

    def test_isere_run_tells_it_too(self):
        self.write("in.s", "A CSECT\n LR 1,2\n BR 14\n END\n".replace(" ", "\xa0"))
        self.assertIn(named("\xa0"), self.tool("isere", "run", "in.s", status=1).err)


class Encodings(ToolTest):
    def test_each_set_is_pythons(self):
        for name in ("latin1", "windows-1252", "cp850", "cp437", "mac-roman"):
            text = bytes(range(0xA0 if name == "latin1" else 0x80, 0x100)).decode(name, "ignore")
            self.write("in", f"/\n/{text}.\n1\n$\n".encode(name))
            self.tool("asmpdp8", "--encoding", name, "-l", "out.lst", "in")
            self.assertIn(text, self.read("out.lst").decode())

    def test_the_flag_leaves_other_files_as_they_are(self):
        for name, codec in (("cp850", "cp850"), ("mac-roman", "mac-roman"), ("UTF-8", "utf-8"),
                            ("utf-16", "utf-16-be"), ("ebcdic", "cp037"), ("cp437", "utf-8-sig")):
            self.write("in", " DC C'éàü'\n END\n".encode(codec))
            self.tool("asm360", "--encoding", name, "-o", "o.obj", "in")
            result = self.tool("isere-load", "convert", "--encoding", name, *RAW, "o.obj")
            self.assertEqual(result.stdout[:3], "éàü".encode("cp037"))
            self.sim("ucb", "--encoding", name, commands=["run for 1ms", "save s"])
            self.assertNotIn("warning", self.sim("s", "--encoding=ebcdic", commands=["quit"]).err)
        self.assertIn("mac-roman", self.tool("asm360", "--encoding", "x", "in", status=2).err)

    def test_what_cannot_be_told_points_to_the_flag(self):
        for letter, codec, status in (("é", "cp850", 1), ("ü", "cp850", 0), ("é", "mac-roman", 1),
                                      ("è", "mac-roman", 0)):
            self.write("in", f" DC C'{letter}'\n END\n".encode(codec))
            self.assertIn("--encoding", self.tool("asm360", *RAW, "in", status=status).err)

    def test_controls_that_are_meant_are_kept(self):
        controls = "".join(map(chr, range(0x80, 0xA0)))
        for codec, flags in (("utf-8", ()), ("latin-1", ()), ("latin-1", ("--encoding=latin1",))):
            self.write("in", f" DC C'{controls}'\n END\n".encode(codec))
            self.assertEqual(self.tool("asm360", *flags, *RAW, "in").stdout,
                             controls.encode("cp037"))

    def test_a_room_of_version_1_is_replayed_as_it_was_read(self):
        result = self.sim(ROOT / "tests/rooms/saved/text-1.sav", "--encoding", "cp850", commands=[
            "examine host 4 6", "examine pdp 0 3", "examine pdp 200 200", "save again"])
        self.assertNotIn("warning", result.err)
        self.assertIn("L\x92A".encode("cp037").hex().upper(), result.out)
        self.assertIn("0232 0301 0232 0301", result.out)
        self.assertIn("7402", self.sim("again", commands=["examine pdp 200 200"]).out)

    def test_too_large_for_memory(self):
        """The sanitizer needs more addresses than any ulimit leaves, and has a limit of its own."""
        setting, limit = "ulimit -v 50000", "50000 KB"
        if b"__asan_init" in (BUILD / "bin/asm360").read_bytes():
            setting = "ASAN_OPTIONS=$ASAN_OPTIONS:allocator_may_return_null=1"
            setting, limit = setting + ":max_allocation_size_mb=16", "what the host has;"
        self.write("big.s", " DC F'1'\n" * 3_000_000)
        told = self.peer("sh", "-c", f'{setting}; exec "$0" big.s', BUILD / "bin/asm360",
                         status=1).err
        self.assertRegex(told, rf"limit of {limit} .* big\.s")


class OwnOutput(ToolTest):
    def test_raw_storage_named_bin(self):
        for data in (b"\xc1\x11\xe0\x01", b"HELLO, WORLD\r\n", bytes(16), b"\x40" * 100,
                     "HELLO WORLD ".encode("cp037") * 20, b"\4\0\0\0ABCD\4\0\0\0"):
            with self.subTest(data):
                self.tool("isere-load", "convert", "--from", "raw", "-f", "raw", "-o", "o.bin",
                          self.write("in.raw", data))
                self.assertEqual(self.tool("isere-load", "convert", *RAW, "o.bin").stdout, data)
                self.assertEqual(self.tool("isere-load", "dump", "o.bin").out,
                                 self.tool("isere-load", "dump", "in.raw").out)

    def test_one_that_starts_like_a_tape_is_told_the_way_out(self):
        self.write("o.bin", b"\x80\x80\x42\x00\x01\x03\xfe")
        self.assertIn(".raw", self.tool("isere-load", "convert", *RAW, "o.bin", status=1).err)
        self.sim(self.write("a.room", "machine m s360\nload m o.bin\nquit\n"))

    def test_a_title_leaves_each_format_readable(self):
        self.write("in", f"/{WORDS}\n1\n$\n")
        for extension in ("oct", "oct80", "srec", "hex", "elf", "bn", "rim"):
            self.tool("asmpdp8", "-o", "o." + extension, "in")
            self.assertEqual(self.tool("isere-load", "convert", *RAW, "o." + extension).stdout,
                             b"\0\1")
