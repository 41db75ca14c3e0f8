"""What the debug adapter and the language server say to an editor that asks amiss."""

import base64
import json
import re

from tests.dap.client import AdapterTest, framed
from tests.support import ToolTest
from tests.workbench.lsp_client import Client, Refused

PROGRAM = """A CSECT
 USING A,15
 LA 1,1
 BR 14
BYTE DC X'00'
LONG DC XL9'00'
REAL DC E'1'
 END
"""


class Adapter(AdapterTest):
    def refuses(self, message, command, **arguments):
        self.assertEqual(self.refusal(command, **arguments), message)

    def untimely(self, command, reason):
        self.refuses(f"'{command}' cannot be done now: {reason}", command)

    def unverified(self, command, wishes, **arguments):
        told = self.ask(command, breakpoints=wishes, **arguments)["breakpoints"]
        return [each.get("message") for each in told]

    def test_requests_out_of_turn(self):
        self.untimely("launch", "'initialize' must come first")
        self.refuses("the only 'pathFormat' is 'path'", "initialize", pathFormat="uri")
        self.ask("initialize")
        self.untimely("initialize", "the adapter is initialized, and has no program")
        self.refuses("the adapter has no request 'fly'", "fly")
        self.refuses("no program has been launched", "restart")
        self.refuses("'program' must name the file to run", "launch")
        self.refuses("'cwd' must name a folder", "launch", program="t.pal", cwd=1)
        self.refuses("'args' must be a list of strings", "launch", program="t.pal", args=[1])
        self.assertIn("cannot work in this folder: No such file or directory",
                      self.refusal("launch", program="t.pal", cwd=str(self.folder / "absent")))
        self.ask("launch", program=self.write("t.pal", "KSF; JMP .-1; HLT\n"), cwd=str(self.folder))
        self.untimely("initialize", "the program awaits 'configurationDone'")
        self.ask("configurationDone")
        self.await_text("pdp awaits keys: type a line here, or ^D to end its input", "console")
        self.untimely("initialize", "the program is running")
        self.go("pause")
        self.untimely("initialize", "the program has been launched, and has stopped")
        self.assertEqual(self.unverified("setInstructionBreakpoints",
                                         [{"instructionReference": "0x100", "offset": 1}]),
                         ["no word of storage starts there"])

    def test_a_line_for_a_room_without_keys(self):
        self.launch(self.write("t.s", " ADD R1,R1\n JMP *-1\n"), "--target", "8x300")
        self.ask("configurationDone")
        self.refuses("the room has no keyboard; pause it to give commands", "evaluate",
                     expression="hello", context="repl")

    def test_arguments_that_are_wrong(self):
        self.enter(self.write("t.s", PROGRAM))
        self.refuses("'expression' must be a text", "evaluate")
        self.refuses("a value is missing; 'help' lists the commands", "evaluate", expression="1+")
        self.refuses("'threadId' names none of the room's machines", "stackTrace", threadId=2)
        self.refuses("'variablesReference' names no variables", "variables", variablesReference=0)
        self.refuses("'filters' must be a list", "setExceptionBreakpoints")
        self.refuses("the run has not failed", "exceptionInfo", threadId=1)
        self.refuses("the source must have a 'path'", "setBreakpoints")
        self.refuses("'memoryReference' must be an address, such as 0x1000", "readMemory",
                     memoryReference="here", count=1)
        self.refuses("'offset' must be a whole number of 32 bits", "readMemory",
                     memoryReference="0x0", offset=1 << 31, count=1)
        self.refuses("'count' must be a number of bytes", "readMemory", memoryReference="0x0")
        self.refuses("'data' must be bytes in base 64", "writeMemory", memoryReference="0x0",
                     data="?")
        self.assertEqual(self.unverified("setBreakpoints", [{"line": 0}], source={"path": "t.s"}),
                         ["'line' must be the number of a line"])
        self.assertEqual(self.unverified("setFunctionBreakpoints", [{"name": "NOWHERE"}]),
                         ["no machine has such a symbol or address"])
        self.assertEqual(self.unverified("setDataBreakpoints",
                                         [{"dataId": "other r1"},
                                          {"dataId": "host r1", "accessType": "read"}]),
                         ["the room has no such machine", "only changes can be watched"])
        self.ask("setExpression", expression="BYTE", value="255")
        for expression, value, message in (
                ("BYTE", "256", "this value does not fit"),
                ("BYTE", "0.5", "this is not a number"),
                ("LONG", "1", "this is longer than a number; change it as memory"),
                ("REAL", "1", "give a floating-point number's bits, after 0x"),
                ("1+1", "1", "this is neither a register nor storage")):
            self.refuses(message, "setExpression", expression=expression, value=value)

    def test_the_limits_of_a_request(self):
        self.enter(self.write("t.s", PROGRAM))
        most, more = (base64.b64encode(bytes(size)).decode() for size in (65536, 65537))
        self.ask("writeMemory", memoryReference="0x10000", data=most)
        self.refuses("at most 65536 bytes can be written at once", "writeMemory",
                     memoryReference="0x10000", data=more)
        self.ask("disassemble", memoryReference="0x0", instructionCount=1, instructionOffset=10000)
        self.refuses("'instructionCount' and 'instructionOffset' go up to 10000", "disassemble",
                     memoryReference="0x0", instructionCount=1, instructionOffset=10001)
        wish = {"instructionReference": "0x1000"}
        self.ask("setInstructionBreakpoints", breakpoints=[wish] * 1000)
        self.refuses("'breakpoints' must be a list of at most 1000", "setInstructionBreakpoints",
                     breakpoints=[wish] * 1001)


