"""Every example of the manual works as it is written, on an installation that has been moved."""

import re

from tests.manual.dialogues import PAGES, dialogues, first_missing
from tests.manual.installed import InstalledTest
from tests.telcom.host import Host


class Examples(InstalledTest):
    def follow(self, page):
        self.share_installation()
        port = "2703"
        for step in dialogues(page):
            written = re.fullmatch(r"cat ([\w./-]+)", step.command)
            if written and not (self.folder / "work" / written[1]).exists():
                (self.folder / "work" / written[1]).parent.mkdir(exist_ok=True)
                self.write(f"work/{written[1]}", "\n".join(step.shown) + "\n")
            elif step.command == "isere-sim telcom":
                host = Host(self.folder / "work", (), ())
                self.addCleanup(host.stop)
                host.shows(step.shown[-1])
                port = str(host.port())
            else:
                status, output = self.shell(step.command.replace("2703", port), "".join(step.typed))
                told = f"{page.name}: {step.command}\n{output}"
                self.assertEqual(status != 0, any("error:" in line for line in step.shown), told)
                self.assertIsNone(first_missing(step.shown, output), told)
                self.assertTrue(step.shown or output == "", told)


def add_test(page):
    name = "test_" + page.stem.replace("-", "_").lower()
    setattr(Examples, name, lambda self: self.follow(page))


for page in PAGES:
    if re.search(r"^    (\$|isere>) ", page.read_text(), re.M):
        add_test(page)
