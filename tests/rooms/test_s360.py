"""What Hercules cannot show: where a 360 is not a 370, and what depends on time. Expected values
are from the Principles of Operation."""

import re

from tests.rooms.guests import GuestTest

# Leaves the old PSW of a program interruption in R2 and R3.
TRAP = "MVC 104(8),=A(0,TRAPPED); {}; TRAPPED: LM 2,3,40"
# Start I/O and Test I/O that leave the condition code in a register.
CONDITION = "BALR {0},0; SLL {0},2; SRL {0},30"


class Processor(GuestTest):
    def after(self, names, code, data="", *parameters):
        return self.registers("host", names, "ipl", self.s360(code, data), *parameters)

    def test_an_operand_off_its_boundary_is_a_specification_exception(self):
        for statement in ("LH 1,1(,15)", "L 1,2(,15)", "ST 1,2(,15)", "LD 0,4(,15)",
                          "CVD 1,4(,15)", "LM 1,2,2(15)", "LPSW 4(15)", "STE 0,1(,15)"):
            self.assertEqual(self.after("r2 r3", TRAP.format(statement)), "00000006 8000100A")

    def test_later_instructions_are_operation_exceptions(self):
        for text in ("BF1F0000", "0E24", "F00000000000", "B2050000", "BA000000", "0D10",
                     "B7000000", "AF000000", "3604"):
            self.assertEqual(self.after("r2", TRAP.format(f"DC X'{text}'")), "00000001", text)

    def test_ascii_mode_changes_signs_and_zones(self):
        code = "LPSW ASCII; GO: LA 1,5; CVD 1,D; UNPK Z+1(3),D; L 2,D+4; L 3,Z"
        data = "D: DS D; ASCII: DC X'00080000',A(GO); Z: DC F'0'"
        self.assertEqual(self.after("r2 r3", code, data), "0000005A 005050A5")

    def test_an_exception_under_execute_has_the_length_of_the_execute(self):
        self.assertEqual(self.after("r2 r3", TRAP.format("EX 0,=H'0'")), "00000001 8000100A")

    def test_storage_ends_where_the_room_says(self):
        code = TRAP.format("L 4,=A(16*1024); L 5,0(,4)")
        self.assertEqual(self.after("r2", code, "", "memory=16K"), "00000005")
        self.assertEqual(self.after("r2", code, "", "memory=18K"), "00000000")

    def test_addresses_wrap_at_16M(self):
        code = "L 4,=X'00FFFFFE'; MVC 0(4,4),=X'11223344'; LH 2,0; LH 3,0(,4)"
        self.assertEqual(self.after("r2 r3", code, "", "memory=16M"), "00003344 00001122")

    def test_the_timer_interrupts_when_it_turns_negative(self):
        # The first interruption has been pending since the timer left zero.
        code = ("MVC 80(4),=A(300*256); MVC 88(8),=A(0,FIRST); LPSW WAIT;"
                "FIRST: MVC 88(8),=A(0,SECOND); LPSW WAIT; SECOND: L 2,24; L 3,80")
        deck = self.s360(code, "DS 0D; WAIT: DC X'01020000',A(0)")
        self.assertEqual(self.registers("host", "r2 r3", "ipl", deck), "01020080 FFFFFF00")
        started = self.sim("ipl", deck, commands=["break host 1000", "run", "run"]).err
        first, last = map(float, re.findall(r"after ([\d.]+) m?s", started))
        self.assertAlmostEqual(last - first / 1000, 1, delta=0.01)

    def test_a_program_with_no_handler_fails_with_its_first_exception(self):
        result = self.sim("ipl", self.s360("SR 2,2; DR 2,2"), status=1)
        self.assertIn("a fixed-point-divide exception at 001002", result.err)

    def test_a_machine_that_can_never_go_on_ends_the_run(self):
        self.assertIn("loops on one branch at 001000", self.sim("ipl", self.s360("B *")).err)
        deck = self.s360("LPSW WAIT", "DS 0D; WAIT: DC X'80020000',A(0)")
        self.assertIn("waits for an interruption", self.sim("ipl", deck).err)


