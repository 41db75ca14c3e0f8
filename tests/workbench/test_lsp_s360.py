"""isere lsp on a 360's source, with its macros, members and columns."""

from tests.workbench.lsp_client import ServerTest

MAIN = """\
MAIN     CSECT
         USING MAIN,15
LOOP     L     3,COUNT             COUNT is a remark here
         BUMP  COUNT,BY=2,MODE=F
         BCT   3,LOOP
         MVC   TEXT(L'TEXT),=C'COUNT'
         BR    14
COUNT    DC    F'5'
F        DC    A(COUNT),A(SIZE),C'F'
         COPY  FIELDS
         END
"""
BUMP = """\
         MACRO
&NAME    BUMP  &WHAT,&BY=1,&MODE=
.* Adds to a word.
         AIF   ('&BY' EQ '0').DONE
&NAME    LA    1,&BY
         A     1,&WHAT
         ST    1,&WHAT
.DONE    MEND
"""
FIELDS = "SIZE     EQU   4\nTEXT     DS    CL5\n"


def card(text, mark=" ", number=""):
    return (text.ljust(71) + mark + number).rstrip() + "\n"


class Program(ServerTest):
    def setUp(self):
        super().setUp()
        self.files({"isere.project": "isere-project 1\nlibrary lib\n", "main.s": MAIN,
                    "lib/bump.mac": BUMP, "lib/fields.cpy": FIELDS,
                    "lib/unused.mac": " MACRO\n UNUSED\n MEND\n"})
        self.editor.open("main.s")

    def places(self, method, place, name="main.s", **more):
        return self.editor.places(method, name, place, **more)

    def test_the_words_for_a_margin(self):
        document = {"uri": self.editor.uri("main.s")}
        answer = self.editor.request("isere/words", {"textDocument": document})
        self.assertEqual(answer["language"], "asm360")
        self.assertEqual([(line["line"], line["words"]) for line in answer["lines"]][:5],
                         [(2, "000000  5830 F01C"), (3, "000004  4110 0002"),
                          (4, "000010  4630 F000"), (5, "000014  D204 F029 F030"),
                          (6, "00001A  07FE")])

    def test_definitions(self):
        self.assertEqual(self.editor.messages("main.s"), [])
        for place, expected in (("3,COU|NT", ("main.s", 8, "COUNT")),
                                ("L'TEXT|", ("lib/fields.cpy", 2, "TEXT")),
                                ("|BUMP", ("lib/bump.mac", 2, "BUMP")),
                                ("B|Y=2", ("lib/bump.mac", 2, "BY")),
                                ("|FIELDS", ("lib/fields.cpy", 1, "SIZE     EQU   4"))):
            self.assertEqual(self.places("definition", place), [expected])
        self.assertEqual(self.places("definition", "|COUNT is"), [])

    def test_references_leave_out_remarks_strings_types_and_a_macro_s_own_words(self):
        self.assertEqual([line for _, line, _ in self.places("references", "|COUNT    DC")],
                         [3, 4, 8, 9])
        self.assertEqual(self.places("references", "|F        DC"), [("main.s", 9, "F")])
        self.assertEqual(self.places("references", "(|SIZE", context={"includeDeclaration": False}),
                         [("main.s", 9, "SIZE")])
        self.assertEqual(len(self.editor.ask("documentHighlight", "main.s", "3,|LOOP")), 2)

    def test_within_a_macro(self):
        self.editor.open("lib/bump.mac")
        self.assertEqual(self.editor.messages("lib/bump.mac"), [])
        found = self.places("references", "1,|&BY", "lib/bump.mac")
        self.assertEqual([place[:2] for place in found],
                         [("lib/bump.mac", 2), ("lib/bump.mac", 4), ("lib/bump.mac", 5),
                          ("main.s", 4)])
        self.assertEqual(self.places("definition", ").|DONE", "lib/bump.mac"),
                         [("lib/bump.mac", 8, "DONE")])
        self.assertEqual(self.editor.offers("lib/bump.mac", "A     1,&W|"), ["&WHAT"])
        self.assertEqual(self.editor.offers("lib/bump.mac", ").|DONE"), [".DONE"])

    def test_hover(self):
        self.assertEqual(self.editor.hover("main.s", "3,|COUNT").split("\n\n"),
                         ["COUNT: label, X'00001C' in MAIN, length 4", "Defined at line 8:",
                          "COUNT    DC    F'5'", "000000  5830 F01C"])
        self.assertEqual(self.editor.hover("main.s", "|BCT").split("\n\n"),
                         ["BCT R1,D2(X2,B2)",
                          "Takes one from R1, and branches unless that leaves zero.",
                          "000010  4630 F000"])
        self.assertIn("SIZE: constant, 4", self.editor.hover("main.s", "|SIZE"))
        hover = self.editor.hover("main.s", "|BUMP")
        self.assertIn("&NAME BUMP &WHAT,&BY=1,&MODE=\n\nAdds to a word.", hover)
        self.assertRegex(hover, r"000004  4110 0002 +LA +1,2\n000008  5A10 F01C +A +1,COUNT\n"
                                r"00000C  5010 F01C +ST +1,COUNT$")

    def test_completion(self):
        self.editor.replace("main.s", "         BR", "         bal\n         UN\n         BR")
        for place, expected in ((" bal|", ["bal", "balr"]), (" UN|", ["UNPK", "UNUSED"]),
                                ("3,CO|UNT", ["COUNT"]), ("2,M|ODE", ["MAIN", "MODE="]),
                                ("COPY  F|", ["FIELDS"]), ("COUNT is a r|", []), ("=C'C|", []),
                                ("(SI|", ["SIZE"])):
            self.assertEqual(self.editor.offers("main.s", place), expected, place)

    def test_each_operation_has_its_line(self):
        items = self.editor.ask("completion", "main.s", " |BR")["items"]
        self.assertGreater(len(items), 250)
        self.assertEqual([item["label"] for item in items
                          if item["kind"] != 2 and "documentation" not in item], [])

    def test_outline(self):
        self.editor.replace("main.s", "         END", BUMP + "AREA     DSECT\nX DS F\n END")
        self.assertEqual(self.editor.outline("main.s"),
                         [("MAIN", ["LOOP", "COUNT", "F", ("BUMP", [])]), ("AREA", ["X"])])

    def test_a_message_in_an_unsaved_member_is_shown_there_and_at_the_copy(self):
        self.editor.open("lib/fields.cpy", FIELDS + " DC A(LOOP,BAD)\n")
        self.assertEqual(self.editor.messages("lib/fields.cpy"), [(3, "BAD", "BAD is not defined")])
        self.assertEqual(self.editor.messages("main.s"),
                         [(10, "FIELDS", "fields.cpy:3: BAD is not defined")])
        self.editor.close("lib/fields.cpy")
        self.assertEqual(self.editor.messages("main.s"), [])
        self.assertEqual(self.editor.messages("lib/fields.cpy"), [])

    def test_a_message_in_a_macro_is_shown_there_and_at_the_call(self):
        self.editor.replace("main.s", "BUMP  COUNT", "BUMP  NONE")
        self.assertEqual(self.editor.messages("main.s"),
                         [(4, "BUMP", f"bump.mac:{line}: NONE is not defined") for line in (6, 7)])
        self.assertEqual([found[0] for found in self.editor.messages("lib/bump.mac")], [6, 7])
        self.editor.close("main.s")
        self.assertEqual(self.editor.messages("lib/bump.mac"), [])

    def test_a_member_is_taken_up_by_a_program_that_is_opened_later(self):
        self.editor.close("main.s")
        self.editor.open("lib/fields.cpy", FIELDS + " DC A(LOOP)\n", "asm360")
        self.assertEqual(self.editor.messages("lib/fields.cpy"), [])
        self.assertEqual(self.places("definition", "|LOOP", "lib/fields.cpy"), [])
        self.editor.open("main.s")
        self.assertEqual(self.places("definition", "|LOOP", "lib/fields.cpy"),
                         [("main.s", 3, "LOOP")])

    def test_a_missing_macro_or_library_says_where_it_was_sought(self):
        self.editor.replace("main.s", "BUMP ", "NOMAC")
        self.assertIn(f"it was sought in {self.editor.folder}/lib;",
                      self.editor.messages("main.s")[0][2])
        self.editor.open("isere.project", "isere-project 1\nlibrary gone\n")
        told = f"this is not there; it was sought as {self.editor.folder}/gone"
        self.assertEqual(self.editor.messages("isere.project"), [(2, "gone", told)])
        self.assertEqual(self.editor.messages("main.s")[0][2], "isere.project:2: 'gone': " + told)

    def test_a_save_has_other_files_read_again(self):
        self.assertEqual(self.editor.messages("main.s"), [])
        self.write("lib/fields.cpy", "TEXT DS CL5\n")
        self.editor.notify("workspace/didChangeWatchedFiles", {"changes": []})
        self.assertEqual(self.editor.messages("main.s")[0][1], "SIZE")

    def test_rename_across_files(self):
        self.assertEqual(self.editor.rename("main.s", "(|SIZE", "WIDTH"),
                         {"main.s": MAIN.replace("SIZE", "WIDTH"),
                          "lib/fields.cpy": FIELDS.replace("SIZE ", "WIDTH")})
        self.assertEqual(self.editor.rename("main.s", "|BY=2", "&UP"),
                         {"main.s": MAIN.replace("BY=", "UP="),
                          "lib/bump.mac": BUMP.replace("&BY", "&UP")})

    def test_rename_refuses(self):
        for place, new, reason in (("3,|LOOP", "count", "already the name of a label"),
                                   ("3,|LOOP", "R5", "a constant, from the run-time library"),
                                   ("3,|LOOP", "A B", "not a name"),
                                   ("3,|LOOP", "9A", "not a name"),
                                   ("3,|LOOP", "A.B", "not a name"), ("|BCT", "X", "language"),
                                   ("|BUMP", "X", "library"), ("|FIELDS", "X", "names a file"),
                                   ("a re|mark", "X", "no name here")):
            self.refuses("main.s", place, new, reason)

    def test_the_project_s_other_programs_share_a_member(self):
        self.files({"isere.project": "isere-project 1\nlibrary lib\nprogram other.s\n",
                    "other.s": "B CSECT\n DC A(SIZE)\nWIDTH DS F\n COPY FIELDS\n END\n"})
        self.assertIn(("other.s", 2, "SIZE"), self.places("references", "(|SIZE"))
        self.assertIn("A(SPAN)", self.editor.rename("main.s", "(|SIZE", "SPAN")["other.s"])
        self.refuses("main.s", "(|SIZE", "WIDTH", "already")
        self.editor.close("main.s")
        self.editor.open("lib/fields.cpy", FIELDS + " DC A(WIDTH,BAD)\n")
        self.assertEqual([found[1] for found in self.editor.messages("lib/fields.cpy")], ["BAD"])

    def test_names_that_the_linker_joins(self):
        self.editor.open("other.s", "B CSECT\n ENTRY E\n EXTRN X\nE DC V(MAIN),A(X)\n END\n")
        self.assertEqual(self.places("definition", "V(|MAIN", "other.s"), [("main.s", 1, "MAIN")])
        self.assertIn(("other.s", 4, "MAIN"), self.places("references", "|MAIN"))
        self.refuses("main.s", "|MAIN", "NEW", "other.s is linked to it")
        self.refuses("other.s", "|E DC", "NEW",
                     "E cannot be renamed: the linker joins it to other modules by that name")
        self.refuses("other.s", "A(|X", "NEW", "linker")
        self.assertIn("other.s", self.editor.rename("other.s", "|B CSECT", "NEW"))


