"""isere lsp: the protocol's frames and errors, texts and positions, and where messages go."""

import os

from tests.support import BUILD, ROOT, ToolTest
from tests.tools.test_library import offences
from tests.workbench.lsp_client import Client, Refused, ServerTest, frame

PARSE, REQUEST, METHOD, PARAMETERS, NOT_STARTED = -32700, -32600, -32601, -32602, -32002
LENGTH_LIMIT = 16 * 1024 * 1024
ASKING = b'{"id": "a", "method": "none", "params": %s}'
SOURCE = "MAIN     CSECT\n         LA    1,%s\n         END\n"


class Frames(ServerTest):
    def error_of(self, data):
        """The server must then answer a good request, and have sent nothing else."""
        self.editor.write(data + frame(b'{"id": "next", "method": "none"}'))
        message = self.editor.response()
        self.assertEqual(self.editor.response()["id"], "next")
        return message["id"], message["error"]["code"]

    def test_what_is_malformed_gets_one_error_and_the_server_lives_on(self):
        for data in (frame(b'{"id": 1,'), frame(b""), frame(b'"\xff"'), frame(b'"\\ud800"'),
                     b"GET / HTTP/1.1\r\n\r\n", b"Content-Type: a\r\n\r\n{}", b"\0\xff\n" * 9999,
                     b"Content-Length: -2\r\n\r\n{}", b"Content-Length: 2x\r\n\r\n{}",
                     b'Content-Length: 3\r\n\r\n{"a": 1}', b'Content-Length: 20\r\n\r\n{"a": 1}'):
            with self.subTest(data[:40]):
                self.assertEqual(self.error_of(data), (None, PARSE))

    def test_json_that_is_no_request(self):
        for body, expected in ((b"[]", None), (b"7", None), (b'{"id": 4}', 4),
                               (b'{"id": 4, "method": 5}', 4),
                               (b'{"id": [], "method": "a"}', None)):
            self.assertEqual(self.error_of(frame(body)), (expected, REQUEST))

    def test_the_limit_of_length(self):
        longest = (ASKING % b"0").ljust(LENGTH_LIMIT)
        self.assertEqual(self.error_of(frame(longest)), ("a", METHOD))
        self.assertEqual(self.error_of(frame(longest + b" ")), (None, REQUEST))

    def test_too_long_a_message_is_refused_before_its_body_comes(self):
        self.editor.write(b"Content-Length: " + b"9" * 30 + b"\r\n\r\n")
        self.assertIn("longer than 16777216", self.editor.response()["error"]["message"])

    def test_the_limits_of_depth_and_of_headers(self):
        for depth, expected in ((63, ("a", METHOD)), (64, (None, REQUEST)),
                                (100000, (None, REQUEST))):
            self.assertEqual(self.error_of(frame(ASKING % (b"[" * depth + b"]" * depth))), expected)
        body = ASKING % b"0"
        for size, expected in ((1024, ("a", METHOD)), (1025, (None, REQUEST))):
            headers = (b"content-length:%d\r\nX: " % len(body)).ljust(size - 4, b"x") + b"\r\n\r\n"
            self.assertEqual(self.error_of(headers + body), expected)

    def test_a_message_may_come_byte_by_byte(self):
        for byte in frame(ASKING % b"0"):
            self.editor.write(bytes([byte]))
        self.assertEqual(self.editor.response()["id"], "a")

    def test_bad_parameters(self):
        self.editor.open("a.s", SOURCE % 1)
        named = {"textDocument": {"uri": self.editor.uri("a.s")}}
        for parameters in (None, [], {"textDocument": {"uri": "file:///not/open"}}, named,
                           {**named, "position": {"line": -1, "character": 0}},
                           {**named, "position": {"line": 0, "character": "0"}}):
            with self.assertRaises(Refused) as caught:
                self.editor.request("textDocument/definition", parameters)
            self.assertEqual(caught.exception.code, PARAMETERS)
        self.assertIsNone(self.editor.request("textDocument/hover", {
            **named, "position": {"line": 2 ** 40, "character": 2 ** 40}}))

    def test_a_change_that_cannot_be_made_is_told_and_other_notifications_pass(self):
        self.editor.open("a.s", SOURCE % 1)
        self.editor.notify("$/cancelRequest", {"id": 1})
        self.editor.change("a.s", {"text": "", "range": {"start": {"line": 2, "character": 0},
                                                         "end": {"line": 1, "character": 0}}})
        self.assertEqual(self.editor.messages("a.s"), [])
        self.assertEqual(len(self.editor.shown), 1)


