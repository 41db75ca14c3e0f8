"""asm360's part of the benchmark: seeded sources against GNU as, and the user's own."""

import os
import re
from functools import partial
from pathlib import Path

from tests.bench import s360_sources
from tests.bench.measure import Comparison, Cost, Work, agree, cost, program, run

SIZE = 300000  # lines; or statements that macro calls make
GOAL = 1.5
RUNS = 5


def allowance(source: Path) -> float:
    """For an assembler whose memory is set against no peer's."""
    return 10 * source.stat().st_size / 2**20 + 8


def gnu_as(folder: Path, source: str, runs: int) -> Cost:
    (folder / "theirs.s").write_text(source)
    return cost(folder, "s390x-linux-gnu-as", "-m31", "-o", "theirs.o", "theirs.s", runs=runs)


def against_gnu_as(shape: s360_sources.Shape, folder: Path) -> Comparison:
    sources = shape(SIZE)
    (folder / "ours.s").write_text(sources.ours)
    ours = cost(folder, program("asm360"), "-o", "ours.obj", "ours.s", runs=RUNS)
    theirs = gnu_as(folder, sources.theirs, RUNS)
    run(folder, program("isere-load"), "convert", "-o", "ours.raw", "ours.obj")
    run(folder, "s390x-linux-gnu-objcopy", "-O", "binary", "theirs.o", "theirs.raw")
    agree((folder / "ours.raw").read_bytes(), (folder / "theirs.raw").read_bytes())
    return Comparison(ours, theirs, 2 * (theirs.megabytes or 0))


def last_statement(listing: str) -> int:
    return max(map(int, re.findall(r"(?m)^[0-9A-F ]{33} *(\d+)[ +]", listing)))


def real_source(path: Path, folder: Path) -> Comparison:
    """GNU as cannot read it, and gets a seeded source with as many statements as its listing."""
    libraries = filter(None, os.environ.get("MACLIB", "").split(":"))
    command = [program("asm360"), *(f"-I{Path(each).resolve()}" for each in libraries),
               "-o", "ours.obj", path]
    run(folder, *command, "-l", "ours.lst")
    count = max(last_statement((folder / "ours.lst").read_text()), s360_sources.BLOCK)
    theirs = gnu_as(folder, s360_sources.like_real_programs(count).theirs, 20)
    return Comparison(cost(folder, *command, runs=20), theirs, 2 * (theirs.megabytes or 0))


def work_for_source(path: Path) -> Work:
    """Its libraries of macros are those in $MACLIB, with colons between them."""
    return Work(f"asm360, {path.name}", "GNU as's rate", GOAL, partial(real_source, path.resolve()))


SHAPES = [
    ("like real programs", s360_sources.like_real_programs),
    ("addresses as labels", s360_sources.with_labels),
    ("addresses as numbers", s360_sources.without_labels),
    ("very short lines", s360_sources.short_lines),
    ("macro calls", s360_sources.macro_calls),
]
WORKS = [Work(f"asm360, {name}", "GNU as", GOAL, partial(against_gnu_as, shape))
         for name, shape in SHAPES]
