"""The README and the tutorials work as they are written, and the manual's links lead somewhere."""

import re
import shlex

from tests.manual.installed import MAKE, InstalledTest
from tests.telcom.host import Host
from tests.support import BUILD, ROOT


def examples(path):
    return [line[4:] for line in path.read_text().splitlines() if line.startswith("    ")]


def dialogues(lines):
    """Each command, with what is typed at its monitor and the lines that it must show."""
    found = []
    for line in lines:
        if line.startswith("$ "):
            found.append((line[2:], [], []))
        elif line.startswith("isere> "):
            found[-1][1].append(line[7:] + "\n")
        else:
            found[-1][2].append(line)
    return found


class Pages(InstalledTest):
    def follow(self, name):
        self.install()
        steps = dialogues(examples(ROOT / "docs" / name))
        self.assertGreater(len(steps), 5)
        port = "2703"
        for command, typed, shown in steps:
            if command == "isere-sim telcom":
                host = Host(self.folder / "work", (), ())
                self.addCleanup(host.stop)
                host.shows(shown[-1])
                port = str(host.port())
                continue
            status, output = self.shell(command.replace("2703", port), "".join(typed))
            self.assertEqual(status, int(any("error:" in line for line in shown)), output)
            rest = iter(output.splitlines())
            for line in (line for line in shown if line != "..."):
                pattern = re.compile(".*".join(map(re.escape, line.split("..."))))
                self.assertTrue(any(map(pattern.fullmatch, rest)), f"{command}\n{line}\n{output}")
            self.assertTrue(shown or output == "", output)

    def test_the_360_tutorial(self):
        self.follow("tutorial-360.md")

    def test_the_run_time_library(self):
        self.follow("runtime.md")

    def test_the_pdp8_tutorial(self):
        self.follow("tutorial-pdp8.md")

    def test_grenobles_pdp8(self):
        self.follow("imag.md")

    def test_the_ucb_tutorial(self):
        self.follow("tutorial-ucb.md")

    def test_the_telcom_tutorial(self):
        self.follow("tutorial-telcom.md")

    def test_the_page_of_isere(self):
        self.follow("isere.md")

    def test_the_solar_s_example(self):
        lines = examples(ROOT / "docs/solar.md")[1:]
        self.assertIn('8 bytes "BONJOUR."', self.sim(self.write("a.room", "\n".join(lines))).out)

    def test_the_readme_and_its_picture(self):
        self.install()
        for folder in ("examples", "systems"):
            (self.folder / "work" / folder).symlink_to(ROOT / folder)
        make = ('make() { case $* in *test) set -- -n "$@";; esac; '
                f'command {shlex.join(MAKE)} "$@"; }}')
        status, output = self.shell("\n".join(["set -e", make, *examples(ROOT / "README.md")]))
        self.assertEqual(status, 0, output)
        for text in ("Hello, world", "The sum is           6", "83 89 97",
                     "BONJOUR GRENOBLE", "IT 0012", "installed in", ".tar.gz", ".deb"):
            self.assertIn(text, output)
        self.assertEqual(self.read("work/write.svg"), (ROOT / "docs/write.svg").read_bytes())
        self.assertEqual([path for path in (self.folder / ".local").rglob("*") if path.is_file()],
                         [])
        self.check_packages(*re.findall(r"^(\S+\.(?:tar\.gz|deb))$", output, re.M))

    def check_packages(self, archive, package):
        names = {name.split("/", 1)[1] for name in self.peer("tar", "-tf", archive).out.split()}
        sources = {str(path.relative_to(ROOT)) for path in ROOT.glob("[a-z]*/**/*.[chsyl]")
                   if not any(map(path.is_relative_to,
                                  (ROOT / "build", BUILD, ROOT / "node_modules")))}
        self.assertEqual(sources - names, set())
        self.peer("dpkg-deb", "-x", package, "root")
        told = self.peer("sh", "root/usr/share/isere/examples/demo.sh", "root/usr/bin", "demo").out
        self.assertIn("BONJOUR GRENOBLE", told)
        told = self.peer("root/usr/bin/isere", "run", "examples/s360/primes.s").out
        self.assertIn("83 89 97", told)

    def test_links(self):
        for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
            prose = re.sub(r"`[^`]*`", "code", page.read_text())
            for path, anchor in re.findall(r"\]\(([^)#\s]*)#?([^)\s]*)\)", prose):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), f"{page.name}: {path}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", heading).replace(" ", "-")
                                           for heading in headings], page.name)
