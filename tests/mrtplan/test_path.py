# SPDX-License-Identifier: GPL-2.0-or-later
"""mrtplan path."""

import itertools
import json

import pytest
from planner import BACKBONE, CAMPUS, data, refusal, text

SQUARE = "a,b,1\nb,c,1\nc,d,1\nd,a,1\n"


def routers_on(journey):
    return [hop["to"] for hop in journey["hops"]]


def test_blue_and_red_share_only_their_ends():
    trip = data("path", BACKBONE, "dublin", "vienna")
    assert routers_on(trip["primary"]) == ["london", "amsterdam", "berlin", "warsaw", "vienna"]
    assert trip["primary"]["cost"] == 65
    assert set(routers_on(trip["blue"])) & set(routers_on(trip["red"])) == {"vienna"}


def test_the_router_before_the_failure_repairs():
    assert text("path", "--fail=berlin", BACKBONE, "dublin", "vienna").endswith(
        "  Repaired     7   125  dublin > london > amsterdam > london > paris > zurich > milan"
        " > vienna\n\nWhen router berlin fails, amsterdam repairs on Blue to vienna.\n")


@pytest.mark.parametrize("policy", [[], ["--mrt-only"]])
@pytest.mark.parametrize("failure", ["north", "core2", "annex", "hall,north", "gate-annex"])
def test_packets_arrive_and_keep_off_the_failure(failure, policy):
    ends = set(failure.replace("-", ",").split(","))
    for pair in itertools.permutations(["core1", "hall", "library", "depot"], 2):
        journey = data("path", *policy, "--fail", failure, CAMPUS, *pair)["repaired"]
        assert journey["arrives"] and routers_on(journey)[-1] == pair[1]
        assert not any(ends <= {hop["from"], hop["to"], hop.get("lan")} for hop in journey["hops"])


@pytest.mark.parametrize("given, options, expected", [
    (SQUARE, [], ("ecmp", "node")),
    (SQUARE, ["--mrt-only"], ("mrt", "node")),
    ("a,b,1\nb,c,1\na,c,5\n", [], ("lfa", "node")),
    ("a,b,1\na,b,2\nb,c,1\n", [], ("parallelLink", "link")),
    ("a,b,1\nb,c,1\n", [], ("none", "none")),
    (SQUARE, ["--mrt-routers=b,c,d"], ("none", "none")),
])
def test_methods(given, options, expected):
    repair = data("path", *options, "-", "a", "c", given=given)["repairs"][0]
    assert (repair["method"], repair["protection"]) == expected


@pytest.mark.parametrize("marked, method", [(False, "lfa"), (True, "mrt")])
def test_an_alternate_keeps_off_ineligible_links(marked, method):
    links = [(1, 2, 1), (2, 3, 1), (1, 4, 2), (4, 3, 1), (1, 5, 1), (5, 3, 9)]
    area = {"igp": "ospf", "area": "0.0.0.0",
            "nodes": [{"id": f"0.0.0.{number}"} for number in range(1, 6)],
            "links": [{"from": f"0.0.0.{near}", "to": f"0.0.0.{far}", "metric": metric,
                       "ineligible": marked and near == 4} for near, far, metric in links]}
    given = json.dumps({"formatVersion": 1, "areas": [area]})
    assert data("path", "-", "0.0.0.1", "0.0.0.3", given=given)["repairs"][0]["method"] == method


@pytest.mark.parametrize("failure, other", [("b", "d"), ("d", "b")])
def test_of_equal_paths_the_one_through_the_failure_is_shown(failure, other):
    trip = data("path", "--fail", failure, "-", "a", "c", given=SQUARE)
    assert (routers_on(trip["primary"]), routers_on(trip["repaired"])) == (
        [failure, "c"], [other, "c"])


@pytest.mark.parametrize("given, failure, sentence", [
    ("a,b\nb,c\nc,d\n", "b", "a drops the packet: the area has no other path."),
    ("a,b\nb,c\nc,d\n", "c,d", "No shortest path uses link c - d."),
    (SQUARE, "c", "but the packet meets the failure again."),
    ("a,b,1\nc,d,1\n", "b", "No path joins these routers."),
    ("a,b,0\nb,d,0\nd,a,0\nd,c,0\n", "d", "but the packet meets the failure again."),
])
def test_what_cannot_be_repaired_is_said(given, failure, sentence):
    assert sentence in text("path", "--fail", failure, "-", "a", "c", given=given)


@pytest.mark.parametrize("words, message", [
    (["hall", "hall"], "the source is also the destination"),
    (["hall", "gate", "--fail=hall"], "the source is also the failure"),
    (["hall", "north"], "is a LAN"),
    (["hall", "gate", "--fail=hall,gate"], "no router, LAN or link"),
])
def test_bad_questions(words, message):
    assert message in refusal("path", CAMPUS, *words)


def test_a_link_whose_name_could_mean_two():
    given = "a,b-c\na-b,c\na,c\n"
    assert "several links" in refusal("path", "--fail=a-b-c", "-", "a", "c", given=given)
    assert "link a-b - c" in text("path", "--fail=a-b,c", "-", "a", "c", given=given)


def test_the_converged_path_does_not_turn_back():
    ring = "a,b,1\nb,c,1\nc,d,1\nd,e,1\ne,a,1\n"
    trip = data("path", "--fail=b,c", "-", "a", "c", given=ring)
    assert routers_on(trip["repaired"]) == ["b", "a", "e", "d", "c"]
    assert routers_on(trip["converged"]) == ["e", "d", "c"]
    assert not data("path", "--fail=c", "-", "a", "c", given=ring)["converged"]["arrives"]
