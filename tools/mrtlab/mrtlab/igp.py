# SPDX-License-Identifier: GPL-2.0-or-later
"""What differs between ospfd, ospf6d and isisd: configuration, and reading their state."""

import re
from abc import ABC, abstractmethod
from collections import Counter

from .daemon import CommandRefused, Daemon
from .errors import LabError
from .network import Network, Node, Port, family_of

BFD_PROFILE = "lab"
_SOON_S = 10


def _event_table(daemon: Daemon, table: str) -> str:
    try:
        return daemon.command(f"show thread {table}")
    except CommandRefused:  # FRR 9 renamed threads to events.
        return daemon.command(f"show event {table}")


class Igp(ABC):
    daemon: str
    router_line: str
    spf_event: str  # The function that runs SPF, as the event loop's tables name it.
    work_events: tuple[str, ...]  # Timers that, when due soon, will change routes.
    stock_spf_line: str
    drain_line: str
    max_cost = 65535

    def __init__(self, network: Network) -> None:
        self.network = network
        self.timers = network.timers

    def configuration(self, node: Node) -> list[str]:
        lines = [self.router_line, *self.router_lines(node)]
        if self.timers.spf_delay_ms is not None:
            lines.append(self.spf_line(self.timers.spf_delay_ms))
        lines += ["exit", "interface lo", *self.loopback_lines(node), "exit"]
        for port in node.ports:
            if not port.link.igp:
                continue
            if not 1 <= port.cost <= self.max_cost:
                raise LabError(f"cost {port.cost} of {port.name} is outside "
                               f"{self.daemon}'s range, 1 to {self.max_cost}")
            lines += [f"interface {port.interface}", *self.port_lines(port), "exit"]
        return lines + (self.drain_lines(node) if node.drained else [])

    def drain_lines(self, node: Node, drained: bool = True) -> list[str]:
        """The configuration that takes transit traffic off a router, or lets it back."""
        return [self.router_line, self.drain_line if drained else f"no {self.drain_line}", "exit"]

    def set_spf_delay(self, daemon: Daemon, delay_ms: int | None) -> None:
        line = self.stock_spf_line if delay_ms is None else self.spf_line(delay_ms)
        daemon.configure(self.router_line, line)

    def run_delayed_spf(self, daemon: Daemon) -> None:
        """Timers come first in the event loop, so SPF runs before the daemon's next answer."""
        daemon.command(f"expire timers {self.spf_event}")

    def spf_runs(self, daemon: Daemon) -> int:
        """The event loop's count is the one SPF counter that all three daemons have."""
        rows = [line.split() for line in _event_table(daemon, "cpu").splitlines()]
        return max((int(row[2]) for row in rows if row and row[-1].endswith(self.spf_event)),
                   default=0)

    def pending_work(self, daemon: Daemon) -> str | None:
        timers = re.findall(r"(\w+)\)? +(\d+):(\d+):(\d+)", _event_table(daemon, "timers"))
        for name, hours, minutes, seconds in timers:
            is_soon = int(hours) == int(minutes) == 0 and int(seconds) < _SOON_S
            if name == self.spf_event or (is_soon and name in self.work_events):
                return str(name)
        return None

    @abstractmethod
    def router_lines(self, node: Node) -> list[str]: ...

    @abstractmethod
    def loopback_lines(self, node: Node) -> list[str]: ...

    @abstractmethod
    def port_lines(self, port: Port) -> list[str]: ...

    @abstractmethod
    def spf_line(self, delay_ms: int) -> str: ...

    @abstractmethod
    def neighbours(self, daemon: Daemon) -> Counter[str]:
        """How many neighbours on each interface have reached their final state."""

    @abstractmethod
    def versions(self, daemon: Daemon) -> dict[str, str]:
        """The sequence number of each LSA or LSP that describes the graph."""

    def can_meet(self, port: Port, peer: Port) -> bool:
        return port.link.igp and not peer.node.is_host


def _loopback_area(node: Node) -> int:
    if node.area is not None:
        return node.area
    return min((port.link.area for port in node.ports if port.link.igp), default=0)


def _has_externals(node: Node, family: int) -> bool:
    return any(family_of(block) == family for block in node.answered_blocks)


