"""Leads from the program's numbers of points, types and groups back to the user's own labels."""

import re
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ._errors import CompclustError
from ._run_file import RunFile
from ._table import Integers, Rows


class Categories:
    """The types or the groups: `names` as the program has them, `values` as the user has, and each point's `codes`."""

    def __init__(self, what: str, file: RunFile, rows: Rows | None, positions: Integers) -> None:
        self.names = file.names(f"observed_data/{what}_name")
        self.codes = file.indices(f"observed_data/{what}")
        self.values: list[Any] = list(self.names)
        if rows is not None and self.names:
            used, first = np.unique(self.codes, return_index=True)
            own = rows.own_values(f"{what}_column", [self.names[code] for code in used], positions[first])
            for code, value in zip(used, own):
                self.values[code] = value

    def of_points(self, points: Integers | slice) -> pd.Categorical:
        return pd.Categorical.from_codes(self.codes[points], pd.Index(self.values, tupleize_cols=False))

    def of_names(self, exported: pd.Series) -> pd.Series:
        values = dict(zip(self.names, self.values))
        return exported.map(lambda name: values[name] if name in values else values.get(f"'{name}", name))


class Labels:
    def __init__(self, file: RunFile, rows: Rows | None) -> None:
        self._file, self._rows = file, rows
        if rows is None:
            self._positions = np.arange(len(file.array("observed_data/type")))
            self.index = pd.RangeIndex(1, len(self._positions) + 1, name="point")
        else:
            positions = rows.positions(file.array("rows/line").astype(np.int64))
            if positions is None or len(positions) == 0:
                raise CompclustError(f"{file.path} was begun with other rows than these; read it with open()")
            self._positions = positions
            self.index = rows.frame.index[positions]
        self.types = Categories("type", file, rows, self._positions)
        self.groups = Categories("group", file, rows, self._positions)

    @cached_property
    def flat_index(self) -> pd.Index:
        return self.index.to_flat_index()

    @cached_property
    def names(self) -> pd.Index | None:
        return self._per_point("name_column", "names")

    @cached_property
    def ids(self) -> pd.Index | None:
        column = self._rows.column("id_column") if self._rows else None
        return self._per_point("id_column", "ids") if column is None else pd.Index(column.iloc[self._positions])

    def of_numbers(self, numbers: list[int]) -> list[Any]:
        return list(self.index[np.array(numbers, dtype=np.int64) - 1].tolist())

    def in_text(self, text: str) -> str:
        """The program speaks of a point by its type and number, as in "red #12"."""

        def relabelled(found: re.Match[str]) -> str:
            number = int(found[3])
            if not 0 < number <= len(self.index):
                return found[0]
            is_point = found[1].endswith(self.types.names[self.types.codes[number - 1]].split()[-1])
            return f"{found[1]}{found[2]}#{self.of_numbers([number])[0]!r}" if is_point else found[0]

        text = text.replace('row in "export points"', "label")
        return re.sub(r"(?<!\S)(\S+)(\s+)#(\d+)\b", relabelled, text)

    def _per_point(self, option: str, group: str) -> pd.Index | None:
        texts = self._file.texts(group)
        if texts and self._rows:
            texts = self._rows.own_values(option, texts, self._positions)
        return pd.Index(texts, tupleize_cols=False) if texts else None
