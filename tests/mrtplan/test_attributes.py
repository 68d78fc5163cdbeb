# SPDX-License-Identifier: GPL-2.0-or-later
"""Whatever in a file changes the answer is used, or named as ignored."""

import csv
import json
from pathlib import Path

import pytest
from planner import SEEDS, data, refusal, run

INPUTS = Path(__file__).with_name("inputs")
RING = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "e"), ("e", "a")]
BOTH_WAYS = "".join(f"{one},{other},1\n{other},{one},2\n" for one, other in RING)


def read(given, *options):
    """The links, and the notes."""
    result = run("convert", "--json", *options, "-", given=given)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)["links"], result.stderr.decode()


def column(given, key, *options):
    return [link.get(key) for link in read(given, *options)[0]]


def expectations():
    with (INPUTS / "expected.tsv").open() as table:
        return list(csv.DictReader(table, delimiter="\t"))


@pytest.mark.parametrize("row", expectations(), ids=lambda row: row["file"])
def test_files_that_planners_have(row):
    """A row without routers gives words that a refusal or a note must hold."""
    given = (INPUTS / row["file"]).read_bytes()
    if row["routers"] == "0":
        assert row["or_says"] in run("convert", "-", given=given).stderr.decode()
        return
    network = data("convert", "-", given=given)
    assert len(network["nodes"]) == int(row["routers"])
    assert len(network["links"]) == int(row["links"])
    if row["metric"]:
        assert int(row["metric"]) in {link["metric"] for link in network["links"]}


@pytest.mark.parametrize("given, options, count, note", [
    (BOTH_WAYS, [], 5, "listed from both ends, which count once: 5"),
    (BOTH_WAYS[:-6], [], 5, "listed in one direction only: 1"),
    (BOTH_WAYS * 2, [], 10, "count once: 10"),
    (BOTH_WAYS, ["--undirected"], 10, ""),
    ("a,b,1\nb,c,1\nc,a,1\nb,a,1\n", [], 4, "give --directed"),
    ("a,b,1,2\nb,a,2,1\nb,c,3,4\nc,b,4,3\n", [], 2, "count once: 2"),
    ("a,b,1,2\nb,a,7,7\nb,c,3,4\nc,b,7,7\n", [], 4, ""),
    ("router,port,neighbor,neighbor port\na,Gi0/1,b,Gi0/2\nb,GigabitEthernet0/2,a,Gi0/1\n"
     "b,Gi0/3,a,Gi0/3\n", [], 2, "count once: 1"),
    ("from,to,circuit\na,b,1\nb,a,2\nb,c,3\nc,b,4\n", [], 4, "give --directed"),
    ("graph { a -- b -- c -- b -- a }", [], 2, "count once: 2"),
    ("graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] "
     + "".join(f"edge [ source {ends[0]} target {ends[1]} ] " for ends in ["12", "21", "23", "32"])
     + "]", [], 2, "count once: 2"),
    ("".join(f"{one},{other},7\n" for one in "abcde" for other in "abcde" if one != other), [], 10,
     "traffic and not a topology"),
], ids=lambda value: repr(value)[:24])
def test_links_listed_from_both_ends(given, options, count, note):
    links, notes = read(given, *options)
    assert len(links) == count and note in notes


def test_each_direction_keeps_its_own_values():
    for given in ("from,to,cost,bw\na,b,1,10\nb,a,2,20\nb,c,1,10\nc,b,2,20\n",
                  "A end,Z end,Cost A,Cost Z,Capacity A-Z,Capacity Z-A\na,b,1,2,10,20\n"):
        link = read(given)[0][0]
        assert [link[key] for key in ("metric", "reverseMetric", "capacity", "reverseCapacity")
                ] == [1, 2, 10, 20]


