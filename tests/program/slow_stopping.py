"""Runs that end their own warm-up and stop by themselves must cover the true sigma as often as long ones."""

import math
import random
import unittest

from harness import ProgramTest

PATTERNS = 200
SIDE = 1500


class StoppingTest(ProgramTest):
    def fit(self, seed, *words):
        common = ["points.csv", "--window", f"0,0,{SIDE},{SIDE}", "--density", "uniform", "--drop-outside", "--seed", seed]
        self.run_program("fit", *common, *words, "-o", "run.h5", "--overwrite", "--quiet")
        return self.summary("run.h5")

    def test_coverage(self):
        stopped_covers, long_covers, errors, draws = [], [], [], []
        for seed in range(PATTERNS):
            sigma = random.Random(seed).uniform(1.5, 3)
            scene = ["--window", f"0,0,{SIDE},{SIDE}", "--lambda", 7500, "--sigma", sigma, "--p", "0.55,0.3,0.15"]
            self.run_program("simulate", "-o", "points.csv", *scene, "--seed", seed)
            stopped = self.fit(seed)
            self.assertEqual(stopped["status"], "converged")
            draws.append(stopped["draws"])
            ours = stopped["parameters"]["sigma"]
            long = self.fit(seed + PATTERNS, "--chains", 1, "--warmup", 1000, "--draws", 3000)["parameters"]["sigma"]
            stopped_covers.append(ours["hpd_low"] <= sigma <= ours["hpd_high"])
            long_covers.append(long["hpd_low"] <= sigma <= long["hpd_high"])
            errors.append((ours["mean"] - long["mean"]) / math.hypot(ours["mcse"], long["mcse"]))

        only_long = sum(long and not ours for ours, long in zip(stopped_covers, long_covers))
        only_stopped = sum(ours and not long for ours, long in zip(stopped_covers, long_covers))
        bias = sum(errors) / math.sqrt(PATTERNS)
        print(f"covered: {sum(stopped_covers)} stopped, {sum(long_covers)} long; draws {min(draws)} to {max(draws)}; bias z {bias:.2f}")
        self.assertLess(sorted(draws)[PATTERNS // 2], 1000, "the runs did not stop early, so nothing was tested")
        # Where the two differ, either is as likely to be the one that covers (McNemar); 3.3 deviations is 1 in 1,000.
        self.assertLessEqual(only_long - only_stopped, 3.3 * math.sqrt(only_long + only_stopped))
        # A warm-up that ended too soon would shift the means one way.
        self.assertLess(abs(bias), 3.3)


if __name__ == "__main__":
    unittest.main()
