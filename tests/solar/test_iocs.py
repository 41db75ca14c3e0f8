"""IOCS16's exchanges and its monitor's functions, as chapters 2 to 6 of its manual have them."""

import random
import re

from tests.solar.model import SolarTest
from tests.support import SEED

TELETYPE = "unit 0 teletype; fu FU1 teletype; task T priority=10"
LINE = "text=0123456789"  # takes a second


class Exchanges(SolarTest):
    def test_emod_returns_at_the_end_and_imod_at_once(self):
        result = self.solar(f"{TELETYPE}; T EMOD+OUT FU1 {LINE}; T IMOD+OUT FU1 {LINE}; T WEIO")
        self.assertEqual((result.outcomes, result.times), ("000A 8000 000A", [1, 1, 2]))

    def test_only_one_task_waits_for_an_exchange_and_it_may_be_another(self):
        result = self.solar(f"""{TELETYPE}; T IMOD+OUT FU1 {LINE} at=5000; task U priority=11
            U WEIO at=5000; task V priority=12; V WEIO at=5000""")
        self.assertEqual((result.tasks, result.outcomes), ("T V U", "8000 A=6000 000A"))

    def test_ibmod_frees_the_tasks_buffer(self):
        result = self.solar(f"{TELETYPE}; T IBMOD+OUT FU1 text=AB buffer=5000",
                            "run for 1ms; deposit 5000 5858; run")
        self.assertEqual((result.outcomes, result.times), ("A=0000", [0]))
        self.assertTrue(result.out.rstrip().endswith("\nAB"))

    def test_an_empty_pool_holds_the_task(self):
        script = f"""{TELETYPE}; unit 1 tape access=write; fu FU2 tape; T IBMOD+OUT FU1 {LINE}
            T IBMOD+OUT FU2 {LINE}"""
        self.assertEqual(self.solar(script, settings="pool=1").times, [0, 1])
        self.assertEqual(self.solar(script, settings="pool=2").times, [0, 0])

    def test_irmod_wakes_a_task_with_the_unit(self):
        result = self.solar(f"""{TELETYPE}; unit 1 tape access=write; fu FU2 tape
            T IRMOD+OUT FU1 {LINE} semaphore=5000; T IRMOD+OUT FU2 {LINE} semaphore=5000
            T WAIT semaphore=5000; T WAIT semaphore=5000""")
        self.assertEqual(result.outcomes, "8000 8000 A=0002 A=0001")

    def test_a_stop_code_ends_an_exchange_and_is_counted(self):
        script = f'{TELETYPE}; T EMOD+IN+CA FU1 stop="\\r." buffer=5000; type "AC\\rX"'
        self.assertEqual(self.solar(script).outcomes, "0003")
        self.assertEqual(self.words(0x5000, 2, script), "41C3 8D00")
        self.assertEqual(self.solar(f"{TELETYPE}; T EMOD+OUT+CA FU1 text=AB.CD stop=.").outcomes,
                         "0003")

    def test_without_its_code_it_ends_at_inpmax_or_at_its_own_count(self):
        result = self.solar(f"""{TELETYPE}; T EMOD+IN+CA FU1 stop=.; T EMOD+IN+CA FU1 stop=. count=2
            type ABCDEFGH""", settings="inpmax=4")
        self.assertEqual(result.outcomes, "0004 0002")

    def test_nulls_are_dropped_unless_nsn(self):
        for function, words in (("EMOD+IN", "4142"), ("EMOD+IN+NSN", "4100")):
            self.assertEqual(self.words(0x5000, 1, f"{TELETYPE}; T {function} FU1 count=2 "
                                        "buffer=5000", stdin=b"A\0B"), words)

    def test_requests_queue_by_priority_and_not_by_arrival(self):
        result = self.solar(f"""{TELETYPE}; T EMOD+OUT FU1 {LINE}
            task LOW priority=30; LOW DELAY for=1ms; LOW EMOD+OUT FU1 {LINE}
            task HIGH priority=20; HIGH DELAY for=2ms; HIGH EMOD+OUT FU1 {LINE}""")
        self.assertEqual((result.tasks, result.times), ("T HIGH LOW", [1, 2, 3]))

    def test_symbolic_units_ze_and_me(self):
        result = self.solar(f"""{TELETYPE}; su SU1 FU1; su SU2 ZE; task MINE role=me
            MINE EMOD+OUT FU1 text=ME; T EMOD+OUT SU1 text=A; T EMOD+OUT SU2 text=A
            T EMOD+OUT ME text=A""")
        self.assertEqual((result.tasks, result.outcomes), ("T T MINE T", "0001 0000 0002 A=0000"))

    def test_the_watchdog_needs_the_clock(self):
        script = f"{TELETYPE}; fu FU2 teletype watchdog=200ms; %s; T EMOD+OUT FU2 {LINE}"
        result = self.solar(script % "T START CK")
        self.assertEqual((result.outcomes, result.times), ("A=0000 5000", [0, 0.2]))
        self.assertIn("\n0\n", result.out)  # the second character would end at 200.1 ms
        self.assertEqual(self.solar(script % "T STOP CK").outcomes, "A=0000 000A")

    def test_extended_iocbs_reach_the_cda_and_a_partition(self):
        script = f"""{TELETYPE}; deposit 18 1000 1001; T EMOD+IN FU1 count=2 zone=cda buffer=4
            T EMOD+IN FU1 count=2 zone=1000 buffer=5; T EMOD+IN FU1 count=2 zone=cda buffer=20
            type AABB"""
        self.assertEqual(self.solar(script, settings="memory=128K").outcomes, "0002 0002 6000")
        self.assertEqual(self.words(0x10004, 2, script, settings="memory=128K"), "4141 4242")


