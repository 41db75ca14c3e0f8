"""The README's plain commands work as they are written, and the manual holds together.

test_examples.py runs the commands that follow a `$`.
"""

import re
import shlex

from tests.manual.dialogues import COMMAND, PAGES, blocks
from tests.manual.installed import MAKE, InstalledTest
from tests.support import BUILD, ROOT


class Pages(InstalledTest):
    def test_the_readme_and_its_picture(self):
        self.install()
        for folder in ("examples", "systems"):
            (self.folder / "work" / folder).symlink_to(ROOT / folder)
        make = ('make() { case $* in *test) set -- -n "$@";; esac; '
                f'command {shlex.join(MAKE)} "$@"; }}')
        plain = [line for block in blocks(ROOT / "README.md") if not block[0].startswith(COMMAND)
                 for line in block]
        status, output = self.shell("\n".join(["set -e", make, *plain]))
        self.assertEqual(status, 0, output)
        for text in ("83 89 97", "BONJOUR GRENOBLE", "IT 0012", "installed in", ".tar.gz", ".deb"):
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

    def test_the_readme_leads_to_every_page(self):
        listed = re.findall(r"\(docs/([\w-]+\.md)", (ROOT / "README.md").read_text())
        self.assertEqual({page.name for page in ROOT.glob("docs/*.md")} - set(listed), set())

    def test_every_column_of_a_table_has_a_heading(self):
        for page in PAGES:
            for table in re.findall(r"(?:^\|.*\n)+", page.read_text(), re.M):
                headings, rule, *rows = (re.split(r"(?<!\\)\|", line)[1:-1]
                                         for line in table.splitlines())
                told = f"{page.name}: {table}"
                self.assertTrue(all(map(str.strip, headings)), told)
                self.assertEqual(rule, ["---"] * len(headings), told)
                self.assertEqual({len(row) for row in rows}, {len(headings)}, told)

    def test_links(self):
        for page in PAGES:
            prose = re.sub(r"`[^`]*`", "code", page.read_text())
            for path, anchor in re.findall(r"\]\(([^)#\s]*)#?([^)\s]*)\)", prose):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), f"{page.name}: {path}")
                installed = BUILD / "share/isere" / page.parent.relative_to(ROOT) / path
                self.assertTrue(installed.exists(), f"{page.name}: {path} is not installed")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", heading).replace(" ", "-")
                                           for heading in headings], page.name)
