# SPDX-License-Identifier: GPL-2.0-or-later
"""What mrtd's show commands say, in forms that are easy to compare."""

from mrtlab.errors import wait_for_none


def expect(read, wanted, timeout=40):
    wait_for_none(lambda: None if (found := read()) == wanted else f"{found} is not {wanted}",
                  timeout)


def graphs(lab):
    """Each area's graph, once all the routers that are not cut off hold the same one."""
    found = {}

    def disputed():
        digests = {}
        for router in lab.running("mrtd"):
            if set(router.node.ports) <= set(lab.cut_ports):
                continue
            for area in router.mrt("topology")["areas"]:
                found[area["igp"], area["area"]] = area
                digests.setdefault((area["igp"], area["area"]), set()).add(area["graphDigest"])
        return [key for key, values in digests.items() if len(values) > 1]

    expect(disputed, [])
    return list(found.values())


def name_of(lab, node_id):
    """A router ID and a system ID both end in the router's number."""
    return list(lab.routers)[int(node_id.split(".")[-1]) - 1]


def links_with(lab, graph, flag):
    return {f"{name_of(lab, link['from'])}-{name_of(lab, link['to'])}"
            for link in graph["links"] if link[flag]}


def protection(lab, source, target, family=None):
    """Either "node" or "link", or else the reason for having neither."""
    route = lab[source].mrt_route(lab[target].address(family))
    return route.get("reason", route["protection"])


def repaired_paths(labs, target, pairs, loss="carrier"):
    """Cuts with SPF held back, and returns the links that each pair's packets take meanwhile.

    The control run must lose every pair. The cuts stay.
    """
    lab, control = labs
    with lab.spf_held():
        assert lab.lost_during(target, loss=loss, pairs=pairs) == set()
        found = [{" ".join(hop.link for hop in lab.trace(*pair, family=family).hops)
                  for family in lab.network.families} for pair in pairs]
    assert control.lost_during(target, loss=loss, pairs=pairs) == set(pairs)
    return found


def restore(labs):
    for lab in labs:
        lab.heal_after_spf()
    for lab in labs:
        lab.wait_ready()
