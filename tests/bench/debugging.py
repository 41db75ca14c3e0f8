"""The debugger's part of the benchmark: what its traps and its checkpoints cost."""

import statistics
from pathlib import Path
from typing import Callable, NamedTuple

from tests.bench.measure import HERE, program, run
from tests.support import BUILD

ROUNDS = 5
TRAP_GOAL = 1.25  # times a free run
ANSWER_GOAL = 0.2  # seconds
CHECKPOINT_GOAL = 0.05  # of a run
MEMORY_GOAL = 64  # megabytes


class Room(NamedTuple):
    name: str
    build: Callable[[Path], list[str]]  # gives the room with its parameters
    machine: str
    traps: tuple[str, ...] = ()  # none is hit; the storage that is watched lies beside busy words


def s360(source: str, room: str, *parameters: str) -> Callable[[Path], list[str]]:
    def build(folder: Path) -> list[str]:
        run(folder, program("asm360"), "-o", "work.obj", HERE / source)
        run(folder, program("isere-load"), "ipl", "work.obj")
        run(folder, program("isere-load"), "disk", "-o", "work.2314")
        return [room, "deck=work.deck", *parameters]
    return build


def loaded(assembler: str, source: str, room: str) -> Callable[[Path], list[str]]:
    def build(folder: Path) -> list[str]:
        run(folder, program(assembler), "-o", "work.elf", HERE / source)
        return [room, "program=work.elf"]
    return build


def solar(folder: Path) -> list[str]:
    (folder / "work.room").write_text(
        "machine solar solar narrate=off\nunit solar 1 disk access=scratch volumes=off\n"
        "attach solar disk work.solar\nfu solar D3 disk length=400\ntask solar WORK\n"
        + "".join(f"request solar WORK EMOD+{way} D3 count=8000 buffer=A000 sector={sector * 30}\n"
                  for sector in range(250) for way in ("OUT", "IN") * 4)
        + "start solar\n")
    return ["work.room"]


ROOMS = [
    Room("S/360, a mixed loop", s360("mixed.s", "ipl"), "host",
         ("break host 1FFE", "watch host 1150", "watch host r9")),
    Room("S/360, decimal", s360("decimal.s", "ipl"), "host",
         ("break host 1FFE", "watch host 1F00", "watch host f2")),
    Room("S/360, a sieve", s360("sieve.s", "ipl"), "host",
         ("break host FFE", "watch host 1000", "watch host r13")),
    Room("PDP-8, a mixed loop", loaded("asmpdp8", "mixed.pal", "pdp8"), "pdp",
         ("break pdp 370", "watch pdp 777", "watch pdp mq")),
    Room("PDP-8, self-modifying", loaded("asmpdp8", "modify.pal", "pdp8"), "pdp",
         ("break pdp 6000", "watch pdp 177", "watch pdp df")),
    Room("8X300, a checksum", loaded("asm8x300", "checksum.s", "8x300"), "x300",
         ("break x300 100", "watch x300 left10", "watch x300 r11")),
    Room("UCB, echoing", s360("echo.s", "ucb", "mode=multiplex"), "ucb",
         ("break ucb 1F00", "watch ucb commonFFF", "watch host 4000")),
    Room("SOLAR, disk transfers", solar, "solar", ("break solar 10", "watch solar F000")),
    Room("S/360, writing a 2314", s360("tracks.s", "ipl", "disk=work.2314", "access=scratch"),
         "host"),
    Room("S/360, sweeping 15 MB", s360("sweep.s", "ipl", "memory=16M"), "host"),
]


def flags(*commands: str) -> list[str]:
    return [word for command in commands for word in ("-e", command)]


def mark(figure: float, goal: float) -> str:
    return "*" if figure > goal else " "


def trap_ratios(folder: Path, room: list[str], traps: tuple[str, ...]) -> list[float]:
    """For each alone, and for all, once any IPL is over. The runs take turns, as the host's speed
    drifts."""
    choices = [(), *((trap,) for trap in traps), traps]
    times: list[list[float]] = [[] for _ in choices]
    reports = set()
    for _ in range(ROUNDS):
        for taken, chosen in zip(times, choices):
            commands = flags("run for 3s", *chosen, "run")
            taken.append(run(folder, program("isere-sim"), *room, *commands))
            reports.add((folder / "stderr").read_text())
    assert len(reports) == 1, f"a trap has changed the run: {reports}"
    return [min(taken) / min(times[0]) for taken in times[1:]]


def measured(folder: Path, *arguments: str) -> list[list[int]]:
    run(folder, BUILD / "bench/past", *arguments)
    return [[int(word) for word in line.split()]
            for line in (folder / "stdout").read_text().splitlines()]


def past_costs(folder: Path, room: list[str], machine: str) -> tuple[float, float, list[float]]:
    """The checkpoints' share and megabytes; the slowest `history`, `back` and `restore`."""
    commands = flags("run", f"history {machine}", "save work.saved", f"back {machine}",
                     "restore work.saved")
    rounds = [measured(folder, *room, *commands) for _ in range(ROUNDS)]
    without = measured(folder, *room, "--frozen", *flags("run"))[0][2]
    return (statistics.median(lines[0][0] / lines[0][1] - 1 for lines in rounds),
            max(lines[0][2] - without for lines in rounds) / 1024,
            [max(lines[i][0] for lines in rounds) / 1e9 for i in (1, 3, 4)])


def stack_costs(folder: Path, room: list[str], machine: str) -> list[float]:
    """The first `where` after the whole run, and one after a step."""
    where = f"where {machine}"
    commands = flags("run", f"back {machine} 2", where, f"step {machine}", where)
    lines = measured(folder, *room, *commands)
    return [lines[i][0] / 1e9 for i in (2, 4)]


def heading() -> str:
    return (f"{'debugging':24}{'break':>7}{'watch':>7}{'watch':>7}{'all':>7}{'checkpoints':>18}"
            f"{'history':>10}{'back':>9}{'restore':>9}{'where':>9}{'again':>9}")


def measure(work: Room, folder: Path) -> str:
    """A figure that misses its goal has a star."""
    room = work.build(folder)
    ratios = trap_ratios(folder, room, work.traps) if work.traps else []
    cells = [f"{ratio:6.2f}{mark(ratio, TRAP_GOAL)}" for ratio in ratios]
    share, megabytes, answers = past_costs(folder, room, work.machine)
    return (f"{work.name:24}"
            + "".join(cells[:-1]).ljust(21) + "".join(cells[-1:]).ljust(7)
            + f"{share:9.1%}{mark(share, CHECKPOINT_GOAL)}"
            + f"{megabytes:4.0f} MB{mark(megabytes, MEMORY_GOAL)} "
            + "".join(f"{answer:6.3f} s{mark(answer, ANSWER_GOAL)}" for answer in answers)
            + "".join(f"{taken:6.3f} s " for taken in stack_costs(folder, room, work.machine)))
