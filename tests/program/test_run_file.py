"""Other programs read the run file, and this one reads the files of its first release."""

import re
import shutil
import subprocess
import sys
import unittest

import h5py
import numpy as np
import xarray
from harness import ROOT, ProgramTest

ENGINES = ("h5netcdf", "netcdf4")


def documented(language):
    return re.findall(f"```{language}\n(.*?)```", (ROOT / "docs" / "run-file.md").read_text("utf-8"), re.DOTALL)


class OtherReaders(ProgramTest):
    def setUp(self):
        super().setUp()
        rows = [f"{i % 9 * 3},{i // 9 * 3 + i % 2},{('Tūn', 'Hām', 'b')[i % 3]},Stōw {i}" for i in range(60)]
        (self.folder / "points.csv").write_text("\n".join(["x,y,type,name", *rows]), encoding="utf-8")
        self.fit = ("fit", "points.csv", "-o", "run.h5", "--name-column", "name", "--chains", 2, "--sigma-max", 3)
        self.path = self.folder / "run.h5"

    def groups(self, engine):
        with h5py.File(self.path) as run:
            names = ["/", *run]
        return {name: xarray.load_dataset(self.path, group=name, engine=engine) for name in names}

    def column(self, table, name, kind=float):
        return [kind(row[name]) for row in self.rows("run.h5", table)]

    def test_xarray_reads_every_group_through_both_engines(self):
        self.run_program(*self.fit, "--warmup", 50, "--draws", 40, "--temperatures", 2)
        for engine in ENGINES:
            run = self.groups(engine)
            self.assertEqual(run["/"].attrs["format_version"], 1)
            self.assertEqual(run["/"].attrs["status"], "complete")
            self.assertEqual(dict(run["posterior"].sizes), {"chain": 2, "draw": 40, "size": 3})
            self.assertEqual(run["sample_stats"].lp.dims, ("chain", "draw"))
            np.testing.assert_array_equal(run["posterior"].sigma.values.ravel(), self.column("draws", "sigma"))
            np.testing.assert_array_equal(run["posterior"].p.sel(size=2).values.ravel(), self.column("draws", "p[2]"))
            points = run["observed_data"]
            np.testing.assert_array_equal(points.y, self.column("points", "y"))
            self.assertEqual(list(points.type_name.values[points.type.values - 1]), self.column("points", "type", str))
            links = run["links"]
            stored = dict(zip(zip(links.a.values, links.b.values), links["count"].sum("chain").values / 80))
            for row in self.rows("run.h5", "links"):
                self.assertAlmostEqual(stored[int(row["a"]), int(row["b"])], float(row["probability"]))

    def test_xarray_reads_a_run_that_has_no_draw_yet(self):
        self.run_program(*self.fit, "--max-time", 0, status=75)
        for engine in ENGINES:
            self.assertEqual(self.groups(engine)["posterior"].sigma.shape, (2, 0))

    def test_the_python_in_the_docs(self):
        self.run_program(*self.fit, "--warmup", 50, "--draws", 40)
        script = "".join(documented("python"))
        done = subprocess.run([sys.executable, "-c", script], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("probability", done.stdout)
        self.run_program("fit", "pattern.h5", "-o", "run.h5", "--overwrite", "--density", "uniform", "--draws", 10)
        self.assertEqual(self.column("points", "type", str), ["red", "green", "red", "green"])

    @unittest.skipUnless(shutil.which("Rscript"), "R is not installed")
    def test_ncdf4_reads_the_draws(self):
        self.run_program(*self.fit, "--warmup", 50, "--draws", 40)
        script = documented("r")[0] + 'cat(sprintf("%.17g", sigma))'
        done = subprocess.run(["Rscript", "-e", script], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertEqual([float(word) for word in done.stdout.splitlines()[-1].split()], self.column("draws", "sigma"))


class StoredVersions(ProgramTest):
    def test_a_file_of_version_1_opens_whole_keeps_its_draws_and_goes_on(self):
        self.assert_opens_and_resumes(1, "points.csv", "options.toml")

    def test_and_so_does_one_of_version_2(self):
        self.assert_opens_and_resumes(2, "images.csv", "flexible.toml")

    def assert_opens_and_resumes(self, version, points, options):
        shutil.copytree(ROOT / "tests" / "program" / "stored", self.folder, dirs_exist_ok=True)
        run = f"version-{version}.h5"
        with h5py.File(self.folder / run) as stored:
            self.assertEqual(stored.attrs["format_version"], version)
            sigma = stored["posterior/sigma"][:]
            counts = dict(zip(zip(stored["links/a"][:], stored["links/b"][:]), stored["links/count"][:].sum(1)))
        old_draws = self.rows(run, "draws")
        self.assertEqual([float(row["sigma"]) for row in old_draws], list(sigma.ravel()))
        for table in ("points", "links", "clusters", "partition", "association"):
            self.assertTrue(self.rows(run, table), table)

        self.run_program("fit", points, "-o", run, "--config", options, "--draws", 50, "--resume", ranks=2)
        draws = self.rows(run, "draws")
        self.assertEqual(len({row["sigma"] for row in draws}), 100)
        self.assertEqual(draws[:20] + draws[50:70], old_draws)
        links = self.rows(run, "links", "--min-probability", 0)
        new_counts = {(int(row["a"]), int(row["b"])): round(float(row["probability"]) * 100) for row in links}
        for link, count in counts.items():
            self.assertTrue(count <= new_counts[link] <= count + 60, link)


if __name__ == "__main__":
    unittest.main()
