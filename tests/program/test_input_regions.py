"""Coordinate systems, windows, densities and HDF5 patterns."""

import math
import random
import unittest

from harness import ROOT
from input_harness import InputTest, table
from table_forms import box, features, outline

PLACES = [ROOT / "data" / "placenames.csv", "--type-column", "placename"]
ENGLAND = ROOT / "data" / "england.geojson"
KILOMETRES = [(410, 210, "a"), (490, 290, "b"), (420, 280, "b")]
GRID = "ncols 4\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9\n{0}\n{0}\n"


class Systems(InputTest):
    def test_grid_references_agree_with_degrees_to_half_a_square(self):
        squares = self.points_of(*PLACES, "--gridref-column", "grid ref")
        projected = self.points_of(*PLACES, "--lon-column", "longitude", "--crs", "EPSG:27700")
        self.assertEqual(len(squares), 133)
        # With the OSTN15 grid installed, PROJ shifts the datum by a few metres more or less.
        for square, exact in zip(squares, projected, strict=True):
            self.assertLess(max(abs(square[0] - exact[0]), abs(square[1] - exact[1])), 0.055)

    def test_degrees_are_projected_however_they_come(self):
        rows = [(179.5, 60.0, "a"), (-179.5, 60.0, "b"), (180.0, 61.0, "b")]
        self.write("named.csv", table(rows, "lon,lat,type"))
        expected = self.points_of("named.csv")
        self.assertAlmostEqual(expected[1][0] - expected[0][0], 55.8, delta=0.05)  # A degree east at 60° N.
        forms = [
            ["named.csv", "--x-column", "lon", "--y-column", "lat"],
            ["named.csv", "--x-column", "lat", "--y-column", "lon"],
            [self.write("xy.csv", table(rows)), "--crs", "EPSG:4326"],
            [self.write("points.geojson", features(rows))],
            [self.write("sexagesimal.csv", "lon,lat,type\n179°30'E,60N,a\n179 30 W,60,b\n180,61,b\n")],
        ]
        for words in forms:
            with self.subTest(words):
                self.assertIn("were projected to km", self.fit(*words))
                self.assertEqual(self.points(), expected)

    def test_doubtful_systems_get_a_word(self):
        self.write("xy.csv", table([(-1.5, 52.1, "a"), (0.3, 53.4, "b")]))
        self.assertIn("taken as planar", self.account("xy.csv"))
        self.assertNotIn("taken as planar", self.account("xy.csv", "--unit", "mm"))
        self.assertIn("distorts distances", self.account(*PLACES, "--lon-column", "longitude", "--crs", "EPSG:3857"))
        swapped = ["--lon-column", "latitude", "--lat-column", "longitude", "--crs", "EPSG:27700"]
        self.assert_refused([*PLACES, *swapped], "placenames.csv:2", "swapped")
        self.assert_refused([*PLACES, "--crs", "EPSG:0"], "is not known")

    def test_the_posterior_does_not_depend_on_unit_or_origin(self):
        generator = random.Random(1)
        centres = [(generator.randrange(4096) / 64, generator.randrange(4096) / 64) for _ in range(40)]
        rows = [(x + generator.randrange(64) / 64, y + generator.randrange(64) / 64, t) for x, y in centres for t in "ab"]
        sigmas = []
        for scale, shift in ((1, 0), (1024, 2**22)):
            moved = [(x * scale + shift, y * scale + shift, kind) for x, y, kind in rows]
            run = ["-o", "run.h5", "--overwrite", "--chains", 2, "--warmup", 200, "--draws", 1000]
            self.run_program("fit", self.write("p.csv", table(moved)), *run)
            self.assertEqual(self.points(), moved)
            sigma = self.summary("run.h5")["parameters"]["sigma"]
            sigmas.append((sigma["mean"] / scale, sigma["mcse"] / scale))
        (first, first_error), (second, second_error) = sigmas
        self.assertLess(abs(first - second), 4 * (first_error**2 + second_error**2) ** 0.5)


