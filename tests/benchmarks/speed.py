#!/usr/bin/env python3
"""The benchmarks of docs/performance.md. Each figure is the median over the seeds.

    tests/benchmarks/speed.py                 all of them
    tests/benchmarks/speed.py kernels ranks   some
    tests/benchmarks/speed.py agreement -- points.csv --r-max 40 ...   on your own data

They need a built program, an otherwise idle machine, 6 GB of memory and 5 GB of disk.
"""

import argparse
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

sys.dont_write_bytecode = True
import answer_benchmarks  # noqa: E402
import mixing_benchmarks  # noqa: E402
import scale_benchmarks  # noqa: E402
from bench import ROOT, Bench  # noqa: E402

BENCHMARKS: dict[str, Callable[[Bench], None]] = {
    "answer": answer_benchmarks.answer,
    "kernels": mixing_benchmarks.kernels,
    "agreement": mixing_benchmarks.agreement,
    "ranks": scale_benchmarks.two_ranks,
    "flexible": scale_benchmarks.flexible,
    "size": scale_benchmarks.size,
    "saving": scale_benchmarks.saving,
    "counts": scale_benchmarks.counts,
    "recovery": scale_benchmarks.recovery,
}


def main() -> None:
    words = sys.argv[1:]
    split = words.index("--") if "--" in words else len(words)
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "compclust")
    parser.add_argument("--baseline", type=Path, help="another build of the program, which `answer` and `saving` time too")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--scale", type=float, default=1, help="shrinks the patterns and the runs, for a trial")
    arguments = parser.parse_args(words[:split])
    if unknown := set(arguments.names) - set(BENCHMARKS):
        parser.error(f"there is no benchmark {min(unknown)}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.program.resolve(), Path(folder), arguments.seeds, arguments.scale, words[split + 1 :], arguments.baseline)
        for name in arguments.names or BENCHMARKS:
            print(f"\n{name}", flush=True)
            BENCHMARKS[name](bench)


if __name__ == "__main__":
    main()
