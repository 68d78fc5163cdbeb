# SPDX-License-Identifier: GPL-2.0-or-later
"""A running network: starting it, breaking it, measuring it and removing it."""

from __future__ import annotations

import contextlib
import shutil
import tempfile
import time
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from pathlib import Path

from . import configuration, paths, readiness
from .capture import Capture, Trace, follow_packet
from .daemon import Daemon
from .errors import Abandoned, LabError, LabTimeout, SpfRan, wait_for_none, wait_until
from .igp import Igp, igps_of
from .namespace import Sandbox, in_parallel
from .network import Link, Network, Node, Port, family_of
from .probe import Endpoint, Traffic
from .router import Router
from .switch import Switch

Target = str | Node | Link | Port
Pair = tuple[str, ...]  # Source and destination; optionally an address at the destination.

LONGEST_HOLD_S = 60  # isisd takes no longer delay.
_ROUNDS, _ROUNDS_PER_S = 3, 10


class Lab:
    """With `mrtd=False`, the same network on stock FRR alone: the control run."""

    def __init__(self, network: Network, *, mrtd: bool = True) -> None:
        self.network = network
        self.with_mrtd = mrtd
        self.igps = igps_of(network)
        self.routers: dict[str, Router] = {}
        self._sandbox = Sandbox()
        self._closed = False
        self._abandoned = False
        self._holding = False
        self.folder = Path(tempfile.mkdtemp(prefix="mrtlab-"))
        try:
            self.routers.update(zip(network.nodes, in_parallel(
                lambda node: Router(self._sandbox, network, node, self.folder),
                network.nodes.values())))
            self.switch = Switch(self._sandbox, network,
                                 {name: router.namespace for name, router in self.routers.items()})
            in_parallel(lambda router: router.prepare(self.igps, mrtd), self.routers.values())
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Lab:
        try:
            self.start()
            self.wait_ready()
        except BaseException as error:
            self.__exit__(type(error), error, None)
            raise
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        failed = isinstance(error, Exception) and not self._closed
        if error and failed:
            error.add_note(f"The lab's logs are kept in {self.folder}")
        self.close(keep_logs=failed)

    def __getitem__(self, name: str) -> Router:
        if name not in self.routers:
            raise LabError(f"no router is called {name!r}")
        return self.routers[name]

    def start(self) -> None:
        """Start the daemons that are not running, without waiting for the IGP."""
        wanted = [daemon for router in self.routers.values() for daemon in router.daemons.values()
                  if router.node.autostart and not daemon.running
                  and (daemon.name != "mrtd" or (self.with_mrtd and router.node.mrtd))]
        # A daemon that finds no zebra tries again only after ten seconds.
        for wave in ([daemon for daemon in wanted if daemon.name == "zebra"],
                     [daemon for daemon in wanted if daemon.name != "zebra"]):
            in_parallel(lambda daemon: daemon.start(wait=False), wave)
            for daemon in wave:
                daemon.wait_ready()

    def close(self, *, keep_logs: bool = False) -> None:
        """Remove everything. Raises LabError, and keeps the logs, if any daemon misbehaved."""
        if self._closed:
            return
        self._closed = True
        faults = []
        try:
            if keep_logs:
                in_parallel(Router.save_state, self.routers.values())
            # Only a clean exit lets a sanitizer report leaks.
            ours = [router["mrtd"] for router in self.routers.values() if "mrtd" in router.daemons]
            for daemon in ours:
                daemon.ask_to_stop()
            for daemon in ours:
                daemon.wait_stopped()
            faults = self.faults()
        finally:
            in_parallel(Daemon.kill, self._daemons())
            self._sandbox.close()
            if not keep_logs and not faults:
                shutil.rmtree(self.folder)
        if faults:
            raise LabError("\n".join([*faults, f"The lab's logs are kept in {self.folder}"]))

    def abandon(self) -> None:
        """From another thread: make the current wait, or the next, raise Abandoned."""
        self._abandoned = True

    def _daemons(self) -> list[Daemon]:
        return [daemon for router in self.routers.values() for daemon in router.daemons.values()]

    def faults(self) -> list[str]:
        return [fault for daemon in self._daemons() for fault in daemon.faults()]

    def running(self, daemon: str) -> list[Router]:
        return [router for router in self.routers.values() if router.runs(daemon)]

    def igp_instances(self) -> list[tuple[Igp, Router]]:
        return [(igp, router) for igp in self.igps for router in self.running(igp.daemon)]

    @property
    def has_plain_costs(self) -> bool:
        """Whether the costs alone decide the paths: one area, and nothing drained."""
        links, routers = self.network.links.values(), self.network.routers
        return (len({(link.area, link.level) for link in links}) <= 1
                and len({(node.area, node.level) for node in routers}) <= 1
                and not any(node.drained for node in routers)
                and all(port.cost < igp.max_cost for igp in self.igps
                        for link in links for port in link.ports))

    # Waiting

    def _wait(self, checks: Sequence[Callable[[Lab], str | None]], timeout: float | None) -> None:
        objector: list[Callable[[Lab], str | None]] = []

        def obstacle() -> str | None:
            if self._abandoned:
                raise Abandoned
            # The check that objected last is asked first, since it will likely object again.
            for check in [*objector, *checks] if len(checks) > 1 else checks:
                if objection := check(self):
                    objector[:] = [check]
                    return objection
            return None

        wait_for_none(obstacle, 60 + 2 * len(self.routers) if timeout is None else timeout,
                      rest=0.02 * len(self.routers))

    def wait_converged(self, timeout: float | None = None, *, reachable: bool = True) -> None:
        """Wait until the IGP and BFD are at rest and, if `reachable`, connected pairs talk."""
        checks = [readiness.adjacencies, readiness.pending_work, readiness.bfd_sessions,
                  readiness.databases, readiness.pending_work]
        self._wait(checks + [readiness.reachability] if reachable else checks, timeout)

    def wait_protected(self, timeout: float | None = None) -> None:
        """Wait until every enabled mrtd is a settled member of its island."""
        self._wait([readiness.protection], timeout)

    def wait_ready(self, timeout: float | None = None) -> None:
        """Wait until the network is converged and protected."""
        self.wait_converged(timeout)
        self._wait([readiness.protection, readiness.pending_work], timeout)

    def wait_on_shortest_paths(self, timeout: float | None = None) -> None:
        """Wait until each kernel's routes to the loopbacks are those that the costs imply."""
        self._wait([readiness.shortest_paths], timeout)

    def wait_noticed(self, timeout: float = LONGEST_HOLD_S / 2) -> None:
        """Wait until the IGP and mrtd next to each cut know of it."""
        self._wait([readiness.mrtd_neighbours, readiness.adjacencies], timeout)

    def wait_delivered(self, pairs: Iterable[Pair] | None = None) -> None:
        """Wait until packets arrive. Raises LabError if they then do not keep arriving."""
        chosen = None if pairs is None else list(pairs)
        wait_for_none(lambda: f"lost: {sorted(lost)}" if (lost := self.losing_pairs(chosen))
                      else None)
        if again := self.losing_pairs(chosen):
            raise LabError(f"packets arrived, and then were lost again: {sorted(again)}")

    # Failures

    @property
    def cut_ports(self) -> Collection[Port]:
        return self.switch.cut_ports.keys()

    def ports_of(self, target: Target) -> list[Port]:
        """The ports that fail with a link, a router or a port."""
        found = self.network.find(target) if isinstance(target, str) else target
        if isinstance(found, Port):
            return [found]
        if isinstance(found, Link):
            # The end named first goes first, for a flow that is timed from that side.
            return sorted(found.ports, key=lambda port: not str(target).startswith(
                f"{port.node.name}-"))
        # Neighbours go first, so the router does nothing on its way down that they could see.
        facing = [peer for port in found.ports if not port.link.is_lan
                  for peer in port.link.ports if peer is not port]
        return facing + found.ports

    def cut(self, *targets: Target, loss: str = "carrier") -> float:
        """Fail links, routers or ports. Returns time.monotonic() from just before."""
        ports = [port for target in targets for port in self.ports_of(target)]
        now = time.monotonic()
        self.switch.cut(dict.fromkeys(ports), loss)
        return now

    def heal(self, *targets: Target) -> None:
        """Undo cuts; all of them if none is named."""
        ports = [port for target in targets for port in self.ports_of(target)]
        self.switch.heal(ports if targets else list(self.cut_ports))

    def heal_after_spf(self, *targets: Target) -> None:
        """Heal, but let SPF see a loss of carrier first.

        Otherwise the IGP's routes never change, and zebra does not restore those that the
        kernel deleted with their next-hop objects.
        """
        if "carrier" in self.switch.cut_ports.values():
            self._wait([readiness.adjacencies, readiness.pending_work], None)
        self.heal(*targets)

    def replug(self, port: Port) -> None:
        """Bring back an interface that was deleted."""
        router = self[port.node.name]
        self.switch.replug(port, router.namespace)
        # zebra hears of links and addresses on two sockets, and drops an address that comes first.
        wait_until(lambda: port.interface in router["zebra"].json("show interface"),
                   f"zebra to see {port.interface}")
        router.namespace.ip_batch(configuration.port_commands(self.network, port))

    # Holding SPF back

    def spf_runs(self) -> dict[tuple[str, str], int]:
        return {(router.name, igp.daemon): igp.spf_runs(router[igp.daemon])
                for igp, router in self.igp_instances()}

    def _igps_on(self, routers: Iterable[str] | None) -> list[tuple[Igp, Daemon]]:
        chosen = set(self.routers if routers is None else routers)
        return [(igp, router[igp.daemon])
                for igp, router in self.igp_instances() if router.name in chosen]

    def set_spf_delay(self, delay_ms: int | None, routers: Iterable[str] | None = None) -> None:
        """Change the delay of later SPF runs. No FRR daemon moves one that is already due."""
        for igp, daemon in self._igps_on(routers):
            igp.set_spf_delay(daemon, delay_ms)

    def run_delayed_spf(self, routers: Iterable[str] | None = None) -> None:
        """Run at once each SPF that is waiting for its delay."""
        for igp, daemon in self._igps_on(routers):
            igp.run_delayed_spf(daemon)

    def release_spf(self, routers: Iterable[str] | None = None) -> None:
        """Go back to the network's own SPF delay, and let the IGP catch up."""
        chosen = None if routers is None else list(routers)
        self.set_spf_delay(self.network.timers.spf_delay_ms, chosen)
        self.run_delayed_spf(chosen)

    @contextlib.contextmanager
    def spf_held(self, seconds: float = LONGEST_HOLD_S) -> Iterator[None]:
        """Keep SPF from running until the block ends. Raises SpfRan if it outlasts `seconds`."""
        if self._holding:
            yield
            return
        self._wait([readiness.pending_work], None)
        self.set_spf_delay(round(seconds * 1000))
        # The new delay changes mrtd's adverts, for which a neighbour can have scheduled SPF.
        self.run_delayed_spf()
        before = self.spf_runs()
        self._holding = True
        try:
            yield
        finally:
            self._holding = False
        ran = [key for key, runs in self.spf_runs().items() if runs > before.get(key, runs)]
        self.release_spf()
        if ran:
            raise SpfRan(f"{ran[0][1]} on {ran[0][0]} ran SPF within a hold of {seconds:g} s")

    @contextlib.contextmanager
    def _trees_held(self) -> Iterator[None]:
        """mrtd takes its times from the SPF delay, unless the network has a convergence time."""
        usual_ms = self.network.timers.convergence_ms
        fixed = self.running("mrtd") if usual_ms else []
        for router in fixed:
            router["mrtd"].configure("no mrt convergence-time")
        yield
        for router in fixed:
            router["mrtd"].configure(f"mrt convergence-time {usual_ms}")

    def lost_during(self, *targets: Target, loss: str = "carrier",
                    pairs: Iterable[Pair] | None = None, patience: float | None = None
                    ) -> set[Pair]:
        """Cut with SPF held back, and return the pairs that lose packets once the cut is noticed.

        `patience` limits that wait to so many seconds beyond the detection time. The cut stays.
        """
        ports = [port for target in targets for port in self.ports_of(target)]
        with self.spf_held(), self._trees_held():
            self.cut(*targets, loss=loss)
            if patience is None:
                self.wait_noticed()
            else:
                with contextlib.suppress(LabTimeout):
                    self.wait_noticed(patience + self.network.detection_s(ports, loss))
            return self.losing_pairs(pairs)

    # Traffic

    def _endpoints(self, pair: Pair, family: int | None) -> tuple[Endpoint, Endpoint]:
        source, target = self[pair[0]], self[pair[1]]
        address = pair[2] if len(pair) > 2 else target.address(family)
        return (Endpoint(source.name, source.namespace, source.address(family_of(address))),
                Endpoint(target.name, target.namespace, address))

    def _in_each_family(self, pairs: Iterable[Pair], family: int | None
                        ) -> list[tuple[Pair, tuple[Endpoint, Endpoint]]]:
        families = (family,) if family else self.network.families
        return [(pair, self._endpoints(pair, each)) for pair in pairs
                for each in (families if len(pair) == 2 else families[:1])]

    def lost_pairs(self, pairs: Iterable[Pair] | None = None, *, family: int | None = None,
                   flows: int = 6, rounds: int = 1) -> set[Pair]:
        """Probe pairs, by default all that are connected. One lost packet loses its pair."""
        chosen = self._in_each_family(
            paths.connected_pairs(self.network, self.cut_ports) if pairs is None else pairs, family)
        if not chosen:
            return set()
        deliveries = Traffic(self._sandbox, [ends for _, ends in chosen], flows=flows,
                             rate=_ROUNDS_PER_S, count=rounds).wait()
        return {chosen[index // flows][0] for index, flow in enumerate(deliveries) if flow.lost}

    def losing_pairs(self, pairs: Iterable[Pair] | None = None) -> set[Pair]:
        """Probe several times over, so that one packet's luck cannot pass for a working path."""
        return self.lost_pairs(pairs, rounds=_ROUNDS)

    def traffic(self, pairs: Iterable[Pair] | None = None, *, family: int | None = None,
                rate: int = 1000, seconds: float = 60, flows: int = 1, size: int = 64) -> Traffic:
        """Start numbered packets: `rate` a second in each flow, `size` bytes of UDP payload."""
        chosen = self._in_each_family(
            paths.connected_pairs(self.network, self.cut_ports) if pairs is None else pairs, family)
        return Traffic(self._sandbox, [ends for _, ends in chosen], flows=flows, rate=rate,
                       count=max(1, round(rate * seconds)), size=size)

    def capture(self) -> Capture:
        return Capture(self.switch.namespace, self.network)

    def trace(self, *pair: str, family: int | None = None) -> Trace:
        """Follow one packet from a source to a destination, or to an address at it."""
        with self.capture() as seen:
            return follow_packet(seen, *self._endpoints(pair, family))
