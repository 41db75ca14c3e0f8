"""The simulator's part of the benchmark."""

import re
import resource
import struct
from functools import partial
from pathlib import Path

from tests.bench.measure import HERE, Comparison, Cost, Work, agree, cost, program, run
from tests.peers.hercules import Hercules

ROOM_MEGABYTES = 32  # beside its machines' storage


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def on_hercules(folder: Path) -> Cost:
    before = children_seconds()
    with Hercules(folder, ["000C 3505 work.deck ebcdic eof"]) as hercules:
        hercules.run("ipl 00c")
        (folder / "theirs").write_bytes(hercules.storage(0x20000)[0x1000:])
        status = Path(f"/proc/{hercules.process.pid}/status").read_text()
    return Cost(children_seconds() - before, int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) / 1024)


def s360(source: str, folder: Path) -> Comparison:
    run(folder, program("asm360"), "-o", "work.obj", HERE / source)
    run(folder, program("isere-load"), "ipl", "work.obj")
    ours = cost(folder, program("isere-sim"), "ipl", "deck=work.deck", "-e", "run",
                "-e", "dump host 1000 1FFFF ours")
    theirs = min(on_hercules(folder) for _ in range(3))
    agree((folder / "ours").read_bytes(), (folder / "theirs").read_bytes())
    return Comparison(ours, theirs, ROOM_MEGABYTES)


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
    Work("S/360, a mixed loop", "Hercules", 2, partial(s360, "mixed.s")),
    Work("S/360, decimal and characters", "Hercules", 2, partial(s360, "decimal.s")),
    Work("S/360, floating point", "Hercules", 2, partial(s360, "float.s")),
    Work("S/360, a sieve", "Hercules", 2, partial(s360, "sieve.s")),
    Work("room ucb, echoing in burst mode", "real time", 20, partial(ucb, "burst")),
    Work("room ucb, in multiplex mode", "real time", 20, partial(ucb, "multiplex")),
    Work("room tran, all 12K", "real time", 100, tran),
    Work("room ucb, starting", "10 ms", 1, start),
]
