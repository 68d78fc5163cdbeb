# SPDX-License-Identifier: GPL-2.0-or-later
"""mrtplan whatif, links, rollout and risks."""

import itertools
import random
import re

import pytest
from planner import BACKBONE, SEEDS, TOP, data, edge_list, refusal, text

KINDS = "nodeProtection", "linkProtection"
RING = [("a", "b", 10), ("b", "c", 10), ("c", "d", 10), ("d", "e", 10), ("e", "a", 10)]


def sparse_network(seed, routers, extra_links):
    """A random tree and a few more links, with metrics that seldom tie."""
    rng = random.Random(seed)
    pairs = [(rng.randrange(max(0, at - 4), at), at) for at in range(1, routers)]
    others = sorted(set(itertools.combinations(range(routers), 2)) - set(pairs))
    return [(f"r{a}", f"r{b}", rng.randint(1000, 9999))
            for a, b in pairs + rng.sample(others, extra_links)]


def score(links, *options):
    """(scenarios, protectable, protected by mrtd), as the report has them."""
    report = data("report", *options, "-", given=edge_list(links))
    return (sum(report[kind]["scenarios"] for kind in KINDS),
            sum(report[kind]["protectable"] for kind in KINDS),
            sum(row["repaired"] for kind in KINDS for row in report[kind]["pathLengths"]
                if row["scheme"] == "mrtd"))


def distances(links, source):
    found = {source: 0}
    for _ in links:
        for a, b, there, *back in links:
            for start, end, metric in (a, b, there), (b, a, *(back or [there])):
                if start in found and found[start] + metric < found.get(end, float("inf")):
                    found[end] = found[start] + metric
    return found


def unprotectable(links):
    """By the definition of a scenario, on point-to-point links."""
    far = {router: distances(links, router) for router in {r for link in links for r in link[:2]}}
    lost = set()
    for number, (a, b, metric) in enumerate(links):
        for source, neighbour in (a, b), (b, a):
            behind = {to for to, cost in far[source].items() if cost == metric + far[neighbour][to]}
            left = distances(links[:number] + links[number + 1:], source)
            lost |= {(source, to, number) for to in behind - set(left)}
            left = distances([link for link in links if neighbour not in link[:2]], source)
            lost |= {(source, to, neighbour) for to in behind - set(left) - {neighbour}}
    return len(lost)


@pytest.mark.parametrize("changes, edited, options", [
    (["--add=a,c,5"], RING + [("a", "c", 5)], []),
    (["--add", "a, c, 5, 90"], RING + [("a", "c", 5, 90)], []),
    (["--remove=c,b"], RING[:1] + RING[2:], []),
    (["--set=b,a,70,3"], [("a", "b", 3, 70)] + RING[1:], []),
    (["--add=a,b,3", "--remove=a,b", "--add=b,d,9"], RING + [("b", "d", 9)], []),
    (["--without=b,d"], RING, ["--mrt-routers=a,c,e"]),
])
def test_whatif_equals_reports_on_both_files(changes, edited, options):
    answer = data("whatif", *changes, "-", given=edge_list(RING))
    for side, expected in ("before", score(RING)), ("after", score(edited, *options)):
        assert tuple(answer[side][key] for key in ("scenarios", "protectable", "mrtd")) == expected
    assert answer["before"] != answer["after"]
    assert len(answer["changes"]) == sum(word.startswith("--") for word in changes)


def test_whatif_finds_names_that_hold_commas_or_are_numbers():
    given = 'from,to,metric\n"Washington, DC",7,1\n7,8,1\n'
    assert data("whatif", "--add=8,Washington, DC,7,8", "-", given=given)["changes"] == [
        "Add link 8 - Washington, DC: metric 7, and 8 back."]


@pytest.mark.parametrize("change, cause", [
    ("--add=a", "A,B"), ("--add=a,c", "needs a metric"), ("--add=a,a,1", "different ends"),
    ("--add=a,x,1", 'no router "x"'), ("--add=a,c,0", "not a metric"), ("--add=a,c,1,", "metric"),
    ("--add=a,c,1,2,3", "two metrics"), ("--add=a,c,1,capacity=nan", "plain number"),
    ("--remove=a,c", "no link joins"), ("--remove=a,b,10", "only the link's ends"),
    ("--set=a,b", "give a metric"), ("--without=x", 'no router "x"'), ("--without=", "no router"),
])
def test_whatif_names_a_wrong_change(change, cause):
    message = refusal("whatif", change, "-", given=edge_list(RING))
    assert cause in message and change.replace("=", " ", 1) in message


@pytest.mark.parametrize("words", [["whatif"], ["links", "--count=0"], ["links", "--within=nan"],
                                   ["rollout", "--waves=-1"]])
def test_wrong_command_lines(words):
    assert "--" in refusal(*words, BACKBONE, status=2)


@pytest.mark.parametrize("seed", range(6))
def test_each_new_link_is_the_best_of_all_pairs(seed):
    links = sparse_network(seed, 9, seed % 3)
    answer = data("links", "--count=2", "-", given=edge_list(links))
    assert answer["unprotectable"] == unprotectable(links) > 0 and answer["links"]
    for new in answer["links"]:
        best = min(unprotectable(links + [(f"r{a}", f"r{b}", 10**6)])
                   for a, b in itertools.combinations(range(9), 2))
        before = unprotectable(links)
        links.append((new["from"], new["to"], new["metric"]))
        assert new["unprotectable"] == unprotectable(links) == best == before - new["removes"]


