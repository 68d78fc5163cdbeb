# SPDX-License-Identifier: GPL-2.0-or-later
"""The tables of results, and the verdict on each target."""

import itertools
import math
import statistics
from collections.abc import Iterator

from .cuts import BFD_DETECTION_MS, FINE_RATE, SETUPS, Case
from .results import Results

IGP_NAMES = {"ospf": "OSPF", "isis": "IS-IS"}
LOSSES = ("carrier", "silent")
SIZES = (10, 10_000, 100_000)
RESOLUTION_MS = 1000 / FINE_RATE
MRTD_SETUPS = ("mrtd", "mrtd-no-objects")


def milliseconds(value: float) -> str:
    return f"{value:.1f}" if value < 100 else f"{value:,.0f}"


def _cell(outages: list[float]) -> str:
    if not outages:
        return "not run"
    return f"{milliseconds(statistics.median(outages))} / {milliseconds(max(outages))}"


def _print_outages(results: Results) -> None:
    print("Outage in ms, median / worst\n")
    print(f"| Loss | IGP | Prefixes | {' | '.join(SETUPS.values())} |")
    print("|---|---|--:|" + "--:|" * len(SETUPS))
    for kind, igp, size in itertools.product((*LOSSES, "rewrite"), IGP_NAMES, results.sizes()):
        row = [results.outages(Case(igp, size, setup), kind) for setup in SETUPS]
        if any(row):
            name = "carrier, in a rewrite" if kind == "rewrite" else kind
            print(f"| {name} | {IGP_NAMES[igp]} | {size:,} | {' | '.join(map(_cell, row))} |")


def _outage_targets(results: Results, igp: str) -> Iterator[tuple[str, float, float]]:
    """Each target's name, the median and its limit. A figure that is missing is NaN."""
    def median(size: int, setup: str, kind: str = "carrier") -> float:
        return statistics.median(results.outages(Case(igp, size, setup), kind) or [math.nan])

    few, many, most = SIZES
    for setup in MRTD_SETUPS:
        yield (f"{SETUPS[setup]}: {many:,} prefixes, 1/200 of default timers",
               median(many, setup), median(many, "default") / 200)
        yield (f"{SETUPS[setup]}: {few} prefixes, 1/5 of the faster stock setting",
               median(few, setup), min(median(few, "fastest"), median(few, "default")) / 5)
        silent = [median(size, setup, "silent") for size in SIZES]
        yield (f"{SETUPS[setup]}: silent loss at any size, 1.2 times BFD's detection time",
               max((value for value in silent if not math.isnan(value)), default=math.nan),
               1.2 * BFD_DETECTION_MS)
    setup = "mrtd-no-objects"
    least = median(few, setup)
    yield (f"{SETUPS[setup]}: {most:,} prefixes, twice {few} or one probe more",
           median(most, setup), max(2 * least, least + RESOLUTION_MS))


def _print_targets(results: Results) -> bool:
    print("\n| IGP | Target | Median, ms | Limit, ms | |\n|---|---|--:|--:|---|")
    all_met = True
    for igp, igp_name in IGP_NAMES.items():
        for name, value, limit in _outage_targets(results, igp):
            if not math.isnan(value + limit):
                all_met &= value <= limit
                print(f"| {igp_name} | {name} | {milliseconds(value)} | {milliseconds(limit)} "
                      f"| {'met' if value <= limit else 'missed'} |")
    return all_met


def _print_rates(rates: dict[str, float]) -> bool:
    if not rates:
        return True
    print("\n| Path | Without mrtd, packets/s | With mrtd | Ratio |\n|---|--:|--:|--:|")
    for name, without, with_mrtd in (("a, b: nothing has failed", "stock", "idle"),
                                     ("a, b: beside routers with one rule", "ruled", "idle"),
                                     ("a, c, b: rerouted, or in a repair", "detour", "repair")):
        print(f"| {name} | {rates[without]:,.0f} | {rates[with_mrtd]:,.0f} "
              f"| {rates[with_mrtd] / rates[without]:.1%} |")
    is_met = rates["idle"] >= 0.95 * rates["stock"]
    print(f"\nThe target of 95% when nothing has failed is {'met' if is_met else 'missed'}.")
    return is_met


def print_all(results: Results) -> bool:
    """Returns whether every target that was measured is met."""
    _print_outages(results)
    return _print_targets(results) & _print_rates(results.rates())
