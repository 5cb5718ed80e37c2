"""The figures. Only this module needs matplotlib."""

import itertools

import numpy as np
import pandas as pd

from ._labels import Labels
from ._run_file import RunFile

try:
    from matplotlib import pyplot
    from matplotlib.axes import Axes
    from matplotlib.collections import LineCollection
    from matplotlib.colors import LinearSegmentedColormap
except ImportError as error:
    raise ImportError('plot() needs matplotlib; install it with "pip install matplotlib"') from error

# Okabe and Ito's palette for colour-blind readers. Seven colours and eight shapes give 56 different pairs.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442")
NAMED_COLOURS = dict(zip(("blue", "orange", "green", "magenta", "cyan", "red", "yellow"), COLOURS))
SHAPES = "os^DvP<X"
LEGEND_TYPES = 24
LEGEND_LETTERS = 24


def _plain(text: object) -> str:
    """Matplotlib would read what lies between dollar signs as a formula."""
    return str(text).replace("$", r"\$")


def _shortened(name: str) -> str:
    return " ".join(name.split())[:LEGEND_LETTERS] + "…" * (len(name) > LEGEND_LETTERS)


def _with_unit(name: str, unit: str) -> str:
    return _plain(f"{name} ({unit})") if unit else name


def _colours(types: list[str]) -> list[str]:
    """A channel called red is drawn in red."""
    named = [NAMED_COLOURS.get(name.lower()) for name in types]
    others = itertools.cycle([colour for colour in COLOURS if colour not in named] or COLOURS)
    return [colour or next(others) for colour in named]


def _axes(ax: Axes | None) -> Axes:
    return pyplot.subplots(figsize=(7.5, 6.5), layout="compressed")[1] if ax is None else ax


def plot_map(file: RunFile, labels: Labels, group: int | None, min_probability: float, ax: Axes | None) -> Axes:
    ax = _axes(ax)
    places = file.places()
    shown = np.ones(len(places), dtype=bool) if group is None else labels.groups.codes == group
    ax.add_collection(LineCollection(file.rings(group), colors="0.55", linewidths=0.8))

    size = float(np.clip(6000 / max(shown.sum(), 1), 0.3, 22))
    marks = []
    for code, colour in enumerate(_colours(labels.types.names)):
        x, y = places[shown & (labels.types.codes == code)].T
        shape = SHAPES[code % len(SHAPES)]
        marks.append(ax.scatter(x, y, size, color=colour, marker=shape, linewidths=0, rasterized=len(places) > 20_000))

    ends, probability = file.links()
    drawn = np.flatnonzero(shown[ends[:, 0]] & (probability >= min_probability))
    shades = LinearSegmentedColormap.from_list("probability", [(0, 0, 0, 0.05), (0, 0, 0, 1)])
    lines = LineCollection(places[ends[drawn]], array=probability[drawn], cmap=shades, clim=(0, 1))
    lines.set(linewidth=1.2, zorder=3)
    ax.add_collection(lines)
    ax.figure.colorbar(lines, ax=ax, label="Probability of a link", location="bottom", shrink=0.4, pad=0.03)

    names = [_plain(_shortened(name)) for name in labels.types.names[:LEGEND_TYPES]]
    title = f"The first {LEGEND_TYPES} types" if len(marks) > LEGEND_TYPES else None
    place = {"loc": "upper left", "bbox_to_anchor": (1, 1), "fontsize": "small", "title": title}
    ax.legend(marks[:LEGEND_TYPES], names, frameon=False, markerscale=(30 / size) ** 0.5, **place)
    ax.set(aspect="equal", xlabel=_with_unit("x", file.unit), ylabel=_with_unit("y", file.unit))
    if group is not None:
        ax.set_title(_plain(f"Group {labels.groups.values[group]}, of {len(labels.groups.values)} groups"))
    ax.autoscale_view()
    return ax


def plot_envelope(curves: pd.DataFrame, unit: str, title: str, ax: Axes | None) -> Axes:
    ax = _axes(ax)
    distances = curves.index.to_numpy()
    ax.fill_between(distances, curves["lower"], curves["upper"], color="0.85", label="95 % of the null patterns")
    ax.axhline(0, color="0.55", linewidth=0.8)
    ax.plot(distances, curves["observed"].to_numpy(), color=COLOURS[0], label="Observed")
    ax.set(xlabel=_with_unit("Distance r", unit), ylabel=_with_unit("L(r) − E L(r)", unit), title=title)
    ax.legend(frameon=False)
    return ax