def _sequence_numbers(database: str, scope: str, entry: str) -> dict[str, str]:
    """Map scope and id to sequence number, given patterns for a heading and for an entry."""
    parts = re.split(scope, database)
    return {" ".join([heading, *name.split()]): sequence
            for heading, body in zip(parts[1::2], parts[2::2])
            for name, sequence in re.findall(entry, body, re.M)}


class Ospf(Igp):
    daemon = "ospfd"
    router_line = "router ospf"
    spf_event = "ospf_spf_calculate_schedule_worker"
    work_events: tuple[str, ...] = ("ospf_wait_timer", "ospf_abr_task_timer",
                                    "ospf_distribute_list_update_timer")
    stock_spf_line = "no timers throttle spf"
    drain_line = "max-metric router-lsa administrative"
    prefix = "ip ospf"

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        # ospfd routes externals a second after each SPF; only a network with some waits.
        if any(_has_externals(node, 4) for node in network.routers):
            self.work_events += ("ospf_ase_calculate_timer",)

    def router_lines(self, node: Node) -> list[str]:
        lines = [f"ospf router-id {node.router_id}"]
        if self.timers.spf_delay_ms is not None:
            lines += ["timers throttle lsa all 0", "timers lsa min-arrival 0"]
        if node.opaque:
            lines.append("capability opaque")
        if _has_externals(node, 4):
            lines.append("redistribute kernel")
        return lines

    def loopback_lines(self, node: Node) -> list[str]:
        return [f"{self.prefix} area {_loopback_area(node)}"]

    def network_type(self, port: Port) -> str:
        return "point-to-point" if port.link.kind == "unnumbered" else port.link.kind

    def port_lines(self, port: Port) -> list[str]:
        link = port.link
        words = [f"cost {port.cost}", f"hello-interval {self.timers.hello_s}",
                 f"dead-interval {self.timers.dead_s}", "retransmit-interval 1"]
        if link.kind != "broadcast":
            words.append(f"network {self.network_type(port)}")
        if not link.has_adjacencies:
            words.append("passive")
        elif link.bfd:
            words += ["bfd", f"bfd profile {BFD_PROFILE}"]
        return [f"{self.prefix} {word}" for word in [*words, f"area {link.area}"]]

    def spf_line(self, delay_ms: int) -> str:
        return f"timers throttle spf {delay_ms} {delay_ms} {delay_ms}"

    def neighbours(self, daemon: Daemon) -> Counter[str]:
        table = daemon.command("show ip ospf neighbor")
        return Counter(re.findall(r"(?:Full/|2-Way/DROther).* ([^\s:]+):\d+\.", table))

    def versions(self, daemon: Daemon) -> dict[str, str]:
        database = "".join(daemon.command(f"show ip ospf database {kind}")
                           for kind in ("router", "network"))
        return _sequence_numbers(database, r"(\w+ Link States \(Area [\d.]+)",
                                 r"Link State ID: (.*\n.*)\s+LS Seq Number: (\w+)")


class Ospf6(Ospf):
    daemon = "ospf6d"
    router_line = "router ospf6"
    spf_event = "ospf6_spf_calculation_thread"
    work_events = ("wait_timer", "ospf6_abr_task_timer", "ospf6_asbr_routemap_update_timer")
    prefix = "ipv6 ospf6"

    def drain_lines(self, node: Node, drained: bool = True) -> list[str]:
        """By cost (RFC 6987), since with `stub-router` ospf6d finds no routes of its own."""
        return [line for port in node.ports if port.link.igp for line in (
            f"interface {port.interface}",
            f"{self.prefix} cost {self.max_cost if drained else port.cost}", "exit")]

    def router_lines(self, node: Node) -> list[str]:
        lines = [f"ospf6 router-id {node.router_id}"]
        if self.timers.spf_delay_ms is not None:
            lines.append("timers lsa min-arrival 0")
        if _has_externals(node, 6):
            lines.append("redistribute kernel")
        return lines

    def network_type(self, port: Port) -> str:
        if port.link.kind == "point-to-multipoint":
            raise LabError(f"link {port.link.name}: point-to-multipoint needs OSPFv2")
        return super().network_type(port)

    def neighbours(self, daemon: Daemon) -> Counter[str]:
        table = daemon.command("show ipv6 ospf6 neighbor")
        return Counter(re.findall(r"(?:Full/|Twoway/DROther).* (\S+)\[", table))

    def versions(self, daemon: Daemon) -> dict[str, str]:
        database = "".join(daemon.command(f"show ipv6 ospf6 database {kind}")
                           for kind in ("router", "network"))
        return _sequence_numbers(database, r"\(Area ([\d.]+)",
                                 r"^((?:Rtr|Net) +\S+ +\S+) +\d+ +(\w+)")


