"""What fit makes of p[1] under each bandwidth rule, on 700 points of 13 types."""

import statistics
import unittest

from harness import ProgramTest
from uneven import write_densities

SEEDS = range(101, 111)
NOISE = [1, 0, 0]
CLUSTERS = [0.6, 0.3, 0.1]


class Bandwidth(ProgramTest):
    def singleton_share(self, *words):
        self.run_program(
            *("fit", "points.csv", "-o", "run.h5", "--overwrite", "--window", "0,0,100,100"),
            *("--chains", 1, "--warmup", 700, "--draws", 1000, *words),
        )
        return self.summary("run.h5")["parameters"]["p[1]"]["mean"]

    def shares(self, density, p):
        """By rule, a posterior mean for each seed."""
        rules = {
            "true g": ("--density", density),
            "default": (),
            "likelihood": ("--bandwidth", "likelihood"),
            "diggle": ("--bandwidth", "diggle"),
        }
        found = {rule: [] for rule in rules}
        for seed in SEEDS:
            self.run_program(
                *("simulate", "-o", "points.csv", "--density", density, "--seed", seed, "--sigma", 1.2),
                *("--lambda", 700 / (p[0] + 2 * p[1] + 3 * p[2]), "--p", ",".join(map(str, p + [0] * 10))),
            )
            for rule, words in rules.items():
                found[rule].append(self.singleton_share(*words))
        means = ", ".join(f"{rule} {statistics.mean(values):.2f}" for rule, values in found.items())
        print(f"{density}, p[1] = {p[0]}: {means}; the default from {min(found['default']):.2f}", flush=True)
        return found

    def test_the_default_invents_no_clusters(self):
        write_densities(self.folder)
        for density in ("twelve hills.asc", "step.asc"):
            self.assertGreater(min(self.shares(density, NOISE)["default"]), 0.9)

    def test_the_default_keeps_clusters_that_the_other_rules_absorb(self):
        write_densities(self.folder)
        for density in ("uniform", "two hills.asc", "twelve hills.asc"):
            means = {rule: statistics.mean(values) for rule, values in self.shares(density, CLUSTERS).items()}
            self.assertLess(means["default"], min(0.9, means["likelihood"], means["diggle"]))


if __name__ == "__main__":
    unittest.main()
