"""Calls, expressions, terms and the ways back. Addresses follow from the instructions' lengths."""

import re

from tests.rooms.guests import GuestTest
from tests.rooms.workloads import Workloads

# 4! by a routine that calls itself, and whose last branch lands just behind that call.
FACTORIAL = """ST 14,OUT; LA 13,STACK; LA 2,{}
FIRST: BAL 14,FACT
KEEP: ST 3,RESULT; L 14,OUT; BR 14
FACT: STM 14,2,0(13); LA 13,20(,13); LA 3,1; S 2,ONE; BNP DONE
INNER: BAL 14,FACT
DONE: S 13,FRAME; LM 14,2,0(13); LR 5,3; MR 4,2; LR 3,5; B 0(,14)"""
FACTORIAL_DATA = "OUT: DS F; RESULT: DC F'0'; ONE: DC F'1'; FRAME: DC F'20'; STACK: DS 50F"

DATA = """TABLE: DC F'10,-20,30'; HALF: DC H'-2'; PRICE: DC PL3'-1234'; ZONE: DC Z'-12'
NAME: DC C'IT''S'; RECORD: DS 0CL6; PART: DC C'ABC'; DC C'DEF'; POINTER: DC A(TABLE)
REAL: DC D'-2.5'; FLAGS: DC X'80FF'; BLANKS: DC 3C' '; BAD: DC X'1234'; FIVE: EQU 5"""

PDP8 = """START, JMS OUTER
 0;0;0;0;0;0;0;0;0;0
AFTER, HLT
OUTER, 0
CALL, JMS INNER
 TAD OUTER
 TAD (12
 DCA OUTER
 JMP I OUTER
INNER, 0
DEEP, ISZ COUNT
 JMP I INNER
COUNT, -7
PTR, COUNT"""


class VerbTest(GuestTest):
    def host(self, code, data, *commands, **options):
        deck = self.s360(code, data)
        self.tool("asm360", "-o", "test.elf", "test.s")
        return self.sim("ipl", deck, commands=["symbols test.elf", "until 1000", *commands],
                        **options)

    def factorial(self, *commands, **options):
        return self.host(FACTORIAL.format(4), FACTORIAL_DATA, *commands, **options)

    def pdp(self, *commands, source=PDP8, **options):
        return self.sim("pdp8", self.pdp8(source), commands=commands, **options)

    def frames(self, result):
        """The label of each that has one, and what entered it."""
        return [label + cause for label, cause in
                re.findall(r"(?m)^#\d+ .*? \(([\w+]+), \S+\)(.*)$", result.out)]


