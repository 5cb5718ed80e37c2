"""Times what the Python package adds to the program for a million points. Run it with the package installed."""

import time
import warnings

import numpy as np
import pandas as pd

import compclust

PAIRS = 500_000

random = np.random.default_rng(1)
centres = random.uniform(0, 9000, (PAIRS, 2))
spots = pd.DataFrame(np.vstack([centres, random.normal(centres)]), columns=["x", "y"])
spots = spots.assign(type=np.repeat(["red", "green"], PAIRS)).rename(index="spot {}".format)
warnings.simplefilter("ignore", compclust.CompclustWarning)

# This clock leaves out the program, which is another process.
start = time.process_time()
run = compclust.fit(spots, sigma=1.5, r_max=5, density="uniform", chains=1, warmup=2, draws=4, quiet=True)
fitted = time.process_time()
links = run.links
print(f"CPU time: {fitted - start:.1f} s to hand over, {time.process_time() - fitted:.1f} s to read {len(links)} links")
assert np.array_equal(run.points[["x", "y"]], spots[["x", "y"]])