class InterruptKey(GuestTest):
    # Counts the external interruptions in R2, and has the last one's old PSW in R3.
    CODE = ("MVC 80(4),=A({timer}); MVC 88(8),=A(0,TAKEN); SR 2,2; SR 3,3; {first}; LPSW WAIT;"
            "TAKEN: LA 2,1(,2); L 3,24; LPSW WAIT")
    DATA = "DS 0D; WAIT: DC X'01020000',A(0)"

    def deck(self, timer="-256", first="NOPR 0"):
        return self.s360(self.CODE.format(timer=timer, first=first), self.DATA)

    def shown(self, room, *commands):
        return self.registers("host", "r2 r3", *room, commands=commands)

    def room(self, **guest):
        self.deck(**guest)
        return [self.write("t.room", "machine host s360\nload host test.obj\n"
                                     "deposit host r15 1000\nstart host\n")]

    def test_each_press_ends_an_enabled_wait(self):
        self.assertEqual(self.shown(self.room(), "run"), "00000000 00000000")
        self.assertEqual(self.shown(self.room(), "run", *["interrupt host", "run"] * 2),
                         "00000002 01020040")

    def test_presses_are_held_as_one_while_it_is_masked(self):
        self.assertEqual(self.shown(self.room(), "interrupt host", "interrupt host", "run"),
                         "00000001 01020040")

    def test_it_is_reported_together_with_the_timer(self):
        room = self.room(timer="0", first="L 1,=F'9000'; BCT 1,*")
        self.assertEqual(self.shown(room, "interrupt host", "run"), "00000001 010200C0")

    def test_it_ends_a_loop_on_one_branch(self):
        room = self.room(first="SSM WAIT; B *")
        self.assertEqual(self.shown(room, "run", "interrupt host", "run"), "00000001 01000040")

    def test_it_is_saved_and_replayed(self):
        self.sim(*self.room(), commands=["interrupt host", "save a.saved"])
        self.assertEqual(self.shown(["a.saved"], "run"), "00000001 01020040")
        self.assertEqual(self.shown(self.room(), "run", "interrupt host", "run", "back host"),
                         "00000001 01020040")

    def test_the_load_key_clears_it(self):
        code = "L 2,24; MVC 88(8),=A(0,TAKEN); SSM =X'01'; TAKEN: L 3,24"
        self.assertEqual(self.shown(["ipl", self.s360(code)], "interrupt host", "ipl host 00C",
                                    "run").split()[1], "01000080")

    def test_only_a_360_has_one(self):
        self.assertIn("pdp has no INTERRUPT key", self.sim(
            "pdp8", self.pdp8("*200\nHLT"), commands=["interrupt pdp"], status=1).err)


