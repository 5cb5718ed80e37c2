"""The result of a fit."""

import json
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd
import xarray

from . import _tables
from ._call import Call, FileName, file_word
from ._display import Summary, run_html
from ._errors import InputError
from ._kcross import KCross
from ._labels import Labels
from ._run_file import RunFile
from ._table import Rows

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Run:
    """What `fit` and `open` return. Each table is read when it is first used.

    A point's label is its row's in the index of the user's frame, or its row in its type's array. Points that came
    from files have their numbers, from 1.
    """

    def __init__(self, path: Path, rows: Rows | None) -> None:
        self._file = RunFile(path)
        self._rows = rows

    @property
    def path(self) -> Path:
        """The run file."""
        return self._file.path

    @cached_property
    def points(self) -> pd.DataFrame:
        """The points as the model saw them, indexed by label, with each one's `probability_alone`."""
        return self._table("points", lambda path, labels: _tables.points_table(path, labels, self._rows is None))

    @cached_property
    def links(self) -> pd.DataFrame:
        """The `probability` that the points labelled `a` and `b` share a cluster."""
        return _tables.links_table(self._file, self._labels)

    @cached_property
    def clusters(self) -> pd.DataFrame:
        """The `probability` that exactly these `members`, a tuple of labels, form a cluster. The likeliest is first."""
        return self._table("clusters", _tables.clusters_table)

    @cached_property
    def partition(self) -> pd.DataFrame:
        """Each point's `cluster` in the best partition, indexed by label."""
        return self._table("partition", _tables.partition_table)

    @cached_property
    def matches(self) -> pd.DataFrame:
        """The best partition, with a row for each cluster. A type's column holds its member's label, or else its
        value in `id_column` if that was given."""
        clusters = self.partition["cluster"].to_numpy()
        return self._table("matches", lambda path, labels: _tables.matches_table(path, clusters, labels))

    @cached_property
    def sets(self) -> pd.DataFrame:
        """The number of clusters that hold exactly each set of types."""
        return self._table("sets", _tables.counts_table)

    @cached_property
    def groups(self) -> pd.DataFrame:
        """The same in each group."""
        return self._table("groups", _tables.counts_table)

    @cached_property
    def association(self) -> pd.DataFrame:
        """How much more often than by chance each pair of types shares a cluster."""
        return self._table("association", _tables.counts_table)

    @cached_property
    def posterior(self) -> xarray.Dataset:
        """The draws in ArviZ's layout, by `chain` and `draw`."""
        return self._file.draws("posterior", self._labels.types.values)

    @cached_property
    def sample_stats(self) -> xarray.Dataset:
        """The log posterior `lp` and the sampler's statistics, in the same layout."""
        return self._file.draws("sample_stats", self._labels.types.values)

    @property
    def parameters(self) -> pd.DataFrame:
        """Each parameter's mean, 95 % interval, R-hat and effective sample sizes."""
        return pd.DataFrame.from_dict(self._summary["parameters"], orient="index", dtype=float)

    @property
    def checks(self) -> pd.DataFrame:
        """Whether the model fits: each check's `passed` (missing where it does not apply), `sentence` and figures."""
        table = pd.DataFrame.from_dict(self._summary.get("checks") or {}, orient="index")
        return table.astype({"passed": "boolean"}) if len(table) else pd.DataFrame(columns=["passed", "sentence"])

    def summary(self, **options: Any) -> Summary:
        """A dictionary of all the figures of "compclust summary --json", which shows as the answers in words."""
        with self._call("summary", {**options, "json": True}) as call:
            figures, reword = json.loads(call.run().output), call.wording()
            call.options["json"] = False
            text = reword(call.run().output)
        for key in ("warnings", "notes"):
            figures[key] = [reword(each) for each in figures[key]]
        for answer in figures["answers"]:
            answer["answer"] = self._labels.in_text(reword(answer["answer"]))
        for cluster in figures["clusters"]:
            cluster["members"] = self._labels.of_numbers(cluster["members"])
        return Summary(figures, self._labels.in_text(text))

    def report(self, output: FileName, *, kcross: KCross | FileName | None = None, **options: Any) -> Path:
        """Writes one offline page with the answers, a map and figures. It takes a `title`."""
        with self._call("report", {**options, "output": Path(output), "kcross": kcross}) as call:
            if isinstance(kcross, KCross):
                call.options["kcross"] = call.folder / "kcross.json"
                call.options["kcross"].write_text(json.dumps(kcross.figures), encoding="utf-8")
            call.run()
        return Path(file_word(output))

    def export(self, table: str, output: FileName, **options: Any) -> Path:
        """Writes one of the program's own tables, with points by number, as CSV or GeoJSON."""
        with self._call("export", {**options, "output": Path(output)}) as call:
            call.inputs.append(table)
            call.run()
        return Path(file_word(output))

    def plot(self, *, group: Any = None, min_probability: float = 0.05, ax: "Axes | None" = None) -> "Axes":
        """Maps the window, the points, and the links shaded by probability. Of groups, the default is the first."""
        from ._plots import plot_map

        groups = self._labels.groups.values
        if group is not None and group not in groups:
            known = f"the first are {groups[:5]}" if groups else "the run has none"
            raise InputError(f"there is no group {group!r}; {known}")
        number = (0 if group is None else groups.index(group)) if groups else None
        return plot_map(self._file, self._labels, number, min_probability, ax)

    def __repr__(self) -> str:
        return repr(self._summary)

    def _repr_html_(self) -> str:
        return run_html(self._summary, self.parameters)

    @cached_property
    def _summary(self) -> Summary:
        return self.summary()

    @cached_property
    def _labels(self) -> Labels:
        return Labels(self._file, self._rows)

    def _call(self, command: str, options: dict[str, Any]) -> Call:
        path = self._file.unchanged_path()
        call = Call(command, options)
        call.inputs, call.rows = [str(path)], self._rows
        return call

    def _table(self, name: str, read: Callable[[Path, Labels], pd.DataFrame]) -> pd.DataFrame:
        with self._call("export", {}) as call:
            path = call.options["output"] = call.folder / "output.csv"
            call.inputs.append(name)
            call.run()
            return read(path, self._labels)
