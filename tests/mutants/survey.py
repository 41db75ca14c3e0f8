"""Which tests run which statements, and what each test costs. It is kept for each file of tests."""

import hashlib
import json
import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tests.mutants.changes import Mutant
from tests.mutants.tree import HOME, TREE, Tree
from tests.mutants.worker import Order, Outcome

PATIENCE = 300  # seconds, for a test whose cost is not known yet
ANYWHERE = -1  # the statements that a test may run in a file that has changed since the survey


@dataclass
class Test:
    name: str
    version: str
    processor: float
    wall: float
    reached: dict[str, int]  # by path, a bit for each statement

    @property
    def order(self) -> Order:
        return Order(self.name, math.ceil(2 + 4 * self.processor), 20 + 8 * self.wall)


def digest(contents: bytes) -> str:
    return hashlib.sha256(contents).hexdigest()[:12]


def bits(mask: int) -> Iterator[int]:
    return (at for at, bit in enumerate(f"{mask:b}"[::-1]) if bit == "1")


def version_of(file: Path) -> str:
    """tests/cases makes a test of each source in its folders."""
    cases = sorted(case.name for case in file.parent.glob("*/*") if case.suffix != ".pyc")
    return digest(file.read_bytes() + " ".join(cases).encode())


class Survey:
    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.tests: list[Test] = []
        self.failing: list[str] = []
        self.versions = {path: digest(source.text.encode())
                         for path, source in tree.sources.items()}
        (HOME / "survey").mkdir(exist_ok=True)
        for file in sorted([*TREE.glob("tests/**/test_*.py"), *TREE.glob("tests/unit/test_*.c")]):
            self.add(file)

    def add(self, file: Path) -> None:
        name = str(file.relative_to(TREE))
        name = name if file.suffix == ".c" else name.removesuffix(".py").replace("/", ".")
        version = version_of(file)
        kept = HOME / "survey" / f"{name.replace('/', '.')}.{version}.json"
        if not kept.exists():
            print(f"surveying {name}", flush=True)
            outcomes = self.tree.run("clean", [Order(name, PATIENCE, PATIENCE)], survey=True)
            kept.write_text(json.dumps([self.versions, outcomes]))
        versions, outcomes = json.loads(kept.read_text())
        for outcome in map(Outcome._make, outcomes):
            masks = {self.tree.slots[int(slot)]: mask for slot, mask in outcome.reached.items()}
            reached = {path: int(mask, 16) if versions[path] == self.versions[path] else ANYWHERE
                       for path, mask in masks.items() if path in self.versions}
            if outcome.verdict != "passed":
                self.failing.append(outcome.name)
            else:
                # The time of a process that the test never awaits is not counted as its own.
                cost = max(outcome.processor, outcome.wall / 3)
                self.tests.append(Test(outcome.name, version, cost, outcome.wall, reached))

    def statements_run(self) -> tuple[int, int]:
        """How many are run, of how many, in the files that have not changed since the survey."""
        run = total = 0
        for path, source in self.tree.sources.items():
            union = 0
            for test in self.tests:
                union |= test.reached.get(path, 0)
            if union != ANYWHERE:
                run, total = run + union.bit_count(), total + len(source.statements)
        return run, total

    def tests_for(self, mutant: Mutant) -> list[Test]:
        """Those that may run it. A test comes early if it is cheap, and runs what few others do
        in the mutant's file: it is then likely to be about that file. Outside a function, those
        come first that run a statement with the name that the line defines."""
        path = mutant.path
        tests = [test for test in self.tests if path in test.reached]
        if mutant.statement is not None:
            tests = [test for test in tests if test.reached[path] >> mutant.statement & 1]
        elif not tests:  # a file of tables
            folder = path.rpartition("/")[0]
            tests = [test for test in self.tests if any(p.startswith(folder) for p in test.reached)]
        name = re.sub(r"^#define | .*", "", mutant.before)
        users = sum(1 << at for at, tokens in enumerate(self.tree.sources[path].statements)
                    if mutant.statement is None and any(token.text == name for token in tokens))
        own = {test.name: list(bits(test.reached.get(path, 1))) for test in tests}
        runs = Counter(statement for statements in own.values() for statement in statements)
        return sorted(tests, key=lambda test: (
            test.reached.get(path, 0) & users == 0,
            test.processor / sum(1 / runs[statement] for statement in own[test.name])))