class Channels(GuestTest):
    def room(self, code, data, units):
        self.s360(code, data)
        self.write("cards.txt", "ONE\nTWO\n")
        return self.write("test.room", "machine host s360\nunit host 00C reader\n" + units
                          + "\nattach host 00C test.deck\nipl host 00C\n")

    def conditions(self, steps, data, units):
        """Each step ends with an I/O instruction. Returns their codes, and the last CSW."""
        code = ";".join(f"{step};{CONDITION.format(2 + i)}" for i, step in enumerate(steps))
        names = " ".join(f"r{2 + i}" for i in range(len(steps)))
        shown = self.registers("host", names + " r0 r1",
                               self.room(code + "; LM 0,1,64", data, units)).split()
        return [int(word) for word in shown[:-2]], " ".join(shown[-2:])

    def test_a_selector_works_for_one_unit_at_a_time(self):
        steps = ["MVC 72(4),=A(READ); SIO X'109'", "SIO X'10E'", "TIO X'10E'", "TCH X'100'",
                 "HIO X'109'", "W: TCH X'100'; BC 2,W", "SIO X'10E'", "TIO X'109'", "TCH X'100'",
                 "TCH X'200'"]
        self.assertEqual(self.conditions(steps, "ORG TEST+256; READ: CCW X'0A',0,X'20',9",
                                         "unit host 109 console\nunit host 10E printer"),
                         ([0, 2, 2, 2, 2, 1, 2, 1, 0, 3], "00001108 0C000009"))

    def test_a_selector_at_work_holds_back_another_unit_s_status(self):
        code = ("SR 3,3; MVC 120(8),=A(0,INPUT); MVC 72(4),=A(LINE); SIO X'109'; LPSW WAIT;"
                "INPUT: LR 2,3; LH 3,58; LTR 2,2; BNZ OUT; LPSW WAIT; OUT: LTR 2,2")
        room = self.room(code, "LINE: CCW 9,LINE,X'20',8; WAIT: DC X'40020000',A(0)",
                         "unit host 109 console\nunit host 11F console")
        told = self.sim(room, commands=["until host 1000", "attention host 11F", "run",
                                        "examine host r2", "examine host r3"]).out
        self.assertEqual(sorted(told.split()[-3::2]), ["00000109", "0000011F"])

    def test_the_multiplexor_works_for_several(self):
        steps = ["MVC 72(4),=A(READ); SIO 9", "SIO X'1F'", "SIO 9", "TCH 0", "HIO 9", "HIO X'1F'",
                 "SIO X'77'"]
        codes, _ = self.conditions(steps, "READ: CCW X'0A',0,X'20',9",
                                   "unit host 009 console\nunit host 01F console")
        self.assertEqual(codes, [0, 0, 2, 0, 1, 1, 3])

    def test_ends_apart_leave_the_unit_busy_between_them(self):
        steps = ["MVC 72(4),=A(LINE); SIO 14", "W: TIO 14; BC 2,W", "L 10,68; SIO 14",
                 "L 11,68; X: TIO 14; TM 68,X'10'; BO X; TIO 14"]
        code = ";".join(steps) + "; L 12,68"
        room = self.room(code, "LINE: CCW 9,TEST,0,1",
                         "unit host 00E printer ends=apart")
        self.assertEqual(self.registers("host", "r10 r11 r12", room), "08000000 10000000 04000000")

    def test_faults_in_the_first_ccw_end_start_io_at_once(self):
        for caw, ccw in (("A(C+4)", "2,0,0,1"), ("X'01',AL3(C)", "2,0,0,1"), ("A(C)", "8,C,0,1"),
                         ("A(C)", "2,0,0,0"), ("A(C)", "0,0,0,1"), ("A(X'FFFFF8')", "2,0,0,1")):
            codes, csw = self.conditions(["XC 64(8),64; MVC 72(4),W; SIO 12"],
                                         f"W: DC {caw}; C: CCW {ccw}", "")
            self.assertEqual((codes, csw), ([1], "00000000 00200000"), (caw, ccw))

    def test_an_immediate_command_ends_start_io_at_once(self):
        self.assertEqual(self.conditions(["XC 64(8),64; MVC 72(4),=A(C); SIO 12"],
                                         "C: CCW 3,0,0,1", ""), ([1], "00000000 0C000000"))

    def test_a_transfer_in_channel_cannot_follow_another(self):
        _, csw = self.conditions(["MVC 72(4),=A(C); SIO 12; W: TIO 12; BC 2,W"],
                                 "C: CCW 3,0,X'40',1; CCW 8,*+8,0,0; CCW 8,C,0,0", "")
        self.assertEqual(csw[9:13], "0020")

    def test_the_csw_points_past_a_transfer_in_channel_that_leads_nowhere(self):
        for target in ("C+2", "X'FFFFF8'"):
            _, csw = self.conditions(["MVC 72(4),=A(C); SIO 12; W: TIO 12; BC 2,W"],
                                     f"ORG TEST+256; C: CCW 3,0,X'40',1; CCW 8,{target},0,0", "")
            self.assertEqual(csw[:13], "00001110 0020")

    def test_a_chain_waits_for_each_device_end_but_its_last(self):
        for unit in ("080", "180"):
            steps = [f"MVC 72(4),=A(C); SIO X'{unit}'", f"W: TIO X'{unit}'; BC 2,W"]
            chain = "ORG TEST+256; C: CCW 3,0,96,1; CCW X'1F',0,96,1; CCW X'1F',0,32,1"
            self.assertEqual(self.conditions(steps, chain, f"unit host {unit} tape access=scratch"),
                             ([0, 1], "00001118 08000001"))

    def test_a_pci_interrupts_while_the_program_goes_on(self):
        code = ("MVC 72(4),=A(C); MVC 120(8),=A(0,TAKEN); SIO 14; LPSW WAIT;"
                "TAKEN: L 2,68; L 3,56; TIO 14;" + CONDITION.format(4))
        room = self.room(code, "C: CCW 9,TEST,X'08',1; WAIT: DC X'80020000',A(0)",
                         "unit host 00E printer")
        self.assertEqual(self.registers("host", "r2 r3 r4", room), "00800001 8002000E 00000002")

    def test_the_reader_tells_the_end_once_and_is_then_not_ready(self):
        read = "SIO 12; TIO 12; BC 2,*-4; L {},68"
        code = "MVC 72(4),=A(C);" + ";".join(read.format(r) for r in (2, 3, 4))
        deck = self.s360(code, "C: CCW 2,X'800',X'20',80")
        self.assertEqual(self.registers("host", "r2 r3 r4", "ipl", deck,
                                        "data=" + self.write("data.txt", "A CARD\n")),
                         "0C000000 0D000050 0E000050")


