# SPDX-License-Identifier: GPL-2.0-or-later
"""Routers on FRR 10.3, alone and beside this machine's. `./run check frr10` makes their root."""

import os
from pathlib import Path

import pytest
from mrtlab import ring

pytestmark = pytest.mark.skipif("MRTD_OTHER_ROOT" not in os.environ,
                                reason="needs ./run check frr10")

ROUTERS = [f"r{number}" for number in range(1, 6)]


@pytest.mark.parametrize("newer", [ROUTERS, ROUTERS[::2]], ids=["all", "mixed"])
@pytest.mark.parametrize("igp", ["ospf", "ospf6", "isis"])
def test_failures_are_repaired(start_with_control, assert_repaired, igp, newer):
    network = ring(len(ROUTERS), igp, mrt_only=True)
    for name in newer:
        network.router(name, root=Path(os.environ["MRTD_OTHER_ROOT"]),
                       stage=Path("/src/build/stage"))
    labs = start_with_control(network)
    routers = labs[0].routers.values()
    assert [router.name for router in routers
            if "FRRouting 10.3" in router.vtysh("show version")] == newer
    assert len({(area["digest"], area["root"])
                for router in routers for area in router.mrt()["areas"]}) == 1

    # In the mixed ring, each failure is repaired by a router of either release.
    assert_repaired(labs, "r1-r2", loss="carrier")
    for lab in labs:
        lab.heal_after_spf()
    for lab in labs:
        lab.wait_ready()
    assert_repaired(labs, "r5", loss="silent")
