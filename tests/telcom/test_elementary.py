"""Section 3.3.1 of the thesis, frame by frame."""

from tests.telcom.host import TelcomTest, eventually, images
from tests.telcom.stations import (ACK0, ACK1, DLE, EM, ENQ, EOT, ESC, ETB, ETX, IRS, ITB, NAK, STX,
                                   WABT, ebcdic, transparent)


class Elementary(TelcomTest):
    def sign_on(self, *parameters):
        self.telcom(*parameters)
        self.line = self.wire()
        self.talk((ENQ, ACK0), (STX + ebcdic("/*SIGNON       RM2") + ETB, ACK1))
        self.line.send(EOT)

    def talk(self, *exchanges):
        for sent, answer in exchanges:
            self.assertEqual(self.line.ask(sent), answer, sent)

    def offered(self, text, *parameters):
        self.sign_on(*parameters)
        self.submit("file", text)
        self.assertEqual(self.line.frame(), ENQ)

    def decks(self, *expected):
        self.assertTrue(eventually(lambda: len(self.files("spool/MV1")) >= len(expected)))
        self.assertEqual(self.files("spool/MV1"), [images(lines) for lines in expected])

    def test_every_way_in_which_a_card_may_end(self):
        self.sign_on()
        full = "F" * 80
        self.talk((ENQ, ACK0),
                  (STX + ebcdic("ID MV1") + EM + ITB + STX + ebcdic("A") + EM + ETB, ACK1),
                  (STX + ebcdic(full) + ITB + ebcdic(full + "B") + IRS + IRS + ETB, ACK0),
                  (STX + ebcdic("C") + b"\x1D\x45" + ebcdic("D") + ETB, ACK1),
                  (transparent(images(["E\x10"]), ITB) + transparent(images(["G", "H"])), ACK0))
        self.assertEqual(self.files("spool/MV1"), [])
        self.line.send(EOT)
        self.decks(["A", full, full, "B", "", "C     D", "E\x10", "G", "H"])

    def test_a_deck_is_in_the_spool_when_its_etx_is_acknowledged(self):
        self.sign_on()
        self.talk((ENQ, ACK0), (transparent(images(["ID MV1", "A"]), ETX), ACK1))
        self.assertEqual(self.files("spool/MV1"), [images(["A"])])

    def test_a_terminal_that_ends_every_card_with_etx(self):
        self.sign_on()
        self.talk((ENQ, ACK0), *((transparent(images([text]), ETX), answer)
                                 for text, answer in (("ID MV1", ACK1), ("A", ACK0), ("B", ACK1))))
        self.line.send(EOT)
        self.decks(["A", "B"])

    def test_enq_has_the_last_answer_repeated(self):
        self.sign_on()
        self.talk((ENQ, ACK0), (ENQ, ACK0), (transparent(images(["ID MV1"])), ACK1), (ENQ, ACK1),
                  (DLE + STX + b"A" + DLE + b"B" + DLE + ETB, NAK), (ENQ, NAK), (STX + ENQ, NAK),
                  (transparent(images(["A"]), ETX), ACK0))
        self.decks(["A"])

    def test_a_listing_with_its_selections(self):
        self.offered("T1 PRINT\nA\n\fB\n")
        self.talk((ACK0, STX + ESC + ebcdic("/A") + ETB), (ACK1, STX + ESC + ebcdic("A") + ETB),
                  (ACK0, STX + ESC + ebcdic("/B") + ETB), (ACK1, STX + ETX), (ACK0, EOT))
        self.assertTrue(eventually(lambda: self.files("spool/TELCOM") == []))

    def test_the_punch_is_selected_and_gets_control_characters_in_transparency(self):
        self.offered(images(["T1 PUNCH", "A\x03"]))
        self.talk((ACK0, STX + ESC + ebcdic("4") + ETB), (ACK1, transparent(images(["A\x03"]))))

    def test_a_short_card_ends_with_em(self):
        self.offered("T1 PUNCH\nA\n")
        self.line.ask(ACK0)
        self.talk((ACK1, STX + ESC + ebcdic("4A") + EM + ETB))

    def test_the_host_s_recovery(self):
        self.offered("T1 PRINT\nA\nB\n", "timeout=300ms")
        first, second = (STX + ESC + ebcdic(text) + ETB for text in ("/A", "/B"))
        self.talk((WABT, ENQ), (ACK0, first), (NAK, first), (b"", ENQ), (ACK0, first),
                  (WABT, ENQ), (WABT, ENQ), (ACK1, second), (ACK1, ENQ), (ACK0, STX + ETX))

    def test_the_terminal_wins_a_contention(self):
        self.offered("T1 PRINT\nA\n")
        self.talk((ENQ, ACK0), (transparent(images(["ID MV1", "A"]), ETX), ACK1), (EOT, ENQ))

    def test_cancel_frees_a_line_whose_printer_is_stalled(self):
        self.offered("T1 PRINT\nA\n")
        self.line.ask(ACK0)
        self.assertEqual(self.host.command("CANCEL T1 PRINT"), ["COMMAND ACCEPTED"])
        self.talk((WABT, b""))
        self.host.shows("T1 PRINT IS CANCELLED")

    def test_the_first_card_must_sign_on(self):
        self.telcom()
        self.line = self.wire()
        self.talk((ENQ, ACK0), (transparent(images(["ID MV1", "A"]), ETX), b""))
        self.assertEqual(self.files("spool/MV1"), [])

    def test_a_card_signs_off(self):
        self.sign_on()
        self.talk((ENQ, ACK0), (STX + ebcdic("/*SIGNOFF") + ETX, ACK1), (EOT, b""))
