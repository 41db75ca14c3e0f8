"""The language server: the time from a key to its messages, as an editor sees it, and its memory
over many edits. Each key goes out only when the last one's messages have come. The keys spoil a
statement and mend it in turn, and each must change the messages."""

import random
import re
import statistics
import tempfile
import time
from pathlib import Path
from typing import Callable, NamedTuple

from tests.bench import s360_sources
from tests.bench.asm8x300 import x300_source
from tests.bench.pal_source import pal_source
from tests.workbench.lsp_client import Client

LINES = 5000
QUESTION_STEP = 20  # keys between two hovers and completions
GOAL = 0.050


class Text(NamedTuple):
    name: str
    language: str
    make: Callable[[], str]
    operation: str  # a pattern that ends where a key spoils the line
    edits: int = 200


def asspdp_source() -> str:
    words = ["TAD W{0}", "DCA W{0}", "CLA CLL", "JMP L{0}", "ISZ W{0}"] * 19
    lines = [".TITRE BANC"]
    for page in range(LINES // (len(words) + 3) + 1):
        lines += [f" FIELD {page // 30}" if page % 30 == 0 else " PAGE", f"L{page} NOP",
                  *(f"        {word.format(page):16}/ UN COMMENTAIRE" for word in words),
                  f"W{page} DC 0"]
    return "\n".join(lines) + "\n END\n"


def z80_source() -> str:
    words = ["LD A,(L{0})", "LD HL,L{0}", "ADD A,B", "JR NZ,L{0}", "LD (IX+4),A", "CALL L{0}",
             "INC HL", "CP 13", "RET Z"]
    return " CPU Z80\n" + "".join(f"L{block}:\n" + "".join(
        f"\t{word.format(block)}\t; a remark\n" for word in words) for block in range(LINES // 10))


def description() -> str:
    formats = "".join(f"'OP{n}' (REG, EXPR) : (WORD({n}); PAIR(V1, V2));\n" for n in range(LINES))
    return ("GAGE 1;\nDENOT REG (A=0, B=1);\nPROC PAIR : (ABS(1), ABS(7));\nINSTRUCT WORD=8;\n"
            f"{formats}END\n")


TEXTS = [
    Text("360", "asm360", lambda: s360_sources.like_real_programs(LINES).ours, r" +MVC", 10000),
    Text("360, macro calls", "asm360", lambda: "A CSECT\n" + "".join(
        f"B{n} DS 0H\n USING *,12\n" + f" LA 1,B{n}\n WTO 'HELLO'\n XPRNT B{n},8\n" * 16
        for n in range(LINES // 50)) + " END\n", r" LA"),
    Text("PAL", "pal", lambda: pal_source(1) + "\n$\n", r"\s+TAD"),
    Text("ASSPDP", "asspdp", asspdp_source, r" +TAD"),
    Text("UCB", "asm8x300", lambda: "\n".join(x300_source("ucb", 4096)[0]) + "\n", r" +XMIT"),
    Text("Z80", "asm8x300", z80_source, r"\tCALL"),
    Text("GAGE", "gage", description, r".*PAIR(?=\()"),
]


def megabytes(editor: Client) -> float:
    """The peak so far."""
    status = Path(f"/proc/{editor.process.pid}/status").read_text()
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024


def processor_time(editor: Client) -> float:
    return int(Path(f"/proc/{editor.process.pid}/schedstat").read_text().split()[0]) / 1e9


def press(editor: Client, start: dict[str, int], spoils: bool) -> tuple[float, float]:
    """Returns the time by the clock, and the server's share of the processor."""
    end = {**start, "character": start["character"] + (not spoils)}
    began = time.perf_counter(), processor_time(editor)
    editor.change("text", {"range": {"start": start, "end": end}, "text": "Q" * spoils})
    messages = editor.receive()["params"]["diagnostics"]
    took = time.perf_counter() - began[0], processor_time(editor) - began[1]
    assert spoils == any(each["severity"] == 1 for each in messages), (start, messages[:1])
    return took


def ask(editor: Client, method: str, position: dict[str, int]) -> float:
    began = time.perf_counter()
    assert editor.request(f"textDocument/{method}",
                          {"textDocument": {"uri": editor.uri("text")}, "position": position})
    return time.perf_counter() - began


def edit(text: Text, folder: str) -> str:
    source = text.make()
    spots = [{"line": number, "character": found.end()} for number, line
             in enumerate(source.split("\n")) if (found := re.match(text.operation, line))]
    editor, chance = Client(folder), random.Random(1)
    editor.start()
    editor.open("text", source, text.language)
    editor.receive()
    keys, questions, memory = [], [], []
    while len(keys) < text.edits:
        spot = chance.choice(spots)
        keys += [press(editor, spot, True), press(editor, spot, False)]
        if len(keys) % QUESTION_STEP == 0:
            questions += [ask(editor, method, spot) for method in ("hover", "completion")]
            memory.append(megabytes(editor))
    assert editor.stop() == 0
    clock, processor = (sorted(times) for times in zip(*keys))
    figures = (statistics.median(clock), clock[len(clock) * 99 // 100], clock[-1],
               statistics.median(processor), processor[-1], statistics.median(questions))
    return (f"{'editing ' + text.name:26}{source.count(chr(10)):6}{text.edits:7}"
            + "".join(f"{1000 * seconds:8.1f} ms" for seconds in figures)
            + f"{memory[len(memory) // 10 - 1]:8.1f} MB{memory[-1]:8.1f} MB"
            + "  too slow" * (clock[-1] > GOAL))


def measure(texts: list[Text]) -> None:
    if texts:
        print(f"{'':39}{'a key, by the clock':>33}{'in processor time':>22}{'':11}{'peak':>22}")
        print(f"{'':26}{'lines':>6}{'keys':>7}" + "".join(f"{word:>11}" for word in (
            "median", "99 in 100", "worst", "median", "worst", "a question", "at a tenth",
            "at the end")))
    for text in texts:
        with tempfile.TemporaryDirectory(prefix="isere-") as folder:
            print(edit(text, folder), flush=True)