class Life(ToolTest):
    def test_requests_out_of_turn(self):
        editor = Client(self.folder)
        codes = []
        for method in "shutdown initialize initialize shutdown shutdown".split():
            try:
                editor.request(method, {})
            except Refused as refusal:
                codes.append(refusal.code)
        editor.notify("exit")
        self.assertEqual((codes, editor.wait()), ([NOT_STARTED, REQUEST, REQUEST], 0))

    def test_an_end_without_shutdown_is_a_failure(self):
        self.assertEqual(self.tool("isere", "lsp", status=1).out, "")
        self.tool("isere", "lsp", stdin=frame({"method": "exit"}), status=1)
        self.assertIn("takes no file", self.tool("isere", "lsp", "a.s", status=2).err)
        self.assertIn("isere.project", self.tool("isere", "lsp", "-I", ".", status=2).err)

    def test_what_the_editor_can_show(self):
        for abilities, kind in (({}, "plaintext"), ({"hover": {"contentFormat": ["markdown"]}},
                                                    "markdown")):
            editor = Client(self.folder)
            editor.start({"textDocument": abilities})
            editor.open("a.s", "MAIN     CSECT\nA_B      BR    14\n         END\n")
            contents = editor.ask("hover", "a.s", "A|_B")["contents"]
            outline = editor.request("textDocument/documentSymbol",
                                     {"textDocument": {"uri": editor.uri("a.s")}})
            self.assertEqual(editor.stop(), 0)
            self.assertEqual(contents["kind"], kind)
            self.assertEqual(["```" in contents["value"], "A\\_B" in contents["value"]],
                             [kind == "markdown"] * 2)
            self.assertEqual([(each["name"], each.get("containerName")) for each in outline],
                             [("MAIN", None), ("A_B", "MAIN")])

    def test_the_core_leaves_the_host_alone(self):
        objects = [BUILD / "objects/workbench" / folder / f"{source.stem}.o"
                   for folder in ("lsp", "protocol")
                   for source in ROOT.glob(f"workbench/{folder}/*.c")]
        self.assertGreater(len(objects), 10)
        self.peer("ar", "qc", "core.a", *objects)
        self.assertEqual(offences(self.folder / "core.a"), [])
        self.assertNotRegex(self.peer("nm", "-u", "core.a").out, r" (file|tool|host)_")


