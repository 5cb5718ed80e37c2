"""The reader picks the right columns and rows, and says so whenever others could have been meant."""

import json
import random
import unittest

from input_harness import InputTest, scattered, table

SPOTS = scattered(24, 100, 900)


def two_images(heading="Image", values=("s1.tif", "s2.tif")):
    """Each point of the second image lies just beside one of another type in the first."""
    rows = [(x + shift, y, kind, value) for shift, kind, value in zip((0, 1), "ab", values) for x, y, _ in SPOTS[:12]]
    return table(rows, f"x,y,type,{heading}")


class Positions(InputTest):
    def test_positions_that_start_again_in_each_field_lose_to_global_ones(self):
        rows = [(1000 * (at % 3) + x, y, x, y, at % 3, kind) for at, (x, y, kind) in enumerate(SPOTS)]
        whole = [(row[0], row[1], row[5]) for row in rows]
        for header in (
            "global_x,global_y,x,y,fov,gene",
            "x_global_px,y_global_px,x_local_px,y_local_px,fov,target",
            "gx,gy,x,y,Plot No,sp",
            "global_x,global_y,x,y,barcode,gene",
        ):
            with self.subTest(header):
                said = self.fit(self.write("p.csv", table(rows, header)))
                self.assertEqual(self.points(), whole)
                self.assertIn('--x-column "{2}" --y-column "{3}"'.format(*header.split(",")), said)
                self.assertNotIn("warning: The column", said)
        self.write("p.csv", table(rows, "global_x,global_y,x,y,fov,gene"))
        self.assertEqual(self.points_of("p.csv", "--x-column", "global_x"), whole)
        self.assertEqual(self.points_of("p.csv", "--y-column", "global_y"), whole)
        self.assertEqual(self.points_of("p.csv", "--group-column", "fov"), SPOTS)
        self.assertIn('"fov" is not read', self.warnings("p.csv", "--x-column", "x")[0])

    def test_the_place_of_a_plot_does_not_beat_those_of_its_trees(self):
        rows = [(x, y, 7 + at % 2, 50, at % 2, kind) for at, (x, y, kind) in enumerate(SPOTS)]
        self.assertEqual(self.points_of(self.write("p.csv", table(rows, "x,y,lon,lat,plot,type"))), SPOTS)

    def test_a_column_that_counts_the_rows_is_no_coordinate(self):
        for step, header in ((1, "X,x_centroid,y_centroid,type"), (1, "X,x,y,type"), (3, "X,x,y,type")):
            rows = [(step * at + 1, *spot) for at, spot in enumerate(SPOTS)]
            self.assertIn('"X" only counts the rows', self.fit(self.write("p.csv", table(rows, header))))
            self.assertEqual(self.points(), SPOTS)
        self.write("p.csv", table([(at + 1, *spot) for at, spot in enumerate(SPOTS)], "X,X.1,Y,type"))
        self.assertIn("seems only to count the rows", self.warnings("p.csv")[0])

    def test_empty_columns_lose_and_equal_ones_are_named(self):
        self.write("p.csv", table([("", "", *spot) for spot in SPOTS], "x,y,x_centroid,y_centroid,type"))
        self.assertIn("missing or the same", self.fit("p.csv"))
        self.assertEqual(self.points(), SPOTS)
        self.write("p.csv", table([(x, y, 2 * x, 2 * y, kind) for x, y, kind in SPOTS], "x,y,x [nm],y [nm],type"))
        self.assertIn('The other is --x-column "x [nm]" --y-column "y [nm]"', self.fit("p.csv"))
        self.assertEqual(self.points(), SPOTS)

    def test_a_system_whose_x_is_the_northing(self):
        places = [(500_000 + 10 * x, 6_700_000 + 10 * y, kind) for x, y, kind in SPOTS]
        self.write("p.csv", table([(north, east, kind) for east, north, kind in places], "X,Y,type"))
        self.assertIn('give --x-column "Y" --y-column "X"', self.warnings("p.csv", "--crs", "EPSG:3006")[0])
        self.assertNotIn("northing", self.account("p.csv", "--crs", "EPSG:3006", "--x-column", "Y", "--y-column", "X"))
        self.write("p.csv", table([(500_000 + x, 400_000 + y, kind) for x, y, kind in SPOTS], "X,Y,type"))
        self.assertIn('note: In p.csv, "X" was read as the easting', self.account("p.csv", "--crs", "EPSG:2180"))
        self.assertNotIn("northing", self.account("p.csv", "--crs", "EPSG:27700"))


