# SPDX-License-Identifier: GPL-2.0-or-later
"""This build beside the first release, which `./run check compat` builds from git's history."""

import json
import os
import subprocess
from pathlib import Path

import pytest
from mrtlab import Network, from_links
from mrtlab.programs import CHECKOUT, HOST
from mrtlab.sweep import single_failures
from views import graphs, restore

FIRST_RELEASE = Path(os.environ.get("MRTD_FIRST_RELEASE",
                                    CHECKOUT / "build/first-release/stage")).resolve()
EVERY_COMMAND = CHECKOUT / "tests/northbound/every-command-0.1.conf"

pytestmark = pytest.mark.skipif(not FIRST_RELEASE.exists(),
                                reason="needs ./run check compat, and a clone with full history")


def runs_first_release(router):
    return Path(f"/proc/{router['mrtd'].pid}/exe").readlink().is_relative_to(FIRST_RELEASE)


def plan_of(export):
    """What this build's planner makes of an exported topology."""
    return json.loads(subprocess.check_output(
        [HOST.command("mrtplan"), "report", "--json", "-"], text=True,
        input=json.dumps(export), env=HOST.environment("mrtplan")))


def assert_exports_load(old, new):
    exports = [router.mrt("topology") for router in (old, new)]
    for areas in zip(*(export["areas"] for export in exports), strict=True):
        theirs, ours = (plan_of(export | {"areas": [area]}) for export, area in zip(exports, areas))
        assert (theirs["routers"], theirs["links"]) == (5, 6)
        assert theirs["byRouter"] == ours["byRouter"]


@pytest.mark.parametrize("igp", ["ospf+ospf6", "isis"])
@pytest.mark.long
def test_a_mixed_network_repairs_every_single_failure(start_with_control, assert_repaired, igp):
    """Each release repairs, carries the other's tunnels, and ends them."""
    network = from_links("a-b b-c c-d d-e e-a:12 b-e:15", igp, bfd=False, mrt_only=True,
                         nexthop_objects=False)
    for name in "bd":
        network.router(name, stage=FIRST_RELEASE)
    labs = lab, _ = start_with_control(network)
    assert [name for name in "abcde" if runs_first_release(lab[name])] == ["b", "d"]
    assert len(graphs(lab)) == len(lab.igps)
    assert len({(area["igp"], area["digest"], area["root"], area["islandSize"])
                for router in lab.routers.values() for area in router.mrt()["areas"]}
               ) == len(lab.igps)
    assert_exports_load(old=lab["b"], new=lab["a"])

    # No shortest path crosses a, so there the control run has nothing to lose.
    for failure in single_failures(network):
        if failure.name != "a":
            assert_repaired(labs, failure)
            restore(labs)
    assert lab.lost_during("a") == set()


def test_the_configuration_that_the_first_release_saves_loads(new_lab):
    network = Network()
    network.router("old", stage=FIRST_RELEASE)
    network.router("new")
    lab = new_lab(network)
    old, new = lab["old"]["mrtd"], lab["new"]["mrtd"]
    old.config_path.write_text(EVERY_COMMAND.read_text())
    for router in lab.routers.values():
        router["zebra"].start()
    old.start()
    assert runs_first_release(lab["old"])

    def settings(text):
        return [line for line in text.splitlines() if "mrt " in line and not line.startswith("!")]

    old.command("write file")
    saved = old.config_path.read_text()
    assert saved != EVERY_COMMAND.read_text()
    assert sorted(settings(saved)) == sorted(settings(EVERY_COMMAND.read_text()))
    new.config_path.write_text(saved)
    new.start()
    assert settings(new.command("show running-config")) == settings(saved)
