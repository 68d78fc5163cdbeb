# SPDX-License-Identifier: GPL-2.0-or-later
"""What a node is told at its start: kernel settings, addresses and daemon configuration."""

import re

from .igp import BFD_PROFILE, Igp
from .network import Network, Node, Port, family_of

SYSCTLS = {
    "net.ipv4.conf.all.rp_filter": "0",
    "net.ipv4.conf.default.rp_filter": "0",
    "net.ipv4.conf.all.send_redirects": "0",
    "net.ipv4.conf.default.send_redirects": "0",
    "net.ipv4.igmp_max_memberships": "1024",
    "net.ipv6.conf.all.accept_dad": "0",
    "net.ipv6.conf.default.accept_dad": "0",
    "net.ipv6.conf.all.keep_addr_on_down": "1",
    # Hash on ports, so that the flows between one pair spread over equal-cost paths.
    "net.ipv4.fib_multipath_hash_policy": "1",
    "net.ipv6.fib_multipath_hash_policy": "1",
}
FORWARDING = {"net.ipv4.ip_forward": "1", "net.ipv6.conf.all.forwarding": "1"}


def plain_name(node: Node) -> str:
    """A unique name that is safe as a folder's and as a host's."""
    if re.fullmatch(r"[A-Za-z0-9]{1,12}", node.name):
        return node.name
    return f"node-{node.number}"


def port_commands(network: Network, port: Port) -> list[str]:
    unnumbered = port.link.kind == "unnumbered"
    commands = []
    if 4 in network.families:
        commands.append(f"address add {port.address(4)}/{32 if unnumbered else 24} "
                        f"dev {port.interface}")
    if 6 in network.families and not unnumbered:
        commands.append(f"address add {port.address(6)}/64 dev {port.interface}")
    return commands + [f"link set {port.interface} up"]


def ip_commands(network: Network, node: Node) -> list[str]:
    commands = ["link set lo up"]
    for port in node.ports:
        commands += port_commands(network, port)
    if node.is_host:
        gateway = node.ports[0].link.router_ports[0]
        return commands + [f"route add default via {gateway.address(family)}"
                           for family in network.families]
    addresses = [node.address(family) for family in network.families] + node.addresses
    commands += [f"address add {address} dev lo" for address in addresses]
    # zebra redistributes the blackholes; the local table, searched first, answers probes.
    commands += [f"route add local {block} dev lo table local" for block in node.answered_blocks]
    if node.externals:
        # Until it has seen a rule, the kernel takes the longest match of both tables at once.
        commands += ["rule add pref 1 lookup main", "rule del pref 1"]
    return commands + [f"route add blackhole {prefix}" for prefix in node.externals
                       if family_of(prefix) in network.families]


def _mrt_lines(network: Network) -> list[str]:
    lines = ["mrt policy mrt-only"] if network.mrt_only else []
    if network.timers.convergence_ms is not None:
        lines.append(f"mrt convergence-time {network.timers.convergence_ms}")
    return lines + ["mrt enable"]


def daemon_files(network: Network, node: Node, igps: list[Igp]) -> dict[str, str]:
    """The configuration of every daemon that this router may run."""
    timers = network.timers
    lines = {
        # zebra would reuse, for three minutes, a group that a cut has taken a member from.
        "zebra": ["zebra nexthop-group keep 1" if network.nexthop_objects
                  else "no zebra nexthop kernel enable"],
        "mrtd": _mrt_lines(network),
        **{igp.daemon: igp.configuration(node) for igp in igps},
    }
    if any(port.link.bfd and port.link.has_adjacencies for port in node.ports):
        lines["bfdd"] = ["bfd", f"profile {BFD_PROFILE}",
                         f"detect-multiplier {timers.bfd_multiplier}",
                         f"receive-interval {timers.bfd_interval_ms}",
                         f"transmit-interval {timers.bfd_interval_ms}", "exit", "exit"]
    for port in node.ports:
        for daemon, text in port.config.items():
            lines.setdefault(daemon, []).extend([f"interface {port.interface}", text, "exit"])
    for daemon, text in node.config.items():
        lines.setdefault(daemon, []).append(text)
    header = [f"hostname {plain_name(node)}", "log timestamp precision 3"]
    return {daemon: "\n".join(header + body) + "\n" for daemon, body in lines.items()}
