# SPDX-License-Identifier: GPL-2.0-or-later
"""The description of a network: routers, hosts, links and their addresses."""

from __future__ import annotations

import ipaddress
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from .errors import LabError

IGP_FAMILIES = {"ospf": (4,), "ospf6": (6,), "ospf+ospf6": (4, 6), "isis": (4, 6)}
LINK_KINDS = ("point-to-point", "broadcast", "unnumbered", "point-to-multipoint")
MAX_NODES = 1000
MAX_LINKS = 10000
MAX_LAN_PORTS = 250

_BFD_PACKETS_PER_S = 150
_BULK_BASE = {4: ipaddress.ip_address("100.64.0.0"), 6: ipaddress.ip_address("2001:db8:b::")}
_BULK_SIZE = 1 << 22


def family_of(address: str) -> int:
    return 6 if ":" in address else 4


@dataclass(frozen=True)
class Timers:
    """Protocol timers. The defaults converge quickly and bear a busy machine."""

    hello_s: int = 1
    dead_s: int = 3
    spf_delay_ms: int | None = 20  # None leaves FRR's own SPF, LSA and LSP timers.
    bfd_interval_ms: int = 60
    bfd_multiplier: int = 3
    convergence_ms: int | None = None  # None lets mrtd derive it from the IGP's timers.

    @property
    def bfd_detection_s(self) -> float:
        return self.bfd_interval_ms * self.bfd_multiplier / 1000


@dataclass(eq=False)
class Node:
    """A router or a plain host."""

    name: str
    number: int
    is_host: bool = False
    mrtd: bool = True
    module: bool | None = None  # None loads the module wherever mrtd runs.
    opaque: bool = True
    drained: bool = False  # Max-metric in OSPF, overload in IS-IS.
    autostart: bool = True  # False leaves the starting of its daemons to the caller.
    config: dict[str, str] = field(default_factory=dict)  # By daemon; naming one starts it.
    area: int | None = None  # Of the loopback in OSPF; the area address in IS-IS.
    level: str | None = None
    sysctls: dict[str, str] = field(default_factory=dict)
    root: Path | None = None  # Another system's root folder, to run its FRR.
    stage: Path | None = None  # Where a build of mrtd is staged, as seen from the root.
    addresses: list[str] = field(default_factory=list)  # More prefixes on the loopback.
    externals: list[str] = field(default_factory=list, repr=False)
    answered_blocks: list[str] = field(default_factory=list)
    ports: list[Port] = field(default_factory=list, repr=False)

    @property
    def router_id(self) -> str:
        return f"10.0.{self.number >> 8}.{self.number & 255}"

    def address(self, family: int = 4) -> str:
        """Where probes are sent: a router's loopback, or a host's interface."""
        if self.is_host:
            return self.ports[0].address(family)
        return self.router_id if family == 4 else f"2001:db8::{self.number:x}"

    def announce(self, prefix: str) -> None:
        """Redistribute a prefix into the IGP, and answer probes anywhere in it."""
        self.externals.append(prefix)
        self.answered_blocks.append(prefix)


@dataclass(eq=False)
class Port:
    """One node's attachment to a link."""

    node: Node
    link: Link = field(repr=False)
    position: int
    interface: str
    cost: int
    config: dict[str, str] = field(default_factory=dict)  # Interface commands, by daemon.

    @property
    def name(self) -> str:
        return f"{self.link.name}:{self.node.name}"

    @property
    def mac(self) -> str:
        return (b"\2\0" + self.link.number.to_bytes(3, "big") + bytes([self.position])).hex(":")

    def address(self, family: int = 4) -> str:
        number = self.link.number
        if family == 6:
            return f"2001:db8:1:{number:x}::{self.position:x}"
        if self.link.kind == "unnumbered":
            return self.node.router_id
        return f"10.{128 + (number >> 8)}.{number & 255}.{self.position}"


@dataclass(eq=False)
class Link:
    """A wire between two nodes, or a LAN of many."""

    name: str
    number: int
    kind: str = "point-to-point"
    is_lan: bool = False
    area: int = 0
    level: str | None = None
    bfd: bool = True
    mtu: int = 1600
    igp: bool = True  # False keeps the link and its subnet out of the IGP.
    paced_carrier: bool = False  # Report carrier at most once a second, like a real NIC.
    ports: list[Port] = field(default_factory=list, repr=False)

    @property
    def router_ports(self) -> list[Port]:
        return [port for port in self.ports if not port.node.is_host]

    @property
    def has_adjacencies(self) -> bool:
        return self.igp and len(self.router_ports) > 1

    def port(self, node: str) -> Port:
        for port in self.ports:
            if port.node.name == node:
                return port
        raise LabError(f"{node!r} is not on link {self.name!r}")