class Types(InputTest):
    def test_species_beats_a_type_that_is_empty_constant_or_a_kind_of_record(self):
        for values, cause in (
            (["", "", "", "holotype", "", "", "", "paratype"], "is mostly empty"),
            (["tree"], "has a single value"),
            (["PhysicalObject"] * 2 + ["StillImage"], "tells kinds of records apart"),
        ):
            rows = [(x, y, values[at % len(values)], "Aves" if at % 5 else "Insecta", kind) for at, (x, y, kind) in enumerate(SPOTS)]
            said = self.fit(self.write("p.csv", table(rows, "x,y,type,class,species")))
            self.assertEqual(self.points(), SPOTS)
            self.assertIn(f'"species", since "type" {cause}', said)
            self.assertIn('"class"', said)

    def test_a_sound_type_wins_and_its_rival_is_named(self):
        self.write("p.csv", table([(*spot, "uvw"[at % 3]) for at, spot in enumerate(SPOTS)], "x,y,type,species"))
        self.assertIn('--type-column picks another, such as "species"', self.fit("p.csv"))
        self.assertEqual(self.points(), SPOTS)

    def test_the_files_names_beat_numbered_picks_and_can_be_asked_for(self):
        def kinds(heading, *words):
            for name, spots in (("red", SPOTS[:12]), ("green", SPOTS[12:])):
                self.write(f"{name}.csv", table([(x, y, at % 3) for at, (x, y, _) in enumerate(spots)], f"x,y,{heading}"))
            said = self.fit("red.csv", "green.csv", *words)
            return [point[2] for point in self.points()], said

        by_file = ["red"] * 12 + ["green"] * 12
        found, said = kinds("group")
        self.assertEqual(found, by_file)
        self.assertIn('--type-column picks a column, such as "group"', said)
        found, said = kinds("channel")
        self.assertEqual(found, ["0", "1", "2"] * 8)
        self.assertIn("--type-column file", said)
        self.assertEqual(kinds("channel", "--type-column", "file")[0], by_file)
        self.assertEqual(kinds("type", "--type-column", "file")[0], by_file)

    def test_full_width_letters_and_accents_written_apart_are_the_same_type(self):
        self.write("p.csv", table([(0, 0, "CD4"), (1, 2, "ＣＤ４"), (2, 1, "B")], "Ｘ,Ｙ,type"))
        self.assertIn('"ＣＤ４" as "CD4"', self.fit("p.csv"))
        self.assertEqual([point[2] for point in self.points()], ["CD4", "CD4", "B"])
        self.write("p.csv", table([(0, 0, "Chêne"), (1, 2, "CHE\u0302NE"), (2, 1, "Chene")]))
        self.assertEqual([point[2] for point in self.points_of("p.csv")], ["Chêne", "Chêne", "Chene"])


