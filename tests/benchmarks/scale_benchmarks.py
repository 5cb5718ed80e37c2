"""One chain on millions of points: time, memory, balance, messages, and whether the truth is found."""

import os
import statistics
import time
from dataclasses import replace
from functools import partial

from bench import Bench, Figures, Summary

SIGMA = 3
P = (0.5, 0.3, 0.15, 0.05, 0)
MEAN_SIZE = sum(size * share for size, share in enumerate(P, 1))
AREA_A_CLUSTER = 150


def pattern(bench: Bench, points: float, seed: int, uneven: bool = False) -> list[object]:
    """Uneven means 90 % of the points in a corner of 10 % of the area, where they are as dense as the even ones."""
    clusters = bench.scaled(points / MEAN_SIZE)
    side = (clusters * AREA_A_CLUSTER * (9 if uneven else 1)) ** 0.5
    density: object = "uniform"
    if uneven:
        density = raster = bench.folder / "uneven.asc"
        rows = (" ".join("81" if row >= 75 and column < 40 else "1" for column in range(100)) for row in range(100))
        raster.write_text(f"ncols 100\nnrows 100\nxllcorner 0\nyllcorner 0\ncellsize {side / 100}\n" + "\n".join(rows))
    place = ["--window", f"0,0,{side},{side}", "--density", density]
    truth = ["--lambda", clusters, "--sigma", SIGMA, "--p", ",".join(map(str, P))]
    path = bench.simulate(f"{clusters}-{uneven}-{seed}.h5", *place, *truth, "--seed", seed)
    return [path, *place, "--chains", 1, "--seed", seed]


def time_sweeps(bench: Bench, problem: list[object], sweeps: int, ranks: int = 1) -> Summary:
    return bench.fit(*problem, "--r-max", 4 * SIGMA, "--warmup", sweeps, "--draws", sweeps, ranks=ranks)


def nanoseconds(summary: Summary) -> float:
    return float(1e9 * summary["sampling_seconds"] / summary["draws"] / summary["points"])


def most(summary: Summary, figure: str) -> float:
    return float(max(rank[figure] for rank in summary["ranks"]))


def shares(summary: Summary) -> Figures:
    ranks, seconds = summary["ranks"], summary["sampling_seconds"]
    return {f"share of the time: {part}": statistics.fmean(rank[f"{part}_seconds"] for rank in ranks) / seconds for part in ("move", "tally", "halo", "wait")}


def two_ranks(bench: Bench) -> None:
    def measure(uneven: bool, seed: int) -> Figures:
        one, two = (time_sweeps(bench, pattern(bench, 1e6, seed, uneven), 200, ranks) for ranks in (1, 2))
        return {"ns a point on 1 rank": nanoseconds(one), "speed-up on 2": nanoseconds(one) / nanoseconds(two), **shares(two)}

    bench.report("a million points, even", partial(measure, False))
    bench.report("a million points, uneven", partial(measure, True))


def flexible(bench: Bench) -> None:
    def measure(seed: int) -> Figures:
        problem = pattern(bench, 1e6, seed)
        paper = time_sweeps(bench, problem, 100)
        one, two = (time_sweeps(bench, [*problem, "--model", "flexible"], 100, ranks) for ranks in (1, 2))
        return {
            "time over the paper's model's": nanoseconds(one) / nanoseconds(paper),
            "speed-up on 2": nanoseconds(one) / nanoseconds(two),
            "bytes of memory a point": most(one, "peak_memory_bytes") / one["points"],
        }

    bench.report("a million points under the flexible model", measure)


