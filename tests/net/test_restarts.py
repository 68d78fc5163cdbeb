# SPDX-License-Identifier: GPL-2.0-or-later
"""zebra, the IGP and bfdd die and return under a running mrtd, and the router ID changes."""

import random

import pytest
from mrtlab import consistency, ring, wait_until
from mrtlab.errors import wait_for_none


def wait_consistent(lab):
    lab.wait_ready()
    wait_for_none(lambda: consistency.objection(lab))
    coverage = lab["r1"].mrt()["coverage"]
    assert coverage["protectedRoutes"] == coverage["totalRoutes"] > 0


# A stock IGP does not give a new zebra its routes again, so it restarts whenever zebra does.
@pytest.mark.parametrize("igp, orders", [
    ("ospf", ["bfdd", "bfdd ospfd zebra"]),
    ("ospf6", ["ospf6d", "zebra bfdd ospf6d"]),
    ("isis", ["isisd bfdd", "zebra isisd bfdd"]),
])
@pytest.mark.long
def test_protection_returns_after_restarts(start_with_control, assert_repaired, igp, orders):
    labs = start_with_control(ring(4, igp, mrt_only=True))
    router = labs[0]["r1"]
    pid, chance = router["mrtd"].pid, random.Random(igp)
    for names in map(str.split, orders):
        for name in chance.sample(names, len(names)):
            chance.choice((router[name].kill, router[name].stop))()
        for name in names:
            router[name].start()
        wait_consistent(labs[0])

    assert router["mrtd"].pid == pid
    assert_repaired(labs, "r1-r2", loss="silent", pairs=[("r1", "r2")])


def test_a_crashed_zebra_leaves_no_route_of_ours_behind(start_lab):
    lab = start_lab(ring(4, bfd=False))
    router = lab["r1"]
    gone = lab["r3"].mrt()["areas"][0]["redAddress"]
    assert gone in [route["dst"] for route in router.routes(3946)]

    router["zebra"].kill()
    wait_until(lambda: "zebraDown" in router.mrt_warnings(), "mrtd to miss zebra")
    wait_until(lambda: lab["r2"].mrt()["areas"][0]["islandSize"] == 3, "r1 to leave the island")
    assert lab.lost_pairs() == set()
    assert [route for table in (3946, 3947, 3948) for route in router.routes(table)] == []

    lab["r3"]["mrtd"].configure("no mrt enable")
    router["zebra"].start()
    router["ospfd"].restart()
    lab.wait_ready()
    wait_for_none(lambda: consistency.objection(lab))
    assert gone not in [route["dst"] for route in router.routes(3946)]


def test_the_router_id_changes(start_with_control, assert_repaired):
    labs = start_with_control(ring(4, bfd=False, mrt_only=True))
    router = labs[0]["r1"]
    router["ospfd"].configure("router ospf", "ospf router-id 10.9.9.9")
    router["ospfd"].command("clear ip ospf process")
    wait_until(lambda: all(each.mrt()["areas"] and each.mrt()["areas"][0].get("root") == "10.9.9.9"
                           for each in labs[0].routers.values()), "the new ID to become root")
    wait_consistent(labs[0])
    assert_repaired(labs, "r1-r2")
