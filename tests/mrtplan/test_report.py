# SPDX-License-Identifier: GPL-2.0-or-later
"""mrtplan report, against the definitions worked out by brute force."""

import itertools
import math
import os
import pty
import random
import subprocess
from collections import Counter

import pytest
from planner import BACKBONE, CAMPUS, data, edge_list, refusal, run, text

NO_PATH = (math.inf, math.inf)
RING = edge_list((f"r{n}", f"r{(n + 1) % 6}", 10) for n in range(6))


def random_links(seed):
    """Sparse, with parallel links, ties, uneven metrics, and sometimes several parts."""
    chance = random.Random(seed)
    size = chance.randint(4, 10)
    return [(*chance.sample(range(size), 2), chance.randint(1, 3), chance.randint(1, 3))
            for _ in range(size + chance.randint(0, 5))]


def shortest(nodes, arcs):
    """(cost, hops) for each pair, by Floyd and Warshall."""
    best = {(a, b): (0, 0) if a == b else NO_PATH for a in nodes for b in nodes}
    for a, b, metric, _ in arcs:
        best[a, b] = min(best[a, b], (metric, 1))
    for via, a, b in itertools.product(nodes, repeat=3):
        best[a, b] = min(best[a, b], tuple(map(sum, zip(best[a, via], best[via, b]))))
    return best


