"""Runs the unit tests of regions and halos on several ranks."""

import subprocess
import unittest
from pathlib import Path

from harness import PROGRAM, environment

UNIT_TESTS = Path(PROGRAM).parent / "tests" / "parallel_tests"


class ParallelUnits(unittest.TestCase):
    def test_on_two_and_five_ranks(self):
        for ranks in (2, 5):
            words = ["mpirun", "-n", str(ranks), UNIT_TESTS, "--gtest_brief=1"]
            done = subprocess.run(words, env=environment(), capture_output=True, text=True, timeout=600)
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
            self.assertEqual(done.stdout.count("PASSED"), ranks)


if __name__ == "__main__":
    unittest.main()
