"""The limits of files and of messages, from both sides."""

import os

from tests.rooms.test_volumes import tap
from tests.support import ToolTest

MB = 1 << 20


class Sizes(ToolTest):
    def zeros(self, name, size):
        os.truncate(self.folder / self.write(name, ""), size)
        return name

    def test_the_messages_that_are_shown(self):
        for kind, severity, status in (("warning", 1, 0), ("error", 8, 1)):
            for count in (100, 101):
                source = self.write("t.s", f" MNOTE {severity},'M'\n" * count + " END\n")
                told = self.tool("asm360", source, status=status).err
                self.assertEqual(told.count(f"{kind}: M"), 100)
                self.assertEqual(f"further {kind}s are not shown" in told, count > 100)

    def test_any_file_and_raw_storage(self):
        """A file of the greatest length is read, and only then found too long for storage."""
        self.tool("isere-load", "map", self.zeros("t.raw", 16 * MB))
        for size, message in ((16 * MB + 1, "raw storage is at most 16 MB"),
                              (128 * MB, "raw storage is at most 16 MB"),
                              (128 * MB + 1, "the file is longer than the limit of 128 MB")):
            told = self.tool("isere-load", "dump", self.zeros("t.raw", size), status=1).err
            self.assertEqual(told, f"t.raw: error: {message}\n")

    def test_the_lines_of_a_text(self):
        for count, message in ((4000000, "the file is empty but for blank lines"),
                               (4000001, "the file has more than the limit of 4000000 lines")):
            told = self.tool("asm360", self.write("t.s", "\n" * count), status=1).err
            self.assertEqual(told, f"t.s: error: {message}\n")

    def test_a_block_of_a_tape(self):
        self.tool("isere-load", "dump", self.write("t.tap", tap([b"A" * MB])))
        self.write("t.tap", tap([b"A" * (MB + 1)]))
        self.assertIn("limit of 1 MB", self.tool("isere-load", "dump", "t.tap", status=1).err)
