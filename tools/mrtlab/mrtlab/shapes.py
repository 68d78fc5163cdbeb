# SPDX-License-Identifier: GPL-2.0-or-later
"""Small networks of well-known shapes. The options are those of Network."""

from typing import Any

from .network import Network


def from_links(links: str, igp: str = "ospf", **options: Any) -> Network:
    """Build from words such as "a-b b-c:20 c-a:5:7": ends, then cost and reverse cost."""
    network = Network(igp, **options)
    for word in links.split():
        ends, *costs = word.split(":")
        first, second = ends.split("-")
        network.link(first, second, *map(int, costs))
    return network


def ring(size: int, igp: str = "ospf", **options: Any) -> Network:
    """Routers r1 to rSIZE in a circle."""
    network = Network(igp, **options)
    for number in range(1, size + 1):
        network.link(f"r{number}", f"r{number % size + 1}")
    return network


def grid(rows: int, columns: int, igp: str = "ospf", **options: Any) -> Network:
    """Routers r1 to rN, numbered row by row, with equal costs."""
    network = Network(igp, **options)
    count = rows * columns
    for number in range(1, count + 1):
        network.router(f"r{number}")
    for number in range(1, count + 1):
        if number % columns:
            network.link(f"r{number}", f"r{number + 1}")
        if number + columns <= count:
            network.link(f"r{number}", f"r{number + columns}")
    return network
