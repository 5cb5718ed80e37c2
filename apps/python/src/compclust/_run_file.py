"""Reads the arrays of a run file (docs/run-file.md) that need no analysis."""

import os
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import numpy.typing as npt
import xarray

from ._errors import CompclustError, InputError

Array = npt.NDArray[Any]


def _decoded(value: Any) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else value if isinstance(value, str) else ""


class RunFile:
    """The file is opened only for each reading, so that the program can replace it."""

    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        self._stamp = self._current_stamp()
        try:
            with h5py.File(self.path, "r") as file:
                kind, self.status = (_decoded(file.attrs.get(name)) for name in ("format", "status"))
                if kind == "compclust run":
                    self._draws = int(file.attrs["draws"])
                    self.unit = _decoded(file["observed_data"].attrs.get("unit"))
        except OSError as error:
            raise InputError(f"{path} cannot be read as a run file: {error}") from None
        if kind != "compclust run":
            raise InputError(f"{path} is not a run file; give the `output` of fit()")

    def _current_stamp(self) -> tuple[int, int]:
        status = os.stat(self.path)
        return status.st_size, status.st_mtime_ns

    def unchanged_path(self) -> Path:
        """Tables are read when first used, and those of another run would be joined to the wrong rows."""
        if self._current_stamp() != self._stamp:
            raise CompclustError(f"{self.path} was written again after this result; use the newer one, or open()")
        return self.path

    def array(self, name: str) -> Array:
        """Empty where the file has none."""
        with h5py.File(self.unchanged_path(), "r") as file:
            return np.asarray(file[name]) if name in file else np.empty(0, dtype=np.int64)

    def indices(self, name: str) -> npt.NDArray[np.int64]:
        """The file numbers from 1."""
        return self.array(name).astype(np.int64) - 1

    def names(self, name: str) -> list[str]:
        return [_decoded(row.tobytes().rstrip(b"\0")) for row in self.array(name)]

    def texts(self, group: str) -> list[str]:
        """One for each point, or none."""
        text, ends = self.array(f"{group}/text").tobytes(), np.cumsum(self.array(f"{group}/length")).tolist()
        return [_decoded(text[start:end]) for start, end in zip([0, *ends], ends)]

    def places(self) -> Array:
        return np.column_stack([self.array("observed_data/x"), self.array("observed_data/y")])

    def links(self) -> tuple[Array, Array]:
        """Each link's two points, and its probability."""
        ends, counts = np.column_stack([self.indices("links/a"), self.indices("links/b")]), self.array("links/count")
        return ends, counts.sum(axis=1) / (counts.shape[1] * self._draws) if len(ends) else np.empty(0)

    def rings(self, group: int | None) -> list[Array]:
        """The outlines of the window, or of one group's, each as an array of vertices."""
        where = "window" if group is None else "groups"
        vertices = np.column_stack([self.array(f"{where}/x"), self.array(f"{where}/y")])
        rings = np.split(vertices, np.cumsum(self.array(f"{where}/vertices"), dtype=np.int64)[:-1])
        if group is None:
            return rings
        window, counts = self.indices("groups/window_number")[group], self.array("groups/rings")
        return rings[int(counts[:window].sum()) : int(counts[: window + 1].sum())]

    def draws(self, group: str, types: list[Any]) -> xarray.Dataset:
        with xarray.open_dataset(self.unchanged_path(), group=group, engine="h5netcdf") as opened:
            draws = opened.load()
        if "type" in draws.dims:
            draws = draws.assign_coords(type=types)
        if "set" in draws.dims:
            sets = [[str(name) for bit, name in enumerate(types) if bits >> bit & 1] for bits in draws["set"].values]
            draws = draws.assign_coords(set=["+".join(members) for members in sets])
        return draws
