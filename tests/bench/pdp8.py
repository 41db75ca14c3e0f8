"""The PDP-8's part of the benchmark."""

import os
import pty
import random
import re
import select
import shutil
import struct
import subprocess
from functools import partial
from pathlib import Path
from typing import Optional

from tests.bench.measure import (HERE, ROOM_MEGABYTES, Comparison, Cost, Work, agree, cost,
                                 program, run)

GOAL = 2
SIMH_DRIVES = {".rk05": "rk0", ".rx01": "rx0", ".tu56": "dt0"}
PATIENCE = 60  # seconds, for SIMH to type something


def agree_on_field(folder: Path) -> None:
    """Our dump, and what SIMH has just shown."""
    words = re.findall(r"^\d+:\t(\d+)$", (folder / "stdout").read_text(), re.M)
    agree(list(struct.unpack(">4096H", (folder / "ours").read_bytes())),
          [int(word, 8) for word in words])


def loop(source: str, folder: Path) -> Comparison:
    run(folder, program("asmpdp8"), "-o", "work.bin", HERE / source)
    ours = cost(folder, program("isere-sim"), "pdp8", "program=work.bin", "-e", "run",
                "-e", "dump pdp 0 7777 ours")
    (folder / "script").write_text("load work.bin\ngo 200\ne 0-7777\nquit\n")
    theirs = cost(folder, "pdp8", "script")
    agree_on_field(folder)
    return Comparison(ours, theirs, ROOM_MEGABYTES)


def pal_source() -> str:
    """Three fields of routines, with the comments, literals and links of a real program."""
    chance = random.Random(8)
    words = "GET THE NEXT CHARACTER AND SAVE COUNT POINTER IF IT IS NOT ZERO FOR LATER".split()
    operates = ["CLA", "CIA", "SZA CLA", "SNA", "SPA CLA", "CLL RAL", "RTR", "IAC", "CLA CMA"]
    lines = ["*20", *(f"V{number},\t0" for number in range(40))]
    for field, page in ((field, page) for field in range(3) for page in range(1, 17)):
        lines += [f"FIELD {field}"] * (page == 1) + [f"*{page * 128:o}"]
        for at in range(96):
            label = f"L{field}{page:02}{at // 8}," * (at % 8 == 0)
            near, far = (f"L{field}{to:02}{chance.randrange(12)}"
                         for to in (page, chance.randrange(1, 17)))
            variable = f"V{chance.randrange(40)}"
            statement, = chance.choices(
                [f"TAD {variable}", f"DCA {variable}", f"ISZ {variable}", f"TAD I {variable}",
                 chance.choice(operates), f"JMP {near}", f"JMS I ({far}",
                 f"TAD ({chance.randrange(4096):o}"], [20, 15, 4, 5, 25, 15, 8, 8])
            remark = "\t/" + " ".join(chance.sample(words, 4))
            lines.append(f"{label}\t{statement}" + remark * (chance.random() < 0.5))
    return "\n".join([*lines, "$\n"])


def disk(folder: Path) -> Comparison:
    """Each run reads the same blocks of text, and writes the same others."""
    text = (pal_source() * 3).encode()[:512 * 384]
    words = [word for a, b, c in zip(text[::3], text[1::3], text[2::3])
             for word in (c >> 4 << 8 | a, c % 16 << 8 | b)]
    for name in "ours.rk05", "theirs.rk05":
        (folder / name).write_bytes(struct.pack(f"<{len(words)}H", *words).ljust(3325952, b"\0"))
    run(folder, program("asmpdp8"), "-o", "work.bin", HERE / "disk.pal")
    (folder / "work.room").write_text(
        "machine pdp pdp8\nunit pdp 0 rk05 access=write\nattach pdp rk0 ours.rk05\n"
        "load pdp work.bin\nstart pdp 200\nrun\ndump pdp 0 7777 ours\n")
    ours = cost(folder, program("isere-sim"), "work.room")
    (folder / "script").write_text(
        "set cpu 32k\nattach rk0 theirs.rk05\nload work.bin\ngo 200\ne 0-7777\nquit\n")
    theirs = cost(folder, "pdp8", "script")
    agree_on_field(folder)
    agree((folder / "ours.rk05").read_bytes(), (folder / "theirs.rk05").read_bytes())
    return Comparison(ours, theirs, ROOM_MEGABYTES)


