# SPDX-License-Identifier: GPL-2.0-or-later
"""mrtplan dump, on the conformance cases of ../shared and on small cases worked out by hand."""

import csv
import hashlib
import os
import subprocess
import sys
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[2]
MRTPLAN = Path(os.environ.get("MRTD_BUILD", TOP / "build/obj")) / "tools/mrtplan/mrtplan"
CONFORMANCE = TOP.parent / "shared/conformance"
# check-trees needs seconds for a large case, so those are left to a scaled-up run.
MOST_NODES_TO_WALK = 26 * int(os.environ.get("MRT_TEST_SCALE", "1"))

TRIANGLE = "1,2,1\n2,3,1\n3,1,1\n"
# Router 4 has no MRT, and hangs from 1 and 2. Both 3 and 4 advertise prefix 7.
PARTIAL = {"csv": TRIANGLE + "1,4,1\n2,4,5\n", "profile": "1,0\n2,0\n3,0\n4,1\n",
           "prefix": "7,3,9\n7,4,1\n"}


def cases(most_nodes=float("inf")):
    if not CONFORMANCE.exists():
        return [pytest.param(None, marks=pytest.mark.skip(reason=f"no {CONFORMANCE}"))]
    rows = csv.DictReader((CONFORMANCE / "cases.tsv").read_text().splitlines(), delimiter="\t")
    return [pytest.param(row | {"file": CONFORMANCE / "cases" / f"{row['name']}.csv"},
                         id=row["name"]) for row in rows if int(row["nodes"]) <= most_nodes]


def dump(*arguments):
    return subprocess.run([MRTPLAN, "dump", *arguments], capture_output=True, text=True)


def dump_files(folder, files, *options, encoding="utf-8"):
    for extension, text in files.items():
        (folder / f"net.{extension}").write_bytes(text.encode(encoding))
    return dump(*options, folder / "net.csv")


@pytest.mark.parametrize("case", cases())
def test_lowpoint_gives_the_listed_digest(case):
    text = dump("--root", case["root"], case["file"]).stdout
    assert hashlib.sha256(text.encode()).hexdigest() == case["sha256"]


@pytest.mark.parametrize("method", ["spf", "hybrid", "destination-rooted"])
@pytest.mark.parametrize("case", cases(MOST_NODES_TO_WALK))
def test_the_other_constructions_pass_check_trees(case, method):
    text = dump("--root", case["root"], "--gadag", method, case["file"]).stdout
    check = subprocess.run([sys.executable, CONFORMANCE / "check-trees", case["file"], "-"],
                           input=text, capture_output=True, text=True)
    assert check.returncode == 0, check.stdout + check.stderr


def test_a_triangle_elects_its_highest_id_and_is_directed_from_there(tmp_path):
    assert dump_files(tmp_path, {"csv": TRIANGLE}).stdout.splitlines() == [
        "alt 1 2 0 red link", "alt 1 3 2 blue link", "alt 2 1 0 blue link",
        "alt 2 3 1 red link", "alt 3 1 2 red link", "alt 3 2 1 blue link",
        "blue 1 2 0", "blue 1 3 0", "blue 2 1 1", "blue 2 3 1", "blue 3 1 2", "blue 3 2 2",
        "gadag 1 2 0", "gadag 2 3 1", "gadag 3 1 2",
        "red 1 2 2", "red 1 3 2", "red 2 1 0", "red 2 3 0", "red 3 1 1", "red 3 2 1",
        "root 3"]


def test_profiles_and_prefixes_are_read_from_beside_the_file(tmp_path):
    lines = dump_files(tmp_path, PARTIAL).stdout.splitlines()
    assert lines == sorted(lines)
    assert {"root 3", "proxy 4 1 2", "proxy p7 1 2", "blue 1 p7 3", "red 2 p7 4",
            "alt 1 4 3 red link", "alt 2 4 0 red node"} <= set(lines)


# Lowpoint follows the search round the whole ring. The other two first close the short cycle.
@pytest.mark.parametrize("method, lines", [
    ("lowpoint", {"gadag 1 2 1", "gadag 4 5 4", "gadag 5 2 5"}),
    ("spf", {"gadag 1 2 1", "gadag 2 5 5"}),
    ("hybrid", {"gadag 1 2 1", "gadag 2 5 5", "gadag 5 4 4"})])
def test_each_method_builds_its_own_gadag(tmp_path, method, lines):
    ring = "5,1,1\n1,2,1\n2,3,1\n3,4,1\n4,5,1\n2,5,2\n"
    assert lines <= set(dump_files(tmp_path, {"csv": ring}, "--gadag", method).stdout.split("\n"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_side_files_from_a_spreadsheet_read_like_clean_ones(tmp_path, encoding):
    clean = dump_files(tmp_path, PARTIAL).stdout
    saved = {"profile": "Node;Profile\r\n1;0\r\n\r\n2;0\r\n3;0\r\n;\r\n",
             "prefix": 'Our prefixes\r\nPrefix\tNode\tCost\r\n"7"\t3\t9\r\n7\t4\t 1\r\n'}
    assert clean and dump_files(tmp_path, saved, encoding=encoding).stdout == clean


def test_a_part_that_cannot_be_reached_has_no_lines(tmp_path):
    alone = dump_files(tmp_path, {"csv": TRIANGLE}).stdout
    assert alone and dump_files(tmp_path, {"csv": TRIANGLE + "8,9,1\n"}, "--root=3").stdout == alone


@pytest.mark.parametrize("files, options, message", [
    ({}, ["--root", "9"], 'has no router "9"'),
    ({}, ["--root", "4"], '"4" cannot be the root'),
    ({}, ["--gadag", "best"], "--gadag takes lowpoint, spf, hybrid or destination-rooted"),
    ({"profile": "1,1\n"}, [], "no router runs MRT"),
    ({"profile": "1,0\n2\n"}, [], "net.profile:2: expected NODE,PROFILE"),
    ({"prefix": "7,3,1\n7,9,1\n"}, [], "net.prefix:2: "),
    ({"prefix": "7,3,-1\n"}, [], 'net.prefix:1: expected PREFIX,NODE,COST, but "-1"')])
def test_bad_input_is_named(tmp_path, files, options, message):
    run = dump_files(tmp_path, PARTIAL | files, *options)
    assert run.returncode in (1, 2) and not run.stdout
    assert message in run.stderr
