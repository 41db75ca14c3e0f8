"""The debugger, at the edges of rules that the manual states."""

from tests.rooms.guests import GuestTest


class Debugger(GuestTest):
    def test_a_watch_tells_of_a_change_by_the_instruction_that_halts(self):
        for last, changes in ("CLA HLT", 2), ("HLT", 1):
            told = self.sim("pdp8", self.pdp8(f"IAC; NOP; {last}"),
                            commands=["watch pdp ac", "run", "run"]).err
            self.assertEqual(told.count("ac has changed"), changes, told)

    def test_a_watch_tells_of_a_change_by_the_instruction_that_enters_a_wait(self):
        deck = self.s360("NOP 0; LPSW STOP", "DS 0D; STOP: DC X'00020000',A(X'1234')")
        told = self.sim("ipl", deck, commands=["until 1004", "watch psw", "run"]).err
        self.assertIn("psw has changed", told)

    def test_several_steps_over_end_at_whatever_else_stops_the_room(self):
        program = self.pdp8("NOP; JMS SUB; NOP; NOP; NOP; HLT\nSUB, 0; ISZ N; NOP; JMP I SUB\nN, 0")
        for stop, place in ("break 210", "0210"), ("watch N", "0210"), ("break 203", "0203"):
            self.assertEqual(self.registers("pdp", "pc", "pdp8", program,
                                            commands=[stop, "next 4"])[-4:], place, stop)
        self.assertEqual(self.registers("pdp", "pc", "pdp8", program, commands=["next 4"])[-4:],
                         "0204")

    def test_next_stops_if_the_return_is_up_to_eight_words_later(self):
        """It returns through a copy of its first word."""
        for skipped, place in (0, "0201"), (8, "0211"), (9, "0214"):
            program = self.pdp8(f"JMS SUB; {'NOP; ' * 10} HLT\n*300\nSUB, 0; TAD SUB;"
                                f"TAD ({skipped:o}; DCA WAY; JMP I WAY\nWAY, 0")
            self.assertEqual(self.registers("pdp", "pc", "pdp8", program, commands=["next"])[-4:],
                             place, skipped)

    def test_a_wrong_value_for_a_register_ends_the_commands(self):
        result = self.sim("pdp8", self.pdp8("HLT"), status=1,
                          commands=["deposit pdp ac 10000", "examine pdp ac"])
        self.assertEqual(result.out, "")

    def test_a_room_that_cannot_be_read_gets_one_error(self):
        self.assertRegex(self.sim("lost.room", status=1).err, r"\Alost.room: error: .*\n\Z")

    def test_the_operands_that_must_be_packed_are_looked_at(self):
        for instruction, count in (("SRP BAD,1,0", 1), ("SRP GOOD,1,0", 0), ("ZAP BAD,GOOD", 0),
                                   ("AP BAD,BAD", 2), ("ZAP GOOD,BAD", 1)):
            self.s360(instruction, "BAD: DC C'AB'; GOOD: DC PL2'1'")
            self.write("a.room", "machine host s360 model=370\nload host test.obj\n"
                                 "deposit host r15 1000\n")
            result = self.sim("a.room", commands=["print"])
            self.assertEqual(result.out.count("not packed decimal"), count, instruction)

    def test_steps_over_a_call_that_waits_for_ever_end_there(self):
        program = self.pdp8("NOP; JMS SUB; HLT\nSUB, 0; KSF; JMP .-1; JMP I SUB")
        told = self.sim("pdp8", program, commands=["next 3"]).err
        self.assertRegex(told, r"\Apdp waits .*\n")
        self.assertEqual(told, self.sim("pdp8", program, commands=["next 2"]).err)

    def test_a_dump_that_is_refused_leaves_the_file_alone(self):
        program = self.pdp8("HLT")
        self.write("old", "precious")
        for words, name in ("201 200", "old"), ("200 LACK", "old"), ("200 201", "test.elf"):
            before = self.read(name)
            self.sim("pdp8", program, commands=[f"dump pdp {words} {name}"], status=1)
            self.assertEqual(self.read(name), before, words)

    def test_a_list_for_a_machine_that_is_not_there_gets_one_error(self):
        result = self.sim("pdp8", self.pdp8("HLT"), commands=["list lack 200 201"], status=1)
        self.assertIn("the room has no machine 'lack'", result.err)
        self.assertEqual((result.out, result.err.count("error:")), ("", 1))

    def test_a_watch_covers_its_range_and_no_byte_beside_it(self):
        deck = self.s360("L 2,=A(X'4000');" + "".join(f"MVI {n}(2),1;" for n in range(12)))
        for last in 4, 5, 6, 8:
            told = self.sim("ipl", deck, commands=[
                "until 1004", f"watch host 4001 400{last} log HIT", "run"])
            self.assertEqual((told.out + told.err).count("HIT"), last, last)

    def test_going_back_to_a_write_in_a_long_field_tells_where_it_was(self):
        self.s360("MVI LONG+40,X'5A'; MVI SHORT+1,X'5B'",
                  "ORG TEST+256; LONG: DC XL80'0'; SHORT: DC F'0'")
        self.tool("asm360", "-o", "test.elf", "test.s")
        self.write("a.room", "machine host s360\nload host test.elf\ndeposit host r15 1000\n")
        told = self.sim("a.room", commands=["step 2", "back write TEST.SHORT",
                                            "back write TEST.LONG"]).err
        self.assertIn("SHORT will be changed to 005B0000 by", told)
        self.assertRegex(told, r"LONG will be changed to 5A(00)* at 001128 by")

    def test_a_source_is_named_by_any_end_of_its_path(self):
        top = self.folder
        self.folder = top / "one/two"
        self.folder.mkdir(parents=True)
        program = self.pdp8("NOP\nNOP\nHLT", "../../test.elf").replace("../", "")
        self.folder = top
        for name in "test.pal", "two/test.pal", "one/two/test.pal":
            self.assertEqual(self.registers("pdp", "pc", "pdp8", program,
                                            commands=[f"until {name}:2"])[-4:], "0201", name)
        for name in "wo/test.pal", "one/test.pal":
            self.sim("pdp8", program, commands=[f"until {name}:2"], status=1)
