# SPDX-License-Identifier: GPL-2.0-or-later
"""The lab itself, on stock FRR: every other network test trusts what it reports."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import mrtlab
import pytest
from mrtlab import LabError, Network, SpfRan, from_links, ring, wait_until


def mixed_network(igp):
    network = Network(igp)
    network.lan("a", "b", "c", "d", costs={"d": 25})
    network.link("a", "e", 10, 30, kind="broadcast")
    network.link("d", "e", 15, kind="unnumbered")
    network.link("d", "e", 15, bfd=False)
    network.host("h", "e")
    return network


@pytest.mark.parametrize("igp", ["ospf+ospf6", "isis"])
def test_links_of_every_kind_converge_and_spf_can_be_held(start_lab, igp):
    network = mixed_network(igp)
    externals = [network.announce_many("c", 3, family)[-1] for family in (4, 6)]
    lab = start_lab(network, mrtd=False)
    lab.wait_on_shortest_paths()
    lab.wait_delivered([("h", "c", address) for address in externals])
    assert lab.trace("b", "h", family=6).path == ["b", "a", "e", "h"]

    lost = lab.lost_during("lan:a")
    assert ("b", "h") in lost and ("b", "c") not in lost
    lab.wait_converged()
    assert lab.trace("b", "h").path == ["b", "d", "e", "h"]


def test_point_to_multipoint_and_two_areas(start_lab):
    network = Network("ospf")
    network.lan("a", "b", "c", kind="point-to-multipoint")
    network.link("c", "d", area=1)
    assert start_lab(network, mrtd=False).trace("a", "d").path == ["a", "c", "d"]


@pytest.mark.parametrize("igp", ["ospf", "ospf6", "isis"])
def test_a_hold_ends_with_its_block_and_one_that_runs_out_is_noticed(start_lab, igp):
    lab = start_lab(ring(3, igp, bfd=False), mrtd=False)
    with lab.spf_held():
        assert lab.lost_during("r1-r2") == {("r1", "r2"), ("r2", "r1")}
        wait_until(lambda: lab.igps[0].pending_work(lab["r1"][lab.igps[0].daemon])
                   == lab.igps[0].spf_event, "SPF to be scheduled")
        held = lab.spf_runs()
    assert lab.spf_runs()["r1", lab.igps[0].daemon] > held["r1", lab.igps[0].daemon]
    lab.heal_after_spf()
    lab.wait_converged()

    with pytest.raises(SpfRan), lab.spf_held(0.2):
        lab.cut("r1-r2")
        lab.wait_delivered()


def test_a_path_that_comes_and_goes_counts_as_lost(start_lab):
    lab = start_lab(from_links("a-b b-c", bfd=False), mrtd=False)
    # The first probe's six packets pass, and the next six do not.
    lab["b"].run("nft -f -", stdin="""table ip flaky { chain forward {
        type filter hook forward priority 0; numgen inc mod 12 >= 6 drop; }; }""")
    assert lab.losing_pairs([("a", "c")]) == {("a", "c")}


def test_a_gap_is_as_long_as_its_cut_and_a_one_way_cut_has_one_direction(start_lab):
    lab = start_lab(from_links("a-b", bfd=False), mrtd=False)
    traffic = lab.traffic([("a", "b"), ("b", "a")])
    earliest = lab.cut("a-b:a", loss="one-way")
    surely_cut = time.monotonic()
    wait_until(lambda: lab.lost_pairs([("a", "b")]), "a probe to be lost too")
    still_cut = time.monotonic()
    lab.heal()
    latest = time.monotonic()
    lab.wait_delivered()
    forward, backward = traffic.stop()
    gap, = forward.gaps
    assert gap.ended and gap.lost == forward.lost > 0
    assert gap.start_s < still_cut and gap.start_s + gap.duration_ms / 1000 > surely_cut
    # A late sender rests instead of catching up, so it can lose fewer packets, but never more.
    assert gap.lost <= min(gap.duration_ms, 1000 * (latest - earliest)) + 3
    assert backward.sent > 0 and backward.lost == 0


def test_a_crash_is_reported_and_a_requested_end_is_not(new_lab):
    lab = new_lab(from_links("a-b"), mrtd=False)
    lab.start()
    lab["a"]["bfdd"].kill()
    lab["a"]["ospfd"].restart()
    assert lab.faults() == []
    lab["b"]["ospfd"].signal(signal.SIGKILL)
    wait_until(lab.faults, "the crash")
    with pytest.raises(LabError, match="ospfd on b ended with status -9"):
        lab.close()
    subprocess.run(["rm", "-r", lab.folder], check=True)


@pytest.mark.usefixtures("new_lab")
@pytest.mark.parametrize("signal_number", [signal.SIGINT, signal.SIGKILL])
def test_no_daemon_outlives_its_lab(tmp_path, signal_number):
    script = ("import mrtlab, time\n"
              "with mrtlab.Lab(mrtlab.from_links('a-b', bfd=False), mrtd=False) as lab:\n"
              "    print(lab['a']['zebra'].pid, lab['a'].namespace.pid, flush=True)\n"
              "    time.sleep(60)")
    environment = dict(os.environ, TMPDIR=str(tmp_path),
                       PYTHONPATH=str(Path(mrtlab.__file__).parents[1]))
    with subprocess.Popen(["env", "--default-signal=INT", sys.executable, "-c", script],
                          env=environment, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as owner:
        namespaces = [Path(f"/proc/{pid}/ns/net") for pid in owner.stdout.readline().split()]
        assert namespaces and all(path.exists() for path in namespaces)
        owner.send_signal(signal_number)
    wait_until(lambda: not any(path.exists() for path in namespaces), "the daemons to end")
    assert signal_number == signal.SIGKILL or not list(tmp_path.iterdir())
