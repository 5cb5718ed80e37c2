"""Patterns whose types share fine unevenness, with or without real pairs among it."""

import math
import random


def anywhere(rng):
    return rng.uniform(0, 1000), rng.uniform(0, 1000)


def near(rng, place, deviation):
    return rng.gauss(place[0], deviation), rng.gauss(place[1], deviation)


def discs(rng):
    centres = [anywhere(rng) for _ in range(60)]

    def draw():
        (x, y), turn, reach = rng.choice(centres), rng.uniform(0, math.tau), 25 * math.sqrt(rng.random())
        return x + reach * math.cos(turn), y + reach * math.sin(turn)

    return draw


def lines(rng):
    roads = [(anywhere(rng), anywhere(rng)) for _ in range(20)]

    def draw():
        (start, end), along = rng.choice(roads), rng.random()
        return near(rng, [a + along * (b - a) for a, b in zip(start, end)], 1.5)

    return draw


def clumps(rng):
    centres = [anywhere(rng) for _ in range(100)]
    return lambda: anywhere(rng) if rng.random() < 0.3 else near(rng, rng.choice(centres), 8)


def empty_part(rng):
    """Only a band along the diagonal, a fifth of the square, holds points."""

    def draw():
        while True:
            x, y = anywhere(rng)
            if abs(x - y) < 105:
                return x, y

    return draw


def evenly(rng):
    return lambda: anywhere(rng)


# How places are drawn, the types, and where a row without a position was put.
LAYOUTS = {
    "discs": (discs, "ab", None),
    "lines": (lines, "abc", None),
    "clumps": (clumps, "ab", None),
    "empty part": (empty_part, "ab", None),
    "placeholder": (evenly, "ab", -20_000),
    "remote placeholder": (evenly, "ab", -1_000_000),
    "even": (evenly, "ab", None),
}


def write_crowded(path, layout, seed, pairs=0, sigma=1.0, count=2000):
    """Of the `count` points, twice `pairs` are in pairs of different types whose mean distance is `sigma`."""
    rng = random.Random(f"{layout} {seed}")
    make, types, placeholder = LAYOUTS[layout]
    draw = make(rng)
    rows = [(*draw(), rng.choice(types)) for _ in range(count - 2 * pairs)]
    for centre in (draw() for _ in range(pairs)):
        rows += [(*near(rng, centre, sigma / math.sqrt(math.pi)), kind) for kind in rng.sample(types, 2)]
    if placeholder:
        rows.append((placeholder, placeholder, "a"))
    path.write_text("x,y,type\n" + "".join(f"{x:.4f},{y:.4f},{kind}\n" for x, y, kind in rows))
