"""The machines and their units, at the edges of rules that their manuals state."""

import re
import socket
import struct
import subprocess

from tests.rooms import pdp8_drives
from tests.rooms.channel_programs import ChannelTest
from tests.rooms.images import wav
from tests.rooms.test_pdp8_drives import KEEP, WRITES, Drives
from tests.support import BUILD, ENVIRONMENT


class System360(ChannelTest):
    def test_a_storage_key_has_five_bits(self):
        """SSK ignores bits 29-31. ISK gives them as zeros, and leaves bits 0-23 alone."""
        for given, kept in (0xFF, "F8"), (0x0F, "08"), (0x17, "10"), (0x80, "80"):
            deck = self.s360(f"L 2,=A(X'8000'); LA 1,{given}; SSK 1,2; L 3,=F'-1'; ISK 3,2")
            self.assertEqual(self.registers("host", "r3", "ipl", deck), "FFFFFF" + kept)

    def test_the_end_of_tape_marker(self):
        """A block counts for 64 bytes more, so 1,024 of the first size just reach the marker."""
        for size, clear in (65472, 1025), (65473, 1024):
            deck = self.s360("SR 2,2; BCTR 2,0; MVC 72(4),=A(WRITE); MORE: LA 2,1(2); SIO X'188';"
                             "TIO X'188'; BC 2,*-4; TM 68,1; BZ MORE",
                             f"WRITE: CCW 1,X'4000',0,{size}")
            self.assertEqual(int(self.registers("host", "r2", "ipl", deck, commands=[
                "unit host 188 tape access=scratch", "run"]), 16), clear)

    def test_the_stop_key_is_not_lost_amid_an_instruction_for_a_channel(self):
        deck = self.s360("L: " + "TIO X'00E'; " * 20 + "LA 2,1(2); B L")
        rounds = [command for delay in range(20, 40) for command in
                  (f"stop host after {delay}us", "run for 1ms", "start host")]
        told = self.sim("ipl", deck, commands=["until 1004", *rounds]).err
        self.assertEqual(told.count("was stopped at"), 20, told)

    def test_a_failed_run_s_output_lies_beside_the_link_that_was_named(self):
        (self.folder / "far").mkdir()
        self.write("far/real", "old")
        (self.folder / "out").symlink_to("far/real")
        self.write("a.s", "A CSECT\n USING A,15\n XPRNT L,2\n DC H'0'\nL DC C' A'\n END\n")
        self.tool("isere", "run", "a.s", "printer=out", status=1)
        self.assertEqual((self.read("out.partial").strip(), self.read("out")), (b"A", b"old"))
        self.assertEqual([path.name for path in (self.folder / "far").iterdir()], ["real"])


class TeletypeLine(ChannelTest):
    KEYS = "A£BÿC€D\U0001F600E~"

    def room(self, port):
        self.script("run 030 27; run 030 02*20; sense 030")
        return self.write("a.room", f"machine host s360\nunit host 030 tty port={port}\n"
                                    "load host test.obj\ndeposit host r15 1000\nstart host\n"
                                    "after dump host 4000 4013 line\n"
                                    "after dump host 3011 3011 sense\n")

    def test_what_ascii_lacks_arrives_from_the_terminal_as_a_question_mark(self):
        self.sim(self.room("none"), stdin=self.KEYS + "\n")
        self.assertEqual(self.read("line").rstrip(b"\0"), b"A?B?C?D?E~\r")

    def call(self):
        process = subprocess.Popen([BUILD / "bin/isere-sim", self.room(0)], cwd=self.folder,
                                   env=ENVIRONMENT, stdin=subprocess.DEVNULL,
                                   stderr=subprocess.PIPE)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        port = int(re.search(rb"port (\d+)", process.stderr.readline())[1])
        return process, socket.create_connection(("127.0.0.1", port))

    def test_a_caller_s_too_and_its_negotiation_and_rubouts_are_left_out(self):
        process, caller = self.call()
        with caller:
            caller.sendall(b"\xFF\xFB\x22\xFF\xF1X\x7FY\b" + self.KEYS.encode() + b"\r\n")
            self.assertEqual(process.wait(60), 0)
        self.assertEqual(self.read("line").rstrip(b"\0"), b"A?B?C?D?E~\r")

    def test_a_read_ends_with_intervention_required_when_the_caller_hangs_up(self):
        process, caller = self.call()
        caller.close()
        self.assertEqual(process.wait(60), 0)
        self.assertEqual(self.read("sense"), b"\x40")


class Spool(ChannelTest):
    def test_a_punch_whose_file_is_full_needs_intervention(self):
        self.script("run 051 01*80 08; sense 051")
        self.write("a.room", "machine host s360\nunit host 0FF spool folder=spool name=ME\n"
                             "unit host 051 vpunch\nload host test.obj\ndeposit host r15 1000\n"
                             "start host\n")
        self.sim("a.room", commands=["run", "dump host 3006 3009 log"])
        self.assertEqual(self.read("log").hex(" "), "0e 00 03 40")