class Alone(ServerTest):
    def rename(self, text, place, new):
        self.editor.open("a.s", text, "asm360")
        self.assertEqual(self.editor.messages("a.s"), [])
        return self.editor.rename("a.s", place, new)["a.s"]

    def test_rename_keeps_fields_continuations_and_sequence_numbers_in_their_columns(self):
        def source(name):
            return (card(f"{name:8} DC    A({name}),", "X", "00000010") +
                    card(f"               {f'A({name})':19} a remark", " ", "00000020") +
                    card(f"         DC    {f'A({name})':20}it's " + "long".rjust(31, "."), " ",
                         "00000030") + card("         END", " ", "00000040"))
        for new in ("A", "LONGNAME"):
            self.assertEqual(self.rename(source("ABC"), "|ABC", new), source(new))

    def test_rename_with_tabs_and_accents_before_the_sequence_number(self):
        text = "A\tDC\tC'é',A(A)" + "\t" * 6 + "00000010\r\n\tEND\r\n"
        first = self.rename(text, "|A", "ABCDEFGHI").split("\r\n")[0]
        self.assertEqual(first.expandtabs().index("00000010"), 72)
        self.assertEqual(first.split()[:3], ["ABCDEFGHI", "DC", "C'é',A(ABCDEFGHI)"])

    def test_rename_up_to_column_71(self):
        text = "A DS F\n DC A(" + "0+" * 31 + "A)\n END\n"
        self.assertEqual(len(self.rename(text, "|A DS", "AB").split("\n")[1]), 71)
        self.refuses("a.s", "|A DS", "ABC",
                     "a.s:2: with that name the statement would not keep to its card's columns; "
                     "if it has a remark, shorten that")

    def test_rename_in_a_card_that_its_operands_fill(self):
        text = "AB DS F\n" + card(" DC A(" + "0+" * 31 + "AB+", "X") + " " * 15 + "0)\n END\n"
        self.assertIn("CD+X", self.rename(text, "|AB DS", "CD"))
        self.refuses("a.s", "|AB DS", "C", "columns")
        self.editor.replace("a.s", "AB+X\n" + " " * 15 + "0", "0+AX\n" + " " * 15 + "B")
        self.refuses("a.s", "|AB DS", "CD", "broken between two cards")

    def test_rename_is_refused_if_a_macro_makes_something_of_the_name(self):
        self.editor.open("a.s", " MACRO\n M &A\n DC C'&A',A(&A)\n&A.X DS F\n MEND\n"
                                "ONE M TWO\nTWO DC A(TWOX)\n END\n", "asm360")
        self.refuses("a.s", "|TWO DC", "SIX", "that would give a new message, at a.s:")
        self.refuses("a.s", "|TWOX", "SIX", "new message")
        self.editor.replace("a.s", "A(TWOX)", "A(0)")
        self.refuses("a.s", "|TWO DC", "SIX", "change the code")

    def test_rename_reaches_skipped_lines_and_keeps_each_macro_s_variables_apart(self):
        text = (" MACRO\n M &A\n GBLA &G\n DC A(&A,&G,X)\n MEND\n MACRO\n N &A\n MEND\n GBLA &G\n"
                " AGO .ON\n DC A(X)\n.ON ANOP\nX M 1\nY EQU 0\n END\n")
        self.editor.open("a.s", text.replace("X M", "X DS F\n M"), "asm360")
        text = self.editor.text("a.s")
        for place, new, old, count in (("|X DS", "Z", "X", 3), ("M |&A", "&B", "&A", 2),
                                       ("|&G", "&H", "&G", 3), ("|.ON", ".UP", ".ON", 2)):
            self.assertEqual(self.editor.rename("a.s", place, new)["a.s"],
                             text.replace(old, new, count))
        self.refuses("a.s", "M |&A", "G", "new message")

    def test_a_macro_alone_needs_no_end_but_has_its_own_messages(self):
        self.editor.open("BUMP", BUMP + "* The end.\n", "asm360")
        self.assertEqual(self.editor.messages("BUMP"), [])
        self.editor.replace("BUMP", "&MODE=", "&BY=")
        self.assertEqual(self.editor.messages("BUMP"), [(2, "&BY", "&BY is already declared")])

    def test_an_argument_that_only_looks_like_the_call_s_name(self):
        text = " MACRO\n&N FILE &DD=\n&N DC C'&DD'\n MEND\nOUT FILE DD=OUT\n END\n"
        self.assertEqual(self.rename(text, "|OUT", "NEW"), text.replace("OUT", "NEW", 1))

    def test_the_run_time_library(self):
        self.editor.open("a.s", "A CSECT\n USING A,R15\n WTO 'HI'\n BR R14\n END\n")
        self.assertEqual(self.editor.messages("a.s"), [])
        self.assertRegex(self.editor.hover("a.s", "|WTO"), r"C8C9 +DC +C'HI'")
        self.assertRegex(self.editor.places("definition", "a.s", "|WTO")[0][0], "macros.lib$")
        self.refuses("a.s", "|WTO", "SAY", "one of the installed files defines it")
        self.refuses("a.s", "|R14", "BACK", "no statement defines it")
