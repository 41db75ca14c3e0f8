"""asmpdp8's part of the benchmark."""

import random
from pathlib import Path

from tests.bench.asm360 import allowance
from tests.bench.measure import Comparison, Work, agree, cost, program, run


def pal_source() -> str:
    """Each page has eight labels. PAL's symbols have six characters."""
    chance = random.Random(8)
    lines = []
    for field in range(8):
        lines.append(f"\tFIELD {field}\n\t*0\n")
        for at in range(4096):
            page = f"{field}{at >> 7:02}"
            near = f"P{page}{'ABCDEFGH'[chance.randrange(8)]}"
            line = chance.choice([f"TAD {near}", f"DCA I {near}", f"JMP {near}+1", f"ISZ {near}",
                                  "CLA CLL", "SZA CLA", "JMP .", f"{chance.randrange(4096):o}"])
            label = f"P{page}{'ABCDEFGH'[at >> 4 & 7]}," * (at % 16 == 0)
            lines.append(f"{label}\t{line}" + "\t/WHAT IT IS FOR" * (at % 3 == 0) + "\n")
    return "".join(lines) + "$\n"


def asmpdp8(folder: Path) -> Comparison:
    for name in ("ours", "theirs"):
        (folder / f"{name}.pal").write_text(pal_source())
    ours = cost(folder, program("asmpdp8"), "-o", "ours.bin", "-l", "ours.lst", "ours.pal", runs=20)
    theirs = cost(folder, "palbart", "theirs.pal", runs=20)
    for name in ("ours", "theirs"):
        run(folder, program("isere-load"), "convert", "-o", f"{name}.raw", f"{name}.bin")
    agree((folder / "ours.raw").read_bytes(), (folder / "theirs.raw").read_bytes())
    return Comparison(ours, theirs, allowance(folder / "ours.pal"))


WORKS = [
    Work("asmpdp8, 32K words and a listing", "palbart", 2, asmpdp8),
]
