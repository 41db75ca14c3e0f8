"""An editor's end of the Debug Adapter Protocol, for tests of `isere dap`."""

import json
import os
import select
import subprocess

from tests.support import BUILD, ENVIRONMENT, ToolTest

PATIENCE = 60


def framed(body):
    body = body if isinstance(body, bytes) else json.dumps(body).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class AdapterTest(ToolTest):
    """Each test has an adapter of its own. Events wait in `events` until they are taken."""

    def setUp(self):
        super().setUp()
        self.folder = self.folder.resolve()
        self.errors = open(self.folder / "stderr", "wb")
        self.process = subprocess.Popen([BUILD / "bin/isere", "dap"], env=ENVIRONMENT, cwd="/",
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                        stderr=self.errors, bufsize=0)
        self.addCleanup(self.leave)
        self.unread, self.sent, self.received = b"", 0, 0
        self.events, self.outputs = [], []

    def leave(self):
        """As an editor that goes away without a word."""
        self.process.stdin.close()
        self.process.stdout.close()
        self.errors.close()
        try:
            self.assertEqual(self.process.wait(PATIENCE), 0, self.read("stderr").decode())
        finally:
            self.process.kill()

    def fill(self, enough):
        while not enough():
            self.assertTrue(select.select([self.process.stdout], [], [], PATIENCE)[0], self.outputs)
            more = os.read(self.process.stdout.fileno(), 1 << 16)
            self.assertTrue(more, self.read("stderr").decode())
            self.unread += more

    def receive(self):
        """Anything but a well-framed message, numbered in turn, fails the test."""
        self.fill(lambda: b"\r\n\r\n" in self.unread)
        header, self.unread = self.unread.split(b"\r\n\r\n", 1)
        self.assertRegex(header, rb"\AContent-Length: \d+\Z")
        length = int(header.split()[1])
        self.fill(lambda: len(self.unread) >= length)
        message, self.unread = json.loads(self.unread[:length]), self.unread[length:]
        self.received += 1
        self.assertEqual(message["seq"], self.received)
        if message.get("event") == "output":
            self.outputs.append(message["body"])
        elif message["type"] == "event":
            self.events.append(message)
        return message

    def send(self, command, **arguments):
        self.sent += 1
        self.process.stdin.write(framed({"seq": self.sent, "type": "request", "command": command,
                                         "arguments": arguments}))

    def response(self):
        while (message := self.receive())["type"] != "response":
            pass
        return message

    def exchange(self, command, success, arguments):
        self.send(command, **arguments)
        response = self.response()
        self.assertEqual((response["request_seq"], response["command"], response["success"]),
                         (self.sent, command, success), response)
        return response

    def ask(self, command, **arguments):
        return self.exchange(command, True, arguments)["body"]

    def refusal(self, command, **arguments):
        return self.exchange(command, False, arguments)["message"]

    def event(self, name):
        """The next of that name. No stop and no end may come before it."""
        while True:
            while not self.events:
                self.receive()
            event = self.events.pop(0)
            if event["event"] == name:
                return event.get("body")
            self.assertNotIn(event["event"], ("stopped", "exited", "terminated"),
                             (event, self.outputs))

    def printed(self, category="stdout"):
        return "".join(each["output"] for each in self.outputs if each["category"] == category)

    def await_text(self, text, category="stdout"):
        while text not in self.printed(category):
            self.assertNotEqual(self.receive().get("event"), "terminated", self.outputs)

    def launch(self, program, *words, **settings):
        self.ask("initialize", adapterID="isere", supportsInvalidatedEvent=True)
        self.event("initialized")
        self.ask("launch", program=program, args=words, cwd=str(self.folder), **settings)

    def enter(self, program, *words):
        self.launch(program, *words, stopOnEntry=True)
        self.assertEqual(self.go("configurationDone")[0], "entry")

    def mark(self, path, *breakpoints):
        """Each is a line, or the whole of the protocol's SourceBreakpoint."""
        return self.ask("setBreakpoints", source={"path": str(self.folder / path)}, breakpoints=[
            each if isinstance(each, dict) else {"line": each} for each in breakpoints
        ])["breakpoints"]

    def frames(self, thread=1):
        return self.ask("stackTrace", threadId=thread)["stackFrames"]

    def stopped(self):
        """The reason for the next stop, and its line."""
        self.stop = self.event("stopped")
        return self.stop["reason"], self.frames(self.stop["threadId"])[0]["line"]

    def go(self, command, thread=1, **arguments):
        self.ask(command, threadId=thread, **arguments)
        return self.stopped()

    def finish(self, command="continue"):
        """Gives the exit status."""
        self.ask(command, threadId=1)
        return self.exit_status()

    def exit_status(self):
        status = self.event("exited")["exitCode"]
        self.event("terminated")
        return status

    def value(self, expression, thread=1):
        return self.ask("evaluate", expression=expression, context="watch",
                        frameId=self.frames(thread)[0]["id"])["result"]

    def enter_line(self, text):
        return self.ask("evaluate", expression=text, context="repl")["result"]

    def scope(self, name, thread=1):
        scopes = self.ask("scopes", frameId=self.frames(thread)[0]["id"])["scopes"]
        return next(each["variablesReference"] for each in scopes if each["name"] == name)

    def variables(self, reference, **paging):
        return {each["name"]: each for each in
                self.ask("variables", variablesReference=reference, **paging)["variables"]}
