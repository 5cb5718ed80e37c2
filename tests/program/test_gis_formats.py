"""Shapefiles and GeoPackages that GDAL's tools and R's sf wrote, our exports in ogrinfo, and datums."""

import gzip
import json
import math
import re
import unittest
import zipfile

from format_harness import FormatTest, features, scattered, square
from osgeo import ogr

BRITISH = (400_000, 200_000, 401_000, 201_000)
IN_BRITAIN = ["-a_srs", "EPSG:27700"]


class Points(FormatTest):
    def test_files_of_ogr2ogr_and_sf_give_the_points_of_their_csv(self):
        rows = [(x, y, kind, f"Llŷn {at}", 1 + at / 8) for at, (x, y, kind) in enumerate(scattered(40, BRITISH, types=("chêne", "ash")))]
        self.csv(rows, "x,y,type,name,error")
        self.layer("a.shp", "points.csv", *IN_BRITAIN, "-lco", "ENCODING=UTF-8")
        self.layer("a.gpkg", "points.csv", *IN_BRITAIN)
        self.tool("env", "LC_ALL=C.UTF-8", "Rscript", "-e", """p <- sf::st_as_sf(data.table::fread("points.csv"), coords = 1:2, crs = 27700)
            sf::st_write(p, "r.gpkg"); sf::st_write(p, "r.shp", layer_options = "ENCODING=UTF-8")""")
        with zipfile.ZipFile(self.folder / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for part in self.folder.glob("a.[sdpc]*"):
                archive.write(part, "data/" + part.name)
        expected = self.exported("points.csv", "--crs", "EPSG:27700", "--error-column", "error")
        for name in ["a.shp", "a.gpkg", "a.zip", "r.shp", "r.gpkg"]:
            with self.subTest(name):
                self.assertEqual(self.exported(name, "--error-column", "error"), expected)
                self.assertEqual(self.summary("run.h5")["crs"], "EPSG:27700")

    def test_degrees_are_projected_but_no_system_means_planar(self):
        rows = scattered(20, (1, 50, 2, 51))
        in_degrees = self.exported(self.csv(rows, "lon,lat,type"))
        for name in ["a.shp", "a.gpkg"]:
            self.assertEqual(self.exported(self.layer(name, "points.csv", "-a_srs", "EPSG:4326")), in_degrees)
            self.assertEqual(self.points_of(self.layer("bare_" + name, "points.csv")), rows)

    def test_layers_are_never_chosen_in_silence(self):
        self.layer("a.gpkg", self.write("w.geojson", features([({}, [square(0, 0, 10)])])), "-nln", "plot", "-a_srs", "None")
        self.layer("a.gpkg", self.csv(scattered(8, (0, 0, 10, 10))), "-update", "-nln", "trees")
        self.assertIn('"trees" was read; --layer picks another', self.fit("a.gpkg"))
        self.assertEqual(self.area("a.gpkg", "--window", "a.gpkg"), 100)
        for name in ["elms", "yews"]:
            self.layer("a.gpkg", self.csv([row[:2] for row in scattered(5, (0, 0, 10, 10), len(name) + ord(name[0]))], "x,y"), "-update", "-nln", name)
        self.assert_refused(["a.gpkg"], '"trees" (points)', '"elms" (points)', "--layer")
        self.assert_refused(["a.gpkg", "--layer", "trees,firs"], '"firs"', '"yews"')
        self.assertEqual([kind for *_, kind in self.points_of("a.gpkg", "--layer", "elms,yews")], ["elms"] * 5 + ["yews"] * 5)

    def test_conditions_heights_and_warnings_apply_as_in_a_table(self):
        rows = [(*row, at % 2 + 1, at * 0.375) for at, row in enumerate(scattered(24, (0, 0, 100, 100), types="abc"))]
        self.layer("a.gpkg", self.csv(rows, "x,y,type,plot,height"), "-oo", "Z_POSSIBLE_NAMES=height")
        self.assertRegex(self.fit("a.gpkg"), r'(?s)warning.*"plot"')
        self.fit("a.gpkg", "--where", "plot=2", "--z-column", "z")
        self.assertEqual([float(row["z"]) for row in self.rows("run.h5", "points")], [row[4] for row in rows[1::2]])

    def test_polygons_stand_for_their_centres(self):
        cells = [({"type": "ab"[at % 2]}, [square(400_000 + 10 * at, 200_000 + at, 2)]) for at in range(6)]
        self.layer("a.shp", self.write("cells.geojson", features(cells, "EPSG:27700")))
        self.assertEqual(self.points_of("a.shp"), [(400_001 + 10 * at, 200_001 + at, "ab"[at % 2]) for at in range(6)])

    def test_text_of_no_stated_encoding_draws_a_note(self):
        self.layer("a.shp", self.csv(scattered(6, BRITISH, types=("дуб", "ash"))), "-lco", "ENCODING=CP1251")
        (self.folder / "a.cpg").unlink()
        self.assertIn("--encoding", self.fit("a.shp"))
        self.assertEqual(self.points_of("a.shp", "--encoding", "CP1251")[0][2], "дуб")

    def test_only_local_files_are_opened(self):
        self.layer("a.gpkg", self.csv(scattered(6, BRITISH)))
        packed = self.write("a.gpkg.gz", gzip.compress((self.folder / "a.gpkg").read_bytes()))
        self.assert_refused([packed], "unpacked")
        self.assert_refused([f"/vsigzip/{self.folder / packed}"], "cannot be opened")
        self.write("b.gpkg", '<OGRVRTDataSource><OGRVRTLayer name="points"><SrcDataSource>a.gpkg</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>')
        self.assert_refused(["b.gpkg"], "b.gpkg")


class Windows(FormatTest):
    def test_polygons_with_holes_and_the_windows_of_groups(self):
        plots = [({"plot": 1}, [square(400_000, 200_000, 100), square(400_090, 200_090, 5)]), ({"plot": 2}, [square(400_200, 200_000, 200)])]
        self.write("w.geojson", features(plots, "EPSG:27700"))
        rows = [(*row, 1) for row in scattered(8, (400_000, 200_000, 400_080, 200_080))]
        rows += [(*row, 2) for row in scattered(8, (400_200, 200_000, 400_400, 200_200))]
        self.csv(rows, "x,y,type,plot")
        for name in ["w.shp", "w.gpkg"]:
            self.assertEqual(self.area("points.csv", "--window", self.layer(name, "w.geojson")), 49_975)
            self.fit("points.csv", "--window", name, "--group-column", "plot")
        self.assert_refused(["points.csv", "--window", self.layer("one.shp", "w.geojson", "-where", "plot=1"), "--group-column", "plot"], '"2"')
        self.layer("degrees.gpkg", "w.geojson", "-t_srs", "EPSG:4326")
        self.assertAlmostEqual(self.area("points.csv", "--crs", "EPSG:27700", "--window", "degrees.gpkg"), 49_975, delta=1)

    def test_simulate_and_fit_agree_on_the_unit(self):
        self.write("w.geojson", features([({}, [square(-2, 52, 1)])]))
        self.layer("w.shp", "w.geojson", "-t_srs", "EPSG:27700")
        for window, unit in [
            (["w.geojson", "--crs", "EPSG:27700"], "km"),
            (["-2,52,-1,53", "--crs", "EPSG:3035"], "km"),
            (["w.geojson", "--crs", "+proj=laea +lat_0=52.5 +lon_0=-1.5"], "km"),
            (["w.geojson", "--crs", "EPSG:27700", "--unit", "m"], "m"),
            (["w.shp"], "m"),
        ]:
            with self.subTest(window):
                self.assertIn(f", in {unit}.", self.run_program("simulate", "-o", "a.csv", "--lambda", 30, "--window", *window).stderr)
                area = self.area("a.csv", "--window", *window) / (1 if unit == "km" else 1e6)
                self.assertAlmostEqual(area, 111.27 * 67.91, delta=15)


class Exports(FormatTest):
    def pairs(self, places, step, header, *words):
        self.csv([row for x, y in places for row in [(x, y, "geom"), (x + step, y, "fid")]], header)
        self.fit("points.csv", *words)

    def test_ogrinfo_reads_every_table_with_its_system(self):
        self.pairs([row[:2] for row in scattered(10, (400, 200, 450, 250))], 0.01, "x [km],y [km],type", "--crs", "EPSG:27700", "--sigma", 0.01)
        tables = ["points", "links", "clusters", "partition", "matches"]
        for table in [*tables, "links"]:
            self.export("run.h5", table, "-o", "all.gpkg")
        self.assertEqual(len(re.findall(r'ID\["EPSG",27700\]\]\n', self.tool("ogrinfo", "-so", "-al", "all.gpkg"))), len(tables))
        file = ogr.Open(str(self.folder / "all.gpkg"))
        for table in tables:
            rows = self.rows("run.h5", table)
            self.assertGreater(len(rows), 0)
            written = [feature.items() for feature in file.GetLayerByName(table)]
            self.assertEqual(written, [{key: type(written[0][key])(cell) for key, cell in row.items()} for row in rows])
        for feature in file.GetLayerByName("points"):
            self.assertEqual(feature.geometry().GetPoint_2D(), (feature["x"] * 1000, feature["y"] * 1000))
        self.assertEqual([path.name for path in self.folder.glob(".*partial*")], [])

    def test_our_own_projection_leads_back_to_the_degrees_and_no_system_stays_none(self):
        self.pairs([(10, 45), (10.5, 45.5)], 0.001, "lon,lat,type")
        self.export("run.h5", "points", "-o", "a.gpkg")
        back = json.loads(self.tool("ogr2ogr", "-f", "GeoJSON", "-t_srs", "OGC:CRS84", "/vsistdout/", "a.gpkg"))
        self.assertLess(math.dist(back["features"][2]["geometry"]["coordinates"], (10.5, 45.5)), 1e-7)
        self.assertEqual(self.points(), self.points_of("a.gpkg"))
        self.pairs([(10, 45), (10.5, 45.5)], 0.001, "x,y,type")
        self.export("run.h5", "points", "-o", "a.gpkg")
        self.assertIn("Undefined Cartesian", self.tool("ogrinfo", "-so", "-al", "a.gpkg"))

    def test_geojson_lines_are_cut_at_the_antimeridian(self):
        self.csv([(179.999, -17, "a"), (-179.997, -17.004, "b"), (179.5, -16, "a"), (179.501, -16, "b")], "lon,lat,type")
        self.fit("points.csv", "--sigma", 0.3)
        self.export("run.h5", "links", "-o", "a.geojson")
        cut, whole = [feature["geometry"] for feature in json.loads((self.folder / "a.geojson").read_text())["features"]]
        self.assertEqual((cut["type"], whole["type"]), ("MultiLineString", "LineString"))
        rounded = [[[round(value, 6) for value in place] for place in line] for line in cut["coordinates"]]
        self.assertEqual(rounded, [[[179.999, -17], [180, -17.001]], [[-180, -17.001], [-179.997, -17.004]]])


class Datums(FormatTest):
    def test_one_shift_serves_the_whole_pattern(self):
        """The line crosses the borders of several regions that have their own shift to ED50."""
        rows = [(-9 + at / 40, 42.5, "ab"[at % 2]) for at in range(480)]
        points = self.points_of(self.csv(rows, "lon,lat,type"), "--crs", "EPSG:23030", "--unit", "m")
        for axis in [0, 1]:
            bends = [a[axis] - 2 * b[axis] + c[axis] for a, b, c in zip(points, points[1:], points[2:])]
            self.assertLess(max(abs(a - b) for a, b in zip(bends, bends[1:])), 0.01)
        self.export("run.h5", "points", "-o", "a.geojson")
        for feature, row in zip(json.loads((self.folder / "a.geojson").read_text())["features"], rows):
            self.assertLess(math.dist(feature["geometry"]["coordinates"], row[:2]), 1e-7)


if __name__ == "__main__":
    unittest.main()
