"""What fit finds in patterns whose truth is known, and how it takes its options."""

import csv
import math
import random
import unittest
from collections import Counter

from harness import ROOT, ProgramTest

SHORT = ["--warmup", 20, "--draws", 20, "--quiet"]


class FitTest(ProgramTest):
    def write_noise(self, points=1000, types=13, digits=6):
        rng = random.Random(1)
        rows = [f"{rng.uniform(0, 300):.{digits}f},{rng.uniform(0, 300):.{digits}f},t{rng.randrange(types)}" for _ in range(points)]
        (self.folder / "points.csv").write_text("\n".join(["x,y,type", *rows]))

    def fit(self, *words, **options):
        return self.run_program("fit", "points.csv", "-o", "run.h5", "--overwrite", *words, **options)


class RecoveryTest(FitTest):
    def assert_recovers(self, p, *words):
        self.run_program("simulate", "-o", "points.csv", "--window", "0,0,400,400", "--lambda", 500, "--sigma", 1.5, "--p", ",".join(map(str, p)))
        self.fit(*words)
        found = self.summary("run.h5")["parameters"]
        with open(self.folder / "points.csv") as file:
            sizes = Counter(Counter(row["cluster"] for row in csv.DictReader(file)).values())
        # The truth is as good as a draw from the posterior: four standard deviations, and one cluster's worth.
        self.assertLess(abs(found["sigma"]["mean"] - 1.5), 4 * found["sigma"]["sd"])
        for size in range(1, len(p) + 1):
            share = found[f"p[{size}]"]
            self.assertLess(abs(share["mean"] - sizes[size] / sizes.total()), 4 * share["sd"] + 1 / 500, size)
        self.assertLess(found["sigma"]["sd"], 0.15)
        return found

    def test_every_size_with_default_settings(self):
        self.assert_recovers([0.3, 0.25, 0.2, 0.15, 0.1])

    def test_large_clusters_with_no_size_in_between(self):
        self.assert_recovers([0.6, 0, 0, 0.2, 0.2, 0], "--draws", 500)

    def test_both_partition_priors_give_nearly_the_same_sigma(self):
        poisson = self.assert_recovers([0.4, 0.4, 0.2], "--draws", 1000)["sigma"]
        self.fit("--draws", 1000, "--partition-prior", "dirichlet-multinomial")
        self.assertAlmostEqual(self.summary("run.h5")["parameters"]["sigma"]["mean"], poisson["mean"], delta=poisson["sd"])

    def test_noise_has_no_clusters_unless_the_prior_invents_them(self):
        self.write_noise()
        self.assertNotIn("drives the answer", self.fit("--draws", 2000).stderr)
        self.assertGreater(self.summary("run.h5")["parameters"]["p[1]"]["mean"], 0.9)
        self.assertIn("drives the answer", self.fit("--lambda-prior", "300,1", "--warmup", 300, "--draws", 200).stderr)

    def test_255_types(self):
        self.write_noise(types=255, points=3000)
        self.fit("--chains", 1, *SHORT)
        self.assertEqual(len(self.summary("run.h5")["types"]), 255)


