# SPDX-License-Identifier: GPL-2.0-or-later
"""A file reads right, or gets an error or a note that names what is unclear."""

import pytest
from planner import SEEDS, data, refusal, run, text

ROUTER_IDS = {"Brest": "10.0.0.9", "Oslo": "10.0.0.10", "Kyiv": "9.0.0.200", "Forlì": "10.0.0.1"}
LABELLED = ["square.csv", "square.gml", "square.graphml", "square.graph", "square.txt",
            "square.xml"]


def convert(given, *options):
    """The links as lines, and the notes."""
    result = run("convert", *options, "-", given=given)
    assert result.returncode == 0, result.stderr
    return result.stdout.decode().splitlines()[1:], result.stderr.decode()


def renamed(name, names):
    content = (SEEDS / name).read_text()
    for old, new in names.items():
        content = content.replace(old, new)
    return content


@pytest.mark.parametrize("given, options, link", [
    ("Device A,Port A,Device B,Port B,Cost\nx,eth0,y,eth1,5\n", [], "x,y,5,5"),
    ("Link,A side,Z side,Cost\nL1,x,y,5\n", [], "x,y,5,5"),
    ("id,from,to,cost,bandwidth\n7,x,y,5,100\n", [], "x,y,5,5"),
    ("from,to,cost a-b,cost b-a\nx,y,1,9\n", [], "x,y,1,9"),
    ("from,to,cost a-b,cost b-a\nx,y,1,9\n", ["--metric=cost a-b"], "x,y,1,9"),
    ("from,to,Metric (Z->A),Metric (A->Z)\nx,y,9,1\n", [], "x,y,1,9"),
    ("from,to,Z→A cost,A→Z cost\nx,y,9,1\n", [], "x,y,1,9"),
    ("node1,port1,node2,port2,cost 1-2,cost 2-1\nx,e1,y,e2,1,9\n", [], "x,y,1,9"),
    ("from,to,cost,return cost\nx,y,1,9\n", [], "x,y,1,9"),
    ("from,to,te,reverse te\nx,y,1,9\n", ["--metric=te"], "x,y,1,9"),
    ("from,to,cost\nx,y,\n", ["--metric=hops"], "x,y,1,1"),
    ("x,y,1.500,n/a\n", ["--metric=hops"], "x,y,1,1"),
    ("x,lan,10,0\n", ["--metric=hops"], "x,lan,1,0"),
    ("x,y,0\n", ["--metric=hops"], "x,y,1,1"),
])
def test_clear_files_get_no_note(given, options, link):
    assert convert(given, *options) == ([link], "")


@pytest.mark.parametrize("given, link, note", [
    ("Von,Nach,Kosten\nx,y,5\n", "x,y,5,5", '"Von" and "Nach" were taken as the routers'),
    ("Site A,Router A,Site B,Router B\np,x,q,y\n", "x,y,1,1", '"Router A" and "Router B" were'),
    ("A,B,from,to\np,q,x,y\n", "x,y,1,1", '"from" and "to" were taken as the routers'),
    ("from,to,igp\nx,y,5\n", "x,y,5,5", '"igp" was taken as the metric'),
    ("id,from,to\n7,x,y\n", "x,y,1,1", "give --metric: id."),
    ("Router A,Router B,Bandwidth\nx,y,100\n", "x,y,1,1", "give --metric: Bandwidth."),
    ("from,to,igp\nx,y,ten\n", "x,y,1,1", "give --metric: igp."),
    ("from,to,cost,retour\nx,y,1,9\n", "x,y,1,1", "were not read: retour."),
    ("from,to,weight,cost\nx,y,1,9\n", "x,y,9,9", "were not read: weight."),
    ("Site 1,Site 2\nx,y\ny,z\n", "x,y,1,1", "Line 1 was taken as a header"),
    ("nyc,bos,ten\nx,y,1\n", "x,y,1,1", "Line 1 was taken as a header"),
    ("Von,Nach\nx,y\ny,z\n", "Von,Nach,1,1", "Line 1 was taken as a link"),
    ("Links\nx,y\nfrom,to\np,q\n", "p,q,1,1", "Line 2 was taken as a title"),
    ("x,y,0\ny,z,1\n", "x,y,0,0", "cost 0 from a router: 1, such as x - y"),
    ("x,y,1,0\ny,z,1\n", "x,y,1,0", "cost 0 from a router: 1, such as x - y"),
    ("10.0.0.1,core,1\n", "10.0.0.1,core,1,1", '"core" is no router ID'),
    ("0.0.0.1,1,1\n", "0.0.0.1,1,1,1", '"1" is no router ID, or repeats one'),
])
def test_guesses_are_noted(given, link, note):
    links, notes = convert(given)
    assert links[0] == link and note in notes


