# SPDX-License-Identifier: GPL-2.0-or-later
"""The wires: a bridge for each link, in a namespace apart, where links are cut and healed."""

import os
import socket
import struct
from collections.abc import Iterable, Mapping

from .errors import LabError
from .namespace import Namespace, Sandbox
from .network import Link, Network, Port

LOSSES = ("carrier", "silent", "one-way")

_RTM_SETLINK = 19
_NLM_F_REQUEST_ACK = 5
_IFLA_MASTER = 10
_IFF_UP = 1


def _bridge_index(link: Link) -> int:
    return link.number << 8


def _port_index(port: Port) -> int:
    return _bridge_index(port.link) + port.position


def _port_device(port: Port) -> str:
    return f"port{port.link.number}-{port.position}"


def _set_link(port: Port, *, up: bool, attached: bool) -> bytes:
    master = _bridge_index(port.link) if attached else 0
    body = struct.pack("=BxHiII", socket.AF_UNSPEC, 0, _port_index(port), int(up), _IFF_UP)
    body += struct.pack("=HHI", 8, _IFLA_MASTER, master)
    return struct.pack("=IHHII", 16 + len(body), _RTM_SETLINK, _NLM_F_REQUEST_ACK, 0, 0) + body


def _add_port(port: Port, node: Namespace) -> str:
    link = port.link
    # The kernel paces carrier events, as for a real NIC, when a veth shares its peer's index.
    paced = f"index {_port_index(port)}" if link.paced_carrier else ""
    return (f"link add {_port_device(port)} index {_port_index(port)} mtu {link.mtu} "
            f"master link{link.number} up type veth "
            f"peer name {port.interface} {paced} address {port.mac} mtu {link.mtu} "
            f"netns {node.path}")


class Switch:
    def __init__(self, sandbox: Sandbox, network: Network, nodes: Mapping[str, Namespace]) -> None:
        self.namespace = Namespace(sandbox)
        self.cut_ports: dict[Port, str] = {}
        self.namespace.set_sysctls({"net.ipv6.conf.default.disable_ipv6": "1",
                                    "net.bridge.bridge-nf-call-iptables": "0",
                                    "net.bridge.bridge-nf-call-ip6tables": "0",
                                    "net.bridge.bridge-nf-call-arptables": "0"}, optional=True)
        commands = [f"link add link{link.number} index {_bridge_index(link)} up "
                    "type bridge mcast_snooping 0" for link in network.links.values()]
        commands += [_add_port(port, nodes[port.node.name])
                     for link in network.links.values() for port in link.ports]
        self.namespace.ip_batch(commands)

    def cut(self, ports: Iterable[Port], loss: str) -> None:
        """Take ports down (carrier), detach them (silent), or drop what they send (one-way)."""
        if loss not in LOSSES:
            raise LabError(f"unknown kind of loss {loss!r}: choose from {', '.join(LOSSES)}")
        fresh = [port for port in ports if port not in self.cut_ports]
        if loss == "one-way":
            self._nft(f"table netdev {_port_device(port)} {{ chain drop_all {{ type filter hook "
                      f"ingress device {_port_device(port)} priority 0; policy drop; }}; }}"
                      for port in fresh)
        else:
            self._request([_set_link(port, up=loss == "silent", attached=loss == "carrier")
                           for port in fresh])
        self.cut_ports.update(dict.fromkeys(fresh, loss))

    def heal(self, ports: Iterable[Port]) -> None:
        losses = {port: self.cut_ports.pop(port) for port in ports if port in self.cut_ports}
        self._nft(f"delete table netdev {_port_device(port)}"
                  for port, loss in losses.items() if loss == "one-way")
        self._request([_set_link(port, up=True, attached=True) for port in losses])

    def isolate(self, ports: Iterable[Port], isolated: bool = True) -> None:
        """Keep some ports of a LAN from hearing one another. They still hear the rest."""
        self.namespace.ip_batch([f"link set {_port_device(port)} type bridge_slave "
                                 f"isolated {'on' if isolated else 'off'}" for port in ports])

    def replug(self, port: Port, node: Namespace) -> None:
        """Make a port's interface again after someone deleted it."""
        self.cut_ports.pop(port, None)
        self.namespace.ip_batch([_add_port(port, node)])

    def _nft(self, commands: Iterable[str]) -> None:
        script = "\n".join(commands)
        if script:
            self.namespace.run(["nft", "-f", "-"], stdin=script + "\n")

    def _request(self, messages: list[bytes]) -> None:
        """Send all changes in one system call, so that no scheduler comes between them."""
        if not messages:
            return
        with self.namespace.socket(socket.AF_NETLINK, socket.SOCK_RAW) as netlink:
            netlink.send(b"".join(messages))
            for _ in messages:
                error, = struct.unpack_from("=i", netlink.recv(4096), 16)
                if error:
                    raise LabError(f"cannot change a link: {os.strerror(-error)}")