class Pdp8(Drives):
    def test_a_loop_through_a_subroutine_is_a_wait_unless_it_changes_a_word(self):
        for loop, waits in ("JMS POLL", True), ("JMS POLL; ISZ 20; NOP", False):
            program = self.pdp8(f"L, {loop}; JMP L\nPOLL, 0; KSF; JMP I POLL; HLT")
            told = self.sim("pdp8", program, commands=["run for 100ms"]).err
            self.assertEqual("pdp waits" in told, waits, told)

    def test_each_drive_traces_what_it_is_told_and_what_comes_of_it(self):
        for kind, lines in (("rk05", ["drive 0, write, block 00005, memory 10000", "done"]),
                            ("rx01", ["drive 0, fill the buffer", "done", "drive 0, write",
                                      "track 002, sector 01", "done"]),
                            ("df32", ["write from 000005", "done at 000015"]),
                            ("tu56", ["drive 0, forward, search", "drive 0, forward, write",
                                      "the data of block 0005"])):
            (self.folder / "image").unlink(missing_ok=True)
            told = self.run_room(kind, pdp8_drives.program(WRITES[kind]),
                                 commands=["trace drives", "run"]).err
            self.assertRegex(told, "(?s)" + ".*".join(f": {re.escape(line)}" for line in lines))

    def test_caf_stops_a_df32_and_clears_its_flag_and_its_address(self):
        start = "STA; DCA I (7750; TAD (5; 6603"
        delay = "TAD (-10; DCA 21; ISZ 20; JMP .-1; ISZ 21; JMP .-3"
        for before, after, expected in (("6622; JMP .-1", "NOP", "0000 0006"),
                                        ("6622; JMP .-1; CAF", "NOP", "0001 0000"),
                                        ("CAF", delay, "0001 0000")):
            code = f"TAD (4777; DCA I (7751; {start}; {before}; {after}; 6622; IAC; {KEEP}"
            self.assertEqual(self.log("df32", f"{code}; 6626; {KEEP}", 2), expected, before)

    def test_caf_withdraws_the_punch_s_request_for_an_interrupt(self):
        program = self.pdp8("PLS; PSF; JMP .-1; SRQ; HLT; CAF; SRQ; IAC; HLT")
        self.assertEqual(self.registers("pdp", "ac", "pdp8", program, "punch=out"), "0001")

    def test_a_df32_asks_for_an_interrupt_while_a_missing_disk_is_selected(self):
        code = "".join(f"TAD ({disk}000; 6615; CLA; SRQ; IAC; {KEEP}\n" for disk in (0, 1, 0))
        self.assertEqual(self.log("df32", code, 3), "0001 0000 0001")

    def test_a_wav_file_that_ends_in_or_after_the_header_of_its_samples(self):
        whole = wav(2, 1, 8000, bytes(2))
        for cut, message in (2, "no samples"), (3, "ends before its samples"):
            signal = self.write("a.wav", whole[:-cut])
            self.assertIn(message, self.sim("imag", self.pdp8("HLT").replace("program", "pdp"),
                                            f"signal={signal}", status=1).err)

    def test_the_converter_s_channel_is_cleared_set_and_advanced(self):
        steps = ["NOP", "ADIC", "ADIC", "ADCC", "TAD (2; ADSC", "TAD (2; ADCC", "TAD (77; ADSC",
                 "ADIC", "TAD (101; ADSC"]
        self.pdp8("*17\n3777\n*200\n" + "".join(
            f"{step}; ADCV; ADSF; JMP .-1; ADRB; {KEEP}\n" for step in steps) + "HLT")
        self.sim("imag", "pdp=test.elf", "signal=" + self.write("signal", "10 11 12\n" * 9),
                 commands=["run", "dump pdp 4000 4010 log"])
        self.assertEqual(struct.unpack(">9H", self.read("log")),
                         (10, 11, 12, 10, 12, 10, 0, 10, 11))

    def test_clearing_the_rk8e_s_control_ends_its_transfer(self):
        """DCLR with AC=1, and CAF. No flag comes later, and no word."""
        self.write("image", pdp8_drives.image_of([0o1234] * 256))
        for clear, kept in (("IAC; 6742", "0000 0000"), ("6007", "0000 0000"),
                            ("NOP", "4000 1234")):
            self.assertEqual(self.log("rk05", f"""TAD (1000; 6744; 6743; {clear}
                TAD (-10; DCA 21; ISZ 20; JMP .-1; ISZ 21; JMP .-3
                6745; {KEEP}; TAD I (1000; {KEEP}""", 2), kept, clear)
