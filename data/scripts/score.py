#!/usr/bin/env python3
"""Scores the pairs of a partition against the column `truth` of the table that was fitted.

Usage: compclust export RUN.h5 partition | score.py TABLE.csv      The fit must have kept every row.
"""

import csv
import math
import sys
from collections import Counter
from collections.abc import Hashable, Iterable


def pairs_in(labels: Iterable[Hashable]) -> int:
    return sum(math.comb(size, 2) for size in Counter(labels).values())


def main() -> None:
    with open(sys.argv[1], encoding="utf-8") as table:
        truth = [row["truth"] for row in csv.DictReader(table)]
    found = [row["cluster"] for row in csv.DictReader(sys.stdin)]
    right, made, true = pairs_in(zip(truth, found, strict=True)), pairs_in(found), pairs_in(truth)
    print(f"{made} pairs made, {right} of them right, of {true} true pairs: F1 {2 * right / (made + true):.3f}")


if __name__ == "__main__":
    main()
