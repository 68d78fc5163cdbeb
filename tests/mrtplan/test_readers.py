# SPDX-License-Identifier: GPL-2.0-or-later
"""Every format, as it is published and as people save it."""

import json
import re

import pytest
from planner import SEEDS, data, refusal, run, text

SQUARE = [("Brest", "Forlì", 40, 40), ("Brest", "Oslo", 10, 10), ("Brest", "Oslo", 50, 50),
          ("Forlì", "Kyiv", 30, 30), ("Kyiv", "Oslo", 20, 20)]
SITE = [("LAN", "a", 0, 10), ("LAN", "b", 0, 10), ("LAN", "c", 0, 15),
        ("a", "d", 10, 30), ("c", "d", 20, 20), ("c", "d", 25, 25)]
ROUTER_IDS = {f"10.0.0.{number}": name for number, name in enumerate("abcd", 1)}
FORMATS = {
    "square.csv": "edge list", "square.graphml": "GraphML", "square.gml": "GML",
    "square.graph": "REPETITA", "square.txt": "SNDlib", "square.xml": "SNDlib",
    "site-ospf.txt": "OSPFv2 dump", "site-ospf6.txt": "OSPFv3 dump",
    "site-isis.txt": "IS-IS dump", "site.json": "mrtd export",
    "square-inventory.csv": "edge list", "square-yed.graphml": "GraphML", "square.dot": "DOT",
    "square.json": "NetworkX JSON", "square.edgelist": "NetworkX edge list",
    "square.pyntm": "pyNTM", "square.clab.yml": "containerlab", "site.netlab.yml": "netlab",
    "site-ios-ospf.txt": "OSPFv2 dump", "site-junos-ospf.txt": "OSPFv2 dump",
    "site-bird-ospf.txt": "OSPFv2 dump", "site-mikrotik.txt": "OSPFv2 dump",
    "site-xr-ospf6.txt": "OSPFv3 dump", "site-junos-ospf6.txt": "OSPFv3 dump",
    "site-bird-ospf6.txt": "OSPFv3 dump",
    "site-xr-isis.txt": "IS-IS dump", "site-junos-isis.txt": "IS-IS dump",
}
DUMPS = [name for name, kind in FORMATS.items() if kind.endswith("dump")]
SAVINGS = {
    "plain": str.encode,
    "notepad": lambda content: content.replace("\n", "\r\n").encode("utf-8-sig"),
    "powershell": lambda content: content.replace("\n", "\r\n").encode("utf-16"),
    "windows-1252": lambda content: content.encode("cp1252"),
    "old-mac": lambda content: content.replace("\n", "\r").encode(),
    "markdown": lambda content: f"```text\n{content}```\n".encode(),
    "coloured": lambda content: re.sub("(Oslo|Metric)", "\x1b[1;31m\\1\x1b[m", content).encode(),
    "loose": lambda content: content.replace("\n", " \n\n").rstrip().encode(),
}


def seed(name):
    return (SEEDS / name).read_text()


def links_of(given, *options):
    return links_in(data("convert", *options, "-", given=given))


def links_in(network):
    names = {node["name"]: "LAN" if node["lan"] else ROUTER_IDS.get(node["name"], node["name"])
             for node in network["nodes"]}
    rows = [(names[link["from"]], names[link["to"]], link["metric"], link["reverseMetric"])
            for link in network["links"]]
    return sorted(min((a, b, there, back), (b, a, back, there)) for a, b, there, back in rows)


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", FORMATS)
def test_formats(name, saving):
    network = data("convert", "-", given=SAVINGS[saving](seed(name)))
    assert network["format"] == FORMATS[name]
    assert links_in(network) == (SQUARE if name.startswith("square") else SITE)


@pytest.mark.parametrize("given", [
    "a,b,1\nb,c,2\n",
    "a\tb\t1\nb\tc\t2\n",
    "a  b 1\nb  c 2\n",
    "| from | to | cost |\n|---|---|--:|\n| a | b | 1 |\n| b | c | 2 |\n",
    "sep=;\nVon;Nach;Kosten\na;b;1,0\nb;c;2,0\n",
    'Our links,,\n,,\n"COST","Source","Target"\n1,"a","b"\n2, b , c \n,,\n',
    "# a comment\nfrom,to,metric,note\na,b,1,old\nfrom,to,metric,note\nb,c,2,\n",
])
def test_edge_lists(given):
    assert links_of(given) == [("a", "b", 1, 1), ("b", "c", 2, 2)]


