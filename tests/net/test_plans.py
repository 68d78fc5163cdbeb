# SPDX-License-Identifier: GPL-2.0-or-later
"""Plans that must agree with what FRR and Linux really do."""

import socket

import pytest
from mrtlab import from_links, ring, wait_until
from views import expect, protection

INTERNET, BEYOND = "203.0.113.0/24", "203.0.113.1"
EXPEDITED, ASSURED = 46, 10


def cut(target):
    return lambda lab: lab.cut(target)


def test_a_second_exit_is_trusted_only_with_a_default_route_of_its_own(start_with_control,
                                                                       assert_harmless):
    network = from_links("s-a s-b b-c c-d d-a", bfd=False)
    network.link("s", "d", 100)
    for name, metric in ("a", 10), ("b", 100):
        network.router(name, config={
            "ospfd": f"router ospf\ndefault-information originate always metric {metric}"})
    network.router("a").answered_blocks.append(INTERNET)
    labs = lab, _ = start_with_control(network)
    by_a = [("s", "a", BEYOND)]
    for each in labs:
        each.wait_delivered(by_a)

    expect(lambda: lab["s"].mrt_route(BEYOND)["protection"], "link")
    assert lab.lost_during("s-a", pairs=by_a) == set()
    lab.heal_after_spf()
    lab.wait_ready()
    assert_harmless(labs, cut("s-a"), pairs=by_a)

    lab.heal()
    lab["b"].run("ip route add blackhole default")
    lab["b"].run(f"ip route add local {INTERNET} dev lo")
    lab.wait_ready()
    expect(lambda: lab["s"].mrt_route(BEYOND)["protection"], "node")
    assert lab.lost_during("a", pairs=[("s", "b", BEYOND)]) == set()


def send(router, address, dscp):
    """Sends one packet, and returns the source address that the kernel chose."""
    ipv6 = ":" in address
    with router.namespace.socket(socket.AF_INET6 if ipv6 else socket.AF_INET,
                                 socket.SOCK_DGRAM) as sender:
        sender.setsockopt(*((socket.IPPROTO_IPV6, socket.IPV6_TCLASS) if ipv6
                            else (socket.IPPROTO_IP, socket.IP_TOS)), dscp << 2)
        sender.connect((address, 9))
        sender.send(b"class %d" % dscp)
        return sender.getsockname()[0]


def outer_dscp(hop):
    start = int.from_bytes(hop.frame[14:16], "big")
    return start >> (6 if ":" in hop.source else 2) & 63


def test_a_repair_keeps_the_source_address_and_the_dscp(start_with_control, assert_harmless):
    network = ring(5, "ospf+ospf6", bfd=False)
    sources = {4: "192.0.2.7", 6: "2001:db8:5::7"}
    network.router("r1").addresses += sources.values()
    labs = lab, _ = start_with_control(network)
    r1 = lab["r1"]
    for each in labs:
        for family, name, source in zip(("ip", "ipv6"), ("ospf", "ospf6"), sources.values()):
            each["r1"]["zebra"].configure(f"route-map {family} permit 1", f"set src {source}",
                                          "exit", f"{family} protocol {name} route-map {family}")
    for family, source in sources.items():
        for name in "r2", "r3":
            address = lab[name].address(family)
            wait_until(lambda: any(route["dst"] == address and route.get("prefsrc") == source
                                   and route.get("metric") == 3946
                                   for route in r1.routes("all", family)), "the repair's source")
        expect(lambda: (protection(lab, "r1", "r2", family), protection(lab, "r1", "r3", family)),
               ("link", "node"))

    with lab.spf_held():
        assert lab.lost_during("r1-r2") == set()
        for family, source in sources.items():
            assert send(r1, lab["r3"].address(family), 0) == source
            for dscp in 0, ASSURED, EXPEDITED:
                with lab.capture() as seen:
                    assert send(r1, lab["r2"].address(family), dscp) == source
                    # What follows is the answer that the port is closed.
                    expect(lambda: [(hop.sender, outer_dscp(hop)) for hop in seen.hops()
                                    if hop.frame.endswith(b"class %d" % dscp)][:4],
                           [(name, dscp) for name in ("r1", "r5", "r4", "r3")])
    lab.heal_after_spf()
    lab.wait_ready()
    assert_harmless(labs, cut("r1-r2"))


@pytest.mark.long
def test_a_link_with_two_subnets_is_repaired_as_one(start_with_control, assert_harmless):
    network = from_links("r2-r3 r3-r4 r4-r5 r5-r1", bfd=False)
    link = network.link("r1", "r2", kind="broadcast")
    labs = lab, _ = start_with_control(network)

    def await_both_subnets(each):
        for near, far in ("r1", "r2"), ("r2", "r1"):
            expect(lambda: [len(route.get("nexthops", ())) for route in each[near].routes()
                            if route["dst"] == each[far].address()], [2])

    def await_claims():
        await_both_subnets(lab)
        for near, far, beyond in ("r1", "r2", "r3"), ("r2", "r1", "r5"):
            expect(lambda: (protection(lab, near, far), protection(lab, near, beyond),
                            lab[near].mrt("route unprotected")["routes"]), ("link", "node", []))
        lab.wait_protected()

    for each in labs:
        for port in link.ports:
            each[port.node.name].run(
                f"ip address add 192.0.2.{port.position}/24 dev {port.interface}")
    await_claims()
    assert len(lab["r1"].mrt("neighbor")["areas"][0]["neighbors"]) == 3
    await_both_subnets(labs[1])
    assert_harmless(labs, cut("r1-r2"))

    lab.heal()
    await_claims()
    assert lab.lost_during("r1-r2") == set()
