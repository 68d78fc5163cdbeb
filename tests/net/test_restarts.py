# SPDX-License-Identifier: GPL-2.0-or-later
"""Daemons die and return, gracefully or not, and the router ID changes."""

import os
import random
import signal
import time
from pathlib import Path

import pytest
from mrtlab import Lab, consistency, from_links, ring, wait_until
from mrtlab.daemon import Daemon
from mrtlab.errors import wait_for_none
from mrtlab.namespace import in_parallel

RATE = 50
MOST_EXCESS_MS = 200
PREPARE = {"ospfd": "graceful-restart prepare ip ospf",
           "ospf6d": "graceful-restart prepare ipv6 ospf"}
ACROSS_THE_CUT = [("r1", "r2"), ("r2", "r1")]


def assert_protected(router):
    coverage = router.mrt()["coverage"]
    assert coverage["protectedRoutes"] == coverage["totalRoutes"] > 0


def wait_consistent(lab):
    lab.wait_ready()
    wait_for_none(lambda: consistency.objection(lab))
    assert_protected(lab["r1"])


def assert_no_worse(labs, pairs, upset):
    """Upsets a lab and its control at once, under traffic."""
    def play(lab):
        traffic = lab.traffic(pairs, rate=RATE)
        upset(lab)
        return traffic

    flows, control = (traffic.stop() for traffic in in_parallel(play, labs))
    for flow, twin in zip(flows, control, strict=True):
        assert flow.recovered and flow.outage_ms <= twin.outage_ms + MOST_EXCESS_MS, (flow, twin)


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


def helped(router, daemon):
    topic = "ip ospf" if daemon == "ospfd" else "ipv6 ospf6"
    return "10.0.0.2" in router[daemon].command(f"show {topic} graceful-restart helper detail")


@pytest.mark.long
@pytest.mark.parametrize("end, bfd", [(Daemon.stop, True), (Daemon.kill, False)])
def test_a_graceful_restart_changes_nothing(start_with_control, assert_repaired, end, bfd):
    network = ring(4, "ospf+ospf6", bfd=bfd, mrt_only=True)
    for node in network.routers:
        for daemon, igp in ("ospfd", "ospf"), ("ospf6d", "ospf6"):
            node.config[daemon] = (f"router {igp}\ngraceful-restart\n"
                                   "graceful-restart helper enable\nexit")
    labs = start_with_control(network)
    routers = labs[0].routers.values()

    def history():
        return [(router.name, event["time"], event["event"], event.get("igp"))
                for router in routers for event in router.mrt("history")["events"]]

    def restart(lab):
        for daemon, command in PREPARE.items():
            lab["r2"][daemon].command(command)
            wait_until(lambda: helped(lab["r1"], daemon) and helped(lab["r3"], daemon), "help")
            end(lab["r2"][daemon])
        time.sleep(network.timers.dead_s + 1)
        if lab.with_mrtd:
            assert_protected(lab["r1"])
            assert history() == before
        for daemon in PREPARE:
            lab["r2"][daemon].start()
        lab.wait_ready()

    before = history()
    assert_no_worse(labs, None, restart)
    assert history() == before
    wait_consistent(labs[0])
    assert_repaired(labs, "r1-r4", pairs=[("r1", "r4"), ("r4", "r1")])


def hold_a_repair(start_with_control, igp):
    """r1-r2 is cut and the IGP has converged. r1 still tunnels by r4, as r6 gives no word."""
    lab, _ = labs = start_with_control(from_links(
        "r1-r2 r2-r3 r3-r4 r4-r5 r5-r6 r6-r1 r2-r5 r4-r7", igp, bfd=False))
    lab["r1"]["mrtd"].configure("mrt convergence-time 60000")
    lab.wait_ready()
    assert lab["r1"].mrt_route(lab["r2"].address())["protection"] == "link"
    lab["r6"].run(["nft", "table ip mute { chain output { type filter hook output priority 0;"
                          " ip saddr 240.0.0.0/5 drop; }; }"])
    for each in labs:
        each.cut("r1-r2")
    in_parallel(Lab.wait_converged, labs)
    trace = lab.trace("r1", "r2")
    assert trace.delivered and trace.tunnelled and "r4" in trace.path
    return labs


@pytest.mark.long
@pytest.mark.parametrize("igp", ["ospf", "isis"])
def test_the_igp_dies_on_the_path_of_a_repair(start_with_control, igp):
    def upset(lab):
        daemon = lab["r4"][lab.igps[0].daemon]
        daemon.kill()
        time.sleep(4)
        daemon.start()
        lab.wait_delivered(ACROSS_THE_CUT)

    assert_no_worse(hold_a_repair(start_with_control, igp), ACROSS_THE_CUT, upset)


def kill_with_guardian(mrtd):
    guardian, = map(int, Path(f"/proc/{mrtd.pid}/task/{mrtd.pid}/children").read_text().split())
    os.kill(guardian, signal.SIGSTOP)
    mrtd.kill()
    os.kill(guardian, signal.SIGKILL)


def test_mrtd_dies_with_its_guardian(start_with_control):
    """isisd, unlike ospfd, has no right of its own to remove rules."""
    def upset(lab):
        if lab.with_mrtd:
            kill_with_guardian(lab["r1"]["mrtd"])
        lab.wait_delivered(ACROSS_THE_CUT)
        lab.heal()
        lab.wait_converged()

    lab, control = labs = hold_a_repair(start_with_control, "isis")
    assert_no_worse(labs, ACROSS_THE_CUT, upset)
    for family in 4, 6:
        assert lab["r1"].rules(family) == control["r1"].rules(family)