def test_a_header_that_could_be_a_link_is_noted():
    assert b"Line 1 was taken as a header" in run("convert", "-", given="a,b\nc,d\n").stderr
    assert len(links_of("from,to\na,b\nc,d\n")) == 2


@pytest.mark.parametrize("name", ["CORE", "core.", "core.example.net", "ｃｏｒｅ"])
def test_names_that_look_alike_are_noted(name):
    assert b"count as two routers" in run("convert", "-", given=f"core,x,1\nx,{name},1\n").stderr


def test_directed_rows_pair_up():
    assert links_of("a,b,1\nb,a,5\n", "--directed") == [("a", "b", 1, 5)]


@pytest.mark.parametrize("name", ["square.graphml", "square.gml", "square.graph"])
def test_the_metric_is_chosen_and_named(name):
    assert {link[2] for link in links_of(seed(name), "--metric=delay")} == {7}
    assert '"delay"' in data("report", "--metric=delay", SEEDS / name)["metric"]
    assert {link[2] for link in links_of(seed(name), "--metric=hops")} == {1}
    assert links_of(seed(name), "--metric=geographic")[1][2] == pytest.approx(1615, abs=10)
    assert '"speed"' in refusal("report", "--metric=speed", SEEDS / name)


def test_duplicate_labels_are_told_apart():
    report = data("report", "-", given=seed("square.gml").replace("Kyiv", "Oslo"))
    assert report["duplicateLabels"] == 1
    assert [router["name"] for router in report["byRouter"]][1:3] == ["Oslo#1", "Oslo#2"]


def test_labels_that_differ_only_in_padding_stay_apart():
    report = data("report", "-", given=seed("square.gml").replace("Kyiv", "Oslo "))
    assert report["duplicateLabels"] == 0
    assert [router["name"] for router in report["byRouter"]][1:3] == ["Oslo#1", "Oslo#2"]


def test_the_name_of_the_metric_stays_text():
    given = "from,to,met\x1b[2J\u202eric\na,b,10\nb,c,20\n"
    assert data("report", "-", given=given)["metric"] == 'column "met [2J ric"'


def test_names_survive_convert_and_are_no_formulas():
    given = 'from,to\n"=1+1","a,""b"\n"a,""b",\x1b[2Jc\n'
    written = text("convert", "-", given=given)
    assert "\n\"'=1+1\"" in written and "\x1b" not in written
    assert [link[:2] for link in links_of(written)] == [("=1+1", 'a,"b'), ("[2Jc", 'a,"b')]


@pytest.mark.parametrize("name", ["site-ospf.txt", "site-ospf6.txt", "site-isis.txt", "site.json"])
def test_a_copy_from_a_terminal(name):
    assert links_of(f"a# show something\n{seed(name)}a# \n") == SITE
    assert links_of(f"Saved on Monday\n\n{seed(name)}") == SITE


@pytest.mark.parametrize("mark", [
    " --More-- " + "\b" * 9 + " " * 8 + "\b" * 9, "---(more 42%)---\r" + " " * 40 + "\r",
    "\x1b[7m--More--\x1b[m\x1b[K", " --More--         ",
], ids=repr)
@pytest.mark.parametrize("name", DUMPS)
def test_a_pagers_marks_and_lost_indentation(name, mark):
    assert links_of("".join(mark + line.lstrip() + "\n" for line in seed(name).split("\n"))) == SITE


@pytest.mark.parametrize("name", DUMPS)
def test_a_dump_pasted_from_a_web_page(name):
    assert links_of(seed(name).replace(" ", "\xa0")) == SITE


@pytest.mark.parametrize("name", DUMPS)
def test_a_dump_given_twice_is_refused(name):
    assert "second database" in refusal("convert", "-", given=seed(name) * 2)


def test_a_summary_is_passed_over_if_the_details_follow():
    details = seed("site-junos-ospf.txt")
    summary = re.sub(r"(?m)^  \S.*\n|^    T.*\n|^      .*\n", "", details)
    assert "only a summary" in refusal("convert", "-", given=summary)
    assert links_of(summary + details) == SITE


def test_several_instances_need_a_choice():
    first = seed("site-ios-ospf.txt")
    both = first + first.replace("Process ID 1", "Process ID 7").replace("s: 30", "s: 31")
    assert "one of: 1/ospf:0.0.0.0, 7/ospf:0.0.0.0" in refusal("convert", "-", given=both)
    assert ("a", "d", 10, 31) in links_of(both, "--area=7/0")


