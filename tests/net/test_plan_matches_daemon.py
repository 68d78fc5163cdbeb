# SPDX-License-Identifier: GPL-2.0-or-later
"""A plan made from FRR's own dump has the next hops and alternates that the daemons show."""

import itertools
import json
import subprocess

import pytest
from mrtlab import Network
from views import expect, name_of

DUMP_COMMANDS = {
    "ospf": ["show ip ospf database router", "show ip ospf database network"],
    "ospf6": ["show ipv6 ospf6 database detail"],
    "isis": ["show isis hostname", "show isis database detail"],
}


def varied_network(igp):
    """A LAN, a ring, equal-cost paths, uneven costs, parallel links, and a spur."""
    network = Network(igp, bfd=False)
    network.lan("a", "b", "c", costs={"c": 15})
    for link in [("a", "d", 10, 25), ("b", "d", 10), ("d", "e", 10), ("e", "f", 10), ("f", "c", 20),
                 ("f", "g", 10), ("g", "h", 10)]:
        network.link(*link)
    # Of parallel links with different costs, isisd may route over the dearer.
    network.link("f", "g", 10 if igp == "isis" else 30)
    return network


def mrtplan(command, dump, *words):
    return json.loads(subprocess.run(["mrtplan", command, "--json", "-", *words], input=dump,
                                     stdout=subprocess.PIPE, text=True, check=True).stdout)


class Views:
    """The two sides in one form. A hop is (router, metric, whether it is across a LAN)."""

    def __init__(self, lab):
        self.lab = lab
        self.owners = {address["local"]: name for name, router in lab.routers.items()
                       for interface in router.ip("address") for address in interface["addr_info"]}

    def name(self, node):
        return node if node is None or node in self.lab.routers else name_of(self.lab, node)

    def id(self, name):
        return name if self.lab.network.igp == "isis" else self.lab[name].node.router_id

    def hop(self, entry):
        return self.name(entry["to"]), entry["metric"], "lan" in entry

    def installed_hop(self, source, entry):
        port = next(port for port in self.lab[source].node.ports
                    if port.interface == entry["interface"])
        return self.owners[entry["address"]], port.cost, port.link.is_lan

    def repair(self, entry, primary, hops):
        return (primary, entry["failure"], entry["method"], entry["protection"],
                entry.get("color"), self.name(entry.get("endpoint")), sorted(hops))

    def planned(self, dump, source, target, options):
        trip = mrtplan("path", dump, self.id(source), self.id(target), *options)
        found = {colour: sorted(map(self.hop, trip[colour]["nextHops"]))
                 for colour in ("blue", "red")}
        return found | {"repairs": sorted(
            self.repair(entry, self.hop(entry["primary"]), map(self.hop, entry["nextHops"]))
            for entry in trip["repairs"])}

    def shown(self, source, target):
        paths = self.lab[source].mrt(f"path {self.id(target)}")
        found = {colour: sorted(self.hop(hop) for hop in paths.get(colour, {"hops": []})["hops"]
                                if hop["hop"] == 1) for colour in ("blue", "red")}
        return found | {"repairs": sorted(
            self.repair(entry, self.installed_hop(source, entry["primary"]),
                        (self.installed_hop(source, hop) for hop in entry.get("alternates", [])))
            for entry in self.lab[source].mrt_route(self.lab[target].address())["repairs"])}

    def compare(self, dump, *options):
        """Returns the methods of repair that came up."""
        methods = set()
        for pair in itertools.permutations(self.lab.routers, 2):
            plan = self.planned(dump, *pair, options)
            expect(lambda: (pair, self.shown(*pair)), (pair, plan))
            methods.update(repair[2] for repair in plan["repairs"])
        return methods


@pytest.mark.parametrize("igp", DUMP_COMMANDS)
def test_plan_matches_daemon(start_lab, igp):
    lab = start_lab(varied_network(igp))
    lab.wait_on_shortest_paths()
    views = Views(lab)
    dump = lab["h"].vtysh(*DUMP_COMMANDS[igp])
    assert views.compare(dump) >= {"none", "ecmp", "lfa", "mrt"}

    export = lab["e"].vtysh("show mrt topology json")
    assert mrtplan("report", export)["byRouter"] == mrtplan("report", dump)["byRouter"]

    # The advice of `mrtplan roots`, with the other policy.
    advice = mrtplan("roots", dump)["islands"][0]
    best = advice["candidates"][0]
    assert not best["elected"]
    for router, priority in advice["rootPriorities"].items():
        lab[views.name(router)]["mrtd"].configure(f"mrt root-priority {priority}")
    for router in lab.routers.values():
        router["mrtd"].configure("mrt policy mrt-only")
    assert views.compare(dump, "--mrt-only", "--root", best["name"]) == {
        "none", "parallelLink", "mrt"}
