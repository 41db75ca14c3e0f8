"""In each built-in room, a run that is saved at random instants and taken up by a new process each
time has the trace, the screen, the files, the registers and the storage of an unbroken one.

Only an instant at which two machines run can change the course, as it ends their turns early. If
one has, the reference is one process that stops at just those instants."""

from tests.rooms.courses import INSTANTS, Courses
from tests.support import ROOT


class Saved(Courses):
    def compare(self, name):
        self.begin(name)
        unbroken = self.in_one_process()
        instants = self.draw_instants(unbroken, INSTANTS)
        course, stretches = self.handed_on(instants)
        expected = self.in_one_process(stretches) if stretches and course != unbroken else unbroken
        for line, (one, other) in enumerate(zip(course.trace, expected.trace)):
            self.assertEqual(one, other, f"in line {line} of the trace, after saves at {instants}")
        self.assertEqual(len(course.trace), len(expected.trace))
        self.assertEqual(course.screen, expected.screen)
        self.assertEqual(course.ending, expected.ending)
        self.assertEqual(course.files.keys(), expected.files.keys())
        self.assertEqual([name for name in course.files
                          if course.files[name] != expected.files[name]], [])

    def test_each_room_has_a_workload(self):
        self.assertEqual({name.partition("_")[0] for name in self.names()},
                         {path.stem for path in ROOT.glob("systems/*/*.room")
                          if path.stem == path.parent.name})

    def test_a_run_whose_time_is_up_while_units_go_on_has_not_ended(self):
        program = self.pdp8("TLS\n HLT\n TSF\n IAC\n HLT")
        for cut in ([], ["run for 1ms"]):
            self.sim("pdp8", program, commands=["after start pdp", *cut, "run",
                                                "assert pdp pc == 205", "assert pdp ac == 0"])


for workload in Saved.names():
    setattr(Saved, f"test_{workload}", lambda self, name=workload: self.compare(name))
