"""How often kcross rejects at level 0.05, on patterns with and without interaction."""

import csv
import itertools
import json
import unittest

from harness import ProgramTest
from uneven import write_densities

PATTERNS = 200
CLUSTERED_PATTERNS = 40
MOST_BY_CHANCE = 20  # Binomial(200, 0.05) exceeds it with a chance of 0.12 %, so 1.6 % over the 14 counts.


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
            result = json.loads(self.run_program("kcross", "points.csv", "--simulations", 39, *words).stdout)
            overall += result["p_value"] <= 0.05
            any_pair += result["pairs"][0]["adjusted_p_value"] <= 0.05
        return overall, any_pair

    def test_level_and_power(self):
        write_densities(self.folder)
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
                if not case[-1]:  # Mirroring tears half of the planted pairs apart.
                    self.assertGreaterEqual(found, 0.9 * CLUSTERED_PATTERNS)


if __name__ == "__main__":
    unittest.main()
