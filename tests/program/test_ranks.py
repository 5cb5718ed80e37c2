"""One seed gives the same bytes on any number of ranks, however they share out chains, temperatures and regions."""

import unittest

import h5py
from harness import ProgramTest

TABLES = [["draws"], ["links", "--min-probability", 0], ["clusters"], ["association"], ["sets"]]


class RanksTest(ProgramTest):
    def simulate(self, name, side, clusters, p="0.4,0.3,0.15,0.1,0.05"):
        self.run_program("simulate", "-o", name, "--window", f"0,0,{side},{side}", "--lambda", clusters, "--p", p)

    def assert_same_on(self, rank_counts, *words):
        """Returns the summary of the last run."""
        first = None
        for ranks in [1, *rank_counts]:
            self.run_program("fit", *words, "-o", "run.h5", "--overwrite", "--quiet", ranks=ranks)
            tables = [self.export("run.h5", *table) for table in TABLES]
            first = first or tables
            self.assertGreater(min(table.count("\n") for table in tables), 1)
            for table, ours, theirs in zip(TABLES, tables, first):
                self.assertTrue(ours == theirs, f"{table[0]} differs on {ranks} ranks")
        return self.summary("run.h5")

    def assert_same_across_a_resume(self, draws, *words):
        """As in the last run, which had so many draws."""
        self.run_program("fit", *words, "--draws", draws // 3, "-o", "parts.h5", "--overwrite", "--quiet", ranks=2)
        self.run_program("fit", *words, "--draws", draws, "-o", "parts.h5", "--resume", "--quiet")
        self.assertEqual(self.export("parts.h5", "draws"), self.export("run.h5", "draws"))

    def test_regions_with_an_automatic_radius_and_a_kernel_density(self):
        self.simulate("points.csv", 250, 1500)
        summary = self.assert_same_on([2, 3, 7, 16], "points.csv", "--chains", 1, "--warmup", 128, "--draws", 160)
        self.assertTrue(all(0 < rank["points"] < 400 and rank["messages"] > 0 for rank in summary["ranks"]))
        self.assertAlmostEqual(summary["r_max"], 4 * summary["parameters"]["sigma"]["hpd_high"], delta=0.6)

    def test_chains_and_regions_of_a_pattern_read_in_slices(self):
        self.simulate("points.h5", 600, 9000)
        self.assert_same_on([4, 7], "points.h5", "--chains", 2, "--warmup", 32, "--draws", 10, "--thin", 2)

    def test_births_and_deaths_in_noise_across_regions_and_a_resume(self):
        self.simulate("points.csv", 500, 4000, "1,0,0")
        for model in ["paper", "flexible"]:
            options = ["points.csv", "--model", model, "--density", "uniform", "--chains", 1, "--warmup", 256]
            summary = self.assert_same_on([3], *options, "--draws", 30)
            with h5py.File(self.folder / "run.h5") as run:
                names = [bytes(name).rstrip(b"\0") for name in run["state/name"]]
                self.assertGreater(run["state/value"][int(sum(run["state/length"][: names.index(b"sparse_rounds")]))], 100)
            self.assertTrue(all(rank["points"] < 2000 for rank in summary["ranks"]))
            self.assert_same_across_a_resume(30, *options)

    def test_knots_and_over_relaxed_spreads_of_a_sparse_pattern(self):
        self.simulate("points.csv", 1000, 4000, "0.4,0.3,0.2,0.1")
        for model in ["paper", "flexible"]:
            options = ["points.csv", "--model", model, "--density", "uniform", "--chains", 1, "--warmup", 256]
            self.assert_same_on([3], *options, "--draws", 30)
            self.assert_same_across_a_resume(30, *options)

    def test_rounds_of_large_sizes_across_regions(self):
        self.simulate("points.csv", 300, 700, "0.5,0.1,0,0,0.05,0.1,0.02,0.1,0.08,0.05")
        for model in ["paper", "flexible"]:
            self.assert_same_on([5], "points.csv", "--model", model, "--density", "uniform", "--chains", 1, "--warmup", 64, "--draws", 40)

    def test_small_blocks_and_more_ranks_than_there_is_work_for(self):
        self.simulate("points.csv", 30, 60)
        for kernel in ["gibbs", "p4"]:
            options = ["--kernel", kernel, "--r-max", 4, "--block-cells", 2, "--chains", 3, "--start", "mode"]
            self.assert_same_on([7], "points.csv", *options, "--warmup", 20, "--draws", 50)

    def test_temperatures(self):
        self.simulate("points.csv", 100, 300)
        common = ["points.csv", "--density", "uniform", "--block-cells", 6, "--chains", 2, "--warmup", 100, "--draws", 30]
        self.assert_same_on([3, 8], *common, "--temperatures", 4)
        self.assert_same_on([3], *common, "--temperatures", 3, "--tempering", "simulated", "--hottest", 0.9)

    def test_the_variant_that_does_not_factorise(self):
        self.simulate("points.csv", 50, 100)
        options = ["--partition-prior", "dirichlet-multinomial", "--marks", "empirical", "--temperatures", 2]
        self.assert_same_on([3], "points.csv", *options, "--chains", 1, "--warmup", 50, "--draws", 50)

    def test_the_stopping_point(self):
        self.simulate("points.csv", 150, 100, "0.5,0.5")
        summary = self.assert_same_on([3], "points.csv", "--density", "uniform", "--chains", 3)
        self.assertEqual(summary["status"], "converged")


if __name__ == "__main__":
    unittest.main()
