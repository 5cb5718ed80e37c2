"""The package's functions, one for each command of the program that starts an analysis."""

import json
import os
import shutil
import tempfile
import weakref
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, TypeAlias, overload

import pandas as pd

from ._call import Call, FileName, file_word
from ._display import Text
from ._errors import CompclustWarning, InputError, warn
from ._kcross import KCross
from ._run import Run
from ._tables import read_csv

Points: TypeAlias = "pd.DataFrame | Mapping[Any, Any] | FileName | Iterable[FileName]"
Extent: TypeAlias = Sequence[float] | None
OWN_ARGUMENTS = ("ranks", "extent")


@overload
def fit(
    points: Points, *, dry_run: Literal[False] = ..., ranks: int = ..., extent: Extent = ..., **options: Any
) -> Run:
    ...


@overload
def fit(points: Points, *, dry_run: Literal[True], ranks: int = ..., extent: Extent = ..., **options: Any) -> str:
    ...


def fit(points: Points, *, dry_run: bool = False, ranks: int = 1, extent: Extent = None, **options: Any) -> Run | str:
    """Samples the posterior of the clusters.

    points: a pandas or GeoPandas frame, a mapping from types to arrays of n by 2 or 3, or one or more paths.
    dry_run: return an account of what was understood, and sample nothing.
    ranks: the number of MPI ranks. The draws do not depend on it.
    extent: (x0, y0, x1, y1) of an array given as `window` or `density`. Its row 0 has the lowest y.
    options: those of "compclust fit --help", with underscores: `type_column="channel"`, `lambda_prior=(100, 1)`,
        `drop_missing=True`, and `lambda_` for lambda. `window` may also be a shape, a GeoPandas object, a mask, or a
        mapping from groups to shapes; `density` an array; `type_map` a mapping; and `where` a list of conditions,
        or a mapping from columns to values.

    Without `output`, the run's file is temporary and lasts as long as the result. An interrupt saves a checkpoint,
    which the same call continues when given `output` and `resume=True`.
    """
    with Call("fit", {**options, "dry_run": dry_run}, OWN_ARGUMENTS) as call:
        call.add_points(points)
        call.add_regions(extent)
        if dry_run:
            return Text(call.wording()(call.run(ranks).output))
        if "output" in call.options:
            return _sample(call, Path(file_word(call.options["output"])), ranks)
        if call.options.get("resume"):
            raise InputError("`resume=True` needs `output`, the run file to continue")
        folder = Path(tempfile.mkdtemp(prefix="compclust-run-"))
        try:
            run = _sample(call, folder / "run.h5", ranks)
        except BaseException:
            if not (folder / "run.h5").exists():
                shutil.rmtree(folder)
            raise
        if run._file.status != "stopped":
            weakref.finalize(run, shutil.rmtree, folder, ignore_errors=True)
        return run


def _sample(call: Call, path: Path, ranks: int) -> Run:
    call.options["output"] = path
    advice = f"To continue from its checkpoint, repeat the call with output={str(path)!r} and resume=True."
    try:
        outcome = call.run(ranks)
    except KeyboardInterrupt:
        raise KeyboardInterrupt(f"The run was stopped. {advice if path.exists() else 'It had not begun.'}") from None
    if outcome.stopped_early:
        warn(f"The run stopped early. {advice}", CompclustWarning)
    return Run(path, call.rows)


def open(path: FileName) -> Run:
    """Reads a run file, finished or not. Its points are labelled by their numbers, from 1.

    To get a data frame's own index back, repeat the call of `fit` with `resume=True` instead.
    """
    return Run(Path(file_word(path)), None)


@overload
def simulate(*, output: None = ..., ranks: int = ..., extent: Extent = ..., **options: Any) -> pd.DataFrame:
    ...


@overload
def simulate(*, output: FileName, ranks: int = ..., extent: Extent = ..., **options: Any) -> Path:
    ...


def simulate(
    *, output: FileName | None = None, ranks: int = 1, extent: Extent = None, **options: Any
) -> "pd.DataFrame | Path":
    """Draws a pattern from the model, with each point's true `cluster`.

    Returns a data frame, or with `output` the path of the file. The options are those of "compclust simulate --help",
    given as to `fit`; `sets` may be a mapping, as in `{"a": 2, ("a", "b"): 3}`.
    """
    with Call("simulate", {"quiet": True, **options}, OWN_ARGUMENTS) as call:
        call.add_regions(extent)
        path = call.options["output"] = call.folder / "output.csv" if output is None else Path(os.fspath(output))
        call.run(ranks)
        return read_csv(path, text=("type", "group")) if output is None else path


def kcross(points: Points, *, ranks: int = 1, extent: Extent = None, **options: Any) -> KCross:
    """Tests whether points of different types lie closer together than chance allows.

    The arguments are as for `fit`, and the options are those of "compclust kcross --help".
    """
    with Call("kcross", {**options, "json": True}, OWN_ARGUMENTS) as call:
        call.add_points(points)
        call.add_regions(extent)
        return KCross(json.loads(call.run(ranks).output))
