# SPDX-License-Identifier: GPL-2.0-or-later
"""Cuts the link a-b of a triangle, under traffic from a host at a to prefixes at b."""

import contextlib
import os
import random
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from mrtlab import Lab, LabError, Network, Timers, wait_until
from mrtlab.daemon import Daemon
from mrtlab.igp import BFD_PROFILE

SETUPS = {
    "default": "FRR, default timers",
    "fastest": "FRR, fastest timers",
    "mrtd": "mrtd",
    "mrtd-no-objects": "mrtd, no next-hop objects",
}
# With mrtd the IGP is held back, so that a short outage can only be a repair's.
SPF_DELAY_MS = {"default": None, "fastest": 0, "mrtd": 200, "mrtd-no-objects": 200}
BFD_INTERVAL_MS = 10
BFD_DETECTION_MS = 3 * BFD_INTERVAL_MS
SLOW_BFD_INTERVAL_MS = 300  # Between silent cuts, when a false alarm would cost minutes.
FINE_RATE = 5000
COARSE_RATE = 500  # For outages of seconds, where the probe would only slow the routers.
PATIENCE_S = 900
NICENESS = -10
MOST_INTERNAL_PREFIXES = 1000
LARGEST_LSP = 4352  # 256 fragments of the usual size hold only some 40,000 prefixes.
# An IGP reacts more slowly to a change that follows another within this time.
BACK_OFF_S = {("ospf", "default"): 6, ("isis", "default"): 31}


@dataclass(frozen=True)
class Case:
    igp: str
    prefixes: int
    setup: str

    @property
    def with_mrtd(self) -> bool:
        return self.setup.startswith("mrtd")


def _favour(pid: int) -> None:
    """Other work on the machine would lengthen FRR's outages, and so flatter mrtd."""
    for thread in Path(f"/proc/{pid}/task").iterdir():
        if os.getpriority(os.PRIO_PROCESS, int(thread.name)) > NICENESS:
            os.setpriority(os.PRIO_PROCESS, int(thread.name), NICENESS)
    with contextlib.suppress(FileNotFoundError):
        Path(f"/proc/{pid}/autogroup").write_text(str(NICENESS))


