# SPDX-License-Identifier: GPL-2.0-or-later
"""Links as they come: LANs, parallel, unnumbered, point-to-multipoint, one-way, of any cost."""

import pytest
from mrtlab import Network, from_links, grid
from views import expect, graphs, links_with, protection, repaired_paths, restore

PRIORITY_COMMANDS = {"ospfd": "ip ospf priority", "ospf6d": "ipv6 ospf6 priority",
                     "isisd": "isis priority"}

every_igp = pytest.mark.parametrize("igp", ["ospf+ospf6", "isis"])


def elect(network, link, router):
    """Makes a router the DR or DIS. In OSPF, no other can be."""
    daemons = ["isisd"] if network.igp == "isis" else [f"{igp}d" for igp in network.igp.split("+")]
    for port in link.ports:
        priority = 100 if port.node.name == router else 0
        port.config |= {daemon: f"{PRIORITY_COMMANDS[daemon]} {priority}" for daemon in daemons}


def lans_of(graph):
    return sorted(node["id"] for node in graph["nodes"] if node["pseudonode"])


def campus(igp):
    """Four routers on a LAN, each with a dearer way round, and e behind d."""
    network = Network(igp)
    network.lan("a", "b", "c", "d")
    for first, second, cost in ("a", "b", 30), ("b", "c", 30), ("c", "e", 30), ("d", "e", 10):
        network.link(first, second, cost, bfd=False)
    return network


@every_igp
@pytest.mark.long
def test_lan_loses_a_port_its_designated_router_and_itself(start_with_control, assert_repaired,
                                                           igp):
    """A LAN is a node of the graph, but never a place to send a repair to. A neighbour that has
    left stays in the database for a while, with no adjacency behind it.
    """
    labs = lab, _ = start_with_control(campus(igp))
    # The highest router ID or MAC address wins.
    assert all(lan.startswith(("10.0.0.4[", "0000.0000.0004."))
               for graph in graphs(lab) for lan in lans_of(graph))
    # isisd can still be about to reissue an LSP of the LAN.
    expect(lambda: (protection(lab, "a", "d"), protection(lab, "a", "e")), ("link", "node"))
    lab.wait_ready()

    assert_repaired(labs, "lan:a", pairs=[("a", "c"), ("a", "e"), ("c", "a"), ("e", "a")])
    restore(labs)
    assert_repaired(labs, "lan")
    restore(labs)
    assert_repaired(labs, "d", loss="silent", pairs=[("a", "e"), ("b", "e"), ("c", "e")])
    lab.wait_ready()
    assert all(len(lans_of(graph)) == 1 for graph in graphs(lab))


@every_igp
def test_one_neighbour_lost_on_a_live_lan(start_with_control, igp):
    """Both ends still reach the DR, so the database never changes and the IGP never heals."""
    network = Network(igp, mrt_only=True)
    elect(network, network.lan("a", "b", "c"), "c")
    network.link("a", "d", 30, bfd=False)
    network.link("d", "b", 30, bfd=False)
    lab, control = start_with_control(network)
    pairs = {("a", "b"), ("b", "a")}

    for each in lab, control:
        each.switch.isolate([network.find("lan:a"), network.find("lan:b")])
    expect(lambda: [lab[name].mrt()["activeRepairs"] for name in "ab"], [len(lab.igps)] * 2)
    assert lab.losing_pairs() == set()
    assert control.losing_pairs() == pairs
    assert lab.trace("a", "c").path == ["a", "c"]
    expect(lambda: "draining" in str(lab["a"].mrt("repair")), True)
    assert lab.losing_pairs() == set()


@every_igp
def test_triangle_of_default_ethernets(start_with_control, assert_repaired, igp):
    """Each link is a LAN of two, so distances must be taken to the LAN or no alternate is found.
    Ids coincide: two OSPFv3 DRs have one interface ID, and an OSPFv2 DR's address is its router ID.
    """
    network = Network(igp, bfd=False)
    for first, second in "ab", "bc", "ca":
        link = network.link(first, second, kind="broadcast")
        elect(network, link, first)
    if igp != "isis":
        address = network.port("a", "b").address()
        network.router("a", config={"ospfd": f"router ospf\nospf router-id {address}"})
    labs = lab, _ = start_with_control(network)
    for graph in graphs(lab):
        assert len(lans_of(graph)) == 3
        if graph["igp"] == "ospf":
            assert f"{address}[{address}]" in lans_of(graph)
        if graph["igp"] == "ospf6":
            assert len({lan.split("[")[1] for lan in lans_of(graph)}) < 3
    assert {protection(lab, source, target, family) for source in "abc" for target in "abc"
            for family in network.families if source != target} == {"link"}
    assert_repaired(labs, "a-b", pairs=[("a", "b"), ("b", "a")])

    # A mark names a LAN by its DR, and leaves the whole of it out (RFC 7811, 5.4).
    lab["a"]["mrtd"].configure(f"interface {network.port('a', 'c').interface}", "mrt ineligible")
    expect(lambda: {area["islandSize"] for area in lab["b"].mrt()["areas"]}, {2})


@every_igp
def test_parallel_unnumbered_and_extreme_links(start_with_control, assert_repaired, igp):
    """The way round costs more than a metric can hold. Parallel links fall with their router."""
    most = 0xFFFFFD if igp == "isis" else 0xFFFE
    network = from_links(f"b-c:1 c-d:{most} d-a:{most}", igp, bfd=False)
    network.link("a", "b", 1, 3, kind="unnumbered", bfd=True)
    network.link("a", "b", 2, 1, kind="unnumbered")
    labs = lab, _ = start_with_control(network)
    for graph in graphs(lab):
        assert links_with(lab, graph, "drained") == set()
        assert links_with(lab, graph, "ambiguous") == (set() if graph["igp"] == "ospf6"
                                                       else {"b-a"})

    assert repaired_paths(labs, "a-b", [("a", "b"), ("a", "c")], loss="silent") == [
        {"a-b#2"}, {"d-a c-d"}]
    restore(labs)
    assert_repaired(labs, "b", pairs=[("a", "c"), ("c", "a")])


@every_igp
def test_one_way_link(start_with_control, assert_repaired, igp):
    labs = lab, _ = start_with_control(from_links("a-b b-c c-d d-a:15", igp))
    assert_repaired(labs, "a-b:a", loss="one-way", pairs=[("a", "b"), ("a", "c")])
    lab.wait_converged()


def test_point_to_multipoint(start_with_control, assert_repaired):
    """The database shows separate links, but those of one interface fail together."""
    network = Network("ospf")
    network.lan("a", "b", "c", kind="point-to-multipoint")
    for router in "abc":
        network.link(router, "d", 30, bfd=False)
    labs = lab, _ = start_with_control(network)
    assert [len(graph["links"]) for graph in graphs(lab)] == [6]
    assert [warning["code"] for warning in lab["a"].mrt()["warnings"]].count("sharedInterface") == 1
    assert "sharedInterface" not in lab["d"].mrt_warnings()
    assert_repaired(labs, "lan:a", pairs=[("a", "b"), ("a", "c"), ("b", "a"), ("c", "a")])


def test_grid_of_equal_costs(start_with_control, assert_repaired):
    """Nearly every route has several next hops, and they need different repairs."""
    labs = lab, _ = start_with_control(grid(3, 4, bfd=False))
    assert len(graphs(lab)) == 1
    assert protection(lab, "r1", "r12") == "node"
    assert_repaired(labs, "r6", pairs=[("r5", "r8"), ("r2", "r10")])
