"""Types that share fine unevenness: the balanced bandwidth, and kcross's relabelling."""

import json
import unittest

from crowded import write_crowded
from harness import ProgramTest


class Crowded(ProgramTest):
    def write(self, layout, pairs=0):
        write_crowded(self.folder / "points.csv", layout, seed=1, pairs=pairs)

    def links(self, *words, ranks=1):
        self.run_program(
            *("fit", "points.csv", "-o", "run.h5", "--overwrite", "--chains", 1, "--warmup", 200, "--draws", 100, *words),
            ranks=ranks,
        )
        summary = self.summary("run.h5")
        return summary["points"] - summary["parameters"]["n_clusters"]["mean"]

    def kcross(self, *words, ranks=1):
        return self.run_program("kcross", "points.csv", "--simulations", 39, *words, ranks=ranks).stdout

    def test_the_balanced_bandwidth_invents_no_links_where_the_default_does(self):
        for layout in ("discs", "lines"):
            self.write(layout)
            self.assertGreater(self.links(), 300, layout)
            self.assertLess(self.links("--bandwidth", "balanced"), 30, layout)

    def test_it_keeps_real_links_on_any_ranks(self):
        self.write("lines", pairs=400)
        links = self.links("--bandwidth", "balanced")
        self.assertAlmostEqual(links, 400, delta=60)  # Four posterior standard deviations.
        self.assertEqual(self.links("--bandwidth", "balanced", ranks=2), links)

    def test_it_is_the_default_where_nothing_crowds(self):
        self.write("even", pairs=400)
        self.assertEqual(self.links("--bandwidth", "balanced"), self.links())

    def test_crowding_fools_the_poisson_null_and_is_pointed_out_but_does_not_fool_relabelling(self):
        self.write("lines")
        self.assertIn("equal types attract each other as much", self.kcross())
        written = self.kcross("--json")
        self.assertEqual(self.kcross("--json", ranks=3), written)
        result = json.loads(written)
        equal = result["equal_types"]
        self.assertTrue(equal["attract_as_much"])
        self.assertAlmostEqual(equal["ratio"] / equal["different_ratio"], 1, delta=0.1)
        self.assertIn("as much", result["warnings"][-1])

        relabelled = self.kcross("--json", "--null", "labels")
        self.assertEqual(self.kcross("--json", "--null", "labels", ranks=3), relabelled)
        self.assertEqual(json.loads(relabelled)["null"], "labels")
        self.assertGreater(json.loads(relabelled)["p_value"], 0.05)

    def test_relabelling_finds_real_pairs_among_the_crowding(self):
        self.write("lines", pairs=200)
        self.assertIn("closer together than chance allows", self.kcross("--null", "labels"))
        self.assertIn("still closer than shuffled ones", self.kcross())

    def test_real_pairs_alone_get_no_remark(self):
        self.write("even", pairs=200)
        self.assertNotIn("equal types", self.kcross())
        self.assertFalse(json.loads(self.kcross("--json"))["equal_types"]["attract"])


if __name__ == "__main__":
    unittest.main()
