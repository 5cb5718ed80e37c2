"""Builds with Clang 16 and Boost 1.81, and runs the unit tests under the address and undefined-behaviour sanitizers."""

import os
import subprocess
import unittest

from harness import ROOT, environment

BUILD = ROOT / "build-clang"
BOOST = BUILD / "boost"
# These conflict with the default Boost's packages, so they are unpacked and not installed.
BOOST_PACKAGES = ["libboost1.81-dev"] + [
    f"libboost-{library}1.81{kind}" for library in ("mpi", "serialization") for kind in ("-dev", ".0")
]
PARTS = sorted(folder.name for folder in (ROOT / "src").iterdir() if list((ROOT / "tests" / folder.name).glob("*.cpp")))
# Open MPI does not free all its memory.
SANITIZERS = {"ASAN_OPTIONS": "detect_leaks=0", "UBSAN_OPTIONS": "print_stacktrace=1", "RC_PARAMS": "seed=1"}


class Sanitizers(unittest.TestCase):
    def call(self, *words, cwd=ROOT):
        done = subprocess.run(list(map(str, words)), cwd=cwd, env=environment(**SANITIZERS), stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, text=True, errors="replace")
        self.assertEqual(done.returncode, 0, f"{words}\n{done.stdout[-20000:]}")
        return done.stdout

    def unpack_boost(self):
        BOOST.mkdir(parents=True, exist_ok=True)
        for package in BOOST_PACKAGES:
            if not list(BOOST.glob(f"{package}_*.deb")):
                self.call("apt-get", "download", package, cwd=BOOST)
                self.call("dpkg-deb", "--extract", *BOOST.glob(f"{package}_*.deb"), BOOST)
        (configuration,) = BOOST.glob("usr/lib/*/cmake/Boost-1.81.0")
        return configuration

    def test_the_unit_tests_are_clean(self):
        self.call("cmake", "--preset", "sanitize", "-B", BUILD, "-DCMAKE_C_COMPILER=clang-16",
                  "-DCMAKE_CXX_COMPILER=clang++-16", f"-DBoost_DIR={self.unpack_boost()}",
                  "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0")
        self.assertIn(f"-isystem {BOOST}/usr/include", (BUILD / "compile_commands.json").read_text())
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", os.cpu_count())
        self.call("cmake", "--build", BUILD, "--parallel", jobs, "--target", *(f"{part}_tests" for part in PARTS),
                  "--", "-k", 0)
        programs = [[BUILD / "tests" / f"{part}_tests"] for part in PARTS]
        for program in (*programs, ["mpirun", "-n", 2, BUILD / "tests" / "parallel_tests"]):
            with self.subTest(program):
                self.assertIn("PASSED", self.call(*program, "--gtest_brief=1"))


if __name__ == "__main__":
    unittest.main()
