"""Where a user's idea of a place is not the machine's: link words, loaders, handlers and lines."""

from tests.rooms.test_verbs import VerbTest

RECURSION = """START, TAD (3
FIRST, JMS REC
AFTER, HLT
REC, 0
 DCA N; TAD REC; {push}
 CMA; TAD N; SZA
INNER, JMS REC
BACK, CMA; TAD SP; DCA SP; TAD I SP; DCA REC; JMP I REC
PUSH, 0
 DCA I SP; ISZ SP; JMP I PUSH
N, 0
SP, 1000"""

LOOP = "LA 2,3; AGAIN: ST 2,COUNT; BCT 2,AGAIN; LAST: BR 14", "COUNT: DC F'7'; NAME: DC C'ANNE'"


class LinkWords(VerbTest):
    def test_a_subroutine_that_stacks_its_link_and_calls_itself(self):
        for push in ("DCA I SP; ISZ SP", "JMS PUSH"):
            source = RECURSION.format(push=push)
            self.pdp("until FIRST", "next", "assert pc == AFTER", source=source)
            self.pdp("until INNER", "next", "assert pc == BACK", "assert SP == 1001", source=source)
            result = self.pdp("until BACK", "where all", "finish", "assert SP == 1002", "finish",
                              "assert SP == 1001", "finish", "assert pc == AFTER", source=source)
            self.assertEqual(self.frames(result), ["BACK", "INNER", "INNER", "FIRST"])

    def test_one_that_is_left_and_called_again_has_one_frame(self):
        result = self.pdp("until LAST", "where", source="""START, JMS SUB
            SUB, 0
             TAD SUB; IAC; DCA SUB; ISZ N; JMP START
            LAST, HLT
            N, -5""")
        self.assertEqual(self.frames(result), ["LAST", "START"])

    def test_a_breakpoint_moves_behind_one(self):
        for verb in (["break INNER", "run"], ["until INNER"]):
            self.assertIn("is on INNER+1", self.pdp(*verb, "assert pc == DEEP").err)
        self.pdp("break INNER", "break INNER off", "run", "assert pc == AFTER+1")
        self.pdp("until SUB", "assert pc == SUB+1", source="START, JMS SUB\nSUB, HLT\nJMP I SUB")

    def test_an_instruction_that_the_program_fills_in_is_none(self):
        self.pdp("until SLOT", "assert pc == SLOT",
                 source="START, TAD (IAC; DCA SLOT\nSLOT, 0\n HLT")

    def test_a_label_of_data_gets_a_warning(self):
        self.assertIn("COUNT is data", self.pdp("break COUNT").err)
        self.assertIn("N is data", self.pdp("break N", source="N, 0\nSTART, HLT").err)
        self.assertIn("ROOM is data", self.host("BR 14", "ROOM: DS F", "break ROOM").err)
        self.assertNotIn("warning", self.host("HERE: DS 0H; BR 14", "", "break HERE").err)


class Loaders(VerbTest):
    def test_back_continue_ends_at_the_beginning(self):
        for way in ([], ["until LAST"]):
            result = self.host(*LOOP, *way, "watch NAME", "back continue", "assert pc == 1000")
            self.assertIn("back at its beginning", result.err)
        self.host("MVI NAME,0; LAST: BR 14", LOOP[1], "until LAST", "watch NAME", "back continue",
                  "assert pc == 1000", "assert NAME == C1")

    def test_other_ways_back_say_that_they_have_passed_it(self):
        for way, passes in (("back write NAME", True), ("back write COUNT", False),
                            ("back 8", True), ("back 7", False)):
            told = self.host(*LOOP, "until LAST", way).err
            self.assertEqual("before its program's beginning" in told, passes, way)

    def test_the_loader_has_no_frame(self):
        for service in ("", " WTO 'HELLO'\n"):
            self.write("p.s", f"P CSECT\n USING P,15\n{service} BR 14\n END\n")
            shown = self.tool("isere", "debug", "p.s", "-e", "where").out
            self.assertIn("#0 ", shown)
            self.assertNotIn("#1 ", shown)


class Words(VerbTest):
    def test_next_counts_and_heeds_breakpoints(self):
        self.factorial("next 5", "assert pc == KEEP+4", "assert RESULT == 00000018")
        self.factorial("next host 5 lines", "assert pc == KEEP+4")
        for place in ("FIRST", "KEEP", "DONE"):
            self.factorial(f"break {place}", "next 6", f"assert pc == {place}")

    def test_a_step_passes_the_8x300s_table_of_returns(self):
        self.tool("asm8x300", "-m", "8x300",
                  self.write("c.s", "A CALL S\nB CALL S\nC HALT\nS XMIT 5,R1\nR RTN\n END\n"))
        for verb in ("next line", "step line"):
            self.sim("8x300", "program=c.elf", commands=["until R", verb, "assert pc == B"])

    def test_hints(self):
        self.assertIn("write test.s:4", self.factorial("break 4").err)
        self.assertNotIn("warning", self.factorial("break 1004", "break 400").err)
        self.assertIn("write 'where'", self.pdp("bt", status=2).err)

    def test_a_second_list_goes_on_until_the_machine_moves(self):
        first = self.factorial("list").out
        both = self.factorial("list", "list").out
        numbers = [int(line[2:7]) for line in both.splitlines()]
        self.assertEqual(numbers, list(range(numbers[0], numbers[0] + 20)))
        self.assertEqual(self.factorial("list", "step", "back", "list").out, first * 2)
