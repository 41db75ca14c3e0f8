"""The PDP-8's models, times and devices. Expected values are from DEC's handbooks."""

import re

from tests.rooms.guests import GuestTest

ECHO = "LOOP, KSF; JMP .-1; KRB; TLS; TSF; JMP .-1; JMP LOOP"


class Processor(GuestTest):
    def microseconds(self, source, model):
        report = self.sim("pdp8", self.pdp8(source + "; HLT"), f"model={model}").err
        return float(re.search(r"after ([\d.]+) us", report)[1])

    def test_instruction_times(self):
        for source, times in (("NOP", (1.5, 1.5, 1.2)), ("TAD 20", (3, 3, 2.6)),
                              ("TAD I 20", (4.5, 4.5, 3.8)), ("TAD I 10", (4.5, 4.5, 4)),
                              ("JMP .+1", (1.5, 1.5, 1.2)), ("JMS .+1; 0", (3, 3, 2.6)),
                              ("KSF", (3.75, 4.25, 1.2)), ("CDF 0", (1.5, 1.5, 1.2))):
            for model, time, halt in zip(("8", "8i", "8e"), times, (1.5, 1.5, 1.2)):
                self.assertAlmostEqual(self.microseconds(source, model), time + halt, 3,
                                       (source, model))

    def test_only_the_8e_has_byte_swap_and_without_the_eae_an_mq(self):
        for source, new, old in (("TAD (1234; BSW", "3412", "1234"),
                                 ("TAD (5; MQL; CLA; MQA", "0005", "0000")):
            room = ("pdp8", self.pdp8(source + "; HLT"), "eae=off")
            self.assertEqual(self.registers("pdp", "ac", *room), new)
            self.assertEqual(self.registers("pdp", "ac", *room, "model=8i"), old)

    def on_each_model(self, source, names, *parameters):
        program = self.pdp8(source + "; HLT")
        return [self.registers("pdp", names, "pdp8", program, f"model={model}", *parameters)
                for model in ("8", "8i", "8e")]

    def test_every_model_multiplies_if_it_has_the_eae(self):
        source = "TAD (1750; MQL; MUY; 0144"
        self.assertEqual(self.on_each_model(source, "ac mq"), ["0030 3240"] * 3)
        self.assertEqual(self.on_each_model(source, "ac mq", "eae=off"),
                         ["0000 0000", "0000 0000", "0000 1750"])

    def test_the_model_8_lacks_swp_and_scl(self):
        self.assertEqual(self.on_each_model("IAC; MQL; TAD (2; SWP", "ac mq"),
                         ["0000 0002", "0001 0002", "0001 0002"])
        self.assertEqual(self.on_each_model("SCL; 32; SCA", "ac"), ["0000", "0005", "0005"])

    def test_both_rotations_at_once_tell_each_model_from_the_others(self):
        """FOCAL-69 knows the original PDP-8 by finding that 7354 does not leave 3776 in AC."""
        for word, on_the_8i in (("7354", "3776"), ("7356", "5775")):
            results = self.on_each_model(word, "ac")
            self.assertEqual(results[1], on_the_8i)
            self.assertEqual(len(set(results)), 3, results)

    def test_only_the_8e_has_mode_b(self):
        self.assertEqual(self.on_each_model("SWAB; CLA IAC; MQL; SHL; 1", "mq"),
                         ["0004", "0004", "0002"])

    def test_a_divide_overflow_leaves_what_decs_test_of_each_model_expects(self):
        self.assertEqual(self.on_each_model("DVI; 0", "l ac mq")[1:],
                         ["1 7777 0000", "1 0000 0001"])
        self.assertEqual(self.on_each_model("TAD (4062; MQL; TAD (7354; DVI; 4102", "l ac mq")[1],
                         "1 4525 4062")

    def test_a_field_that_is_not_there_reads_as_zero(self):
        self.pdp8("CDF 30; STA; DCA I (100; TAD I (100; HLT")
        self.write("small.room", "machine pdp pdp8 memory=12K\nload pdp test.elf\nstart pdp 200")
        self.assertEqual(self.registers("pdp", "ac", "small.room"), "0000")
        self.assertEqual(self.registers("pdp", "ac", "pdp8", "program=test.elf"), "7777")

    def test_start_switches_and_continue(self):
        program = self.pdp8("FIELD 1; *300; LAS; HLT; IAC; HLT")
        self.assertEqual(self.registers("pdp", "ac pc", "pdp8", program, "start=10300",
                                        "switches=41", commands=["run", "start pdp", "run"]),
                         "0042 10304")

    def test_every_format_loads(self):
        for name in ("test.oct", "test.oct80", "test.bin", "test.rim", "test.hex", "test.srec"):
            self.assertEqual(self.registers("pdp", "ac", "pdp8", self.pdp8("TAD (123; HLT", name)),
                             "0123", name)


class Devices(GuestTest):
    def test_the_teletype_takes_capitals_with_the_eighth_bit(self):
        program = self.pdp8("KSF; JMP .-1; KRB; HLT")
        self.assertEqual(self.registers("pdp", "ac", "pdp8", program, stdin="a"), "0301")
        self.assertEqual(self.registers("pdp", "ac", "pdp8", program, stdin="\n"), "0215")

    def test_typing_ahead_loses_nothing(self):
        text = "THE QUICK BROWN FOX " * 40
        self.assertEqual(self.sim("pdp8", self.pdp8(ECHO), stdin=text).out, text)

    def test_a_loop_that_counts_while_it_waits_still_gets_its_key(self):
        program = self.pdp8("ISZ 20; NOP; KSF; JMP .-3; KRB; HLT")
        self.assertEqual(self.registers("pdp", "ac", "pdp8", program, stdin="Q"), "0321")

    def test_an_interrupt_wakes_a_loop_on_a_word(self):
        program = self.pdp8("*1; KRB; DCA 20; JMP I 0; *200; ION; TAD 20; SNA; JMP .-2; HLT")
        self.assertEqual(self.registers("pdp", "ac", "pdp8", program, stdin="Z"), "0332")
        self.assertIn("waits in a loop", self.sim("pdp8", program).err)

    def test_a_loop_that_counts_until_an_interrupt_gets_each_key_in_its_turn(self):
        """Between keys it computes for three seconds with the interrupt on, and drops any key."""
        program = self.pdp8("""*1; KRB; DCA 20; ION; JMP I 0
            *200; GO, DCA 20; ION; ISZ 21; NOP; TAD 20; SNA; JMP .-4; TLS; IOF; TSF; JMP .-1; TCF
            ION; CLA; TAD (-7; DCA 22; WORK, """ + "NOP;" * 80 + """ISZ 23; JMP WORK; ISZ 22
            JMP WORK; JMP GO""")
        self.assertEqual(self.sim("pdp8", program, stdin="KEYS").out, "KEYS")

    def test_ten_characters_take_a_second(self):
        result = self.sim("pdp8", self.pdp8("TAD (-12; DCA 20; TAD (301; TLS; TSF; JMP .-1\n"
                                            "ISZ 20; JMP .-4; HLT"))
        self.assertEqual(result.out, "A" * 10)
        self.assertIn("after 1.000 s", result.err)

    def test_paper_tape_is_copied(self):
        program = self.pdp8("RFC; RSF; JMP .-1; CLA; RRB; PLS; PSF; JMP .-1; JMP 200")
        self.sim("pdp8", program, "reader=" + self.write("in.tape", range(256)), "punch=out.tape")
        self.assertEqual(self.read("out.tape"), bytes(range(256)))
