# SPDX-License-Identifier: GPL-2.0-or-later
"""Whatever befalls mrtd or its part of the kernel, the kernel ends equal to the plan."""

import os
import re
import signal
import time
from ipaddress import ip_address
from pathlib import Path

import pytest
from mrtlab import Timers, ring, wait_until
from mrtlab.deaths import DEATHS, ROLES, death_network, die_in_repair
from mrtlab.errors import wait_for_none

LEAST_REST_S = 0.1  # Between two checks of the main table.
OPERATORS_THINGS = ["rule add pref 100 from 192.0.2.0/24 lookup 7",
                    "route add blackhole default table 7",
                    "link add theirs type vxlan id 1 dstport 4789"]


def square(igp, convergence_ms=300):
    """Kernel next-hop objects are off: with them, a short flap loses zebra's own routes."""
    return ring(4, igp, bfd=False, mrt_only=True, nexthop_objects=False,
                timers=Timers(convergence_ms=convergence_ms))


def kernel_state(router):
    """Rules, guard and side tables, less the numbers that a restart may hand out afresh."""
    routes = [line for line in router.run("ip route show table all").splitlines()
              if "table" in line and ("table local" not in line or "3946" in line)]
    lines = [*routes, *(router.run("ip rule") + router.run("ip -6 rule")).splitlines(),
             *router.run("nft --stateless list ruleset").replace(",", "\n").splitlines()]
    return sorted(re.sub(r"3946\d{3}|elements = |[{}]", "", line).strip() for line in lines)


def wait_for_state(router, expected):
    def difference():
        found = kernel_state(router)
        if found == expected:
            return None
        return f"missing {set(expected) - set(found)}, extra {set(found) - set(expected)}"

    wait_for_none(difference)


def own_rules(router):
    return [rule for family in (4, 6) for rule in router.rules(family)
            if rule.get("protocol") == "221"]


def repair_rules(router):
    return [rule for rule in own_rules(router) if rule.get("iif") == "mrt0"]


def guardians(router):
    pid = router["mrtd"].pid
    return Path(f"/proc/{pid}/task/{pid}/children").read_text().split()


def wait_until_shunned(lab, name):
    """The others leave a router out, and send no repair to it or through it."""
    def is_shunned_by(router):
        towards = {port.interface for port in router.node.ports
                   if any(end.node.name == name for end in port.link.ports)}
        return (router.mrt()["areas"][0]["islandSize"] == len(lab.routers) - 1
                and not any(route.get("dev") in towards
                            for table in (3946, 3947) for route in router.routes(table))
                and not any(f"dst {address} " in router.run("ip route show table all")
                            for address in addresses))

    addresses = [route["dst"] for route in lab[name].routes("local") if route.get("metric") == 3946]
    assert len(addresses) == 2
    wait_until(lambda: all(map(is_shunned_by, lab.running("mrtd"))), f"{name} to be left out")


@pytest.mark.parametrize("igp", ["ospf", "isis"])
def test_mrtd_dies_or_hangs_in_mid_repair(start_with_control, assert_repaired, igp):
    labs = lab, _ = start_with_control(square(igp))
    router, mrtd = lab["r1"], lab["r1"]["mrtd"]
    router.namespace.ip_batch(OPERATORS_THINGS)
    router.run("nft add table inet filter")
    planned = kernel_state(router)

    for fail, recover, doomed_rules in ((mrtd.kill, mrtd.start, own_rules),
                                        (mrtd.pause, mrtd.resume, repair_rules)):
        with lab.spf_held():
            assert lab.lost_during("r1-r2") == set()
            assert lab.trace("r1", "r2").tunnelled
            fail()
        wait_until(lambda: not doomed_rules(router), "the guardian")
        lab.wait_converged()
        assert lab.trace("r1", "r2").path == ["r1", "r4", "r3", "r2"]
        assert not lab.trace("r1", "r2").tunnelled
        lab.heal()
        wait_until_shunned(lab, "r1")
        recover()
        lab.wait_ready()
        wait_for_state(router, planned)

    assert_repaired(labs, "r1-r2", pairs=[("r1", "r2")])
    mrtd.stop()
    assert not own_rules(router) and "mrtd" not in router.run("nft list tables")
    assert router.routes(7) and router.ip("link show theirs")


