"""The Python package gives the command line's results, joined to the user's own rows."""

import io
import unittest

import numpy as np
import pandas as pd

from python_harness import CERTAIN, SHORT, PackageTest, planted_pairs

import compclust


class SameAsTheProgram(PackageTest):
    def table(self, name):
        return pd.read_csv(io.StringIO(self.export("run.h5", name)), float_precision="round_trip")

    def test_draws_and_links_on_one_and_two_ranks(self):
        self.run_program("simulate", "-o", "points.csv", "--lambda", 60, "--sigma", 3, "--seed", 5)
        self.run_program(
            "fit", "points.csv", "-o", "run.h5", "--model", "flexible", "--seed", 7, "--lambda-prior", "2,50",
            "--warmup", 50, "--draws", 50, "--chains", 2,
        )
        draws, links = self.table("draws"), self.table("links")
        self.assertGreater(links.probability.between(0.05, 0.95).sum(), 10)
        spots = compclust.simulate(lambda_=60, sigma=3, seed=5).rename(columns={"type": "channel"})
        options = {"model": "flexible", "seed": 7, "lambda_prior": (2, 50), **SHORT}
        for ranks in (1, 2):
            run = compclust.fit(spots, type_column="channel", ranks=ranks, **options)
            self.assertIn(f"on {ranks} rank", self.shown.getvalue())
            self.assertEqual(run.posterior.sigma.dims, ("chain", "draw"))
            for name, values in {
                "sigma": run.posterior.sigma,
                "lambda": run.posterior["lambda"],
                "offset_x[t3]": run.posterior.offset_x.sel(type="t3"),
                "N[t1+t2]": run.posterior.N.sel(set="t1+t2"),
                "N[t3]": run.posterior.N.sel(set="t3"),
                "log_posterior": run.sample_stats.lp,
            }.items():
                self.assertEqual(values.values.ravel().tolist(), draws[name].tolist(), name)
            self.assertEqual(run.links.assign(a=run.links.a + 1, b=run.links.b + 1).values.tolist(), links.values.tolist())
        opened = compclust.open(self.folder / "run.h5")
        self.assertEqual(opened.links.values.tolist(), links.values.tolist())
        self.assertEqual(opened.points.line.loc[1], 2)
        pd.testing.assert_frame_equal(opened.matches, self.table("matches"), check_dtype=False)