def await_text(terminal: int, ending: str) -> None:
    text = ""
    while not text.endswith(ending):
        assert select.select([terminal], [], [], PATIENCE)[0], f"SIMH has stopped at {text!r}"
        text += chr(os.read(terminal, 1)[0] & 0x7F).strip("\0\r")


def type_line(terminal: int, line: str) -> None:
    """OS/8 loses a key that comes before the last one's echo."""
    for key in line:
        os.write(terminal, key.encode())
        await_text(terminal, key)
    os.write(terminal, b"\r")
    await_text(terminal, "\n")


def os8_on_simh(folder: Path, image: str, order: str) -> Cost:
    """SIMH spins while it awaits a key, so its time counts only from the order to the prompt."""
    drive = SIMH_DRIVES[Path(image).suffix]
    (folder / "script").write_text(
        f"set cpu 32k\nset dt enabled\nattach {drive} {image}\nboot {drive}\nquit\n")
    terminal, far_end = pty.openpty()
    with subprocess.Popen(["setsid", "--ctty", "pdp8", "script"], cwd=folder, stdin=far_end,
                          stdout=far_end) as simh:
        try:
            times = Path(f"/proc/{simh.pid}/schedstat")
            await_text(terminal, "\n.")
            type_line(terminal, "R PAL8")
            await_text(terminal, "*")
            type_line(terminal, order)
            start = int(times.read_text().split()[0])
            await_text(terminal, "\n.")
            seconds = (int(times.read_text().split()[0]) - start) / 1e9
            os.write(terminal, b"\x05")  # to its monitor, whose script then quits
            simh.wait(PATIENCE)
        finally:
            simh.kill()
            os.close(terminal)
            os.close(far_end)
    return Cost(seconds)


def make_room(folder: Path, image: str) -> None:
    """On a diskette or a tape, by removing all but PAL8 and what a boot may run."""
    run(folder, program("isere-load"), "os8", "list", image)
    names = re.findall(r"^([A-Z0-9]+(?:\.[A-Z0-9]+)?) +\d", (folder / "stdout").read_text(), re.M)
    if others := [name for name in names if name.split(".")[0] not in ("PAL8", "CCL", "INIT")]:
        run(folder, program("isere-load"), "os8", "remove", image, *others)
    run(folder, program("isere-load"), "os8", "squish", image)


def os8(image: Path, source: Optional[Path], folder: Path) -> Comparison:
    kind, load = image.suffix.lower(), partial(run, folder, program("isere-load"), "os8")
    assert kind in SIMH_DRIVES, f"the name of {image} must end in one of {', '.join(SIMH_DRIVES)}"
    copy = "work" + kind
    shutil.copyfile(image, folder / copy)
    if kind != ".rk05":
        make_room(folder, copy)
    (folder / "work.pa").write_bytes(source.read_bytes() if source else pal_source().encode())
    load("put", copy, "work.pa")
    order = "SYS:WORK.BN<SYS:WORK.PA"
    for side in "ours", "theirs":
        shutil.copyfile(folder / copy, folder / f"{side}-{copy}")
    ours = cost(folder, program("isere-sim"), "os8", f"disk=ours-{copy}", "access=write",
                "-e", f'type pdp "R PAL8\\n{order}\\n"', "-e", "run")
    theirs = min(os8_on_simh(folder, f"theirs-{copy}", order) for _ in range(3))
    for side in "ours", "theirs":
        load("get", "-o", f"{side}.bin", f"{side}-{copy}", "WORK.BN")
    agree((folder / "ours.bin").read_bytes(), (folder / "theirs.bin").read_bytes())
    return Comparison(ours, theirs, ROOM_MEGABYTES)


def work_for_image(image: Path, source: Optional[Path]) -> Work:
    """The PAL8 of a user's OS/8 assembles the source, or else one of ours, on a copy."""
    return Work(f"OS/8, PAL8 on {image.name}", "SIMH", GOAL,
                partial(os8, image.resolve(), source and source.resolve()))


WORKS = [
    Work("PDP-8, a mixed loop", "SIMH", GOAL, partial(loop, "mixed.pal")),
    Work("PDP-8, interpreting text", "SIMH", GOAL, partial(loop, "interpret.pal")),
    Work("PDP-8, self-modifying code", "SIMH", GOAL, partial(loop, "modify.pal")),
    Work("PDP-8, scanning a disk", "SIMH", GOAL, disk),
]
