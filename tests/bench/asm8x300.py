"""asm8x300's part of the benchmark. Its seeded sources have the proportions of the firmware in
systems/, and come with the words that the data sheet and the thesis give for them."""

import random
from functools import partial
from pathlib import Path
from typing import NamedTuple

from tests.bench.asm360 import allowance, gnu_as
from tests.bench.measure import Comparison, Work, agree, cost, program, run
from tests.bench.pal_source import PROSE
from tests.bench.s360_sources import with_labels

RUNS = 50
COMMENTS, BLANKS, EQUATES, REMARKS = 0.11, 0.07, 0.1, 0.06  # for each instruction
LABEL_STEP = 6


class Form(NamedTuple):
    """{r} and {s} are registers, {b} a bit, {n} a byte, {near} a label of the same 32 words."""
    share: int  # of a thousand lines
    ucb: str
    signetics: str
    code: str  # of the word's fields, which have 3, 5, 3 and 5 bits; a last one takes the rest
    extension: int = 0o77


FORMS = [
    Form(207, "JMP   {far}", "JMP   {far}", "7 far"),
    Form(100, "XMIT  R{r},{n}", "XMIT  {n},R{r}", "6 r n"),
    Form(58, "XMIT  IVR,{constant}", "XMIT  {constant},IVR", "6 15 constant"),
    Form(57, "XMIT  LB{b},1,0      Z,STA,Z", "XMIT  0,LIV{b},1", "6 left 1 0", 0o27),
    Form(29, "XMIT  RB{b},1,1", "XMIT  1,RIV{b},1", "6 right 1 1"),
    Form(78, "NZT   LB{b},1,{near}  Z,TO,Z", "NZT   LIV{b},1,{near}", "5 left 1 near", 0o07),
    Form(49, "NZT   R{r},{near}", "NZT   R{r},{near}", "5 r near"),
    Form(13, "NZT   RB{b},1,*", "NZT   RIV{b},1,*", "5 right 1 here"),
    Form(37, "MOVE  R{r},0,LB7     Z,Z,BI", "MOVE  R{r},8,LIV7", "0 r 0 23", 0o75),
    Form(16, "MOVE  RB7,0,R{r}", "MOVE  RIV7,8,R{r}", "0 31 0 r"),
    Form(12, "MOVE  R{r},R{s}", "MOVE  R{r},R{s}", "0 r 0 s"),
    Form(17, "XOR   LB7,0,R{r}     Z,BO,Z", "XOR   LIV7,8,R{r}", "3 23 0 r", 0o17),
    Form(15, "XOR   R{r},R{s}", "XOR   R{r},R{s}", "3 r 0 s"),
    Form(16, "AND   R{r},AUX", "AND   R{r},AUX", "2 r 0 0"),
    Form(15, "ADD   R{r},{b},R{s}", "ADD   R{r}({b}),R{s}", "1 r b s"),
    Form(16, "XEC   R{r},*", "XEC   *(R{r})", "4 r here"),
]


def encode(code: str, values: dict[str, int]) -> int:
    *fields, last = (values[name] if name in values else int(name) for name in code.split())
    word, left = 0, 16
    for field, bits in zip(fields, (3, 5, 3)):
        left -= bits
        word |= field << left
    return word | last % (1 << left)


def x300_source(target: str, count: int) -> tuple[list[str], bytes]:
    chance = random.Random(count)
    constants = {f"PORT{i}": chance.randrange(256) for i in range(int(count * EQUATES))}
    lines = [f"{name:8} EQU   H'{value:02X}'" for name, value in constants.items()]
    lines += ["         ENTRY L0,L32,L64", "         ASECT", "         ORG   0"]
    names, words = list(constants), b""
    for at in range(count):
        form = chance.choices(FORMS, [form.share for form in FORMS])[0]
        bit, constant = chance.randrange(8), chance.choice(names)
        values = {"r": chance.randrange(1, 7), "s": chance.randrange(1, 7), "b": bit,
                  "left": 0o20 + bit, "right": 0o30 + bit, "n": chance.randrange(256), "here": at,
                  "far": chance.randrange(0, count, 32), "constant": constants[constant],
                  "near": at - at % 32 + chance.randrange(0, 32, LABEL_STEP)}
        text = getattr(form, target).format(**values | {
            "far": f"L{values['far']}", "near": f"L{values['near']}", "constant": constant})
        lines += [""] * (chance.random() < BLANKS)
        lines += ["* " + " ".join(chance.sample(PROSE, 14))] * (chance.random() < COMMENTS)
        lines.append(f"{f'L{at}' * (at % 32 % LABEL_STEP == 0):8} {text}"
                     + f"   ;{' '.join(chance.sample(PROSE, 6))}" * (chance.random() < REMARKS))
        words += form.extension.to_bytes(2, "big") * (target == "ucb")
        words += encode(form.code, values).to_bytes(2, "big")
    return lines + ["         END"], words


def against_gnu_as(syntax: str, target: str, count: int, folder: Path) -> Comparison:
    """GNU as cannot read it, and gets as many lines for the 360."""
    lines, words = x300_source(syntax, count)
    (folder / "ours.s").write_text("\n".join(lines) + "\n")
    ours = cost(folder, program("asm8x300"), "-m", target, "-o", "ours.elf", "ours.s", runs=RUNS)
    theirs = gnu_as(folder, with_labels(len(lines)).theirs, RUNS)
    run(folder, program("isere-load"), "convert", "-o", "ours.raw", "ours.elf")
    agree((folder / "ours.raw").read_bytes(), words)
    return Comparison(ours, theirs, allowance(folder / "ours.s"))


WORKS = [
    Work(f"asm8x300, {count // 1024}K words for {target}", "GNU as's rate", 1,
         partial(against_gnu_as, syntax, target, count))
    for syntax, target in (("ucb", "ucb"), ("signetics", "8x300")) for count in (4096, 8192)
]
