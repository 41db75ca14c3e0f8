"""A 360 program that writes a disk, a tape and a printer in rounds, and readers of what it leaves.
Every byte of a round's record and block is the low byte of its number."""

import struct
import subprocess
import time

from tests.rooms.guests import GuestTest
from tests.support import BUILD, ENVIRONMENT

HEADS, TRACK_SIZE, RECORD, BLOCK = 20, 7680, 7000, 300
CODE = """
LA 2,1; LA 3,{rounds}; MVC 120(8),NEW
ROUND: STC 2,DATA; L 4,=A(DATA); LA 5,28
FILL: MVC 1(250,4),0(4); LA 4,250(,4); BCT 5,FILL
SR 6,6; LR 7,2; D 6,=F'20'; STH 6,PLACE+4; STH 6,COUNT+2
LA 1,DISK; LA 8,X'194'; BAL 11,DO
LA 1,TAPE; LA 8,X'180'; BAL 11,DO
LA 1,LINE; LA 8,X'00E'; BAL 11,DO
LA 1,DOT; LA 8,X'009'; BAL 11,DO
LA 2,1(,2); {again}
{ending}
DO: ST 1,72; SIO 0(8)
AWAIT: LPSW WAIT
TAKEN: TM 68,4; BZ AWAIT; BR 11"""
DATA = f"""
DISK: CCW 7,PLACE,X'40',6; SEARCH: CCW X'31',PLACE+2,X'40',5; CCW 8,SEARCH,0,0
CCW X'1D',COUNT,0,{8 + RECORD}
TAPE: CCW 1,DATA,0,{BLOCK}; LINE: CCW 9,TEXT,0,4; DOT: CCW 1,TEXT+4,0,1
NEW: DC A(0,TAKEN); WAIT: DC X'FE020000',A(0); TEXT: DC C'LINE.'; DS 0H
PLACE: DC X'000000010000'; COUNT: DC X'000100000100',H'{RECORD}'; DATA: DS CL7001"""


def tape_rounds(image, aws):
    """Fails unless it is whole blocks, of rounds 1, 2 and so on."""
    count, image = 0, memoryview(image)
    while image:
        count += 1
        data = bytes([count % 256]) * BLOCK
        block = (struct.pack("<3H", BLOCK, BLOCK * (count > 1), 0xA0) + data if aws
                 else struct.pack("<I", BLOCK) + data + struct.pack("<I", BLOCK))
        assert image[:len(block)] == block, f"block {count} is unsound"
        image = image[len(block):]
    return count


def disk_rounds(image):
    """The low byte of the round that is on each track of cylinder 1, or None. None is torn."""
    assert len(image) == 512 + 2 * HEADS * TRACK_SIZE
    found = []
    for head in range(HEADS):
        track = image[512 + (HEADS + head) * TRACK_SIZE + 21:][:8 + RECORD + 8]
        found.append(None if track[:8] == b"\xFF" * 8 else track[8])
        assert found[-1] is None or track == (struct.pack(">2H2BH", 1, head, 1, 0, RECORD)
                                              + track[8:9] * RECORD + b"\xFF" * 8), head
    return found


def disk_after(rounds):
    return [next((n % 256 for n in range(rounds, 0, -1) if n % HEADS == head), None)
            for head in range(HEADS)]


class WritingTest(GuestTest):
    def writer(self, rounds=None, ending="BR 14"):
        """Without a count, it never ends. Also makes work.2314."""
        (self.folder / "work.2314").unlink(missing_ok=True)
        self.tool("isere-load", "disk", "--cylinders", 2, "-o", "work.2314")
        return ["ipl", self.s360(CODE.format(rounds=rounds or 0, ending=ending,
                                             again="BCT 3,ROUND" if rounds else "B ROUND"), DATA),
                "disk=work.2314", "access=write"]

    def spawn(self, *arguments, **options):
        options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE,
                   "cwd": self.folder, **options}
        process = subprocess.Popen([BUILD / "bin/isere-sim", *arguments], env=ENVIRONMENT,
                                   **options)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def tell(self, process, *commands):
        """Gives commands to a simulator with -i, and waits until it has carried them out."""
        process.stdin.write("".join(f"{line}\n" for line in (*commands, "help quit")).encode())
        process.stdin.flush()
        while b"leave the simulator" not in (line := process.stdout.readline()):
            self.assertTrue(line, "it has ended")

    def until(self, condition):
        end = time.monotonic() + 60
        while not condition():
            self.assertLess(time.monotonic(), end)
            time.sleep(0.02)

    def files(self):
        return sorted(path.name for path in self.folder.iterdir() if path.stem != "test")
