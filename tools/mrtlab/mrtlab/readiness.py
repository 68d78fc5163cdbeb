# SPDX-License-Identifier: GPL-2.0-or-later
"""Why a lab is not at rest yet. Each check returns its first objection, or None."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING

from . import paths
from .igp import Igp
from .namespace import in_parallel
from .network import Port
from .router import Router

if TYPE_CHECKING:
    from .lab import Lab


def _peers(lab: Lab, igp: Igp, port: Port) -> list[Port]:
    return [peer for peer in paths.live_peers(port, lab.cut_ports)
            if igp.can_meet(port, peer) and lab[peer.node.name].runs(igp.daemon)]


def adjacencies(lab: Lab) -> str | None:
    for igp, router in lab.igp_instances():
        expected = Counter(port.interface for port in router.node.ports
                           for _ in _peers(lab, igp, port))
        found = igp.neighbours(router[igp.daemon])
        if found != expected:
            return (f"{igp.daemon} on {router.name} has neighbours {dict(found)}, "
                    f"not {dict(expected)}")
    return None


def mrtd_neighbours(lab: Lab) -> str | None:
    """mrtd has heard of each loss, and so has switched whatever it is going to."""
    for router in lab.running("mrtd"):
        live = {port.interface: len(paths.live_peers(port, lab.cut_ports))
                for port in router.node.ports}
        for area in router.mrt("neighbor").get("areas", ()):
            up = Counter(each["interface"] for each in area["neighbors"] if each["state"] == "up")
            for interface, count in up.items():
                if count > live.get(interface, count):
                    return f"mrtd on {router.name} has not noticed the loss on {interface}"
    return None


def bfd_sessions(lab: Lab) -> str | None:
    """Sessions must be up and past their slow start, or a silent cut takes seconds to notice."""
    interval = lab.network.timers.bfd_interval_ms
    for router in lab.running("bfdd"):
        expected = Counter(port.interface for port in router.node.ports if port.link.bfd
                           for igp in lab.igps if router.runs(igp.daemon)
                           for peer in _peers(lab, igp, port) if lab[peer.node.name].runs("bfdd"))
        found = Counter(peer.get("interface") for peer in router["bfdd"].json("show bfd peers")
                        if peer["status"] == "up" and peer["remote-transmit-interval"] <= interval)
        if expected - found:
            return f"BFD on {router.name} is not up on {', '.join(expected - found)}"
    return None


def pending_work(lab: Lab) -> str | None:
    for igp, router in lab.igp_instances():
        event = igp.pending_work(router[igp.daemon])
        if event:
            return f"{igp.daemon} on {router.name} has yet to run {event}"
    return None


def databases(lab: Lab) -> str | None:
    versions = {(igp, router.name): igp.versions(router[igp.daemon])
                for igp, router in lab.igp_instances()}
    for (igp, name), own in versions.items():
        for port in lab.network.nodes[name].ports:
            for peer in _peers(lab, igp, port):
                theirs = versions[igp, peer.node.name]
                for key, sequence in own.items():
                    if theirs.get(key, sequence) != sequence:
                        return f"{igp.daemon} on {name} and {peer.node.name} disagree on {key}"
    return None


def reachability(lab: Lab) -> str | None:
    lost = lab.lost_pairs(flows=2)
    return f"{len(lost)} pairs cannot talk, such as {min(lost)}" if lost else None


def _kernel_first_hops(router: Router, family: int) -> dict[str, set[str]]:
    return {route["dst"]: {hop.get("dev", "") for hop in route.get("nexthops", [route])}
            for route in router.ip(f"-{family} route")}


def _with_parallel_links(router: Router, interfaces: set[str]) -> set[str]:
    ends = {port.interface: {peer.node for peer in port.link.ports} for port in router.node.ports}
    return {name for name in ends if any(ends[name] == ends[other] for other in interfaces)}


def shortest_paths(lab: Lab) -> str | None:
    """Only for a lab that has plain costs."""
    tables = [(router.name, family)
              for router in lab.running("zebra") for family in lab.network.families]
    kernel = dict(zip(tables, in_parallel(
        lambda table: _kernel_first_hops(lab[table[0]], table[1]), tables)))
    for (source, target), expected in paths.first_hops(lab.network, lab.cut_ports).items():
        if lab.network.igp == "isis":
            # isisd gives parallel links each other's costs, by the order in which they came up.
            expected = _with_parallel_links(lab[source], expected)
        for family in lab.network.families:
            found = kernel[source, family].get(lab[target].address(family), set())
            # ospf6d sometimes misses one of several equal-cost next hops.
            if not found or not found <= expected:
                return (f"{source} sends IPv{family} for {target} through {sorted(found)}, "
                        f"not {sorted(expected)}")
    return None


def _expected_members(lab: Lab, enabled: set[str], start: str) -> set[str]:
    """The routers with mrtd enabled that links between such routers join to `start`."""
    island, queue = {start}, [start]
    for name in queue:
        for port in lab.network.nodes[name].ports:
            found = {peer.node.name for peer in _peers(lab, lab.igps[0], port)} & enabled
            queue += found - island
            island |= found
    return island


def _has_ineligible_links(lab: Lab) -> bool:
    return any("ineligible" in port.config.get("mrtd", "")
               for link in lab.network.links.values() for port in link.ports)


def protection(lab: Lab) -> str | None:
    states = {}
    for router in lab.running("mrtd"):
        node = router.node
        if node.module is False or not node.opaque or node.drained:
            continue
        state = router.mrt()
        if not state["enabled"]:
            continue
        if not state["settled"] or not any(area["member"] for area in state["areas"]):
            return f"mrtd on {node.name} has not settled: {state}"
        states[node.name] = state
    if lab.has_plain_costs and not _has_ineligible_links(lab):
        for name, state in states.items():
            size = len(_expected_members(lab, set(states), name))
            if any(area["islandSize"] < size for area in state["areas"]):
                return f"mrtd on {name} does not see all {size} members of its island: {state}"
    return None