class Frames(ToolTest):
    def answers(self, data, status=0):
        result = self.tool("isere", "dap", stdin=data, status=status)
        return [json.loads(body)["message"]
                for body in re.split(r"Content-Length: \d+\r\n\r\n", result.out)[1:]]

    def test_what_is_no_message(self):
        self.assertEqual(self.answers(b"Content-Type: text\r\n\r\n" + framed(b"{") + framed({})), [
            "the message has no Content-Length header with a number",
            "the message is not JSON: string or '}' expected near end of file, at byte 1",
            "a message must have the type 'request', and a whole number as its 'seq'"])
        self.assertEqual(self.answers(b"hello\r\n"), ["'hello' is not a header"])

    def test_the_limits(self):
        def headers(size):
            return b"Content-Length: 2\r\nPadding: ".ljust(size - 4, b"x") + b"\r\n\r\n{}"
        self.assertRegex(self.answers(headers(1024))[0], "must have the type")
        self.assertEqual(self.answers(headers(1025))[0], "the headers are longer than 1024 bytes")
        self.assertEqual(self.answers(b"Content-Length: 16777216\r\n\r\n"), [])
        self.assertEqual(self.answers(b"Content-Length: 16777217\r\n\r\n"),
                         ["the message is longer than 16777216 bytes"])


class Server(ToolTest):
    def test_requests_that_are_wrong(self):
        editor = Client(self.folder)

        def refusal(method, parameters=None):
            with self.assertRaises(Refused) as caught:
                editor.request(method, parameters)
            return str(caught.exception)
        document = {"textDocument": {"uri": editor.uri("a.s")}}
        self.assertEqual(refusal("shutdown"), "initialize must come first")
        editor.start()
        self.assertEqual(refusal("initialize"), "initialize comes only once")
        self.assertEqual(refusal("fly"), "there is no such method")
        self.assertEqual(refusal("textDocument/hover", document),
                         "textDocument.uri must name an open document")
        editor.notify("textDocument/didOpen", document)
        editor.open("a.s", "A CSECT\n EXTRN FAR\n END\n")
        self.assertIn("known when it is linked", editor.hover("a.s", "|FAR"))
        self.assertEqual(refusal("textDocument/hover", document),
                         "position must have a line and a character")
        with self.assertRaisesRegex(Refused, "cannot be renamed: it is a part of the language"):
            editor.rename("a.s", "|EXTRN", "NEW")
        editor.write(framed({"id": 0}))
        self.assertEqual(editor.response()["error"]["message"],
                         "a message is an object with a method, and any id is a number or a string")
        editor.notify("textDocument/didChange", {**document, "contentChanges": [{}]})
        editor.open("b.s", "WHAT IS THIS\n")
        self.assertIn("this does not tell which machine it is for; a line 'language' in "
                      "isere.project can", str(editor.messages("b.s")))
        self.assertEqual(editor.shown, [
            "isere lsp: didOpen needs a textDocument with its uri and its text",
            "isere lsp: a change could not be applied; close the file and open it again"])
        editor.request("shutdown")
        self.assertEqual(refusal("shutdown"), "only exit may follow shutdown")
        editor.notify("exit")
        self.assertEqual(editor.wait(), 0)
