"""The manual's examples: indented blocks in which `$ ` opens a command.

The lines below a command are what it must show, in that order, with `...` for any text or lines.
After `isere> ` comes what is typed at its monitor, and a later block that opens so goes on with the
same command. `$ cat FILE`, of a file that is not there, shows the reader what to write in it.
Once `madam` has been typed, `*` is a prompt too.
"""

import re
from dataclasses import dataclass, field

from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
COMMAND = "$ "
PROMPT = "isere> "


@dataclass
class Dialogue:
    command: str
    typed: list = field(default_factory=list)
    shown: list = field(default_factory=list)


def blocks(page):
    found = re.findall(r"(?<=\n\n)(?:    .*\n|\n(?=    ))+", page.read_text())
    return [[line[4:] for line in block.splitlines()] for block in found]


def dialogues(page):
    found = []
    for block in blocks(page):
        for line in block if block[0].startswith((COMMAND, PROMPT)) else ():
            if line.startswith(COMMAND):
                found.append(Dialogue(line[len(COMMAND):]))
            elif line.startswith(PROMPT):
                found[-1].typed.append(line[len(PROMPT):] + "\n")
            elif "madam\n" in found[-1].typed and re.match(r"\*(?!\*)", line):
                found[-1].typed.append(line[1:] + "\n")
            else:
                found[-1].shown.append(line)
    for dialogue in found:
        while dialogue.shown[-1:] == [""]:
            dialogue.shown.pop()
    return found


def first_missing(shown, output):
    """The first of those lines that the output lacks, or None."""
    rest = (line.rstrip() for line in output.splitlines())
    for line in (line for line in shown if line not in ("...", "")):
        pattern = re.compile(".*".join(map(re.escape, line.split("..."))))
        if not any(map(pattern.fullmatch, rest)):
            return line
    return None
