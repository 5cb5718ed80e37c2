"""The truncation is judged by the links that come close to r_max."""

import math
import random
import re
import unittest

from harness import ProgramTest


class TruncationTest(ProgramTest):
    def fit(self, *words, points="points.csv"):
        """The summary, and its warnings about the truncation."""
        self.run_program("fit", points, "-o", "run.h5", "--overwrite", "--chains", 1, "--warmup", 300, "--draws", 200, *words)
        summary = self.summary("run.h5")
        return summary, [warning for warning in summary["warnings"] if "truncation" in warning]


class Truncation(TruncationTest):
    def write_pairs(self, displacement, error=lambda pair: 0):
        """1,500 pairs, about 50 apart."""
        rng = random.Random(1)
        rows = ["x,y,type,error"]
        for pair in range(1500):
            (x, y), (dx, dy) = (rng.uniform(0, 2000), rng.uniform(0, 2000)), displacement(rng, pair)
            rows += [f"{x},{y},a,0", f"{rng.gauss(x + dx, error(pair))},{rng.gauss(y + dy, error(pair))},b,{error(pair)}"]
        (self.folder / "points.csv").write_text("\n".join(rows) + "\n")

    def normal(self, rng, sigma, shift=0):
        return rng.gauss(shift, sigma * math.sqrt(2 / math.pi)), rng.gauss(0, sigma * math.sqrt(2 / math.pi))

    def advised(self, warning):
        return re.search(r"--r-max ([\d.]+\d|\d)", warning)[1]

    def test_a_short_radius_is_measured_and_the_advice_cures_it(self):
        self.write_pairs(lambda rng, _: self.normal(rng, 1))
        self.assertEqual(self.fit()[1], [])
        summary, [warning] = self.fit("--r-max", 2)
        self.assertIn("biases sigma", warning)
        # The shells hold about 190 and 650 links, which leaves the estimate an error of a fifth.
        self.assertAlmostEqual(summary["truncated_share"] / math.exp(-math.pi), 1, delta=0.6)
        self.assertEqual(self.fit("--r-max", self.advised(warning))[1], [])

    def test_a_heavy_tail_presses_on_the_automatic_radius(self):
        self.write_pairs(lambda rng, pair: self.normal(rng, 3 if pair % 20 == 0 else 1))
        summary, [warning] = self.fit()
        normal_share = math.exp(-math.pi / 4 * (summary["r_max"] / summary["parameters"]["sigma"]["mean"]) ** 2)
        self.assertGreater(summary["truncated_share"], 100 * normal_share)
        self.assertGreater(float(self.advised(warning)), 1.3 * summary["r_max"])

    def test_an_offset_is_allowed_for(self):
        self.write_pairs(lambda rng, _: self.normal(rng, 0.5, shift=8))
        self.assertEqual(self.fit("--offsets", "learnt")[1], [])
        # By the normal formula, 17 sigma would cut off nothing.
        summary, [warning] = self.fit("--offsets", "learnt", "--r-max", 8.6)
        self.assertGreater(summary["truncated_share"], 0.02)
        self.assertGreater(float(self.advised(warning)), 10)

    def test_points_with_very_large_errors_are_counted(self):
        self.write_pairs(lambda rng, _: self.normal(rng, 1), error=lambda pair: 300 if pair < 6 else 0.5)
        _, [warning] = self.fit("--error-column", "error")
        self.assertRegex(warning, "^[3-6] points may have lost a partner")
        self.write_pairs(lambda rng, _: self.normal(rng, 1), error=lambda pair: 3 if pair < 6 else 0.5)
        self.assertEqual(self.fit("--error-column", "error")[1], [])


if __name__ == "__main__":
    unittest.main()
