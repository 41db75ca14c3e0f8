"""The man pages and the completion of an installation, and the versions that a build needs."""

import os
import re
import shlex

from tests.manual.installed import MAKE, InstalledTest

PROGRAMS = ["asm360", "asm8x300", "asmpdp8", "isere-link", "isere-load", "isere-rje", "isere-sim",
            "isere"]


class Installation(InstalledTest):
    def man_pages(self):
        """The text of each, by its sections' headings."""
        self.share_installation()
        pages = {}
        for path in sorted(self.prefix.glob("share/man/man?/*")):
            shown = self.peer("groff", "-Kutf8", "-man", "-ww", "-Tutf8", "-P-cbou", path)
            self.assertEqual(shown.err, "", path)
            pieces = re.split(r"^(\S.*)\n", shown.out, flags=re.M)
            pages[path.stem] = dict(zip(pieces[3::2], pieces[4::2]))
        self.assertEqual(list(pages), PROGRAMS + ["isere-formats", "isere-gage"])
        return pages

    def test_man_pages_have_the_usual_sections(self):
        for name, page in self.man_pages().items():
            usual = ["NAME", "SYNOPSIS", "DESCRIPTION", "OPTIONS", "EXAMPLES"]
            if name not in PROGRAMS:
                usual = ["NAME", "DESCRIPTION", "EXAMPLES"]
            with self.subTest(name):
                self.assertEqual(list(page)[:len(usual)], usual)
                self.assertGreater(len(page["DESCRIPTION"].split()), 25)
                self.assertNotIn("$ ", page["DESCRIPTION"])
                self.assertRegex(page["EXAMPLES"],
                                 rf"(?m)^ +\$ .*{name if name in PROGRAMS else ''}")
                self.assertEqual(set(re.findall(r"([\w-]+)\(\d\)", page["SEE ALSO"])),
                                 {*PROGRAMS, "isere-formats", "isere-gage"} - {name})

    def test_man_pages_have_every_option_and_command(self):
        pages = self.man_pages()
        for name in PROGRAMS:
            listed = re.findall(r"^ +(-[\w-]+)(?:, (--[\w-]+))?", self.tool(name, "--help").out,
                                re.M)
            self.assertIn(("-h", "--help"), listed)
            for option in filter(None, sum(listed, ())):
                self.assertRegex(pages[name]["OPTIONS"], rf"(?m)(^ {{7}}|, ){option}\b", name)
        text = "".join(pages["isere-sim"].values())
        for line in self.sim("ucb", commands=["help"]).out.splitlines():
            if line[2] != " ":
                self.assertRegex(text, rf"(?m)(^ +|, ){line.split()[0]}\b")

    def test_man_pages_show_no_markdown(self):
        for name, page in self.man_pages().items():
            for text in page.values():
                self.assertIsNone(re.search(r"\]\(|\|---|\*\*[A-Z][a-z]|`\w+`", text), name)

    def test_completion(self):
        self.share_installation()
        for words, offered in (("asm360 --li", "--listing"), ("isere-load ca", "card"),
                               ("isere-sim tr", "tran tran1"), ("isere-sim pdp8 sw", "switches="),
                               ("asm8x300 -m 8", "8x300 8x305"), ("asmpdp8 --dialect a", "asspdp"),
                               ("isere d", "debug dap"), ("isere run -m p", "pdp8 pda"),
                               ("isere run --ta", "--target"), ("asm360 -o x", "")):
            words = words.split()
            script = (f". '{self.prefix}/share/bash-completion/completions/{words[0]}'\n"
                      f"COMP_WORDS=({' '.join(words)}) COMP_CWORD={len(words) - 1}\n"
                      f"_isere {words[0]} {words[-1]} {words[-2]}; echo ${{COMPREPLY[*]}}")
            self.assertEqual(self.shell(script), (0, offered + "\n"))


class Versions(InstalledTest):
    def make(self, *words, bison="3.6"):
        """With a bison that only names its version, and an apt-get that installs nothing."""
        (self.folder / "work").mkdir(exist_ok=True)
        (self.folder / "bin").mkdir(exist_ok=True)
        self.prefix = self.folder
        for name, text in (("bison", f"echo 'bison (GNU Bison) {bison}'"), ("apt-get", "exit 1"),
                           ("sudo", "exit 1")):
            os.chmod(self.folder / self.write(f"bin/{name}", f"#!/bin/sh\n{text}\n"), 0o755)
        return self.shell(shlex.join([*MAKE, *words]))

    def test_an_old_make_is_refused(self):
        for version in ("3.81", "4.0", "4.1"):
            status, output = self.make("-n", "setup", f"MAKE_VERSION={version}")
            self.assertEqual(status, 2)
            self.assertIn(f"GNU make 4.2 or later is needed, and this is {version}", output)
        for version in ("4.2", "4.10"):
            self.assertEqual(self.make("-n", "setup", f"MAKE_VERSION={version}")[0], 0)

    def test_an_old_bison_is_refused(self):
        parser = f"BUILD={self.folder}/b", f"{self.folder}/b/generated/asm360/grammar.tab.c"
        for version, words in (("2.3", parser), ("2.3", ["setup"]), ("3.5.4", ["setup"])):
            status, output = self.make(*words, bison=version)
            self.assertEqual(status, 2)
            self.assertIn(f"bison 3.6 or later is needed, and the PATH has {version}", output)
        for version in ("3.6", "3.10.1"):
            output = self.make("setup", bison=version)[1]
            self.assertIn("(4.2 or later is needed)", output)
            self.assertIn(f"bison {version} (3.6 or later is needed)", output)
