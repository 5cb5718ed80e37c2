"""The Python package takes shapes, masks, densities and GeoPandas frames, and shows its results."""

import re
import unittest

import geopandas
import h5py
import numpy as np
from shapely.geometry import box

from python_harness import CERTAIN, SHORT, PackageTest, planted_pairs

import compclust


class Regions(PackageTest):
    def test_a_geopandas_frame_in_a_shape_with_a_hole(self):
        frame = planted_pairs()
        places = geopandas.GeoDataFrame(frame[["type"]], geometry=geopandas.points_from_xy(frame.x, frame.y), crs="EPSG:27700")
        window = box(0, 0, 50, 50).difference(box(6, 6, 9, 9))
        run = compclust.fit(places, window=window, **CERTAIN)
        self.assert_joined(run, frame, 20)
        summary = run.summary()
        self.assertEqual((summary["window_area"], summary["crs"], summary["unit"]), (2491, "EPSG:27700", "m"))

    def test_degrees_are_projected_with_a_window_in_another_system(self):
        frame = planted_pairs()
        metres = geopandas.points_from_xy(400_000 + 1000 * frame.x, 200_000 + 1000 * frame.y, crs="EPSG:27700")
        places = geopandas.GeoDataFrame(frame[["type"]], geometry=metres).to_crs("EPSG:4326")
        window = geopandas.GeoSeries([box(400_000, 200_000, 450_000, 250_000)], crs="EPSG:27700")
        run = compclust.fit(places, window=window, **CERTAIN)
        # The grid's scale is within 0.04 % of 1 here.
        np.testing.assert_allclose(run.links.distance_km, [0.01] * 20, rtol=0.001)
        np.testing.assert_allclose(run.summary()["window_area"], 2500, rtol=0.002)

    def test_a_mask_and_a_density_lie_where_their_extent_says(self):
        mask = np.ones((20, 30), dtype=bool)
        mask[10:, :12] = mask[3:5, 20:23] = False
        extent = (100, 200, 115, 210)
        points = compclust.simulate(window=mask, extent=extent, lambda_=200, sigma=0.05)
        self.assertTrue(mask[((points.y - 200) * 2).astype(int), ((points.x - 100) * 2).astype(int)].all())
        density = np.add.outer(np.arange(20) / 3, np.arange(1, 31) / 7)
        run = compclust.fit(points, window=mask, density=density, extent=extent, **SHORT)
        self.assertEqual(run.summary()["window_area"], mask.sum() / 4)
        with h5py.File(run.path) as file:
            ratio = file["density/value"][:] / density
        np.testing.assert_allclose(ratio, ratio[0, 0], rtol=1e-14)
        with self.assertRaisesRegex(compclust.InputError, "extent"):
            compclust.fit(points, density=density)

    def test_each_group_has_its_own_shape(self):
        frame = planted_pairs().assign(plot=lambda rows: (rows.x > 20).astype(int))
        run = compclust.fit(frame, group_column="plot", window={0: box(0, 0, 20, 50), 1: box(20, 0, 60, 50)}, **CERTAIN)
        outline = run.plot(group=1).collections[0].get_segments()[0]
        self.assertEqual([*outline.min(axis=0), *outline.max(axis=0)], [20, 0, 60, 50])


class Display(PackageTest):
    def test_summary_checks_kcross_and_report(self):
        frame = planted_pairs(("<img src=x>", "$\\b$"))
        run = compclust.fit(frame, **CERTAIN)
        self.assertIn("Is there clustering?", repr(run))
        named = np.array(re.findall(r"#(\d+) \+ .* #(\d+)", repr(run)), dtype=int)
        self.assertEqual(len(named), 10)
        self.assertEqual(frame.truth[named[:, 0]].tolist(), frame.truth[named[:, 1]].tolist())
        self.assertIn("&lt;img src=x&gt;", run._repr_html_())
        self.assertNotIn("<img", run._repr_html_() + run.summary()._repr_html_())
        self.assertEqual(len(run.summary(clusters=3)["clusters"]), 3)
        self.assertAlmostEqual(run.parameters.loc["lambda", "mean"], float(run.posterior["lambda"].mean()))
        self.assertTrue(run.checks.passed["labels"])
        run.plot().figure.savefig(self.folder / "map.png")

        test = compclust.kcross(frame, simulations=19, max_distance=2, density="uniform")
        self.assertEqual((test.p_value, test.curves.index[-1], len(test.pairs)), (0.05, 2, 1))
        self.assertEqual(test.plot().lines[-1].get_ydata().tolist(), test.figures["observed"])
        self.assertNotIn("<img", test._repr_html_())
        page = run.report(self.folder / "a b.html", kcross=test, title="-- `Mine`").read_text(encoding="utf-8")
        self.assertIn("-- `Mine`", page)
        self.assertIn('"kcross":{"pValue":0.05,', page)


if __name__ == "__main__":
    unittest.main()
