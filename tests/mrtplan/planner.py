# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs the mrtplan that is on PATH, and names the files that the tests share."""

import csv
import json
import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[2]
SEEDS = Path(__file__).with_name("seeds") / "network"
BACKBONE = TOP / "tools/mrtlab/mrtlab/topologies/backbone.csv"
CAMPUS = BACKBONE.with_name("campus.csv")
CONFORMANCE = TOP.parent / "shared/conformance"


def run(*words, given=None):
    """`given` is standard input, for the file name "-"."""
    return subprocess.run(["mrtplan", *map(str, words)], capture_output=True, timeout=120,
                          input=given.encode() if isinstance(given, str) else given or b"")


def text(*words, given=None):
    result = run(*words, given=given)
    assert result.returncode == 0, result.stderr
    return result.stdout.decode()


def data(command, *words, given=None):
    return json.loads(text(command, "--json", *words, given=given))


def refusal(*words, given=None, status=1):
    result = run(*words, given=given)
    assert (result.returncode, result.stdout) == (status, b"")
    return result.stderr.decode()


def edge_list(links):
    return "".join(",".join(map(str, link)) + "\n" for link in links)


ODD_NAMES = ["<script>alert(1)</script>", 'a" onload="x', "AT&T", "&lt;b&gt;", "&nope;", "&#1;",
             "\\N\\G\\l", "end\\", "--> ]]>", "%s%n", "{a|b}", "Zürich 東京"]
ODD_RING = "from,to\n" + edge_list(
    ['"' + name.replace('"', '""') + '"' for name in pair]
    for pair in zip(ODD_NAMES, ODD_NAMES[1:] + ["<i>", ODD_NAMES[0]])) + "<i>,AT&T\n"


def listed_in(name):
    """The rows of a table of the conformance data, as test parameters."""
    if not (CONFORMANCE / name).exists():
        return [pytest.param(None, marks=pytest.mark.skip(f"../shared/conformance lacks {name}"))]
    with (CONFORMANCE / name).open() as table:
        return [pytest.param(row, id=next(iter(row.values())))
                for row in csv.DictReader(table, delimiter="\t")]
