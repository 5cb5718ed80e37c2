"""z, errors, groups and ids: from the user's files to the run file and back."""

import json
import math
import re
import unittest

import h5py
import numpy as np
import xarray
from input_harness import InputTest, table

HEADER = "x,y,type,z,e,ez,image,id"
ROWS = [
    (0, 0, "a", 1.5, 0.1, 0.2, "im10", "p"),
    (4, 2, "b", 2.5, 0.3, 0.4, "im10", "q"),
    (10, 10, "a", 3.5, 0.5, 0.6, "im2", "p"),
    (13, 15, "b", 6.5, 0.7, 0.8, "im2", "NA"),
]
EVERY = "--z-column z --error-column e --z-error-column ez --group-column image --id-column id".split()
GROUPED = ["--group-column", "image"]


def changed(row, column, value):
    rows = [list(cells) for cells in ROWS]
    rows[row][HEADER.split(",").index(column)] = value
    return table(rows, HEADER)


def features(*boxes, name="image"):
    def feature(group, x0, y0, x1, y1):
        ring = [[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]]
        return {"type": "Feature", "properties": {name: group}, "geometry": {"type": "Polygon", "coordinates": [ring]}}

    return json.dumps({"type": "FeatureCollection", "features": [feature(*box) for box in boxes]})


class ColumnTest(InputTest):
    def setUp(self):
        super().setUp()
        self.write("p.csv", table(ROWS, HEADER))

    def column(self, name, kind=float):
        return [kind(row[name]) for row in self.rows("run.h5", "points")]

    def stored(self, path):
        with h5py.File(self.folder / "run.h5") as file:
            group, name = path.split("/")
            return file[path][...] if name in file[group] else file[group].attrs[name]

    def areas(self, *words):
        self.fit(*words)
        return [round(1 / constant, 6) for constant in self.stored("groups/density_constant")]


