# SPDX-License-Identifier: GPL-2.0-or-later
"""The Debian packages, on a clean system that cannot see the checkout."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
from frr_service import DIVERTED, FrrService
from mrtlab import ring

pytestmark = pytest.mark.skipif("MRTD_PACKAGES" not in os.environ,
                                reason="needs ./run check packages")

IN_ROOT = Path(__file__).resolve().parents[3] / "tools/dev/in-root"
PAIRS = [("r1", "r2"), ("r2", "r1")]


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


def test_install_protect_and_remove(root, new_lab):
    install(root, "mrtd", "libmrt0")
    install(root, "mrtd")  # As in an upgrade.
    assert not re.search("igraph|libgvc|graphviz", shell(root, "dpkg-query --show"))
    frr = shell(root, "dpkg-query --show --showformat='${Version}' frr")
    assert f"frr (= {frr})" in shell(root, "dpkg-query --status mrtd")

    network = ring(5, bfd=False)
    for name in network.nodes:
        network.router(name, root=root)
    lab = new_lab(network)
    service = FrrService(lab["r1"], "ospfd")
    service.write("daemons", service.read("daemons") + 'ospfd_options="$ospfd_options -M mrt"\n')
    service.start()
    lab.start()
    lab.wait_ready()
    assert lab.lost_during("r1-r2", pairs=PAIRS, patience=1.0) == set()
    lab.heal()
    lab.wait_ready()

    assert service.kernel_traces()
    traffic = lab.traffic(PAIRS, rate=200, seconds=300)
    service.run("dpkg", "--remove", "mrtd")
    assert [flow.lost for flow in traffic.stop()] == [0, 0]
    assert service.pid("mrtd") is None
    assert service.kernel_traces() == []
    assert "mrtd" not in shell(root, "dpkg-divert --list")
    assert not [name for name in DIVERTED if name in shell(root, "dpkg --verify frr")]

    # frr.conf still says "mrt enable", and the daemons file "mrtd=yes".
    service.stop()
    service.start(with_mrtd=False)
    lab.wait_ready()
    assert "Unknown command" in service.vtysh("show mrt", check=False)
    assert ("r1", "r2") in lab.lost_during("r1-r2", pairs=PAIRS, patience=0.3)


def test_the_tools_and_headers_work_without_frr_and_the_lab_with_it(root):
    install(root, "mrtd-tools", "libmrt-dev", "libmrt0")
    assert not (root / "usr/lib/frr").exists()
    (root / "ring.csv").write_text("a,b,1\nb,c,1\nc,d,1\nd,a,1\n")
    assert '"routers"' in shell(root, "mrtplan report --json /ring.csv")

    (root / "user.c").write_text("#include <mrt.h>\n"
                                 "int main(void) { return !mrt_strerror(MRT_OK); }\n")
    shell(root, "apt-get install --yes --no-install-recommends gcc libc6-dev pkgconf;"
          "cc /user.c $(pkg-config --cflags --libs libmrt) -o /user; /user")

    install(root, "mrtd")
    shell(root, "mrtlab sweep /ring.csv")
