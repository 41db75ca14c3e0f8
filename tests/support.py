"""What the tests share: running the built programs in a scratch folder."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / os.environ.get("ISERE_BUILD", "build")

# Differential tests draw from this seed; set ISERE_SEED to explore others.
SEED = int(os.environ.get("ISERE_SEED", "1970"))

# A sanitizer's report must not look like the exit status of a refused input.
# A package that is unpacked at once is not worth compressing hard.
ENVIRONMENT = dict(os.environ, ASAN_OPTIONS="exitcode=99", UBSAN_OPTIONS="exitcode=99",
                   LSAN_OPTIONS=f"suppressions='{ROOT}/tests/leaks.txt':print_suppressions=0",
                   SOURCE_DATE_EPOCH="0", DPKG_DEB_COMPRESSOR_LEVEL="0")


def read_intel_hex(text, word_size=1):
    """The words of an Intel HEX file, by word address."""
    data, base = {}, 0
    for line in text.split():
        record = bytes.fromhex(line[1:])
        assert sum(record) % 256 == 0, line
        if record[3] == 4:
            base = int.from_bytes(record[4:6], "big") << 16
        elif record[3] == 0:
            data.update(enumerate(record[4:-1], base + int.from_bytes(record[1:3], "big")))
    return {at // word_size: int.from_bytes(bytes(data[at + i] for i in range(word_size)), "big")
            for at in data if at % word_size == 0}


class ToolTest(unittest.TestCase):
    """Each test has its own folder, which is also where the programs run."""

    maxDiff = 4000

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="isere-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, contents):
        path = self.folder / name
        path.write_bytes(contents.encode() if isinstance(contents, str) else bytes(contents))
        return name

    def read(self, name):
        return (self.folder / name).read_bytes()

    def peer(self, *command, stdin=b"", status=0):
        """Runs any program, and checks its exit status. The result has .out and .err as text."""
        result = subprocess.run([str(word) for word in command], cwd=self.folder, env=ENVIRONMENT,
                                input=stdin.encode() if isinstance(stdin, str) else stdin,
                                capture_output=True, timeout=120)
        result.out = result.stdout.decode(errors="replace")
        result.err = result.stderr.decode(errors="replace")
        self.assertEqual(result.returncode, status,
                         f"{str(command)[:500]}\n{result.out[-2000:]}\n{result.err[-2000:]}")
        return result

    def tool(self, name, *arguments, **options):
        """Runs one of our programs."""
        return self.peer(BUILD / "bin" / name, *arguments, **options)

    def sim(self, room, *parameters, commands=(), **options):
        """Runs a room, with each of the commands after a -e."""
        flags = [word for command in commands for word in ("-e", command)]
        return self.tool("isere-sim", room, *parameters, *flags, **options)