class Stack(VerbTest):
    def test_a_routine_that_calls_itself(self):
        result = self.factorial("break FACT hits 3", "continue", "where")
        self.assertEqual(self.frames(result), ["FACT", "INNER", "INNER", "FIRST"])
        self.assertIn("#1  00102E in FACT (INNER, test.s:15)\n     15 | INNER BAL 14,FACT\n",
                      result.out)
        self.factorial("break FACT hits 3", "continue", "finish", "assert pc == DONE",
                       "assert r3 == 2", "finish", "assert r3 == 6", "finish", "assert pc == KEEP")
        self.factorial("until INNER", "next", "assert pc == DONE", "assert r3 == 6")

    def test_a_deep_one_on_both_sides_of_the_limit(self):
        data = FACTORIAL_DATA.replace("50F", "25000F")
        for depth, cut in ((4095, False), (4096, True)):
            code = FACTORIAL.format(4095).replace("FIRST:", f"LA 2,{depth - 4095}(,2); FIRST:")
            shown = self.host(code, data, "until DONE", "where all").out
            self.assertEqual("cut short in its middle" in shown, cut)
            self.assertEqual(shown.count("(INNER,") == depth - 1, not cut)
            self.assertIn("(FIRST,", shown)
        self.host(code, data, "until INNER", "next", "assert r13 == STACK+14")

    def test_what_is_no_call_and_what_never_returns(self):
        result = self.host("""BALR 9,0; BAL 1,PAST; DC 10F'0'
            PAST: LA 3,200; HERE: BAL 8,WORK; BACK: BR 14
            WORK: BAL 7,LEAVE; AGAIN: BCT 3,WORK; LAST: BR 8
            LEAVE: B AGAIN""", "", "until LAST", "where all", "step", "where")
        self.assertEqual(self.frames(result), ["LAST", "WORK", "HERE", "BACK"])

    def test_next_passes_a_macros_constants_and_a_far_return(self):
        self.host("BAL 1,PAST; DC 10F'0'; PAST: BAL 9,SUB; DC 10F'0'; ON: BR 14; SUB: B 40(9)", "",
                  "next", "assert pc == PAST", "next", "assert pc == ON")

    def test_interruptions(self):
        result = self.host("""MVC 96(16,0),NEW; CALL: SVC 1; ON: BR 14
            SERVE: NOPR 0; FAULT: DR 2,4; LPSW 32
            MEND: NOPR 0; LPSW 40""", "DS 0D; NEW: DC A(0,SERVE,0,MEND)", "deposit r4 0",
                           "trace interruptions", "until MEND", "where", "finish",
                           "assert pc == FAULT+2", "finish", "assert pc == ON")
        self.assertEqual(self.frames(result), ["MEND, entered by a fixed-point-divide exception",
                                               "FAULT, entered by a supervisor call", "CALL"])
        self.assertIn("divide exception at 00100C, code 0009 (test.s:7)\n", result.out + result.err)

    def test_the_pdp8s_arguments_and_interrupt(self):
        result = self.pdp("until DEEP", "where", "finish", "assert pc == CALL+1", "finish",
                          "assert pc == AFTER")
        self.assertEqual(self.frames(result), ["DEEP", "CALL", "START"])
        self.assertIn(" in INNER (", result.out)
        self.pdp("next", "assert pc == AFTER")
        source = ("*1\nJMP I .+1\nSERVE\n*200\nSTART, JMS WAIT\nHLT\nSERVE, TCF\nION\nJMP I 0\n"
                  "WAIT, 0\nTLS\nION\nIDLE, JMP .")
        result = self.pdp("until SERVE", "where", "finish", "assert pc == IDLE", source=source)
        self.assertEqual(self.frames(result), ["SERVE, entered by an interrupt", "IDLE", "START"])

    def test_both_customs_of_the_8x300(self):
        self.tool("asm8x300", "-m", "8x300",
                  self.write("c.s", "A CALL S\nB CALL S\nC HALT\nS XMIT 5,R1\n RTN\n"))
        result = self.sim("8x300", "program=c.elf", commands=[
            "break S hits 2", "run", "where", "finish", "assert pc == C"])
        self.assertEqual(self.frames(result), ["S", "B+1"])
        program = self.x300("""XMIT R3,1; GO: JMP SUB; SUB: XMIT R1,1; XEC R3,WAYS
            WAYS: JMP GO; JMP FAR; FAR: XMIT R2,1; NO: JMP STOP; STOP: XMIT R1,2; JMP *""")
        result = self.sim("8x300", program, commands=[
            "until SUB", "where", "finish", "assert pc == FAR", "until STOP", "where"])
        self.assertEqual(self.frames(result), ["SUB", "GO", "STOP"])

    def test_a_call_that_replaces_an_instruction_of_a_long_loop(self):
        result = self.pdp("until THERE", "where", source="""START, JMS LOOP
            LOOP, 0
            SPOT, NOP; ISZ N; JMP SPOT; ISZ M; JMP SPOT; TAD (JMS SUB; DCA SPOT; JMP SPOT
            SUB, 0
            THERE, HLT
            N, 0
            M, -10""")
        self.assertEqual(self.frames(result), ["THERE", "SPOT", "START"])

    def test_a_start_leaves_all_calls_and_going_back_enters_them(self):
        result = self.pdp("until DEEP", "start AFTER", "where")
        self.assertEqual(self.frames(result), ["AFTER"])
        result = self.pdp("until AFTER", "where", "back 6", "where")
        self.assertEqual(self.frames(result), ["AFTER", "DEEP", "CALL", "START"])
        self.assertIn("in no subroutine", self.pdp("finish", status=1).err)


class Courses(Workloads):
    def test_a_stack_is_the_same_however_it_was_found_and_changes_nothing(self):
        for name in ("ipl", "pdp8", "ucb"):
            work = self.prepare(name)
            wheres = [f"where {machine} all" for machine in work.storage]
            ends = []
            for between in ([], wheres):
                stretches = [command for _ in range(12) for command in ("run for 0.7s", *between)]
                result = self.sim(*work.room, commands=[
                    *work.commands, *stretches, "run for 0.3s", "help quit", *wheres])
                ends.append((result.out.partition("leave the simulator")[2], result.err))
            self.assertEqual(ends[0], ends[1], name)
            self.assertIn("#0 ", ends[0][0])
            self.assertNotIn("does not come out", ends[0][1])


