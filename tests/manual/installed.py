"""An installation of what has been built, which is then moved."""

import subprocess
import tempfile
from pathlib import Path

from tests.support import BUILD, ENVIRONMENT, ROOT, ToolTest

# It must not build again, perhaps with other options, while other tests run.
MAKE = ["make", "-s", "-C", str(ROOT), "-o", "all", f"BUILD={BUILD}"]


class InstalledTest(ToolTest):
    prefix = None

    def install(self, folder=None):
        folder = folder or self.folder
        self.peer(*MAKE, "install", f"DESTDIR={folder}/stage", "PREFIX=/opt/isere")
        self.prefix = folder / "moved here"
        (folder / "stage/opt/isere").rename(self.prefix)
        (self.folder / "work").mkdir()

    def share_installation(self):
        """One for all the tests of a class, each of which has its own folder to work in."""
        if self.prefix:
            (self.folder / "work").mkdir()
            return
        shared = tempfile.TemporaryDirectory()
        self.addClassCleanup(shared.cleanup)
        self.install(Path(shared.name))
        type(self).prefix = self.prefix

    def shell(self, script, stdin=""):
        """The exit status, and both outputs as one."""
        environment = dict(ENVIRONMENT, PATH=f"{self.prefix}/bin:{ENVIRONMENT['PATH']}",
                           HOME=str(self.folder))
        result = subprocess.run(["bash", "-c", script], cwd=self.folder / "work", env=environment,
                                input=stdin, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                text=True, timeout=120)
        return result.returncode, result.stdout
