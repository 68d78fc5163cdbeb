# SPDX-License-Identifier: GPL-2.0-or-later
"""Repairs in IS-IS. test_modules.py follows the advert through refreshes and stock routers."""

import re

from mrtlab import from_links, ring, wait_until
from views import expect, graphs, protection, restore


def configure_all(network, *lines):
    for node in network.routers:
        node.config["isisd"] = "\n".join(["router isis lab", *lines])
    return network


def two_levels():
    """A ring at each level. They share a-b, which is in both."""
    network = from_links("a-b", "isis", level="1-2")
    for level, links in ("2", "b-c c-d d-a"), ("1", "b-e e-f f-a"):
        for ends in links.split():
            network.link(*ends.split("-"), cost=15, level=level, bfd=False)
    for name, level in zip("cdef", "2211"):
        network.router(name, level=level)
    for link in network.links.values():
        for port in link.ports:
            port.config["isisd"] = "isis password md5 hello"
    return configure_all(network, "area-password md5 one authenticate snp validate",
                         "domain-password md5 two authenticate snp validate")


def test_both_levels_and_families_with_authentication(start_with_control, assert_repaired):
    """One BFD session speaks for IPv4 and IPv6, so its loss must repair both, at both levels."""
    labs = lab, _ = start_with_control(two_levels())
    assert {graph["area"]: len(graph["nodes"]) for graph in graphs(lab)} == {
        "level-1": 4, "level-2": 4}
    lacking_bfd = [warning["message"] for warning in lab["a"].mrt()["warnings"]
                   if warning["code"] == "noBfd"]
    assert sorted(re.findall(r"eth\d", " ".join(lacking_bfd))) == ["eth1", "eth2"]

    with lab.spf_held():
        assert_repaired(labs, "a-b", loss="silent", pairs=[("a", "c"), ("a", "e"), ("f", "b")])
        assert lab.losing_pairs() == set()


def fragments(lab, origin):
    """How many live and purged fragments r1 holds, the advert aside."""
    rows = re.findall(rf"^{origin}\.00-[0-9a-e]\w .* (\(?)\d+\)? +\d/\d/\d",
                      lab["r1"]["isisd"].command("show isis database"), re.M)
    return rows.count(""), rows.count("(")


def test_fragments_purges_and_restarts(start_with_control, assert_repaired):
    """A purged fragment has no TLVs left, which must upset neither the module nor the trees."""
    network = configure_all(ring(5, "isis", families=(6,), bfd=False), "lsp-mtu 512")
    routes = network.announce_many("r2", 90, family=6)
    labs = lab, _ = start_with_control(network)
    assert fragments(lab, "r2")[0] >= 4

    lab["r5"]["isisd"].kill()
    lab["r4"]["mrtd"].kill()
    lab.start()
    lab.wait_ready()
    assert_repaired(labs, "r1-r2", pairs=[("r1", "r2", route) for route in routes[::10]])

    for each in labs:
        each["r2"].namespace.ip_batch([f"route del blackhole {route}" for route in routes[1:]])
    wait_until(lambda: fragments(lab, "r2")[1] >= 3, "the purges")
    restore(labs)
    assert fragments(lab, "r2")[1] >= 3
    assert [route["prefix"] for route in lab["r1"].mrt("route")["routes"]
            if route["prefix"].startswith("2001:db8:b:")] == [f"{routes[0]}/128"]
    assert_repaired(labs, "r1-r2", pairs=[("r1", "r2", routes[0]), ("r1", "r3")])


def test_narrow_metrics_at_level_1(start_with_control, assert_repaired):
    network = from_links("a-b:1:63 b-c:1 c-d:63 d-e:1 e-a:1", "isis", families=(4,), bfd=False,
                         level="1", metric_style="narrow")
    labs = lab, _ = start_with_control(network)
    assert [(link["metric"], link["reverseMetric"]) for link in graphs(lab)[0]["links"]] == [
        (1, 63), (1, 1), (1, 1), (63, 63), (1, 1)]
    assert (protection(lab, "a", "b"), protection(lab, "a", "c")) == ("link", "node")
    assert_repaired(labs, "b", pairs=[("a", "c"), ("e", "c")])


def test_ipv6_in_its_own_topology_is_reported_and_left_alone(start_with_control):
    network = configure_all(ring(4, "isis", bfd=False), "topology ipv6-unicast")
    lab, control = start_with_control(network)
    assert "multiTopology" in lab["r1"].mrt_warnings()
    expect(lambda: [protection(lab, "r1", "r2", family) for family in (4, 6)],
           ["link", "multiTopology"])
    assert not [route for route in lab["r1"].routes("all", 6) if "encap" in route]

    ipv4, ipv6 = (("r1", "r2", lab["r2"].address(family)) for family in (4, 6))
    assert lab.lost_during("r1-r2", pairs=[ipv4, ipv6]) == {ipv6}
    assert control.lost_during("r1-r2", pairs=[ipv4, ipv6]) == {ipv4, ipv6}
    lab.wait_converged()
