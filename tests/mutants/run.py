"""Plants one-line changes in a copy of the source, and reports those that no test notices."""

import argparse
import json
import shutil
import sys
from collections import Counter
from dataclasses import asdict, dataclass, field

from tests.mutants.changes import Mutant, mutants_of, sample
from tests.mutants.harmless import read_harmless
from tests.mutants.survey import Survey, Test
from tests.mutants.tree import HOME, Tree, product_sources

RESULTS = HOME / "results.jsonl"
CAUGHT, SURVIVED, HARMLESS, BROKEN = "caught", "survived", "harmless", "does not compile"


@dataclass
class Result:
    verdict: str
    remark: str = ""
    passed: list[str] = field(default_factory=list)  # the tests that need not be tried again


def read_results() -> dict[str, Result]:
    lines = RESULTS.read_text().splitlines() if RESULTS.exists() else []
    return {key: Result(**result) for key, result in map(json.loads, lines)}


def label(test: Test) -> str:
    return f"{test.name}@{test.version}"


def within(tests: list[Test], seconds: float) -> list[Test]:
    chosen: list[Test] = []
    for test in tests:
        if test.processor <= seconds or not chosen:
            chosen.append(test)
            seconds -= test.processor
    return chosen


def is_confirmed(tree: Tree, test: Test) -> bool:
    """The test passes without the mutant, and then fails with it once more."""
    return (tree.run("clean", [test.order])[0].verdict == "passed"
            and tree.run("build", [test.order])[0].verdict != "passed")


def attempt(tree: Tree, mutant: Mutant, tests: list[Test], passed: list[str],
            seconds: float) -> Result:
    untried = [test for test in tests if label(test) not in passed]
    chosen = within(untried, seconds)
    left = len(untried) - len(chosen)
    with tree.planted(mutant) as code:
        if code != "new":
            return Result(BROKEN) if code == "missing" else Result(HARMLESS, "the same object code")
        if chosen:
            tree.link([test.order for test in chosen])
        while chosen:
            outcomes = tree.run("build", [test.order for test in chosen])
            done, chosen = chosen[:len(outcomes)], chosen[len(outcomes):]
            if outcomes[-1].verdict != "passed" and is_confirmed(tree, done[-1]):
                return Result(CAUGHT, f"{done[-1].name} {outcomes[-1].verdict}")
            passed = passed + [label(test) for test in done]
    return Result(SURVIVED, f"tried {len(tests) - left} of the {len(tests)} tests that run it"
                  if tests else "no test runs it", passed)


def report(tried: dict[Mutant, Result], survey: Survey) -> None:
    for mutant, result in tried.items():
        if result.verdict == SURVIVED:
            print(f"\n{mutant.key}\nline {mutant.line}: {result.remark}")
    if survey.failing:
        print("\nnot used, as they fail without a mutant:", *survey.failing, sep="\n    ")
    run, total = survey.statements_run()
    print(f"\nthe tests run {run} of {total} statements: {run / max(total, 1):.1%}")
    counts = Counter(result.verdict for result in tried.values())
    harmful = counts[CAUGHT] + counts[SURVIVED]
    print(f"{len(tried)} mutants, of which {counts[HARMLESS]} alter nothing; "
          f"{counts[CAUGHT]} of the other {harmful} are caught: "
          f"{counts[CAUGHT] / max(harmful, 1):.1%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--budget", type=float, default=10, help="seconds of tests for a mutant")
    parser.add_argument("--again", action="store_true", help="try the survivors on further tests")
    options = parser.parse_args()
    if not shutil.which("bwrap"):
        sys.exit("mutants run under bubblewrap, which `make setup-mutants` installs")
    tree = Tree(product_sources())
    tree.bring_up_to_date()
    survey, results, harmless = Survey(tree), read_results(), read_harmless()
    mutants = [each for path, source in tree.sources.items() for each in mutants_of(path, source)]
    tried: dict[Mutant, Result] = {}
    for mutant in sample(mutants, options.seed):
        if len(tried) == options.count:
            break
        result = Result(HARMLESS) if mutant.key in harmless else results.get(mutant.key)
        if not result or options.again and result.verdict == SURVIVED:
            result = attempt(tree, mutant, survey.tests_for(mutant),
                             result.passed if result else [], options.budget)
            with RESULTS.open("a") as file:
                print(json.dumps([mutant.key, asdict(result)]), file=file)
            print(f"{len(tried) + 1:4} {mutant.path}:{mutant.line}: {mutant.kind}: "
                  f"{result.verdict} {result.remark and f'({result.remark})'}", flush=True)
        if result.verdict != BROKEN:
            tried[mutant] = result
    report(tried, survey)


if __name__ == "__main__":
    main()
