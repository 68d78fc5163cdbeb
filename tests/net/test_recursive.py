# SPDX-License-Identifier: GPL-2.0-or-later
"""BGP and static routes over the IGP, and the more specific routes that a repair must spare."""

import ipaddress
import time

from mrtlab import ring, wait_until

# By family, prefixes that r3 serves. r5 serves the quarters of each that r1 sends its way.
BY_BGP = {4: "203.0.113.0/24", 6: "2001:db8:b9::/48"}
BY_STATIC = {4: "198.51.100.0/24", 6: "2001:db8:57::/48"}
BY_DEFAULT = {4: "192.0.2.0/24", 6: "2001:db8:de::/48"}
DEFAULT = {4: "0.0.0.0/0", 6: "::/0"}
IP = {4: "ip", 6: "ipv6"}


def quarter(prefix, index):
    return str(list(ipaddress.ip_network(prefix).subnets(2))[index])


def within(prefix):
    return str(ipaddress.ip_network(prefix)[1])


def add_ibgp(network, name, peers, prefixes):
    node = network.router(name)
    lines = ["router bgp 65000", f"bgp router-id {node.router_id}", "no bgp default ipv4-unicast",
             "no bgp network import-check", "coalesce-time 0"]
    for family in network.families:
        addresses = [network.router(peer).address(family) for peer in peers]
        lines += [f"neighbor {address} {setting}" for address in addresses
                  for setting in ("remote-as internal", f"update-source {node.address(family)}",
                                  "timers connect 1")]
        lines += [f"address-family ipv{family} unicast",
                  *(f"neighbor {address} activate" for address in addresses),
                  *([f"network {prefixes[family]}"] if prefixes else []), "exit-address-family"]
    node.config["bgpd"] = "\n".join(lines)


def provider():
    """A ring of five in which r1 reaches r3 through r2, and r5 over a link that stays up."""
    network = ring(5, "ospf+ospf6", bfd=False)
    network.host("h", "r1")
    r3, r5 = network.router("r3"), network.router("r5")
    add_ibgp(network, "r1", ["r3", "r5"], None)
    add_ibgp(network, "r3", ["r1", "r2", "r4", "r5"], BY_BGP)
    add_ibgp(network, "r5", ["r1", "r3"],
             {family: quarter(prefix, 1) for family, prefix in BY_BGP.items()})
    for name in "r2", "r4":
        add_ibgp(network, name, ["r3"], None)
    for name in "r1", "r2", "r4", "r5":
        network.router(name).config["staticd"] = "\n".join(
            f"{IP[family]} route {prefixes[family]} {r3.address(family)}"
            for family in network.families for prefixes in (BY_STATIC, DEFAULT))
    for family in network.families:
        network.router("r1").config["staticd"] += (
            f"\n{IP[family]} route {quarter(BY_STATIC[family], 1)} {r5.address(family)}")
        r3.answered_blocks += [each[family] for each in (BY_BGP, BY_STATIC, BY_DEFAULT)]
        r5.answered_blocks += [quarter(BY_BGP[family], index) for index in (1, 2, 3)]
        r5.answered_blocks.append(quarter(BY_STATIC[family], 1))
    return network


def add_operator_routes(lab, family):
    """A route from outside FRR, and a rule of the priority that `ip` picks by itself."""
    via = f"via {lab.network.port('r5', 'r1').address(family)}"
    for command in (f"route add {quarter(BY_BGP[family], 2)} {via}",
                    f"route add default {via} table 100",
                    f"rule add to {quarter(BY_BGP[family], 3)} lookup 100"):
        lab["r1"].run(f"ip -{family} {command}")


def test_one_switch_repairs_recursive_routes_and_spares_all_others(start_with_control):
    network = provider()
    lab, control = start_with_control(network)
    r1 = lab["r1"]
    repaired = [("h", "r3", within(prefixes[family])) for family in network.families
                for prefixes in (BY_BGP, BY_STATIC, BY_DEFAULT)]
    spared = [("h", "r5", within(quarter(prefixes[family], index))) for family in network.families
              for prefixes, index in ((BY_BGP, 1), (BY_BGP, 2), (BY_BGP, 3), (BY_STATIC, 1))]
    spared += [("h", "r5", lab["r5"].address(family)) for family in network.families]
    spared += [("r5", "h", lab["h"].address(family)) for family in network.families]
    for each in lab, control:
        for family in network.families:
            add_operator_routes(each, family)
        each.wait_delivered(repaired + spared)
    wait_until(lambda: all(r1.mrt_route(prefix)["state"] == "installed"
                           for prefix in BY_BGP.values()), "the repairs of BGP's routes")
    lab.wait_ready()

    for prefixes, protocol in (BY_BGP, "bgp"), (BY_STATIC, "static"):
        route = r1.mrt_route(prefixes[4])
        assert (route["protocol"], route["protection"]) == (protocol, "node")
        assert route["repairs"][0]["gateway"] == lab["r3"].address(4)
    assert r1.mrt_route(quarter(BY_BGP[4], 2))["reason"] == "notOverIgp"
    rules = {family: len(r1.rules(family)) for family in network.families}

    with lab.spf_held():
        traffic = lab.traffic(repaired + spared, rate=100)
        lab.cut("r1-r2")
        lab.wait_noticed()
        repaired_at = time.monotonic()
        assert lab.losing_pairs(repaired) == set()
        for family in network.families:
            assert len(r1.rules(family)) == rules[family] + len(lab.igps)
        assert {str(lab.trace(*pair)) for pair in spared} == {"h -> r1 -> r5", "r5 -> r1 -> h"}
    assert control.lost_during("r1-r2", pairs=repaired + spared) == set(repaired)
    lab.wait_ready()
    flows = traffic.stop()
    assert [flow for flow in flows[len(repaired):] if flow.lost] == []
    assert [flow for flow in flows if any(gap.start_s > repaired_at for gap in flow.gaps)] == []
