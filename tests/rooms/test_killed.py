"""A simulator that is killed leaves sound images, with all but the last second's writes.

The guest prints a dot after each round. At the real machines' pace the room's second is no shorter
than the host's, so the dots tell what must be there, however slow the host is."""

import os
import random
import re
import shutil
import time
from concurrent.futures import ThreadPoolExecutor

from tests.rooms.writing import WritingTest, disk_after, disk_rounds, tape_rounds
from tests.support import SEED

KILLS, AT_ONCE, AT_FULL_SPEED = 200, 50, 8
CYCLE = 1300  # rounds, after which the disk has held all that it ever will


class Killed(WritingTest):
    def kill(self, room, number, delay):
        folder, fast = self.folder / str(number), number < AT_FULL_SPEED
        folder.mkdir()
        for name in ("test.deck", "work.2314"):
            shutil.copy(self.folder / name, folder)
        tape = "work.aws" if number % 2 else "work.tap"
        process = self.spawn(*room, f"tape={tape}", "printer=work.txt",
                             *["--realtime"] * (not fast), cwd=folder)
        dots = os.read(process.stdout.fileno(), 1)
        time.sleep(delay)
        process.kill()
        return folder, tape, fast, len(dots + process.communicate()[0])

    def duration(self, rounds):
        told = self.sim(*self.writer(rounds), "tape=timed.aws", "printer=/dev/null").err
        return float(re.findall(r"after ([\d.]+) s", told)[-1])

    def test_at_any_moment(self):
        in_a_second = 100 / (self.duration(120) - self.duration(20))
        room, dice, blank = self.writer(), random.Random(SEED), self.read("work.2314")
        with ThreadPoolExecutor(AT_ONCE) as pool:
            kills = list(pool.map(self.kill, [room] * KILLS, range(KILLS),
                                  [dice.uniform(0, 2.5) for _ in range(KILLS)]))
        self.assertGreater(sum(dots > 2 * in_a_second for *_, fast, dots in kills if not fast), 0)
        for folder, tape, fast, dots in kills:
            def left(name, otherwise):
                path = folder / f"{name}.partial"
                return path.read_bytes() if path.exists() else otherwise
            least = 0 if fast else max(dots - int(in_a_second), 0)
            self.assertEqual((folder / "work.2314").read_bytes(), blank)
            self.assertFalse((folder / tape).exists())
            self.assertGreaterEqual(tape_rounds(left(tape, b""), tape == "work.aws"), least)
            self.assertGreaterEqual(left("work.txt", b"").count(b"LINE\n"), least)
            tracks = disk_rounds(left("work.2314", blank))
            self.assertIn(tracks, map(disk_after, range(least, min(dots, CYCLE) + 3)))
