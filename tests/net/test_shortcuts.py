# SPDX-License-Identifier: GPL-2.0-or-later
"""ECMP survivors and loop-free alternates, where they protect as much as MRT would."""

from mrtlab import from_links, wait_until

# s reaches each router below through e, on two parallel links, and has a way round through a.
LINKS = "s-e s-e s-a  e-equal a-equal  e-loopfree a-loopfree:15  e-remote a-remote:100"
BEHIND_E = ("equal", "loopfree", "remote")


def repairs_around_e(lab, destination):
    repairs = lab["s"].mrt_route(lab[destination].address())["repairs"]
    return {(repair["method"], repair["protection"]) for repair in repairs
            if repair["neighbor"] == lab["e"].node.router_id}


def paths_after_losing_e(lab):
    with lab.spf_held():
        assert lab.lost_during("e", loss="silent") == set()
        assert lab["s"].mrt()["activeRepairs"] == 2
        return [str(lab.trace("s", destination)) for destination in BEHIND_E[1:]]


def test_ecmp_then_lfa_then_mrt_and_mrt_alone(start_with_control):
    lab, control = start_with_control(from_links(LINKS))
    # The other parallel link would die with e, so it serves only e's own prefixes.
    assert [repairs_around_e(lab, name) for name in ("e", *BEHIND_E)] == [
        {("ecmp", "link")}, {("ecmp", "node")}, {("lfa", "node")}, {("mrt", "node")}]
    assert paths_after_losing_e(lab) == ["s -> a -> loopfree", "s => a => remote"]
    assert control.lost_during("e", loss="silent") >= {
        ("s", destination) for destination in BEHIND_E}

    lab.heal_after_spf()
    for router in lab.routers.values():
        router["mrtd"].configure("mrt policy mrt-only")
    lab.wait_ready()
    assert [repairs_around_e(lab, name) for name in BEHIND_E] == [{("mrt", "node")}] * 3
    assert paths_after_losing_e(lab) == ["s => a => loopfree", "s => a => remote"]


def test_an_ecmp_leg_returns_after_an_outage_that_spf_never_sees(start_lab):
    lab = start_lab(from_links("s-a a-d s-b b-d"))
    s = lab["s"]

    def first_hops():
        with lab.capture() as seen:
            assert lab.lost_pairs([("s", "d")], flows=40) == set()
        return {hop.receiver for hop in seen.hops()
                if hop.sender == "s" and hop.destination == lab["d"].address()}

    with lab.spf_held():
        lab.cut("s-a", loss="silent")
        wait_until(lambda: s.mrt()["activeRepairs"], "the repair")
        assert first_hops() == {"b"}
        lab.heal()
        wait_until(lambda: not s.mrt()["activeRepairs"], "the repair to end")
        assert first_hops() == {"a", "b"}
    assert [event["cause"] for event in s.mrt_events("repairEnded")] == ["restored"]