@pytest.mark.parametrize("name", ["site-xr-isis.txt", "site-junos-isis.txt"])
def test_traffic_engineering_gives_capacities_and_delays(name):
    links = data("convert", SEEDS / name)["links"]
    assert {(link["metric"], link["capacity"], link["latency"]) for link in links
            if "capacity" in link} == {(10, 2000, 2.5), (20, 3000, 3.5), (25, 4000, 4.5)}


def test_made_up_system_ids_keep_the_order_of_the_real_ones():
    real, made_up = (data("convert", SEEDS / f"site-{maker}-isis.txt") for maker in ("xr", "junos"))
    assert (real["madeUpIds"], made_up["madeUpIds"]) == (False, True)
    assert [node["name"] for node in made_up["nodes"]] == ["a", "b", "c", "c.02", "d"]


@pytest.mark.parametrize("name, flags, overloaded", [
    ("site-xr-isis.txt", r"(d\.00-00 .*)0/0/0", r"\g<1>0/0/1"),
    ("site-junos-isis.txt", r"(ID: d\.00-00.*\n.*)L2>", r"\1L2 Overload>"),
])
def test_other_makers_overload_bits(name, flags, overloaded):
    nodes = data("convert", "-", given=re.sub(flags, overloaded, seed(name)))["nodes"]
    assert [node["name"] for node in nodes if node["overloaded"]] == ["d"]


def test_host_names_that_were_cut_alike_are_told_apart():
    ring = {"amsterdam-core-1": "pq", "amsterdam-core-2": "rs", "p": "1r", "q": "1s", "r": "2p",
            "s": "2q"}
    given = "IS-IS Level-2 Link State Database:\n"
    for name, neighbours in ring.items():
        given += f"{name[:14]}.00-00 0x00000002 0x1111 900 0/0/0\n  Hostname: {name}\n"
        for other in neighbours:
            given += f"  Metric: 10 IS-Extended {'amsterdam-core' if other < 'a' else other}.00\n"
    assert [link[:2] for link in links_of(given)][:4] == [
        (name, other) for name in list(ring)[:2] for other in ring[name]]


@pytest.mark.parametrize("given", [
    '{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1, "weight": 4}]}',
    '{"nodes": [{"id": "a"}, {"id": "b"}],'
    ' "adjacency": [[{"id": "b", "weight": 4}], [{"id": "a", "weight": 4}]]}',
    '{"elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}],'
    ' "edges": [{"data": {"source": "a", "target": "b", "cost": 4}}]}}',
    "nodes: [{name: a}, {name: b}]\nedges: [{source: a, target: b, cost: 4}]\n",
    "INTERFACES_TABLE\nnode_object_name,remote_node_object_name,name,capacity,cost\na,b,x,9,4\n",
    "digraph { edge [weight=4]; a -> b -> a }",
    "groups:\n  _auto_create: true\n  core: {members: [a, b]}\n"
    "links:\n  core:\n  - {lag.members: [a-b, a-b], isis.metric: 4}\n",
], ids=lambda given: given[:24])
def test_other_forms_of_graph_files(given):
    assert links_of(given) == [("a", "b", 4, 4)]


def test_names_in_lists_with_spaces():
    assert len(links_of(seed("triangle.cch"))) == 3
    assert links_of("Città Åre {}\n") == [("Città", "Åre", 1, 1)]
    assert links_of("Paris,+FR1 Oslo,+NO2 2.5\n") == [("Oslo,+NO2", "Paris,+FR1", 25, 25)]


def test_lab_names_with_dashes_and_bridges():
    assert links_of("nodes: [pe-1, pe-1-b]\nlinks: [pe-1-b-pe-1]\n") == [("pe-1", "pe-1-b", 1, 1)]
    assert links_of("topology:\n  nodes: {a: , br: {kind: bridge}}\n"
                    "  links: [{endpoints: [a:e1, br:e1]}]\n") == [("LAN", "a", 0, 1)]


def test_an_export_under_a_title_and_in_a_code_fence():
    assert links_of(f"# Saved on Monday\n```json\n{seed('site.json')}```\n") == SITE