@pytest.mark.parametrize("values, metrics", [
    ("0.2 1.4", [2, 14]), ("2.5 10", [25, 100]), ("0.25 1.125", [250, 1125]),
    ("10.0 20.0", [10, 20]), ("0.5 16777215", [1, 16777215]),
])
def test_fractional_metrics_keep_their_proportions(values, metrics):
    assert column("a,b,{}\nb,c,{}\n".format(*values.split()), "metric") == metrics


def test_a_second_candidate_for_the_metric_names_the_flag():
    for given in ("from,to,ospf cost,isis metric\na,b,1,2\n", "graph { a -- b [cost=1 label=2] }"):
        assert column(given, "metric") == [1] and "give --metric" in read(given)[1]
    assert "give --metric" in refusal("convert", "-", given="from,to,km,delay\na,b,1,2\n")


@pytest.mark.parametrize("setting", ["ospf.cost", "isis.metric", "isis.cost"])
def test_netlabs_cost_at_one_end_leaves_the_other_alone(setting):
    given = f"""nodes: [a, b, c]
links:
- {{a: {{{setting}: 5}}, b: }}
- {{b: , c: {{{setting}: 6}}}}
- {{c: , a: , {setting}: 7}}
"""
    assert run("convert", "-", given=given).stdout.split()[1:] == [
        b"a,b,5,10", b"b,c,10,6", b"c,a,7,7"]


@pytest.mark.parametrize("link", ["{b: , c: , disable: true}", "{b: , c: , shutdown: true}",
                                  "{b: , c: {shutdown: true}}"])
def test_netlabs_links_that_are_down(link):
    links, notes = read(f"nodes: [a, b, c]\nlinks:\n- a-b\n- {link}\n")
    assert len(links) == 1 and "that they are down: 1" in notes


def test_netlabs_reference_bandwidth_is_named_as_ignored():
    assert "reference_bandwidth" in read(
        "ospf.reference_bandwidth: 1000\nnodes: [a, b]\nlinks: [a-b]\n")[1]


def test_a_spreadsheets_total_is_no_link():
    assert column("from,to,metric\na,b,1\nb,Total,2\nTotal,,3\n", "to") == ["b", "Total"]


def test_numpys_numbers():
    assert column("a b {'weight': np.float64(2.0)}\nb c {'weight': np.int64(3)}\n",
                  "metric") == [2, 3]


def test_a_capacity_in_bytes():
    assert column("from,to,Capacity (MB/s)\na,b,5\nb,c,80 Mbps\n", "capacity") == [5, 10]
    assert column("from,to,A-B/speed (Mbps)\na,b,80 Mbps\n", "capacity") == [80]


def test_a_table_that_repeats_its_links_gets_a_note():
    ring = "a,b,1\nb,c,1\nc,a,1\n"
    assert "repeat an earlier one's routers: 3" in read(2 * ring)[1]
    assert "repeat" not in read(ring + "a,b,1\n")[1] + read(2 * ring, "--undirected")[1]


def test_areas_and_levels():
    given = "from,to,area\na,b,0\nb,c,0.0.0.0\nc,d,Area 1\n"
    assert "--area with one of: 0, 1, all" in refusal("convert", "-", given=given)
    assert [node["name"] for node in data("convert", "--area=0.0.0.1", "-", given=given)["nodes"]
            ] == ["c", "d"]
    assert column(given, "to", "--area=all") == ["b", "c", "d"]
    assert "no such area" in refusal("convert", "--area=2", "-", given=given)
    levels = "from,to,level\na,b,L1\nb,c,L1L2\nc,d,level-2\n"
    assert [column(levels, "to", f"--area={level}") for level in (1, 2)] == [["b", "c"], ["c", "d"]]


@pytest.mark.parametrize("heading, up, down", [
    ("Status", "up/up", "administratively down"), ("state", "Active", "Planned"),
    ("enabled", "TRUE", "FALSE"), ("shutdown", "no", "yes"),
])
def test_links_that_are_down_are_left_out(heading, up, down):
    links, notes = read(f"from,to,{heading}\na,b,{up}\nb,c,{down}\n")
    assert len(links) == 1 and "that they are down: 1" in notes