class Units(GuestTest):
    def perform(self, unit, ccws, data):
        return self.s360(f"MVC 72(4),=A(C); SIO X'{unit}'; TIO X'{unit}'; BC 2,*-4",
                         "C: " + ";".join(f"CCW {ccw}" for ccw in ccws) + ";" + data)

    def test_the_printer_spaces_overprints_and_skips(self):
        deck = self.perform("00E", ["X'11',T,X'40',3", "X'01',T,X'40',1", "X'89',T+1,X'40',1",
                                    "X'93',T,X'40',1", "X'09',T,0,2"], "T: DC C'AB '")
        self.sim("ipl", deck, "printer=out.txt")
        self.assertEqual(self.read("out.txt"), b"AB\n\nA\rB\n\f" + b"\n" * 6 + b"AB\n")

    def test_the_punch_makes_images_or_text(self):
        deck = self.perform("00D", ["X'41',T,0,2"], "T: DC C'AB'")
        self.sim("ipl", deck, "punch=out.pch")
        self.sim("ipl", deck, "punch=out.txt")
        self.assertEqual(self.read("out.pch"), "AB".ljust(80).encode("cp037"))
        self.assertEqual(self.read("out.txt"), b"AB\n")
        self.assertIn("is lost", self.sim("ipl", deck).err)

    def test_the_console_reads_lines_and_prints_them(self):
        deck = self.perform("01F", ["X'01',T,X'40',2", "X'0A',T,X'60',4", "X'09',T,0,4"],
                            "T: DC C'? ..'")
        self.assertEqual(self.sim("ipl", deck, stdin="é1\r\nmore\n").out, "? é1\né1..\n")
        self.assertEqual(self.sim("ipl", deck, stdin="no end").out, "? no end\nno e\n")
        self.assertIn("keyboard ready", self.sim("ipl", deck).err)

    def test_the_request_key_gives_attention(self):
        deck = self.s360("MVC 120(8),=A(0,TAKEN); LPSW WAIT; TAKEN: L 2,56; L 3,68",
                         "DS 0D; WAIT: DC X'80020000',A(0)")
        self.assertEqual(self.registers("host", "r2 r3", "ipl", deck,
                                        commands=["run", "attention host 1F", "run"]),
                         "8002001F 80000000")
