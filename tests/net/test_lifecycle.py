# SPDX-License-Identifier: GPL-2.0-or-later
"""mrtd under FRR's start script, watchfrr, frr.conf and frr-reload.py."""

import re

import pytest
from frr_service import PATIENT, FrrService
from mrtlab import ring, wait_until

PAIRS = [("r1", "r2"), ("r2", "r1"), ("r5", "r2"), ("r2", "r5")]

# Every configuration command with two sets of values, as `show running-config` writes it.
SETTINGS = [
    ("mrt enable", "mrt enable"),
    ("mrt root-priority 7", "mrt root-priority 200"),
    ("mrt policy mrt-only", "mrt policy mrt-only"),
    ("mrt convergence-time 900", "mrt convergence-time 1100"),
    ("no mrt zebra-backups", "no mrt zebra-backups"),
    ("mrt limit routers 500", "mrt limit routers 600"),
    ("mrt limit links 5000", "mrt limit links 6000"),
    ("mrt limit routes 50000", "mrt limit routes 60000"),
    ("mrt udp-port 4000", "mrt udp-port 4001"),
    ("mrt rule-priority 20000", "mrt rule-priority 21000"),
    ("mrt tables red 100 blue 101 backup 102 repair 1000",
     "mrt tables red 101 blue 100 backup 103 repair 2000"),
    ("mrt blocks red 198.18.0.0/24 blue 198.18.1.0/24",
     "mrt blocks red 198.19.0.0/24 blue 198.19.1.0/24"),
    ("mrt blocks red fd00:1::/64 blue fd00:2::/64", "mrt blocks red fd00:3::/64 blue fd00:4::/64"),
    ("mrt addresses ospf area 0.0.0.0 red 198.18.0.1 blue 198.18.1.1",
     "mrt addresses ospf area 0.0.0.0 red 198.19.0.2 blue 198.19.1.2"),
    ("mrt addresses isis level-2 red fd00:1::1 blue fd00:2::1",
     "mrt addresses isis level-2 red fd00:3::1 blue fd00:4::1"),
    ("debug mrt topology", "debug mrt repairs"),
]


def mrt_lines(configuration):
    """mrtd's lines, each with the interface block that it is in."""
    lines, block = set(), ""
    for line in configuration.splitlines():
        if not line.startswith(" "):
            block = f"{line}\n" if line.startswith("interface") else ""
        if re.match(r" ?(no |debug )?mrt ", line):
            lines.add(block + line)
    return lines


@pytest.fixture
def lab(new_lab):
    return new_lab(ring(5, bfd=False, timers=PATIENT))


@pytest.fixture
def service(lab):
    service = FrrService(lab["r1"], "ospfd")
    service.overlay_stage()
    # watchfrr would otherwise leave a minute between the first start and a restart.
    service.write("daemons", service.read("daemons")
                  + "watchfrr_options='--min-restart-interval 1 --interval 1'\n")
    service.start()
    lab.start()
    lab.wait_ready()
    return service


def assert_protects(lab):
    lab.wait_ready()
    assert lab.lost_during("r1-r2", pairs=PAIRS) == set()
    lab.heal_after_spf()


def test_configuration_outlives_a_crash_and_a_restart(lab, service):
    assert "Status of mrtd: running" in service.init_script("status")
    interface = lab.network.port("r1", "r5").interface
    typed = {"mrt root-priority 7", "interface lo\n mrt ineligible"}
    service.vtysh("configure", *"\n".join(sorted(typed)).splitlines(), "end", "write memory")
    saved = typed | {"mrt enable"}
    assert mrt_lines(service.vtysh("show running-config")) == saved
    assert mrt_lines(service.vtysh("show running-config mrtd")) == saved
    assert mrt_lines(service.read("frr.conf")) == saved
    assert "ospfd_mrt" in service.vtysh("show modules")
    assert f"interface {interface}\n" in service.read("frr.conf")

    ospfd = service.pid("ospfd")
    traffic = lab.traffic(PAIRS, rate=200, seconds=300)
    service.crash("mrtd")
    wait_until(lambda: mrt_lines(service.vtysh("show running-config", check=False)) == saved,
               "mrtd to get its configuration", 60)
    lab.wait_ready()
    assert [flow.lost for flow in traffic.stop()] == [0] * len(PAIRS)
    assert service.pid("ospfd") == ospfd
    assert_protects(lab)

    assert service.kernel_traces()
    service.stop()
    assert service.pid("mrtd") is None
    assert service.kernel_traces() == []

    service.start()
    assert_protects(lab)
    assert mrt_lines(service.vtysh("show running-config")) == saved

    # The control: the same router with mrtd=no.
    service.stop()
    service.write("daemons", service.read("daemons").replace("mrtd=yes", "mrtd=no"))
    service.start(with_mrtd=False)
    lab.wait_ready()
    assert service.pid("mrtd") is None
    assert "ospfd_mrt" not in service.vtysh("show modules")
    assert ("r1", "r2") in lab.lost_during("r1-r2", pairs=PAIRS)


def test_reload_adds_changes_and_removes_every_command_without_loss(lab, service):
    service.vtysh("configure", "no mrt enable", "end", "write memory")
    stock = service.read("frr.conf")
    assert mrt_lines(stock) == set()
    added, changed = (
        [*values, f"interface {lab.network.port('r1', peer).interface}\n mrt ineligible"]
        for values, peer in zip(zip(*SETTINGS), ("r2", "r5")))

    def keywords(text):
        return set(re.findall(r"^ *(?:\[?no\]? )?mrt (\S+)", text, re.MULTILINE))

    offered = lab["r1"]["mrtd"]
    offered.command("configure terminal")
    assert keywords(offered.command("list")) == keywords("\n".join(added)) - {"ineligible"}
    offered.command("end")

    pids = [service.pid(name) for name in lab["r1"].daemons]
    traffic = lab.traffic(PAIRS, rate=200, seconds=300)
    for lines in (added, changed, ["mrt enable"], [], ["mrt enable"]):
        service.write("frr.conf", stock + "".join(
            f"{line}\nexit\n" if "\n" in line else f"{line}\n" for line in lines))
        service.init_script("reload")
        assert mrt_lines(service.vtysh("show running-config")) == set(lines)
        if not lines:
            wait_until(lambda: not service.kernel_traces(), "mrtd to leave the kernel", 30)
    lab.wait_ready()
    assert [flow.lost for flow in traffic.stop()] == [0] * len(PAIRS)
    assert [service.pid(name) for name in lab["r1"].daemons] == pids
    assert_protects(lab)
