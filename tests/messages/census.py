"""Finds the messages in the product's source, and tells which of them no test expects.

A message is a string of two or more words in the call of a function that reports or refuses, or a
sentence that a function returns. A test expects it if one of the test's strings has all its text,
or has three successive words that no other message has, and half of either is in the other.

`python3 -m tests.messages.census` lists those that none expects.
"""

import ast
import re
from collections import Counter, defaultdict

from tests.support import ROOT

FOLDERS = "lib asm360 asmpdp8 asm8x300 linker loader sim station workbench".split()
REPORTER = re.compile(r"diag_(error|warning|note|fail)|\w+_(error|warning|refuse)"
                      r"|machine_(fail|stop)|session_remark|(refuse|fail|complain)(_\w+)?")
STRING = r'"(?:[^"\\\n]|\\.)*"'
TOKEN = re.compile(rf"/\*.*?\*/|'(?:[^'\\]|\\.)'|{STRING}(?:\s*(?:{STRING}|PRI\w+))*|\w+|[();]",
                   re.S)
CONVERSION = re.compile(r"%[-+#0-9.*]*(?:ll?|z|h|j|t)?[a-zA-Z]")
RUN = 3


def text_of(literal):
    parts = re.findall(rf"{STRING}|PRI\w+", literal)
    return "".join(part[3] if part[0] == "P" else re.sub(r'\\(["\\])', r"\1", part[1:-1])
                   for part in parts)


def messages_of(source):
    """Yields the line and the format of each."""
    calls, last, returning = [], "", False
    for match in TOKEN.finditer(source):
        token = match[0]
        if token == "(":
            calls.append(REPORTER.fullmatch(last))
        elif token == ")":
            calls = calls[:-1]
        elif token in ("return", ";"):
            returning = token == "return"
        elif token[0] == '"':
            text = text_of(token)
            words = len(re.findall(r"[A-Za-z]{2,}", CONVERSION.sub("", text)))
            if any(calls) and words >= 2 or returning and not calls and words >= 4:
                yield source.count("\n", 0, match.start()) + 1, text
        last = token


def all_messages():
    """Where each format first stands, as (path, line)."""
    found = {}
    for path in sorted(path for folder in FOLDERS for path in (ROOT / folder).rglob("*.[cyl]")):
        for line, text in messages_of(path.read_text("utf-8")):
            found.setdefault(text, (path.relative_to(ROOT).as_posix(), line))
    return found


def strings_of(path):
    text = path.read_text("utf-8")
    if path.suffix == ".c":
        return [text_of(token) for token in TOKEN.findall(text) if token[0] == '"']
    if path.suffix == ".ts":
        return re.findall(r"(?<=[ (])/([^/\n]+)/", text)
    if path.suffix == ".py":
        nodes = list(ast.walk(ast.parse(text)))
        remarks = {node.value for node in nodes if isinstance(node, ast.Expr)}
        return [node.value for node in nodes if isinstance(node, ast.Constant)
                and isinstance(node.value, str) and node not in remarks]
    return [line for line in text.splitlines() if path.suffix == ".err" or line[:2] in ("! ", "> ")]


def expected_text():
    patterns = ["*/test_*.py", "unit/*.c", "cases/*/*.err", "messages/*.cases",
                "web/*.test.ts"]
    return "\n".join(string for pattern in patterns for path in (ROOT / "tests").glob(pattern)
                     for string in strings_of(path))


def pieces(text):
    """What stands between a format's conversions."""
    return [piece.replace("\0", "%") for piece in CONVERSION.split(text.replace("%%", "\0"))]


def runs(text):
    for line in text.splitlines():
        words = re.findall(r"\w+", line)
        yield from zip(*(words[i:] for i in range(RUN)))


def holds_whole(tests, text):
    parts = pieces(text)
    longest = max(parts, key=len)
    if longest not in tests:
        return False
    pattern = re.compile(".*".join(map(re.escape, parts)).removeprefix(".*"))
    return any(longest in line and pattern.search(line) for line in tests.splitlines())


def unexpected(messages):
    tests = expected_text()
    own = {text: set(runs("\n".join(pieces(text)))) for text in messages}
    owners = Counter(run for each in own.values() for run in each)
    lines_with = defaultdict(list)
    for line in (set(runs(line)) for line in set(tests.splitlines())):
        for run in line:
            if owners[run] == 1:
                lines_with[run].append(line)

    def holds_part(message):
        return any(2 * len(line & message) >= min(len(line), len(message))
                   for run in message for line in lines_with[run])
    return [text for text in messages if not holds_part(own[text]) and not holds_whole(tests, text)]


if __name__ == "__main__":
    every = all_messages()
    missing = unexpected(every)
    for message in missing:
        print("{}:{}: {}".format(*every[message], message))
    print(f"{len(every)} messages, of which {len(missing)} are expected by no test")
