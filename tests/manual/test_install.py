"""The man pages and the completion of an installation."""

from tests.manual.installed import InstalledTest

PROGRAMS = ["asm360", "asm8x300", "asmpdp8", "isere-link", "isere-load", "isere-rje", "isere-sim",
            "isere"]


class Installation(InstalledTest):
    def test_man_pages_are_clean_and_have_every_option_and_command(self):
        self.install()
        pages = {}
        for path in sorted(self.prefix.glob("share/man/man?/*")):
            shown = self.peer("groff", "-Kutf8", "-man", "-ww", "-Tutf8", "-P-cbou", path)
            self.assertEqual(shown.err, "", path)
            self.assertNotIn("](", shown.out)
            pages[path.stem] = shown.out
        self.assertEqual(list(pages), PROGRAMS + ["isere-formats", "isere-gage"])
        for name in PROGRAMS:
            self.assertIn("--version", pages[name])
        for line in self.sim("ucb", commands=["help"]).out.splitlines():
            if line[2] != " ":
                self.assertRegex(pages["isere-sim"], rf"(?m)(^ +|, ){line.split()[0]}\b")

    def test_completion(self):
        self.install()
        for words, offered in (("asm360 --li", "--listing"), ("isere-load ca", "card"),
                               ("isere-sim tr", "tran tran1"), ("isere-sim pdp8 sw", "switches="),
                               ("asm8x300 -m 8", "8x300 8x305"), ("asmpdp8 --dialect a", "asspdp"),
                               ("isere d", "debug"), ("isere run -m p", "pdp8 pda"),
                               ("isere run --ta", "--target"), ("asm360 -o x", "")):
            words = words.split()
            script = (f". '{self.prefix}/share/bash-completion/completions/{words[0]}'\n"
                      f"COMP_WORDS=({' '.join(words)}) COMP_CWORD={len(words) - 1}\n"
                      f"_isere {words[0]} {words[-1]} {words[-2]}; echo ${{COMPREPLY[*]}}")
            self.assertEqual(self.shell(script), (0, offered + "\n"))
