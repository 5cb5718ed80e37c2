"""Patterns in which all types crowd into the same places, with or without clusters among them."""

import numpy as np

SIDE = 1000.0


def around(rng, centres, count, radii):
    turn = rng.uniform(0, 2 * np.pi, count)
    return rng.choice(centres, count) + radii[:, None] * np.c_[np.cos(turn), np.sin(turn)]


def discs(rng, count):
    centres, radius = rng.uniform(0, SIDE, (max(5, count // rng.integers(10, 60)), 2)), rng.uniform(8, 30)
    return around(rng, centres, count, radius * np.sqrt(rng.random(count)))


def lines(rng, count):
    roads = rng.integers(8, 30)
    starts, ends, road = *rng.uniform(0, SIDE, (2, roads, 2)), rng.integers(roads, size=count)
    along = starts[road] + rng.random((count, 1)) * (ends - starts)[road]
    return along + rng.normal(0, rng.uniform(0.5, 4), (count, 2))


def clumps(rng, count):
    centres = rng.uniform(0, SIDE, (max(5, count // rng.integers(3, 30)), 2))
    return around(rng, centres, count, rng.rayleigh(rng.uniform(3, 15), count))


def empty_part(rng, count):
    """An L or a diagonal band, which leaves most of its bounding box empty."""
    along, across = rng.uniform(0, SIDE, count), rng.uniform(0, 0.005 * SIDE * 40 ** rng.random(), count)
    if rng.random() < 0.5:
        return np.c_[along + across, along - across]
    return np.where(rng.random((count, 1)) < 0.5, np.c_[along, across], np.c_[across, along])


def placeholder(rng, count):
    at = rng.uniform(0, SIDE, (count, 2)) + SIDE * 10 ** rng.uniform(0.5, 2.7)
    at[0] = 0
    return at


CROWDS = {crowd.__name__: crowd for crowd in (discs, lines, clumps, empty_part, placeholder)}


def nearest_distance(at):
    """The median distance from a point to the next."""
    some = at[:200]
    return np.median(np.sort(np.linalg.norm(some[:, None] - at[None], axis=2), axis=1)[:, 1])


def with_partners(rng, at, kinds, types, pairs, sigma):
    """Gives the last `pairs` points a partner of another type, `sigma` away on average."""
    partners = at[-pairs:] + rng.normal(0, sigma * np.sqrt(2 / np.pi), (pairs, 2))
    return np.r_[at, partners], np.r_[kinds, (kinds[-pairs:] + rng.integers(1, types, pairs)) % types]


def failed(summary):
    return [name for name, check in summary.get("checks", {}).items() if check["passed"] is False]


def write_points(path, at, kinds, **columns):
    table = {"x": at[:, 0], "y": at[:, 1], "type": [chr(ord("a") + kind) for kind in kinds], **columns}
    rows = (",".join(map(str, row)) for row in zip(*table.values()))
    path.write_text("\n".join([",".join(table), *rows]) + "\n")
