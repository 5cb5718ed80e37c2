#!/usr/bin/env python3
"""The time and memory of a dry run that buffers a ragged coast, as docs/formats.md gives them."""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True
from bench import ROOT  # noqa: E402
from coast import ragged_coast, write_coast  # noqa: E402

# A child's peak counts its parent's, so a small process stands between.
MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stderr=subprocess.DEVNULL)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6)
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "compclust")
    parser.add_argument("--vertices", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--buffers", type=float, nargs="+", default=[1, 3, 10, 50, 200], help="the width is 1,000")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    print(f"{'vertices':>9} {'buffer':>7} {'seconds':>8} {'of CPU':>7} {'MB':>6} {'area':>10}")
    with tempfile.TemporaryDirectory() as folder:
        points, window = Path(folder, "points.csv"), Path(folder, "coast.geojson")
        points.write_text("x,y,type\n10,10,a\n990,990,b\n500,500,a\n501,501,b\n")
        for vertices in arguments.vertices:
            write_coast(ragged_coast(vertices, arguments.seed), window)
            for buffer in arguments.buffers:
                words = [arguments.program, "fit", points, "--window", window, "--buffer", buffer, "--drop-outside"]
                command = [sys.executable, "-c", MEASURE, *map(str, words), "--density", "uniform", "--dry-run"]
                output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
                seconds, busy, megabytes = map(float, output.splitlines()[-1].split())
                area = re.findall(r"; area (\S+)", output)[0]
                print(f"{vertices:>9} {buffer:>7g} {seconds:>8.2f} {busy:>7.2f} {megabytes:>6.0f} {area:>10}", flush=True)


if __name__ == "__main__":
    main()
