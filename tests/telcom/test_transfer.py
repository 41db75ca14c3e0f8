"""Whole files between the spool and our own station."""

import random
import socket

from tests.support import SEED
from tests.telcom.host import TelcomTest, eventually, images

PROCEDURES = ((), ("--2780",))

# Every code in every column, and runs of every length.
DECK = (bytes((7 * i + i // 256) % 256 for i in range(256 * 80))
        + b"".join((bytes([fill]) * run + bytes(range(1, 81)))[:80]
                   for run in range(1, 81) for fill in (0x40, 0x10, 0xC1)))
LISTING = ("FIRST PAGE\n\n  déjà vu [1]  \n" + "=" * 132 + "\n\fSECOND PAGE\n"
           + "".join(f"{'':{i % 40}}LINE {i}\n" for i in range(300))).encode()


class Transfer(TelcomTest):
    def both_ways(self):
        self.write("deck", images(["ID MV1"]) + DECK)
        for count, procedure in enumerate(PROCEDURES, len(self.files("spool/MV1")) + 1):
            self.submit("listing", b"T1 PRINT\n" + LISTING)
            self.submit("cards", images(["T1 PUNCH"]) + DECK)
            self.rje("deck", "--files", "2", *procedure)
            self.assertEqual(self.files("spool/MV1"), [DECK] * count)
            self.assertEqual(self.files("out"), [LISTING] * count + [DECK] * count)
            self.assertTrue(eventually(lambda: self.files("spool/TELCOM") == []))

    def test_from_cards_and_then_from_the_disk_that_they_have_written(self):
        self.tool("isere-load", "disk", "-o", "system.2314")
        self.sim("telcom", "port=0", "disk=system.2314", "access=write",
                 commands=["expect COMMANDS"])
        self.telcom()
        self.both_ways()
        self.host.stop()
        self.write("blank", bytes(80))
        self.telcom("ipl=194", "disk=system.2314", "deck=blank")
        self.both_ways()

    def test_text_decks_and_small_letters(self):
        self.telcom("decks=text", machines=["mv2"])
        self.write("deck", "id mv2\nFIRST\n\nthird\n")
        result = self.rje("deck", "--wait", "0")
        self.assertIn("sent deck, 4 cards", result.out)
        self.assertEqual(self.read("spool/mv2/000001.txt"), b"FIRST\n\nthird\n")

    def test_a_deck_that_is_no_text_stays_as_cards(self):
        self.telcom("decks=text")
        self.rje("--to", "MV1", self.write("deck", bytes(range(160))), "--wait", "0")
        self.assertEqual(self.read("spool/MV1/000001.deck"), bytes(range(160)))

    def test_a_file_that_ebcdic_cannot_hold_is_set_aside(self):
        host = self.telcom()
        self.submit("prices", "T1 PRINT\nété\n5 €\n")
        host.shows("prices:3:3: warning: the file is not sent, as EBCDIC has no U.20AC")
        host.shows("GOES TO OPERATOR")
        self.assertEqual(self.files("spool/OPERATOR"), ["T1 PRINT\nété\n5 €\n".encode()])

    def test_the_spool_follows_the_encoding(self):
        self.telcom("--encoding=cp850")
        self.submit("summer", "T1 PRINT\nété\n".encode("cp850"))
        self.rje("--files", "1")
        self.assertIn("été\n", self.read("out/print-000001.txt").decode())

    def test_a_disk_with_no_system(self):
        self.tool("isere-load", "disk", "-o", "blank.2314")
        result = self.sim("telcom", "port=0", "disk=blank.2314", "ipl=194", status=1)
        self.assertIn("the disk holds no system", result.err)

    def test_files_for_one_destination_come_in_order_and_wait_for_the_station(self):
        self.telcom()
        texts = [f"FILE {i}\n".encode() * (i + 1) for i in range(25)]
        for i, text in enumerate(texts):
            self.submit(f"{i:02}", b"MCF PRINT1\n" + text)
        self.rje("--files", "25")
        self.assertEqual(self.files("out"), texts)

    def test_long_lines_are_folded(self):
        self.telcom()
        self.submit("print", "T1 PRINT\n" + "A" * 132 + "B\n")
        self.submit("punch", "T1 PUNCH\n" + "C" * 80 + "D\n\nE\n")
        self.rje("--files", "2")
        self.assertEqual(self.files("out"), [b"A" * 132 + b"\nB\n",
                                             images(["C" * 80, "D", "", "E"])])

    def test_from_one_terminal_to_another(self):
        self.telcom("port2=0")
        self.rje("--to", "TELCOM", self.write("deck", "T2 PUNCH\nHELLO\n"), "--wait", "0")
        self.rje("--files", "1", "--2780", unit="022")
        self.assertEqual(self.files("out"), [images(["HELLO"])])

    def test_a_name_never_leads_out_of_the_spool(self):
        self.telcom()
        (self.folder / "X").mkdir()
        heads = ["ID ../X", "ID ..", "ID .", "ID /TMP", "ID MV1/..", "ID NOBODY",
                 "ID MV1LONGERNAME", "ID", "NO ID"]
        decks = [self.write(f"deck{i}", images([head, "TEXT"])) for i, head in enumerate(heads)]
        result = self.rje(*decks, "--wait", "0")
        self.assertIn("THE FIRST CARD IS NOT ID AND A MACHINE", result.out)
        self.assertIn("THERE IS NO MACHINE NOBODY\n", result.out)
        self.assertEqual(self.files("spool/OPERATOR"), [self.read(deck) for deck in decks])
        self.assertEqual(sorted(path.name for path in (self.folder / "spool").iterdir()),
                         ["MV1", "OPERATOR", "TELCOM"])
        self.assertEqual(self.files("X") + self.files("spool/MV1"), [])

    def test_a_file_for_no_terminal_goes_to_the_operator(self):
        self.telcom()
        files = [b"T9 PRINT\nTEXT\n", b"T1 PLOT\n", b"\n\n", random.Random(SEED).randbytes(999)]
        for i, contents in enumerate(files):
            self.submit(f"file{i}", contents)
        self.host.shows("A FILE NAMES NO TERMINAL", len(files))
        self.assertEqual(self.files("spool/OPERATOR"), files)
        self.assertEqual(self.files("spool/TELCOM"), [])

    def test_a_deck_that_cannot_be_kept_is_not_acknowledged(self):
        self.telcom()
        station = self.workstation()
        station.begin_deck()
        station.send(b"\x93\x80\xC6" + "ID MV1".encode("cp037") + b"\0\x93\x80\x85\0")
        (self.folder / "spool/MV1").rmdir()
        self.assertEqual(station.wire.ask(station.block(b"\x93\x80\0")), b"")

    def test_a_room_goes_back_and_is_saved_with_what_came_from_outside(self):
        self.write("deck", "ID MV1\nTEXT\n")
        self.telcom(commands=['expect "SIGNED OFF"', "save room.sav",
                              "back host 5000", "quit"], status=0)
        self.rje("deck", "--wait", "0")
        self.host.process.wait()
        self.assertNotIn("warning", self.sim("room.sav", commands=["quit"]).err)
        self.assertEqual(self.files("spool/MV1"), [images(["TEXT"])])


class Refusals(TelcomTest):
    def test_a_port_that_is_taken(self):
        port = self.telcom().port()
        self.assertIn(f"cannot listen on 127.0.0.1, port {port}",
                      self.sim("telcom", f"port={port}", status=1).err)

    def test_too_little_storage(self):
        self.assertIn("give a larger memory=",
                      self.sim("telcom", "port=0", "memory=64K", status=1).err)

    def test_a_spool_that_is_a_file(self):
        self.assertIn("cannot make the folder",
                      self.sim("telcom", "port=0", f"spool={self.write('f', 'x')}", status=1).err)

    def test_the_station_s_usage(self):
        for arguments in ([], ["x"], ["70000"], ["1", "--wait", "soon"], ["1", "--files", "-1"],
                          ["1", "--to", "TOO LONG A NAME"], ["1", "--timeout", "0"]):
            self.tool("isere-rje", *arguments, status=2)

    def test_the_station_finds_no_host_or_no_deck(self):
        with socket.socket() as closed:
            closed.bind(("127.0.0.1", 0))
            port = closed.getsockname()[1]
            self.assertIn("cannot call 127.0.0.1", self.tool("isere-rje", port, status=1).err)
            self.assertIn("deck:1:81: error: a card has only 80 columns",
                          self.tool("isere-rje", port, self.write("deck", "X" * 81), status=1).err)