class Texts(ServerTest):
    def test_messages_follow_the_unsaved_text(self):
        self.write("a.s", SOURCE % "SAVED")
        self.editor.open("a.s", SOURCE % "TYPED")
        self.assertEqual(self.editor.messages("a.s"), [(2, "TYPED", "TYPED is not defined")])
        self.editor.replace("a.s", "TYPED", "5")
        self.assertEqual(self.editor.messages("a.s"), [])
        self.assertEqual(self.editor.published["a.s"]["version"], self.editor.count - 1)
        self.editor.change("a.s", {"text": SOURCE % "WHOLE"})
        self.assertEqual(self.editor.diagnostics("a.s")[0]["message"], "WHOLE is not defined")
        self.editor.close("a.s")
        self.assertEqual(self.editor.diagnostics("a.s"), [])

    def test_messages_come_unasked(self):
        self.editor.open("a.s", SOURCE % "TYPED")
        self.assertEqual(len(self.editor.receive()["params"]["diagnostics"]), 1)

    def test_columns_are_utf16_whatever_the_line_holds(self):
        for end in ("\n", "\r\n", "\r", "\r\r\n", "\u2028"):
            for line in ("\tDC\tC'é',A(BAD)", " DC C'e\u0301',A(BAD)", "\f\tdc\tc'ç',a(BAD)"):
                with self.subTest((end, line)):
                    self.editor.open("a.s", end.join(["\ufeff* \U0001F600", line, " END", ""]),
                                     "asm360")
                    self.assertEqual([found[1] for found in self.editor.messages("a.s")], ["BAD"])
                    self.editor.replace("a.s", "BAD", "4")
                    self.assertEqual(self.editor.messages("a.s"), [])

    def test_a_character_of_two_units_before_a_name(self):
        self.editor.open("a.pal", "A,\tTEXT /\U0001F600/;JMP A;JMP B\n$\n")
        self.assertEqual([found[1] for found in self.editor.messages("a.pal")], ["\U0001F600", "B"])
        self.assertEqual(self.editor.places("definition", "a.pal", "JMP |A"), [("a.pal", 1, "A")])
        self.editor.replace("a.pal", "JMP B", "JMP A")
        self.assertEqual(len(self.editor.messages("a.pal")), 1)

    def test_the_limit_of_a_line_with_columns(self):
        for length, expected in ((4096, "BAD"), (4097, "")):
            self.editor.open("a.pal", "A, BAD /".ljust(length, "x") + "\nA\n$\n")
            self.assertEqual(self.editor.messages("a.pal")[0][:2], (1, expected))
        self.refuses("a.pal", "\n|A", "B", "the line is too long")

    def test_the_limit_of_a_completion(self):
        for count, more in ((1000, False), (1001, True)):
            names = "".join(f"N{n} DS F\n" for n in range(count))
            self.editor.open("a.s", names + " LA 1,N\n END\n", "asm360")
            result = self.editor.ask("completion", "a.s", "1,N|")
            self.assertEqual((len(result["items"]), result["isIncomplete"]), (1000, more))

    def test_uris(self):
        self.files({"a b/é%#/x.inc": "X EQU 1\n"})
        self.editor.open("a b/é%#/a.s", ' INCLUDE "x.inc"\n XMIT R1,X\n END\n')
        self.assertTrue(self.editor.ask("definition", "a b/é%#/a.s", ",|X")[0]["uri"]
                        .endswith("/a%20b/%C3%A9%25%23/x.inc"))
        self.editor.open("untitled:Untitled-1", SOURCE % "BAD")
        self.assertEqual(len(self.editor.messages("untitled:Untitled-1")), 1)

    def test_a_blank_text_is_no_mistake(self):
        for text in ("", " \n"):
            self.editor.open("a.s", text, "asm360")
            self.assertEqual((self.editor.messages("a.s"), self.editor.outline("a.s")), ([], []))

    def test_a_pipe_is_not_read(self):
        os.mkfifo(self.folder / "pipe")
        self.editor.open("a.s", ' INCLUDE "pipe"\n END\n', "asm8x300")
        self.assertIn("cannot read the file", self.editor.messages("a.s")[0][2])

    def test_the_language(self):
        for name, text, language in (("a.s", " TAD 5\n JMP .\n$\n", "asm"),
                                     ("b.pa", " 5\n$\n", "c"),
                                     ("c.txt", " 5\n END\n", "asspdp"), ("d", " 5\n$\n", "pal"),
                                     ("e.s", " CPU 6502\n RTS\n", "asm"),
                                     ("f.s", " NOP\n END\n", "asm8x300")):
            self.editor.open(name, text, language)
            self.assertEqual(self.editor.messages(name), [], name)
        self.editor.open("g.s", " movq %rax,%rbx\n")
        (note,) = self.editor.diagnostics("g.s")
        self.assertEqual((note["severity"], "isere.project" in note["message"]), (3, True))

    def test_a_job_s_assemblies_are_apart(self):
        step = "//S EXEC ASMFCLG\n//ASM.SYSIN DD *\nA        CSECT\n%s DS F\n DC A(X)\n END\n/*\n"
        self.editor.open("a.jcl", "//J JOB\n" + step % "X" + step % "Y")
        self.assertEqual(self.editor.messages("a.jcl"), [(13, "X", "X is not defined")])
        self.assertEqual(self.editor.places("references", "a.jcl", "A(|X)"),
                         [("a.jcl", 5, "X"), ("a.jcl", 6, "X")])