class MonitorFunctions(SolarTest):
    def journals(self, attaching):
        script = "unit 0 teletype; fu FU1 teletype; su SU1 FU1; su SU2 FU1"
        for task, priority, delay in ((1, 20, 0), (2, 10, 1)):
            steps = [f"PUA SU{task}"] * attaching
            for line in "ABC":
                steps += [f'EMOD+OUT SU{task} text="J{task}{line} "', "DELAY for=1ms"]
            steps = [f"DELAY for={delay + 1}ms", *steps, *[f"PUD SU{task}"] * attaching]
            script += f"; task T{task} priority={priority}"
            script += "".join(f"; T{task} {step}" for step in steps)
        return self.solar(script, settings="narrate=off").out.strip()

    def test_the_two_journals(self):
        self.assertEqual(self.journals(False), "J1A J2A J1B J2B J1C J2C")
        self.assertEqual(self.journals(True), "J1A J1B J1C J2A J2B J2C")

    def test_the_answers_of_pua_and_pud(self):
        result = self.solar(f"""{TELETYPE}; T PUD FU1; T PUA FU1; T PUA FU1; T PUA FU9; T PUA ZE
            T IMOD+OUT FU1 {LINE}; T PUD FU1""")
        self.assertEqual(result.outcomes, "A=4000 A=0000 A=4000 A=6000 A=0000 8000 A=0000")
        self.assertEqual(result.times[-1], 1)

    def test_kill_ends_one_exchange_and_the_clears_also_those_that_wait(self):
        for function, last in (("KILL FU1", "000A"), ("SCLEAR FU1", "4800"), ("CLEAR", "4800")):
            result = self.solar(f"""{TELETYPE}; T EMOD+OUT FU1 {LINE}; task U priority=11
                U EMOD+OUT FU1 {LINE}; task K priority=12; K {function}""")
            self.assertEqual((result.tasks, result.outcomes), ("K T U", f"A=0000 4800 {last}"))

    def test_the_clears_detach_and_clear_is_for_masters(self):
        for function, zone, outcomes in (("SCLEAR FU1", "from=4000", "A=0000 0001"),
                                         ("CLEAR", "", "A=0000 0001"),
                                         ("CLEAR", "from=4000", "A=6000")):
            result = self.solar(f"""{TELETYPE}; T PUA FU1; task U priority=11 {zone}; U {function}
                U EMOD+OUT FU1 text=A""")
            self.assertEqual(result.outcomes, f"A=0000 {outcomes}")

    def test_pusi(self):
        result = self.solar(f"""{TELETYPE}; T PUSI FU1; T PUA FU1; T IMOD+OUT FU1 text=A; T PUSI FU1
            T KILL FU1; T PUSI FU1; T PUSI FU9; T KILL FU9; T SCLEAR FU9""")
        self.assertEqual(re.findall(r"A=(\w+) X=(\w+)", result.out),
                         [("0000", "0000"), ("0000", "C000"), ("0800", "4000")])
        self.assertTrue(result.outcomes.endswith("A=6000 A=6000 A=6000"))

    def test_the_three_alarms(self):
        alarm = "task ALARMS role=alarm; ALARMS PUSI ZE"
        for script, then, number in (
                ("unit 0 teletype", "attention teletype", 1),
                ("unit 1 tape; fu FU2 tape; fault tape ipi=1; task T; T EMOD+IN FU2 count=2",
                 "", 3),
                (TELETYPE, "attention teletype; " * 4, 4)):
            result = self.solar(f"{alarm}; {script}", f"{then}; run")
            self.assertEqual(re.findall(r"ALARM +(\d):", result.out), [str(number)])
            self.assertIn("ALARMS", result.tasks)
        self.assertNotIn("ALARM", self.solar(TELETYPE, "attention teletype; " * 3 + "run").out)