class Triangle:
    def __init__(self, case: Case, bfd: bool = True) -> None:
        self.case = case
        timers = Timers(dead_s=60, spf_delay_ms=SPF_DELAY_MS[case.setup],
                        bfd_interval_ms=SLOW_BFD_INTERVAL_MS)
        network = Network(case.igp, families=(4,), timers=timers, bfd=False, mrt_only=True,
                          nexthop_objects=case.setup != "mrtd-no-objects")
        link = network.link("a", "b", bfd=bfd)
        network.link("a", "c")
        network.link("c", "b")
        for each in network.links.values():
            each.mtu = LARGEST_LSP + 100
        network.host("host", "a")
        if case.igp == "isis":
            for router in network.routers:
                router.config["isisd"] = f"router isis lab\nlsp-mtu {LARGEST_LSP}\nexit"
            if case.setup == "fastest":
                link.port("a").config["isisd"] = "isis fast-reroute lfa"
        # ospfd waits a second before it routes externals, so a few prefixes are internal ones.
        if case.prefixes <= MOST_INTERNAL_PREFIXES:
            addresses = network.nodes["b"].addresses = [
                f"100.64.{number >> 8}.{number & 255}" for number in range(1, case.prefixes + 1)]
        else:
            addresses = network.announce_many("b", case.prefixes)
        self.pairs = [("host", "b", address) for address in (addresses[0], addresses[-1])]
        self.lab = Lab(network, mrtd=case.with_mrtd)

    def __enter__(self) -> "Triangle":
        try:
            self.lab.start()
            for daemon in self._daemons():
                _favour(daemon.pid)
            # With no delay, SPF would run between one redistributed prefix and the next.
            self.lab.set_spf_delay(2000)
            wait_until(self._is_on_the_direct_link, "the prefixes to arrive", PATIENCE_S)
            self.lab.set_spf_delay(self.lab.network.timers.spf_delay_ms)
            self.wait_at_rest()
        except BaseException:
            self.lab.close(keep_logs=True)
            raise
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        self.lab.__exit__(kind, error, traceback)

    def _daemons(self) -> list[Daemon]:
        """All but bfdd, which has real-time priority and is never idle."""
        return [daemon for router in self.lab.routers.values() for daemon in router.daemons.values()
                if daemon.running and daemon.name != "bfdd"]

    def _is_idle(self) -> bool:
        daemons = self._daemons()
        before = sum(daemon.cpu_seconds() for daemon in daemons)
        time.sleep(0.5)
        return sum(daemon.cpu_seconds() for daemon in daemons) - before < 0.04

    def _is_on_the_direct_link(self) -> bool:
        routes = self.lab["a"].run("ip route show root 100.64.0.0/10 dev eth0")
        return routes.count("\n") == self.case.prefixes

    def wait_at_rest(self) -> None:
        def is_at_rest() -> bool:
            if not self._is_idle():
                return False
            self.lab.wait_ready(PATIENCE_S)
            return self._is_on_the_direct_link()

        wait_until(is_at_rest, "all prefixes to take the link a-b", PATIENCE_S)
        time.sleep(BACK_OFF_S.get((self.case.igp, self.case.setup), 1))
        wait_until(is_at_rest, "the routers to rest", PATIENCE_S)

    def _wait_for_detour(self) -> None:
        """The traffic runs on until mrtd has ended its repair, so that a loss there counts."""
        time.sleep(1.2)
        wait_until(lambda: self._is_idle() and not self.lab.lost_pairs(self.pairs, flows=1),
                   "the detour", PATIENCE_S)
        self.lab.wait_ready(PATIENCE_S)

    def _set_bfd_interval(self, interval_ms: int) -> None:
        for router in self.lab.running("bfdd"):
            router["bfdd"].configure("bfd", f"profile {BFD_PROFILE}",
                                     f"receive-interval {interval_ms}",
                                     f"transmit-interval {interval_ms}")

    def _hasten_bfd(self) -> None:
        def is_fast(peer: dict[str, object]) -> bool:
            return peer["remote-transmit-interval"] == BFD_INTERVAL_MS

        self._set_bfd_interval(BFD_INTERVAL_MS)
        wait_until(lambda: all(is_fast(peer) for router in self.lab.running("bfdd")
                               for peer in router["bfdd"].json("show bfd peers")), "faster BFD")
        time.sleep(2 * SLOW_BFD_INTERVAL_MS / 1000)
        # After a false alarm the adjacency is back before its session, and only hellos guard it.
        wait_until(lambda: all([peer["status"] for peer in self.lab[name]["bfdd"].json(
            "show bfd peers")] == ["up"] for name in "ab"), "BFD to be up")

    def outage_ms(self, loss: str, before_cut: Callable[[], None] = lambda: None,
                  after_cut: Callable[[], None] = lambda: None) -> float:
        """All the time for which the first or the last prefix was lost, whichever is longer."""
        if loss == "silent":
            self._hasten_bfd()
        is_brief = self.case.with_mrtd or self.case.prefixes <= MOST_INTERNAL_PREFIXES
        traffic = self.lab.traffic(self.pairs, rate=FINE_RATE if is_brief else COARSE_RATE,
                                   seconds=2 * PATIENCE_S)
        # BFD's timers must be at no particular phase.
        time.sleep(random.uniform(0.1, 0.2))
        before_cut()
        self.lab.cut("a-b", loss=loss)
        after_cut()
        self._wait_for_detour()
        flows = traffic.stop()
        if not all(flow.recovered for flow in flows):
            raise LabError(f"traffic did not recover: {flows}")
        self._set_bfd_interval(SLOW_BFD_INTERVAL_MS)
        self.lab.heal()
        self.wait_at_rest()
        outage = max(flow.outage_ms for flow in flows)
        if loss == "silent" and outage < BFD_INTERVAL_MS:
            print("BFD gave a false alarm before the cut, which is made again", file=sys.stderr)
            return self.outage_ms(loss)
        return outage

    def table_writes(self) -> int:
        return int(self.lab["a"].mrt("counters")["tableWrites"])

    def outage_in_rewrite_ms(self) -> float:
        """A change of policy rewrites every repair. The cut comes while that is under way."""
        mrtd = self.lab["a"]["mrtd"]
        for _ in range(5):
            mrtd.configure("mrt policy shortcuts-first")
            self.wait_at_rest()
            start = self.table_writes()
            written = []

            def begin_rewrite() -> None:
                mrtd.configure("mrt policy mrt-only")
                while self.table_writes() == start:
                    continue

            outage = self.outage_ms("carrier", begin_rewrite,
                                    lambda: written.append(self.table_writes() - start))
            if written[0] < self.case.prefixes:
                return outage
        raise LabError("each rewrite ended before the cut: use more prefixes")
