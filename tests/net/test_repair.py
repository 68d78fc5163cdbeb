# SPDX-License-Identifier: GPL-2.0-or-later
"""The life of a repair in one OSPF area, from the tables that await it to their removal."""

import json
import time

import pytest
from mrtlab import from_links, ring, wait_until
from mrtlab.errors import wait_for_none

COLOUR_TABLES = {"red": 3946, "blue": 3947}


def colour_path(router, repair):
    """The routers that mrtd says a tunnel will pass, where its colour does not branch."""
    path = router.mrt(f"path {repair['endpoint']}")
    return [step["to"] for step in path[repair["color"]]["hops"]]


def zebra_backups(router, prefix):
    """The primary and backup gateways that zebra holds for a prefix, outside the main table."""
    tables = router["zebra"].command("show ip route table all json").replace("}\n{", "}\0{")
    return [([hop["ip"] for hop in route["nexthops"]], [hop["ip"] for hop in backups])
            for table in map(json.loads, tables.split("\0")) for route in table.get(prefix, [])
            if (backups := route.get("backupNexthops"))]


def test_a_packet_follows_its_colour_and_a_second_failure_drops_it(start_with_control):
    # a's own way to d leads back through s, and the chord b-e would offer a second repair.
    network = from_links("s-e e-d s-a a-b:40 b-c c-d b-e:50", bfd=False, mrt_only=True)
    network.host("h", "s")
    external = network.announce_many("d", 100)[-1]
    lab, control = start_with_control(network)
    s, destination = lab["s"], lab["d"].address()
    pairs = [("h", "d"), ("h", "d", external)]
    for each in lab, control:
        each.wait_delivered(pairs)
    lab.wait_ready()

    route = s.mrt_route(destination)
    repair, = route["repairs"]
    assert (route["protection"], route["state"], repair["method"]) == ("node", "installed", "mrt")
    assert s.mrt_route(lab["e"].address())["protection"] == "link"
    assert {destination, external} <= {entry["dst"] for entry in s.routes(repair["table"])}
    for table in COLOUR_TABLES.values():
        assert len([entry for entry in s.routes(table) if "gateway" in entry]) == 5
    assert zebra_backups(s, f"{destination}/32") == [
        ([network.port("e", "s").address()], [network.port("a", "s").address()])]
    assert "node" in s.vtysh(f"show mrt route {destination}")
    computed = colour_path(s, repair)

    with lab.spf_held():
        assert lab.lost_during("s-e", pairs=pairs) == set()
        state, repaired = s.mrt_route(destination)["state"], lab.trace("h", "d")
        assert lab.lost_during("b-c", pairs=[("h", "d"), ("b", "d")]) == {("h", "d")}
        # s gives its tunnel up once the probes stop, so send a coloured packet by hand.
        dropped, from_b = lab.trace("s", "d", repair["endpointAddress"]), lab.trace("b", "d")
    assert state == "inUse"
    assert repaired.delivered and repaired.path == ["h", "s", "a", "b", "c", "d"]
    assert [lab[hop.receiver].node.router_id for hop in repaired.tunnelled] == computed
    assert {hop.destination for hop in repaired.tunnelled} == {repair["endpointAddress"]}
    assert not dropped.delivered and dropped.path == ["s", "a", "b"]
    assert from_b.delivered and from_b.tunnelled
    assert control.lost_during("s-e", pairs=pairs) == set(pairs)


def ttl_expiries(lab):
    return sum(lab[name].counter("IpInHdrErrors") for name in ("r1", "r6"))


