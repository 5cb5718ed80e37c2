"""Every script in jobs/ runs to its end under a real SLURM, which tests/slurm-cluster starts."""

import csv
import os
import subprocess
import sys
import unittest
from xml.etree import ElementTree

from background import wait_until
from harness import PROGRAM, ROOT, ProgramTest, environment

SMALL = ("points.csv", "--density", "uniform", "--warmup", 100)


class Jobs(ProgramTest):
    def setUp(self):
        super().setUp()
        self.run_program("simulate", "-o", "points.csv")
        self.results = self.folder / "the results"
        self.log = self.folder / "job.log"

    def submit(self, script, *words, options=("--ntasks=2",), **variables):
        variables |= {"JOBS": ROOT / "jobs", "COMPCLUST": PROGRAM, "RESULTS": self.results}
        # The node has fewer processors than it claims.
        variables |= {"OMPI_MCA_hwloc_base_binding_policy": "none", "OMPI_MCA_mpi_yield_when_idle": 1}
        return subprocess.Popen(
            ["sbatch", "--quiet", "--wait", f"--output={self.log}", *options, ROOT / "jobs" / script, *map(str, words)],
            cwd=self.folder,
            env=environment(**{name: str(value) for name, value in variables.items()}),
        )

    def complete(self, submission):
        self.assertEqual(submission.wait(1800), 0, self.log.read_text())

    def table(self):
        with (self.results / "table.csv").open() as file:
            return list(csv.DictReader(file))

    def test_the_sample_analysis(self):
        self.complete(self.submit("analysis.sbatch"))
        self.assertEqual(self.summary(self.results / "run.h5")["status"], "converged")
        self.assertIn("Aston", (self.results / "report.html").read_text("utf-8"))

    def test_an_analysis_meets_its_deadline_and_continues_by_itself(self):
        options = self.folder / "options.toml"
        options.write_text("draws = 10000000\n")
        words = (*SMALL, "--thin", 200, "--config", options)
        submission = self.submit("analysis.sbatch", *words, options=["--ntasks=2", "--time=1"])
        wait_until(lambda: self.log.exists() and "Requeueing" in self.log.read_text(), "a requeue", 180, 0.1)
        # While the job waits in the queue, bring its goal within reach of any machine.
        goal = self.summary(self.results / "run.h5")["draws"] + 10
        options.write_text(f"draws = {goal}\n")
        self.complete(submission)
        self.assertIn("stopped before the SLURM job's end", self.log.read_text())
        self.assertIn("resuming after", self.log.read_text())
        finished = self.summary(self.results / "run.h5")
        self.assertEqual((finished["status"], finished["draws"]), ("complete", goal))
        self.assertTrue((self.results / "report.html").exists())

    def test_srun_gives_the_draws_of_mpirun(self):
        words = (*SMALL, "--draws", 50)
        self.complete(self.submit("analysis.sbatch", *words, LAUNCHER="srun --mpi=pmix"))
        self.assertEqual(len(self.summary(self.results / "run.h5")["ranks"]), 2)
        self.run_program("fit", *words, "-o", "run.h5", ranks=2)
        self.assertEqual(self.export(self.results / "run.h5", "draws"), self.export("run.h5", "draws"))

    def test_tasks_a_node_decide_the_ranks(self):
        self.complete(self.submit("analysis.sbatch", *SMALL, "--draws", 20, options=["-N1", "--ntasks-per-node=3"]))
        self.assertEqual(len(self.summary(self.results / "run.h5")["ranks"]), 3)

    def test_a_warning_to_the_script_saves_and_requeues(self):
        options = self.folder / "options.toml"
        options.write_text("draws = 10000000\n")
        submission = self.submit("analysis.sbatch", *SMALL, "--thin", 200, "--config", options)
        wait_until(lambda: self.log.exists() and "sampling" in self.log.read_text(), "sampling", 180, 0.1)
        subprocess.run(["scancel", "--batch", "--signal=USR1", "--name=compclust"], check=True)
        wait_until(lambda: "Requeueing" in self.log.read_text(), "a requeue", 180, 0.1)
        options.write_text(f"draws = {self.summary(self.results / 'run.h5')['draws'] + 10}\n")
        self.complete(submission)
        self.assertIn("stopped on a signal", self.log.read_text())
        self.assertNotIn("aborted", self.log.read_text())

    def test_srun_without_mpi_is_refused_once(self):
        done = subprocess.run(["srun", "--mpi=none", "-n", "3", PROGRAM, "fit", "points.csv", "-o", "run.h5"],
                              cwd=self.folder, capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr.count("use srun --mpi=pmix")), (2, 1), done.stderr)
        self.assertFalse((self.folder / "run.h5").exists())

    def test_the_convergence_study(self):
        self.complete(self.submit("convergence.sbatch", *SMALL, CHAINS=2, DRAWS=500))
        self.assertEqual([row["run"] for row in self.table()], ["dispersed", "empty", "random", "mode"])
        self.assertIn("8 chains", (self.results / "summary.txt").read_text())

    def test_the_sensitivity_array(self):
        self.complete(self.submit("sensitivity.sbatch", *SMALL, "--draws", 100, "--chains", 2, options=["--array=0-2:2"]))
        clusters = {row["run"]: float(row["n_clusters"]) for row in self.table()}
        self.assertEqual(len(clusters), 29)
        self.assertLess(clusters["lambda-100-0.5-p-flat"], clusters["lambda-600-3-p-flat"])
        priors = self.summary(self.results / "lambda-600-3-p-singletons.h5")["priors"]
        self.assertEqual((priors["lambda_prior"], priors["p_prior"]), ([600, 3], [1, 0.5, 0.5]))

    def test_both_scaling_studies(self):
        for kind, growth in (("strong", 1), ("weak", 3)):
            job = self.submit(f"{kind}-scaling.sbatch", options=["--ntasks=3"], POINTS=20000, SWEEPS=20, SEEDS="1 2")
            self.complete(job)
            rows = self.table()
            self.assertEqual([row["ranks"] for row in rows], ["1", "2", "3"])
            self.assertAlmostEqual(int(rows[-1]["points"]) / int(rows[0]["points"]) / growth, 1, delta=0.05)
            plot = ElementTree.parse(self.results / "plot.svg")
            self.assertEqual(len(plot.findall("{*}circle")), 3)


if __name__ == "__main__":
    if "ON_TEST_CLUSTER" not in os.environ:
        cluster = ROOT / "tests" / "slurm-cluster"
        os.execve(cluster, [cluster, sys.executable, "-B", *sys.argv], {**os.environ, "ON_TEST_CLUSTER": "1"})
    unittest.main()