def test_the_best_new_link_among_lans():
    links = [(router, "lan", 10, 0) for router in "abc"] + [
        ("a", "d", 10, 10), ("d", "e", 10, 10), ("b", "f", 10, 10), ("b", "f", 10, 10)]
    left = [score(links + [(a, b, 999, 999)]) for a, b in itertools.combinations("abcdef", 2)]
    assert data("links", "-", given=edge_list(links))["links"][0]["unprotectable"] == min(
        scenarios - protectable for scenarios, protectable, _ in left)


def test_new_links_keep_within_a_distance():
    nodes = "".join(f'node [ id {at} label "r{at}" Longitude {at} Latitude 0 ]' for at in range(5))
    chain = "graph [" + nodes + "".join(
        f"edge [ source {at} target {at + 1} ]" for at in range(4)) + "]"
    free, near = (data("links", *limit, "-", given=chain)["links"]
                  for limit in ([], ["--within=250"]))
    assert [(new["from"], new["to"], round(new["km"])) for new in free] == [("r0", "r4", 445)]
    assert {round(new["km"]) for new in near} == {222} and near[-1]["unprotectable"] == 0
    assert "longitudes" in refusal("links", "--within=250", BACKBONE)


def test_a_sound_network_needs_no_link():
    assert "no new link is needed" in " ".join(text("links", BACKBONE).split())


@pytest.mark.parametrize("seed", range(3))
def test_each_wave_protects_what_the_report_says_and_more_than_chance(seed):
    links = sparse_network(seed, 24, 8)
    waves = data("rollout", "--waves=4", "-", given=edge_list(links))["waves"]
    order = [router for wave in waves for router in wave["add"]]
    shuffled = random.Random(seed).sample(order, len(order))

    def curve(routers):
        return [score(links, "--mrt-routers=" + ",".join(routers[:count]))[2]
                for count in (6, 12, 18, 24)]

    assert sorted(order) == sorted(f"r{at}" for at in range(24))
    assert [wave["protected"] for wave in waves] == curve(order)
    assert sum(curve(order)) > 1.2 * sum(curve(shuffled))


def test_a_rollout_goes_on_from_the_routers_that_run_mrt():
    answer = data("rollout", "--mrt-routers=a,b", "--waves=0", "-", given=edge_list(RING))
    assert (answer["mrtRouters"], answer["protected"]) == (2, score(RING, "--mrt-routers=a,b")[2])
    assert sorted(wave["add"] for wave in answer["waves"]) == [["c"], ["d"], ["e"]]


@pytest.mark.parametrize("seed", range(2))
def test_exposed_repairs_are_those_whose_paths_cross_the_group(seed):
    links = sparse_network(seed, 9, 6)
    members = random.Random(seed).sample(range(len(links)), 4)
    given = "from,to,metric,srlg\n" + edge_list(
        (*link, "duct" if number in members else "") for number, link in enumerate(links))
    spared = [link for number, link in enumerate(links) if number not in members]
    repairs, exposed = 0, set()
    for number in members:
        for source, neighbour in itertools.permutations(links[number][:2]):
            for to, cost in distances(links, source).items():
                if cost != links[number][2] + distances(links, neighbour)[to]:
                    continue
                way = data("path", f"--fail={source},{neighbour}", "-", source, to,
                           given=given)["repaired"]
                repairs += way["arrives"]
                if any(hop["link"] in members for hop in way["hops"]):
                    exposed.add((source, number, to))
    (group,) = data("risks", "-", given=given)["groups"]
    assert exposed and exposed == {(hop["from"], hop["link"], to)
                                   for hop in group["exposedHops"] for to in hop["destinations"]}
    assert (group["repairs"], group["exposed"], group["avoidable"]) == (
        repairs, len(exposed), sum(to in distances(spared, source) for source, _, to in exposed))


def test_any_equal_cost_branch_exposes_a_repair():
    given = "from,to,metric,srlg\n" + edge_list([
        ("s", "d", 2, "duct"), ("s", "n", 2, ""), ("n", "a", 1, ""), ("n", "b", 1, ""),
        ("a", "d", 1, ""), ("b", "d", 1, "duct")])
    assert ["duct", "s", ">", "d", "b", "-", "d"] in [
        line.split()[:7] for line in text("risks", "-", given=given).splitlines()]


def test_risks_need_groups():
    assert "srlg" in refusal("risks", BACKBONE)


@pytest.mark.parametrize("command", [["links"], ["rollout"], ["whatif", "--without=a"]])
def test_tiny_and_split_networks(command):
    for given in "a,b,1\n", "a,b,1\nc,d,1\nd,e,1\n":
        assert data(*command, "-", given=given) and text(*command, "-", given=given)


def test_advice_on_a_dump():
    assert data("rollout", SEEDS / "site-ospf.txt")["waves"][-1]["protected"] > 0


def figures(output):
    return re.findall(r"\d+(?:\.\d+)*", output)


def test_the_manuals_planning_job_is_true(monkeypatch):
    monkeypatch.chdir(TOP / "doc/planning")
    manual = (TOP / "doc/planning.md").read_text().replace("\\\n", "")
    examples = re.findall(r"^    \$ mrtplan (.*)\n((?:    .*\n)+)", manual, re.MULTILINE)
    assert len(examples) == manual.count("$ mrtplan") > 0
    for command, shown in examples:
        printed = iter(figures(text(*command.split())))
        assert [figure for figure in figures(shown) if figure not in printed] == [], command