class Values(ColumnTest):
    def test_every_column_comes_back_with_its_row(self):
        self.write("p.csv", "A title\n" + table(ROWS[:2], HEADER))
        self.write("q.csv", table(ROWS[2:], HEADER))
        self.fit("p.csv", "q.csv", *EVERY, ranks=2)
        rows = self.rows("run.h5", "points")
        self.assertEqual(",".join(rows[0]), "x,y,type,file,line,id,group,z,error,z_error,probability_alone")
        names = ("x", "y", "type", "z", "error", "z_error", "group", "id")
        self.assertEqual([[row[name] for name in names] for row in rows], [list(map(str, row)) for row in ROWS])
        self.assertEqual([f"{row['file']}:{row['line']}" for row in rows], ["p.csv:3", "p.csv:4", "q.csv:2", "q.csv:3"])
        for engine in ("netcdf4", "h5netcdf"):
            for group in ("groups", "rows", "ids", "density", "clusters", "observed_data"):
                with xarray.open_dataset(self.folder / "run.h5", group=group, engine=engine) as data:
                    self.assertFalse([axis for axis in data.dims if "phony" in axis])
                    data.load()
            self.assertEqual(list(data.group_name.values), ["im2", "im10"])

    def test_no_column_is_read_unasked_and_ids_keep_format_1(self):
        notes = self.fit(self.write("p.csv", changed(2, "id", "r")), "--id-column", "id")
        self.assertEqual(re.findall('"(.*)" is not read', notes), ["image", "z"])
        self.assertEqual(",".join(self.rows("run.h5", "points")[0]), "x,y,type,file,line,id,probability_alone")
        with h5py.File(self.folder / "run.h5") as file:
            self.assertEqual(file.attrs["format_version"], 1)

    def test_each_file_can_be_a_group(self):
        files = [self.write("one.csv", table(ROWS[:2], HEADER)), self.write("two.csv", table(ROWS[2:], HEADER))]
        self.assertNotIn("no cluster can form", self.fit(*files, "--group-column", "file"))
        self.assertEqual(self.column("group", str), ["one.csv", "one.csv", "two.csv", "two.csv"])
        self.assertIn("no cluster can form", self.account("p.csv", "--group-column", "e"))

    def test_groups_that_look_alike_are_pointed_out(self):
        self.assertIn('"im2" beside "Im 2"', self.account(self.write("p.csv", changed(3, "image", "Im 2")), *GROUPED))

    def test_the_dry_run_says_what_was_understood(self):
        account = self.account("p.csv", *EVERY, "--density", "uniform")
        for phrase in (
            'z from "z", errors from "e", errors of z from "ez", groups from "image", ids from "id"',
            "groups: 2, of 2 points",
            'one for each group, of area 8 ("im10") to 15 ("im2")',
            "z: 1.5 to 6.5; density uniform",
            "errors: 0.1 to 0.7",
            "errors of z: 0.2 to 0.8",
        ):
            self.assertIn(phrase, account)

    def test_a_bad_value_is_named_with_its_line(self):
        for column, value, cause in (
            ("e", -0.1, "is negative"),
            ("ez", -1, "is negative"),
            ("e", "", 'column "e" is missing'),
            ("z", "NA", 'column "z" is missing'),
            ("z", "deep", "is not a number"),
            ("image", "", 'column "image" is missing'),
            ("id", "", 'column "id" is missing'),
        ):
            self.assert_refused([self.write("bad.csv", changed(2, column, value)), *EVERY], "bad.csv:4", cause)
        self.assert_refused(["p.csv", *EVERY, "--z-range", "0,5"], "p.csv:5", "outside --z-range (0 to 5)", ranks=2)
        self.assert_refused(["p.csv", "--id-column", "id"], 'p.csv:4: the id "p" is also that of p.csv:2', "--group-column")

    def test_options_that_make_no_sense_are_named(self):
        self.write("flat.csv", table([row[:3] + (7,) for row in ROWS], "x,y,type,z"))
        for words, cause in (
            ("flat.csv --z-column z", "every point has the z 7"),
            ("p.csv --z-error-column ez", "needs --z-column"),
            ("p.csv --z-range 0,9", "give --z-column"),
            ("p.csv --z-column z --z-range 9,0", "the lower end"),
            ("p.csv --z-column y", "holds the position"),
            ("p.csv --group-column type", "holds the types"),
            ("p.csv --group-column frame", 'no column "frame"'),
            ("p.csv --group-column image --crop-below 0.1", "--crop-below cannot be used with groups"),
        ):
            self.assert_refused(words.split(), cause)

    def test_what_is_dropped_takes_its_whole_row_along(self):
        extra = [(1, 1, "c", 2, 0, 0, "im3", "c"), (1, 1, "a", "", 0, 0, "im2", "d"), (1, 1, "a", 99, 0, 0, "im4", "e")]
        self.write("p.csv", table(extra + ROWS, HEADER))
        notes = self.fit("p.csv", *EVERY, "--types", "a,b", "--drop-missing", "--z-range", "0,9", "--drop-outside")
        self.assertIn('Groups without a point were left out: "im4"', notes)
        for name, at in (("z", 3), ("error", 4), ("group", 6), ("id", 7)):
            self.assertEqual(self.column(name, str), [str(row[at]) for row in ROWS])
        self.assertEqual(self.column("line", int), [5, 6, 7, 8])

    def test_merging_keeps_to_groups_and_minds_z(self):
        near = [(0.2, 0, "a", 1.7, 0.7, 0.2, "im10", "twin"), (0, 0, "a", 2.4, 0, 0, "im10", "above")]
        self.write("p.csv", table(ROWS + near + [(0, 0, "a", 1.5, 0, 0, "im2", "elsewhere")], HEADER))
        self.fit("p.csv", *EVERY, "--merge-within", 0.5)
        self.assertEqual(self.column("id", str), ["p", "q", "p", "NA", "above", "elsewhere"])
        np.testing.assert_allclose([self.column(name)[0] for name in ("x", "z", "error")], [0.1, 1.6, 0.5])


