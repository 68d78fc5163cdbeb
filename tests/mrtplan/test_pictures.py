# SPDX-License-Identifier: GPL-2.0-or-later
"""mrtplan draw and report --html."""

import html.parser
import subprocess
from xml.etree import ElementTree

import pytest
from planner import BACKBONE, SEEDS, TOP, data, edge_list, refusal, text

SVG = "{http://www.w3.org/2000/svg}"
TOOLTIP = "{http://www.w3.org/1999/xlink}title"
ODD_NAMES = ["<script>alert(1)</script>", 'a" onload="x', "AT&T", "&lt;b&gt;", "&nope;", "&#1;",
             "\\N\\G\\l", "end\\", "--> ]]>", "%s%n", "{a|b}", "Zürich 東京"]
ODD_RING = "from,to\n" + edge_list(
    ['"' + name.replace('"', '""') + '"' for name in pair]
    for pair in zip(ODD_NAMES, ODD_NAMES[1:] + ["<i>", ODD_NAMES[0]])) + "<i>,AT&T\n"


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


class Page(html.parser.HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.attributes, self.texts = set(), set(), set()
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attributes)

    def handle_data(self, content):
        self.texts.add(content)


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


def test_the_page_stands_alone_and_names_stay_text():
    page = Page(text("report", "--html", "-", given=ODD_RING))
    assert page.texts >= {*ODD_NAMES, "Coverage", "TI-LFA"}
    assert "svg" in page.tags and not page.tags & {"script", "b", "link", "img"}
    assert not page.attributes & {"onload", "src", "href", "xlink:href"}


def test_a_large_map_names_its_routers_on_pointing():
    names = ["&lt;far", *(f"r{n}" for n in range(1, 130))]
    page = text("report", "--html", "-", given=edge_list(zip(names, names[1:] + names[:1])))
    svg = page[page.index("<svg"):page.index("</svg>")] + "</svg>"
    assert list(labels(svg)) == names[:1]
    assert {node.find(f".//{SVG}a").get(TOOLTIP) for node in groups(svg, "node")} == set(names)


@pytest.mark.parametrize("options", [["--from=paris"], ["--to=paris", "--fail=milan"]])
def test_options_that_need_others(options):
    assert "needs" in refusal("draw", *options, BACKBONE, status=2)
