"""asm360's part of the benchmark. The sources come from a seed, each in both syntaxes."""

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


WORKS = [
    Work("asm360, 300,000 statements", "GNU as", 2, asm360),
    Work("asm360, 100,000 macro calls", "1 M a second", 1, macros),
]
