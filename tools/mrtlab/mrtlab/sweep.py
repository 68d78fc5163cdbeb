# SPDX-License-Identifier: GPL-2.0-or-later
"""Trying every single failure of a network, with mrtd and in a control run without."""

import copy
import queue
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass

from . import paths
from .errors import LabError
from .lab import Lab, Pair
from .network import Link, Network, Node, Port

Failure = Node | Link | Port

PATIENCE_S = 0.4


@dataclass(frozen=True)
class Trial:
    """One failure in one lab, with SPF held back."""

    failure: str
    kind: str
    with_mrtd: bool
    pairs: int  # Ordered pairs that stay connected.
    lost: frozenset[Pair]


@dataclass(frozen=True)
class Sweep:
    protected: list[Trial]
    control: list[Trial]  # In the same order.

    @property
    def pairs(self) -> int:
        return sum(trial.pairs for trial in self.protected)

    @property
    def lost(self) -> int:
        return sum(len(trial.lost) for trial in self.protected)

    @property
    def lost_in_control(self) -> int:
        return sum(len(trial.lost) for trial in self.control)


def single_failures(network: Network) -> list[Failure]:
    """Each link and LAN, each router's attachment to a LAN, and each router."""
    links = [link for link in network.links.values() if link.has_adjacencies]
    attachments = [port for link in links if len(link.router_ports) > 2
                   for port in link.router_ports]
    return [*links, *attachments, *network.routers]


def kind_of(failure: Failure) -> str:
    if isinstance(failure, Link):
        return "lan" if failure.is_lan else "link"
    return "router" if isinstance(failure, Node) else "port"


def _tuned(network: Network, loss: str) -> Network:
    network = copy.deepcopy(network)
    for link in network.links.values():
        # On a wire, carrier has to do without BFD's help.
        link.bfd = link.bfd and (loss != "carrier" or link.is_lan)
    network.pace_bfd()
    # ospf6d can leave a route unchanged across a cut, and zebra then never restores it.
    network.nexthop_objects = network.nexthop_objects and "ospf6" not in network.igp
    return network


def _try(lab: Lab, failure: Failure, loss: str, patience: float) -> Trial:
    lab.wait_ready()
    if lab.has_plain_costs:
        lab.wait_on_shortest_paths()
    lost = lab.lost_during(failure, loss=loss, patience=patience)
    pairs = paths.connected_pairs(lab.network, lab.cut_ports)
    lab.heal_after_spf()
    return Trial(failure.name, kind_of(failure), lab.with_mrtd, len(pairs), frozenset(lost))


def sweep(network: Network, *, loss: str = "carrier", only: Sequence[str] = (), jobs: int = 1,
          patience: float = PATIENCE_S, report: Callable[[Trial], None] = lambda _: None
          ) -> Sweep:
    """Share the failures among `jobs` labs with mrtd, and as many without."""
    network = _tuned(network, loss)
    failures = list(dict.fromkeys(map(network.find, only))) or single_failures(network)
    if not any(link.has_adjacencies for link in network.links.values()):
        raise LabError("the network has no link to sweep")
    to_do = {with_mrtd: queue.SimpleQueue[Failure]() for with_mrtd in (True, False)}
    trials: dict[tuple[bool, Failure], Trial] = {}
    for failure in failures:
        for pending in to_do.values():
            pending.put(failure)

    def work(lab: Lab) -> None:
        with lab:
            while True:
                try:
                    failure = to_do[lab.with_mrtd].get_nowait()
                except queue.Empty:
                    return
                trial = trials[lab.with_mrtd, failure] = _try(lab, failure, loss, patience)
                report(trial)

    side_by_side(work, network, [True, False] * min(jobs, len(failures)))
    return Sweep(*([trials[with_mrtd, failure] for failure in failures] for with_mrtd in to_do))


def side_by_side(work: Callable[[Lab], None], network: Network, with_mrtd: Sequence[bool]) -> None:
    """Give each of several labs a thread. An error in one, or Ctrl-C, abandons them all."""
    labs: list[Lab] = []
    try:
        labs.extend(Lab(network, mrtd=each) for each in with_mrtd)
        with ThreadPoolExecutor(len(labs)) as pool:
            try:
                for finished in as_completed([pool.submit(work, lab) for lab in labs]):
                    finished.result()
            finally:
                for lab in labs:
                    lab.abandon()
    finally:
        for lab in labs:
            lab.close()
