"""Makes data frames of the program's tables, with the user's labels in place of its numbers."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._labels import Labels
from ._run_file import RunFile
from ._table import Integers


def read_csv(path: Path, text: Collection[str] = (), **options: Any) -> pd.DataFrame:
    """Numbers read back exactly. The `text` columns lose the apostrophe that guards against formulas."""
    if text:
        options["converters"] = dict.fromkeys(text, lambda cell: re.sub(r"^'(?=\s*[=+@-])", "", cell))
    missing = {name: ["", "NaN"] for name in pd.read_csv(path, nrows=0) if name not in text}
    return pd.read_csv(path, float_precision="round_trip", keep_default_na=False, na_values=missing, **options)


def _numbers(path: Path, *without: str) -> pd.DataFrame:
    table = read_csv(path, usecols=lambda name: name not in without)
    return table.astype({name: float for name in table if name.startswith("probability")})


def points_table(path: Path, labels: Labels, from_files: bool) -> pd.DataFrame:
    table = _numbers(path, "type", "name", "id", "group", "file", "line").astype(float)
    table.insert(2, "type", labels.types.of_points(slice(None)))
    if labels.groups.names:
        table["group"] = labels.groups.of_points(slice(None))
    for heading, values in (("name", labels.names), ("id", labels.ids)):
        if values is not None:
            table[heading] = values
    if from_files:
        table = table.join(read_csv(path, text=("file",), usecols=lambda name: name in ("file", "line")))
    return table.set_axis(labels.index)


def links_table(file: RunFile, labels: Labels) -> pd.DataFrame:
    """From the run file itself, since a round through CSV would take seconds for a million links."""
    pairs, probability = file.links()
    ends = dict(zip("ab", pairs.T))
    table = pd.DataFrame({end: labels.flat_index[points] for end, points in ends.items()})
    table["probability"] = probability
    steps = np.diff(file.places()[pairs], axis=1)[:, 0]
    table[f"distance_{file.unit}" if file.unit else "distance"] = np.hypot(*steps.T)
    for end, points in ends.items():
        table[f"type_{end}"] = labels.types.of_points(points)
    for heading, values in (("name", labels.names), ("id", labels.ids)):
        if values is not None:
            table = table.assign(**{f"{heading}_{end}": values[points] for end, points in ends.items()})
    return table


def clusters_table(path: Path, labels: Labels) -> pd.DataFrame:
    table = _numbers(path, "types", "names")
    points = np.array(" ".join(table["members"].astype(str)).split(), dtype=np.int64) - 1
    ends = table["size"].cumsum().tolist()
    columns = {"members": labels.flat_index[points], "types": labels.types.of_points(points)}
    if labels.names is not None:
        columns["names"] = labels.names[points]
    for heading, values in columns.items():
        flat = values.tolist()
        table[heading] = pd.Series([tuple(flat[start:end]) for start, end in zip([0, *ends], ends)], dtype=object)
    return table


def partition_table(path: Path, labels: Labels) -> pd.DataFrame:
    table = _numbers(path, "point", "type", "name")
    return table.assign(type=labels.types.of_points(slice(None))).set_axis(labels.index)


def matches_table(path: Path, clusters: Integers, labels: Labels) -> pd.DataFrame:
    """`clusters` has each point's row in the table, counted from 1."""
    table = read_csv(path, usecols=[0, 1, 2]).astype({"probability": float})
    members = np.full((len(table), len(labels.types.values)), -1)
    members[clusters - 1, labels.types.codes] = np.arange(len(clusters))
    if labels.groups.names:
        table["group"] = labels.groups.of_points(members.max(axis=1))
    values = labels.flat_index if labels.ids is None else labels.ids
    # A nullable array, since floats would round long integer ids where a type is absent.
    shown = pd.array(values.to_numpy()) if values.dtype.kind in "iu" else values.array
    columns = dict(table.items())
    for heading, points in zip(labels.types.values, members.T):
        while heading in columns:
            heading = f"type_{heading}"
        columns[heading] = shown.take(points, allow_fill=True)
    return pd.DataFrame(columns)


def counts_table(path: Path, labels: Labels) -> pd.DataFrame:
    """Any of the tables about types: sets, groups and association."""
    table = read_csv(path, text=("set", "group", "type_a", "type_b"))
    for heading, categories in (("group", labels.groups), ("type_a", labels.types), ("type_b", labels.types)):
        if heading in table:
            table[heading] = categories.of_names(table[heading])
    return table
