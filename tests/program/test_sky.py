"""FITS tables that astropy wrote, and positions on the sky."""

import gzip
import itertools
import math
import unittest

import numpy as np
from astropy import units
from astropy.coordinates import SkyCoord
from astropy.io import fits
from astropy.table import MaskedColumn, Table
from format_harness import FormatTest, scattered


def catalogue(box, count=20, names=("RA", "DEC", "type")):
    sources = Table(rows=scattered(count, box, types=("radio", "x-ray")), names=names)
    sources[names[0]] %= 360
    return sources


class Sky(FormatTest):
    def saved(self, sources, name="a.fits"):
        sources.write(self.folder / name, overwrite=True)
        return name

    def test_binary_ascii_and_packed_tables_give_the_points_of_their_csv(self):
        sources = catalogue((150, 2, 150.1, 2.1), 300)
        sources["id"] = np.arange(300, dtype=np.uint64) + np.uint64(2**63 + 1)
        sources["error"] = np.linspace(0.1, 0.9, 300).round(3)
        sources["quality"] = MaskedColumn(np.arange(300, dtype=np.int16), mask=np.arange(300) % 7 == 0)
        words = ["--id-column", "id", "--error-column", "error", "--where", "quality>20"]
        expected = self.exported(self.saved(sources, "a.csv"), *words)
        self.assertEqual(len(expected), sum(at > 20 and at % 7 > 0 for at in range(300)))
        sources["error"] = sources["error"].astype(np.float32)
        sources["spectrum"] = np.ones((300, 5))
        self.assertEqual(self.exported(self.saved(sources), *words), expected)
        self.assertEqual(self.exported(self.write("a.fits.gz", gzip.compress((self.folder / "a.fits").read_bytes())), *words), expected)
        forms = {"RA": "D25.17", "DEC": "D25.17", "type": "A5"}
        fits.TableHDU.from_columns([fits.Column(name, form, array=sources[name]) for name, form in forms.items()]).writeto(self.folder / "text.fits")
        # CFITSIO reads digits to within a few last bits, each of which is 1e-10 arcseconds here.
        np.testing.assert_allclose(*[[point[:2] for point in self.points_of(name)] for name in ["text.fits", "a.csv"]], rtol=0, atol=1e-9)

    def test_distances_are_arcseconds_anywhere_on_the_sky(self):
        for box in [(150, 2, 150.5, 2.5), (-0.4, -60, 0.4, -59.6), (0, 89.7, 360, 90)]:
            sources = catalogue(box, names=("RAJ2000", "DEJ2000", "type"))
            points = self.points_of(self.saved(sources))
            self.assertEqual(self.summary("run.h5")["unit"], "arcsec")
            truth = SkyCoord(sources["RAJ2000"], sources["DEJ2000"], unit="deg")
            apart = truth[:, None].separation(truth).arcsec
            for a, b in itertools.combinations(range(20), 2):
                # Within half a degree of its centre, the projection stretches by under 1e-5.
                self.assertAlmostEqual(math.dist(points[a][:2], points[b][:2]) / apart[a, b], 1, delta=1e-5)

    def test_radians_hours_and_the_units_of_errors_are_heeded(self):
        sources = catalogue((30, -0.9, 30.5, -0.4))
        expected = [point[:2] for point in self.points_of(self.saved(sources))]
        truth = SkyCoord(sources["RA"], sources["DEC"], unit="deg")
        spelled = [truth.ra.to_string("hourangle", sep=":", precision=8), truth.dec.to_string("deg", sep=" ", precision=7)]
        for ra, dec in [spelled, [truth.ra.to_value("rad") * units.rad, truth.dec.to_value("rad") * units.rad]]:
            other = Table({"x": np.arange(20) % 7, "y": np.arange(20) % 9, "ra": ra, "dec": dec, "type": sources["type"], "err": [250] * 20 * units.mas})
            np.testing.assert_allclose([point[:2] for point in self.points_of(self.saved(other), "--error-column", "err")], expected, atol=1e-5)
            self.assertAlmostEqual(float(self.rows("run.h5", "points")[0]["error"]), 0.25)

    def test_a_window_in_degrees_lies_on_the_sky(self):
        area = self.area(self.saved(catalogue((-1, 60, 1, 61))), "--window=-1,60,1,61")
        exact = 2 * math.degrees(math.sin(math.radians(61)) - math.sin(math.radians(60))) * 3600**2
        self.assertAlmostEqual(area / exact, 1, delta=1e-4)

    def test_a_wide_field_is_warned_of_or_refused(self):
        self.assertNotIn("distort", self.fit(self.saved(catalogue((0, -10, 20, 10)))))
        self.fit(self.saved(catalogue((0, -40, 80, 40))))
        self.assertIn("distort", str(self.summary("run.h5")["warnings"]))
        self.assert_refused([self.saved(catalogue((0, -80, 360, 80)))], "distort", "--where")

    def test_tables_are_never_chosen_in_silence(self):
        sources = catalogue((10, 10, 11, 11))
        parts = [fits.PrimaryHDU(np.ones((3, 3))), fits.BinTableHDU(Table({"START": [1.0]}), name="GTI"), fits.BinTableHDU(sources, name="MAIN")]
        fits.HDUList(parts).writeto(self.folder / "a.fits")
        self.assertIn('2 "MAIN" was read', self.fit("a.fits"))
        fits.HDUList([*parts, fits.BinTableHDU(sources[:6], name="EXTRA")]).writeto(self.folder / "b.fits")
        self.assert_refused(["b.fits"], '2 "MAIN" (20 rows)', '3 "EXTRA" (6 rows)', "--layer")
        self.assertEqual([len(self.points_of("b.fits", "--layer", name)) for name in ["main", 3]], [20, 6])

    def test_the_sky_does_not_mix_with_the_earth(self):
        self.saved(catalogue((-2, 52, -1, 53)))
        self.assert_refused(["a.fits", self.csv(scattered(6, (-2, 52, -1, 53)), "lon,lat,type")], "sky")
        self.assert_refused(["a.fits", "--crs", "EPSG:27700"], "sky")


if __name__ == "__main__":
    unittest.main()
