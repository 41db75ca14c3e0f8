"""usage: python3 -m tests.rooms.drop_fields [WORKLOAD]...

Repeats test_saved.py with each field in turn left out of the saved files, as if its table had no
such row, and lists those whose loss is not noticed. test_tables.py has to stand in for them.
"""

import re
import sys

from tests.rooms.courses import GIVEN, INSTANTS, SAVED, Courses
from tests.rooms.saved_file import SavedFile
from tests.support import BUILD

PATIENCE = 3  # seconds


def rows_of(saved):
    """The stored fields of each row, by the type of their part and the row's name."""
    types = {words[1]: words[2] for words in saved.commands() if words[0] == "machine"}
    for words in saved.commands():
        if words[0] == "unit":
            types[words[1], int(words[2], 16)] = words[3]
    rows = {}
    for part, name in saved.present.fields:
        machine, _, rest = re.sub(r"(?<=task) .*|(?<=file) .*", "", part).partition(" ")
        address = re.fullmatch(r"(?:left)?([\dA-F]+)", rest)
        unit = types.get((machine, int(address[1], 16)), rest) if address else rest
        common = re.search(r"(operator|subchannel)$", rest)
        kind = common[0] if common else f"{types.get(machine, machine)} {unit}".rstrip()
        event = name.rpartition(".")[0]
        row = event if (part, f"{event}.expires_in") in saved.present.fields else name
        rows.setdefault((kind, re.sub(r"\.\d+", ".N", row)), set()).add((part, name))
    return rows


class Trial(Courses):
    def tool(self, name, *arguments, **options):
        """Without one of its fields, a room may never end."""
        return self.peer("timeout", "-s", "KILL", PATIENCE, BUILD / "bin" / name, *arguments,
                         **options)

    def fresh_state(self, saved):
        """As the commands alone leave it."""
        fields, saved.present.fields = saved.present.fields, {}
        self.sim(self.write(GIVEN, saved), commands=[f"save {SAVED}"])
        saved.present.fields = fields
        return SavedFile(self.read(SAVED)).state()

    def is_noticed(self, keys, instants, expected):
        def drop(saved):
            for key in keys:
                saved.present.fields.pop(key, None)
        try:
            return self.handed_on(instants, drop)[0] != expected
        except AssertionError:
            return True

    def attempt(self, name, verdicts):
        """A field that has kept its first value at each instant cannot be missed."""
        self.begin(name)
        files = []
        instants = self.draw_instants(self.in_one_process(), INSTANTS)
        expected, _ = self.handed_on(instants, files.append)
        fresh, stored, changed = self.fresh_state(files[0]), {}, set()
        for saved in files:
            state = saved.state()
            for row, keys in rows_of(saved).items():
                verdicts.setdefault(row, "never changed")
                stored.setdefault(row, set()).update(keys)
                changed |= {row for key in keys if state[key] != fresh.get(key)}
        for row in sorted(changed):
            if verdicts[row] != "noticed":
                noticed = self.is_noticed(stored[row], instants, expected)
                verdicts[row] = "noticed" if noticed else "missed"


def main(names):
    verdicts = {}
    for name in names or Trial.names():
        trial = Trial()
        trial.setUp()
        trial.attempt(name, verdicts)
        trial.doCleanups()
    for kind in sorted({kind for kind, _ in verdicts}):
        own = {row: verdict for (other, row), verdict in verdicts.items() if other == kind}
        print(f"{kind}: {list(own.values()).count('noticed')} of {len(own)} noticed")
        for wanted in ("missed", "never changed"):
            if rows := [row for row in own if own[row] == wanted]:
                print(f"    {wanted}: {' '.join(rows)}")
    print(f"{list(verdicts.values()).count('noticed')} of {len(verdicts)} noticed")


if __name__ == "__main__":
    main(sys.argv[1:])
