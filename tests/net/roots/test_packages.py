# SPDX-License-Identifier: GPL-2.0-or-later
"""The Debian packages, on a clean system that cannot see the checkout."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
from frr_service import DIVERTED, PATIENT, FrrService
from mrtlab import ring, wait_until

pytestmark = pytest.mark.skipif("MRTD_PACKAGES" not in os.environ,
                                reason="needs ./run check packages")

TOP = Path(__file__).resolve().parents[3]
IN_ROOT = TOP / "tools/dev/in-root"
DEPLOYMENT = TOP / "doc/deployment.md"
TRANSIT = [("r5", "r2"), ("r2", "r5")]  # Through r1.


def output_of(*command):
    run = subprocess.run(command, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert run.returncode == 0, run.stdout[-5000:]
    return run.stdout


def shell(root, script):
    return output_of(IN_ROOT, root, "sh", "-ec", f"export DEBIAN_FRONTEND=noninteractive; {script}")


def install(root, *names):
    shell(root, "apt-get install --yes --reinstall --no-install-recommends "
          + " ".join(f"/packages/{name}_*.deb" for name in names))


@pytest.fixture
def root():
    """A copy of the clean system, with the packages in /packages."""
    clean = Path(os.environ["MRTD_CLEAN_ROOT"])
    with tempfile.TemporaryDirectory(dir=clean.parent) as folder:
        root = Path(folder, "root")
        output_of("cp", "--archive", clean, root)
        (root / "packages").mkdir()
        for package in Path(os.environ["MRTD_PACKAGES"]).glob("*.deb"):
            shutil.copy(package, root / "packages")
        shell(root, "apt-get update")
        yield root


def test_lintian_finds_no_errors():
    [changes] = Path(os.environ["MRTD_PACKAGES"]).glob("*.changes")
    output_of("lintian", "--allow-root", "--fail-on", "error", changes)


def follow(service, heading):
    """Types the commands of one section of the deployment page."""
    [section] = [text for text in DEPLOYMENT.read_text().split("\n## ") if text.startswith(heading)]
    commands = "".join(re.findall(r"^    (.*\n)", section, re.MULTILINE))
    assert commands
    service.hang_up()
    return service.run("bash", "-ec", """
        cd /packages
        apt-get() { command apt-get --yes --reinstall "$@"; }
        systemctl() { /usr/lib/frr/frrinit.sh "$1"; }
    """ + commands)


def start_stock_router_among_others(root, new_lab):
    """r1 runs the clean system's FRR. It has fetched what it needs, as it will have no way out."""
    shell(root, "apt-get install --yes --no-install-recommends frr;"
          "apt-get install --yes --download-only /packages/mrtd_*.deb /packages/libmrt0_*.deb")
    network = ring(5, bfd=False, timers=PATIENT)
    node = network.router("r1", root=root, module=False, opaque=False)
    lab = new_lab(network)
    del lab["r1"].daemons["mrtd"]
    service = FrrService(lab["r1"], "ospfd")
    service.write("daemons", service.read("daemons").replace("mrtd=yes", "bfdd=no"))
    service.start(with_mrtd=False)
    lab.start()
    lab.wait_converged()
    node.module = node.opaque = True
    return lab, service


def test_the_deployment_page_installs_protects_and_removes_without_loss(root, new_lab):
    lab, service = start_stock_router_among_others(root, new_lab)

    def assert_transit_survives(*headings):
        traffic = lab.traffic(TRANSIT, rate=200, seconds=600)
        output = ""
        for heading in headings:
            output += follow(service, heading)
            lab.wait_converged()
        assert [flow.lost for flow in traffic.stop()] == [0, 0], headings
        return output

    assert_transit_survives("1. Install", "2. Drain", "3. Restart", "4. Return")
    assert not re.search("igraph|libgvc|graphviz", shell(root, "dpkg-query --show"))
    frr = shell(root, "dpkg-query --show --showformat='${Version}' frr")
    assert f"frr (= {frr})" in shell(root, "dpkg-query --status mrtd")
    service.attach()
    lab.wait_ready()
    assert "agreed by the island" in assert_transit_survives("5. Check")

    old = service.pid("mrtd")
    assert_transit_survives("Upgrading mrtd")
    assert service.pid("mrtd") not in (old, None)
    lab.wait_ready()
    assert lab.lost_during("r1-r2", pairs=TRANSIT) == set()
    lab.heal_after_spf()
    lab.wait_ready()

    wait_until(lambda: re.search(r"mrtd +Up", service.vtysh("show watchfrr")), "watchfrr")
    assert service.kernel_traces()
    service.attach(with_mrtd=False)
    assert_transit_survives("Rolling back")
    assert_mrtd_is_gone(root, service)
    assert ("r5", "r2") in lab.lost_during("r1-r2", pairs=TRANSIT)


def assert_mrtd_is_gone(root, service):
    assert service.pid("mrtd") is None
    assert service.kernel_traces() == []
    assert "mrtd" not in shell(root, "dpkg-divert --list")
    assert not [name for name in DIVERTED if name in shell(root, "dpkg --verify frr")]
    assert "Unknown command" in service.vtysh("show mrt", check=False)


def test_removal_without_preparation_leaves_a_router_that_starts(root, new_lab):
    install(root, "mrtd", "libmrt0")
    network = ring(3, bfd=False, timers=PATIENT)
    network.router("r1", root=root)
    lab = new_lab(network)
    service = FrrService(lab["r1"], "ospfd")
    service.write("daemons", service.read("daemons") + 'ospfd_options="$ospfd_options -M mrt"\n')
    service.start()
    lab.start()
    lab.wait_ready()

    assert service.kernel_traces()
    service.run("dpkg", "--remove", "mrtd")
    assert_mrtd_is_gone(root, service)

    # frr.conf still says "mrt enable", and the daemons file "mrtd=yes".
    service.stop()
    service.start(with_mrtd=False)
    lab.wait_converged()


def test_the_tools_and_headers_work_without_frr_and_the_lab_with_it(root):
    install(root, "mrtd-tools", "libmrt-dev", "libmrt0")
    assert not (root / "usr/lib/frr").exists()
    (root / "ring.csv").write_text("a,b,1\nb,c,1\nc,d,1\nd,a,1\n")
    assert '"routers"' in shell(root, "mrtplan report --json /ring.csv")

    (root / "user.c").write_text("#include <mrt.h>\n"
                                 "int main(void) { return !mrt_status_text(MRT_OK); }\n")
    shell(root, "apt-get install --yes --no-install-recommends gcc libc6-dev pkgconf;"
          "cc /user.c $(pkg-config --cflags --libs libmrt) -o /user; /user")

    install(root, "mrtd")
    shell(root, "mrtlab sweep /ring.csv")
