# SPDX-License-Identifier: GPL-2.0-or-later
"""The mrtlab command, as a user runs it. tests/dist runs the demo."""

import json
import os
import re
import signal
import subprocess
from pathlib import Path

import pytest
from mrtlab import wait_until

MRTLAB = Path(__file__).resolve().parents[2] / "tools/mrtlab/bin/mrtlab"
PATIENT = "--patience=5000"  # Speed is for the benchmarks to judge.

pytestmark = pytest.mark.skipif(os.geteuid() != 0, reason="network namespaces need root")


def mrtlab(*arguments, status=0):
    result = subprocess.run(["timeout", "300", MRTLAB, *arguments], capture_output=True, text=True)
    assert result.returncode == status, result.stdout + result.stderr
    return result.stdout


def test_a_sweep_loses_no_pair_and_its_control_run_does():
    result = json.loads(mrtlab("sweep", "metro", "--mrt-only", "--jobs=2", "--json",
                               PATIENT))
    assert (len(result["failures"]), result["pairs"]) == (11, 174)
    assert result["lost"] == 0 < result["lostInControl"]


def test_a_sweep_fails_where_mrtd_cannot_repair(tmp_path):
    ids = {name: f"10.0.0.{number}" for number, name in enumerate("abcd", 1)}
    nodes = [{"id": ids[name], "name": name} for name in ids]
    links = [{"from": ids[first], "to": ids[second], "metric": 10, "ineligible": first == "d"}
             for first, second in ("ab", "bc", "cd", "da")]
    topology = tmp_path / "square.json"
    topology.write_text(json.dumps({"formatVersion": 1, "areas": [
        {"igp": "ospf", "area": "0.0.0.0", "nodes": nodes, "links": links}]}))
    assert re.search(r"link a-b .* a to b", mrtlab("sweep", topology, "--only=a-b", PATIENT,
                                                   status=1))


def test_ctrl_c_at_the_prompt_removes_everything(tmp_path):
    # A shell's background job would inherit an ignored SIGINT.
    with subprocess.Popen(["env", "--default-signal=INT", MRTLAB, "start", "metro"],
                          env=dict(os.environ, TMPDIR=str(tmp_path)),
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as lab:
        lab.stdin.write("hold 60\ncut hub-east\n"
                        "shell hub sh -c 'until ip rule | grep -q iif.mrt0; do sleep 0.1; done'\n"
                        "wait 0.1\ntrace hub east\n"
                        "shell hub readlink /proc/self/ns/net\ntrace hub west\n")
        lab.stdin.flush()
        assert lab.stdout.readline() == "hub => west => port => east\n"
        namespace = lab.stdout.readline().strip()
        # Until the shell has ended, Ctrl-C is its own.
        assert lab.stdout.readline().split()[0::2] == ["hub", "west"]
        members = [path for path in Path("/proc").glob("[0-9]*/ns/net")
                   if link_target(path) == namespace]
        assert len(members) >= 4, "zebra, ospfd, bfdd and mrtd"
        lab.send_signal(signal.SIGINT)
        assert lab.wait(60) == 128 + signal.SIGINT
    wait_until(lambda: not any(path.exists() for path in members), "the daemons to end")
    assert list(tmp_path.iterdir()) == []


def link_target(path):
    try:
        return os.readlink(path)
    except OSError:
        return None