@pytest.mark.parametrize("given, note", [
    ("from,to,cost,status\na,b,1,flapping\n", '"flapping" in column "status" were ignored'),
    ("from,to,cost,fibre route\na,b,1,north\n", "were not read: fibre route."),
    ("graph { a [area=1]; a -- b }", 'attribute "area" was ignored'),
    ("from,to,cost,capacity\na,b,1,OC-48\n", 'On line 2, "OC-48" is not a plain number'),
    ("from;to;cost;delay\na;b;1;1.500\n", '"1.500" is ambiguous'),
])
def test_what_is_not_used_is_named(given, note):
    assert note in read(given)[1]


@pytest.mark.parametrize("heading, value, key, amount, unit", [
    ("capacity", "40", "capacity", 40, None),
    ("Bandwidth (Gbps)", "40", "capacity", 40, "Gbit/s"),
    ("capacity_gbps", "400M", "capacity", 0.4, "Gbit/s"),
    ("speed", "2x100GE", "capacity", 200000, "Mbit/s"),
    ("LinkSpeedRaw", "2500000000.0", "capacity", 2500, "Mbit/s"),
    ("latency", "1.250", "latency", 1.25, None),
    ("delay (µs)", "1500", "latency", 1.5, None),
    ("RTT", "8 ms", "latency", 4, None),
    ("SRLGs", '"duct 1; 7"', "sharedRisks", ["duct 1", "7"], None),
])
def test_units(heading, value, key, amount, unit):
    network = data("convert", "-", given=f"from,to,cost,{heading}\na,b,1,{value}\n")
    assert (network["links"][0][key], network["trafficUnit"]) == (amount, unit)


def test_the_units_of_formats():
    network = data("convert", SEEDS / "square.graph")
    assert (network["trafficUnit"], network["links"][0]["latency"]) == ("kbit/s", 0.007)
    sndlib = (SEEDS / "square.txt").read_text().replace("Oslo ) 0.00", "Oslo ) 40.00")
    assert column(sndlib, "capacity") == [40, None, None, None, 40]
    assert column(sndlib, "capacity", "--capacity-from=module") == [155] * 5


def test_ports_are_told_from_names_with_a_colon():
    assert column("a Gi0/1,b Gi0/1\nb Gi0/2,c Gi0/1\n", "to") == ["b", "c"]
    assert column("lon:a,lon:b\nlon:b,par:c\n", "to") == ["lon:b", "par:c"]


@pytest.mark.parametrize("name, is_made_up", [
    ("square.csv", True), ("square.gml", True), ("square.txt", True), ("site-ospf.txt", False),
])
def test_made_up_ids_are_disclosed(name, is_made_up):
    assert data("convert", SEEDS / name)["madeUpIds"] == is_made_up


@pytest.mark.parametrize("given", ["from,to,traffic\na,b,5\n", ",a,b\na,0,5\nb,7,0\n"], ids=repr)
def test_traffic_is_no_topology(given):
    assert "mrtplan load --demands" in refusal("convert", "-", given=given)


@pytest.mark.parametrize("given", [
    "hostname r1\ninterface eth0\nrouter ospf\n",
    "*Vertices 2\n1 a\n2 b\n*Edges\n1 2\n",
    "graph TD\n  a --> b\n",
    '<?xml version="1.0"?>\n<gexf><graph><node id="a"/></graph></gexf>\n',
    "<mxfile><diagram/></mxfile>\n",
    "services:\n  web:\n    image: nginx\n",
    '[{"a": 1}]',
    "Dear all,\n\nhere is the plan that we spoke of on Monday.\nIt has three parts.\nRegards\n",
], ids=lambda given: repr(given[:16]))
def test_a_format_that_is_not_read_is_called_that(given):
    message = refusal("convert", "-", given=given)
    assert "this format is not read" in message and "GraphML" in message
