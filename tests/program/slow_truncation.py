"""The automatic radius draws no warning on patterns from the model."""

import itertools
import unittest

from test_truncation import TruncationTest

SIZES = ("0.5,0.5", "0.05,0.95", "0.4,0.3,0.2,0.1", ",".join(["0.125"] * 8 + ["0"] * 5))


class Quiet(TruncationTest):
    def warnings(self, seed, clusters, p, sigma, *words):
        side = 10 * clusters**0.5
        self.run_program(
            *("simulate", "-o", "points.h5", "--window", f"0,0,{side},{side}", "--seed", seed),
            *("--lambda", clusters, "--p", p, "--sigma", sigma),
        )
        return self.fit("--density", "uniform", *words, points="points.h5")[1]

    def test_small_patterns(self):
        cases = list(itertools.product((50, 200, 1000), SIZES, (0.2, 1, 2), ("paper", "paper", "flexible")))
        warned = [case for seed, case in enumerate(cases) if self.warnings(seed, *case[:3], "--model", case[3])]
        print(f"{len(warned)} of {len(cases)} warned: {warned}", flush=True)
        # The rule's bound on a false alarm is e^-6, under which two or more have a chance of 3 %.
        self.assertLessEqual(len(warned), 1)

    def test_a_large_pattern(self):
        self.assertEqual(self.warnings(1, 150_000, SIZES[2], 1), [])


if __name__ == "__main__":
    unittest.main()
