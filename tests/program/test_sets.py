"""The sets of types and the shares with a partner, against planted truths and against the run's other tables."""

import random
import shutil
import unittest
from collections import Counter

import h5py
import numpy as np
from harness import ROOT, ProgramTest
from planted import write_sets


def shortest_interval(values):
    values = np.sort(values)
    gap = min(round(0.95 * len(values)), len(values) - 1)
    start = np.argmin(values[gap:] - values[: len(values) - gap])
    return [values[start], values[start + gap]]


class SetsTest(ProgramTest):
    def fit(self, *words, **options):
        return self.run_program("fit", "points.csv", "-o", "run.h5", "--density", "uniform", "--quiet", *words, **options)

    def sets(self, *runs):
        return {row["set"]: row for row in self.rows(*(runs or ["run.h5"]), "sets")}

    def assert_shares_add_up(self, rows, types):
        for kind in types:
            self.assertAlmostEqual(sum(float(row[f"share[{kind}]"] or 0) for row in rows), 1, msg=kind)


class WholePattern(SetsTest):
    def test_a_planted_truth_is_counted_and_put_in_words(self):
        planted = {"ab": 80, "abc": 20, "a": 25, "b": 100, "c": 180}
        write_sets(self.folder / "points.csv", {"": planted})
        self.fit("--r-max", 2, "--warmup", 200, "--draws", 500)
        sets = self.sets()
        self.assertEqual((list(sets)[:5], len(sets)), (["c", "b", "a+b", "a", "a+b+c"], 7))
        for name, row in sets.items():
            # The clusters lie far apart, so only the rare lapse of a true link is in doubt.
            self.assertAlmostEqual(float(row["clusters"]), planted.get(name.replace("+", ""), 0), delta=1)
        self.assertEqual(sets["a+b"]["share[c]"], "")
        self.assertAlmostEqual(float(sets["a+b"]["share[a]"]), float(sets["a+b"]["clusters"]) / 125)
        self.assert_shares_add_up(sets.values(), "abc")

        first, second = self.summary("run.h5")["partners"][:2]
        self.assertEqual([first["type"], first["partner"], second["type"]], ["a", "b", "b"])
        self.assertAlmostEqual(first["share"], 0.8, delta=1 / 125)
        self.assertAlmostEqual(second["share"], 0.5, delta=1 / 200)
        self.assertRegex(self.run_program("summary", "run.h5").stdout, r"\n  (79|80)[.\d]* % of a have a partner in b \([.\d]+ to 80[.0]* %\)")
        self.assertIn("fit with --group-column", self.run_program("export", "run.h5", "groups", status=2).stderr)

    def test_means_and_intervals_are_those_of_every_24th_draw(self):
        self.run_program("simulate", "-o", "points.csv", "--window", "0,0,40,40", "--lambda", 150, "--p", "0.4,0.3,0.3")
        self.fit("--warmup", 100, "--draws", 800)
        # With three types, the clusters of three and those that hold each pair of types tell every set.
        with h5py.File(self.folder / "run.h5") as run:
            names = [name.tobytes().rstrip(b"\0").decode() for name in run["observed_data/type_name"][:]]
            triples = run["posterior/Y"][:, ::24, 2].ravel() / 3
            pairs = run["type_pairs/count"][:, ::3].reshape(-1, 3)
        expected = {"+".join(names): triples}
        for column, (a, b) in enumerate([(0, 1), (0, 2), (1, 2)]):
            expected[f"{names[a]}+{names[b]}"] = pairs[:, column] - triples
        sets = self.sets()
        for name, counts in expected.items():
            self.assertGreater(counts.std(), 1)
            self.assertAlmostEqual(float(sets[name]["clusters"]), counts.mean())
            self.assertEqual([float(sets[name][end]) for end in ("low", "high")], shortest_interval(counts))

    def test_two_types_use_every_draw(self):
        self.run_program("simulate", "-o", "points.csv", "--window", "0,0,40,40", "--lambda", 150, "--p", "0.5,0.5")
        self.fit("--warmup", 100, "--draws", 100)
        pair = next(row for row in self.sets().values() if row["size"] == "2")
        counts = np.array([float(row["Y[2]"]) / 2 for row in self.rows("run.h5", "draws")])
        self.assertAlmostEqual(float(pair["clusters"]), counts.mean())
        self.assertEqual([float(pair["low"]), float(pair["high"])], shortest_interval(counts))
        self.assert_shares_add_up(self.sets().values(), pair["set"].split("+"))

    def test_a_hundred_types_and_few_draws(self):
        rng = random.Random(1)
        types = [chr(0x4E00 + at) for at in range(100)]
        planted = Counter("".join(sorted(rng.sample(types, rng.choice([1, 2, 9])))) for _ in range(300))
        write_sets(self.folder / "points.csv", {"": planted})
        self.fit("--r-max", 2, "--warmup", 300, "--draws", 40, "--chains", 1)
        sets = self.sets()
        found = {name.replace("+", "") for name in sets}
        self.assertLessEqual(set(planted), found)
        # A cluster may lapse into its parts in a draw, but lies too far from the others to mix with them.
        self.assertEqual([name for name in found if not any(set(name) <= set(whole) for whole in planted)], [])
        self.assert_shares_add_up(sets.values(), types)
        self.assertIn("only 2 of the draws", self.run_program("export", "run.h5", "sets").stderr)

    def test_a_file_without_counts_of_sets_gives_means_and_gains_intervals_on_resuming(self):
        shutil.copytree(ROOT / "tests" / "program" / "stored", self.folder, dirs_exist_ok=True)
        run = "version-1.h5"
        self.assertIn("no intervals", self.run_program("export", run, "sets").stderr)
        sets, summary = self.sets(run), self.summary(run)
        self.assertEqual({row["low"] for row in sets.values()}, {"NaN"})
        for size in (1, 2, 3):
            points = sum(size * float(row["clusters"]) for row in sets.values() if row["size"] == str(size))
            self.assertAlmostEqual(points, summary["parameters"][f"Y[{size}]"]["mean"])
        self.run_program("fit", "points.csv", "-o", run, "--config", "options.toml", "--draws", 1300, "--resume")
        self.assertEqual(self.run_program("export", run, "sets").stderr, "")
        self.assertTrue(all(float(row["low"]) <= float(row["high"]) for row in self.sets(run).values()))
        self.assert_shares_add_up(self.sets(run).values(), summary["types"])


