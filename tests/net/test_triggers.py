# SPDX-License-Identifier: GPL-2.0-or-later
"""One failure is told of by BFD, by hellos and by the carrier, and must switch only once."""

from mrtlab import ring, wait_until


def test_one_switch_whichever_trigger_comes_first(start_with_control):
    network = ring(4, mrt_only=True)
    network.links["r4-r1"].bfd = False
    lab, control = labs = start_with_control(network)
    for each in labs:
        each.set_spf_delay(60000)

    def switches(router):
        return [event["trigger"] for event in router.mrt_events("repairStarted")]

    def has_neighbour(router, peer):
        return lab[peer].node.router_id in router["ospfd"].command("show ip ospf neighbor")

    def is_down(router, peer):
        """The kernel tells mrtd when it tells zebra."""
        interface = network.port(router.name, peer).interface
        return f"{interface} is down" in router["zebra"].command(f"show interface {interface}")

    # Each router sees its own order: r1 BFD and then the carrier, r2 the reverse, r4 hellos first.
    r1, r2, r4 = lab["r1"], lab["r2"], lab["r4"]
    for each in labs:
        each["r2"].run(f"ip link set {network.port('r2', 'r1').interface} down")
    wait_until(lambda: not has_neighbour(r1, "r2"), "BFD to end the adjacency")
    r1.run(f"ip link set {network.port('r1', 'r2').interface} down")
    pairs = {("r1", "r2"), ("r2", "r1")}
    wait_until(lambda: switches(r1) and switches(r2) and is_down(r1, "r2"), "both repairs")
    assert lab.losing_pairs(pairs) == set()
    assert control.losing_pairs(pairs) == pairs
    assert (switches(r1), switches(r2)) == (["adjacencyLoss"], ["carrierLoss"])

    lab.cut("r4-r1", loss="silent")
    wait_until(lambda: not has_neighbour(r4, "r1"), "hellos to time out")
    r4.run(f"ip link set {network.port('r4', 'r1').interface} down")
    wait_until(lambda: switches(r4) and is_down(r4, "r1"), "both triggers")
    assert switches(r4) == ["adjacencyLoss"]
