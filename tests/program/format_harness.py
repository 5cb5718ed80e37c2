"""What the tests of GIS, image and FITS files share."""

import json
import subprocess

import numpy as np
from input_harness import InputTest, table
from osgeo import gdal, osr

gdal.UseExceptions()


def scattered(count, box, seed=1, types=("oak", "ash")):
    random = np.random.default_rng(seed)
    x0, y0, x1, y1 = box
    return [(random.uniform(x0, x1), random.uniform(y0, y1), types[at % len(types)]) for at in range(count)]


def square(x, y, side):
    return [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]


def features(polygons, crs=None):
    """Of pairs of properties and rings."""
    document = {"type": "FeatureCollection", "features": []}
    for properties, rings in polygons:
        document["features"].append({"type": "Feature", "properties": properties, "geometry": {"type": "Polygon", "coordinates": rings}})
    if crs:
        document["crs"] = {"type": "name", "properties": {"name": crs}}
    return json.dumps(document)


class FormatTest(InputTest):
    def tool(self, *words):
        done = subprocess.run(list(map(str, words)), cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def layer(self, name, source, *options):
        """Writes the points of a CSV file with ogr2ogr."""
        columns = ["X_POSSIBLE_NAMES=x,lon", "Y_POSSIBLE_NAMES=y,lat", "KEEP_GEOM_COLUMNS=NO", "AUTODETECT_TYPE=YES"]
        opening = [word for column in columns for word in ("-oo", column)] if source.endswith(".csv") else []
        self.tool("ogr2ogr", name, source, *opening, *options)
        return name

    def csv(self, rows, header="x,y,type", name="points.csv"):
        return self.write(name, table(rows, header))

    def tiff(self, name, bands, place=None, crs=None, no_data=None, options=()):
        bands = np.asarray(bands).reshape(-1, *np.shape(bands)[-2:])
        kind = gdal.GetDataTypeByName({"uint8": "Byte"}.get(bands.dtype.name, bands.dtype.name))
        image = gdal.GetDriverByName("GTiff").Create(str(self.folder / name), *bands.shape[:0:-1], len(bands), kind, list(options))
        for number, values in enumerate(bands, 1):
            image.GetRasterBand(number).WriteRaster(0, 0, *values.shape[::-1], values.tobytes())
            if no_data is not None:
                image.GetRasterBand(number).SetNoDataValue(no_data)
        if place:
            image.SetGeoTransform(place)
        if crs:
            system = osr.SpatialReference()
            system.SetFromUserInput(crs)
            image.SetSpatialRef(system)
        return name

    def exported(self, *words):
        """All that `export points` says, but for where each point came from."""
        self.fit(*words, "--seed", 1)
        return self.points_without("file", "line")
