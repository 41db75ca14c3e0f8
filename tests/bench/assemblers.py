"""The assemblers' part of the benchmark. The sources come from a seed, each in both syntaxes."""

import random
from pathlib import Path

from tests.bench.asm360 import allowance, gnu_as, s360_sources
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


def x300_source() -> tuple[str, list[int]]:
    """With the words that the data sheet gives for it."""
    chance = random.Random(300)
    lines, words = [], []
    for at in range(8192):
        r, s, n = chance.randrange(1, 7), chance.randrange(1, 7), chance.randrange(256)
        far, near = chance.randrange(512) * 16, at & ~255 | chance.randrange(16) * 16
        line, word = chance.choice([
            (f"MOVE  R{r},R{s}", r << 8 | s),
            (f"ADD   R{r}({s}),R{s}", 1 << 13 | r << 8 | s << 5 | s),
            (f"AND   LIV{r},{s},R{r}", 2 << 13 | (0o20 + r) << 8 | s << 5 | r),
            (f"NZT   R{r},L{near}", 5 << 13 | r << 8 | near & 255),
            (f"XMIT  {n},R{r}", 6 << 13 | r << 8 | n),
            (f"JMP   L{far}", 7 << 13 | far),
        ])
        lines.append(f"{f'L{at}' * (at % 16 == 0):8} {line}\n")
        words.append(word)
    return "".join(lines), words


def asm8x300(folder: Path) -> Comparison:
    source, words = x300_source()
    (folder / "ours.s").write_text(source)
    ours = cost(folder, program("asm8x300"), "-m", "8x300", "-o", "ours.elf", "ours.s", runs=20)
    theirs = gnu_as(folder, s360_sources(len(words))[1], 20)
    run(folder, program("isere-load"), "convert", "-o", "ours.raw", "ours.elf")
    agree((folder / "ours.raw").read_bytes(), b"".join(word.to_bytes(2, "big") for word in words))
    return Comparison(ours, theirs, allowance(folder / "ours.s"))


WORKS = [
    Work("asmpdp8, 32K words and a listing", "palbart", 2, asmpdp8),
    Work("asm8x300, 8,192 words", "GNU as", 1, asm8x300),
]