def size(bench: Bench) -> None:
    def measure(seed: int) -> Figures:
        small, large = (time_sweeps(bench, pattern(bench, points, seed), 20) for points in (1e6, 1e7))
        file_bytes = (bench.folder / "run.h5").stat().st_size
        shared = time_sweeps(bench, pattern(bench, 1e7, seed), 20, ranks=8)
        return {
            "ns a point at a million": nanoseconds(small),
            "ns a point at ten million": nanoseconds(large),
            "ratio": nanoseconds(large) / nanoseconds(small),
            "bytes of memory a point": most(large, "peak_memory_bytes") / large["points"],
            "bytes of run file a point": file_bytes / large["points"],
            "largest of 8 ranks over one rank's memory": most(shared, "peak_memory_bytes") / most(large, "peak_memory_bytes"),
        }

    bench.report("ten million points", measure)


def seconds_to_write(bench: Bench, size: int) -> float:
    """For the disk alone: so many bytes in order, synced."""
    block, path = os.urandom(1 << 20), bench.folder / "plain"
    start = time.monotonic()
    with path.open("wb") as file:
        for _ in range(size >> 20):
            file.write(block)
        file.flush()
        os.fsync(file.fileno())
    seconds = time.monotonic() - start
    path.unlink()
    return seconds


def saving(bench: Bench) -> None:
    """After 20 draws a run is resumed for a few more, and saved after each. The ranks do nothing else meanwhile."""
    checkpoints = 3

    def hold_up(runner: Bench, seed: int) -> tuple[float, float]:
        fit = [*pattern(bench, 1e7, seed), "--r-max", 4 * SIGMA, "--warmup", 20]
        runner.fit(*fit, "--draws", 20, ranks=2)
        # The file's profile counts every save but the last, which wrote it.
        summary = runner.fit(*fit, "--draws", 21 + checkpoints, ranks=2, resume=True, checkpoint_every=0)
        return most(summary, "io_seconds") / checkpoints, most(summary, "peak_memory_bytes") / summary["points"]

    def measure(seed: int) -> Figures:
        seconds, memory = hold_up(bench, seed)
        file_bytes = (bench.folder / "run.h5").stat().st_size
        figures = {
            "seconds a checkpoint": seconds,
            "megabytes of run file": file_bytes / 1e6,
            "seconds to write and sync as many": seconds_to_write(bench, file_bytes),
            "larger rank's memory, bytes a point": memory,
        }
        if bench.baseline:
            before, memory_before = hold_up(replace(bench, program=bench.baseline.resolve()), seed)
            figures |= {"baseline: seconds a checkpoint": before, "baseline: memory": memory_before, "time over the baseline's": seconds / before}
        return figures

    bench.report("checkpoints of ten million points on two ranks", measure)


def counts(bench: Bench) -> None:
    def measure(ranks: int, seed: int) -> Figures:
        brief = ["--r-max", 4 * SIGMA, "--start", "empty", "--warmup", 0, "--draws", 12]
        summary = bench.fit(*pattern(bench, 1e7, seed), *brief, ranks=ranks)
        return {
            "busiest rank's work over the mean": most(summary, "work") / statistics.fmean(rank["work"] for rank in summary["ranks"]),
            "most messages a rank a sweep": most(summary, "messages") / summary["draws"],
            "most kilobytes a rank a sweep": most(summary, "bytes") / summary["draws"] / 1000,
        }

    for ranks in (16, 64):
        bench.report(f"ten million points on {ranks} ranks", partial(measure, ranks))


def recovery(bench: Bench) -> None:
    def measure(seed: int) -> Figures:
        summary = bench.fit(*pattern(bench, 1e7, seed), "--warmup", 128, "--draws", 300, ranks=2)
        truth = {"sigma": SIGMA} | {f"p[{size}]": share for size, share in enumerate(P, 1) if share > 0}
        found = summary["parameters"]
        errors = {f"{name}: error in posterior sds": (found[name]["mean"] - value) / found[name]["sd"] for name, value in truth.items()}
        return {"r_max": summary["r_max"], "sigma": found["sigma"]["mean"], "sigma: sd": found["sigma"]["sd"], **errors, "p[5]": found["p[5]"]["mean"]}

    bench.report("ten million points, default priors and radius", measure)
