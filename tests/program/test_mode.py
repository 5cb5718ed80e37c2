"""compclust mode, against brute force and planted clusters."""

import csv
import io
import itertools
import math
import random
import unittest

from harness import ProgramTest

SQUARE = ("--window", "0,0,2,2", "--density", "uniform")


def clusters_in(table):
    members = {}
    for row in csv.DictReader(io.StringIO(table)):
        members.setdefault(row["cluster"], []).append(int(row["point"]) - 1)
    return sorted(map(tuple, members.values()))


def best_pairs(points, sigma, lam, p1, area):
    """Tries every matching of the reds with the blues, under the paper's edge weights."""

    def log_weight(a, b):
        squared = math.dist(points[a][:2], points[b][:2]) ** 2
        return math.log((1 - p1) * area / (lam * p1**2 * sigma**2)) - math.pi * squared / (4 * sigma**2)

    reds, blues = ([at for at, point in enumerate(points) if point[2] == kind] for kind in "ab")
    matchings = (
        list(zip(some, others))
        for size in range(len(reds) + 1)
        for some in itertools.combinations(reds, size)
        for others in itertools.permutations(blues, size)
    )
    return sorted(max(matchings, key=lambda pairs: sum(log_weight(*pair) for pair in pairs)))


class ModeTest(ProgramTest):
    def save(self, points):
        (self.folder / "points.csv").write_text("x,y,type\n" + "".join(f"{x},{y},{kind}\n" for x, y, kind in points))

    def save_planted(self, kinds):
        """Tight clusters of every type on a lattice; returns them."""
        rng = random.Random(1)
        centres = itertools.product(range(1, 7), repeat=2)
        self.save([(x + rng.gauss(0, 0.02), y + rng.gauss(0, 0.02), kind) for x, y in centres for kind in kinds])
        return [tuple(range(first, first + len(kinds))) for first in range(0, 36 * len(kinds), len(kinds))]

    def test_two_types_agree_with_brute_force(self):
        # The second p[1] makes links worthwhile beyond 4 sigma.
        for seed, (sigma, p1) in itertools.product(range(3), [(0.4, 0.5), (0.15, 1e-6)]):
            rng = random.Random(seed)
            points = [(rng.uniform(0, 2), rng.uniform(0, 2), kind) for kind in "aaaaabbbbbb"]
            self.save(points)
            model = ("--sigma", sigma, "--lambda", 6, "--p", f"{p1},{1 - p1}")
            done = self.run_program("mode", "points.csv", *SQUARE, *model)
            pairs = [cluster for cluster in clusters_in(done.stdout) if len(cluster) == 2]
            self.assertEqual(pairs, best_pairs(points, sigma, 6, p1, 4))
            self.assertIn("exact", done.stderr)

    def test_estimates_parameters_alike_on_any_ranks_and_admits_a_local_search(self):
        planted = self.save_planted("abc")
        alone = self.run_program("mode", "points.csv")
        self.assertEqual(clusters_in(alone.stdout), planted)
        self.assertIn("local search", alone.stderr)
        shared = self.run_program("mode", "points.csv", ranks=3)
        self.assertEqual((shared.stdout, shared.stderr), (alone.stdout, alone.stderr))

    def test_its_file_starts_a_run(self):
        planted = self.save_planted("ab")
        model = ("--density", "uniform", "--sigma", 0.03, "--lambda", 36, "--p", "0,1")
        self.assertEqual(self.run_program("mode", "points.csv", *model, "-o", "mode.csv").stdout, "")
        self.assertEqual(clusters_in((self.folder / "mode.csv").read_text()), planted)
        self.run_program("fit", "points.csv", *model, "-o", "run.h5", "--start", "mode.csv", "--draws", 10)

    def test_refuses_what_has_no_answer_and_keeps_an_older_file(self):
        self.save([(0.5, 0.5, "a"), (0.6, 0.5, "b"), (1, 1, "b")])
        (self.folder / "mode.csv").write_text("older")
        for words, remedy in [
            (("--sigma", 1, "--lambda", 2, "--p", "0,1"), "make p[1] positive"),
            (("--sigma", -1, "--lambda", 2, "--p", "0.5,0.5"), "--sigma must be"),
            (("--partition-prior", "dirichlet-multinomial"), "leave out --partition-prior"),
        ]:
            done = self.run_program("mode", "points.csv", *SQUARE, *words, "-o", "mode.csv", status=2)
            self.assertIn(remedy, done.stderr)
        self.assertEqual((self.folder / "mode.csv").read_text(), "older")


if __name__ == "__main__":
    unittest.main()
