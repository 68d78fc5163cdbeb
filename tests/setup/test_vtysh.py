# SPDX-License-Identifier: GPL-2.0-or-later
"""Our vtysh replaces FRR's, so it must offer all that FRR's does."""

import subprocess
from pathlib import Path

from mrtlab.programs import HOST


def commands(vtysh):
    run = subprocess.run([vtysh, "--dryrun", "--inputfile", "/dev/stdin"], input="find .\n",
                         text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=True)
    return set(run.stdout.splitlines())


def test_every_stock_command_is_kept():
    diverted = Path("/usr/bin/vtysh.distrib")
    stock = commands(diverted if diverted.exists() else "/usr/bin/vtysh")
    ours = commands(HOST.require("vtysh"))
    assert len(stock) > 1000
    assert any("|mrtd>" in command for command in ours)
    assert stock - {command.replace("|mrtd>", ">") for command in ours} == set()
