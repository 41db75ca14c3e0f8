"""Device modules under INTCAN: their own commands and errors, REQ, and the registers they spoil."""

import re

from tests.manual.dialogues import blocks
from tests.support import BUILD, ROOT
from tests.ucb.streams import (NO_OPERATION, READ, SENSE, WRITE, Operation, StreamTest, board,
                               device_source, do)

INTCAN = BUILD / "share/isere/systems/ucb/intcan.elf"
MODES = ("burst", "multiplex", "multibyte")
PEEK, DISCARD = 6, 7


class DeviceTest(StreamTest):
    def link(self, source=None, output="unit.elf", **entries):
        self.tool("asm8x300", "-o", "device.elf",
                  source or self.write("device.s", device_source(**entries)))
        return self.tool("isere-link", "-o", output, INTCAN, "device.elf").err

    def perform(self, *operations, mode="burst", script=()):
        self.run_streams(board("ucb", 0x10, mode, "unit.elf"), operations, script=script)
        return [f"{operation.status:04X}" + (f" {operation.commands[0].area.hex()}" if
                operation.commands and operation.commands[0].code % 2 == 0 else "")
                for operation in operations]


class Commands(DeviceTest):
    def test_devcmd_without_its_entry(self):
        source = (ROOT / "examples/ucb/mailbox.s").read_text()
        self.assertEqual(self.link(self.write("a.s", source)), "")
        line = source[:source.index("\nDEVCMD")].count("\n") + 2
        self.assertRegex(self.link(self.write("a.s", source.replace("DEVCMD,", "", 1))),
                         f"a.s:{line}: warning: .* looks for DEVCMD, .* no ENTRY")

    def test_the_manuals_commands_assemble(self):
        for page, word in (("ucb-firmware", "ENTRY DEVCMD"), ("ucb", "STI,TO,TI")):
            [lines] = [block for block in blocks(ROOT / f"docs/{page}.md") if word in str(block)]
            source = self.write("a.s", "\n".join([*lines, " END\n"]))
            self.assertEqual(self.tool("asm8x300", source).err, "")

    def test_running_off_the_end(self):
        self.tool("asm8x300", "-o", "a.elf", self.write("a.s", " ORG 0\n NOP\n NOP\n END\n"))
        self.write("a.room", "machine u ucb\nload u a.elf\nstart u\nrun\n")
        told = self.sim("a.room", status=1).err
        self.assertRegex(told, "reached 0002, .* at 0001, is from .*a.s:3")

    def test_the_mailbox(self):
        self.link(ROOT / "examples/ucb/mailbox.s")
        for mode in MODES:
            self.assertEqual(self.perform(
                do(READ), do(SENSE), do(NO_OPERATION), do(SENSE), do(WRITE, b"A"), do(SENSE),
                do(PEEK), do(READ), do(WRITE, b"BC"), do(SENSE), do(DISCARD), do(SENSE), do(PEEK),
                do(0x0B), do(SENSE), mode=mode),
                ["0200 ee", "0C00 40", "0C00", "0C00 40", "0C00", "0C00 00",
                 "0C00 41", "0C00 41", "0E00", "0C00 08", "0C00", "0C00 00", "0200 ee",
                 "0200", "0C00 80"])

    def test_it_sees_every_command_and_the_last_bit_gives_the_direction(self):
        """A read gives its own code. A write gets unit exception if its byte is its code."""
        self.link(DEVCMD="XMIT AUX,~0 | XOR R3,R4 | JMP ACCEPT", DEVGET="MOVE R4,R1 | JMP MORE",
                  DEVPUT="MOVE R4,AUX | XOR R1,AUX | NZT AUX,DEVSTOP | JMP EXHAUSTED")
        codes = [code for code in range(256) if code % 8 != 0]
        operations = [do(code, bytes([code]) if code % 2 else 1, pause=0) for code in codes]
        self.assertEqual(self.perform(Operation(), *operations), ["0000"] + [
            "0D00" if code % 2 else f"0C00 {code:02x}" for code in codes])

    def test_it_can_give_several_bytes_of_sense(self):
        self.link(DEVCMD="XMIT R4,~H'A1' | JMP ACCEPT",
                  DEVGET="MOVE R4,R1 | XMIT AUX,-1 | ADD R4,R4 | JMP MORE")
        self.assertEqual(self.perform(do(SENSE, 3)), ["0C00 a1a2a3"])

    def test_each_entry_can_fail_with_each_bit_of_sense(self):
        for entry, code, status, bit in (
                ("DEVCMD", 0x13, "0200", 0x80), ("DEVWRITE", WRITE, "0200", 0x40),
                ("DEVREAD", READ, "0200", 0x20), ("DEVPUT", WRITE, "0E00", 0x10),
                ("DEVGET", READ, "0E00", 0x08), ("DEVSTOP", WRITE, "0E00", 0x07)):
            spare = "XMIT AUX,4 | XOR R3,AUX | NZT AUX,*+2 | JMP STANDARD | " * (entry == "DEVCMD")
            self.link(**{entry: f"{spare}XMIT IVR,9 | XMIT R1,~{bit} | JMP FAILED"})
            for mode in MODES:
                outcome, sense = self.perform(do(code), do(SENSE), mode=mode)
                self.assertEqual((outcome[:4], sense), (status, f"0C00 {bit:02x}"), entry)

    def test_it_can_refuse_and_reject(self):
        self.link(DEVCMD="XMIT IVR,9 | XEC R3,* | JMP REFUSE | JMP REJECT | HALT | JMP STANDARD")
        self.assertEqual(self.perform(do(WRITE), do(READ), do(SENSE)),
                         ["1000", "0200 ee", "0C00 80"])

    def test_twelve_instructions_leave_time_for_a_disconnect_before_a_failure(self):
        self.link(DEVPUT="NOP | " * 10 + "XMIT R1,~8 | JMP FAILED")
        for answer in ("usual", "0ns"):
            for delay in range(0, 15000, 750):
                self.run_streams(board("ucb", 0x110, firmware="unit.elf", answer=answer),
                                 [write := do(WRITE)], channel=1, script=[
                                     "break ucb DEVWRITE", "run", "break ucb off",
                                     f"fault host 110 disconnect={delay}ns"])
                self.assertEqual(write.status, 0x0E00)

    def test_a_module_at_100_still_has_room(self):
        source = device_source().replace("RSECT", "ASECT\n ORG H'100'")
        self.assertEqual(self.link(self.write("fixed.s", source)), "")
        self.assertEqual(self.perform(do(WRITE), do(5)), ["0C00", "0200"])


