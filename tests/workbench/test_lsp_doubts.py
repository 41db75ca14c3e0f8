"""isere lsp where a name is not what it seems, or has uses that are not in plain sight."""

from tests.workbench.lsp_client import Client, ServerTest

FUNCTION, VARIABLE = 12, 13
SHARING = "%s CSECT\n DC Q(PART)\nBLOCK COM\n DS F\nPIECE DXD F\nPART DSECT\n DS F\n END\n"
STRAY = "*200\r\nCOUNT, 0\r\n\r/\r\n TAD COUNT\r\n DCA BAD\r\n$\r\n"


class Linking(ServerTest):
    def project(self, programs, files):
        self.files({"isere.project": "isere-project 1\nlibrary .\n" + programs, **files})
        self.editor.open("a.s", language="asm360")

    def test_what_two_modules_define_together(self):
        self.project("program a.s b.s\n", {"a.s": SHARING % "A", "b.s": SHARING % "B"})
        for place in ("|BLOCK", "|PIECE", "|PART DSECT"):
            self.refuses("a.s", place, "NEW", "b.s is linked to it")
        self.assertEqual(self.editor.places("references", "a.s", "|BLOCK"),
                         [("a.s", 3, "BLOCK"), ("b.s", 3, "BLOCK")])

    def test_a_common_section_from_one_member_is_renamed_for_all(self):
        self.project("program a.s b.s\n", {
            "c.cpy": "BLOCK COM\n DS F\n",
            **{f"{name}.s": f"{name} CSECT\n DC A(BLOCK)\n COPY C\n END\n" for name in "ab"}})
        self.assertEqual(sorted(self.editor.rename("a.s", "|BLOCK", "NEW")),
                         ["a.s", "b.s", "c.cpy"])

    def test_the_new_name_is_another_module_s(self):
        self.project("program a.s b.s\n", {
            "a.s": "A CSECT\nL DS F\n END\n",
            "b.s": "B CSECT\n ENTRY E\n WXTRN W\nE DS F\nOWN DS F\n END\n"})
        for new in "BeW":
            self.refuses("a.s", "|A CSECT", new, "the linker knows, from b.s")
        self.assertEqual(list(self.editor.rename("a.s", "|A CSECT", "OWN")), ["a.s"])
        self.assertEqual(list(self.editor.rename("a.s", "|L DS", "B")), ["a.s"])

    def test_two_programs_may_each_have_a_main(self):
        text = "MAIN CSECT\n DS F\n END\n"
        self.project("program a.s\nprogram b.s\n", {"a.s": text, "b.s": text})
        self.assertEqual(list(self.editor.rename("a.s", "|MAIN", "NEW")), ["a.s"])

    def test_a_module_that_is_no_source(self):
        self.project("program a.s b.obj\n", {"a.s": "A CSECT\n DS F\n END\n", "b.obj": "\2\0\0"})
        self.refuses("a.s", "|A CSECT", "NEW", "b.obj is no source, and may be linked to it")

    def test_an_entry_of_another_program_in_a_shared_member(self):
        self.project("program a.s\nprogram b.s\n", {
            "c.cpy": "L DS F\n", "a.s": "A CSECT\n DC A(L)\n COPY C\n END\n",
            "b.s": "B CSECT\n ENTRY L\n COPY C\n END\n"})
        self.refuses("a.s", "(|L", "NEW",
                     "cannot be renamed: the linker joins b.s to other modules by that name")


class StrayReturns(ServerTest):
    def test_messages_and_changes_count_only_line_feeds(self):
        self.editor.open("a.pal", STRAY)
        self.assertEqual([found[:2] for found in self.editor.messages("a.pal")], [(5, "BAD")])
        self.editor.replace("a.pal", "BAD", "20")
        self.assertEqual(self.editor.messages("a.pal"), [])

    def test_an_unknown_editor_gets_no_edit_below_one(self):
        self.editor.open("a.pal", STRAY)
        self.refuses("a.pal", "|COUNT,", "N",
                     "a.pal:3: editors differ on whether the CR without an LF here ends a line")
        self.editor.replace("a.pal", "TAD COUNT", "TAD 20")
        self.assertIn("N, 0", self.editor.rename("a.pal", "|COUNT,", "N")["a.pal"])

    def test_neovim_does_but_not_in_a_closed_file(self):
        self.assertEqual(self.editor.stop(), 0)
        self.editor = editor = Client(self.folder)
        editor.start(name="Neovim")
        editor.open("a.pal", STRAY)
        self.assertEqual(editor.rename("a.pal", "|COUNT,", "N")["a.pal"],
                         STRAY.replace("COUNT", "N"))
        editor.open("a.s", ' CPU z80\nv: nop\n INCLUDE "i.inc"\n')
        for data, reason in ((b"\r;\n jp v\n", "CR"), (b"\r;\xe9\n jp v\n", "open it first")):
            (self.folder / "i.inc").write_bytes(data)
            self.refuses("a.s", "|v:", "w", reason)


