"""Runs the same work here and on a peer, checks that the results agree, and prints the ratio of
their processor times, and their peak memory; and then what the debugger costs. Arguments pick the
works whose name holds one."""

import sys
import tempfile
from pathlib import Path

from tests.bench import asm8x300, asm360, asmpdp8, debugging, editing, machines, pdp8
from tests.bench.measure import Cost, Work


def shown(cost: Cost) -> str:
    memory = "" if cost.megabytes is None else f"{cost.megabytes:.0f} MB"
    return f"{cost.seconds:9.3f} s{memory:>7}"


def is_chosen(name: str, patterns: list[str]) -> bool:
    return not patterns or any(pattern in name for pattern in patterns)


def compare_with_peers(works: list[Work]) -> None:
    if works:
        print(f"{'work':36}{'peer':14}{'ours':>18}{'theirs':>18}{'ratio':>8}{'goal':>6}")
    for work in works:
        with tempfile.TemporaryDirectory(prefix="isere-") as folder:
            ours, theirs, allowance = work.compare(Path(folder))
        ratio = theirs.seconds / ours.seconds
        print(f"{work.name:36}{work.peer:14}{shown(ours)}{shown(theirs)}{ratio:8.1f}{work.goal:6g}"
              + "  too slow" * (ratio < work.goal)
              + f"  over {allowance:.0f} MB" * ((ours.megabytes or 0) > allowance), flush=True)


def measure_debugger(rooms: list[debugging.Room]) -> None:
    if rooms:
        print(debugging.heading())
    for room in rooms:
        with tempfile.TemporaryDirectory(prefix="isere-") as folder:
            print(debugging.measure(room, Path(folder)), flush=True)


def main(patterns: list[str]) -> None:
    compare_with_peers([work for part in (machines, pdp8, asm360, asmpdp8, asm8x300)
                        for work in part.WORKS if is_chosen(work.name, patterns)])
    measure_debugger([room for room in debugging.ROOMS
                      if is_chosen("debugging " + room.name, patterns)])
    editing.measure([text for text in editing.TEXTS if is_chosen("editing " + text.name, patterns)])


if __name__ == "__main__":
    main(sys.argv[1:])
