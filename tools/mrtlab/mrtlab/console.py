# SPDX-License-Identifier: GPL-2.0-or-later
"""The prompt of `mrtlab start`. Each do_ method's docstring is its help."""

import cmd
import contextlib
import inspect
import os
import shlex
import signal
import sys
import time
from collections.abc import Iterator
from subprocess import DEVNULL

from . import paths
from .errors import LabError
from .lab import Lab
from .probe import Delivery, Traffic

_TRAFFIC_LIMIT_S = 600
_SHOWN_PAIRS = 20


def describe_outages(flow: Delivery) -> str:
    gaps = [f"{gap.duration_ms:.1f} ms" + ("" if gap.ended else " and not over")
            for gap in flow.gaps]
    return " + ".join(gaps) or "none"


@contextlib.contextmanager
def _interrupts_left_to_child() -> Iterator[None]:
    previous = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


class Console(cmd.Cmd):
    def __init__(self, lab: Lab) -> None:
        super().__init__()
        self.interactive = sys.stdin.isatty()
        self.prompt = "mrtlab> " if self.interactive else ""
        self._lab = lab
        self._traffic: list[Traffic] = []

    def onecmd(self, line: str) -> bool:
        """At a terminal, report an error and go on. In a script, let it end the lab."""
        try:
            self._dispatch(line)
        except EOFError:
            return True
        except LabError as error:
            if not self.interactive:
                raise
            print(f"error: {error}")
        return False

    def _dispatch(self, line: str) -> None:
        try:
            words = [] if line.lstrip().startswith("#") else shlex.split(line)
        except ValueError as error:
            raise LabError(f"{line}: {str(error).lower()}") from None
        if not words:
            return
        action = getattr(self, "do_" + {"EOF": "quit", "exit": "quit", "?": "help"}.get(
            words[0], words[0]), None)
        if action is None:
            raise LabError(f"unknown command {words[0]!r}: try help")
        try:
            inspect.signature(action).bind(*words[1:])
        except TypeError:
            raise LabError(f"usage: {action.__doc__}") from None
        action(*words[1:])

    def completedefault(self, *arguments: str) -> list[str]:
        text, line, _, end = arguments
        word = line[:int(end)].rpartition(" ")[2]  # readline also splits at "-" and ":".
        names = [*self._lab.network.nodes, *self._lab.network.links]
        return [name[len(word) - len(text):] for name in names if name.startswith(word)]

    def do_help(self, arg: str = "") -> None:
        """help: list the commands"""
        for name, action in vars(Console).items():
            if name.startswith(f"do_{arg}"):
                usage, _, purpose = action.__doc__.partition(": ")
                print(f"  {usage:40}{purpose}")

    def do_show(self) -> None:
        """show: list the routers and links"""
        network = self._lab.network
        for node in network.routers:
            addresses = " ".join(node.address(family) for family in network.families)
            print(f"router {node.name}  {addresses}" + (
                "  mrtd" if self._lab[node.name].runs("mrtd") else ""))
        for link in network.links.values():
            ends = [f"{port.node.name} {port.interface} cost {port.cost}"
                    + (" (cut)" if port in self._lab.cut_ports else "") for port in link.ports]
            print(f"link {link.name}  {', '.join(ends)}")

    def do_vtysh(self, router: str, *command: str) -> None:
        """vtysh ROUTER [COMMAND]: open vtysh, or run one command in it"""
        arguments = ["-c", " ".join(command)] if command else []
        self._run(router, [self._lab[router].vtysh_program(), *arguments])

    def do_shell(self, router: str, *command: str) -> None:
        """shell ROUTER [COMMAND]: open a shell on a router, or run one program"""
        self._run(router, list(command) or [os.environ.get("SHELL", "sh")])

    def _run(self, router: str, command: list[str]) -> None:
        sys.stdout.flush()
        environment = self._lab[router].system.environment("vtysh")
        with _interrupts_left_to_child():
            status = self._lab[router].spawn(command, own_files=True, env=environment,
                                             stdin=None if self.interactive else DEVNULL).wait()
        if status != 0 and not self.interactive:
            raise LabError(f"{shlex.join(command)} on {router} ended with status {status}")

    def do_cut(self, target: str, loss: str = "carrier") -> None:
        """cut TARGET [carrier|silent|one-way]: fail a router, a link (A-B) or a port (LINK:A)"""
        self._lab.cut(target, loss=loss)

    def do_heal(self, *targets: str) -> None:
        """heal [TARGET...]: undo some cuts, or all"""
        self._lab.heal(*targets)

    def do_hold(self, seconds: str) -> None:
        """hold SECONDS|off: delay each SPF run, to see what mrtd does alone"""
        delay_ms = round(1000 * _seconds(seconds)) if seconds != "off" else None
        self._lab.set_spf_delay(self._lab.network.timers.spf_delay_ms if delay_ms is None
                                else delay_ms)

    def do_wait(self, seconds: str = "") -> None:
        """wait [SECONDS]: wait until converged and protected, or for a time"""
        if seconds:
            time.sleep(_seconds(seconds))
        else:
            self._lab.wait_ready()

    def do_probe(self) -> None:
        """probe: test every pair of routers that is still connected"""
        pairs = paths.connected_pairs(self._lab.network, self._lab.cut_ports)
        lost = sorted(self._lab.lost_pairs(pairs))
        print(f"{len(lost)} of {len(pairs)} pairs lost")
        for source, destination in lost[:_SHOWN_PAIRS]:
            print(f"  {source} to {destination}")
        if len(lost) > _SHOWN_PAIRS:
            print(f"  and {len(lost) - _SHOWN_PAIRS} more")

    def do_trace(self, source: str, destination: str) -> None:
        """trace FROM TO: follow one packet; => marks a hop in a tunnel"""
        print(self._lab.trace(source, destination))

    def do_send(self, source: str, destination: str) -> None:
        """send FROM TO: start 1,000 packets a second, for up to ten minutes"""
        self._traffic.append(self._lab.traffic([(source, destination)], seconds=_TRAFFIC_LIMIT_S))

    def do_loss(self) -> None:
        """loss: stop sending, and show each flow's loss and outages"""
        if not self._traffic:
            raise LabError("nothing is being sent: start with send FROM TO")
        while self._traffic:
            for flow in self._traffic.pop(0).stop():
                print(f"{flow.source} to {flow.destination} ({flow.address}): {flow.lost} of "
                      f"{flow.sent} packets lost; outages: {describe_outages(flow)}")

    def do_quit(self) -> None:
        """quit: remove the network"""
        raise EOFError


def _seconds(text: str) -> float:
    with contextlib.suppress(ValueError):
        if 0 <= float(text) <= 60:
            return float(text)
    raise LabError(f"{text!r} is not a number of seconds from 0 to 60")
