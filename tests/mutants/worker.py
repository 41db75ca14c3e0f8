"""Runs single tests, each in a process and a folder of its own, under limits.

It reads a JSON list of orders, and writes a line of JSON for each test. A test is named as by
unittest; a unit program is one test, which is named by its source.
"""

import json
import os
import resource
import select
import signal
import sys
import tempfile
import time
import unittest
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from tests.support import BUILD, ENVIRONMENT

FLAGS = 1 << 20  # as in probe.c
FLAGS_OF_A_FILE = 1024
MEMORY = 4 << 30
FILE_SIZE = 512 << 20


class Order(NamedTuple):
    name: str
    processor_limit: int  # seconds, for each process
    wall_limit: float


class Outcome(NamedTuple):
    name: str
    verdict: str  # passed, failed or hung
    processor: float
    wall: float
    reached: dict[str, str]  # by a file's slot, a bit for each of its statements, in hexadecimal


def confined(work: Callable[[], bool], order: Order) -> tuple[str, float]:
    """The verdict, and the processor time. All processes of the work's group are ended."""
    child = os.fork()
    if child == 0:
        try:
            os.setsid()
            for number in (signal.SIGINT, signal.SIGQUIT):  # which a shell's & has ignored
                signal.signal(number, signal.SIG_DFL)
            nowhere = os.open(os.devnull, os.O_RDWR)
            for descriptor in range(3):
                os.dup2(nowhere, descriptor)
            for limit, value in ((resource.RLIMIT_AS, MEMORY), (resource.RLIMIT_FSIZE, FILE_SIZE),
                                 (resource.RLIMIT_CPU, order.processor_limit),
                                 (resource.RLIMIT_CORE, 0)):
                resource.setrlimit(limit, (value, resource.getrlimit(limit)[1]))
            os._exit(0 if work() else 1)
        finally:
            os._exit(1)
    handle = os.pidfd_open(child)
    ended = select.select([handle], [], [], order.wall_limit)[0]
    os.close(handle)
    with suppress(ProcessLookupError):
        os.killpg(child, signal.SIGKILL)
    _, status, usage = os.wait4(child, 0)
    verdict = "hung" if not ended else "failed" if status else "passed"
    return verdict, usage.ru_utime + usage.ru_stime


def tests_of(name: str) -> Iterator[tuple[str, Callable[[], bool]]]:
    def cases(suite: unittest.TestSuite) -> Iterator[unittest.TestCase]:
        for test in suite:
            yield from cases(test) if isinstance(test, unittest.TestSuite) else [test]

    def passes(case: unittest.TestCase) -> bool:
        result = unittest.TestResult()
        result.failfast = True
        return unittest.TestSuite([case]).run(result).wasSuccessful()

    if name.endswith(".c"):
        program = BUILD / "tests" / Path(name).stem
        yield name, lambda: os.execve(program, [str(program)], ENVIRONMENT)
    else:
        for case in cases(unittest.defaultTestLoader.loadTestsFromName(name)):
            yield case.id(), partial(passes, case)


def read_flags(path: str) -> dict[str, str]:
    flags = Path(path).read_bytes().translate(bytes.maketrans(b"\0\1", b"01"))
    files = (flags[at:at + FLAGS_OF_A_FILE] for at in range(0, FLAGS, FLAGS_OF_A_FILE))
    return {str(slot): f"{int(own[::-1], 2):x}" for slot, own in enumerate(files) if b"1" in own}


def main() -> None:
    """A survey runs all the tests. A trial stops at the first that does not pass."""
    survey = os.environ.get("ISERE_REACHED")
    for order in map(Order._make, json.load(sys.stdin)):
        for name, work in tests_of(order.name):
            if survey:
                Path(survey).write_bytes(bytes(FLAGS))
            with tempfile.TemporaryDirectory(dir="/tmp", ignore_cleanup_errors=True) as folder:
                tempfile.tempdir, start = folder, time.monotonic()
                verdict, processor = confined(work, order)
            print(json.dumps(Outcome(name, verdict, processor, time.monotonic() - start,
                                     read_flags(survey) if survey else {})), flush=True)
            if verdict != "passed" and not survey:
                return


if __name__ == "__main__":
    main()
