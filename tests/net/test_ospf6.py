# SPDX-License-Identifier: GPL-2.0-or-later
"""Repairs in OSPFv3, alone and beside OSPFv2."""

import ipaddress

from mrtlab import ring
from views import expect, graphs, protection, restore

EXTERNAL = "2001:db8:e::/48"


def tunnel_family(lab, source, target, family):
    """Of the outer header, while a repair is still on."""
    trace = lab.trace(source, target, family=family)
    assert trace.delivered
    return {ipaddress.ip_address(hop.destination).version for hop in trace.tunnelled}


def test_ipv6_only_network(start_with_control, assert_repaired):
    network = ring(5, "ospf6")
    network.host("h", "r1")
    network.router("r3").announce(EXTERNAL)
    labs = lab, _ = start_with_control(network)
    assert ":" in lab["r1"].mrt()["areas"][0]["redAddress"]
    assert (protection(lab, "r1", "r2"), protection(lab, "r1", "r3")) == ("link", "node")

    assert_repaired(labs, "r1-r2", loss="silent", pairs=[("h", "r2"), ("r2", "h")])
    restore(labs)
    assert_repaired(labs, "r2", pairs=[("h", "r3"), ("h", "r3", "2001:db8:e::1"), ("r3", "h")])


def test_ospfd_and_ospf6d_together(start_with_control, assert_repaired):
    """Each has trees and tunnels of its own. LSAs at MaxAge, and the loss of one daemon, must not
    disturb what is left.
    """
    network = ring(4, "ospf+ospf6", bfd=False)
    routes = [*network.announce_many("r2", 50, 4), *network.announce_many("r2", 50, 6)]
    labs = lab, _ = start_with_control(network)
    assert [graph["igp"] for graph in graphs(lab)] == ["ospf", "ospf6"]

    def externals():
        return sorted(prefix for route in lab["r1"].mrt("route")["routes"]
                      if (prefix := route["prefix"].split("/")[0]) in routes)

    expect(externals, sorted(routes))
    kept = routes[0], routes[-1]
    for each in labs:
        each["r2"].namespace.ip_batch([f"route del blackhole {route}" for route in routes[1:-1]])
    expect(externals, sorted(kept))
    assert_repaired(labs, "r1-r2", pairs=[("r1", "r2"), *(("r1", "r2", route) for route in kept)])
    restore(labs)

    lab["r1"]["mrtd"].command("mrt drill eth0")
    expect(lambda: [tunnel_family(lab, "r1", "r2", family) for family in (4, 6)], [{4}, {6}])
    lab["r1"]["ospf6d"].stop()
    assert_repaired(labs, "r1-r2", pairs=[("r1", "r2", lab["r2"].address(4))])
