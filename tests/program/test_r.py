"""The R package installs, and passes its own tests with none skipped."""

import unittest

from r_harness import PackageTest


class Package(PackageTest):
    def test_its_tests_pass(self):
        self.run_r("R", "CMD", "INSTALL", "--no-docs", "--no-byte-compile", "--no-test-load", "source")
        printed = self.run_r("Rscript", "testthat.R", folder="source/tests")
        self.assertRegex(printed, r"FAIL 0 \| WARN 0 \| SKIP 0 \| PASS [1-9]")


if __name__ == "__main__":
    unittest.main()