def by_definition(links, of_routers):
    nodes = {end for link in links for end in link[:2]}
    arcs = [arc for number, (a, b, there, back) in enumerate(links)
            for arc in ((a, b, there, number), (b, a, back, number))]
    before = shortest(nodes, arcs)
    counts, histogram, seen = Counter(), [0] * 9, set()

    def avoids(a, b, node):
        return before[a, b][0] < before[a, node][0] + before[node, b][0]

    for source, far, metric, number in arcs:
        left = [arc for arc in arcs if (far not in arc[:2] if of_routers else arc[3] != number)]
        after = shortest(nodes, left)
        others = {arc[1] for arc in left if arc[0] == source}
        avoided = far if of_routers else source
        pq_nodes = [end for end in nodes if avoids(end, far, source) and any(
            avoids(first, end, source) and avoids(first, end, avoided) for first in others)]
        for to in nodes - {source, avoided}:
            key = (source, to, far if of_routers else number)
            if metric + before[far, to][0] != before[source, to][0] or key in seen \
                    or before[source, to] == NO_PATH:
                continue
            seen.add(key)
            if after[source, to] != NO_PATH:
                counts.update(protectable=1, mrt=1, lfaMrt=1, mrtd=1, tiLfa=1)
                histogram[max(0, after[source, to][1] - 1 - before[far, to][1]) // 2] += 1
                counts["lfa"] += any(avoids(first, to, avoided) for first in others)
                counts["lfaRlfa"] += any(avoids(end, to, avoided) for end in [*others, *pq_nodes])
    counts["scenarios"] = len(seen)
    return counts, histogram


def row_of(protection, scheme, construction=None):
    return next(row for row in protection["pathLengths"]
                if (row["scheme"], row["construction"]) == (scheme, construction))


def verdict_on(given, *options):
    """As the text report opens with it. The JSON has the same."""
    opening = text("report", *options, "-", given=given).split("\nCoverage\n")[0].split()
    verdict = " ".join(data("report", *options, "-", given=given)["verdict"])
    assert " ".join(opening[opening.index("Verdict") + 1:]) == verdict
    return verdict


@pytest.mark.parametrize("seed", range(30))
def test_counts_follow_the_definitions(seed):
    links = random_links(seed)
    report = data("report", "--rows=all", "-", given=edge_list(links))
    for key, of_routers in ("nodeProtection", True), ("linkProtection", False):
        counts, histogram = by_definition(links, of_routers)
        for name in "scenarios", "protectable", "lfa", "lfaRlfa", "lfaMrt", "mrt", "mrtd", "tiLfa":
            assert report[key][name] == counts[name], name
            assert sum(router[key][name] for router in report["byRouter"]) == counts[name]
        assert row_of(report[key], "optimal")["histogram"] == histogram
        for construction in "spf", "hybrid", "destination-rooted":
            assert row_of(report[key], "mrt", construction)["repaired"] == counts["protectable"]


def test_mrt_lengths_are_those_of_the_packets_that_path_follows():
    extra = []
    names = [node["name"] for node in data("convert", BACKBONE)["nodes"]]
    for source, to in itertools.permutations(names, 2):
        for far in {hop["to"] for hop in data("path", BACKBONE, source, to)["primary"]["nextHops"]}:
            if far != to:
                trip = data("path", "--mrt-only", "--fail", far, BACKBONE, source, to)
                extra.append(max(0, len(trip["repaired"]["hops"]) - len(trip["primary"]["hops"])))
    row = row_of(data("report", BACKBONE)["nodeProtection"], "mrt", "lowpoint")
    assert row["histogram"] == [sum(hops // 2 == column for hops in extra) for column in range(9)]
    assert row["meanExtraHops"] == pytest.approx(sum(extra) / len(extra))
    assert row["longest"]["extraHops"] == max(extra)


@pytest.mark.parametrize("scheme, histogram, extra_hops, relative_hops, relative_cost", [
    ("optimal", [8, 8], 8 * 2 / 16, 1, 1),
    ("lfa", [12, 0], 4 / 12, (8 + 4 * 2 / 3) / 12, (8 + 4 * 6 / 3) / 12),
    ("lfaRlfa", [12, 4], (4 + 4 * 2) / 16, (12 + 4 * 2 / 3) / 16, (12 + 4 * 6 / 3) / 16),
])
def test_path_lengths_on_a_square(scheme, histogram, extra_hops, relative_hops, relative_cost):
    """Each side of the square, in each direction, leads to two routers.

    8 scenarios are to the far corner, where every repair is the other path of 2 hops. 8 are to
    the next corner, and their optimum has 3 hops and costs 3. In 4 of those, a or c has an LFA
    over the diagonal, of 2 hops and cost 6. In the other 4, b or d has an optimal remote LFA.
    """
    links = data("report", "-", given="a,b,1\nb,c,1\nc,d,1\nd,a,1\na,c,5\n")["linkProtection"]
    row = row_of(links, scheme)
    assert links["meanPrimaryHops"] == 1.5
    assert row["histogram"] == histogram + [0] * 7
    assert [row["meanExtraHops"], row["relativeHops"], row["relativeCost"]] == pytest.approx(
        [extra_hops, relative_hops, relative_cost])


def test_weak_points_are_listed_worst_first():
    report = data("report", "-", given=RING + "r0,spur,1\nspur,tip,1\n")
    assert report["unprotectable"] == {
        "routers": [{"name": "r0", "cutsOff": 2}, {"name": "spur", "cutsOff": 1}],
        "links": [{"from": "r0", "to": "spur", "cutsOff": 2},
                  {"from": "spur", "to": "tip", "cutsOff": 1}]}


def test_oddities_are_counted_and_shown():
    given = "a,b,1\na,b,2\nb,b,1\nc,d,1\ne,e,1\n"
    report = data("report", "-", given=given)
    assert [report[key] for key in ("routers", "links", "selfLoops", "parallelLinks",
                                    "isolatedNodes", "components")] == [5, 3, 2, 1, 1, 3]
    shown = " ".join(text("report", "-", given=given).split())
    assert "Self-loops 2, left out Isolated nodes 1 Disconnected parts 3" in shown


def test_a_lan_fails_as_a_whole():
    report = data("report", CAMPUS)
    assert report["lans"] == 1
    assert report["linkProtection"]["mrt"] == report["linkProtection"]["protectable"] == 47


def test_a_link_that_costs_nothing_either_way_leaves_no_gap():
    links = data("report", "-", given=RING + "r0,twin,0,0\ntwin,r3,99,99\n")["linkProtection"]
    assert links["mrtd"] == links["mrt"] == links["protectable"]


def test_partial_deployment(tmp_path):
    listing = tmp_path / "routers.csv"
    listing.write_bytes("Router\r\nr0\r\nR1\r\n\r\n r2 \r\nr3\r\nr4\r\n".encode("utf-16"))
    report = data("report", "--mrt-routers", "r0,r1,r2,r3,r4", "-", given=RING)
    assert report == data("report", "--mrt-routers", listing, "-", given=RING)
    assert report["islands"] == [{"root": "r4", "routers": 5}]
    repaired = {router["name"]: router["linkProtection"]["mrt"] for router in report["byRouter"]}
    # r0 can tunnel to r4 when its link to r5 fails, but has no way out when that to r1 does.
    assert (repaired["r0"], repaired["r5"]) == (3, 0)
    assert report["linkProtection"]["mrt"] < report["linkProtection"]["protectable"]


def test_repairs_that_outrun_the_ttl_are_reported():
    ring = edge_list((n, (n + 1) % 258, 1) for n in range(258))
    protection = data("report", "--rows=lowpoint", "-", given=ring)["linkProtection"]
    assert row_of(protection, "mrt", "lowpoint")["beyondTtl"] == 258 * 4
    assert "Warning: 1032 of its repairs for a failed link" in verdict_on(ring)


def test_the_mrtd_row_passes_over_an_lfa_that_protects_less():
    given = "r1,r2,70\nr2,r3,20\nr3,r4,20\nr4,r5,20\nr5,r1,10\nr1,r4,20\nr2,r4,30\n"
    links = data("report", "-", given=given)["linkProtection"]
    assert row_of(links, "lfaMrt", "lowpoint")["longest"]["extraHops"] == 1
    assert row_of(links, "mrtd")["longest"]["extraHops"] == 3
    assert "The worst detour adds 3, from r2 to r3 when the link to r3 fails." in verdict_on(given)


def test_the_verdict_counts_all_scenarios_and_says_why_some_are_unprotected():
    """The ring has 60 scenarios, and 12 more towards the spur. Its own link and r0 cut it off."""
    verdict = verdict_on(RING + "r0,spur,1\n")
    assert "mrtd protects 83.3 % of all failure scenarios (70 of 84)." in verdict
    assert "In 14 no path is left" in verdict and "The worst is router r0" in verdict
    assert "mrtplan links" in verdict and "mrtplan rollout" not in verdict


def test_the_verdict_tells_a_missing_daemon_from_a_missing_endpoint():
    options = "--mrt-routers=r0,r1,r2,r3,r4"
    report = data("report", options, "-", given=RING)
    gaps = {router["name"]: sum(router[key]["protectable"] - router[key]["mrtd"]
                                for key in ("nodeProtection", "linkProtection"))
            for router in report["byRouter"]}
    verdict = verdict_on(RING, options)
    assert f"In {gaps.pop('r5')} the router that would repair does not run mrtd" in verdict
    assert f"In {sum(gaps.values())} a path is left" in verdict
    assert "mrtplan rollout" in verdict and "mrtplan links" not in verdict


def test_the_verdict_promises_room_only_for_real_traffic_and_known_capacities(tmp_path):
    given = "from,to,metric,capacity\na,b,1,10\nb,c,1,10\nc,a,1,10\n"
    demands = tmp_path / "demands.csv"
    demands.write_text("a,b,1\n")
    assert "have room" in verdict_on(given, "--demands", demands)
    partial = verdict_on(given + "c,d,1,\n", "--demands", demands)
    assert "have room" not in partial and "capacities of the other links" in partial
    modelled = verdict_on(given, "--gravity=1")
    assert "have room" not in modelled and "made up, by a gravity model" in modelled
    demands.write_text("a,x,7\n")
    assert "loads no link: 7." in verdict_on(given + "x,y,1,10\n", "--demands", demands)


def test_the_verdict_counts_the_repairs_whose_delay_is_unknown():
    known, unknown = "a,b,1,1\nb,c,1,1\nc,a,1,1\n", "x,y,1,\ny,z,1,\nz,x,1,1\n"
    assert "leaves out 6 of 12 repairs" in verdict_on("from,to,metric,latency\n" + known + unknown)
    assert "every repair meets a link" in verdict_on("from,to,metric,latency\n" + unknown)


def test_the_verdict_has_the_worst_delay_and_load():
    given = "from,to,metric,latency,capacity\na,b,1,2,10\nb,c,1,3,10\nc,a,1,7,10\n"
    verdict = verdict_on(given, "--gravity=36")
    assert "8.0 ms at worst, from a to b" in verdict
    assert "at 120.0 % of its capacity" in verdict and "Warning: an overloaded link" in verdict
    assert "Warning" not in verdict_on(given, "--gravity=30")
    assert "The delay is unknown" in verdict_on(RING) and "load is unknown" in verdict_on(RING)


def test_delay_comes_from_coordinates_where_no_latency_is_given():
    """On the equator a degree is 111.195 km. From a to b the repair goes 3 out and 2 back."""
    places = {"a": 0, "b": 1, "c": 3}
    nodes = "".join(f'node [ id {x} label "{name}" Longitude {x} Latitude 0 ]\n'
                    for name, x in places.items())
    triangle = "".join(f"edge [ source {a} target {b} ]\n" for a, b in ((0, 1), (1, 3), (3, 0)))
    spur = 'node [ id 9 label "d" ]\nedge [ source 9 target 0 ]\n'
    delay = data("report", "-", given=f"graph [\n{nodes}{spur}{triangle}]")["delay"]
    assert [delay[key] for key in ("estimatedLinks", "unknownLinks", "repairs", "leftOut")] == [
        3, 1, 6, 2]
    assert delay["worst"][0]["added"] == pytest.approx(4 * 111.195 / 200, abs=0.001)
    assert delay["worst"][0]["path"] == ["a", "c", "b"]


def test_made_up_router_ids_are_disclosed():
    assert "were made up" in verdict_on(RING)
    assert "by made-up IDs" in text("report", "-", given=RING)
    assert "made up" not in verdict_on("10.0.0.1,10.0.0.2,1\n10.0.0.2,10.0.0.3,1\n")


def test_people_see_the_constructions_only_on_request():
    usual = text("report", BACKBONE)
    assert all(f"\n  {title} " in usual for title in ("Nothing", "LFA", "LFA,", "TI-LFA", "mrtd"))
    assert "MRT alone" not in usual and "MRT alone (spf)" in text("report", "--rows=spf", BACKBONE)
    assert row_of(data("report", BACKBONE)["nodeProtection"], "mrt", "hybrid")


def test_a_ring_too_large_for_one_block_of_sources_has_the_lengths_of_any_ring():
    """A repair for the router k hops away goes the other way round, in 1501 - k hops."""
    ring = edge_list((n, (n + 1) % 1501, 1) for n in range(1501))
    row = row_of(data("report", "--rows=lowpoint", "-", given=ring)["linkProtection"], "mrtd")
    assert (row["repaired"], row["meanExtraHops"], row["relativeHops"]) == (1501 * 1500, 750, 1)


def test_rows_left_out_are_null():
    protection = data("report", "--rows=lowpoint", BACKBONE)["nodeProtection"]
    assert protection["lfaRlfa"] is protection["tiLfa"] is protection["tiLfaLabels"] is None
    assert [row["scheme"] for row in protection["pathLengths"]] == [
        "optimal", "lfa", "lfaMrt", "mrt", "mrtd"]


@pytest.mark.parametrize("command, size", [("report", 200), ("load", 60)])
def test_threads_do_not_change_the_result(command, size):
    grid = "from,to,metric,latency,capacity\n" + edge_list(
        (n, n + step, 1 + n % 3, n % 5, 10) for n in range(size) for step in (1, 14))
    reports = {text(command, "--json", f"--jobs={jobs}", "-", given=grid) for jobs in (1, 2, 7)}
    assert len(reports) == 1


def test_progress_shows_only_on_a_terminal():
    ours, theirs = pty.openpty()
    subprocess.run(["mrtplan", "report", "--jobs=1", BACKBONE], stdout=subprocess.DEVNULL,
                   stderr=theirs, check=True)
    os.close(theirs)
    assert b"Shortest paths: 0 %" in os.read(ours, 4096)
    os.close(ours)
    assert run("report", BACKBONE).stderr == b""


@pytest.mark.parametrize("options, status, message", [
    (["--rows=fast"], 2, 'not "fast"'),
    (["--json", "--html"], 2, "not both"),
    (["--root=lond"], 1, 'did you mean "london"'),
    (["--mrt-routers=paris,rome"], 1, 'no router "rome"'),
    (["--mrt-routers=paris", "--root=london"], 1, "does not run MRT"),
])
def test_bad_options(options, status, message):
    assert message in refusal("report", *options, BACKBONE, status=status)


def test_too_many_routers_are_refused():
    chain = edge_list((n, n + 1) for n in range(10000))
    assert "10001 nodes are more than the limit of 10000" in refusal("report", "-", given=chain)
