"""The kernel auto against gibbs and p4, in effective draws a second and in time until two chains agree."""

from functools import partial

from bench import ROOT, Bench, Figures, Summary

WATCHED = ("sigma", "n_clusters", "p[1]")
AGREED = 0.02
PATIENCE = 21


def england() -> list[object]:
    window = ["--crs", "EPSG:27700", "--unit", "km", "--window", ROOT / "data" / "england.geojson"]
    return [ROOT / "data" / "simulated.csv", *window, "--sigma-max", 50, "--lambda-prior", "300,1", "--r-max", 40]


def square(bench: Bench, name: str, clusters: int, area_each: float, sigma: float, p: str) -> list[object]:
    window = ["--window", "0,0,{0},{0}".format((clusters * area_each) ** 0.5)]
    points = bench.simulate(name, *window, "--lambda", clusters, "--sigma", sigma, "--p", p)
    return [points, *window, "--density", "uniform", "--sigma-max", 10, "--r-max", 4 * sigma]


def effective_draws(summary: Summary) -> float:
    """The least of bulk and tail, and never more than the draws."""
    sizes = [summary["parameters"][name][kind] or 0 for name in WATCHED for kind in ("ess_bulk", "ess_tail")]
    return float(min(summary["draws"], *sizes))


def race(bench: Bench, problem: list[object], sweeps: int, seed: int) -> Figures:
    figures: Figures = {}
    for kernel, share in (("auto", 4), ("gibbs", 1), ("p4", 0.5)):
        draws = bench.scaled(sweeps * share, 100)
        length = ["--chains", 1, "--warmup", max(100, draws // 20), "--draws", draws]
        summary = bench.fit(*problem, *length, "--kernel", kernel, "--seed", seed)
        seconds = summary["sampling_seconds"]
        figures[f"{kernel}: ns a point"] = 1e9 * seconds / draws / summary["points"]
        figures[f"{kernel}: sweeps for an effective draw"] = draws / effective_draws(summary)
        figures[f"{kernel}: effective draws a second"] = effective_draws(summary) / seconds
    speed = figures["auto: effective draws a second"]
    return figures | {f"auto over {other}": speed / figures[f"{other}: effective draws a second"] for other in ("gibbs", "p4")}


def kernels(bench: Bench) -> None:
    problems = {"your data": (list[object](bench.own_data), 10_000)} if bench.own_data else {
        "dense: data/simulated.csv": (england(), 10_000),
        "sparse: 1,400 points of 2 types": (square(bench, "sparse.csv", 1000, 180, 2, "0.6,0.4"), 10_000),
        "large: 21,000 points of 5 types": (square(bench, "large.csv", bench.scaled(12_000), 150, 3, "0.5,0.3,0.15,0.05,0"), 1000),
    }
    for title, (problem, sweeps) in problems.items():
        bench.report(title, partial(race, bench, problem, sweeps))


def time_to_agree(bench: Bench, problem: list[object], most_seconds: float) -> tuple[float, float]:
    """Seconds until D first falls to AGREED, or until the time is up; and the least D seen."""
    draws, spent = bench.scaled(20_000), 0.0
    while True:
        summary = bench.fit(*problem, "--chains", 2, "--draws", draws, "--max-time", most_seconds - spent + 2, ranks=2, resume=spent > 0)
        spent = summary["warmup_seconds"] + summary["sampling_seconds"]
        seen = summary["link_disagreement_over_run"]
        for sample in seen:
            if sample["value"] <= AGREED / bench.scale:
                return spent - summary["sampling_seconds"] * (1 - sample["draws"] / summary["draws"]), sample["value"]
        if spent >= most_seconds:
            return spent, min((sample["value"] for sample in seen), default=1)
        draws *= 2


def agreement(bench: Bench) -> None:
    def measure(seed: int) -> Figures:
        problem = [*(bench.own_data or england()), "--seed", seed]
        ours, our_d = time_to_agree(bench, problem, 600)
        whole_window = ["--kernel", "p4", "--projection-moves", 200, "--block-cells", 1_000_000]
        theirs, their_d = time_to_agree(bench, [*problem, *whole_window], PATIENCE * ours)
        return {"auto: seconds": ours, "auto: D": our_d, "p4: seconds": theirs, "p4: least D": their_d, "ratio, a lower bound unless p4 agreed": theirs / ours}

    bench.report(f"two chains on two ranks, until D is {AGREED}; p4 gets {PATIENCE} times as long as auto took", measure)
