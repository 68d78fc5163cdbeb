# SPDX-License-Identifier: GPL-2.0-or-later
"""Drained routers and links, `mrt ineligible` and `mrt root-priority`."""

import pytest
from mrtlab import from_links
from views import expect, graphs, links_with, name_of, protection, repaired_paths, restore

LARGEST_COST = {"ospf+ospf6": 0xFFFF, "isis": 0xFFFFFE}


def roots(lab):
    return {name_of(lab, area["root"]) for router in lab.running("mrtd")
            for area in router.mrt()["areas"] if "root" in area}


def detours(igp):
    """x, m and i are loop-free alternates from s to d. But x and d-m are drained, and d-i is to be
    ineligible, which leaves the dearest way.
    """
    network = from_links(f"s-d:3 s-x:5 d-x:1 s-m:2 d-m:{LARGEST_COST[igp]}:2 s-i:2 d-i:2 "
                         "s-p:5 d-p:20", igp, bfd=False)
    network.router("x", drained=True, config={"mrtd": "mrt root-priority 0"})
    network.router("m", config={"mrtd": "mrt root-priority 10"})
    return network


@pytest.mark.parametrize("igp", LARGEST_COST)
def test_repairs_keep_off_what_is_excluded(start_with_control, assert_repaired, igp):
    """A repair must not undo an operator's drain, nor cut the drained router off."""
    labs = lab, _ = start_with_control(detours(igp))
    assert "drained" in lab["x"].mrt_warnings()
    assert roots(lab) == {"m"}

    lab["d"].vtysh("configure", f"interface {lab.network.port('d', 'i').interface}",
                   "mrt ineligible")
    lab["p"].vtysh("configure", "mrt root-priority 9")
    expect(lambda: roots(lab), {"p"})
    lab.wait_protected()
    for graph in graphs(lab):
        assert [name_of(lab, node["id"]) for node in graph["nodes"] if node["drained"]] == ["x"]
        assert links_with(lab, graph, "drained") - {"s-x", "d-x"} == {"d-m"}
        assert links_with(lab, graph, "ineligible") == {"d-i"}

    there, back, to_drained = repaired_paths(labs, "s-d", [("s", "d"), ("d", "s"), ("s", "x")])
    assert (there, back) == ({"s-p d-p"}, {"d-p s-p"})
    assert to_drained <= {"s-x", "s-p d-p d-x"}
    restore(labs)

    # A primary link that is ineligible has a repair all the same (RFC 7811, 5.4).
    assert_repaired(labs, "d-i", pairs=[("d", "i"), ("i", "d")])


@pytest.mark.parametrize("igp", LARGEST_COST)
def test_drained_router_is_no_last_resort(start_with_control, assert_repaired, igp):
    network = from_links("s-d s-x d-x", igp, bfd=False)
    network.router("x", drained=True)
    labs = lab, _ = start_with_control(network)
    for family in network.families:
        assert protection(lab, "s", "d", family) in ("noOtherPath", "noSafeEndpoint")
    assert lab.lost_during("s-d", pairs=[("s", "d"), ("s", "x")]) == {("s", "d")}
    lab.heal_after_spf()
    lab.wait_converged()

    for each in labs:
        for protocol in each.igps:
            each["x"][protocol.daemon].configure(*protocol.drain_lines(network.nodes["x"], False))
    expect(lambda: {protection(lab, "s", "d", family) for family in network.families}, {"link"})
    restore(labs)
    assert_repaired(labs, "s-d", pairs=[("s", "d"), ("d", "s")])
