"""asm8x300's part of the benchmark."""

import random
from pathlib import Path

from tests.bench.asm360 import allowance, gnu_as
from tests.bench.measure import Comparison, Work, agree, cost, program, run
from tests.bench.s360_sources import with_labels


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
    theirs = gnu_as(folder, with_labels(len(words)).theirs, 20)
    run(folder, program("isere-load"), "convert", "-o", "ours.raw", "ours.elf")
    agree((folder / "ours.raw").read_bytes(), b"".join(word.to_bytes(2, "big") for word in words))
    return Comparison(ours, theirs, allowance(folder / "ours.s"))


WORKS = [
    Work("asm8x300, 8,192 words", "GNU as", 1, asm8x300),
]
