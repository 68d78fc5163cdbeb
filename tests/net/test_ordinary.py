# SPDX-License-Identifier: GPL-2.0-or-later
"""Routers as people configure them: mrtd claims only what holds, and is never the worse choice."""

import re
import subprocess
from pathlib import Path

import pytest
from mrtlab import Timers, from_links, ring, wait_until

RECIPE = Path(__file__).parents[2] / "doc/firewall.nft"
# A repair that was held by the clock would outlast every wait here.
LONG_HOLD = Timers(convergence_ms=600_000)
GRID = "r1-r2 r2-r3 r3-r4 r4-r5 r5-r6 r6-r1 r2-r5 r4-r7"

IGP_TRAFFIC = "iif lo accept; meta l4proto { ospf, icmp, ipv6-icmp } accept"
BOGONS = "ip saddr 240.0.0.0/4 drop; ip daddr 240.0.0.0/4 drop; ip6 daddr fc00::/7 drop"


def chain(hook, rules, policy="accept", kind="filter"):
    return f"chain {hook} {{ type {kind} hook {hook} priority 0; policy {policy}; {rules}; }}\n"


DEFAULT_DROP = (chain("input", f"{IGP_TRAFFIC}; udp dport != 3946-3947 accept", "drop")
                + chain("forward", 'iifname "eth*" oifname "eth*" accept', "drop"))


def load(router, chains):
    router.run(f"nft 'add table inet theirs; delete table inet theirs; "
               f"table inet theirs {{\n{chains}}}'")


def warning(router, code, holding=""):
    wait_until(lambda: any(each["code"] == code and holding in each["message"]
                           for each in router.mrt()["warnings"]), f"{code}: {holding}")


def claim(lab, source, target):
    route = lab[source].mrt_route(lab[target].address())
    return route.get("reason", route["protection"])


def wait_for_claim(lab, source, target, wanted):
    wait_until(lambda: claim(lab, source, target) == wanted, f"{source} to say {wanted}")


def restore(labs):
    for each in labs:
        each.heal()
    for each in labs:
        each.wait_ready()
        each.wait_on_shortest_paths()


FILTERS = {
    # Where, what, what r1 then says of r3, and the router that its warning names.
    "bogons": (["r5"], chain("prerouting", BOGONS), "probesLost", "stop at 10.0.0.5"),
    # r3 still forwards, so a tunnel to r2 takes over and protects the link.
    "default drop": (["r3"], DEFAULT_DROP, "link", "stop at 10.0.0.3"),
    "default drop on the repairing router":
        (["r1"], chain("forward", 'oifname "eth*" accept', "drop"), "firewallOmitsTunnel", None),
    "default drop everywhere":
        ([f"r{i}" for i in range(1, 7)], DEFAULT_DROP, "firewallOmitsTunnel", None),
    "reverse path": (["r4"], chain("prerouting", "fib saddr . iif oif missing drop"),
                     "probesLost", "10.0.0.4"),
    "large packets": (["r5"], chain("forward", "udp dport 3946 meta length > 1400 drop"),
                      "probesLost", None),
}


@pytest.mark.long
@pytest.mark.parametrize("igp", ["ospf", "ospf6"])
def test_a_filter_voids_the_claim_and_costs_no_more_than_without_mrtd(start_with_control,
                                                                      assert_harmless, igp):
    network = ring(6, igp, bfd=False)
    network.host("h", "r1")
    lab, _ = labs = start_with_control(network)
    names = FILTERS if igp == "ospf" else ["bogons", "default drop"]
    for routers, chains, reason, named in map(FILTERS.get, names):
        print(chains)
        wait_for_claim(lab, "r1", "r3", "node")
        for each in labs:
            for name in routers:
                load(each[name], chains)
        wait_for_claim(lab, "r1", "r3", reason)
        if named:
            warning(lab["r1"], "probesLost", named)
        assert_harmless(labs, lambda each: each.cut("r1-r2"),
                        pairs=[("h", "r3"), ("h", "r2"), ("r3", "h")], size=1400)
        for each in labs:
            for name in routers:
                each[name].run("nft delete table inet theirs")
        restore(labs)


def test_another_repair_is_used_where_the_first_does_not_work(start_with_control, assert_repaired):
    lab, _ = labs = start_with_control(from_links("s-d s-a a-d:5 s-b b-d:8", bfd=False))

    def first_hop():
        repair, = lab["s"].mrt_route(lab["d"].address())["repairs"]
        return repair["protection"] != "none" and repair["alternates"][0]["interface"]

    assert first_hop() == lab.network.port("s", "a").interface
    load(lab["a"], chain("forward", "drop"))
    wait_until(lambda: first_hop() == lab.network.port("s", "b").interface, "the way by b")
    assert_repaired(labs, "s-d", pairs=[("s", "d")])


