# SPDX-License-Identifier: GPL-2.0-or-later
"""Flaps, double failures and partitions: the short form of ./run bench faults and soak."""

import pytest
from mrtlab import Timers, consistency, grid, ring, wait_until
from mrtlab.errors import wait_for_none
from mrtlab.soak import Soak, live_allocations
from mrtlab.upsets import UPSETS, perform, surviving_pairs, upset_network


def configure_mrtds(lab, line):
    for router in lab.running("mrtd"):
        router["mrtd"].configure(line)


def repairs_started(lab):
    return sum(router.mrt("counters")["repairs"] for router in lab.running("mrtd"))


@pytest.mark.parametrize("mrt_only, names", [
    (True, ("flaps of a link", "flaps of the repair path", "a partition heals")),
    (True, ("a failure during the hold", "loss of a repair's endpoint", "loss of the root")),
    (False, ("two links at once", "two links 100 ms apart")),
], ids=["flaps", "held-repairs", "double-failures"])
@pytest.mark.long
def test_no_repair_is_held_on_a_broken_path(start_lab, mrt_only, names):
    """The hold is far longer than any wait, so one that was would lose its flows for good."""
    lab = start_lab(upset_network("ospf", mrt_only=mrt_only, nexthop_objects=False))
    for name in names:
        print(name)
        configure_mrtds(lab, "mrt convergence-time 600000")
        repairs = repairs_started(lab)
        perform([lab], UPSETS[name])
        wait_until(lambda: repairs_started(lab) > repairs, "a repair")
        lab.wait_converged()
        lab.wait_delivered(surviving_pairs(lab, UPSETS[name]))

        configure_mrtds(lab, "no mrt convergence-time")
        lab.wait_ready()
        wait_for_none(lambda: consistency.objection(lab))
        lab.heal()
        lab.wait_ready()
        lab.wait_on_shortest_paths()


def test_a_flap_yields_to_the_link_when_the_neighbour_has_lost_its_other_one(start_lab):
    """r6's repair towards r1 goes round the ring, and so over the link that is cut."""
    network = upset_network("ospf", nexthop_objects=False)
    network.timers = Timers(dead_s=600)  # No neighbour gives up on the paused ospfd.
    lab = start_lab(network)
    lab["r6"]["mrtd"].configure("mrt convergence-time 600000")
    lab.wait_ready()
    lab.set_spf_delay(600_000)
    lab.cut("r1-r2")
    wait_until(lambda: not lab["r6"].mrt()["areas"][0]["treesCurrent"], "r6 to hear of it")

    # The adjacency stays down, and zebra hears of the loss too late to remove a route.
    lab["r1"]["ospfd"].pause()
    for name in ("r1", "r6"):
        lab[name]["zebra"].pause()
    lab.cut("r6-r1")
    wait_until(lambda: lab["r6"].mrt()["activeRepairs"], "the repair")
    lab.heal("r6-r1")
    lab["r6"]["zebra"].resume()
    wait_until(lambda: lab["r6"].mrt_events("repairEnded"), "the repair to yield")
    assert lab["r6"].mrt_events("repairEnded")[0]["cause"] == "restored"
    lab.wait_delivered([("r6", "r1")])


@pytest.mark.long
def test_random_events_leave_nothing_behind(start_lab):
    lab = start_lab(grid(2, 3, nexthop_objects=False))
    soak = Soak(lab, seed=1)
    soak.settle()
    before = live_allocations(lab["r1"])
    for _ in range(8):
        print(soak.step())
        soak.settle()
    soak.undo()
    soak.settle()
    assert before["MRT route"] and live_allocations(lab["r1"]) == before


def lose_routes_unknown_to_zebra(labs):
    """A short flap can take a next-hop object's routes, which zebra then never restores."""
    lab = labs[0]
    for each in labs:
        each.set_spf_delay(60000)
        each.cut("r1-r2", loss="silent")
    wait_until(lambda: lab["r1"].mrt()["activeRepairs"], "the repair")
    for each in labs:
        route, = each["r1"].ip("route show 10.0.0.2")
        each["r1"].run(f"ip nexthop delete id {route['nhid']}")
        each.heal()
    wait_until(lambda: "routesLost" in lab["r1"].mrt_warnings(), "the warning")


@pytest.mark.long
def test_a_repair_covers_routes_that_the_kernel_lost_unknown_to_zebra(start_with_control):
    lab, control = labs = start_with_control(ring(4))
    lose_routes_unknown_to_zebra(labs)
    assert lab.losing_pairs() == set()
    assert ("r1", "r2") in control.lost_pairs()

    lab["r1"].run("ip route add 10.0.0.2 via 10.128.1.2 metric 20")
    lab["r1"].run("ip route replace 10.128.2.0/24 via 10.128.1.2 metric 20")
    wait_until(lambda: not lab["r1"].mrt()["activeRepairs"], "the repair to end")


def test_a_repair_for_lost_routes_yields_to_healthy_ones_when_its_path_fails(start_lab):
    lab = start_lab(ring(4, mrt_only=True))
    # The trees, which would mend the path too, are not swapped within the wait.
    lab["r1"]["mrtd"].configure("mrt convergence-time 600000")
    lab.wait_ready()
    lose_routes_unknown_to_zebra([lab])
    # zebra takes this for its own route, which it still shows.
    lab["r1"].run("ip route add 10.0.0.2 via 10.128.1.2 proto ospf metric 20")
    assert lab.trace("r1", "r2").tunnelled
    lab.cut("r3-r4")
    lab.wait_delivered([("r1", "r2")])
    assert not lab.trace("r1", "r2").tunnelled
