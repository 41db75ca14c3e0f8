"""Firmware that breaks a rule is told which, where and when, and the channel goes on. The rules
that the board's wiring keeps by itself are in tests/unit/test_checker.c."""

import re

from tests.ucb.streams import NO_OPERATION, WRITE, Command, Operation, StreamTest, board

# It ends any command at once. Each test changes the lines that it names.
SOUND = {
    "start": "XMIT R1,~H'10' | MOVE R1,0,LB7 Z,Z,ECR | XMIT PRET,1,0 Z,STA,Z",
    "idle": "NZT RECO,1,* Z,TO,Z",
    "connect": "XMIT SEL,1,0 OI,STA,TI | NZT AO,1,*+2 Z,TO,Z | JMP *-1",
    "address": "MOVE R1,0,LB7 Z,Z,BI | NZT CO,1,* AI,TO,TI",
    "command": "NZT CO,1,*+2 AI_,TO,TI | JMP *-1",
    "status": "XMIT R2,~H'0C' | MOVE R2,0,LB7 Z,Z,BI",
    "offer": "NZT SO,1,* STI,TO,TI",
    "taken": "NZT SO,1,*+2 STI_,TO,TI | JMP *-1",
    "leave": "NZT SLO,1,*+2 Z,TO,Z | JMP *-1 | XMIT SEL,1,1 Z,STA,Z",
    "end": "NOP Z,RZTI,RZBI | JMP 3",
}
ACCEPT = "XMIT R2,~0 | MOVE R2,0,LB7 Z,Z,BI"
INTERFACE_CHECK = 0x0002


class WrongFirmware(StreamTest):
    def perform(self, changes, operations, status):
        lines = [line.strip() for part in {**SOUND, **changes}.values() for line in part.split("|")]
        self.write("unit.s", "".join(f" {line}\n" for line in ["ORG 0", *lines, "END"]))
        self.tool("asm8x300", "unit.s")
        return self.run_streams(board("ucb", 0x10, firmware="unit.elf"), operations, status=status)

    def breaks(self, rule, *operations, **changes):
        """The line to be blamed has the comment `;!`."""
        told = self.perform(changes, operations, 1).err
        place = re.search(r"unit\.s:(\d+).* error: (.*) \(ucb at \w{4}, after \d\.\d{9} s\)", told)
        self.assertIn(rule, place[2])
        self.assertIn(";!", self.read("unit.s").decode().splitlines()[int(place[1]) - 1])

    def checks(self, rule, **changes):
        write = Operation([Command(WRITE, b"AB")])
        self.breaks(rule, write, **changes)
        self.assertEqual(write.status, INTERFACE_CHECK)

    def test_the_unchanged_firmware_keeps_every_rule(self):
        operation = Operation([Command(NO_OPERATION)])
        self.perform({}, [operation], 0)
        self.assertEqual(str(operation), "cc 1, 0C00, 0")

    def test_two_in_tags(self):
        self.checks("rule 1: only one", command="NOP Z,Z,Z", offer="NOP STI,Z,TI ;!")

    def test_an_in_tag_without_a_connection(self):
        self.checks("rule 2: an in-tag", connect="XMIT SEL,1,0 AI,STA,TI ;!")

    def test_connecting_without_select(self):
        self.breaks("rule 3: operational-in may rise", idle="XMIT SEL,1,0 OI,STA,TI ;!")

    def test_leaving_under_select(self):
        self.checks("rule 3: operational-in may fall", status="XMIT SEL,1,1 Z,STA,Z ;!")

    def test_dropping_a_tag_before_its_answer(self):
        self.checks("rule 5", offer="NOP STI,Z,TI | NOP STI_,Z,TI ;!")

    def test_answering_with_another_address(self):
        self.checks("rule 6: the address",
                    address="XMIT LB7,5,3 Z,Z,BI | NZT CO,1,* AI,TO,TI ;!")

    def test_changing_bus_in_under_its_tag(self):
        self.checks("rule 8: bus-in", offer="NOP STI,Z,TI | XMIT LB7,1,0 Z,Z,BI ;!")

    def test_raising_a_tag_while_the_last_answer_is_up(self):
        self.checks("rule 9: an in-tag", command="NOP AI_,Z,TI | NOP STI,Z,TI ;!")

    def test_passing_select_late(self):
        self.checks("rule 10: select-out", connect="NOP | " * 8 + "NOP Z,VSOS,Z ;!")

    def test_leaving_bus_in_behind(self):
        self.breaks("rule 10: the in-tags and bus-in", Operation([Command(NO_OPERATION)]),
                    leave="NZT SLO,1,*+2 Z,TO,Z | JMP *-1 | NOP OI_,Z,TI ;!")

    def test_ignoring_a_disconnect(self):
        self.breaks("rule 10: operational-in must fall", Operation([Command(WRITE)], halt=2),
                    status=ACCEPT, leave="HALT ;!")

    def test_stalling_in_a_sequence(self):
        self.checks("within 1 ms", status="HALT ;!")

    def test_stalling_between_bytes(self):
        self.checks("within 500 ms", status=ACCEPT, leave="HALT ;!")

    def test_asking_for_an_address_that_the_room_lacks(self):
        self.breaks("rule 12: the unit must give",
                    idle="XMIT ASK,1,0 RI,STA,TI | NZT SLO,1,* Z,TO,Z | XMIT R1,~H'77'",
                    address="MOVE R1,0,LB7 Z,Z,BI | NZT CO,1,* AI,TO,TI ;!")

    def test_asking_without_end(self):
        self.breaks("1,000 times in vain", idle="NOP RI,Z,TI | NZT RECO,1,* Z,TO,Z ;!")

    def test_presenting_an_empty_status_without_end(self):
        self.checks("1,000 times in vain", status=ACCEPT, offer="NZT SO,1,* STI,TO,TI ;!",
                    leave="JMP *-3")

    def test_a_unit_is_stopped_at_its_twentieth_report(self):
        early = {"status": "XMIT R2,~H'0C' | MOVE R2,0,LB7 Z,Z,BI | NOP SI,Z,TI | NOP SI_,Z,TI"}
        told = self.perform(early, [Operation([Command(NO_OPERATION)]) for _ in range(25)], 1).err
        self.assertIn("ucb is stopped, after 20 reports from the checker", told)
        self.assertEqual(told.count("error: rule "), 20)

    def test_a_time_out_tells_what_was_awaited(self):
        told = self.perform({"status": "HALT"}, [Operation([Command(WRITE)])], 1).err
        self.assertIn("the channel waits for status_in to rise", told)
        self.assertRegex(told, r"bus_out is \w\w and bus_in \w\w, and these are up: operational_")

    def test_letting_go_of_the_common_memory_too_soon(self):
        told = self.perform({"status": "NOP Z,RQST,Z | NOP Z,SUPRQ,Z | " + SOUND["status"]},
                            [Operation([Command(NO_OPERATION)])], 1).err
        self.assertRegex(told, r"unit\.s:14.*before the access is over")
