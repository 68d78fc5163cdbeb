# SPDX-License-Identifier: GPL-2.0-or-later
"""A repair table spares more specific routes, in whatever order nested prefixes come and go."""

from mrtlab import wait_until
from mrtlab.shapes import ring

WIDE, MIDDLE, NARROW = "198.18.0.0/15", "198.18.0.0/20", "198.18.1.0/24"


def test_throws_follow_nested_prefixes(start_lab):
    network = ring(3, bfd=False)
    for number, name in enumerate(("r2", "r3")):
        network.nodes[name].announce(f"192.0.2.{number}/32")
    lab = start_lab(network)

    def throws():
        return sorted(route["dst"] for route in lab["r1"].routes("all")
                      if route.get("type") == "throw" and route["dst"].startswith("198."))

    for verb, router, prefix, wanted in (("add", "r1", NARROW, []),
                                         ("add", "r2", WIDE, [NARROW]),
                                         ("add", "r3", MIDDLE, [MIDDLE, NARROW, NARROW]),
                                         ("del", "r3", MIDDLE, [NARROW]),
                                         ("add", "r3", MIDDLE, [MIDDLE, NARROW, NARROW]),
                                         ("del", "r2", WIDE, [NARROW]),
                                         ("del", "r3", MIDDLE, [])):
        lab[router].run(f"ip route {verb} blackhole {prefix}")
        wait_until(lambda: throws() == wanted, f"throws for {wanted} after {verb} {prefix}")
