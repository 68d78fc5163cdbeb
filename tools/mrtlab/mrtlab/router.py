# SPDX-License-Identifier: GPL-2.0-or-later
"""A running router or host."""

import contextlib
import json
import os
import shlex
import shutil
import subprocess
from pathlib import Path
from typing import Any

from . import configuration, programs
from .daemon import Daemon
from .errors import LabError
from .igp import Igp
from .namespace import Namespace, Sandbox
from .network import Network, Node

_NETLINK_BUFFER = 90_000_000  # As in Debian's /etc/frr/daemons.
_MODULES = "/run/mrtlab/modules"
_TIMERS_MODULE = "lab_timers.so"
_KERNEL_STATE = ("-4 rule", "-6 rule", "route show table all", "nexthop")
_DAEMON_STATE = {
    "zebra": ("show ip route", "show ipv6 route"),
    "ospfd": ("show ip ospf neighbor", "show ip ospf database", "show ip ospf route"),
    "ospf6d": ("show ipv6 ospf6 neighbor", "show ipv6 ospf6 database", "show ipv6 ospf6 route"),
    "isisd": ("show isis neighbor", "show isis database detail"),
    "mrtd": ("show mrt", "show mrt repair", "show mrt history", "show mrt route"),
}


def _frr_owner(root: Path | None) -> tuple[int, int]:
    for line in ((root or Path("/")) / "etc/passwd").read_text().splitlines():
        if line.startswith("frr:"):
            user, group = line.split(":")[2:4]
            return int(user), int(group)
    raise LabError("there is no user frr: install the frr package")


def _ip_object(members: list[tuple[str, Any]]) -> dict[str, Any]:
    """`ip` gives a tunnel's route two members called dst. The second becomes encap_dst."""
    result: dict[str, Any] = {}
    for key, value in members:
        result["encap_dst" if key == "dst" and key in result else key] = value
    return result


