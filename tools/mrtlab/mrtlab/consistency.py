# SPDX-License-Identifier: GPL-2.0-or-later
"""Whether the kernels hold what the daemons say. Each check returns an objection, or None."""

from . import paths
from .lab import Lab
from .router import Router

FIRST_REPAIR_TABLE = 3946000
COLOUR_TABLES = {"red": 3946, "blue": 3947}


def _kernel_routes(router: Router) -> dict[tuple[int, str], set[str]]:
    """By table and prefix, where each route leads: a tunnel's end, or interfaces."""
    found = {}
    for family, default in ((4, "0.0.0.0/0"), (6, "::/0")):
        for route in router.routes("all", family):
            if route.get("table", "main").isdigit() and "type" not in route:
                prefix = default if route["dst"] == "default" else route["dst"]
                found[int(route["table"]), prefix] = {
                    hop.get("encap_dst", hop["dev"]) for hop in route.get("nexthops", [route])}
    return found


def _as_ip_prints(prefix: str) -> str:
    return prefix.removesuffix("/128" if ":" in prefix else "/32")


def _repair_table_fault(router: Router, kernel: dict[tuple[int, str], set[str]]) -> str | None:
    planned = {
        (repair["table"], _as_ip_prints(route["prefix"])):
            {repair["endpointAddress"]} if repair["method"] == "mrt"
            else {hop["interface"] for hop in repair["alternates"]}
        for route in router.mrt("route")["routes"] for repair in route.get("repairs", ())
        if repair["protection"] != "none"}
    written = {key: ends for key, ends in kernel.items() if key[0] >= FIRST_REPAIR_TABLE}
    for key in planned.keys() | written.keys():
        if planned.get(key) != written.get(key):
            return f"{router.name} plans {planned.get(key)} for {key}, and has {written.get(key)}"
    return None


def _colour_table_fault(router: Router, kernel: dict[tuple[int, str], set[str]]) -> str | None:
    own = {area.get("routerId") for area in router.mrt()["areas"]}
    planned = {(table, member[f"{colour}Address"])
               for area in router.mrt("island")["areas"] for member in area["routers"]
               for colour, table in COLOUR_TABLES.items()
               if member["inIsland"] and member["router"] not in own}
    written = {key for key in kernel if key[0] in COLOUR_TABLES.values()}
    if planned != written:
        return f"{router.name} lacks colour routes {planned - written}, has {written - planned}"
    return None


def kernel_follows_plan(router: Router) -> str | None:
    """For a settled router: its tables are as planned, and no repair is on."""
    for family in (4, 6):
        for rule in router.rules(family):
            if rule.get("table", "").isdigit() and int(rule["table"]) >= FIRST_REPAIR_TABLE:
                return f"{router.name} has left a repair on: {rule}"
    kernel = _kernel_routes(router)
    return _repair_table_fault(router, kernel) or _colour_table_fault(router, kernel)


def topologies_agree(lab: Lab) -> str | None:
    """For a lab of one area: routers that a path joins have computed from the same topology."""
    digests = {router.name: [area.get("digest") for area in router.mrt().get("areas", ())]
               for router in lab.running("mrtd") if router.mrt()["enabled"]}
    for first, second in paths.connected_pairs(lab.network, lab.cut_ports):
        if first in digests and second in digests and digests[first] != digests[second]:
            return f"{first} has topology {digests[first]}, but {second} has {digests[second]}"
    return None


def objection(lab: Lab) -> str | None:
    """The first of any router's, or of the network's."""
    return topologies_agree(lab) or next(
        filter(None, map(kernel_follows_plan, lab.running("mrtd"))), None)
