#!/usr/bin/env python3
"""Rejects an include that runs against the order of .ci/layers.txt, MPI outside src/parallel, and twin types."""

import re
import sys
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "src"


def faults(path: Path, layers: list[str]) -> list[str]:
    folder = path.parent.relative_to(SOURCE).as_posix()
    if folder not in layers:
        return [f"{path}: give the folder {folder} a place in .ci/layers.txt"]
    found = []
    for number, line in enumerate(path.read_text().splitlines(), 1):
        if re.match(r"#include <(mpi\.h|boost/mpi)", line) and folder != "parallel":
            found.append(f"{path}:{number}: only src/parallel may include MPI")
        included = re.match(r'#include "(.+)/[^/]+"', line)
        if included and included[1] in layers[layers.index(folder) + 1 :]:
            found.append(f"{path}:{number}: {folder} lies below {included[1]} in .ci/layers.txt, so may not include it")
    return found


def twin_types(headers: list[Path]) -> list[str]:
    """The linker would silently mix the code of two types that have one name."""
    first: dict[str, Path] = {}
    found = []
    for path in headers:
        for name in re.findall(r"^(?:struct|class) (\w+)(?: final)?(?: : [^{;]*)? \{", path.read_text(), re.MULTILINE):
            if first.setdefault(name, path) != path:
                found.append(f"{path}: {first[name]} defines {name} too; rename one")
    return found


def main() -> int:
    layers = re.sub("#.*", "", Path(__file__).with_name("layers.txt").read_text()).split()
    found = [fault for path in sorted(SOURCE.rglob("*.[ch]pp")) for fault in faults(path, layers)]
    found += twin_types(sorted(SOURCE.rglob("*.hpp")))
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