class Joins(PackageTest):
    def test_rows_that_conditions_leave_keep_their_labels(self):
        frame = planted_pairs(("a", "b")).sample(frac=1, random_state=1)
        frame = frame.assign(quality=frame.truth + 0.5, label=np.where(frame.truth % 3, 'kept, "one"', "other"))
        for where, kept in (
            (["quality>4", "label!=other"], (frame.quality > 4) & (frame.label != "other")),
            ({"label": 'kept, "one"', "truth": range(9)}, (frame.truth < 9) & (frame.label != "other")),
        ):
            run = compclust.fit(frame, where=where, ignore_columns=["truth"], **CERTAIN)
            self.assertEqual(run.points.index.tolist(), frame.index[kept].tolist())
            self.assertEqual(run.points.x.tolist(), frame.x[kept].tolist())
        frame.to_csv(self.folder / "bare.csv", header=False, index=False)
        run = compclust.fit(self.folder / "bare.csv", skip_rows=2, column_names=frame.columns, **CERTAIN)
        self.assertEqual(run.points.line.tolist(), list(range(3, len(frame) + 1)))
        with self.assertRaisesRegex(compclust.InputError, "`skip_rows` is for files"):
            compclust.fit(frame, skip_rows=2)

    def test_shuffled_filtered_merged_and_dropped_rows_with_awkward_text(self):
        types = ('=say "a",\nb', "$(touch made); 'é'")
        frame = planted_pairs(types)
        extra = [(np.nan, 1.0, -1, types[0]), (3.0, 3.0, -2, "other"), (900.0, 3.0, -3, types[0])]
        twin = frame[(frame.truth == 22)].assign(x=lambda rows: rows.x + 0.001)
        frame = pd.concat([pd.DataFrame(extra, columns=frame.columns), frame, twin])
        frame = frame[frame.truth != 7]
        frame.insert(0, "name", [f'# "{number}"' + ["\n", "\r\n\n", "\r", ";"][number % 4] + "x" for number in range(len(frame))])
        frame["type"] = pd.Categorical(frame.type, ["unused", "other", *types])
        frame.index = [f"spot\n'{number}'" for number in range(len(frame))]
        cleaning = {"drop_missing": True, "drop_outside": True, "merge_within": 0.005, "types": types}
        run = compclust.fit(frame, window=(0, 0, 50, 50), **cleaning, **CERTAIN)

        self.assertEqual(run.points.index.tolist(), frame.index[3:-1].tolist())
        unmerged = frame.index[3:][frame.truth[3:] != 22]
        self.assertEqual(run.points.name[unmerged].tolist(), frame.name[unmerged].tolist())
        self.assert_joined(run, frame, 19)
        self.assertIn(f"(row {frame.index[0]!r})", self.said(compclust.CompclustNote))
        for members, kinds in run.clusters[["members", "types"]].values:
            self.assertEqual(frame.truth[list(members)].nunique(), 1)
            self.assertEqual(tuple(frame.type[list(members)]), kinds)
        joined = run.matches.merge(frame, left_on=types[0], right_index=True).merge(frame, left_on=types[1], right_index=True)
        self.assertEqual(joined.truth_x.tolist(), joined.truth_y.tolist())
        self.assertEqual((len(joined), len(run.matches)), (19, 23))
        self.assertLessEqual(set(types), set(run.sets["set"]))
        self.assertEqual({*run.association.type_a, *run.association.type_b}, set(types))
        likeliest = run.summary()["clusters"][0]["members"]
        self.assertIn(tuple(likeliest), run.clusters.members.tolist())
        self.assertNotIn("compclust-input", repr(run) + str(run.summary()["notes"]))

    def test_integer_types_groups_and_long_ids_keep_their_values(self):
        frame = planted_pairs((488, 561)).assign(image=lambda rows: rows.truth % 2 + 10)
        frame["source"] = 2**62 + np.arange(len(frame))
        frame.index = pd.MultiIndex.from_arrays([frame.pop("image"), frame.index], names=["image", "spot"])
        run = compclust.fit(frame, group_column="image", id_column="source", window=(0, 0, 50, 50), **CERTAIN)
        self.assert_joined(run, frame, 20)
        self.assertEqual(run.points.index.names, ["image", "spot"])
        truth = dict(zip(frame.source, frame.truth))
        pairs = run.matches.dropna()
        self.assertEqual([truth[each] for each in pairs[488]], [truth[each] for each in pairs[561]])
        self.assertEqual(pairs.group.tolist(), [truth[each] % 2 + 10 for each in pairs[488]])
        self.assertEqual((len(pairs), set(run.groups.group)), (20, {10, 11}))
        drawn = run.plot(group=11).collections
        self.assertEqual([len(each.get_offsets()) for each in drawn[1:3]] + [len(drawn[3].get_segments())], [12, 10, 10])

    def test_arrays_by_type_are_labelled_by_their_own_rows(self):
        frame = planted_pairs().assign(z=lambda rows: rows.truth / 7)
        parts = {name: rows for name, rows in frame.groupby("type")}
        arrays = {name: rows[["x", "y", "z"]].to_numpy(np.float32) for name, rows in parts.items()}
        run = compclust.fit(arrays, sigma_z=0.01, **CERTAIN)
        pairs = run.matches.dropna()
        self.assertEqual(len(pairs), 20)
        self.assertEqual(*(parts[name].truth.iloc[pairs[name]].tolist() for name in parts))
        self.assertEqual(run.points[["x", "y", "z"]].values.tolist(), np.vstack(list(arrays.values())).tolist())

    def test_later_changes_to_the_frame_or_the_file_are_not_joined(self):
        frame = planted_pairs().assign(brightness=0.5)
        given, path = frame.copy(), self.folder / "run.h5"
        first = compclust.fit(given, output=path, **CERTAIN)
        given.sort_values("x", inplace=True)
        self.assert_joined(first, frame, 20)
        longer = pd.concat([pd.DataFrame({"type": ["red"]}, index=[99]), frame])
        self.assert_joined(compclust.fit(longer, output=path, resume=True, drop_missing=True, **CERTAIN), frame, 20)
        with self.assertRaisesRegex(compclust.CompclustError, "written again"):
            first.clusters

    def test_a_run_without_links(self):
        frame = planted_pairs().drop_duplicates("truth")
        run = compclust.fit(frame, **CERTAIN)
        self.assertEqual((len(run.links), len(run.clusters), len(run.matches)), (0, 0, 24))
        self.assertEqual(len(run.plot().collections[-1].get_segments()), 0)


if __name__ == "__main__":
    unittest.main()
