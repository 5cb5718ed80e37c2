"""Writes shapes and masks as GeoJSON, and densities as ESRI ASCII grids."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

from ._errors import InputError
from ._points import crs_name
from ._table import text_of

Array = npt.NDArray[Any]


def _pixel_edges(name: str, array: Array, extent: Any) -> tuple[Array, Array]:
    """Along x, which the columns follow, and along y, which rises with the rows."""
    if array.ndim != 2 or array.size == 0:
        raise InputError(f"`{name}` has the shape {array.shape}; give an array of rows (y) by columns (x)")
    if extent is None:
        raise InputError(f"`{name}` is an array, so say where it lies with `extent=(x0, y0, x1, y1)`")
    sides = np.asarray(extent, dtype=float)
    if sides.shape != (4,) or not np.isfinite(sides).all() or not (sides[:2] < sides[2:]).all():
        raise InputError(f"`extent` is {extent!r}; give the lower left corner, then the upper right: (x0, y0, x1, y1)")
    return np.linspace(sides[0], sides[2], array.shape[1] + 1), np.linspace(sides[1], sides[3], array.shape[0] + 1)


def write_density(density: Any, extent: Any, path: Path) -> None:
    values = np.ma.filled(np.ma.asarray(density, dtype=float), np.nan)  # type: ignore[no-untyped-call]
    x, y = _pixel_edges("density", values, extent)
    rows, columns = values.shape
    header = {"ncols": columns, "nrows": rows, "xllcorner": x[0], "yllcorner": y[0]}
    header |= {"dx": (x[-1] - x[0]) / columns, "dy": (y[-1] - y[0]) / rows}
    with path.open("w", encoding="ascii") as file:
        file.writelines(f"{key} {text_of(value)}\n" for key, value in header.items())
        file.writelines(" ".join(map(repr, row.tolist())) + "\n" for row in values[::-1])


def _mask_outline(mask: Array, extent: Any) -> dict[str, Any]:
    """The true pixels as rectangles, which the program unites. Equal runs in successive rows make one."""
    x, y = _pixel_edges("window", mask, extent)
    if not np.isin(mask, (0, 1)).all() or not mask.any():
        raise InputError("`window` as an array must be a mask: true where points were looked for, and else false")
    rectangles = []
    first_rows: dict[tuple[int, int], int] = {}
    for row, pixels in enumerate(np.pad(mask.astype(bool), ((0, 1), (1, 1)))):
        changes = np.flatnonzero(pixels[1:] != pixels[:-1]).tolist()
        runs = {run: first_rows.pop(run, row) for run in zip(changes[::2], changes[1::2])}
        for (left, right), first in first_rows.items():
            corners = [(left, first), (right, first), (right, row), (left, row), (left, first)]
            rectangles.append([[(x[across], y[up]) for across, up in corners]])
        first_rows = runs
    return {"type": "MultiPolygon", "coordinates": rectangles}


def _outline(window: Any, extent: Any) -> Any:
    if hasattr(window, "__geo_interface__"):
        return window.__geo_interface__
    return window if isinstance(window, Mapping) else _mask_outline(np.asarray(window), extent)


def is_region(window: Any) -> bool:
    """As against a file's name or a rectangle's four numbers."""
    return hasattr(window, "__geo_interface__") or isinstance(window, Mapping) or np.ndim(window) > 1


def write_window(window: Any, extent: Any, group_column: str, points_crs: Any, path: Path) -> None:
    """A shape with no coordinate system of its own has that of the points."""
    if isinstance(window, Mapping) and not isinstance(window.get("type"), str):
        features = [
            {"type": "Feature", "properties": {group_column: text_of(group)}, "geometry": _outline(shape, extent)}
            for group, shape in window.items()
        ]
        document: dict[str, Any] = {"type": "FeatureCollection", "features": features}
    else:
        document = dict(_outline(window, extent))
    crs = getattr(window, "crs", None) or points_crs
    if crs is not None:
        document.setdefault("crs", {"type": "name", "properties": {"name": crs_name(crs)}})
    path.write_text(json.dumps(document, default=text_of), encoding="utf-8")
