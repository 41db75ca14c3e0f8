"""Seeded PAL sources in the proportions of 71 real programs of 144,000 lines: most of OS/8 and its
languages, FOCAL, Kermit and CHEKMO."""

import random
from typing import Iterator, NamedTuple

# Lines in a thousand, and the words that each makes. {near} is a label on the page, {far} one that
# needs a link, {low} one on page zero; {local} and {shared} are what literals hold.
LINES = [
    (121, 0, "/{heading}"),
    (79, 0, ""),
    (20, 0, "{new}=\t{number}"),
    (15, 0, "\f"),
    (4, 0, "\tEJECT"),
    (3, 0, "\tIFZERO DEBUG <\n{new}=\t{constant}+1\n\t>"),
    (2, 0, "\tIFNZRO DEBUG <\n\tJMS {near}\t/{remark}\n\tHLT\n\t>"),
    (140, 1, "\t{reference} {near}"),
    (96, 1, "\t{reference} {low}"),
    (10, 1, "\t{reference} {far}"),
    (44, 1, "\t{reference} I {near}"),
    (40, 1, "\t{reference} I {low}"),
    (70, 1, "\tTAD ({local}"),
    (35, 1, "\tJMS I [{shared}"),
    (9, 1, "\tJMP .+{digit}"),
    (7, 1, "\tTAD {low}+1"),
    (76, 1, "\t{operate}"),
    (63, 1, "\t{operates}"),
    (30, 1, "\t{any}"),
    (28, 1, "\t{any}-{constant}"),
    (77, 1, "\t{number}"),
    (17, 3, "\t{number};{number};-{digit}"),
    (10, 8, '\tTEXT "{text}"'),
]
LABELLED = 0.19  # of the lines that make words
REMARKED = 0.49
CODE_WORDS = 112  # of a page; the rest are for its pool
LOCALS, LINKS, SHARED, LOWS = 13, 2, 47, 64

REFERENCES = ["TAD"] * 6 + ["DCA"] * 4 + ["JMP"] * 5 + ["JMS"] * 3 + ["ISZ", "ISZ", "AND"]
OPERATE = ["CLA", "SNA", "SZA", "CIA", "IAC", "RAL", "RTR", "SKP", "CMA", "SPA", "CDF", "NOP"]
OPERATES = ["SZA CLA", "SNA CLA", "SPA CLA", "CLA CLL", "CLL RAL", "CLA CLL CMA RTL", "CDF 10"]
PROSE = ("GET THE NEXT CHARACTER BUFFER POINTER SAVE IT RETURN IF NOT ZERO COUNT A WORD OF TO "
         "SKIP END LINE YES NO ERROR FLAG SET UP FOR").split()


class Page(NamedTuple):
    lines: list[tuple[str, str, bool]]  # the label, the pattern, and whether it makes words
    labels: list[str]


def fresh_names(chance: random.Random) -> Iterator[str]:
    """Of 4 to 6 characters, with an initial that keeps them clear of PAL's own."""
    seen = set()
    while True:
        name = chance.choice("HJQUVWY") + "".join(chance.choices("ABCDEFGLMNOPRST123",
                                                                 k=chance.randrange(3, 6)))
        if name not in seen:
            seen.add(name)
            yield name


def plan_page(chance: random.Random, names: Iterator[str]) -> Page:
    lines, labels, used = [], [], 0
    while used < CODE_WORDS:
        _, words, pattern = chance.choices(LINES, [row[0] for row in LINES])[0]
        if used + words <= CODE_WORDS:
            labelled = words > 0 and (used == 0 or chance.random() < LABELLED)
            labels += [next(names)] if labelled else []
            lines.append((f"{labels[-1]}," if labelled else "", pattern, words > 0))
            used += words
    return Page(lines, labels)


def field_lines(chance: random.Random, names: Iterator[str], constants: list[str]) -> Iterator[str]:
    def prose(most: int) -> str:
        return " ".join(chance.sample(PROSE, chance.randrange(2, most)))

    pages = [plan_page(chance, names) for _ in range(31)]
    labels = [label for page in pages for label in page.labels]
    lows = [next(names) for _ in range(LOWS)]
    shared = chance.sample(labels, SHARED)
    call = next(names)
    yield f"\t*20\n{call}=\tJMS I [{shared[0]}"
    yield from (f"{low},\t0\t/{prose(7)}" for low in lows)
    for page in pages:
        far = chance.sample(labels, LINKS)
        local = [chance.choice([f"-{chance.choice(constants)}", f"{chance.randrange(4096):o}",
                                chance.choice(labels)]) for _ in range(LOCALS)]
        choices = {"near": page.labels, "far": far, "low": lows, "local": local, "shared": shared,
                   "any": labels, "constant": constants, "reference": REFERENCES,
                   "operate": OPERATE + [call], "operates": OPERATES, "digit": "234"}
        yield "\tPAGE"
        for label, pattern, makes_words in page.lines:
            line = pattern.format(**{key: chance.choice(each) for key, each in choices.items()},
                                  number=f"{chance.randrange(8 ** chance.randrange(5)):o}",
                                  new=next(names) if "{new}" in pattern else "", heading=prose(14),
                                  remark=prose(7), text=f"{prose(7):15.15}")
            yield label + line + f"\t/{prose(7)}" * (makes_words and chance.random() < REMARKED)


def pal_source(fields: int) -> str:
    """Each field is full, and takes about 4,200 lines."""
    chance = random.Random(fields)
    names = fresh_names(chance)
    constants = [next(names) for _ in range(20)]
    lines = ["/A PROGRAM", "DEBUG=\t0", *(f"{name}=\t{chance.randrange(512):o}"
                                          for name in constants)]
    for field in range(fields):
        lines += [f"\tFIELD {field}", *field_lines(chance, names, constants)]
    return "\n".join(lines) + "\n$\n"
