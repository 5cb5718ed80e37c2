"""Files for GDAL and CFITSIO that are cut short, damaged or beyond the limits."""

import os
import resource
import subprocess
import unittest

import numpy as np
from astropy.table import Table
from format_harness import FormatTest, scattered
from harness import command
from osgeo import gdal

BOX = (0, 0, 60, 60)
MEMORY_CAP = 1 << 30


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))


class Damage(FormatTest):
    def files(self):
        """Each file's name, its bytes, and the words that read it."""
        rows = scattered(400, BOX)
        self.layer("a.shp", self.csv(rows), "-a_srs", "EPSG:27700")
        self.layer("a.gpkg", "points.csv")
        Table(rows=rows, names=("x", "y", "type")).write(self.folder / "a.fits")
        self.tiff("a.tif", np.random.default_rng(1).integers(1, 200, (60, 60), np.uint8), options=["COMPRESS=DEFLATE"])
        readers = {name: ["a.shp"] for name in ["a.shp", "a.shx", "a.dbf"]}
        readers |= {"a.gpkg": ["a.gpkg"], "a.fits": ["a.fits"], "a.tif": ["points.csv", "--density", "a.tif"]}
        for name, words in readers.items():
            whole = (self.folder / name).read_bytes()
            with self.subTest(name):
                yield name, whole, words
            self.write(name, whole)

    def test_a_file_that_is_cut_short_is_refused_on_any_ranks(self):
        for name, whole, words in self.files():
            for size, ranks in [(20, 1), (len(whole) * 2 // 3, 1), (len(whole) // 2, 3)]:
                self.write(name, whole[:size])
                self.assert_refused(words, words[-1], "again", ranks=ranks)

    def test_random_damage_never_crashes(self):
        random = np.random.default_rng(2)
        for name, whole, words in self.files():
            for _ in range(int(os.environ.get("DAMAGED_FILES", 2))):
                broken = np.frombuffer(whole, np.uint8).copy()
                broken[(len(whole) * random.random(4) ** 3).astype(int)] = random.integers(0, 256, 4)
                self.write(name, broken.tobytes())
                done = subprocess.run(command("fit", *words, "--dry-run"), cwd=self.folder, capture_output=True, timeout=600, preexec_fn=cap_memory)
                self.assertIn(done.returncode, [0, 2], done.stderr)

    def test_the_parts_of_a_shapefile_must_belong_together(self):
        self.layer("a.shp", self.csv(scattered(10, BOX)), "-a_srs", "EPSG:27700")
        self.layer("b.shp", self.csv(scattered(8, BOX)))
        self.layer("bare.shp", self.csv([row[:2] for row in scattered(4, BOX)], "x,y"))
        self.write("bare.dbf", b"\x03\x7a\x01\x01\x04\0\0\0\x21\0\x01\0" + bytes(20) + b"\r    ")
        self.assertEqual(len(self.points_of("b.shp", "bare.shp")), 12)
        self.write("a.prj", 'PROJCS["British')
        self.assert_refused(["a.shp"], "a.shp")
        (self.folder / "a.dbf").replace(self.folder / "b.dbf")
        self.assert_refused(["b.shp"], "8 shapes", "10 records")
        (self.folder / "b.shx").unlink()
        self.assert_refused(["b.shp"], ".shx")


class Limits(FormatTest):
    def refusal(self, *words):
        return self.run_program("fit", *words, "--dry-run", status=2, preexec_fn=cap_memory).stderr

    def sparse(self, side, *options):
        image = gdal.GetDriverByName("GTiff").Create(str(self.folder / "a.tif"), side, side, 1, gdal.GDT_Float32, ["SPARSE_OK=YES", *options])
        image.SetGeoTransform((0, 1, 0, side, 0, -1))
        return image

    def test_small_files_that_promise_too_much_are_refused_within_the_cap(self):
        self.csv(scattered(10, BOX))
        self.sparse(40_000, "TILED=YES")
        self.assertIn("limit of 100000000", self.refusal("points.csv", "--density", "a.tif"))
        self.assertIn("limit of 1000000000", self.refusal("points.csv", "--window", "a.tif"))
        self.sparse(20_000, "BLOCKYSIZE=20000", "COMPRESS=DEFLATE")
        self.assertIn("limit of 512 MiB", self.refusal("points.csv", "--window", "a.tif"))
        self.tiff("a.tif", np.indices((1700, 1700), np.uint8).sum(axis=0, dtype=np.uint8) % 2, options=["COMPRESS=DEFLATE"])
        self.assertIn("limit of 5000000 vertices", self.refusal("points.csv", "--window", "a.tif"))
        Table(rows=scattered(10, BOX), names=("x", "y", "type")).write(self.folder / "a.fits")
        self.write("a.fits", (self.folder / "a.fits").read_bytes().replace(b"NAXIS2  =                   10", b"NAXIS2  =       10000000000000"))
        self.assertIn("cut short", self.refusal("a.fits"))

    def test_of_a_huge_density_only_what_the_window_needs_is_read(self):
        self.sparse(40_000, "TILED=YES").WriteRaster(0, 39_900, 100, 100, np.ones((100, 100), np.float32).tobytes())
        self.run_program("fit", self.csv(scattered(10, BOX)), "--density", "a.tif", "--window", "0,0,60,60", "--dry-run", preexec_fn=cap_memory)

    def test_other_runs_load_neither_library(self):
        loaded = self.run_program("fit", self.csv(scattered(10, BOX)), "--dry-run", env={"LD_DEBUG": "files"}).stderr
        self.assertIn("libproj", loaded)
        self.assertNotRegex(loaded, "libgdal|libcfitsio")

    def test_gdal_is_loaded_by_the_name_that_outlasts_its_updates(self):
        self.layer("a.gpkg", self.csv(scattered(10, BOX)))
        loaded = self.run_program("fit", "a.gpkg", "--dry-run", env={"LD_DEBUG": "files"}).stderr
        self.assertRegex(loaded, r"libgdal\.so\.\d+ .*dynamically loaded")


if __name__ == "__main__":
    unittest.main()
