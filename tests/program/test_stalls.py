"""A rank that falls silent ends the job, and a long step or a suspended job does not."""

import os
import signal
import time
import unittest

from background import BackgroundTest, stamp

LIMIT = 2
WATCHED = {"COMPCLUST_STALL_SECONDS": str(LIMIT)}


class Stalls(BackgroundTest):
    def test_a_suspended_job_goes_on_but_a_frozen_rank_ends_it(self):
        job = self.start_endless(ranks=2, env=WATCHED)
        ranks = [job.rank(0), job.rank(1)]
        for number, pause in ((signal.SIGSTOP, 1.5 * LIMIT), (signal.SIGCONT, 0.2)):
            for rank in ranks:
                os.kill(rank, number)
            time.sleep(pause)
        before = stamp(self.run_file)
        job.wait_for(lambda: stamp(self.run_file) != before, "another checkpoint")

        os.kill(ranks[0], signal.SIGSTOP)
        status, printed = job.finish()
        self.assertEqual(status, 1, printed)
        self.assertRegex(printed, r"error: the job has stalled: rank 1 on \S+ has heard nothing from rank 0")
        self.assert_resumes_exactly()

    def test_one_rank_may_keep_the_others_waiting(self):
        os.mkfifo(self.folder / "slow.csv")
        job = self.start("fit", "slow.csv", *self.fit[2:], "--draws", 10, ranks=2, env=WATCHED)
        with (self.folder / "slow.csv").open("w") as pipe:
            time.sleep(1.5 * LIMIT)
            pipe.write((self.folder / "points.csv").read_text())
        status, printed = job.finish()
        self.assertEqual(status, 0, printed)


if __name__ == "__main__":
    unittest.main()
