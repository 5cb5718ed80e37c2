"""Uneven densities on the square from 0 to 100, as rasters."""

import math
import random


def hill(x, y, x0, y0, width):
    return math.exp(-((x - x0) ** 2 + (y - y0) ** 2) / (2 * width**2))


PLACES = random.Random(1)
TOWNS = [(PLACES.uniform(0, 100), PLACES.uniform(0, 100)) for _ in range(12)]
DENSITIES = {
    "slope": lambda x, y: math.exp(x / 33),
    "two hills": lambda x, y: 0.15 + hill(x, y, 30, 30, 12) + 0.7 * hill(x, y, 70, 65, 15),
    "twelve hills": lambda x, y: 0.2 + sum(hill(x, y, *town, 6) for town in TOWNS),
    "step": lambda x, y: 81 if x < 32 and y < 32 else 1,
}


def write_densities(folder):
    for name, density in DENSITIES.items():
        rows = (" ".join(f"{density(x + 0.5, 99.5 - y):.5g}" for x in range(100)) for y in range(100))
        header = "ncols 100\nnrows 100\nxllcorner 0\nyllcorner 0\ncellsize 1\n"
        (folder / f"{name}.asc").write_text(header + "\n".join(rows) + "\n")