def test_several_areas_need_a_choice():
    other = seed("site-ospf.txt").replace("Area 0.0.0.0", "Area 0.0.0.7").replace("c: 30", "c: 31")
    both = seed("site-ospf.txt") + other
    assert "one of: ospf:0.0.0.0, ospf:0.0.0.7" in refusal("convert", "-", given=both)
    assert links_of(both, "--area=0") == SITE
    assert ("a", "d", 10, 31) in links_of(both, "--area=0.0.0.7")


def test_an_overloaded_router_carries_no_transit():
    given = re.sub(r"(?m)^(d\.00-00 .*)0/0/0", r"\g<1>0/0/1", seed("site-isis.txt"))
    assert data("report", "-", given=given)["mrtRouters"] == 3
    assert not data("path", "--fail", lan_of(given), "-", "a", "c",
                    given=given)["repaired"]["arrives"]


def lan_of(given):
    return next(node["name"] for node in data("convert", "-", given=given)["nodes"] if node["lan"])


def test_an_export_says_who_runs_mrt():
    export = json.loads(seed("site.json"))
    export["areas"][0]["nodes"][0]["membership"] = "otherPort"
    assert data("report", "-", given=json.dumps(export))["mrtRouters"] == 3


@pytest.mark.parametrize("given, message", [
    ("", "-: the file is empty"),
    ("a,b,1\nb,c,x\n", '-:2: metric "x" is not a plain number'),
    ("a,b,1\nb,c,-1\n", "-:2: metric -1 is negative"),
    ("a;b;1\nb;c;1.500\n", '-:2: metric "1.500" is ambiguous'),
    ('a,b,1\n"b,c,1\n', "-:2: a quotation mark is never closed"),
    ("1,2,1\n2,7.20576E+16,1\n", "-:2: router id 7.20576E+16 was shortened"),
    (b"PK\3\4....", "save the sheet as CSV"),
    ("graph [\n" + "a [ " * 40, "-:2: nested deeper than the limit of 32"),
    ("<graphml>\n" + "<a>" * 40, "nested deeper than the limit of 32"),
    ('{"formatVersion":' + "[" * 1000, "nesting too deep"),
    ('<?xml version="1.0"?>\n<!DOCTYPE a [<!ENTITY b "c">]><graphml/>', "-:2: XML entity"),
    ('{"routerId": "10.0.0.1"}', 'leave "json" out'),
    ('{"nodes": [\n{"id": 1},', "-:2: this is not sound JSON"),
    ("graph {\na -- \n}", "syntax error in line 3"),
    ("nodes: [a]\nlinks:\n- a-b\n", '-:3: this link\'s "b" is not a declared node'),
    ("nodes: [a\nlinks: {", "-:2: this is not sound YAML"),
    ("nodes: " + "[" * 40, "nested deeper than the limit of 32"),
    ("nodes: &a0 [x]\n" + "".join(f"k{n}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40)),
     "aliases repeat more than the limit"),
], ids=lambda value: repr(value)[:30])
def test_errors_name_line_and_cause(given, message):
    assert message in refusal("convert", "-", given=given)


@pytest.mark.parametrize("name, start, end, message", [
    ("site-ospf.txt", None, "Net Link States", "the LANs are missing"),
    ("site-ospf.txt", None, "TOS 0 Metric: 30", "is the dump complete?"),
    ("site-ospf6.txt", None, "Neighbor Router ID", "is the dump complete?"),
    ("site-isis.txt", "IS-IS Level", None, "show isis hostname"),
    ("site-isis.txt", None, "d.00-00", "is the dump complete?"),
    ("site-ios-ospf.txt", None, "a#show ip ospf database network", "the LANs are missing"),
    ("site-junos-ospf.txt", None, "id 10.128.4.0", "is the dump complete?"),
    ("square.graph", None, "edge_9", "EDGES announces 10 rows"),
    ("square.txt", None, "L4", "never closed"),
])
def test_a_file_cut_short_is_refused(name, start, end, message):
    content = seed(name)
    assert message in refusal(
        "convert", "-", given=content[start and content.index(start):end and content.index(end)])


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge").open("w") as file:
        file.truncate(1 << 36)
    assert "larger than the limit of 64 MiB" in refusal("report", tmp_path / "huge")


def test_a_guessed_encoding_is_noted_and_can_be_named():
    given = "Łódź,Kraków,1\nKraków,Gdańsk,1\n".encode("cp1250")
    assert b"read as Windows-1252" in run("convert", "-", given=given).stderr
    assert links_of(given, "--encoding=cp1250")[1][:2] == ("Kraków", "Łódź")
