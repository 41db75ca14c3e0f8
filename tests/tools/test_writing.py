"""How every tool writes its files."""

import os
import shlex

from tests.support import BUILD, ToolTest

SOURCE = "A CSECT\n DC F'1'\n END\n"
OBJECT_SIZE = 240


class Writing(ToolTest):
    def setUp(self):
        super().setUp()
        self.write("a.s", SOURCE)

    def shell(self, line, **options):
        return self.peer("sh", "-c", f"PATH={shlex.quote(str(BUILD / 'bin'))}:$PATH; {line}",
                         **options)

    def test_a_link_is_written_through_even_to_a_new_file(self):
        (self.folder / "far").mkdir()
        (self.folder / "far/second").symlink_to("../new.obj")
        (self.folder / "first").symlink_to("far/second")
        for _ in range(2):
            self.tool("asm360", "-o", "first", "a.s")
            self.assertTrue((self.folder / "first").is_symlink())
            self.assertEqual(len(self.read("new.obj")), OBJECT_SIZE)

    def test_other_names_the_mode_and_the_owner_survive(self):
        path = self.folder / "a.obj"
        for old, linked in (("short", False), ("short", True), ("long" * 999, True)):
            self.write("a.obj", old)
            if os.geteuid() == 0:
                os.chown(path, 12, 34)
            path.chmod(0o2750)
            if linked and not (self.folder / "other").exists():
                os.link(path, self.folder / "other")
            before = path.stat()
            self.tool("asm360", "a.s")
            after = path.stat()
            self.assertEqual((after.st_mode, after.st_uid, after.st_gid, after.st_nlink),
                             (before.st_mode, before.st_uid, before.st_gid, before.st_nlink))
            self.assertEqual(after.st_size, OBJECT_SIZE)
        self.assertEqual(sorted(os.listdir(self.folder)), ["a.obj", "a.s", "other"])

    def test_a_log_that_the_shell_appends_to_is_not_replaced(self):
        for redirected in ("/dev/stderr 2", "/dev/stdout ", "/dev/fd/3 3"):
            self.write("log", "earlier\n")
            self.shell(f"asm360 a.s -l {redirected}>>log")
            self.assertRegex(self.read("log"), b"(?s)^earlier\n.*CSECT")

    def test_two_outputs_on_one_file_are_wrong_usage(self):
        self.tool("asm360", "a.s")
        (self.folder / "link").symlink_to("new")
        for line in ("asm360 -o new -MF new a.s", "asm360 -o new -l ./new a.s",
                     "asm360 -l new -MF link a.s", "asm360 -o new.d -MD a.s",
                     "asm360 -o new.obj -l new.d -MD a.s", "isere-link -o new --map ./new a.obj",
                     "asm360 -o - -l - a.s", "asm360 -o - -l out a.s >out"):
            self.assertIn("cannot both go", self.shell(line, status=2).err, line)
        self.assertFalse((self.folder / "new").exists())
        self.shell("asm360 -o /dev/null -l /dev/null a.s")

    def test_no_output_replaces_anything_that_was_read(self):
        self.tool("asm360", "a.s")
        self.tool("asm360", self.write("unused.s", SOURCE.replace("A", "B", 1)))
        self.write("macros", "./ ADD NAME=M\n MACRO\n M\n MEND\n")
        self.write("m.inc", "* nothing\n")
        self.write("x.s", " INCLUDE 'm.inc'\n JMP 0\n END\n")
        for line in ("asm360 -I macros -l macros a.s", "asm360 -o - a.s >>a.s",
                     "isere-link -L unused.obj -o unused.obj a.obj",
                     "isere-link -L unused.obj --map unused.obj a.obj",
                     "asm8x300 -MF m.inc x.s"):
            self.assertIn("would replace", self.shell(line, status=1).err, line)

    def test_a_new_disk_keeps_what_was_there_unless_that_was_a_new_disk(self):
        def make(*options):
            return self.tool("isere-load", "disk", "-o", "d.2314", *options).err
        self.assertEqual(make("--cylinders", 3, "--label", "FIRST") + make("--cylinders", 2), "")
        used = self.read("d.2314")[:-1] + b"\1"
        for number, contents in enumerate((used, b"no disk at all"), 1):
            self.write("d.2314", contents)
            self.assertIn(f"kept in d.2314.old{number}", make("--cylinders", 2))
            self.assertEqual(self.read(f"d.2314.old{number}"), contents)
