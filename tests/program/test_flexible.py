"""The flexible model as users meet it: right answers, the same on any ranks, and clear refusals."""

import csv
import re
import unittest

import h5py
import numpy as np
from harness import ProgramTest

EVERYTHING = ("--model", "flexible", "--z-column", "z", "--error-column", "error", "--z-error-column", "z_error",
              "--group-column", "image", "--id-column", "id")


def objects_seen(seed, objects, seen, shifts, sigmas, side=1000):
    """Each type sees each object with its chance in `seen`, about its own shift. Rows of x, y, z, type, object."""
    rng = np.random.default_rng(seed)
    centres = rng.uniform(0, (side, side, 30), (objects, 3))
    rows = []
    for kind, chance, shift, sigma in zip("abcdefgh", seen, shifts, sigmas):
        which = np.flatnonzero(rng.random(objects) < chance)
        at = centres[which] + rng.normal((*shift, 0), np.array([1, 1, 2]) * sigma / np.sqrt(np.pi), (len(which), 3))
        rows += [{"x": x, "y": y, "z": z, "type": kind, "id": number} for (x, y, z), number in zip(at, which)]
    return rows


class FlexibleTest(ProgramTest):
    def write(self, rows):
        with open(self.folder / "points.csv", "w") as file:
            table = csv.DictWriter(file, rows[0])
            table.writeheader()
            table.writerows(rows)

    def write_images(self, images=7):
        rng = np.random.default_rng(5)
        rows = objects_seen(2, 900, (0.8, 0.7, 0.6), ((0, 0), (3, 1), (-2, 2)), (0.5, 1, 1.5), side=150)
        self.write([row | {"image": row["id"] ** 2 % images, "error": rng.uniform(0, 0.3), "z_error": rng.uniform(0, 0.5)}
                    for row in rows])

    def fit(self, *words, run="run.h5", **options):
        return self.run_program("fit", "points.csv", "-o", run, "--quiet", *words, **options)

    def assert_covers(self, figures, truth):
        """Four posterior standard deviations: 6 in 100,000 for each figure."""
        self.assertAlmostEqual(figures["mean"], truth, delta=4 * figures["sd"])


class Answers(FlexibleTest):
    def test_every_chain_registers_five_types_that_are_far_out(self):
        shifts = ((0, 0), (20, 0), (-14, 14), (3, -19), (-12, -15))
        self.write(objects_seen(1, 1200, [0.5] * 5, shifts, [1] * 5))
        self.fit("--model", "flexible", "--warmup", 200, "--draws", 100)
        found = self.summary("run.h5")["parameters"]
        for kind, (x, y) in list(zip("abcde", shifts))[1:]:
            for axis, truth in (("x", x), ("y", y)):
                # The draws of all chains are pooled, so one that was lost would widen this.
                self.assertLess(found[f"offset_{axis}[{kind}]"]["sd"], 0.1)
                self.assert_covers(found[f"offset_{axis}[{kind}]"], truth)
        self.assertNotIn("offset_x[a]", found)

    def test_spreads_by_type_in_three_dimensions(self):
        sigmas = (0.5, 1, 2)
        self.write(objects_seen(3, 1500, [0.7] * 3, [(0, 0)] * 3, sigmas))
        self.fit("--model", "flexible", "--z-column", "z", "--chains", 2, "--warmup", 200, "--draws", 300)
        found = self.summary("run.h5")["parameters"]
        for kind, sigma in zip("abc", sigmas):
            self.assert_covers(found[f"sigma[{kind}]"], sigma)
            self.assert_covers(found[f"sigma_z[{kind}]"], 2 * sigma)
        self.assert_covers(found["sigma"], np.sqrt(np.mean(np.square(sigmas))))
        self.assertAlmostEqual(found["N[a+b+c]"]["mean"] * 3, found["Y[3]"]["mean"])

    def test_a_type_without_partners_neither_sets_the_distance_nor_fails_a_check(self):
        rows = objects_seen(1, 400, (0.8, 0.8), ((0, 0), (4, 2)), (1, 1))
        self.write(rows + [row | {"type": "c"} for row in objects_seen(2, 200, [1], [(0, 0)], [1])])
        self.fit("--model", "flexible", "--chains", 2, "--draws", 2000)
        summary = self.summary("run.h5")
        # Some 250 pairs give sigma to 3 %.
        self.assertAlmostEqual(float(summary["answers"][1]["answer"].split()[1].rstrip(".,")), 1, delta=0.13)
        self.assertGreater(summary["parameters"]["sigma"]["mean"], 5)
        self.assertEqual([name for name, check in summary["checks"].items() if check["passed"] is False], [])

    def test_neither_a_lattice_nor_a_crowd_passes_for_an_offset(self):
        rng = np.random.default_rng(1)
        lattice = 20.0 * np.indices((25, 25)).reshape(2, -1).T
        towns = np.r_[rng.uniform(0, 500, (500, 2)), rng.normal(250, 8, (300, 2))]
        for name, first, second in (("lattice", lattice, lattice), ("crowd", towns, np.r_[towns[:25], rng.normal(235, 4, (25, 2))])):
            with self.subTest(name):
                self.write([{"x": x, "y": y, "type": kind} for kind, at in (("a", first), ("b", second))
                            for x, y in at + rng.normal(0, 0.3, at.shape)])
                start = re.search(r"starts near (\S+), (\S+)", self.fit("--model", "flexible", "--dry-run").stdout)
                self.assertLess(np.hypot(*map(float, start.groups())), 1)

    def test_clumps_that_lie_side_by_side_do_not_pass_for_an_offset(self):
        """Each type keeps to clumps of its own, as transcripts do to cells."""
        rng = np.random.default_rng(2)
        self.write([{"x": x, "y": y, "type": kind} for kind in "abcdef"
                    for x, y in rng.normal(np.repeat(rng.uniform(0, 500, (25, 2)), 12, axis=0), 1)])
        self.assertNotIn("starts near", self.fit("--model", "flexible", "--dry-run").stdout)

    def test_a_few_dozen_pairs_show_an_offset(self):
        self.write(objects_seen(2, 40, (0.9, 0.9), ((0, 0), (3, 0)), (0.3, 0.3), side=10))
        start = re.search(r"starts near (\S+), (\S+)", self.fit("--model", "flexible", "--dry-run").stdout)
        self.assertLess(np.hypot(float(start[1]) - 3, float(start[2])), 0.3)

    def test_the_mode_undoes_an_offset(self):
        rows = objects_seen(4, 300, (1, 1), ((0, 0), (25, -10)), (1, 1))
        self.write(rows)
        found = csv.DictReader(self.run_program("mode", "points.csv", "--model", "flexible").stdout.splitlines())
        pairs = {(row["id"], point["cluster"]) for row, point in zip(rows, found)}
        self.assertLessEqual(len(pairs), 304)
        self.assertEqual(len({cluster for _, cluster in pairs}), 300)

    def test_one_wild_error_does_not_set_the_radius(self):
        rows = objects_seen(6, 3000, (0.9, 0.9), [(0, 0)] * 2, (0.5, 0.5))
        self.write([row | {"error": 300 if number == 0 else 0.1} for number, row in enumerate(rows)])
        self.fit("--error-column", "error", "--chains", 1, "--warmup", 200, "--draws", 20)
        # Two neighbours a point are allowed for it, which lie within 15.4 here.
        self.assertLess(self.summary("run.h5")["r_max"], 18)


