"""Uses the Python package in apps/python the way a user would, with the program that $COMPCLUST names."""

import contextlib
import io
import os
import sys
import warnings

import numpy as np
import pandas as pd

from harness import MPI_ENVIRONMENT, PROGRAM, ROOT, ProgramTest

SOURCE = ROOT / "apps" / "python" / "src"
sys.path.insert(0, str(SOURCE))
os.environ.update(MPI_ENVIRONMENT, COMPCLUST=PROGRAM, MPLBACKEND="Agg")

SHORT = {"warmup": 50, "draws": 50, "chains": 2}
# With these, the pairs of planted_pairs() are certain.
CERTAIN = {**SHORT, "sigma": 0.01, "r_max": 0.5, "density": "uniform"}


def planted_pairs(types=("red", "green"), pairs=20, lone=4):
    """Shuffled rows, of which those with the same `truth` lie 0.01 apart, and all others over 5."""
    random = np.random.default_rng(1)
    truth = np.concatenate([np.arange(pairs + lone), np.arange(pairs)])
    second = np.arange(len(truth)) >= pairs + lone
    centres = np.column_stack([truth % 5, truth // 5]) * 10 + random.uniform(1, 5, (pairs + lone, 2))[truth]
    frame = pd.DataFrame({"x": centres[:, 0] + 0.01 * second, "y": centres[:, 1], "truth": truth})
    frame["type"] = [types[each] for each in second.astype(int)]
    return frame.sample(frac=1, random_state=2)


class PackageTest(ProgramTest):
    """Collects the warnings in `warned` and the progress in `shown`."""

    def setUp(self):
        super().setUp()
        stack = contextlib.ExitStack()
        self.addCleanup(stack.close)
        self.warned = stack.enter_context(warnings.catch_warnings(record=True))
        warnings.simplefilter("always")
        self.shown = stack.enter_context(contextlib.redirect_stderr(io.StringIO()))

    def said(self, category):
        return "\n".join(str(each.message) for each in self.warned if each.category is category)

    def assert_joined(self, run, frame, pairs):
        """The likely links are the planted pairs, and every point has its own row's position."""
        links = run.links[run.links.probability > 0.5]
        self.assertEqual(len(links), pairs)
        first, second = (frame.loc[links[end].tolist()] for end in "ab")
        self.assertEqual(first.truth.tolist(), second.truth.tolist())
        self.assertEqual(links.type_a.tolist(), first.type.tolist())
        self.assertEqual(run.points.y.tolist(), frame.y.loc[run.points.index].tolist())
