"""Writes a data frame for the program without loss, and remembers the line on which each row starts."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

Integers = npt.NDArray[np.int64]
BATCH_ROWS = 100_000
SAMPLE_ROWS = 1_000


def text_of(value: object) -> str:
    """A value as the program is to see it. Whole floats lose their ".0", since pandas makes them of integers."""
    if isinstance(value, (float, np.floating)):
        return repr(float(value)).removesuffix(".0")
    text = value.decode(errors="replace") if isinstance(value, bytes) else str(value)
    return re.sub(r"\r\n?", "\n", text).replace("\0", "\ufffd") if "\r" in text or "\0" in text else text


def quoted(value: object) -> str:
    return '"' + text_of(value).replace('"', '""') + '"'


def holds_fractions(column: pd.Series) -> bool:
    if column.dtype.kind != "f":
        return False
    values = column.to_numpy(float, na_value=np.nan)
    return bool((np.round(values) != values)[np.isfinite(values)].any())


def _cells(column: pd.Series) -> tuple[list[str], Integers | int]:
    """The column's fields, and the line breaks in each."""
    if holds_fractions(column):
        return list(map(repr, column.to_numpy(float, na_value=np.nan).tolist())), 0
    if column.dtype.kind in "iu" and not column.hasnans:
        return list(map(str, column.tolist())), 0
    if column.dtype == object and pd.api.types.infer_dtype(column) != "string":
        column = column.map(text_of, na_action="ignore")
    codes, values = pd.factorize(column)
    # A missing value has the code -1.
    fields = [*map(quoted, values.tolist()), "NaN" if column.dtype.kind == "f" else ""]
    breaks = np.array([each.count("\n") for each in fields])
    return np.array(fields, dtype=object)[codes].tolist(), breaks[codes]


def write_table(frame: pd.DataFrame, path: Path, unread: Collection[int] = ()) -> Integers:
    """Returns each row's first line. The `unread` columns get only enough values for the program to remark on them."""
    header = ",".join(map(quoted, frame.columns)) + "\n"
    heights = np.ones(len(frame), dtype=np.int64)
    with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
        file.write(header)
        for start in range(0, len(frame), BATCH_ROWS):
            batch = frame.iloc[start : start + BATCH_ROWS].reset_index(drop=True)
            columns = []
            for number in range(batch.shape[1]):
                cells, breaks = _cells(batch.iloc[: SAMPLE_ROWS if number in unread else None, number])
                columns.append(cells + [""] * (len(batch) - len(cells)))
                heights[start : start + len(cells)] += breaks
            file.write("\n".join(map(",".join, zip(*columns))) + "\n")
    lines: Integers = header.count("\n") + 1 + np.cumsum(heights) - heights
    return lines


@dataclass(frozen=True)
class Rows:
    """The user's rows, as they were when the program read them."""

    frame: pd.DataFrame
    lines: Integers
    columns: dict[str, Any]
    """The headings that the arguments name, by option."""
    by_type: bool
    """Whether they came as a table for each type, so that a label needs its type."""

    def positions(self, lines: Integers) -> Integers | None:
        """None unless a row starts on each line."""
        found = np.searchsorted(self.lines, lines).clip(max=len(self.lines) - 1)
        return found if len(self.lines) and (self.lines[found] == lines).all() else None

    def describe(self, line: int) -> str:
        found = self.positions(np.array([line]))
        if found is None:
            return f"on line {line}"
        label = repr(self.frame.index[found].tolist()[0])
        return f"{label} of {self.frame['type'].iloc[found].tolist()[0]!r}" if self.by_type else label

    def column(self, option: str) -> pd.Series | None:
        """The column that an argument names exactly."""
        named = [number for number, heading in enumerate(self.frame) if text_of(heading) == self.columns.get(option)]
        return self.frame.iloc[:, named[0]] if named else None

    def own_values(self, option: str, names: list[str], examples: Integers) -> list[Any]:
        """The values, such as integers, that the program knows by these names. `examples` has a row of each."""
        column = self.column(option)
        if column is None:
            # The program found the column unaided, so it is the one that agrees best.
            sample = self.frame.iloc[examples[:SAMPLE_ROWS]]
            agreement = [sum(map(_same_name, values.tolist(), names)) for _, values in sample.items()]
            column = self.frame.iloc[:, int(np.argmax(agreement))]
        own = column.iloc[examples].tolist()
        return [value if _same_name(value, name) else name for value, name in zip(own, names)]


def _same_name(value: object, name: str) -> bool:
    if isinstance(value, str) and value == name:
        return True
    return text_of(value).strip().lstrip("'").casefold() == name.lstrip("'").casefold()
