"""Makes one plain data frame of the forms in which points come."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._errors import InputError
from ._table import holds_fractions, text_of

POSITION_OPTIONS = tuple(f"{axis}_column" for axis in ("x", "y", "lon", "lat", "ra", "dec", "gridref", "wkt"))
# The program weighs the values of such columns, to choose positions or to warn of depths and times.
WEIGHED = re.compile(r"(?<![a-z])[xyzt](?![a-z])|global|time", re.IGNORECASE)


def crs_name(crs: Any) -> str:
    """What PROJ takes for a pyproj.CRS."""
    authority = crs.to_authority(min_confidence=100)
    return ":".join(authority) if authority else str(crs.to_wkt())


def _frame_of_type(name: object, points: Any) -> pd.DataFrame:
    if isinstance(points, pd.DataFrame):
        return points
    array = np.asarray(points)
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        raise InputError(
            f"the points of type {name!r} have the shape {array.shape}; give each type an array of n rows by 2 or 3 "
            "coordinates, or give one pandas.DataFrame"
        )
    return pd.DataFrame(array, columns=["x", "y", "z"][: array.shape[1]])


def stack_types(points: Mapping[Any, Any], options: dict[str, Any]) -> pd.DataFrame:
    """Each row keeps the label that it has within its type."""
    if not points:
        raise InputError("`points` is empty; give an array for each type")
    if "type_column" in options:
        raise InputError("the keys of `points` are the types, so leave out `type_column`")
    frames = [_frame_of_type(name, each) for name, each in points.items()]
    widths = {frame.shape[1] for frame, given in zip(frames, points.values()) if frame is not given}
    if len(widths) > 1:
        raise InputError("some types of `points` have 2 coordinates and some have 3; give all of them the same")
    if widths == {3}:
        options.setdefault("z_column", "z")
    options["type_column"] = "type"
    stacked = pd.concat(frames)
    stacked["type"] = pd.Series(list(points)).repeat([len(frame) for frame in frames]).to_numpy()
    return stacked


def _coordinates(frame: pd.DataFrame, options: dict[str, Any]) -> dict[str, Any]:
    """The columns that stand for a GeoPandas frame's geometry. The options are set to read them."""
    shapes = frame.geometry
    others = shapes[~(shapes.isna() | shapes.is_empty | (shapes.geom_type == "Point"))]
    if len(others):
        raise InputError(
            f"row {others.index.tolist()[0]!r} is a {others.iloc[0].geom_type}, not a Point; "
            "use the frame's explode() or centroid"
        )
    axes = ("x", "y")
    if shapes.crs is not None and shapes.crs.is_geographic:
        shapes, axes = shapes.to_crs("EPSG:4326"), ("lon", "lat")
    elif shapes.crs is not None:
        shapes = shapes.to_crs(options["crs"]) if "crs" in options else shapes
        options.setdefault("crs", crs_name(shapes.crs))
    options.update({f"{axis}_column": f"geometry.{axis}" for axis in axes})
    columns = {f"geometry.{axes[0]}": shapes.x.to_numpy(), f"geometry.{axes[1]}": shapes.y.to_numpy()}
    if "z" not in frame and shapes.has_z.any():
        columns["z"] = shapes.z.to_numpy()
    return columns


def plain_frame(frame: pd.DataFrame, options: dict[str, Any]) -> pd.DataFrame:
    """Without shapes, and with the levels of the index that arguments name as columns."""
    is_shape = np.array([dtype.name == "geometry" for dtype in frame.dtypes], dtype=bool)
    plain = pd.DataFrame(frame.loc[:, ~is_shape])
    if is_shape.any() and hasattr(frame, "crs") and not any(option in options for option in POSITION_OPTIONS):
        plain = plain.assign(**_coordinates(frame, options))
    named = named_columns(options).values()
    levels = [name for name in frame.index.names if isinstance(name, str) and name in named and name not in plain]
    return plain.assign(**{name: frame.index.get_level_values(name) for name in levels}) if levels else plain


def named_columns(options: dict[str, Any]) -> dict[str, str]:
    return {option: text_of(value) for option, value in options.items() if option.endswith("_column")}


def unread_columns(frame: pd.DataFrame, options: dict[str, Any]) -> set[int]:
    """Measurements that the program is sure not to use. Tables of cells have hundreds, and they are slow to write."""
    headings = [text_of(heading) for heading in frame]
    named = named_columns(options)
    if not named.keys() & {"lon_column", "lat_column", "gridref_column"}:
        named = {"x_column": "x", "y_column": "y", **named}
    elif "gridref_column" not in named:
        named = {"lon_column": "lon", "lat_column": "lat", **named}
    if options.keys() & {"config", "where"} or not set(named.values()) <= set(headings):
        return set()
    if "type_column" not in named and "type" not in headings:
        return set()
    read = {"type", *named.values()}
    others = (number for number, name in enumerate(headings) if name not in read and not WEIGHED.search(name))
    return {number for number in others if holds_fractions(frame.iloc[:, number])}
