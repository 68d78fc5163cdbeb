# SPDX-License-Identifier: GPL-2.0-or-later
"""Faults beyond a single failure, played on a network and its control at the same moments."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from . import consistency, paths
from .errors import wait_for_none
from .lab import Lab, Pair
from .network import Network, Timers
from .shapes import from_links

SPF_DELAY_MS = 1000
_RATE = 50
_ANYCAST = {4: "198.51.100.1", 6: "2001:db8:5::1"}

# Seconds to wait, what to do then, and to which links or routers.
Step = tuple[float, Callable[..., object], Sequence[str]]


def _cut(after: float, *targets: str) -> Step:
    return after, Lab.cut, targets


def _heal(after: float, *targets: str) -> Step:
    return after, Lab.heal, targets


def _flaps(link: str) -> list[Step]:
    return [step for gap in (0, 0.02, 0.05, 0.1, 0.2)
            for step in (_cut(0.3, link), _heal(gap, link))]


_PARTITION = _cut(0, "r2-r3", "r6-r1", "r1-r4", "r2-r5")
# r1 repairs the loss of r1-r2 through r6 and r5. r6 is the root, and r3 the nearer anycast owner.
UPSETS = {
    "flaps of a link": _flaps("r1-r2"),
    "flaps of the repair path": [_cut(0, "r1-r2"), *_flaps("r6-r1")],
    "a failure during the hold": [_cut(0, "r1-r2"), _cut(1.4, "r5-r6")],
    "two links at once": [_cut(0, "r1-r2", "r5-r6")],
    "two links 100 ms apart": [_cut(0, "r1-r2"), _cut(0.1, "r6-r1")],
    "loss of a repair's endpoint": [_cut(0, "r1-r2"), _cut(1.4, "r3")],
    "loss of the root": [_cut(0, "r6")],
    "a partition heals": [_PARTITION, _heal(1.5)],
    "a partition heals after new trees": [_PARTITION, _heal(7)],
}


def upset_network(igp: str, **options: Any) -> Network:
    """A ring with three chords: any two failures leave it connected."""
    network = from_links("r1-r2 r2-r3 r3-r4 r4-r5 r5-r6 r6-r1 r1-r4:45 r2-r5:45 r3-r6:15", igp,
                         bfd=False, timers=Timers(spf_delay_ms=SPF_DELAY_MS, dead_s=10), **options)
    for owner in ("r3", "r4"):
        network.router(owner, addresses=[_ANYCAST[network.families[0]]])
    return network


@dataclass(frozen=True)
class Outages:
    """Each flow's total outage in milliseconds, with mrtd and in the control run."""

    flows: list[tuple[float, float]]
    names: list[Pair]

    @property
    def worst_excess(self) -> tuple[float, Pair]:
        return max((ours - control, name) for (ours, control), name in zip(self.flows, self.names))


def _surviving_pairs(lab: Lab, steps: list[Step]) -> list[Pair]:
    dead = {target for _, _, targets in steps for target in targets} & set(lab.routers)
    pairs: list[Pair] = [pair for pair in paths.connected_pairs(lab.network) if not dead & {*pair}]
    # These packets count as lost until the farther owner has taken over.
    return pairs + [("r1", "r4", _ANYCAST[lab.network.families[0]])] * ("r3" in dead)


def _queue_nothing(lab: Lab) -> None:
    """Packets that wait for a dead neighbour's address would arrive seconds late, not be lost."""
    for router in lab.routers.values():
        router.namespace.set_sysctls({f"net.ipv{family}.neigh.{port.interface}.unres_qlen": "1"
                                      for port in router.node.ports for family in (4, 6)})


def _hash_by_address(lab: Lab) -> None:
    """Each run has new ports, which would move a flow between equal paths, and so its outage."""
    for router in lab.routers.values():
        router.namespace.set_sysctls({f"net.ipv{family}.fib_multipath_hash_policy": "0"
                                      for family in (4, 6)})


def perform(labs: Sequence[Lab], steps: list[Step]) -> None:
    for delay, action, targets in steps:
        time.sleep(delay)
        for lab in labs:
            action(lab, *targets)


def play(lab: Lab, control: Lab, steps: list[Step]) -> Outages:
    """Both labs are ready before and after. Raises LabTimeout if a kernel ends off its plan."""
    labs, pairs = (lab, control), _surviving_pairs(lab, steps)
    for each in labs:
        _queue_nothing(each)
        _hash_by_address(each)
        each.wait_on_shortest_paths()
    traffic = [each.traffic(pairs, family=lab.network.families[0], rate=_RATE) for each in labs]
    perform(labs, steps)
    for each in labs:
        each.wait_ready()
    ours, theirs = ([1000 * flow.lost / _RATE for flow in each.stop()] for each in traffic)
    wait_for_none(lambda: consistency.objection(lab))

    for each in labs:
        each.heal()
    for each in labs:
        each.wait_ready()
    return Outages(list(zip(ours, theirs)), pairs)
