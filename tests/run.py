"""Runs the unit programs and every test_*.py under tests/, several files at once.

Arguments choose the files whose path holds one of them: tests/run.py peers/test_palbart
"""

import io
import os
import re
import subprocess
import sys
import time
import unittest
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

sys.dont_write_bytecode = True
ROOT = Path(__file__).resolve().parent.parent
sys.path[0] = str(ROOT)

from tests.support import BUILD, ENVIRONMENT  # noqa: E402

# Some files mostly wait, for a line or a terminal, and leave their processor to one more.
AT_ONCE = (os.cpu_count() or 1) + 1
# These start first, so that none is left running alone at the end.
LONGEST = ("rooms/test_tran_faults.py", "rooms/test_saved.py", "unit/test_state.c",
           "tools/test_targets.py", "rooms/test_killed.py")


def run_unit_program(source):
    result = subprocess.run([BUILD / "tests" / source.stem], env=ENVIRONMENT, text=True,
                            errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    counts = re.search(r"Checks: (\d+), Failures: (\d+), Errors: (\d+)", result.stdout)
    total, failures, errors = map(int, counts.groups()) if counts else (1, 0, 1)
    failed = max(failures + errors, int(result.returncode != 0))
    return total - failed, failed, result.stdout


def run_module(source):
    report = io.StringIO()
    name = ".".join(source.with_suffix("").parts)
    result = unittest.TextTestRunner(report).run(unittest.defaultTestLoader.loadTestsFromName(name))
    # A failing subtest stands for the test that holds it. A skipped test is a failure here.
    failed = len({getattr(test, "test_case", test).id()
                  for test, _ in result.failures + result.errors + result.skipped})
    return result.testsRun - failed, failed, report.getvalue()


def run_file(source):
    start = time.monotonic()
    result = (run_unit_program if source.suffix == ".c" else run_module)(source)
    return *result, time.monotonic() - start


def main(patterns):
    os.chdir(ROOT)
    sources = sorted([*Path("tests").rglob("test_*.py"), *Path("tests/unit").glob("test_*.c")])
    sources = [s for s in sources if not patterns or any(p in str(s) for p in patterns)]
    sources.sort(key=lambda source: not str(source).endswith(LONGEST))
    passed = failed = 0
    with ProcessPoolExecutor(AT_ONCE) as pool:
        for source, (good, bad, report, seconds) in zip(sources, pool.map(run_file, sources)):
            verdict = "FAIL" if bad else "ok  "
            print(f"{verdict} {source} ({good + bad}, {seconds:.0f} s)", flush=True)
            if bad:
                print(report)
            passed, failed = passed + good, failed + bad
    print(f"{passed} passed, {failed} failed")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
