"""How often kcross rejects at level 0.05 on crowded patterns, and on many small groups."""

import random
import unittest

from crowded import write_crowded
from test_kcross_groups import NULLS, GroupedTest, small_groups

LEVEL = 0.05


def most_by_chance(patterns):
    """Three standard deviations above the mean of an exact test."""
    return LEVEL * patterns + 3 * (LEVEL * (1 - LEVEL) * patterns) ** 0.5


class Level(GroupedTest):
    def results(self, layout, null, patterns, pairs=0):
        for seed in range(1001, 1001 + patterns):
            write_crowded(self.folder / "points.csv", layout, seed, pairs)
            yield self.kcross("--null", null, "--seed", seed, grouped=False)

    def test_crowded_patterns(self):
        false_alarms = 0
        for layout in ("discs", "lines", "clumps", "empty part"):
            alarms = sum(result["p_value"] <= LEVEL for result in self.results(layout, "labels", 60))
            found = sum(result["p_value"] <= LEVEL for result in self.results(layout, "labels", 20, pairs=200))
            fooled = [result["equal_types"] for result in self.results(layout, "poisson", 10) if result["p_value"] <= LEVEL]
            remarks = sum(equal["attract_as_much"] for equal in fooled)
            print(f"{layout}: labels {alarms} of 60, finds {found} of 20; poisson {len(fooled)} of 10, {remarks} remarked", flush=True)
            false_alarms += alarms
        self.assertLessEqual(false_alarms, most_by_chance(240))

    def rejections(self, null, patterns, paired_share):
        count = 0
        for seed in range(1001, 1001 + patterns):
            self.write(small_groups(random.Random(seed), 300, paired_share))
            count += self.kcross("--null", null, "--seed", seed)["p_value"] <= LEVEL
        return count

    def test_small_groups(self):
        for null in NULLS:
            alarms, found = self.rejections(null, 100, 0), self.rejections(null, 20, 0.3)
            print(f"small groups, {null}: {alarms} of 100, finds {found} of 20", flush=True)
            self.assertLessEqual(alarms, most_by_chance(100), null)


if __name__ == "__main__":
    unittest.main()
