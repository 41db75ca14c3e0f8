"""The project file, as `isere run` reads it."""

from tests.support import BUILD, ToolTest

SAYING = """\
MAIN     CSECT
         USING MAIN,15
         SAY   &SYSPARM
         LA    15,CODE
         BR    14
         END
"""
SAY = " MACRO\n SAY &A\n WTO '%s &A'\n MEND\n"


class Project(ToolTest):
    def files(self, project, **texts):
        for name, text in {"isere_project": "isere-project 1\n" + project, **texts}.items():
            path = self.folder / name.replace("__", "/").replace("_", ".")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)

    def shown(self, *arguments):
        return self.tool("isere", "run", *arguments).out

    def test_it_is_found_above_the_working_folder_and_options_come_before_it(self):
        self.files('# The macros.\nlibrary "my lib"  # one\nsysparm ONE\ndefine CODE=0\n',
                   **{"my lib__say_mac": SAY % "OURS"}, other__say_mac=SAY % "THEIRS",
                   a__b__main_s=SAYING)
        self.assertIn("OURS ONE", self.peer("sh", "-c", 'cd a/b && exec "$0" run main.s',
                                            BUILD / "bin/isere").out)
        self.assertIn("THEIRS TWO", self.shown("a/b/main.s", "-I", "other", "--sysparm", "TWO"))

    def test_a_definition_of_the_user_s_replaces_the_project_s(self):
        self.files("target 8x300\ndefine N=1 M=2\n", a_s=" XMIT N+M,R1\n HALT\n END\n")
        examine = ("-e", "run", "-e", "examine x300 r1")
        self.assertIn("r1  03", self.shown("a.s", *examine))
        self.assertIn("r1  07", self.shown("a.s", "-D", "n=5", *examine))

    def test_lines_for_some_files(self):
        self.files("files old/*.src x?.src\nlanguage pal\nswitches byte-shift\n"
                   "files new/*\nlanguage pal\nfiles *.none\nlibrary absent\n",
                   old__a_src="*200\nHLT\n1!2\n$\n", new__a_src="*200\nHLT\n1!2\n$\n",
                   new__x1_src="*200\nHLT\n1!2\n$\n")
        for name, word in (("old/a.src", "0102"), ("new/a.src", "0003"), ("new/x1.src", "0102")):
            self.assertIn(word, self.shown(name, "-e", "examine pdp 201"))

    def test_a_source_that_is_named_alone_stands_for_its_program(self):
        self.files("program a.pal b.pal\n", a_pal="*200\nHLT\nB\n", b_pal="B, 0\n$\n")
        self.assertIn("0202", self.shown("b.pal", "-e", "examine pdp 201"))

    def test_the_nearest_counts_and_an_installed_example_has_none(self):
        self.files("nonsense\n", in__isere_project="isere-project 1\n", in__a_pal="HLT\n$\n")
        self.shown("in/a.pal")
        self.assertIn("Hello, world", self.shown("examples/s360/hello.s"))

    def test_bad_lines_have_their_places(self):
        self.write("a.s", SAYING)
        for text, expected in (
                ("library x\n", "1: error: a project file starts with the line 'isere-project 1'"),
                ("# only this\n", " error: a project file starts with"),
                ("isere-project 2\n", "1:15: error: this release reads project files of version 1"),
                ("isere-project 1\n\n libary x\n", "3:2: error: there is no such setting"),
                ("isere-project 1\nlibrary\n", "2:1: error: library takes folders"),
                ("isere-project 1\nlibrary . x\n", "2:11: error: this is not there; it was sought"),
                ("isere-project 1\ndialect pal8 pald\n", "2:14: error: dialect takes one dialect"),
                ("isere-project 1\nlinks no\n", "2:7: error: links takes one of: allow, warn"),
                ("isere-project 1\ntarget vax\n", "2:8: error: there is no target 'vax'"),
                ("isere-project 1\nprogram a.s b.s\n", "2:13: error: this is not there"),
                ('isere-project 1\nsysparm "a\n', "2:9: error: the closing quotation mark"),
                ("isere-project 1\ndefine X\n", "2:8: error: for the 360, define takes a symbol")):
            self.write("isere.project", text)
            told = self.tool("isere", "run", "a.s", status=1).err
            self.assertIn("isere.project:" + expected, told)
