"""Variables, memory and disassembly."""

from base64 import b64decode, b64encode

from tests.dap.client import AdapterTest

FIELDS = """\
MAIN     START X'1000'
         USING MAIN,15
         L     2,COUNT
         B     ON
ODD      DC    X'D2FF'
ON       MVC   NAME(1),NAME+1
         LR    3,2
         BR    14
COUNT    DC    F'-5'
NAME     DC    CL5'ISERE'
PRICE    DC    PL3'120'
DIGITS   DC    ZL3'12'
         END   MAIN
"""

WORDS = "*200\nTAD COUNT\nHLT\nCOUNT, 1234\n$\n"


def encoded(data):
    return b64encode(data).decode()


class Data(AdapterTest):
    def peek(self, reference, count, offset=0):
        return b64decode(self.ask("readMemory", memoryReference=reference, count=count,
                                  offset=offset)["data"])

    def put(self, scope, name, value):
        return self.ask("setVariable", variablesReference=scope, name=name, value=value)["value"]

    def test_symbols_are_shown_and_set_by_their_types(self):
        self.enter(self.write("fields.s", FIELDS))
        scope = self.scope("Symbols")
        symbols = self.variables(scope)
        self.assertEqual({name: each["value"] for name, each in symbols.items()},
                         {"ODD": "0xD2FF", "COUNT": "-5", "NAME": "'ISERE'", "PRICE": "120",
                          "DIGITS": "12"})
        for name, value in [("COUNT", "-2147483648"), ("NAME", "'AB'"), ("PRICE", "-99999"),
                            ("DIGITS", "907")]:
            self.put(scope, name, value)
        self.event("invalidated")
        for name, value in [("COUNT", "-2147483649"), ("COUNT", "0x100000000"), ("COUNT", "NONE"),
                            ("NAME", "'ABCDEF'"), ("PRICE", "100000"), ("DIGITS", "1000")]:
            self.refusal("setVariable", variablesReference=scope, name=name, value=value)
        self.assertEqual(self.peek(symbols["COUNT"]["memoryReference"], 15).hex(),
                         "80000000" "c1c2404040" "99999d" "f9f0c7")
        self.go("next")
        self.go("next")
        self.go("stepBack")
        self.assertEqual(self.value("r2"), "0x80000000 (-2147483648)")

    def test_registers(self):
        self.enter(self.write("fields.s", FIELDS))
        scope = self.scope("Registers")
        r15 = self.variables(scope)["r15"]
        self.assertEqual((r15["value"], r15["memoryReference"]), ("0x00001000", "0x001000"))
        self.assertEqual(self.put(scope, "r4", "r15 + 16"), "0x00001010")
        self.put(scope, "pc", "ON")
        self.assertEqual(self.frames()[0]["line"], 6)
        self.assertIn("NONE", self.refusal("evaluate", expression="NONE", context="hover"))

    def test_the_ucb_s_memories_and_lines(self):
        self.enter("examples/ucb/message.s", "systems/ucb/intmem.s")
        common = self.variables(self.scope("Registers", 2))["common"]
        self.assertEqual(common["indexedVariables"], 4096)
        self.put(common["variablesReference"], "commonFFF", "0xA5")
        page = self.variables(common["variablesReference"], start=4094, count=100)
        self.assertEqual((list(page), page["commonFFF"]["value"]),
                         (["commonFFE", "commonFFF"], "0xA5"))
        lines = self.scope("Lines", 2)
        self.assertEqual(self.variables(lines)["operational_out"]["value"], "0x1")
        self.refusal("setVariable", variablesReference=lines, name="select_out", value="1")
        reference = self.frames(2)[0]["instructionPointerReference"]
        self.assertEqual((int(reference, 16) >> 32, int(reference, 16) % 4), (1, 0))

    def test_the_ends_of_storage(self):
        self.enter(self.write("fields.s", FIELDS), "memory=128K")
        end = hex(128 * 1024)
        self.ask("writeMemory", memoryReference=end, offset=-2, data=encoded(b"ab"))
        self.refusal("writeMemory", memoryReference=end, offset=-2, data=encoded(b"xyz"))
        self.assertEqual(self.ask("writeMemory", memoryReference=end, offset=-1, allowPartial=True,
                                  data=encoded(b"cd"))["bytesWritten"], 1)
        self.assertEqual(self.ask("readMemory", memoryReference=end, offset=-2, count=5),
                         {"address": "0x01FFFE", "data": encoded(b"ac"), "unreadableBytes": 3})
        most = bytes(range(256)) * 256
        self.ask("writeMemory", memoryReference="0x8000", data=encoded(most))
        self.assertEqual(self.peek("0x8000", len(most)), most)
        self.refusal("writeMemory", memoryReference="0x8000", data=encoded(most + b"!"))
        self.refusal("writeMemory", memoryReference="0x8000", data="a*")
        self.refusal("readMemory", memoryReference="0x100000000", count=1)

    def test_a_pdp8_s_word_is_two_bytes(self):
        self.enter(self.write("words.pal", WORDS))
        count = self.variables(self.scope("Symbols"))["COUNT"]
        self.assertEqual((count["value"], int(count["memoryReference"], 16)), ("1234", 2 * 0o202))
        self.assertEqual(self.peek(count["memoryReference"], 3, -1), bytes([0o002, 2, 0o234]))
        self.ask("writeMemory", memoryReference=count["memoryReference"], data=encoded(b"\x0F"))
        self.refusal("writeMemory", memoryReference=count["memoryReference"], data=encoded(b"\x10"))
        self.go("next")
        self.assertEqual(self.variables(self.scope("Registers"))["ac"]["value"], "7634")
        [line] = self.ask("disassemble", memoryReference=hex(2 * 0o201),
                          instructionCount=1)["instructions"]
        self.assertEqual((line["instructionBytes"], line["instruction"], line["line"]),
                         ("00201: 7402", "HLT", 3))

    def test_disassembly_goes_backward_over_data(self):
        self.enter(self.write("fields.s", FIELDS))
        lines = self.ask("disassemble", memoryReference="0x1010", instructionOffset=-4,
                         instructionCount=6)["instructions"]
        self.assertEqual([(int(each["address"], 16), each["instruction"].split()[0], each["line"])
                          for each in lines],
                         [(0x1000, "L", 3), (0x1004, "B", 4), (0x1008, "DC", 5), (0x100A, "MVC", 6),
                          (0x1010, "LR", 7), (0x1012, "BR", 8)])
        lines = self.ask("disassemble", memoryReference="0", instructionOffset=-2,
                         instructionCount=10000)["instructions"]
        self.assertEqual((len(lines), [each.get("presentationHint") for each in lines[:3]]),
                         (10000, ["invalid", "invalid", None]))
        self.refusal("disassemble", memoryReference="0", instructionCount=10001)

    def test_an_instruction_that_a_macro_makes_in_parts_is_whole(self):
        self.enter("examples/s360/sum.s")
        lines = self.ask("disassemble", memoryReference="0x1000",
                         instructionCount=2)["instructions"]
        self.assertEqual([each["instruction"].split()[0] for each in lines], ["XREAD", "BLR"])
