# SPDX-License-Identifier: GPL-2.0-or-later
"""Prefixes that another router can serve: other areas and levels, externals and anycast."""

import itertools

import pytest
from mrtlab import Network, from_links, wait_until
from views import restore

# Each is a prefix and an address in it, by family.
EXTERNAL = {4: ("203.0.113.0/24", "203.0.113.1"), 6: ("2001:db8:e::/48", "2001:db8:e::1")}
FROM_NSSA = {4: ("198.51.100.0/24", "198.51.100.1"), 6: ("2001:db8:7::/48", "2001:db8:7::1")}
ANYCAST = {4: "192.0.2.1", 6: "2001:db8:a::1"}
# By client: its area, the area's other router, and its kind.
AREAS = {"s": (1, "a", None), "t": (2, "u", "stub"), "v": (3, "w", "nssa")}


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
@pytest.mark.parametrize("failure, clients", [("near", "st"), ("near", "tv"), ("d", "stv")])
def test_loss_of_an_abr_and_of_an_asbr(start_with_control, failure, clients):
    """s is in a regular area, t in a stub area and v in an NSSA.

    The cases keep clear of faults in ospf6d 8.4. When an ABR returns, two can learn each other's
    default route and both withdraw their own. When one fails that an NSSA makes an ASBR, the
    routers of a regular area use freed memory.
    """
    network = Network("ospf+ospf6", bfd=False)
    join_borders(network, "d", "m")
    network.link("near", "far")  # So far's own path to d runs through near.
    for client in clients:
        area, other, kind = AREAS[client]
        join_borders(network, client, other, area=area)
        for name in (client, other, "near", "far") if kind else ():
            line = f"area {area} {kind}" + " no-summary" * (name in ("near", "far"))
            config = network.router(name).config
            for igp in "ospf", "ospf6":
                config[f"{igp}d"] = config.get(f"{igp}d", f"router {igp}") + f"\n{line}"
    add_services(network)
    pairs = [*itertools.permutations(clients, 2), *((client, "d") for client in clients),
             *(("d", client) for client in clients)]
    for prefix, address in FROM_NSSA.values() if "v" in clients else ():
        network.router("v").announce(prefix)
        pairs.append(("d", "v", address))
    labs = lab, _ = start_with_control(network)
    await_pairs([lab], services(network, clients, "d"))

    assert_every_gap_has_a_reason(lab)
    for family in network.families:
        assert lab["t"].mrt_route(ANYCAST[family])["prefix"].endswith("/0")
        for own in ANYCAST[family], network.port("d", "near").address(family):
            route = lab["d"].mrt_route(own)
            assert (route["reason"], route["repairs"]) == ("local", [])

    assert_m_takes_over(labs, failure, pairs if failure == "near" else [], clients)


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