@pytest.mark.parametrize("igp", ["ospf", "isis"])
def test_interfaces_go_and_come_back(start_with_control, assert_repaired, igp):
    labs = lab, _ = start_with_control(square(igp))
    router, port = lab["r1"], lab.network.port("r1", "r2")
    planned = kernel_state(router)

    def change(*commands):
        return lambda: router.namespace.ip_batch([f"link {command}" for command in commands])

    for leave, come_back in (
            (change("set eth0 down"), change("set eth0 up")),
            (change("set eth0 down", "set eth0 name other", "set other up"),
             change("set other down", "set other name eth0", "set eth0 up")),
            (change("del eth0"), lambda: lab.replug(port))):
        leave()
        wait_until(lambda: "dev eth1" in router.run(f"ip route show {lab['r2'].address()}"),
                   "the IGP's detour")
        wait_until(lambda: router.mrt()["settled"], "the repair to end")
        assert lab.trace("r1", "r2").path == ["r1", "r4", "r3", "r2"]
        come_back()
        lab.wait_ready()
        wait_for_state(router, planned)

    # Until the daemons have heard of a flap, they look as if they had recovered from it.
    repairs, spf_runs = len(router.mrt_events("repairStarted")), lab.spf_runs()
    change("set eth0 down", "set eth0 up")()
    wait_until(lambda: len(router.mrt_events("repairStarted")) > repairs
               and lab.spf_runs() != spf_runs, "the flap to be noticed")
    lab.wait_ready()
    wait_for_state(router, planned)
    assert_repaired(labs, "r1-r2", pairs=[("r1", "r2"), ("r2", "r1")])


@pytest.mark.parametrize("igp", ["ospf", "ospf6"])
@pytest.mark.long
def test_what_is_deleted_by_hand_comes_back(start_with_control, assert_repaired, igp):
    labs = lab, _ = start_with_control(square(igp))
    router, mrtd = lab["r1"], lab["r1"]["mrtd"]
    ip = f"ip -{lab.network.families[0]}"
    planned = kernel_state(router)
    table = router.mrt_route(lab["r2"].address())["repairs"][0]["table"]

    for command in (f"{ip} route flush table {table}", f"{ip} route flush table 3946",
                    f"{ip} route flush table 3947", f"{ip} rule del protocol 221",
                    f"{ip} route add blackhole {lab['r1'].address()} table {table} "
                    "proto kernel metric 3946",
                    "nft flush ruleset", "ip link set mrt0 down", "ip link del mrt0"):
        router.run(command)
        wait_for_state(router, planned)

    # mrtd never hears of this deletion: its socket is full by then.
    mrtd.pause()
    router.namespace.ip_batch([f"route {verb} blackhole 192.0.2.1 table 7"
                               for _ in range(5000) for verb in ("add", "del")])
    router.run(f"{ip} route flush table {table}")
    mrtd.resume()
    wait_for_state(router, planned)
    assert "Notifications from the kernel were lost" in mrtd.log
    lab.wait_ready()
    assert_repaired(labs, "r1-r2", pairs=[("r1", "r2"), ("r2", "r1")])


def test_a_killed_guardian_is_replaced(start_lab):
    router = start_lab(ring(3, bfd=False))["r1"]
    first, = guardians(router)
    # Or "pkill mrtd" and "kill $(pidof mrtd)" would end both.
    assert Path(f"/proc/{first}/comm").read_text() == "mrt-guardian\n"
    assert "mrtd" not in Path(f"/proc/{first}/cmdline").read_text().split("\0")[0]
    os.kill(int(first), signal.SIGKILL)
    wait_until(lambda: guardians(router) not in ([], [first]), "another guardian")
    assert own_rules(router)
    router["ospfd"].pause()  # Or its module would act in the guardian's place.
    router["mrtd"].kill()
    wait_until(lambda: not own_rules(router), "the new guardian to act")


