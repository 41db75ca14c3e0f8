"""The eleven commands of the thesis's annex II, the trace and the dump."""

import re
import socket
import time

from tests.telcom.host import TelcomTest, eventually, images
from tests.telcom.stations import ENQ, PATIENCE, SOH, card

ACCEPTED, INVALID = ["COMMAND ACCEPTED"], ["INVALID COMMAND"]


class Operator(TelcomTest):
    def section(self, name):
        return int(self.host.command(f"MAP {name}")[0].split()[1], 16)

    def test_what_is_invalid(self):
        host = self.telcom()
        for text in ("HELLO", "START", "START T6", "STOP LMCFX", "STAT", "MSG T1 HI", "MSG TO T1",
                     "DISPLAY", "DISPLAY 40000", "DISPLAY 8 4", "DISPLAY 1G", "STORE 2 0",
                     "STORE 40000 0", "STORE 4", "STORE 4 123456789", "MAP NOTHING", "CANCEL T1"):
            self.assertEqual(host.command(text), INVALID, text)

    def test_map_agrees_with_the_loader_s_headers(self):
        host = self.telcom()
        self.assertRegex(host.command("map line")[0], "^LINE17 [0-9A-F]{6} [0-9A-F]{6}$")
        address = self.section("LINE")
        self.assertEqual(host.command("DISPLAY 2044"), [f"002044  {address:08X}"])
        self.assertEqual(host.command(f"DISPLAY {address - 16:X} {address - 9:X}"),
                         [f"{address - 16:06X}  D3C9D5C5 F1F74040"])
        names = {line.split()[0][:-2] for line in host.command("MAP")}
        self.assertLessEqual({*"DISPAT WAIT POST GTMN FRMN ENQ DEQ PUTLST GETLST EXCP IOINT TIME "
                               "STIMER EXTINT SVCINT COMPCT DCMPCT".split()}, names)

    def test_store_changes_the_live_system(self):
        host = self.telcom()
        self.assertEqual(host.command("STORE 3FF00 C0FFEE"), ACCEPTED)
        self.assertEqual(host.command("DISPLAY 3FEF2 3FF04"),
                         ["03FEF0  00000000 00000000 00000000 00000000",
                          "03FF00  00C0FFEE 00000000"])

    def test_size_adds_up(self):
        *zones, total = self.telcom().command("SIZE")
        self.assertEqual(sum(int(zone.split()[2], 16) for zone in zones),
                         int(total.split()[-1], 16))
        self.assertEqual(sum(int(word, 16) for word in zones[-1].split()[1:]), 0x40000)

    def test_stop_waits_for_the_deck_and_start_may_name_the_terminal(self):
        host = self.telcom()
        station = self.workstation()
        station.begin_deck()
        station.send(card("ID MV1") + card("A"))
        self.assertEqual(host.command("STOP LMCF"), ACCEPTED)
        station.send(card("B"))
        station.send(card(""))
        host.shows("T1 HAS SIGNED OFF")
        self.assertEqual(self.files("spool/MV1"), [images(["A", "B"])])
        self.assertIn("is its line busy, or stopped?", self.rje("--timeout", "0.01", status=1).err)
        self.assertEqual(host.command("START MCF RM5"), ACCEPTED)
        self.assertIn("refused the sign-on", self.rje("--wait", "0", status=1).err)
        self.rje("--name", "rm5", "--wait", "0")
        host.command("START T2")
        host.shows("THE LINE OF T2 IS NOT ATTACHED")

    def test_stat_counts_the_mishaps(self):
        host = self.telcom()
        wire = self.wire()
        wire.ask(SOH + ENQ)
        wire.ask(b"\x10\x02\x10\x55\x10\x26")
        counts = dict(re.fullmatch(r"NUMBER OF (.*?) *: ([0-9A-F]{8})", line).groups()
                      for line in host.command("STAT LMCF"))
        self.assertEqual(list(counts), ["TRANSMISSIONS", "DATA CHECK"])
        self.assertEqual(counts["DATA CHECK"], "00000001")

    def test_messages_both_ways(self):
        host = self.telcom()
        self.assertEqual(host.command("MSG TO MCF HI"), ["REMOTE CONSOLE NOT RECEIVING"])
        station = self.workstation()
        self.assertEqual(host.command("MSG TO MCF Closing at   six"), ACCEPTED)
        station.until(lambda: station.messages == ["Closing at   six"])
        host.type("MSG TO MCF à 6 €")
        station.until(lambda: station.messages[1:] == ["? 6 ?"])
        station.send(card("Thanks \x1B[2J", 0x92))
        stamp = host.shows(r"^(\d\d):(\d\d):(\d\d) T1 SAYS: Thanks \.\[2J$").groups()
        now = time.localtime()
        apart = sum((int(a) - b) * unit for a, b, unit in zip(stamp, now[3:6], (3600, 60, 1)))
        self.assertLess(min(apart % 86400, -apart % 86400), 20)

    def test_cancel_ends_a_file_and_lets_the_next_come(self):
        host = self.telcom()
        self.assertEqual(host.command("CANCEL T1 PRINT"), ["THERE IS NO FILE TO CANCEL"])
        free = host.free()
        long = "T1 PRINT\n" + "A LINE THAT NOBODY WANTS\n" * 2000
        self.submit("1", long)
        self.submit("2", "T1 PRINT\nWANTED\n")
        station = self.workstation()
        station.until(lambda: station.open[0x94])
        self.assertEqual(host.command("CANCEL MCF PRINT"), ACCEPTED)
        station.until(lambda: len(station.whole[0x94]) == 2)
        self.assertLess(len(station.whole[0x94][0]), 100)
        self.assertEqual(station.whole[0x94][1], ["WANTED"])
        self.assertEqual(self.files("spool/OPERATOR"), [long.encode()])
        station.turn()
        station.wire.close()
        self.submit("3", "T1 PUNCH\nFOR A TERMINAL THAT IS AWAY\n")
        self.assertTrue(eventually(lambda: host.command("CANCEL T1 PUNCH") == ACCEPTED))
        self.assertTrue(eventually(lambda: host.free() == free))

    def test_dump_prints_all_of_storage(self):
        host = self.telcom()
        host.command("STORE 3FFE0 12345678")
        self.assertEqual(host.command("DUMP"), ACCEPTED)
        host.shows("THE DUMP HAS GONE TO OPERATOR")
        lines = self.read("spool/OPERATOR/000001.txt").decode().splitlines()
        self.assertEqual(len(lines), 0x40000 // 32)
        self.assertTrue(lines[-1].startswith("03FFE0  12345678 "))

    def test_the_trace_holds_the_address_of_a_counter(self):
        host = self.telcom()
        for _ in range(2):
            self.rje("--wait", "0")
        trace = self.section("TRACE")
        shown = host.command(f"DISPLAY {trace:X} {trace + 12:X}")
        _, offset, first, second, rest = shown[0].split()
        self.assertEqual((offset, second, rest), ("00000008", first, "00000000"))
        self.assertEqual(host.command(f"DISPLAY {first[2:]}"), [f"{first[2:]}  00000002"])

    def test_a_failure_ends_the_system_with_a_dump(self):
        for word, code in (("0A090000", "09"), ("00000000", "FF")):
            host = self.telcom()
            host.type(f"STORE {self.section('SIGNON'):X} {word}")
            host.shows("COMMAND ACCEPTED")
            self.rje(status=1)
            host.shows("TELCOM has failed; its dump is in spool/OPERATOR")
            self.assertRegex(self.files("spool/OPERATOR")[-1].decode(),
                             f"^TELCOM ABEND {code}, PSW FF.*\n000000  ")

    def test_a_teletype_over_tcp_and_disable(self):
        port = self.telcom("operator=0").port("030")
        for keys, ending in (
                (b"\xFF\xFD\x03INTRUDER\r\n", b"THE NAME IS NOT THE OPERATORS\r\nCP LOGOUT\r\n"),
                (b"telcom\r\n" + b"X" * 300 + b"\nmapx\x7F wait\ndisable\n",
                 rb"COMMANDS\r\nTHE LINE IS TOO LONG\r\nWAIT05 \w+ \w+\r\nCP LOGOUT\r\n")):
            with socket.create_connection(("127.0.0.1", port), PATIENCE) as teletype:
                teletype.sendall(keys)
                with teletype.makefile("rb") as paper:
                    self.assertRegex(paper.read(), rb"(?s)^\.\.CONNECTED\.\..*" + ending + b"$")

    def test_a_teletype_that_stops_reading_is_hung_up_on(self):
        port = self.telcom("operator=0").port("030")
        with socket.socket() as deaf:
            deaf.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
            deaf.connect(("127.0.0.1", port))
            deaf.sendall(b"TELCOM\n" + b"DISPLAY 0 3FFFF\n" * 100)
            with socket.create_connection(("127.0.0.1", port), PATIENCE) as second:
                self.assertEqual(second.recv(2), b"..")
