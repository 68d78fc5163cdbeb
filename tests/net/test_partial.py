# SPDX-License-Identifier: GPL-2.0-or-later
"""Networks in which only some routers run mrtd."""

from mrtlab import from_links, ring, wait_until


def island_size(router):
    return min((area["islandSize"] for area in router.mrt()["areas"]), default=0)


def test_two_islands_protect_what_a_safe_endpoint_can_reach(start_with_control):
    """b - a - s - e - [x] - p - q - [y] - b, with r beside p and q. x and y are stock FRR."""
    network = from_links("b-a a-s s-e e-x x-p p-q q-y y-b p-r r-q", "ospf+ospf6", bfd=False,
                         mrt_only=True)
    for name in "xy":
        network.router(name, mrtd=False)
    lab, control = start_with_control(network)
    s = lab["s"]

    assert (island_size(s), island_size(lab["p"])) == (4, 3)
    for family in network.families:
        repair, = s.mrt_route(lab["p"].address(family))["repairs"]
        assert repair["protection"] == "node"
        assert repair["endpointAddress"] in str(lab["b"].mrt()["areas"])
        # Only one of b's two shortest paths to x avoids s, and one is not enough.
        assert s.mrt_route(lab["x"].address(family))["reason"] == "noSafeEndpoint"
    for router in lab.running("mrtd"):
        unprotected = router.mrt("route unprotected")["routes"]
        assert len(unprotected) == router.mrt()["coverage"]["unprotectedRoutes"]
        assert {route["reason"] for route in unprotected} <= {"noSafeEndpoint"}

    # One cut in each island; neither lies on the other's repair for these pairs.
    for cut, pair, path in (("s-e", ("s", "p"), "s => a => b -> y -> q -> p"),
                            ("p-q", ("p", "y"), "p => r => q -> y")):
        lab.wait_ready()
        with lab.spf_held():
            assert lab.lost_during(cut, pairs=[pair]) == set()
            assert {str(lab.trace(*pair, family=family)) for family in network.families} == {path}
        control.wait_ready()
        assert control.lost_during(cut, pairs=[pair]) == {pair}
        for each in lab, control:
            each.heal_after_spf()


def test_routers_join_and_leave_one_at_a_time_without_loss(start_lab):
    network = ring(4, "isis", bfd=False)
    for node in network.routers:
        node.config["mrtd"] = "no mrt enable"
    lab = start_lab(network)
    r1 = lab["r1"]
    traffic = lab.traffic(rate=100, seconds=300)

    for name, size in ("r1", 1), ("r3", 1), ("r4", 3), ("r2", 4):
        lab[name]["mrtd"].configure("mrt enable")
        wait_until(lambda: island_size(r1) == size, f"an island of {size}")
    lab.wait_protected()
    assert r1.mrt_route(lab["r2"].address())["state"] == "installed"

    lab["r2"]["mrtd"].configure("no mrt enable")
    wait_until(lambda: island_size(r1) == 3, "r2 to leave")
    assert r1.mrt_route(lab["r2"].address())["repairs"][0]["endpoint"] == (
        lab["r3"].mrt()["areas"][0]["routerId"])
    lab["r4"]["mrtd"].stop()
    wait_until(lambda: island_size(r1) == 1, "r4 to leave")
    assert r1.mrt_route(lab["r2"].address())["reason"] == "noSafeEndpoint"

    assert [flow for flow in traffic.stop() if flow.lost or not flow.sent] == []
