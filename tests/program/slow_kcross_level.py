"""How often kcross rejects at level 0.05, with its defaults, on patterns with and without interaction."""

import csv
import itertools
import json
import math
import random
import unittest

from harness import ProgramTest

PATTERNS = 200
CLUSTERED_PATTERNS = 40
MOST_BY_CHANCE = 20  # Binomial(200, 0.05) exceeds it with a chance of 0.12 %, so 1.6 % over the 14 counts.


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


class Level(ProgramTest):
    seeds = itertools.count(1001)

    def simulate(self, density, types, paired_share):
        shares = [1 - paired_share, paired_share] + [0] * (types - 2)
        self.run_program(
            *("simulate", "-o", "points.csv", "--density", f"{density}.asc", "--seed", next(self.seeds)),
            *("--sigma", 1.2, "--lambda", 700 / (1 + paired_share), "--p", ",".join(map(str, shares))),
        )

    def mirror_every_other_type(self):
        with open(self.folder / "points.csv") as file:
            rows = list(csv.reader(file))
        for row in rows[1:]:
            if int(row[2][1:]) % 2:
                row[0] = 100 - float(row[0])
        with open(self.folder / "points.csv", "w") as file:
            csv.writer(file).writerows(rows)

    def rejections(self, patterns, density, types, null, mirrored, paired_share):
        overall = any_pair = 0
        for _ in range(patterns):
            self.simulate(density, types, paired_share)
            if mirrored:
                self.mirror_every_other_type()
            words = ("--window", "0,0,100,100", "--null", null, "--seed", next(self.seeds), "--json")
            result = json.loads(self.run_program("kcross", "points.csv", *words).stdout)
            overall += result["p_value"] <= 0.05
            any_pair += result["pairs"][0]["adjusted_p_value"] <= 0.05
        return overall, any_pair

    def test_level_and_power(self):
        for name, density in DENSITIES.items():
            rows = (" ".join(f"{density(x + 0.5, 99.5 - y):.5g}" for x in range(100)) for y in range(100))
            header = "ncols 100\nnrows 100\nxllcorner 0\nyllcorner 0\ncellsize 1\n"
            (self.folder / f"{name}.asc").write_text(header + "\n".join(rows) + "\n")
        print("density, types, null, mirrored: false alarms overall, in any pair; clustered patterns found")
        for case in (
            ("slope", 13, "poisson", False),
            ("two hills", 2, "poisson", False),
            ("two hills", 13, "poisson", False),
            ("two hills", 13, "poisson", True),
            ("two hills", 13, "strauss", False),
            ("twelve hills", 13, "poisson", False),
            ("step", 13, "poisson", False),
        ):
            with self.subTest(case):
                false_alarms = self.rejections(PATTERNS, *case, paired_share=0)
                found, _ = self.rejections(CLUSTERED_PATTERNS, *case, paired_share=0.4)
                print(f"{case}: {false_alarms} of {PATTERNS}; {found} of {CLUSTERED_PATTERNS}", flush=True)
                self.assertLessEqual(max(false_alarms), MOST_BY_CHANCE)
                self.assertGreaterEqual(found, 0.9 * CLUSTERED_PATTERNS)


if __name__ == "__main__":
    unittest.main()