class FlexibleModel(SetsTest):
    def test_learnt_marks_use_every_draw_and_the_summary_words_the_scatter(self):
        write_sets(self.folder / "points.csv", {"": {"abc": 150, "ab": 50, "c": 40, "d": 30}}, spreads={"c": 0.3}, offsets={"b": [1, 0, 0.5]})
        self.fit("--model", "flexible", "--z-column", "depth", "--r-max", 4, "--offset-max", 3, "--warmup", 200, "--draws", 300)
        summary = self.summary("run.h5")
        for name, row in self.sets().items():
            figures = summary["parameters"][f"N[{name}]"]
            self.assertAlmostEqual(float(row["clusters"]), figures["mean"])
            self.assertEqual([float(row["low"]), float(row["high"])], [figures["hpd_low"], figures["hpd_high"]])
        spreads, depth, register = (answer["answer"] for answer in summary["answers"][-3:])
        self.assertRegex(spreads, "^Yes: c scatters more than [ab].* For d there are too few partners")
        self.assertRegex(register, r"^No: b is shifted against a.* lies at (0\.9|1\.0)\d* \S+ \(.*?\) in x")
        self.assertAlmostEqual(float(depth.split()[1]), summary["parameters"]["sigma_z"]["mean"] * 2 / np.pi, delta=0.05)


class Groups(SetsTest):
    GROUPED = ["--group-column", "image", "--r-max", 2, "--warmup", 100]

    def test_each_group_has_its_own_counts_and_shares(self):
        planted = {"=first": {"ab": 30, "a": 10}, "second": {"ab": 5, "abc": 25, "a": 20}, "third": {"c": 30}}
        write_sets(self.folder / "points.csv", planted)
        self.fit(*self.GROUPED, "--draws", 500)
        rows = self.rows("run.h5", "groups")
        for group, counts in planted.items():
            own = [row for row in rows if row["group"] == group.replace("=", "'=")]
            self.assertEqual({row["set"].replace("+", ""): round(float(row["clusters"])) for row in own if float(row["clusters"]) > 0.5}, counts)
            self.assert_shares_add_up(own, set("".join(counts)))
        for name, whole in self.sets().items():
            self.assertAlmostEqual(sum(float(row["clusters"]) for row in rows if row["set"] == name), float(whole["clusters"]))

    def test_ranks_and_resuming_change_nothing(self):
        write_sets(self.folder / "points.csv", {f"cell {at}": {"ab": 2, "abc": 1, "c": 20 + at % 3} for at in range(40)}, spreads={"a": 0.6})
        model = [*self.GROUPED, "--marks", "learnt", "--block-cells", 4, "--chains", 2]
        self.fit(*model, "--draws", 70)
        expected = self.export("run.h5", "groups")
        self.assertTrue(any(row["low"] != row["high"] for row in self.rows("run.h5", "groups")))
        self.fit(*model, "--draws", 29, "--overwrite", ranks=3)
        self.fit(*model, "--draws", 70, "--resume", ranks=2)
        self.assertEqual(self.export("run.h5", "groups"), expected)


if __name__ == "__main__":
    unittest.main()
