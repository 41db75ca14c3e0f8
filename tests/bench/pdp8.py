"""The PDP-8's part of the benchmark."""

import re
import struct
from functools import partial
from pathlib import Path

from tests.bench.machines import ROOM_MEGABYTES
from tests.bench.measure import HERE, Comparison, Work, agree, cost, program, run


def loop(source: str, folder: Path) -> Comparison:
    run(folder, program("asmpdp8"), "-o", "work.bin", HERE / source)
    ours = cost(folder, program("isere-sim"), "pdp8", "program=work.bin", "-e", "run",
                "-e", "dump pdp 0 7777 ours")
    (folder / "script").write_text("load work.bin\ngo 200\ne 0-7777\nquit\n")
    theirs = cost(folder, "pdp8", "script")
    words = re.findall(r"^\d+:\t(\d+)$", (folder / "stdout").read_text(), re.M)
    agree(list(struct.unpack(">4096H", (folder / "ours").read_bytes())),
          [int(word, 8) for word in words])
    return Comparison(ours, theirs, ROOM_MEGABYTES)


WORKS = [
    Work("PDP-8, a mixed loop", "SIMH", 2, partial(loop, "mixed.pal")),
    Work("PDP-8, interpreting text", "SIMH", 2, partial(loop, "interpret.pal")),
    Work("PDP-8, self-modifying code", "SIMH", 2, partial(loop, "modify.pal")),
]
