# SPDX-License-Identifier: GPL-2.0-or-later
"""The outages as an SVG chart: a dot for each median, and a line from it to the worst."""

import itertools
import math
import statistics
from collections.abc import Iterator

from .cuts import SETUPS, Case
from .report import IGP_NAMES, LOSSES, RESOLUTION_MS
from .results import Results

COLOURS = dict(zip(SETUPS, ("#d55e00", "#e69f00", "#56b4e9", "#0060a0")))
TICKS_MS = {0.1: "0.1 ms", 1: "1 ms", 10: "10 ms", 100: "100 ms", 1000: "1 s", 10_000: "10 s",
            100_000: "100 s"}
LEFT, TOP, DECADE, ROW, WIDTH = 220, 50, 90, 32, 800


def _x(outage_ms: float) -> float:
    return round(LEFT + DECADE * math.log10(max(outage_ms, RESOLUTION_MS / 2) / min(TICKS_MS)), 1)


def _dot(x: float, y: float, setup: str) -> str:
    return f'<circle cx="{x}" cy="{y}" r="4" fill="{COLOURS[setup]}"/>'


def _frame(bottom: int) -> Iterator[str]:
    for x, (setup, name) in zip((20, 200, 380, 470), SETUPS.items()):
        yield f'{_dot(x, 20, setup)}<text x="{x + 10}" y="24">{name}</text>'
    for value, label in TICKS_MS.items():
        yield (f'<path d="M{_x(value)} {TOP}V{bottom}" stroke="#ddd"/>'
               f'<text x="{_x(value)}" y="{bottom + 18}" text-anchor="middle">{label}</text>')


def draw(results: Results) -> str:
    rows = list(itertools.product(LOSSES, IGP_NAMES, results.sizes()))
    bottom = TOP + ROW * len(rows)
    shapes = list(_frame(bottom))
    for top, (loss, igp, size) in zip(range(TOP, bottom, ROW), rows):
        shapes.append(f'<path d="M12 {top}H{WIDTH - 12}" stroke="#eee"/><text x="12" '
                      f'y="{top + 20}">{loss}, {IGP_NAMES[igp]}, {size:,} prefixes</text>')
        for y, setup in zip(range(top + 7, top + ROW, 6), SETUPS):
            if outages := results.outages(Case(igp, size, setup), loss):
                x = _x(statistics.median(outages))
                shapes.append(f'<path d="M{x} {y}H{_x(max(outages))}" stroke="{COLOURS[setup]}" '
                              f'stroke-width="2"/>{_dot(x, y, setup)}')
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {bottom + 30}" '
        f'width="{WIDTH}" font-family="sans-serif" font-size="12">',
        '<title>Outage after a cut: median and worst</title>',
        '<rect width="100%" height="100%" fill="white"/>', *shapes, "</svg>\n"])