class Units(ColumnTest):
    def first(self, header, *words):
        self.write("u.csv", table([(row[0] + 1, *row[1:6]) for row in ROWS], header))
        notes = self.fit("u.csv", *EVERY[:6], *words)
        return [self.column(name)[0] for name in ("z", "error", "z_error")], notes

    def test_headings_give_the_units(self):
        for header, expected, z_unit in (
            ("x [um],y [um],type,z [nm],e [nm],ez", [1.5e-3, 1e-4, 2e-4], "µm"),
            ("x [nm],y [nm],type,z,e,ez [um]", [1.5, 0.1, 200], "nm"),
            ("x [px],y [px],type,z [um],e,ez [nm]", [1.5, 0.1, 2e-4], "µm"),
            ("x [arcsec],y [arcsec],type,z,e [mas],ez", [1.5, 1e-4, 0.2], ""),
            ("lon,lat,type,z [m],e [m],ez", [1.5e-3, 1e-4, 2e-4], "km"),
        ):
            np.testing.assert_allclose(self.first(header)[0], expected, err_msg=header)
            self.assertEqual(self.stored("observed_data/z_unit").decode(), z_unit)

    def test_an_angle_beside_degrees_is_measured_on_the_globe(self):
        values, _ = self.first("lon,lat,type,z,e [arcsec],ez")
        self.assertAlmostEqual(values[1] / (0.1 * 40030 / 360 / 3600), 1, delta=1e-4)
        self.assertIn("was taken to be in km", self.first("lon,lat,type,z,e,ez")[1])

    def test_errors_follow_their_file_into_the_unit_of_the_first(self):
        self.write("a.csv", "x [um],y [um],e\n0,0,0.5\n")
        self.write("b.csv", "x [nm],y [nm],e\n1000,1000,20\n")
        self.fit("a.csv", "b.csv", "--error-column", "e")
        np.testing.assert_allclose(self.column("error"), [0.5, 0.02])

    def test_units_that_cannot_meet_are_refused(self):
        self.write("u.csv", table([row[:5] for row in ROWS], "x [px],y [px],type,z [nm],e [nm]"))
        self.assert_refused(["u.csv", "--error-column", "e"], '"e [nm]" is in nm', "in px")
        self.assert_refused(["u.csv", "--z-column", "z", "--merge-within", 1], "--merge-within", "z is in nm")


class GroupWindows(ColumnTest):
    def test_a_rectangle_else_the_features_else_the_bounding_box(self):
        self.assertEqual(self.areas("p.csv", *GROUPED, "--window", "0,0,20,30"), [600, 600])
        self.write("w.geojson", features(("im10", 0, 0, 5, 5), ("im2", 9, 9, 11, 11), ("im2", 12, 12, 15, 15), ("im7", 0, 0, 9, 9)))
        self.assertEqual(self.areas("p.csv", *GROUPED, "--window", "w.geojson"), [13, 25])
        self.assertEqual(self.areas("p.csv", *GROUPED), [15, 8])
        self.assertEqual(self.areas("p.csv", *GROUPED, "--buffer", 1), [35, 24])
        self.assertIn("only about 11 %", self.account("p.csv", *GROUPED))

    def test_a_raster_is_scaled_to_each_window(self):
        self.write("g.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\n3 3\n3 3\n")
        self.write("w.geojson", features(("im10", 0, 0, 5, 5), ("im2", 5, 5, 15, 15)))
        self.fit("p.csv", *GROUPED, "--window", "w.geojson", "--density", "g.asc")
        np.testing.assert_allclose(self.stored("groups/density_value"), [1 / 100] * 4 + [1 / 25] * 4)

    def test_numbered_groups_match_however_they_are_written(self):
        self.write("n.csv", table([(1, 1, "a", "7.0"), (2, 2, "b", 7), (3, 3, "a", "7.5")], "x,y,type,image"))
        self.write("w.geojson", features((7.0, 0, 0, 5, 5), (7.5, 0, 0, 4, 4), name="Image"))
        self.assertEqual(self.areas("n.csv", *GROUPED, "--window", "w.geojson"), [25, 16])

    def test_a_lone_point_or_a_line_gets_the_sides_of_the_others(self):
        rows = [row[:3] + row[6:7] for row in ROWS[:2]] + [(50, 50, "a", "lone"), (20, 7, "a", "row"), (24, 7, "b", "row")]
        self.assertEqual(self.areas(self.write("n.csv", table(rows, "x,y,type,image")), *GROUPED), [8, 8, 8])

    def test_a_group_needs_its_own_window_round_its_points(self):
        words = ["p.csv", *GROUPED, "--window", "w.geojson"]
        self.write("w.geojson", features(("im10", 0, 0, 20, 20)))
        self.assert_refused(words, "p.csv:4", '"im2"', "has no window in w.geojson", ranks=2)
        self.assertEqual(self.areas(*words, "--drop-outside"), [400])
        self.write("w.geojson", features(("im10", 0, 0, 20, 20), ("im2", 0, 0, 12, 12)))
        self.assert_refused(words, "p.csv:5", "outside the group's window")
        self.write("w.geojson", features((1, 0, 0, 20, 20), (2, 0, 0, 12, 12), name="cell"))
        self.assert_refused(words, 'none of its 2 features has the property "image"')
        self.write("w.geojson", features((1, 0, 0, 20, 20), name="cell"))
        self.assertEqual(self.areas(*words), [400, 400])


