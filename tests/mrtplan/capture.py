# SPDX-License-Identifier: GPL-2.0-or-later
"""Writes the seeds site-*.txt and site.json again, from real routers. Needs root and a build."""

from pathlib import Path

from mrtlab import Lab, Network, wait_until

SEEDS = Path(__file__).with_name("seeds") / "network"
COMMANDS = {
    "ospf": ["show ip ospf database router", "show ip ospf database network"],
    "ospf6": ["show ipv6 ospf6 database detail"],
    "isis": ["show isis hostname", "show isis database detail"],
}


def site(igp):
    network = Network(igp)
    network.lan("a", "b", "c", costs={"c": 15})
    network.link("a", "d", 10, 30)
    network.link("c", "d", 20)
    network.link("c", "d", 25)
    return network


def main():
    for igp, commands in COMMANDS.items():
        with Lab(site(igp), mrtd=igp == "isis") as lab:
            lab.wait_on_shortest_paths()
            (SEEDS / f"site-{igp}.txt").write_text(lab["a"].vtysh(*commands))
            if lab.with_mrtd:
                wait_until(lambda: len(lab["a"].mrt("topology")["areas"][0]["links"]) == 6, "links")
                (SEEDS / "site.json").write_text(lab["a"].vtysh("show mrt topology json"))


if __name__ == "__main__":
    main()
