"""A copy of the project, with a probe before each statement, in which mutants are planted."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tests.mutants.changes import Mutant
from tests.mutants.source import Edit, Source, read_source
from tests.mutants.worker import FLAGS, FLAGS_OF_A_FILE, Order, Outcome
from tests.support import BUILD, ROOT

HOME = BUILD / "mutants"
TREE = HOME / "tree"
PRODUCT = ("lib", "asm360", "asmpdp8", "asm8x300", "linker", "loader", "sim", "station",
           "workbench")
NOT_NATIVE = "workbench/web/"
NOT_COPIED = {".git", "build", "clean", "node_modules", "__pycache__", BUILD.name}

# A mutant may write anywhere, or call any port. Here it sees a host that is read-only, with its
# own /tmp, /dev and loopback, and all its processes end with the worker.
SANDBOX = ["bwrap", "--unshare-all", "--die-with-parent", "--new-session", "--ro-bind", "/", "/",
           "--dev", "/dev", "--proc", "/proc", "--tmpfs", "/run", "--size", str(2 << 30),
           "--tmpfs", "/tmp", "--ro-bind", str(TREE), str(TREE), "--chdir", str(TREE)]


def files_under(top: Path) -> Iterator[str]:
    for folder, folders, names in os.walk(top):
        folders[:] = set(folders) - NOT_COPIED
        yield from (str(Path(folder, name).relative_to(top)) for name in set(names) - NOT_COPIED)


def product_sources() -> dict[str, Source]:
    return {path: read_source((ROOT / path).read_text("utf-8"))
            for path in sorted(files_under(ROOT))
            if path.endswith(".c") and path.split("/")[0] in PRODUCT
            and not path.startswith(NOT_NATIVE)}


class Tree:
    """Its `build` gets the mutant, and `clean` keeps the programs as they should be."""

    def __init__(self, sources: dict[str, Source]) -> None:
        self.sources = sources
        TREE.mkdir(parents=True, exist_ok=True)
        kept = HOME / "slots.json"
        self.slots: list[str] = json.loads(kept.read_text()) if kept.exists() else []
        self.slots += sorted(set(sources) - set(self.slots))
        assert len(self.slots) * FLAGS_OF_A_FILE <= FLAGS
        kept.write_text(json.dumps(self.slots))

    def probed(self, path: str, *edits: Edit) -> bytes:
        source, first = self.sources[path], self.slots.index(path) * FLAGS_OF_A_FILE
        assert len(source.statements) <= FLAGS_OF_A_FILE, path
        probes = [(tokens[0].start, tokens[0].start, f"probe_flags[{flag}] = 1; ")
                  for flag, tokens in enumerate(source.statements, first)]
        return source.edited([(0, 0, "extern _Bool probe_flags[];\n"), *probes, *edits]).encode()

    def make(self, *goals: str) -> subprocess.CompletedProcess[str]:
        linker = "-fuse-ld=lld" if shutil.which("ld.lld") else ""
        return subprocess.run(
            ["make", "-s", "BUILD=build", "WERROR=", "SANITIZE=", f"LDFLAGS={linker}",
             "CFLAGS=-O1 -Werror=return-type", "LDLIBS=build/objects/tests/mutants/probe.o",
             *goals], cwd=TREE, env=dict(os.environ, MAKEFLAGS=""), stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)

    def must_make(self, *goals: str) -> None:
        if (result := self.make(*goals)).returncode != 0:
            sys.exit(f"{result.stdout[-2000:]}the copy in {TREE} cannot be built")

    def bring_up_to_date(self) -> None:
        wanted = set(files_under(ROOT))
        for path in set(files_under(TREE)) - wanted:
            (TREE / path).unlink()
        for path in wanted:
            copy = TREE / path
            contents = self.probed(path) if path in self.sources else (ROOT / path).read_bytes()
            if not copy.exists() or copy.read_bytes() != contents:
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(contents)
                shutil.copymode(ROOT / path, copy)
        subprocess.run([sys.executable, "-m", "compileall", "-q", TREE / "tests"], check=True)
        self.must_make("build/objects/tests/mutants/probe.o")
        self.must_make("all", *(f"build/tests/{c.stem}" for c in TREE.glob("tests/unit/test_*.c")))
        shutil.rmtree(TREE / "clean", ignore_errors=True)
        for folder in ("bin", "share", "tests"):
            shutil.copytree(TREE / "build" / folder, TREE / "clean" / folder)

    @contextmanager
    def planted(self, mutant: Mutant) -> Iterator[str]:
        """Compiles it, and says whether its object is "new", "the same" or "missing"."""
        goal = f"build/objects/{mutant.path.removesuffix('.c')}.o"
        original = (TREE / goal).read_bytes()
        try:
            (TREE / mutant.path).write_bytes(self.probed(mutant.path, mutant.edit))
            (TREE / goal).unlink()
            yield ("missing" if self.make(goal).returncode != 0
                   else "the same" if (TREE / goal).read_bytes() == original else "new")
        finally:
            (TREE / mutant.path).write_bytes(self.probed(mutant.path))
            (TREE / goal).write_bytes(original)

    def link(self, orders: list[Order]) -> None:
        """The guest programs stay as the sound tools built them."""
        self.must_make(*(f"build/bin/{program.name}" for program in TREE.glob("clean/bin/*")),
                       *(f"build/tests/{Path(o.name).stem}" for o in orders if o.name[-2:] == ".c"))

    def run(self, build: str, orders: list[Order], survey: bool = False) -> list[Outcome]:
        variables = dict(os.environ, ISERE_BUILD=build, HOME="/tmp", TMPDIR="/tmp", MAKEFLAGS="",
                         **({"ISERE_REACHED": "/tmp/reached"} if survey else {}))
        result = subprocess.run([*SANDBOX, sys.executable, "-m", "tests.mutants.worker"],
                                env=variables, input=json.dumps(orders), stdout=subprocess.PIPE,
                                text=True, check=True)
        return [Outcome._make(json.loads(line)) for line in result.stdout.splitlines()]
