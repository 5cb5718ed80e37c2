"""Fifty kills, on changing numbers of ranks, leave no trace in the results."""

import unittest

from background import BackgroundTest


class Kills(BackgroundTest):
    def test_fifty_kills(self):
        warmup = 50_000  # seconds of work, so that it spans many checkpoints
        sweeps = self.kill_repeatedly(50, "--warmup", warmup, "--thin", 5)
        in_warmup = sum(count < warmup for count in sweeps)
        print(f"{in_warmup} kills in warm-up, {len(sweeps) - in_warmup} after it")
        self.assertTrue(0 < in_warmup < len(sweeps), sweeps)

    def test_kills_of_every_kind_of_sampler(self):
        for words in (
            ("--temperatures", 3),
            ("--tempering", "simulated", "--temperatures", 3, "--hottest", 0.95),
            ("--kernel", "p4"),
            ("--kernel", "gibbs", "--partition-prior", "dirichlet-multinomial"),
        ):
            with self.subTest(words):
                self.run_file.unlink(missing_ok=True)
                self.kill_repeatedly(9, *words)

    def test_kills_of_the_flexible_model_with_everything_on(self):
        self.run_program("simulate", "-o", "points.csv", "--lambda", 1500, "--window", "0,0,120,120", "--groups", 5,
                         "--sigma", "0.5,1,1.5", "--offset-x", "0,3,-2", "--z-range", "0,20", "--error", "0,0.3")
        self.kill_repeatedly(12, "--model", "flexible", "--z-column", "z", "--error-column", "error",
                             "--group-column", "group", "--block-cells", 3)

    def test_kills_of_a_run_in_several_pieces(self):
        self.run_program("simulate", "-o", "points.csv", "--lambda", 25000, "--window", "0,0,1300,1300")
        self.kill_repeatedly(12, "--warmup", 20, "--chains", 1, "--sigma-max", 3)


if __name__ == "__main__":
    unittest.main()