class Print(VerbTest):
    def values(self, result):
        return [re.sub(r" at \d\w+$", "", line.split(" = ")[1]) for line in result.out.splitlines()]

    def test_values(self):
        wanted = {
            "TABLE": "10, -20, 30", "TABLE(R2)": "-20 (FFFFFFEC)", "8(R5)": "30 (0000001E)",
            "4(2,5)": "30 (0000001E)", "4(,FIVE)": "-20 (FFFFFFEC)", "HALF": "-2 (FFFE)",
            "PRICE": "-1234 (01234D)", "ZONE": "-12 (F1D2)", "NAME": "'IT'S' (C9E37DE2)",
            "RECORD": "'ABCDEF' (C1C2C3C4 C5C6)", "PART": "'ABC' (C1C2C3)", "FLAGS": "80FF",
            "BLANKS": "'   ' (404040)", "REAL": "-2.5 (C1280000 00000000)",
            "POINTER": "001010 (TABLE)", "*POINTER": "10 (0000000A)", "HERE": "001008 (HERE)",
            "&TABLE + 4": "001014 (TABLE+4)", "[TABLE+4] * 2": "-40 (FFFFFFD8)",
            "PRICE / 100 + HALF": "-14 (FFFFFFF2)", "1 + 2 * 3 << 1 | 1": "15 (0000000F)",
            "TABLE(R2) == X'FFFFFFEC' && !0": "1 (00000001)", "0 && 1 / 0": "0 (00000000)",
            "PART == C'ABC'": "1 (00000001)", "r2&4==4": "1 (00000001)",
            "HALF as unsigned": "65534 (FFFE)", "HALF as octal": "177776", "r2 as hex": "00000004",
            "PART as characters 4": "'ABCD' (C1C2C3C4)", "[FLAGS] as binary 1": "10000000",
            "BAD as packed": "not packed decimal (1234)", "X'123C' as packed": "123 (0000123C)"}
        result = self.host("LA 2,4; LA 5,TABLE; HERE: NOPR 0", DATA, "until HERE",
                           *(f"print {text}" for text in wanted))
        self.assertEqual(dict(zip(wanted, self.values(result))), wanted)
        self.assertIn("8(R5) = 30 (0000001E) at 001018\n", result.out)

    def test_the_pdp8_counts_in_octal_and_points_into_its_data_field(self):
        result = self.pdp("print COUNT", "print 10 + 10.", "print *PTR", "print COUNT(1)",
                          "deposit df 1", "deposit 10225 3", "print *PTR", "print 'A'")
        self.assertEqual(self.values(result), ["-7 (7771)", "18 (0022)", "-7 (7771)", "149 (0225)",
                                               "3 (0003)", "193 (0301)"])

    def test_mistakes(self):
        for text, message in (("NOSUCH+1", "'NOSUCH' is neither"), ("18", "no octal number"),
                              ("(1", "')' is missing"), ("1 +", "a value is missing"),
                              ("1/0", "divides by zero"), ("[100000]", "past the end"),
                              ("ac = 1", "write =="), ("&ac", "only storage"),
                              ("1 as roman", "the forms are"), ("ac as hex 2", "only storage"),
                              ("COUNT as hex 257", "from 1 to 256"), ("'A", "closing quote"),
                              ("(COUNT as hex 6) + 1", "too large"), ("-" * 500 + "1", "at most")):
            self.assertIn(message, self.pdp(f"print {text}", status=1).err)
        self.pdp("print " + "-" * 499 + "1", "print COUNT as hex 256")

    def test_operands(self):
        result = self.host("LA 5,TABLE; A 2,4(,5); AP PRICE,BAD(2)", DATA, "deposit r2 7",
                           "deposit r5 0", "print", "step", "step")
        self.assertIn("\n          r5 00000000, address 001010 (TABLE)\n", result.out)
        self.assertIn("\n          r2 00000007, [001014 TABLE+4] FFFFFFEC\n", result.err)
        self.assertIn(" BAD] 1234 (not packed decimal)\n", result.err)
        shown = self.pdp("print", "examine 10", source="TAD I 10\nX, 5\n*10\nX-1").out
        self.assertIn("ac 0000, [00010] 0200, [00201 X] 0005\n00010  0200\n", shown)
        shown = self.sim("8x300", self.x300("XMIT IVR,3; ADD RB7,0,R2; JMP *"),
                         commands=["deposit right03 9", "step"]).err
        self.assertIn(" right03 09, aux 00, r2 00\n", shown)

    def test_list(self):
        shown = self.pdp("until CALL", "list", "list test.pal:1 AFTER").out.splitlines()
        self.assertEqual([len(shown), shown[4], shown[10]],
                         [13, "=>    5 | CALL, JMS INNER", "      1 | START, JMS OUTER"])
        for words, message in (("7000", "no source line"), ("x.pal:1", "has lines of x.pal"),
                               ("test.pal:99", "has only 15 lines"), ("DEEP CALL", "further down")):
            self.assertIn(message, self.pdp(f"list {words}", status=1).err)