class Isis(Igp):
    daemon = "isisd"
    router_line = "router isis lab"
    spf_event = "isis_run_spf_cb"
    work_events = ("lsp_refresh", "lsp_l1_refresh_pseudo", "lsp_l2_refresh_pseudo", "isis_run_dr")
    stock_spf_line = "no spf-delay-ietf"
    drain_line = "set-overload-bit"
    _TYPES = {"1": "level-1", "2": "level-2-only", "1-2": "level-1-2"}

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self.max_cost = (1 << 24) - 1 if network.metric_style == "wide" else 63

    def _level(self, node: Node) -> str:
        return node.level or self.network.level

    def router_lines(self, node: Node) -> list[str]:
        lines = [] if self.timers.spf_delay_ms is None else ["lsp-gen-interval 1"]
        lines += [f"is-type {self._TYPES[self._level(node)]}",
                  f"metric-style {self.network.metric_style}",
                  f"net 49.{node.area or 0:04}.0000.0000.{node.number:04}.00"]
        return lines + [f"redistribute ipv{family} kernel level-{self._level(node)[-1]}"
                        for family in self.network.families if _has_externals(node, family)]

    def _join(self) -> list[str]:
        return [f"{'ip' if family == 4 else 'ipv6'} {self.router_line}"
                for family in self.network.families]

    def loopback_lines(self, node: Node) -> list[str]:
        return [*self._join(), "isis passive"]

    def port_lines(self, port: Port) -> list[str]:
        link = port.link
        if link.kind == "point-to-multipoint":
            raise LabError(f"link {link.name}: point-to-multipoint needs OSPFv2")
        words = [f"metric {port.cost}", f"hello-interval {self.timers.hello_s}",
                 f"hello-multiplier {max(2, self.timers.dead_s // self.timers.hello_s)}",
                 "csnp-interval 1", "psnp-interval 1"]
        if link.kind != "broadcast":
            words.append("network point-to-point")
        if link.level:
            words.append(f"circuit-type {self._TYPES[link.level]}")
        if not link.has_adjacencies:
            words.append("passive")
        elif link.bfd:
            words += ["bfd", f"bfd profile {BFD_PROFILE}"]
        return self._join() + [f"isis {word}" for word in words]

    def spf_line(self, delay_ms: int) -> str:
        return (f"spf-delay-ietf init-delay {delay_ms} short-delay {delay_ms} "
                f"long-delay {delay_ms} holddown 1000 time-to-learn 500")

    def can_meet(self, port: Port, peer: Port) -> bool:
        levels = {"1", "2"}.intersection(self._level(port.node), self._level(peer.node),
                                         port.link.level or "1-2")
        if (port.node.area or 0) != (peer.node.area or 0):
            levels.discard("1")
        return bool(levels) and super().can_meet(port, peer)

    def neighbours(self, daemon: Daemon) -> Counter[str]:
        rows = re.findall(r"^ *(\S+) +(\S+) +\d +Up ", daemon.command("show isis neighbor"), re.M)
        return Counter(interface for _, interface in set(rows))

    def versions(self, daemon: Daemon) -> dict[str, str]:
        return _sequence_numbers(daemon.command("show isis database"), r"IS-IS (Level-\d)",
                                 r"^(\S+-\w\w) [ *]+\d+ +(0x\w+) +0x\w+ +\d")


def igps_of(network: Network) -> list[Igp]:
    kinds: dict[str, type[Ospf] | type[Isis]] = {"ospf": Ospf, "ospf6": Ospf6, "isis": Isis}
    return [kinds[name](network) for name in network.igp.split("+")]
