# SPDX-License-Identifier: GPL-2.0-or-later
"""Prefixes that another router can serve: other areas and levels, externals and anycast."""

import pytest
from mrtlab import Network, from_links, wait_until
from views import restore

# Each is a prefix and an address in it, by family.
EXTERNAL = {4: ("203.0.113.0/24", "203.0.113.1"), 6: ("2001:db8:e::/48", "2001:db8:e::1")}
FROM_NSSA = {4: ("198.51.100.0/24", "198.51.100.1"), 6: ("2001:db8:7::/48", "2001:db8:7::1")}
ANYCAST = {4: "192.0.2.1", 6: "2001:db8:a::1"}


def join_borders(network, first, second, **settings):
    """Two routers between the borders. The second reaches everything through the first."""
    network.link("near", first, **settings)
    network.link(first, second, **settings)
    network.link(second, "far", 60, **settings)


def add_services(network):
    """d and m both own an anycast address and announce an external prefix. d is nearer."""
    for name in "dm":
        for family in network.families:
            network.router(name).addresses.append(ANYCAST[family])
            network.router(name).announce(EXTERNAL[family][0])


def services(network, sources, owner):
    return [(source, owner, address) for source in sources for family in network.families
            for address in (ANYCAST[family], EXTERNAL[family][1])]


def await_pairs(labs, pairs):
    for lab in labs:
        lab.wait_ready()
        lab.wait_delivered(pairs)


def assert_m_takes_over(labs, failure, pairs, clients):
    """The pairs survive the failure, and m serves the clients. Without mrtd, nobody does."""
    lab, control = labs
    from_d, from_m = (services(lab.network, clients, owner) for owner in "dm")
    await_pairs(labs, pairs + from_d)
    assert lab.lost_during(failure, pairs=pairs + from_m) == set()
    everything = pairs + from_d + from_m
    assert control.lost_during(failure, pairs=everything) == set(everything)


def assert_every_gap_has_a_reason(lab):
    for router in lab.running("mrtd"):
        for route in router.mrt("route")["routes"]:
            assert route["protection"] != "none" or route["reason"] != "none", route


@pytest.mark.long
@pytest.mark.parametrize("failure", ["near", "d"], ids=["abr", "asbr"])
def test_loss_of_an_abr_and_of_an_asbr(start_with_control, failure):
    """Each gets a new network, since ospf6d 8.4 does not always survive a router's return.

    For one, two ABRs can learn each other's default route, and then both withdraw their own.
    """
    network = Network("ospf+ospf6", bfd=False)
    join_borders(network, "d", "m")
    network.link("near", "far")  # So far's own path to d runs through near.
    join_borders(network, "s", "a", area=1)
    join_borders(network, "t", "u", area=2)
    join_borders(network, "v", "w", area=3)
    for names, line in ((("t", "u"), "area 2 stub"), (("v", "w"), "area 3 nssa"),
                        (("near", "far"), "area 2 stub no-summary\narea 3 nssa no-summary")):
        for name in names:
            network.router(name, config={f"{igp}d": f"router {igp}\n{line}"
                                         for igp in ("ospf", "ospf6")})
    add_services(network)
    for prefix, _ in FROM_NSSA.values():
        network.router("v").announce(prefix)
    labs = lab, _ = start_with_control(network)
    await_pairs([lab], services(network, "stv", "d"))

    assert_every_gap_has_a_reason(lab)
    for family in network.families:
        assert lab["t"].mrt_route(ANYCAST[family])["prefix"].endswith("/0")
        for own in ANYCAST[family], network.port("d", "near").address(family):
            route = lab["d"].mrt_route(own)
            assert (route["reason"], route["repairs"]) == ("local", [])

    pairs = [("s", "d"), ("d", "s"), ("s", "t"), ("t", "d"), ("v", "d"),
             *(("d", "v", address) for _, address in FROM_NSSA.values())]
    assert_m_takes_over(labs, failure, pairs if failure == "near" else [], clients="stv")


def test_loss_of_a_level_1_2_router_and_of_an_anycast_owner(start_with_control):
    network = Network("isis", bfd=False)
    join_borders(network, "d", "m", level="2")
    network.link("near", "far", level="2")
    join_borders(network, "s", "a", level="1")
    for name, level, area in (("s", "1", 1), ("a", "1", 1), ("near", "1-2", 1), ("far", "1-2", 1),
                              ("d", "2", 2), ("m", "2", 2)):
        network.router(name, level=level, area=area)
    add_services(network)
    labs = lab, _ = start_with_control(network)
    await_pairs([lab], services(network, "s", "d"))

    assert_every_gap_has_a_reason(lab)
    for family in network.families:
        route = lab["s"].mrt_route(ANYCAST[family])
        assert route["prefix"].endswith("/0") and route["protection"] == "node"

    assert_m_takes_over(labs, "near", [("s", "d"), ("a", "m")], clients="s")
    restore(labs)
    assert_m_takes_over(labs, "d", [], clients="s")


def test_virtual_links_and_vrfs_are_reported_and_not_programmed(new_lab):
    network = from_links("a-b b-c c-a", bfd=False)
    network.link("c", "d", area=1)
    network.link("d", "e", area=2)
    for name, peer in ("c", "d"), ("d", "c"):
        network.router(name).config["ospfd"] = (
            f"router ospf\narea 1 virtual-link {network.router(peer).router_id} "
            "hello-interval 1 retransmit-interval 1 dead-interval 3")
    network.router("e", config={"ospfd": "router ospf vrf red"})
    lab = new_lab(network)
    lab.start()
    lab.wait_converged()
    a = lab["a"]

    wait_until(lambda: "virtualLinks" in a.mrt_warnings() and a.mrt()["settled"], "the warning")
    assert {route["reason"] for route in a.mrt("route unprotected")["routes"]} == {"virtualLinks"}
    wait_until(lambda: not [route for route in a.routes("all")
                            if "table" in route and ("gateway" in route or "encap" in route)],
               "a to have no colour route, backup or repair")
    assert "igpInVrf" in lab["e"].mrt_warnings()
    wait_until(lambda: lab["e"].mrt()["areas"][0]["islandSize"] == 2, "the default VRF's island")
