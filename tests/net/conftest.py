# SPDX-License-Identifier: GPL-2.0-or-later
"""Fixtures that start networks of real FRR routers, and remove them after the test."""

import contextlib
import dataclasses
import os
import time

import pytest
from mrtlab import Lab, paths

MOST_EXCESS_MS = 200
FAILED = pytest.StashKey[bool]()
# No test is timed, and a busy machine must not pass for a failed link.
PATIENT_BFD = {"bfd_interval_ms": 250, "bfd_multiplier": 4}


def pytest_collection_modifyitems(items):
    """Long tests start first, so that the workers finish together."""
    items.sort(key=lambda item: not item.get_closest_marker("long"))


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item):
    if (yield).get_result().failed:
        item.stash[FAILED] = True


@pytest.fixture
def new_lab(request):
    """new_lab(network, mrtd=True): wired and configured, but with no daemon started.

    A daemon's crash or a sanitizer's report fails the test, and a failed test keeps its logs.
    """
    if os.geteuid() != 0:
        pytest.skip("network namespaces need root")

    def close(lab):
        failed = request.node.stash.get(FAILED, False)
        if failed:
            print(f"The lab's logs are kept in {lab.folder}")
        lab.close(keep_logs=failed)

    with contextlib.ExitStack() as cleanup:
        def new(network, mrtd=True):
            network.timers = dataclasses.replace(network.timers, **PATIENT_BFD)
            lab = Lab(network, mrtd=mrtd)
            cleanup.callback(close, lab)
            return lab

        yield new


@pytest.fixture
def start_lab(new_lab):
    """start_lab(network, mrtd=True): converged and protected."""
    def start(network, mrtd=True):
        lab = new_lab(network, mrtd)
        lab.start()
        lab.wait_ready()
        return lab

    return start


@pytest.fixture
def start_with_control(new_lab):
    """start_with_control(network): a protected lab, and its twin without mrtd."""
    def start(network):
        labs = new_lab(network), new_lab(network, mrtd=False)
        for lab in labs:
            lab.start()
        for lab in labs:
            lab.wait_ready()
        return labs

    return start


@pytest.fixture
def assert_repaired():
    """assert_repaired(labs, "r1-r2", loss=..., pairs=...), for labs from start_with_control.

    With SPF held back, mrtd must lose none of the pairs (by default, all that stay connected).
    The control run must lose every pair that is named, or else at least one. The cuts stay.
    """
    def check(labs, *targets, loss="carrier", pairs=None):
        lab, control = labs
        assert lab.lost_during(*targets, loss=loss, pairs=pairs) == set()
        lost = control.lost_during(*targets, loss=loss, pairs=pairs)
        assert lost and lost >= set(pairs or ()), "the control run does not need a repair"

    return check


@pytest.fixture
def assert_harmless():
    """assert_harmless(labs, change, pairs=...), where change(lab) is called for each lab in turn.

    With SPF running, no flow may lose much more than in the control run. By default the flows are
    those between all routers that stay connected.
    """
    def outages(lab, change, pairs, size):
        traffic = lab.traffic(pairs, rate=50, seconds=300, size=size)
        change(lab)
        lab.wait_converged(reachable=False)
        connected = set(paths.connected_pairs(lab.network, lab.cut_ports))
        lab.wait_delivered(pairs)
        time.sleep(0.1)  # So that each flow's last packets come after its outage.
        return {(flow.source, flow.address): flow.outage_ms for flow in traffic.stop()
                if pairs or (flow.source, flow.destination) in connected}

    def check(labs, change, pairs=None, size=64):
        ours, control = (outages(lab, change, pairs, size) for lab in labs)
        assert ours and {flow: (outage, control[flow]) for flow, outage in ours.items()
                         if outage > control[flow] + MOST_EXCESS_MS} == {}

    return check
