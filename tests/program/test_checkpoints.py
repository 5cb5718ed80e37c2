"""A run that is stopped or killed goes on as if it never had been."""

import os
import signal
import time
import unittest

from background import ENDLESS, BackgroundTest


class Checkpoints(BackgroundTest):
    def test_a_killed_run_resumes_exactly_on_other_ranks(self):
        self.kill_repeatedly(5)

    def test_more_draws_extend_a_finished_run(self):
        self.run_program(*self.fit, "--draws", 30, ranks=2)
        self.assert_resumes_exactly(ranks=3)

    def test_signals_stop_all_ranks_with_a_checkpoint(self):
        def to_the_launcher(job):
            return job.process.pid

        for ranks, receiver, number in (
            (1, to_the_launcher, signal.SIGINT),
            (1, to_the_launcher, signal.SIGTERM),
            (2, to_the_launcher, signal.SIGUSR1),
            (2, lambda job: job.rank(1), signal.SIGTERM),
        ):
            job = self.start_endless(ranks=ranks)
            os.kill(receiver(job), number)
            status, printed = job.finish()
            self.assertEqual((status, printed.count("stopped on a signal")), (75, 1), printed)
            self.assertEqual(self.summary("run.h5")["status"], "stopped")
        self.assert_resumes_exactly()

    def test_time_limits_stop_a_run(self):
        endless = (*self.fit, *ENDLESS, "--resume", "--thin", 10)
        stopped = self.run_program(*endless, "--max-time", "00:00:00.5", ranks=2, status=75)
        self.assertEqual(stopped.stderr.count("stopped at --max-time"), 1)

        squeue = self.folder / "squeue"
        squeue.write_text("#!/bin/sh\necho 41 1-00:00:00; echo 42 0:01\n")
        squeue.chmod(0o755)
        for slurm in ({"SLURM_JOB_END_TIME": str(int(time.time()) + 1)}, {"SLURM_JOB_END_TIME": ""}):
            slurm |= {"SLURM_JOB_ID": "42", "PATH": f"{self.folder}:{os.environ['PATH']}"}
            stopped = self.run_program(*endless, env=slurm, status=75, timeout=60)
            self.assertIn("before the SLURM job's end", stopped.stderr)

    def test_another_run_is_refused_by_name_and_the_file_kept(self):
        fit = (*self.fit, "--draws", 10)
        self.run_program(*fit)
        saved = self.run_file.read_bytes()
        self.assertIn("--resume", self.run_program(*fit, status=2).stderr)
        for option, value in (("--seed", 2), ("--sigma-max", 9), ("--lambda-prior", "300,1"), ("--kernel", "gibbs")):
            self.assertIn(f"{option} is", self.run_program(*fit, "--resume", option, value, status=2).stderr)
        points = self.folder / "points.csv"
        points.write_text("".join(points.read_text().splitlines(True)[:-1]))
        self.assertIn("the number of points is", self.run_program(*fit, "--resume", status=2, ranks=2).stderr)
        self.assertEqual(self.run_file.read_bytes(), saved)

    def test_a_running_job_can_be_read_but_not_written(self):
        job = self.start_endless("--thin", 10)
        second = self.start(*self.fit, "--overwrite")
        while second.process.poll() is None:
            self.assertEqual(self.summary("run.h5")["status"], "running")
        status, printed = second.finish()
        self.assertEqual(status, 2)
        self.assertIn(f"another job is writing this run (process {job.process.pid}", printed)
        self.assertIsNone(job.process.poll())

    def test_tcp_gives_the_same_bytes_as_shared_memory(self):
        tcp = {"OMPI_MCA_btl": "self,tcp", "OMPI_MCA_btl_tcp_if_include": "lo"}
        fit = (*self.fit, "--chains", 1, "--draws", 50)
        self.run_program(*fit, ranks=3)
        self.run_program(*fit, "-o", "tcp.h5", ranks=3, env=tcp)
        self.assert_same_results("run.h5", "tcp.h5")


if __name__ == "__main__":
    unittest.main()
