"""The tokens and statements of a C file, as far as clang-format's layout lets one tell them."""

import re
from dataclasses import dataclass, field

TOKEN = re.compile(r"""
    /\*.*?\*/ | //[^\n]* | ^\#(?!define\ \w+\ [^\n]*[^\\\n]$)(?:\\\n|[^\n])*
  | ^\#define\ \w+ (?P<definition>[^\n]*)
  | (?P<token> "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*' | \d[\w.]* | \w+
             | <<=? | >>=? | -> | \+\+ | -- | && | \|\| | [-+*/%&|^<>=!]= | \S)
""", re.X | re.S | re.M)

Edit = tuple[int, int, str]  # what replaces the text from one offset to another


@dataclass
class Token:
    text: str
    start: int
    function: str = ""
    statement: int | None = None  # it cannot be run unless this statement is

    @property
    def end(self) -> int:
        return self.start + len(self.text)


@dataclass
class Source:
    text: str
    tokens: list[Token] = field(default_factory=list)
    statements: list[list[Token]] = field(default_factory=list)  # each up to its ; or its {

    def edited(self, edits: list[Edit]) -> str:
        pieces, done = [], 0
        for start, end, text in sorted(edits):
            pieces += [self.text[done:start], text]
            done = end
        return "".join(pieces) + self.text[done:]


class Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.pending: list[Token] = []
        self.nesting = 0  # of brackets, and of braces that are not a block's
        self.function = ""
        self.heads: list[int | None] = []  # for each open block, the last statement in it

    def opens_block(self, brace: Token) -> bool:
        """A compound literal has no blank before its brace."""
        if not self.pending:
            return bool(self.heads)
        last = self.pending[-1]
        return last.text in ("else", "do") or last.text == ")" and last.end < brace.start

    def end_statement(self, last: Token) -> None:
        tokens, self.pending = [*self.pending, last], []
        if not self.heads:
            names = [a.text for a, b in zip(tokens, tokens[1:]) if b.text == "("]
            self.function = names[0] if names else ""
            return
        head = self.heads[-1]
        ends_loop = head is not None and self.source.statements[head][0].text == "do"
        if tokens[0].text != "else" and not (ends_loop and tokens[0].text == "while"):
            head = self.heads[-1] = len(self.source.statements)
            self.source.statements.append(tokens)
        for token in tokens:
            token.function, token.statement = self.function, head

    def take(self, token: Token) -> None:
        outermost = self.nesting == 0
        if outermost and token.text == "{" and self.opens_block(token):
            self.end_statement(token)
            self.heads.append(None)
        elif outermost and token.text == "}":
            self.heads.pop()
            self.pending = []
        elif outermost and token.text == ";":
            self.end_statement(token)
        elif outermost and token.text == ":" and all(t.text != "?" for t in self.pending):
            self.pending = []  # a label
        else:
            self.nesting += (token.text in ("(", "[", "{")) - (token.text in (")", "]", "}"))
            self.pending.append(token)


def read_source(text: str) -> Source:
    """Of the preprocessor's lines, only a one-line constant gives tokens."""
    source = Source(text)
    reader = Reader(source)
    for match in TOKEN.finditer(text):
        if match["token"]:
            source.tokens.append(Token(match["token"], match.start()))
            reader.take(source.tokens[-1])
        elif match["definition"]:
            source.tokens += [Token(inner["token"], inner.start())
                              for inner in TOKEN.finditer(text, *match.span("definition"))
                              if inner["token"]]
    return source
