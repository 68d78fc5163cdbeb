# SPDX-License-Identifier: GPL-2.0-or-later
"""mrtplan draw."""

import subprocess
from xml.etree import ElementTree

import pytest
from planner import BACKBONE, ODD_NAMES, ODD_RING, SEEDS, TOP, data, refusal, text

SVG = "{http://www.w3.org/2000/svg}"


def groups(svg, kind):
    return [group for group in ElementTree.fromstring(svg).iter(SVG + "g")
            if group.get("class") == kind]


def labels(svg):
    return {label.text: (float(label.get("x")), float(label.get("y")))
            for node in groups(svg, "node") for label in node.iter(SVG + "text")}


def arrows(svg):
    """(from, to) by how the line looks without its colour."""
    names = {node.find(SVG + "title").text: node.find(f".//{SVG}text").text
             for node in groups(svg, "node")}
    found = {"thin": set(), "thick": set(), "dashed": set()}
    for edge in groups(svg, "edge"):
        line = edge.find(f".//{SVG}path")
        if edge.find(f".//{SVG}polygon") is not None:
            look = "dashed" if line.get("stroke-dasharray") else \
                "thick" if float(line.get("stroke-width", 1)) > 2 else "thin"
            found[look].add(tuple(names[end] for end in edge.find(SVG + "title").text.split("->")))
    return found


def steps(journey):
    return {(hop["from"], hop["to"]) for hop in journey["hops"]}


def test_the_gadag_directs_each_link_once():
    drawn = arrows(text("draw", "-", given=BACKBONE.read_text() + "paris,spur,1\n"))
    assert len(drawn["thin"]) == 13 and drawn["thick"] == {("paris", "spur")}
    assert {ends[0] for ends in drawn["thin"]} == {ends[1] for ends in drawn["thin"]}


def test_the_trees_are_every_routers_next_hops():
    svg = text("draw", "--to=vienna", BACKBONE)
    trips = [data("path", BACKBONE, name, "vienna") for name in labels(svg) if name != "vienna"]
    for colour, look in ("blue", "thick"), ("red", "dashed"):
        assert arrows(svg)[look] == {(trip["source"], hop["to"])
                                     for trip in trips for hop in trip[colour]["nextHops"]}


def test_a_repair_is_the_path_that_the_packet_takes():
    drawn = arrows(text("draw", "--from=dublin", "--to=vienna", "--fail=berlin", BACKBONE))
    assert drawn["thin"] == {("dublin", "london"), ("london", "amsterdam")}
    assert drawn["thin"] | drawn["thick"] == steps(
        data("path", "--fail=berlin", BACKBONE, "dublin", "vienna")["repaired"])


def test_the_picture_in_the_manual_is_true():
    assert arrows((TOP / "doc/trees.svg").read_text()) == arrows(
        text("draw", "--to=vienna", BACKBONE))


def test_coordinates_place_the_routers():
    places = labels(text("draw", SEEDS / "square.graphml"))
    assert sorted(places, key=lambda name: places[name][0]) == ["Brest", "Oslo", "Forlì", "Kyiv"]
    assert min(places, key=lambda name: places[name][1]) == "Oslo"


def test_names_stay_text_in_svg_and_dot():
    words = ["--from", ODD_NAMES[0], "--to", ODD_NAMES[6], "--fail", ODD_NAMES[3], "-"]
    from_dot = subprocess.run(["neato", "-n", "-Tsvg"], capture_output=True, text=True, check=True,
                              input=text("draw", "--dot", *words, given=ODD_RING)).stdout
    for svg in text("draw", *words, given=ODD_RING), from_dot:
        assert set(labels(svg)) == {*ODD_NAMES, "<i>"}
        assert f"From {ODD_NAMES[0]} to {ODD_NAMES[6]}." in "".join(
            ElementTree.fromstring(svg).itertext())


@pytest.mark.parametrize("options", [["--from=paris"], ["--to=paris", "--fail=milan"]])
def test_options_that_need_others(options):
    assert "needs" in refusal("draw", *options, BACKBONE, status=2)
