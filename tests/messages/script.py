r"""Reads and runs a file of cases: inputs, commands, and all that the commands must say.

    ## TITLE            starts a test, in an empty folder
    #- TEXT             a remark
    = NAME              a file, whose lines follow
    = NAME hex          the same, in hexadecimal
    = NAME from OTHER   a copy; a line "OFFSET HEX" changes it, and "OFFSET" cuts it there
    = NAME with OTHER   a copy, and then the lines that follow
    ! COLUMN: MESSAGE   within a file: what the next command says about the line above
    $ PROGRAM WORD...   runs one of our programs, perhaps with "< FILE". "1$" must give status 1
    isere> LINE         after a command: typed at its terminal, where an error ends nothing
    ! MESSAGE           after either: any other line of its standard error
    > TEXT              after a command: words that stand together in its standard output

Messages are compared without the line that they quote, and but for a terminal's in any order.
Anywhere, {{3 TEXT}} stands for three copies of TEXT, in which \n ends a line and \# counts from 1;
and \u200B is that character.
"""

import os
import pty
import re
import shlex
import subprocess
from contextlib import contextmanager
from dataclasses import dataclass, field

from tests.support import BUILD, ENVIRONMENT, ToolTest

# When a machine stopped, where the run-time library polls, and the rows of a failure's registers.
INCIDENTAL = re.compile(r", after [\d.]+ [um]?s\b|(?<=polls a unit) at \w+|.*: note: r\d+ .*\n")
DIAGNOSTIC = re.compile(r"(\S.*?): (error|warning|note): ")


@dataclass
class File:
    name: str
    form: list
    lines: list = field(default_factory=list)


@dataclass
class Command:
    line: str
    status: int
    files: list
    messages: list
    output: list = field(default_factory=list)
    typed: list = field(default_factory=list)


def expand(text):
    def copies(match):
        piece = match[2].replace(r"\n", "\n")
        if r"\#" not in piece:
            return piece * int(match[1])
        return "".join(piece.replace(r"\#", str(i + 1)) for i in range(int(match[1])))
    text = re.sub(r"\\u(\w{4})", lambda match: chr(int(match[1], 16)), text)
    return re.sub(r"\{\{(\d+) (.*?)\}\}", copies, text)


def read_tests(text):
    """The lines of each test, by its title."""
    parts = re.split(r"^## (.*)\n", text, flags=re.M)
    return dict(zip(parts[1::2], (part.rstrip("\n").split("\n") for part in parts[2::2])))


def read_commands(lines):
    commands, files, messages = [], [], []
    for line in (expand(line) for line in lines if not line.startswith("#- ")):
        if line.startswith("= "):
            _, name, *form = line.split()
            files.append(File(name, form))
        elif match := re.match(r"(\d*)\$ (.+)", line):
            commands.append(Command(match[2], int(match[1] or 0), files, messages))
            files, messages = [], []
        elif files and line.startswith("! "):
            gap = "" if line[2].isdigit() else " "
            messages.append(f"{files[-1].name}:{len(files[-1].lines)}:{gap}{line[2:]}")
        elif files:
            files[-1].lines += line.split("\n")
        elif line:
            mark, text = line.split(" ", 1)
            last = commands[-1]
            {"!": last.messages, ">": last.output, "isere>": last.typed}[mark].append(text)
    assert not files, "no command reads the last file"
    return commands


def without_quotations(text, typed):
    """A typed line that is long is quoted only in part."""
    lines, quoting = [], False
    for line in text.splitlines():
        diagnostic = DIAGNOSTIC.match(line)
        if diagnostic or not (quoting or re.fullmatch(r"\s*\^~*", line)
                              or any(line in each for each in typed)):
            lines.append(line)
        quoting = diagnostic and re.search(r"(:\d+|column \d+)$", diagnostic[1])
    return lines


@contextmanager
def at_terminal(lines):
    """A terminal at which the lines and a Ctrl-D have been typed. It holds about 4,000 keys."""
    keyboard, terminal = pty.openpty()
    try:
        os.write(keyboard, "".join(line + "\n" for line in lines).encode() + b"\4")
        yield terminal
    finally:
        os.close(keyboard)
        os.close(terminal)


class ScriptTest(ToolTest):
    def contents(self, file):
        if not file.form or file.form[0] == "with":
            start = self.read(file.form[1]).decode() if file.form else ""
            return start + "".join(line + "\n" for line in file.lines)
        if file.form == ["hex"]:
            return bytes.fromhex(" ".join(file.lines))
        data = bytearray(self.read(file.form[1]))
        for offset, *digits in map(str.split, file.lines):
            start, patch = int(offset, 0), bytes.fromhex("".join(digits))
            data[start:start + len(patch) if digits else None] = patch
        return data

    def start(self, command):
        for file in command.files:
            (self.folder / file.name).parent.mkdir(exist_ok=True)
            self.write(file.name, self.contents(file))
        line, _, keys = command.line.partition(" < ")
        program, *words = shlex.split(line)
        with at_terminal(command.typed) as terminal:
            return subprocess.run([BUILD / "bin" / program, *words], cwd=self.folder,
                                  env=ENVIRONMENT, capture_output=True, timeout=120,
                                  **({"stdin": terminal} if command.typed
                                     else {"input": self.read(keys) if keys else b""}))

    def told(self, result):
        return INCIDENTAL.sub("", result.stderr.decode().replace(f"{self.folder.resolve()}/", ""))

    def play(self, lines):
        for command in read_commands(lines):
            with self.subTest(command.line[:200]):
                result = self.start(command)
                told = without_quotations(self.told(result), command.typed)
                compare = self.assertEqual if command.typed else self.assertCountEqual
                compare(told, command.messages)
                self.assertEqual(result.returncode, command.status)
                for text in command.output:
                    self.assertIn(text, " ".join(result.stdout.decode("latin1").split()))
