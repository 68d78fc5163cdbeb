# SPDX-License-Identifier: GPL-2.0-or-later
"""Kills or stops an mrtd on the path of a held repair, under traffic."""

import time
from collections.abc import Callable

from .daemon import Daemon
from .errors import LabError
from .lab import Lab
from .network import Network
from .probe import Delivery
from .shapes import ring

_HOLD_MS = 60_000
_RATE = 1000
_WATCH_S = 3  # Longer than it takes to notice a hung mrtd.
# Messages of type 3 are word that a router has caught up. Without it, a repair ends by the clock.
_DROP_WORD = """table inet lab { chain input { type filter hook input priority 0;
    udp dport 3947 @th,72,8 3 drop; }; }"""

ROLES = {"repairing": "r1", "transit": "r4", "endpoint": "r2"}
DEATHS: dict[str, Callable[[Daemon], None]] = {"kill -9": Daemon.kill, "SIGSTOP": Daemon.pause}


def death_network(igp: str) -> Network:
    """r1 repairs the loss of r1-r2 round the ring."""
    return ring(4, igp, bfd=False, mrt_only=True)


def die_in_repair(lab: Lab, victim: str, end: Callable[[Daemon], None]) -> Delivery:
    """The IGP has converged by the time of the death, but the repair is far from its end."""
    lab["r1"]["mrtd"].configure(f"mrt convergence-time {_HOLD_MS}")
    lab["r1"].run("nft -f -", stdin=_DROP_WORD)
    lab.wait_ready()
    lab.cut("r1-r2")
    lab.wait_converged()
    traffic = lab.traffic([("r1", "r2")], family=lab.network.families[0], rate=_RATE)
    if "mrt0" not in lab["r1"].run(f"ip route get {lab['r2'].address()}"):
        raise LabError("the repair was not held")
    end(lab[victim]["mrtd"])
    time.sleep(_WATCH_S)
    flow, = traffic.stop()
    return flow
