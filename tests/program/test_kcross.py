"""compclust kcross."""

import json
import unittest

from harness import ProgramTest


class Kcross(ProgramTest):
    def kcross(self, *words, **options):
        return self.run_program("kcross", "points.csv", *words, **options)

    def test_clusters_are_found(self):
        self.run_program("simulate", "-o", "points.csv")
        self.assertIn("closer together than chance allows (p = 0.01)", self.kcross().stdout)
        result = json.loads(self.kcross("--json", "--pair-curves", "--max-distance", 8).stdout)
        self.assertEqual((result["r"][0], result["r"][-1], result["p_value"]), (0, 8, 0.01))
        self.assertEqual({len(result[curve]) for curve in ("r", "observed", "lower", "upper", "k")}, {101})
        self.assertEqual(result["deviation"], max(result["observed"]))
        self.assertGreater(result["deviation"], max(result["critical_deviation"], *result["upper"]))
        self.assertEqual([pair["adjusted_p_value"] for pair in result["pairs"]], [0.01] * 3)
        self.assertEqual(len(result["pairs"][0]["k"]), 101)

    def test_noise_is_not(self):
        self.run_program("simulate", "-o", "points.csv", "--p", "1,0,0")
        self.assertIn("no clear sign", self.kcross().stdout)

    def test_the_result_is_the_same_on_any_ranks_and_from_either_format(self):
        for name in ("points.csv", "points.h5"):
            self.run_program("simulate", "-o", name, "--p", "0.9,0.1,0")
        words = ("--json", "--pair-curves", "--null", "strauss", "--strauss-gamma", 0.5, "--window", "0,0,100,100")
        alone = self.kcross(*words).stdout
        self.assertEqual(self.kcross(*words, ranks=3).stdout, alone)
        self.assertEqual(self.run_program("kcross", "points.h5", *words, ranks=2).stdout, alone)
        self.assertNotEqual(json.loads(self.kcross(*words, "--seed", 2).stdout)["upper"], json.loads(alone)["upper"])

    def test_coincident_points_and_too_few_simulations_are_pointed_out(self):
        (self.folder / "points.csv").write_text("x,y,type\n0,0,a\n0,0,b\n9,9,a\n4,7,b\n")
        done = self.kcross("--simulations", 5, "--json")
        self.assertIn("--min-distance", done.stderr)
        self.assertIn("takes 19", done.stderr)
        self.assertIsNone(json.loads(done.stdout)["critical_deviation"])

    def test_a_bad_option_gives_one_error(self):
        self.run_program("simulate", "-o", "points.csv")
        done = self.kcross("--max-distance", -1, ranks=2, status=2)
        self.assertEqual(done.stderr.count("--max-distance is -1"), 1)


if __name__ == "__main__":
    unittest.main()
