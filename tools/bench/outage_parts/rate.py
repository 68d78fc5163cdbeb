# SPDX-License-Identifier: GPL-2.0-or-later
"""The forwarding rate. A veth forwards in the sender's system call, so one thread times it all."""

import socket
import statistics
import time

from mrtlab import Lab, LabError, Network, Timers, from_links, wait_until

BURST = 100  # Fits the receiving socket.
ROUNDS = 500
PAYLOAD = bytes(18)  # Makes the smallest Ethernet frame.


def _network(detour: bool = False) -> Network:
    network = from_links(f"a-b:{100 if detour else 10} a-c c-b", bfd=False, mrt_only=True,
                         timers=Timers(dead_s=60))
    network.host("near", "a")
    network.host("far", "b")
    return network


class Path:
    def __init__(self, lab: Lab) -> None:
        self._receiver = lab["far"].namespace.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self._receiver.bind((lab["far"].address(), 0))
        self._receiver.settimeout(1)
        self._sender = lab["near"].namespace.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self._sender.connect(self._receiver.getsockname())
        self.burst_ns: list[int] = []

    def time_burst(self) -> None:
        start = time.perf_counter_ns()
        for _ in range(BURST):
            self._sender.send(PAYLOAD)
        self.burst_ns.append(time.perf_counter_ns() - start)
        try:
            for _ in range(BURST):
                self._receiver.recv(len(PAYLOAD))
        except TimeoutError:
            raise LabError("packets were lost while the rate was measured") from None


def packets_per_second() -> dict[str, float]:
    """Bursts take turns on five networks, so that all meet the same noise."""
    with (Lab(_network(), mrtd=False) as stock, Lab(_network()) as idle,
          Lab(_network(), mrtd=False) as ruled,
          Lab(_network(detour=True), mrtd=False) as detour, Lab(_network()) as repaired):
        for router in ruled.routers.values():
            router.run("ip rule add to 192.0.2.1 lookup 7")
        repaired.set_spf_delay(600_000)
        repaired["a"]["mrtd"].configure("mrt convergence-time 600000")
        repaired.wait_ready()
        repaired.cut("a-b")
        wait_until(lambda: repaired.trace("near", "far").tunnelled, "the repair")
        paths = {"stock": Path(stock), "idle": Path(idle), "ruled": Path(ruled),
                 "detour": Path(detour), "repair": Path(repaired)}
        for _ in range(ROUNDS):
            for path in paths.values():
                path.time_burst()
        if repaired["a"].mrt("counters")["tunneledPackets"] < BURST * ROUNDS:
            raise LabError("the repair ended while the rate was measured")
    return {name: BURST * 1e9 / statistics.median(path.burst_ns) for name, path in paths.items()}
