"""All ranks write the run file of a pattern of several pieces."""

import resource
import unittest

from background import BackgroundTest


class JointWriting(BackgroundTest):
    def setUp(self):
        super().setUp()
        self.run_program("simulate", "-o", "points.csv", "--lambda", 35000, "--window", "0,0,2000,2000")
        self.fit += ("--warmup", 2, "--start", "empty", "--r-max", 12, "--sigma", 3)

    def test_the_arrays_do_not_depend_on_the_ranks(self):
        fit = (*self.fit, "--draws", 6, "--temperatures", 2, "--overwrite")
        self.run_program(*fit, "-o", "alone.h5")
        for ranks in (2, 5):
            self.run_program(*fit, ranks=ranks)
            self.assert_same_arrays("run.h5", "alone.h5")

    def test_a_write_that_fails_on_another_rank_leaves_the_last_checkpoint(self):
        job = self.start_endless(ranks=2)
        resource.prlimit(job.rank(1), resource.RLIMIT_FSIZE, (20_000, 20_000))
        status, printed = job.finish()
        self.assertEqual((status, printed.count("cannot write run.h5: File too large")), (1, 1), printed)
        self.assertEqual(self.hidden_files(), [])
        self.assert_resumes_exactly(ranks=2)


if __name__ == "__main__":
    unittest.main()
