"""Tables as people save them are read alike, or refused with the cause."""

import gzip
import unittest

from input_harness import InputTest, table
from table_forms import features, workbook

POINTS = [(1.5, 2.25, "Bär"), (1234.5, 4.0, "oak"), (-5.0, 6.75, "Bär"), (7.0, 800.0, "oak")]
PLAIN = table(POINTS)
SHEET = [["Finds"], [], [None, "X", "Y", "Type"], *([None, *point] for point in POINTS)]


class Forms(InputTest):
    def test_every_form_gives_the_same_points(self):
        numbered = [(f'"{at}"', x, y, f'"{kind}"') for at, (x, y, kind) in enumerate(POINTS, 1)]
        forms = {
            "decimal commas": PLAIN.replace(",", ";").replace(".", ","),
            "tabs and units": table(POINTS, "X (nm)\ty [nm]\tTYPE", "\t"),
            "aligned": table(POINTS, "  Easting  Northing  Species", "   "),
            "thousands": PLAIN.replace("1234.5", '"1,234.5"'),
            "write.csv": table(numbered, '"","x","y","type"'),
            "write.table": table(numbered, '"x" "y" "type"', " "),
            "savetxt": "# " + PLAIN,
            "header quoted whole": table(POINTS, '"x,""y"",""type"""'),
            "title and comments": "Finds, by x and y\n\n" + PLAIN.replace("oak\n", "oak\n# checked\n,,\n"),
            "joined files": table(POINTS[:2]) + table(POINTS[2:]),
            "byte-order mark": PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
            "UTF-16": PLAIN.encode("utf-16"),
            "UTF-16 unmarked": PLAIN.encode("utf-16-be"),
            "Windows-1252": PLAIN.replace("\n", "\r").encode("cp1252"),
            "case and spaces": PLAIN.replace("6.75,Bär", '6.75," BÄR "'),
            "gzip": gzip.compress(PLAIN.encode()),
            "workbook": workbook({"Notes": [["About", "this"]], "Finds": SHEET}),
            "GeoJSON": features(POINTS),
        }
        for name, content in forms.items():
            with self.subTest(name):
                self.assertEqual(self.points_of(self.write("points", content)), POINTS)

    def test_standard_input(self):
        for ranks in (1, 3):
            self.assertEqual(self.points_of("-", input=PLAIN, ranks=ranks), POINTS)

    def test_one_file_for_each_type_in_two_units(self):
        self.write("red.csv", "x [nm],y [nm],channel\n0,0,1\n500,250,1\n")
        self.write("green.csv.gz", gzip.compress("X (µm),Y (µm),channel\n2,4,1\n".encode()))
        self.assertIn("converted from µm to nm", self.fit("red.csv", "green.csv.gz"))
        red, _, green = self.points()
        self.assertEqual((red, green[2]), ((0, 0, "red"), "green"))
        self.assertAlmostEqual(green[1], 4000)

    def test_options_settle_what_the_file_leaves_open(self):
        self.write("open.csv", 'x,y,type\n"1,250",2,a\n3,4,b\n')
        self.assert_refused(["open.csv"], "open.csv:2", "1250 with --decimal point")
        self.assertEqual(self.points_of("open.csv", "--decimal", "comma")[0][0], 1.25)
        self.write("two.xlsx", workbook({"Old": SHEET[:-1], "New": SHEET}))
        self.assert_refused(["two.xlsx"], '"Old" and "New"', "--sheet")
        self.assertEqual(self.points_of("two.xlsx", "--sheet", "new"), POINTS)
        self.write("cyrillic.csv", "x,y,type\n1,2,дуб\n3,4,ель\n".encode("cp1251"))
        self.assertIn("read as Windows-1252", self.account("cyrillic.csv"))
        self.assertEqual(self.points_of("cyrillic.csv", "--encoding", "cp1251")[0][2], "дуб")

    def test_text_stays_text_and_reads_back(self):
        self.write("text.csv", 'x,y,type,name\n0,0,=1+1,"a ""b"", c"\n1,1,"two\nlines",@home\n')
        self.fit("text.csv")
        rows = [(row["type"], row["name"]) for row in self.rows("run.h5", "points")]
        self.assertEqual(rows, [("'=1+1", 'a "b", c'), ("two\nlines", "'@home")])
        exported = self.export("run.h5", "points")
        self.fit(self.write("text.csv", exported))
        self.assertEqual(self.export("run.h5", "points"), exported)


