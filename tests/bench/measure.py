"""What the benchmarks share: the cost of a command, and the shape of a comparison."""

import os
import subprocess
from pathlib import Path
from typing import Callable, NamedTuple, Optional

from tests.support import BUILD

HERE = Path(__file__).parent
ROOM_MEGABYTES = 32  # that a room may take, beside its machines' storage


class Cost(NamedTuple):
    seconds: float  # of processor time
    megabytes: Optional[float] = None  # at the peak


class Comparison(NamedTuple):
    ours: Cost
    theirs: Cost
    allowance: float  # the megabytes that we may use


class Work(NamedTuple):
    """`compare` is given an empty folder. It runs both sides, and checks that they agree."""
    name: str
    peer: str
    goal: float  # how many times as fast we mean to be
    compare: Callable[[Path], Comparison]


def program(name: str) -> Path:
    return BUILD / "bin" / name


def run(folder: Path, *command: object) -> float:
    """Returns its processor time. It leaves what it prints in `stdout` and `stderr`."""
    with open(folder / "stdout", "wb") as out, open(folder / "stderr", "wb") as err:
        process = subprocess.Popen([str(word) for word in command], cwd=folder,
                                   stdin=subprocess.DEVNULL, stdout=out, stderr=err)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    assert process.returncode == 0, (command, (folder / "stderr").read_text()[-2000:])
    return usage.ru_utime + usage.ru_stime


def cost(folder: Path, *command: object, runs: int = 3) -> Cost:
    """The best of some runs. A child's peak would start at this process's, so `time` takes it."""
    run(folder, "time", "-f", "%M", "-o", "peak", *command)
    return Cost(min(run(folder, *command) for _ in range(runs)),
                int((folder / "peak").read_text()) / 1024)


def agree(ours: object, theirs: object) -> None:
    assert ours and ours == theirs, "the results differ"
