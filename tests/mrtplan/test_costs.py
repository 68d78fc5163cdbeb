# SPDX-License-Identifier: GPL-2.0-or-later
"""Loads, delays, TI-LFA and the mrtd row, against the model on seeded random networks."""

import itertools
import math
from collections import Counter

import pytest
from model import SEEDS, Model
from planner import edge_list

KINDS = ("nodeProtection", True), ("linkProtection", False)


@pytest.fixture(scope="module", params=SEEDS)
def model(request):
    return Model(request.param)


def close(number):
    return pytest.approx(float(number), rel=1e-6, abs=1e-6)


def failure_in(entry):
    failure = entry["failure"]
    return failure.get("router") or failure.get("lan") or failure["link"]


def test_loads(model, tmp_path):
    demands = [(*pair, model.chance.randint(1, 30))
               for pair in itertools.permutations(model.routers, 2) if model.chance.random() < 0.8]
    (tmp_path / "demands.csv").write_text("from,to,traffic\n" + edge_list(demands))
    printed = model.ask("load", "--demands", tmp_path / "demands.csv")
    links = {(link["link"], link["from"]): link for link in printed["links"]}
    normal, _ = model.loads(demands)
    assert {arc: link["normal"] for arc, link in links.items()} == {
        arc: close(normal[arc]) for arc in links}
    assert printed["normal"]["peak"] == close(max(normal.values()))

    for stage in "repair", "converged":
        loads, lost = zip(*(model.loads(demands, failure, stage == "converged")
                            for failure in model.failures()))
        assert {arc: link[stage] for arc, link in links.items()} == {
            arc: close(max(each[arc] for each in loads)) for arc in links}
        assert printed[stage]["peak"] == close(max(max(each.values()) for each in loads))
        assert printed[stage]["lost"] == close(max(lost))
        excess = {failure: [100 * load / model.links[arc[0]].capacity for arc, load in each.items()
                            if load > max(normal[arc], model.links[arc[0]].capacity)]
                  for failure, each in zip(model.failures(), loads)}
        assert {failure_in(each): (each["overloaded"], each["utilization"])
                for each in printed["overloads"] if each["stage"] == stage} == {
            failure: (len(each), close(max(each))) for failure, each in excess.items() if each}


def test_delays(model):
    added, slowest = {}, {}
    for router, to in itertools.permutations(model.routers, 2):
        for repair in model.table(router, to)["repairs"]:
            paths = model.repair_paths(router, to, repair)
            if paths:
                lost, = model.resolve(router, [repair["primary"]])
                key = router, to, lost.end, lost.arcs[0][0], repair["failure"]
                delay = max(map(model.latency, paths))
                added[key] = delay - max(model.latency((lost, *rest))
                                         for rest in model.shortest_paths(lost.end, to))
                slowest[key] = [[router, *(hop.end for hop in path)] for path in paths
                                if model.latency(path) == delay]
    printed, ranked = model.ask("report")["delay"], sorted(added.values())
    assert (printed["repairs"], printed["leftOut"]) == (len(ranked), 0)
    for key, percent in ("median", 50), ("percentile99", 99):
        assert printed[key] == close(ranked[math.ceil(len(ranked) * percent / 100) - 1])
    assert [each["added"] for each in printed["worst"]] == list(map(close, ranked[::-1][:10]))
    for each in printed["worst"]:
        key = tuple(map(each.get, ("source", "destination", "neighbor", "link", "failure")))
        assert each["added"] == close(added[key]) and each["path"] in slowest[key]


def test_the_mrtd_row_measures_the_repairs_that_path_lists(model):
    report = model.ask("report")
    for key, of_routers in KINDS:
        ratios = []
        for router, to, failure in model.scenarios(of_routers):
            lost = min((hop for hop in model.primary(router, to) if model.breaks(failure, hop)),
                       key=lambda hop: model.printed_order(hop, to))
            repair = model.repair(lost, to, failure == "lan")
            paths = model.repair_paths(router, to, repair)
            if paths and (repair["protection"] == "node" or not of_routers) and not any(
                    model.breaks(failure, hop) for path in paths for hop in path):
                costs = [sum(hop.cost for hop in path) / model.distances(to, failure)[router]
                         for path in paths]
                ratios.append((min(costs), max(costs)))
        row = next(row for row in report[key]["pathLengths"] if row["scheme"] == "mrtd")
        assert row["repaired"] == report[key]["mrtd"] == len(ratios)
        least, most = (sum(ratio[side] for ratio in ratios) for side in (0, 1))
        assert least - 1e-5 <= (row["relativeCost"] or 0) * len(ratios) <= most + 1e-5


@pytest.mark.parametrize("seed", range(4 * len(SEEDS)))
def test_ti_lfa_and_ecmp(seed):
    model = Model(seed, most_routers=14)
    report = model.ask("report", "--rows=ti-lfa")
    for key, of_routers in KINDS:
        labels, with_ecmp = Counter(), 0
        for router, to, failure in model.scenarios(of_routers):
            paths = model.shortest_paths(router, to, failure)
            if paths:
                fewest = min(model.fewest_labels(path[1:], failure) for path in paths)
                labels[fewest] += 1
                with_ecmp += not fewest and (
                    model.distances(to, failure)[router] == model.distances(to)[router])
        assert (report[key]["tiLfa"], report[key]["ecmp"]) == (labels.total(), with_ecmp)
        assert report[key]["tiLfaLabels"] == {
            "most": max(labels, default=0),
            "histogram": [sum(count for depth, count in labels.items() if min(depth, 4) == column)
                          for column in range(5)]}