class SameDraws(FlexibleTest):
    def tables(self, run):
        return [self.export(run, table) for table in ("draws", "links", "points")]

    def test_on_any_ranks_and_across_a_resume(self):
        self.write_images()
        pooled = ("--model", "flexible", "--z-column", "z", "--group-column", "image")
        for model, ranks in ((EVERYTHING, (2, 7, 16)), (pooled, (3,)), ((*EVERYTHING, "--temperatures", 2), (4,))):
            options = (*model, "--chains", 1, "--warmup", 40, "--block-cells", 3, "--overwrite")
            self.fit(*options, "--draws", 30)
            expected = self.tables("run.h5")
            for count in ranks:
                with self.subTest(model=model, ranks=count):
                    self.fit(*options, "--draws", 11, run="other.h5", ranks=count)
                    self.fit(*options[:-1], "--draws", 30, "--resume", run="other.h5", ranks=2)
                    self.assertEqual(self.tables("other.h5"), expected)


class Formats(FlexibleTest):
    def test_only_the_flexible_model_needs_format_2(self):
        self.write_images()
        for options, version in (((), 1), (("--id-column", "id", "--marks", "empirical"), 1), (("--z-column", "z"), 2)):
            self.fit(*options, "--warmup", 2, "--draws", 2, "--overwrite")
            with h5py.File(self.folder / "run.h5") as file:
                self.assertEqual(file.attrs["format_version"], version)


class Refusals(FlexibleTest):
    def test_what_cannot_combine_is_named(self):
        self.write_images()
        for words, named in (
            (("--kernel", "p4", "--group-column", "image"), "--kernel p4 .* --group-column"),
            (("--partition-prior", "dirichlet-multinomial", "--model", "flexible"), "multinomial .* --marks learnt"),
            (("--sigma-z", 1), "--z-column"),
            (("--offset-max", 1), "--offsets learnt"),
        ):
            self.assertRegex(self.fit(*words, status=2).stderr, named)
            self.assertFalse((self.folder / "run.h5").exists())

    def test_learnt_marks_give_way_to_many_types(self):
        rng = np.random.default_rng(1)
        self.write([{"x": rng.random(), "y": rng.random(), "type": f"t{number % 11}"} for number in range(110)])
        self.assertRegex(self.fit("--marks", "learnt", status=2).stderr, "up to 10 types, and there are 11")
        printed = self.fit("--model", "flexible", "--dry-run").stdout
        self.assertIn("takes --marks empirical", printed)
        self.assertIn("Dirichlet(0.5)", printed)

    def test_another_model_does_not_resume_a_run(self):
        self.write_images()
        self.fit("--model", "flexible", "--warmup", 2, "--draws", 2)
        refusal = self.fit("--model", "flexible", "--spread", "shared", "--warmup", 2, "--resume", status=2).stderr
        self.assertIn("--spread is shared, not by-type", refusal)


if __name__ == "__main__":
    unittest.main()
