# SPDX-License-Identifier: GPL-2.0-or-later
"""Flaps and random events, as Linux and zebra take them. tests/sim has the multiple failures."""

import pytest
from mrtlab import consistency, grid, ring, wait_until
from mrtlab.errors import wait_for_none
from mrtlab.soak import Soak, live_allocations
from mrtlab.upsets import UPSETS, perform, upset_network


def configure_mrtds(lab, line):
    for router in lab.running("mrtd"):
        router["mrtd"].configure(line)


def repairs_started(lab):
    return sum(router.mrt("counters")["repairs"] for router in lab.running("mrtd"))


@pytest.mark.long
def test_no_repair_is_held_on_a_path_that_flaps(start_lab):
    """The hold is far longer than any wait, so one that was would lose its flows for good."""
    lab = start_lab(upset_network("ospf", mrt_only=True, nexthop_objects=False))
    for name in "flaps of a link", "flaps of the repair path":
        lab.wait_ready()
        lab.wait_on_shortest_paths()
        configure_mrtds(lab, "mrt convergence-time 600000")
        repairs = repairs_started(lab)
        perform([lab], UPSETS[name])
        wait_until(lambda: repairs_started(lab) > repairs, "a repair")
        lab.wait_converged()
        lab.wait_delivered()
        configure_mrtds(lab, "no mrt convergence-time")
    lab.wait_ready()
    wait_for_none(lambda: consistency.objection(lab))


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
