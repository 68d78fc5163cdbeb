# SPDX-License-Identifier: GPL-2.0-or-later
"""The mrtlab command."""

import argparse
import contextlib
import io
import json
import signal
import sys
from collections.abc import Callable
from typing import Any

from .console import Console
from .demo import demo
from .errors import LabError
from .lab import Lab
from .network import IGP_FAMILIES, Network
from .sweep import PATIENCE_S, Sweep, Trial, sweep
from .topology import SAMPLES, read_topology

_EXIT_LOSS = 1
_EXIT_ERROR = 2
_SHOWN_PAIRS = 3


def _network(options: argparse.Namespace) -> Network:
    reader_options = [f"--{name}={getattr(options, name)}"
                      for name in ("metric", "area", "encoding") if getattr(options, name)]
    return read_topology(options.file, options.igp, mrt_only=options.mrt_only,
                         reader_options=reader_options + ["--directed"] * options.directed)


def _start(options: argparse.Namespace) -> bool:
    network = _network(options)
    network.pace_bfd()
    print(f"Starting {len(network.routers)} routers and {len(network.links)} links...",
          file=sys.stderr)
    with Lab(network, mrtd=not options.no_mrtd) as lab:
        console = Console(lab)
        # A mistake in a script is no reason to keep the logs.
        with contextlib.closing(lab):
            console.cmdloop(f"Ready. Logs are in {lab.folder}. Type help, or quit."
                            if console.interactive else None)
    return True


def _report_trial(trial: Trial) -> None:
    sys.stderr.write(f"{'mrtd' if trial.with_mrtd else 'control':8}{trial.kind} {trial.failure}: "
                     f"{len(trial.lost)} of {trial.pairs} pairs lost\n")


def _print_table(result: Sweep) -> None:
    rows: list[tuple[Any, ...]] = [("Failure", "Pairs", "Lost without mrtd", "Lost with mrtd", "")]
    for trial, control in zip(result.protected, result.control):
        examples = ", ".join(" to ".join(pair) for pair in sorted(trial.lost)[:_SHOWN_PAIRS])
        rows.append((f"{trial.kind} {trial.failure}", trial.pairs, len(control.lost),
                     len(trial.lost), examples + ", ..." * (len(trial.lost) > _SHOWN_PAIRS)))
    rows.append((f"all {len(result.protected)}", result.pairs, result.lost_in_control,
                 result.lost, ""))
    width = max(len(row[0]) for row in rows)
    for name, pairs, control_lost, lost, examples in rows:
        print(f"{name:{width}}  {pairs:>7}  {control_lost:>17}  {lost:>14}  {examples}".rstrip())


def _as_json(result: Sweep) -> dict[str, Any]:
    failures = [{"kind": trial.kind, "name": trial.failure, "pairs": trial.pairs,
                 "lost": sorted(trial.lost), "lostInControl": sorted(control.lost)}
                for trial, control in zip(result.protected, result.control)]
    return {"pairs": result.pairs, "lost": result.lost, "lostInControl": result.lost_in_control,
            "failures": failures}


def _sweep(options: argparse.Namespace) -> bool:
    result = sweep(_network(options), loss=options.loss, only=options.only, jobs=options.jobs,
                   patience=options.patience / 1000, report=_report_trial)
    if options.json:
        print(json.dumps(_as_json(result)))
    else:
        _print_table(result)
    if not result.lost_in_control:
        print("mrtlab: note: the control run lost nothing, so no repair was put to the test",
              file=sys.stderr)
    return not result.lost


def _number(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.isdecimal() or not least <= int(text) <= most:
            raise argparse.ArgumentTypeError(f"{text!r} is not a number from {least} to {most}")
        return int(text)

    return parse


def _add_network_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE",
                        help=f"any file that mrtplan reads, or a sample: {', '.join(SAMPLES)}")
    parser.add_argument("--igp", choices=IGP_FAMILIES, default="ospf", help="default: ospf")
    parser.add_argument("--mrt-only", action="store_true",
                        help="repair with MRT alone, not with ECMP survivors or LFAs")
    reading = parser.add_argument_group("reading FILE, as in mrtplan")
    reading.add_argument("--metric", metavar="NAME", help="a column, hops or geographic")
    reading.add_argument("--area", help="the area or level to read, if FILE holds several")
    reading.add_argument("--directed", action="store_true", help="each row is one direction")
    reading.add_argument("--encoding", metavar="NAME", help="if FILE is not Unicode")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="mrtlab", description="Runs networks of FRR routers in namespaces, and breaks them.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(name: str, run: Callable[[argparse.Namespace], bool],
            purpose: str) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=purpose, description=purpose)
        command.set_defaults(run=run)
        return command

    add("demo", lambda _: demo(), "cut a link and kill a router, with and without mrtd")
    command = add("start", _start, "start a network, and take commands until quit")
    _add_network_options(command)
    command.add_argument("--no-mrtd", action="store_true", help="run stock FRR alone")
    command = add("sweep", _sweep, "try every single failure with SPF held back")
    _add_network_options(command)
    command.add_argument("--loss", choices=("carrier", "silent"), default="carrier",
                         help="default: carrier")
    command.add_argument("--only", action="append", default=[], metavar="TARGET",
                         help="try this router, link or port; may be repeated")
    command.add_argument("--jobs", type=_number(1, 64), default=1, metavar="N",
                         help="share the failures among N copies of the network")
    command.add_argument("--patience", type=_number(0, 5000), default=round(1000 * PATIENCE_S),
                         metavar="MS", help="time allowed for a repair (default: %(default)s)")
    command.add_argument("--json", action="store_true", help="print the result as JSON")
    return parser


def _interrupt(number: int, _: object) -> None:
    # A second signal must not cut the removal short.
    for each in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(each, lambda *_: None)
    raise SystemExit(128 + number)


def main() -> int:
    options = _parser().parse_args()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _interrupt)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True, errors="backslashreplace")
    try:
        return 0 if options.run(options) else _EXIT_LOSS
    except (LabError, OSError) as error:
        print(f"mrtlab: {error}", *getattr(error, "__notes__", ()), sep="\n", file=sys.stderr)
        return _EXIT_ERROR
