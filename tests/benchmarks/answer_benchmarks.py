"""The time from the command to a converged answer, with default options on two ranks."""

import time
from dataclasses import replace
from functools import partial

from bench import ROOT, Bench, Figures


def wait(bench: Bench, problem: list[object], seed: int) -> Figures:
    start = time.monotonic()
    bench.run("fit", *problem, "-o", bench.folder / "run.h5", "--overwrite", "--quiet", "--seed", seed, ranks=2)
    seconds = time.monotonic() - start
    summary = bench.summary()
    return {"seconds": seconds, "converged": summary["converged"], "draws": summary["draws"]}


def compare(bench: Bench, problem: list[object], seed: int) -> Figures:
    figures = wait(bench, problem, seed)
    others = {"flexible": wait(bench, [*problem, "--model", "flexible"], seed)} if "--model" not in problem else {}
    if bench.baseline:
        others["baseline"] = wait(replace(bench, program=bench.baseline.resolve()), problem, seed)
    return figures | {f"{other}: {name}": value for other, theirs in others.items() for name, value in theirs.items()}


def answer(bench: Bench) -> None:
    def square(name: str, clusters: int, side: int, sigma: float, p: str) -> list[object]:
        window = "0,0,{0},{0}".format(side * bench.scale**0.5)
        return [bench.simulate(name, "--window", window, "--lambda", bench.scaled(clusters), "--sigma", sigma, "--p", p)]

    england = ["--crs", "EPSG:27700", "--unit", "km", "--window", ROOT / "data" / "england.geojson"]
    problems = {"your data": list[object](bench.own_data)} if bench.own_data else {
        "data/simulated.csv": [ROOT / "data" / "simulated.csv", *england],
        "10,000 points of 6 types, no triples": square("gapped.csv", 4000, 2000, 2.5, "0.4,0.2,0,0.3,0.1,0"),
        "100,000 points of noise": square("noise.csv", 100_000, 3000, 1, "1,0,0"),
        "260,000 crowded points of 4 types": square("crowded.csv", 150_000, 4500, 3, "0.5,0.3,0.15,0.05"),
        "a million sparse points of 4 types": square("sparse.csv", 572_000, 23_900, 2.5, "0.5,0.3,0.15,0.05"),
    }
    for title, problem in problems.items():
        bench.report(title, partial(compare, bench, problem))
