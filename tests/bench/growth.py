"""Time and memory at a usual size of input, and at ten times that. Each is the best of three."""

import tempfile
from pathlib import Path

from tests.bench.measure import cost, program


def lines(count, line, first="", last=""):
    return first + "".join(line.format(i, i % 8, i % 100) for i in range(count)) + last


def pal(count):
    return "".join(f"FIELD {i // 4096}\n*0\n" * (i % 4096 == 0) + f"A{i}, A{i // 2}\n"
                   for i in range(count)) + "$\n"


# What is counted, how many are usual, the commands, of which the last is measured, and the input.
WORK = [
    ("asm360, statements", 30000, ["asm360 -o out -l listing in"],
     lambda n: lines(n // 2, "A{0} LR 1,{1}\n DC A(A{0})\n", last=" END\n")),
    ("asm360, macro calls", 10000, ["asm360 -o out in"],
     lambda n: lines(n, "A{0} M {1}\n", " MACRO\n&L M &R\n&L LR 1,&R\n MEND\n", " END\n")),
    ("asmpdp8, words", 3200, ["asmpdp8 -o out -l listing in"], pal),
    ("asm8x300, statements", 3000, ["asm8x300 -m 6800 -o out -l listing in"],
     lambda n: lines(n, "A{0} BRA A{0}\n")),
    ("disassembly, statements", 3000, ["asm8x300 -m 6800 -o in.elf in",
                                       "asm8x300 -m 6800 -d -o out in.elf"],
     lambda n: lines(n, "A{0} BRA A{0}\n")),
    ("isere-link, sections", 1500, ["asm360 -o in.obj in", "isere-link --map map -o out in.obj"],
     lambda n: lines(n, "S{0} CSECT\n DC A(S{0}),V(S{2})\n", last=" END\n")),
    ("isere-load, bytes of HEX", 800000,
     ["asm360 -o in.hex in", "isere-load convert -o o.s37 in.hex"],
     lambda n: f" DC {n}X'5A'\n END\n"),
    ("isere-sim, commands", 10000, ["isere-sim in"],
     lambda n: lines(n, "deposit p {1} {1}\n", "machine p pdp8\n", "quit\n")),
]


def main():
    for work, usual, commands, source in WORK:
        row = f"{work:26}"
        for count in (usual, 10 * usual):
            with tempfile.TemporaryDirectory(prefix="isere-") as folder:
                (Path(folder) / "in").write_text(source(count))
                for name, *words in map(str.split, commands):
                    seconds, megabytes = cost(Path(folder), program(name), *words)
            row += f"{count:10}{seconds:7.3f} s{megabytes:5.0f} MB"
        print(row)


if __name__ == "__main__":
    main()
