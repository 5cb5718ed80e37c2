"""Draws a scaling table as SVG, with the standard library alone so that it runs on any cluster."""

import math
from typing import Any

WIDTH, HEIGHT = 640, 420
LEFT, RIGHT, TOP, BOTTOM = 70, 610, 60, 360
MEASURED, IDEAL, GRID = "#0072b2", "#777777", "#e4e4e4"


def label(x: float, y: float, text: str, anchor: str = "middle", style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {style}>{text}</text>'


def line(points: list[tuple[float, float]], colour: str, style: str = "") -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{path}" fill="none" stroke="{colour}" {style}/>'


def scaling_plot(kind: str, rows: list[dict[str, Any]]) -> str:
    """Strong scaling as speed-up on logarithmic axes; weak scaling as efficiency."""
    strong = kind == "strong"
    ranks = [row["ranks"] for row in rows]
    measured = [row["speed_up" if strong else "efficiency"] for row in rows]
    ideal = [count / ranks[0] if strong else 1.0 for count in ranks]
    if strong:
        highest = max(1, math.ceil(math.log2(max(measured + ideal))))
        ticks = [2.0**power for power in range(math.floor(math.log2(min(measured))), highest + 1)]
    else:
        ticks = [quarter / 4 for quarter in range(math.ceil(4 * max(measured)) + 1)]

    def x_of(count: int) -> float:
        return LEFT + (RIGHT - LEFT) * math.log2(count / ranks[0]) / (math.log2(ranks[-1] / ranks[0]) or 1)

    def y_of(value: float) -> float:
        share = math.log(value / ticks[0], ticks[-1] / ticks[0]) if strong else value / ticks[-1]
        return BOTTOM - (BOTTOM - TOP) * share

    size = f"{rows[0]['points']:,} points" if strong else f"{rows[0]['points'] // ranks[0]:,} points a rank"
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="13">',
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>',
        label(LEFT, 28, f"{kind.capitalize()} scaling: one chain, {size}", "start", 'font-size="16"'),
        label(RIGHT, 28, "dashed: ideal", "end", f'fill="{IDEAL}"'),
        label((LEFT + RIGHT) / 2, HEIGHT - 14, "ranks"),
        label(-(TOP + BOTTOM) / 2, 20, "speed-up" if strong else "efficiency", style='transform="rotate(-90)"'),
    ]
    for tick in ticks:
        parts.append(line([(LEFT, y_of(tick)), (RIGHT, y_of(tick))], GRID))
        parts.append(label(LEFT - 10, y_of(tick) + 4, f"{tick:g}", "end"))
    for values, colour, style in ((ideal, IDEAL, 'stroke-dasharray="6 4"'), (measured, MEASURED, 'stroke-width="2"')):
        parts.append(line([(x_of(count), y_of(value)) for count, value in zip(ranks, values)], colour, style))
    for count, value in zip(ranks, measured):
        parts.append(f'<circle cx="{x_of(count):.1f}" cy="{y_of(value):.1f}" r="4" fill="{MEASURED}"/>')
        parts.append(label(x_of(count), y_of(value) - 10, f"{value:.2f}", style=f'fill="{MEASURED}"'))
        parts.append(label(x_of(count), BOTTOM + 20, str(count)))
    return "\n".join([*parts, "</svg>", ""])
