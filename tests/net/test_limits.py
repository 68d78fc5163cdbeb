# SPDX-License-Identifier: GPL-2.0-or-later
"""Past a limit, mrtd says so, leaves the island, and leaves forwarding to the IGP."""

from mrtlab import wait_until
from mrtlab.shapes import ring

SIZE = 4
EXTERNALS = 50


def test_limits(start_lab):
    network = ring(SIZE, bfd=False)
    network.announce_many("r3", EXTERNALS)
    lab = start_lab(network)
    limited, other = lab["r1"], lab["r3"]

    def own_tables():
        return {route.get("table", "main") for route in limited.routes("all")} - {"main", "local"}

    tables, coverage = own_tables(), limited.mrt()["coverage"]
    assert tables and coverage["protectedRoutes"] > EXTERNALS
    limited["mrtd"].configure(f"mrt limit routers {SIZE}", f"mrt limit links {SIZE}")
    lab.wait_ready()
    assert limited.mrt()["coverage"] == coverage

    traffic = lab.traffic(rate=20, seconds=300)
    for kind, limit, code in (("routers", SIZE - 1, "areaTooLarge"),
                              ("links", SIZE - 1, "areaTooLarge"),
                              ("routes", EXTERNALS, "tooManyRoutes")):
        limited["mrtd"].configure(f"mrt limit {kind} {limit}")
        wait_until(lambda: code in limited.mrt_warnings(), "the warning")
        warning = limited.mrt_warnings()[code]
        assert f"than {limit} {kind}" in warning["message"].replace(" or ", " than ")
        assert f"mrt limit {kind}" in warning["cure"]
        wait_until(lambda: other.mrt()["areas"][0]["islandSize"] == SIZE - 1, "r1 to leave")
        wait_until(lambda: not [route for route in limited.routes("all")
                                if route.get("table") in tables and route["dst"] != "default"],
                   "r1's routes to go")
        assert limited.mrt()["coverage"]["protectedRoutes"] == 0

        limited["mrtd"].configure(f"no mrt limit {kind}")
        lab.wait_ready()
        assert code not in limited.mrt_warnings()
        assert (own_tables(), limited.mrt()["coverage"]) == (tables, coverage)
    assert not any(flow.lost for flow in traffic.stop())
