#!/usr/bin/env python3
"""Cuts the English places with a spelling in spellings.csv from a GeoNames table.

Usage: placenames.py cities500.txt > placenames.csv      Needs cs2cs, from PROJ.
"""

import csv
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

GRID_LETTERS = "ABCDEFGHJKLMNOPQRSTUVWXYZ"


class Place(NamedTuple):
    name: str
    placename: str
    latitude: str
    longitude: str


def english_places(geonames: Path, types: dict[str, str]) -> Iterator[Place]:
    with geonames.open(encoding="utf-8") as lines:
        for fields in csv.reader(lines, delimiter="\t", quoting=csv.QUOTE_NONE):
            name, latitude, longitude, country, nation = (fields[at] for at in (1, 4, 5, 8, 10))
            matches = [types[word] for word in re.findall(r"\w+", name) if word in types]
            if (country, nation) == ("GB", "ENG") and matches:
                yield Place(name, matches[0], latitude, longitude)


def grid_reference(easting: float, northing: float) -> str:
    """The 100 m square of the National Grid that holds a position given in metres."""
    east, x = divmod(int(easting // 100), 1000)
    north, y = divmod(int(northing // 100), 1000)
    large = GRID_LETTERS[5 * (3 - north // 5) + east // 5 + 2]
    small = GRID_LETTERS[5 * (4 - north % 5) + east % 5]
    return f"{large}{small} {x:03}{y:03}"


def grid_references(places: list[Place]) -> list[str]:
    degrees = "".join(f"{place.latitude} {place.longitude}\n" for place in places)
    metres = subprocess.check_output(["cs2cs", "EPSG:4326", "EPSG:27700"], input=degrees, text=True)
    return [grid_reference(float(x), float(y)) for x, y, _ in map(str.split, metres.splitlines())]


def main() -> None:
    with (Path(__file__).parents[1] / "spellings.csv").open(encoding="utf-8") as lines:
        types = {row["spelling"]: row["type"] for row in csv.DictReader(lines)}
    places = sorted(english_places(Path(sys.argv[1]), types))
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["place", "placename", "grid ref", "latitude", "longitude"])
    for place, reference in zip(places, grid_references(places), strict=True):
        table.writerow([place.name, place.placename, reference, place.latitude, place.longitude])


if __name__ == "__main__":
    main()
