"""asmpdp8's part of the benchmark: seeded sources against palbart, and the user's own."""

from functools import partial
from pathlib import Path

from tests.bench.asm360 import allowance
from tests.bench.measure import Comparison, Work, agree, cost, program, run
from tests.bench.pal_source import pal_source

GOAL = 2
RUNS = 50
MOST_FIELDS = 5  # palbart gives up on six


def against_palbart(source: bytes, folder: Path) -> Comparison:
    """Both make a BIN tape and a listing, since palbart always does. The source needs no $."""
    for name in ("ours", "theirs"):
        (folder / f"{name}.pal").write_bytes(source)
    ours = cost(folder, program("asmpdp8"), "-o", "ours.bin", "-l", "ours.lst", "ours.pal",
                runs=RUNS)
    theirs = cost(folder, "palbart", "-$", "theirs.pal", runs=RUNS)
    for name in ("ours", "theirs"):
        run(folder, program("isere-load"), "convert", "-o", f"{name}.memh", f"{name}.bin")
    agree((folder / "ours.memh").read_text(), (folder / "theirs.memh").read_text())
    return Comparison(ours, theirs, allowance(folder / "ours.pal"))


def seeded(fields: int, folder: Path) -> Comparison:
    return against_palbart(pal_source(fields).encode(), folder)


def work_for_source(path: Path) -> Work:
    return Work(f"asmpdp8, {path.name}", "palbart", GOAL,
                partial(against_palbart, path.read_bytes()))


WORKS = [
    Work("asmpdp8, a program of 4K words", "palbart", GOAL, partial(seeded, 1)),
    Work("asmpdp8, a program of 20K words", "palbart", GOAL, partial(seeded, MOST_FIELDS)),
]
