"""The UCB's rates in simulated time, beside those that the thesis measured on a 2870 and those that
it counted for a channel that answers at once.

The original's loop is lost. In burst mode INTCAN spends 21 cycles on a byte, to the original's 16:
  3  the device
  3  raising service-in, jumping on its answer, and reading bus-out
  3  one more turn of the wait, since no channel can answer within the instruction that raises the
     tag; Arnaud notes this, but leaves it out of the count
  3  dropping service-in, seeing service-out fall, and testing the byte's parity
  6  telling a write from a read, a sense and an ending, which all share one loop
  3  the tests for suppressed data, a disconnect and the mode, which cost about three cycles each
     in the original; its third was of REQ, which INTCAN looks at only when it leaves
REQ saves fewer cycles here: without it the original spent up to 8 making sure that a poll was its
own, which the simulated board settles in hardware. The 1,000 KB/s that Arnaud expected on a
selector was for a board with a queue, and with hardware to detect disconnects.
"""

import re
import statistics

from tests.support import ROOT
from tests.ucb.streams import FIRMWARE, WRITE, StreamTest, board, device_source, do, tag_times

COUNT = 80
CYCLE = 250
INSTANT = {"answer": "0ns", "byte": "0ns", "hold": "0ns"}

# KB/s between bytes, and over a whole write: sections III-5-2-2 and IV-5-3. Chapter VI only hopes
# for a selector.
MEASURED = {"burst": ("100-110", "80"), "multibyte": ("100", "80"), "multiplex": ("40", "60")}

# The tests in INTCAN's loop that the thesis's first two cases do without.
DISCONNECT = r".*;interface disconnect\n.*JMP +INTDISC\n", "MORE     EQU   *\n"
MODE = r".*;the mode\n", ""

# Section III-5-2-1: the mode, what is taken out of INTCAN, whether REQ is active, and KB/s.
COUNTED = {
    "burst, testing only for suppression": ("burst", [DISCONNECT, MODE], False, 400),
    "burst, and for a disconnect": ("burst", [MODE], False, 300),
    "burst, with all of INTCAN": ("burst", [], True, 250),
    "multiplex, with REQ": ("multiplex", [], True, 160),
    "multiplex, without": ("multiplex", [], False, 100),
}


def measure(bench, mode, firmware=FIRMWARE, channel=0, **pace):
    """Nanoseconds between bytes, as the median; and for the whole, from address-out to the end of
    the connection that brings the ending status."""
    trace = bench.run_streams(board("ucb", channel << 8 | 0x10, mode, firmware, **pace),
                              [do(WRITE, COUNT)], script=["trace tags"], channel=channel).err
    served = tag_times(trace, "+service_out")
    ending = tag_times(trace, "+status_in 0C")[0]
    end = min(time for time in tag_times(trace, "-operational_in") if time > ending)
    return (statistics.median(after - before for before, after in zip(served, served[1:])),
            end - tag_times(trace, "+address_out")[0])


def build_queue(bench, cuts, req):
    """The thesis's device: one instruction for the byte, and the jumps there and back."""
    intcan = (ROOT / "systems/ucb/intcan.s").read_text()
    for pattern, rest in cuts:
        intcan, count = re.subn(pattern, rest, intcan)
        assert count == 1, pattern
    queue = device_source(DEVINIT=f"XMIT REQ,1,{int(not req)} Z,Z,ADHI | JMP IDLE",
                          DEVPUT="MOVE R1,0,LB7 Z,Z,DATA | JMP MORE")
    for name, source in (("intcan.s", intcan), ("queue.s", queue)):
        bench.tool("asm8x300", bench.write(name, source))
    bench.tool("isere-link", "-o", "unit.elf", "intcan.elf", "queue.elf")
    return "unit.elf"


def main():
    bench = StreamTest()
    bench.setUp()
    print(f"{'KB/s, with INTMEM':38}{'between bytes':>14}{'thesis':>9}{'80-byte write':>16}"
          f"{'thesis':>9}")
    rows = [(f"2870, {mode}", mode, 0, *theirs) for mode, theirs in MEASURED.items()]
    for name, mode, channel, their_pace, their_whole in [*rows, ("selector", "burst", 1, "-", "-")]:
        gap, whole = measure(bench, mode, channel=channel)
        print(f"{name:38}{1e6 / gap:14.0f}{their_pace:>9}"
              f"{COUNT * 1e6 / whole:16.0f}{their_whole:>9}")
    print(f"\n{'KB/s, with an instant channel':38}{'between bytes':>14}{'thesis':>9}"
          f"{'cycles a byte':>16}{'thesis':>9}")
    for name, (mode, cuts, req, theirs) in COUNTED.items():
        gap, _ = measure(bench, mode, build_queue(bench, cuts, req), **INSTANT)
        print(f"{name:38}{1e6 / gap:14.0f}{theirs:9}{gap / CYCLE:16.0f}{1e6 / theirs / CYCLE:9.0f}")
    bench.doCleanups()


if __name__ == "__main__":
    main()
