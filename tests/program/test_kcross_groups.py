"""compclust kcross keeps to groups."""

import json
import random
import unittest

from harness import ProgramTest

NULLS = ("poisson", "strauss", "labels")


def scattered(rng, kinds, group, side=10, corner=0):
    return [(corner + rng.uniform(0, side), rng.uniform(0, side), kind, group) for kind in kinds]


def small_groups(rng, groups, paired_share=0):
    """Each has a size and a place of its own, and from 1 to 8 lone points."""
    rows = []
    for group in range(groups):
        own = scattered(rng, rng.choices("abc", k=rng.randint(1, 8)), group, rng.uniform(5, 20), rng.uniform(0, 30))
        x, y, kind, _ = own[0]
        if rng.random() < paired_share:
            own.append((rng.gauss(x, 0.3), rng.gauss(y, 0.3), rng.choice("abc".replace(kind, "")), group))
        rows += own
    return rows


class GroupedTest(ProgramTest):
    def write(self, rows):
        (self.folder / "points.csv").write_text("x,y,type,image\n" + "".join(",".join(map(str, row)) + "\n" for row in rows))

    def kcross(self, *words, grouped=True, ranks=1):
        words += ("--group-column", "image") * grouped
        return json.loads(self.run_program("kcross", "points.csv", "--json", "--simulations", 39, *words, ranks=ranks).stdout)


class KcrossGroups(GroupedTest):
    def assert_chance(self, result):
        """On either side. The critical deviation is over two standard deviations of L, so twice it is over four."""
        self.assertLess(max(map(abs, result["observed"])), 2 * result["critical_deviation"], result["null"])

    def test_pairs_that_span_two_groups_do_not_count(self):
        rng = random.Random(1)
        spots = scattered(rng, "a" * 100, "first")
        echoes = [(x + 0.01, y, "b", "second") for x, y, _, _ in spots]
        self.write(spots + scattered(rng, "b" * 100, "first") + echoes + scattered(rng, "a" * 100, "second"))
        for null in NULLS:
            self.assertEqual(self.kcross("--null", null, grouped=False)["p_value"], 0.025, null)
            self.assert_chance(self.kcross("--null", null))

    def test_k_is_the_mean_of_the_groups_own_by_their_chance_pairs(self):
        rng = random.Random(1)
        groups = [scattered(rng, "a" * 30 + "b" * 50, "narrow"), scattered(rng, "a" * 90 + "b" * 20, "wide", side=30)]
        options = ("--density", "uniform", "--max-distance", 2)
        weights, curves = [], []
        for rows in groups:
            self.write(rows)
            xs, ys, kinds, _ = zip(*rows)
            weights.append(kinds.count("a") * kinds.count("b") / ((max(xs) - min(xs)) * (max(ys) - min(ys))))
            curves.append(self.kcross(*options, grouped=False)["k"])
        self.write(groups[0] + groups[1])
        for null in ("poisson", "labels"):
            for pooled, narrow, wide in zip(self.kcross(*options, "--null", null)["k"], *curves):
                self.assertAlmostEqual(pooled, (weights[0] * narrow + weights[1] * wide) / sum(weights))

    def test_types_are_shuffled_within_groups_only(self):
        # Shuffling across groups would turn the crowded groups' mixed pairs into pairs of the commonest type.
        rng = random.Random(2)
        self.write([row for at in range(20) for row in scattered(rng, "a" * 60 if at % 2 else "ab" * 10, at, 1 + 30 * (at % 2))])
        self.assert_chance(self.kcross("--null", "labels", "--max-distance", 0.3))

    def test_thousands_of_small_groups(self):
        self.write(small_groups(random.Random(1), 2000))
        for null in NULLS:
            self.assert_chance(self.kcross("--null", null))
        self.write(small_groups(random.Random(1), 2000, paired_share=0.2))
        for null in NULLS:
            result = self.kcross("--null", null)
            self.assertEqual((result["groups"], result["p_value"]), (2000, 0.025), null)
        self.assertEqual(self.kcross(ranks=3), self.kcross())

    def test_types_that_share_no_group(self):
        rng = random.Random(1)
        self.write(scattered(rng, "ab" * 9, 1) + scattered(rng, "bc" * 9, 2))
        apart = [pair for pair in self.kcross()["pairs"] if (pair["type_a"], pair["type_b"]) == ("a", "c")]
        self.assertEqual([(pair["p_value"], pair["deviation"]) for pair in apart], [(1, 0)])
        self.write(scattered(rng, "a" * 9, 1) + scattered(rng, "b" * 9, 2))
        done = self.run_program("kcross", "points.csv", "--group-column", "image", ranks=2, status=2)
        self.assertEqual(done.stderr.count("no group holds points of two types"), 1)

    def test_it_says_that_z_and_errors_are_not_used(self):
        rows = scattered(random.Random(1), "ab" * 20, 1)
        (self.folder / "points.csv").write_text("x,y,type,z,e\n" + "".join(f"{x},{y},{kind},{x * y},0.1\n" for x, y, kind, _ in rows))
        plain = self.kcross(grouped=False)
        measured = self.kcross("--z-column", "z", "--error-column", "e", grouped=False)
        self.assertIn("z and the errors are not used", measured["warnings"][0])
        self.assertEqual(measured["observed"], plain["observed"])


if __name__ == "__main__":
    unittest.main()