class Cleaning(InputTest):
    def test_missing_values_are_named_or_dropped(self):
        self.write("gaps.csv", PLAIN + "NA,1,oak\n#N/A,2,oak\n3,,oak\n4,4,\n")
        self.assert_refused(["gaps.csv"], "gaps.csv:6", "lines 6, 7, 8 and 9", "--drop-missing")
        self.assertIn("4 rows without", self.fit("gaps.csv", "--drop-missing"))
        self.assertEqual(self.points(), POINTS)

    def test_type_map_matches_whole_words_of_a_gazetteer(self):
        self.write("map.csv", "spelling,type\nBourton,Burton\nSutton,Sutton\nSutton Park,\n")
        names = ["Long Sutton", "Suttonfield", "BOURTON-on-the-Water", "Burton", "Sutton Park Halt", "Leeds"]
        self.write("places.csv", table([(at, at * at, n, "village") for at, n in enumerate(names)], "x,y,name,type"))
        for column in ([], ["--type-column", "name"]):
            self.assertIn("3 rows matched no type", self.fit("places.csv", "--type-map", "map.csv", *column))
            self.assertEqual(self.points(), [(0, 0, "Sutton"), (2, 4, "Burton"), (3, 9, "Burton")])

    def test_type_map_keeps_other_types_and_types_chooses(self):
        self.write("map.csv", "Oke,oak\nCD4+,helper\n")
        self.write("p.csv", table([(0, 0, "oke"), (1, 1, "CD4+"), (2, 2, "CD4-"), (3, 3, '"a,b"'), ("bad", 4, "elm")]))
        kept = self.points_of("p.csv", "--type-map", "map.csv", "--types", 'OAK,helper,CD4-,"a,b"')
        self.assertEqual([point[2] for point in kept], ["oak", "helper", "CD4-", "a,b"])
        self.assert_refused(["p.csv", "--types", "oke,ash"], '"ash"', '"elm"')

    def test_merging_and_the_account_of_it(self):
        rows = ["A,SP 000000,a,m", "B,SP 100000,a,m", "C,c. SP 5050,a,", "D,SP 520505,a,", "E,SP 550505,a,"]
        self.write("p.csv", "\n".join(["place,NGR,type,same", *rows, "F,SP 520505,b,m", "G,TL 9999,b,"]))
        words = ["p.csv", "--merge-column", "same", "--merge-within", 3, "--window", "400,200,500,300", "--drop-outside"]
        account = self.account(*words)
        self.assertRegex(account, r"\na +5 +1 +1 +1 +0 +3\nb +2 +1 +0 +0 +1 +1\ntotal +7 +2 +1 +1 +1 +4\n")
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["p.csv"])
        self.fit(*words)
        merged = [(row["name"], round(float(row["x"]), 9)) for row in self.rows("run.h5", "points")]
        self.assertEqual(merged, [("A / B", 405.05), ("C / D", 451.275), ("E", 455.05), ("F", 452.05)])


class Refusals(InputTest):
    def test_the_same_message_on_one_and_three_ranks(self):
        self.write("good.csv", PLAIN)
        cases = [
            (["absent.csv"], "absent.csv: cannot be opened"),
            ([self.write("bad.csv", PLAIN + "1,2o,oak\n")], 'bad.csv:6: "2o" in column "y" is not a number'),
            ([self.write("one.csv", PLAIN.replace("Bär", "Oak"))], "single type"),
            (["good.csv", "--window", "-10,0,1000,1000"], "good.csv:3: (1234.5, 4) lies outside"),
        ]
        for words, phrase in cases:
            with self.subTest(phrase):
                self.assertEqual(self.assert_refused(words, phrase), self.assert_refused(words, phrase, ranks=3))
        for ranks in (1, 3):
            done = self.run_program("fit", "good.csv", "-o", "nowhere/run.h5", status=2, ranks=ranks)
            self.assertEqual(done.stderr.count("nowhere/run.h5"), 1, done.stderr)

    def test_each_fault_names_its_cause(self):
        cases = {
            "Add a header": "1,2,a\n3,4,b\n",
            "only a header": "x,y,type\n",
            "single type": "x,y,intensity\n1,2,3\n",
            "--type-column": "x,y,species,channel\n1,2,a,1\n",
            "--x-column": "x [nm],x [px],y,type\n1,2,3,a\n",
            "in one unit": "x [nm],y [px],type\n1,2,a\n",
            "p:6: the row has 5 fields": PLAIN + "1,5,2,5,oak\n",
            "p:6: a quote opens": PLAIN + '1,2,"oak\n3,4,oak\n',
            "write all numbers alike": "x;y;type\n1.5;2.5;a\n3,5;4;b\n",
            "p:6: has a byte that is not UTF-8": PLAIN.encode() + b"1,2,B\xe4r\n",
            "is not a number": PLAIN + "inf,1,oak\n",
            'p:2: grid reference "SJ 50963" has 5 digits': "grid ref,type\nSJ 50963,a\n",
            'missing ("XX0000")': "grid ref,type\nXX0000,a\n",
            "cut short": gzip.compress(PLAIN.encode())[:-9],
            "workbook is damaged": workbook({"s": SHEET})[:-30],
            "save it as plain .xlsx": b"\xd0\xcf\x11\xe0\0\0",
        }
        for phrase, content in cases.items():
            with self.subTest(phrase):
                self.assert_refused([self.write("p", content)], phrase)

    def test_limits(self):
        cases = {
            "limit of 4 MiB": PLAIN + "1,2," + "a" * 5_000_000,
            "limit of 100000 fields": PLAIN + "1," * 100_001,
            "limit of 1000;": table((at, at, f"t{at}") for at in range(1001)),
            "limit of 64 levels": '{"a":' + "[" * 100_000,
            "more than 200 times": gzip.compress(b"\n" * 2**23) * 16,
            "beyond the limit": PLAIN + "1e200,1,oak\n",
        }
        for phrase, content in cases.items():
            with self.subTest(phrase):
                self.assert_refused([self.write("p", content)], phrase)
        self.write("g.asc", "ncols 100000\nnrows 100000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1\n")
        self.assert_refused([self.write("p", PLAIN), "--density", "g.asc"], "limit of 100000000")


if __name__ == "__main__":
    unittest.main()