@pytest.mark.parametrize("given, message", [
    ("Lien,Gauche,Droite,Cost\nL1,x,y,5\n", "-:1: cannot tell which columns are the routers"),
    ("Nr,Von,Nach\n1,x,y\n", "-:1: cannot tell which columns are the routers"),
    ("from,to,igp,te\nx,y,1,\ny,z,1,2\n", "-:1: cannot tell which column is the metric"),
    ("from,to,igp\nx,y,n/a\ny,z,3\n", '-:2: metric "n/a" is not a plain number'),
    ("nyc,bos,1O\nlon,par,1\n", '-:1: metric "1O" is not a plain number'),
    ("ospfd is not running\n", '-:1: vtysh gave no database, but "ospfd is not running"'),
    ("r1# show ip ospf database\n% OSPF instance not found\n", "-:2: vtysh gave no database"),
    ("% Unknown command: show mrt topology json\n", "-:1: vtysh gave no database"),
    ("Exiting: failed to connect to any daemons.\n", "-:1: vtysh gave no database"),
    ('<graphml><graph>\n<node id="a"/>\n<node id="a"/>\n</graph></graphml>',
     '-:3: node "a" is declared twice'),
    ('<graphml><graph>\n<edge source="a" target="b"/>\n<node id="a"/>\n</graph></graphml>',
     '-:2: this edge\'s target, "b", is not a declared node'),
    ("<graphml><graph>\n<node/>\n</graph></graphml>", "-:2: this node has no id"),
    ("graph [\nnode [ id 1 ]\nnode [ id 1 ]\n]\n", "line 3"),
    ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]\n", "line 3"),
], ids=lambda value: repr(value)[:30])
def test_what_cannot_be_guessed_is_refused(given, message):
    assert message in refusal("convert", "-", given=given)


@pytest.mark.parametrize("name", LABELLED)
def test_only_a_dump_has_areas(name):
    assert "has no areas" in refusal("convert", "--area=7", SEEDS / name)


@pytest.mark.parametrize("name", LABELLED)
def test_hops_need_no_readable_metric(name):
    given = renamed(name, {"40": "-40"})
    assert "negative" in refusal("convert", "-", given=given)
    assert {link[-4:] for link in convert(given, "--metric=hops")[0]} == {",1,1"}


@pytest.mark.parametrize("name", LABELLED)
def test_router_ids_as_names_decide_the_election(name):
    report = data("report", "-", given=renamed(name, ROUTER_IDS))
    assert (report["islands"][0]["root"], report["notes"]) == ("10.0.0.10", [])
    assert '"Kyiv" is no router ID' in convert(renamed(name, {**ROUTER_IDS, "Kyiv": "Kyiv"}))[1]


def test_a_named_lan_leaves_the_routers_their_ids():
    given = "1,lan,5,0\n10.0.0.1,lan,5,0\n9.0.0.200,lan,5,0\n"
    assert {node["name"]: node["id"] for node in data("convert", "-", given=given)["nodes"]} == {
        "1": 1, "lan": 2, "10.0.0.1": 0x0a000001, "9.0.0.200": 0x090000c8}
    assert convert(given)[1] == ""


def test_only_the_files_own_ids_name_a_router():
    given = "r10,r20,1\nr20,r30,1\nr30,r10,1\n"
    assert 'no router "1"' in refusal("report", "--root=1", "-", given=given)
    assert 'link "2"' in refusal("path", "--fail=2", "-", "r10", "r30", given=given)
    assert 'no router "1"' in refusal("report", "--root=1", SEEDS / "square.txt")
    assert text("report", "--root=1", SEEDS / "square.gml") == text(
        "report", "--root=Oslo", SEEDS / "square.gml")