class Stacks(ColumnTest):
    def test_slices_get_their_thickness_and_the_error_of_rounding(self):
        rows = [(i % 7, i // 7, "ab"[i % 2], 2 * (i % 5)) for i in range(100)]
        self.assertIn("slices 2 apart", self.fit(self.write("s.csv", table(rows, "x,y,type,z")), "--z-column", "z"))
        self.assertEqual((self.stored("density/z_low"), self.stored("density/z_high")), (-1, 9))
        np.testing.assert_allclose(self.column("z_error"), 2 / math.sqrt(12))

    def test_a_pattern_file_gives_the_run_of_its_table_on_any_ranks(self):
        self.write("g.asc", "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 40\n0 1 9\n0 0 3\n")
        model = "--density g.asc --lambda 600 --groups 3 --z-range 0,20 --error 0.1,0.4 --z-error 0.3".split()
        for name in ("s.csv", "s.h5"):
            self.run_program("simulate", "-o", name, *model)
        columns = "--z-column z --error-column error --z-error-column z_error --group-column group --z-range 0,20"
        runs = []
        for words, ranks in ((f"s.csv {columns} --window 0,0,120,80", 1), ("s.h5", 1), ("s.h5", 3)):
            self.fit(*words.split(), "--density", "kde", ranks=ranks)
            stored = [self.stored(path).tolist() for path in ("groups/density_value", "clusters/alone", "observed_data/z")]
            runs.append((self.export("run.h5", "draws"), stored))
        self.assertTrue(runs[0] == runs[1] == runs[2])
        self.write("w.geojson", features(*((f"g{n}", 0, 0, 120, 80 + n) for n in (1, 3)), name="group"))
        self.assertEqual(self.fit("s.h5", "--window", "w.geojson", "--drop-outside", ranks=3).count('left out: "g2"'), 1)
        np.testing.assert_allclose(1 / self.stored("groups/density_constant"), [120 * 81, 120 * 83])
        with h5py.File(self.folder / "s.h5", "r+") as file:
            self.assertEqual(file.attrs["format_version"], 2)
            file["observed_data/error"][700] = -1
        self.assert_refused(["s.h5"], "point 701 has the error -1", ranks=3)


class Identity(ColumnTest):
    def test_other_data_can_be_neither_resumed_nor_pooled(self):
        common = ["--density", "uniform", "--chains", 1, "--warmup", 2, "--draws", 4, "--sigma-max", 9, "--sigma-z-max", 9]
        self.write("w.geojson", features(("im10", 0, 0, 5, 5), ("im2", 9, 9, 15, 15)))
        self.write("v.geojson", features(("im10", 0, 0, 6, 5), ("im2", 9, 9, 15, 15)))
        first = {"--window": "w.geojson", "--z-range": "0,9", **dict(zip(EVERY[:8:2], EVERY[1:8:2]))}

        def fit(changes, *words, status=0):
            options = [word for pair in {**first, **changes}.items() if pair[1] for word in pair]
            return self.run_program("fit", "p.csv", *options, *common, *words, status=status).stderr

        fit({}, "-o", "run.h5")
        same = table(ROWS, HEADER)
        for text, changes, unresumed, unpooled in (
            (changed(1, "z", 2.6), {}, "differ in position, z, error, group", "points"),
            (changed(1, "e", 0.2), {}, "differ in position, z, error, group", "points"),
            (same, {"--window": "v.geojson"}, 'group "im10", the window\'s area is 30, not 25', "windows"),
            (same, {"--z-range": "0,8"}, "--z-range is 0,8, not 0,9", "ranges or densities of z"),
            (same, {"--z-error-column": None}, "have no errors of z", "columns of z or errors"),
            (same, {"--group-column": "e", "--window": "0,0,20,20"}, "the groups of the points differ", "groups"),
        ):
            self.write("p.csv", text)
            self.assertIn(unresumed, fit(changes, "-o", "run.h5", "--resume", status=2))
            fit(changes, "-o", "other.h5", "--overwrite", "--seed", 2)
            message = self.run_program("summary", "run.h5", "other.h5", status=2).stderr
            self.assertEqual(re.search("have different (.*), so", message).group(1), unpooled)


if __name__ == "__main__":
    unittest.main()