@pytest.mark.long
def test_one_outage_and_none_when_the_repair_ends_or_the_trees_swap(start_with_control):
    network = ring(6, bfd=False)
    network.links["r1-r2"].bfd = True
    network.host("h", "r1")
    lab, control = labs = start_with_control(network)
    r1, own_convergence_s = lab["r1"], lab["r1"].mrt()["areas"][0]["convergenceTimeMs"] / 1000
    for each in labs:
        each.set_spf_delay(60_000)
    wait_until(lambda: r1.mrt("island")["areas"][0]["routers"][-1]["convergenceTimeMs"] > 60_000,
               "r6's advert")

    traffic, cut_at = lab.traffic(rate=50, seconds=300), time.monotonic()
    for each in labs:
        each.cut("r1-r2", loss="silent")
    lab.wait_noticed()
    repaired_at = time.monotonic()
    assert lab.losing_pairs() == set()

    # Once r1 has converged, its slower neighbour still sends r2's traffic back to it.
    for each in labs:
        each.release_spf(set(each.routers) - {"r6"})
        wait_until(lambda: "dev eth1" in each["r1"].run(f"ip route show {lab['r2'].address()}"),
                   "r1's new route")
    time.sleep(1.5 * own_convergence_s)
    assert control.losing_pairs([("h", "r2")]) and ttl_expiries(control) > 0
    assert not r1.mrt_events("repairEnded")

    lab.run_delayed_spf(["r6"])
    lab.wait_on_shortest_paths()
    converged_at = time.monotonic()
    # Bring the end of the hold forward to a moment that is still to come.
    hold_ms = round(1000 * (converged_at - cut_at + own_convergence_s))
    lab["r6"]["mrtd"].configure(f"mrt convergence-time {hold_ms}")
    lab.release_spf(["r6"])
    lab.wait_ready()
    flows = traffic.stop()

    (started,), (ended,) = r1.mrt_events("repairStarted"), r1.mrt_events("repairEnded")
    assert (started["trigger"], ended["cause"]) == ("adjacencyLoss", "converged")
    assert r1.mrt_events("treesComputed")[-1]["time"] > ended["time"]
    assert any(flow.gaps for flow in flows if (flow.source, flow.destination) == ("h", "r2"))
    # Routers far from the failure can loop while they converge.
    assert [flow for flow in flows for gap in flow.gaps if not gap.ended
            or gap.start_s > (repaired_at if flow.source == "h" else converged_at)] == []
    assert ttl_expiries(lab) == 0
    assert r1.mrt_route(lab["r2"].address())["reason"] == "noOtherPath"

    lab.heal()
    lab.wait_ready()
    assert lab.lost_during("r1-r6") == set()


def kernel_state(router):
    """All that mrtd could leave behind. zebra lets go of next-hop objects in its own time."""
    routes = {(route.get("table"), route["dst"], route.get("type"))
              for family in (4, 6) for route in router.routes("all", family)}
    links = {link["ifname"]: link["addr_info"] for link in router.ip("address")}
    return routes, links, router.rules(4), router.rules(6), router.run("nft list ruleset")


def test_disabling_and_sigterm_remove_everything_even_during_a_repair(start_lab):
    network = ring(4, "ospf+ospf6", bfd=False, mrt_only=True)
    network.router("r1", config={"mrtd": "no mrt enable"})
    lab = start_lab(network)
    r1 = lab["r1"]
    untouched = kernel_state(r1)

    def leftovers():
        return next((f"{now} is not {before}" for now, before in zip(kernel_state(r1), untouched)
                     if now != before), None)

    def enable():
        r1.vtysh("configure terminal", "mrt enable")
        lab.wait_ready()
        assert all(now != before for now, before in zip(kernel_state(r1), untouched))

    enable()
    r1.vtysh("configure terminal", "no mrt enable")
    wait_for_none(leftovers)
    assert "disabled" in r1.vtysh("show mrt")

    enable()
    with lab.spf_held():
        assert lab.lost_during("r1-r2") == set()
        assert r1.mrt()["activeRepairs"]
        r1["mrtd"].stop()
    lab.heal_after_spf()
    lab.wait_converged()
    wait_for_none(leftovers)
    assert "sharp" not in r1["zebra"].command("show ip route table all json")
