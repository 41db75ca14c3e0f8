"""The assemblers' part of the benchmark. The sources come from a seed, each in both syntaxes."""

import random
from pathlib import Path

from tests.bench.measure import Comparison, Cost, Work, agree, cost, program, run

BLOCK = 500  # statements under one base register
LABELS = 25  # in a block, of instructions; and as many of data

# Ours and GNU's. {r} and {s} are registers, {n} a small number, {code} and {data} labels.
S360_LINES = [
    ("LR    {r},{s}", "lr %r{r},%r{s}"),
    ("AR    {r},{s}", "ar %r{r},%r{s}"),
    ("L     {r},{data}", "l %r{r},{data}-{base}(%r12)"),
    ("ST    {r},{data}+4", "st %r{r},{data}+4-{base}(%r12)"),
    ("LA    {r},{n}({s},13)", "la %r{r},{n}(%r{s},%r13)"),
    ("BNE   {code}", "bne {code}-{base}(%r12)"),
    ("BAL   14,{code}", "bal %r14,{code}-{base}(%r12)"),
    ("SLL   {r},{s}", "sll %r{r},{s}"),
    ("CLI   {data},X'{n:02X}'", "cli {data}-{base}(%r12),0x{n:02X}"),
    ("MVC   {data}(8),{n}({r})", "mvc {data}-{base}(8,%r12),{n}(%r{r})"),
]


def s360_sources(count: int) -> tuple[str, str]:
    chance = random.Random(count)
    ours, theirs = [], []

    def add(label: str, our_line: str, their_line: str) -> None:
        ours.append(f"{label:8} {our_line}\n")
        theirs.append(f"{label}{':' * bool(label)}\t{their_line}\n")

    for block in range(count // BLOCK):
        add(f"B{block}", "DC    0F'0'", ".balign 4,0")
        add("", f"USING B{block},12", "")
        instructions = BLOCK - LABELS - 3
        for i in range(instructions):
            fields = {"r": chance.randrange(1, 12), "s": chance.randrange(1, 12),
                      "n": chance.randrange(256), "base": f"B{block}",
                      "code": f"L{block}X{chance.randrange(LABELS)}",
                      "data": f"D{block}X{chance.randrange(LABELS)}"}
            label, rest = divmod(i, instructions // LABELS)
            add(f"L{block}X{label}" * (rest == 0),
                *(line.format(**fields) for line in chance.choice(S360_LINES)))
        add("", "DC    0F'0'", ".balign 4,0")
        for i in range(LABELS):
            number = chance.randrange(1 << 20)
            add(f"D{block}X{i}", f"DC    F'{number}'", f".long {number}")
    return "".join(ours) + "         END\n", "".join(theirs)


def allowance(source: Path) -> float:
    return 10 * source.stat().st_size / 2**20 + 8


def gnu_as(folder: Path, source: str, runs: int) -> Cost:
    (folder / "theirs.s").write_text(source)
    return cost(folder, "s390x-linux-gnu-as", "-m31", "-o", "theirs.o", "theirs.s", runs=runs)


def asm360(folder: Path) -> Comparison:
    our_source, their_source = s360_sources(300000)
    (folder / "ours.s").write_text(our_source)
    ours = cost(folder, program("asm360"), "-o", "ours.obj", "ours.s")
    theirs = gnu_as(folder, their_source, 3)
    run(folder, program("isere-load"), "convert", "-o", "ours.raw", "ours.obj")
    run(folder, "s390x-linux-gnu-objcopy", "-O", "binary", "theirs.o", "theirs.raw")
    agree((folder / "ours.raw").read_bytes(), (folder / "theirs.raw").read_bytes())
    return Comparison(ours, theirs, allowance(folder / "ours.s"))


MACRO = """\
         MACRO
&NAME    BUMP  &FIELD,&BY=1,&WORK=1
&NAME    L     &WORK,&FIELD
         AIF   ('&BY' EQ '1').ONE
         A     &WORK,&BY
         AGO   .STORE
.ONE     LA    &WORK,1(,&WORK)
.STORE   ST    &WORK,&FIELD
         MEND
"""


def macros(folder: Path) -> Comparison:
    """The result must be that of the same statements, written out."""
    calls, plain = [MACRO], []
    for i in range(100000):
        name, field, work = f"L{i}" * (i % 10 == 0), f"{i % 1000 * 4}(13)", i % 11 + 1
        calls.append(f"{name:8} BUMP  {field},WORK={work}{',BY=8(12)' * (i % 2)}\n")
        plain += [f"{name} L {work},{field}\n",
                  f" A {work},8(12)\n" if i % 2 else f" LA {work},1(,{work})\n",
                  f" ST {work},{field}\n"]
    (folder / "calls.s").write_text("".join(calls) + " END\n")
    (folder / "plain.s").write_text("".join(plain) + " END\n")
    ours = cost(folder, program("asm360"), "calls.s")
    run(folder, program("asm360"), "plain.s")
    agree((folder / "calls.obj").read_bytes(), (folder / "plain.obj").read_bytes())
    return Comparison(ours, Cost(len(plain) / 1e6), allowance(folder / "calls.s"))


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
    Work("asm360, 300,000 statements", "GNU as", 2, asm360),
    Work("asm360, 100,000 macro calls", "1 M a second", 1, macros),
    Work("asmpdp8, 32K words and a listing", "palbart", 2, asmpdp8),
    Work("asm8x300, 8,192 words", "GNU as", 1, asm8x300),
]
