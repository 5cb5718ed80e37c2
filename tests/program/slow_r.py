"""The R package's tarball passes R CMD check, which also runs its examples, its vignette and its tests."""

import re
import unittest

from r_harness import PackageTest


class Tarball(PackageTest):
    def test_the_check_objects_only_to_the_missing_licence(self):
        self.run_r("R", "CMD", "build", "source")
        (tarball,) = self.folder.glob("compclust_*.tar.gz")
        printed = self.run_r("R", "CMD", "check", "--no-manual", tarball.name)
        print(printed)
        findings = re.findall(r"(?:\.\.\.|^) (?:NOTE|WARNING|ERROR)\n(.*)", printed, re.M)
        self.assertEqual(findings, ["Non-standard license specification:"])


if __name__ == "__main__":
    unittest.main()
