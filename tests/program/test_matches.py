"""export points and export matches, which lead back to the user's rows."""

import json
import unittest
from collections import defaultdict

import h5py
import numpy as np
from input_harness import InputTest, table

RUN = ["--density", "uniform", "--warmup", 30, "--chains", 2, "--quiet", "--overwrite"]


class Matches(InputTest):
    def sample(self, *words, draws=100, output="run.h5", **options):
        self.run_program("fit", *words, *RUN, "--draws", draws, "-o", output, **options)

    def alone(self, *runs):
        text = self.run_program("export", *runs, "points").stdout
        return np.array([float(line.rsplit(",", 1)[1]) for line in text.splitlines()[1:]])

    def simulate(self, p, side):
        self.run_program("simulate", "-o", "p.csv", "--p", p, "--lambda", 60, "--window", f"0,0,{side},{side}")

    def forget_the_counts(self):
        with h5py.File(self.folder / "run.h5", "r+") as file:
            del file["clusters/alone"]

    def test_the_probabilities_of_being_alone_add_up_to_the_lone_points_of_the_draws(self):
        self.simulate("0.2,0.2,0.2,0.2,0.1,0.1", 12)
        self.sample("p.csv")
        self.sample("p.csv", "--seed", 2, draws=37, output="more.h5", ranks=2)
        lone = [float(row["Y[1]"]) for run in ("run.h5", "more.h5") for row in self.rows(run, "draws")]
        self.assertAlmostEqual(self.alone("run.h5", "more.h5").sum(), np.mean(lone))
        self.assertAlmostEqual(self.alone("run.h5").sum(), np.mean(lone[:200]))

    def test_the_counts_survive_a_resume_on_other_ranks(self):
        self.simulate("0.4,0.3,0.3", 40)
        self.sample("p.csv", output="whole.h5")
        self.sample("p.csv", draws=41)
        self.run_program("fit", "p.csv", *RUN[:-1], "--draws", 100, "-o", "run.h5", "--resume", ranks=2)
        np.testing.assert_array_equal(self.alone("run.h5"), self.alone("whole.h5"))

    def test_an_older_file_gives_the_same_for_three_types_and_is_not_counted_in_part(self):
        self.simulate("0.4,0.3,0.3", 15)
        self.sample("p.csv")
        counted = self.alone("run.h5")
        self.assertTrue(((counted > 0.1) & (counted < 0.9)).any())
        self.sample("p.csv", draws=41)
        self.forget_the_counts()
        self.run_program("fit", "p.csv", *RUN[:-1], "--draws", 100, "-o", "run.h5", "--resume")
        np.testing.assert_array_equal(self.alone("run.h5"), counted)

    def test_matches_are_the_best_partition_with_the_probabilities_of_its_clusters(self):
        self.simulate("0.4,0.3,0.2,0.1", 40)
        self.sample("p.csv")
        partition = defaultdict(dict)
        for row in self.rows("run.h5", "partition"):
            partition[row["cluster"]][row["type"]] = row["point"]
        known = {row["members"]: float(row["probability"]) for row in self.rows("run.h5", "clusters")}
        known.update({str(point): alone for point, alone in enumerate(self.alone("run.h5"), 1)})
        matches = self.rows("run.h5", "matches")
        self.assertEqual(",".join(matches[0]), "cluster,probability,size,t1,t2,t3,t4")
        self.assertEqual([row["cluster"] for row in matches], list(partition))
        self.assertGreaterEqual({row["size"] for row in matches}, {"1", "2", "3"})
        for row in matches:
            members = {name: row[name] for name in ("t1", "t2", "t3", "t4") if row[name]}
            self.assertEqual((members, int(row["size"])), (partition[row["cluster"]], len(members)))
            self.assertEqual(float(row["probability"]), known[" ".join(sorted(members.values(), key=int))])

    def test_members_go_by_their_ids_under_headings_that_are_all_different(self):
        rows = [(0, 0, "Size", "=1", "left"), (0.1, 0, "type_size", "007", "left"), (400, 400, "group", "far", "right")]
        self.write("p.csv", table(rows, "x,y,type,key,image"))
        model = ["--window", "-500,-500,500,500", "--sigma", 0.1, "--lambda", 2, "--p", "0.4,0.3,0.3"]
        self.sample("p.csv", "--id-column", "key", "--group-column", "image", *model)
        self.assertEqual(
            self.export("run.h5", "matches").splitlines(),
            ["cluster,probability,size,group,type_group,type_type_Size,type_size", '1,1,2,left,,"\'=1",007', "2,1,1,right,far,,"],
        )
        self.export("run.h5", "matches", "-o", "m.geojson")
        pair, lone = json.loads((self.folder / "m.geojson").read_text())["features"]
        self.assertEqual((pair["geometry"]["coordinates"], pair["properties"]["type_type_Size"]), ([[0, 0], [0.1, 0]], "=1"))
        self.assertEqual(lone["geometry"]["type"], "Point")


if __name__ == "__main__":
    unittest.main()
