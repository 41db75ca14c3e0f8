"""The files that a room writes: while it runs, when that fails, and beside other programs."""

import os
import resource
import signal
import subprocess

from tests.rooms.writing import BLOCK, WritingTest, disk_after, disk_rounds, tape_rounds
from tests.support import BUILD

FILES = "tape=work.aws", "printer=work.txt"
ASKING = "LA 1,=X'0A00800020000050'; MVC DOT(8),0(1); LA 1,DOT; BAL 11,DO; BR 14"
TALKING = "L, CLA; TAD (301; TLS; PLS; TSF; JMP .-1; JMP L"


class Outputs(WritingTest):
    def has_rounds(self, count, ending=""):
        try:
            return (disk_rounds(self.read("work.2314" + ending)) == disk_after(count)
                    and tape_rounds(self.read("work.aws" + ending), True) == count
                    and self.read("work.txt" + ending) == b"LINE\n" * count)
        except FileNotFoundError:
            return False

    def test_a_good_run_leaves_its_files_and_no_others(self):
        self.sim(*self.writer(45), *FILES, commands=["run for 4s", "run for 1s", "run"])
        self.assertTrue(self.has_rounds(45))
        self.assertEqual(self.files(), ["work.2314", "work.aws", "work.txt"])

    def test_all_is_shown_while_the_room_waits_for_a_key_or_a_command(self):
        process = self.spawn(*self.writer(3, ASKING), *FILES)
        self.until(lambda: self.has_rounds(3, ".partial"))
        process.communicate(b"\n")
        self.assertTrue(self.has_rounds(3))
        process = self.spawn(*self.writer(30), *FILES, "-i")
        for before, count in ((0, 2), (2, 3), (3, 10), (10, 25)):
            self.tell(process, *['expect "."'] * (count - before))
            self.until(lambda: self.has_rounds(count, ".partial"))
        self.tell(process, "run")
        self.assertTrue(self.has_rounds(30))

    def test_only_what_has_changed_is_written(self):
        room = self.writer(30)
        self.tool("isere-load", "disk", "--cylinders", 100, "-o", "work.2314")
        process = self.spawn(*room, *FILES, "-i")
        written = []
        for _ in range(6):
            self.tell(process, 'expect "."')
            with open(f"/proc/{process.pid}/io") as counts:
                written.append(int(dict(line.split(": ") for line in counts)["wchar"]))
        self.assertLess(written[5] - written[2], 100_000)

    def test_a_listing_that_is_followed_has_all_of_the_run(self):
        process = self.spawn(*self.writer(5), *FILES, "-i")
        self.tell(process, 'expect "."')
        with open(self.folder / "work.txt.partial", "rb") as followed:
            self.tell(process, "run")
            self.assertEqual(followed.read(), b"LINE\n" * 5)

    def test_an_earlier_partial_is_mentioned_and_kept(self):
        room = self.writer(2, "DC H'0'")
        self.sim(*room, *FILES, status=1)
        told = self.sim(*self.writer(4, "DC H'0'"), *FILES, status=1).err
        self.assertTrue(self.has_rounds(2, ".partial") and self.has_rounds(4, ".partial2"))
        self.assertRegex(told, "work.aws.partial: warning.* go to work.aws.partial2")
        self.assertIn("work.2314.partial: warning",
                      self.sim(*self.writer(1)[:3], "access=read", commands=["quit"]).err)
        self.sim(*self.writer(1), *FILES)
        self.assertTrue(self.has_rounds(1) and self.has_rounds(2, ".partial"))

    def limited(self, size):
        return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    def test_a_write_that_has_failed_is_tried_again(self):
        process = self.spawn(*self.writer(6), *FILES, "-i", preexec_fn=self.limited(BLOCK))
        self.tell(process, 'expect "."', "run")
        self.assertEqual(self.files(), [".work.aws.lock", "work.2314", "work.txt"])
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        self.assertRegex(process.communicate()[1].decode(), "only in memory for now")
        self.assertTrue(self.has_rounds(6))

    def test_what_cannot_be_saved_is_said_and_not_thrown_away(self):
        room = self.writer(6)
        for last, message in (("quit", "has not been saved"),
                              ("restore s.sav", "not restored, as what this room has written"),
                              ("attach host tape other.aws", "stays on the drive")):
            self.sim("pdp8", self.pdp8("HLT"), commands=["save s.sav"])
            process = self.spawn(*room, *FILES, "-e", "run", "-e", last,
                                 preexec_fn=self.limited(BLOCK))
            self.assertIn(message, process.communicate()[1].decode())
            self.assertEqual(process.returncode, 1)
            self.assertEqual(disk_rounds(self.read("work.2314")), disk_after(0))

    def test_what_cannot_be_written_is_refused_before_the_run(self):
        room = self.writer(1)
        (self.folder / "loop").symlink_to("loop")
        (self.folder / "astray").symlink_to("no/folder")
        for path in ("no/folder", "/proc/x", "test.s/x", "loop", "astray", "x" * 300):
            for unit in ("printer", "tape"):
                result = self.sim(*room, f"{unit}={path}", status=1)
                self.assertEqual(result.out, "")
                self.assertIn("cannot write", result.err)

    def test_one_simulator_at_a_time_may_write_a_volume(self):
        room = self.writer(2)
        first = self.spawn(*room, *FILES, "-i")
        (self.folder / "link.aws").symlink_to("work.aws")
        for command in ("", "run"):  # before the tape exists, and when both have been replaced
            self.tell(first, command)
            for volume in ("disk=work.2314", "tape=./work.aws", "tape=link.aws"):
                self.assertIn("another simulator may write this file; end that one, or give",
                              self.sim(*room[:2], volume, "access=write", status=1).err)
            self.sim(*room[:3], "access=scratch")
            self.assertIn("error: a simulator may write this file; end it first",
                          self.tool("isere-load", "disk", "-o", "work.2314", status=1).err)
        first.communicate()
        self.sim(*room, *FILES)

    def test_a_volume_that_has_changed_underneath_is_not_overwritten(self):
        process = self.spawn(*self.writer(2), *FILES, "-i")
        self.tell(process)
        for name in ("work.2314", "work.aws"):
            self.write(name, "theirs")
        told = process.communicate(b"run\n")[1].decode()
        self.assertEqual((process.returncode, self.read("work.2314"), self.read("work.aws")),
                         (1, b"theirs", b"theirs"))
        self.assertIn("work.aws: error: it has been changed or removed since it was attached, and "
                      "so is not overwritten", told)
        self.assertIn("left as it was; what the room has written is in work.aws.partial", told)
        self.assertEqual(disk_rounds(self.read("work.2314.partial")), disk_after(2))

    def test_going_back_to_a_volume_that_was_let_go_keeps_what_it_has_become(self):
        process = self.spawn(*self.writer(4), *FILES, "-i")
        self.tell(process, 'expect ".."', "attach host tape next.aws", "run")
        self.write("work.aws", "theirs")
        self.tell(process, "back host 350", "run")
        self.assertEqual(self.read("work.aws.old1"), b"theirs")
        self.assertTrue(self.has_rounds(4))
        self.assertIn("it held something that this room lacks, which is kept in work.aws.old1",
                      process.communicate()[1].decode())

    def test_a_pause_before_any_output_leaves_the_last_listing(self):
        self.write("work.txt", "the last")
        self.sim(*self.writer(1, "DC H'0'"), *FILES, commands=["until host 1000", "run"], status=1)
        self.assertEqual(self.read("work.txt"), b"the last")

    def test_links_and_modes_survive(self):
        room = self.writer(3)
        os.link(self.folder / "work.2314", self.folder / "second.2314")
        (self.folder / "real").mkdir()
        (self.folder / "work.aws").symlink_to("real/new.aws")
        (self.folder / self.write("work.txt", "")).chmod(0o640)
        self.sim(*room, *FILES, commands=["run for 3s", "run"])
        self.assertTrue(self.has_rounds(3))
        self.assertEqual(self.read("second.2314"), self.read("work.2314"))
        self.assertEqual(self.read("real/new.aws"), self.read("work.aws"))
        self.assertEqual((self.folder / "work.txt").stat().st_mode & 0o777, 0o640)

    def test_a_stream_gets_each_byte_once_even_if_the_run_fails(self):
        room = self.writer(3, "DC H'0'")
        commands = ["run for 1ms", 'expect "."', "run for 150ms", "run", "run"]
        os.mkfifo(self.folder / "fifo")
        reader = subprocess.Popen(["cat", "fifo"], cwd=self.folder, stdout=subprocess.PIPE)
        self.sim(*room[:3], "access=scratch", "printer=fifo", commands=commands, status=1)
        self.assertEqual(reader.communicate()[0], b"LINE\n" * 3)
        for path in ("/dev/stdout", "/dev/stderr", "/dev/null"):
            result = self.sim(*room[:3], "access=scratch", f"printer={path}", commands=commands,
                              status=1)
            self.assertEqual((result.out + result.err).count("LINE"), 3 * (path != "/dev/null"))
            self.assertNotIn("partial", result.err)
        self.assertEqual(self.files(), ["fifo", "work.2314"])

    def test_a_signal_is_obeyed_whatever_it_is_blocked_on(self):
        program = self.pdp8(TALKING)
        os.mkfifo(self.folder / "fifo")
        for arguments in (("pdp8", program), ("pdp8", program, "punch=/dev/stderr"),
                          ("pdp8", program, "punch=fifo"), ("ipl", "deck=-"), ("ipl", "deck=fifo"),
                          ("pdp8", program, "-e", "trace instructions", "-e", "run"),
                          ("pdp8", program, "-e", "dump pdp 0 77777 fifo")):
            process = self.spawn(*arguments)

            def is_blocked():
                with open(f"/proc/{process.pid}/stat") as status:
                    return status.read().split()[2] == "S"
            self.until(is_blocked)
            process.send_signal(signal.SIGTERM)
            self.assertIn(process.wait(30), (1, -signal.SIGTERM), arguments)

    def test_writes_are_shown_while_nobody_reads_the_screen(self):
        self.spawn(*self.writer(), *FILES, "-e", "trace channel", "-e", "run")
        self.until(lambda: len(self.files()) > 4 and (self.folder / "work.aws.partial").exists())

    def test_no_output_lands_on_an_input_or_on_another(self):
        deck = self.writer(1)[1]
        self.write("inner.room", "machine host s360\nunit host 180 tape access=write\n"
                                 "unit host 181 tape access=write\nunit host 00E printer\n")
        room = self.write("outer.room", "include inner.room\n")
        (self.folder / "link").symlink_to("new")
        for commands in (["dump host 0 1 inner.room"], ["attach host printer ./inner.room"],
                         ["save outer.room"], ["attach host 180 new", "attach host 181 ./new"],
                         ["attach host 180 new", "attach host printer link"],
                         ["attach host printer new", "attach host 180 link"],
                         ["attach host printer new", "dump host 0 1 ./new"]):
            self.assertRegex(self.sim(room, commands=commands, status=1).err,
                             "would replace|on the drive|a unit writes", commands)
        self.sim("ipl", deck, "printer=both", "punch=./both", commands=["quit"])

    def peak(self, *arguments):
        self.peer("time", "-f", "%M", "-o", "peak", BUILD / "bin/isere-sim", *arguments)
        return int(self.read("peak")) / 1024

    def test_memory_holds_a_volume_once_and_restore_frees_it(self):
        """Each is set against a simulator that does nearly the same, as a sanitizer adds much."""
        room = self.write("a.room", "machine host s360\nunit host 194 disk access=scratch\n")
        self.tool("isere-load", "disk", "-o", "work.2314")
        self.sim(room, commands=["attach host disk work.2314", "save s.sav"])
        empty = self.peak(room, "-e", "quit")
        self.assertLess(self.peak(room, "-e", "attach host disk work.2314") - empty, 31 + 16)
        for command in ("attach host disk work.2314", "restore s.sav"):
            self.assertLess(self.peak(room, *["-e", command] * 30),
                            self.peak(room, *["-e", command] * 15) + 31)
