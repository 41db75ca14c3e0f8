"""Five lines at once, under noise and dropped calls, while one printer is stalled."""

import random
import subprocess
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from tests.support import BUILD, ENVIRONMENT, SEED
from tests.telcom.host import TelcomTest, eventually, images

DECKS, FILES = 8, 4  # for each line, and for each printer and punch


def text(name):
    chance = random.Random(f"{SEED} {name}")
    return [f"{name} {i} {'#' * chance.randrange(50)}".strip()
            for i in range(chance.randrange(1, 60))]


def listing(name):
    return "".join(line + "\n" for line in text(name)).encode()


class Soak(TelcomTest):
    def work(self, line):
        """Calls until all is through. Gives the decks whose end went unanswered, and the calls."""
        decks = [self.write(f"T{line}D{i}", images(["ID MV1", *text(f"T{line}D{i}")]))
                 for i in range(DECKS)]
        in_doubt = []
        for calls in range(1, 500):
            if not decks and not list(self.folder.glob(f"spool/TELCOM/T{line}*")):
                return in_doubt, calls
            result = subprocess.run(
                [BUILD / "bin/isere-rje", str(self.host.port(f"02{line}")), *decks,
                 "-o", f"out{line}", "--timeout", "0.5", "--wait", "0.5", *["--2780"] * (line % 2)],
                cwd=self.folder, env=ENVIRONMENT, capture_output=True, text=True, timeout=120)
            self.assertIn(result.returncode, (0, 1), result.stderr)
            decks = [deck for deck in decks if f"sent {deck}," not in result.stdout]
            in_doubt += decks[:1] if "so the host may have it" in result.stderr else []
        self.fail(f"line {line} has not got through")

    def test_nothing_is_lost_doubled_or_mixed(self):
        faults = [f"fault host 02{line} noise=80 seed={SEED + line}" + " drop=250" * (line > 1)
                  for line in range(1, 6)]
        host = self.telcom("timeout=250ms", *(f"port{line}=0" for line in range(2, 6)),
                           commands=faults)
        free = host.free()
        for line in range(1, 6):
            for i in range(FILES):
                for unit in ("PRINT", "PUNCH"):
                    name = f"T{line}{unit}{i}"
                    self.submit(name, f"T{line} {unit}\n".encode() + listing(name))

        stalled = self.workstation()
        stalled.fcs = 0x87CF
        with ThreadPoolExecutor(4) as pool:
            others = [pool.submit(self.work, line) for line in range(2, 6)]
            for i in range(DECKS):
                stalled.send_deck(["ID MV1", *text(f"T1D{i}")])
            stalled.until(lambda: len(stalled.whole[0x95]) == FILES
                          and all(other.done() for other in others))
        self.assertEqual(stalled.open[0x94] + stalled.whole[0x94], [])
        stalled.fcs = 0x8FCF
        stalled.until(lambda: self.files("spool/TELCOM") == [])
        stalled.wire.close()
        for rcb, unit in ((0x94, "PRINT"), (0x95, "PUNCH")):
            self.assertEqual(stalled.whole[rcb], [text(f"T1{unit}{i}") for i in range(FILES)])

        # A file comes again only if the call has dropped between its end and the answer to that.
        in_doubt = Counter(deck for other in others for deck in other.result()[0])
        arrived = Counter(self.files("spool/MV1"))
        for name in (f"T{line}D{i}" for line in range(1, 6) for i in range(DECKS)):
            self.assertIn(arrived.pop(images(text(name)), 0), range(1, 2 + in_doubt[name]), name)
        self.assertEqual((arrived, self.files("spool/OPERATOR")), ({}, []))
        for line in range(2, 6):
            received = self.files(f"out{line}")
            self.assertEqual(list(dict.fromkeys(received)),
                             [listing(f"T{line}PRINT{i}") for i in range(FILES)]
                             + [images(text(f"T{line}PUNCH{i}")) for i in range(FILES)])
            self.assertLessEqual(len(received) - 2 * FILES,
                                 len(host.found(f"T{line} P.... WILL START AGAIN")))

        self.assertGreater(sum(other.result()[1] for other in others), 8)
        statistics = "".join(row for line in range(1, 6) for row in host.command(f"STAT T{line}"))
        self.assertRegex(statistics, "DATA CHECK.*TIME OUT")
        self.assertTrue(eventually(lambda: host.free() == free))