class TrapTest(FitTest):
    def test_coincident_points_keep_sigma_above_the_resolution(self):
        (self.folder / "points.csv").write_text("x,y,type\n" + "".join(f"{7 * i},{i % 5 * 9},a\n{7 * i + (i == 3) / 2},{i % 5 * 9},b\n" for i in range(30)))
        self.assertIn("resolution, taken to be 0.5", self.fit("--density", "uniform", "--draws", 200).stderr)
        self.assertGreaterEqual(min(float(row["sigma"]) for row in self.rows("run.h5", "draws")), 0.5)
        self.assertIn("coincide", self.fit("--sigma-min", 0, status=2).stderr)

    def test_forbidden_singletons_need_a_feasible_partition(self):
        (self.folder / "points.csv").write_text("x,y,type\n" + "".join(f"{i},{i % 3},{'ab'[i % 2]}\n" for i in range(40)))
        model = ["--density", "uniform", "--p", "0,1", "--sigma", 1]
        for start in ["dispersed", "empty", "random", "mode"]:
            self.fit(*model, "--r-max", 2.5, "--start", start, "--warmup", 0, "--draws", 5)
            self.assertEqual({row["n_clusters"] for row in self.rows("run.h5", "draws")}, {"20"}, start)
        self.assertIn("make p[1] positive", self.fit(*model, "--r-max", 1.5, ranks=3, status=2).stderr)

    def test_a_start_from_a_file(self):
        (self.folder / "points.csv").write_text("x,y,type\n0,0,a\n0,1,b\n1,0,b\n1,1,a\n9,9,a\n9,8,b\n")
        # Only singletons could change this partition under the textbook kernel, and they are forbidden.
        model = ["--density", "uniform", "--p", "0,1", "--sigma", 1, "--kernel", "gibbs", "--start", "start.csv"]
        for labels, links in [("112233", ["12", "34", "56"]), ("121233", ["13", "24", "56"])]:
            (self.folder / "start.csv").write_text("point,cluster\n" + "".join(f"{at + 1},{label}\n" for at, label in enumerate(labels)))
            self.fit(*model, *SHORT)
            self.assertEqual(sorted(row["a"] + row["b"] for row in self.rows("run.h5", "links")), links)

    def test_a_ladder_that_cannot_reach_its_hottest_power_says_so(self):
        self.run_program("simulate", "-o", "points.csv", "--lambda", 200)
        common = ["--chains", 1, "--warmup", 300, "--draws", 300, "--temperatures", 3, "--r-max", 5]
        self.assertIn("ladder of temperatures is too short", self.fit(*common).stderr)
        self.assertNotIn("too short", self.fit(*common, "--hottest", 0.98).stderr)
        self.assertGreater(self.summary("run.h5")["tempering"]["round_trips"][0], 0)

    def test_tempering_crosses_between_two_perfect_matchings(self):
        # Twelve points evenly round a circle, so by symmetry each link has probability one half.
        places = [(math.cos(at * math.pi / 6), math.sin(at * math.pi / 6), "ab"[at % 2]) for at in range(12)]
        (self.folder / "points.csv").write_text("x,y,type\n" + "".join(f"{x},{y},{kind}\n" for x, y, kind in places))
        model = ["--density", "uniform", "--r-max", "none", "--sigma", 0.3, "--lambda", 6, "--p", "0,1", "--draws", 3000]
        self.assertIn("STUCK", self.fit(*model, "--kernel", "p4").stderr)
        for tempering in ["parallel", "simulated"]:
            self.assertNotIn("STUCK", self.fit(*model, "--tempering", tempering).stderr)
            trips = sum(self.summary("run.h5")["tempering"]["round_trips"])
            self.assertGreater(trips, 400)
            links = [float(row["probability"]) for row in self.rows("run.h5", "links", "--min-probability", 0.01)]
            self.assertEqual(len(links), 12)
            # A round trip is an independent draw, held for a time that is about exponential.
            self.assertLess(max(abs(link - 0.5) for link in links), 4 * 0.5 * math.sqrt(2 / trips), tempering)

    def test_simulated_tempering_learns_weights_for_a_real_sized_pattern(self):
        (self.folder / "points.csv").write_bytes((ROOT / "data" / "simulated.csv").read_bytes())
        self.fit("--tempering", "simulated", "--chains", 1, "--draws", 500)
        self.assertGreater(self.summary("run.h5")["tempering"]["round_trips"][0], 0)

    def test_the_cap_ends_a_run_that_has_not_converged(self):
        self.write_noise(200)
        self.assertIn("not converged at the cap of 30 draws", self.fit("--max-draws", 30).stderr)
        self.assertEqual(self.summary("run.h5")["status"], "capped")


class OptionTest(FitTest):
    def setUp(self):
        super().setUp()
        self.write_noise(60, 3)

    def test_bad_values_name_their_option(self):
        cases = ["--chains 0", "--chains -1", "--draws 1.5", "--thin 0", "--sigma nan", "--sigma 1x", "--p 0.5,0.5", "--lambda-prior 3", "--r-max far",
                 "--kernel p9", "--tempering warm", "--marks some", "--block-cells 1", "--sigma-min 1e9", "--resume"]
        for case in cases:
            self.assertRegex(self.fit(*case.split(), status=2).stderr, case.split()[0] + r"(?![\w-])")
        self.assertEqual(self.fit("--chains", 0, ranks=3, status=2).stderr.count("error"), 1)
        self.assertEqual([path.name for path in self.folder.iterdir()], ["points.csv"])

    def test_a_configuration_file_yields_to_the_command_line(self):
        text = 'chains = 2\r\nsigma_max = 9\r\np = [0.5, 0.25, 0.25]\r\ndraws = 7\r\n[kcross]\r\nsimulations = 9\r\n'
        (self.folder / "options.toml").write_text(text, encoding="utf-8-sig")
        self.fit("--config", "options.toml", "--draws", 5, "--warmup", 5)
        summary = self.summary("run.h5")
        self.assertEqual((summary["chains"], summary["draws"], summary["parameters"]["p[2]"]["mean"]), (2, 5, 0.25))
        (self.folder / "options.toml").write_text("chians = 2\n")
        self.assertIn('options.toml: fit has no option "chians"', self.fit("--config", "options.toml", status=2).stderr)
        self.assertIn("absent.toml", self.fit("--config", "absent.toml", status=2).stderr)

    def test_a_dry_run_prints_the_priors_and_writes_nothing(self):
        printed = self.fit("--dry-run", "--lambda-prior", "30,2").stdout
        self.assertIn("Gamma(30, 2)", printed)
        self.assertIn("MB", printed)
        self.assertFalse((self.folder / "run.h5").exists())

    def test_every_instruction_set_gives_the_same_draws(self):
        self.write_noise(700, 5)
        message = self.fit(*SHORT, env={"COMPCLUST_INSTRUCTION_SET": "?"}, status=2).stderr
        names = message.split("one of ")[1].strip().split(", ")
        self.assertGreater(len(names), 1)
        draws = set()
        for name in names:
            self.fit(*SHORT, env={"COMPCLUST_INSTRUCTION_SET": name})
            draws.add(self.export("run.h5", "draws"))
        self.assertEqual(len(draws), 1)


if __name__ == "__main__":
    unittest.main()
