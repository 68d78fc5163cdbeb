# SPDX-License-Identifier: GPL-2.0-or-later
"""Seeded random events on a network of one area, with a full check after each has settled."""

import random
import re
import time
from collections import Counter
from collections.abc import Callable

from . import consistency
from .errors import wait_for_none
from .lab import Lab
from .network import Link, Port
from .router import Router

_MOST_CUTS = 3
_LONGEST_FLAP_S = 0.2
_SPARE_ADDRESS = {4: "198.51.100.1/32", 6: "2001:db8:5::1/128"}


def live_allocations(router: Router) -> Counter[str]:
    """How many objects of each of its own types mrtd holds."""
    groups = re.split(r"--- qmem (.*) ---", router["mrtd"].command("show memory"))
    return Counter({name: int(count) for group, table in zip(groups[1::2], groups[2::2])
                    if "mrt" in group.lower()
                    for name, count in re.findall(r"^(.*?) *: +(\d+) ", table, re.M)})


class Soak:
    """Each event returns its description, and undo() takes back all that have lasted."""

    def __init__(self, lab: Lab, seed: int) -> None:
        self.lab = lab
        self._random = random.Random(seed)
        self._cuts: list[str] = []
        self._undo: dict[str, Callable[[], object]] = {}
        self._events = {self._cut_link: 4, self._cut_router: 2, self._heal: 5, self._flap: 4,
                        self._set_cost: 2, self._toggle_prefix: 2, self._set_root_priority: 1,
                        self._toggle_mrt: 1, self._kill_mrtd: 1, self._kill_igp: 1}

    def step(self) -> str:
        """One event, or now and then a second before the first has settled."""
        count = 2 if self._random.random() < 0.2 else 1
        events = self._random.choices(list(self._events), list(self._events.values()), k=count)
        return ", then ".join(event() for event in events)

    def settle(self) -> None:
        """Raises LabTimeout unless all connected pairs talk and the kernels follow the plans."""
        self.lab.wait_ready()
        wait_for_none(lambda: consistency.objection(self.lab))

    def undo(self) -> None:
        self._cuts.clear()
        self.lab.heal_after_spf()
        while self._undo:
            self._undo.popitem()[1]()

    def _router(self) -> Router:
        return self._random.choice(list(self.lab.routers.values()))

    def _mortal_router(self) -> Router:
        """The first router's mrtd lives through all, so that a leak would add up in it."""
        return self._random.choice(list(self.lab.routers.values())[1:])

    def _live_link(self) -> Link:
        links = list(self.lab.network.links.values())
        return self._random.choice([link for link in links
                                    if not set(link.ports) & set(self.lab.cut_ports)] or links)

    def _cut(self, target: str) -> str:
        if len(self._cuts) == _MOST_CUTS:
            return self._heal()
        loss = self._random.choice(("carrier", "silent"))
        self.lab.cut(target, loss=loss)
        self._cuts.append(target)
        return f"{loss} loss of {target}"

    def _cut_link(self) -> str:
        return self._cut(self._live_link().name)

    def _cut_router(self) -> str:
        return self._cut(self._router().name)

    def _heal(self) -> str:
        if not self._cuts:
            return self._cut_link()
        target = self._cuts.pop(self._random.randrange(len(self._cuts)))
        self.lab.heal(target)
        return f"{target} heals"

    def _flap(self) -> str:
        link, gap = self._live_link(), self._random.uniform(0, _LONGEST_FLAP_S)
        self.lab.cut(link)
        time.sleep(gap)
        self.lab.heal(link)
        return f"{link.name} flaps for {gap * 1000:.0f} ms"

    def _configure_cost(self, port: Port, cost: int) -> None:
        commands = {"ospfd": "ip ospf cost", "ospf6d": "ipv6 ospf6 cost", "isisd": "isis metric"}
        for igp in self.lab.igps:
            self.lab[port.node.name][igp.daemon].configure(f"interface {port.interface}",
                                                           f"{commands[igp.daemon]} {cost}")

    def _set_cost(self) -> str:
        port, cost = self._random.choice(self._live_link().ports), self._random.randint(1, 40)
        self._configure_cost(port, cost)
        self._undo[f"cost {port.name}"] = lambda: self._configure_cost(port, port.cost)
        return f"{port.name} costs {cost}"

    def _toggle(self, what: str, change: Callable[[], object], undo: Callable[[], object]) -> str:
        if what in self._undo:
            self._undo.pop(what)()
            return f"no longer: {what}"
        change()
        self._undo[what] = undo
        return what

    def _toggle_prefix(self) -> str:
        router, address = self._router(), _SPARE_ADDRESS[self.lab.network.families[0]]
        return self._toggle(f"{router.name} owns {address}",
                            lambda: router.run(f"ip address add {address} dev lo"),
                            lambda: router.run(f"ip address del {address} dev lo"))

    def _configure_mrtd(self, what: str, router: Router, change: str, undo: str) -> str:
        return self._toggle(f"{router.name} {what}", lambda: router["mrtd"].configure(change),
                            lambda: router["mrtd"].configure(undo))

    def _set_root_priority(self) -> str:
        return self._configure_mrtd("stands for root", self._router(), "mrt root-priority 10",
                                    "no mrt root-priority")

    def _toggle_mrt(self) -> str:
        return self._configure_mrtd("disables MRT", self._router(), "no mrt enable", "mrt enable")

    def _kill(self, name: str) -> str:
        router = self._mortal_router()
        router[name].kill()
        router[name].start()
        return f"{name} on {router.name} is killed and restarts"

    def _kill_mrtd(self) -> str:
        return self._kill("mrtd")

    def _kill_igp(self) -> str:
        return self._kill(self._random.choice(self.lab.igps).daemon)
