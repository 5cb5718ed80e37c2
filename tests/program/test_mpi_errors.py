"""A failed MPI call ends the job, and a launcher's variables alone start no MPI."""

import shlex
import subprocess
import unittest
from pathlib import Path

from harness import PROGRAM, ProgramTest, environment

FAILING_MPI = Path(PROGRAM).parent / "tests" / "libfailing_mpi.so"
FIT = ("fit", "points.csv", "--density", "uniform", "--chains", 1, "--block-cells", 4, "--warmup", 50, "--draws", 300)


class FailedCallTest(ProgramTest):
    def assert_ends_and_resumes(self, **failing_calls):
        """Each case takes the five seconds that a failed rank waits for the others."""
        self.run_program("simulate", "-o", "points.csv")
        self.run_program(*FIT, "-o", "unbroken.h5")
        for routine, call in failing_calls.items():
            with self.subTest(routine):
                fit = (*FIT, "-o", f"{routine}.h5", "--resume", "--checkpoint-every", 0)
                env = {"LD_PRELOAD": str(FAILING_MPI), "FAILING_ROUTINE": routine, "FAILING_CALL": str(call)}
                printed = self.run_program(*fit, ranks=2, status=1, env=env).stderr
                self.assertEqual(printed.count(f"compclust: error: {routine}"), 1, printed)
                self.run_program(*fit[:-2])
                for table in ("draws", "links"):
                    self.assertEqual(self.export(f"{routine}.h5", table), self.export("unbroken.h5", table))


class FailedCalls(FailedCallTest):
    def test_a_wait_for_the_halo(self):
        self.assert_ends_and_resumes(MPI_Waitall=250)


class Launchers(ProgramTest):
    def test_commands_follow_each_other_in_one_task(self):
        self.run_program("simulate", "-o", "points.csv")
        commands = ("--version", "fit points.csv -o run.h5 --draws 5 --warmup 5", "mode --help", "summary run.h5")
        script = " && ".join(f"{shlex.quote(PROGRAM)} {words}" for words in commands)
        done = subprocess.run(["mpirun", "-n", "1", "bash", "-c", script], cwd=self.folder, env=environment(),
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("Is there clustering?", done.stdout)

    def test_a_serial_command_runs_once_under_a_launcher_and_whatever_it_inherits(self):
        self.assertEqual(self.run_program("--version", ranks=3).stdout.count("compclust"), 1)
        self.assertEqual(self.run_program("--version", env={"PMIX_RANK": "3"}).stdout.count("compclust"), 1)


if __name__ == "__main__":
    unittest.main()