class Terms(VerbTest):
    def test_logs_conditions_and_counts(self):
        for terms, counts in (("", "4321"), ("hits 2", "3"), ("hits >2", "21"), ("hits <= 2", "43"),
                              ("hits %2", "31"), ("when r2 != 3 hits >=2", "21"),
                              ("if r2 < 3 when r2 & 1", "1")):
            shown = self.factorial(f'break FACT {terms} log "{{{{{{r2}}"', "continue").out
            self.assertEqual(shown.split(), ["{" + count for count in counts], terms)
        shown = self.factorial('watch RESULT log "it is {RESULT}"', "continue", "watch").out
        self.assertRegex(shown, r'it is 24\n.* log "it is {RESULT}"; 1 so far\n')

    def test_a_log_is_written_once_in_steps(self):
        self.assertEqual(self.pdp("break CALL log here", "step", "step", "continue").out, "here\n")

    def test_a_condition_that_fails_pauses(self):
        told = self.pdp("break CALL when 1/ac", "continue", "assert pc == CALL").err
        self.assertIn("1/ac: this divides by zero", told)

    def test_mistakes(self):
        for terms, message in (("hits 0", "count from 1"), ("hits =>2", "count from 1"),
                               ("log {ac", "'}' is missing"), ("when NO", "neither"),
                               ("hits 1 hits 2", "write: break")):
            self.assertIn(message, self.pdp(f"break CALL {terms}", status=1).err)


class Backward(VerbTest):
    def test_to_breakpoints_watches_and_the_beginning(self):
        told = self.factorial(
            "continue", "break FACT when r2 & 1", "watch RESULT", "back continue",
            "assert pc == KEEP", "back continue", "assert r2 == 1", "back continue",
            "assert r2 == 3", "back continue", "assert pc == 1000", "back continue",
            "assert pc == 1000", "continue", "assert r2 == 3").err
        self.assertIn("will be changed to 00000018", told)
        self.assertEqual(told.count("back at its beginning"), 2)

    def test_to_a_registers_change_that_meets_a_condition(self):
        self.factorial("continue", "watch r3 when r3 == 6", "back continue", "assert r5 == 6",
                       "assert r3 == 2", "step", "assert r3 == 6")

    def test_hits_go_back_too(self):
        self.factorial("break FACT hits 2", "continue", "until KEEP", "back continue",
                       "assert r2 == 3", "back 10", "continue", "assert pc == FACT",
                       "assert r2 == 3")

    def test_lines_both_ways(self):
        source = "A, CLA; IAC\nB, JMS SUB; IAC\nC, HLT\nSUB, 0\nD, IAC; IAC\nE, JMP I SUB"
        for commands in ("step line/B", "step 2 lines/D", "step line/B/next line/C",
                         "until C/C/back line/B+1/back 2 lines/D", "until C/C/back line over/B",
                         "until B+1/B+1/back over/B/back line/A", "until E/E/back 2 lines over/B"):
            steps = commands.split("/")
            self.pdp(*(f"assert pc == {step}" if i % 2 else step for i, step in enumerate(steps)),
                     source=source)
        told = self.pdp("step line", "back 2 lines", source=source, status=1).err
        self.assertIn("has run only 1 line\n", told)


class Names(VerbTest):
    def test_the_machine_that_has_the_name_is_meant(self):
        result = self.sim("ucb", commands=[
            "break IDLE", "break ucb", "deposit r15 12", "examine host r15", "deposit right03 5",
            "print right03", "continue", "examine r1", "examine r15", "back write right03"])
        self.assertRegex(result.out, r"\A000E .*\nr15 00000012\nright03 = 5 \(05\)\nr1  ..\nr15 ")
        self.assertIn("ucb: right03 will be changed", result.err)

    def test_a_name_that_none_has(self):
        for command, message in (("examine pbp 200", "no machine 'pbp'; it has pdp"),
                                 ("break NOSUCH", "no such symbol, and the room has no machine"),
                                 ("deposit NOSUCH 1", "'NOSUCH' is neither"),
                                 ("deposit pdp 1", "write: deposit")):
            self.assertIn(message, self.pdp(command, status=1).err)

    def test_an_empty_line_in_a_pipe_is_nothing(self):
        result = self.sim("pdp8", self.pdp8(PDP8), "-i", stdin="step\n\n\nassert pc == CALL\n")
        self.assertEqual(result.err.count("is at"), 1)
