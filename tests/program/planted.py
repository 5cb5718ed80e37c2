"""A pattern whose answers are known, for the tests of results."""

import csv
import random

AWKWARD_NAMES = [
    "<script>window.ran=1</script>",
    "=HYPERLINK(1)",
    'St "Mary", Upper',
    "two\nlines",
    "<!--<script>",
    "{{script}} & Ærø",
]
AWKWARD_TYPE = '=d,"<b>"'
TYPES = ["a", "b", "c", AWKWARD_TYPE, "e"]


def write_planted(path):
    """Tight clusters 10 km apart on the British grid; a and b go together. Returns each row's cluster."""
    rng = random.Random(1)
    rows, clusters = [], []
    for cluster in range(196):
        types = rng.sample(TYPES, rng.choice([1, 2, 2, 3]))
        if cluster % 6 == 0:
            types = ["a", "b"]
        elif cluster % 2 == 1:  # Keeps the other types as common as those two.
            types = [rng.choice(TYPES[2:])]
        for kind in types:
            name = AWKWARD_NAMES[len(rows)] if len(rows) < len(AWKWARD_NAMES) else f"Place {len(rows) + 1}"
            x, y = 400 + 10 * (cluster % 14) + rng.gauss(0, 0.15), 200 + 10 * (cluster // 14) + rng.gauss(0, 0.15)
            rows.append([round(x, 4), round(y, 4), kind, name])
            clusters.append(cluster)
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([["x (km)", "y (km)", "type", "name"], *rows])
    return clusters


INPUT = "planted.csv --name-column name --crs EPSG:27700 --window 395,195,535,335 --density uniform".split()
FIT = ["fit", *INPUT, "--r-max", 8, "--warmup", 200, "--draws", 500, "--quiet"]


def write_sets(path, groups, spreads=None, offsets=None):
    """For each group, so many clusters of each set of one-letter types, 10 apart. The groups lie over each other."""
    rng = random.Random(1)
    rows = []
    for group, counts in groups.items():
        clusters = [types for types, count in counts.items() for _ in range(count)]
        rng.shuffle(clusters)
        for at, types in enumerate(clusters):
            centre = [10 * (at % 20), 10 * (at // 20), rng.uniform(0, 5)]
            for kind in types:
                sd, shift = (spreads or {}).get(kind, 0.1), (offsets or {}).get(kind, [0, 0, 0])
                rows.append([*(round(rng.gauss(a + b, sd), 4) for a, b in zip(centre, shift)), kind, group])
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([["x (um)", "y (um)", "depth (um)", "type", "image"], *rows])
