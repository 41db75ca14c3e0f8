"""Runs the same work here and on a peer, checks that the results agree, and prints the ratio of
their processor times, and their peak memory. Arguments pick the works whose name holds one."""

import sys
import tempfile
from pathlib import Path

from tests.bench import assemblers, machines
from tests.bench.measure import Cost


def shown(cost: Cost) -> str:
    memory = "" if cost.megabytes is None else f"{cost.megabytes:.0f} MB"
    return f"{cost.seconds:9.3f} s{memory:>7}"


def main(patterns: list[str]) -> None:
    print(f"{'work':36}{'peer':14}{'ours':>18}{'theirs':>18}{'ratio':>8}{'goal':>6}")
    for work in machines.WORKS + assemblers.WORKS:
        if patterns and not any(pattern in work.name for pattern in patterns):
            continue
        with tempfile.TemporaryDirectory(prefix="isere-") as folder:
            ours, theirs, allowance = work.compare(Path(folder))
        ratio = theirs.seconds / ours.seconds
        print(f"{work.name:36}{work.peer:14}{shown(ours)}{shown(theirs)}{ratio:8.1f}{work.goal:6g}"
              + "  too slow" * (ratio < work.goal)
              + f"  over {allowance:.0f} MB" * ((ours.megabytes or 0) > allowance), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
