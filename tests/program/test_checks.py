"""Each check of the model, seen to fail where its fault is planted and to pass where it is not."""

import unittest

import numpy as np
from crowds import SIDE, discs, failed, with_partners, write_points
from harness import ROOT, ProgramTest

SHORT = "--chains 1 --warmup 200 --draws 300 --quiet".split()
FLEXIBLE = ("--model", "flexible")


class Checks(ProgramTest):
    def setUp(self):
        super().setUp()
        self.rng = np.random.default_rng(1)

    def uniform(self, count):
        return self.rng.uniform(0, SIDE, (count, 2))

    def pairs(self, count, lone=(300, 300), noise=2.0, shift=(0, 0), types=(0, 1)):
        at = self.uniform(count)
        partners = at + shift + noise * self.rng.normal(size=at.shape)
        kinds = np.repeat([*types, *types], [count, count, *lone])
        return np.r_[at, partners, self.uniform(sum(lone))], kinds

    def fit(self, pattern, *options, **columns):
        write_points(self.folder / "points.csv", *pattern, **columns)
        options = (*options, *(word for name in columns for word in (f"--{name}-column", name)))
        self.warned = self.run_program("fit", "points.csv", "-o", "run.h5", "--overwrite", *SHORT, *options).stderr
        found = self.summary("run.h5")
        self.verdict = found["answers"][0]["answer"]
        self.checks = found["checks"]
        return found

    def assert_fails(self, name, remedy):
        self.assertIs(self.checks[name]["passed"], False, self.checks[name])
        self.assertIn(remedy, self.checks[name]["sentence"])
        self.assertIn(self.checks[name]["sentence"], self.warned)
        return self.checks[name]

    def test_a_pattern_of_the_model_passes_in_one_line(self):
        self.assertTrue(self.fit(self.pairs(500))["clustering_is_evident"])
        self.assertEqual([check["passed"] for check in self.checks.values()], [True] * 5)
        labels = self.checks["labels"]
        self.assertAlmostEqual(labels["label_links"], 0.83 * 500, delta=3 * labels["standard_error"])
        text = " ".join(self.run_program("summary", "run.h5").stdout.split())
        self.assertIn("The model passes its checks: labels, missed, sets, spread and offsets.", text)

    def test_crowding_is_not_clustering(self):
        # A point at 0,0 would be refused as a placeholder.
        for name, at in (("far point", np.r_[[[17.5, 23.5]], self.uniform(400) + 3e5]), ("discs", discs(self.rng, 1200))):
            with self.subTest(name):
                found = self.fit((at, self.rng.integers(2, size=len(at))))
                self.assertGreater(found["clustered_points"]["mean"], len(at) / 5)
                self.assertFalse(found["clustering_is_evident"])
                self.assert_fails("labels", "--window")
                self.assertEqual(failed(found), ["labels"])
        self.assertIn("The points crowd together", self.verdict)

    def test_clusters_among_crowding_are_still_found(self):
        at = discs(self.rng, 900)
        found = self.fit(with_partners(self.rng, at, self.rng.integers(2, size=900), 2, 300, 1.0))
        self.assertTrue(found["clustering_is_evident"])

    def test_types_may_keep_to_their_own_regions(self):
        at = self.uniform(2000)
        kinds = (at[:, 0] > self.rng.normal(SIDE / 2, SIDE / 5, 2000)).astype(int)
        self.fit(with_partners(self.rng, at, kinds, 2, 400, 5.0), "--density", "uniform")
        self.assertTrue(self.checks["labels"]["passed"], self.checks["labels"])

    def test_even_spacing_is_neither_clustering_nor_missed_pairing(self):
        lattice = np.indices((30, 30)).reshape(2, -1).T
        at = np.r_[30.0 * lattice, 27.0 * lattice] + self.rng.normal(0, 5, (1800, 2))
        inside = ((at > 20) & (at < 760)).all(axis=1)
        found = self.fit((at[inside], np.repeat([0, 1], 900)[inside]))
        self.assertFalse(found["clustering_is_evident"])
        self.assertIn("evenly spaced", self.verdict)
        self.assertEqual(failed(found), ["labels"])

    def test_a_rare_types_partners_are_missed(self):
        pattern = self.pairs(50, lone=(15, 6000), noise=1.2)
        self.assertFalse(self.fit(pattern)["clustering_is_evident"])
        self.assertIn("pairing which this model misses", self.verdict)
        self.assertNotIn("not a fault", self.warned)
        self.assertAlmostEqual(self.assert_fails("missed", "--model flexible")["missed_pairs"], 50, delta=20)
        self.assert_fails("sets", "--model flexible")
        found = self.fit(pattern, *FLEXIBLE)
        self.assertEqual((found["clustering_is_evident"], failed(found)), (True, []))

    def test_favoured_sets_are_named(self):
        patterns = [self.pairs(300, lone=(100, 100), types=types) for types in ((0, 1), (2, 3))]
        self.fit(map(np.concatenate, zip(*patterns)))
        self.assertIn(self.assert_fails("sets", "--model flexible")["types"], (["a", "b"], ["c", "d"]))

    def test_unequal_spreads_are_named(self):
        centres = self.uniform(400)
        pattern = np.concatenate([self.rng.normal(centres, noise) for noise in (1, 1, 3)]), np.repeat([0, 1, 2], 400)
        self.fit(pattern)
        check = self.assert_fails("spread", "--model flexible")
        self.assertEqual(check["types"], ["a", "b"])
        self.assertAlmostEqual(check["ratio"], np.sqrt(2 / (22 / 3)), delta=0.1)
        self.assertEqual(failed(self.fit(pattern, *FLEXIBLE)), [])

    def test_spreads_that_are_known_only_together_pass(self):
        at, kinds = self.pairs(1500, lone=(500, 500))
        pattern = np.r_[at, self.uniform(1000)], np.r_[kinds, np.full(1000, 2)]
        self.assertEqual(failed(self.fit(pattern, *FLEXIBLE, "--r-max", 20)), [])

    def test_a_type_without_partners_is_left_out_of_the_answers(self):
        centres = self.uniform(300)
        members = [self.rng.normal(centres + (shift, 0), 1) for shift in (0, 0, 0, 0, 3)]
        pattern = np.concatenate([self.uniform(400), *members, self.uniform(500)])
        kinds = np.r_[np.zeros(400, int), np.repeat(range(1, 6), 300), np.repeat(range(1, 6), 100)]
        found = self.fit((pattern, kinds), *FLEXIBLE)
        self.assertEqual(failed(found), [])
        answers = [answer["answer"] for answer in found["answers"]]
        self.assertAlmostEqual(float(answers[1].split()[1].rstrip(".")), np.sqrt(np.pi), delta=0.1)
        self.assertRegex(answers[-1], r"^No: f is shifted against b\b.* For a there are too few partners")

    def test_unequal_errors_give_the_wrong_shape(self):
        errors = 0.4 * 10 ** self.rng.random(600)
        pattern = self.pairs(600, lone=(100, 100), noise=np.sqrt(2) * errors[:, None])
        self.fit(pattern)
        self.assertEqual(self.assert_fails("spread", "--error-column")["types"], [])
        self.assertEqual(failed(self.fit(pattern, error=np.r_[errors, errors, errors[:200]])), [])

    def test_a_small_shift_shows_in_the_links_and_a_large_one_as_a_peak(self):
        for shift, is_peak in (((0.7, -0.4), False), ((60, -35), True)):
            with self.subTest(shift):
                pattern = self.pairs(500, noise=1.0, shift=shift)
                self.fit(pattern)
                check = self.assert_fails("offsets", "--model flexible")
                np.testing.assert_allclose([check["x"], check["y"]], shift, atol=1.5 if is_peak else 0.2)
                self.assertEqual("pairing which this model misses" in self.verdict, is_peak)
                self.assertEqual(failed(self.fit(pattern, *FLEXIBLE)), [])

    def test_clumps_of_one_type_that_lie_side_by_side_are_no_offset(self):
        clumps = self.rng.normal(np.repeat(self.uniform(120), 15, axis=0), 1)
        self.assertEqual(failed(self.fit((clumps, np.repeat([0, 1], 900)))), [])

    def test_groups_and_depth(self):
        """Images of unequal make-up share one frame, so pairs and labels mean nothing across them."""
        at, kinds = self.pairs(1000, noise=4.0)
        images = np.r_[np.tile(np.arange(1000) % 10, 2), np.arange(300) % 5, 5 + np.arange(300) % 5]
        depths = self.rng.uniform(0, 100, 1000)
        z = np.r_[depths, self.rng.normal(depths, 3), self.rng.uniform(0, 100, 600)]
        self.fit((at, kinds), group=images, z=z)
        self.assertEqual([check["passed"] for check in self.checks.values()], [True] * 5)
        self.assertEqual(failed(self.fit((at, kinds), group=images, z=z + 2 * kinds)), ["offsets"])
        self.assertAlmostEqual(self.checks["offsets"]["z"], 2, delta=0.4)

    def test_the_first_releases_file_is_checked(self):
        checks = self.summary(ROOT / "tests/program/stored/version-1.h5")["checks"]
        self.assertEqual(list(checks), ["labels", "missed", "sets", "spread", "offsets"])
        self.assertTrue(checks["missed"]["passed"])


if __name__ == "__main__":
    unittest.main()
