"""Each member of a struct that has a table of state is in that table, or is said to be no state.

A run shows only by luck that a field is missing. This reads the sources instead."""

import re
import unittest
from functools import cache

from tests.support import ROOT

TABLE = re.compile(r"(?s)StateField(?: (\w+)\[\] = |\[\]\))\{(.*?)\{0\}")
ROW = re.compile(r"STATE_(\w+)\(\s*(\"?[\w.]+\"?),\s*([\w.]+)(?:,\s*([\w.]+))?")


@cache
def text_of(path):
    return re.sub(r"(?s)/\*.*?\*/", "", (ROOT / path).read_text())


def with_headers(path):
    paths = [path]
    for path in paths:
        paths += [name for name in re.findall(r'#include "(.*)"', text_of(path))
                  if name not in paths and (ROOT / name).exists()]
    return "".join(map(text_of, paths))


def members_of(struct, text):
    """The type of each, by name. Those of a nameless union or struct are its own."""
    body = re.search(rf"(?ms)^(?:typedef )?struct {struct} {{(.*?)^}}", text)[1]
    body = re.sub(r"(?s)union {(.*?)};", r"\1", body)
    members = {}
    for declaration in re.sub(r"(union|struct) {|};", "", body).split(";")[:-1]:
        function = re.search(r"\(\*(\w+)\)", declaration)
        name = function[1] if function else re.search(r"(?s)(\w+)(\[.*)?$", declaration)[1]
        members[name] = declaration.split()[0]
    return members


def left_out(struct, rows, text, prefix=""):
    for name, kind in members_of(struct, text).items():
        path = prefix + name
        if any(row.startswith(path + ".") for row in rows):
            yield from left_out(kind, rows, text, path + ".")
        elif path not in rows:
            yield path


def survey():
    """For each table, the members that have no row; and in quotes, the rows that have no member."""
    found = {}
    for source in sorted(ROOT.glob("sim/*/*.c")):
        path = str(source.relative_to(ROOT))
        for name, body in TABLE.findall(text_of(path)):
            rows = ROW.findall(body)
            members = {f"{member}.{column}" if kind == "COLUMN" else member
                       for kind, first, member, column in rows if first[0] != '"'}
            struct, = {first for _, first, _, _ in rows if first[0] != '"'}
            found[f"{path} {name or 'state'}"] = {
                *left_out(struct, members, with_headers(path)),
                *(first for _, first, _, _ in rows if first[0] == '"')}
    return found


def excuses():
    listed = {}
    for line in (ROOT / "tests/rooms/not_state.txt").read_text().splitlines():
        if line.startswith("sim/"):
            table = listed[line] = set()
        elif line.startswith(" "):
            table.update(line.split()[1:])
    return listed


class Tables(unittest.TestCase):
    def test_each_member_has_a_row_or_a_reason(self):
        found, listed = survey(), excuses()
        self.assertEqual(found.keys(), listed.keys())
        for table in found:
            with self.subTest(table):
                self.assertEqual(found[table], listed[table])
