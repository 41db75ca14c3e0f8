"""Includes run downward, as docs/architecture.md lays the folders out."""

import re
import unittest
from graphlib import TopologicalSorter

from tests.support import ROOT

MACHINES = {f"sim/{name}" for name in "s360 pdp8 x300 units bustag ucb solar".split()}
LAYERS = [{"sim/core"}, MACHINES, {"sim/monitor"}, {"sim/debug"}, {"sim/host"}]


def includes(*folders):
    """What each module includes. A module is a path without its extension."""
    found = {}
    for path in (path for folder in folders for path in (ROOT / folder).glob("*.[ch]")):
        module = str(path.relative_to(ROOT).with_suffix(""))
        others = set(re.findall(r'#include "(.*)\.h"', path.read_text())) - {module}
        found.setdefault(module, set()).update(others)
    return found


class Layers(unittest.TestCase):
    def test_nothing_includes_what_lies_above_it(self):
        for level, layer in enumerate(LAYERS[:-1]):
            above = (*(folder for higher in LAYERS[level + 1:] for folder in higher), "lib/tool")
            self.assertEqual([(module, other) for module, others in includes(*layer).items()
                              for other in others if other.startswith(above)], [])

    def test_the_monitor_s_modules_have_no_cycle(self):
        modules = includes("sim/monitor", "sim/debug", "sim/host")
        self.assertLessEqual(set(modules), set(TopologicalSorter(modules).static_order()))
