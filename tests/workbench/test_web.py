"""`isere web`, and the installation of the page. The page's own tests are in tests/web."""

import os
import pty
import shutil
import subprocess

from tests.manual.installed import MAKE
from tests.support import BUILD, ENVIRONMENT, ToolTest

NO_DESKTOP = {name: value for name, value in ENVIRONMENT.items()
              if name not in ("BROWSER", "DISPLAY", "WAYLAND_DISPLAY")}


class Web(ToolTest):
    def setUp(self):
        super().setUp()
        self.prefix = self.folder.resolve() / "a $prefix; with words"
        (self.prefix / "bin").mkdir(parents=True)
        self.isere = shutil.copy(BUILD / "bin/isere", self.prefix / "bin")
        for name in "browser", "xdg-open":
            (self.folder / name).write_text(f'#!/bin/sh\necho "{name} has $# of: $1" >&2\n')
            (self.folder / name).chmod(0o755)

    def put_page(self, folder):
        (self.prefix / folder).mkdir(parents=True)
        (self.prefix / folder / "isere.html").write_text("<!doctype html>")
        return self.prefix / folder / "isere.html"

    def at_terminal(self, **variables):
        """Standard error, to its end, which comes when the browser has ended too."""
        terminal, far_end = pty.openpty()
        self.addCleanup(os.close, terminal)
        self.addCleanup(os.close, far_end)
        return subprocess.run([self.isere, "web"], stdout=far_end, stderr=subprocess.PIPE,
                              text=True, check=True,
                              env=dict(NO_DESKTOP, PATH=str(self.folder), **variables)).stderr

    def test_it_prints_the_path_of_the_page_that_is_built_or_installed(self):
        self.assertIn("the page has not been built; 'make setup-web web' builds it, and "
                      "'make install' then installs it", self.peer(self.isere, "web", status=1).err)
        for folder in "web", "share/isere/web":
            page = self.put_page(folder)
            self.assertEqual(self.peer(self.isere, "web").out, f"{page}\n")
        self.assertIn("web takes no files or options: drop your files on the page",
                      self.peer(self.isere, "web", "a.s", status=2).err)

    def test_it_starts_a_browser_only_at_a_terminal_with_a_desktop(self):
        page = self.put_page("web")
        self.assertEqual(self.at_terminal(), "")
        self.assertEqual(self.at_terminal(DISPLAY=":0"), f"xdg-open has 1 of: {page}\n")
        self.assertEqual(self.at_terminal(BROWSER="browser"), f"browser has 1 of: {page}\n")
        self.assertIn("cannot start lynx: No such file or directory; open that file in a browser",
                      self.at_terminal(BROWSER="lynx"))
        self.assertEqual(self.peer("env", "BROWSER=./browser", self.isere, "web").err, "")

    def test_a_page_that_has_been_built_is_installed_and_removed(self):
        page = self.folder / self.write("isere.html", "page")
        settings = f"PAGE={page}", f"PREFIX={self.folder}/p"
        self.peer(*MAKE, "install", *settings)
        self.assertEqual(self.read("p/share/isere/web/isere.html"), b"page")
        self.peer(*MAKE, "uninstall", *settings)
        self.assertFalse((self.folder / "p/share/isere").exists())
