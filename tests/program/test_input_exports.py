"""Tables in the forms that recorders' spreadsheets, R, QuPath, TrackMate, HALO and the like export."""

import json
import unittest

from input_harness import InputTest, scattered, table
from table_forms import box, workbook

SPOTS = scattered(12, 200, 900)


def feature(kind, coordinates, **properties):
    return {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": properties}


def cell(x, y):
    return [box(x - 2, y - 3, x + 2, y + 3)]


class Rows(InputTest):
    def test_stray_quotes_and_ditto_marks_swallow_no_row(self):
        for remarks in (
            {2: '"by the gate', 8: 'girth 14"'},
            {2: '"by the gate', 3: 'girth 14"', 6: '"again'},
            dict.fromkeys((1, 2, 3, 4, 5, 8, 11), '"'),
        ):
            for separator in "\t,;":
                for columns in ((0, 1, 2, 3), (3, 0, 1, 2), (0, 3, 1, 2)):
                    rows = [("x", "y", "type", "remark")] + [(*spot, remarks.get(at, "seen")) for at, spot in enumerate(SPOTS)]
                    text = "".join(separator.join(str(row[column]) for column in columns) + "\n" for row in rows)
                    self.assertRegex(self.account(self.write("p", text)), r"12 rows(.|\n)*note: In p, .*(line 4|ditto)", text)
        self.assertEqual(self.points_of("p"), SPOTS)

    def test_rows_that_another_program_swallowed_are_refused(self):
        self.write("p.csv", 'x,y,type,remark\n1,2,a,"by the gate\n3\t4\tb\tseen\n5\t6\ta\tgirth 14"\n7,8,b,seen\n')
        self.assert_refused(["p.csv"], "p.csv:2", "further rows")
        self.write("p.tsv", 'remark\tx\ty\ttype\tnew\n"by the gate\n3\t4\tb\tgirth 14"\t1\t2\ta\t0\n')
        self.assert_refused(["p.tsv"], "p.tsv:2", "further rows")

    def test_a_ditto_mark_repeats_the_cell_above(self):
        rows = [("SP1020", "Norton", "Oxon"), ("SP3040", '"', '"'), ("SP5060", "Sutton", '"'), ("SP7080", '"', "Berks")]
        expected = [(410.5, 220.5, "Norton"), (430.5, 240.5, "Norton"), (450.5, 260.5, "Sutton"), (470.5, 280.5, "Sutton")]
        for content in (table(rows, "grid ref\ttype\tcounty", "\t"), workbook({"s": [("grid ref", "type", "county"), *rows]})):
            self.assertEqual(self.points_of(self.write("p", content)), expected)

    def test_a_field_that_really_has_several_lines_stays_whole(self):
        self.write("p.csv", 'x,y,name,type\n1,2,"see 3, 4\nand 5",a\n3,4,"one\n\ntwo, 2, 3",b\n')
        self.assertNotIn("read as text", self.fit("p.csv"))
        self.assertEqual([row["name"] for row in self.rows("run.h5", "points")], ["see 3, 4\nand 5", "one\n\ntwo, 2, 3"])

    def test_an_unquoted_vector_shifts_no_column(self):
        rows = [(at, f'"{kind}"', x, y, f"c({x}, {y})") for at, (x, y, kind) in enumerate(SPOTS, 1)]
        for header, cut in (
            ('"id","type","x","y","geometry"', rows),
            ('"type","x","y","geometry"', rows),
            ('"id","type","x","y","geometry"', [('"plot (old"', *row[1:]) for row in rows]),
            ('"id","type","geometry"', [row[:2] + row[4:] for row in rows]),
        ):
            self.assertEqual(self.points_of(self.write("p.csv", table(cut, header))), SPOTS, header)


class Headers(InputTest):
    def test_several_rows_of_headings_and_units(self):
        top = "LABEL,MEAN_CH1,POSITION_X,POSITION_Y,POSITION_Z\nLabel,Mean intensity,X,Y,Z\nLabel,Mean,X,Y,Z\n,(counts),(micron),(micron),(micron)"
        for name in "ab":
            rows = [(f"ID{at}", at, x, y, 0.0) for at, (x, y, kind) in enumerate(SPOTS) if kind == name]
            self.write(f"{name}.csv", table(rows[:3], top) + table(rows[3:], top))
        for words in ([], ["--x-column", "POSITION_X", "--y-column", "POSITION_Y"], ["--where", "MEAN_CH1>=0"]):
            self.assertEqual(self.points_of("a.csv", "b.csv", *words), sorted(SPOTS, key=lambda spot: spot[2]))
            self.assertIn("unit: µm", self.account("a.csv", "b.csv", *words))
        self.write("p.xlsx", workbook({"s": [("x", "y", "type"), ("mm", "mm"), *SPOTS]}))
        self.assertRegex(self.account("p.xlsx"), r"12 rows(.|\n)*unit: mm(.|\n)*line 2 under the header")
        self.assert_refused([self.write("p.csv", table([("lost", "lost", "a"), *SPOTS]))], "p.csv:2", "is not a number")

    def test_headings_in_an_xml_comment(self):
        fields = "".join(f'<field identifier="Position-{axis}-0" semantic="in {name}" unit="nanometer" />' for axis, name in enumerate("XY"))
        for name in "ab":
            rows = [(x, y, 7) for x, y, kind in SPOTS if kind == name]
            self.write(f"{name}.txt", table(rows, f'# <localizations>{fields}<field identifier="Amplitude-0-0" /></localizations>', " "))
        self.assertEqual(self.points_of("a.txt", "b.txt"), sorted(SPOTS, key=lambda spot: spot[2]))
        self.assertIn("unit: nm", self.account("a.txt", "b.txt"))
        self.assert_refused([self.write("p", table(SPOTS, "# <a> holds x and y in nm </a>", " "))], "no header names")

    def test_a_file_without_a_header(self):
        rows = [(at, '"Old Mill' if at == 3 else "Mill", "a,b,c,d,e,f,g,h", y, x, "P", kind, "GB", "") for at, (x, y, kind) in enumerate(SPOTS)]
        names = ["--column-names", "id,name,,y,x,,type"]
        for content in (table(rows, "Made in 1086", "\t"), workbook({"s": [("Made in 1086",), *rows]})):
            self.assertEqual(self.points_of(self.write("p", content), *names, "--skip-rows", 1), SPOTS)
            self.assertEqual([int(row["line"]) for row in self.rows("run.h5", "points")], list(range(2, 14)))
            self.assert_refused(["p"], "no header names", "--column-names")
        self.assert_refused([self.write("p", "1,2,a\n3,4,b\n"), *names], "7 columns are named")

    def test_rows_to_skip(self):
        self.write("p.csv", "x,y,type\n0,0,origin\n" + table(SPOTS))
        self.assertEqual(self.points_of("p.csv", "--skip-rows", 2), SPOTS)
        self.assertEqual(self.rows("run.h5", "points")[0]["line"], "4")
        self.assert_refused(["p.csv", "--skip-rows", 99], "no row after line 99")

    def test_a_workbook_s_numbers_have_a_point_whatever_its_text_has(self):
        self.write("p.xlsx", workbook({"s": [("x", "y", "type"), (10.427, "2,5", "a"), ("1.234,5", 3.125, "b")]}))
        for words in ([], ["--decimal", "comma"]):
            self.assertEqual(self.points_of("p.xlsx", *words), [(10.427, 2.5, "a"), (1234.5, 3.125, "b")])


class Shapes(InputTest):
    def test_well_known_text(self):
        places = [(12 + x / 1000, 41 + y / 1000, kind) for x, y, kind in SPOTS]
        projected = self.points_of(self.write("p.csv", table(places, "lon,lat,type")))
        for heading, form in (("geometry_wkt", "POINT ({} {})"), ("Where", "SRID=4326;Point Z({} {} 5)"), ("WKT", "MULTIPOINT (({} {}))")):
            self.write("p.csv", table([(kind, form.format(x, y)) for x, y, kind in places], f"type,{heading}"))
            self.assert_near(self.points_of("p.csv"), projected)
        squares = [(kind, '"POLYGON ((' + ", ".join(f"{a} {b}" for a, b in cell(x, y)[0]) + '))"') for x, y, kind in SPOTS]
        self.assert_near(self.points_of(self.write("p.csv", table(squares, "type,outline")), "--wkt-column", "outline"), SPOTS)
        plot = [(x / 20 - 10, y / 20 - 10, kind) for x, y, kind in SPOTS]
        self.assertEqual(self.points_of(self.write("p.csv", table([(f"POINT({x} {y})", kind) for x, y, kind in plot], "geom,type"))), plot)
        files = [self.write(f"{kind}.csv", f"WKT\nPOINT ({x} {y})\n") for x, y, kind in SPOTS[:2]]
        self.assertEqual(self.points_of(*files), SPOTS[:2])
        self.assert_refused([self.write("p.csv", "type,wkt\na,POINT (1 2)\nb,POINT (3\n")], "p.csv:3", "POINT (3")

    def test_boxes_stand_for_their_centres(self):
        settings = ";".join(f"Setting {at}:1" for at in range(12))
        rows = [(settings, x - 5, x + 5, y - 6, y + 6, kind) for x, y, kind in SPOTS]
        self.assertIn("centres of the boxes", self.fit(self.write("p.csv", table(rows, "Inputs,XMin,XMax,YMin,YMax,Classifier Label"))))
        self.assertEqual(self.points(), SPOTS)
        self.write("p.csv", table(rows, "Inputs,from,to,low,high,type"))
        self.assert_refused(["p.csv"], '"Inputs", "from", "to", "low", "high" and "type"')
        self.assertEqual(self.points_of("p.csv", "--x-column", "from,to", "--y-column", "low,high"), SPOTS)
        self.write("p.csv", table([(x - 5, y - 6, 10, 12, kind) for x, y, kind in SPOTS], "BX,BY,Width,Height,type"))
        self.assertEqual(self.points_of("p.csv"), SPOTS)

    def test_qupath_s_classes_cells_and_lists(self):
        def classed(kind):
            return {"classification": {"name": kind, "color": [200, 0, 0]}}

        counted = [feature("MultiPoint", [spot[:2] for spot in SPOTS if spot[2] == kind], objectType="annotation", **classed(kind)) for kind in "ab"]
        for document in (counted, {"type": "FeatureCollection", "features": counted}):
            self.write("p.geojson", json.dumps(document))
            self.assertEqual(self.points_of("p.geojson", "--types", "a,b"), sorted(SPOTS, key=lambda spot: spot[2]))
        cells = [feature("Polygon", cell(x, y), objectType="cell", **classed(kind)) for x, y, kind in SPOTS]
        for region in (
            feature("Polygon", [box(0, 0, 300, 300)], objectType="annotation", **classed("a")),
            feature("Polygon", [box(0, 0, 999, 999)], **classed("a")),
        ):
            self.assertIn("1 outline", self.fit(self.write("p.geojson", json.dumps([region, *cells]))))
            self.assert_near(self.points(), SPOTS)
        self.assert_refused([self.write("p.json", '[{"x": 1, "y": 2, "type": "a"}]')], "JSON list")

    def test_a_third_coordinate_is_not_dropped_unsaid(self):
        self.write("p.geojson", json.dumps([feature("Point", [x, y, at], type=kind) for at, (x, y, kind) in enumerate(SPOTS)]))
        self.assertIn("depths (0 to 11)", self.warnings("p.geojson")[0])
        self.assertIn("z: 0 to 11", self.account("p.geojson", "--z-column", "z"))

    def test_irish_references_tetrads_and_quadrants(self):
        self.write("p.csv", "grid ref,type\nN 303 179,a\nc. j3474,b\n")
        self.assertIn("coordinate system: EPSG:29903", self.account("p.csv"))
        self.assert_near(self.points_of("p.csv"), [(230.35, 217.95, "a"), (334.5, 374.5, "b")])
        self.write("p.csv", "Tetrad,type\nSP30A,a\nSP31B,b\nsp 31 z,a\nSP30NW,b\n")
        self.assertEqual(self.points_of("p.csv"), [(431, 201, "a"), (431, 213, "b"), (439, 219, "a"), (432.5, 207.5, "b")])
        self.write("p.csv", "grid ref,type\nSP3000,a\nP3131,b\nSP4040,b\n")
        self.assertRegex(self.warnings("p.csv")[0], r"\(line 3\) had one letter")
        self.assert_refused([self.write("p.csv", "grid ref,type\nSP30O,a\n")], "p.csv:2", "tetrad")


if __name__ == "__main__":
    unittest.main()
