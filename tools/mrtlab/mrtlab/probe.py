# SPDX-License-Identifier: GPL-2.0-or-later
"""Numbered test packets, sent and counted by mrtlab-probe."""

import json
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass

from .errors import LabError
from .namespace import Namespace, Sandbox
from .programs import HOST


@dataclass(frozen=True)
class Endpoint:
    name: str
    namespace: Namespace
    address: str


@dataclass(frozen=True)
class Gap:
    """A run of lost packets. Its times are on the clock of time.monotonic()."""

    start_s: float
    duration_ms: float
    lost: int
    ended: bool  # False if no later packet arrived.


@dataclass(frozen=True)
class Delivery:
    """What became of one flow."""

    source: str
    destination: str
    address: str
    sent: int
    received: int
    duplicates: int
    gaps: tuple[Gap, ...]

    @property
    def lost(self) -> int:
        return self.sent - self.received

    @property
    def outage_ms(self) -> float:
        return sum(gap.duration_ms for gap in self.gaps)

    @property
    def recovered(self) -> bool:
        return all(gap.ended for gap in self.gaps)


class Traffic:
    """Flows under way. The first packet of each has been sent when the constructor returns."""

    def __init__(self, sandbox: Sandbox, pairs: Sequence[tuple[Endpoint, Endpoint]], *,
                 flows: int, rate: int, count: int, size: int = 64, linger_ms: int = 100) -> None:
        self._flows = [pair for pair in pairs for _ in range(flows)]
        self._deliveries: list[Delivery] | None = None
        sockets: dict[tuple[Endpoint, int], int] = {}
        plan = []
        for pair in pairs:
            for flow in range(flows):
                ends = [sockets.setdefault((end, flow), len(sockets)) for end in pair]
                plan.append(f"flow {ends[0]} {ends[1]}\n")
        plan[:0] = [f"socket {end.namespace.path} {end.address}\n" for end, _ in sockets]
        command = [HOST.command("mrtlab-probe"), f"--rate={rate}", f"--count={count}",
                   f"--size={size}", f"--linger={linger_ms}"]
        self._process = sandbox.spawn(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                      stderr=subprocess.STDOUT, start_new_session=True)
        assert self._process.stdin and self._process.stdout
        self._output = self._process.stdout
        with self._process.stdin as stdin:
            stdin.writelines(plan)
        answer = self._output.readline()
        if answer != "started\n":
            self._process.wait()
            raise LabError(answer.strip() or "mrtlab-probe ended without a word")

    def stop(self) -> list[Delivery]:
        """Stop sending, and report on each flow."""
        self._process.terminate()
        return self.wait()

    def wait(self) -> list[Delivery]:
        """Let every packet be sent, and report on each flow."""
        if self._deliveries is None:
            with self._output:
                lines = self._output.readlines()
            if self._process.wait() != 0:
                raise LabError(f"mrtlab-probe failed: {''.join(lines[-1:])}")
            self._deliveries = [
                Delivery(source.name, target.name, target.address, flow["sent"], flow["received"],
                         flow["duplicates"],
                         tuple(Gap(gap["startUs"] / 1e6, gap["durationUs"] / 1e3, gap["lost"],
                                   gap["ended"]) for gap in flow["gaps"]))
                for (source, target), flow in zip(self._flows, map(json.loads, lines))]
        return self._deliveries