class Names(ServerTest):
    def test_files_that_skipped_lines_include(self):
        self.files({"one.inc": ' jp count\n INCLUDE "./one.inc"\n INCLUDE "two.inc"\n',
                    "two.inc": " dw count\n", "three.inc": " call count\n"})
        self.editor.open("a.s", ' CPU z80\ncount: nop\n IFDEF DEBUG\n INCLUDE "one.inc"\n'
                                ' INCLUDE "gone.inc"\n ENDIF\nm MACRO\n INCLUDE "three.inc"\n'
                                ' ENDM\n jp count\n')
        self.assertEqual(self.editor.messages("a.s"), [])
        texts = self.editor.rename("a.s", "|count:", "n")
        self.assertEqual(sorted(texts), ["a.s", "one.inc", "three.inc", "two.inc"])
        self.assertNotIn("count", "".join(texts.values()))

    def test_a_skipped_call_whose_argument_may_be_the_macro_s_own_word(self):
        self.editor.open("a.s", " MACRO\n M &A,&B\n AIF ('&A' EQ 'FAST').X\n DC A(&B)\n.X MEND\n"
                                "FAST DS F\nN DS F\n AGO .ON\n M FAST,N\n.ON END\n", "asm360")
        self.refuses("a.s", "|FAST DS", "QUICK", "skipped")
        self.assertIn("M FAST,K", self.editor.rename("a.s", "|N DS", "K")["a.s"])

    def test_a_label_that_is_spelt_as_an_operand_s_word(self):
        text = " CPU ucb\n ASECT\n@ NOP Z,Z,DATA\n NZT R11,@\n JMP @\n END\n"
        self.editor.open("a.s", text.replace("@", "DATA"))
        self.assertEqual(self.editor.messages("a.s"), [])
        self.assertIn("DATA: label", self.editor.hover("a.s", "R11,|DATA"))
        self.assertEqual(self.editor.rename("a.s", "R11,|DATA", "XFER")["a.s"],
                         text.replace("@", "XFER"))

    def test_labels_of_data_are_variables(self):
        for name, text in (
                ("a.mlc", "C DS 0H\nS BR 14\nD DC F'1'\nE DS CL8\n END\n"),
                ("a.pal", "C, JMS S\nS, 0\nD, -5\nE, TEXT /A/\n$\n"),
                ("a.asspdp", ".TITRE T\nC JMS S\nS DC 0\nD DC 5\nE TEXT 2,AB\n END\n"),
                ("a.s", " CPU z80\nC1: nop\nS:\n ret\nD1: db 1\nE1: ds 2\n")):
            self.editor.open(name, text, "asm360" if name == "a.mlc" else "asm")
            items = self.editor.request("textDocument/documentSymbol",
                                        {"textDocument": {"uri": self.editor.uri(name)}})
            self.assertEqual([item["kind"] for item in items],
                             [FUNCTION, FUNCTION, VARIABLE, VARIABLE], name)

    def test_copy_without_a_member(self):
        self.editor.open("a.s", "A CSECT\n COPY \n END\n", "asm360")
        self.assertEqual(self.editor.messages("a.s")[0][2], "COPY needs the name of a member")
        self.assertEqual(self.editor.offers("a.s", "COPY |"), [])

    def test_a_name_that_is_also_the_delimiter_of_a_text(self):
        text = "*200\n TAD @\n@, 1\n TEXT BABB\n$\n"
        self.editor.open("a.pal", text.replace("@", "B"))
        self.assertEqual(self.editor.rename("a.pal", "|B,", "C")["a.pal"], text.replace("@", "C"))