SERVER = """import socket
listener = socket.create_server(("", 7000), backlog=64)
print(flush=True)
while True:
    connection, (source, _) = listener.accept()
    connection.sendall(source.encode())
    connection.close()
"""


def serve(router):
    """A TCP server that tells each client the address that it comes from."""
    server = router.spawn(["/usr/bin/python3", "-c", SERVER], stdout=subprocess.PIPE)
    with server.stdout:
        server.stdout.readline()


def seen_as(router, address):
    return router.run(f"timeout 20 bash -c 'cat </dev/tcp/{address}/7000'")


def test_a_stateful_path_loses_no_new_connection(start_with_control, assert_harmless):
    """r1 tunnels and r3 answers natively, so r4 would drop the SYN-ACK for all of a hold."""
    lab, _ = labs = start_with_control(ring(6, bfd=False, timers=LONG_HOLD))
    for each in labs:
        for router in each.routers.values():
            load(router, chain("forward", "ct state invalid drop"))
    serve(lab["r3"])
    assert claim(lab, "r1", "r3") == "node"
    assert_harmless(labs, lambda each: each.cut("r1-r2"))
    assert not lab["r1"].mrt()["activeRepairs"]
    assert seen_as(lab["r1"], lab["r3"].address())


def with_private_host(network):
    """The host's link is outside the IGP, so only NAT brings it an answer."""
    return network.host("h", "r1", igp=False).ports[0].address()


def test_nat_that_a_tunnel_would_bypass_is_named_and_lets_no_flow_out_private(new_lab):
    network = ring(6, bfd=False, timers=LONG_HOLD)
    private = with_private_host(network)
    lab = new_lab(network)
    lab.start()
    lab.wait_converged(reachable=False)
    lab.wait_protected()
    r1, target = lab["r1"], lab["r3"].address()
    serve(lab["r3"])
    load(r1, chain("postrouting", 'oifname { "eth0", "eth1" } masquerade', kind="nat"))
    load(lab["r3"], chain("input", f"ip saddr {private} counter"))
    warning(r1, "natBypassed", "eth0")
    wait_for_claim(lab, "r1", "r3", "firewallOmitsTunnel")
    assert claim(lab, "r1", "r4") == "node"

    with lab.spf_held():
        lab.cut("r1-r2")
        lab.wait_noticed()
        client = lab["h"].spawn(["bash", "-c", f"cat </dev/tcp/{target}/7000"],
                                stdout=subprocess.PIPE)
        wait_until(lambda: re.search(r'"mrt0" ct status.* packets [1-9]',
                                     r1.run("nft list table inet mrtd")), "the first SYN")
    assert client.communicate(timeout=60)[0] == network.port("r1", "r6").address()
    assert "packets 0 " in lab["r3"].run("nft list table inet theirs")


def test_the_recipe_passes_repairs_and_keeps_their_nat(new_lab, tmp_path):
    network = ring(6, "ospf+ospf6", timers=LONG_HOLD)
    private = with_private_host(network)
    labs = lab, control = new_lab(network), new_lab(network, mrtd=False)
    for each in labs:
        for name in (f"r{i}" for i in range(1, 7)):
            text = RECIPE.read_text().replace("192.168.0.0/16", private).replace(
                "10.0.0.1", each[name].address()).replace(
                "# The router's own services go here.", "tcp dport 7000 accept")
            (tmp_path / "firewall.nft").write_text(text)
            each[name].run(f"nft -f {tmp_path}/firewall.nft")
        each.start()
    for each in labs:
        each.wait_converged(reachable=False)
        each.wait_on_shortest_paths()
        serve(each["r3"])
    lab.wait_protected()
    for router in lab.running("mrtd"):
        state = router.mrt()
        assert state["coverage"]["protectedRoutes"] == state["coverage"]["totalRoutes"] > 0
        assert {each["code"] for each in state["warnings"]} <= {"nexthopObjects"}

    target = lab["r3"].address()
    with lab.spf_held(), control.spf_held():
        for each in labs:
            each.cut("r1-r2")
            each.wait_noticed()
        assert seen_as(lab["h"], target) == lab["r1"].address()
        assert " 0 received" in control["h"].run(f"ping -c1 -W1 {target}", check=False)


