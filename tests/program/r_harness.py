"""Runs R on a copy of the package, with a scratch library."""

import shutil
import subprocess

from harness import PROGRAM, ROOT, ProgramTest, environment


class PackageTest(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "apps" / "r", self.folder / "source")
        (self.folder / "library").mkdir()
        # R CMD check reads the index of R's repository. An empty local one keeps it off the network.
        index = self.folder / "repository" / "src" / "contrib"
        index.mkdir(parents=True)
        (index / "PACKAGES").touch()
        (self.folder / "profile.R").write_text(f'options(repos = c(CRAN = "{index.parents[1].as_uri()}"))\n')

    def run_r(self, *words, folder="."):
        done = subprocess.run(
            words,
            cwd=self.folder / folder,
            env=environment(
                COMPCLUST=PROGRAM, R_LIBS=str(self.folder / "library"), R_PROFILE_USER=str(self.folder / "profile.R")
            ),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        self.assertEqual(done.returncode, 0, done.stdout)
        return done.stdout