class Overlays(InputTest):
    def test_the_warning_comes_once_and_stays_in_the_summary(self):
        said = self.fit(self.write("p.csv", two_images()), ranks=2)
        self.assertEqual(said.count('warning: The column "Image" is not read, so its 2 values'), 1, said)
        (kept,) = [text for text in self.summary("run.h5")["warnings"] if '"Image"' in text]
        self.assertIn('--group-column "Image" keeps them apart, and --where "Image=s1.tif"', kept)
        self.assertIn(kept, json.loads(self.run_program("kcross", "p.csv", "--json", "--simulations", 19).stdout)["warnings"])
        self.assertEqual(self.run_program("mode", "p.csv", "--quiet", "--sigma", 1, "--lambda", 9, "--p", "0.5,0.5").stderr.count(kept), 1)
        self.assertEqual(self.warnings("p.csv", "--ignore-columns", "image"), [])
        self.assertEqual(self.warnings("p.csv", "--group-column", "image"), [])

    def test_each_kind_of_column(self):
        for heading in ("Frame", "Time (s)", "POSITION_T", "fov_name", "Metadata_Well", "PlotID", "Slice", "zone", "census"):
            text = two_images(heading, (1, 2)) if heading != "census" else table(
                [(*spot, census) for census in (1, 2) for spot in SPOTS], "x,y,type,census")
            (warning,) = self.warnings(self.write("p.csv", text))
            self.assertIn(f'"{heading}" is not read', warning)

    def test_values_are_counted_over_all_files(self):
        for name, z, time in (("red", 2, 1), ("green", 60, 90)):
            rows = [(x, y, z + at % 10 / 10, "um", time + at % 2, f"{name}.tif") for at, (x, y, _) in enumerate(SPOTS)]
            self.write(f"{name}.csv", "\nPosition\n ====== \n" + table(rows, "Position X,Position Y,Position Z,Unit,Time,Image"))
        depth, time = self.warnings("red.csv", "green.csv")
        self.assertIn('"Position Z" is not read, so its depths (2 to 60.9)', depth)
        self.assertIn("--z-column", depth)
        self.assertIn('"Time" is not read, so its 4 values', time)
        self.assertEqual(self.warnings("red.csv", "green.csv", "--z-column", "Position Z", "--group-column", "Time"), [])

    def test_clean_tables_draw_no_warning(self):
        for header, row in {
            "x,y,type,z,frame,image": lambda at, x, y: ("0.0" if at % 2 else 0, 1, "a.tif"),
            "x,y,type,tile": lambda at, x, y: (f"{x // 450}_{y // 450}",),
            "x,y,type,sample_id,year,sigma z": lambda at, x, y: (at, 1990 + at % 5, at),
            "x,y,type,Postcode,MAPT,ROI": lambda at, x, y: (at % 3, at % 4, "Polygon" if at % 3 else "Geometry"),
            "x,y,type,dbh,unit": lambda at, x, y: (at + 0.5, "cm"),
        }.items():
            self.write("p.csv", table([(x, y, kind, *row(at, x, y)) for at, (x, y, kind) in enumerate(SPOTS)], header))
            self.assertEqual(self.warnings("p.csv"), [], header)
            self.assertIn("unit: not given", self.account("p.csv"))
        self.write("p.csv", table([(x / 1000, 50 + y / 1000, kind, at % 3) for at, (x, y, kind) in enumerate(SPOTS)], "lon,lat,type,plot"))
        self.assertEqual(self.warnings("p.csv"), [])

    def test_several_utm_zones_are_refused_unless_there_are_degrees(self):
        rows = [(x + (759_000, 240_000)[at // 12], y + 4_330_000, kind, ("17N", "18N")[at // 12]) for at, (x, y, kind) in enumerate(SPOTS)]
        for heading in ("utm zone", "Zone"):
            self.write("p.csv", table(rows, f"easting,northing,type,{heading}"))
            self.assert_refused(["p.csv"], f'"{heading}"', '"17N" and "18N"', "--where")
        self.assertEqual(self.points_of("p.csv", "--where", "zone=18N"), [row[:3] for row in rows[12:]])
        self.write("p.csv", table([(*row, -78 + x / 1e5, 39 + y / 1e5) for row, (x, y, _) in zip(rows, SPOTS)], "easting,northing,type,zone,lon,lat"))
        self.assertIn('positions from "lon" and "lat"', self.account("p.csv"))
        self.write("p.csv", table([(*row[:3], "17" + "ST"[at % 2]) for at, row in enumerate(rows[:12])], "easting,northing,type,zone"))
        self.assertEqual(self.warnings("p.csv"), [])

    def test_a_column_of_units_is_heeded(self):
        header = "Position X,Position Y,Unit,ID"
        self.write("a.csv", table([(5, 6, "um", 0), (0.002, 0.003, "mm", 1)], header))
        self.write("b.csv", table([(48_000, 9000, "nm", 0)], header))
        self.assertIn("unit: µm", self.account("a.csv", "b.csv"))
        self.assert_near(self.points_of("a.csv", "b.csv"), [(5, 6, "a"), (2, 3, "a"), (48, 9, "b")])
        self.assert_refused(["a.csv", "b.csv", "--unit", "px"], '"Unit" is in µm')
        self.write("a.csv", table([(5, 6, "um", 0), (2, 3, "px", 1)], header))
        self.assert_refused(["a.csv", "b.csv"], "a.csv:3", '"px"')


class Conditions(InputTest):
    def setUp(self):
        super().setUp()
        rows = [(*spot, at, ("A 1", '"b,c"', "d")[at % 3], f"2020-01-{at + 1:02}", f"{at % 4}.0") for at, spot in enumerate(SPOTS)]
        self.write("p.csv", table(rows, "x,y,type,quality,label,day,p>q") + "1,1,a,NA,,,\n")

    def kept(self, *conditions, words=()):
        self.fit("p.csv", *(word for condition in conditions for word in ("--where", condition)), *words)
        return [int(row["line"]) - 2 for row in self.rows("run.h5", "points")]

    def test_each_comparison_keeps_its_rows_with_their_lines(self):
        for conditions, rows in (
            (["quality>20"], [21, 22, 23]),
            (["Quality >= 9", "quality<12"], [9, 10, 11]),
            (["label=a 1", "quality<=9"], [0, 3, 6, 9]),
            (["label=b,c", "quality<5"], [1, 4]),
            (['label!=d,"b,c"', "quality>16"], [18, 21]),
            (["day>2020-01-21"], [21, 22, 23]),
            (["p>q=1,2", "quality<6"], [1, 2, 5]),
        ):
            self.assertEqual(self.kept(*conditions), rows, conditions)
            self.assertEqual(self.points(), [SPOTS[row] for row in rows])

    def test_what_cannot_be_meant_is_refused(self):
        for condition, *causes in (
            ("quality", "is no condition"),
            ("quality=>3", "is no condition"),
            ("quality>high", "give a number"),
            ("size>3", 'no column "size"'),
            ("label>3", "p.csv:2", "is not a number"),
            ("label=e", "no row meets", '"A 1", "b,c" and "d"'),
        ):
            self.assert_refused(["p.csv", "--where", condition], *causes)

    def test_a_configuration_s_own_section_beats_its_top(self):
        self.write("c.toml", 'where = ["quality<9"]\nsigma-max = 50\n[fit]\nsigma_max = 5\nwhere = ["label = A 1,d", "quality>19"]\n[mode]\nseed = 1\n')
        self.assertEqual(self.kept(words=["--config", "c.toml"]), [20, 21, 23])
        self.assertRegex(self.account("p.csv", "--config", "c.toml"), r"(sigma|σ) .* 5\b")
        self.write("c.toml", "sigma-max = 50\nseed = 2\nsigma_max = 5\n")
        self.assert_refused(["p.csv", "--config", "c.toml"], '"sigma-max" is given twice')


class Strays(InputTest):
    SITES = [(410_000 + 5 * x, 140_000 + 5 * y, kind) for x, y, kind in SPOTS]

    def test_a_placeholder_is_named_by_its_line_and_can_be_dropped(self):
        for x, y in ((0, 0), (-9999, -9999), (411_000, -999.9), (0, 141_000), (9_999_999, 9_999_999), (-1, -1)):
            self.write("p.csv", table([*self.SITES[:4], (x, y, "a"), *self.SITES[4:]]))
            self.assert_refused(["p.csv"], "p.csv:6", "placeholder", "--drop-missing")
        self.assertEqual(self.points_of("p.csv", "--drop-missing"), self.SITES)
        self.write("p.csv", table([(x / 1000, 50 + y / 1000, kind) for x, y, kind in SPOTS] + [(-999, -999, "a")] * 5, "lon,lat,type"))
        self.assertEqual(len(self.points_of("p.csv", "--drop-missing")), 24)

    def test_the_same_numbers_among_the_points_are_positions(self):
        spots = [*SPOTS, (0, 0, "a"), (999, 99, "b"), (-1, 500, "a")]
        self.assertEqual(self.warnings(self.write("p.csv", table(spots))), [])
        self.assertEqual(self.points_of("p.csv"), spots)

    def test_zeros_that_a_window_holds_or_that_lie_in_a_heap_are_named(self):
        self.write("p.csv", table([*self.SITES, (0, 0, "a")]))
        self.assertRegex(self.warnings("p.csv", "--window", "0,0,420000,150000")[0], "exactly 0,0.*p.csv:26")
        self.write("p.csv", table([(x + 0.1, y, kind) for x, y, kind in SPOTS] + [(0, 0, kind) for kind in "aab"]))
        self.assertRegex(self.warnings("p.csv")[0], "3 points lie at exactly 0,0.*p.csv:26, p.csv:27 and p.csv:28")
        self.assert_refused([self.write("p.csv", table([*self.SITES[:4], (0, 0, "a")]))], "p.csv:6", "placeholder")

    def test_any_far_point_is_named(self):
        self.write("p.csv", table([*self.SITES, (41_200, 141_000, "a")]))
        self.assertIn("p.csv:26 at (41200, 141000)", self.warnings("p.csv")[0])

    def test_a_window_that_the_points_barely_fill(self):
        self.write("p.csv", table(scattered(60, 0, 250)))
        for density in ("uniform", "kde"):
            self.assertRegex(self.warnings("p.csv", "--window", "0,0,1000,1000", "--density", density)[0], r"fill only [56](\.\d)? %")
        self.assertEqual(self.warnings("p.csv", "--window", "0,0,250,250", "--buffer", 200), [])
        for seed in range(5):
            self.write("p.csv", table(scattered(random.Random(seed).randrange(4, 12), 0, 250, seed)))
            self.assertEqual(self.warnings("p.csv", "--window", "0,0,250,250"), [])


if __name__ == "__main__":
    unittest.main()
