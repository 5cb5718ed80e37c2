"""Warm-up and sampling end when the draws say so, unless their lengths are given."""

import unittest

from harness import ProgramTest

QUICK = ["--density", "uniform", "--quiet"]


class StoppingTest(ProgramTest):
    def simulate(self, clusters, side, p, sigma=2):
        self.run_program("simulate", "-o", "points.csv", "--window", f"0,0,{side},{side}", "--lambda", clusters, "--sigma", sigma, "--p", p)

    def fit(self, *words, run="run.h5", ranks=1):
        self.run_program("fit", "points.csv", "-o", run, *QUICK, *words, ranks=ranks)
        return self.summary(run)

    def test_a_large_clear_pattern_ends_both_early(self):
        self.simulate(15_000, 3000, "0.5,0.5")
        summary = self.fit()
        self.assertTrue(summary["converged"])
        self.assertLess(summary["runs"][0]["warmup"], 200)
        self.assertLess(summary["draws"], 1000)

    def test_given_lengths_are_kept(self):
        self.simulate(4000, 1500, "0.5,0.5")
        summary = self.fit("--warmup", 1000, "--draws", 30, "--chains", 2)
        self.assertEqual((summary["runs"][0]["warmup"], summary["draws"]), (1000, 30))

    def test_an_early_end_of_warmup_survives_stops_and_other_ranks(self):
        self.simulate(8000, 2000, "0.5,0.3,0.2")
        options = ["--chains", 2, "--draws", 40]
        self.assertLess(self.fit(*options, run="whole.h5")["runs"][0]["warmup"], 1000)
        for ranks in (3, 1):
            self.run_program("fit", "points.csv", "-o", "run.h5", *QUICK, *options, "--resume", "--max-time", 0, ranks=ranks, status=75)
        self.fit("--chains", 2, "--draws", 15, "--resume", ranks=3)
        self.fit(*options, "--resume", ranks=2)
        self.assertEqual(self.export("run.h5", "draws"), self.export("whole.h5", "draws"))
        refusal = self.run_program("fit", "points.csv", "-o", "run.h5", *QUICK, *options, "--resume", "--warmup", 7, status=2)
        self.assertIn("--warmup", refusal.stderr)

    def test_noise_converges_soon(self):
        self.simulate(5000, 700, "1,0,0")
        summary = self.fit("--max-draws", 2000)
        self.assertEqual(summary["status"], "converged")
        self.assertFalse(summary["clustering_is_evident"])

    def test_a_pattern_with_no_triples_converges_soon(self):
        self.simulate(1200, 1100, "0.4,0.2,0,0.3,0.1,0", 2.5)
        self.assertEqual(self.fit("--max-draws", 2000)["status"], "converged")


if __name__ == "__main__":
    unittest.main()
