# SPDX-License-Identifier: GPL-2.0-or-later
"""Files of demands, in every format and as people save them."""

import pytest
from planner import SEEDS, data, refusal, run

DEMANDS = SEEDS.with_name("demands")
SQUARE = SEEDS / "square.csv"
TRAFFIC = [("Brest", "Kyiv", 5), ("Kyiv", "Oslo", 1250.5)]


def demands_in(network):
    return [(each["from"], each["to"], each["traffic"]) for each in network["demands"]]


@pytest.mark.parametrize("path", sorted(DEMANDS.iterdir()), ids=lambda path: path.name)
def test_formats(path):
    saved = path.read_text().replace("\n", "\r\n").encode("utf-16")
    assert demands_in(data("convert", "--demands", path, SQUARE)) == TRAFFIC
    assert demands_in(data("convert", "--demands=-", SQUARE, given=saved)) == TRAFFIC
    assert refusal("convert", path)


@pytest.mark.parametrize("given", [
    "Brest Kyiv 5\nkyiv OSLO 1250.5\n",
    "Monday;;\n;;\nDestination;Source;Mbps\nKyiv;Brest;5\nOslo;Kyiv;1.250,5\nTotal;;1.255,5\n",
    'id,src,dst,demand\n1,Brest,Kyiv,5\n2,Kyiv,Oslo,"1,250.5"\n3,Oslo,Oslo,9\n4,Oslo,Kyiv,0\n',
    "from,to,traffic\nBrest,Kyiv,5 Mbit/s\nKyiv,Oslo,1.2505G\n",
    "from/to,OSLO,KYIV,Remarks\nBrest,,5,new\nKyiv,1250.5,,\nOslo,0,0,\n",
    "     Oslo   Kyiv Brest\nBrest 0      5   0\nKyiv  1250.5 0   0\n",
], ids=lambda given: repr(given[:20]))
def test_tables_as_people_write_them(given):
    assert demands_in(data("convert", "--demands=-", SQUARE, given=given)) == TRAFFIC


@pytest.mark.parametrize("given, message", [
    ("Brest,Kyiv,5\nKyiv,Rome,1\n", 'has no router "Rome"'),
    ("Brest,Kyiv,-5\n", '-:1: traffic "-5" is negative'),
    ("from,to,traffic\nBrest,Kyiv,\n", "-:2: the traffic is missing"),
    ("Brest;Kyiv;1,500\n", '-:1: traffic "1,500" is ambiguous'),
    ("Brest,Kyiv,1,500\n", "-:1: more cells than FROM,TO,TRAFFIC"),
    ("Brest,Kyiv,5 pps\n", "unknown unit"),
    ("from,to,may,june\nBrest,Kyiv,1,2\n", "cannot tell which column is the traffic"),
    ("DEMANDS 1\nlabel src dest bw\nd 0 4 1\n", "no node number 4"),
    ("graph { a -- b }", "holds no demands"),
], ids=lambda value: repr(value)[:24])
def test_errors_name_line_and_cause(given, message):
    assert message in refusal("convert", "--demands=-", SQUARE, given=given)


@pytest.mark.parametrize("given, unit, capacity", [
    ("from,to,Traffic (MB/s)\nBrest,Kyiv,5\n", "MB/s", 50),
    ("from,to,MB/s\nBrest,Kyiv,5\n", "MB/s", 50),
    ("Brest,Kyiv,5 MB/s\n", "MB/s", 50),
    ("MB/s,Brest,Kyiv\nBrest,0,5\nKyiv,0,0\n", "MB/s", 50),
    ("from,to,Traffic (Mb/s)\nBrest,Kyiv,5\n", "Mbit/s", 400),
    ("Gb/s,Brest,Kyiv\nBrest,0,5\nKyiv,0,0\n", "Gbit/s", 0.4),
])
def test_bytes_are_not_bits(given, unit, capacity):
    network = data("convert", "--demands=-", SEEDS / "square-inventory.csv", given=given)
    assert (network["trafficUnit"], network["links"][0]["capacity"]) == (unit, capacity)
    assert demands_in(network) == TRAFFIC[:1]


def test_capacities_take_the_unit_of_the_demands():
    topology = SEEDS / "square-inventory.csv"
    network = data("convert", "--demands=-", topology, given="from,to,Gbps\nBrest,Kyiv,5\n")
    assert (network["trafficUnit"], network["links"][0]["capacity"]) == ("Gbit/s", 0.4)
    assert b"taken as Mbit/s" in run("convert", "--demands=-", topology,
                                     given="Brest,Kyiv,5\n").stderr


@pytest.mark.parametrize("name", ["square.json", "square.pyntm"])
def test_a_topologys_own_demands(name):
    assert demands_in(data("convert", SEEDS / name)) == TRAFFIC[:1]


def test_faulty_demands_do_not_spoil_their_topology():
    given = (SEEDS / "square.txt").read_text() + "DEMANDS (\n D ( Brest Rome ) 1 5 UNLIMITED\n)\n"
    result = run("convert", "-", given=given)
    assert result.returncode == 0 and b"demands were ignored" in result.stderr
