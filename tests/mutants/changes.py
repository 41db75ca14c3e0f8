"""The one-line changes that a source admits, and a seeded sample of them."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from tests.mutants.source import Edit, Source, Token

SWAPS = {
    "relation": {"<": "<=", "<=": "<", ">": ">=", ">=": ">"},
    "equality": {"==": "!=", "!=": "=="},
    "logic": {"&&": "||", "||": "&&"},
    "sign": {"+": "-", "-": "+", "+=": "-=", "-=": "+="},
}
INTEGER = re.compile(r"(0[xX][\dA-Fa-f]+|\d+)([uUlL]*)")
DECLARATION = re.compile(r"(?!return\b|goto\b)\w+ +[*(\w]|VECTOR\b|\(void\)\w+;|_Static_assert")

Site = tuple[str, Token, Edit]


@dataclass(frozen=True)
class Mutant:
    path: str
    line: int
    place: str  # the function; with #2, #3... if it has the same line more than once
    kind: str
    before: str
    after: str
    edit: Edit
    statement: int | None

    @property
    def key(self) -> str:
        """It stays the same when lines move."""
        return f"{self.path} {self.place}".rstrip() + f"\n- {self.before}\n+ {self.after}"


def neighbours(literal: str) -> list[str]:
    match = INTEGER.fullmatch(literal)
    if not match:
        return []
    digits, suffix = match.groups()
    radix, form = ((16, "0x{:X}") if digits[:2].lower() == "0x"
                   else (8, "0{:o}") if re.match(r"0\d", digits) else (10, "{}"))
    value = int(digits, radix)
    return [form.format(other) + suffix for other in (value + 1, value - 1) if other >= 0]


def token_sites(source: Source) -> Iterator[Site]:
    for token in source.tokens:
        around = source.text[token.start - 1] + source.text[token.end:token.end + 1]
        for kind, swaps in SWAPS.items():
            if token.text in swaps and around.isspace():
                yield kind, token, (token.start, token.end, swaps[token.text])
        if around != "{}":
            for other in neighbours(token.text):
                yield "constant", token, (token.start, token.end, other)


def statement_sites(source: Source) -> Iterator[Site]:
    for tokens in source.statements:
        first, last = tokens[0], tokens[-1]
        text = source.text[first.start:last.end]
        if "\n" in text or len(tokens) == 1:
            continue
        if first.text in ("if", "while") and last.text == "{":
            start, end = tokens[1].start, tokens[-2].end
            yield "negation", first, (start, end, f"(!{source.text[start:end]})")
        elif last.text == ";" and not DECLARATION.match(text):
            # The value that a function ends with cannot be dropped.
            if not (text.startswith("return ") and source.text.startswith("\n}", last.end)):
                yield "drop", first, (first.start, last.end, ";")


def mutants_of(path: str, source: Source) -> list[Mutant]:
    sites: dict[int, list[Site]] = defaultdict(list)
    for site in (*token_sites(source), *statement_sites(source)):
        sites[source.text.rfind("\n", 0, site[2][0]) + 1].append(site)
    mutants = []
    seen: Counter[tuple[str, str]] = Counter()
    for begin in sorted(sites):
        finish, line = source.text.index("\n", begin), source.text.count("\n", 0, begin) + 1
        before, function = source.text[begin:finish].strip(), sites[begin][0][1].function
        seen[function, before] += 1
        place = function + (f"#{seen[function, before]}" if seen[function, before] > 1 else "")
        for kind, token, (start, end, text) in sites[begin]:
            after = (source.text[begin:start] + text + source.text[end:finish]).strip()
            mutants.append(Mutant(path, line, place, kind, before, after, (start, end, text),
                                  token.statement))
    return mutants


def sample(mutants: list[Mutant], seed: int) -> list[Mutant]:
    """One for each line, in a seeded order. All lines are equally likely, and so are the kinds
    that a line admits. Lots are drawn by hashing, so that other lines may come and go."""
    def lot(*words: str) -> bytes:
        return hashlib.sha256(repr((seed, words)).encode()).digest()

    lines: dict[tuple[str, str, str], list[Mutant]] = defaultdict(list)
    for mutant in mutants:
        lines[mutant.path, mutant.place, mutant.before].append(mutant)
    return [min(lines[line], key=lambda m: (lot(*line, m.kind), lot(m.key)))
            for line in sorted(lines, key=lambda line: lot(*line))]
