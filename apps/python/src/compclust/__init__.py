"""Bayesian complementary clustering: which points of different types belong together, and how sure that is.

    run = compclust.fit(spots, type_column="channel", model="flexible", ranks=4)
    run.matches.merge(spots, left_on="red", right_index=True)

The package drives the `compclust` program, which it finds through $COMPCLUST or else on the PATH.
"""

from ._commands import fit, kcross, open, simulate
from ._errors import CompclustError, CompclustNote, CompclustWarning, InputError
from ._kcross import KCross
from ._run import Run

__version__ = "1.1.0"
__all__ = [
    "fit",
    "kcross",
    "open",
    "simulate",
    "Run",
    "KCross",
    "CompclustError",
    "InputError",
    "CompclustWarning",
    "CompclustNote",
]
