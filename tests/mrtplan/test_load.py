# SPDX-License-Identifier: GPL-2.0-or-later
"""mrtplan load, on networks small enough to work out by hand. test_costs.py has random ones."""

import os
import pty
import subprocess

import pytest
from planner import BACKBONE, SEEDS, data, refusal, text

SQUARE = "from,to,metric,capacity\na,b,1,100\nb,c,1,100\nc,d,1,100\nd,a,1,50\n"


@pytest.fixture
def demands(tmp_path):
    def write(rows):
        (tmp_path / "demands.csv").write_text("from,to,traffic\n" + rows)
        return f"--demands={tmp_path / 'demands.csv'}"
    return write


def loads(printed, stage):
    return {link["from"] + link["to"]: link[stage] for link in printed["links"] if link[stage]}


def test_a_repair_turns_back_where_the_igp_would_not(demands):
    printed = data("load", demands("a,c,60\n"), "--fail=b,c", "-", given=SQUARE)
    assert loads(printed, "normal") == {"ab": 30, "bc": 30, "ad": 30, "dc": 30}
    assert loads(printed, "repair") == {"ab": 30, "ba": 30, "ad": 60, "dc": 60}
    assert loads(printed, "converged") == {"ad": 60, "dc": 60}
    assert [(printed[stage]["peak"], printed[stage]["utilization"])
            for stage in ("normal", "repair", "converged")] == [(30, 60), (60, 120), (60, 120)]


def test_the_failures_that_overload_a_link_are_listed(demands):
    """Until the IGP converges, b cannot know that c is dead, and sends its traffic round."""
    shown = " ".join(text("load", demands("a,c,60\n"), "-", given=SQUARE).split())
    assert "Failures that overload a link: 4 of 8 during the repair, and 3 after" in shown
    for failure in "link a - b", "link b - c", "router b", "router c":
        assert f"{failure} During repair 1 a > d 60 120.0" in shown
    assert "No single failure overloads" in " ".join(
        text("load", demands("a,c,50\n"), "-", given=SQUARE).split())


def test_traffic_that_cannot_arrive_is_counted(demands):
    printed = data("load", demands("a,c,5\nb,c,7\na,x,11\n"), "-", given="a,b,1\nb,c,1\nx,y,1\n")
    assert [printed[stage]["lost"] for stage in ("normal", "repair", "converged")] == [11, 12, 12]
    assert printed["repair"]["lostIn"] == {"from": "b", "to": "c", "link": 1}
    assert printed["repair"]["utilization"] is None and not printed["overloads"]


def test_mrt_only_takes_no_shortcut(demands):
    def ask(command, *words):
        return data(command, "--fail=b", "-", *words, given="a,b\na,c\na,e\nb,d\nc,d\ne,d\n")
    assert loads(ask("load", demands("a,d,2\n")), "repair") == dict(ac=1, cd=1, ae=1, ed=1)
    tunnel = ask("path", "a", "d", "--mrt-only")["repaired"]["hops"]
    assert loads(ask("load", demands("a,d,2\n"), "--mrt-only"), "repair") == {
        hop["from"] + hop["to"]: 2 for hop in tunnel}


def test_gravity_goes_by_links_or_by_capacity():
    by_links = data("load", "--gravity=10", "-", given="a,b,1\nb,c,1\n")
    assert loads(by_links, "normal") == {"ab": 3, "ba": 3, "bc": 3, "cb": 3}
    given = "from,to,metric,capacity\na,b,1,10\nb,c,1,30\n"
    by_capacity = data("load", "--gravity=38", "-", given=given)
    assert loads(by_capacity, "normal") == {"ab": 7, "ba": 7, "bc": 15, "cb": 15}
    unasked = data("load", "-", given=given)
    assert unasked["normal"]["utilization"] == 50 and "gravity model" in unasked["demands"]


def test_links_that_cost_nothing_keep_no_traffic_going_round(demands):
    printed = data("load", demands("a,d,8\n"), "-", given="a,b,0,0\nb,c,0,0\nc,a,0,0\nc,d,1,1\n")
    assert loads(printed, "normal") == {"ac": 8, "cd": 8}


@pytest.mark.parametrize("seed", sorted(SEEDS.glob("site*")) + sorted(SEEDS.glob("square*")),
                         ids=lambda path: path.name)
def test_no_traffic_is_lost_that_the_igp_could_deliver(seed):
    printed = data("load", "--gravity=100", seed)
    assert printed["repair"]["peak"] > 0
    assert printed["repair"]["lost"] == pytest.approx(printed["converged"]["lost"])


def test_the_tables_blame_only_the_failure_that_does_the_harm(tmp_path):
    demands = tmp_path / "demands.csv"
    demands.write_text("a,b,9\nc,d,2\n")
    output = text("load", "--demands", demands, "-", given="a,b,1\nb,c,1\nc,a,1\nc,d,1\n")
    rows = [" ".join(line.split()) for line in output.splitlines()]
    assert "During repair 9 a > b link b - c 2 link c - d" in rows
    assert "a > c 0 9 9 link a - b" in rows and "c > d 2 2 2" in rows


def test_progress_shows_on_a_terminal():
    ours, theirs = pty.openpty()
    subprocess.run(["mrtplan", "load", "--jobs=1", BACKBONE], stdout=subprocess.DEVNULL,
                   stderr=theirs, check=True)
    os.close(theirs)
    assert b"Loads: 0 %" in os.read(ours, 4096)
    os.close(ours)


@pytest.mark.parametrize("options, status, message", [
    (["--gravity=much"], 2, 'not "much"'),
    (["--gravity=-1"], 2, "above 0"),
    (["--gravity=nan"], 2, "above 0"),
    (["--gravity=inf"], 1, "adds up to more than"),
    (["--gravity=1", "--demands=none.csv"], 2, "not both"),
    (["--demands=none.csv"], 1, "none.csv"),
    (["--fail=rome"], 1, 'no router, LAN or link "rome"'),
])
def test_bad_options(options, status, message):
    assert message in refusal("load", *options, BACKBONE, status=status)
