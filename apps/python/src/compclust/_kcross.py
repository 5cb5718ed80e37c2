"""The result of the test for attraction between types."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pandas as pd

from ._display import table_html, warnings_html

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class KCross:
    """What `kcross` returns. `figures` holds everything that "compclust kcross --json" writes."""

    figures: dict[str, Any]

    @property
    def p_value(self) -> float:
        """Of the test over all pairs of types."""
        return float(self.figures["p_value"])

    @property
    def curves(self) -> pd.DataFrame:
        """By distance `r`: the `observed` L less its `expected` value, the envelope `lower` to `upper`, and `k`."""
        names = ("r", "observed", "lower", "upper", "expected", "k")
        return pd.DataFrame({name: self.figures[name] for name in names}, dtype=float).set_index("r")

    @property
    def pairs(self) -> pd.DataFrame:
        """The test of each pair of types, the most significant first."""
        return pd.DataFrame(self.figures["pairs"])

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draws the observed curve over the null's envelope."""
        from ._plots import plot_envelope

        return plot_envelope(self.curves, self.figures["unit"], self._heading(), ax)

    def _heading(self) -> str:
        return f"Attraction between types: p = {self.p_value:.3g}, from {self.figures['simulations']} simulations"

    def _strongest(self) -> pd.DataFrame:
        return self.pairs[["type_a", "type_b", "adjusted_p_value", "distance"]].head(10)

    def __repr__(self) -> str:
        warnings = [f"Warning: {each}" for each in self.figures["warnings"]]
        return "\n".join([self._heading(), *warnings, self._strongest().to_string(index=False)])

    def _repr_html_(self) -> str:
        pairs = table_html(self._strongest(), index=False)
        return f"<div><p><b>{self._heading()}</b></p>{warnings_html(self.figures['warnings'])}{pairs}</div>"
