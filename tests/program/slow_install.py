"""Outside the checkout: the .deb's program, and a project that takes the library in both ways."""

import json
import os
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import PROGRAM, ROOT, ProgramTest, environment

BUILD = Path(PROGRAM).parent


class Install(ProgramTest):
    def call(self, *words, **variables):
        done = subprocess.run(
            list(map(str, words)), cwd=self.folder, env=environment(**variables), capture_output=True, text=True
        )
        self.assertEqual(done.returncode, 0, f"{words}\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}")
        return done.stdout

    def assert_example_works(self, *options):
        shutil.copytree(ROOT / "docs" / "example", self.folder / "example")
        self.call("cmake", "-S", "example", "-B", "built", "-G", "Ninja", *options)
        self.call("cmake", "--build", "built", "--parallel", os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", os.cpu_count()))
        printed = self.call("built/example")
        self.assertEqual(self.call("mpirun", "-n", 2, "built/example"), printed)
        # 100 pairs, each 1 apart: sigma is the root of pi / 4, with a posterior spread of 5 %.
        found = dict(line.split() for line in printed.splitlines())
        self.assertAlmostEqual(float(found["sigma"]), 0.886, delta=0.045)
        self.assertAlmostEqual(float(found["clusters"]), 100, delta=5)

    def test_find_package_after_cmake_install(self):
        self.call("cmake", "--install", BUILD, "--prefix", self.folder / "prefix")
        self.assertIn("compclust", self.call("prefix/bin/compclust", "--version"))
        self.assert_example_works(f"-DCMAKE_PREFIX_PATH={self.folder / 'prefix'}")

    def test_the_debian_package(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake")
        (package,) = self.folder.glob("*.deb")
        depends = self.call("dpkg-deb", "--field", package, "Depends")
        for needed in ("openmpi-bin", "libhdf5", "libproj"):
            self.assertIn(needed, depends)
        self.call("apt-get", "install", "--simulate", package)
        self.call("dpkg-deb", "--extract", package, "root")
        usr = self.folder / "root" / "usr"
        jobs = usr / "share" / "compclust" / "jobs"
        self.call("bash", jobs / "analysis.sbatch", JOBS=str(jobs), COMPCLUST=str(usr / "bin" / "compclust"))
        summary = json.loads(self.call(usr / "bin" / "compclust", "summary", "results/analysis/run.h5", "--json"))
        self.assertEqual(summary["status"], "converged")
        self.assertRegex(self.call("dpkg-deb", "--field", package, "Recommends"), r"libgdal\d+, libcfitsio\d+")
        self.call(usr / "bin" / "compclust", "export", "results/analysis/run.h5", "points", "-o", "points.gpkg")
        self.assertIn("Feature Count", self.call("ogrinfo", "-so", "-al", "points.gpkg"))
        self.assert_example_works(f"-DCMAKE_PREFIX_PATH={usr}")

    def test_fetch_content_from_a_git_url(self):
        repository = self.folder / "compclust"
        for part in ("src", "include"):
            shutil.copytree(ROOT / part, repository / part)
        shutil.copy(ROOT / "CMakeLists.txt", repository)
        git = ("git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@localhost")
        self.call(*git, "init", "--initial-branch=main")
        self.call(*git, "add", ".")
        self.call(*git, "commit", "--no-gpg-sign", "--message=Copy the library")
        quickly = ("-DCMAKE_BUILD_TYPE=None", "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0")
        self.assert_example_works(f"-DCOMPCLUST_GIT={repository.as_uri()}", *quickly)


if __name__ == "__main__":
    unittest.main()
