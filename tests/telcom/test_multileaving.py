"""Section 3.3.2 of the thesis, frame by frame."""

from pathlib import Path

from tests.telcom.host import TelcomTest, eventually, images
from tests.telcom.stations import (ACK0, DLE, ENQ, ETB, NAK, SOH, STX, SYN, card, ebcdic,
                                   records_of, transparent)

LINES = [f"LINE {i} OF A LISTING THAT TAKES SEVERAL BLOCKS" for i in range(40)]


class Multileaving(TelcomTest):
    def listing_under_way(self, *parameters):
        self.telcom(*parameters)
        self.submit("listing", "\n".join(["T1 PRINT", *LINES]))
        station = self.workstation()
        station.until(lambda: station.open[0x94])
        return station

    def test_the_opening_of_ibm_s_own_workstation(self):
        self.telcom()
        wire = self.wire()
        self.assertEqual(wire.ask(bytes.fromhex("01 2D")), ACK0)
        self.assertEqual(wire.ask(bytes.fromhex("10 02 80 8F CF F0 C1")
                                  + ebcdic("/*SIGNON       REMOTE1".ljust(80))
                                  + bytes.fromhex("00 10 26")), ACK0)
        self.assertEqual(wire.ask(bytes.fromhex("10 02 81 8F CF 90 93 00 00 10 26")),
                         bytes.fromhex("10 02 80 8F CF A0 93 00 00 10 26"))
        self.host.shows("T1 HAS SIGNED ON AS REMOTE1")

    def test_runs_of_three_are_compacted(self):
        self.telcom()
        self.submit("listing", "T1 PRINT\nAAB   CCC" + "*" * 33 + "\n\fD\n")
        station = self.workstation()
        station.until(lambda: station.asked)
        while (frame := station.turn()) == ACK0:
            pass
        self.assertEqual(frame[5:-2].hex(" ").upper(),
                         "94 81 C3 C1 C1 C2 83 A3 C3 BF 5C C2 5C 5C 00 94 B1 C1 40 00 "
                         "94 81 C1 C4 00 00")

    def test_a_block_that_is_not_transparent_and_resets_the_count(self):
        self.telcom()
        station = self.workstation()
        station.take(station.wire.ask(SYN + SYN + SOH + STX + b"\xA7\x8F\xCF\x90\x93\0\0"
                                      + SYN + ETB))
        station.count = 7
        station.send(card("ID MV1") + b"\x93\x80\xA5\xC1\x83\xC1\xC2\0" + card(""))
        self.assertEqual(self.files("spool/MV1"), [images(["AAAAA   B"])])

    def test_a_lost_nak_when_the_host_has_sent_the_text(self):
        station = self.listing_under_way("timeout=300ms")
        lost = station.wire.ask(ACK0)
        self.assertEqual(records_of(lost)[0][0], 0x94)
        # The station's NAK is lost too. To the host's it repeats its last answer.
        self.assertEqual(station.wire.frame(), NAK)
        self.assertEqual(station.take(station.wire.ask(ACK0)), lost)
        station.until(lambda: station.whole[0x94])
        self.assertEqual(station.whole[0x94], [LINES])

    def test_a_lost_nak_at_the_end_of_a_file(self):
        station = self.listing_under_way("timeout=300ms")
        while (frame := station.wire.ask(ACK0)) == ACK0 or records_of(frame)[0][2]:
            station.take(frame)
        self.assertEqual(station.wire.frame(), NAK)
        self.assertEqual(station.wire.ask(ACK0), frame)
        self.assertEqual(len(self.files("spool/TELCOM")), 1)
        station.wire.ask(ACK0)
        self.assertTrue(eventually(lambda: self.files("spool/TELCOM") == []))

    def test_a_lost_nak_when_the_station_has_sent_the_text(self):
        self.telcom()
        station = self.workstation()
        station.begin_deck()
        station.send(card("ID MV1"))
        block = station.block(card("MUST NOT BE LOST"))
        self.assertEqual(station.wire.ask(block[:9] + DLE + b"\x55" + block[9:]), NAK)
        # That NAK is lost, and the station sends its own. ACK0 would now drop the block.
        self.assertEqual(station.wire.ask(NAK), NAK)
        station.take(station.wire.ask(block))
        station.send(card(""))
        self.assertEqual(self.files("spool/MV1"), [images(["MUST NOT BE LOST"])])

    def test_a_nak_has_the_block_repeated(self):
        station = self.listing_under_way()
        frame = station.wire.ask(ACK0)
        self.assertEqual(station.wire.ask(NAK), frame)

    def test_a_repeated_block_and_a_bad_count(self):
        self.telcom()
        station = self.workstation()
        station.begin_deck()
        block = station.block(card("ID MV1") + card("ONE"))
        self.assertEqual([station.wire.ask(block), station.wire.ask(block)], [ACK0, ACK0])
        second, third = station.block(card("TWO")), station.block(card("THREE"))
        self.assertEqual(station.wire.ask(third),
                         transparent(bytes([0x10 + third[2], 0x8F, 0xCF, 0xE0, second[2], 0, 0])))
        station.wire.ask(second)
        station.wire.ask(third)
        station.send(card(""))
        self.assertEqual(self.files("spool/MV1"), [images(["ONE", "TWO", "THREE"])])

    def test_the_host_goes_back_to_a_block_that_was_missed(self):
        station = self.listing_under_way()
        missed, later = station.wire.ask(ACK0), station.wire.ask(ACK0)
        report = transparent(bytes([0x10 + later[2], 0x8F, 0xCF, 0xE0, missed[2], 0, 0]))
        self.assertEqual(station.take(station.wire.ask(report)), missed)
        station.until(lambda: station.whole[0x94])
        self.assertEqual(station.whole[0x94], [LINES])

    def test_a_suspended_printer_holds_up_nothing_else(self):
        station = self.listing_under_way()
        station.fcs = 0x87CF
        printed = len(station.open[0x94])
        self.submit("cards", "T1 PUNCH\nA CARD\n")
        station.until(lambda: station.whole[0x95])
        station.send_deck(["ID MV1", "A DECK"])
        self.assertEqual(len(station.open[0x94]), printed)
        station.fcs = 0xCFCF
        self.assertEqual(station.turn(), ACK0)
        station.fcs = 0x8FCF
        station.until(lambda: station.whole[0x94])
        self.assertEqual((station.whole[0x94], station.whole[0x95]), ([LINES], [["A CARD"]]))
        self.assertEqual(self.files("spool/MV1"), [images(["A DECK"])])

    def test_a_second_reader_waits_for_the_first(self):
        self.telcom()
        station = self.workstation()
        station.begin_deck()
        station.send(b"\x90\xA3\0" + card("ID MV1") + card("FIRST"))
        self.assertEqual(station.allowed, [])
        station.send(card(""))
        station.until(lambda: station.allowed == [0xA3])
        station.send(b"".join(card(text, 0xA3) for text in ("ID MV1", "SECOND", "")))
        self.assertEqual(self.files("spool/MV1"), [images(["FIRST"]), images(["SECOND"])])

    def test_a_call_that_drops_leaves_no_part_of_a_deck_and_keeps_the_listing(self):
        station = self.listing_under_way()
        station.fcs = 0x87CF
        station.begin_deck()
        station.send(card("ID MV1") + card("HALF"))
        station.wire.close()
        station = self.workstation()
        station.until(lambda: station.whole[0x94])
        self.assertEqual((station.whole[0x94], self.files("spool/MV1")), ([LINES], []))

    def test_nonsense_ends_only_the_call(self):
        self.telcom()
        free = self.host.free()
        for records in (b"\x93\x80" + b"\x9F" * 300 + b"\0", b"\x93\x80\xFF\xC1", b"\x97\x80\0",
                        b"\x93"):
            station = self.workstation()
            self.assertEqual(station.wire.ask(station.block(records)), b"", records)
        wire = self.wire()
        wire.ask(SOH + ENQ)
        self.assertEqual(wire.ask(transparent(b"\x80\x8F\xCF" + card("ID MV1") + b"\0")), b"")
        self.assertTrue(eventually(lambda: self.host.free() == free))

    def test_a_block_that_is_too_long_costs_bounded_memory(self):
        self.telcom("timeout=50s")
        station = self.workstation()
        self.assertEqual(station.wire.ask(transparent(bytes(5000))), NAK)
        status = Path(f"/proc/{self.host.process.pid}/status")
        sizes = []
        for _ in range(2):
            self.assertEqual(station.wire.ask(transparent(bytes(24 << 20))), NAK)
            sizes.append(int(status.read_text().split("VmRSS:")[1].split()[0]))
        self.assertLess(sizes[1] - sizes[0], 8 << 10)
        station.send_deck(["ID MV1", "AFTERWARDS"])
        self.assertEqual(self.files("spool/MV1"), [images(["AFTERWARDS"])])

    def test_a_station_that_falls_silent_is_hung_up_on(self):
        self.telcom("timeout=5ms")
        wire = self.wire()
        wire.send(SOH + ENQ)
        while wire.frame():
            pass
        self.assertIn("TIME OUT", "".join(self.host.command("STAT T1")))
