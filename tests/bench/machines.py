"""The built-in rooms' part of the benchmark, against the time that the real machines took."""

import re
import struct
from functools import partial
from pathlib import Path

from tests.bench.measure import (HERE, ROOM_MEGABYTES, Comparison, Cost, Work, agree, cost,
                                 program, run)


def simulated(folder: Path) -> Cost:
    """How long the real machines would have taken, by the report of the last run."""
    return Cost(float(re.findall(r"after ([\d.]+) s", (folder / "stderr").read_text())[-1]))


def ucb(mode: str, folder: Path) -> Comparison:
    run(folder, program("asm360"), "-o", "work.obj", HERE / "echo.s")
    run(folder, program("isere-load"), "ipl", "work.obj")
    ours = cost(folder, program("isere-sim"), "ucb", "deck=work.deck", f"mode={mode}",
                "-e", "run", "-e", "assert host pc == 0")
    return Comparison(ours, simulated(folder), ROOM_MEGABYTES)


def tran(folder: Path) -> Comparison:
    words = {at: at * 2677 % 4096 for at in [*range(0o7600), *range(0o10000, 0o27200)]}
    (folder / "work.pal").write_text("".join(
        f"FIELD {at >> 12}; *0\n" * (at % 4096 == 0) + f"{word:o}\n"
        for at, word in words.items()) + "$\n")
    run(folder, program("asmpdp8"), "-o", "work.oct", "work.pal")
    ours = cost(folder, program("isere-sim"), "tran", "deck=work.oct", "-e", "run",
                "-e", "dump pdp 0 27777 ours")
    core = struct.unpack(">12288H", (folder / "ours").read_bytes())
    agree({at: core[at] for at in words}, words)
    return Comparison(ours, simulated(folder), ROOM_MEGABYTES)


def start(folder: Path) -> Comparison:
    return Comparison(cost(folder, program("isere-sim"), "ucb", "-e", "quit", runs=20),
                      Cost(0.010), ROOM_MEGABYTES)


WORKS = [
    Work("room ucb, echoing in burst mode", "real time", 20, partial(ucb, "burst")),
    Work("room ucb, in multiplex mode", "real time", 25, partial(ucb, "multiplex")),
    Work("room tran, all 12K", "real time", 100, tran),
    Work("room ucb, starting", "10 ms", 1, start),
]
