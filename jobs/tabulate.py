"""Makes one table, and for scaling runs a plot, from files that `compclust summary --json` wrote."""

import argparse
import csv
import json
import os
import statistics
from pathlib import Path
from typing import Any

from scaling_plot import scaling_plot

Summary = dict[str, Any]
Row = dict[str, Any]


def posterior_row(name: str, summary: Summary) -> Row:
    row: Row = {"run": name}
    watched = {key: summary["parameters"][key] for key in ("sigma", "p[1]", "n_clusters")}
    for key, estimate in watched.items():
        row |= {key: estimate["mean"], f"{key}_low": estimate["hpd_low"], f"{key}_high": estimate["hpd_high"]}

    def defined(figure: str) -> list[float]:
        return [estimate[figure] for estimate in watched.values() if estimate[figure] is not None]

    return row | {
        "max_r_hat": max(defined("r_hat"), default=None),
        "min_ess": min(defined("ess_bulk"), default=None),
        "link_disagreement": summary["link_disagreement"],
        "warnings": len(summary["warnings"]),
    }


def scaling_figures(summary: Summary) -> dict[str, float]:
    ranks = summary["ranks"]

    def mean(figure: str) -> float:
        return statistics.fmean(rank[figure] for rank in ranks)

    sweeps = max(rank["sweeps"] for rank in ranks)
    seconds = summary["sampling_seconds"]
    return {
        "points": summary["points"],
        "seconds_a_sweep": seconds / sweeps,
        **{f"{part}_share": mean(f"{part}_seconds") / seconds for part in ("move", "tally", "halo", "wait")},
        "work_imbalance": max(rank["work"] for rank in ranks) / mean("work"),
        "messages_a_sweep": max(rank["messages"] for rank in ranks) / sweeps,
        "bytes_a_sweep": max(rank["bytes"] for rank in ranks) / sweeps,
        "peak_megabytes": max(rank["peak_memory_bytes"] for rank in ranks) / 1e6,
    }


def scaling_rows(summaries: list[Summary]) -> list[Row]:
    """Medians for each number of ranks. Speed-up compares points a second with those of the fewest ranks."""
    rows: list[Row] = []
    for ranks in sorted({len(summary["ranks"]) for summary in summaries}):
        runs = [scaling_figures(summary) for summary in summaries if len(summary["ranks"]) == ranks]
        row: Row = {key: statistics.median(run[key] for run in runs) for key in runs[0]}
        row["points"] = round(row["points"])
        first = rows[0] if rows else {"ranks": ranks, **row}
        speed_up = row["points"] / row["seconds_a_sweep"] * first["seconds_a_sweep"] / first["points"]
        rows.append({"ranks": ranks, "speed_up": speed_up, "efficiency": speed_up * first["ranks"] / ranks, **row})
    return rows


def publish(path: Path, rows: list[Row]) -> None:
    """Writes CSV under its name only when whole, since two tasks of an array may finish together."""
    partial = path.with_name(f".{path.name}.{os.uname().nodename}.{os.getpid()}")
    with partial.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    partial.replace(path)


def show(rows: list[Row]) -> None:
    def cell(value: Any) -> str:
        return "-" if value is None else f"{value:.4g}" if isinstance(value, float) else str(value)

    lines = [list(rows[0]), *([cell(value) for value in row.values()] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines)]
    for line in lines:
        print("  ".join(text.rjust(width) for text, width in zip(line, widths)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["posteriors", "strong", "weak"])
    parser.add_argument("table", type=Path, help="the CSV file to write")
    parser.add_argument("summaries", type=Path, nargs="+")
    parser.add_argument("--plot", type=Path, help="the SVG file to write, for strong and weak")
    arguments = parser.parse_args()
    summaries = [json.loads(path.read_bytes()) for path in arguments.summaries]
    if arguments.kind == "posteriors":
        rows = [posterior_row(path.stem, summary) for path, summary in zip(arguments.summaries, summaries)]
    else:
        rows = scaling_rows(summaries)
        if arguments.plot:
            arguments.plot.write_text(scaling_plot(arguments.kind, rows), encoding="utf-8")
    publish(arguments.table, rows)
    show(rows)


if __name__ == "__main__":
    main()
