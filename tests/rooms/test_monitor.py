"""Room scripts and the commands."""

from tests.rooms.guests import GuestTest

COUNTER = "LOOP, ISZ COUNT; JMP LOOP; HLT; COUNT, -3"
ECHO = "LOOP, KSF; JMP .-1; KRB; TLS; TSF; JMP .-1; JMP LOOP"


class Scripts(GuestTest):
    def test_help_lists_the_parameters(self):
        for room, names in (("ipl", "deck memory printer punch"), ("8x300", "program"),
                            ("pdp8", "program start switches model"), ("tran", "deck")):
            for name in names.split():
                self.assertIn(f"\n  {name}=", self.sim(room, "--help").out)

    def test_a_value_stays_one_word(self):
        name = 'a b;#"$x\\=é.elf'
        self.assertEqual(self.registers("pdp", "ac", "pdp8", self.pdp8("IAC; HLT", name)), "0001")

    def test_defaults_and_commands_that_lack_their_parameter(self):
        self.write("r.room", 'parameter a=5\nparameter b= "help"  # a remark\nmachine m pdp8\n'
                   "deposit m ac ${a}0\ndeposit m ac $b\n")
        self.assertEqual(self.registers("m", "ac", "r.room", commands=()), "0050")
        self.assertEqual(self.registers("m", "ac", "r.room", "b=7", commands=()), "0007")

    def test_wrong_usage_exits_2(self):
        program = self.pdp8("HLT")
        for arguments, message in (((), "needs program="), ((program, "x=1"), "no parameter 'x'"),
                                   ((program, "model=9"), "8e, 8 or 8i"), (("x",), "NAME=VALUE"),
                                   ((program, "start=9"), "octal"),
                                   ((program, "-e", "jump"), "no such command")):
            self.assertIn(message, self.sim("pdp8", *arguments, status=2).err)

    def test_mistakes_in_a_script_have_their_place(self):
        for line, message in (("machine n vax", "2:11: error: the types of machine"),
                              ('type "abc', "2:10: error: the closing quote"),
                              ("start m $x", "2:9: error: the room declares no parameter"),
                              ("machine n s360 size=1", "2:16: error: there is no setting"),
                              ("unit m 700 reader", "2: error: 700 is not a free address"),
                              ("dump m 0", "2:1: error: write: dump [MACHINE] FROM TO FILE"),
                              ("examine m 40000", "2:11: error: 40000 is past")):
            self.write("r.room", f"machine m s360\n{line}\n")
            self.assertIn("r.room:" + message, self.sim("r.room", status=1).err)


class Commands(GuestTest):
    def pdp(self, source, *commands, **options):
        return self.sim("pdp8", self.pdp8(source), commands=commands, **options)

    def test_run_for_a_time(self):
        # An ISZ and a JMP take 3.8 us on the 8/E.
        result = self.pdp("ISZ 20; JMP 200", "run for 380us", "examine pdp 20")
        self.assertEqual(result.out, "00020  0144\n")

    def test_break_by_symbol_and_step(self):
        result = self.pdp(COUNTER, "break pdp LOOP+1", "run", "run", "examine pdp COUNT", "step 2")
        self.assertEqual(result.out, "00203  7777\n")
        self.assertIn("pdp is at 00202  7402  HLT (LOOP+2, test.pal:1)", result.err)

    def test_watch(self):
        result = self.pdp(COUNTER, "watch pdp COUNT", "run")
        self.assertIn("00203 has changed from 7775 to 7776", result.err)

    def test_trace_shows_each_instruction_in_time(self):
        lines = self.pdp(COUNTER, "trace instructions", "run").err.splitlines()
        self.assertEqual([line.split()[4] for line in lines[:-1]],
                         "ISZ JMP ISZ JMP ISZ HLT".split())
        self.assertEqual(lines[1].split()[0], "0.000002600")

    def test_type_and_expect(self):
        self.assertEqual(self.pdp(ECHO, 'type "abc"', "expect AB").out, "AB")
        self.assertIn("has not shown", self.pdp(ECHO, "type a", "expect B", status=1).err)

    def test_assert(self):
        self.pdp(COUNTER, "run", "assert pdp COUNT == 0", "assert pdp pc != 200")
        self.assertIn("ac is 0000", self.pdp(COUNTER, "assert pdp ac == 1", status=1).err)

    def test_the_360_takes_as_many_bytes_as_are_written(self):
        self.write("r.room", "machine m s360\ndeposit m 100 C1C2 C3 0000001A\n")
        result = self.sim("r.room", commands=["examine m 100 106", "assert m 101 == C2C3",
                                              "disassemble m 106 106", "dump m 100 101 out"])
        self.assertEqual(result.out.split(),
                         "000100 C1C2C300 00001A *ABC....* 000106 1A00 AR 0,0".split())
        self.assertEqual(self.read("out"), b"\xC1\xC2")

    def test_commands_from_a_pipe(self):
        result = self.sim("pdp8", self.pdp8(COUNTER), "-i",
                          stdin="run\nexamine pdp pc\nquit\nhelp\n")
        self.assertEqual(result.out, "pc  00203\n")

    def test_two_runs_are_the_same(self):
        self.pdp8(COUNTER, "test.oct")
        traced = ["trace pda channel", "run"]
        first, second = (self.sim("tran", "deck=test.oct", commands=traced).err for _ in range(2))
        self.assertIn("Write Ready 2203", first)
        self.assertTrue(first == second)


class Keys(GuestTest):
    def test_a_machine_is_stopped_at_its_time_and_goes_on_from_there(self):
        program = self.pdp8("ISZ 20; JMP .-1; HLT")
        result = self.sim("pdp8", program, "model=8", commands=[
            "stop pdp after 450us", "run", "examine pdp 20", "start pdp", "run"])
        self.assertEqual(result.out.split()[:2], ["00020", "0144"])
        self.assertRegex(result.err, r"was stopped at 00200, after 450.000 us\npdp halted at 00202")

    def test_an_included_script_cannot_declare_parameters(self):
        self.write("inner.room", "parameter x=1\n")
        self.assertIn("inner.room:1: error: parameters belong",
                      self.sim(self.write("outer.room", "include inner.room\n"), status=1).err)