class Router:
    def __init__(self, sandbox: Sandbox, network: Network, node: Node, lab_folder: Path) -> None:
        self.node = node
        self.name = node.name
        self.folder = lab_folder / configuration.plain_name(node)
        self.daemons: dict[str, Daemon] = {}
        self._network = network
        self.system = programs.System(node.root or Path("/"), node.stage)
        self._owner = _frr_owner(node.root)
        for name in (".", "etc", "run", "tmp", "modules"):
            (self.folder / name).mkdir(exist_ok=True)
            os.chown(self.folder / name, *self._owner)
        self.namespace = Namespace(sandbox, self.folder, node.root)
        self.namespace.set_sysctls(configuration.SYSCTLS)
        # Routers that hash alike would leave some equal-cost paths untried.
        self.namespace.set_sysctls({"net.ipv4.fib_multipath_hash_seed": str(node.number)},
                                   optional=True)
        if not node.is_host:
            self.namespace.set_sysctls(configuration.FORWARDING)
        self.namespace.set_sysctls(node.sysctls)

    def __getitem__(self, daemon: str) -> Daemon:
        if daemon not in self.daemons:
            raise LabError(f"{self.name} has no {daemon}")
        return self.daemons[daemon]

    def prepare(self, igps: list[Igp], with_mrtd: bool) -> None:
        """Set addresses and write the daemons' files, starting nothing."""
        self.namespace.ip_batch(configuration.ip_commands(self._network, self.node))
        if self.node.is_host:
            return
        self._write("vtysh.conf", f"hostname {configuration.plain_name(self.node)}\n"
                                  "service integrated-vtysh-config\n")
        for name, text in configuration.daemon_files(self._network, self.node, igps).items():
            self._write(f"{name}.conf", text)
            self.daemons[name] = Daemon(name, self.name, self.namespace, self.folder, self.system)
        self["zebra"].arguments += ["-s", str(_NETLINK_BUFFER)]
        self._load_timers_module(igps)
        if with_mrtd and (self.node.mrtd if self.node.module is None else self.node.module):
            self.load_modules(igps)

    def _load_timers_module(self, igps: list[Igp]) -> None:
        """A build without FRR's source has none, and then runs networks but cannot hold SPF."""
        if module := self.system.find(_TIMERS_MODULE) or programs.HOST.find(_TIMERS_MODULE):
            shutil.copy(module, self.folder / "modules")
            for igp in igps:
                self[igp.daemon].lab_arguments += ["-M", f"{_MODULES}/{_TIMERS_MODULE}"]

    def load_modules(self, igps: list[Igp]) -> None:
        """Have each IGP load a fresh copy of its module when it next starts."""
        for igp in igps:
            # A copy, since the frr user may not be able to enter the build folder.
            for part in (f"{igp.daemon}_mrt.so", f"{igp.daemon}_mrt_core.so"):
                shutil.copy(self.system.require(part), self.folder / "modules")
            if "-M" not in self[igp.daemon].arguments:
                self[igp.daemon].arguments += ["--moduledir", _MODULES, "-M", "mrt"]

    def _write(self, name: str, text: str) -> None:
        path = self.folder / "etc" / name
        path.write_text(text)
        os.chown(path, *self._owner)

    def save_state(self) -> None:
        """Leave the kernel's and the daemons' tables beside the logs, in state.txt."""
        with (self.folder / "state.txt").open("w") as file, contextlib.suppress(LabError):
            for table in _KERNEL_STATE:
                print(f"# ip {table}", self.run(f"ip {table}"), sep="\n", file=file)
            for daemon in filter(self.runs, _DAEMON_STATE):
                for line in _DAEMON_STATE[daemon]:
                    print(f"# {line}", self[daemon].command(line), sep="\n", file=file)

    def runs(self, daemon: str) -> bool:
        """Whether a daemon is there to answer: started, and not paused."""
        return daemon in self.daemons and self[daemon].running and not self[daemon].paused

    def address(self, family: int | None = None) -> str:
        return self.node.address(family or self._network.families[0])

    def run(self, command: str | list[str], **options: Any) -> str:
        """Run one of the host's programs in this router's network, and return its output."""
        words = shlex.split(command) if isinstance(command, str) else command
        return self.namespace.run(words, **options).stdout

    def spawn(self, command: list[str], **options: Any) -> "subprocess.Popen[str]":
        """Start a program in this router's network. It ends with the lab at the latest."""
        return self.namespace.spawn(command, **options)

    def ip(self, arguments: str) -> Any:
        """The parsed output of `ip -json ARGUMENTS`."""
        return json.loads(self.run(f"ip -json {arguments}") or "[]", object_pairs_hook=_ip_object)

    def routes(self, table: int | str = "main", family: int | None = None) -> list[dict[str, Any]]:
        """The kernel's routes; a table that does not exist has none."""
        family = family or self._network.families[0]
        return [route for route in self.ip(f"-{family} route show table all")
                if table == "all" or route.get("table", "main") == str(table)]

    def rules(self, family: int | None = None) -> list[dict[str, Any]]:
        return list(self.ip(f"-{family or self._network.families[0]} rule"))

    def counter(self, name: str) -> int:
        """A counter named as nstat names it, such as IcmpOutTimeExcds or Ip6InHdrErrors."""
        values = dict(line.split() for line in self.namespace.read_proc("snmp6").splitlines())
        rows = [line.split() for line in self.namespace.read_proc("snmp").splitlines()]
        for names, numbers in zip(rows[::2], rows[1::2]):
            values.update(zip((names[0][:-1] + column for column in names[1:]), numbers[1:]))
        return int(values[name])

    def vtysh_program(self) -> str:
        return self.system.command("vtysh")

    def vtysh(self, *commands: str, check: bool = True) -> str:
        """Run commands through the real vtysh, as an operator would."""
        words = [self.vtysh_program()] + [word for line in commands for word in ("-c", line)]
        result = self.namespace.run(words, own_files=True, check=check,
                                    env=self.system.environment("vtysh"))
        return result.stdout + result.stderr

    def mrt(self, topic: str = "") -> Any:
        """`show mrt [TOPIC] json`, straight from mrtd's socket."""
        return self["mrtd"].json(f"show mrt {topic}".strip())

    def mrt_route(self, destination: str) -> dict[str, Any]:
        """What mrtd says of a prefix, or of the route that an address takes."""
        return dict(self.mrt(f"route {destination}")["routes"][0])

    def mrt_warnings(self) -> dict[str, dict[str, str]]:
        """The warnings of `show mrt`, by code."""
        return {warning["code"]: warning for warning in self.mrt()["warnings"]}

    def mrt_events(self, kind: str) -> list[dict[str, Any]]:
        """The entries of one kind in `show mrt history`, oldest first."""
        return [event for event in self.mrt("history")["events"] if event["event"] == kind]
