"""One call of the program: turns Python's arguments into its words, and holds the files that they need."""

import datetime
import os
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ._errors import CompclustNote, InputError, warn
from ._points import crs_name, named_columns, plain_frame, stack_types, unread_columns
from ._process import Outcome, execute
from ._program import find_program, python_name, refuse_unknown
from ._regions import is_region, write_density, write_window
from ._table import Rows, quoted, text_of, write_table
from ._wording import SCRATCH_PREFIX, Wording

FileName: TypeAlias = str | os.PathLike[str]


def file_word(name: FileName) -> str:
    """A file's name that neither the program nor mpirun can take for an option."""
    path = os.path.expanduser(name)
    return os.path.join(".", path) if path.startswith(("-", ":")) else path


def _value_word(option: str, value: Any) -> str:
    if isinstance(value, os.PathLike):
        return file_word(value)
    if isinstance(value, datetime.timedelta):
        return text_of(value.total_seconds())
    if hasattr(value, "to_wkt") and option == "crs":
        return crs_name(value)
    if isinstance(value, Mapping):
        names = ("+".join(map(text_of, key)) if isinstance(key, tuple) else text_of(key) for key in value)
        return ",".join(f"{name}={text_of(weight)}" for name, weight in zip(names, value.values()))
    if isinstance(value, Iterable) and not isinstance(value, (str, bytes)) and not option.endswith("_column"):
        return ",".join(map(quoted if option in ("types", "ignore_columns", "column_names") else text_of, value))
    return text_of(value)


def _conditions(where: Any) -> list[str]:
    """One condition, several, or a mapping from columns to the value or values to keep."""
    if not isinstance(where, Mapping):
        return [where] if isinstance(where, str) else [text_of(condition) for condition in where]
    lists = ([kept] if isinstance(kept, (str, bytes)) or not isinstance(kept, Iterable) else kept for kept in where.values())
    return [f"{text_of(column)}={','.join(map(quoted, kept))}" for column, kept in zip(where, lists)]


class Call:
    """A context manager. `options` holds the arguments by the program's names, with underscores."""

    def __init__(self, command: str, arguments: Mapping[str, Any], own: Iterable[str] = ()) -> None:
        """`own` are the function's other arguments, which a misspelt one may have meant."""
        self.command = command
        self.program = find_program()
        self.known = self.program.options(command)
        self.options: dict[str, Any] = {}
        for name, value in arguments.items():
            option = "lambda" if name == "lambda_" else name
            if option not in self.known:
                raise refuse_unknown(command, name, [*self.known, *own])
            if value is not None:
                self.options[option] = value
        self.inputs: list[str] = []
        self.rows: Rows | None = None
        self._points_crs: Any = None
        self._scratch = tempfile.TemporaryDirectory(prefix=SCRATCH_PREFIX)
        self.folder = Path(self._scratch.name)

    def __enter__(self) -> "Call":
        return self

    def __exit__(self, *_: object) -> None:
        self._scratch.cleanup()

    def add_points(self, points: Any) -> None:
        if isinstance(points, Mapping):
            self._add_frame(stack_types(points, self.options), by_type=True)
        elif isinstance(points, pd.DataFrame):
            self._add_frame(points, by_type=False)
        else:
            files = list(points) if isinstance(points, Iterable) and not isinstance(points, str) else [points]
            if not files or not all(isinstance(file, (str, os.PathLike)) for file in files):
                raise TypeError(
                    "`points` must be a data frame, a mapping from types to arrays, or one or more paths, "
                    f"not this {type(points).__name__}"
                )
            self.inputs = [file_word(file) for file in files]
        if isinstance(spellings := self.options.get("type_map"), Mapping):
            table = pd.DataFrame(list(spellings.items()), columns=["spelling", "type"], dtype=object)
            write_table(table, self._file_for("type_map", "csv"))

    def _add_frame(self, given: pd.DataFrame, by_type: bool) -> None:
        if given.empty:
            raise InputError("`points` is empty")
        for option in self.options.keys() & {"skip_rows", "column_names"}:
            raise InputError(f"`{option}` is for files; slice or rename the data frame instead")
        if self.command == "fit" and not by_type and not given.index.is_unique:
            label = given.index[given.index.duplicated()].tolist()[0]
            warn(
                f"The index of `points` repeats labels, such as {label!r}, so the results cannot tell those rows "
                "apart; reset_index(drop=True) gives each its own.",
                CompclustNote,
            )
        frame = plain_frame(given, self.options)
        if any(heading.startswith("geometry.") for heading in named_columns(self.options).values()):
            self._points_crs = given.crs
        self.options.setdefault("decimal", "point")
        path = self.folder / "points.csv"
        unread = unread_columns(frame, self.options)
        lines = write_table(frame, path, unread)
        kept = frame.iloc[:, [number for number in range(frame.shape[1]) if number not in unread]].copy()
        self.rows = Rows(kept, lines, named_columns(self.options), by_type)
        self.inputs = [str(path)]

    def add_regions(self, extent: Any) -> None:
        window, density = self.options.get("window"), self.options.get("density")
        if is_region(window):
            group = text_of(self.options.get("group_column", "group"))
            write_window(window, extent, group, self._points_crs, self._file_for("window", "geojson"))
        if density is not None and np.ndim(density) > 0:
            write_density(density, extent, self._file_for("density", "asc"))

    def _file_for(self, option: str, suffix: str) -> Path:
        path = self.options[option] = self.folder / f"{option}.{suffix}"
        return path

    def _words(self) -> list[str]:
        words = []
        for option, value in self.options.items():
            name, is_flag = "--" + option.replace("_", "-"), not self.known[option]
            if is_flag != isinstance(value, (bool, np.bool_)):
                wanted = "True or False" if is_flag else f"a value ({self.known[option]})"
                raise TypeError(f"`{python_name(option)}` takes {wanted}, not {value!r}")
            if is_flag:
                words += [name] if value else []
            elif option == "where":
                words += [f"{name}={condition}" for condition in _conditions(value)]
            elif word := _value_word(option, value):
                words.append(f"{name}={word}")
            else:
                raise InputError(f"`{python_name(option)}` is empty; give it a value, or leave it out")
        return words

    def wording(self) -> Wording:
        return Wording(self.program.options("fit") | self.known, self.rows)

    def run(self, ranks: int = 1) -> Outcome:
        words = self.program.command_line([self.command, *self.inputs, *self._words()], ranks)
        return execute(words, self.wording(), saves=self.command == "fit" and not self.options.get("dry_run"))
