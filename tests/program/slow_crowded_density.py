"""What fit makes of crowded patterns, under the default bandwidth and the balanced one."""

import os
import statistics
import unittest

from crowded import LAYOUTS, write_crowded
from harness import ProgramTest

SEEDS = range(101, 101 + int(os.environ.get("PATTERNS", 10)))
PAIRS = 400


class CrowdedDensity(ProgramTest):
    def fit(self, layout, rule, seeds, pairs=0, sigma=1):
        """How many of the patterns the posterior shows as clustered, and the mean number of links."""
        clustered, links = 0, []
        for seed in seeds:
            write_crowded(self.folder / "points.csv", layout, seed, pairs, sigma)
            self.run_program(
                *("fit", "points.csv", "-o", "run.h5", "--overwrite", "--bandwidth", rule),
                *("--chains", 1, "--warmup", 300, "--draws", 300),
            )
            summary = self.summary("run.h5")
            clusters = summary["parameters"]["n_clusters"]
            links.append(summary["points"] - clusters["mean"])
            # The posterior's own word, whatever the checks of the model make of it.
            clustered += clusters["hpd_high"] < summary["points"] and links[-1] > 2 * clusters["sd"]
        print(
            f"{layout}, {rule}, {pairs} pairs at sigma {sigma}: {clustered} of {len(seeds)} clustered;",
            f"{statistics.mean(links):.0f} links, from {min(links):.0f} to {max(links):.0f}",
            flush=True,
        )
        return clustered

    def test_the_balanced_bandwidth_invents_no_clusters_and_keeps_real_ones(self):
        few = SEEDS[: max(1, len(SEEDS) // 3)]
        false_alarms = []
        for layout in LAYOUTS:
            self.fit(layout, "auto", few)
            alarms = self.fit(layout, "balanced", SEEDS)
            self.fit(layout, "auto", few, PAIRS)
            self.assertEqual(self.fit(layout, "balanced", few, PAIRS), len(few))
            self.fit(layout, "balanced", few, PAIRS, sigma=4)
            if layout != "remote placeholder":  # No raster can resolve a millionth of its area.
                false_alarms.append(alarms)
        # At a rate of 5 %, three standard deviations above the mean.
        expected = 0.05 * len(SEEDS) * len(false_alarms)
        self.assertLessEqual(sum(false_alarms), expected + 3 * (0.95 * expected) ** 0.5)


if __name__ == "__main__":
    unittest.main()
