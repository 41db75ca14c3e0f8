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
