"""How often the checks of the model raise a false alarm, and how often crowding passes for clustering.

FIRST_SEED chooses other patterns, PATTERNS their number, and FIT_OPTIONS replaces the options of the short runs.
With KEEP_RUNS=FOLDER the run files stay there, and are only summarised the next time.
"""

import os
import unittest
from collections import Counter
from pathlib import Path

import numpy as np
from crowds import CROWDS, SIDE, failed, nearest_distance, with_partners, write_points
from harness import ProgramTest
from uneven import write_densities

FIRST_SEED = int(os.environ.get("FIRST_SEED", 5000))
SEEDS = range(FIRST_SEED, FIRST_SEED + int(os.environ.get("PATTERNS", 200)))
FIT_OPTIONS = os.environ.get("FIT_OPTIONS", "--chains 1 --warmup 300 --draws 300").split()


class Study(ProgramTest):
    def fitted(self, name, write, *options):
        run = Path(os.environ.get("KEEP_RUNS", self.folder)) / f"{name}.h5"
        if not run.exists():
            self.run_program("fit", write(), "-o", run, "--quiet", *FIT_OPTIONS, *options, timeout=None)
        return self.summary(run)

    def from_model(self, seed):
        """2 to 13 types. One pattern in 50 has 100,000 points, and the others 200 to 10,000."""
        rng = np.random.default_rng([1, seed])
        types = rng.choice([2, 2, 3, 3, 4, 5, 8, 13])
        points = 100_000 if seed % 50 == 49 else 200 * 50 ** (rng.random() ** 1.5)
        lone = 1 if seed % 10 == 0 else rng.uniform(0.2, 0.9)
        p = np.zeros(types)
        largest = rng.integers(2, min(types, 6) + 1)
        p[:largest] = [lone, *(1 - lone) * rng.dirichlet(np.ones(largest - 1))]
        clusters = points / (p @ np.arange(1, types + 1))
        sigma = 100 / np.sqrt(clusters) * 0.04 * 10 ** rng.random()
        density = rng.choice(["uniform", "uniform", "slope.asc", "two hills.asc", "twelve hills.asc"])
        self.run_program(
            *("simulate", "-o", "points.csv", "--density", density, "--seed", seed),
            *("--sigma", sigma, "--lambda", clusters, "--p", ",".join(map(str, p))),
        )
        return "points.csv"

    def from_flexible_model(self, seed):
        """2 to 6 types with their own numbers, spreads and offsets. A few sets occur, so some types have no partner."""
        rng = np.random.default_rng([3, seed])
        types, clusters = rng.integers(2, 7), int(150 * 10 ** rng.random())
        noise = SIDE / np.sqrt(clusters) * 0.015 * 4 ** rng.random()
        noises, offsets = noise * 3 ** rng.uniform(-0.5, 0.5, types), rng.normal(0, noise * rng.choice([0, 2]), (types, 2))
        sets = [rng.choice(types, rng.integers(2, min(types, 4) + 1), replace=False) for _ in range(rng.integers(1, 4))]
        at, kinds = [], []
        for members in (*sets, *np.arange(types)[:, None]):
            centres = rng.uniform(0, SIDE, (int(clusters * rng.uniform(0.1, 0.6)), 2))
            for kind in members:
                at.append(rng.normal(centres + offsets[kind], noises[kind]))
                kinds.append(np.full(len(centres), kind))
        write_points(self.folder / "points.csv", np.concatenate(at), np.concatenate(kinds))
        return "points.csv"

    def crowded(self, seed, crowd, planted):
        """Planted pairs hold 30 to 60 % of the points, 0.2 to 0.6 times as far apart as other neighbours."""
        rng = np.random.default_rng([2, seed, planted])
        types = rng.choice([2, 2, 3, 3, 5, 8])
        points = int(400 * (2 if crowd == "placeholder" else 7) ** rng.random())
        pairs = int(points * rng.uniform(0.15, 0.3)) if planted else 0
        at = CROWDS[crowd](rng, points - pairs)
        kinds = rng.integers(types, size=len(at))
        if planted:
            at, kinds = with_partners(rng, at, kinds, types, pairs, rng.uniform(0.2, 0.6) * nearest_distance(at))
        write_points(self.folder / "points.csv", at, kinds)
        return "points.csv"

    def share_called_clustered(self, planted):
        called, patterns = Counter(), Counter()
        for seed in SEEDS:
            crowd = list(CROWDS)[seed % len(CROWDS)]
            name = f"{'planted' if planted else 'crowded'}-{crowd}-{seed}"
            called[crowd] += self.fitted(name, lambda: self.crowded(seed, crowd, planted))["clustering_is_evident"]
            patterns[crowd] += 1
        counts = ", ".join(f"{crowd} {called[crowd]} of {patterns[crowd]}" for crowd in CROWDS)
        print(f"called clustered, {'with' if planted else 'without'} clusters: {counts}", flush=True)
        return sum(called.values()) / len(SEEDS)

    def assert_few_alarms(self, model, write, *options):
        alarms = {}
        for seed in SEEDS:
            if names := failed(self.fitted(f"{model}-{seed}", lambda: write(seed), *options)):
                alarms[seed] = names
        print(f"{len(alarms)} of {len(SEEDS)} patterns of the {model} model fail a check: {alarms}", flush=True)
        self.assertLessEqual(len(alarms), 0.05 * len(SEEDS))

    def test_patterns_of_the_model_pass(self):
        write_densities(self.folder)
        self.assert_few_alarms("paper", self.from_model, "--window", "0,0,100,100")

    def test_patterns_of_the_flexible_model_pass(self):
        self.assert_few_alarms("flexible", self.from_flexible_model, "--model", "flexible")

    def test_a_million_points_pass(self):
        def write():
            words = ("--window", "0,0,5000,5000", "--sigma", 1.2, "--lambda", 590_000, "--seed", FIRST_SEED)
            self.run_program("simulate", "-o", "points.h5", *words)
            return "points.h5"

        checks = self.fitted(f"million-{FIRST_SEED}", write)["checks"]
        self.assertEqual([check["passed"] for check in checks.values()], [True] * 5, checks)

    def test_crowding_is_not_called_clustering(self):
        self.assertLessEqual(self.share_called_clustered(planted=False), 0.05)

    def test_clusters_are_found_among_crowding(self):
        self.assertGreaterEqual(self.share_called_clustered(planted=True), 0.8)


if __name__ == "__main__":
    unittest.main()
