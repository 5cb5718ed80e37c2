"""Chains that never move: a certain partition is told from a stuck chain, and fit and summary agree."""

import math
import random
import unittest

from harness import ProgramTest

RING_MODEL = ["--density", "uniform", "--r-max", "none", "--sigma", 0.3, "--p", "0,1", "--max-draws", 1500]


class StillChains(ProgramTest):
    def fit(self, points, *words, ranks=1):
        (self.folder / "points.csv").write_text("x,y,type\n" + "".join(f"{x},{y},{kind}\n" for x, y, kind in points))
        done = self.run_program("fit", "points.csv", "-o", "run.h5", "--overwrite", *words, ranks=ranks)
        summary = self.summary("run.h5")
        self.assertEqual(summary["status"], "converged" if summary["converged"] else "capped")
        self.assertEqual("not converged at the cap" in done.stderr, not summary["converged"])
        return summary["converged"], " ".join(warning for warning in summary["warnings"] if "STUCK" in warning)

    def clean_clusters(self, types):
        rng = random.Random(1)
        centres = [(rng.uniform(0, 1000), rng.uniform(0, 1000)) for _ in range(100)]
        return [(rng.gauss(x, 0.05), rng.gauss(y, 0.05), kind) for x, y in centres for kind in types]

    def ring(self, skew):
        angles = [at * math.pi / 6 + skew * (at % 2) for at in range(12)]
        return [(math.cos(angle), math.sin(angle), "ab"[at % 2]) for at, angle in enumerate(angles)]

    def test_clean_clusters_are_certain(self):
        self.assertEqual(self.fit(self.clean_clusters("ab"), "--chains", 1), (True, ""))
        self.assertEqual(self.fit(self.clean_clusters("abc"), ranks=3), (True, ""))
        self.assertIn("all but certain", self.run_program("summary", "run.h5").stdout)

    def test_one_chain_proves_too_little_for_three_types(self):
        converged, alarm = self.fit(self.clean_clusters("abc"), "--chains", 1, "--max-draws", 1500)
        self.assertFalse(converged)
        self.assertIn("MAY BE STUCK", alarm)

    def test_chains_that_agree_on_one_of_two_matchings_are_stuck(self):
        for ranks in (1, 2):
            converged, alarm = self.fit(self.ring(0.01), *RING_MODEL, "--start", "mode", "--kernel", "p4", ranks=ranks)
            self.assertFalse(converged)
            self.assertIn("could change partners", alarm)

    def test_they_are_not_when_the_other_matching_has_no_weight(self):
        self.assertEqual(self.fit(self.ring(0.15), *RING_MODEL, "--start", "mode", "--kernel", "p4"), (True, ""))

    def test_one_chain_in_which_nothing_varies_never_stops_as_converged(self):
        self.assertFalse(self.fit(self.ring(0.15), *RING_MODEL, "--lambda", 6, "--chains", 1)[0])


if __name__ == "__main__":
    unittest.main()
