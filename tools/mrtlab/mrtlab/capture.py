# SPDX-License-Identifier: GPL-2.0-or-later
"""Watching every link at once, and following one packet across the network."""

import contextlib
import os
import select
import socket
import struct
from dataclasses import dataclass
from pathlib import Path

from .namespace import Namespace
from .network import Network, family_of
from .probe import Endpoint

_ETH_P_ALL = 3
_SO_RCVBUFFORCE = 33
_SO_TIMESTAMP = 29
_IP_FREEBIND = 15
_ETHERNET_HEADER = 14
_BUFFER_BYTES = 32 << 20
_TRACE_PATIENCE_S = 0.3


@dataclass(frozen=True)
class Hop:
    """One IP packet on one link. The addresses and TTL are those of its outer header."""

    time_s: float
    link: str
    sender: str
    receiver: str | None  # None for multicast.
    source: str
    destination: str
    ttl: int
    frame: bytes


class Capture:
    """The IP packets that nodes send onto any link, up to some 32 MB between reads."""

    def __init__(self, switch: Namespace, network: Network) -> None:
        self._ports = {port.mac: port for link in network.links.values() for port in link.ports}
        self._hops: list[Hop] = []
        self._socket = switch.socket(socket.AF_PACKET, socket.SOCK_RAW, socket.htons(_ETH_P_ALL))
        self._socket.setsockopt(socket.SOL_SOCKET, _SO_RCVBUFFORCE, _BUFFER_BYTES)
        self._socket.setsockopt(socket.SOL_SOCKET, _SO_TIMESTAMP, 1)
        self._socket.setblocking(False)

    def __enter__(self) -> "Capture":
        return self

    def __exit__(self, *_: object) -> None:
        self.hops()
        self._socket.close()

    def hops(self) -> list[Hop]:
        """All that has been seen so far, in order."""
        with contextlib.suppress(BlockingIOError):
            while self._socket.fileno() >= 0:
                frame, stamps, _, (device, _, direction, *_) = self._socket.recvmsg(1 << 16, 64)
                if device.startswith("port") and direction != socket.PACKET_OUTGOING:
                    seconds, microseconds = struct.unpack("ll", stamps[0][2])
                    self._note(seconds + microseconds / 1e6, frame)
        return self._hops

    def _note(self, time_s: float, frame: bytes) -> None:
        sender, receiver = (self._ports.get(mac.hex(":")) for mac in (frame[6:12], frame[:6]))
        header = frame[_ETHERNET_HEADER:]
        if frame[12:14] == b"\x08\x00":
            family, ttl, source, target = socket.AF_INET, header[8], header[12:16], header[16:20]
        elif frame[12:14] == b"\x86\xdd":
            family, ttl, source, target = socket.AF_INET6, header[7], header[8:24], header[24:40]
        else:
            return
        if sender:
            self._hops.append(Hop(time_s, sender.link.name, sender.node.name,
                                  receiver.node.name if receiver else None,
                                  socket.inet_ntop(family, source),
                                  socket.inet_ntop(family, target), ttl, frame))

    def save(self, path: Path) -> None:
        """Write a pcap file, for tcpdump or Wireshark."""
        with path.open("wb") as file:
            file.write(struct.pack("=IHHiIII", 0xa1b2c3d4, 2, 4, 0, 0, 1 << 16, 1))
            for hop in self.hops():
                size = len(hop.frame)
                stamp = divmod(round(hop.time_s * 1e6), 1_000_000)
                file.write(struct.pack("=IIII", *stamp, size, size) + hop.frame)


@dataclass(frozen=True)
class Trace:
    """The journey of one packet."""

    source: str
    address: str
    hops: tuple[Hop, ...]
    delivered: bool

    @property
    def path(self) -> list[str]:
        return [self.source] + [hop.receiver or "?" for hop in self.hops]

    @property
    def tunnelled(self) -> list[Hop]:
        return [hop for hop in self.hops if hop.destination != self.address]

    def __str__(self) -> str:
        steps = [f" {'->' if hop.destination == self.address else '=>'} {hop.receiver}"
                 for hop in self.hops]
        return self.source + "".join(steps) + ("" if self.delivered else " (lost)")


def _bound_socket(end: Endpoint) -> socket.socket:
    family = socket.AF_INET if family_of(end.address) == 4 else socket.AF_INET6
    result = end.namespace.socket(family, socket.SOCK_DGRAM)
    result.setsockopt(socket.IPPROTO_IP, _IP_FREEBIND, 1)
    result.bind((end.address, 0))
    return result


def follow_packet(capture: Capture, source: Endpoint, target: Endpoint) -> Trace:
    token = os.urandom(16)
    with _bound_socket(source) as sender, _bound_socket(target) as receiver:
        with contextlib.suppress(OSError):  # Having no route is one way to lose a packet.
            sender.sendto(token, receiver.getsockname())
        delivered = bool(select.select([receiver], [], [], _TRACE_PATIENCE_S)[0])
        address = receiver.getsockname()[0]
    hops = tuple(hop for hop in capture.hops() if hop.frame.endswith(token) and not _is_icmp(hop))
    return Trace(source.name, address, hops, delivered)


def _is_icmp(hop: Hop) -> bool:
    """An error message quotes the packet, token and all, but is not the packet."""
    protocol_offset = 9 if family_of(hop.source) == 4 else 6
    return hop.frame[_ETHERNET_HEADER + protocol_offset] in (socket.IPPROTO_ICMP,
                                                             socket.IPPROTO_ICMPV6)
