"""Going backward, and saved rooms. The reference is a run that went only forward."""

import random

from tests.rooms.guests import GuestTest
from tests.rooms.saved_file import Record, SavedFile, sealed
from tests.support import ROOT, SEED

KEYS = "write\n20\n12\nread\n20\n12\n"
COUNTER = "L, ISZ N\n JMP L\n HLT\nN, 7770"


def state(*machines):
    return [command for machine in machines
            for command in (f"registers {machine}", f"examine {machine} 0 1777",
                            f"cycles {machine}")]


class Past(GuestTest):
    def tran(self):
        self.tool("asmpdp8", "-o", "hello.oct", ROOT / "examples/pdp8/hello.pal")
        return "tran", "deck=hello.oct", "start=200"

    def shown(self, room, commands, **options):
        """What the commands after the last "|" show."""
        commands = [command if command != "|" else "help quit" for command in commands]
        return self.sim(*room, commands=commands, **options).out.split("leave the simulator\n")[-1]

    def test_back_undoes_steps(self):
        loop = self.s360("L: LA 1,1(1); ST 1,256; B L")
        for room, time, machine in ((self.tran(), "6.2s", "pdp"), (("ucb",), "1s", "ucb"),
                                    (("ipl", loop), "1s", "host")):
            start, end = [f"run for {time}", f"step {machine} 5"], ["|", *state(machine)]
            self.assertEqual(self.shown(room, [*start, "step 40", "back", "back 39", *end]),
                             self.shown(room, [*start, *end]))

    def test_a_run_from_an_earlier_time_ends_as_the_first_did(self):
        for room, machine, other in ((("ucb",), "ucb", "host"), (self.tran(), "host", "pdp")):
            end = ["|", f"examine {other} 0 1777", f"registers {machine}"]
            self.assertEqual(self.shown(room, ["run", f"back {machine} 3000", "run", *end],
                                        stdin=KEYS),
                             self.shown(room, ["run", *end], stdin=KEYS))

    def test_history_is_what_a_trace_shows(self):
        for room in (("pdp8", self.pdp8("TLS\n" + COUNTER)),
                     ("ipl", self.s360("LA 1,9; L: BCT 1,L"))):
            traced = self.sim(*room, commands=["trace instructions", "run"]).err.splitlines()
            self.assertEqual(self.shown(room, ["run", "|", "history 12"]).splitlines(),
                             traced[-13:-1])

    def test_back_to_a_write_by_an_instruction_and_by_the_channel(self):
        self.sim("pdp8", self.pdp8(COUNTER), commands=[
            "run", "back pdp write N", "assert pdp N == 7777", "back pdp write N",
            "assert pdp N == 7776",
            "assert pdp pc == L"])
        told = self.sim("ipl", self.s360("BR 14"), commands=[
            "run", "back host write 8", "assert host 8 == 00000000"]).err
        self.assertIn("by a unit", told)

    def test_what_cannot_be_undone(self):
        for command, message in (("back 99", "only 16 instructions"),
                                 ("back pdp write 300", "no run"),
                                 ("back pdp write 200", "since a command"),
                                 ("back pdp write ac", "register")):
            self.assertIn(message, self.sim("pdp8", self.pdp8(COUNTER), commands=["run", command],
                                            status=1).err)

    def test_any_session_is_restored_whole(self):
        dice = random.Random(SEED)
        for room, machines in ((("ucb",), ("host", "ucb")), (self.tran(), ("host", "pdp"))) * 3:
            commands = [f"run for {dice.randrange(1000, 9000)}ms"]
            for _ in range(12):
                machine = dice.choice(machines)
                commands += dice.choice((
                    [f"run for {dice.randrange(900000)}us"],
                    [f"step {machine} {dice.randrange(1, 99)}"],
                    [f"watch {machine} pc", "run for 1s", f"watch {machine} off"],
                    [f"back {machine} 2"],
                    [f"go {machine} 500"], [f"deposit {machine} 1770 {dice.randrange(8)}"]))
            end = ["|", *state(*machines), "run for 1s", *state(*machines)]
            first = self.shown(room, [f'type "{KEYS}"'.replace("\n", "\\n"), *commands,
                                      "save s.sav", *end])
            self.assertEqual(self.shown(["s.sav"], end), first, commands)
            self.assertNotIn("warning", self.sim("s.sav", commands=["quit"]).err)

    def test_files_go_back_with_the_room(self):
        self.write("paper.txt", "AB")
        program = self.pdp8("L, RFC; RSF; JMP .-1; CLA; RRB; PLS; PSF; JMP .-1\n"
                            "ISZ N; JMP L; HLT\nN, -2")
        self.sim("pdp8", program, "reader=paper.txt", "punch=out.pt",
                 commands=["watch pdp N", "run", "save s.sav", "watch pdp off", "run",
                           "restore s.sav"])
        self.assertEqual(self.read("out.pt"), b"AB")
        (self.folder / "paper.txt").unlink()
        self.assertIn("out.pt: note: the next run will write",
                      self.sim("s.sav", commands=["step"]).err)
        self.assertEqual(self.read("out.pt"), b"A")
        self.write("out.pt", "MINE")
        self.sim("s.sav")
        self.assertEqual([self.read(name) for name in ("out.pt", "out.pt.old1", "out.pt.old2")],
                         [b"AB", b"AB", b"MINE"])
        self.assertIn("a unit writes", self.sim("s.sav", commands=["save out.pt"], status=1).err)

    def test_a_damaged_file_is_refused(self):
        program = self.pdp8(COUNTER)
        self.sim("pdp8", program, commands=["step 3", "save s.sav"])
        good, old = self.read("s.sav"), (ROOT / "tests/rooms/saved/tran-1.sav").read_bytes()
        for data, message in ((good[:-9], "cut short"),
                              (good[:12] + b"\3" + good[13:], "version 3"),
                              (good[:12] + b"\0" + good[13:], "version 0"),
                              (b"run\n", "not a saved room"),
                              (sealed(good[:-4] + b"K\1\7\0"), "offset"),
                              (sealed(old[:-4] + b"K\1\7\0"), "offset"),
                              (sealed(old[:-4] + b"C\0\6\0quit\0"), "offset")):
            told = self.sim("pdp8", program, commands=["restore " + self.write("bad.sav", data)],
                            status=1)
            self.assertIn(message, told.err)

    def test_a_past_that_goes_astray_is_dropped(self):
        def spoil_check(saved):
            saved.journal[-1].numbers[-1] ^= 1 << 14

        def spoil_record(saved):
            saved.journal[-1] = Record("K", [7, 65])

        def spoil_checkpoint(saved):
            saved.snapshots[-2].set_number("pdp", "pc", 0o10000)

        end = ["|", *state("pdp")]
        self.sim("pdp8", self.pdp8(COUNTER), commands=["step 6", "save s.sav"])
        for spoil in (spoil_check, spoil_record, spoil_checkpoint):
            saved = SavedFile(self.read("s.sav"))
            spoil(saved)
            bad = self.write("bad.sav", saved)
            for command, status in (("history", 0), ("back", 1), ("back pdp write N", 1),
                                    ("picture p.svg pda", 1)):
                result = self.sim(bad, commands=[command], status=status)
                self.assertEqual(result.out, "")
                self.assertEqual(result.err.count("does not come out as it did, and is dropped"), 1)
                self.assertEqual(result.err.count("earlier past is not kept"), status)
            self.assertEqual(self.shown([bad], ["history", "step 5", "back 2", *end]),
                             self.shown(["s.sav"], ["step 3", *end]))

    def test_a_room_of_version_1_goes_on_with_todays_behaviours(self):
        old = ROOT / "tests/rooms/saved/tran-1.sav"
        self.sim(old, commands=["back pdp 30", "step pdp 5", "save s.sav"])
        saved = SavedFile(self.read("s.sav"))
        self.assertEqual([saved.snapshots[i].number("the room", "of_old") for i in (0, -1)], [1, 0])
        self.assertEqual(self.shown(["s.sav"], ["|", "history pdp 40"]),
                         self.shown([old], ["back pdp 25", "|", "history pdp 40"]))
