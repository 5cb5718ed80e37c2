"""compclust simulate."""

import csv
import io
import json
import time
import unittest

from harness import ProgramTest

MANY_BATCHES = ("--lambda", 50000, "--window", "0,0,2000,1000", "--seed", 7)


class Simulate(ProgramTest):
    def simulated(self, *words):
        return list(csv.DictReader(io.StringIO(self.run_program("simulate", "-o", "-", *words).stdout)))

    def test_the_file_depends_on_the_seed_and_not_on_the_ranks(self):
        for ending in ("csv", "h5"):
            self.run_program("simulate", "-o", f"one.{ending}", *MANY_BATCHES)
            time.sleep(1 if ending == "h5" else 0)  # A time stamp in the file would then differ.
            done = self.run_program("simulate", "-o", f"four.{ending}", *MANY_BATCHES, ranks=4)
            self.assertEqual(done.stderr.count("Wrote"), 1)
            self.assertTrue((self.folder / f"one.{ending}").read_bytes() == (self.folder / f"four.{ending}").read_bytes())
        self.assertNotEqual(self.simulated("--seed", 1), self.simulated("--seed", 2))

    def test_points_stay_in_the_window_unless_asked(self):
        words = ("--window", "-5,-5,5,5", "--sigma", 3, "--p", "0,0,1")
        every = self.simulated(*words, "--keep-outside")
        inside = [row for row in every if max(abs(float(row["x"])), abs(float(row["y"]))) <= 5]
        self.assertEqual(list(every[0]), ["x", "y", "type", "cluster"])
        self.assertEqual([int(row["cluster"]) for row in every], [row // 3 + 1 for row in range(len(every))])
        self.assertLess(len(inside), len(every))
        self.assertEqual(self.simulated(*words), inside)

    def test_the_flexible_model_has_its_columns_and_the_same_bytes_on_any_ranks(self):
        words = "--sets red=1,blue+Red=3 --sigma 0,0 --offset-x 0,4 --z-range 0,9 --offset-z 1,0 --error 0 --groups 2".split()
        rows = self.simulated(*words, "--keep-outside")
        self.assertEqual(list(rows[0]), ["x", "y", "type", "cluster", "z", "error", "group"])
        self.assertEqual({row["group"] for row in rows}, {"g1", "g2"})
        pairs = [(blue, red) for blue, red in zip(rows, rows[1:]) if blue["type"] == "blue"]
        self.assertAlmostEqual(len(pairs), 225, delta=4 * 15)
        for blue, red in pairs:
            self.assertEqual((red["type"], red["cluster"], red["group"]), ("red", blue["cluster"], blue["group"]))
            self.assertEqual([round(float(red[axis]) - float(blue[axis]), 9) for axis in "xyz"], [4, 0, -1])
        for name, ranks in (("one.h5", 1), ("three.h5", 3)):
            self.run_program("simulate", "-o", name, *words, *MANY_BATCHES, ranks=ranks)
        self.assertTrue((self.folder / "one.h5").read_bytes() == (self.folder / "three.h5").read_bytes())

    def test_a_raster_sets_the_density_and_the_window(self):
        (self.folder / "g.asc").write_text("ncols 3\nnrows 2\nxllcorner 100\nyllcorner 0\ncellsize 10\n0 0 1\n0 0 1\n")
        xs = [float(row["x"]) for row in self.simulated("--density", "g.asc", "--p", "1,0")]
        self.assertTrue(115 < min(xs) < 120 and 129 < max(xs) <= 130, (min(xs), max(xs)))

    def test_degrees_are_projected_or_pointed_out(self):
        ring = [[-2, 52], [-1, 52], [-1, 53], [-2, 52]]
        (self.folder / "w.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
        self.assertIn("--crs", self.run_program("simulate", "-o", "a.csv", "--window", "w.geojson").stderr)
        rows = self.simulated("--window", "w.geojson", "--crs", "EPSG:27700")
        self.assertTrue(rows and all(399 < float(row["x"]) < 470 and 233 < float(row["y"]) < 346 for row in rows))

    def test_bad_input_is_refused_and_spares_an_older_file(self):
        (self.folder / "old.csv").write_text("kept")
        for words, cause in (
            (("--p", "0.5,0.1"), "sum to 0.6"),
            (("--p", "1"), "2 to 1000"),
            (("--sigma", "-1"), "--sigma"),
            (("--sigma", "1,2"), "one for each of the 3 types"),
            (("--sets", "a=1,b"), '"b"'),
            (("--sets", "a+b=1,b+a=2"), "repeats"),
            (("--sets", "a=0,b=0"), "sum to 0"),
            (("--error", "2,1"), "--error"),
            (("--sigma-z", "1"), "need --z-range"),
            (("--lambda", "1e10"), "at most"),
            (("--window", "0,0,0,1"), "no area"),
            (("--density", "absent.asc"), "absent.asc"),
        ):
            self.assertIn(cause, self.run_program("simulate", "-o", "old.csv", *words, status=2).stderr)
        self.assertEqual((self.folder / "old.csv").read_text(), "kept")
        done = self.run_program("simulate", "-o", "absent/new.h5", ranks=2, status=2)
        self.assertEqual(done.stderr.count("compclust: error"), 1)


if __name__ == "__main__":
    unittest.main()
