# SPDX-License-Identifier: GPL-2.0-or-later
"""The same two failures under traffic, on a backbone with mrtd and on its twin without."""

import contextlib
import time
from dataclasses import dataclass

from .capture import Trace
from .console import describe_outages
from .errors import wait_until
from .lab import Lab, Pair
from .network import Network, Timers
from .probe import Delivery
from .topology import SAMPLES, read_topology

_MAP = r"""
      dublin --- london --- amsterdam --- berlin --- warsaw
           \       |                        |          |
            `--- paris ----------------- zurich      vienna
                   |                        |          |
                 madrid ----------------- milan -------'
"""
_TIMERS = Timers(spf_delay_ms=None, bfd_interval_ms=50)
_EXTERNALS = 1000
_RATE = 1000
_WATCH_S = 3


@dataclass(frozen=True)
class Scene:
    title: str
    target: str
    loss: str
    source: str


@dataclass(frozen=True)
class Outcome:
    flows: list[Delivery]
    during: Trace


_DESTINATION = "warsaw"
_DYING = "berlin"
_SCENES = (Scene("The link amsterdam-berlin loses carrier", "amsterdam-berlin", "carrier",
                 "amsterdam"),
           Scene(f"The router {_DYING} dies, and its links stay lit", _DYING, "silent", "zurich"))


def _play(lab: Lab, scene: Scene, pairs: list[Pair]) -> Outcome:
    traffic = lab.traffic(pairs, rate=_RATE)
    time.sleep(0.2)
    lab.cut(scene.target, loss=scene.loss)
    if scene.target in lab.routers:
        for daemon in lab[scene.target].daemons.values():
            daemon.kill()
    time.sleep(0.2)
    during = lab.trace(*pairs[-1])
    time.sleep(_WATCH_S)
    wait_until(lambda: not lab.lost_pairs(pairs), "traffic to flow again")
    return Outcome(traffic.stop(), during)


def _show_scene(labs: list[Lab], scene: Scene, external: str) -> bool:
    pairs: list[Pair] = [(scene.source, _DESTINATION), (scene.source, _DESTINATION, external)]
    for lab in labs:
        lab.wait_ready()
        wait_until(lambda: not lab.lost_pairs(pairs), "the external prefixes")
    print(f"\n{scene.title}. Traffic runs from {scene.source} to {_DESTINATION}.\n")
    before = labs[0].trace(*pairs[-1])
    stock, protected = _play(labs[1], scene, pairs), _play(labs[0], scene, pairs)
    print(f"  {'Outage':28}{'without mrtd':>16}{'with mrtd':>16}")
    for label, *flows in zip(("to its loopback", "to an external prefix"), stock.flows,
                             protected.flows):
        print(f"    {label:26}" + "".join(f" {describe_outages(flow):>15}" for flow in flows))
    print("  Path to the external prefix")
    print(f"    {'before':26}{before}")
    print(f"    {'at 0.2 s, without mrtd':26}{stock.during}")
    print(f"    {'at 0.2 s, with mrtd':26}{protected.during}")
    labs[1].wait_converged()
    print(f"    {'once OSPF has converged':26}{labs[1].trace(*pairs[-1])}")
    return protected.during.delivered


def _introduce(network: Network) -> None:
    print(f"Starting two copies of this backbone, each of {len(network.routers)} FRR routers: "
          f"one with mrtd, one without.\n{_MAP}")
    print(f"  Routes   {_DESTINATION} redistributes {_EXTERNALS:,} external prefixes")
    print(f"  Traffic  {_RATE:,} packets a second in each flow; => marks a hop in an MRT tunnel")


def _show_timers(lab: Lab) -> None:
    ospf = lab[_DESTINATION]["ospfd"].json("show ip ospf")
    print(f"  OSPF     FRR's default timers: SPF delay {ospf['spfScheduleDelayMsecs']} ms, hold "
          f"{ospf['holdtimeMinMsecs']} to {ospf['holdtimeMaxMsecs']} ms; LSA interval "
          f"{ospf['lsaMinIntervalMsecs']} ms")
    print(f"  Hellos   OSPF {_TIMERS.hello_s} s, dead after {_TIMERS.dead_s} s; "
          f"BFD {_TIMERS.bfd_interval_ms} ms x {_TIMERS.bfd_multiplier} on {_DYING}'s links")


def demo() -> bool:
    """Returns whether mrtd repaired both failures."""
    network = read_topology(SAMPLES["backbone"], timers=_TIMERS, bfd=False)
    # BFD on all links of both copies would take a whole core.
    for port in network.nodes[_DYING].ports:
        port.link.bfd = True
    external = network.announce_many(_DESTINATION, _EXTERNALS)[-1]
    _introduce(network)
    with contextlib.ExitStack() as stack:
        labs = [stack.enter_context(contextlib.closing(Lab(network, mrtd=mrtd)))
                for mrtd in (True, False)]
        for lab in labs:
            lab.start()
        _show_timers(labs[0])
        repaired = []
        for scene in _SCENES:
            print("\nWaiting for OSPF to converge and for mrtd to build its trees...")
            repaired.append(_show_scene(labs, scene, external))
    print("\nTo break it yourself: mrtlab start backbone")
    return all(repaired)
