"""The Python package installs into a fresh environment, and runs the manual's example outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

from harness import PROGRAM, ROOT, ProgramTest, environment

CHECK = """
import pathlib, sys
assert compclust.__file__.startswith(sys.prefix)
assert (pathlib.Path(compclust.__file__).parent / "py.typed").exists()
assert (pairs.cluster_red == pairs.cluster_green).mean() > 0.8
print(compclust.__version__)
"""


class Install(ProgramTest):
    def call(self, *words):
        env = environment(PATH=f"{Path(PROGRAM).parent}{os.pathsep}{os.environ['PATH']}", MPLBACKEND="Agg")
        env = {name: value for name, value in env.items() if name not in ("COMPCLUST", "PYTHONPATH")}
        done = subprocess.run(list(map(str, words)), cwd=self.folder, env=env, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def setUp(self):
        super().setUp()
        self.repository = self.folder / "repository"
        shutil.copytree(ROOT / "apps" / "python", self.repository / "apps" / "python")

    def install_and_analyse(self, source):
        # The dependencies are the system's, so no network is needed. pip does not know Debian's name for h5py.
        self.call(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "env")
        python = self.folder / "env" / "bin" / "python"
        self.call(python, "-m", "pip", "install", "--no-index", "--no-deps", "--no-build-isolation", source)
        example = re.search(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(encoding="utf-8"), re.DOTALL)
        version = self.call(python, "-c", example[1] + CHECK).split()[-1]
        self.assertIn(version, self.run_program("--version").stdout)
        self.assertGreater((self.folder / "report.html").stat().st_size, 10_000)

    def test_from_a_wheel(self):
        self.call(sys.executable, "-m", "build", "--no-isolation", "--outdir", "dist", self.repository / "apps" / "python")
        self.install_and_analyse(*(self.folder / "dist").glob("*.whl"))

    def test_from_a_git_url(self):
        git = ["git", "-C", self.repository, "-c", "user.name=Test", "-c", "user.email=test@example.org"]
        for words in (["init"], ["add", "."], ["commit", "-m", "Add the package"]):
            self.call(*git, *words)
        self.install_and_analyse(f"git+{self.repository.as_uri()}#subdirectory=apps/python")


if __name__ == "__main__":
    unittest.main()