class Network:
    """What a Lab starts. One description can be started any number of times."""

    def __init__(self, igp: str = "ospf", *, families: tuple[int, ...] | None = None,
                 timers: Timers = Timers(), bfd: bool = True, level: str = "2",
                 metric_style: str = "wide", mrt_only: bool = False,
                 nexthop_objects: bool = True) -> None:
        if igp not in IGP_FAMILIES:
            raise LabError(f"unknown IGP {igp!r}: choose from {', '.join(IGP_FAMILIES)}")
        if families and igp != "isis" and families != IGP_FAMILIES[igp]:
            raise LabError(f"{igp} cannot carry the address families {families}")
        self.igp = igp
        self.families = families or IGP_FAMILIES[igp]
        self.timers = timers
        self.bfd = bfd
        self.level = level
        self.metric_style = metric_style
        self.mrt_only = mrt_only
        self.nexthop_objects = nexthop_objects
        self.nodes: dict[str, Node] = {}
        self.links: dict[str, Link] = {}
        self._bulk_used = {4: 0, 6: 0}

    @property
    def routers(self) -> list[Node]:
        return [node for node in self.nodes.values() if not node.is_host]

    def router(self, name: str, **settings: Any) -> Node:
        """Add a router, or change one. The settings are Node's fields."""
        if name not in self.nodes:
            if name in self.links:
                raise LabError(f"{name!r} already names a link")
            if len(self.nodes) == MAX_NODES:
                raise LabError(f"a lab holds at most {MAX_NODES} routers and hosts")
            self.nodes[name] = Node(name, len(self.nodes) + 1)
        node = self.nodes[name]
        for key, value in settings.items():
            if key not in vars(node):
                raise LabError(f"a router has no setting {key!r}")
            setattr(node, key, value)
        return node

    def host(self, name: str, router: str, **settings: Any) -> Node:
        """Add a host behind a router. The settings are those of the link between them."""
        node = self.router(name, is_host=True, mrtd=False)
        settings = {"kind": "broadcast", "mtu": 1500, **settings}
        self.link(name, router, **settings)
        return node

    def link(self, first: str, second: str, cost: int = 10, reverse_cost: int | None = None,
             **settings: Any) -> Link:
        """Join two routers, adding them if new. The settings are Link's fields."""
        if first == second:
            raise LabError(f"a link joins {first!r} to itself")
        costs = {first: cost, second: cost if reverse_cost is None else reverse_cost}
        return self._add_link(f"{first}-{second}", costs, settings)

    def lan(self, *members: str, cost: int = 10, costs: dict[str, int] | None = None,
            **settings: Any) -> Link:
        """Put routers on one segment; `costs` overrides `cost` for some of them."""
        if len(members) > MAX_LAN_PORTS:
            raise LabError(f"a LAN holds at most {MAX_LAN_PORTS} routers")
        every_cost = {member: (costs or {}).get(member, cost) for member in members}
        return self._add_link("lan", every_cost, {"kind": "broadcast", "is_lan": True, **settings})

    def _add_link(self, stem: str, costs: dict[str, int], settings: dict[str, Any]) -> Link:
        if len(self.links) == MAX_LINKS:
            raise LabError(f"a lab holds at most {MAX_LINKS} links")
        nodes = [self.router(member) for member in costs]
        name = stem = settings.pop("name", stem)
        copies = 1
        while name in self.links or name in self.nodes:
            copies += 1
            name = f"{stem}#{copies}"
        settings.setdefault("bfd", self.bfd)
        link = Link(name, len(self.links) + 1, **settings)
        if link.kind not in LINK_KINDS:
            raise LabError(f"unknown link kind {link.kind!r}: choose from {', '.join(LINK_KINDS)}")
        for position, node in enumerate(nodes, 1):
            port = Port(node, link, position, f"eth{len(node.ports)}", costs[node.name])
            link.ports.append(port)
            node.ports.append(port)
        self.links[name] = link
        return link

    def announce_many(self, router: str, count: int, family: int = 4) -> list[str]:
        """Have a router redistribute `count` host routes. Returns their addresses."""
        if self._bulk_used[family] + count > _BULK_SIZE:
            raise LabError(f"a lab holds at most {_BULK_SIZE} bulk prefixes")
        first = _BULK_BASE[family] + self._bulk_used[family]
        self._bulk_used[family] += count
        addresses = [str(first + offset) for offset in range(count)]
        node = self.nodes[router]
        node.externals += addresses
        node.answered_blocks += map(str, ipaddress.summarize_address_range(first,
                                                                           first + count - 1))
        return addresses

    def pace_bfd(self) -> None:
        """Slow BFD down to what one machine can bear, since bfdd runs at real-time priority."""
        sessions = sum(len(link.router_ports) * (len(link.router_ports) - 1)
                       for link in self.links.values() if link.bfd) * len(self.igp.split("+"))
        interval_ms = max(self.timers.bfd_interval_ms, 1000 * sessions // _BFD_PACKETS_PER_S)
        self.timers = replace(self.timers, bfd_interval_ms=interval_ms)

    def detection_s(self, ports: Collection[Port], loss: str) -> float:
        """How long the routers that keep their carrier take to notice that these ports are cut."""
        return max((self.timers.bfd_detection_s if port.link.bfd else self.timers.dead_s
                    for port in ports
                    if loss != "carrier" or not set(port.link.ports) <= set(ports)), default=0)

    def port(self, node: str, neighbour: str) -> Port:
        """The first port of `node` that faces `neighbour`."""
        for port in self.nodes[node].ports:
            if any(other.node.name == neighbour for other in port.link.ports):
                return port
        raise LabError(f"no link joins {node!r} and {neighbour!r}")

    def find(self, name: str) -> Node | Link | Port:
        """Look up a router ("a"), a link ("a-b" or "b-a") or a port ("lan:a")."""
        if name in self.nodes:
            return self.nodes[name]
        if name in self.links:
            return self.links[name]
        for link in self.links.values():
            if not link.is_lan and name == "-".join(end.node.name for end in link.ports[::-1]):
                return link
            for port in link.ports:
                if port.name == name:
                    return port
        raise LabError(f"no router, link or port is called {name!r}")