class Priority(DeviceTest):
    def compete(self, req):
        """The lines, while two units write at once. The first is slow to come back."""
        self.link(output="second.elf", DEVINIT="XMIT REQ,1,1 Z,Z,ADHI | JMP IDLE")
        self.link(DEVINIT=f"XMIT REQ,1,{req} Z,Z,ADHI | JMP IDLE",
                  DEVPUT="NOP | " * 10 + "JMP MORE")
        writes = [do(WRITE, 100), do(WRITE, 100)]
        told = self.run_streams([*board("first", 0x10, "multiplex", "unit.elf", hold="0ns"),
                                 *board("second", 0x11, "multiplex", "second.elf")],
                                writes[:1], writes[1:], script=["trace tags"]).err
        self.assertEqual({str(write) for write in writes}, {"cc 0, 0C00, 0"})
        return told

    def test_req_keeps_a_later_unit_out(self):
        for req, between in ((0, range(1, 2)), (1, range(50, 101))):
            served = "".join(re.findall(r"\+address_in 1(.)", self.compete(req)))
            self.assertIn(served.rstrip("1").count("1"), between)

    def test_req_holds_request_in_from_the_first_byte_to_the_status(self):
        for req, requests in ((0, 1), (1, 10)):
            self.link(DEVINIT=f"XMIT REQ,1,{req} Z,Z,ADHI | JMP IDLE")
            told = self.run_streams(board("ucb", 0x10, "multiplex", "unit.elf"), [do(WRITE, 8)],
                                    script=["trace tags"]).err
            self.assertEqual((told.count("+request_in"), told.count("-request_in")),
                             (requests, requests))
            self.assertLess(told.rindex("-request_in"), told.index("+status_in 0C"))


class Registers(DeviceTest):
    def test_the_linker_warns_of_a_change_to_one_of_intcan_s(self):
        for statement, name in (("XMIT R11,0", "R11"), ("ADD R1,R11", "R11"),
                                ("MOVE LB7,0,R11 Z,BO,Z", "R11"), ("XOR R1,3,R2", "R2")):
            told = self.link(DEVPUT=f"{statement} | {statement} | JMP MORE")
            line = self.read("device.s").decode().splitlines().index(f"DEVPUT {statement}") + 1
            self.assertRegex(told, rf"\Adevice\.s:{line}: warning: this changes {name}, .*\n\Z")

    def test_reading_them_is_no_mistake(self):
        self.assertEqual(self.link(DEVPUT="MOVE R11,R4 | NZT R2,*+1 | XEC R11,* | JMP MORE"), "")
