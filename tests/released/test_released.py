"""What release 0.1.0 stored and accepted. The stored files are never made anew."""

import subprocess
import unittest
from pathlib import Path

from tests.support import BUILD, ENVIRONMENT

HERE = Path(__file__).parent


class Released(unittest.TestCase):
    def check(self, script):
        environment = dict(ENVIRONMENT, PATH=f"{BUILD / 'bin'}:{ENVIRONMENT['PATH']}")
        result = subprocess.run(["sh", HERE / script], env=environment, text=True, errors="replace",
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(result.returncode, 0, result.stdout)
        self.assertRegex(result.stdout, r"(?m)^[1-9]\d* \w+ of release 0\.1\.0; 0 fail$")

    def test_its_files_commands_and_statuses(self):
        self.check("check.sh")

    def test_its_rooms_whose_units_may_have_been_corrected(self):
        self.check("corrected/check.sh")
