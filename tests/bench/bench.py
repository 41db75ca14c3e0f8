"""Runs the same work here and on a peer, checks that the results agree, and prints the ratio of
their processor times, and their peak memory; and then what the debugger costs. Arguments pick the
works whose name holds one. If $FILES names real tapes and sources, it times those instead."""

import os
import sys
import tempfile
from pathlib import Path

from tests.bench import asm8x300, asm360, asmpdp8, debugging, editing, machines, pdp8, s360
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


def works_for(paths: list[Path]) -> list[Work]:
    """Each job runs under each system's tape, and each PAL source under each OS/8 as well."""
    def of_kind(*suffixes: str) -> list[Path]:
        return [path for path in paths if path.suffix.lower() in suffixes]

    tapes, jobs = of_kind(".tap", ".aws", ".het"), of_kind(".jcl")
    images, pal = of_kind(".rk05", ".rx01", ".tu56"), of_kind(".pa", ".pal")
    for path in paths:
        if not path.is_file():
            sys.exit(f"bench: {path}: there is no such file")
    if bool(tapes) != bool(jobs):
        sys.exit("bench: a system's tape and a job, NAME.jcl, go together")
    return [*(s360.work_for_job(tape, job) for tape in tapes for job in jobs),
            *(pdp8.work_for_image(image, source) for image in images for source in pal or [None]),
            *map(asmpdp8.work_for_source, pal),
            *(asm360.work_for_source(path) for path in paths
              if path not in tapes + jobs + images + pal)]


def main(patterns: list[str]) -> None:
    if os.environ.get("FILES"):
        works = works_for([Path(name) for name in os.environ["FILES"].split()])
        compare_with_peers([work for work in works if is_chosen(work.name, patterns)])
        return
    compare_with_peers([work for part in (s360, pdp8, machines, asm360, asmpdp8, asm8x300)
                        for work in part.WORKS if is_chosen(work.name, patterns)])
    measure_debugger([room for room in debugging.ROOMS
                      if is_chosen("debugging " + room.name, patterns)])
    editing.measure([text for text in editing.TEXTS if is_chosen("editing " + text.name, patterns)])


if __name__ == "__main__":
    main(sys.argv[1:])
