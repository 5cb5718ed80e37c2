"""Runs the program for a benchmark, and prints medians."""

import json
import os
import statistics
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
STOPPED_EARLY = 75
Summary = dict[str, Any]
Figures = dict[str, float]


@dataclass
class Bench:
    program: Path
    folder: Path
    seeds: list[int]
    scale: float
    own_data: list[str]
    baseline: Path | None = None

    def run(self, *words: object, ranks: int = 1) -> str:
        launcher = ["mpirun", "--oversubscribe", "-n", str(ranks)] if ranks > 1 else []
        as_root = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
        command = [*launcher, str(self.program), *map(str, words)]
        done = subprocess.run(command, env={**os.environ, **as_root}, capture_output=True, text=True, check=False)
        if done.returncode not in (0, STOPPED_EARLY):
            sys.exit(f"{' '.join(command)}\n{done.stderr}")
        return done.stdout

    def simulate(self, name: str, *words: object) -> Path:
        """Made once for each name."""
        path = self.folder / name
        if not path.exists():
            self.run("simulate", "-o", path, *words)
        return path

    def fit(self, *words: object, ranks: int = 1, resume: bool = False, checkpoint_every: int = 86400) -> Summary:
        path = self.folder / "run.h5"
        keeping: list[object] = ["--resume" if resume else "--overwrite", "--checkpoint-every", checkpoint_every]
        self.run("fit", *words, "-o", path, "--quiet", *keeping, ranks=ranks)
        return self.summary()

    def summary(self) -> Summary:
        """Of the last run."""
        summary: Summary = json.loads(self.run("summary", self.folder / "run.h5", "--json"))
        return summary

    def scaled(self, count: float, least: int = 10) -> int:
        return max(least, round(count * self.scale))

    def report(self, title: str, measure: Callable[[int], Figures]) -> None:
        runs = [measure(seed) for seed in self.seeds]
        print(f"  {title}")
        for name in runs[0]:
            values = [run[name] for run in runs]
            each = ", ".join(f"{value:.4g}" for value in values)
            print(f"    {name:<46} {statistics.median(values):>10.4g}   ({each})", flush=True)
