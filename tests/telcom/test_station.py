"""Our station, against hosts that a test plays."""

import random
import socket
import threading

from tests.support import SEED, ToolTest
from tests.telcom.stations import (ACK0, ACK1, ENQ, EOT, ESC, ETB, ETX, ITB, NAK, STX, WABT, ebcdic,
                                   transparent)


def block(count, records):
    return transparent(bytes([0x80 + count % 16, 0x8F, 0xCF]) + records + b"\0")


class Station(ToolTest):
    def call(self, answers, *arguments, **options):
        """The host gives each answer to whatever comes next, and then hangs up."""
        def play():
            with server.accept()[0] as line:
                for answer in answers:
                    self.heard.append(line.recv(4096))
                    if not self.heard[-1]:
                        break
                    line.sendall(answer)
                line.recv(4096)

        self.heard = []
        with socket.create_server(("127.0.0.1", 0)) as server:
            host = threading.Thread(target=play)
            host.start()
            self.addCleanup(host.join)
            return self.tool("isere-rje", server.getsockname()[1], *arguments, **options)

    def test_the_carriage_under_multileaving(self):
        lines = b"".join(bytes([0x94, srcb, 0xC1]) + ebcdic(text) + b"\0" for srcb, text in (
            (0x82, "A"), (0x80, "B"), (0x81, "_"), (0x91, "C"), (0xA2, "D"), (0xB1, "E")))
        self.call([ACK0, block(0, b"\x90\x94\0"), block(1, lines), block(2, b"\x94\x80\0"), ACK0],
                  "--files", "1")
        self.assertEqual(self.read("print-000001.txt"), b"A\n\nB\r_\nC\n\f\n\nD\n\fE")

    def test_a_2780_s_records_and_an_end_without_etx(self):
        text = STX + ESC + ebcdic("SA") + ITB + STX + ESC + ebcdic("/B") + ETB
        self.call([WABT, ACK0, NAK, ACK1, ENQ, text, EOT], "--2780", "--files", "1",
                  "--timeout", "0.2")
        self.assertEqual(self.read("print-000001.txt"), b"A\n\nB\n")

    def test_a_2780_asks_with_enq_after_an_answer_that_it_cannot_use(self):
        self.call([ACK0, ACK0, ACK1], "--2780", "--files", "1", status=1)
        self.assertEqual([frame.lstrip(b"\x32") for frame in self.heard[::2]], [ENQ, ENQ])

    def test_seconds_have_up_to_three_decimals_and_a_time_out_is_not_zero(self):
        """A port that is ours, but does not listen, refuses the call."""
        closed = socket.socket()
        self.addCleanup(closed.close)
        closed.bind(("127.0.0.1", 0))
        for seconds, status in ("0.1", 1), ("0.01", 1), ("0.001", 1), ("0.000", 2), ("1.0001", 2):
            self.tool("isere-rje", closed.getsockname()[1], "--timeout", seconds, status=status)

    def test_a_file_that_breaks_off_is_not_written(self):
        for answers, flags in (([ACK0, block(0, b"\x94\x81\xC1\xC1\0")], []),
                               ([ACK0, block(0, b"\x90\x94\0"), block(2, b"\x94\x80\0")], []),
                               ([ACK0, ACK1, ENQ, STX + ebcdic("A") + ETB], ["--2780"])):
            self.call(answers, "--files", "1", *flags, status=1)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_it_tells_which_deck_the_host_may_have(self):
        result = self.call([ACK0, ACK1, ACK0], "--2780", "--timeout", "0.3",
                           self.write("one", "A\n"), self.write("two", "B\n"), status=1)
        self.assertRegex(result.err, "one: note: .*the host may have it\n")
        self.assertIn("it\ntwo: note: this has not been delivered", result.err)

    def test_random_blocks(self):
        chance = random.Random(SEED)
        for _ in range(15):
            texts = [bytes(chance.choice([chance.randrange(256), 0x94, 0x95, 0x91, 0x27, 0, 0xC3])
                           for _ in range(chance.randrange(60))).replace(b"\xE0", b"")
                     for _ in range(30)]
            self.call([ACK0] + [block(i, text) for i, text in enumerate(texts)],
                      "--files", "999", "--timeout", "0.05", status=1)
            self.call([ACK0, ACK1, ENQ] + [transparent(text, chance.choice([ETB, ETX]))
                                           for text in texts],
                      "--files", "999", "--2780", status=1)
