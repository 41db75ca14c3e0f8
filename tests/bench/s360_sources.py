"""Seeded S/360 programs of several shapes. Each is written twice, for asm360 and for GNU as, line
for line, and both must give the same bytes."""

import random
from typing import Callable, Iterator, NamedTuple


class Line(NamedTuple):
    label: str
    ours: str
    theirs: str  # {label} marks a label that is an operand there


class Sources(NamedTuple):
    ours: str
    theirs: str


BLOCK = 500  # lines under one base register
LABELS = 25  # in a block, of instructions; and as many of data

# {r} and {s} are registers, {n} a small number, {code} and {data} labels.
PLAIN = [
    ("LR    {r},{s}", "lr {r},{s}"),
    ("AR    {r},{s}", "ar {r},{s}"),
    ("LA    {r},{n}({s},13)", "la {r},{n}({s},13)"),
    ("SLL   {r},{s}", "sll {r},{s}"),
]
WITH_LABELS = PLAIN + [
    ("L     {r},{data}", "l {r},{data}-{base}(12)"),
    ("ST    {r},{data}+4", "st {r},{data}+4-{base}(12)"),
    ("BNE   {code}", "bne {code}-{base}(12)"),
    ("BAL   14,{code}", "bal 14,{code}-{base}(12)"),
    ("CLI   {data},X'{n:02X}'", "cli {data}-{base}(12),0x{n:02X}"),
    ("MVC   {data}(8),{n}({r})", "mvc {data}-{base}(8,12),{n}({r})"),
]
WITHOUT_LABELS = PLAIN + [
    ("L     {r},{n}(,12)", "l {r},{n}(12)"),
    ("ST    {r},{n}+4(,12)", "st {r},{n}+4(12)"),
    ("BNE   {n}(,12)", "bne {n}(12)"),
    ("BAL   14,{n}(,12)", "bal 14,{n}(12)"),
    ("CLI   {n}(12),X'{n:02X}'", "cli {n}(12),0x{n:02X}"),
    ("MVC   {n}(8,12),{n}({r})", "mvc {n}(8,12),{n}({r})"),
]
ALIGN = ("DC    0F'0'", ".balign 4,0")

BUMP = Sources("""\
         MACRO
&NAME    BUMP  &FIELD,&BY=1,&WORK=1
&NAME    L     &WORK,&FIELD
         AIF   ('&BY' EQ '1').ONE
         A     &WORK,&BY
         AGO   .STORE
.ONE     LA    &WORK,1(,&WORK)
.STORE   ST    &WORK,&FIELD
         MEND
""", r"""
        .macro bump field,by=1,work=1
        l \work,\field
        .ifc \by,1
        la \work,1(\work)
        .else
        a \work,\by
        .endif
        st \work,\field
        .endm
""")


def in_gnu_syntax(line: Line) -> str:
    if "{label}" in line.theirs:
        return "\t" + line.theirs.format(label=line.label)
    return f"{line.label}{':' * bool(line.label)}\t{line.theirs}"


def written(lines: list[Line], heading: Sources = Sources("", "")) -> Sources:
    return Sources(
        heading.ours + "".join(f"{line.label:8} {line.ours}\n" for line in lines) + " END\n",
        heading.theirs + "".join(in_gnu_syntax(line) + "\n" for line in lines))


def operands(chance: random.Random, block: int) -> dict[str, object]:
    return {"r": chance.randrange(1, 12), "s": chance.randrange(1, 12),
            "n": chance.randrange(256), "base": f"B{block}",
            "code": f"L{block}X{chance.randrange(LABELS)}",
            "data": f"D{block}X{chance.randrange(LABELS)}"}


def filled(label: str, models: tuple[str, str], fields: dict[str, object]) -> Line:
    return Line(label, models[0].format(**fields), models[1].format(**fields))


def code_labels(block: int, count: int) -> list[str]:
    every = count // LABELS
    return [f"L{block}X{i // every}" * (i % every == 0) for i in range(count)]


def opening(block: int) -> list[Line]:
    return [Line(f"B{block}", *ALIGN), Line("", f"USING B{block},12", "")]