def test_nothing_is_claimed_on_trees_that_a_change_has_outdated(start_with_control,
                                                                assert_harmless):
    labs = lab, _ = start_with_control(from_links(GRID, bfd=False, timers=LONG_HOLD))
    assert claim(lab, "r1", "r2") == "link"
    # The stub link goes and returns, and then a link of the ring goes.
    for change, outdates in ((lambda each: each.cut("r4-r7"), True),
                             (lambda each: each.heal(), False),
                             (lambda each: each.cut("r3-r4"), True)):
        assert_harmless(labs, change, pairs=[("r1", "r2"), ("r1", "r3"), ("r4", "r2")])
        if not outdates:
            wait_for_claim(lab, "r1", "r2", "link")
            continue
        state = lab["r1"].mrt()
        assert state["coverage"]["protectedRoutes"] == 0
        assert state["waitingFor"] in ("spf", "trees") and claim(lab, "r1", "r2") == "treesPending"
    assert_harmless(labs, lambda each: each.cut("r1-r2"))


def test_a_new_link_is_harmless_and_protection_returns(start_with_control, assert_harmless,
                                                       assert_repaired):
    network = ring(6, bfd=False)
    network.link("r2", "r5")
    labs = lab, _ = start_with_control(network)
    for each in labs:
        each.cut("r2-r5")
    for each in labs:
        each.wait_ready()
    assert_harmless(labs, lambda each: each.heal())
    lab.wait_ready()
    coverage = lab["r1"].mrt()["coverage"]
    assert coverage["protectedRoutes"] == coverage["totalRoutes"]
    assert_repaired(labs, "r1-r2")


def test_a_router_whose_colour_routes_are_refused_leaves_the_island(start_lab):
    network = ring(4, bfd=False)
    network.link("r1", "r3")
    network.router("r4", config={"mrtd": "no mrt enable"})
    lab = start_lab(network)
    # Debian's zebra cannot name the type sharp, but "any" covers it.
    lab["r4"]["zebra"].configure("route-map ALL permit 10", "route-map NONE deny 10", "exit",
                                 "ip protocol ospf route-map ALL", "ip protocol any route-map NONE")
    lab["r4"]["mrtd"].configure("mrt enable")
    warning(lab["r4"], "routesNotInstalled")
    wait_until(lambda: lab["r1"].mrt()["areas"][0]["islandSize"] == 3, "r4 to leave")
    lab["r4"]["zebra"].configure("no ip protocol any route-map NONE")
    lab.wait_ready()
    assert lab["r1"].mrt()["areas"][0]["islandSize"] == 4


def test_colour_routes_that_the_kernel_has_shrunk_do_not_keep_a_router_unsettled(
        start_with_control, assert_harmless):
    labs = lab, _ = start_with_control(from_links("s-a s-a s-b a-d b-d", bfd=False))
    s = lab["s"]
    branching = next(route for table in (3946, 3947) for route in s.routes(table)
                     if len(route.get("nexthops", ())) == 2)
    group = branching["nhid"]
    member = s.ip(f"nexthop show id {group}")[0]["group"][0]["id"]
    before = s.mrt("counters")
    # As a flap does, and unknown to zebra. The stray route brings an audit.
    s["zebra"].pause()
    s.run(f"ip nexthop replace id {group} group {member} protocol zebra")
    s.run("ip route add blackhole 192.0.2.0/24 table 3947")
    wait_until(lambda: s.mrt("counters")["audits"] > before["audits"], "an audit")
    lab.wait_protected()
    assert s.mrt("counters")["driftedRoutes"] == before["driftedRoutes"]
    s["zebra"].resume()
    assert_harmless(labs, lambda each: each.cut("s-b"))


def test_sonic_s_docker_address_costs_no_protection(new_lab, start_lab, assert_repaired):
    network = ring(6, bfd=False)
    network.host("container", "r1")
    lab = new_lab(network)
    for name in "r2", "r3", "r4", "r5", "r6":
        lab[name].namespace.ip_batch(["link add docker0 up type veth peer name docker1",
                                      "link set docker1 up",
                                      "address add 240.127.1.1/24 dev docker0"])
    lab.start()
    lab.wait_ready()
    # Docker may start later, too.
    lab["container"].run("ip address add 240.127.1.2/24 dev eth0")
    lab["r1"].run("ip address add 240.127.1.1/24 dev eth2")
    wait_until(lambda: "240.127.1.0/24" in lab["r1"].run("ip route show table 3946"), "the throw")
    lab["container"].run("ping -c1 -W10 240.127.1.1")
    assert claim(lab, "r1", "r3") == "node"
    assert_repaired((lab, start_lab(network, mrtd=False)), "r1-r2")
