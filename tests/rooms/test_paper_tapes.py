"""Paper tapes of several sections, with junk, and with a loader of their own."""

from tests.rooms.guests import GuestTest
from tests.support import read_intel_hex

LEADER = b"\x80" * 20
BLANK = bytes(100)


def frames(number, mark=0):
    return bytes([mark | number >> 6, number & 0o77])


def section(origin, *words):
    data = frames(origin, 0o100) + b"".join(map(frames, words))
    return LEADER + data + frames(sum(data) % 4096) + LEADER


def pairs(words):
    return b"".join(frames(address, 0o100) + frames(word) for address, word in words.items())


def halting(ac):
    return section(0o200, 0o1202, 0o7402, ac)


class Tapes(GuestTest):
    def convert(self, tape, *flags):
        """The words of a tape, and what is said of it."""
        told = self.tool("isere-load", "convert", "-o", "out.hex", *flags,
                         self.write("tape", tape)).err
        return read_intel_hex(self.read("out.hex").decode(), 2), told

    def refusal(self, tape, *flags, status=1):
        return self.tool("isere-load", "convert", "-o", "out.hex", *flags, self.write("tape", tape),
                         status=status).err


class Junk(Tapes):
    def test_no_stray_frame_behind_the_trailer_is_a_program(self):
        for tape in (section(0o200, 5), LEADER + pairs({0o200: 5}) + LEADER):
            for frame in b"\x05\x40\x45\x7f\xaa\xc0\xf8":
                for before in (b"", BLANK, BLANK + b"\xaa" + LEADER):
                    for after in (BLANK, BLANK + b"\0", BLANK + b"\xaa\x55\xaa\x0c" + BLANK):
                        words, told = self.convert(tape + before + bytes([frame]) + after)
                        self.assertEqual(words, {0o200: 5})
                        self.assertIn("not a program", told)

    def test_junk_between_sections_loads_nothing(self):
        for junk in (b"\xf8" + BLANK, b"\xf8", b"\x45" + BLANK, b"\x41\1\2\3\4" + BLANK):
            words, _ = self.convert(section(0o200, 5) + BLANK + junk + section(0o300, 6))
            self.assertEqual(words, {0o200: 5, 0o300: 6})

    def test_a_damaged_section_is_not_taken_for_junk(self):
        first = section(0o200, 5)
        self.assertIn("checksum", self.refusal(first + section(0o300, 6).replace(b"\0\6", b"\0\7")))
        self.assertIn("cut short", self.refusal(first + section(0o300, 6, 7)[:-22]))

    def test_a_checksum_may_have_a_thirteenth_bit(self):
        data = frames(0o200, 0o100) + frames(5)
        self.assertEqual(self.convert(LEADER + data + frames(sum(data), 0o100) + LEADER),
                         ({0o200: 5}, ""))
        self.refusal(LEADER + data + frames(sum(data) + 1, 0o100) + LEADER)

    def test_without_leader_a_section_is_sound_or_has_eight_words(self):
        first = section(0o200, 5) + BLANK
        self.assertEqual(self.convert(first + section(0o300, 0)[20:])[0], {0o200: 5, 0o300: 0})
        self.assertEqual(self.convert(first + section(0o300, *[6] * 7)[20:-22])[0], {0o200: 5})
        self.assertIn("cut short", self.refusal(first + section(0o300, *[6] * 8)[20:-22]))


class Sections(Tapes):
    TAPE = halting(1) + halting(2) + section(0o201, 0o7402, 3, 4)

    def test_only_a_word_that_another_section_changes_gets_a_warning(self):
        self.assertRegex(self.convert(self.TAPE)[1],
                         "frame 77: warning: .* 3 sections overwrite 2 .* 2 changes 00202 of .* 1")
        self.assertEqual(self.convert(halting(1) * 2 + section(0o203, 1))[1], "")
        self.assertEqual(self.convert(LEADER + pairs({1: 2}) + pairs({1: 3}) + LEADER)[1], "")

    def test_one_is_picked_or_all_are_meant(self):
        self.assertEqual(self.convert(self.TAPE, "--section", "3"),
                         ({0o201: 0o7402, 0o202: 3, 0o203: 4}, ""))
        self.write("tape", self.TAPE)
        for picked, ac in (("1", "0001"), ("2", "0002"), ("all", "0003"), ("auto", "0003")):
            for command in (("isere-sim", "pdp8", "program=tape"), ("isere", "run", "tape")):
                told = self.tool(*command, "section=" + picked).err
                self.assertIn("AC " + ac, told)
                self.assertEqual(told.count("warning"), picked == "auto")

    def test_the_choice_outlasts_saving(self):
        self.sim("pdp8", "program=" + self.write("tape", self.TAPE), "section=2",
                 commands=["save room"])
        self.assertRegex(self.sim("room").err, "halted .* AC 0002")

    def test_a_dump_numbers_them(self):
        shown = self.tool("isere-load", "dump", self.write("tape", self.TAPE))
        self.assertRegex(shown.out, r"(?s) 71  section 2\n.* 121  section 3\n")
        self.assertEqual(shown.err, "")

    def test_a_section_that_is_not_there(self):
        self.assertIn("no section 4: the tape has 3", self.refusal(self.TAPE, "--section", "4"))
        for name in ("0", "first", "99999999999"):
            self.assertIn("a number from 1", self.refusal(self.TAPE, "--section", name, status=2))
            self.assertIn("a number from 1",
                          self.tool("isere", "run", "tape", "section=" + name, status=2).err)
        self.assertIn("only of a paper tape",
                      self.sim("pdp8", self.pdp8("HLT"), "section=1", status=1).err)
        self.assertIn("for a paper tape",
                      self.tool("isere", "run", "test.pal", "section=1", status=2).err)


