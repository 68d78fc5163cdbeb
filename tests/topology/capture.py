#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-or-later
"""Records stock FRR's LSAs, LSPs and routes in seeds/, for test_captured.c and the fuzzers.

Run as root, with PYTHONPATH=tools/mrtlab. NAME.lsdb holds an area's live records end to end, as
they were flooded. NAME.routes lists the router, prefix and metric of each route that FRR computed
on the routers inside that area.
"""

import socket
import sys
import time
from collections import defaultdict
from pathlib import Path

from mrtlab.lab import Lab
from mrtlab.network import Network

SEEDS = Path(__file__).parent / "seeds"
ETH_P_ALL = 3
OSPF = 89
MAX_AGE = 3600
AS_SCOPE = -1


def backbone(igp, **settings):
    """Routers a to f have the numbers 1 to 6; f is to be drained."""
    net = Network(igp, bfd=False, **settings)
    net.lan("a", "b", "c", costs={"a": 5, "b": 7})
    net.link("a", "d", 11, 22)
    net.link("a", "d", 21, 12)
    net.link("c", "d", 30, kind="unnumbered" if igp == "ospf" else "point-to-point")
    net.link("b", "e", 3, 40, kind="point-to-multipoint" if igp == "ospf" else "point-to-point")
    net.link("d", "e", 9, kind="broadcast")
    net.link("b", "f", 1)
    net.link("d", "f", 1)
    return net


def ospf_areas(igp):
    """g and h are in an NSSA behind d; i is in a normal area behind c."""
    net = backbone(igp)
    net.link("d", "g", area=1)
    net.link("g", "h", area=1)
    net.link("c", "i", area=2)
    daemon = f"{igp}d"
    for name in "dgh":
        net.router(name, config={daemon: f"router {igp}\narea 0.0.0.1 nssa"})
    drain = "max-metric router-lsa" if igp == "ospf" else "stub-router"
    net.router("f", config={daemon: f"router {igp}\n{drain} administrative"})
    for number, name in enumerate("ehi"):
        net.router(name).announce(f"198.18.{number}.0/25" if igp == "ospf"
                                  else f"2001:db8:e:{number}::/65")
    for name, area in ("g", 1), ("h", 1), ("i", 2):
        net.router(name, area=area)
    return net, {0: "abef", 1: "gh"}


def isis_levels(style, extra=""):
    """g and h are at level 1 behind d."""
    net = backbone("isis", metric_style=style)
    net.link("d", "g", level="1")
    net.link("g", "h", level="1")
    net.router("d", level="1-2", area=1)
    for name in "gh":
        net.router(name, level="1", area=1)
    for node in net.routers:
        own = extra + ("\nset-overload-bit" if node.name == "f" else "")
        node.config["isisd"] = f"router isis lab\nlsp-mtu 512\n{own}"
        for port in node.ports if "mpls-te" in extra else []:
            port.config["zebra"] = "link-params\nenable\nexit-link-params"
    net.announce_many("e", 60)
    return net, {2: "abcef", 1: "gh"}


def lsas_of(packet, version):
    """Yields the scope, key, sequence number and bytes of an update's LSAs; None if flushed."""
    offset = 28 if version == 2 else 20
    while packet[1] == 4 and offset < int.from_bytes(packet[2:4]):
        lsa = packet[offset:offset + int.from_bytes(packet[offset + 18:offset + 20])]
        offset += len(lsa)
        kind = lsa[3:4] if version == 2 else lsa[2:4]
        scope = AS_SCOPE if lsa[3] == 5 else int.from_bytes(packet[8:12])
        yield (scope, kind + lsa[4:12], int.from_bytes(lsa[12:16], signed=True),
               lsa if int.from_bytes(lsa[:2]) < MAX_AGE else None)


def records_of(frame):
    payload = frame[14:]
    if frame[12:14] == b"\x08\x00" and payload[9] == OSPF:
        yield from lsas_of(payload[20:], 2)
    elif frame[12:14] == b"\x86\xdd" and payload[6] == OSPF:
        yield from lsas_of(payload[40:], 3)
    elif payload.startswith(b"\xfe\xfe\x03\x83") and payload[7] in (18, 20):
        lsp = payload[3:3 + int.from_bytes(payload[11:13])]
        yield (1 if lsp[4] == 18 else 2, lsp[12:20], int.from_bytes(lsp[20:24]),
               lsp if any(lsp[10:12]) else None)


def listen(sniffer, databases, quiet_s=8):
    """Keeps the newest instance of each record, until none has come for a while."""
    last_news = time.monotonic()
    while time.monotonic() < last_news + quiet_s:
        for scope, key, sequence, record in records_of(sniffer.recv(1 << 16)):
            rank = sequence, record is None
            if key not in databases[scope] or rank > databases[scope][key][0]:
                databases[scope][key] = rank, record
                last_news = time.monotonic()


def routes_of(router, igp):
    node = router.node
    node_id = f"0000.0000.{node.number:04}" if igp == "isis" else node.router_id
    for family in "ip", "ipv6":
        for prefix, routes in router["zebra"].json(f"show {family} route").items():
            yield from (f"{node_id} {prefix} {route['metric']}\n" for route in routes
                        if route["protocol"] == igp)


def capture(name, net, inner_routers):
    databases = defaultdict(dict)
    lab = Lab(net, mrtd=False)
    try:
        sniffer = lab.switch.namespace.socket(socket.AF_PACKET, socket.SOCK_RAW,
                                              socket.htons(ETH_P_ALL))
        sniffer.setsockopt(socket.SOL_SOCKET, 33, 64 << 20)  # SO_RCVBUFFORCE
        lab.start()
        lab.wait_converged(reachable=False)
        listen(sniffer, databases)
        for area, routers in inner_routers.items():
            records = databases[area] | (databases[AS_SCOPE] if area == 0 else {})
            path = SEEDS / net.igp / f"{name}-{area}"
            path.with_suffix(".lsdb").write_bytes(
                b"".join(record or b"" for _, (_, record) in sorted(records.items())))
            path.with_suffix(".routes").write_text(
                "".join(line for router in routers for line in routes_of(lab[router], net.igp)))
    finally:
        lab.close()


NETWORKS = {
    "ospf": lambda: capture("area", *ospf_areas("ospf")),
    "ospf6": lambda: capture("area", *ospf_areas("ospf6")),
    "wide": lambda: capture("wide", *isis_levels("wide", "mpls-te on")),
    "narrow": lambda: capture("narrow", *isis_levels("narrow")),
    "transition": lambda: capture("transition", *isis_levels("transition")),
    "topologies": lambda: capture("topologies", *isis_levels("wide", "topology ipv6-unicast")),
}

if __name__ == "__main__":
    for network in sys.argv[1:] or NETWORKS:
        NETWORKS[network]()
