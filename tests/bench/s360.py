"""The 360's part of the benchmark, against Hercules."""

import os
import re
import resource
import time
from functools import partial
from pathlib import Path
from typing import Callable

from tests.bench.measure import (HERE, ROOM_MEGABYTES, Comparison, Cost, Work, agree, cost,
                                 program, run)
from tests.peers.hercules import Hercules

LOOP_GOAL = 3
JOB_GOAL = 6
TOS_REPLIES = "set date=09/07/75,clock=00/00/00\nlog\n\n"
AWAITS_REPLY = "HHC1C001A"


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def on_hercules(folder: Path, devices: list[str], operate: Callable[[Hercules], None]) -> Cost:
    """The best of three runs, each with fresh scratch tapes."""
    def once() -> Cost:
        for tape in re.findall(r"scratch\w*\.aws", " ".join(devices)):
            (folder / tape).write_bytes(bytes([0, 0, 0, 0, 0x40, 0]))  # a tape mark
        before = children_seconds()
        with Hercules(folder, devices) as hercules:
            operate(hercules)
            status = Path(f"/proc/{hercules.process.pid}/status").read_text()
        peak = int(re.findall(r"VmHWM:\s*(\d+)", status)[0])
        return Cost(children_seconds() - before, peak / 1024)
    return min(once() for _ in range(3))


def alone(source: str, folder: Path) -> Comparison:
    """A program that is loaded from cards. Both must leave the same storage."""
    def operate(hercules: Hercules) -> None:
        hercules.run("ipl 00c")
        (folder / "theirs").write_bytes(hercules.storage(0x20000)[0x1000:])

    (folder / "work.s").write_text(source)
    run(folder, program("asm360"), "work.s")
    run(folder, program("isere-load"), "ipl", "work.obj")
    ours = cost(folder, program("isere-sim"), "ipl", "deck=work.deck",
                "-e", "unit host 181 tape access=scratch", "-e", "run",
                "-e", "dump host 1000 1FFFF ours")
    theirs = on_hercules(folder, ["000C 3505 work.deck ebcdic eof", "0181 3420 scratch.aws"],
                         operate)
    agree((folder / "ours").read_bytes(), (folder / "theirs").read_bytes())
    return Comparison(ours, theirs, ROOM_MEGABYTES)


def loop(name: str, key: int, folder: Path) -> Comparison:
    source = (HERE / name).read_text()
    if key != 0:
        source = source[:source.rindex("         END")] + (HERE / "keyed.s").read_text()
    return alone(source, folder)


def printed(path: Path) -> list[str]:
    """Without the times of day, or the codes for which a printer has no type."""
    return re.sub(r"\d\d\.\d\d\.\d\d|[^!-~]", " ", path.read_text(errors="replace")).split()


def system_job(tape: Path, job: Path, folder: Path) -> Comparison:
    """From the load key until the system asks its operator for more. Both must print the same."""
    replies = Path(os.environ["REPLIES"]).read_text() if "REPLIES" in os.environ else TOS_REPLIES

    def operate(hercules: Hercules) -> None:
        hercules.send("ipl 180")
        time.sleep(0.3)  # for the system to come to its wait, which takes no processor time
        hercules.send("i 01f")
        for reply in replies.splitlines():
            hercules.wait_for(AWAITS_REPLY)
            time.sleep(0.05)  # it asks before it listens
            hercules.send("/" + reply)
        hercules.wait_for(AWAITS_REPLY)

    run(folder, program("isere-load"), "convert", "-o", "system.aws", tape)
    (folder / "job").write_bytes(job.read_bytes())
    commands = [*(f"unit host {unit} tape access=scratch" for unit in (185, 186, 187)),
                "run", "attention host 01F",
                *(f'type "{reply}\\n"' for reply in replies.splitlines()), "run"]
    ours = cost(folder, program("isere-sim"), "tape", "tape=system.aws", "deck=job", "memory=64K",
                "printer=ours", "punch=cards", *(word for one in commands for word in ("-e", one)))
    theirs = on_hercules(folder, [
        "000C 3505 job ascii trunc eof", "000D 3525 cards", "000E 1403 theirs", "001F 1052-C /",
        "0180 3420 system.aws ro", *(f"018{n} 3420 scratch{n}.aws" for n in range(1, 8))], operate)
    agree(printed(folder / "ours"), printed(folder / "theirs"))
    return Comparison(ours, theirs, ROOM_MEGABYTES)


def work_for_job(tape: Path, job: Path) -> Work:
    """The operator's lines are TOS/360's, or those in the file that $REPLIES names."""
    return Work(f"{tape.name}, {job.name}", "Hercules", JOB_GOAL,
                partial(system_job, tape.resolve(), job.resolve()))


LOOPS = [("a mixed loop", "mixed.s"), ("decimal", "decimal.s"), ("floating point", "float.s"),
         ("a sieve", "sieve.s")]
WORKS = [
    *(Work(f"S/360, {name}, key {key}", "Hercules", LOOP_GOAL, partial(loop, source, key))
      for name, source in LOOPS for key in (0, 1)),
    Work("S/360, a supervisor that waits", "Hercules", JOB_GOAL, partial(loop, "supervisor.s", 0)),
]
