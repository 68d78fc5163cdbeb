# SPDX-License-Identifier: GPL-2.0-or-later
"""Loads, delays and TI-LFA by their definitions: every path is listed, in exact fractions.

Only mrtd's tables are taken from mrtplan, as `path` prints them.
"""

import itertools
import math
import os
import random
from collections import Counter, namedtuple
from fractions import Fraction
from functools import cache

from planner import data

SEEDS = range(8 * int(os.environ.get("MRT_TEST_SCALE", 1)))

Link = namedtuple("Link", "ends metrics latency capacity")
# `arcs` are (link, the node that it leaves): one, or two across a LAN.
Hop = namedtuple("Hop", "start end cost arcs lan")


class Model:
    """Routers are r0, r1 and so on, and a LAN is "lan". A failure is a name or a link number."""

    def __init__(self, seed, most_routers=7):
        self.chance = chance = random.Random(seed)
        self.routers = routers = [f"r{n}" for n in range(chance.randint(5, most_routers))]
        pairs = [(routers[chance.randrange(max(0, n - 2), n)], routers[n])
                 for n in range(1, len(routers))]
        pairs += [chance.sample(routers, 2) for _ in range(chance.randint(2, 4))]
        if seed % 3 == 1:
            pairs += [(router, "lan") for router in chance.sample(routers, 3)]
        highest = chance.choice([1, 2, 3, 9])
        self.links = [Link(pair, (chance.randint(1, highest),
                                  0 if "lan" in pair else chance.randint(1, highest)),
                           Fraction(chance.randint(0, 9000), 1000), chance.randint(40, 200))
                      for pair in pairs]
        self.nodes = routers + ["lan"] * (seed % 3 == 1)
        self.members = chance.sample(routers, len(routers) - 2 * (seed % 4 == 3))
        self.options = ["--mrt-routers", ",".join(self.members)]
        self.hops = list(self.list_hops())

    def list_hops(self):
        arcs = [(link.ends[side], link.ends[1 - side], link.metrics[side], number)
                for number, link in enumerate(self.links) for side in (0, 1)]
        for start, end, cost, number in arcs:
            if "lan" not in (start, end):
                yield Hop(start, end, cost, ((number, start),), None)
            yield from (Hop(start, beyond, cost, ((number, start), (onward, end)), end)
                        for lan, beyond, _, onward in arcs
                        if lan == end == "lan" and beyond != start)

    def text(self):
        return "from,to,metric,reverse metric,latency (ms),capacity\n" + "".join(
            f"{a},{b},{there},{back},{float(latency)},{capacity}\n"
            for (a, b), (there, back), latency, capacity in self.links)

    def ask(self, command, *words):
        return data(command, *self.options, "-", *words, given=self.text())

    def failures(self):
        return [*range(len(self.links)), *self.nodes]

    @staticmethod
    def breaks(failure, hop):
        return failure is not None and failure in (
            hop.start, hop.end, hop.lan, *(number for number, _ in hop.arcs))

    @cache
    def distances(self, to, failure=None):
        known = dict.fromkeys(self.routers, math.inf) | {to: 0}
        for _, hop in itertools.product(self.routers, self.hops):
            if not self.breaks(failure, hop):
                known[hop.start] = min(known[hop.start], hop.cost + known[hop.end])
        return known

    def primary(self, router, to, failure=None):
        known = self.distances(to, failure)
        return [hop for hop in self.hops if hop.start == router and not self.breaks(failure, hop)
                and hop.cost + known[hop.end] == known[router] < math.inf]

    def paths(self, first_hops, to, next_hops):
        """Each a tuple of hops."""
        return [(hop, *rest) for hop in first_hops for rest in (
            [()] if hop.end == to else self.paths(next_hops(hop.end), to, next_hops))]

    def shortest_paths(self, router, to, failure=None):
        def next_hops(at):
            return self.primary(at, to, failure)
        return [()] if router == to else self.paths(next_hops(router), to, next_hops)

    @cache
    def table(self, router, to):
        return self.ask("path", router, to)

    def resolve(self, router, printed):
        return [next(hop for hop in self.hops if (hop.arcs[0], hop.end) == (
            (each["link"], router), each["to"])) for each in printed]

    def colour(self, router, endpoint, colour):
        return self.resolve(router, self.table(router, endpoint)[colour]["nextHops"])

    def repair(self, lost, to, segment):
        return next(each for each in self.table(lost.start, to)["repairs"]
                    if self.resolve(lost.start, [each["primary"]]) == [lost]
                    and (each["failure"] == "segment") == segment)

    def send(self, loads, router, to, amount, failure, *, converged, tunnel=None, repairable=True):
        """Follows each branch to its end, and returns what arrives."""
        if tunnel and router == tunnel["endpoint"]:
            tunnel, repairable = None, False
        if router == to and not tunnel:
            return amount
        if tunnel:
            hops = self.colour(router, tunnel["endpoint"], tunnel["color"])
        else:
            hops = self.primary(router, to, failure if converged else None)
            lost = min((hop for hop in hops if self.breaks(failure, hop)), default=None,
                       key=lambda hop: self.printed_order(hop, to))
            if lost and repairable:
                repair = self.repair(lost, to, bool(lost.lan) and failure in (
                    lost.lan, lost.arcs[0][0]))
                hops = self.resolve(router, repair["nextHops"]) or hops
                tunnel = repair if repair["method"] == "mrt" else None
        hops = [hop for hop in hops if not self.breaks(failure, hop)]
        arrived = 0
        for hop in hops:
            loads.update(dict.fromkeys(hop.arcs, amount / len(hops)))
            arrived += self.send(loads, hop.end, to, amount / len(hops), failure,
                                 converged=converged, tunnel=tunnel, repairable=repairable)
        return arrived

    def printed_order(self, hop, to):
        return self.resolve(hop.start, self.table(hop.start, to)["primary"]["nextHops"]).index(hop)

    def loads(self, demands, failure=None, converged=False):
        """By arc; and what is lost between the routers that survive."""
        loads, lost = Counter(), 0
        for router, to, amount in demands:
            if router != failure:
                arrived = self.send(loads, router, to, Fraction(amount), failure,
                                    converged=converged)
                lost += 0 if to == failure else amount - arrived
        return loads, lost

    def latency(self, path):
        return sum(self.links[number].latency for hop in path for number, _ in hop.arcs)

    def repair_paths(self, router, to, repair):
        first_hops = self.resolve(router, repair["nextHops"])
        if repair["method"] != "mrt":
            return self.paths(first_hops, to, lambda at: self.primary(at, to))
        end = repair["endpoint"]
        tunnels = self.paths(first_hops, end, lambda at: self.colour(at, end, repair["color"]))
        return [tunnel + rest for tunnel in tunnels for rest in self.shortest_paths(end, to)]

    def scenarios(self, of_routers):
        return {(router, to, hop.end if of_routers else hop.lan or hop.arcs[0][0])
                for router, to in itertools.permutations(self.routers, 2)
                for hop in self.primary(router, to) if not (of_routers and hop.end == to)}

    def fewest_labels(self, path, failure):
        """For the rest of a post-convergence path, beside the destination's own label."""
        def is_one_segment(part):
            own = self.shortest_paths(part[0].start, part[-1].end)
            return part in own and not any(self.breaks(failure, hop) for way in own for hop in way)

        if not path or is_one_segment(path):
            return 0
        return 1 + min(self.fewest_labels(path[length:], failure)
                       for length in range(1, len(path) + 1)
                       if length == 1 or is_one_segment(path[:length]))