def test_a_new_mrtd_ends_the_repair_of_one_that_died_with_its_guardian(start_lab):
    lab = start_lab(square("ospf", convergence_ms=30000))
    router = lab["r1"]
    lab.cut("r1-r2")
    wait_until(lambda: repair_rules(router), "the repair")
    guardian, = guardians(router)
    # Or its module would remove the rules.
    router["ospfd"].pause()
    os.kill(int(guardian), signal.SIGSTOP)
    router["mrtd"].kill()
    os.kill(int(guardian), signal.SIGKILL)
    assert repair_rules(router)

    router["mrtd"].config_path.write_text("")
    router["mrtd"].start()
    assert not router.mrt()["enabled"] and not own_rules(router)
    router["ospfd"].resume()
    lab.wait_delivered()


def test_a_held_repair_leaves_a_router_whose_mrtd_is_gone(start_lab):
    """The hold is longer than the test, so only the death can end it."""
    lab = start_lab(death_network("ospf"))
    assert die_in_repair(lab, ROLES["transit"], DEATHS["kill -9"]).recovered
    assert "mrt0" not in lab["r1"].run(f"ip route get {lab['r2'].address()}")


@pytest.mark.parametrize("role, death", [("transit", "SIGSTOP"), ("endpoint", "kill -9")])
def test_a_kernel_that_still_carries_a_repair_loses_none_of_it(start_lab, role, death):
    lab = start_lab(death_network("ospf"))
    assert die_in_repair(lab, ROLES[role], DEATHS[death]).lost == 0


def is_dumping(router):
    """Whether the kernel is part of the way through a reply to one of mrtd's sockets."""
    own = {path.stat().st_ino for path in Path(f"/proc/{router['mrtd'].pid}/fd").iterdir()
           if path.is_socket()}
    heading, *rows = map(str.split, router.namespace.read_proc("netlink").splitlines())
    return any(row[heading.index("Dump")] != "0" and int(row[-1]) in own for row in rows)


def withdraw_during_a_check(router, statics):
    """Returns once a check has ended that was under way from before a withdrawal to after it."""
    def prefixes():
        return max(repair["prefixes"] for repair in router.mrt("repair")["areas"][0]["repairs"])

    def watch_for(condition, what):
        wait_for_none(lambda: None if condition() else f"no {what}", rest=0.001)

    for static in statics:
        before = prefixes()
        watch_for(lambda: is_dumping(router), "dump")
        started, began_before = time.monotonic(), is_dumping(router)
        router["staticd"].configure(f"no {static}")
        watch_for(lambda: prefixes() < before, "withdrawal")
        if began_before and is_dumping(router) and time.monotonic() - started < LEAST_REST_S:
            watch_for(lambda: not is_dumping(router), "end of the dump")
            return
    pytest.fail("no withdrawal met a check")


@pytest.mark.long
def test_prefixes_that_leave_a_repair_do_not_vouch_for_those_that_stay(start_lab):
    """A route is withdrawn while mrtd reads a long main table, which lacks one of its prefixes."""
    network, stranded = square("ospf", convergence_ms=None), "10.99.0.1"
    network.links["r1-r2"].bfd = True
    network.nodes["r2"].addresses = [stranded]
    statics = [f"ip route 10.200.0.{number}/32 {network.nodes['r2'].address(4)}"
               for number in range(20)]
    network.router("r1", config={"staticd": "\n".join(statics)})
    lab = start_lab(network)
    router = lab["r1"]
    # zebra ignores routes of this protocol. In a dump, they come after the statics.
    router.namespace.ip_batch([f"route add blackhole {ip_address('198.18.0.0') + number} "
                               "proto kernel" for number in range(100_000)])
    lab.set_spf_delay(600_000)
    lab.cut("r1-r2", loss="silent")
    lab.wait_noticed()
    router.run(f"ip route replace blackhole {stranded} metric 20 proto kernel")
    lab.heal()

    wait_until(lambda: {each["state"] for each in router.mrt("neighbor")["areas"][0]["neighbors"]}
               == {"up"}, "the link to return")
    withdraw_during_a_check(router, statics)
    assert lab.losing_pairs([("r1", "r2", stranded)]) == set()
    assert not router.mrt_events("repairEnded")
    router.run(f"ip route replace {stranded} via {network.port('r2', 'r1').address()} metric 20 "
               "proto kernel")
    wait_until(lambda: router.mrt_events("repairEnded"), "the last prefix to let the repair go")
