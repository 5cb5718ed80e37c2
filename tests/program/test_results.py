"""summary and export, on a planted truth."""

import json
import statistics
import unittest

from harness import ProgramTest
from planted import AWKWARD_NAMES, AWKWARD_TYPE, FIT, write_planted


class Results(ProgramTest):
    def setUp(self):
        super().setUp()
        self.truth = write_planted(self.folder / "planted.csv")
        self.run_program(*FIT, "-o", "run.h5")

    def features(self, table):
        self.export("run.h5", table, "-o", "table.geojson")
        return json.loads((self.folder / "table.geojson").read_text(encoding="utf-8"))["features"]

    def test_the_planted_pairing_and_partition_are_found(self):
        top = self.rows("run.h5", "association")[0]
        self.assertEqual({top["type_a"], top["type_b"]}, {"a", "b"})
        self.assertGreater(float(top["low"]), 1)
        self.assertEqual([int(row["cluster"]) - 1 for row in self.rows("run.h5", "partition")], self.truth)
        self.assertRegex(self.run_program("summary", "run.h5").stdout, r"go together\?\n  a with b")

    def test_the_summary_agrees_with_the_tables(self):
        summary, draws = self.summary("run.h5"), self.rows("run.h5", "draws")
        self.assertEqual((summary["unit"], summary["chains"], summary["draws"]), ("km", 4, 500))
        self.assertEqual(len(summary["parameters"]), 3 + 2 * 5)
        for name, figures in summary["parameters"].items():
            self.assertAlmostEqual(figures["mean"], statistics.fmean(float(row[name]) for row in draws), msg=name)
        links = sum(float(row["probability"]) for row in self.rows("run.h5", "links"))
        self.assertAlmostEqual(links, sum(summary["parameters"][f"Y[{s}]"]["mean"] * (s - 1) / 2 for s in range(1, 6)))
        likeliest = self.rows("run.h5", "clusters")[0]
        self.assertEqual(likeliest["members"].split(), [str(m) for m in summary["clusters"][0]["members"]])
        self.assertEqual(sum(rank["points"] for rank in summary["ranks"]), len(self.truth))

    def test_text_stays_text(self):
        expected = [f"'{name}" if name.startswith("=") else name for name in AWKWARD_NAMES]
        self.assertEqual([row["name"] for row in self.rows("run.h5", "points")][: len(expected)], expected)
        for table in ("points", "links", "clusters", "partition", "association"):
            cells = [cell for row in self.rows("run.h5", table) for cell in row.values()]
            self.assertTrue(any(isinstance(cell, str) and AWKWARD_TYPE in cell for cell in cells), table)
            self.assertEqual([cell for cell in cells if not isinstance(cell, str) or cell.startswith("=")], [], table)
        names = [feature["properties"]["name"] for feature in self.features("points")]
        self.assertEqual(names[: len(AWKWARD_NAMES)], AWKWARD_NAMES)

    def test_geojson_is_in_longitude_and_latitude(self):
        # The grid's central meridian, 2° W, has the easting 400 km; the northing 200 km is near 51.7° N.
        points = [feature["geometry"]["coordinates"] for feature in self.features("points")]
        self.assertAlmostEqual(points[0][0], -2.0, delta=0.02)
        self.assertAlmostEqual(points[0][1], 51.7, delta=0.02)
        for link in self.features("links"):
            self.assertEqual(link["geometry"]["coordinates"], [points[link["properties"][end] - 1] for end in "ab"])
        for cluster in self.features("clusters"):
            members = {tuple(points[int(member) - 1]) for member in cluster["properties"]["members"].split()}
            self.assertEqual(set(map(tuple, cluster["geometry"]["coordinates"])), members)

    def test_several_runs_are_judged_together(self):
        self.run_program(*FIT, "-o", "more.h5", "--seed", 2, "--chains", 1)
        alone, together = self.summary("more.h5"), self.summary("run.h5", "more.h5")
        self.assertIsNone(alone["link_disagreement"])
        self.assertEqual((together["chains"], len(together["runs"])), (5, 2))
        self.assertGreaterEqual(together["link_disagreement"], self.summary("run.h5")["link_disagreement"])

    def test_mistakes_are_named_and_cost_nothing(self):
        before = (self.folder / "run.h5").read_bytes()
        for words, message in [
            (["export", "run.h5", "link"], "links, clusters"),
            (["export", "run.h5"], "no table"),
            (["export", "run.h5", "links", "--min-probability", "50"], "between 0 and 1"),
            (["export", "run.h5", "draws", "-o", "draws.geojson"], "no place on a map"),
            (["export", "run.h5", "links", "-o", "links.xlsx"], "ends in .csv"),
            (["export", "run.h5", "links", "-o", "other.h5"], "named like a run file"),
            (["export", "run.h5", "links", "-o", "./run.h5"], "the run file itself"),
            (["report", "run.h5", "-o", "run.h5"], "the run file itself"),
            (["report", "run.h5", "-o", "page.html", "--kcross", "planted.csv"], "not the JSON of kcross"),
            (["summary", "planted.csv"], "planted.csv"),
            (["summary", "run.h5", "run.h5"], "its own --seed"),
        ]:
            self.assertIn(message, self.run_program(*words, status=2).stderr)
        self.assertEqual((self.folder / "run.h5").read_bytes(), before)
        self.assertEqual([path.name for path in self.folder.iterdir() if path.suffix in (".html", ".geojson")], [])


if __name__ == "__main__":
    unittest.main()
