"""An editor, as far as `isere lsp` can tell: it keeps texts, and speaks the protocol."""

import json
import re
import subprocess
from pathlib import Path
from urllib.parse import quote, unquote

from tests.support import BUILD, ENVIRONMENT, ToolTest

ABILITIES = {"textDocument": {"hover": {"contentFormat": ["plaintext"]},
                              "rename": {"prepareSupport": True},
                              "documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}}


def frame(message):
    body = message if isinstance(message, bytes) else json.dumps(message).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def units(text):
    return len(text.encode("utf-16-le")) // 2


def line_end(text):
    """As in Neovim, a CR is a character unless all lines end with it."""
    return "\n" if "\n" in text else "\r"


def lines_of(text):
    return re.findall(f"[^{line_end(text)}]*(?:{line_end(text)}|\\Z)", text)


def offset_of(text, position):
    lines = lines_of(text)
    start = lines[position["line"]].encode("utf-16-le")[:2 * position["character"]]
    return sum(map(len, lines[:position["line"]])) + len(start.decode("utf-16-le"))


def position_of(text, offset):
    ends = list(re.finditer(line_end(text), text[:offset]))
    return {"line": len(ends), "character": units(text[ends[-1].end() if ends else 0:offset])}


class Refused(Exception):
    def __init__(self, error):
        super().__init__(error["message"])
        self.code = error["code"]


class Client:
    """Files are named from its folder. A place is a piece of the text, with a | at the cursor."""

    def __init__(self, folder):
        self.folder = Path(folder).resolve()
        self.process = subprocess.Popen([BUILD / "bin/isere", "lsp"], env=ENVIRONMENT,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.texts, self.published, self.shown = {}, {}, []
        self.count = 0

    def start(self, abilities=ABILITIES, name="tests"):
        result = self.request("initialize", {"capabilities": abilities,
                                             "clientInfo": {"name": name}})
        self.notify("initialized", {})
        return result

    def stop(self):
        self.request("shutdown")
        self.notify("exit")
        return self.wait()

    def wait(self):
        self.process.stdin.close()
        self.process.stdout.close()
        return self.process.wait(60)

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def receive(self):
        length = re.fullmatch(rb"Content-Length: (\d+)\r\n", self.process.stdout.readline())
        assert length and self.process.stdout.readline() == b"\r\n", "the server has gone"
        message = json.loads(self.process.stdout.read(int(length[1])))
        if message.get("method") == "textDocument/publishDiagnostics":
            self.published[self.name(message["params"]["uri"])] = message["params"]
        elif "method" in message:
            self.shown.append(message["params"]["message"])
        return message

    def response(self):
        while "method" in (message := self.receive()):
            pass
        return message

    def notify(self, method, parameters=None):
        self.write(frame({"jsonrpc": "2.0", "method": method, "params": parameters}))

    def request(self, method, parameters=None):
        self.count += 1
        self.write(frame({"jsonrpc": "2.0", "id": self.count, "method": method,
                          "params": parameters}))
        message = self.response()
        assert message["id"] == self.count, message
        if "error" in message:
            raise Refused(message["error"])
        return message["result"]

    def uri(self, name):
        return name if ":" in name else "file://" + quote(str(self.folder / name))

    def name(self, uri):
        return unquote(uri).removeprefix(f"file://{self.folder}/").removeprefix("file://")

    def text(self, name):
        return self.texts[name] if name in self.texts else (
            (self.folder / name).read_bytes().decode(errors="replace"))

    def open(self, name, text=None, language="asm"):
        self.texts[name] = self.text(name) if text is None else text
        self.notify("textDocument/didOpen", {"textDocument": {
            "uri": self.uri(name), "languageId": language, "version": 0, "text": self.texts[name]}})

    def close(self, name):
        del self.texts[name]
        self.notify("textDocument/didClose", {"textDocument": {"uri": self.uri(name)}})

    def change(self, name, *changes):
        self.count += 1
        self.notify("textDocument/didChange", {
            "textDocument": {"uri": self.uri(name), "version": self.count},
            "contentChanges": changes})

    def replace(self, name, old, new):
        text = self.texts[name]
        start = text.index(old)
        self.texts[name] = text.replace(old, new, 1)
        self.change(name, {"text": new, "range": {"start": position_of(text, start),
                                                  "end": position_of(text, start + len(old))}})

    def covered(self, name, span):
        text = self.text(name)
        return text[offset_of(text, span["start"]):offset_of(text, span["end"])]

    def diagnostics(self, name):
        """The server sends what is due before it looks at a request."""
        try:
            self.request("textDocument/hover", {})
        except Refused:
            pass
        return self.published.get(name, {}).get("diagnostics")

    def messages(self, name):
        """Each is its line, from 1, the text that it underlines, and what it says."""
        return [(each["range"]["start"]["line"] + 1, self.covered(name, each["range"]),
                 each["message"]) for each in self.diagnostics(name)]

    def ask(self, method, name, place, **more):
        text = self.texts[name]
        position = position_of(text, text.index(place.replace("|", "")) + place.index("|"))
        return self.request(f"textDocument/{method}", {"textDocument": {"uri": self.uri(name)},
                                                       "position": position, **more})

    def places(self, method, name, place, **more):
        """Each is its file, its line from 1, and the text there."""
        return [(file := self.name(each["uri"]), each["range"]["start"]["line"] + 1,
                 self.covered(file, each["range"]))
                for each in self.ask(method, name, place, **more) or []]

    def hover(self, name, place):
        result = self.ask("hover", name, place)
        return result and result["contents"]["value"]

    def offers(self, name, place):
        return sorted(item["label"] for item in self.ask("completion", name, place)["items"])

    def outline(self, name):
        def tree(items):
            return [(item["name"], tree(item["children"])) if "children" in item else item["name"]
                    for item in items]
        return tree(self.request("textDocument/documentSymbol",
                                 {"textDocument": {"uri": self.uri(name)}}))

    def edited(self, result):
        """The texts that the edits would make, by their files."""
        texts = {}
        for uri, edits in result["changes"].items():
            old = text = self.text(self.name(uri))
            for edit in reversed(edits):
                start, end = (offset_of(old, edit["range"][side]) for side in ("start", "end"))
                text = text[:start] + edit["newText"] + text[end:]
            texts[self.name(uri)] = text
        return texts

    def rename(self, name, place, new):
        return self.edited(self.ask("rename", name, place, newName=new))


class ServerTest(ToolTest):
    """Each test has a server that is running, and must then end as the protocol has it."""

    def setUp(self):
        super().setUp()
        self.editor = Client(self.folder)
        self.capabilities = self.editor.start()["capabilities"]
        self.addCleanup(lambda: self.assertEqual(self.editor.stop(), 0))

    def files(self, texts):
        for name, text in texts.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            self.write(name, text)

    def refuses(self, name, place, new, reason):
        with self.assertRaisesRegex(Refused, reason):
            self.editor.rename(name, place, new)
