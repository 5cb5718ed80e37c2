"""TIFF images as densities and as windows, and detailed windows against GEOS."""

import sys
import unittest

import h5py
import numpy as np
import shapely.geometry
import shapely.ops
from format_harness import FormatTest, features, scattered, square
from harness import ROOT
from PIL import Image

sys.path.append(str(ROOT / "tests" / "benchmarks"))
from coast import ragged_coast, write_coast  # noqa: E402

NORTH_UP = (400_000, 100, 0, 204_000, 0, -100)


def hill(x, y):
    return 1 + 9 * np.exp(-((x - 401_500) ** 2 + (y - 202_800) ** 2) / 2e6)


class Densities(FormatTest):
    def setUp(self):
        super().setUp()
        self.csv(scattered(30, (401_000, 201_000, 404_000, 203_000)))
        self.values = hill(400_050 + 100 * np.arange(50), 203_950 - 100 * np.arange(40)[:, None])

    def density(self, *words):
        """Its values, and the x and y of their pixels."""
        self.fit("points.csv", "--density", *words)
        with h5py.File(self.folder / "run.h5") as run:
            stored = run["density"]
            (x0, y0), pixel = (stored.attrs["corner_x"], stored.attrs["corner_y"]), stored.attrs["pixel"]
            rows, columns = stored["value"].shape
            return stored["value"][...], x0 + pixel * (np.arange(columns) + 0.5), y0 + pixel * (np.arange(rows)[:, None] + 0.5)

    def test_a_geotiff_is_the_ascii_grid_that_it_was_made_from(self):
        self.values[0, :3] = -9999
        header = "ncols 50\nnrows 40\nxllcorner 400000\nyllcorner 200000\ncellsize 100\nNODATA_value -9999\n"
        self.write("g.asc", header + "\n".join(" ".join(map(repr, row)) for row in self.values.tolist()))
        self.tool("gdal_translate", "-oo", "DATATYPE=Float64", "-a_srs", "EPSG:27700", "-co", "COMPRESS=DEFLATE", "-co", "TILED=YES", "g.asc", "g.tif")
        for expected, found in zip(self.density("g.asc"), self.density("g.tif")):
            np.testing.assert_array_equal(found, expected)
        self.assertEqual(self.summary("run.h5")["crs"], "EPSG:27700")

    def test_other_systems_and_oblong_pixels_are_resampled(self):
        self.tiff("g.tif", self.values, NORTH_UP, "EPSG:27700")
        self.tool("gdalwarp", "-r", "cubic", "-t_srs", "EPSG:4326", "g.tif", "degrees.tif")
        self.tool("gdalwarp", "-r", "cubic", "-tr", 50, 125, "g.tif", "oblong.tif")
        for name in ["degrees.tif", "oblong.tif"]:
            values, x, y = self.density(name, "--crs", "EPSG:27700", "--window", "400500,200500,404500,203500")
            ratio = (values / hill(x, y))[(abs(x - 402_500) < 2000) & (abs(y - 202_000) < 1500)]
            # Bilinear steps of 125 m err by 0.2 % on this hill, and a shift of half a pixel by 6 %.
            self.assertLess(ratio.max() / ratio.min(), 1.02, name)

    def test_bands_are_never_chosen_in_silence(self):
        self.tiff("g.tif", [np.ones_like(self.values), self.values], NORTH_UP)
        self.assert_refused(["points.csv", "--density", "g.tif"], "bands 1 and 2", "--density-band")
        self.assert_refused(["points.csv", "--density", "g.tif", "--density-band", 3], '"3"')
        values, x, y = self.density("g.tif", "--density-band", 2)
        np.testing.assert_allclose(values, hill(x, y) / self.values.sum() / 100**2)

    def test_a_negative_value_is_named(self):
        self.values[2, 4] = -3
        self.assert_refused(["points.csv", "--density", self.tiff("g.tif", self.values, NORTH_UP)], "row 3, column 5", "-3")


