# SPDX-License-Identifier: GPL-2.0-or-later
"""What a network's description says about reachability while some ports are cut."""

import heapq
from collections.abc import Collection, Iterator

from .network import Network, Node, Port


def live_peers(port: Port, cut: Collection[Port]) -> list[Port]:
    """The other ports that this one can exchange packets with."""
    if port in cut:
        return []
    return [peer for peer in port.link.ports if peer is not port and peer not in cut]


def _hops(node: Node, cut: Collection[Port]) -> Iterator[tuple[Port, Node]]:
    for port in node.ports:
        if port.link.igp:
            for peer in live_peers(port, cut):
                yield port, peer.node


def distances(source: Node, cut: Collection[Port] = ()) -> dict[str, int]:
    """The cost to every node in reach, as if in one area, and never through a drained router."""
    found: dict[str, int] = {}
    heap = [(0, source.number, source)]
    while heap:
        distance, _, node = heapq.heappop(heap)
        if node.name not in found:
            found[node.name] = distance
            if node.drained and node is not source:
                continue
            for port, neighbour in _hops(node, cut):
                if neighbour.name not in found:
                    heapq.heappush(heap, (distance + port.cost, neighbour.number, neighbour))
    return found


def _is_hidden(network: Network, source: Node, target: Node) -> bool:
    """isisd 8.4 carries no level 1 route into level 2."""
    source, target = (node.ports[0].link.router_ports[0].node if node.is_host else node
                      for node in (source, target))
    return (network.igp == "isis" and (target.level or network.level) == "1"
            and ((source.level or network.level) == "2"
                 or (source.area or 0) != (target.area or 0)))


def connected_pairs(network: Network, cut: Collection[Port] = ()) -> list[tuple[str, str]]:
    """Every ordered pair of nodes that a path still joins, and the IGP has a route for."""
    return [(node.name, other) for node in network.nodes.values() for other in distances(node, cut)
            if other != node.name and not _is_hidden(network, node, network.nodes[other])]


def first_hops(network: Network, cut: Collection[Port] = ()) -> dict[tuple[str, str], set[str]]:
    """For each pair of routers, the interfaces on which its shortest paths start."""
    costs = {node.name: distances(node, cut) for node in network.routers}
    return {
        (node.name, target): {
            port.interface for port, neighbour in _hops(node, cut)
            if not neighbour.is_host and port.cost + costs[neighbour.name][target] == cost
        }
        for node in network.routers
        for target, cost in costs[node.name].items() if target != node.name and target in costs
    }
