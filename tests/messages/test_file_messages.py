"""Messages whose inputs must be worked out: ELF files, saved rooms, disks, a signal, a line."""

import socket
import struct

from tests.rooms.guests import GuestTest
from tests.rooms.saved_file import MAGIC, SavedFile, sealed
from tests.rooms.writing import WritingTest

DETAILS = struct.pack(">4I", 1, 1, 8, 0)  # version 1, a System/360, bytes, not linked
MACHINE_AT, SECTION_HEADERS_AT, SECTION_HEADER_SIZE, HIGHEST_STANDARD_TYPE = 18, 32, 40, 0xFF


def patched(data, offset, new):
    return data[:offset] + new + data[offset + len(new):]


class Objects(GuestTest):
    def test_elf_files(self):
        self.tool("asm360", "-o", "t.elf", self.write("t.s", "A CSECT\n DC F'1'\n END\n"))
        good = self.read("t.elf")
        details = good.index(DETAILS)
        headers = int.from_bytes(good[SECTION_HEADERS_AT:][:4], "big")
        foreign = patched(good, MACHINE_AT, b"\0\4")
        for at in range(headers + 4, len(good), SECTION_HEADER_SIZE):
            if int.from_bytes(good[at:at + 4], "big") > HIGHEST_STANDARD_TYPE:
                foreign = patched(foreign, at, bytes(4))
        told = self.tool("isere-link", self.write("later", patched(good, details + 3, b"\3")),
                         self.write("damaged", patched(good, details + 7, b"\x09")),
                         self.write("foreign", foreign), status=1).err
        self.assertEqual(told.splitlines(), [
            f"later: offset {details}: error: this object is of version 3, and needs a later "
            "Isère; this one reads version 2",
            f"damaged: offset {details + 4}: error: the section .isere is damaged",
            "foreign: error: this ELF file is neither one of ours nor an s390 object"])

    def test_what_gnu_as_makes_and_a_deck_cannot_hold(self):
        self.write("t.s", ".globl FIVE, NINECHARS\nFIVE = 5\nNINECHARS: .long 0\n")
        self.peer("s390x-linux-gnu-as", "-m31", "-o", "t.o", "t.s")
        told = self.tool("isere-load", "convert", "-o", "t.obj", "t.o", status=1).err
        self.assertIn("FIVE is a global number, and an object deck has only global addresses", told)
        self.assertIn("NINECHARS is longer than the 8 characters that an object deck holds", told)

    def test_a_cylinder_too_many(self):
        """Some programs give a 2311 a cylinder 203, each track of which has only record 0."""
        self.tool("isere-load", "disk", "-o", "d.2311")
        extra = b"".join((struct.pack(">B2H2HBBH8x", 0, 203, head, 203, head, 0, 0, 8)
                          + b"\xff" * 8).ljust(4096, b"\0") for head in range(10))
        self.write("long.2311", self.read("d.2311") + extra)
        told = self.tool("isere-load", "convert", "-o", "out.ckd", "long.2311").err
        self.assertIn("cylinder 203 is left out: it is empty, and a 2311 has none", told)
        self.assertEqual(self.read("out.ckd"), self.read("d.2311"))


class SavedRooms(GuestTest):
    def test_fields_that_the_room_cannot_have(self):
        room = self.write("t.room", "machine host s360 memory=8K\nunit host 190 disk\n"
                                    "deposit host 0 18111811\n")
        self.sim(room, commands=["start host", "step", "save good"])
        most, latest = b"\xff" * 8, b"\x7f" + b"\xff" * 7
        event = next(name for part, name in SavedFile(self.read("good")).present.fields
                     if part == "host 190" and name.endswith(".remaining")).rpartition(".")[0]
        for part, changes, message in (
                ("host", {"now": (1, b"\0\0")}, "now has 2 numbers, not 1"),
                ("host", {"reason": (1, b"A")}, "reason is no text"),
                ("host", {"reason": (1, b"A" * 999 + b"\0")}, "reason is no text of under "),
                ("host", {"loading": (8, most)},
                 f"loading holds {2 ** 64 - 1}, which stands for nothing"),
                ("host 190", {"pack.model": (1, b"3330\0")}, "names nothing that is known"),
                ("host 190", {event + ".scheduled": (1, b"\1"), event + ".remaining": (8, latest)},
                 "is due after the end of time")):
            saved = SavedFile(self.read("good"))
            for name, (width, data) in changes.items():
                key = next(key for key in saved.present.fields
                           if key[0].startswith(part) and key[1].endswith(name))
                saved.present.fields[key] = (width, len(data), data)
            told = self.sim(self.write("bad", bytes(saved)), status=1).err
            self.assertIn("bad: error: the saved room is damaged: in host", told)
            self.assertIn(message, told)

    def test_a_record_of_no_kind(self):
        self.assertIn("the record before this is none that the room can have had",
                      self.sim(self.write("bad", sealed(MAGIC + b"Z\0\0")), status=1).err)


class Signals(WritingTest):
    def test_a_run_that_is_ended(self):
        process = self.spawn("pdp8", self.pdp8("TAD (301; TLS; KSF; JMP .-1"))
        self.assertEqual(process.stdout.read(1), b"A")
        process.terminate()
        self.assertIn("error: the run was ended by a signal", process.stderr.read().decode())


class Station(GuestTest):
    def test_its_command_line_and_a_line_that_nobody_answers(self):
        with socket.socket() as unanswered:
            unanswered.bind(("127.0.0.1", 0))
            port = unanswered.getsockname()[1]
            for words, status, message in (
                    ([65536], 2, "name the host's line first, as PORT or HOST:PORT; a port is at "
                                 "most 65535"),
                    ([port, "--timeout", 0], 2, "--wait and --timeout take seconds, such as 2 or "
                                                "0.5"),
                    ([port, "--files", "some"], 2, "--files takes a number"),
                    ([port, "--name", "NINECHARS"], 2,
                     "--name and --to take up to 8 characters, with no blank"),
                    ([port, "--name", "EIGHTCHR"], 1,
                     "cannot call 127.0.0.1, port %d: Connection refused" % port)):
                self.assertIn(f"isere-rje: error: {message}\n",
                              self.tool("isere-rje", *words, status=status).err)