def statements(count: int, models: list[tuple[str, str]]) -> Sources:
    chance = random.Random(count)
    lines = []
    for block in range(count // BLOCK):
        lines += opening(block)
        lines += [filled(label, chance.choice(models), operands(chance, block))
                  for label in code_labels(block, BLOCK - LABELS - 3)]
        lines.append(Line("", *ALIGN))
        for i in range(LABELS):
            number = chance.randrange(1 << 20)
            lines.append(Line(f"D{block}X{i}", f"DC    F'{number}'", f".long {number}"))
    return written(lines)


def with_labels(count: int) -> Sources:
    """GNU as has no USING, so each address is a difference of labels there."""
    return statements(count, WITH_LABELS)


def without_labels(count: int) -> Sources:
    """Each address is a number and a register, so GNU as leaves nothing to fix up."""
    return statements(count, WITHOUT_LABELS)


def short_lines(count: int) -> Sources:
    chance = random.Random(count)
    text = "".join(f" {chance.choice(['LR', 'AR', 'SR', 'CR'])} {chance.randrange(10)},"
                   f"{chance.randrange(10)}\n" for _ in range(count))
    return Sources(text + " END\n", text.lower())


def macro_calls(count: int) -> Sources:
    """Each call makes three statements, by a condition and with keywords, in both assemblers."""
    lines = []
    for i in range(count // 3):
        at, work = i % 1000 * 4, i % 11 + 1
        lines.append(Line(f"L{i}" * (i % 10 == 0),
                          f"BUMP  {at}(,13),WORK={work}" + ",BY=8(,12)" * (i % 2),
                          f"bump {at}(13),work={work}" + ",by=8(12)" * (i % 2)))
    return written(lines, BUMP)


# Of each 500 cards. These are the means of three collections: MVS 3.8, CBT file 316, and POWER II.
COMMENTS, SPACINGS, EQUATES, FIELDS, CONSTANTS, CALLS, LITERALS = 90, 14, 76, 12, 28, 27, 7
REMARKED = 0.42  # of the statements
NAMED_REGISTERS = 0.6  # of the instructions

REAL = WITH_LABELS + [
    ("LA    {r},{field}", "la {r},{field}(11)"),
    ("MVC   {field}(4),{data}", "mvc {field}(4,11),{data}-{base}(12)"),
    ("TM    {field},{flag}", "tm {field}(11),{flag}"),
    ("MVI   {field}+1,C'0'", "mvi {field}+1(11),0xF0"),
    ("B     {code}", "b {code}-{base}(12)"),
    ("BE    {code}", "be {code}-{base}(12)"),
]
DATA = [
    ("DC    F'{n}'", ".long {n}"),
    ("DC    X'{n:08X}'", ".long 0x{n:08X}"),
    ("DC    C'{n:08}'", '.ascii "{digits}"'),
    ("DC    CL4'{n:04}'", '.ascii "{last_digits}"'),
    ("DC    AL4({code}-{base})", ".long {code}-{base}"),
]
REGISTERS = [Line(f"R{i}", f"EQU   {i}", f".equ {{label}},{i}") for i in range(16)]
WORDS = "GET THE NEXT ENTRY AND SAVE ITS ADDRESS IF THERE IS NO ERROR IN THE RECORD".split()


def declarations(chance: random.Random, block: int) -> Iterator[Line]:
    yield Line(f"M{block}", "DSECT", ".struct 0 # {label}")
    for i in range(FIELDS):
        yield Line(f"F{block}X{i}", chance.choice(["DS    F", "DS    CL4", "DS    2H"]), ".skip 4")
    for i in range(EQUATES):
        n = chance.randrange(256)
        ours, theirs = chance.choice([(f"X'{n:02X}'", n), (n, n), (f"B'{n:08b}'", f"0b{n:08b}")])
        if i % 2:
            ours = theirs = f"F{block}X{chance.randrange(FIELDS)}+{n % 4}"
        yield Line(f"E{block}X{i}", f"EQU   {ours}", f".equ {{label}},{theirs}")
    yield Line("", "CSECT", ".text")
    yield Line("", f"USING M{block},11", "")


def routine(chance: random.Random, block: int, count: int) -> Iterator[Line]:
    kinds = ["call"] * CALLS + ["literal"] * LITERALS
    kinds += ["instruction"] * (count - len(kinds))
    chance.shuffle(kinds)
    pool = []
    for label, kind in zip(code_labels(block, count), kinds):
        fields = operands(chance, block)
        fields["field"] = f"F{block}X{chance.randrange(FIELDS)}"
        fields["flag"] = f"E{block}X{chance.randrange(0, EQUATES, 2)}"
        if chance.random() < NAMED_REGISTERS:
            fields.update(r=f"R{fields['r']}", s=f"R{fields['s']}")
        models = chance.choice(REAL)
        if kind == "call":
            models = ("BUMP  {field},WORK={r}", "bump {field}(11),work={r}")
        elif kind == "literal":
            name, value = f"P{block}X{len(pool)}", len(pool) * 100 + block
            pool.append(f"{name}: .long {value}")
            models = (f"C     {{r}},=F'{value}'", f"c {{r}},{name}-{{base}}(12)")
        yield filled(label, models, fields)
    yield Line("", "CNOP  0,8", ".balignw 8,0x0700")
    yield Line("", "LTORG ,", "; ".join(pool))


def constants(chance: random.Random, block: int) -> Iterator[Line]:
    for i in range(CONSTANTS):
        fields = operands(chance, block)
        digits = [f"\\{byte:o}" for byte in f"{fields['n']:08}".encode("cp037")]
        fields.update(digits="".join(digits), last_digits="".join(digits[4:]))
        yield filled(f"D{block}X{i}", chance.choice(DATA), fields)


def like_real_programs(count: int) -> Sources:
    """Cards of 80 columns. GNU as gets the same remarks and sequence numbers, as comments."""
    chance = random.Random(count)
    cards = []

    def prose() -> str:
        return " ".join(chance.sample(WORDS, chance.randrange(3, 8)))

    for block in range(count // BLOCK):
        lines = [*REGISTERS * (block == 0), *declarations(chance, block), *opening(block)]
        data = list(constants(chance, block))
        lines += routine(chance, block, BLOCK - COMMENTS - SPACINGS - len(lines) - len(data) - 2)
        group = []
        for line in lines + data:
            remark = prose() * (chance.random() < REMARKED and line.ours not in ("CSECT", "DSECT"))
            group.append((f"{line.label:8} {line.ours:25} {remark}",
                          f"{in_gnu_syntax(line):28} # {remark}"))
        for i in range(COMMENTS + SPACINGS):
            text = prose()
            group.insert(chance.randrange(len(group)),
                         (f"*  {text}", f"#  {text}") if i < COMMENTS else ("         SPACE", "#"))
        cards += group
    ours = "".join(f"{card:71.71} {i:08}\n" for i, (card, _) in enumerate(cards))
    theirs = "".join(f"{card:71} {i:08}\n" for i, (_, card) in enumerate(cards))
    return Sources(BUMP.ours + ours + " END\n", BUMP.theirs + theirs)


Shape = Callable[[int], Sources]
