# SPDX-License-Identifier: GPL-2.0-or-later
"""Reading topology files. mrtplan does the parsing, so that both tools take the same files."""

import json
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .errors import LabError
from .igp import igps_of
from .network import Link, Network
from .programs import HOST

SAMPLES = {path.stem: path for path in sorted(Path(__file__).with_name("topologies").glob("*.csv"))}

Entry = dict[str, Any]


def read_topology(file: str | Path, igp: str = "ospf", *, reader_options: Sequence[str] = (),
                  **options: Any) -> Network:
    """The network in a file, or the sample of that name. The options are those of Network."""
    if not Path(file).exists():
        file = SAMPLES.get(str(file), file)
    topology = _convert(file, reader_options)
    network = Network(igp, **options)
    _fit_metrics(topology["links"], min(each.max_cost for each in igps_of(network)))
    lans: dict[str, list[Entry]] = {node["name"]: [] for node in topology["nodes"] if node["lan"]}
    for node in topology["nodes"]:
        if not node["lan"]:
            network.router(node["name"], mrtd=node["mrt"],
                           drained=node["drained"] or node["overloaded"],
                           config={"mrtd": f"mrt root-priority {node['rootPriority']}"})
    for entry in topology["links"]:
        if entry["from"] in lans:
            entry.update({"from": entry["to"], "to": entry["from"],
                          "metric": entry["reverseMetric"]})
        if entry["to"] in lans:
            lans[entry["to"]].append(entry)
        else:
            _mark(network.link(entry["from"], entry["to"], entry["metric"],
                               entry["reverseMetric"]), entry)
    for name, entries in lans.items():
        _add_lan(network, name, entries)
    return network


def _convert(file: str | Path, reader_options: Sequence[str]) -> Entry:
    command = [HOST.command("mrtplan"), "convert", "--json", *reader_options, "--", str(file)]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace",
                            env=HOST.environment("mrtplan"))
    messages = result.stderr.replace("mrtplan: ", "").strip()
    if result.returncode != 0:
        raise LabError(messages or f"mrtplan cannot read {file}")
    for message in messages.splitlines():
        print(f"mrtlab: {message}", file=sys.stderr)
    return dict(json.loads(result.stdout))


def _fit_metrics(links: list[Entry], max_cost: int) -> None:
    """The IGP's largest cost drains a link, so only links drained in the file may have it."""
    largest = max((link[key] for link in links if not link["drained"]
                   for key in ("metric", "reverseMetric")), default=0)
    divisor = largest // max_cost + 1
    if divisor > 1:
        print(f"mrtlab: note: metrics are divided by {divisor} to fit the IGP", file=sys.stderr)
    for link in links:
        for key in ("metric", "reverseMetric"):
            link[key] = max_cost if link["drained"] else max(1, link[key] // divisor)


def _add_lan(network: Network, name: str, entries: list[Entry]) -> None:
    costs = {entry["from"]: entry["metric"] for entry in entries}
    if len(costs) < len(entries) or not costs.keys() <= network.nodes.keys():
        raise LabError(f"LAN {name!r} must join only routers, and each of them once")
    lan = network.lan(*costs, costs=costs, name=name)
    for entry in entries:
        _mark(lan, entry)


def _mark(link: Link, entry: Entry) -> None:
    if entry["ineligible"]:
        link.port(entry["from"]).config["mrtd"] = "mrt ineligible"