class Masks(FormatTest):
    def picture(self, name, *pages, **options):
        first, *rest = [Image.fromarray(page) for page in pages]
        first.save(self.folder / name, save_all=True, append_images=rest, **options)
        return name

    def test_the_window_is_exactly_the_pixels_of_any_mask(self):
        for seed, share in enumerate([0.3, 0.5, 0.85]):
            mask = np.random.default_rng(seed).random((24, 31)) < share
            rows = [(x + 0.5, y + 0.5, "ab"[(x + y) % 2]) for y in range(24) for x in range(31)]
            words = [self.csv(rows), "--window", self.picture("m.tif", mask), "--drop-outside"]
            self.assertEqual(self.points_of(*words), [row for row, is_inside in zip(rows, mask.ravel()) if is_inside])
            self.assertEqual(self.area(*words), mask.sum())

    def test_labels_are_the_windows_of_groups(self):
        labels = np.random.default_rng(1).choice(np.array([0, 7, 300, 70_000], np.int32), (12, 14))
        rows = [(x + 0.5, y + 0.5, "ab"[x % 2], labels[y, x]) for y in range(12) for x in range(14) if labels[y, x]]
        words = [self.csv(rows, "x,y,type,cell"), "--window", self.picture("m.tif", labels)]
        self.assertIn("labels from 7 to 70000", self.fit(*words))
        self.assertEqual(len(self.points_of(*words, "--group-column", "cell")), len(rows))
        self.csv([(*rows[0][:3], 7 if rows[0][3] == 300 else 300), *rows[1:]], "x,y,type,cell")
        self.assert_refused([*words, "--group-column", "cell"], "points.csv:2", "outside")

    def test_pixels_get_their_size_from_the_file_or_the_user(self):
        mask = np.full((20, 30), 255, np.uint8)
        self.csv(scattered(12, (0, 0, 7500, 5000)), "x [nm],y [nm],type")
        self.assert_refused(["points.csv", "--window", self.picture("m.tif", mask, dpi=(72, 72))], "--pixel-size")
        self.assertEqual(self.area("points.csv", "--window", "m.tif", "--pixel-size", 250), 7500 * 5000)
        self.picture("fiji.tif", mask, resolution=4, description="ImageJ=1.53t\nunit=\\u00B5m\n")
        self.picture("ome.tif", mask, description='<OME><Image><Pixels PhysicalSizeX="0.25" PhysicalSizeY="0.25"/></Image></OME>')
        for name in ["fiji.tif", "ome.tif"]:
            self.assertEqual(self.area("points.csv", "--window", name), 7500 * 5000)
        self.csv([(-0.5, -0.5, "a"), (29.5, 19.5, "b")])
        self.assertEqual(len(self.points_of("points.csv", "--window", "m.tif", "--pixel-origin=-0.5,-0.5")), 2)

    def test_pages_are_never_chosen_in_silence_and_fractions_are_no_mask(self):
        self.csv(scattered(12, (0, 0, 10, 10)))
        self.picture("m.tif", np.ones((10, 10), np.uint8), np.ones((10, 12), np.uint8))
        self.assert_refused(["points.csv", "--window", "m.tif"], "pages 1 and 2", "--window-layer")
        self.assertEqual(self.area("points.csv", "--window", "m.tif", "--window-layer", 2), 120)
        self.assert_refused(["points.csv", "--window", self.picture("p.tif", np.full((10, 10), 0.5, np.float32))], "0.5", "whole")

    def test_a_geotiff_mask_lies_on_its_map(self):
        mask = np.full((40, 50), 255, np.uint8)
        mask[:10, :20] = 1
        self.csv(scattered(12, (400_000, 203_000, 402_000, 204_000)))
        self.assertEqual(self.area("points.csv", "--window", self.tiff("m.tif", mask, NORTH_UP, "EPSG:27700", no_data=255)), 2e6)


class Buffers(FormatTest):
    def test_the_area_of_a_buffered_coast_is_within_half_a_percent_of_geos(self):
        coast = ragged_coast(5000, seed=2)
        write_coast(coast, self.folder / "coast.geojson")
        islands = [shapely.geometry.Polygon(rings[0], rings[1:]) for rings in coast]
        self.csv([(10, 10, "a"), (990, 990, "b"), (500, 500, "a"), (501, 501, "b")])
        for distance in [1, 10, 50, 200]:
            expected = shapely.ops.unary_union([island.buffer(distance) for island in islands]).area
            area = self.area("points.csv", "--window", "coast.geojson", "--buffer", distance, "--drop-outside", "--density", "uniform")
            self.assertAlmostEqual(area / expected, 1, delta=0.005)

    def test_so_is_that_of_specks_where_the_buffer_is_nearly_all_of_it(self):
        specks = [square(x, y, 0.01) for x, y, _ in scattered(60, (0, 0, 100, 100))]
        self.write("w.geojson", features([({}, [ring]) for ring in specks]))
        self.csv([(*ring[0], "ab"[at % 2]) for at, ring in enumerate(specks)])
        expected = shapely.geometry.MultiPolygon([(ring, []) for ring in specks]).buffer(3).area
        self.assertAlmostEqual(self.area("points.csv", "--window", "w.geojson", "--buffer", 3) / expected, 1, delta=0.005)


if __name__ == "__main__":
    unittest.main()