class Windows(InputTest):
    def test_holes_and_buffers(self):
        self.write("w.json", outline(box(400, 200, 500, 300), box(440, 240, 460, 260)))
        self.write("p.csv", table(KILOMETRES))
        self.assertEqual(self.area("p.csv", "--window", "w.json"), 9600)
        # A buffer reaches its distance, and at most 1 % further.
        least, most = (100**2 + 400 * d + math.pi * d**2 - (20 - 2 * d) ** 2 for d in (1, 1.01))
        self.assertTrue(least <= self.area("p.csv", "--window", "w.json", "--buffer", 1) <= most)
        self.write("hole.csv", table([*KILOMETRES, (450, 250, "c")]))
        self.assert_refused(["hole.csv", "--window", "w.json"], "hole.csv:5", "--drop-outside")
        self.assertIn('left out: "c"', self.fit("hole.csv", "--window", "w.json", "--drop-outside"))
        self.assertEqual(self.points(), KILOMETRES)

    def test_other_systems_and_units_are_reconciled_or_refused(self):
        self.write("p.csv", table(KILOMETRES))
        self.write("metres.json", outline(box(400_000, 200_000, 500_000, 300_000)))
        self.write("declared.json", outline(box(400_000, 200_000, 500_000, 300_000), crs="EPSG:27700"))
        known = ["p.csv", "--crs", "EPSG:27700", "--unit", "km", "--window"]
        self.assertEqual(self.area(*known, "metres.json"), 10_000)
        self.assertEqual(self.area("p.csv", "--unit", "km", "--window", "declared.json"), 10_000)
        self.assertEqual(self.area(*known, ENGLAND), self.area(*PLACES, "--window", ENGLAND, "--drop-outside"))
        self.assert_refused(["p.csv", "--window", "metres.json"], "1000 times larger")
        self.assert_refused(["p.csv", "--window", "0,0,700000,700000"], "1000 times larger")
        self.assert_refused(["p.csv", "--window", "200,400,300,500"], "swapped")
        self.assert_refused(["p.csv", "--window", ENGLAND], "longitude and latitude", "--crs")
        self.assertIn("taken to be in km", self.fit("p.csv", "--window", ENGLAND, "--crs", "EPSG:27700"))
        self.assert_refused(["p.csv", "--window", ENGLAND, "--crs", "EPSG:27700", "--unit", "m"], "1000 times larger", "--unit")

    def test_a_raster_gives_the_window_and_can_crop_it(self):
        self.write("p.csv", table([(0.5, 0.5, "a"), (1, 1.5, "b")]))
        self.write("g.asc", GRID.format("1 1 -9 -9"))
        self.assertEqual(self.area("p.csv", "--density", "g.asc"), 8)
        # g falls from twice its mean at x = 1.5 to nothing at 2.5.
        self.assertAlmostEqual(self.area("p.csv", "--density", "g.asc", "--crop-below", 0.5), 2 * 2.25)
        self.assertIn("holds 62.5 % of", self.account("p.csv", "--density", "g.asc", "--window", "0,0,1.25,2"))
        self.write("far.csv", table([(0.5, 0.5, "a"), (3, 1, "b")]))
        self.assert_refused(["far.csv", "--density", "g.asc"], "far.csv:3", "raster is 0")


class PatternFiles(InputTest):
    def setUp(self):
        super().setUp()
        self.model = ["--window", "0,0,100,100", "--sigma", 1, "--lambda", 400, "--p", "0.5,0.3,0.2"]
        self.run_program("simulate", "-o", "p.h5", *self.model)

    def test_slices_give_the_same_run_as_the_table_on_any_ranks(self):
        self.run_program("simulate", "-o", "p.csv", *self.model)
        region = ["--density", "kde", "--bandwidth", "likelihood", "--window", "10,0,100,90", "--drop-outside"]
        runs = []
        for file, ranks in (("p.csv", 1), ("p.h5", 1), ("p.h5", 3)):
            notes = self.fit(file, *region, ranks=ranks)
            runs.append((notes, self.points_without("file", "line"), self.export("run.h5", "draws")))
        self.assertEqual(runs[0], runs[1])
        self.assertEqual(runs[1], runs[2])

    def test_refusals_do_not_depend_on_the_ranks(self):
        words = ["p.h5", "--window", "0,0,100,99"]
        self.assertEqual(self.assert_refused(words, "p.h5: point "), self.assert_refused(words, ranks=3))
        self.assert_refused(["p.h5", "--merge-within", 1], "give the points as a table")


if __name__ == "__main__":
    unittest.main()
