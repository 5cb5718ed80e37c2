#!/usr/bin/env python3
"""Cuts one state's towns from three gazetteers. Rows with the same name get the same `truth`.

Usage: towns.py STATE places.gz cities500.txt us.cities.csv > towns.csv
"""

import configparser
import csv
import gzip
import math
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple


class Town(NamedTuple):
    source: str
    id: str
    name: str
    longitude: float
    latitude: float


def census_places(path: Path, state: str) -> Iterator[Town]:
    """A place's code has seven digits; those of counties and townships have five and ten."""
    places = configparser.ConfigParser(interpolation=None)
    places.read_string(gzip.decompress(path.read_bytes()).decode("utf-8"))
    for code, place in places.items():
        named = re.fullmatch(f"(.*) (city|town|borough|village|CDP), {state}", place.get("description", ""))
        if named and re.fullmatch(r"fips\d{7}", code):
            latitude, longitude = (math.degrees(float(angle)) for angle in place["centroid"].strip("()").split(","))
            yield Town("census", code.removeprefix("fips"), named[1], longitude, latitude)


def geonames_places(path: Path, state: str) -> Iterator[Town]:
    with path.open(encoding="utf-8") as lines:
        for fields in csv.reader(lines, delimiter="\t", quoting=csv.QUOTE_NONE):
            if (fields[8], fields[10]) == ("US", state):
                yield Town("geonames", fields[0], fields[1], float(fields[5]), float(fields[4]))


def large_cities(path: Path, state: str) -> Iterator[Town]:
    with path.open(encoding="utf-8") as lines:
        for number, row in enumerate(csv.DictReader(lines), 1):
            if row["country.etc"] == state:
                yield Town("maps", str(number), row["name"].removesuffix(f" {state}"), float(row["long"]), float(row["lat"]))


def plain_name(town: Town) -> str:
    return re.sub(r"[^a-z]", "", town.name.lower().replace("saint ", "st ").replace("mount ", "mt "))


def main() -> None:
    state, *paths = sys.argv[1:]
    readers = (census_places, geonames_places, large_cities)
    towns = [town for read, path in zip(readers, paths, strict=True) for town in read(Path(path), state)]
    uses = Counter((town.source, plain_name(town)) for town in towns)
    ambiguous = {name for (_, name), count in uses.items() if count > 1}
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow([*Town._fields, "truth"])
    for town in sorted(towns):
        if plain_name(town) not in ambiguous:
            table.writerow([*town[:3], round(town.longitude, 5), round(town.latitude, 5), plain_name(town)])


if __name__ == "__main__":
    main()