# It takes no notice of fields, stores the checksum too, and starts the program at 0400.
LOADER = """*7600
BEGIN,  CLA; JMS FRAME; TAD M200; SNA; JMP BEGIN
MORE,   TAD P200; CLL RTL; RTL; RTL; DCA HALF; JMS FRAME; TAD HALF; SNL; DCA I AT; SNL; JMP NEXT
        DCA AT; SKP
NEXT,   ISZ AT; JMS FRAME; TAD M200; SZA; JMP MORE; JMP I START
FRAME,  0; {}; JMP I FRAME
HALF, 0; AT, 0; M200, -200; P200, 200; START, 400"""
HIGH_SPEED = "RSF; JMP .-1; RRB RFC"
TELETYPE = "KSF; JMP .-1; KRB"
EITHER = f"LAS; SPA CLA; JMP .+5; {HIGH_SPEED}; JMP I FRAME; {TELETYPE}"


class SelfStarting(Tapes):
    PROGRAM = section(0o400, 0o1202, 0o7402, 0o123)

    def tape(self, reading, jump_at=0o7757, program=PROGRAM):
        self.pdp8(LOADER.format(reading), "loader.hex")
        loader = read_intel_hex(self.read("loader.hex").decode(), 2)
        return LEADER + pairs({**loader, jump_at: 0o5200}) + program

    def test_its_own_loader_reads_it_from_the_reader_that_it_knows(self):
        for reading, switches, slow in ((HIGH_SPEED, 4000, False), (TELETYPE, 0, True),
                                        (EITHER, 0, False), (EITHER, 4000, True)):
            for jump_at in (0o7757, 0o7775):
                name = self.write("tape.bin", self.tape(reading, jump_at))
                for command in (("isere-sim", "pdp8", "program=" + name), ("isere", "run", name)):
                    told = self.tool(*command, f"switches={switches}").err
                    self.assertRegex(told, r"\Apdp halted at 00401.* AC 0123")
                    self.assertEqual(told.endswith(" ms\n"), not slow, told)

    def test_a_title_before_the_leader_is_not_read(self):
        title = BLANK + b"\x7f\x31\0\0\xaa" + BLANK  # as RIM frames, it would clear 7761
        self.write("tape", title + self.tape(HIGH_SPEED))
        self.assertRegex(self.sim("pdp8", "program=tape").err, r"\Apdp halted .* AC 0123")

    def test_loading_it_starts_a_machine_that_has_halted(self):
        self.write("tape", self.tape(HIGH_SPEED))
        told = self.sim("pdp8", self.pdp8("HLT"), commands=["run", "load pdp tape", "run"]).err
        self.assertRegex(told, r"\Apdp halted at 00200.*\npdp halted at 00401.* AC 0123")

    def test_blank_tape_may_follow_the_leader_that_ends_a_title(self):
        for gap in b"\0", BLANK, b"\0\0\x80\0":
            tape = b"\x31\xaa\x7f\xaa" + LEADER + gap + self.PROGRAM[20:]
            self.assertEqual(self.convert(tape)[0], {0o400: 0o1202, 0o401: 0o7402, 0o402: 0o123})

    def test_the_bin_frames_may_come_without_leader(self):
        tape = self.tape(HIGH_SPEED, program=self.PROGRAM[20:])
        self.assertIn("AC 0123", self.sim("pdp8", "program=" + self.write("tape", tape)).err)
        self.assertEqual(self.convert(tape, "--section", "2")[0],
                         {0o400: 0o1202, 0o401: 0o7402, 0o402: 0o123})

    def test_the_readers_own_tape_comes_behind_it_even_in_a_saved_room(self):
        reads = section(0o400, 0o7200, 0o6011, 0o5201, 0o6016, 0o7012, 0o7420, 0o5200, 0o7402)
        self.sim("pdp8", "program=" + self.write("tape", self.tape(HIGH_SPEED, program=reads)),
                 "reader=" + self.write("data", b"\x0a\0"), commands=["run for 100ms", "save room"])
        self.assertRegex(self.sim("room").err, "halted at 00407.* AC 0002")

    def test_its_words_can_be_had_without_running_it(self):
        self.write("tape", self.tape(HIGH_SPEED))
        self.assertIn("AC 0123, after 3.800 us",
                      self.sim("pdp8", "program=tape", "section=all", "start=400").err)
        self.pdp8("HLT")
        self.assertIn("this tape starts itself, so it must be alone on a PDP-8",
                      self.tool("isere", "run", "tape", "test.pal", status=2).err)

    def test_a_plain_tape_may_have_a_jump_where_the_rim_loader_lies(self):
        data = pairs({**dict.fromkeys(range(0o20, 0o30), 1), 0o7760: 0o5020})
        more = data + halting(7)[20:-22]
        for tape in (LEADER + more + frames(sum(more) % 4096) + LEADER,
                     LEADER + data + pairs({0o200: 0o1202, 0o201: 0o7402, 0o202: 7}) + LEADER):
            self.assertIn("AC 0007", self.sim("pdp8", "program=" + self.write("tape", tape)).err)

    def test_start_if_stopped_leaves_a_running_machine_alone(self):
        program = self.pdp8("IAC; HLT")
        self.assertIn("AC 0001", self.sim("pdp8", program, commands=[
            "start pdp 201 if stopped", "run"]).err)
        self.assertIn("AC 0000", self.sim("pdp8", program, commands=[
            "stop pdp", "start pdp 201 if stopped", "run"]).err)
        self.sim("pdp8", program, commands=["start pdp 201 if ready"], status=1)
