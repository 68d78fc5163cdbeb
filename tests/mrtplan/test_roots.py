# SPDX-License-Identifier: GPL-2.0-or-later
"""mrtplan roots."""

import json
import re

from planner import BACKBONE, SEEDS, data, edge_list, text


def candidates(*words, given=None):
    return [island["candidates"] for island in data("roots", *words, given=given)["islands"]]


def test_each_root_has_the_lengths_of_its_own_report():
    ranked, = candidates(BACKBONE)
    for candidate in ranked:
        rows = data("report", "--rows=lowpoint", "--root", candidate["name"],
                    BACKBONE)["nodeProtection"]["pathLengths"]
        assert candidate["meanExtraHops"] == {
            row["scheme"]: row["meanExtraHops"] for row in rows if row["construction"]}
    lengths = [candidate["meanExtraHops"]["lfaMrt"] for candidate in ranked]
    assert len(lengths) == 10 and lengths == sorted(lengths) and lengths[0] < lengths[-1]


def test_few_candidates_are_the_most_central_and_the_elected():
    ranked, = candidates("--candidates=1", "-", given="a,b,1\nb,c,2\nc,d,3\nd,e,4\n")
    assert [(each["name"], each["centrality"], each["meanDistance"], each["elected"])
            for each in ranked] == [("c", 1, (3 + 2 + 3 + 7) / 4, False),
                                    ("e", 5, (10 + 9 + 7 + 4) / 4, True)]


def test_each_island_is_ranked_as_if_alone():
    other = edge_list((f"x{n}", f"x{(n + 1) % 4}", n + 1) for n in range(4))
    assert candidates("-", given=BACKBONE.read_text() + other + "y0,y1,1\n") == \
        candidates(BACKBONE) + candidates("-", given=other)


def test_the_lines_elect_the_best_root_whatever_was_set_before():
    export = json.loads((SEEDS / "site.json").read_text())
    nodes = {node.get("name"): node for node in export["areas"][0]["nodes"]}
    ranked, = candidates(SEEDS / "site.json")
    nodes[ranked[-1]["name"]]["rootPriority"] = 0
    lines = re.findall(r"^! on (.*)\nmrt root-priority (\d+)$",
                       text("roots", "-", given=json.dumps(export)), re.MULTILINE)
    assert lines[0] == (ranked[0]["name"], "10")
    for name, priority in lines:
        nodes[name]["rootPriority"] = int(priority)
    assert data("report", "-", given=json.dumps(export))["islands"][0]["root"] == ranked[0]["name"]
