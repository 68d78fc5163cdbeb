# SPDX-License-Identifier: GPL-2.0-or-later
"""The ways to build from source, each from a fresh clone of the last commit."""

import os
import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[2]
MAKE = f"make -j{os.environ.get('JOBS', os.cpu_count())}"
# Nothing of this checkout's build may show through.
CLEAN = {"PATH": "/usr/sbin:/usr/bin:/sbin:/bin", "HOME": "/root"}


def shell(script, folder):
    run = subprocess.run(["sh", "-ec", script], cwd=folder, env=CLEAN, text=True,
                         stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert run.returncode == 0, run.stdout[-5000:]
    return run.stdout


@pytest.fixture
def clone(tmp_path):
    shell(f"git clone --quiet {TOP.as_uri()} clone", tmp_path)
    return tmp_path / "clone"


def test_plain_build_passes_check_and_distcheck(clone):
    (clone / "build").mkdir()
    (clone / "build/frr").symlink_to(TOP / "build/frr")
    output = shell(f"autoreconf --install; ./configure; {MAKE}; {MAKE} check; {MAKE} distcheck",
                   clone)
    assert "archives ready for distribution" in output


def test_without_frr_installs_only_the_library_and_tools(clone):
    shell(f"autoreconf --install; ./configure --without-frr; {MAKE}; {MAKE} check;"
          "make install DESTDIR=$PWD/stage", clone)
    installed = {path.name for path in (clone / "stage").rglob("*") if path.is_file()}
    assert installed >= {"mrtplan", "libmrt.so", "mrt.h"}
    assert not installed & {"mrtd", "vtysh", "ospfd_mrt.so"}


def test_a_clone_runs_the_demo_and_a_second_build_reuses_its_work(clone):
    lines = shell("./run demo", clone).splitlines()
    assert "== Building" in lines and any("with mrtd" in line for line in lines)
    assert len(lines) < 70, "the build's own output belongs in its logs"
    assert shell("./run build", clone).splitlines() == ["== Building", "== Staged in build/stage"]
