# SPDX-License-Identifier: GPL-2.0-or-later
"""What our frrcommon.sh makes of a daemons file."""

import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / "mrtd/start/frrcommon.sh"


@pytest.fixture
def variable(tmp_path):
    def after(daemons_file, name):
        (tmp_path / "frrcommon.sh").unlink(missing_ok=True)
        (tmp_path / "frrcommon.sh").symlink_to(SCRIPT)
        (tmp_path / "frrcommon.sh.distrib").write_text(f"DAEMONS='zebra ospfd'\n{daemons_file}\n")
        return subprocess.check_output(["bash", "-c", f". ./frrcommon.sh; echo ${name}"],
                                       cwd=tmp_path, text=True).strip()
    return after


@pytest.mark.parametrize("igp", ["ospfd", "ospf6d", "isisd"])
def test_the_module_is_loaded_only_with_mrtd(variable, igp):
    options = f"{igp}_options"
    assert variable(f"mrtd=yes; {options}='-M snmp'", options) == "-M snmp -M mrt"
    for setting in ("", "mrtd=no", "mrtd=0", "mrtd="):
        assert variable(f"{options}='-M snmp'; {setting}", options) == "-M snmp"


@pytest.mark.parametrize("options", ["-M mrt", "-Mmrt -A ::1", "--module mrt", "--module=mrt"])
def test_a_module_that_the_operator_named_is_not_loaded_twice(variable, options):
    assert variable(f"mrtd=yes; ospfd_options='{options}'", "ospfd_options") == options


def test_mrtd_is_listed_once_and_after_zebra(variable):
    assert variable("", "DAEMONS") == "zebra ospfd mrtd"
    assert variable("DAEMONS+=' mrtd'", "DAEMONS") == "zebra ospfd mrtd"


def test_the_vty_listens_on_loopback_unless_told_otherwise(variable):
    assert variable("mrtd=yes", "mrtd_options") == "-A 127.0.0.1"
    assert variable("mrtd=yes; mrtd_options='-P 0'", "mrtd_options") == "-P 0"
