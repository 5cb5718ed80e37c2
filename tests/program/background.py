"""Runs `compclust fit` in the background, so that a test can interfere with it."""

import contextlib
import os
import random
import signal
import subprocess
import time
from pathlib import Path

import h5py
import numpy
from harness import PROGRAM, ProgramTest, command, environment

PATIENCE = 120
ENDLESS = ("--draws", 10**7)


def wait_until(condition, what, patience=PATIENCE, pause=0.001):
    deadline = time.monotonic() + patience
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"waited in vain for {what}")
        time.sleep(pause)


def stamp(path):
    """Changes whenever the file is written or replaced."""
    with contextlib.suppress(FileNotFoundError):
        status = path.stat()
        return status.st_ino, status.st_mtime_ns
    return None


def session_members(leader):
    """The live processes that descend from one that we started in a session of its own."""
    members = []
    for entry in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            state, _, _, session = (entry / "stat").read_text().rpartition(")")[2].split()[:4]
            if int(session) == leader and state != "Z":
                members.append(int(entry.name))
    return members


class Job:
    def __init__(self, folder, words, env):
        self.log = folder / f"job-{time.monotonic_ns()}.log"
        # What a killed mpirun leaves behind then goes with the test's folder.
        scratch = {"OMPI_MCA_orte_tmpdir_base": str(folder), "OMPI_MCA_btl_vader_backing_directory": str(folder)}
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                words,
                cwd=folder,
                env=environment(**scratch, **env),
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )

    def wait_for(self, condition, what):
        def reached():
            assert self.process.poll() is None, f"the job ended before {what}:\n{self.log.read_text()}"
            return condition()

        wait_until(reached, what)

    def rank(self, number):
        """The process number of a rank."""
        for member in session_members(self.process.pid):
            variables = Path(f"/proc/{member}/environ").read_bytes().split(b"\0")
            if os.readlink(f"/proc/{member}/exe") == PROGRAM and b"OMPI_COMM_WORLD_RANK=%d" % number in variables:
                return member
        raise AssertionError(f"no rank {number}")

    def finish(self):
        """The exit status, and all that was printed."""
        return self.process.wait(PATIENCE), self.log.read_text()

    def kill(self):
        def all_are_dead():
            members = session_members(self.process.pid)
            for member in reversed(members):
                with contextlib.suppress(ProcessLookupError):
                    os.kill(member, signal.SIGKILL)
            return not members

        if self.process.returncode is None:
            wait_until(all_are_dead, "the job to die")
            self.process.wait()


class BackgroundTest(ProgramTest):
    """Has a pattern of about 1,000 points in points.csv, and the words that fit it into run.h5."""

    def setUp(self):
        super().setUp()
        self.run_program("simulate", "-o", "points.csv", "--lambda", 600, "--window", "0,0,200,200")
        self.fit = ("fit", "points.csv", "-o", "run.h5", "--density", "uniform", "--chains", 2, "--warmup", 100)
        self.run_file = self.folder / "run.h5"
        self.partial_file = self.folder / ".run.h5.partial"

    def start(self, *words, ranks=1, env=None):
        job = Job(self.folder, command(*words, ranks=ranks), env or {})
        self.addCleanup(job.kill)
        return job

    def start_endless(self, *words, ranks=1, env=None):
        """Returns once the job has saved a checkpoint."""
        before = stamp(self.run_file)
        job = self.start(*self.fit, *ENDLESS, "--resume", "--checkpoint-every", 0.05, *words, ranks=ranks, env=env)
        job.wait_for(lambda: stamp(self.run_file) != before, "a checkpoint")
        return job

    def hidden_files(self):
        return sorted(path.name for path in self.folder.glob(".*"))

    def assert_same_results(self, run, other):
        for table in ("draws", "links", "clusters", "sets"):
            exported = self.export(run, table)
            self.assertGreater(exported.count("\n"), 7 if table == "sets" else 10)
            self.assertTrue(exported == self.export(other, table), f"the {table} differ")

    def assert_same_arrays(self, run, other):
        """As HDF5 reads them, which tests every checksum. Only the profile may depend on the ranks."""

        def arrays(name):
            with h5py.File(self.folder / name) as file:
                paths = []
                file.visit(paths.append)
                return {path: file[path][()] for path in paths
                        if isinstance(file[path], h5py.Dataset) and not path.startswith("profile/")}

        found, expected = arrays(run), arrays(other)
        self.assertEqual(found.keys(), expected.keys())
        for path, values in expected.items():
            numpy.testing.assert_array_equal(found[path], values, path)

    def assert_resumes_exactly(self, *words, ranks=1):
        """Takes run.h5 a little further, and holds it against a run that was never broken."""
        words = (*self.fit, *words, "--draws", self.summary("run.h5")["draws"] + 20)
        self.assertIn("resuming after", self.run_program(*words, "--resume", ranks=ranks).stderr)
        self.run_program(*words, "-o", "unbroken.h5", "--overwrite")
        self.assert_same_results("run.h5", "unbroken.h5")
        self.assertEqual(self.hidden_files(), [])

    def kill_repeatedly(self, kills, *words):
        """Kills in turn during a write, soon after a checkpoint, and at any moment from the launch."""
        chance = random.Random(kills)
        ranks, during_writes, sweeps = 0, 0, []
        for kill in range(kills):
            ranks = chance.choice([count for count in (1, 2, 3, 4) if count != ranks])
            if kill % 3 == 2:
                job = self.start(*self.fit, *ENDLESS, "--resume", "--checkpoint-every", 0.05, *words, ranks=ranks)
                time.sleep(chance.uniform(0, 0.8))
            else:
                job = self.start_endless(*words, ranks=ranks)
                time.sleep(chance.uniform(0, 0.2) if kill % 3 else 0)
            if kill == kills // 2:
                job.wait_for(lambda: self.summary("run.h5")["draws"] > 0, "the end of warm-up")
            if kill % 3 == 0:
                during_writes += self.freeze_in_a_write(job, job.rank(0) if ranks > 1 else job.process.pid, chance)
            self.assertIsNone(job.process.poll(), job.log.read_text())
            job.kill()
            sweeps.append(self.summary("run.h5")["runs"][0]["sweeps"])
        self.assertEqual(sweeps, sorted(sweeps), "a kill lost a checkpoint")
        self.assertGreaterEqual(during_writes, kills // 3)
        self.assert_resumes_exactly(*words, ranks=ranks % 3 + 1)
        return sweeps

    def freeze_in_a_write(self, job, writer, chance):
        def is_frozen():
            return Path(f"/proc/{writer}/stat").read_text().rpartition(")")[2].split()[0] == "T"

        for _ in range(100):
            job.wait_for(self.partial_file.exists, "a write")
            time.sleep(chance.uniform(0, 0.01))
            os.kill(writer, signal.SIGSTOP)
            job.wait_for(is_frozen, "the writer to halt")
            if self.partial_file.exists():
                return True
            os.kill(writer, signal.SIGCONT)
        return False