class Malformed(SolarTest):
    SYSTEM = f"""{TELETYPE}; unit 1 disk access=write cylinders=4; unit 2 tape access=write
        fu FU2 tape; fu D1 disk length=4; task S priority=11 from=4000 to=40FF"""

    def test_each_kind_of_bad_iocb_is_refused(self):
        for request, outcome in (
                ("T EMOD+OUT FU9 count=1", "6000"), ("T EMOD+OUT FU1 count=0", "6000"),
                ("T EMOD+OUT FU1 count=16384", "6000"), ("T 8300 FU1 count=1", "6000"),
                ("T EMOD+IN D1 count=3", "6000"), ("T EMOD+IN+CA FU2 stop=.", "6000"),
                ("T IBMOD+IN FU1 count=1", "A=6000"), ("T IBMOD+OUT FU1 count=81", "A=6000"),
                ("T 0400 FU1", "A=6000"), ("T RWD FU1", "A=6000"), ("T 4F00 FU2", "A=6000"),
                ("S EMOD+OUT FU1 count=4 buffer=FF", "6000"), ("S IOCS at=FFF", "A=6000"),
                ("S EMOD+OUT FU1 count=4 zone=0", "6000"), ("T EMOD+OUT ME count=1", "A=6000"),
                ("S IRMOD+OUT FU1 count=1 semaphore=80", "6000")):
            self.assertEqual(self.solar(f"{self.SYSTEM}; {request}").outcomes, outcome, request)

    def test_random_words_get_an_answer_each(self):
        chance = random.Random(SEED)
        for _ in range(20):
            script = self.SYSTEM.replace("fu FU1 teletype", "fu FU1 teletype watchdog=1s")
            task = chance.choice("TS")
            for at in range(0x10, 0x100, 8):
                words = [chance.choice((chance.randrange(0x10000), chance.randrange(64), 0xFFFF))
                         for _ in range(8)]
                function = chance.choice((0x80, 0xA0, 0xC1, 0xA2, 0x84, chance.randrange(256)))
                words[2] = function << 8 | chance.choice((1, 2, 13, chance.randrange(256)))
                place = at + 2 + 0x4000 * (task == "T")
                script += f"; deposit {0x4000 + at:X} " + " ".join(f"0{w:X}" for w in words)
                script += f"; {task} IOCS at={place:X}"
            result = self.solar(script)
            self.assertIn("has ended all its tasks", result.err)
            self.assertEqual(result.out.count(": A="), 30)

    def test_a_wrong_line_of_a_script_is_shown(self):
        for line, message in (("T EMOD+OOT FU1", "a function is such as"),
                              ("T EMOD+OUT G1", "a unit is D1"), ("X PUA FU1", "no task 'X'"),
                              ("T EMOD+CA FU1", "CA and stop="), ("task U priority=10", "its own"),
                              ("fu FU1 tape", "no free functional unit"), ("T WEIO", "no IMOD"),
                              ("T EMOD+IN+OUT FU1", "a function"), ("T EMOD+IMOD FU1", "such as"),
                              ("T EMOD FU1 text=A", "add +OUT"),
                              ("volume tape V 0:4", "no disk"), ("volume disk V 4", "ADDRESS:")):
            self.assertRegex(self.solar(f"{self.SYSTEM}; {line}", status=1).err,
                             rf"test.room:10(:\d+)?: error: .*{re.escape(message)}")
