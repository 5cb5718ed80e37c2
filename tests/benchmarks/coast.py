"""A ragged coast with islands and lakes, for measuring and testing --buffer."""

import json
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Ring = NDArray[np.float64]


def ragged_ring(random: np.random.Generator, count: int, centre: complex, radius: float) -> Ring:
    """Has bays at every scale down to its edges, and never crosses itself."""
    waves = np.arange(count // 2 + 1)
    sizes = np.where(waves > 1, np.maximum(waves, 1) ** -1.15, 0)
    noise = np.fft.irfft(sizes * np.exp(2j * np.pi * random.random(waves.size)), count)
    reach = radius * (1 + 0.3 * noise / np.abs(noise).max())
    ring = centre + reach * np.exp(2j * np.pi * np.arange(count) / count)
    return np.column_stack([ring.real, ring.imag])[[*range(count), 0]]


def ragged_coast(vertices: int, seed: int) -> list[list[Ring]]:
    """Polygons about 1,000 wide: a mainland with four fifths of the vertices, and islands and lakes of 50 each."""
    random = np.random.default_rng(seed)
    mainland = [ragged_ring(random, vertices * 4 // 5, 500 + 500j, 300)]
    count = vertices // 250
    side = int(2 * np.sqrt(count)) + 4
    step = 1000 / side
    places = (np.arange(side)[:, None] + 1j * np.arange(side) + 0.5 + 0.5j).ravel() * step
    from_middle = np.abs(places - 500 - 500j)
    places = places[(from_middle > 390 + step / 2) | ((from_middle < 210 - step / 2) & (from_middle > step))]
    polygons = [mainland]
    for place in random.permutation(places)[:count]:
        ring = ragged_ring(random, 50, place, step * random.uniform(0.03, 0.35))
        if abs(place - 500 - 500j) < 300:
            mainland.append(ring[::-1])
        else:
            polygons.append([ring])
    return polygons


def write_coast(polygons: list[list[Ring]], path: Path) -> None:
    rings = [[ring.round(7).tolist() for ring in polygon] for polygon in polygons]
    path.write_text(json.dumps({"type": "MultiPolygon", "coordinates": rings}))
