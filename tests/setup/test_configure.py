# SPDX-License-Identifier: GPL-2.0-or-later
"""configure names an FRR that it cannot build for."""

import subprocess
from pathlib import Path

import pytest

CONFIGURE = Path(__file__).resolve().parents[2] / "configure"


def refusal(folder, frr):
    run = subprocess.run([CONFIGURE, f"--with-frr={frr}"], cwd=folder, text=True,
                         capture_output=True)
    assert run.returncode != 0
    return run.stderr


@pytest.mark.parametrize("version", ["9.1", "8.40.1"])
def test_an_unsupported_release_is_refused_by_name(tmp_path, version):
    frr = tmp_path / "frr"
    (frr / "lib").mkdir(parents=True)
    (frr / "lib/route_types.h").touch()
    (frr / "config.h").write_text(f'#define PACKAGE_VERSION "{version}"\n')
    assert f"FRR {version} is not supported" in refusal(tmp_path, frr)


def test_a_folder_that_is_not_frr_is_refused_with_the_cure(tmp_path):
    message = refusal(tmp_path, tmp_path)
    assert f"{tmp_path} is not a configured FRR source tree" in message
    assert "--without-frr" in message
